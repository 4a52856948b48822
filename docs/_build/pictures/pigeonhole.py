"""The two weighted pigeonhole arguments for Theorem 4, on a run of agents with the same costs."""

from collections.abc import Iterator, Sequence

from mkdocs.exceptions import PluginError

from _build.pictures import svg
from _build.pictures.runs import envy_steps, ordered_row
from fairmms import maximin_share
from fairmms.algorithms.blocks.envy_steps import Give

_WIDTH, _HEIGHT, _PLOT, _FLOOR, _UNIT = 380, 165, 310, 135, 42


def pigeonhole(agents: str, values: str, chore: str) -> str:
    """Draw her partition and the run, at the moment when this costly chore is given."""
    row, count, taken = ordered_row(values), int(agents), int(chore)
    partner, share = 2 * count - 1 - taken, maximin_share(row, count)
    if not (count <= taken < 2 * count and 3 * row[taken] < share.lower):
        raise PluginError(f"chore {taken} of {values} is not a costly chore with a partner")
    gives = [step for step in envy_steps([row] * count) if isinstance(step, Give)]
    partition = [[g for g in sorted(bundle) if g <= taken] for bundle in share.partition]
    run = gives[taken - 1].bundles

    first = (
        f"<b>Her partition</b>, with chores 0 to {taken} only. The weights add up to "
        f"{2 * count + 1}, so one of the {count} bundles rises above the line."
    )
    second = (
        f"<b>The run</b>, just before chore {taken} is given. The weights add up to "
        f"{2 * count - 1}, so one of the {count} bundles stays below the line."
    )
    drawings = [
        ("Her partition, by weight", _columns(row, partition, doubled=partner + 1), first),
        ("The run, by weight", _columns(row, run, doubled=partner), second),
    ]
    figures = (
        svg.figure(svg.picture(_WIDTH, _HEIGHT, label, parts), caption)
        for label, parts, caption in drawings
    )
    return f'<div class="pair">{"".join(figures)}</div>'


def _columns(row: Sequence[int], bundles: Sequence[Sequence[int]], doubled: int) -> Iterator[str]:
    """Draw each bundle as a stack. The first `doubled` chores weigh 2, and the others weigh 1."""
    pitch, line = _PLOT / len(bundles), _FLOOR - 2 * _UNIT
    yield svg.line([(0, line), (_PLOT, line)], "guide")
    yield svg.text((_PLOT + 6, line), "weight 2", anchor="start")
    for place, bundle in enumerate(sorted(map(list, bundles))):
        weights = [2 if chore < doubled else 1 for chore in bundle]
        stands_out = sum(weights) != 2
        middle, top = pitch * (place + 0.5), _FLOOR
        for chore, weight in zip(bundle, weights, strict=True):
            height = _UNIT * weight
            top -= height
            corner = (middle - pitch / 2 + 5, top)
            yield svg.box(corner, pitch - 10, height, "new" if stands_out else "held")
            yield svg.text((middle, top + height / 2), f"#{chore}: {-row[chore]}")
        look = "strong" if stands_out else "faint"
        yield svg.text((middle, _FLOOR + 16), f"weight {sum(weights)}", look)
