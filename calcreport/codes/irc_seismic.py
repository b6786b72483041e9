"""The factors of safety under earthquake, for every basis that takes the guideline's method."""

from typing import get_args

from calcreport.codes import irc_sp102 as irc
from calcreport.codes.basis import Basis, SeismicCase
from calcreport.codes.cases import Case, Limit
from calcreport.codes.factors import RESISTANCE, SAFETY, Factor
from calcreport.engine.expression import Value
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet

SEISMIC_FACTORS = {
    "seismic": Factor("Least factor of safety: 75% of 1.5", 1.125, SAFETY),
    "seismic_bearing": Factor("Least factor of safety in bearing", 1.875, SAFETY),
    "seismic_grip": Factor("Share of pull-out and connection strength relied on", 0.8, RESISTANCE),
}


def enter_seismic(on_overturning: Clause | None, part: Sheet, basis: Basis) -> SeismicCase:
    """`on_overturning` is cited where the basis has a factor of its own for that."""
    enter = basis.factors.enter
    least = enter(part, "seismic", "factor.seismic.F", irc.SEISMIC_CASE, "F_min")
    safety: dict[Limit, tuple[Value, ...]] = dict.fromkeys(get_args(Limit), (least,))
    safety["bearing"] = (enter(part, "seismic_bearing", "factor.seismic.F_b", irc.A5),)
    if on_overturning:
        safety["overturning"] = (enter(part, "seismic_overturning", "factor.seismic.F_o", on_overturning),)
    reduction = enter(part, "seismic_grip", "factor.seismic.r", irc.A5, "r_E")
    on_yield = {
        kind: part.step(
            f"{static.id}_seismic",
            f"Least factor of safety on the yield of a {kind}",
            0.75 * static,
            "",
            irc.SEISMIC_CASE,
            symbol="F_yieldE",
        )
        for kind, static in basis.static[0].on_yield.items()
    }
    within = basis.factors.enter_own(part.part("", "factor"), "eccentricity_seismic", irc.A5, "n_eE")
    case = Case("seismic", "earthquake", safety, irc.A5, on_yield=on_yield, eccentricity=within, seismic=True)
    return SeismicCase(case, reduction)
