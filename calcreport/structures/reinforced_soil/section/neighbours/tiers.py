"""Entering the other tiers of a stack on a section's sheet."""

from collections.abc import Sequence
from dataclasses import replace

from calcreport.codes import irc_readings as readings
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import degrees, maximum, minimum, tan, total
from calcreport.engine.quantities import Quantity, metres
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.geotech.earth_pressure import rankine_active
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.loads import EVEN_LOADS
from calcreport.structures.reinforced_soil.section.component import Component
from calcreport.structures.reinforced_soil.section.ground.water_depths import Heads
from calcreport.structures.reinforced_soil.section.inputs import Inputs
from calcreport.structures.reinforced_soil.section.neighbours.above import UpperLoad
from calcreport.structures.reinforced_soil.section.neighbours.below import WallBelow
from calcreport.structures.reinforced_soil.section.neighbours.foreign import Footing, Foreign, place_foreign
from calcreport.structures.reinforced_soil.section.neighbours.joints import Joint, classify, indexed
from calcreport.structures.reinforced_soil.section.neighbours.overtopping import Overtopping
from calcreport.structures.reinforced_soil.section.site import Site


def enter_tiers(
    inputs: Sheet, site: Site, given: Inputs, H: Value, heads: Heads | None
) -> tuple[list[Joint], list[Component]]:
    walls, at = [tier.wall for tier in site.tiers], site.at
    joints, placed = list[Joint](), list[Component]()

    def joint_of(tiers: Sequence[schema.Wall]) -> Joint:
        index = f"{len(joints) + 1}" if joints else ""
        title = "Superimposed walls" + (f": {tiers[-1].name} over {tiers[0].name}" if index or walls[2:] else "")
        part = inputs.part(title, f"tiers.{index}" if index else "tiers")
        joints.append(classify(part, tiers, site.cases.get(tiers[-1].name, ""), index))
        return joints[-1]

    for upper, lower in site.tiers[at].joins():
        joint_of([lower, upper])
    support = None
    for top in range(at + 1, len(walls)):
        joint = joint_of(walls[at : top + 1])
        label, height = "Height of that ground above the top of this wall", joint.H_2 - H
        lift = _Entry(joint).step("y_t", label, height, "m") if height.value > 1e-9 else None
        if heads and heads.over and joint.adjacent:
            placed.append(Overtopping(heads.gamma_w, *heads.over, lift))
        support = _enter_load(joint, given, lift, support, heads)
        placed += [support, *_enter_strips(support)]
    placed += [WallBelow(joint_of(walls[bottom : at + 1])) for bottom in reversed(range(at))]
    return joints, placed


def is_plain(wall: schema.Wall) -> bool:
    """Whether it has nothing but level, dry fill with surcharges and dead strips on its block."""
    loads, shortest = wall.loads, min(wall.length_of(layer).value for layer in wall.layers)
    return (
        not loads.beyond(EVEN_LOADS | {"strips"})
        and not (wall.sloping or (wall.water and wall.water.level and wall.water.level.value > wall.embedment.value))
        and not any(strip.live or strip.rear > shortest + 1e-9 for strip in loads.strips)
    )


class _Entry:
    def __init__(self, joint: Joint) -> None:
        self._part, self._index = joint.part, joint.index

    def input(self, id: str, label: str, quantity: Quantity, unit: str) -> Value:
        symbol = indexed(id, self._index)
        return self._part.input(id, f"Upper wall: {label}", quantity, readings.A4_3, unit=unit, symbol=symbol)

    def step(
        self,
        id: str,
        label: str,
        formula: Expression,
        unit: str,
        clause: Clause = readings.UPPER_TIER,
        symbol: str = "",
    ) -> Value:
        return self._part.step(id, label, formula, unit, clause, symbol=indexed(symbol or id, self._index))


