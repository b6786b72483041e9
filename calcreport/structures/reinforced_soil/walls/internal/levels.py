"""What each layer has whatever the load: its depth, its share of the wall, its anchorage and its strengths."""

from dataclasses import dataclass, field

from calcreport.codes import fhwa_2009, fhwa_asd
from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lrfd_readings as lrfd
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import constant, maximum, minimum, total
from calcreport.engine.sheet import Sheet
from calcreport.geotech.earth_pressure import falling_with_depth
from calcreport.structures.reinforced_soil.section.component import LayerPoint, Simplified, Stress
from calcreport.structures.reinforced_soil.section.ground.water_depths import Heads, effective
from calcreport.structures.reinforced_soil.section.inputs import Layer
from calcreport.structures.reinforced_soil.section.products import Fill, Product
from calcreport.structures.reinforced_soil.walls.facing.connections import (
    Connection,
    neighbours,
    tributary_height,
    work_connection,
)
from calcreport.structures.reinforced_soil.walls.internal.coherent_gravity import Station, work_stations
from calcreport.structures.reinforced_soil.walls.internal.zones import Zone, Zones
from calcreport.structures.reinforced_soil.walls.model import Wall

_HERE = "at this depth"


@dataclass(frozen=True)
class BuriedLayer:
    """What the grip of a layer, primary or secondary, depends on."""

    layer: Layer
    mu: Value
    #: The unfactored stress from dead loads.
    overburden: Value


@dataclass(frozen=True)
class Level(BuriedLayer):
    """A primary layer in its place in the wall."""

    h: Value
    #: The depth at which its stresses are taken.
    z: Value
    S_v: Value
    K: Value
    #: By the Simplified Method, K at the top and the bottom of its band, where it changes with depth.
    K_edges: tuple[Value, Value] | None
    L_e: Value
    seismic_L_e: Value
    #: What it takes of the active zone's inertia, in proportion to the other layers.
    inertia_share: Value
    T_D: Value
    #: What it gives a slip circle at most.
    T_a: Value
    connection: Connection
    stresses: list[Stress]
    #: The depths between which it takes the horizontal loads of strips, where there are any.
    band: tuple[Value, Value] | None
    heads: Heads | None
    #: Where coherent gravity asks for the tension: the facing, line 2, and line 1 of each strip.
    stations: list[Station]
    #: Where its checks are written, those of each case, and any under impact.
    part: Sheet
    in_cases: dict[str, Sheet] = field(default_factory=dict)
    impacts: list[Sheet] = field(default_factory=list)

    @property
    def name(self) -> str:
        return f"layer {self.layer.number}"


def work_level(part: Sheet, wall: Wall, zones: Zones, layer: Layer) -> Level:
    given, product = wall.given, layer.product
    h, h_K = _depths(part, wall, layer)
    S_v = part.step(
        "S_v",
        "Height of wall that the layer carries",
        tributary_height(layer, given.layers, wall.H),
        "m",
        irc.TRIBUTARY_HEIGHT,
    )
    simplified, edges = wall.basis.simplified, None
    if simplified:
        z_t = _top_of_band(part, wall, layer)
        z = part.step("Z", "Depth of the middle of its band", z_t + S_v / 2, "m", lrfd.SIMPLIFIED)
        if product.type in wall.basis.stiffness:
            K_t = coefficient_at(part, wall, product, z_t, "K_t", "at the top of its band")
            K_b = coefficient_at(part, wall, product, z_t + S_v, "K_b", "at the bottom of its band")
            edges = (K_t, K_b)
            K = part.step("K", "Their mean", (K_t + K_b) / 2, "", lrfd.SIMPLIFIED)
        else:
            K = coefficient_at(part, wall, product, z)
        band = (z_t, _bottom_of_band(part, wall, layer)) if wall.K.shear_decays else None
    else:
        z, K = h, _coefficient(part, wall, product, h_K)
        band = (_top_of_band(part, wall, layer), _bottom_of_band(part, wall, layer)) if wall.K.shear_decays else None
        spot, stresses = surroundings(part, wall, layer, h)
    L_e = seismic_L_e = _anchored(part, zones.static, layer, "L_e", "Length anchored behind the failure line")
    if simplified:
        spot, stresses = surroundings(part, wall, layer, z, L_e)
    if wall.earthquake and zones.seismic is not zones.static:
        seismic_L_e = _anchored(part, zones.seismic, layer, "L_eE", "Length anchored under earthquake")
    if wall.basis.least_anchorage is not None:
        part.check(
            "anchorage",
            f"Anchored length of layer {layer.number}",
            L_e >= wall.basis.least_anchorage,
            wall.basis.least_anchorage.clause or fhwa_asd.ANCHORAGE,
            group="Anchored length",
            subject="the layer is {} anchored far enough",
            kind=Kind.ANCHORAGE,
        )
    mu, overburden = _friction(part, wall, layer, h_K), _overburden(part, wall, h, spot, stresses)
    stations = work_stations(wall, spot, stresses, L_e) if wall.coherent_gravity else []
    T_D = work_strength(part, product)
    connection, share = work_connection(part, wall, layer, T_D, mu), seismic_L_e
    T_a = _strength_on_slip_surfaces(part, wall, connection)
    if simplified and wall.earthquake:
        share = part.factor(
            "n", "Its shares of the inertia", 1, lrfd.EARTHQUAKE, symbol=f"n_{layer.number}", listed=False
        )
    return Level(
        layer,
        mu,
        overburden,
        h,
        z,
        S_v,
        K,
        edges,
        L_e,
        seismic_L_e,
        share,
        T_D,
        T_a,
        connection,
        stresses,
        band,
        spot.heads,
        stations,
        part,
    )


