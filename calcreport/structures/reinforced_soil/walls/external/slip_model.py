"""The soils, loads and layers of a wall's slip model, as values of its sheet."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from calcreport.codes.cases import factored
from calcreport.codes.irc_readings import GLOBAL
from calcreport.engine.expression import Value
from calcreport.engine.sheet import Graph, Sheet
from calcreport.geotech.slope_stability.model import ENDLESS, TOUCHING, Block
from calcreport.geotech.slope_stability.slip_section import SlipLayer
from calcreport.structures.reinforced_soil.section.frame import Frame
from calcreport.structures.reinforced_soil.section.ground.slip_strata import SoilsOf
from calcreport.structures.reinforced_soil.section.ground.subsoil import enter_subsoil
from calcreport.structures.reinforced_soil.section.ground_model.faces import Face
from calcreport.structures.reinforced_soil.section.inputs import enter_inputs
from calcreport.structures.reinforced_soil.section.site import Site
from calcreport.structures.reinforced_soil.walls.internal.levels import Level
from calcreport.structures.reinforced_soil.walls.model import Wall

Worked = tuple[Wall, list[Level]]


@dataclass(frozen=True)
class Tier:
    """A wall at its place in the model. `own` turns its values into values of the sheet being written."""

    wall: Wall
    levels: list[Level]
    face: Face
    own: Callable[[Value], Value]
    name: str = ""


def place(part: Sheet, stack: list[Worked], at: int) -> list[Tier]:
    tiers: list[Tier] = []
    for index, (face, (wall, levels)) in enumerate(zip(stack[at][0].section.site.model.faces, stack, strict=True)):
        if index == at:
            tiers.append(Tier(wall, levels, face, lambda value: value))
        else:
            name, number = face.wall.name, index + (index < at)
            part.text(f"The soils, loads and layers of {name} are taken from its own section.")
            prefix, suffix = ("other", "o") if number == 1 else (f"other.{number}", f"o{number}")
            tiers.append(
                Tier(wall, levels, face, _copier(part.part("", prefix, detail="full"), name, suffix), f" of {name}")
            )
    return tiers


def soils_by_wall(part: Sheet, tiers: list[Tier], site: Site) -> tuple[dict[str, SoilsOf], list[Value]]:
    """The soils of each wall in the model, by its name; and the values that place any wall at the back."""
    soils, sizes = dict[str, SoilsOf](), list[Value]()
    for tier in tiers:
        given, subsoil = tier.wall.given, tier.wall.section.subsoil
        soils[tier.face.wall.name] = SoilsOf(
            given.reinforced, given.retained, given.foundation, subsoil, tier.own, tier.name
        )
    back = site.model.back
    for number, wall in enumerate(
        {face.wall.name: face.wall for face in (back.faces[0], back.linked)}.values() if back else (), 1
    ):
        part.text(f"The soils of {wall.name} are taken from its own section. Its layers are not counted.")
        scratch, project = Sheet(Graph(), ""), site.project
        given = enter_inputs(scratch, wall, project.products, project.basis.steel_life(wall))
        subsoil = enter_subsoil(scratch, wall.soil, None, given.foundation, given.D_m)
        own = _copier(part.part("", f"other.back.{number}", detail="full"), wall.name, f"b{number}")
        soils[wall.name] = SoilsOf(given.reinforced, given.retained, given.foundation, subsoil, own, f" of {wall.name}")
        sizes += map(own, [given.D_m, *subsoil.geometry])
    return soils, sizes


def _copier(quiet: Sheet, name: str, suffix: str) -> Callable[[Value], Value]:
    copies = dict[str, Value]()

    def copied(value: Value) -> Value:
        if value.id not in copies:
            label, unit = f"{name}: {value.label[0].lower()}{value.label[1:]}", value._unit.working_text
            symbol = f"{value.symbol}_{suffix}"
            copies[value.id] = quiet.input(value.id, label, value.value, GLOBAL, unit=unit, symbol=symbol)
        return copies[value.id]

    return copied


def frames_of(tiers: list[Tier], A_m: Value | None) -> list[Frame]:
    frames = []
    for tier, end in zip(tiers, [*(above.face.x for above in tiers[1:]), ENDLESS], strict=True):
        wall, given = tier.wall, tier.wall.given
        frames.append(frame := Frame(*tier.face.crest, tier.own, A_m, end))
        frame.rests_on(wall.H, given.D_m, given.facing.omega, *(value for a in given.layers for value in (a.E, a.L)))
        for placed in wall.section.placed:
            placed.in_slip_model(frame)
    return frames


def blocks_of(faces: list[Face]) -> tuple[Block, ...]:
    fronts = [-ENDLESS, *(face.crest[0] + TOUCHING for face in faces[:-1])]
    ends = [*(face.x - 2 * TOUCHING for face in faces[1:]), ENDLESS]
    return tuple(
        Block(face.x, face.y, face.top, face.length, face.lean, front, end)
        for face, front, end in zip(faces, fronts, ends, strict=True)
    )


def layers_of(tier: Tier, reduction: Value | None) -> list[SlipLayer]:
    own, layers = tier.own, []
    for level in tier.levels:
        given = level.layer.product.given
        product = replace(level.layer.product, given={symbol: own(value) for symbol, value in given.items()})
        stress = factored(reduction, own(level.overburden))
        start, y = tier.face.at(0, level.layer.E.value)
        bond = 2 * product.per_metre_of_wall(own(level.mu) * stress)
        anchor = product.anchor(own(tier.wall.given.reinforced.phi), stress)
        layers.append(
            SlipLayer(
                level.name + tier.name,
                y,
                start,
                start + level.layer.L.value,
                own(level.T_a),
                bond,
                None,
                anchor,
                product.given.get("S_t"),
            )
        )
    return layers
