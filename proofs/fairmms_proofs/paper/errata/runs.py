"""A statement about agent 0 in every run of an envy-graph algorithm, with its replay."""

from collections.abc import Callable

from fairmms.core.instance import Kind, Row
from fairmms_proofs.ledger.obligation import Obligation
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.paper.envy_graph.history import History, confirm_legal
from fairmms_proofs.paper.envy_graph.run_encoding import EnvyRun
from fairmms_proofs.smt.evaluate import Point
from fairmms_proofs.smt.terms import Formula


def about_runs(
    run: EnvyRun, name: str, conclusion: Formula, fault: Callable[[Row, History], str]
) -> Obligation:
    """Make the obligation that `conclusion` holds on every run, with a replay for a failure.

    `fault` confirms the failure from agent 0's row and the run, and puts it in words.
    """

    def replay(point: Point) -> Counterexample:
        values, history = point.of(run.values), run.read(point)
        confirm_legal(values, history, chores=run.chores, ranked=False)
        lines = (*history.told(), fault(values[0], history))
        kind: Kind = "chores" if run.chores else "goods"
        return Counterexample(lines, tuple(map(tuple, values)), kind, history.bundles(run.items), 0)

    whole = [value for row in run.values for value in row]
    return Obligation(name, run.hypotheses(), conclusion, replay=replay, whole=whole)
