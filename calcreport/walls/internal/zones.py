"""The active zone: the line behind which a layer is anchored, and the soil in front of that line."""

from collections.abc import Callable
from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import cot, degrees, maximum, minimum, tan
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.walls.model import Wall
from calcreport.walls.tiers import Tiers

#: What is left of a length L at the level E behind the line, in a wall of height H.
Behind = Callable[[Expression, Expression, Expression], Expression]


@dataclass(frozen=True)
class Zone:
    wall: Wall
    H: Value
    behind: Behind
    clause: Clause

    @property
    def tiers(self) -> Tiers | None:
        """Given where the failure line of a wall below runs on through this one."""
        tiers = self.wall.site.tiers
        return tiers if tiers and tiers.case == "iii" and tiers.upper is self.wall.given.typed else None

    def remaining(self, L: Expression, E: Expression) -> Expression:
        """What is left of L behind this wall's line, and behind that of a wall below or of a bridge seat."""
        own = self.behind(L, E, self.H)
        if tiers := self.tiers:
            return minimum(own, self.behind(L + tiers.D, E + tiers.E_0, self.H + tiers.E_0))
        if seat := self.wall.loads.seat:
            heel = minimum(seat.rear, 0.6 * E) if self.wall.given.inextensible else seat.rear * E / self.H
            return minimum(own, L - heel)
        return own


@dataclass(frozen=True)
class Zones:
    static: Zone
    seismic: Zone


def work_zones(part: Sheet, wall: Wall) -> Zones:
    if not wall.given.inextensible:
        zone = _planar(wall)
        return Zones(zone, zone)
    H, fill = wall.H, wall.site.backfill
    if fill:
        rise = fill.capped(0.3 * H * tan(fill.beta) / (1 - 0.3 * tan(fill.beta)))
        H = part.step(
            "wall.H_1", "Height at which the active zone meets the slope", H + rise, "m", readings.INEXTENSIBLE_ZONE
        )
    bilinear = Zone(wall, H, lambda L, E, H: L - minimum(0.6 * E, 0.3 * H), readings.INEXTENSIBLE_ZONE)
    if not wall.coherent_gravity:
        return Zones(bilinear, bilinear)
    return Zones(
        Zone(wall, H, lambda L, E, H: L - minimum(E / 2, 0.2 * H + (E - 0.4 * H) / 6), readings.LINE_2), bilinear
    )


def failure_angle(wall: Wall) -> Expression:
    """Of the plane behind extensible reinforcement, to the horizontal."""
    angle, omega = degrees(45) + wall.given.reinforced.phi / 2, wall.given.facing.steep_omega
    return angle if omega is None else angle - omega / 2


def _planar(wall: Wall) -> Zone:
    omega = wall.given.facing.omega

    def behind(L: Expression, E: Expression, H: Expression) -> Expression:
        length = L - E / tan(failure_angle(wall))
        return length if omega is None else length + E * tan(omega)

    return Zone(wall, wall.H, behind, irc.ANCHORAGE)


def wedge_top(wall: Wall, h: Expression, theta: Expression) -> Expression:
    """How far behind the top of the face a plane at theta, from the face at the depth h, comes out."""
    fill = wall.site.backfill
    level = level_width(wall, h, theta)
    if fill is None:
        return level
    on_slope = level * tan(theta) / (tan(theta) - tan(fill.beta))
    return on_slope if fill.rise is None else minimum(on_slope, level + fill.rise * cot(theta))


def wedge_weight(wall: Wall, h: Expression, theta: Expression, x: Expression) -> Expression:
    """The soil above that plane, where x is its `wedge_top`."""
    given, fill = wall.given, wall.site.backfill
    if fill is None:
        return given.reinforced.gamma * h * x / 2
    level = level_width(wall, h, theta)
    above = level * fill.height_at(x) / 2
    if fill.crest is not None and fill.rise is not None:
        above += fill.rise * maximum(x - fill.crest, 0) / 2
    return given.reinforced.gamma * h * level / 2 + given.retained.gamma * above


def level_width(wall: Wall, h: Expression, theta: Expression) -> Expression:
    """From the face to such a plane, at the height h above its toe."""
    omega = wall.given.facing.steep_omega
    return h * (cot(theta) if omega is None else cot(theta) - tan(omega))
