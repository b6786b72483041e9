"""The design acceleration, and the factors of safety asked for under earthquake."""

from dataclasses import dataclass, replace
from typing import get_args

from calcreport.codes import fhwa_asd
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import MOVEMENT
from calcreport.codes.basis import Basis
from calcreport.codes.cases import Case, Limit
from calcreport.engine.expression import Value
from calcreport.engine.functions import atan
from calcreport.engine.sheet import Sheet
from calcreport.project.loads import Seismic
from calcreport.section.acceleration import enter_acceleration


@dataclass(frozen=True)
class Earthquake:
    case: Case
    A_m: Value
    tilt: Value
    reduction: Value
    whole_block: bool
    #: What it adds to the active coefficient under a slope.
    increment: Value | None = None
    #: What leads the ids of its values.
    prefix: str = "seismic"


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
    A_m = enter_acceleration(part, seismic)
    tilt = part.step(
        "seismic.lambda", "Angle by which it tilts gravity", atan(A_m), "deg", irc.IRC.at("Eqn A3.4"), symbol="lambda_E"
    )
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
    return Earthquake(
        Case("seismic", "earthquake", safety, irc.A5, on_yield=on_yield, seismic=True),
        A_m,
        tilt,
        reduction,
        seismic.method == "whole block",
    )


def enter_outside(sheet: Sheet, seismic: Seismic, inside: Earthquake) -> Earthquake | None:
    """The earthquake for the whole block, where it has one of its own."""
    if not (seismic.external_acceleration and seismic.allowed_movement):
        return None
    prefix = "seismic.external"
    part, label = sheet.part("", prefix), "Acceleration for external stability, as a fraction of g"
    A_e = part.input("A_m", label, seismic.external_acceleration, MOVEMENT, unit="", symbol="A_e")
    tilt = part.step("lambda", "Angle by which that tilts gravity", atan(A_e), "deg", MOVEMENT, symbol="lambda_e")
    part.check("least", "Separate acceleration against half the wall's", A_e >= inside.A_m / 2, MOVEMENT)
    allowed = seismic.allowed_movement.typed
    part.assume(f"The designer states that the client allows the wall to move {allowed} in an earthquake.", MOVEMENT)
    reason = f"Show by a separate calculation that it is within the {allowed} allowed."
    part.not_checked("movement", "Movement of the wall in an earthquake", reason, MOVEMENT)
    return replace(inside, A_m=A_e, tilt=tilt, prefix=prefix)
