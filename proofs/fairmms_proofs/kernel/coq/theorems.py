"""What Coq can be asked to check of a claim: a deduction, or inequalities about the number e."""

import ast
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from fairmms_proofs.kernel.argument import Deduction
from fairmms_proofs.kernel.definitions import symbols_in
from fairmms_proofs.kernel.facts import Fact, tree_of
from fairmms_proofs.ledger.claim import Claim, Scope
from fairmms_proofs.ledger.obligation import Computation
from fairmms_proofs.ledger.size_guard import scope_to_argue

_OF_CONSTANTS = ast.Compare | ast.Gt | ast.GtE | ast.BinOp | ast.Add | ast.Sub | ast.Mult | ast.Div


@dataclass(frozen=True, eq=False)
class Theorem:
    """The `assumptions` imply the `facts`, or else the `inequalities`, in Coq's words, hold."""

    claim: Claim
    scope: Scope
    facts: Sequence[Fact] = ()
    assumptions: Sequence[Fact] = ()
    inequalities: Sequence[str] = ()

    @property
    def title(self) -> str:
        """The claim's name, with the scope if that narrows it."""
        fixed_sizes = {self.scope.agents, self.scope.items} - {"any", None}
        narrowed = self.scope.ratio is not None or fixed_sizes
        return f"{self.claim.name}, {self.scope}" if narrowed else self.claim.name

    @cached_property
    def deduced(self) -> list[Fact]:
        """The facts that need a proof, premises first."""
        return [fact for fact in tree_of(self.facts) if fact not in self.assumptions]

    @cached_property
    def shared(self) -> list[Fact]:
        """The assumptions that each of its facts rests on."""
        trees = [tree_of([fact]) for fact in self.facts]
        return [each for each in self.assumptions if all(each in tree for tree in trees)]

    def further(self, fact: Fact) -> list[Fact]:
        """List the assumptions that one fact needs besides the shared ones.

        Keeping them apart lets a fact such as "the loop ends" avoid assuming that it has ended.
        """
        tree = tree_of([fact])
        return [each for each in self.assumptions if each in tree and each not in self.shared]

    @cached_property
    def symbols(self) -> list[Any]:
        """The symbols that its statement depends on."""
        return symbols_in(*(fact.formula for fact in (*self.assumptions, *self.facts)))

    @property
    def hash(self) -> str:
        """The hash of its statement, which does not depend on the theorems exported with it."""
        sides = [[fact.formula.sexpr() for fact in side] for side in (self.assumptions, self.facts)]
        return hashlib.sha256(repr([*sides, self.inequalities]).encode()).hexdigest()


def theorem_of(claim: Claim, scope: Scope) -> Theorem | None:
    """Return the claim as a theorem, or `None` if that would leave out a step that carries it."""
    scope = scope_to_argue(claim, scope)
    argument = claim.argue(scope)
    steps = [s for s in argument.obligations if not isinstance(s, Computation) or s.role == "claim"]
    if isinstance(argument, Deduction):
        own = {id(step) for fact in tree_of(argument.facts) for step in fact.obligations}
        whole = all(id(step) in own for step in steps)
        return Theorem(claim, scope, argument.facts, argument.assumptions) if whole else None
    stated = [_about_e(step) for step in steps]
    if argument.rests_on or not stated or not all(stated):
        return None
    return Theorem(claim, scope, inequalities=stated)


def _about_e(step: object) -> str:
    """Write a sympy step in Coq if it is an inequality in whole numbers and `e`; else return ""."""
    if not isinstance(step, Computation) or step.engine != "sympy":
        return ""
    try:
        inequality = ast.parse(step.identity, mode="eval").body
    except SyntaxError:
        return ""
    for node in ast.walk(inequality):
        whole = isinstance(node, ast.Constant) and type(node.value) is int
        euler = isinstance(node, ast.Load) or getattr(node, "id", "") == "e"
        if not (whole or euler or isinstance(node, _OF_CONSTANTS)):
            return ""
    if not isinstance(inequality, ast.Compare):
        return ""
    return ast.unparse(inequality).replace("e", "exp 1")