def work_buried(part: Sheet, wall: Wall, layer: Layer) -> BuriedLayer:
    h, h_K = _depths(part, wall, layer)
    spot, stresses = surroundings(part, wall, layer, h, layer.L if wall.basis.simplified else None, primary=False)
    return BuriedLayer(layer, _friction(part, wall, layer, h_K), _overburden(part, wall, h, spot, stresses))


def work_strength(part: Sheet, product: Product) -> Value:
    strength, clause = product.strength()
    return part.step("T_D", f"Design strength of {product.name}", strength, "kN/m", clause)


def _strength_on_slip_surfaces(part: Sheet, wall: Wall, connection: Connection) -> Value:
    product, T_D, label = connection.product, connection.T_D, "Strength on a slip surface"
    if wall.basis.slip_convention:
        part.assume(*wall.basis.slip_convention)
    if not product.held_to_yield:
        return T_D
    if wall.basis.simplified:
        # The slip model takes a layer as fixed at the face, so a weaker connection has to limit it here.
        strength = T_D if connection.T_conn is None else minimum(T_D, connection.T_conn)
        return part.step("T_a", label, strength, "kN/m", lrfd.STEEL_ON_SLIPS)
    allowed = wall.basis.static[0].of(product).reduced("rupture", T_D)
    return part.step("T_a", label, allowed, "kN/m", fhwa_asd.STEEL_ON_SLIPS)


def _depths(part: Sheet, wall: Wall, layer: Layer) -> tuple[Value, Value]:
    """Below the top of the wall, and the depth that sets K and the pull-out factor."""
    h, bridge = part.step("h", "Depth below the top of the wall", wall.H - layer.E, "m", irc.A5), wall.section.bridge
    if bridge is None or not layer.product.inextensible:
        return h, h
    return h, part.step("h_K", "Depth below the road", h + bridge.cover, "m", fhwa_2009.SEAT)


def _settled(wall: Wall) -> Expression:
    return constant(wall.basis.settled_under_seat if wall.section.bridge else wall.basis.settled, "m")


def surroundings(
    part: Sheet, wall: Wall, layer: Layer, h: Value, anchored: Value | None = None, primary: bool = True
) -> tuple[LayerPoint, list[Stress]]:
    """`anchored` is given for the Simplified Method."""
    simplified = None if anchored is None else Simplified(wall.H, anchored)
    spot = LayerPoint(part, h, layer.L, wall.section.water.heads_over(part, layer.E), primary, simplified)
    return spot, [one.at_layer(spot) for one in wall.section.placed]


def _friction(part: Sheet, wall: Wall, layer: Layer, depth: Value) -> Value:
    friction, clause = layer.product.friction(
        Fill(wall.given.reinforced.phi, wall.given.C_u, _settled(wall), bool(wall.basis.simplified)), depth
    )
    return part.step("mu", "Coefficient of friction in pull-out", friction, "", clause)


def _top_of_band(part: Sheet, wall: Wall, layer: Layer) -> Value:
    above = neighbours(layer, wall.given.layers)[1]
    top = wall.H - (layer.E + above.E) / 2 if above else constant(0, "m")
    return part.step(
        "z_t", "Depth of the top of its band", top, "m", lrfd.INTERNAL if wall.basis.simplified else irc.STRIP_SHEAR
    )


def _bottom_of_band(part: Sheet, wall: Wall, layer: Layer) -> Value:
    label, bottom = "Depth at which the shear has died out", maximum(*(1 / Q for _, Q in wall.K.shear_decays))
    if below := neighbours(layer, wall.given.layers)[0]:
        label, bottom = "Depth of the bottom of its band", wall.H - (below.E + layer.E) / 2
    return part.step("z_b", label, bottom, "m", irc.STRIP_SHEAR)


def coefficient_at(
    part: Sheet, wall: Wall, product: Product, z: Expression, id: str = "K", where: str = _HERE
) -> Value:
    bridge = wall.section.bridge
    return _coefficient(part, wall, product, z + bridge.cover if bridge and product.inextensible else z, id, where)


def _coefficient(part: Sheet, wall: Wall, product: Product, h: Expression, id: str = "K", where: str = _HERE) -> Value:
    K_a, label = wall.K.K_a1, f"Earth pressure coefficient {where}"
    if wall.K.K_0 is not None:
        return part.step(id, label, falling_with_depth(wall.K.K_0, K_a, h, _settled(wall)), "", readings.COHERENT_K)
    if stiffness := wall.basis.stiffness.get(product.type):
        top, deep, clause = stiffness
        return part.step(id, label, K_a * falling_with_depth(top, deep, h, _settled(wall)), "", clause)
    return K_a


def _anchored(part: Sheet, zone: Zone, layer: Layer, id: str, label: str) -> Value:
    length = maximum(zone.remaining(layer.L, layer.E), 0)
    clause = zone.others[0].clause if zone.others else zone.clause
    return part.step(id, label, length, "m", clause, symbol=f"{id}_{layer.number}")


def _overburden(part: Sheet, wall: Wall, h: Value, spot: LayerPoint, stresses: list[Stress]) -> Value:
    terms = [
        effective(wall.given.reinforced.gamma * h, spot.heads),
        *(term for one in stresses for term in one.holding),
    ]
    return part.step("sigma_o", "Overburden from dead loads", total(terms), "kPa", irc.A2)