def _enter_load(
    joint: Joint, lower: Inputs, lift: Value | None, support: UpperLoad | None, heads: Heads | None
) -> UpperLoad:
    """Its soil and its traffic; and its dead surcharge and horizontal loads, if it is plain."""
    entry, upper, H_1 = _Entry(joint), joint.upper, joint.H_1
    soil, loads, plain = upper.soil, upper.loads, is_plain(upper)
    lowest = min(upper.layers, key=lambda layer: layer.elevation.value)
    L_1 = entry.input("L_u", "length of its lowest layer", upper.length_of(lowest), "m")
    gamma = entry.input("gamma_1u", "unit weight of its reinforced fill", soil.reinforced.unit_weight, "kN/m3")
    gamma_2 = entry.input("gamma_2u", "unit weight of its retained fill", soil.retained.unit_weight, "kN/m3")
    phi_2 = entry.input("phi_2u", "friction angle of its retained fill", soil.retained.friction_angle, "deg")
    q_d = [entry.input("q_du", "dead surcharge", loads.dead_surcharge, "kPa")] if plain and loads.dead_surcharge else []
    q_l = entry.input("q_lu", "traffic", loads.traffic, "kPa") if loads.traffic else None
    shears = [
        entry.input(f"F_u{number}", f"{strip.name}, horizontal load", strip.horizontal_load, "kN/m")
        for number, strip in enumerate(loads.strips if plain else [], 1)
        if strip.horizontal_load
    ]
    own = gamma * H_1
    if heads and heads.over:
        own -= heads.gamma_w * minimum(heads.over[1] if lift is None else maximum(heads.over[1] - lift, 0), H_1)
    sigma_d = entry.step("sigma_u", "Dead pressure under the upper wall", total([own, *q_d]), "kPa", symbol="sigma_up")
    K = entry.step("K_au", "Active coefficient behind the upper wall", rankine_active(phi_2), "")
    thrust = total([K * total([gamma_2 * H_1 / 2, *q_d]) * H_1, *shears])
    P_d = entry.step("P_du", "Thrust on the upper wall from dead loads", thrust, "kN/m")
    P_l = None if q_l is None else entry.step("P_lu", "Thrust on the upper wall from traffic", K * q_l * H_1, "kN/m")
    ramp, overlap = None, joint.part.values.get("wall.q_d") if joint.adjacent else None
    if joint.case == "iv":
        start, end, clause = joint.D * tan(joint.phi), joint.D * tan(degrees(45) + joint.phi / 2), readings.TIER_STRESS
        ramp = (
            entry.step("zeta_1", "Depth at which its pressure first reaches the face", start, "m", clause),
            entry.step("zeta_2", "Depth from which all of it does", end, "m", clause),
        )
    return UpperLoad(joint, lower, L_1, sigma_d, q_l, K, P_d, P_l, ramp, lift, support, overlap)


def _enter_strips(load: UpperLoad) -> list[Foreign]:
    entry, strips = _Entry(load.joint), []
    for number, strip in enumerate(load.joint.upper.loads.strips, 1):
        Q = entry.input(f"Q_u{number}", f"{strip.name}, pressure", strip.pressure, "kPa")
        b = entry.input(f"b_u{number}", f"{strip.name}, width", strip.width, "m")
        d = entry.input(f"d_u{number}", f"{strip.name}, offset", strip.offset, "m")
        # A slope under it lifts it, and so widens the wedge that it can load.
        rise = load.joint.upper.surface_at(strip.offset.value) - load.joint.upper.crust_at_face
        y = entry.input(f"y_u{number}", f"{strip.name}, height above it", metres(rise), "m") if rise > 1e-6 else None
        footing = Footing(strip.name, b, d, None if strip.live else Q * b, Q * b if strip.live else None, y)
        strips.append(lowered(load, number, footing))
    return strips


def lowered(load: UpperLoad, number: int, footing: Footing) -> Foreign:
    """A footing of an upper wall, on the lower."""
    joint = load.joint
    footing = replace(footing, name=f"{footing.name} of {joint.upper.name}")
    top = joint.H_1 if load.lift is None else joint.H_1 + load.lift
    return place_foreign(joint.part, indexed(f"f{number}", joint.index), footing, joint.D + footing.d, top)
