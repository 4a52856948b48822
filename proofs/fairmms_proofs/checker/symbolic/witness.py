"""An instance that takes a path, in small whole numbers if wanted."""

from dataclasses import replace

from fairmms.valuations.subsets import members
from fairmms_proofs.checker.plain.replay import Case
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
