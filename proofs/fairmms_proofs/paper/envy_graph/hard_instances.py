"""Instances on which greedy algorithms are known to do badly."""

from fractions import Fraction

from fairmms.core.exact import Number


def hard_row(agents: int, items: int, *, chores: bool) -> tuple[list[Number], Fraction]:
    """Return a row on which identical agents do badly, and the worst ratio among them.

    These are the known worst cases of longest-processing-time scheduling on k machines, for the
    largest k that fits. Each further agent gets one large item; further items are worth 0.

    >>> hard_row(2, 5, chores=False)
    ([3, 3, 2, 2, 2], Fraction(5, 6))
    """
    k = max(1, min(agents, items - agents - 1 if chores else (items - agents + 1) // 2))
    pairs = [size for size in range(2 * k - 1, k - 1, -1) for _ in range(2)]
    if chores:
        sizes, ratio = [3 * k] * (agents - k) + pairs + [k], Fraction(4 * k - 1, 3 * k)
    else:
        sizes = [4 * k - 2] * (agents - k) + pairs + [k] * (k - 1)
        ratio = Fraction(3 * k - 1, 4 * k - 2)
    return [-size if chores else size for size in (sizes + [0] * items)[:items]], ratio
