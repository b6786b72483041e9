"""The design acceleration."""

from calcreport.codes import irc_sp102 as irc
from calcreport.codes import is1893
from calcreport.codes.additions import PEAK_ACCELERATION
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import constant, maximum
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.schema.loads import Seismic


def enter_acceleration(part: Sheet, seismic: Seismic) -> Value:
    label = "Greatest acceleration of the reinforced soil, as a fraction of g"
    if seismic.wall_acceleration:
        A_m = part.input("seismic.A_m", label, seismic.wall_acceleration, irc.A3, unit="")
    elif part.holds((A := ground_acceleration(part, seismic)) > 0.45):
        A_m = part.step("seismic.A_m", label, maximum(_amplified(A), A), "", PEAK_ACCELERATION)
    else:
        A_m = part.step("seismic.A_m", label, _amplified(A), "", irc.IRC.at("Eqn A3.1"))
    if zone := seismic.site_zone:
        part.check(
            "seismic.least",
            f"Given acceleration against that of zone {zone}",
            A_m >= _amplified(_zone_factor(part, zone, is1893.ACCELERATION) / 2),
            PEAK_ACCELERATION,
            binding=False,
        )
    return A_m


def _amplified(A: Expression) -> Expression:
    return (1.45 - A) * A


def _zone_factor(part: Sheet, zone: str, clause: Clause) -> Value:
    return part.factor("seismic.Z", f"Zone factor for zone {zone}", is1893.ZONE_FACTORS[zone], clause)


def ground_acceleration(part: Sheet, seismic: Seismic) -> Value:
    label = "Greatest acceleration of the ground, as a fraction of g"
    if seismic.ground_acceleration:
        return part.input("seismic.A", label, seismic.ground_acceleration, irc.A3, unit="")
    assert seismic.zone
    clause = is1893.ACCELERATION if seismic.importance_factor else is1893.ZONE_ALONE
    Z = _zone_factor(part, seismic.zone, clause)
    if not (seismic.importance_factor and seismic.response_reduction):
        return part.step("seismic.A", label, Z / 2, "", clause)
    importance = part.input("seismic.I", "Importance factor", seismic.importance_factor, clause, unit="")
    R = part.input("seismic.R", "Response reduction factor", seismic.response_reduction, clause, unit="")
    spectrum: Expression | float = is1893.PLATEAU
    plateau = None
    if seismic.period and seismic.soil_type:
        T = part.input("seismic.T", f"Natural period, on {seismic.soil_type} soil", seismic.period, clause, unit="s")
        corner, numerator = is1893.SPECTRA[seismic.soil_type]
        if T.value > corner:
            spectrum = constant(numerator, "s") / T
        else:
            plateau = T <= constant(corner, "s")
    S_a = part.step("seismic.S_a", "Spectral acceleration, as a fraction of g", spectrum, "", clause, requires=plateau)
    A_h = part.step(
        "seismic.A_h", "Seismic coefficient from the spectrum", (Z / 2) * (importance / R) * S_a, "", clause
    )
    return part.step("seismic.A", label, maximum(A_h, importance * Z / 2), "", PEAK_ACCELERATION)
