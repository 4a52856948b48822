"""Bin completion (Korf): make one whole bundle at a time, around the largest item left."""

from collections.abc import Iterator

from fairmms.shares.techniques.bracket import Bracket, Split
from fairmms.shares.techniques.completions import PAUSE, Completion, coverings, packings
from fairmms.shares.techniques.counting import counting_bound
from fairmms.shares.work import Steps, Working

MAX_REMEMBERED = 8_000_000
"""The most sizes, over all the dead ends that are remembered."""


class DeadEnds:
    """Leftovers that are known to miss a target, and so every higher target."""

    def __init__(self) -> None:
        self._targets: dict[tuple[int, tuple[int, ...]], int] = {}
        self._held = 0

    def add(self, sizes: tuple[int, ...], parts: int, target: int) -> None:
        self._held += len(sizes) + 30
        if self._held > MAX_REMEMBERED:
            self._targets, self._held = {}, 0
        self._targets[parts, sizes] = target

    def miss(self, sizes: tuple[int, ...], parts: int, target: int) -> bool:
        """Whether these sizes are known not to reach `target` in `parts` bundles."""
        return self._targets.get((parts, sizes), target + 1) <= target


def complete_bins(bracket: Bracket) -> Steps:
    """Search until the bounds meet.

    Targets near the upper bound leave little slack, so they are tried first.
    """
    dead_ends = DeadEnds()
    step = 0
    while not bracket.closed:
        target = max(bracket.upper - step, bracket.lower + 1)
        split = yield from reach_target(bracket, target, dead_ends)
        if split is not None:
            bracket.offer(split)
        elif bracket.lower < target:
            bracket.cap(target - 1)
            step = max(2 * step, 1, (bracket.upper - bracket.lower) // 32)
        yield 10


def reach_target(bracket: Bracket, target: int, dead_ends: DeadEnds) -> Working[Split | None]:
    """A partition with every bundle worth `target`.

    `None` if there is none, or if another search has settled the question meanwhile.
    """
    sign = bracket.sign
    stack: list[tuple[tuple[int, ...], Iterator[Completion]]] = []
    split: Split = []
    sizes: tuple[int, ...] | None = tuple(bracket.sizes)
    work = 0
    while sizes is not None or stack:
        if work > 500:
            yield work
            work = 0
            if not bracket.lower < target <= bracket.upper:
                return None
        parts = bracket.parts - len(stack)
        if sizes is not None:
            work += 4 + len(sizes) // 2
            slack = sign * sum(sizes) - parts * target
            if slack >= 0 and (parts == 1 or not sizes):
                return [*split, list(sizes), *([] for _ in range(parts - 1))]
            if (
                not dead_ends.miss(sizes, parts, target)
                and counting_bound(sizes, parts, sign) >= target
            ):
                complete = coverings if sign > 0 else packings
                stack.append((sizes, complete(sizes, sign * target, slack)))
                split.append([])
                work += PAUSE // 8
            sizes = None
            continue
        pool, completions = stack[-1]
        taken = next(completions, None)
        if taken is None:
            dead_ends.add(pool, parts + 1, target)
            stack.pop()
            split.pop()
        elif taken:
            left = list(pool)
            split[-1] = [left.pop(at) for at in reversed(taken)]
            sizes = tuple(left)
        else:
            work += PAUSE
    return None
