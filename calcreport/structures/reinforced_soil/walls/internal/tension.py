"""The tension in a layer: factored by the tie-back wedge or coherent gravity, or unfactored with earthquake."""

from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.cases import Case, factored, factored_loads
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, total
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.forces import Role
from calcreport.structures.reinforced_soil.section.ground.water_depths import effective
from calcreport.structures.reinforced_soil.section.products import Polymer
from calcreport.structures.reinforced_soil.walls.external.block import OUTSIDE_BASE, Block
from calcreport.structures.reinforced_soil.walls.internal.inertia import WedgeInertia
from calcreport.structures.reinforced_soil.walls.internal.levels import Level
from calcreport.structures.reinforced_soil.walls.model import Wall


@dataclass(frozen=True)
class Anchorage:
    """A tension and the length that must hold it. `suffix` ends its ids."""

    suffix: str
    place: str
    T: Value
    L_e: Value


@dataclass(frozen=True)
class Tension:
    greatest: Value
    at_facing: Value
    anchorages: list[Anchorage]
    #: The part that comes from horizontal loads on strips. It is not spread evenly over the layer's height.
    shear: Value | None

    @property
    def even(self) -> Expression:
        """The rest of the tension at the facing."""
        return self.at_facing if self.shear is None else self.at_facing - self.shear

    def on_face(self, height: Value, S_v: Value) -> Expression:
        """What a connection takes, where it carries this height of a layer's S_v."""
        return total([self.even * height / S_v, *factored_loads((None, self.shear))])


def static_tension(part: Sheet, block: Block, level: Level) -> Tension:
    wall, case = block.wall, block.case
    eccentricities = block.eccentricities(part, *block.moments(part)) + block.eccentricities_without(part, Role.ALOFT)
    width = block.L - 2 * maximum(*eccentricities, 0)
    sigma_v = part.step(
        "sigma_v",
        "Vertical stress on the layer",
        block.own_weight / width,
        "kPa",
        irc.VERTICAL_STRESS,
        requires=width > 0,
        otherwise=OUTSIDE_BASE,
    )
    clause = readings.EQN_2 if level.stations else irc.TIE_BACK
    T_p = part.step("T_p", "Tension from self weight and surcharge", level.K * sigma_v * level.S_v, "kN/m", clause)
    if level.stations:
        return _coherent_gravity(part, wall, case, level, T_p, width)
    parts = [T_p]
    if pressures := _spread(level, case, width):
        parts.append(
            part.step(
                "T_s", "Tension from strip loads", level.K * level.S_v * total(pressures), "kN/m", irc.STRIP_FACTOR
            )
        )
    shear, others = other_tensions(part, wall, level, case)
    T = part.step("T", "Tension in the layer", total([*parts, *others]), "kN/m", clause)
    return Tension(T, T, [Anchorage("", "", T, level.L_e)], shear)


def unfactored_tension(part: Sheet, wall: Wall, level: Level) -> Tension:
    """With all the traffic, and with no eccentricity."""
    soil = effective(wall.given.reinforced.gamma * level.h, level.heads)
    stress = total([soil, *(term for one in level.stresses for term in one.even), *_spread(level, None, level.layer.L)])
    shear, others = other_tensions(part, wall, level, None)
    tension = total([level.K * level.S_v * stress, *others])
    T_max = part.step("T_max", "Static tension, unfactored", tension, "kN/m", irc.IRC.clause("A3.1.1"))
    return Tension(T_max, T_max, [], shear)


def seismic_tension(part: Sheet, wall: Wall, case: Case, level: Level, inertia: WedgeInertia) -> Tension:
    static = unfactored_tension(part, wall, level)
    T_max = static.greatest
    share = inertia.P_I * level.seismic_L_e / inertia.shares
    dynamic = [part.step("T_md", "Share of the wedge's inertia", share, "kN/m", irc.IRC.at("Eqn A3.18"))]
    dynamic += [one.seismic_tension(part, inertia.A_m, level.S_v) for one in level.stresses if one.seismic_tension]
    product = level.layer.product
    if isinstance(product, Polymer) and "T_ult" in product.given:
        needed = (
            case.safety["rupture"][0] * product.short_term_reduction() * total([product.with_creep(T_max), *dynamic])
        )
        per_strip = product.is_per_strip("T_ult")
        if "R_c" in product.given:
            needed = needed * product.given["S_h"] if per_strip else needed / product.given["R_c"]
        label = (
            "For information: ultimate strength with no creep on the dynamic share. The check of rupture asks for more"
        )
        part.step("T_req", label, needed, "kN" if per_strip else "kN/m", irc.IRC.at("Eqns A3.21 to A3.23"))
    T = part.step("T", "Tension in the layer", total([T_max, *dynamic]), "kN/m", irc.IRC.at("Eqn A3.19"))
    return Tension(T, T, [Anchorage("", "", T, level.seismic_L_e)], static.shear)


def _coherent_gravity(part: Sheet, wall: Wall, case: Case, level: Level, T_p: Value, width: Expression) -> Tension:
    shear, others = other_tensions(part, wall, level, case)
    tensions, anchorages = [], []
    for station in level.stations:
        parts = [factored(station.a, T_p)]
        if station.stresses:
            B = width if station.a is None else width / station.a
            parts.append(level.K * level.S_v * total(stress(case, B) for stress in station.stresses))
        T = part.step(f"T_{station.key}", f"Tension {station.place}", total([*parts, *others]), "kN/m", station.clause)
        tensions.append(T)
        if station.L_e is not None:
            suffix = "" if station.key == "2" else f"_{station.key}"
            anchorages.append(Anchorage(suffix, station.place.replace("on", " beyond", 1), T, station.L_e))
    return Tension(
        part.step("T", "Greatest tension in the layer", maximum(*tensions), "kN/m", readings.EQN_2),
        tensions[0],
        anchorages,
        shear,
    )


def _spread(level: Level, case: Case | None, width: Expression) -> list[Expression]:
    return [one.spread(case, width) for one in level.stresses if one.spread]


def other_tensions(part: Sheet, wall: Wall, level: Level, case: Case | None) -> tuple[Value | None, list[Value]]:
    """From horizontal loads on strips; and that with every other tension that has a term of its own."""
    shear = None
    if level.band:
        top, bottom = level.band
        shares: dict[bool, list[Expression]] = {}
        for at, Q in wall.K.shear_decays:
            if at.F is not None:
                share = maximum(1 - top * Q, 0) ** 2 - maximum(1 - bottom * Q, 0) ** 2
                is_apart = at.is_live and bool(case and case.resistance)
                shares.setdefault(is_apart, []).append(at.on_block(at.F, level.layer.L) * share)
        whole = total(
            factored(case.on_push(case.on_top, is_live) if case else None, total(own))
            for is_live, own in shares.items()
        )
        shear = part.step("T_f", "Tension from horizontal loads on strips", whole, "kN/m", irc.STRIP_SHEAR)
    others = [one.tension(part, case, level.K, level.S_v) for one in level.stresses if one.tension]
    return shear, others if shear is None else [shear, *others]
