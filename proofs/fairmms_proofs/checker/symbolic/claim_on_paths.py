"""Whether a built-in notion can fail on a path that has been followed to its end."""

from fairmms.core.choice import guided
from fairmms.core.partitions import Partition
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.symbolic.inputs import PathGuide, unknown_values
from fairmms_proofs.checker.symbolic.numbers import form_of
from fairmms_proofs.checker.symbolic.path import Path
from fairmms_proofs.checker.symbolic.regions import Region
from fairmms_proofs.smt.notions import Unknowns
from fairmms_proofs.smt.unknown_shares import TooLarge


class ClaimOnPaths:
    """Checks a notion on finished paths, one agent at a time, and caches what holds.

    What a notion demands for an agent mostly involves only her values, and so only her region.
    """

    def __init__(self, question: Question) -> None:
        self._question = question
        self._verified: set[object] = set()
        self._unknowns: Unknowns | None = None

    def __len__(self) -> int:
        return len(self._verified)

    def failing(self, path: Path, bundles: Partition) -> Region | None:
        """Instances on the path for which these bundles fall short, if there are any."""
        question, notion = self._question, self._question.notion
        if notion is None:
            return None
        search = self._by_inequalities if question.has_plain_demands else self._by_formula
        for agent in range(question.agents):
            involved = range(question.agents) if notion.sees == "everything" else [agent]
            situation = (agent, notion.seen(bundles, agent), *map(path.region_of, involved))
            if situation in self._verified:
                continue
            try:
                if region := search(path, bundles, agent):
                    return region
            except TooLarge as reason:
                path.obstacle = f"cannot state {notion.name}: {reason}"
                return None
            self._verified.add(situation)
        return None

    def _by_inequalities(self, path: Path, bundles: Partition, agent: int) -> Region | None:
        with guided(PathGuide(path)):
            demands = self._question.demands(unknown_values(path), bundles, [agent])
        regions = (
            path.where((form_of(w.needed - w.value), True) for w in ways) for ways in demands
        )
        return next(filter(None, regions), None)

    def _by_formula(self, path: Path, bundles: Partition, agent: int) -> Region | None:
        question, notion, term = self._question, self._question.notion, path.regions.arithmetic.term
        assert notion is not None
        if self._unknowns is None:
            rows = [[term(form.items()) for form in row] for row in path.space.rows]
            self._unknowns = Unknowns(rows, question.setting)
        condition = self._unknowns.condition(notion, bundles, agent, question.ratio)
        everyone = (1 << question.agents) - 1
        owners = everyone if notion.sees == "everything" else path.space.group(agent)
        return path.satisfying(owners, self._unknowns.failure(condition))
