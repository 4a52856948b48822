"""An instance that takes a path, in small whole numbers if wanted."""

from dataclasses import replace

from fairmms.core.exact import common_denominator, whole_multiples
from fairmms.valuations.subsets import members
from fairmms_proofs.checker.plain.replay import Case
from fairmms_proofs.checker.symbolic.forms import CONSTANT
from fairmms_proofs.checker.symbolic.path import Path
from fairmms_proofs.checker.symbolic.regions import Region
from fairmms_proofs.checker.symbolic.space import Point
from fairmms_proofs.smt.shrink import small_model


def witness(path: Path, within: Region | None = None, *, small: bool = False) -> Case:
    """An instance that takes the path; with `small`, in small whole numbers where Z3 finds some."""
    space, rows = path.space, {}
    for region in path.instances(within):
        if not region.rows:
            region.rows = space.rows_at(region.point, region.owners)
        point = _small_point(path, region) if small else None
        rows.update(region.rows if point is None else space.rows_at(point, region.owners))
    return Case([rows[agent] for agent in range(space.agents)], path.choices, path.partitions)


def whole_witness(path: Path) -> list[list[int]] | None:
    """An instance of ints that takes the path, if scaling gives one. Oracles get none."""
    space, rows = path.space, {}
    if space.setting.has_oracles or space.products:
        return None
    for region in path.instances():
        if region.whole_rows is None:
            exact = space.rows_at(region.point, region.owners)
            unit = common_denominator(value for row in exact.values() for value in row)
            is_safe = unit == 1 or not _has_constants(path, region)
            scaled = {agent: whole_multiples(row, unit) for agent, row in exact.items()}
            region.whole_rows = scaled if is_safe else {}
        rows.update(region.whole_rows)
    return [rows[agent] for agent in range(space.agents)] if len(rows) == space.agents else None


def _has_constants(path: Path, region: Region) -> bool:
    """Whether the region compares values with fixed numbers, so that scaling may leave it."""
    shares = (path.space.shares[u] for u in path.regions.arithmetic.shares_in(region.atoms))
    forms = [form for share in shares for form in share.entries]
    forms += [dict(terms) for terms, _ in region.atoms]
    return any(CONSTANT in form for form in forms)


def _small_point(path: Path, region: Region) -> Point | None:
    arithmetic = path.regions.arithmetic
    forms = [form for agent in members(region.owners) for form in path.space.rows[agent]]
    terms = [arithmetic.term(form.items()) for form in forms]
    model = small_model(arithmetic.assertions(region.owners, region.atoms), terms)
    point = None if model is None else arithmetic.read(model, region.owners)
    return point if point and arithmetic.meets(point, region.atoms) else None


def unscripted(case: Case) -> Case:
    """The case with the partitions that `maximin_share` really returns."""
    return replace(case, partitions={})
