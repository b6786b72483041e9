"""A wall's cross-section for slip circles, built from its own inputs. x = 0 is the back of the facing at the pad."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

from calcreport.codes import fhwa_2009
from calcreport.codes.cases import factored
from calcreport.codes.irc_readings import GLOBAL, WALL_MODEL
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, minimum, total
from calcreport.engine.sheet import Sheet
from calcreport.stability.circle_check import check_circles
from calcreport.stability.model import ENDLESS, Line
from calcreport.stability.slip_section import Layer, Load, Section, Stratum, number
from calcreport.walls.internal.levels import Level
from calcreport.walls.model import Wall

_SLICES = 30
# An endless slope is drawn this many wall heights long.
_SLOPE_RUN = 4


@dataclass(frozen=True)
class _Tier:
    """A wall at its place in the section. `own` turns its values into values of the sheet being written."""

    wall: Wall
    levels: list[Level]
    x: float
    y: float
    own: Callable[[Value], Value]
    name: str = ""

    @property
    def lean(self) -> float:
        return math.tan(math.radians(number(self.wall.given.facing.omega)))

    @property
    def top(self) -> float:
        return self.y + self.wall.H.value

    def at(self, behind: float, height: float) -> tuple[float, float]:
        return self.x + behind + height * self.lean, self.y + height


def check_global(chapter: Sheet, wall: Wall, levels: list[Level], other: tuple[Wall, list[Level]] | None) -> None:
    for section in global_sections(chapter.part("", "global"), wall, levels, other):
        required = None
        if section.k_h is None and (least := static_factor(wall)):
            label = "Least factor of safety under a bridge seat"
            required = chapter.factor("global.static.F_min", label, least, fhwa_2009.GLOBAL_WITH_SEAT)
        check_circles(chapter, section, required=required)


def static_factor(wall: Wall) -> float | None:
    """The least factor of safety, where it is not the guideline's."""
    return wall.basis.global_under_seat if wall.loads.seat else None


def global_sections(
    part: Sheet, wall: Wall, levels: list[Level], other: tuple[Wall, list[Level]] | None
) -> list[Section]:
    """The static section, and the seismic one if there is an earthquake."""
    part.text(
        f"x runs into the fill from the back of the {'lower ' * bool(other)}facing, and y up from its levelling pad."
    )
    tiers = _place(part, wall, levels, other)
    lowest, typed = tiers[0], tiers[0].wall.given.typed
    gaps = [wall.H - wall.given.layers[-1].E, *(above.E - below.E for below, above in pairwise(wall.given.layers))]
    widest = max(gaps, key=lambda gap: round(gap.value, 9))
    least = part.step("t_min", "Least thickness of a sliding mass", minimum(2 * widest, wall.H / 2), "m", WALL_MODEL)
    if typed.soil.foundation.depth:
        depth = part.input("z_b", "Depth of firm ground below the pad", typed.soil.foundation.depth, GLOBAL, unit="m")
    else:
        height = wall.H if wall.site.tiers is None or other is None else wall.site.tiers.H_1 + wall.site.tiers.H_2
        depth = part.step(
            "z_b",
            "Depth below the pad at which firm ground is assumed",
            maximum(2 * height, wall.given.L),
            "m",
            WALL_MODEL,
        )
    water, pair = lowest.wall.site.water, wall.site.back_to_back
    geometry = [depth, *(value for tier in tiers for value in _geometry(tier))]
    strata = _strata(tiers)
    return [
        Section(
            strata,
            -depth.value,
            geometry,
            water=_water_line(lowest),
            gamma_w=lowest.own(water.gamma_w) if water else None,
            loads=[
                load
                for tier in tiers
                for load in _loads(tier, tiers[1].x if tier is lowest and other else ENDLESS, A_m)
            ],
            layers=[layer for tier in tiers for layer in _layers(tier, reduction)],
            k_h=A_m,
            minimum_depth=least,
            right_end=pair.W.value if pair else math.inf,
            slices=_SLICES,
            base_is_assumed=typed.soil.foundation.depth is None,
        )
        for A_m, reduction in [
            (None, None),
            *([(wall.earthquake.A_m, wall.earthquake.reduction)] if wall.earthquake else []),
        ]
    ]


def _place(part: Sheet, wall: Wall, levels: list[Level], other: tuple[Wall, list[Level]] | None) -> list[_Tier]:
    """The lower tier first."""
    pair = wall.site.tiers
    if other is None or pair is None:
        return [_Tier(wall, levels, 0, 0, lambda value: value)]
    name, quiet, copies = other[0].given.typed.name, part.part("", "other", detail="full"), dict[str, Value]()
    part.text(f"The soils, loads and layers of {name} are taken from its own section.")

    def copied(value: Value) -> Value:
        if value.id not in copies:
            label, unit = f"{name}: {value.label[0].lower()}{value.label[1:]}", value._unit.working_text
            copies[value.id] = quiet.input(value.id, label, value.value, GLOBAL, unit=unit, symbol=f"{value.symbol}_o")
        return copies[value.id]

    mine = (wall, levels, lambda value: value, "")
    theirs = (*other, copied, f" of {name}")
    lower, upper = (theirs, mine) if pair.upper is wall.given.typed else (mine, theirs)
    below = _Tier(lower[0], lower[1], 0, 0, lower[2], lower[3])
    return [
        below,
        _Tier(upper[0], upper[1], below.at(pair.D.value, pair.H_2.value)[0], pair.E_0.value, upper[2], upper[3]),
    ]


