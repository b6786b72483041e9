"""The keys of a project that a section was given and did not use. Each is named in its report."""

from collections.abc import Collection, Iterator

from pydantic import BaseModel

from calcreport.codes.additions import UNUSED
from calcreport.engine.quantities import Quantity
from calcreport.engine.sheet import Sheet
from calcreport.project.usage import name_unused, used_quantities
from calcreport.structures.reinforced_soil.schema import facings
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.ground_models import GroundModel
from calcreport.structures.reinforced_soil.schema.slopes import Slope
from calcreport.structures.reinforced_soil.section.ground.settlement import can_settle
from calcreport.structures.reinforced_soil.walls.model import Wall

Leaf = tuple[str, object]

# They steer `design` or the bill, and no check.
_NOT_FOR_CHECKS = ("design", "price")
_OF_THE_FOOT = ("soil", "neighbour", "on_existing_road", "toe_beam", "surface")


def name_unused_of_wall(sheet: Sheet, wall: Wall) -> None:
    section, cases, basis = wall.section, wall.cases, wall.basis
    site, products = section.site, [product.name for product in section.given.products]
    typed, project = site.wall, site.project
    idle = {
        "firm": len({layer.L.value for layer in section.given.layers}) == 1,
        "shear_keys": not (typed.facing.type == "block" and project.zone in ("IV", "V"))
        and not (basis.has_own_sizes and wall.earthquake),
        "rock": not basis.has_own_sizes,
        "method": basis.shakes_whole_thrust,
        "on_existing_road": basis.has_own_sizes,
        "full_height": not (can_settle(section.subsoil) and typed.neighbour),
        "strata_from": not typed.soil.strata,
        "connection_test": isinstance(typed.facing, facings.Wrapped),
        "kerb_retains_crust": not (section.t_c is not None and section.t_c.value),
        "strict_eccentricity": all(case.binds_eccentricity for case in cases),
    }
    own = [leaf for leaf in _leaves(typed) if not leaf[0].startswith(schema.PLACE) or typed.chainage_from is None]
    keys = _unused(sheet, project, own, products, [key for key in idle if idle[key]])
    # The report states it in words.
    if project.seismic and project.seismic.external_acceleration and not basis.shakes_whole_thrust:
        keys = [key for key in keys if key != "seismic.allowed_movement"]
    for upper, lower in site.tiers[site.at].joins():
        keys += _lost_in_one_wall(upper, lower)
    _name(sheet, project, keys, products, typed.design)


def name_unused_of_slope(sheet: Sheet, typed: Slope, project: schema.Project, products: list[str]) -> None:
    idle = [
        "classification",
        "inextensible",
        "connection_test",
        "kerb_retains_crust",
        "method",
        "firm",
        "rock",
        "strata_from",
    ]
    idle += schema.Basis.model_fields
    keys = _unused(sheet, project, list(_leaves(typed)), products, idle)
    _name(sheet, project, keys + _tables(project, "backfill", "front", "water"), products, typed.design)


def name_unused_of_model(sheet: Sheet, typed: GroundModel, project: schema.Project) -> None:
    idle = ["reinforcement_action"] * (not typed.reinforcement) + ["minimum_depth"] * bool(
        typed.circle or typed.surface
    )
    keys = [path for path, value in _leaves(typed) if _is_unused(path, value, used_quantities(sheet), idle)]
    _name(sheet, project, keys + _tables(project, "basis", "seismic", "soil", "loads", "water", "reinforcement"))


def _unused(sheet: Sheet, project: schema.Project, own: list[Leaf], products: list[str], idle: list[str]) -> list[str]:
    leaves = [*own, *_leaves(project.basis, "basis"), *_leaves(project.seismic, "seismic")]
    leaves += [leaf for name in products for leaf in _leaves(project.products[name], f"products.{name}")]
    used = used_quantities(sheet)
    return [path for path, value in leaves if _is_unused(path, value, used, idle)]


def _is_unused(path: str, value: object, used: Collection[int], idle: Collection[str]) -> bool:
    """A quantity is followed through the graph. A flag or a choice is unused where it is known to be `idle`."""
    if isinstance(value, Quantity):
        return bool(value.value) and id(value) not in used
    return path.rpartition(".")[2] in idle


def _leaves(tree: object, path: str = "") -> Iterator[Leaf]:
    """What the user gave, less what only repeats a default."""
    branches: list[Leaf]
    if isinstance(tree, BaseModel):
        branches = [
            (field.alias or key, getattr(tree, key))
            for key, field in type(tree).model_fields.items()
            if key in tree.model_fields_set and key not in _NOT_FOR_CHECKS and getattr(tree, key) != field.default
        ]
    elif isinstance(tree, dict):
        branches = list(tree.items())
    elif isinstance(tree, list):
        branches = [(f"{number}", item) for number, item in enumerate(tree, 1)]
    else:
        yield from [] if tree is None else [(path, tree)]
        return
    for key, branch in branches:
        yield from _leaves(branch, f"{path}.{key}" if path else key)


def _lost_in_one_wall(upper: schema.Wall, lower: schema.Wall) -> list[str]:
    """One wall has the lower tier's ground and the upper's loads. What the other gives differently is lost."""

    def differing(wall: schema.Wall, other: schema.Wall, tables: tuple[str, ...]) -> list[str]:
        theirs = dict(_leaves(other))
        return [
            f"{path} of {wall.name}"
            for path, value in _leaves(wall)
            if path.startswith(tables)
            and (size := getattr(value, "value", value))
            and size != getattr(theirs.get(path), "value", theirs.get(path))
        ]

    return differing(upper, lower, _OF_THE_FOOT) + differing(lower, upper, ("loads", "backfill"))


def _tables(project: schema.Project, *names: str) -> list[str]:
    return [f"[{name}]" for name in names if name in project._tables]


def _name(
    sheet: Sheet,
    project: schema.Project,
    keys: list[str],
    products: Collection[str] = (),
    design: BaseModel | None = None,
) -> None:
    part = sheet.part("")
    name_unused(part, [*keys, *project._strays], project._examples, UNUSED)
    if design is None:
        return
    if spare := [name for name in project.products if name not in products]:
        part.text(f"Products that are not used in this section: {', '.join(spare)}.")
    steering = [f"design.{key}" for key in type(design).model_fields if key in design.model_fields_set]
    if steering := steering + ["price"] * any(product.price for product in project.products.values()):
        part.text(f"Not used by any check, since they only guide the choice of a layout: {', '.join(steering)}.")
