"""The two kinds of thing that an argument asks to have decided."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.smt.evaluate import Point
from fairmms_proofs.smt.terms import Formula, Term

Role: TypeAlias = Literal["claim", "satisfiable", "control", "code", "witness"]
"""Why a step is there. Only a failed `claim` can refute; any other failure is undecided."""


class Spurious(Exception):
    """A supposed counterexample does not hold up when it is replayed."""


class Inconclusive(Exception):
    """A computation could not settle its statement."""


def confirm(condition: object, what: str) -> None:
    """Raise `Spurious` in a replay unless the condition holds. `what` states it in words."""
    if not condition:
        raise Spurious(f"it is not so that {what}")


@dataclass(frozen=True)
class Control:
    """A negative control: the obligation made slightly false, which the solver has to refute.

    Attributes:
        conclusion: A stronger conclusion, in place of the real one.
        without: The names of hypotheses to leave out.
        hint: Narrows the search for the refutation, for instance to a known instance.
    """

    conclusion: Formula | None = None
    without: Sequence[str] = ()
    hint: Formula | None = None


@dataclass(frozen=True)
class Obligation:
    """The named hypotheses imply the conclusion, for all values of the variables.

    Attributes:
        name: What it says.
        hypotheses: Z3 formulas, by name. They must be satisfiable together.
        conclusion: A Z3 formula.
        control: The slightly false version.
        samples: Formulas that each describe a real run; the hypotheses must admit every one.
        cases: A case split, solved in parallel. That the cases cover everything is proved too.
        replay: Confirms a model by other means than the encoding, and explains it.
        whole: Terms that a counterexample should show as small whole numbers.
        decisive: Whether a model refutes the claim. For a relaxation or a step, it does not.
        logic: The SMT-LIB logic.
        advice: Lines that are added to the reason if the conclusion is not shown to follow.
    """

    name: str
    hypotheses: Mapping[str, Formula]
    conclusion: Formula
    control: Control | None = None
    samples: Sequence[Formula] = ()
    cases: Mapping[str, Formula] = field(default_factory=dict)
    replay: Callable[[Point], Counterexample] | None = None
    whole: Sequence[Term] = ()
    decisive: bool = True
    logic: str = "ALL"
    advice: str = ""


@dataclass(frozen=True)
class Computation:
    """A statement that Python settles: by sympy, by symbolic execution or by exact arithmetic.

    `run` returns `None` if the statement holds and a counterexample if it fails, or raises
    `Inconclusive`. It must be picklable. A control has to fail, and any other role to hold.
    `identity` is hashed with the source that `run` refers to, and must hold all its data.
    """

    name: str
    run: Callable[[], Counterexample | None]
    identity: str
    role: Role = "claim"
    engine: Literal["z3", "sympy", "python"] = "python"
