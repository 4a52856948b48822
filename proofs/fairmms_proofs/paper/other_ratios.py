"""From a theorem for all sizes to the ratio that a scope asks for."""

from fairmms_proofs.kernel import SIZES, Fact, lemma
from fairmms_proofs.kernel.sums import product
from fairmms_proofs.kernel.symbols import given, n
from fairmms_proofs.ledger.claim import Scope
from fairmms_proofs.paper.reduction.proof import share
from fairmms_proofs.smt.terms import Term, real


def at_ratio(theorem: Fact, got: Term, scope: Scope) -> Fact:
    """Deduce from the theorem that `got` is at least the scope's ratio of her share.

    If the scope has no ratio, return the theorem itself.
    """
    if scope.ratio is None:
        return theorem
    owed = real(scope.ratio) * share
    size = [n == scope.agents] if isinstance(scope.agents, int) else []
    products = [] if size else [product(n - 1, each) for each in (owed - got, got, share, -share)]
    return lemma(
        f"she gets {scope.ratio} of her share", given(*size, got >= owed), theorem, SIZES, products
    )
