"""A lottery over allocations, as a user's function may return it."""

import random
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from fairmms.core.errors import InputError
from fairmms.core.exact import Number, quoted
from fairmms.core.floats import read_factor
from fairmms.core.instance import Bundles
from fairmms.user_code.draws import draw_weighted, is_steering


class Lottery:
    """A lottery over allocations, from pairs `(probability, bundles)`.

    A function that returns one stands for a random draw from it. The probabilities must add up to
    exactly 1, and may depend on the values. A float is read as a ratio is: `1 / 3` means 1/3.

    >>> Lottery([(1 / 3, [[0], [1]]), (2 / 3, [[1], [0]])]).outcomes[0]
    (Fraction(1, 3), [[0], [1]])
    """

    def __init__(self, outcomes: Iterable[tuple[Any, Bundles]]) -> None:
        try:
            pairs = [(probability, bundles) for probability, bundles in outcomes]
        except (TypeError, ValueError):
            raise InputError("a lottery is a list of pairs (probability, bundles)") from None
        self.outcomes = tuple((_probability(each), bundles) for each, bundles in pairs)
        if (total := sum(probability for probability, _ in self.outcomes)) != 1:
            raise InputError(
                f"the probabilities of a lottery must add up to 1{_shown(total)}; "
                "arithmetic among floats rounds, so compute them with Fraction"
            )

    def draw(self) -> Bundles:
        """One of the allocations, at random. Under the checker, each that can occur."""
        odds = [probability for probability, _ in self.outcomes]
        if is_steering():
            return self.outcomes[draw_weighted(odds)][1]
        return random.choices(self.outcomes, [*map(float, odds)])[0][1]

    def __repr__(self) -> str:
        return f"Lottery({list(self.outcomes)})"


def drawn(result: Any) -> Any:
    """What a function has returned, or a draw from that if it is a lottery."""
    return result.draw() if isinstance(result, Lottery) else result


def _probability(given: Any) -> Number:
    probability = given if isinstance(given, Fraction) else read_factor(given)
    if probability < 0:
        raise InputError(f"a probability must be at least 0{_shown(probability)}")
    return probability


def _shown(number: Any) -> str:
    """Return ", not x" for a message, or nothing for a symbolic number, which has no digits."""
    return f", not {quoted(str(number))}" if type(number) in (int, Fraction) else ""
