"""The instances that are still possible on a path, kept apart for each independent group of agents.

Most algorithms compare one agent's values only with each other. Paths then differ in few agents,
and what was learned about the others carries over.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from fairmms.core.exact import Number
from fairmms_proofs.checker.symbolic.arithmetic import Arithmetic
from fairmms_proofs.checker.symbolic.forms import Atom, negated
from fairmms_proofs.checker.symbolic.space import NearPoint, Point, Space


@dataclass(eq=False, slots=True)
class Region:
    """The valuations of `owners` that satisfy `atoms`. `point` is one of them.

    `rows` and `whole_rows` remember the witnesses that are made from it.
    """

    owners: int
    atoms: frozenset[Atom]
    point: Point
    rows: dict[int, list[Number]] = field(default_factory=dict)
    whole_rows: dict[int, list[int]] | None = None
    splits: dict[Atom, "bool | tuple[Region, Region]"] = field(default_factory=dict)

    @property
    def is_exact(self) -> bool:
        """If not, Z3 found only irrational valuations, and `point` is just near one."""
        return type(self.point) is not NearPoint


class Regions:
    """Makes each region once, and remembers how each inequality splits it."""

    def __init__(self, space: Space) -> None:
        self.arithmetic = Arithmetic(space)
        self._known: dict[tuple[int, frozenset[Atom]], Region] = {}
        self.whole = [
            self._made(space.group(agent), frozenset(), space.start(agent))
            for agent in range(space.agents)
        ]

    def __len__(self) -> int:
        return len(self._known) + self.arithmetic.queries

    def joined(self, regions: Sequence[Region]) -> Region:
        """The product of regions that have no agent in common."""
        if len(regions) == 1:
            return regions[0]
        owners = sum(region.owners for region in regions)
        atoms = frozenset[Atom]().union(*(region.atoms for region in regions))
        point = {u: value for region in regions for u, value in region.point.items()}
        is_exact = all(region.is_exact for region in regions)
        return self._made(owners, atoms, point if is_exact else NearPoint(point))

    def split(self, region: Region, atom: Atom) -> bool | tuple[Region, Region]:
        """Split a region into the parts where an inequality fails and where it holds.

        If one part is empty, return the inequality's truth value instead.
        """
        sides: list[Region | None]
        if region.is_exact:
            holds = self.arithmetic.meets(region.point, [atom])
            same, other = (atom, negated(atom)) if holds else (negated(atom), atom)
            far = self.narrowed(region, [other])
            near = self._made(region.owners, region.atoms | {same}, region.point) if far else region
            sides = [far, near] if holds else [near, far]
        else:
            sides = [self.narrowed(region, [side]) for side in (negated(atom), atom)]
        false, true = sides
        region.splits[atom] = (false, true) if false and true else bool(true)
        return region.splits[atom]

    def narrowed(self, region: Region, atoms: Sequence[Atom]) -> Region | None:
        """The part of the region in which all the inequalities hold, unless that is empty."""
        union = region.atoms.union(atoms)
        if known := self._known.get((region.owners, union)):
            return known
        point = self.arithmetic.solve(region.owners, region.atoms, atoms)
        return None if point is None else self._made(region.owners, union, point)

    def _made(self, owners: int, atoms: frozenset[Atom], point: Point) -> Region:
        if (owners, atoms) not in self._known:
            self._known[owners, atoms] = Region(owners, atoms, point)
        return self._known[owners, atoms]
