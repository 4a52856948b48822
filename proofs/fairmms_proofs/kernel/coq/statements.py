"""Write Statements.v, which a referee reads, and the definitions that only the proofs use."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from fairmms_proofs.kernel.coq.names import PREVIOUS, WIDTH, comment
from fairmms_proofs.kernel.coq.printing import argument, for_all, laid_out
from fairmms_proofs.kernel.coq.terms import AND, Term, Translation, sort_of, term
from fairmms_proofs.kernel.coq.theorems import Theorem
from fairmms_proofs.kernel.definitions import (
    Defined,
    Recursion,
    Summation,
    definition_of,
    plain_name,
    symbols_in,
)
from fairmms_proofs.kernel.facts import Fact
from fairmms_proofs.kernel.symbols import VARIABLES, m, n, variables_of

_OPENING = """\
(* What is proved. Each claim below is the type of the theorem in its file Proof_<claim>.v.
   Before a claim stand the definitions and assumptions that it is the first to need.
   Prelude.v defines [If], [recursion] and the sums: [sum_R t term] adds up t terms, from 0.

   Coq checks that the assumptions imply the conclusions. That the assumptions describe the
   algorithm, and that the conclusions say what is claimed, is for the reader to judge. *)

From FairMMS Require Export Prelude.
Open Scope Z_scope."""
_INDICES = """\
Definition agent {unknowns : Unknowns} (i : Z) : Prop := i >= 0 /\\ i < n.
Definition item {unknowns : Unknowns} (t : Z) : Prop := t >= 0 /\\ t < m."""


class Statements:
    """Writes the statements of some theorems. `meanings` has comments on symbols, by name.

    `unknowns` has the fields of the record that the claims quantify over, by their names in Coq.
    """

    def __init__(
        self, theorems: Sequence[Theorem], translate: Translation, meanings: Mapping[str, str]
    ) -> None:
        self._theorems, self._translate, self._meanings = theorems, translate, meanings
        self._names = translate.names
        stated = [*symbols_in(n, m), *(symbol for each in theorems for symbol in each.symbols)]
        deduced = dict.fromkeys(fact for each in theorems for fact in each.deduced)
        steps = (step for fact in deduced for step in fact.obligations)
        instances = (formula for step in steps for formula in step.hypotheses.values())
        self._stated = self._by_name(stated)
        used = symbols_in(*(fact.formula for fact in deduced), *instances)
        self._symbols = self._by_name(stated + used)
        self.unknowns = {
            name: symbol for name, symbol in self._symbols.items() if not definition_of(symbol)
        }

    def for_the_reader(self) -> str:
        """Write Statements.v: the unknowns, and each claim after what it defines and assumes."""
        parts = [
            _OPENING,
            "(** * The unknowns. Each claim holds whatever they are. *)",
            "Class Unknowns := {\n" + "\n".join(map(self._field, self.unknowns)) + "\n}.",
            _INDICES,
        ]
        earlier: set[object] = set()
        for place, theorem in enumerate(self._theorems, start=1):
            symbols = [name for name in self._by_name(theorem.symbols) if name not in earlier]
            assumed = [fact for fact in theorem.assumptions if fact not in earlier]
            earlier.update(symbols, assumed)
            new = [*self._definitions(symbols), *map(self._assumption, assumed)]
            heading = comment(f"* {theorem.title}").replace("(* ", "(** ", 1)
            parts += [heading, *_section(f"Part{place}'", new), self._claim(theorem)]
        return "\n\n".join(parts)

    def for_the_proofs(self) -> str:
        """Write Definitions.v, with the definitions that no statement depends on."""
        others = self._definitions(name for name in self._symbols if name not in self._stated)
        opening = "(* Definitions that no statement depends on. *)\n\nFrom FairMMS Require Export"
        return "\n\n".join([f"{opening} Statements.", *_section("Auxiliary'", [*others])])

    def _by_name(self, symbols: Iterable[Any]) -> dict[str, Any]:
        named = {self._names.of_symbol(symbol): symbol for symbol in symbols}
        return {name: symbol for name, symbol in named.items() if name not in VARIABLES}

    def _meaning(self, name: str, indent: str = "") -> str:
        """Write the comment that explains a symbol, or "" if there is nothing to say."""
        own = plain_name(self._symbols[name])
        said = [self._meanings.get(own), f"The claim calls it {own}." if name != own else ""]
        return comment(" ".join(filter(None, said)), indent) + "\n" if any(said) else ""

    def _field(self, name: str) -> str:
        return f"{self._meaning(name, '  ')}  {name} : {type_of(self._symbols[name])};"

    def _definitions(self, names: Iterable[str]) -> Iterator[str]:
        for name in names:
            if defined := definition_of(self._symbols[name]):
                listed = " ".join(map(str, defined.parameters))
                heading = f"{name} ({listed} : Z)" if listed else name
                heading += f" : {sort_of(defined.function.range())}"
                yield self._meaning(name) + _definition(heading, self._body(defined))

    def _body(self, defined: Defined) -> str:
        if not isinstance(defined, Recursion):
            return self._shown(defined.bodies[0], 2)
        over = str(defined.over)
        if isinstance(defined, Summation):
            summand = self._shown(defined.term, 4, over)
            return f"sum_{sort_of(defined.term.sort())} {over} (fun {over}' =>{_after(summand)})"
        first = argument(self._translate(defined.first))
        following = self._shown(defined.following, 4, over)
        kind = "(A := Prop) " if sort_of(defined.first.sort()) == "Prop" else ""
        return f"recursion {kind}{over} {first} (fun {PREVIOUS} {over}' =>{_after(following)})"

    def _assumption(self, fact: Fact) -> str:
        name = self._names.of(fact, fact.name)
        return f"{comment(f'Assumption: {fact.name}.')}\n{_definition(name, self._closed(fact, 2))}"

    def _claim(self, theorem: Theorem) -> str:
        place = f" ({', '.join(theorem.claim.paper)})" if theorem.claim.paper else ""
        lines = [
            comment(f"{theorem.title}{place}. {theorem.claim.statement}"),
            f"Definition {self._names.of(theorem, theorem.title)} : Prop :=",
        ]
        if theorem.inequalities:
            return "\n".join([*lines, "  (" + f" {AND}\n   ".join(theorem.inequalities) + ")%R."])
        lines[-1] += " forall unknowns : Unknowns,"
        lines += [f"  {self._names.of(each, each.name)} ->" for each in theorem.shared]
        conclusions = []
        for fact in theorem.facts:
            further = (
                f"{self._names.of(each, each.name)} ->\n   " for each in theorem.further(fact)
            )
            stated = "".join(further) + self._closed(fact, 3)
            conclusions.append(f"{comment(fact.name, '  ')}\n  ({stated})")
        return "\n".join([*lines, f" {AND}\n".join(conclusions) + "."])

    def _closed(self, fact: Fact, indent: int) -> str:
        """Write a fact with `forall` over its variables."""
        variables = variables_of(fact.formula)
        body = self._shown(fact.formula, indent)
        line = for_all(variables, body)
        fits = "\n" not in line and indent + len(line) < WIDTH - 4
        return line if fits else for_all(variables, body, "\n" + " " * indent)

    def _shown(self, expression: Any, indent: int, primed: str = "") -> str:
        """Lay out an expression as Coq text, with a prime on the variable `primed`."""
        names = {term(primed, "Z"): f"{primed}'"} if primed else {}
        return laid_out(_abridged(self._translate(expression)), names, indent)


def type_of(unknown: Any) -> str:
    """Return the Coq type of an unknown, given its Z3 declaration."""
    places = (sort_of(unknown.domain(at)).replace("Prop", "Z") for at in range(unknown.arity()))
    return " -> ".join([*places, sort_of(unknown.range()).replace("Prop", "bool")])


def _abridged(whole: Term) -> Term:
    """Write `agent x` and `item x` in place of the bounds that these stand for."""
    match parts := tuple(map(_abridged, whole.parts)):
        case Term(">=", _, (low, Term("0"))), Term("<", _, (high, Term("n" | "m" as size))):
            if whole.head == AND and low is high:
                return term("agent" if size == "n" else "item", "Prop", low)
    return term(whole.head, whole.sort, *parts)


def _definition(heading: str, body: str) -> str:
    line = f"Definition {heading} := {body}."
    return (
        line if len(line) <= WIDTH and "\n" not in line else f"Definition {heading} :=\n  {body}."
    )


def _after(body: str) -> str:
    """Put a space before the body of a function, or a line break if the body is long."""
    return f" {body}" if len(body) < WIDTH - 40 else f"\n    {body}"


def _section(name: str, parts: list[str]) -> list[str]:
    """Wrap the parts in a Coq section, within which the unknowns need no mention."""
    if not parts:
        return []
    return [f"Section {name}. Context {{unknowns : Unknowns}}.", *parts, f"End {name}."]
