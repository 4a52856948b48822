"""Cached iterative weakening (Schreiber and Korf): lower the target until a partition meets it.

With a target near the bound, few subsets can serve as bundles. They are listed once, and kept
for the next targets.
"""

from fairmms.shares.techniques.bracket import Bracket
from fairmms.shares.techniques.exact_cover import Candidates, exact_covers
from fairmms.shares.techniques.meet_in_the_middle import Subsets, list_halves, list_window
from fairmms.shares.work import Steps, Working

SUM_BITS = 56
"""Larger sums are rounded to this many bits, to stay within machine integers."""
CHEAP = 3_000
"""A target that is ruled out with less work than this is followed by a much lower one."""


def weaken(bracket: Bracket) -> Steps:
    """Search until the bounds meet, or stop if the subsets are too many to list.

    There must be at most 63 items.

    Rounding favours every bundle, so it loses no partition; each is then judged exactly.
    """
    sign, parts = bracket.sign, bracket.parts
    shift = max(0, sum(bracket.sizes).bit_length() - SUM_BITS)

    def rounded(worth: int) -> int:
        return -(-worth >> shift)  # Divide by 2**shift, rounding up.

    sizes = [sign * rounded(sign * size) for size in bracket.sizes]
    total = sign * sum(sizes)

    def window(target: int) -> list[int]:
        """The least and the greatest size of a bundle, if all are worth `target`."""
        goal = rounded(target)
        return sorted((sign * goal, sign * (total - (parts - 1) * goal)))

    halves = yield from list_halves(sizes, window(bracket.lower + 1)[1])
    perfect = sign * sum(bracket.sizes) // parts
    cache, cached, step = None, 0, 0
    while halves is not None and not bracket.closed:
        target = max(bracket.upper - step, bracket.lower + 1)
        if cache is None or target < cached:
            cached = max(target - (perfect - target) - 1, bracket.lower + 1)
            cache = yield from list_window(halves, *window(cached))
        if cache is None:
            cached = target
            cache = yield from list_window(halves, *window(target))
        if cache is None:
            return
        goal = rounded(target)
        work = yield from _try_target(bracket, cache, target, goal, total - parts * goal)
        distance = perfect - bracket.upper
        # The number of partitions grows as the distance to the power of `parts - 1`.
        step = distance if work < CHEAP else distance // parts
        if len(cache.sums) < parts:
            step = max(8 * step, 1 << shift)


def _try_target(
    bracket: Bracket, cache: Subsets, target: int, goal: int, slack: int
) -> Working[int]:
    """Reach the target or rule it out, and return the work that it took."""
    wastes = bracket.sign * cache.sums - goal
    usable = (wastes >= 0) & (wastes <= slack)
    candidates = Candidates.of(cache.masks[usable], wastes[usable])
    yield 40 + len(candidates.masks) // 8
    sizes, work = bracket.sizes, 0
    for found in exact_covers(candidates, (1 << len(sizes)) - 1, bracket.parts, slack):
        if isinstance(found, tuple):
            bracket.offer(
                [[size for item, size in enumerate(sizes) if mask >> item & 1] for mask in found]
            )
            found = 20
        work += found
        yield found
        if not bracket.lower < target <= bracket.upper:
            return work
    bracket.cap(target - 1)
    return work
