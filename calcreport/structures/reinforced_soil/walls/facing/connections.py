"""How a layer is held at the face, and how the courses of a stacked facing hold each other."""

from dataclasses import dataclass

from calcreport.codes import fhwa_2009
from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import SECONDARY
from calcreport.codes.cases import Case, Limit
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, minimum, tan, total
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.section.inputs import NEAR_HINGE, Inputs, Layer, Units
from calcreport.structures.reinforced_soil.section.products import Polymer, Product
from calcreport.structures.reinforced_soil.walls.facing.joints import check_joint
from calcreport.structures.reinforced_soil.walls.model import Wall


@dataclass(frozen=True)
class Connection:
    product: Product
    T_D: Value
    S_vc: Value
    #: None where no strength is given for it.
    T_conn: Value | None
    #: The limit state whose factor it takes.
    limit: Limit
    clause: Clause
    V_b: Value | None
    #: Whether its strength comes from a quick test.
    is_quick: bool = False


def holds_by_friction(given: Inputs, layer: Layer) -> bool:
    return given.facing.units is not None and "a_cs" in layer.product.given


def work_connection(part: Sheet, wall: Wall, layer: Layer, T_D: Value, mu: Value | None = None) -> Connection:
    given, product, facing = wall.given, layer.product, wall.given.facing
    height = tributary_height(layer, [*given.layers, *given.secondary_layers], wall.crown.top)
    S_vc = part.step("S_vc", "Height of facing that the connection carries", height, "m", irc.CONNECTION_SHARE)
    W_w = V_b = None
    if units := facing.units:
        W_w = _facing_weight(part, wall, units, layer)
        if units.a_u is not None and units.lambda_u is not None:
            V_b = part.step(
                "V_b", "Shear strength between courses", units.a_u + W_w * tan(units.lambda_u), "kN/m", readings.BULGING
            )
    limit: Limit
    if facing.L_r is not None and mu is not None:
        strength, limit, clause = _return_grip(wall, layer, mu, facing.L_r), "pullout", readings.WRAP
    elif units and W_w is not None and holds_by_friction(given, layer):
        is_secondary = any(layer is other for other in given.secondary_layers)
        check_joint(
            part, wall.section.site, units, layer, f"{'secondary ' if is_secondary else ''}layer {layer.number}"
        )
        strength, limit, clause = product.given["a_cs"] + W_w * tan(product.given["lambda_cs"]), "connection", irc.A5
        if "T_cap" in product.given:
            strength = minimum(strength, product.given["T_cap"])
        strength = product.per_metre_of_wall(strength)
    elif "T_m" in product.given:
        strength, limit, clause = product.along_wall("T_m"), "rupture", readings.MECHANICAL
    else:
        return Connection(product, T_D, S_vc, None, "rupture", readings.MECHANICAL, V_b)
    label, source = "Connection strength", clause
    is_quick = (
        facing.L_r is None and isinstance(product, Polymer) and _is_quick(part, wall, product, limit == "connection")
    )
    if is_quick and isinstance(product, Polymer):
        T_q = part.step("T_q", "Connection strength in a quick test", strength, "kN/m", clause)
        label, strength, source = "Long-term connection strength", product.lasting(T_q), fhwa_2009.QUICK_TEST
    T_conn = part.step("T_conn", label, strength, "kN/m", source)
    return Connection(product, T_D, S_vc, T_conn, limit, clause, V_b, is_quick)


def relied_on(wall: Wall, case: Case, strength: Value, limit: Limit = "connection") -> Expression:
    """With resistance factors an earthquake reduces only friction, and not a mechanical connection."""
    earthquake = wall.shaking(case)
    return earthquake.reduction * strength if earthquake and not (case.resistance and limit == "rupture") else strength


