"""The earthquake of FHWA's manual of 2009: Mononobe and Okabe's whole thrust, and half the inertia of the block."""

from dataclasses import replace

import numpy as np

from calcreport.codes import is1893
from calcreport.codes import lrfd_readings as lrfd
from calcreport.codes.additions import BACKFILL_SURFACE, PEAK_ACCELERATION
from calcreport.codes.basis import Basis
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import atan, constant, log10, maximum, minimum
from calcreport.engine.operations import Array
from calcreport.engine.search import first_root
from calcreport.engine.sheet import Sheet
from calcreport.geotech.earth_pressure import active
from calcreport.structures.reinforced_soil.schema.loads import Seismic
from calcreport.structures.reinforced_soil.section.cross_section import CrossSection
from calcreport.structures.reinforced_soil.section.seismic.acceleration import ground_acceleration
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake, Movement, Thrust

#: The formula for displacement has no value at a ratio of 1.
NEARLY_ONE = 0.999
LOGARITHM = "Logarithm of the movement in inches"


def enter_whole_thrust(sheet: Sheet, seismic: Seismic, basis: Basis, section: CrossSection) -> Earthquake:
    """Movement is worked out here, so a lesser acceleration that is given for the block is not used."""
    (case, reduction), clause, given = basis.enter_seismic(sheet, basis), lrfd.ACCELERATION, section.given
    label = "Peak acceleration of the ground, as a fraction of g"
    if seismic.wall_acceleration:
        k_max = sheet.input("seismic.k_max", label, seismic.wall_acceleration, clause, unit="")
    else:
        k_max = sheet.step("seismic.k_max", label, ground_acceleration(sheet, seismic), "", clause)
    part, spectral = sheet.part("", "seismic"), None
    if zone := seismic.site_zone:
        Z = part.factor("Z", f"Zone factor for zone {zone}", is1893.ZONE_FACTORS[zone], is1893.ACCELERATION)
        part.check(
            "least", f"Given acceleration against that of zone {zone}", k_max >= Z / 2, PEAK_ACCELERATION, binding=False
        )
    mean: Expression = k_max
    if seismic.one_second_acceleration and k_max.value:
        label = "Spectral acceleration at 1 s, with its site factor"
        spectral = part.input("S_1", label, seismic.one_second_acceleration, clause, unit="", symbol="S_D1")
    if spectral is not None and not seismic.wall_acceleration:
        # The scaling is not for walls above 100 ft.
        scale = 1 + minimum(section.H / constant(100, "ft"), 1) * (0.5 * spectral / k_max - 1)
        mean = part.step("alpha", "Scaling for the wall's height", scale, "", clause, symbol="alpha_E") * k_max
    mean = 1.2 * mean if given.typed.soil.foundation.rock and not seismic.wall_acceleration else mean
    k_av = part.step("A_m", "Mean acceleration of the wall", mean, "", clause, symbol="k_av")
    if section.H.value > constant(100, "ft").value:
        part.not_checked(
            "study", "Earthquake on a wall above 100 ft", "The manual asks for a study of the site.", clause
        )
    label = "Friction between the two fills"
    delta = part.step("delta", label, minimum(given.reinforced.phi, given.retained.phi), "deg", lrfd.EARTHQUAKE)
    tilt, thrust = _thrust(part, section, k_max, delta)
    earthquake = Earthquake(case, k_av, tilt, reduction, False, thrust=thrust)
    if (slope := section.ground.true_slope) is not None and section.ground.crest is not None:
        stands = slope + tilt <= given.retained.phi
        sheet.check("backfill.seismic", "Slope above the wall, earthquake", stands, BACKFILL_SURFACE, binding=False)
    if spectral is not None:
        earthquake = replace(earthquake, movement=_movement(part, seismic, section, earthquake, spectral))
    return earthquake


def at_acceleration(part: Sheet, section: CrossSection, full: Earthquake, k: Value) -> Earthquake:
    assert full.thrust
    k_i = part.step("k_i", "Acceleration of the wall then", inertia_at(full, k), "", lrfd.DISPLACEMENT)
    tilt, thrust = _thrust(part, section, k, full.thrust.delta)
    return replace(full, A_m=k_i, tilt=tilt, thrust=thrust, movement=None)


def inertia_at(full: Earthquake, k: Expression) -> Expression:
    assert full.thrust
    return k * maximum(full.A_m / full.thrust.k_h, 1)


def log_displacement(r: Expression, k_max: Value, PGV: Value) -> Expression:
    """Of a movement in inches. `r` is the yield acceleration over the peak."""
    speed = log10(PGV / constant(1, "in/s"))
    return 3.27 * log10(1 - r) + 1.59 * speed - 0.74 * log10(r) - 0.8 * log10(k_max) - 1.51


def displacement(logarithm: Expression) -> Expression:
    return constant(1, "in") * 10**logarithm


def _thrust(part: Sheet, section: CrossSection, k_h: Value, delta: Value) -> tuple[Value, Thrust]:
    phi, slope = section.given.retained.phi, section.ground.pressing_slope
    tilt = part.step("lambda", "Angle by which gravity is tilted", atan(k_h), "deg", lrfd.EARTHQUAKE, symbol="lambda_E")
    K_AE = part.step(
        "K_AE",
        "Active coefficient under earthquake, by Mononobe and Okabe",
        active(phi, delta, slope, section.given.facing.steep_omega, tilt),
        "",
        lrfd.SHAKEN,
        requires=tilt <= (phi if slope is None else phi - slope),
        otherwise="the earthquake tilts gravity by more than φ less the slope, so the backfill slides",
    )
    return tilt, Thrust(k_h, K_AE, delta)


def _movement(part: Sheet, seismic: Seismic, section: CrossSection, full: Earthquake, spectral: Value) -> Movement:
    assert full.thrust
    clause, k_max = lrfd.DISPLACEMENT, full.thrust.k_h
    PGV = part.step("PGV", "Peak velocity of the ground", constant(38, "in/s") * spectral, "m/s", clause)
    if not seismic.allowed_movement:
        return Movement(PGV, None, None)
    allowed = part.input("d_max", "Movement that the client allows", seismic.allowed_movement, clause, unit="mm")

    def excess(ratios: Array) -> Array:
        return displacement(log_displacement(unknown, k_max, PGV)).evaluate({unknown.id: ratios}) - allowed.value

    unknown, own = part._scratch().input("r", "", 0.5), part.part("", "allowed")
    ratio = float(first_root(excess, np.asarray(1e-6), np.asarray(NEARLY_ONE))[1])
    method = "halving the range, for the movement that is allowed"
    label = "Yield acceleration, over the peak, that moves a block so far"
    r = own.found("r", label, ratio, "", clause, method=method, inputs=[k_max, PGV, allowed], symbol="r_d")
    logarithm = own.step("n_d", LOGARITHM, log_displacement(r, k_max, PGV), "", clause)
    own.step("d", "Movement with that", displacement(logarithm), "mm", clause)
    k_d = own.step("k_d", "Acceleration that each layer must resist sliding under", r * k_max, "", clause)
    return Movement(PGV, allowed, at_acceleration(own, section, full, k_d))
