"""Superimposed walls: the four cases of Annexure A4, and what each tier does to the other."""

from dataclasses import dataclass, replace

from calcreport.codes import irc_readings as readings
from calcreport.codes.cases import Case, factored_loads
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import degrees, maximum, minimum, tan, total
from calcreport.engine.quantities import Quantity
from calcreport.engine.sheet import Graph, Sheet
from calcreport.project import schema, sections
from calcreport.project.products import is_inextensible
from calcreport.section.inputs import optional
from calcreport.soil.earth_pressure import rankine_active

_MEANINGS = {
    "i": "the tiers are so close that they act as one wall",
    "ii": "the tiers are so far apart that each stands alone",
    "iii": "the whole weight of the upper wall presses on every layer of the lower",
    "iv": "the weight of the upper wall reaches the lower face only at depth",
}


@dataclass(frozen=True)
class Tiers:
    upper: schema.Wall
    lower: schema.Wall
    case: str
    D: Value
    H_1: Value
    H_2: Value
    #: The level of the upper pad above the lower.
    E_0: Value
    phi: Value
    #: The cases that lie across a boundary within a tenth of the setback.
    near: list[str]


def classify(part: Sheet, upper: schema.Wall, lower: schema.Wall, case: str = "") -> Tiers:
    """With `case`, the tiers are taken to be of that one."""
    clause = readings.A4_3
    assert upper.setback
    D = part.input("D", "Setback of the upper face behind the lower", upper.setback, clause, unit="m")
    H_2 = part.input("H_2", f"Lower wall, {lower.name}: height", lower.height, clause, unit="m")
    phi = part.input(
        "phi_r", "Lower wall: friction angle of its fill", lower.soil.reinforced.friction_angle, clause, unit="deg"
    )
    H_fu = part.input("H_fu", f"Upper wall, {upper.name}: height of the facing", upper.height, clause, unit="m")
    D_mu = part.input("D_mu", "Upper wall: embedment", upper.embedment, clause, unit="m")
    t_cu = optional(part, "t_cu", "Upper wall: road crust", upper.loads.crust_thickness, "m", clause)
    H_1 = part.step(
        "H_1", "Height of the upper wall above the lower", (H_fu if t_cu is None else H_fu + t_cu) - D_mu, "m", clause
    )
    E_0 = part.step("E_0", "Level of the upper pad above the lower", H_2 - D_mu, "m", clause)
    limits = {
        name: part.step(f"D_{name}", f"Greatest setback of case {name}", limit, "m", clause)
        for name, limit in (
            ("i", (H_1 + H_2) / 20),
            ("iii", H_2 * tan(degrees(45) - phi / 2)),
            ("iv", H_2 * tan(degrees(90) - phi)),
        )
    }

    def case_at(setback: Expression) -> str:
        return next((name for name, limit in limits.items() if (setback <= limit).holds), "ii")

    case = case or next((name for name, limit in limits.items() if part._chooses(D <= limit)), "ii")
    close = [limit for limit in limits.values() if part._chooses(abs(D - limit) <= limit / 10)]
    near = {case_at(limit * side) for limit in close for side in (0.999, 1.001)} - {case}
    part.text(f"This is case {case}: {_MEANINGS[case]}.")
    return Tiers(upper, lower, case, D, H_1, H_2, E_0, phi, sorted(near))


def case_of(upper: schema.Wall, lower: schema.Wall) -> str:
    return classify(Sheet(Graph(), ""), upper, lower).case


def one_wall_fault(upper: schema.Wall, lower: schema.Wall, project: schema.Project) -> str:
    """Why two tiers cannot be worked as one, and the mend; or nothing."""

    def build(wall: schema.Wall) -> object:
        fills = [
            (fill.friction_angle.value, fill.unit_weight.value) for fill in (wall.soil.reinforced, wall.soil.retained)
        ]
        facing = {key: getattr(value, "value", value) for key, value in wall.facing}
        return fills, facing, is_inextensible(project.products[wall.layers[0].product])

    if build(upper) != build(lower):
        return "their fills, facings or kinds of reinforcement differ. Make them alike, or widen the setback"
    lowest = min(layer.elevation.value for layer in (*upper.layers, *upper.secondary_layers))
    if lowest < upper.embedment.value:
        return 'a layer of the upper lies below the top of the lower. Give the upper embedment = "0 m"'
    loaded = max((strip.offset.value + strip.width.value / 2 for strip in upper.loads.strips), default=0)
    if loaded > min(lower.length_of(layer).value for layer in lower.layers):
        return "a strip load on the upper ends beyond the layers of the lower. Lengthen them"
    return ""


