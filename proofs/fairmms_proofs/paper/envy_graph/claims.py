"""What is claimed of the envy graph: Lemmas 1, 2 and 5."""

from functools import partial

from fairmms_proofs.kernel import argument_for, for_all_sizes
from fairmms_proofs.ledger.claim import ALL_SIZES, Argument, Claim, Scope, sizes
from fairmms_proofs.paper.envy_graph.cycles_proof import ENDS, GAINS, LEMMA_1, LEMMA_5
from fairmms_proofs.paper.envy_graph.efx_encoding import efx, efx_in_two_steps
from fairmms_proofs.paper.envy_graph.efx_proof import EFX
from fairmms_proofs.paper.envy_graph.run_encoding import SYMMETRY, EnvyRun
from fairmms_proofs.paper.envy_graph.runs import FEW, MANY, real_runs


def _efx(scope: Scope) -> Argument:
    if "any" in (scope.agents, scope.items):
        return argument_for([EFX], partial(real_runs, MANY))
    steps = efx_in_two_steps(scope.n, scope.m)
    return Argument(steps, trusted=[SYMMETRY], fallback=partial(_plain_efx, scope))


def _plain_efx(scope: Scope) -> Argument:
    steps = [efx(EnvyRun(scope.n, scope.m, ties=ties)) for ties in ("ignored", "rank")]
    return Argument(steps, trusted=[SYMMETRY])


_CYCLES = (
    "Passing bundles along an envy cycle lowers nobody's value and removes an edge, so repeating "
    "it ends, and leaves"
)

CLAIMS = [
    for_all_sizes(
        "cycles-goods",
        f"{_CYCLES} a source.",
        [LEMMA_1, GAINS, ENDS],
        partial(real_runs, FEW),
        "Lemma 1",
    ),
    for_all_sizes(
        "cycles-chores",
        f"{_CYCLES} a sink.",
        [LEMMA_5, GAINS, ENDS],
        partial(real_runs, FEW, chores=True),
        "Lemma 5",
    ),
    Claim(
        "efx-ordered",
        "On an ordered instance, every partial allocation of Algorithm 2 is EFX, under every "
        "tie-break.",
        _efx,
        {"quick": [ALL_SIZES], "ci": sizes("4x9")},
        ["Lemma 2"],
        headline="ordered goods: EFX",
    ),
]
