"""Split items in two as evenly as can be done quickly."""

from bisect import bisect_right
from heapq import heapify, heappop, heappush

from fairmms.shares.techniques.bracket import Sizes, Split
from fairmms.shares.work import Working

EXACT_ITEMS = 18
"""The most numbers whose halves have all their subsets listed."""
TABLE_BITS = 1 << 24
"""The most bits, over all items, in a table of subset sums."""


def halve(sizes: Sizes) -> Working[Split]:
    """Split the sizes in two: optimally if they are few or small, and else by differencing."""
    if len(sizes) > 8 and len(sizes) * sum(sizes) <= TABLE_BITS:
        yield 10 + len(sizes) * sum(sizes) // 20_000
        return by_bitset(sizes)
    return (yield from by_differencing(sizes, EXACT_ITEMS))


def by_bitset(sizes: Sizes) -> Split:
    """The most even split, from the subset sums of each prefix as the bits of an integer.

    >>> by_bitset([8, 7, 6, 5, 4])
    [[7, 8], [4, 5, 6]]
    """
    reach = [1]
    for size in sizes:
        reach.append(reach[-1] | (reach[-1] << size))
    half = sum(sizes) // 2
    sums_up_to_half = reach.pop() & ((1 << (half + 1)) - 1)
    need = sums_up_to_half.bit_length() - 1  # The highest bit is the greatest of those sums.
    split: Split = [[], []]
    for size in reversed(sizes):
        if (reach.pop() >> need) & 1:  # The earlier items can make up the sum without this one.
            split[1].append(size)
        else:
            split[0].append(size)
            need -= size
    return split


def by_differencing(sizes: Sizes, keep: int) -> Working[Split]:
    """Karmarkar and Karp: put the two largest on opposite sides and go on with the difference.

    The last `keep` numbers are split exactly.
    """
    heap = [(-size, item) for item, size in enumerate(sizes)]
    heapify(heap)
    opposed = []
    while len(heap) > keep:
        (larger, item), (smaller, other) = heappop(heap), heappop(heap)
        heappush(heap, (larger - smaller, item))
        opposed.append((item, other))
        if len(opposed) % 5_000 == 0:
            yield 5_000
    chosen = _nearest_half([-size for size, _ in heap])
    side = {item: chosen >> place & 1 for place, (_, item) in enumerate(heap)}
    for item, other in reversed(opposed):
        side[other] = 1 - side[item]
    yield 10 + len(sizes) + (1 << len(heap) // 2) // 2
    return [[size for item, size in enumerate(sizes) if side[item] == at] for at in (0, 1)]


def _nearest_half(numbers: list[int]) -> int:
    """The subset, as a mask, with the largest sum up to half: Horowitz and Sahni's method."""
    middle, half = len(numbers) // 2, sum(numbers) // 2
    left, right = _subset_sums(numbers[:middle]), _subset_sums(numbers[middle:])
    ordered = sorted(right)
    both, first = max(
        (part + ordered[bisect_right(ordered, half - part) - 1], part)
        for part in left
        if part <= half
    )
    return left.index(first) | right.index(both - first) << middle


def _subset_sums(numbers: list[int]) -> list[int]:
    sums = [0]
    for number in numbers:
        sums += [earlier + number for earlier in sums]
    return sums
