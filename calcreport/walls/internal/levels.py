"""What each layer has whatever the load: its depth, its share of the wall, its anchorage and its strengths."""

from dataclasses import dataclass, field

from calcreport.codes import fhwa_2009, fhwa_asd
from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import constant, maximum, minimum, total
from calcreport.engine.sheet import Sheet
from calcreport.section.inputs import Layer
from calcreport.section.products import SIX_METRES, Fill, Product
from calcreport.soil.earth_pressure import falling_with_depth
from calcreport.walls.facing.connections import Connection, neighbours, tributary_height, work_connection
from calcreport.walls.internal.coherent_gravity import Station, work_stations
from calcreport.walls.internal.zones import Zone, Zones
from calcreport.walls.model import Wall
from calcreport.walls.water import Heads


@dataclass(frozen=True)
class Buried:
    """What the grip of a layer, primary or secondary, depends on."""

    layer: Layer
    mu: Value
    #: The unfactored stress from dead loads.
    overburden: Value


@dataclass(frozen=True)
class Level(Buried):
    """A primary layer in its place in the wall."""

    h: Value
    S_v: Value
    K: Value
    L_e: Value
    seismic_L_e: Value
    T_D: Value
    #: What it gives a slip circle at most.
    T_a: Value
    connection: Connection
    #: The width over which each strip load has spread at this depth.
    spreads: list[Value]
    #: The depths between which it takes the horizontal loads of strips, where there are any.
    band: tuple[Value, Value] | None
    heads: Heads | None
    k_u: Value | None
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
    K = _coefficient(part, wall, product, h_K)
    spreads = [
        part.step(
            f"D_j_{strip.number}",
            f"{strip.name}: width over which it has spread",
            minimum(h + strip.b, (h + strip.b) / 2 + strip.d),
            "m",
            irc.TIE_BACK,
        )
        for strip in wall.loads.strips
    ]
    band = _band(part, wall, layer) if wall.K.shear_decays else None
    heads, k_u = _surroundings(part, wall, layer, h)
    L_e = seismic_L_e = _anchored(part, zones.static, layer, "L_e", "Length anchored behind the failure line")
    if wall.earthquake and zones.seismic is not zones.static:
        seismic_L_e = _anchored(part, zones.seismic, layer, "L_eE", "Length anchored under earthquake")
    if wall.basis.least_anchorage is not None:
        part.check(
            "anchorage",
            f"Anchored length of layer {layer.number}",
            L_e >= wall.basis.least_anchorage,
            fhwa_asd.ANCHORAGE,
            group="Anchored length",
            subject="the layer is {} anchored far enough",
            kind=Kind.ANCHORAGE,
        )
    mu, overburden = _friction(part, wall, layer, h_K), _overburden(part, wall, layer, h, heads, k_u)
    stations = work_stations(part, wall, layer, h, L_e) if wall.coherent_gravity else []
    T_D = T_a = work_strength(part, product)
    if product.held_to_yield:
        allowed = wall.basis.static[0].of(product).reduced("rupture", T_D)
        T_a = part.step("T_a", "Allowable strength, for the slip circles", allowed, "kN/m", fhwa_2009.YIELD)
    connection = work_connection(part, wall, layer, mu)
    return Level(
        layer,
        mu,
        overburden,
        h,
        S_v,
        K,
        L_e,
        seismic_L_e,
        T_D,
        T_a,
        connection,
        spreads,
        band,
        heads,
        k_u,
        stations,
        part,
    )


def work_buried(part: Sheet, wall: Wall, layer: Layer) -> Buried:
    h, h_K = _depths(part, wall, layer)
    heads, k_u = _surroundings(part, wall, layer, h)
    return Buried(layer, _friction(part, wall, layer, h_K), _overburden(part, wall, layer, h, heads, k_u))


def work_strength(part: Sheet, product: Product) -> Value:
    strength, clause = product.strength()
    return part.step("T_D", f"Design strength of {product.name}", strength, "kN/m", clause)


