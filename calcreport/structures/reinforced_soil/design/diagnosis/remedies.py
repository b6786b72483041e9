"""Where nothing passes: a change to the inputs that was tried, and with which a layout does pass."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from pydantic import BaseModel

from calcreport.codes.kinds import Kind
from calcreport.engine.quantities import Quantity, metres, read_quantity
from calcreport.structures.reinforced_soil.design.diagnosis.advice import Obstacle
from calcreport.structures.reinforced_soil.design.layouts import Section, replaced, section_named
from calcreport.structures.reinforced_soil.design.search.lagrangian import Work
from calcreport.structures.reinforced_soil.design.search.lengths import STEPS
from calcreport.structures.reinforced_soil.design.section import Brief, design_section
from calcreport.structures.reinforced_soil.schema import levels, loads, materials
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.combinations import combination_faults
from calcreport.structures.reinforced_soil.schema.facings import Stacked
from calcreport.structures.reinforced_soil.section.site import Site
from calcreport.structures.reinforced_soil.walls.rules.minimums import limit_of

#: A change in words, and the project with it.
Change = tuple[str, schema.Project]

_EFFORT, _MOST_CHANGES = 70, 3
_OF_LENGTH = (
    Kind.LENGTH,
    Kind.SLIDING,
    Kind.LAYER_SLIDING,
    Kind.OVERTURNING,
    Kind.ECCENTRICITY,
    Kind.PULLOUT,
    Kind.ANCHORAGE,
)
_OF_GROUND = (Kind.BEARING, Kind.SOFT_GROUND, Kind.SETTLEMENT, Kind.SLIDING)
_OF_THE_SITE = (Kind.UNSOLVED, Kind.CRUST, Kind.FOOTING, Kind.SLAB, Kind.JOINT, Kind.ROAD_LEVELS)
# These come from searches, whose inputs do not show all that they depend on.
_OF_THE_WHOLE = (Kind.GLOBAL, Kind.WEDGE)
_STRENGTHS = ("ultimate_strength", "design_strength", "lot_strength", "thickness", "bar_diameter")
_CONNECTIONS = ("connection_intercept", "connection_limit", "connection_strength")


def remedy_for(project: schema.Project, name: str, obstacle: Obstacle) -> str:
    """The change in words, or nothing. Each that moves the trouble elsewhere is kept, and the next is sought."""
    work, made, partly = Work(), list[str](), ""
    while len(made) < _MOST_CHANGES:
        for words, changed in _changes(project, section_named(project, name), obstacle):
            if work.steps > _EFFORT * STEPS:
                return partly
            if any(combination_faults(changed)):
                continue
            result = design_section(Brief(changed, section_named(changed, name)), 1, work)[0]
            if result.layout:
                return f"{' and '.join([*made, words])}, it passes with layers {result.layout.length:g} m long"
            if result.obstacle and result.obstacle.kind != obstacle.kind:
                if not made and obstacle.kind in _OF_THE_SITE:
                    partly = f"{words}, that is corrected, but another cause remains. {result.obstacle.words[:-1]}"
                project, obstacle = changed, result.obstacle
                made.append(words)
                break
        else:
            return partly
    return partly


def _changes(project: schema.Project, section: Section, obstacle: Obstacle) -> Iterator[Change]:
    """The changes that might remove an obstacle, beginning with the one that alters the design least."""
    kind = obstacle.kind
    if isinstance(section, schema.Wall) and (kind in _OF_THE_SITE or obstacle.id.startswith("seat.")):
        yield from _of_the_site(project, section, obstacle)
        return
    yield from _to_meet_a_rule(project, section, obstacle)
    is_limited = section.reinforcement_length or section.design.greatest_length
    if is_limited and kind in (*_OF_LENGTH, Kind.GLOBAL, Kind.BEARING, Kind.WEDGE):
        freed = section.design.model_copy(update={"greatest_length": None})
        yield _edited(project, section, "its length left free", reinforcement_length=None, design=freed)
    yield from _stronger_parts(project, section, kind)
    yield from (
        _for_global_stability(project, section) if kind == Kind.GLOBAL else _for_the_block(project, section, kind)
    )
    yield from _lower(project, section, obstacle)


def _edited(project: schema.Project, section: Section, words: str, **keys: Any) -> Change:
    return words, replaced(project, section.model_copy(update=keys))


def _to_meet_a_rule(project: schema.Project, section: Section, obstacle: Obstacle) -> Iterator[Change]:
    """The spacing, the embedment, an input that is beyond its limit, or blocks that must be secured."""
    kind, wall = obstacle.kind, section if isinstance(section, schema.Wall) else None
    if kind == Kind.SPACING:
        for words, step in (("no `levels` or `level_step`", None), ('level_step = "0.1 m"', metres(0.1))):
            design = section.design.model_copy(update={"levels": [], "level_step": step})
            yield _edited(project, section, words, design=design)
    if wall and kind == Kind.EMBEDMENT:
        # A deeper pad makes the wall higher, which asks for a little more again.
        more = (obstacle.limit - wall.embedment.value) / (1 - limit_of(project.basis, "embedment_ratio"))
        yield _deeper(project, wall, math.ceil(20 * (wall.embedment.value + more) - 1e-6) / 20 - wall.embedment.value)
    elif obstacle.given and obstacle.key and kind not in (*_OF_LENGTH, Kind.HEIGHT):
        yield _at_its_limit(project, obstacle, obstacle.given)
    if wall and kind == Kind.SECURED_BLOCKS:
        yield _edited(project, wall, "shear_keys = true", facing=wall.facing.model_copy(update={"shear_keys": True}))


def _stronger_parts(project: schema.Project, section: Section, kind: str) -> Iterator[Change]:
    if kind in (Kind.RUPTURE, Kind.WEDGE):
        yield from (_stronger(project, _STRENGTHS, times, "products") for times in (1.5, 2, 4, 10))
    if kind == Kind.CONNECTION:
        yield from (_stronger(project, _CONNECTIONS, times, "connections") for times in (1.5, 2, 4, 10))
    if kind == Kind.BULGING and isinstance(section, schema.Wall) and isinstance(section.facing, Stacked):
        for shear in (20, 50, 150):
            facing = section.facing.model_copy(update={"shear_intercept": read_quantity(f"{shear} kN/m")})
            yield _edited(project, section, f'shear_intercept = "{shear} kN/m"', facing=facing)


def _for_the_block(project: schema.Project, section: Section, kind: str) -> Iterator[Change]:
    if kind in _OF_LENGTH:
        yield _longer(project, section)
    if kind in _OF_GROUND:
        yield from _better_ground(project, section, kind)


def _for_global_stability(project: schema.Project, section: Section) -> Iterator[Change]:
    if isinstance(section, schema.Wall):
        yield from _flatter(project, section)
    yield from _better_ground(project, section, Kind.GLOBAL)
    yield _longer(project, section)
    if isinstance(section, schema.Wall) and not section.stands_on:
        yield from (_deeper(project, section, more) for more in (1, 2.5))
    yield _stronger(project, _STRENGTHS, 3, "products")


def _longer(project: schema.Project, section: Section) -> Change:
    longest = min(math.ceil(max(6 * section.height.value, 24)), 100)
    design = section.design.model_copy(update={"greatest_length": metres(longest), "length_step": metres(0.5)})
    return _edited(project, section, f'greatest_length = "{longest} m"', reinforcement_length=None, design=design)


def _lower(project: schema.Project, section: Section, obstacle: Obstacle) -> Iterator[Change]:
    """The last resort. It is not offered for a flooded wall, or for a check that the height does not enter."""
    least, keys = 0.5, dict[str, None]()
    if isinstance(section, schema.Wall):
        ignores_height = obstacle.sources and not obstacle.comes_from("H_f") and obstacle.kind not in _OF_THE_WHOLE
        if ignores_height or (section.water and section.water.level):
            return
        least, keys = section.embedment.value + 0.4, {"top_levels": None, "stations": None}
    for lower in dict.fromkeys(math.floor(2 * share * section.height.value) / 2 for share in (0.85, 0.65, 0.45, 0.25)):
        if lower > least:
            words = f'height = "{lower:g} m", and the rest as a tier or a slope'
            yield _edited(project, section, words, height=metres(lower), **keys)


def _of_the_site(project: schema.Project, wall: schema.Wall, obstacle: Obstacle) -> Iterator[Change]:
    """For a cause that no length, product or height of wall changes."""
    kind, parts = obstacle.kind, Site(project, wall).parts
    top = parts[-1]
    if kind == Kind.CRUST:
        yield "a kerb to retain the crust (kerb_retains_crust = true)", _everywhere(project, _with_a_kerb)
    if kind == Kind.JOINT and isinstance(wall.facing, Stacked):
        for divisor in (2, 3, 4):
            course = metres(round(wall.facing.block_height.value / divisor, 3))
            yield f'block_height = "{course.typed}"', _everywhere(project, partial(_with_courses, course))
    if kind == Kind.ROAD_LEVELS:
        yield from (change for part in parts for change in _as_its_levels_ask(project, part))
    if kind in (Kind.FOOTING, Kind.SLAB):
        yield from _heavier(project, top, obstacle)
    if obstacle.id.startswith("seat.") and (seat := top.loads.bridge_seat):
        for more in (math.ceil(10 * share * seat.width.value) / 10 for share in (0.25, 0.5, 1, 2)):
            sizes = {"width": metres(seat.width.value + more), "offset": metres(seat.offset.value + more / 2)}
            wider = _with(top, ("loads", "bridge_seat"), seat.model_copy(update=sizes))
            yield f"a bridge seat {sizes['width'].typed} wide, with the same front edge", replaced(project, wider)
    elif kind == Kind.UNSOLVED and obstacle.comes_from("backfill.beta"):
        for run in (3, 4, 5):
            flatter = _everywhere(project, partial(_with_backfill, _gradient(run)))
            if flatter != project:
                yield f'a flatter slope above the wall (backfill.angle = "{run}H:1V")', flatter


def _everywhere(project: schema.Project, change: Callable[[schema.Wall], schema.Wall]) -> schema.Project:
    """The project holds only this wall and those that are linked to it, which share its loads and its facing."""
    return replaced(project, *map(change, project.walls))


def _with_a_kerb(wall: schema.Wall) -> schema.Wall:
    return wall.model_copy(update={"loads": wall.loads.model_copy(update={"kerb_retains_crust": True})})


def _with_courses(course: Quantity, wall: schema.Wall) -> schema.Wall:
    if not isinstance(wall.facing, Stacked):
        return wall
    design = wall.design.model_copy(update={"level_step": None})
    return wall.model_copy(update={"facing": wall.facing.model_copy(update={"block_height": course}), "design": design})


def _with_backfill(angle: Quantity, wall: schema.Wall) -> schema.Wall:
    if not (fill := wall.sloping) or fill.angle.value < angle.value + 0.1:
        return wall
    return wall.model_copy(update={"backfill": fill.model_copy(update={"angle": angle})})


def _as_its_levels_ask(project: schema.Project, wall: schema.Wall) -> Iterator[Change]:
    sizes = {"embedment": levels.least_embedment(wall)} if levels.is_undercut(wall) else {}
    # Read as the facing's, the top levels ask for the higher wall.
    sizes |= {"height": levels.heights_asked(wall)[0]} if levels.is_overtopped(wall) else {}
    if sizes and 0 <= sizes.get("embedment", wall.embedment.value) < sizes.get("height", wall.height.value):
        keys = {key: metres(round(size, 3)) for key, size in sizes.items()}
        words = " and ".join(f'{key} = "{size.typed}"' for key, size in keys.items())
        yield words, replaced(project, wall.model_copy(update=keys))


def _heavier(project: schema.Project, wall: schema.Wall, obstacle: Obstacle) -> Iterator[Change]:
    """The footing that slides, or the friction slab."""
    footings: list[tuple[str, int, loads.Strip | loads.Pad]] = [
        *(("strip", at, strip) for at, strip in enumerate(wall.loads.strips)),
        *(("pad", at, pad) for at, pad in enumerate(wall.loads.pads)),
    ]
    for kind, at, footing in footings:
        key, unit = ("pressure", "kPa") if kind == "strip" else ("force", "kN")
        if obstacle.comes_from(f"{kind}.{at + 1}.{'Q' if kind == 'strip' else 'P'}") and obstacle.utilisation:
            for spare in (1.01, 1.3, 2):
                load = read_quantity(f"{math.ceil(getattr(footing, key).value * obstacle.utilisation * spare)} {unit}")
                heavier = _with(wall, ("loads", f"{kind}s", at, key), load)
                yield f'{key} = "{load.typed}" for "{footing.name}"', replaced(project, heavier)


def _deeper(project: schema.Project, wall: schema.Wall, more: float) -> Change:
    embedment, height = metres(wall.embedment.value + more), metres(wall.height.value + more)
    changed = wall.model_copy(update={"embedment": embedment, "height": height})
    words = f'embedment = "{embedment.typed}" with height = "{height.typed}"'
    if wall.pad_level:
        changed = changed.model_copy(update={"pad_level": (pad := metres(wall.pad - more))})
        words += f' and pad_level = "{pad.typed}"'
    if (water := wall.water) and water.level and water.level_in_front:
        levels = {key: metres(getattr(water, key).value + more) for key in ("level", "level_in_front")}
        changed = changed.model_copy(update={"water": water.model_copy(update=levels)})
        words += f", the water {more:g} m higher above the pad"
    return words, replaced(project, changed)


def _at_its_limit(project: schema.Project, obstacle: Obstacle, given: Quantity) -> Change:
    """Rounded to three figures, on the safe side."""
    size = obstacle.limit / given.unit.factor
    step = 10.0 ** (math.floor(math.log10(size)) - 2) if size > 0 else 1.0
    rounded = math.ceil(size / step - 1e-9) if obstacle.limit > given.value else math.floor(size / step + 1e-9)
    wanted = read_quantity(f"{rounded * step:.6g} {given.unit.text}")
    key = ".".join(str(step) for step in obstacle.key[2:] if isinstance(step, str)) or obstacle.key[-1]
    return f'{key} = "{wanted.typed.strip()}"', _with(project, obstacle.key, wanted)


def _with(tree: Any, key: tuple[str | int, ...], value: object) -> Any:
    if not key:
        return value
    step = key[0]
    if isinstance(tree, BaseModel):
        return tree.model_copy(update={str(step): _with(getattr(tree, str(step)), key[1:], value)})
    copied = tree.copy()
    copied[step] = _with(tree[step], key[1:], value)
    return copied


def _stronger(project: schema.Project, keys: tuple[str, ...], times: float, what: str) -> Change:
    for name, product in project.products.items():
        for key in (key for key in keys if getattr(product, key, None)):
            size = getattr(product, key)
            grown = replace(size, value=size.value * (times**0.5 if key == "bar_diameter" else times))
            project = _with(project, ("reinforcement", "products", name, key), grown)
    return f"{what} {times:g} times as strong", project


def _gradient(run: float) -> Quantity:
    return read_quantity(f"{math.degrees(math.atan(1 / run)):.2f} deg")


def _flatter(project: schema.Project, wall: schema.Wall) -> Iterator[Change]:
    for table, key, slope in (("backfill", "angle", wall.sloping), ("front", "slope", wall.falling)):
        for run in (3, 5):
            angle = _gradient(run)
            if slope and getattr(slope, key).value > angle.value + 0.1:
                changed = wall.model_copy(update={table: slope.model_copy(update={key: angle})})
                yield f'{table}.{key} = "{run}H:1V"', replaced(project, changed)


def _better_ground(project: schema.Project, section: Section, kind: str) -> Iterator[Change]:
    if not section.soil.foundation or (isinstance(section, schema.Wall) and section.stands_on):
        return
    tiers = project.stack(section) if isinstance(section, schema.Wall) else [section]
    soil, height = section.soil, sum(tier.height.value for tier in tiers)
    assert soil.foundation
    is_soft = soil.is_layered or soil.foundation.friction_angle.value < soil.reinforced.friction_angle.value - 4
    depths = (0.25, 0.5, 1, 2) if kind != Kind.GLOBAL else (0.5, 1) if is_soft else ()
    for depth in dict.fromkeys(math.ceil(2 * share * height) / 2 for share in depths):
        width = math.ceil(max(1.5 * height, 4) + 2 * depth)
        zone = materials.Zone.model_construct(
            friction_angle=soil.reinforced.friction_angle,
            unit_weight=soil.reinforced.unit_weight,
            depth=metres(depth),
            width=metres(width),
            elastic_modulus=read_quantity("60 MPa") if kind == Kind.SETTLEMENT else None,
        )
        stiff = " (60 MPa)" if kind == Kind.SETTLEMENT else ""
        words = f"the reinforced fill{stiff} in place of the ground, {depth:g} m deep and {width} m wide"
        yield words, replaced(project, section.model_copy(update={"soil": soil.model_copy(update={"improved": zone})}))
