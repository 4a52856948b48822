"""Print terms as Coq text, for a file that has opened `Z_scope`."""

from collections.abc import Iterable, Mapping

from fairmms_proofs.kernel.coq.names import WIDTH
from fairmms_proofs.kernel.coq.terms import (
    AND,
    COMPARISONS,
    IF,
    IFF,
    IMPLIES,
    MINUS,
    NOT,
    OR,
    TO_REAL,
    Term,
)

_ARGUMENT, _APPLICATION, _ANY = 9, 10, 200
_LEVELS = {
    **dict.fromkeys("*/", (40, 40, 39)),
    **dict.fromkeys("+-", (50, 50, 49)),
    **dict.fromkeys(COMPARISONS, (70, 69, 69)),
    AND: (80, 79, 80),
    OR: (85, 79, 79),
    IFF: (100, 79, 79),
    IMPLIES: (99, 80, 99),
}
"""An infix operator's level, and the highest that may stand bare on its left and on its right.
Some are stricter than Coq's, so that nobody has to know how tightly a connective binds."""


def text(term: Term, names: Mapping[Term, str] | None = None, level: int = _ANY) -> str:
    """Print a term on one line. A subterm that is in `names` is printed as its name."""
    return _Printer(names or {}).text(term, level, "Z", None)


def argument(term: Term, names: Mapping[Term, str] | None = None) -> str:
    """Print a term as the argument of a function, in parentheses if it needs them."""
    return text(term, names, _ARGUMENT)


def laid_out(term: Term, names: Mapping[Term, str], indent: int) -> str:
    """Print a term that starts at column `indent`, breaking the lines that would be too long."""
    return _Printer(names).text(term, _ANY, "Z", indent)


def for_all(variables: Iterable[object], body: str, gap: str = " ") -> str:
    listed = " ".join(map(str, variables))
    return f"forall {listed} : Z,{gap}{body}" if listed else body


class _Printer:
    def __init__(self, names: Mapping[Term, str]) -> None:
        self._names = names

    def text(
        self, term: Term, level: int, scope: str, indent: int | None, typed: bool = False
    ) -> str:
        """Print a term, in parentheses if it binds more loosely than `level` allows.

        `scope` is how Coq reads numerals and operators here, unless the place is `typed`. If
        `indent` is `None`, the text stays on one line.
        """
        if term in self._names:
            name = self._names[term]
            return f"({name})" if " " in name and level < _APPLICATION else name
        if indent is not None:
            line = self.text(term, level, scope, None, typed)
            if indent + len(line) <= WIDTH - 6:
                return line
        needed = scope
        if term.head in COMPARISONS:
            needed = term.parts[0].sort
        elif not (typed or term.is_opaque or term.sort == "Prop" or term.head == TO_REAL):
            needed = term.sort
        if needed == scope and _level(term) <= level:
            return self._bare(term, scope, indent)
        inner = self._bare(term, needed, indent and indent + 1)
        enclosed = f"({inner})" if term.parts else inner
        return enclosed if needed == scope else f"{enclosed}%{needed}"

    def _bare(self, term: Term, scope: str, indent: int | None) -> str:
        """Print a term without parentheses around it."""
        head, parts = term.head, term.parts
        gap = " " if indent is None else "\n" + " " * indent
        if head in _LEVELS:
            typed = term.sort != "Prop"
            left, right = (
                self.text(part, level, scope, indent, typed)
                for part, level in zip(parts, _LEVELS[head][1:], strict=True)
            )
            return f"{left} {head}{gap}{right}"
        if head == IF:
            deeper = indent and indent + 5
            condition, yes = (self.text(part, _ANY - 1, scope, deeper) for part in parts[:2])
            return (
                f"If {condition}{gap}then {yes}{gap}else {self.text(parts[2], _ANY, scope, deeper)}"
            )
        if head in (NOT, MINUS):
            inner = self.text(parts[0], _APPLICATION, scope, indent and indent + 2, head == MINUS)
            return f"~ {inner}" if head == NOT else f"-{inner}"
        return " ".join([head, *(self.text(part, _ARGUMENT, scope, None, True) for part in parts)])


def _level(term: Term) -> int:
    if term.head in _LEVELS:
        return _LEVELS[term.head][0]
    return {IF: _ANY, NOT: 75, MINUS: 50}.get(term.head, _APPLICATION if term.parts else 0)
