"""Write a Coq lemma for each deduced fact, which says that its premises imply it."""

from collections.abc import Iterator, Sequence

from fairmms_proofs.kernel.coq.clauses import Helper, Literal, known
from fairmms_proofs.kernel.coq.names import comment
from fairmms_proofs.kernel.coq.oracle import NoProof
from fairmms_proofs.kernel.coq.printing import argument, for_all, text
from fairmms_proofs.kernel.coq.proof_terms import proof_of
from fairmms_proofs.kernel.coq.refutation import refutation
from fairmms_proofs.kernel.coq.terms import Term, Translation, subterms
from fairmms_proofs.kernel.definitions import defined_by
from fairmms_proofs.kernel.facts import Fact, Use
from fairmms_proofs.kernel.rules import Induction, Lemma
from fairmms_proofs.kernel.symbols import VARIABLES, Terms, substituted, variables_of
from fairmms_proofs.smt.terms import Formula


class Steps:
    """Writes the lemmas of one file, and gathers the `helpers` that have to stand before them."""

    def __init__(self, translate: Translation) -> None:
        self._translate = translate
        self.helpers: dict[Helper, str] = {}

    def lemma(self, fact: Fact, name: str) -> str:
        """Write a fact as a proved Coq lemma, whose hypotheses are `fact.premises`, in order."""
        premises = {premise: f"_fact{place}" for place, premise in enumerate(fact.premises, 1)}
        lines = [comment(fact.name), f"Lemma {name} (unknowns : Unknowns)"]
        lines += [f"  ({label} : {self._stated(each)})" for each, label in premises.items()]
        lines += [f"  : {self._stated(fact)}.", "Proof."]
        return "\n".join([*lines, *(f"  {line}" for line in self._proof(fact, premises)), "Qed."])

    def _stated(self, fact: Fact) -> str:
        return for_all(variables_of(fact.formula), text(self._translate(fact.formula)))

    def _proof(self, fact: Fact, premises: dict[Fact, str]) -> Iterator[str]:
        """Yield the tactics that prove a fact. `premises` has the Coq name of each hypothesis."""

        def instances(uses: Sequence[Use]) -> dict[Term, str]:
            return dict(self._instance(premises[u.fact], u.fact.formula, u.terms) for u in uses)

        variables = list(map(str, variables_of(fact.formula)))
        if defined := defined_by(fact):
            yield f"Rules.by_definition @{self._translate.names.of_symbol(defined.function)}."
        elif isinstance(fact, Induction):
            on, listed = str(fact.on), " ".join(variables)
            others = [each for each in variables if each != on]
            invariant = f"(fun {on} => {for_all(others, text(self._translate(fact.invariant)))})"
            applied = " ".join(["Rules.from_zero", invariant, "_ _", on, "_counter", *others])
            yield f"refine (fun {listed} _counter => {applied}); clear _counter {listed}."
            yield from self._goal(others, instances(fact.base), fact.at_zero)
            so_far = (self._instance("_so_far", fact.invariant, at, on) for at in fact.assumed_at)
            givens = {self._translate(fact.on >= 0): "_counter", **dict(so_far)}
            bound = [on, "_counter", "_so_far", *others]
            yield from self._goal(bound, givens | instances(fact.step), fact.at_next)
        else:
            uses = fact.uses if isinstance(fact, Lemma) else ()
            yield from self._goal(variables, instances(uses), fact.formula)

    def _instance(
        self, name: str, formula: Formula, terms: Terms, but: str = ""
    ) -> tuple[Term, str]:
        """Return an instance and its proof, which applies `name` to a term for each variable.

        The variable `but` gets no term, since `name` does not quantify over it.
        """
        values = (substituted(each, terms) for each in variables_of(formula) if str(each) != but)
        applied = " ".join([name, *(argument(self._translate(value)) for value in values)])
        return self._translate(substituted(formula, terms)), f"({applied})"

    def _goal(
        self, bound: Sequence[str], givens: dict[Term, str], conclusion: Formula
    ) -> list[str]:
        """Write the tactics for one goal. A variable that is not in `bound` may have any value."""
        goal = self._translate(conclusion)
        free = {each.head for each in subterms(goal, *givens)} - set(bound)
        lines = [f"intros {' '.join(bound)}."] if bound else []
        lines += [f"assert ({each} : Z) by exact 0." for each in VARIABLES if each in free]
        clauses = [known(Literal(given), proof) for given, proof in givens.items()]
        try:
            chain = refutation([*clauses, known(Literal(goal, False), "_goal")])
        except (NoProof, RecursionError):
            return [*lines, *(f"pose proof {each}." for each in givens.values()), "Rules.unaided."]
        return [*lines, "Rules.by_contradiction; intro _goal.", *proof_of(chain, self.helpers)]
