"""The prices of the proof of Theorem 1, on a run of agents with the same values."""

from collections.abc import Sequence

from mkdocs.exceptions import PluginError

from _build.markup import compact, table
from _build.pictures.runs import envy_steps, ordered_row
from fairmms import maximin_share, value_of
from fairmms_proofs.ledger.verdict import braces


def prices(agents: str, values: str) -> str:
    """Make a table of her partition and the run, with the value and the price of each bundle."""
    row, count = ordered_row(values), int(agents)
    run, share = envy_steps([row] * count)[-1].bundles, maximin_share(row, count)
    final = min(value_of(row, bundle) for bundle in run)
    large = sum(2 * value > final for value in row)
    theta = row[2 * count - large] if large > count else 0
    discount = max(0, 2 * theta - share.lower)
    target = share.lower - discount
    price = [min(target, max(v, theta) - discount) if 2 * v > final else v for v in row]
    if final >= share.lower or min(value_of(price, part) for part in share.partition) < target:
        raise PluginError(f"{values} does not show the prices at work")

    def cells(bundle: Sequence[int]) -> list[str]:
        return [braces(bundle), str(value_of(row, bundle)), str(value_of(price, bundle))]

    both = zip(*(sorted(map(sorted, each)) for each in (share.partition, run)), strict=True)
    header = ["Her partition", "Value", "Price", "The run", "Value", "Price"]
    sums = table(header, ([*cells(part), *cells(bundle)] for part, bundle in both))
    return (
        f"With the discount of {discount} and the target of {target}, the goods cost "
        f"{', '.join(map(str, price))}, and the bundles cost this:"
        f"\n\n{compact(sums)}"
    )
