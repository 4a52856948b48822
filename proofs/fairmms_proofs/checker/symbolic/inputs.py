"""What a function sees on a path: unknown values, unknown shares, and steered choices."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from fairmms.core.choice import Guide
from fairmms.core.errors import InputError
from fairmms.core.partitions import Partition, allocations
from fairmms.shares import Share
from fairmms.valuations import Table, Valuation
from fairmms.valuations.submodularity import margins
from fairmms.valuations.subsets import members
from fairmms.valuations.wrappers import unwrapped
from fairmms_proofs.checker.symbolic.forms import Form, combined
from fairmms_proofs.checker.symbolic.numbers import Symbolic, numerators
from fairmms_proofs.checker.symbolic.path import Path
from fairmms_proofs.checker.symbolic.quotients import Denominator
from fairmms_proofs.checker.symbolic.space import ShareUnknown

MAX_PARTITIONS = 10_000


def unknown_values(path: Path) -> list[Any]:
    """Fresh rows, or value oracles, that stand for every instance."""
    rows = [[Symbolic(form, path) for form in row] for row in path.space.rows]
    if path.space.setting.has_oracles:
        return [UnknownValuation(table, path) for table in rows]
    return rows


class UnknownValuation(Valuation):
    """A value oracle with an unknown for each set."""

    def __init__(self, table: Sequence[Symbolic], path: Path) -> None:
        self._table = table
        self._path = path
        self._masks = Table(range(len(table)))  # It reads bundles just as a real table does.

    def __len__(self) -> int:
        return len(self._masks)

    def __call__(self, bundle: Iterable[int]) -> Any:
        return +self._table[int(self._masks(bundle))]

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_"):
            self._path.give_up(f"the attribute .{name} of a value oracle")
        raise AttributeError(name)

    def __deepcopy__(self, _memo: object) -> "UnknownValuation":
        return self


class PathGuide(Guide):
    """Forks the path at each choice, and answers for shares with unknowns."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._asked = 0

    def choose(self, count: int) -> int:
        self._path.choices.append(self._path.fork(count, count))
        return self._path.choices[-1]

    def draw(self, count: int, weights: Sequence[Any] | None = None) -> int:
        self._path.drew = True
        return self.choose(count)

    def unfollowed(self, what: str) -> None:
        self._path.give_up(what)

    def share(self, valuation: Any, agents: int) -> Share | None:
        self._asked += 1
        is_table = isinstance(valuation, Valuation)
        entries: list[Any]
        if is_table:
            entries = [valuation(members(mask)) for mask in range(1 << len(valuation))]
        elif isinstance(valuation, list | tuple | Mapping):
            entries = list(valuation.values() if isinstance(valuation, Mapping) else valuation)
        elif getattr(valuation, "ndim", None) == 1 and type(valuation).__module__ == "numpy":
            entries = valuation.tolist()
        else:
            self._path.give_up(f"the share of a {type(valuation).__name__}")
        if not any(type(entry) is Symbolic for entry in entries):
            return None
        exact = all(isinstance(entry, Symbolic | int | Fraction) for entry in entries)
        if not exact or type(agents) is not int or not 1 <= agents <= 1000:
            self._path.give_up("a share with these arguments")
        is_derived = is_table and type(unwrapped(valuation)) is not UnknownValuation
        if is_derived and not all(margin >= 0 for margin in margins(entries)):
            raise InputError("a share needs a monotone valuation")
        forms, under = numerators(entries, self._path)
        share = ShareUnknown(forms, is_table, agents, _sign(forms, self._path))
        return _UnknownShare(self._path, share, under, self._asked)


class _UnknownShare(Share):
    def __init__(self, path: Path, share: ShareUnknown, under: Denominator, number: int) -> None:
        value = Symbolic(path.space.share(share), path, under)
        vars(self).update(lower=value, upper=value, _known=(path, share, number))

    @cached_property
    def partition(self) -> Partition:
        """Any best partition, with its bundles in any order: the path forks over them all."""
        path, share, number = vars(self)["_known"]
        if share.parts**share.items > MAX_PARTITIONS:
            path.give_up("the partition of a share at this size: there are too many to try")
        floor = path.space.share(share)
        options = [
            (split, region)
            for split in allocations(share.parts, share.items)
            if (region := path.where((combined(b, floor, -1), False) for b in share.bundles(split)))
        ]
        turn: int = path.fork(-len(options), len(options))
        chosen, region = options[turn]
        path.enter(region)
        path.partitions[number] = chosen
        return chosen


def _sign(forms: Sequence[Form], path: Path) -> int:
    """Return 1 if the entries are goods on this path, and -1 if they are chores. It may fork."""
    entries = [Symbolic(form, path) for form in forms]
    if all(c < 0 for form in forms for c in form.values()):
        return -1
    if all(entry >= 0 for entry in entries):
        return 1
    if all(entry <= 0 for entry in entries):
        return -1
    raise InputError("mixed signs: the values must be all goods or all chores")