def _depths(part: Sheet, wall: Wall, layer: Layer) -> tuple[Value, Value]:
    """Below the top of the wall, and the depth that sets K and the pull-out factor."""
    h, seat = part.step("h", "Depth below the top of the wall", wall.H - layer.E, "m", irc.A5), wall.loads.seat
    if seat is None or seat.h_s is None or not layer.product.inextensible:
        return h, h
    return h, part.step("h_K", "Depth below the road", h + seat.h_s, "m", fhwa_2009.SEAT)


def _settled(wall: Wall) -> Expression:
    return constant(wall.basis.settled_under_seat, "m") if wall.loads.seat else SIX_METRES


def _surroundings(part: Sheet, wall: Wall, layer: Layer, h: Value) -> tuple[Heads | None, Value | None]:
    flood, upper = wall.site.flood, wall.site.upper
    return flood.above(part, layer.E) if flood else None, upper.reach(part, h) if upper else None


def _friction(part: Sheet, wall: Wall, layer: Layer, depth: Value) -> Value:
    friction, clause = layer.product.friction(Fill(wall.given.reinforced.phi, wall.given.C_u, _settled(wall)), depth)
    return part.step("mu", "Coefficient of friction in pull-out", friction, "", clause)


def _band(part: Sheet, wall: Wall, layer: Layer) -> tuple[Value, Value]:
    below, above = neighbours(layer, wall.given.layers)
    top = wall.H - (layer.E + above.E) / 2 if above else constant(0, "m")
    label, bottom = "Depth at which the shear has died out", maximum(*(1 / Q for _, Q in wall.K.shear_decays))
    if below:
        label, bottom = "Depth of the bottom of its band", wall.H - (below.E + layer.E) / 2
    return (
        part.step("z_t", "Depth of the top of its band", top, "m", irc.STRIP_SHEAR),
        part.step("z_b", label, bottom, "m", irc.STRIP_SHEAR),
    )


def _coefficient(part: Sheet, wall: Wall, product: Product, h: Value) -> Value:
    K_a, label = wall.K.K_a1, "Earth pressure coefficient at this depth"
    if wall.K.K_0 is not None:
        return part.step("K", label, falling_with_depth(wall.K.K_0, K_a, h, _settled(wall)), "", readings.COHERENT_K)
    if ratios := wall.basis.stiffness.get(product.type):
        return part.step("K", label, K_a * falling_with_depth(*ratios, h, _settled(wall)), "", fhwa_asd.COEFFICIENT)
    return K_a


def _anchored(part: Sheet, zone: Zone, layer: Layer, id: str, label: str) -> Value:
    length = maximum(zone.remaining(layer.L, layer.E), 0)
    clause = readings.TIER_LINE if zone.tiers else fhwa_2009.SEAT if zone.wall.loads.seat else zone.clause
    return part.step(id, label, length, "m", clause, symbol=f"{id}_{layer.number}")


def _overburden(part: Sheet, wall: Wall, layer: Layer, h: Value, heads: Heads | None, k_u: Value | None) -> Value:
    site, stress = wall.site, wall.given.reinforced.gamma * h
    terms = [stress - heads.pore_pressure if heads else stress]
    if (seat := wall.loads.seat) and wall.loads.q_d is not None:
        terms.append(wall.loads.q_d * minimum(maximum(1 - (seat.rear - seat.b) / layer.L, 0), 1))
    elif wall.loads.q_d is not None and site.crest is None:
        terms.append(wall.loads.q_d)
    if site.backfill:
        terms.append(wall.given.retained.gamma * site.backfill.height_at(layer.L) / 2)
    if site.upper and k_u is not None:
        terms.append(k_u * site.upper.sigma_d)
    return part.step("sigma_o", "Overburden from dead loads", total(terms), "kPa", irc.A2)
