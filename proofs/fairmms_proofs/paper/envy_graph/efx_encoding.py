"""Every partial allocation of Algorithm 2 is EFX, before and after cycles are removed."""

from collections.abc import Iterator
from itertools import pairwise, product

import z3

from fairmms.fairness import efx_violation
from fairmms_proofs.ledger.obligation import Control, Obligation, Spurious
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.paper.envy_graph.history import confirm_legal, sample_runs
from fairmms_proofs.paper.envy_graph.run_encoding import EnvyRun
from fairmms_proofs.smt.evaluate import Point
from fairmms_proofs.smt.terms import Formula, Term, all_of, falling

_NEVER_BEHIND = "her value never falls, and she does not envy a slot that takes a good"


def efx(run: EnvyRun) -> Obligation:
    """State that every partial allocation of every run is EFX.

    Agent 0 stands for every agent, since the encoding treats all alike.
    """

    def replay(point: Point) -> Counterexample:
        values, history = point.of(run.values), run.read(point)
        confirm_legal(values, history, chores=False, ranked=run.ties == "rank")
        for t, back in product(range(1, run.items + 1), (1, 0)):
            bundles = tuple(history.slots(t)[slot] for slot in history.holds[t - back])
            if found := efx_violation(values, bundles):
                lines = (*history.told()[:t], str(found))
                rows = tuple(map(tuple, values))
                return Counterexample(lines, rows, "goods", bundles, found.agent)
        raise Spurious("every partial allocation is EFX")

    return Obligation(
        "every partial allocation is EFX" + (", with the tie rule" if run.ties == "rank" else ""),
        hypotheses=run.hypotheses(),
        conclusion=_always_efx(run, strictly=False),
        control=Control(_always_efx(run, strictly=True)),
        samples=_samples(run),
        replay=replay,
        whole=[value for row in run.values for value in row],
        logic="QF_LRA",
    )


def efx_in_two_steps(agents: int, items: int) -> list[Obligation]:
    """State what `efx` does in two steps, which a solver decides many times faster.

    The first is a property that every run has, and the second is that this property implies EFX.
    """
    runs = [EnvyRun(agents, items, ties=ties) for ties in ("ignored", "rank")]
    run = runs[0]  # The two differ in their hypotheses only.
    common = all_of(_never_behind(run))
    steps = [
        Obligation(
            _NEVER_BEHIND + (", with the tie rule" if each.ties == "rank" else ""),
            hypotheses=each.hypotheses(),
            conclusion=common,
            control=Control(run.has[1][0] > run.has[0][0]),
            samples=_samples(each),
            decisive=False,
            logic="QF_LRA",
        )
        for each in runs
    ]
    needed = ("the instance is ordered", "each item joins one slot")
    known = {name: steps[0].hypotheses[name] for name in needed} | {_NEVER_BEHIND: common}
    conclusion, control = _always_efx(run, strictly=False), Control(_always_efx(run, strictly=True))
    name = "so every partial allocation is EFX"
    return [*steps, Obligation(name, known, conclusion, control, decisive=False, logic="QF_LRA")]


def _samples(run: EnvyRun) -> list[Formula]:
    runs = sample_runs(run.agents, run.items, ranked=run.ties == "rank")
    return [run.pinned(values, history) for values, history in runs]


def _never_behind(run: EnvyRun) -> Iterator[Formula]:
    """State that agent 0's value never falls, and that she envies no slot as it takes a good."""
    for t, slots in enumerate(run.joins.at):
        has = run.has[t][0]
        yield falling([run.has[t + 1][0], _kept(run, t + 1), has])
        yield from (z3.Implies(at, run.worth[t][0][b] <= has) for b, at in enumerate(slots))


def _kept(run: EnvyRun, t: int) -> Term:
    """Her value after `t` goods, before any cycle is removed."""
    kept, *others = run.worth[t][0]
    for held, worth in zip(run.holds[t - 1][0][1:], others, strict=True):
        kept = z3.If(held, worth, kept)
    return kept


def _always_efx(run: EnvyRun, *, strictly: bool) -> Formula:
    """State that EFX holds at every time, by saying that there is no first time when it fails."""
    at = [all_of(_no_strong_envy(run, t, strictly)) for t in range(run.items + 1)]
    return all_of(z3.Implies(before, after) for before, after in pairwise(at))


def _no_strong_envy(run: EnvyRun, t: int, strictly: bool) -> Iterator[Formula]:
    worth = run.worth[t][0]
    for g, own in product(range(t), (_kept(run, t), run.has[t][0])):
        for b, joined in enumerate(run.joins.at[g]):
            rest = worth[b] - run.values[0][g]
            yield z3.Implies(joined, own > rest if strictly else own >= rest)
