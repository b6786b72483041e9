"""The design acceleration, and the factors of safety asked for under earthquake."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import MOVEMENT
from calcreport.codes.basis import Basis
from calcreport.codes.cases import Case
from calcreport.engine.expression import Value
from calcreport.engine.functions import atan
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.schema.loads import Seismic
from calcreport.structures.reinforced_soil.section.seismic.acceleration import enter_acceleration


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
    #: Where the whole thrust is Mononobe and Okabe's.
    thrust: "Thrust | None" = None
    movement: "Movement | None" = None


class Thrust(NamedTuple):
    """Its acceleration, its coefficient, and its angle to the normal of the block's back."""

    k_h: Value
    K_AE: Value
    delta: Value


class Movement(NamedTuple):
    #: The peak velocity of the ground.
    PGV: Value
    allowed: Value | None
    #: The earthquake at which a block that yields would move as far as is allowed.
    yielding: Earthquake | None


def enter_earthquake(part: Sheet, seismic: Seismic, basis: Basis) -> Earthquake:
    case, reduction = basis.enter_seismic(part, basis)
    A_m = enter_acceleration(part, seismic)
    tilt = part.step(
        "seismic.lambda", "Angle by which it tilts gravity", atan(A_m), "deg", irc.IRC.at("Eqn A3.4"), symbol="lambda_E"
    )
    return Earthquake(case, A_m, tilt, reduction, seismic.method == "whole block")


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
