"""The argument for a share ratio of Algorithm 2 or 5, in any scope."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from fairmms_proofs.kernel import Fact, argument_for
from fairmms_proofs.kernel.symbols import m
from fairmms_proofs.ledger.claim import Argument, Scope
from fairmms_proofs.paper.envy_graph.bound_encoding import share_bound
from fairmms_proofs.paper.envy_graph.cycles_proof import ENDS, GAINS
from fairmms_proofs.paper.envy_graph.run_encoding import SYMMETRY, EnvyRun
from fairmms_proofs.paper.envy_graph.runs import MANY, real_runs
from fairmms_proofs.paper.other_ratios import at_ratio
from fairmms_proofs.paper.reduction.proof import received

_PLAIN_UP_TO = 9
"""With more items than this, the relaxation by sand goes first."""

_FIXED = (SYMMETRY, "at a fixed size: the instance is ordered, and the reduction covers the others")
_SAND = "at a fixed size: letting her split the last items at will cannot lower her share"


def fixed_size(scope: Scope, *, chores: bool, relax: bool = True) -> Argument:
    """Argue the bound for every legal run at one size.

    A large size is tried in a relaxation first. That cannot refute, so the exact encoding is its
    fallback.
    """
    run = EnvyRun(scope.n, scope.m, chores=chores, ties="ignored" if chores else "rank")
    whole_items = 2 * scope.n + (1 if chores else 0)
    if not relax or scope.m <= max(whole_items, _PLAIN_UP_TO):
        return Argument([share_bound(run, scope.alpha)], trusted=_FIXED)
    relaxed = share_bound(run, scope.alpha, whole_items=whole_items)
    exact = partial(fixed_size, scope, chores=chores, relax=False)
    return Argument([relaxed], trusted=[*_FIXED, _SAND], fallback=exact)


def bound(scope: Scope, *, chores: bool, facts: Sequence[Fact]) -> Argument:
    """Argue the bound of Theorem 1 or 4: by induction if the scope leaves a size open.

    `facts` are the theorem, and that there is a source or a sink. The rest of Lemmas 1 and 5 is the
    same for goods and chores, and is added here.
    """
    if "any" not in (scope.agents, scope.items):
        return fixed_size(scope, chores=chores)
    theorem, *others = facts
    asked = at_ratio(theorem, received(t=m), scope)
    argument = argument_for([asked, *others, GAINS, ENDS], partial(real_runs, MANY, chores=chores))
    if scope.ratio is None:
        return argument
    return replace(argument, fallback=partial(_hard_size, scope, chores))


def _hard_size(scope: Scope, chores: bool) -> Argument:
    """If the induction fails at some ratio, look for a counterexample where the hard ones are."""
    agents = scope.agents if isinstance(scope.agents, int) else 3
    items = 2 * agents + 1 if chores else 3 * agents - 1
    size = Scope(agents, scope.items if isinstance(scope.items, int) else items, scope.ratio)
    return replace(fixed_size(size, chores=chores, relax=False), special_case=True)