def as_one_wall(upper: schema.Wall, lower: schema.Wall) -> schema.Wall:
    """The single wall of case i."""

    def raised(level: Quantity) -> Quantity:
        return replace(
            level,
            value=round(level.value + lower.height.value - upper.embedment.value, 9),
            unit=lower.height.unit,
            typed="",
        )

    def lifted(layers: list[schema.PrimaryLayer] | list[schema.SecondaryLayer]) -> list[sections.Layer]:
        return [
            layer.model_copy(update={"elevation": raised(layer.elevation), "length": upper.length_of(layer)})
            for layer in layers
        ]

    return lower.model_copy(
        update={
            "height": raised(upper.height),
            "loads": upper.loads,
            "layers": [*lower.layers, *lifted(upper.layers)],
            "secondary_layers": [*lower.secondary_layers, *lifted(upper.secondary_layers)],
        }
    )


@dataclass(frozen=True)
class UpperLoad:
    """The upper wall as a load on the lower, in cases iii and iv."""

    tiers: Tiers
    L_1: Value
    sigma_d: Value
    sigma_l: Value | None
    #: The unfactored thrusts on the upper wall, from dead loads and from traffic.
    P_d: Value
    P_l: Value | None
    ramp: tuple[Value, Value] | None

    def pressure(self, dead: Value | None = None, live: Value | None = None) -> Expression:
        return total(factored_loads((dead, self.sigma_d), (live, self.sigma_l)))

    def thrust(self, case: Case) -> Expression:
        return total(factored_loads((case.lateral, self.P_d), (case.traffic_behind, self.P_l)))

    def covered(self, x: Expression) -> Expression:
        """The width of the upper wall's ground within x of the lower face."""
        return maximum(x - self.tiers.D, 0)

    def share_on(self, x: Expression) -> Expression:
        return minimum(self.covered(x) / self.L_1, 1)

    def reach(self, part: Sheet, h: Value) -> Value:
        """The share of the upper wall's pressure that the lower face feels at a depth."""
        label = "Share of the upper wall's pressure that reaches the layer"
        if self.ramp is None:
            return part.step("k_u", label, 1, "", readings.A4_3)
        start, end = self.ramp
        return part.step("k_u", label, minimum(maximum((h - start) / (end - start), 0), 1), "", readings.TIER_STRESS)


def work_upper_load(part: Sheet, tiers: Tiers) -> UpperLoad:
    upper, H_1, clause = tiers.upper, tiers.H_1, readings.UPPER_TIER

    def given(symbol: str, label: str, quantity: Quantity, unit: str) -> Value:
        return part.input(symbol, f"Upper wall: {label}", quantity, readings.A4_3, unit=unit)

    lowest = min(upper.layers, key=lambda layer: layer.elevation.value)
    L_1 = given("L_u", "length of its lowest layer", upper.length_of(lowest), "m")
    gamma = given("gamma_1u", "unit weight of its reinforced fill", upper.soil.reinforced.unit_weight, "kN/m3")
    gamma_2 = given("gamma_2u", "unit weight of its retained fill", upper.soil.retained.unit_weight, "kN/m3")
    phi_2 = given("phi_2u", "friction angle of its retained fill", upper.soil.retained.friction_angle, "deg")
    q_d = [given("q_du", "dead surcharge", upper.loads.dead_surcharge, "kPa")] if upper.loads.dead_surcharge else []
    q_l = given("q_lu", "traffic", upper.loads.traffic, "kPa") if upper.loads.traffic else None
    strips, shears = [], []
    for number, strip in enumerate(upper.loads.strips, 1):
        Q = given(f"Q_u{number}", f"{strip.name}, pressure", strip.pressure, "kPa")
        strips.append(Q * given(f"b_u{number}", f"{strip.name}, width", strip.width, "m") / L_1)
        if strip.horizontal_load:
            shears.append(given(f"F_u{number}", f"{strip.name}, horizontal load", strip.horizontal_load, "kN/m"))
    sigma_d = part.step(
        "sigma_u",
        "Dead pressure under the upper wall",
        total([gamma * H_1, *q_d, *strips]),
        "kPa",
        clause,
        symbol="sigma_up",
    )
    K = part.step("K_au", "Active coefficient behind the upper wall", rankine_active(phi_2), "", clause)
    thrust = total([K * total([gamma_2 * H_1 / 2, *q_d]) * H_1, *shears])
    P_d = part.step("P_du", "Thrust on the upper wall from dead loads", thrust, "kN/m", clause)
    P_l = (
        None
        if q_l is None
        else part.step("P_lu", "Thrust on the upper wall from traffic", K * q_l * H_1, "kN/m", clause)
    )
    ramp = None
    if tiers.case == "iv":
        ramp = (
            part.step(
                "zeta_1",
                "Depth at which its pressure first reaches the face",
                tiers.D * tan(tiers.phi),
                "m",
                readings.TIER_STRESS,
            ),
            part.step(
                "zeta_2",
                "Depth from which all of it does",
                tiers.D * tan(degrees(45) + tiers.phi / 2),
                "m",
                readings.TIER_STRESS,
            ),
        )
    return UpperLoad(tiers, L_1, sigma_d, q_l, P_d, P_l, ramp)