def _geometry(tier: _Tier) -> list[Value]:
    wall, site = tier.wall, tier.wall.site
    values = [
        wall.H,
        wall.given.D_m,
        wall.given.facing.omega,
        *(value for a in wall.given.layers for value in (a.E, a.L)),
    ]
    values += [value for strip in wall.loads.strips for value in (strip.b, strip.rear)]
    values += [site.backfill.beta, site.backfill.rise] if site.backfill else []
    values += [site.flood.z_w, site.flood.z_o] if site.flood else [site.water.d_w] if site.water else []
    values += [site.tiers.D] if site.tiers else [site.back_to_back.W] if site.back_to_back else []
    return [tier.own(value) for value in values if value is not None]


def _strata(tiers: list[_Tier]) -> list[Stratum]:
    lower, highest = tiers[0], tiers[-1]
    embedment = lower.wall.given.D_m.value
    front = [(-1.0, embedment), lower.at(0, embedment)]
    ground = [*front, lower.at(0, lower.wall.H.value)]
    if highest is not lower:
        ground += [highest.at(0, lower.top - highest.y), highest.at(0, highest.wall.H.value)]
    if fill := highest.wall.site.backfill:
        run = _SLOPE_RUN * highest.wall.H.value if fill.crest is None else fill.crest.value
        ground.append((ground[-1][0] + run, highest.top + run * math.tan(math.radians(fill.beta.value))))
    surface = tuple(dict.fromkeys(ground))

    def stratum(tier: _Tier, name: str, top: Line) -> Stratum:
        given = tier.wall.given
        soil = {
            "reinforced fill": given.reinforced,
            "retained fill": given.retained,
            "foundation soil": given.foundation,
        }[name]
        cohesion = tier.own(soil.c) if soil is given.foundation and soil.c is not None else None
        return Stratum(name + tier.name, top, tier.own(soil.phi), tier.own(soil.gamma), cohesion)

    def back(tier: _Tier) -> Line:
        """The back of the block, rising from its base: what lies below this line is retained fill."""
        length = min(layer.L.value for layer in tier.wall.given.layers)
        return tier.at(length, 0), tier.at(length, tier.wall.H.value)

    # Strata are listed from the top down, each cut off by those before, so some are absent over part of the width.
    strata = [stratum(highest, "retained fill", surface)] if fill else []
    for tier in reversed(tiers):
        top = ((0.0, tier.top), (1.0, tier.top)) if strata else surface
        strata += [stratum(tier, "reinforced fill", top), stratum(tier, "retained fill", back(tier))]
    return [*strata, stratum(lower, "foundation soil", (*front, (front[1][0], 0.0)))]


def _water_line(tier: _Tier) -> Line | None:
    water = tier.wall.site.water
    if water and water.flood:
        front, fill = water.flood.z_o.value, water.flood.z_w.value
        return (-1.0, front), tier.at(0, front), tier.at(0, fill)
    return ((0.0, -number(water.d_w)), (1.0, -number(water.d_w))) if water else None


def _loads(tier: _Tier, end: float, A_m: Value | None) -> list[Load]:
    loads, own, crest = tier.wall.loads, tier.own, tier.wall.site.crest
    face = tier.at(0, tier.wall.H.value)[0]
    start = face + number(crest)
    placed = [
        Load(name, start, end, pressure=own(pressure), live=live)
        for name, pressure, live in (("Dead surcharge", loads.q_d, False), ("Traffic", loads.q_l, True))
        if pressure is not None and start < end
    ]
    for strip in loads.strips:
        rear = face + strip.rear.value
        front = max(rear - strip.b.value, face)
        pushes: list[Expression] = [] if strip.F_L is None else [own(strip.F_L)]
        if strip.h_s is not None and A_m is not None:
            pushes.append(A_m * own(strip.dead))
        placed.append(
            Load(
                strip.name,
                front,
                rear,
                None,
                own(strip.dead),
                total(pushes) if pushes else None,
                tier.top + number(strip.h_s),
            )
        )
        if strip.S_Q is not None:
            placed.append(Load(f"{strip.name}, live load", front, rear, vertical=own(strip.S_Q), live=True))
    return placed


def _layers(tier: _Tier, reduction: Value | None) -> list[Layer]:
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
