"""Faults that show only when whole tables are put together: links between walls, and products that do not suit one."""

import math
from collections.abc import Iterator, Mapping, Sequence

from calcreport.project.faults import Fault
from calcreport.project.fields import suggestion
from calcreport.project.toml import KeyPath
from calcreport.structures.reinforced_soil.ramp.widths import walls_facing
from calcreport.structures.reinforced_soil.schema.boreholes import borehole_faults
from calcreport.structures.reinforced_soil.schema.facings import Panels, Stacked, Wrapped
from calcreport.structures.reinforced_soil.schema.products import (
    AnyProduct,
    Polymer,
    SteelStrip,
    is_inextensible,
    width_of,
)
from calcreport.structures.reinforced_soil.schema.project import Basis, Project, Wall
from calcreport.structures.reinforced_soil.schema.sections import Layer
from calcreport.structures.reinforced_soil.schema.stations import spans_text

MOST_TIERS = 20


def combination_faults(project: Project, cells: Mapping[KeyPath, str] | None = None) -> Iterator[Fault]:
    """`cells` says where a schedule names the borehole of each of its walls."""
    for index, wall in enumerate(project.walls):
        for faults in (_links, _between_faces, _products):
            for path, message in faults(wall, project):
                yield ("walls", index, *path), message
    for name, product in project.products.items():
        if not (isinstance(product, Polymer) or product.ultimate_stress or project.basis.rules.lives):
            yield (
                ("reinforcement", "products", name, "ultimate_stress"),
                f'this is missing, and code = "{project.basis.code}" needs it. Add a line such as '
                'ultimate_stress = "490 MPa"',
            )
        elif not (isinstance(product, Polymer) or product.yield_stress) and project.basis.rules.needs_yield_stress:
            yield (
                ("reinforcement", "products", name, "yield_stress"),
                f'this is missing, and code = "{project.basis.code}" needs it. Add a line such as '
                'yield_stress = "450 MPa"',
            )
    yield from _overlaps(project)
    yield from borehole_faults(project, cells or {})
    yield from _across_the_ramp(project)
    unpriced = [name for name, product in project.products.items() if product.price is None]
    if 0 < len(unpriced) < len(project.products):
        yield ("reinforcement", "products", unpriced[0]), "this has no `price`, but others have. Price all or none"
    for index, slope in enumerate(project.slopes):
        if not all(isinstance(project.products[layer.product], Polymer) for layer in slope.layers):
            yield ("slopes", index, "layers"), "steel in a reinforced slope is not covered. Use polymer products"
        yield from _spacings(slope.layers, project, ("slopes", index, "layers"))


def _overlaps(project: Project) -> Iterator[Fault]:
    """Walls with no side may be on either, and an upper tier stands over its lower."""
    for side in ("left", "right"):
        reach = None
        placed = [
            (wall.chainage_from, wall.chainage_to, index)
            for index, wall in enumerate(project.walls)
            if wall.side == side
            and not wall.stands_on
            and wall.chainage_from is not None
            and wall.chainage_to is not None
        ]
        for start, end, index in sorted(placed):
            if end < start:
                yield ("walls", index, "chainage_to"), "this is before `chainage_from`. Mend it, or exchange the two"
            elif reach and start < reach[0] - 0.01:
                yield ("walls", index, "chainage_from"), f'this overlaps "{reach[1]}" on the {side}. Mend one of them'
            reach = max(reach or (end, ""), (end, project.walls[index].name))


