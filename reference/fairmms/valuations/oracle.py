"""A user's callable as a valuation."""

from collections.abc import Callable, Iterable

from fairmms.core.errors import InputError
from fairmms.core.exact import Number, exact
from fairmms.core.valuation import Valuation
from fairmms.valuations.validation import count


class Oracle(Valuation):
    """Any callable on frozen sets of the items `0 .. items - 1`, read exactly.

    With `submodular`, you vouch that it is submodular. On more than 16 items that cannot be
    tested, and an exact share often rests on it.

    >>> Oracle(lambda bundle: min(len(bundle), 1.5), items=3)([0, 2])
    Fraction(3, 2)
    """

    def __init__(
        self, function: Callable[[frozenset[int]], object], items: int, *, submodular: bool = False
    ) -> None:
        if not callable(function):
            raise InputError(f"an oracle needs a function, not {type(function).__name__}")
        self._function = function
        self._items = count(items, "items")
        self.submodular = submodular

    def __len__(self) -> int:
        return self._items

    def __call__(self, bundle: Iterable[int]) -> Number:
        items = frozenset(bundle)
        answer = self._function(items)
        try:
            return exact(answer)
        except InputError as error:
            raise InputError(f"the oracle's value for {sorted(items)}: {error}") from None
