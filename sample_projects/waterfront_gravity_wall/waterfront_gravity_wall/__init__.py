"""A waterfront gravity wall under earthquake, after NPTEL lecture 32, as a kind of structure for calcreport."""

from pathlib import Path

import calcreport as cr
from calcreport import Key, atan, cos, sin, sqrt, tan

LECTURE = cr.Standard(
    "NPTEL lecture 32",
    "K. Deb, Advanced Foundation Engineering: Seismic Design of Retaining Wall",
    "undated transcript",
)
LECTURE_13 = cr.Standard(
    "NPTEL lecture 13", "K. Rajagopal, Seismic Loads and Internal Stability Analysis", "undated transcript"
)
WATER = LECTURE.at("hydrodynamic force")
ACTIVE = LECTURE_13.at("Mononobe Okabe method").interpreted(
    "The back is taken as smooth. The grains weigh their buoyant weight and have the inertia of their dry weight, "
    "since the pore water is counted apart."
)
PASSIVE = LECTURE.at("passive case").interpreted(
    "The lecture's passive coefficient is garbled, so the standard Mononobe-Okabe form is used."
)
SAFETY = LECTURE_13.at("factors of safety")
STATICS = SAFETY.interpreted(
    "The wall is a rigid block that slides on its base or turns about its toe. The soil in front resists sliding under "
    "earthquake, and is otherwise ignored."
)

SOIL = {
    "saturated_unit_weight": Key.quantity("Saturated unit weight", "20 kN/m3", "14 kN/m3", "25 kN/m3"),
    "dry_unit_weight": Key.quantity("Dry unit weight", "16.5 kN/m3", "8 kN/m3", "24 kN/m3"),
    "friction_angle": Key.quantity("Friction angle", "34 deg", "20 deg", "45 deg"),
    "base_friction_angle": Key.quantity("Friction angle under the base", "30 deg", "10 deg", "40 deg"),
}
SCHEMA = {
    "height": Key.quantity("Height of the wall", "6 m", "0.5 m", "25 m", help="The water stands at its top."),
    "width": Key.quantity("Width of the wall", "5.5 m", "0.3 m", "30 m"),
    "depth_in_front": Key.quantity("Depth of soil in front", "1 m", "0 m", "10 m", help="Leave out what can scour."),
    "concrete_unit_weight": Key.quantity(
        "Unit weight of concrete", "24 kN/m3", "18 kN/m3", "26 kN/m3", default="24 kN/m3"
    ),
    "water_unit_weight": Key.quantity(
        "Unit weight of water", "9.81 kN/m3", "9.7 kN/m3", "10.5 kN/m3", default="9.81 kN/m3"
    ),
    "seismic_coefficient": Key.quantity("Horizontal seismic coefficient", 0.1, 0, 0.5),
    "overturning_factor": Key.quantity("Least factor of safety against overturning", 2, 1.5, 4, default=2),
    "soil": Key.table("Soil", SOIL, help="The same granular soil lies behind the wall and in front of it."),
}


