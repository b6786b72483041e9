"""The design acceleration, and the factors of safety asked for under earthquake."""

from dataclasses import dataclass
from typing import get_args

from calcreport.codes import fhwa_asd, is1893
from calcreport.codes import irc_sp102 as irc
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import atan, constant
from calcreport.engine.sheet import Sheet
from calcreport.project.loads import Seismic
from calcreport.walls.bases import Basis
from calcreport.walls.cases import Case, Limit


@dataclass(frozen=True)
class Earthquake:
    case: Case
    A_m: Value
    tilt: Value
    reduction: Value
    whole_block: bool


def enter_earthquake(part: Sheet, seismic: Seismic, basis: Basis) -> Earthquake:
    least = part.factor(
        "factor.seismic.F", "Least factor of safety: 75% of 1.5", 1.125, irc.SEISMIC_CASE, symbol="F_min"
    )
    safety: dict[Limit, tuple[Value, ...]] = dict.fromkeys(get_args(Limit), (least,))
    safety["bearing"] = (part.factor("factor.seismic.F_b", "Least factor of safety in bearing", 1.875, irc.A5),)
    if basis.seismic_overturning:
        safety["overturning"] = (
            part.factor(
                "factor.seismic.F_o",
                "Least factor of safety in overturning",
                basis.seismic_overturning,
                fhwa_asd.FACTORS,
            ),
        )
    reduction = part.factor(
        "factor.seismic.r", "Share of pull-out and connection strength relied on", 0.8, irc.A5, symbol="r_E"
    )
    label = "Greatest acceleration of the wall, as a fraction of g"
    if seismic.wall_acceleration:
        A_m = part.input("seismic.A_m", label, seismic.wall_acceleration, irc.A3, unit="")
    else:
        A = _ground_acceleration(part, seismic)
        A_m = part.step("seismic.A_m", label, (1.45 - A) * A, "", irc.IRC.at("Eqn A3.1"))
    tilt = part.step(
        "seismic.lambda", "Angle by which it tilts gravity", atan(A_m), "deg", irc.IRC.at("Eqn A3.4"), symbol="lambda_E"
    )
    return Earthquake(
        Case("seismic", "earthquake", safety, irc.A5), A_m, tilt, reduction, seismic.method == "whole block"
    )


def _ground_acceleration(part: Sheet, seismic: Seismic) -> Value:
    label = "Greatest acceleration of the ground, as a fraction of g"
    if seismic.ground_acceleration:
        return part.input("seismic.A", label, seismic.ground_acceleration, irc.A3, unit="")
    assert seismic.zone
    clause = is1893.ACCELERATION if seismic.importance_factor else is1893.ZONE_ALONE
    Z = part.factor("seismic.Z", f"Zone factor for zone {seismic.zone}", is1893.ZONE_FACTORS[seismic.zone], clause)
    if not (seismic.importance_factor and seismic.response_reduction):
        return part.step("seismic.A", label, Z / 2, "", clause)
    importance = part.input("seismic.I", "Importance factor", seismic.importance_factor, clause, unit="")
    R = part.input("seismic.R", "Response reduction factor", seismic.response_reduction, clause, unit="")
    spectrum: Expression | float = is1893.PLATEAU
    if seismic.period and seismic.soil_type:
        T = part.input("seismic.T", f"Natural period, on {seismic.soil_type} soil", seismic.period, clause, unit="s")
        corner, numerator = is1893.SPECTRA[seismic.soil_type]
        if T.value > corner:
            spectrum = constant(numerator, "s") / T
    S_a = part.step("seismic.S_a", "Spectral acceleration, as a fraction of g", spectrum, "", clause)
    return part.step("seismic.A", label, (Z / 2) * (importance / R) * S_a, "", clause)
