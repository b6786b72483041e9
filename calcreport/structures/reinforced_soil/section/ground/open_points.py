"""What the description of the ground leaves open, and what it contradicts."""

import math
from collections.abc import Iterator

from calcreport.codes.additions import LIQUEFACTION, STRATA
from calcreport.codes.is1893 import ZONE_FACTORS
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.schema import materials, slopes
from calcreport.structures.reinforced_soil.schema.loads import Seismic
from calcreport.structures.reinforced_soil.section.ground_model.regions import name_of

AnySoil = materials.Foundation | materials.Stratum | materials.Zone
Soils = materials.Soils | slopes.SlopeSoils
# Ground with an N60 of 50 has at least the strength of this friction angle, under this stress in kPa.
_FIRM_ANGLE, _FIRM_STRESS = 30, 500
#: In metres: sand that is saturated only below this depth is not taken to liquefy.
LIQUEFYING_DEPTH = 20


def natural_soils(soils: Soils) -> Iterator[tuple[str, AnySoil]]:
    """Each with its name."""
    if soils.foundation:
        yield "the foundation soil", soils.foundation
    if soils.improved:
        yield "the replaced ground", soils.improved
    yield from ((name_of(number, stratum), stratum) for number, stratum in enumerate(soils.strata, 1))


def strengths_of(soil: AnySoil, stress: float) -> Iterator[float]:
    """In kPa, under this normal stress: none, one, or the undrained and the drained."""
    if c_u := getattr(soil, "undrained_strength", None):
        yield c_u.value
    if soil.friction_angle and (soil.friction_angle.value or soil.cohesion):
        yield (soil.cohesion.value if soil.cohesion else 0) + stress * math.tan(math.radians(soil.friction_angle.value))


def too_weak_for_rock(soils: Soils) -> str:
    """The name of a soil whose own strength shows that it is neither rock nor as dense as an N60 of 50; or nothing."""
    least = _FIRM_STRESS * math.tan(math.radians(_FIRM_ANGLE)) - 1e-6
    weak = (name for name, soil in natural_soils(soils) if min(strengths_of(soil, _FIRM_STRESS), default=least) < least)
    return next(weak, "")


def warn_of_the_ground(part: Sheet, soils: Soils, seismic: Seismic | None, is_saturated: bool) -> None:
    """Written before all else that is not checked, so that it leads that list on the first page."""
    if names := [name_of(number, one) for number, one in enumerate(soils.strata, 1) if not one.has_strength]:
        label = f"Strength of {', '.join(names)}: a soft stratum can fail in bearing or by a deep slip"
        reason = "No strength is given, so the checks take the foundation soil's, or firm ground where there is none."
        part.not_checked("strata.strength", label, reason, STRATA)
    if soils.foundation and (soils.foundation.firm or soils.foundation.rock) and (weak := too_weak_for_rock(soils)):
        statement = (
            f"The strength of {weak} is too low for rock or for an N60 over 50, so the ground is not taken as firm. "
            "Correct the strength, or remove `firm` and `rock`"
        )
        part.rule("ground.not_firm", "Ground that is said to be firm or rock", False, statement, STRATA, binding=False)
    if names := [name for name, soil in natural_soils(soils) if _is_undrained(soil) and not _has_friction(soil)]:
        label = f"Long-term (drained) stability on {', '.join(names)}"
        reason = (
            "Only an undrained strength is given, and sliding on a clay can be worse in the long term. Enter the clay "
            "as a stratum with its `undrained_strength`, and with its drained `friction_angle` and `cohesion`."
        )
        part.not_checked("ground.drained", label, reason, STRATA)
    sands = [name for name, soil in natural_soils(soils) if not _is_undrained(soil)]
    if sands and is_saturated and seismic and _can_liquefy(seismic):
        reason = (
            f"There is water in the ground, and {', '.join(sands)} may be sand or silt. Show from the bore logs that "
            "it does not liquefy in an earthquake."
        )
        part.not_checked("ground.liquefaction", "Liquefaction of saturated sand or silt", reason, LIQUEFACTION)


def _has_friction(soil: AnySoil) -> bool:
    return bool(soil.friction_angle and soil.friction_angle.value)


def _is_undrained(soil: AnySoil) -> bool:
    return bool(getattr(soil, "undrained_strength", None) or (soil.friction_angle and not _has_friction(soil)))


def _can_liquefy(seismic: Seismic) -> bool:
    """In zones III to V, or with at least the acceleration of zone III."""
    zone, given = seismic.zone or seismic.site_zone, seismic.ground_acceleration or seismic.wall_acceleration
    return max(ZONE_FACTORS[zone] / 2 if zone else 0, given.value if given else 0) >= ZONE_FACTORS["III"] / 2