def check_connection(
    part: Sheet, wall: Wall, case: Case, name: str, T_c: Value, connection: Connection, net: bool = False
) -> None:
    """`net` is for the force that includes what secondary layers give back."""
    suffix, name = ("_net", f"{name} with returned load") if net else ("", name)
    if connection.T_conn is None:
        label = f"Connection of {name}, {case.title}"
        reason = f"{connection.product.name} has no `connection_strength`."
        part.not_checked(
            f"connection{suffix}",
            label,
            reason,
            connection.clause,
            group="Connections to the facing",
            role=roles.CONNECTION,
        )
        return
    strength = relied_on(wall, case, connection.T_conn, connection.limit)
    if case.resistance and not case.seismic:
        strength = minimum(strength, connection.T_D)
    part.check(
        f"connection{suffix}",
        f"Connection of {name}, {case.title}",
        case.of(connection.product).holds(connection.limit, T_c, strength),
        SECONDARY if net else case.clause or connection.clause,
        group=case.group("Connection"),
        subject="the connection is {} safe",
        kind=Kind.CONNECTION,
        role=roles.CONNECTION,
    )
    if connection.V_b is not None:
        part.check(
            f"bulging{suffix}",
            f"Shear between courses at {name}, {case.title}",
            case.holds("connection", T_c, relied_on(wall, case, connection.V_b)),
            readings.BULGING,
            group="Shear between courses",
            subject="the facing is {} safe against bulging",
            kind=Kind.BULGING,
        )


def neighbours(layer: Layer, among: list[Layer]) -> tuple[Layer | None, Layer | None]:
    """The nearest layers below and above."""
    below = [other for other in among if other.E.value < layer.E.value]
    above = [other for other in among if other.E.value > layer.E.value]
    return max(below, key=elevation, default=None), min(above, key=elevation, default=None)


def elevation(layer: Layer) -> float:
    return layer.E.value


def tributary_height(layer: Layer, among: list[Layer], top: Value) -> Expression:
    below, above = neighbours(layer, among)
    if below and above:
        return (above.E - below.E) / 2
    if above:
        return (layer.E + above.E) / 2
    return top - (below.E + layer.E) / 2 if below else top


def _is_quick(part: Sheet, wall: Wall, product: Polymer, by_friction: bool) -> bool:
    """The report says which kind of value it took."""
    test = product.connection_test or (wall.chosen.rules.friction_test if by_friction else "long-term")
    kind = "from a quick test, and is reduced" if test == "quick" else "long-term, and is not reduced"
    if product.connection_test:
        text = f"A connection strength that the designer calls {test} is {kind} for creep and durability."
    else:
        text = (
            f"Where the kind of test is not stated, a {'friction' if by_friction else 'mechanical'} connection's "
            f"strength is taken as {kind} for creep and durability. Confirm this against the test report."
        )
    part.assume(text, irc.IRC.clause("3.4"))
    return test == "quick"


def _facing_weight(part: Sheet, wall: Wall, units: Units, layer: Layer) -> Value:
    def pressing(height: Expression) -> Expression:
        if units.H_h is None:
            return height
        return minimum(height, units.H_h) if units.k_H is None else height - units.k_H * maximum(height - units.H_h, 0)

    weight, clause = pressing(wall.given.H_f - layer.E) * units.gamma_u * units.W_u, irc.A5
    if flood := wall.section.water.heads:
        weight, clause = weight - pressing(maximum(flood.z_w - layer.E, 0)) * flood.gamma_w * units.W_u, readings.WATER
    if units.H_h is None:
        return part.step("W_w", "Weight of the facing above the layer", weight, "kN/m", clause)
    clause = fhwa_2009.HINGE if units.k_H is None else NEAR_HINGE
    return part.step("W_w", "Weight of the facing that presses on the layer", weight, "kN/m", clause)


def _return_grip(wall: Wall, layer: Layer, mu: Value, L_r: Value) -> Expression:
    given, above = wall.given, neighbours(layer, wall.given.layers)[1]
    level = (layer.E + (above.E if above else given.H_f)) / 2
    stress = given.reinforced.gamma * (wall.H - level)
    if flood := wall.section.water.heads:
        stress -= flood.gamma_w * maximum(flood.z_w - level, 0)
    stress = total([stress, *(term for one in wall.section.placed for term in one.holding_within(L_r))])
    return 2 * layer.product.per_metre_of_wall(mu * L_r * stress)
