"""Make Coq identifiers and comments from any text, so that Coq cannot misread them."""

import re
import textwrap
import unicodedata
from collections.abc import Hashable
from itertools import count
from typing import Any

from fairmms_proofs.kernel.definitions import plain_name
from fairmms_proofs.kernel.symbols import VARIABLES

WIDTH = 100
PREVIOUS = "previous"
_LONGEST = 60
_RESERVED = """
    as at by cofix else end exists exists2 fix for forall fun if IF in let match mod return then
    using where with Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Theorem Variable
    Admitted admit Prop SProp Set Type
    Z R bool True False IZR exp If choice recursion sum_R sum_Z agent item Unknowns unknowns
    Build_Unknowns
"""
"""Keywords, and the names that a statement relies on. Proofs write `Rules.` before theirs."""


class Names:
    """One identifier for each thing, as near to its own name as Coq allows."""

    def __init__(self) -> None:
        self._given: dict[Hashable, str] = {}
        self._taken = {*_RESERVED.split(), *VARIABLES, PREVIOUS}

    def of(self, thing: Hashable, wish: str) -> str:
        """Return the Coq name of `thing`. A new one is made from `wish`, and is unique.

        It starts with a letter, so it cannot clash with the proofs' own names, which start with `_`
        or end in a prime.
        """
        if thing not in self._given:
            letters = unicodedata.normalize("NFKD", wish).encode("ascii", "ignore").decode()
            words = "_".join(re.findall("[A-Za-z0-9]+", letters.replace("'", "")))
            stem = words if len(words) <= _LONGEST else words[:_LONGEST].rsplit("_", 1)[0]
            stem = stem if stem[:1].isalpha() else f"x{stem}"
            choices = (stem if place == 1 else f"{stem}_{place}" for place in count(1))
            self._given[thing] = name = next(each for each in choices if each not in self._taken)
            self._taken.add(name)
        return self._given[thing]

    def of_symbol(self, symbol: Any) -> str:
        """Return the Coq name of a Z3 declaration."""
        if symbol.name() == "previous!":
            return PREVIOUS
        if any(symbol.eq(variable.decl()) for variable in VARIABLES.values()):
            return str(symbol.name())
        return self.of((symbol.name(), symbol.sexpr()), plain_name(symbol))


def comment(text: str, indent: str = "") -> str:
    """Write text as a Coq comment.

    Coq reads nested comments and strings within a comment, so their marks are taken apart.
    """
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    text = text.replace("(*", "( *").replace("*)", "* )").replace('"', "'")
    lines = textwrap.wrap(text, WIDTH - len(indent) - 6, break_on_hyphens=False)
    return f"{indent}(* " + f"\n{indent}   ".join(lines) + " *)"
