"""The facts from which the cover and the drawings are made."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from calcreport.engine.quantities import Quantity
from calcreport.record import package as facts
from calcreport.record.types import SolvedValue
from calcreport.structures.reinforced_soil.construction import IMPROVED_GROUND, REINFORCED_FILL, RETAINED_FILL
from calcreport.structures.reinforced_soil.road.closing import closed_ends, closing_facts
from calcreport.structures.reinforced_soil.road.places import BuiltLayer, Place, at_full_height, opposites, road_heights
from calcreport.structures.reinforced_soil.road.schedules import course_of
from calcreport.structures.reinforced_soil.road.takeoff import is_barrier
from calcreport.structures.reinforced_soil.schema import facings, levels
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.materials import Fill, Foundation, Zone
from calcreport.structures.reinforced_soil.schema.products import AnyProduct, Polymer, SteelStrip, WeldedMesh, width_of
from calcreport.structures.reinforced_soil.schema.steps import Step

_PRESSURE = re.compile(r"external\.(\w+)\.q_r")


def package_of(
    project: schema.Project,
    places: Sequence[Place],
    sections: Mapping[str, str],
    figures: dict[str, dict[str, float]],
    governing: str | None,
) -> facts.Package:
    """`sections` names, for each wall, the section in which it is worked."""
    opposite: dict[str, dict[str, float]] = {place.name: {} for place in places}
    widths = [(pair.first.name, pair.second.name, pair.narrowest) for pair in opposites(places, project)]
    widths += [
        (wall.name, wall.back_to_back_with, wall.width.value)
        for wall in project.walls
        if wall.back_to_back_with and wall.width
    ]
    for first, second, width in widths:
        opposite[first][second] = opposite[second][first] = width
    used = {layer.product for wall in project.walls for layer in (*wall.layers, *wall.secondary_layers)}
    details = project.details
    package: facts.Package = {
        "structure": project.project.structure,
        "revisions": [
            {"revision": one.revision, "date": one.date, "description": one.description}
            for one in project.project.revisions
        ],
        "paper": "A1" if details.paper == "A1" else "A3",
        "drawing_number": details.drawing_number,
        "pad_width": _size(details.pad_width),
        "products": {
            name: {
                "type": product.type,
                "strength": _strength(product),
                "connection": _connection(product),
                "source": product.source,
            }
            for name, product in project.products.items()
            if name in used
        },
        "walls": [_wall(place, project, sections[place.name], opposite[place.name]) for place in places],
        "figures": figures,
        "governing": governing,
    }
    for closed in closed_ends(places, project):
        next(wall for wall in package["walls"] if wall["name"] == closed.place.name)["closes"] = closing_facts(closed)
    if typical := [place for place in places if place.is_typical]:
        package["typical_sections"] = [_typical(place, project) for place in at_full_height(typical)]
    if project.ramp.widths:
        package["widths"] = [[row.chainage, row.width.value] for row in project.ramp.widths]
    return package


def _typical(place: Place, project: schema.Project) -> facts.TypicalSection:
    def laid(step: Step) -> list[facts.Layer]:
        return [_layer(place, one, project) for one in replace(place, steps=[step._replace(start=0)]).layers]

    H, above = place.heights[0], levels.road_above(place.wall)
    return {
        "name": place.name,
        "height": H,
        "embedment": place.grounds[0],
        "road": None if above is None else round(H + above, 6),
        "steps": [{"height": round(H - step.drop, 6), "layers": laid(step)} for step in place.section_steps],
    }


def figures_of(values: Mapping[str, SolvedValue]) -> dict[str, float]:
    figures = {
        key: values[id]["value"] for key, id in (("H", "wall.H_f"), ("L", "wall.L"), ("H", "slope.H")) if id in values
    }
    for id in values:
        if id.startswith("steps.") and id.endswith((".n", ".x")):
            figures[id] = values[id]["value"]
        if id.endswith(".q_r") and (found := _PRESSURE.fullmatch(id)):
            case = {"seismic": "earthquake", "inclined": "unfactored"}.get(found[1], "static")
            figures[case] = min(max(figures.get(case, 0), values[id]["value"]), 1e8)
    return figures


def _size(quantity: Quantity | None) -> float | None:
    return None if quantity is None else quantity.value


def _slope(angle: Quantity) -> float:
    return round(math.tan(math.radians(angle.value)), 9)


def _wall(place: Place, project: schema.Project, section: str, opposite: dict[str, float]) -> facts.Wall:
    wall = place.wall
    described: facts.Wall = {
        "name": wall.name,
        "section": section,
        "face": place.face,
        "side": place.side,
        "tier": place.tier,
        "ends": list(place.ends) if place.ends else None,
        "pad": None if place.pad is None else round(place.pad, 6),
        "foot": _rounded(place.foot),
        "heights": _rounded(place.heights),
        "steps": place.tops if place.ends else [],
        "grounds": _rounded(place.grounds),
        "roads": None if project.above(wall) else _roads(place),
        "facing": _facing(wall, project),
        "bay": place.bay,
        "layers": [_layer(place, one, project) for one in place.layers],
        "backfill": _backfill(wall),
        "crust": _size(wall.loads.crust_thickness) or 0.0,
        "front": _front(wall),
        "zone": _rounded(place.zone) if place.zone else None,
        "loads": _loads(wall),
        "specified": dict([*_soils(wall), *_works(wall), *_actions(wall)]),
        "stack": [one.name for one in project.stack(wall)],
        "opposite": opposite,
    }
    if wall.stations:
        described["profile"] = [_rounded(point[:3]) for point in place.profile]
        if described["roads"] and (roads := road_heights(place)):
            described["road_profile"] = _rounded(roads)
    return described


def _roads(place: Place) -> list[float] | None:
    """The height of the road at each end."""
    wall = place.wall
    if (above := levels.road_above(wall)) is None:
        return None
    if wall.top_levels and wall.pad_level and not wall.stations:
        # Levels that stand above the facing are the road's own.
        given = max(level.value for level in wall.top_levels) - wall.pad - wall.height.value
        above = given if given > levels.AGREE else above
    return _rounded([height + short + above for height, short in zip(place.heights, place.short, strict=True)])


def _backfill(wall: schema.Wall) -> facts.Bank | None:
    if not (fill := wall.sloping):
        return None
    return {"slope": _slope(fill.angle), "height": _size(fill.rise), "bench": 0.0}


def _front(wall: schema.Wall) -> facts.Bank | None:
    if not (front := wall.falling):
        return None
    return {"slope": _slope(front.slope), "height": _size(front.height), "bench": _size(front.bench) or 0.0}


def _loads(wall: schema.Wall) -> list[facts.Load]:
    def load(name: str, rear: float, width: Quantity, is_barrier: bool = False) -> facts.Load:
        return {"name": name, "span": _rounded([rear - width.value, rear]), "is_barrier": is_barrier}

    loads = [load(strip.name, strip.rear, strip.width, is_barrier(strip)) for strip in wall.loads.strips]
    loads += [load(pad.name, pad.rear, pad.width) for pad in wall.loads.pads]
    if seat := wall.loads.bridge_seat:
        loads.append(load("Bridge seat", seat.rear, seat.width))
    return loads


def _rounded(pair: Sequence[float]) -> list[float]:
    return [round(size, 6) + 0.0 for size in pair]


def _layer(place: Place, laid: BuiltLayer, project: schema.Project) -> facts.Layer:
    product = project.products[laid.typed.product]
    return {
        "mark": laid.mark,
        "product": laid.typed.product,
        "level": laid.level,
        "course": course_of(place, laid),
        "length": laid.length,
        "tail": laid.tail,
        "spacing": _size(laid.typed.horizontal_spacing or product.horizontal_spacing) if width_of(product) else None,
        "run": list(place.chainages(laid.shares)) if place.ends else None,
        "is_at_the_high_end": not laid.shares[0],
    }


def _mm(size: Quantity | None) -> str:
    return facts.NOT_GIVEN if size is None else f"{1000 * size.value:g} mm"


def _facing(wall: schema.Wall, project: schema.Project) -> facts.Facing:
    facing, details = wall.facing, project.details
    if isinstance(facing, facings.Stacked):
        words = [
            f"height {_mm(facing.block_height)}",
            f"depth {_mm(facing.block_width)}",
            f"length {_mm(details.unit_length)}",
        ]
        words += [f"{facing.unit_weight.value:g} kN/m³ with the infill", *["shear keys"] * facing.shear_keys]
    elif isinstance(facing, facings.Panels):
        height = "full height" if facing.full_height else f"height {_mm(details.panel_height)}"
        words = [f"thickness {_mm(facing.thickness)}", height, f"length {_mm(details.unit_length)}"]
    else:
        words = [f"return {_mm(facing.return_length)}"] if isinstance(facing, facings.Wrapped) else []
    words.append(f"batter {facing.batter.value:.4g}°" if facing.batter and facing.batter.value else "upright")
    return {
        "type": facing.type,
        "thickness": facings.facing_width(facing),
        "course": facing.block_height.value if isinstance(facing, facings.Stacked) else None,
        "lean": round(wall.lean, 9),
        "description": f"{facing.type}; {', '.join(words)}",
    }


def _soil(soil: Fill | Foundation | Zone) -> str:
    counts = not isinstance(soil, Fill) and soil.cohesion and soil.cohesion.value
    cohesion = f", cohesion {soil.cohesion.value:.4g} kPa" if counts and soil.cohesion else ""
    phi, gamma = soil.friction_angle.value, soil.unit_weight.value
    return f"friction angle at least {phi:.4g}°{cohesion}, unit weight {gamma:.4g} kN/m³"


def _soils(wall: schema.Wall) -> Iterator[tuple[str, str]]:
    soil = wall.soil
    yield REINFORCED_FILL, _soil(soil.reinforced)
    yield RETAINED_FILL, _soil(soil.retained)
    if not wall.stands_on:
        yield "Foundation", _soil(soil.foundation) + (f"; borehole {wall.profile}" if wall.profile else "")
    if zone := soil.improved:
        yield IMPROVED_GROUND, f"{zone.width.value:g} m wide, {zone.depth.value:g} m deep; {_soil(zone)}"
    if ratio := soil.foundation.bearing_capacity_ratio:
        yield "Ground improvement", f"to give {ratio.value:g} times the bearing capacity; by others"


def _works(wall: schema.Wall) -> Iterator[tuple[str, str]]:
    if beam := wall.toe_beam:
        yield "Toe beam", f"dowels of {beam.dowel_capacity.value:g} kN at {beam.dowel_spacing.value:g} m; by others"
    if isinstance(wall.facing, facings.Stacked) and wall.facing.coping_weight:
        yield "Weight of the coping", f"{wall.facing.coping_weight.value:g} kN/m"
    if wall.loads.kerb_retains_crust and wall.loads.crust_thickness:
        yield "Kerb", "must retain the crust, so that it does not press on the facing; by others"


def _actions(wall: schema.Wall) -> Iterator[tuple[str, str]]:
    loads, water = wall.loads, wall.water
    surcharges = {"traffic": loads.traffic, "dead": loads.dead_surcharge}
    if pressures := [f"{name} {load.value:g} kPa" for name, load in surcharges.items() if load]:
        yield "Surcharge", ", ".join(pressures)
    if water is None:
        yield "Water", "none: the fill drains freely"
    elif water.level:
        yield "Water", f"up to {water.level.value:g} m above the pad"
    elif water.depth_below_pad:
        yield "Water", f"no higher than {water.depth_below_pad.value:g} m below the pad"
    if loads.traffic_offset:
        yield "Traffic", f"must be kept {loads.traffic_offset.value:g} m behind the facing"


def _connection(product: AnyProduct) -> str:
    words = [f"mechanical, {product.connection_strength.typed}"] if product.connection_strength else []
    if isinstance(product, Polymer) and product.connection_intercept and product.connection_angle:
        words.insert(0, f"by friction, {product.connection_intercept.typed} and {product.connection_angle.value:.4g}°")
    return "; or ".join(words) or facts.NOT_GIVEN


def _strength(product: AnyProduct) -> str:
    if isinstance(product, Polymer):
        strength, kind = (
            product.ultimate_strength or product.design_strength,
            "ultimate" if product.ultimate_strength else "long-term",
        )
        words = [
            f"{kind} {strength.typed if strength else ''}",
            *([f"{_mm(product.width)} wide"] if product.width else []),
        ]
    else:
        stress, kind = (
            product.ultimate_stress or product.yield_stress,
            "ultimate" if product.ultimate_stress else "yield",
        )
        if isinstance(product, SteelStrip):
            words = [f"{product.surface}, {_mm(product.width)} by {_mm(product.thickness)}"]
        else:
            words = [f"bars of {_mm(product.bar_diameter)} at {_mm(product.bar_spacing)}"]
            words.append(f"cross bars of {_mm(product.cross_bar_diameter)} at {_mm(product.cross_bar_spacing)}")
        words += [
            f"{kind} {stress.typed if stress else ''}",
            *([f"zinc {product.zinc_coating.typed}"] if product.zinc_coating else []),
        ]
    if isinstance(product, WeldedMesh) and product.bars_per_mat:
        words.append(f"in mats of {product.bars_per_mat.value:g} bars, at {_mm(product.mat_spacing)} centres")
    elif not isinstance(product, SteelStrip) and not width_of(product):
        share = product.coverage_ratio.value if product.coverage_ratio else 1
        words.append(f"covering {100 * share:g}% of the plan" if share < 1 else "with no gap along the wall")
    if product.anchor_width:
        words.append(
            f"end anchors {_mm(product.anchor_width)} by {_mm(product.anchor_height)} at "
            f"{_mm(product.horizontal_spacing)}"
        )
    return ", ".join(words)
