"""A waterfront gravity wall under earthquake, after NPTEL lecture 32, written with the Python API alone.

The lecture gives the method and no numbers, so every input is our own example.
Run: python sample_projects/waterfront_gravity_wall.py [FOLDER]
"""

import sys

import calcreport as cr
from calcreport import atan, cos, sin, sqrt, tan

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


def calculate():
    calculation = cr.Calculation("Waterfront gravity wall under earthquake")
    sheet = calculation.section("Wall")
    sheet.assume("Water stands at the top of the wall on both sides, so the still-water pressures cancel.")
    sheet.assume("The fill drains freely and does not liquefy. Vertical acceleration is ignored.")

    given = sheet.part("Design input parameters")
    H = given.input("H", "Height of the wall, and depth of water", "6 m")
    B = given.input("B", "Width of the wall", "5.5 m")
    D = given.input("D", "Depth of soil in front", "1 m")
    gamma_c = given.input("gamma_c", "Unit weight of concrete", "24 kN/m3")
    gamma_s = given.input("gamma_sat", "Saturated unit weight of the soil", "20 kN/m3")
    gamma_d = given.input("gamma_d", "Dry unit weight of the soil", "16.5 kN/m3")
    gamma_w = given.input("gamma_w", "Unit weight of water", "9.81 kN/m3")
    phi = given.input("phi", "Friction angle of the soil", "34 deg")
    delta = given.input("delta_b", "Friction angle under the base", "30 deg")
    k_h = given.input("k_h", "Horizontal seismic coefficient", 0.1)
    F_min = given.factor("F_min", "Least factor of safety: 75% of 1.5", 1.125, SAFETY)
    given.figure(drawing(H.value, B.value, D.value))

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
    P_PE = soil.step("P_PE", "Passive resistance", K_PE * gamma_b * D**2 / 2, "kN/m", PASSIVE)

    water = sheet.part("Water", "water")
    P_1 = water.step(
        "P_1", "Hydrodynamic force of the sea, 0.6 H below the surface", 7 * k_h * gamma_w * H**2 / 12, "kN/m", WATER
    )
    P_w = water.step("P_w", "With that of the pore water", P_1 + 0.7 * P_1, "kN/m", WATER)

    wall = sheet.part("Stability", "wall")
    W = wall.step("W", "Buoyant weight of the wall", (gamma_c - gamma_w) * B * H, "kN/m", SAFETY)
    P_I = wall.step("P_I", "Inertia of the wall, at H/2", k_h * gamma_c * B * H, "kN/m", SAFETY)
    R_h = wall.step("R_h", "Sliding force", P_A + P_D + P_w + P_I, "kN/m", SAFETY)
    wall.check(
        "sliding",
        "Sliding",
        (W * tan(delta) + P_PE) / R_h >= F_min,
        SAFETY,
        subject="the wall is {} safe against sliding",
    )
    M_o = wall.step("M_o", "Overturning moment", (P_A / 3 + 0.6 * P_D + 0.4 * P_w + P_I / 2) * H, "kN·m/m", SAFETY)
    wall.check(
        "overturning",
        "Overturning",
        W * B / 2 / M_o >= F_min,
        SAFETY,
        subject="the wall is {} safe against overturning",
    )
    wall.not_checked(
        "rest", "Bearing, slip circles and static loads", "This example covers the earthquake alone.", SAFETY
    )
    return calculation


def drawing(H, B, D):
    section = cr.Drawing("Cross-section", height=70)
    section.polygon([(-4, D), (0, D), (0, 0), (B, 0), (B, H), (B + 4, H), (B + 4, -1), (-4, -1)], "light")
    section.polygon([(0, 0), (B, 0), (B, H), (0, H)], "dark")
    section.line([(-4, H), (0, H)], "dotted")
    section.text((-2, H), "Sea", "middle", shift=(0, -3))
    section.dimension((0, H), (B, H), f" = {B:g} m", 4, symbol="B")
    section.dimension((B + 4, 0), (B + 4, H), f" = {H:g} m", -4, symbol="H")
    return section


if __name__ == "__main__":
    print(*cr.write_report(calculate(), sys.argv[1] if sys.argv[1:] else "out", "waterfront_gravity_wall"), sep="\n")