def _links(wall: Wall, project: Project) -> Iterator[Fault]:
    others = {other.name: other for other in project.walls if other is not wall}
    for key in ("stands_on", "back_to_back_with"):
        name = getattr(wall, key)
        if name and name not in others:
            yield (
                (key,),
                f'there is no other wall named "{name}".{suggestion(name, others) or " Add it, or mend the name"}',
            )
        elif name and sum(getattr(other, key) == name for other in project.walls) > 1:
            yield (key,), f'another wall also names "{name}". Link each wall to one other'
    if (opposite := others.get(wall.back_to_back_with or "")) and wall.width:
        if opposite.back_to_back_with or any(other.back_to_back_with == wall.name for other in project.walls):
            yield ("back_to_back_with",), "one of the pair is linked already. Give the link once, on either wall"
        if (
            max((each.length_of(layer).value for each in (wall, opposite) for layer in each.layers), default=0)
            > wall.width.value
        ):
            yield ("width",), "a layer would come out through the other wall. Measure between the two facings' backs"
    if lower := others.get(wall.stands_on or ""):
        yield from _stacking(wall, lower, others)
        ground, fill = wall.soil.foundation, lower.soil.reinforced
        cohesive = ground.cohesion and ground.cohesion.value
        if ground.friction_angle.value > fill.friction_angle.value or cohesive or ground.bearing_capacity_ratio:
            yield (
                ("stands_on",),
                f'this wall stands on the fill of "{lower.name}", but its foundation soil is stronger. '
                "Give that fill, with no cohesion, under its own [walls.soil.foundation]",
            )
        if wall.embedment.value >= min(lower.height.value, wall.height.value):
            yield ("embedment",), "an upper wall's embedment is its pad's depth below the lower wall's top. Lessen it"


def _stacking(wall: Wall, lower: Wall, others: dict[str, Wall]) -> Iterator[Fault]:
    below = [lower]
    while len(below) < MOST_TIERS and (next_down := others.get(below[-1].stands_on or "")):
        below.append(next_down)
    if any(one.stands_on == wall.name for one in below):
        yield (
            ("stands_on",),
            f'"{wall.name}" would stand on itself, by way of "{lower.name}". The lowest tier names none',
        )
    elif len(below) == MOST_TIERS:
        yield (
            ("stands_on",),
            f"this makes more than the limit of {MOST_TIERS} tiers. Work it as a slope or a ground model",
        )
    assert wall.setback
    if (seat := lower.loads.bridge_seat) and seat.rear > wall.setback.value + 1e-9:
        yield (
            ("setback",),
            f'the wall would stand on the bridge seat of "{lower.name}". Set it back {seat.rear:g} m or more',
        )
    if any(one.back_to_back_with == wall.name or one.name == wall.back_to_back_with for one in below):
        yield ("stands_on",), "a wall cannot stand over the one that it is back to back with. Remove one of the links"


def _between_faces(wall: Wall, project: Project) -> Iterator[Fault]:
    """What stands on back-to-back walls must fit between them."""
    other = project.behind(wall)
    if other is None or not (width := wall.width or other.width):
        return
    for index, strip in enumerate(wall.loads.strips):
        if strip.rear - strip.width.value >= width.value:
            yield ("loads", "strips", index, "offset"), f'this is beyond the face of "{other.name}". Bring it nearer'
    if (upper := project.above(wall)) and upper.setback and upper.setback.value >= width.value:
        yield ("width",), f'"{upper.name}" is set back beyond the face of "{other.name}". Mend this or its `setback`'
    if _rises_too_far(wall, other, width.value):
        yield (
            ("backfill", "rise"),
            f'the fill cannot rise so far in the {width.value:g} m between "{wall.name}" and "{other.name}". Lessen it',
        )


def _rises_too_far(wall: Wall, other: Wall, width: float) -> bool:
    fills = [one.sloping for one in (wall, other)]
    runs = [fill.rise.value / math.tan(math.radians(fill.angle.value)) for fill in fills if fill and fill.rise]
    return bool(wall.sloping and wall.sloping.rise and sum(runs) > width * (1 + 1e-3))


