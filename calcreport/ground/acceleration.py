"""The design acceleration."""

from calcreport.codes import irc_sp102 as irc
from calcreport.codes import is1893
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import constant
from calcreport.engine.sheet import Sheet
from calcreport.project.loads import Seismic


def enter_acceleration(part: Sheet, seismic: Seismic) -> Value:
    label = "Greatest acceleration of the reinforced soil, as a fraction of g"
    if seismic.wall_acceleration:
        return part.input("seismic.A_m", label, seismic.wall_acceleration, irc.A3, unit="")
    A = _ground_acceleration(part, seismic)
    return part.step("seismic.A_m", label, (1.45 - A) * A, "", irc.IRC.at("Eqn A3.1"))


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
