"""Agent 0 ends every envy-graph run with a given ratio of her share.

Symmetry: the encoding treats all agents alike, so agent 0 stands for each of them.
"""

from fractions import Fraction

import z3

from fairmms.core.instance import value_of
from fairmms.shares import maximin_share
from fairmms_proofs.ledger.obligation import Control, Obligation, confirm
from fairmms_proofs.ledger.verdict import Counterexample, shortfall
from fairmms_proofs.paper.envy_graph.hard_instances import hard_row
from fairmms_proofs.paper.envy_graph.history import confirm_legal, sample_runs
from fairmms_proofs.paper.envy_graph.run_encoding import EnvyRun
from fairmms_proofs.smt.evaluate import Point
from fairmms_proofs.smt.partition import Placement, secures
from fairmms_proofs.smt.terms import Formula, Term, all_of, pinned, real, reals, total

SHARE = z3.Real("share")


def share_bound(run: EnvyRun, ratio: Fraction, *, whole_items: int | None = None) -> Obligation:
    """State that agent 0 gets `ratio` of her share: exactly, or relaxed if `whole_items` is given.

    Relaxation: in her partition only the first `whole_items` items stay whole, and the rest is
    sand that can be split at will. Every true partition is among these, so her share can only
    grow. The relaxed bound therefore implies the exact one, and its failure means nothing.
    """
    row, final = run.values[0], run.has[run.items][0]
    kept = run.items if whole_items is None else min(run.items, whole_items)
    partition = Placement("part", kept, run.agents)
    sums, sand = _with_sand(partition.sums(row), row[kept:], run.chores)

    def replay(point: Point) -> Counterexample:
        values, history = point.of(run.values), run.read(point)
        confirm_legal(values, history, chores=run.chores, ranked=run.ties == "rank")
        bundles = history.bundles(run.items)
        value, share = value_of(values[0], bundles[0]), maximin_share(values[0], run.agents)
        confirm(value < ratio * share.lower, "agent 0 falls short")
        return Counterexample(
            (*history.told(), *shortfall(0, bundles[0], value, share, ratio)),
            tuple(map(tuple, values)),
            "chores" if run.chores else "goods",
            bundles,
            0,
            share.lower,
            share.partition,
        )

    return Obligation(
        f"agent 0 gets {ratio} of her share"
        + (", later items as sand" if kept < run.items else ""),
        hypotheses={
            **run.hypotheses(),
            "she has a partition": z3.And(partition.valid(), sand),
            "it secures her share": secures(sums, SHARE),
            "nothing is lost": z3.And(run.totals(0), total(sums) == total(row)),
        },
        conclusion=final >= real(ratio) * SHARE,
        control=_control(run),
        samples=_samples(run, partition),
        cases=_first_shortfall(run, ratio) if run.chores and run.items > 7 else {},
        replay=replay,
        whole=[value for row in run.values for value in row],
        decisive=kept == run.items,
        logic="QF_LRA",
    )


def _with_sand(sums: list[Term], rest: list[Term], chores: bool) -> tuple[list[Term], Formula]:
    """Add the items `rest` to the bundles as sand. Return the new sums, and their constraint."""
    if not rest:
        return sums, z3.BoolVal(True)
    sand = reals("sand", len(sums))
    split = [total(sand) == total(rest), *(part <= 0 if chores else part >= 0 for part in sand)]
    return [whole + part for whole, part in zip(sums, sand, strict=True)], all_of(split)


def _control(run: EnvyRun) -> Control:
    """Make the negative control, which asks for a ratio 1/100 beyond what the hard row allows."""
    row, ratio = hard_row(run.agents, run.items, chores=run.chores)
    final = run.has[run.items][0]
    if run.items < run.agents and not run.chores:  # the share is 0, and every ratio holds
        return Control(final > SHARE)
    beyond = ratio + Fraction(-1 if run.chores else 1, 100)
    return Control(final >= real(beyond) * SHARE, hint=all_of(pinned(v, row) for v in run.values))


def _samples(run: EnvyRun, partition: Placement) -> list[Formula]:
    """Encode runs of the code, each with agent 0's true share."""
    samples = []
    runs = sample_runs(run.agents, run.items, chores=run.chores, ranked=run.ties == "rank")
    for values, history in runs:
        share = maximin_share(values[0], run.agents)
        secured = [partition.pinned(share.partition), real(share.lower) == SHARE]
        samples.append(all_of([run.pinned(values, history), *secured]))
    return samples


def _first_shortfall(run: EnvyRun, ratio: Fraction) -> dict[str, Formula]:
    """Split into cases, by the chore that first takes her past the bound."""
    short = [has[0] < real(ratio) * SHARE for has in run.has]
    return {
        f"she first falls short at chore {t}": z3.And(z3.Not(short[t]), short[t + 1])
        for t in range(run.items)
    }
