"""Turn facts into an argument for the ledger, which proves them and tests them on real runs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from fairmms.core.errors import InputError
from fairmms_proofs.kernel.definitions import defined_by, refuse_clashes
from fairmms_proofs.kernel.evaluation import Evaluation, Runs
from fairmms_proofs.kernel.facts import Fact, tree_of
from fairmms_proofs.ledger.claim import ALL_SIZES, Argument, Claim
from fairmms_proofs.ledger.obligation import Computation, Obligation

INDUCTION = "the induction principle"
_ALWAYS_TRUSTED = (
    INDUCTION,
    "that the assumptions describe the algorithm, which is tested on real runs",
)


@dataclass(frozen=True)
class Deduction(Argument):
    """An argument that is made with the kernel: its `assumptions` imply its `facts`."""

    facts: Sequence[Fact] = ()
    assumptions: Sequence[Fact] = ()


def argument_for(facts: Sequence[Fact], runs: Runs, trusted: Sequence[str] = ()) -> Deduction:
    """Prove the facts and everything under them, and evaluate the assumptions on `runs`.

    Args:
        facts: What the claim says, its main fact first.
        runs: A function that yields a dict for each real run, with `n`, `m`, a value for each
            constant and a callable for each function, by name. `i`, `b` and `j` are tried from -1
            to n + 1 and the other variables to m + 1, unless the dict lists a variable's values.
        trusted: Any steps that stay on paper.
    """
    if not facts or not all(isinstance(fact, Fact) for fact in facts):
        raise InputError("an argument needs a list of facts")
    tree = tree_of(facts)
    refuse_clashes([fact.formula for fact in tree])
    deduced = [fact for fact in tree if fact.obligations]
    assumed = [fact for fact in tree if not fact.obligations and not defined_by(fact)]
    if wishful := [fact for fact in facts if fact in assumed]:
        raise InputError(f"'{wishful[0].name}' is assumed, and so not proved")
    evaluation = Evaluation.of(assumed, deduced)
    steps: list[Obligation | Computation] = [step for fact in deduced for step in fact.obligations]
    name = "every assumption and invariant holds on real runs"
    steps.append(Computation(name, partial(evaluation.run, runs), str(evaluation), "code"))
    stated = (fact.claim for fact in tree if fact.claim != facts[0].claim)
    return Deduction(
        steps,
        rests_on=[(claim, ALL_SIZES) for claim in stated if claim],
        trusted=[*_ALWAYS_TRUSTED, *trusted, *(f"assumption: {a.name}" for a in assumed)],
        facts=facts,
        assumptions=assumed,
    )


def for_all_sizes(name: str, statement: str, facts: list[Fact], runs: Runs, *paper: str) -> Claim:
    """Make a claim whose one proof covers every scope. `argument_for` explains the arguments."""
    return Claim(
        name, statement, lambda _: argument_for(facts, runs), {"quick": [ALL_SIZES]}, paper
    )
