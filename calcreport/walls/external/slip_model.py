"""The lines, loads and layers of a wall's slip model. x = 0 is the back of the lowest facing at its pad."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from calcreport.codes.cases import factored
from calcreport.codes.irc_readings import GLOBAL
from calcreport.engine.expression import Value
from calcreport.engine.sheet import Sheet
from calcreport.section.frame import Frame
from calcreport.section.inputs import Soil
from calcreport.section.slip_strata import slip_strata
from calcreport.stability.model import ENDLESS, TOUCHING, Block, Line
from calcreport.stability.slip_section import Layer, Stratum
from calcreport.walls.internal.levels import Level
from calcreport.walls.model import Wall

Worked = tuple[Wall, list[Level]]

# An endless slope is drawn this many wall heights long.
_SLOPE_RUN = 4


@dataclass(frozen=True)
class Tier:
    """A wall at its place in the model. `own` turns its values into values of the sheet being written."""

    wall: Wall
    levels: list[Level]
    x: float
    y: float
    own: Callable[[Value], Value]
    name: str = ""

    @property
    def top(self) -> float:
        return self.y + self.wall.H.value

    def at(self, behind: float, height: float) -> tuple[float, float]:
        return self.x + behind + height * self.wall.given.facing.lean, self.y + height


def place(part: Sheet, stack: list[Worked], at: int) -> list[Tier]:
    tiers: list[Tier] = []
    for index, (wall, levels) in enumerate(stack):
        x = y = 0.0
        if tiers:
            joint = next(joint for joint in wall.section.joints if joint.upper is wall.given.typed and joint.adjacent)
            x, y = tiers[-1].at(joint.D.value, joint.lower.height.value)[0], tiers[-1].y + joint.E_0.value
        if index == at:
            tiers.append(Tier(wall, levels, x, y, lambda value: value))
        else:
            name = wall.given.typed.name
            tiers.append(Tier(wall, levels, x, y, _copier(part, name, index + (index < at)), f" of {name}"))
    return tiers


def _copier(part: Sheet, name: str, number: int) -> Callable[[Value], Value]:
    quiet, copies = part.part("", "other" if number == 1 else f"other.{number}", detail="full"), dict[str, Value]()
    part.text(f"The soils, loads and layers of {name} are taken from its own section.")

    def copied(value: Value) -> Value:
        if value.id not in copies:
            label, unit = f"{name}: {value.label[0].lower()}{value.label[1:]}", value._unit.working_text
            symbol = f"{value.symbol}_o{number if number > 1 else ''}"
            copies[value.id] = quiet.input(value.id, label, value.value, GLOBAL, unit=unit, symbol=symbol)
        return copies[value.id]

    return copied


def frames_of(tiers: list[Tier], A_m: Value | None) -> list[Frame]:
    frames = []
    for tier, end in zip(tiers, [*(above.x for above in tiers[1:]), ENDLESS], strict=True):
        wall, given = tier.wall, tier.wall.given
        frames.append(frame := Frame(*tier.at(0, wall.H.value), tier.own, A_m, end))
        frame.rests_on(wall.H, given.D_m, given.facing.omega, *(value for a in given.layers for value in (a.E, a.L)))
        for placed in wall.section.placed:
            placed.in_slip_model(frame)
    return frames


def blocks_of(tiers: list[Tier]) -> tuple[Block, ...]:
    fronts = [-ENDLESS, *(tier.at(0, tier.wall.H.value)[0] + TOUCHING for tier in tiers[:-1])]
    ends = [*(tier.x - 2 * TOUCHING for tier in tiers[1:]), ENDLESS]
    return tuple(
        Block(tier.x, tier.y, tier.top, tier.wall.given.shortest.value, tier.wall.given.facing.lean, front, end)
        for tier, front, end in zip(tiers, fronts, ends, strict=True)
    )


def front_of(tiers: list[Tier]) -> list[tuple[float, float]]:
    """The ground from the left, as far as the lowest face."""
    x, y = tiers[0].at(0, tiers[0].wall.given.D_m.value)
    corners = [(x + run, y + rise) for run, rise in tiers[0].wall.section.front.line(tiers[-1].top)]
    return list(dict.fromkeys([*(corners or [(-1.0, y)]), (x, y)]))


def strata_of(tiers: list[Tier], frames: list[Frame], condition: str) -> list[Stratum]:
    """From the top down, each cut off by those before, so some are absent over part of the width."""
    lowest = tiers[0]
    front = front_of(tiers)
    ground, in_front = list(front), (*front, (front[-1][0], 0.0))
    for tier, frame in zip(tiers, frames, strict=True):
        ground += [] if tier is lowest else [tier.at(0, ground[-1][1] - tier.y)]
        ground.append((frame.x, frame.y))
        for run, rise in (*tier.wall.section.ground.line(_SLOPE_RUN * tier.wall.H.value), *frame.corners):
            (x_0, y_0), x, y = ground[-1], frame.x + run, frame.y + rise
            # It ends at the wall above.
            if x_0 < min(x, frame.end):
                ground.append(
                    (x, y) if x <= frame.end else (frame.end, y_0 + (y - y_0) * (frame.end - x_0) / (x - x_0))
                )
    surface = tuple(dict.fromkeys(ground))

    def stratum(tier: Tier, name: str, soil: Soil, top: Line, c: Value | None = None) -> Stratum:
        return Stratum(
            name + tier.name, top, tier.own(soil.phi), tier.own(soil.gamma), None if c is None else tier.own(c)
        )

    highest, strata = tiers[-1], list[Stratum]()
    if highest.wall.section.ground.angle:
        strata.append(stratum(highest, "retained fill", highest.wall.given.retained, surface))
    for tier, below in zip(reversed(tiers), [*reversed(tiers[:-1]), None], strict=True):
        given = tier.wall.given
        top: Line = ((0.0, tier.top), (1.0, tier.top))
        if below and below.wall.section.ground.angle:
            # The slope in front of it is of retained fill.
            strata.append(stratum(below, "retained fill", below.wall.given.retained, top if strata else surface))
            top = tier.at(0, 0), tier.at(0, tier.wall.H.value)
        # What lies below the back of the block, as it rises from its base, is retained fill.
        length = min(layer.L.value for layer in given.layers)
        back = (*(() if below else in_front), tier.at(length, 0), tier.at(length, tier.wall.H.value))
        strata.append(stratum(tier, "reinforced fill", given.reinforced, top if strata else surface))
        strata.append(stratum(tier, "retained fill", given.retained, back))
    soil = lowest.wall.given.foundation
    foundation, subsoil = stratum(lowest, "foundation soil", soil, in_front, soil.c), lowest.wall.section.subsoil
    return [*strata, *slip_strata(subsoil, foundation, front[-1][0], lowest.wall.given.L.value, condition, lowest.own)]


def water_line(tiers: list[Tier]) -> Line | None:
    """It steps up at each face. Water that is perched in a tier is taken to fill all below it."""
    lowest, flooded = tiers[0], [tier for tier in tiers if tier.wall.section.water.heads]
    levels = lowest.wall.section.water.levels
    if not flooded:
        return None if levels is None else _table(levels[1], front_of(tiers))
    level = front = -ENDLESS if levels is None else levels[0]
    points, inside = [(-1.0, front)], front
    for tier in flooded:
        assert tier.wall.section.water.levels
        inside, height = max(inside, tier.y + tier.wall.section.water.levels[1]), tier.wall.H.value
        # Where it would stand above a bench, it drains there.
        held = max(min(inside, tier.top), front)
        points += [(tier.at(0, min(max(y - tier.y, 0), height))[0], y) for y in (level, held)]
        level = held
    return tuple(points)


def _table(level: float, front: list[tuple[float, float]]) -> Line:
    """Where it meets a slope in front, it runs down that and makes no pond."""
    (x_toe, y_toe), (x_edge, y_edge) = front[:2]
    if level <= y_toe:
        return (0.0, level), (1.0, level)
    return (x_toe, y_toe), (x_toe + (x_edge - x_toe) * (level - y_toe) / (y_edge - y_toe), level)


def layers_of(tier: Tier, reduction: Value | None) -> list[Layer]:
    own, layers = tier.own, []
    for level in tier.levels:
        given = level.layer.product.given
        product = replace(level.layer.product, given={symbol: own(value) for symbol, value in given.items()})
        stress = factored(reduction, own(level.overburden))
        start, y = tier.at(0, level.layer.E.value)
        bond = 2 * product.per_metre_of_wall(own(level.mu) * stress)
        anchor = product.anchor(own(tier.wall.given.reinforced.phi), stress)
        layers.append(
            Layer(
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
