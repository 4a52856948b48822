"""The lemmas that proofs about shares need: sums over the bundles of a partition, and the share."""

from collections.abc import Sequence
from typing import Any

import z3

from fairmms.core.errors import InputError
from fairmms.shares import maximin_shares
from fairmms_proofs.kernel.definitions import Recursion, Summation
from fairmms_proofs.kernel.evaluation import lookup
from fairmms_proofs.kernel.facts import SIZES, Fact, Use, Uses, assume
from fairmms_proofs.kernel.rules import induction, lemma
from fairmms_proofs.kernel.sums import Heaps
from fairmms_proofs.kernel.symbols import (
    agent,
    b,
    given,
    i,
    in_order,
    item,
    j,
    m,
    n,
    substituted,
    t,
    u,
    variables_of,
)
from fairmms_proofs.smt.terms import Term, integer_function, least, real_function


class Bundles:
    """A partition of the items into `n` bundles, and what each bundle adds up to.

    Args:
        name: A new name for the worth of a bundle.
        owner: The bundle in which item `t` lies.
        total: A sum over the items `t`. Like `owner`, it may mention the agent `i`.
        using: Facts which say that `owner` is one of the `n` bundles.

    Attributes:
        worth: The part of `total` that lies in bundle `b`, among the first `t` items.
        across: The worth of the first `b` bundles together.
        add_up: The fact that all `n` bundles together are worth `total`.
    """

    def __init__(self, name: str, owner: Term, total: Summation, *using: Fact | Use | Uses) -> None:
        _require_sum_over_items(name, total)
        if not z3.is_int(owner):
            raise InputError(f"{name} needs the bundle of item t as an integer term, not {owner!r}")
        _refuse_bundle_variables(name, owner, total.term)
        heaps = Heaps(name, owner, using, total)
        self.total, self.worth, self.across = total, heaps.heap, heaps.across
        self.add_up = heaps.conserved

    def at_most(self, bound: Term) -> Fact:
        """Deduce that, if no bundle is worth more than `bound`, the total is at most `n * bound`.

        It also says that the total is then at most the worth of any one bundle `j` plus
        `(n - 1) * bound`. A fact has no quantifier, so it speaks of the best bundle.
        """
        return self._averaged(bound, 1, "best", "at most")

    def at_least(self, bound: Term) -> Fact:
        """Deduce the mirror image of `at_most`: a lower bound on the total, by the worst bundle."""
        return self._averaged(bound, -1, "worst", "at least")

    def _averaged(self, bound: Term, sign: int, extreme: str, relation: str) -> Fact:
        """Make the averaging argument of `at_most` if `sign` is 1, or of `at_least` if it is -1."""
        worth, across, name = self.worth, self.across, self.worth.name
        if z3.is_expr(bound):
            _refuse_bundle_variables(name, bound)

        def within(low: Term, high: Term) -> Term:
            return low <= high if sign > 0 else low >= high

        found = Recursion(
            f"{extreme}_{name}", b, 0, lambda last: z3.If(within(worth(), worth(b=last)), last, b)
        )
        all_within = within(worth(b=found()), bound)
        apart = z3.If(in_order(0, j, b - 1), worth(b=j) - bound, 0)
        so_far = induction(
            f"b bundles are worth {relation} b times a bound on the {extreme} of them",
            b,
            given(
                b <= n,
                z3.And(agent(found()), given(all_within, within(across(), b * bound + apart))),
            ),
            base=[found.start, across.start, SIZES],
            step=[found.step, across.step],
        )
        bounds = z3.And(
            within(self.total(), n * bound),
            given(agent(j), within(self.total(), worth(b=j) + (n - 1) * bound)),
        )
        return lemma(
            f"{self.total.name} is {relation} n times a bound on the {extreme} bundle",
            z3.And(
                agent(found(b=n)),
                given(in_order(0, t, m), substituted(all_within, {"b": n}), bounds),
            ),
            [so_far(b=n), so_far(b=n, j=-1), self.add_up, SIZES],
        )