def _across_the_ramp(project: Project) -> Iterator[Fault]:
    """As `_between_faces`, for walls that the ramp's width makes a pair. Each fault is told once, for all of them."""
    found: dict[str, list[tuple[float, float]]] = {}
    facing = walls_facing(project)
    for wall in project.walls:
        is_paired = project.ramp.widths or wall.design.typical_sections or wall.typical_section
        if not is_paired or project.behind(wall) or not (wall.loads.strips or wall.sloping):
            continue
        for other, span, (width, _) in facing[wall.name]:
            if any(strip.rear - strip.width.value >= width for strip in wall.loads.strips):
                found.setdefault("a strip load lies beyond the other face. Correct its `offset`", []).append(span)
            if _rises_too_far(wall, other, width):
                found.setdefault("the backfill has no room to reach its `rise`. Lessen that", []).append(span)
    for fault, spans in found.items():
        yield (
            ("ramp", "widths") if project.ramp.widths else ("details", "width_between_faces"),
            f"at {spans_text(spans)} the ramp is so narrow that {fault}, or correct the width",
        )


def _products(wall: Wall, project: Project) -> Iterator[Fault]:
    products = project.products
    if len({is_inextensible(products[layer.product]) for layer in wall.layers}) > 1:
        yield (
            ("layers",),
            "these are both extensible and inextensible. The stiff ones would take all the load before the others had "
            "stretched enough to share it. Use one kind",
        )
    if isinstance(wall.facing, Wrapped) and wall.secondary_layers:
        yield (
            ("secondary_layers",),
            "a wrapped face has no connection for a secondary layer to relieve. List any that is wrapped under "
            "`layers`, with its `length`, and leave out the rest",
        )
    for name in dict.fromkeys(layer.product for layer in (*wall.layers, *wall.secondary_layers)):
        if fault := product_fault(wall, products[name], project.basis):
            yield ("facing", "type"), f'"{name}" {fault}'
    for key in ("layers", "secondary_layers"):
        yield from _spacings(getattr(wall, key), project, (key,))


def _spacings(layers: Sequence[Layer], project: Project, path: KeyPath) -> Iterator[Fault]:
    for index, layer in enumerate(layers):
        at, width = (*path, index, "horizontal_spacing"), width_of(project.products[layer.product])
        if layer.horizontal_spacing and width is None:
            yield at, f'"{layer.product}" has no `width`, so it is not laid in strips. Give it one, or remove this'
        elif layer.horizontal_spacing and width and layer.horizontal_spacing.value < width.value:
            yield at, "the strips overlap. Give the distance between their centres"


def product_fault(wall: Wall, product: AnyProduct, basis: Basis) -> str:
    """Why a product cannot be used in a wall, or nothing."""
    if isinstance(wall.facing, Wrapped):
        is_sheet = product.type in ("geogrid", "geotextile")
        return (
            ""
            if is_sheet
            else "cannot be wrapped, since only a flexible sheet holds fill. Use a geogrid or a geotextile"
        )
    if (
        isinstance(product, SteelStrip)
        and product.surface == "ribbed"
        and not wall.soil.reinforced.uniformity_coefficient
    ):
        return "is ribbed, so its grip depends on the fill. Add `uniformity_coefficient` to [soil.reinforced]"
    if not isinstance(product, Polymer):
        return ""
    by_friction = isinstance(wall.facing, Stacked) and product.connection_intercept is not None
    if product.connection_strength is None and not by_friction:
        if isinstance(wall.facing, Stacked):
            return "has no connection. Give it `connection_intercept` and `connection_angle`, or `connection_strength`"
        # A strap is looped through its connector, and is often supplied with no figure for that. It is not checked.
        if product.width is None:
            face = "panels" if isinstance(wall.facing, Panels) else "the mesh"
            return f"has no connection to {face}. Give it `connection_strength`"
    elif (product.connection_test or (by_friction and basis.rules.friction_test)) == "quick" and not product.can_reduce:
        return (
            "has a connection strength that is taken to be from a quick test. Give it `creep_factor` and "
            '`durability_factor` to reduce that, or connection_test = "long-term"'
        )
    return ""
