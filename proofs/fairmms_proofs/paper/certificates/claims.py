"""What is claimed of the checks in `fairmms.certificates`: that they are sound."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from functools import partial

from fairmms_proofs.kernel import Fact, argument_for
from fairmms_proofs.ledger.claim import ALL_SIZES, Argument, Claim, Scope
from fairmms_proofs.ledger.obligation import Computation
from fairmms_proofs.paper.certificates import chores_proof, goods_proof, submodular_proof
from fairmms_proofs.paper.certificates.runs import real_additive_checks, real_submodular_checks
from fairmms_proofs.smt.evaluate import Meaning

Checks = Callable[..., Iterable[Meaning]]


def _argument(sound: Fact, checks: Checks, _scope: Scope) -> Argument:
    """Prove a check sound, and test the assumptions on the shipped check.

    The negative control is a slightly more lenient check, which must break the assumptions.
    """
    argument = argument_for([sound], checks)
    lenient = argument_for([sound], partial(checks, leniency=Fraction(1, 1000)))
    controls = [
        replace(step, name="a check that is 0.1% too lenient fits the assumptions", role="control")
        for step in lenient.obligations
        if isinstance(step, Computation)
    ]
    return replace(argument, obligations=[*argument.obligations, *controls])


def _soundness(name: str, items: str, sound: Fact, checks: Checks) -> Claim:
    return Claim(
        name,
        f"If the check that allocate runs on {items} accepts an agent's bundle at some ratio, the "
        "bundle is worth at least that ratio times her share, whichever algorithm made it.",
        partial(_argument, sound, checks),
        {"quick": [ALL_SIZES]},
    )


CLAIMS = [
    _soundness(
        "certificate-goods",
        "additive goods",
        goods_proof.SOUND,
        partial(real_additive_checks, chores=False),
    ),
    _soundness(
        "certificate-chores",
        "additive chores",
        chores_proof.SOUND,
        partial(real_additive_checks, chores=True),
    ),
    _soundness(
        "certificate-submodular", "submodular goods", submodular_proof.SOUND, real_submodular_checks
    ),
]
