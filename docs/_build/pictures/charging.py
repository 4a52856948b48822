"""The two bounds on the charges in Lemma 3, on a run of the shipped Algorithm 3."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from string import ascii_uppercase as NAMES

from mkdocs.exceptions import PluginError

from _build.markup import compact, table
from _build.pictures import svg
from fairmms import maximin_share
from fairmms.algorithms import threshold_round_robin
from fairmms.algorithms.blocks.turns import TakeLarge, TakeTurn
from fairmms.core.exact import Number
from fairmms.core.phrases import number
from fairmms.core.trace import tracing
from fairmms.valuations import Coverage

_KINDS = "prstrqssqttr"
_HERS = [24, 9, 8, 8, 7, 7, 6, 6, 6, 5, 4, 4]
"""Her value for each good alone. Of each kind, only her best counts."""
_RIVALS = [
    [20, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5],
    [6, 7, 6, 7, 6, 6, 7, 6, 6, 6, 5, 5],
    [6, 6, 7, 6, 6, 7, 6, 6, 7, 6, 5, 6],
]
_AGENTS = len(_RIVALS) + 1
_ME, _CONSTANT = _AGENTS - 1, Fraction(_AGENTS, 3 * _AGENTS - 2)
_WIDTH, _PLOT = 380, 310


@dataclass(frozen=True)
class ChargedRun:
    """What she sees of a run in which every threshold is the share."""

    singles: Sequence[int]
    turns: Sequence[TakeTurn]
    charges: Sequence[Number]
    partition: Sequence[Sequence[int]]
    share: Number
    final: Number

    @property
    def bar(self) -> Number:
        return _CONSTANT * self.share


def charging() -> str:
    run, her = charged_run(), NAMES[_ME]
    rows = [[name, *map(str, row)] for name, row in zip(NAMES, [*_RIVALS, _HERS], strict=False)]
    values = table(["Good", *map(str, range(len(_HERS)))], [*rows, ["Kind", *_KINDS]])
    picks = (
        f"<b>The upper bound.</b> Good {run.singles[0]} has left in step 1, and these are "
        f"the turns. Blue is what each pick of {her} added; they sum to <i>f</i>(<i>P</i>) = "
        f"{run.final}. Amber is the charge of a rival's pick. It stays under the dashed line, "
        f"which is first her bar, and then what her last pick added."
    )
    bundles = (
        f"<b>The lower bound.</b> The same charges, in the bundles that secure "
        f"her share of {run.share}. Good {run.singles[0]} spoils one. Each of the others reaches "
        f"the dashed line, at {run.share} &minus; {run.final}."
    )
    figures = (
        svg.figure(svg.picture(_WIDTH, 190, "The charges, turn by turn", _turns(run)), picks),
        svg.figure(svg.picture(_WIDTH, 190, "The charges, by bundle", _bundles(run)), bundles),
    )
    return f'{compact(values)}\n\n<div class="pair">{"".join(figures)}</div>'


def charged_run() -> ChargedRun:
    """Run Algorithm 3, and refuse a run that the captions would not describe."""
    levels = ({(_KINDS[good], at) for at in range(value)} for good, value in enumerate(_HERS))
    additive = (Coverage([{good} for good in range(len(row))], row) for row in _RIVALS)
    hers = Coverage(levels)
    valuations = [*additive, hers]
    shares = [*(maximin_share(row, _AGENTS) for row in _RIVALS), maximin_share(hers, _AGENTS)]
    with tracing() as steps:
        held = threshold_round_robin(valuations, [s.lower for s in shares], constant=_CONSTANT)[_ME]
    run = ChargedRun(
        [step.item for step in steps if isinstance(step, TakeLarge)],
        [step for step in steps if isinstance(step, TakeTurn)],
        [hers([*held, good]) - hers(held) for good in range(len(_HERS))],
        shares[_ME].partition,
        shares[_ME].lower,
        hers(held),
    )
    whole = [bundle for bundle in run.partition if not set(bundle) & set(run.singles)]
    much = all(sum(run.charges[g] for g in part) >= run.share - run.final > 0 for part in whole)
    little = all(run.charges[turn.item] <= cap for turn, cap in _capped(run))
    if not (much and little and len(run.singles) == 1 and run.singles[0] not in held):
        raise PluginError("the run of Algorithm 3 does not fit the picture of its charges")
    return run


def _capped(run: ChargedRun) -> Iterator[tuple[TakeTurn, Number]]:
    """Yield each turn with what her latest pick added, or with her bar before her first pick."""
    cap = run.bar
    for turn in run.turns:
        cap = turn.gain if turn.agent == _ME else cap
        yield turn, cap


def _turns(run: ChargedRun) -> Iterator[str]:
    floor, left = 145, 45
    unit, pitch = (floor - 25) / float(run.bar), (_WIDTH - left) / len(run.turns)
    yield svg.text((0, floor + 14), "agent", "faint", "start")
    yield svg.text((0, floor + 32), "good", "faint", "start")
    yield svg.text((left, 12), f"bar = {number(run.bar)}", anchor="start")
    for place, (turn, cap) in enumerate(_capped(run)):
        x, hers = left + pitch * place, turn.agent == _ME
        amount = turn.gain if hers else run.charges[turn.item]
        height, y = unit * float(amount), floor - unit * float(cap)
        yield svg.box((x + 2, floor - height), pitch - 4, height, "held" if hers else "new")
        yield svg.line([(x, y), (x + pitch, y)], "guide")
        yield svg.text((x + pitch / 2, floor - (12 if height > 20 else height + 9)), amount)
        yield svg.text((x + pitch / 2, floor + 14), NAMES[turn.agent], "strong" if hers else "")
        yield svg.text((x + pitch / 2, floor + 32), turn.item, "faint")


def _bundles(run: ChargedRun) -> Iterator[str]:
    floor, gap = 163, run.share - run.final
    charged = [[g for g in bundle if g not in run.singles] for bundle in run.partition]
    unit = (floor - 10) / float(max(sum(run.charges[g] for g in bundle) for bundle in charged))
    pitch, y = _PLOT / len(run.partition), floor - unit * float(gap)
    yield svg.line([(0, y), (_PLOT, y)], "guide")
    yield svg.text((_PLOT + 6, y), f"gap = {gap}", anchor="start")
    for place, bundle in enumerate(run.partition):
        x, top = pitch * (place + 0.5), float(floor)
        yield svg.text((x, floor + 14), ", ".join(map(str, bundle)), "faint small")
        if set(bundle) & set(run.singles):
            yield svg.text((x, floor - 14), "spoiled", "faint")
            continue
        for good in filter(run.charges.__getitem__, bundle):
            height = unit * float(run.charges[good])
            top -= height
            yield svg.box((x - pitch / 2 + 11, top), pitch - 22, height, "new")
            yield svg.text((x, top + height / 2), f"#{good}: {run.charges[good]}", "small")
    yield svg.text((_PLOT + 6, floor + 14), "goods", "faint", "start")
