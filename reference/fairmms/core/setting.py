"""Settings, which say what instances are considered and what allocations are allowed."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Protocol

from fairmms.core.errors import InputError
from fairmms.core.exact import Number
from fairmms.core.instance import Kind
from fairmms.core.partitions import Partition, allocations, as_partition, can_divide

MAX_ITEMS_TRIED = 12
"""Up to this size, a rule that no partition meets is refused before any search starts."""


class Feasibility(Protocol):
    """A rule on bundles, given by a user's `function`.

    Nothing is assumed about it. A part of a feasible bundle, or the empty one, may be infeasible.
    """

    function: Callable[[frozenset[int]], object]
    name: str
    source: str
    """The `file.py:function` that it was loaded from, or else its name."""

    def __call__(self, bundle: Iterable[int]) -> bool: ...


@dataclass(frozen=True)
class Setting:
    """A class of instances, with the rules for their allocations.

    The default is the paper's: additive goods, equal agents, and every item given out.

    Attributes:
        ordered: All agents rank the items alike: best first, or for chores costliest first.
        identical: All agents have the same valuation.
        binary: An item changes a bundle's value by 0 or by 1.
        weights: Entitlements that add up to 1, or `None` if they are equal.
        cap: The most items in a bundle, of the allocation or of a share's partition.
        partial: Items may stay unallocated.
        bundles: The number of bundles in the partition for `mms`, if not one for each agent.
        bivalued: All values, of all agents, are among two numbers.
        feasible: A rule that each bundle must meet, in the allocation and in a share's partition.
        forbidden: The pairs `(agent, item)` of one instance that no allocation may have.
    """

    kind: Kind = "goods"
    ordered: bool = False
    identical: bool = False
    binary: bool = False
    weights: tuple[Fraction, ...] | None = None
    cap: int | None = None
    partial: bool = False
    bundles: int | None = None
    bivalued: bool = False
    feasible: Feasibility | None = None
    forbidden: frozenset[tuple[int, int]] = frozenset()

    @property
    def has_oracles(self) -> bool:
        """Whether a valuation has a value for each set, and not for each item."""
        return self.kind in ("submodular", "subadditive")

    @property
    def is_constrained(self) -> bool:
        """Whether some bundles may be ruled out, by a cap or by a user's rule."""
        return bool(self.cap or self.feasible)

    @property
    def has_plain_share(self) -> bool:
        """Whether `mms` is about `maximin_share(row, agents)`."""
        return self.kind != "mixed" and not (self.weights or self.is_constrained or self.bundles)

    def keywords(self) -> dict[str, Any]:
        """The arguments that pass these rules on to `maximin_shares` or to `allocate`."""
        return {"weights": self.weights, "cap": self.cap, "feasible": self.feasible}

    def for_shares(self) -> "Setting":
        """The rules for a share's partition, which holds every item and belongs to nobody."""
        return replace(self, partial=False, forbidden=frozenset())

    def weight(self, agent: int, agents: int) -> Fraction:
        return self.weights[agent] if self.weights else Fraction(1, agents)

    def sizes(self, agent: int, group: Sequence[int]) -> tuple[Number, ...]:
        """The weight of each member of a group, as a multiple of this agent's."""
        if not self.weights:
            return (1,) * len(group)
        return tuple(self.weights[j] / self.weights[agent] for j in group)

    def check_divisible(self, parts: int, items: int, *, partial: bool = False) -> None:
        """Refuse constraints that no division into `parts` bundles meets, if that is quick to see.

        With a user's rule and many items, it is left to the searches to find that out.
        """
        if self.cap and self.cap * parts < items and not partial:
            raise InputError(f"with --cap {self.cap}, {parts} bundles cannot hold {items} items")
        is_quick = self.feasible and items <= MAX_ITEMS_TRIED
        if is_quick and not can_divide(range(items), parts, self.allows, partial=partial):
            raise self.indivisible(parts, items, partial=partial)

    def indivisible(self, parts: int, items: int, *, partial: bool = False) -> InputError:
        """The error for constraints that no division meets."""
        rules = " and ".join(self.constraints())
        what = f"{'some of ' * partial}the {items} item{'s' * (items != 1)}"
        bundles = f"{parts} bundle{'s' * (parts != 1)}"
        return InputError(f"no division of {what} into {bundles} meets the constraints: {rules}")

    def allocation(self, returned: Any, agents: int, items: int) -> Partition:
        """Check what an algorithm returned against these rules, and give it as a partition."""
        bundles = as_partition(returned, agents, items, partial=self.partial)
        for agent, bundle in enumerate(bundles):
            if self.cap and len(bundle) > self.cap:
                raise InputError(f"agent {agent} has {len(bundle)} items; the cap is {self.cap}")
            if self.feasible and not self.feasible(bundle):
                rule = self.feasible.name
                raise InputError(f"agent {agent} has {list(bundle)}, a bundle that {rule} rejects")
        return bundles

    def allocations(self, agents: int, items: int) -> Iterator[Partition]:
        """Every allocation that these rules allow."""
        splits = (split[:agents] for split in allocations(agents + self.partial, items))
        return filter(self.fits, splits)

    def allows(self, bundle: Sequence[int]) -> bool:
        """Whether a bundle is feasible: within the cap, and accepted by the user's rule."""
        if self.cap and len(bundle) > self.cap:
            return False
        return self.feasible is None or self.feasible(bundle)

    def fits(self, bundles: Iterable[Sequence[int]]) -> bool:
        """Whether all these bundles are feasible."""
        return not self.is_constrained or all(map(self.allows, bundles))

    def forbidden_in(self, bundles: Iterable[Sequence[int]]) -> list[tuple[int, int]]:
        """The forbidden pairs that an allocation has."""
        pairs = ((agent, item) for agent, bundle in enumerate(bundles) for item in bundle)
        return [pair for pair in pairs if pair in self.forbidden] if self.forbidden else []

    def describe(self, size: object) -> str:
        """The instances of a size, in words.

        >>> Setting("chores", ordered=True, cap=2).describe("2 agents")
        'ordered additive chores, 2 agents, at most 2 items in a bundle'
        """
        kinds = {"goods": "additive goods", "chores": "additive chores"}
        kinds["mixed"] = "additive goods and chores"
        known = ("identical", "ordered", "binary", "bivalued")
        traits = [trait for trait in known if getattr(self, trait)]
        instances = " ".join([*traits, kinds.get(self.kind, f"{self.kind} valuations")])
        return ", ".join([instances, str(size), *self.rules()])

    def rules(self) -> Iterator[str]:
        """How the rules for allocations differ from the paper's, in words."""
        if self.weights:
            yield "weights " + " : ".join(map(str, self.weights))
        yield from self.constraints()
        if self.partial:
            yield "items may stay unallocated"

    def constraints(self) -> Iterator[str]:
        """What rules out a bundle, in words."""
        if self.cap:
            yield f"at most {self.cap} item{'s' * (self.cap > 1)} in a bundle"
        if self.feasible:
            yield f"only bundles that {self.feasible.name} accepts"
        if self.forbidden:
            yield f"{len(self.forbidden):,} forbidden pair{'s' * (len(self.forbidden) > 1)}"
