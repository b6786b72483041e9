"""A slab strip that uses a part in N and mm, an empirical formula, choices, look-ups and a factor of safety."""

import calcreport as cr
from tests.support import CLAUSE, new_sheet

SHEAR = cr.CodeTable(
    "Shear strength",
    CLAUSE,
    "MPa",
    rows=cr.Axis("Tension steel", "%", [0.15, 0.25, 0.5, 0.75, 1], holds_below=True),
    columns=cr.Axis("Concrete grade", "MPa", [20, 30, 40], holds_above=True),
    values=[[0.28, 0.29, 0.3], [0.36, 0.37, 0.38], [0.48, 0.5, 0.51], [0.56, 0.59, 0.6], [0.62, 0.66, 0.68]],
)
DEPTH = cr.CodeTable(
    "Depth factor",
    CLAUSE,
    "",
    rows=cr.Axis("Depth", "mm", [100, 150, 200, 300], between="higher"),
    values=[1.4, 1.3, 1.2, 1],
)


def slab(d="135 mm", f_ck="35 MPa", A_st="837 mm2", units="N, mm"):
    calculation, sheet = new_sheet("Slab strip")
    loads = sheet.part("Loads")
    b, L = loads.input("b", "Width", "1 m"), loads.input("L", "Span", "4 m", source="Drawing S-12")
    w = loads.input("w", "Design load", "20 kN/m")
    M = loads.step("M", "Moment", w * L**2 / 8, "kN·m", CLAUSE)
    V = loads.step("V", "Shear", w * L / 2, "kN", CLAUSE)
    f_ck = loads.input("f_ck", "Concrete grade", f_ck)
    cracking = cr.empirical(0.7 * cr.sqrt(f_ck.number_in("MPa")), "MPa")
    f_cr = loads.step("f_cr", "Flexural strength", cracking, "MPa", CLAUSE)

    part = sheet.part("Bending", units=units)
    d, A_st = part.input("d", "Effective depth", d), part.input("A_st", "Steel", A_st)
    M_lim = part.step("M_lim", "Limiting moment", 0.138 * f_ck * b * d**2, "kN·m", CLAUSE, requires=d > 0)
    part.check("bending", "Bending", M_lim >= M, CLAUSE)
    part.decide("singly", "Kind of section", M_lim >= M, CLAUSE, then="it is singly reinforced", otherwise="it is not")
    D = part.step("D", "Overall depth", d + cr.constant(25, "mm"), "mm", CLAUSE)
    part.step("M_cr", "Cracking moment", f_cr * b * D**2 / 6, "kN·m", CLAUSE)
    part.step("V_cr", "Cracking shear", cracking * b * d / 4, "kN", CLAUSE)
    cases = [(d <= cr.constant(80, "mm"), 2 * d), (3 * d <= cr.constant(450, "mm"), 3 * d)]
    s = part.choose("s", "Greatest spacing", cases, "mm", CLAUSE, otherwise=cr.constant(450, "mm"))

    part = part.part("Shear")
    p_t = part.step("p_t", "Steel ratio", A_st / (b * d), "%", CLAUSE)
    tau_c, k = part.look_up("tau_c", "Shear strength", SHEAR, p_t, f_ck), part.look_up("k", "Depth factor", DEPTH, d)
    part.check("shear", "Shear", cr.factor_of_safety(k * tau_c * b * d, V, 1.5), CLAUSE)
    part.check("stress", "Greatest stress", V / (b * d) <= cracking, CLAUSE)

    after = sheet.part("Bars")
    n = after.step("n", "Least number of bars", L / s, "", CLAUSE)
    after.holds(d < L / 20)
    after.check("bars", "Bars", n <= 40, CLAUSE)
    return calculation
