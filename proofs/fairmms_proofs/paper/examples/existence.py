"""The formula of `fairmms exists mms`, as an obligation of the ledger."""

from fractions import Fraction

from fairmms.core.instance import Kind, value_of
from fairmms.valuations.subsets import members
from fairmms_proofs.ledger.obligation import Control, Obligation, confirm
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.paper.envy_graph.history import sample_runs
from fairmms_proofs.relations.existence import Existence
from fairmms_proofs.relations.inquiry import inquire
from fairmms_proofs.relations.instances import Instances
from fairmms_proofs.smt.evaluate import Point
from fairmms_proofs.smt.terms import all_of, any_of, pinned


def allocation_exists(agents: int, items: int, ratio: Fraction, kind: Kind) -> Obligation:
    """State that every instance of this size has an allocation with this ratio.

    The negative control asks that everyone get strictly more than her share.
    """
    flags: dict[str, bool] = {} if kind == "goods" else {kind: True}
    instances = Instances(inquire(["mms"], agents, items, ratio, None, flags))
    existence, rows, unknowns = Existence(instances), instances.rows, instances.unknowns

    def replay(point: Point) -> Counterexample:
        found = existence.replay(None, tuple(map(tuple, point.of(rows))))
        confirm(found, "no allocation is good enough")
        assert found is not None
        return found

    shares = [unknowns.share(agent, range(items), (1,) * agents).lower for agent in range(agents)]
    exceeds = (
        all_of(map(unknowns.sums.above, map(value_of, unknowns.values, bundles), shares))
        for bundles in existence.allocations
    )
    values, _ = next(sample_runs(agents, items, chores=kind == "chores"))
    if kind == "submodular":
        values = [[value_of(row, members(mask)) for mask in range(1 << items)] for row in values]
    variables = [value for row in rows for value in row]
    return Obligation(
        f"some allocation gives everyone {ratio} of her share",
        {"the values are of this kind": instances.admitted, **existence.hypotheses},
        existence.conclusion,
        Control(any_of(exceeds), hint=all_of(value == 0 for value in variables)),
        samples=[all_of(map(pinned, rows, values))],
        replay=replay,
        whole=variables,
        logic="QF_LRA",
    )
