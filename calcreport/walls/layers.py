"""What each layer has whatever the load: its depth, its share of the wall, its anchorage and its strengths."""

from dataclasses import dataclass

from calcreport.codes import irc_sp102 as irc
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import degrees, maximum, minimum, tan
from calcreport.engine.sheet import Sheet
from calcreport.walls.inputs import Layer, Product
from calcreport.walls.model import Wall


@dataclass(frozen=True)
class Connection:
    S_vc: Value
    W_w: Value
    T_conn: Value


@dataclass(frozen=True)
class Level:
    """A primary layer in its place in the wall."""

    layer: Layer
    h: Value
    S_v: Value
    L_e: Value
    mu: Value
    T_D: Value
    connection: Connection
    #: The width over which each strip load has spread at this depth.
    spreads: list[Value]


def work_level(part: Sheet, wall: Wall, layer: Layer) -> Level:
    given, product, E = wall.given, layer.product, layer.E
    h = part.step("h", "Depth below the top of the wall", wall.H - E, "m", irc.A5)
    height = _tributary_height(layer, given.layers, wall.H)
    S_v = part.step("S_v", "Height of wall that the layer carries", height, "m", irc.TRIBUTARY_HEIGHT)
    spreads = [
        part.step(
            f"D_j_{strip.number}",
            f"{strip.name}: width over which it has spread",
            minimum(h + strip.b, (h + strip.b) / 2 + strip.d),
            "m",
            irc.TIE_BACK,
        )
        for strip in given.strips
    ]
    anchored = given.L - E / tan(degrees(45) + given.reinforced.phi / 2)
    if given.omega is not None:
        anchored += E * tan(given.omega)
    L_e = part.step(
        "L_e",
        "Length anchored behind the failure line",
        maximum(anchored, 0),
        "m",
        irc.ANCHORAGE,
        symbol=f"L_e_{layer.number}",
    )
    mu = part.step(
        "mu", "Coefficient of friction in pull-out", product.C_i * product.alpha * tan(given.reinforced.phi), "", irc.A5
    )
    return Level(layer, h, S_v, L_e, mu, work_strength(part, product), work_connection(part, wall, layer), spreads)


def work_strength(part: Sheet, product: Product) -> Value:
    strength = per_metre_of_wall(product, product.T_ult) / (product.RF_D * product.RF_ID * product.RF_CR)
    clause = irc.A5 if product.R_c is None else irc.COVERAGE
    return part.step("T_D", f"Design strength of {product.name}", strength, "kN/m", clause)


def work_connection(part: Sheet, wall: Wall, layer: Layer) -> Connection:
    given, product = wall.given, layer.product
    height = _tributary_height(layer, [*given.layers, *given.secondary_layers], given.H_f)
    S_vc = part.step("S_vc", "Height of facing that the connection carries", height, "m", irc.CONNECTION_SHARE)
    weight = (given.H_f - layer.E) * given.gamma_u * given.W_u
    W_w = part.step("W_w", "Weight of the facing above the layer", weight, "kN/m", irc.A5)
    strength = per_metre_of_wall(product, product.a_cs + W_w * tan(product.lambda_cs))
    return Connection(S_vc, W_w, part.step("T_conn", "Ultimate connection strength", strength, "kN/m", irc.A5))


def per_metre_of_wall(product: Product, strength: Expression) -> Expression:
    return strength if product.R_c is None else product.R_c * strength


def neighbours(layer: Layer, among: list[Layer]) -> tuple[Layer | None, Layer | None]:
    """The nearest layers below and above."""
    below = [other for other in among if other.E.value < layer.E.value]
    above = [other for other in among if other.E.value > layer.E.value]
    return max(below, key=_elevation, default=None), min(above, key=_elevation, default=None)


def _elevation(layer: Layer) -> float:
    return layer.E.value


def _tributary_height(layer: Layer, among: list[Layer], top: Value) -> Expression:
    below, above = neighbours(layer, among)
    if below and above:
        return (above.E - below.E) / 2
    if above:
        return (layer.E + above.E) / 2
    return top - (below.E + layer.E) / 2 if below else top
