"""Which additive searches run, and in what order.

No one search suits all rows, so several take turns on one bracket. Those that need numpy join
late: a small row is solved before numpy would have loaded. Without numpy they are left out.
"""

from importlib.util import find_spec

from fairmms.shares.techniques.bin_completion import complete_bins
from fairmms.shares.techniques.bracket import Bracket
from fairmms.shares.techniques.counting import counting_bound
from fairmms.shares.techniques.greedy import largest_first
from fairmms.shares.techniques.rebalancing import rebalance_groups, rebalance_pairs
from fairmms.shares.work import Steps, in_turns

GROUPS_DELAY = 1_000
WEAKENING_DELAY = 15_000
PRICING_DELAY = 40_000
MASK_ITEMS = 63
"""The most items in a bit mask."""
PRICED_SIZES = 200
"""The most distinct sizes in the linear program."""


def open_bracket(bracket: Bracket) -> Steps:
    """Start the bracket from the greedy partition and the counting bound."""
    yield from largest_first(bracket)
    yield len(bracket.sizes)
    bracket.cap(counting_bound(bracket.sizes, bracket.parts, bracket.sign))


def close_bracket(bracket: Bracket) -> Steps:
    """Search until the bounds meet."""
    yield from rebalance_pairs(bracket)
    yield from _race(
        bracket,
        {
            # It holds the items left at every level, so on a long row it joins late.
            complete_bins(bracket): len(bracket.sizes) * bracket.parts // 2,
            rebalance_groups(bracket, _solve_part): GROUPS_DELAY,
            _weaken(bracket): WEAKENING_DELAY,
            _price(bracket): PRICING_DELAY,
        },
    )


def _solve_part(bracket: Bracket) -> Steps:
    """The search for a few bundles of a larger partition."""
    yield from open_bracket(bracket)
    yield from rebalance_pairs(bracket)
    yield from _race(bracket, {complete_bins(bracket): 0, _weaken(bracket): WEAKENING_DELAY})


def _weaken(bracket: Bracket) -> Steps:
    """Run iterative weakening, if the items are few enough and numpy is installed."""
    if len(bracket.sizes) <= MASK_ITEMS and find_spec("numpy"):
        from fairmms.shares.techniques.weakening import weaken

        # Where it applies it is mostly the fastest, so its work counts for half.
        yield from (work // 2 + 1 for work in weaken(bracket))


def _price(bracket: Bracket) -> Steps:
    """Run column generation, if the row is small enough and numpy is installed."""
    is_small = len(set(bracket.sizes)) <= PRICED_SIZES and sum(bracket.sizes) < 1 << 62
    if is_small and find_spec("numpy"):
        from fairmms.shares.techniques.column_generation import price_and_dive

        yield from price_and_dive(bracket, _solve_part)


def _race(bracket: Bracket, delays: dict[Steps, int]) -> Steps:
    """Run the searches in turns, each after its delay, until the bounds meet."""
    if not bracket.closed:
        for work in in_turns(delays):
            yield work
            if bracket.closed:
                return