def calculate(sheet: cr.Sheet, wall: cr.Inputs) -> None:
    sheet.assume("Water stands at the top of the wall on both sides, so the still-water pressures cancel.")
    sheet.assume("The fill is level, carries no surcharge, drains freely and does not liquefy.")
    sheet.assume("Vertical acceleration is ignored.")

    given = sheet.part("Design input parameters")
    H = given.input("H", "Height of the wall, and depth of water", wall.height)
    B = given.input("B", "Width of the wall", wall.width)
    D = given.input("D", "Depth of soil in front", wall.depth_in_front)
    gamma_c = given.input("gamma_c", "Unit weight of concrete", wall.concrete_unit_weight)
    gamma_s = given.input("gamma_sat", "Saturated unit weight of the soil", wall.soil.saturated_unit_weight)
    gamma_d = given.input("gamma_d", "Dry unit weight of the soil", wall.soil.dry_unit_weight)
    gamma_w = given.input("gamma_w", "Unit weight of water", wall.water_unit_weight)
    phi = given.input("phi", "Friction angle of the soil", wall.soil.friction_angle)
    delta = given.input("delta_b", "Friction angle under the base", wall.soil.base_friction_angle)
    k_h = given.input("k_h", "Horizontal seismic coefficient", wall.seismic_coefficient)
    F_s = given.factor("F_s", "Least factor of safety against sliding", 1.5, SAFETY)
    F_o = given.input("F_o", "Least factor of safety against overturning", wall.overturning_factor)
    r_E = given.factor("r_E", "Share of those factors that is needed under earthquake", 0.75, SAFETY)

    soil = sheet.part("Earth pressure", "soil")
    gamma_b = soil.step("gamma_b", "Buoyant unit weight", gamma_s - gamma_w, "kN/m3", ACTIVE)
    theta = soil.step("theta", "Tilt of gravity", atan(k_h * gamma_d / gamma_b), "deg", ACTIVE)
    root = soil.step(
        "r",
        "Root in both coefficients",
        sqrt(sin(phi) * sin(phi - theta) / cos(theta)),
        "",
        ACTIVE,
        requires=theta <= phi,
        otherwise="the earthquake tilts gravity by more than the friction angle",
    )
    K_a = soil.step("K_a", "Active coefficient", (1 - sin(phi)) / (1 + sin(phi)), "", ACTIVE)
    K_AE = soil.step(
        "K_AE", "Under earthquake", cos(phi - theta) ** 2 / (cos(theta) ** 2 * (1 + root) ** 2), "", ACTIVE
    )
    K_PE = soil.step(
        "K_PE", "Passive, under earthquake", cos(phi - theta) ** 2 / (cos(theta) ** 2 * (1 - root) ** 2), "", PASSIVE
    )
    P_A = soil.step("P_A", "Static thrust, at H/3", K_a * gamma_b * H**2 / 2, "kN/m", ACTIVE)
    P_D = soil.step("Delta_P", "Dynamic increment, at 0.6 H", (K_AE - K_a) * gamma_b * H**2 / 2, "kN/m", ACTIVE)
    P_PE = soil.step(
        "P_PE",
        "Passive resistance",
        K_PE * gamma_b * D**2 / 2,
        "kN/m",
        PASSIVE,
        requires=D < H,
        otherwise="the soil in front is as high as the wall",
    )

    water = sheet.part("Water", "water")
    P_1 = water.step(
        "P_1", "Hydrodynamic force of the sea, 0.6 H below the surface", 7 * k_h * gamma_w * H**2 / 12, "kN/m", WATER
    )
    P_w = water.step("P_w", "With that of the pore water", P_1 + 0.7 * P_1, "kN/m", WATER)

    static = sheet.part("Stability with no earthquake", "static")
    W = static.step("W", "Buoyant weight of the wall", (gamma_c - gamma_w) * B * H, "kN/m", STATICS)
    M_r = static.step("M_r", "Resisting moment about the toe", W * B / 2, "kN·m/m", STATICS)
    check(static, "sliding", "Sliding", W * tan(delta), P_A, F_s)
    check(static, "overturning", "Overturning", M_r, P_A * H / 3, F_o)

    seismic = sheet.part("Stability under earthquake", "seismic")
    P_I = seismic.step("P_I", "Inertia of the wall, at H/2", k_h * gamma_c * B * H, "kN/m", STATICS)
    R_h = seismic.step("R_h", "Sliding force", P_A + P_D + P_w + P_I, "kN/m", STATICS)
    check(seismic, "sliding", "Sliding under earthquake", W * tan(delta) + P_PE, R_h, r_E * F_s)
    M_o = seismic.step("M_o", "Overturning moment", (P_A / 3 + 0.6 * P_D + 0.4 * P_w + P_I / 2) * H, "kN·m/m", STATICS)
    check(seismic, "overturning", "Overturning under earthquake", M_r, M_o, r_E * F_o)
    reason = "This example covers only sliding and overturning."
    sheet.not_checked("rest", "Bearing, slip surfaces, waves and mooring loads", reason, SAFETY)


def check(
    part: cr.Sheet, failure: str, label: str, resisting: cr.Expression, acting: cr.Expression, least: cr.Expression
) -> None:
    part.check(
        failure,
        label,
        cr.factor_of_safety(resisting, acting, least),
        SAFETY,
        subject=f"the wall is {{}} safe against {failure}",
    )


def drawings(sheet: cr.Sheet, wall: cr.Inputs) -> list[cr.Drawing]:
    H, B, D = (sheet[id].value for id in ("H", "B", "D"))
    section = cr.Drawing("Cross-section", height=70)
    section.polygon([(-4, D), (0, D), (0, 0), (B, 0), (B, H), (B + 4, H), (B + 4, -1), (-4, -1)], "light")
    section.polygon([(0, 0), (B, 0), (B, H), (0, H)], "dark")
    section.line([(-4, H), (0, H)], "dotted")
    section.text((-2, H), "Sea", "middle", shift=(0, -3))
    section.dimension((0, H), (B, H), f" = {B:g} m", 4, symbol="B")
    section.dimension((B + 4, 0), (B + 4, H), f" = {H:g} m", -4, symbol="H")
    return [section]


KIND = cr.StructureKind(
    key="gravity_walls",
    title="Waterfront gravity wall",
    schema=SCHEMA,
    calculate=calculate,
    drawings=drawings,
    corrections=Path(__file__).with_name("corrections.toml"),
)
