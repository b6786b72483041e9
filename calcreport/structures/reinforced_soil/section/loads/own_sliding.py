"""A strip or a pad footing slides on the fill under its own horizontal load."""

from calcreport.codes.additions import OURS
from calcreport.codes.basis import Basis
from calcreport.codes.cases import Case, factored
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Expression, Value, with_ratio
from calcreport.engine.functions import constant, maximum, minimum, tan
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.component import Footprint
from calcreport.structures.reinforced_soil.section.inputs import Inputs
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake

CLAUSE = OURS.at("sliding of a footing").interpreted(
    "A strip or a pad footing holds its horizontal load by friction alone, with the tan φ of concrete cast on the fill "
    "and the wall's factors for sliding. Where it lies behind the highest layer or on a sloping backfill, the weaker "
    "of the two fills is used. Soil in front of it or on it is ignored. The horizontal load of a live footing is taken "
    "to act only together with its vertical load. Under earthquake the inertia of the vertical load is added."
)
# A footing this far up a sloping backfill has left the reinforced fill altogether.
_ON_THE_BACKFILL = constant(0.1, "m")


def check_sliding(
    sheet: Sheet, at: Footprint, load: Value, given: Inputs, basis: Basis, earthquake: Earthquake | None
) -> None:
    assert at.F is not None
    chapter = sheet.part(f"Sliding of a footing: {at.name}", at.id)
    mu = chapter.step("mu", "Coefficient of friction under it", _friction(at, given), "", CLAUSE, symbol="mu_f")
    phi_f = basis.factors.enter(chapter, "phi_footing", "phi_f", CLAUSE) if basis.static[0].resistance else None
    for case in [*basis.static, *([earthquake.case] if earthquake else [])]:
        part, push = chapter.part(case.heading, case.name), _push(case, at, at.F)
        if earthquake and case.seismic:
            push += earthquake.A_m * load
        P = part.step("P", "Horizontal load", push, "kN/m", CLAUSE, symbol="P_f")
        W = part.step("W", "Vertical load", factored(case.on_top, load), "kN/m", CLAUSE, symbol="W_f")
        R = part.step("R", "Friction on the fill", W * mu, "kN/m", CLAUSE, symbol="R_f")
        part.check(
            "sliding",
            f"{at.name}: sliding under its horizontal load, {case.title}",
            case.holds("base sliding", P, R) if phi_f is None or case.seismic else with_ratio(P, phi_f * R),
            CLAUSE,
            group=case.group("Sliding of a footing"),
            subject="the footing is {} safe against sliding",
            kind=Kind.FOOTING,
        )
        label = "Greatest height above its base at which that load may act without tipping it"
        part.step("h_t", label, case.reduced("overturning", W * at.b / 2) / P, "m", CLAUSE)


def _push(case: Case, at: Footprint, F: Value) -> Expression:
    return factored(case.on_push(case.lateral, at.is_live), F)


def _friction(at: Footprint, given: Inputs) -> Expression:
    phi_1, phi_2 = given.reinforced.phi, given.retained.phi
    share = at.share_within(given.layers[-1].L) if at.passes else None
    if at.y is not None:
        low = maximum(1 - at.y / _ON_THE_BACKFILL, 0)
        share = low if share is None else share * low
    return tan(phi_1) if share is None else share * tan(phi_1) + (1 - share) * tan(minimum(phi_1, phi_2))
