"""Lay out the files of a Coq development.

A theorem needs only files whose every lemma it uses. So if Coq rejects a step, the theorems that
rest on that step fail, and no others.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files

from fairmms_proofs.kernel.coq.names import Names, comment
from fairmms_proofs.kernel.coq.statements import Statements
from fairmms_proofs.kernel.coq.steps import Steps
from fairmms_proofs.kernel.coq.terms import Translation
from fairmms_proofs.kernel.coq.theorems import Theorem
from fairmms_proofs.kernel.facts import Fact, tree_of


@dataclass(frozen=True)
class Module:
    """The text of a .v file, and the modules that have to be compiled before it."""

    text: str
    needs: Sequence[str] = ()

    @classmethod
    def of(cls, text: str) -> "Module":
        """Make a module from its text, reading its needs from its `Require` lines."""
        required = re.findall(
            r"^From FairMMS Require (?:Import |Export )?(.*)\.$", text, re.MULTILINE
        )
        return cls(text.rstrip(), " ".join(required).split())


class Development:
    """The Coq modules that state and prove some theorems.

    `modules` are in an order in which they build. `proofs` names the module of each theorem.
    """

    def __init__(
        self,
        theorems: Sequence[Theorem],
        meanings: Mapping[str, str],
        report: Callable[[str], None] = lambda _: None,
    ) -> None:
        self.names = Names()
        self._translate = Translation(self.names)
        self.statements = statements = Statements(theorems, self._translate, meanings)
        self.modules = {
            "Prelude": _written_by_hand("Prelude"),
            "Statements": Module(statements.for_the_reader(), ["Prelude"]),
        }
        if any(theorem.inequalities for theorem in theorems):
            self.modules["Euler"] = _written_by_hand("Euler")
        if any(theorem.facts for theorem in theorems):
            self.modules["Rules"] = _written_by_hand("Rules")
            self.modules["Definitions"] = Module(statements.for_the_proofs(), ["Statements"])
        shared: dict[tuple[Theorem, ...], list[Fact]] = {}
        for fact in dict.fromkeys(fact for theorem in theorems for fact in theorem.deduced):
            shared.setdefault(tuple(t for t in theorems if fact in t.deduced), []).append(fact)
        steps = {f"Steps{place:02}": users for place, users in enumerate(shared, start=1)}
        for name, users in steps.items():
            report(f"writing the proofs for Coq, {name}.v of {len(steps)}")
            self.modules[name] = self._steps(shared[users], users)
        self.proofs: dict[Theorem, str] = {}
        files_named = Names()  # In small letters, for file systems that ignore the case.
        for theorem in theorems:
            self.proofs[theorem] = name = f"Proof_{files_named.of(theorem, theorem.title.lower())}"
            self.modules[name] = self._proof(theorem, [s for s in steps if theorem in steps[s]])

    def name_of_proof(self, theorem: Theorem) -> str:
        """Return the Coq name that the theorem has in its module of `proofs`."""
        return self.names.of((theorem, "holds"), f"{self.names.of(theorem, theorem.title)} holds")

    def _steps(self, facts: Sequence[Fact], users: Sequence[Theorem]) -> Module:
        """Write the module with a lemma for each of the facts, which the theorems `users` share."""
        steps = Steps(self._translate)
        lemmas = [steps.lemma(fact, self._lemma(fact)) for fact in facts]
        helpers = (
            f"Local Lemma {name}{helper.statement}.\nProof. {helper.tactic}. Qed."
            for helper, name in steps.helpers.items()
        )
        heading = comment(f"Steps towards {'; '.join(theorem.title for theorem in users)}.")
        return _module(heading, ["Rules", "Definitions"], "\n".join(helpers), *lemmas)

    def _proof(self, theorem: Theorem, steps: Sequence[str]) -> Module:
        """Write the module that proves a theorem and prints the axioms that it rests on."""
        stated = self.names.of(theorem, theorem.title)
        name = self.name_of_proof(theorem)
        if theorem.inequalities:
            needs, lines = ["Euler", "Statements"], [f"unfold {stated}. Euler.by_bounds_on_e."]
        else:
            needs, lines = ["Statements", *steps], [*self._assembled(theorem)]
        proof = "\n  ".join([f"Theorem {name} : Statements.{stated}.\nProof.", *lines])
        return _module(
            comment(theorem.title), needs, f"{proof}\nQed.", f"Print Assumptions {name}."
        )

    def _assembled(self, theorem: Theorem) -> Iterator[str]:
        """For each conclusion, apply each lemma under it to the facts that the lemma uses."""
        labels = {fact: f"_fact{at}" for at, fact in enumerate(tree_of(theorem.facts), start=1)}

        def listed(start: str, facts: Sequence[Fact]) -> str:
            return " ".join([start, *(labels[fact] for fact in facts)])

        yield f"{listed('intros unknowns', theorem.shared)}."
        for place, conclusion in enumerate(theorem.facts, start=1):
            if place < len(theorem.facts):
                yield "split."
            if further := theorem.further(conclusion):
                yield f"{listed('intros', further)}."
            for fact in tree_of([conclusion]):
                if fact not in theorem.assumptions:
                    applied = listed(f"{self._lemma(fact)} unknowns", fact.premises)
                    yield f"pose proof ({applied}) as {labels[fact]}."
            yield f"exact {labels[conclusion]}."

    def _lemma(self, fact: Fact) -> str:
        """Return the Coq name of the lemma that proves a fact.

        It differs from the name that the fact has where another theorem assumes it.
        """
        return self.names.of((fact, "lemma"), fact.name)


def _module(heading: str, needs: Sequence[str], *parts: str) -> Module:
    opening = f"From FairMMS Require Import {' '.join(needs)}.\nOpen Scope Z_scope."
    return Module("\n\n".join(filter(None, [heading, opening, *parts])), needs)


def _written_by_hand(name: str) -> Module:
    return Module.of(files(__package__).joinpath(f"{name}.v").read_text("utf-8"))
