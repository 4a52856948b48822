"""The least share ratio on a path, exactly.

Scores are value over the size of the share, so that lower is worse for goods and chores alike.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

import z3

from fairmms.core.choice import guided
from fairmms.core.exact import simplest
from fairmms.core.instance import value_of
from fairmms.core.partitions import partitions
from fairmms.fairness import share_ratio
from fairmms.shares import maximin_share
from fairmms_proofs.checker.plain.replay import Case, rerun
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.symbolic.forms import CONSTANT, Form, combined, evaluated, scaled
from fairmms_proofs.checker.symbolic.path import Path
from fairmms_proofs.checker.symbolic.regions import Region
from fairmms_proofs.checker.symbolic.witness import unscripted, witness
from fairmms_proofs.ledger.verdict import Counterexample, shortfall
from fairmms_proofs.smt.evaluate import Point
from fairmms_proofs.smt.nonlinear import SolverGaveUp
from fairmms_proofs.smt.solvers import read_model
from fairmms_proofs.smt.terms import all_of, real, total
from fairmms_proofs.workers.alarm import alarm_paused

NEAR = Fraction(1, 100)
"""How close the example comes to a ratio that is not attained."""


@dataclass(frozen=True)
class Worst:
    """Runs reach `score`, or come arbitrarily close. `example` does, or is near.

    A score is not `real` if it was found only with other best partitions than those that
    `maximin_share` returns. The example is a real run in any case, and scores `seen`.
    """

    score: Fraction
    attained: bool
    example: Counterexample
    seen: Fraction
    real: bool = True


def worse(*found: Worst | None) -> Worst | None:
    """Return the one with the lowest score. In a tie, prefer one that is real, then attained."""
    return min(
        filter(None, found), key=lambda w: (w.score, not w.real, not w.attained), default=None
    )


def worst_on(question: Question, case: Case) -> Worst | None:
    """The worst score of one real run, unless no agent has a share other than 0."""
    trial, choices = rerun(question, case)
    found = []
    for agent, bundle in enumerate(trial.bundles or ()):
        row = case.values(question)[agent]
        with guided(None):
            share, value = maximin_share(row, question.agents), value_of(row, bundle)
        if (ratio := share_ratio(value, share.lower)) is not None:
            lines = (*shortfall(agent, bundle, value, share, ratio)[:2], f"the ratio is {ratio}")
            rows = tuple(tuple(simplest(Fraction(v)) for v in each) for each in case.rows)
            example = Counterexample(lines, rows, question.kind, trial.bundles, agent)
            example = replace(example, share=share.lower, partition=share.partition)
            score = value / abs(Fraction(share.lower))
            found.append(Worst(score, True, replace(example, choices=tuple(choices)), score))
    return worse(*found)


def lowered(
    question: Question, path: Path, value: Form, share: Form, worst: Worst | None
) -> Worst | None:
    """Return the worse of `worst` and the least score that one agent has on this path."""
    size = scaled(share, -1 if question.kind == "chores" else 1)

    def below(score: Fraction | None, strictly: bool = True) -> Region | None:
        short = [] if score is None else [(combined(scaled(size, score), value, -1), strictly)]
        return path.where([*short, (size, True)])

    def replayed(region: Region | None, at_most: Fraction) -> Worst:
        found = region and worst_on(question, unscripted(witness(path, region, small=True)))
        if not found or (found.score > at_most and not path.partitions):
            raise SolverGaveUp("the real function does not do what its path says")
        return found if found.score <= at_most else replace(found, score=at_most, real=False)

    before = score = worst.score if worst else None
    while region := below(score):
        with alarm_paused():
            lower = _infimum(path, region, value, size)
        if score is not None and lower >= score:
            raise SolverGaveUp("its optimum is none")
        score = lower
    if score is None or (score == before and worst and worst.attained and worst.real):
        return worst
    if region := below(score, strictly=False):
        return worse(worst, replayed(region, score))
    if score == before:
        return worst
    near = replayed(below(score + NEAR), score + NEAR)
    return worse(near, replace(near, score=score, attained=False, real=not path.partitions))


def _infimum(path: Path, region: Region, value: Form, size: Form) -> Fraction:
    """The least score over the closure of a polyhedron round the region's point.

    Scaling turns the quotient into a linear objective (Charnes and Cooper). The optimum is checked
    in exact arithmetic. The line from it to the point lies in the region, so real runs approach it.
    """
    arithmetic, scale = path.regions.arithmetic, z3.Real("scale")

    def term(form: Form) -> z3.ArithRef:
        unknowns = {u: scale if u == CONSTANT else arithmetic.unknown(u) for u in form}
        return total(real(c) * unknowns[u] for u, c in form.items())

    forms: list[Form] = [dict(terms) for terms, _ in region.atoms]
    forms += _share_facets(path, region, size)
    closure = [arithmetic.instances(region.owners), scale >= 0, term(size) == 1]
    polyhedron = all_of([*closure, *(term(form) >= 0 for form in forms)])
    optimizer = z3.Optimize()
    optimizer.add(polyhedron)
    optimizer.minimize(term(value))
    if optimizer.check() != z3.sat:
        raise SolverGaveUp("it finds no optimum")
    optimum = Point(read_model(optimizer.model()))
    if not optimum.of(polyhedron):
        raise SolverGaveUp("its optimum does not hold in exact arithmetic")
    return Fraction(optimum.of(term(value)))


def _share_facets(path: Path, region: Region, size: Form) -> Iterator[Form]:
    """Yield forms that are non-negative near the region's point, and fix each share there.

    A share that the function never compared needs only its partition: a higher true share would
    make the score lower still.
    """
    space, arithmetic = path.space, path.regions.arithmetic
    compared = arithmetic.shares_in(atom for part in path.instances() for atom in part.atoms)
    at_point = partial(evaluated, value=partial(space.value, region.point))
    for unknown in arithmetic.shares_in(region.atoms) | size.keys():
        share = space.shares[unknown]
        floor: Form = {unknown: share.sign}
        best = space.share_at(region.point, unknown).partition
        yield from (combined(bundle, floor, -1) for bundle in share.bundles(best))
        for split in partitions(range(share.items), share.parts) if unknown in compared else ():
            yield combined(floor, min(share.bundles(split), key=at_point), -1)
