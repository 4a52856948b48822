"""The notions and settings by brute force, from their definitions. No code of the package."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations, product

import z3

from brute_force import worth


def subsets(items):
    return [s for size in range(len(items) + 1) for s in combinations(items, size)]


def allowed(bundle, cap, feasible):
    return (cap is None or len(bundle) <= cap) and (not feasible or feasible(frozenset(bundle)))


def splits(items, parts, cap=None, partial=False, feasible=None):
    for owners in product(range(parts + partial), repeat=len(items)):
        split = [[g for g, o in zip(items, owners, strict=True) if o == p] for p in range(parts)]
        if all(allowed(bundle, cap, feasible) for bundle in split):
            yield split


def maximin(row, items, weights, own, cap=None, feasible=None):
    return own * max(
        min(worth(row, bundle) / Fraction(w) for bundle, w in zip(split, weights, strict=True))
        for split in splits(list(items), len(weights), cap, feasible=feasible)
    )


@cache
def _has_lottery(bundles, signs, weight):
    odds = {bundle: z3.Real(str(bundle)) for bundle in bundles}
    solver = z3.SimpleSolver()
    solver.add(z3.Sum([*odds.values()]) == 1, *(chance >= 0 for chance in odds.values()))
    for item, sign in enumerate(signs):
        use = z3.Sum([z3.RealVal(0), *(odds[bundle] for bundle in bundles if item in bundle)])
        solver.add(sign * use <= z3.RealVal(sign * weight))
    return solver.check() == z3.sat


def any_price(row, weight, cap=None, feasible=None):
    items = range(len(row))
    signs = tuple(1 if callable(row) or (row[g] >= 0 and max(row) > 0) else -1 for g in items)
    worths = {s: worth(row, s) for s in subsets(items) if allowed(s, cap, feasible)}
    return next(
        z
        for z in sorted(set(worths.values()), reverse=True)
        if _has_lottery(tuple(s for s in worths if worths[s] >= z), signs, weight)
    )


@dataclass
class Judge:
    values: list
    weights: list | None = None
    cap: int | None = None
    partial: bool = False
    bundles: int | None = None
    feasible: object = None
    forbid: tuple = ()

    def __post_init__(self):
        weights = self.weights or [1] * len(self.values)
        self.w = [Fraction(weight, sum(weights)) for weight in weights]
        self.agents, self.items = range(len(self.values)), range(len(self.values[0]))
        self.limits = self.cap, self.feasible

    def allocations(self):
        every = splits(self.items, len(self.agents), self.cap, self.partial, self.feasible)
        return filter(self.permits, every)

    def permits(self, a):
        return not any(g in a[i] for i, g in self.forbid)

    def holds(self, notion, a, ratio=1):
        return all(getattr(self, notion)(a, i, ratio) for i in self.agents)

    def v(self, i, bundle):
        return worth(self.values[i], bundle)

    def goods(self, i, bundle):
        if callable(row := self.values[i]):
            return list(bundle)
        return [g for g in bundle if row[g] >= 0 and max(row) > 0]

    def chores(self, i, bundle):
        if callable(row := self.values[i]):
            return []
        return [g for g in bundle if row[g] <= 0 and min(row) < 0]

    def envy(self, a, i, j, r):
        """Whether she is content as it is, and then after each removal."""
        pairs = [(a[i], a[j])]
        pairs += [(a[i], set(a[j]) - {g}) for g in self.goods(i, a[j])]
        pairs += [(set(a[i]) - {c}, a[j]) for c in self.chores(i, a[i])]
        return [self.v(i, x) / self.w[i] >= r * self.v(i, y) / self.w[j] for x, y in pairs]

    def ef(self, a, i, r):
        return all(self.envy(a, i, j, r)[0] for j in self.agents if j != i)

    def ef1(self, a, i, r):
        return all(any(self.envy(a, i, j, r)) for j in self.agents if j != i)

    def efx(self, a, i, r):
        return all(all(self.envy(a, i, j, r)[1:]) for j in self.agents if j != i)

    def eefx(self, a, i, r):
        pool = [g for j in self.agents if j != i for g in a[j]]
        others = splits(pool, len(a) - 1, self.cap, feasible=self.feasible)
        shuffled = filter(self.permits, ([*x[:i], a[i], *x[i:]] for x in others))
        return any(self.efx(x, i, r) for x in shuffled)

    def part(self, a, i, r):
        bundles = [a[i]]
        bundles += [[*a[i], g] for g in self.goods(i, set(self.items) - set(a[i]))]
        bundles += [set(a[i]) - {c} for c in self.chores(i, a[i])]
        return [self.v(i, x) >= r * self.w[i] * self.v(i, self.items) for x in bundles]

    def proportional(self, a, i, r):
        return self.part(a, i, r)[0]

    def prop1(self, a, i, r):
        return any(self.part(a, i, r))

    def propx(self, a, i, r):
        return all(self.part(a, i, r)[1:])

    def share(self, i):
        if self.bundles:
            return maximin(self.values[i], self.items, [1] * self.bundles, 1, *self.limits)
        return maximin(self.values[i], self.items, self.w, self.w[i], *self.limits)

    def mms(self, a, i, r):
        return self.v(i, a[i]) >= r * self.share(i)

    def within(self, a, i, r, group):
        held, weights = [g for j in group for g in a[j]], [self.w[j] for j in group]
        return self.v(i, a[i]) >= r * maximin(
            self.values[i], held, weights, self.w[i], *self.limits
        )

    def pmms(self, a, i, r):
        return all(self.within(a, i, r, (i, j)) for j in self.agents if j != i)

    def gmms(self, a, i, r):
        return all(self.within(a, i, r, g) for g in subsets(self.agents) if i in g and len(g) > 1)

    def aps(self, a, i, r):
        return self.v(i, a[i]) >= r * any_price(self.values[i], self.w[i], *self.limits)

    def pareto(self, a, i, _):
        return not any(
            self.v(i, x[i]) > self.v(i, a[i])
            and all(self.v(j, x[j]) >= self.v(j, a[j]) for j in self.agents)
            for x in self.allocations()
        )