class MaximinShare:
    """Agent `i`'s maximin share of `total`, which is the sum of her values for the items `t`.

    All that is assumed of the share is that some partition secures it. So a theorem holds for the
    largest such number, which is the maximin share. Call it as `share()` or `share(i=j)`.

    Attributes:
        partition: Her partition, as `Bundles`.
        secured: The assumption that each bundle of it is worth her share or more.
        proportional: The fact that `n` times her share is at most the total.
        capped: The sum of her values, where no item counts for more than her share.
    """

    def __init__(self, total: Summation, name: str = "share") -> None:
        _require_sum_over_items(name, total)
        if not all(each.eq(t) or each.eq(i) for each in total.parameters):
            raise InputError(f"{name} needs a sum of agent i's values, with no other variable")
        self.name, self.total = name, total
        self._share = real_function(name, 1)(i)
        self._bundle = integer_function(f"{name}_bundle", 2)(i, t)
        self._placed = assume(
            f"each item lies in a bundle of the partition for her {name}",
            given(item(t), agent(self._bundle)),
        )
        self.partition = Bundles(f"{name}_worth", self._bundle, total, self._placed)
        self.secured = assume(
            f"each bundle of that partition secures her {name}",
            given(agent(i), agent(b), self.partition.worth(t=m) >= self()),
        )
        self.proportional = lemma(
            f"n times her {name} is at most her value for all items",
            given(agent(i), n * self() <= total(t=m)),
            [self.secured, self.partition.at_least(self())],
        )
        self.capped = Summation(f"{name}_capped", t, least(total.term, self()))

    def __call__(self, **terms: Term | int) -> Term:
        """Return her share, or that of the agent who is put in place of `i`."""
        return substituted(self._share, terms)

    def covered_by_capped(self, *goods: Fact | Use | Uses) -> Fact:
        """Deduce that `capped` is still at least `n` times her share, if that is not negative.

        So giving a single good to another agent costs her at most one share, however large it is.
        The facts `goods` must say that no value is negative.
        """
        parts = Bundles(f"{self.name}_capped_worth", self._bundle, self.capped, self._placed)
        worth, hers = self.partition.worth(), z3.And(agent(i), self() >= 0)
        kept = induction(
            f"capping the goods leaves a bundle its worth, up to her {self.name}",
            t,
            given(hers, t <= m, in_order(0, least(worth, self()), parts.worth())),
            using=goods,
        )
        return lemma(
            f"n times her {self.name} is at most the capped value of all goods",
            given(hers, n * self() <= self.capped(t=m)),
            [self.secured, kept, parts.at_least(self())],
        )

    def covers_each_chore(self, *chores: Fact | Use | Uses) -> Fact:
        """Deduce that no single chore is worse than her share, and that this is not positive.

        The facts `chores` must say that no value is positive.
        """
        worth, chore = self.partition.worth, substituted(self.total.term, {"t": u})
        in_bundle = z3.And(in_order(0, u, t - 1), substituted(self._bundle, {"t": u}) == b)
        worse = induction(
            "a bundle is no better than nothing, nor than any one of its chores",
            t,
            given(agent(i), t <= m, z3.And(worth() <= 0, given(in_bundle, worth() <= chore))),
            using=chores,
        )
        return lemma(
            f"no chore is worse than her {self.name}",
            given(agent(i), z3.And(self() <= 0, given(item(t), self() <= self.total.term))),
            [self.secured, worse, self._placed],
        )

    def meaning(self, values: Sequence[Sequence[Any]]) -> dict[str, Any]:
        """Compute the shares and their partitions in an instance, as entries for a run."""
        shares = maximin_shares(values)
        places = [{g: at for at, part in enumerate(s.partition) for g in part} for s in shares]
        return {
            self.name: lookup([share.lower for share in shares]),
            f"{self.name}_bundle": lookup([[row[g] for g in sorted(row)] for row in places]),
        }


def _require_sum_over_items(name: str, total: Summation) -> None:
    if not isinstance(total, Summation) or not total.over.eq(t):
        raise InputError(f"{name} needs a Summation over the items t, not {total!r}")


def _refuse_bundle_variables(name: str, *terms: Term) -> None:
    if any(each.eq(b) or each.eq(j) for each in variables_of(*terms)):
        raise InputError(f"the variables b and j stand for the bundles of {name}; use others")
