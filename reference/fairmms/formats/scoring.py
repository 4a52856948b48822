"""From a ranking to values: Borda's scores, or those that `--scoring` lists."""

from collections.abc import Sequence
from itertools import accumulate

from fairmms.core.errors import InputError
from fairmms.core.exact import Number, exact
from fairmms.inputs.unchecked_table import warn


class Scoring:
    """Scores groups of items, best first. A group is a tie, or one of a number of `categories`."""

    def __init__(self, rule: str | None, *, chores: bool, categories: int | None = None) -> None:
        self._chores, self._categories = chores, categories
        self._scores: list[Number] = []
        if rule is None:
            warn(f"{self._default()}; --scoring changes that")
        elif rule.lower() != "borda":
            try:
                self._scores = [exact(score) for score in rule.split(",")]
            except InputError as error:
                raise InputError(
                    f"--scoring takes borda, or scores such as 5,2,0: {error}"
                ) from None
        if categories is not None and len(self._scores) > categories:
            raise InputError(
                f"--scoring has {len(self._scores)} scores for {categories} categories"
            )

    def row(self, groups: Sequence[Sequence[int]], known: range) -> list[Number | None]:
        """The values of the items `known`, with `None` for one that is in no group."""
        scores = self._scores or self._borda(groups, len(known))
        if len(groups) > len(scores) and (self._chores or min(scores) < 0):
            raise InputError(f"--scoring needs a cost for each of {len(groups)} positions")
        row: list[Number | None] = [None] * len(known)
        for position, group in enumerate(groups):
            for alternative in group:
                if alternative not in known:
                    raise InputError(f"there is no alternative {alternative}")
                if row[alternative - known.start] is not None:
                    raise InputError(f"alternative {alternative} is listed twice")
                row[alternative - known.start] = scores[position] if position < len(scores) else 0
        return row

    def _borda(self, groups: Sequence[Sequence[int]], count: int) -> Sequence[Number]:
        """Return the Borda score of each group of tied items, best group first.

        A good scores the number of items that rank below it. A chore costs one more than the number
        that rank above it. With categories, those are counted in place of items.
        """
        sizes = [len(group) if self._categories is None else 1 for group in groups]
        if self._chores:
            return list(accumulate(sizes, initial=1))
        return [(self._categories or count) - down_to_here for down_to_here in accumulate(sizes)]

    def _default(self) -> str:
        chores, categories = self._chores, self._categories
        if categories is None:
            rule = "costs its position in" if chores else "is worth the number of items below it in"
            return f"Borda scoring: an item {rule} the ranking"
        first, last = (1, categories) if chores else (categories - 1, 0)
        verb = "costs" if chores else "is worth"
        return f"an item {verb} {first} in the first category, and so on to {last} in the last"
