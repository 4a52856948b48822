"""Valuations that stand in front of another."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from fairmms.core.exact import Number
from fairmms.core.valuation import Valuation


class Remembered(Valuation):
    """Asks the oracle about each set once."""

    def __init__(self, valuation: Valuation) -> None:
        self._valuation = valuation
        self._known: dict[tuple[int, ...], Number] = {}

    def __len__(self) -> int:
        return len(self._valuation)

    def __call__(self, bundle: Iterable[int]) -> Number:
        items = tuple(sorted(bundle))
        if items not in self._known:
            self._known[items] = self._valuation(items)
        return self._known[items]


class AsFractions(Valuation):
    """Answers in fractions, so that dividing a value never gives a float."""

    def __init__(self, valuation: Valuation) -> None:
        self._valuation = valuation

    def __len__(self) -> int:
        return len(self._valuation)

    def __call__(self, bundle: Iterable[int]) -> Fraction:
        return Fraction(self._valuation(bundle))

    def __getattr__(self, name: str) -> Any:
        """The wrapped valuation's public attributes, such as `covers`, stay in reach."""
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._valuation, name)


class Restricted(Valuation):
    """A valuation of some of the items, which are numbered afresh."""

    def __init__(self, valuation: Valuation, items: Sequence[int]) -> None:
        self._valuation, self._items = valuation, items

    def __len__(self) -> int:
        return len(self._items)

    def __call__(self, bundle: Iterable[int]) -> Number:
        return self._valuation([self._items[item] for item in bundle])


def unwrapped(valuation: Valuation) -> Valuation:
    """Return the valuation behind any of this module's wrappers."""
    while isinstance(valuation, Remembered | AsFractions | Restricted):
        valuation = valuation._valuation
    return valuation
