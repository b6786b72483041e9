"""The active zone: the line behind which a layer is anchored, and the soil in front of that line."""

from dataclasses import dataclass
from functools import cached_property

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lrfd_readings as lrfd
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import atan, degrees, maximum, minimum, sqrt, tan
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.component import Behind, FailureLine
from calcreport.structures.reinforced_soil.walls.model import Wall


@dataclass(frozen=True)
class Zone:
    wall: Wall
    H: Value
    behind: Behind
    clause: Clause
    #: Of a plane, to the horizontal.
    angle: Expression | None = None

    @cached_property
    def others(self) -> list[FailureLine]:
        return [line for one in self.wall.section.placed if (line := one.failure_line())]

    def remaining(self, L: Expression, E: Expression) -> Expression:
        """What is left of L behind this wall's line, and behind every other."""
        return minimum(self.behind(L, E, self.H), *(line.behind(self.behind, L, E, self.H) for line in self.others))


@dataclass(frozen=True)
class Zones:
    static: Zone
    seismic: Zone


def work_zones(part: Sheet, wall: Wall) -> Zones:
    if not wall.given.inextensible:
        zone = _planar(wall, _failure_angle(part, wall))
        return Zones(zone, zone)
    H = wall.section.ground.zone_height(part, wall.H)
    bilinear = Zone(wall, H, lambda L, E, H: L - minimum(0.6 * E, 0.3 * H), readings.INEXTENSIBLE_ZONE)
    if not wall.coherent_gravity:
        return Zones(bilinear, bilinear)
    return Zones(
        Zone(wall, H, lambda L, E, H: L - minimum(E / 2, 0.2 * H + (E - 0.4 * H) / 6), readings.LINE_2), bilinear
    )


def _failure_angle(part: Sheet, wall: Wall) -> Expression:
    """Of the plane behind extensible reinforcement."""
    phi, omega, slope = wall.given.reinforced.phi, wall.given.facing.steep_omega, wall.section.ground.pressing_slope
    if omega is None:
        return degrees(45) + phi / 2
    if slope is None or not wall.basis.simplified:
        return degrees(45) + phi / 2 - omega / 2
    own, clause = part.part("", "plane"), lrfd.FAILURE_PLANE
    a, b, c = (
        own.step(f"t_{number}", f"Term {number} of Coulomb's plane", term, "", clause)
        for number, term in enumerate([tan(maximum(phi - slope, 0)), 1 / tan(phi + omega), tan(slope - omega)], 1)
    )
    angle = phi + atan((sqrt(a * (a + b) * (1 + b * c)) - a) / (1 + c * (a + b)))
    return own.step("psi", "Angle of the failure plane", angle, "deg", clause)


def _planar(wall: Wall, angle: Expression) -> Zone:
    omega = wall.given.facing.steep_omega if wall.basis.simplified else wall.given.facing.omega

    def behind(L: Expression, E: Expression, H: Expression) -> Expression:
        length = L - E / tan(angle)
        return length if omega is None else length + E * tan(omega)

    return Zone(wall, wall.H, behind, irc.ANCHORAGE, angle)
