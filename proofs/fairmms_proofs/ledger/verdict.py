"""Verdicts and counterexamples, shared by the ledger and the checker."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, Self, TypeAlias

from fairmms.core.exact import Number, exact
from fairmms.core.instance import Kind
from fairmms.core.partitions import Partition
from fairmms.core.setting import Setting
from fairmms.shares import Share
from fairmms.valuations.subsets import members

Verdict: TypeAlias = Literal["proved", "refuted", "undecided"]
Odds: TypeAlias = tuple[tuple[Number, Partition], ...]

FORMAT = 1
"""The format number of the JSON that the proofs write."""


@dataclass(frozen=True)
class Counterexample:
    """A case in which a statement fails, confirmed in exact arithmetic. Indices count from 0.

    Attributes:
        explanation: What goes wrong, line by line.
        values: A row for each agent. A submodular row has a value for each set, by bit mask.
        kind: What the values are.
        allocation: Each agent's items, if the run got that far.
        agent: Who is treated unfairly.
        share: Her maximin share, where the statement is about it.
        partition: A partition that secures that share.
        choices: The position taken at each `fairmms.choose` that had several options.
        fault: What the function gave in place of an allocation, such as "a crash".
        hash_seed: The `PYTHONHASHSEED` of a fresh interpreter in which a user's function failed so.
        random_seed: If a plain run found it, the seed of `random` and `numpy.random` in that run.
        lottery: For a claim about expected values, each allocation after its probability.
        lie: For truthfulness, the row that `agent` gains by reporting.
        lottery_after_lie: What the function then returns.
    """

    explanation: tuple[str, ...]
    values: tuple[tuple[Number, ...], ...] = ()
    kind: Kind = "goods"
    allocation: Partition | None = None
    agent: int | None = None
    share: Number | None = None
    partition: Partition | None = None
    choices: tuple[int, ...] = ()
    fault: str = ""
    hash_seed: int | None = None
    random_seed: int | None = None
    lottery: Odds | None = None
    lie: tuple[Number, ...] | None = None
    lottery_after_lie: Odds | None = None

    def __str__(self) -> str:
        return "\n".join((*self._table(), *self.explanation))

    def to_json(self) -> dict[str, Any]:
        """The counterexample as JSON data, with exact numbers as strings."""
        optional = {
            "hash_seed": self.hash_seed,
            "random_seed": self.random_seed,
            "lottery": _odds_to_json(self.lottery),
            "lie": self.lie and [*map(str, self.lie)],
            "lottery_after_lie": _odds_to_json(self.lottery_after_lie),
        }
        return {
            "kind": self.kind,
            "values": [[str(value) for value in row] for row in self.values],
            "allocation": _nested(list, self.allocation),
            "agent": self.agent,
            "share": None if self.share is None else str(self.share),
            "partition": _nested(list, self.partition),
            "choices": list(self.choices),
            "fault": self.fault,
            "explanation": list(self.explanation),
            **{name: value for name, value in optional.items() if value is not None},
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        """The inverse of `to_json`."""
        return cls(
            tuple(data["explanation"]),
            tuple(tuple(map(exact, row)) for row in data["values"]),
            data["kind"],
            _nested(tuple, data["allocation"]),
            data["agent"],
            None if data["share"] is None else exact(data["share"]),
            _nested(tuple, data["partition"]),
            tuple(data["choices"]),
            data.get("fault", ""),
            data.get("hash_seed"),
            data.get("random_seed"),
            _odds_from_json(data.get("lottery")),
            tuple(map(exact, data["lie"])) if "lie" in data else None,
            _odds_from_json(data.get("lottery_after_lie")),
        )

    def _table(self) -> list[str]:
        """Lay out the values as the lines of a table."""
        if not self.values or not self.values[0]:
            return []
        columns = range(len(self.values[0]))
        if Setting(self.kind).has_oracles:
            header = ["set", *(braces(members(mask)) for mask in columns)]
        else:
            header = ["item", *map(str, columns)]
        named = {f"agent {agent}": row for agent, row in enumerate(self.values)}
        if len(named) > 3 and len(set(self.values)) == 1:
            named = {"everyone": self.values[0]}
        rows = [header, *([name, *map(str, row)] for name, row in named.items())]
        if Setting(self.kind).has_oracles:
            rows = [list(column) for column in zip(*rows, strict=True)]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return [
            "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])])
            for row in rows
        ]


def shortfall(
    agent: int, bundle: Iterable[int], value: Number, share: Share, ratio: Fraction
) -> tuple[str, ...]:
    """Explain how an agent misses a ratio: her bundle, her share, and her partition."""
    achieved = f"a ratio of {Fraction(value, share.lower)}, where {ratio} is claimed"
    return (
        f"agent {agent} gets {braces(sorted(bundle))}, worth {value} to her",
        f"her share is {share.lower}, by the partition {braces(*share.partition)}",
        f"that is {achieved}",
    )


def braces(*bundles: Iterable[object]) -> str:
    """Write each bundle in braces.

    >>> braces([0, 2], [])
    '{0, 2} {}'
    """
    return " ".join("{" + ", ".join(map(str, bundle)) + "}" for bundle in bundles)


def _odds_to_json(odds: Odds | None) -> Any:
    return odds and [{"probability": str(p), "allocation": _nested(list, a)} for p, a in odds]


def _odds_from_json(data: Any) -> Any:
    return data and tuple(
        (exact(each["probability"]), _nested(tuple, each["allocation"])) for each in data
    )


def _nested(container: type, bundles: Iterable[Iterable[int]] | None) -> Any:
    return None if bundles is None else container(map(container, bundles))
