"""One path through a function: the turns taken so far, and the instances that take them."""

import sys
import traceback
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NoReturn, TypeAlias

from fairmms.core.partitions import Partition
from fairmms.user_code.origin import user_line, with_user_line
from fairmms_proofs.checker.symbolic.forms import Atom, Form, comparison, inequality
from fairmms_proofs.checker.symbolic.regions import Region, Regions
from fairmms_proofs.checker.symbolic.text import is_comparison_unused
from fairmms_proofs.checker.trial import Abandoned
from fairmms_proofs.smt.nonlinear import SolverGaveUp
from fairmms_proofs.smt.terms import Formula
from fairmms_proofs.workers.alarm import alarm_paused

Prefix: TypeAlias = tuple[tuple[int, int], ...]
"""For each fork, a hash of what was asked and the turn taken."""

MAX_FORKS = 200
MAX_SPLITS = 5000
MAX_OPTIONS = 10_000
MAX_TERMS = 10_000
TOO_LONG = f"a path with over {MAX_FORKS} forks or {MAX_SPLITS} comparisons"
_ENDLESS = f"{TOO_LONG}: the size is too large, or a loop never ends"


class Path:
    """Follows `prefix`, then takes first turns, and notes the others in `alternatives`.

    In `forks` it counts those by the line of the user's code that they come from.

    Attributes:
        obstacle: What could not be followed. Once set, the path proves nothing.
        choices: The position taken at each `fairmms.choose`.
        drew: Whether one of those was a random draw.
        partitions: The partition given for each share that was asked for one.
    """

    def __init__(self, regions: Regions, prefix: Prefix, forks: Counter[str] | None = None) -> None:
        self.regions = regions
        self.space = regions.arithmetic.space
        self.alternatives: list[Prefix] = []
        self.obstacle = ""
        self.choices: list[int] = []
        self.drew = False
        self.partitions: dict[int, Partition] = {}
        self._prefix = prefix
        self._forks = forks
        self._turns: list[tuple[int, int]] = []
        self._splits = 0
        self._by_agent = list(regions.whole)

    def decide(self, high: Form, low: Form, strict: bool) -> bool:
        """Whether `high > low`, or `high >= low`. If both can be, the path forks."""
        atom = comparison(high, low, strict)
        if atom is True or atom is False:
            return atom
        region = self._region(self.space.owners_of(atom))
        split = region.splits.get(atom)
        if split is None:
            split = self._split(region, atom)
        if isinstance(split, bool):
            return split
        if is_comparison_unused(sys._getframe(1)):
            return False
        turn = self.fork(hash(atom), 2)
        self.enter(split[turn])
        return bool(turn)

    def multiply(self, left: Form, right: Form) -> Form:
        if len(left) * len(right) > MAX_TERMS:
            self.give_up(f"a product with over {MAX_TERMS:,} terms")
        return self.space.multiply(left, right)

    def fork(self, question: int, count: int) -> int:
        """Take one of `count` turns."""
        depth = len(self._turns)
        if self.obstacle or depth >= MAX_FORKS:
            self.give_up(_ENDLESS)
        if count > MAX_OPTIONS:
            self.give_up(f"a choice among more than {MAX_OPTIONS:,} options")
        if depth < len(self._prefix):
            asked, turn = self._prefix[depth]
            if asked != question:
                self.give_up("a function that behaves differently from one call to the next")
        else:
            turn = self.new_turn(question, count)
        self._turns.append((question, turn))
        return turn

    def new_turn(self, question: int, count: int) -> int:
        """Decide a fork that lies beyond the prefix."""
        others = range(count - 1, 0, -1)
        self.alternatives += [(*self._turns, (question, other)) for other in others]
        if self._forks is not None:
            self._forks[user_line(traceback.walk_stack(sys._getframe()))] += count - 1
        return 0

    def give_up(self, what: str) -> NoReturn:
        """Record what cannot be followed, with the user's line, and abandon the path."""
        if not self.obstacle:
            frames = traceback.walk_stack(sys._getframe())
            self.obstacle = with_user_line(f"cannot follow {what}", frames)
        raise Abandoned

    def again(self) -> "Path":
        """A path that takes the same turns."""
        return Path(self.regions, tuple(self._turns))

    def finish(self) -> None:
        """Note an obstacle if the run ended before it reached the fork that it was sent to."""
        if len(self._turns) < len(self._prefix) and not self.obstacle:
            self.obstacle = "the function behaves differently from one call to the next"

    def where(self, conditions: Iterable[tuple[Form, bool]]) -> Region | None:
        """The instances on this path in which each form is above 0, or at least 0, if any."""
        atoms = [inequality(form, strict) for form, strict in conditions]
        if False in atoms:
            return None
        open_atoms = [atom for atom in atoms if not isinstance(atom, bool)]
        if not open_atoms:
            return self._by_agent[0]
        owners = self.space.owners(u for terms, _ in open_atoms for u, _ in terms)
        with alarm_paused():
            return self.regions.narrowed(self._region(owners), open_atoms)

    def satisfying(self, owners: int, formula: Formula) -> Region | None:
        """Like `where`, for a Z3 formula. Only the result's point is known to satisfy it."""
        region = self._region(owners)
        with alarm_paused():
            point = self.regions.arithmetic.satisfy(region.owners, region.atoms, formula)
        return None if point is None else Region(region.owners, region.atoms, point)

    def region_of(self, agent: int) -> Region:
        return self._by_agent[agent]

    def enter(self, region: Region) -> None:
        """Narrow the path to this region, for the agents that it is about."""
        for agent in range(self.space.agents):
            if region.owners >> agent & 1:
                self._by_agent[agent] = region

    def instances(self, within: Region | None = None) -> Sequence[Region]:
        """Independent regions that together describe the path, or its part `within` a region."""
        owners = within.owners if within else 0
        others = [region for region in dict.fromkeys(self._by_agent) if not region.owners & owners]
        return [within, *others] if within else others

    def _region(self, owners: int) -> Region:
        """The region of these agents, joined from several if they lie in several."""
        if owners.bit_count() <= 1:
            return self._by_agent[max(0, owners.bit_length() - 1)]
        touched = [region for region in dict.fromkeys(self._by_agent) if region.owners & owners]
        return self.regions.joined(touched)

    def _split(self, region: Region, atom: Atom) -> bool | tuple[Region, Region]:
        self._splits += 1
        if self._splits > MAX_SPLITS:
            self.give_up(_ENDLESS)
        try:
            with alarm_paused():
                return self.regions.split(region, atom)
        except SolverGaveUp as reason:
            self.give_up(f"a comparison that Z3 does not decide: {reason}")
        except Exception as error:  # such as the recursion limit: the user's code must not catch it
            self.give_up(f"a comparison, because of {type(error).__name__}")
