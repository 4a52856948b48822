"""A partition of the items, chosen by the solver."""

from collections.abc import Iterable, Sequence

import z3

from fairmms.core.partitions import Partition
from fairmms_proofs.smt.evaluate import Point
from fairmms_proofs.smt.terms import Formula, Term, all_of, any_of, exactly_one, total, when


class Placement:
    """`at[g][b]` says that item `g` lies in bundle `b`.

    Symmetry: bundles have no names, so they are numbered by their first items. Every partition
    has exactly one such numbering. With `numbered` false, all numberings are allowed.
    """

    def __init__(self, name: str, items: int, bundles: int, *, numbered: bool = True) -> None:
        self._bundles = bundles
        self._numbered = numbered
        self.at = [
            [
                z3.Bool(f"{name}_{g}_{b}")
                for b in range(min(g + 1, bundles) if numbered else bundles)
            ]
            for g in range(items)
        ]

    def valid(self) -> Formula:
        """Each item lies in one bundle, and no bundle is opened before an earlier one."""
        in_order = (
            z3.Implies(row[b], any_of(earlier[b - 1] for earlier in self.at[b - 1 : g]))
            for g, row in enumerate(self.at)
            for b in range(1, len(row))
        )
        return all_of([*map(exactly_one, self.at), *(in_order if self._numbered else ())])

    def sums(self, row: Sequence[Term]) -> list[Term]:
        """Each bundle's total over the items that `row` covers."""
        placed = list(zip(self.at, row, strict=False))
        return [
            total(when(at[b], value) for at, value in placed if b < len(at))
            for b in range(self._bundles)
        ]

    def pinned(self, bundles: Iterable[Iterable[int]]) -> Formula:
        """The placement is this partition."""
        ordered = sorted(filter(None, map(sorted, bundles)))
        return all_of(
            self.at[g][b] for b, bundle in enumerate(ordered) for g in bundle if g < len(self.at)
        )

    def read(self, point: Point) -> Partition:
        """The partition in a model."""
        places = [row.index(True) for row in point.of(self.at)]
        return tuple(
            tuple(g for g, place in enumerate(places) if place == b) for b in range(self._bundles)
        )


def secures(sums: Iterable[Term], share: Term) -> Formula:
    """Say that every bundle is worth `share` or more, which makes the maximin share so too.

    This bounds the share from below without a quantifier.
    """
    return all_of(value >= share for value in sums)
