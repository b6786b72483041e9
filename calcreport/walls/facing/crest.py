"""Toppling of the courses of a stacked facing that stand above the highest layer."""

from calcreport.codes import irc_readings as readings
from calcreport.codes.cases import Case, factored, factored_loads
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import degrees, maximum, tan, total
from calcreport.engine.sheet import Sheet
from calcreport.section.inputs import Units
from calcreport.walls.facing.connections import elevation
from calcreport.walls.facing.crown import crust_stress
from calcreport.walls.internal.levels import Level
from calcreport.walls.model import Wall

_CLAUSE = readings.CREST


def check_crest(part: Sheet, wall: Wall, units: Units, top: Level) -> None:
    given, gamma = wall.given, wall.given.reinforced.gamma
    highest = max([*given.layers, *given.secondary_layers], key=elevation)
    z = part.step("z", "Height of facing above the highest layer", given.H_f - highest.E, "m", _CLAUSE)
    W = part.step(
        "W",
        "Its weight, with any coping",
        total([units.gamma_u * units.W_u * z, *factored_loads((None, units.W_c))]),
        "kN/m",
        _CLAUSE,
    )
    M_R = part.step("M_R", "Resisting moment about its front edge", W * units.W_u / 2, "kN·m/m", _CLAUSE)
    above = _Above(part, wall, z, top)
    for case in wall.cases[len(wall.basis.static) - 1 :]:
        working = part.part("", case.name)
        stress = total([factored(case.lateral, gamma * z / 3), *above.stresses(case)])
        moment = total([top.K * stress * z**2 / 2, *(push * z for push in above.pushes(case))])
        if earthquake := wall.shaking(case):
            moment += earthquake.A_m * z * (W / 2 + 0.375 * gamma * z**2 * 0.6)
        M_o = working.step("M_o", f"Overturning moment, {case.title}", moment, "kN·m/m", _CLAUSE)
        working.check(
            "toppling",
            f"Toppling of the unreinforced crest, {case.title}",
            case.holds("overturning", M_o, M_R),
            _CLAUSE,
            binding=part._chooses(z > units.W_u),
            group="Toppling of the crest",
            subject="the crest is {} safe against toppling",
            kind=Kind.CREST,
        )


class _Above:
    """The loads above the facing that stand on the active wedge behind the crest."""

    def __init__(self, part: Sheet, wall: Wall, z: Value, top: Level) -> None:
        self._part, self._wall, self._z, self._top = part, wall, z, top
        loads, fill, slab = wall.loads, wall.site.backfill, wall.crown.slab
        depth = total([z, *factored_loads((None, loads.t_c), (None, fill.rise if fill else None))])
        width = depth * tan(degrees(45) - wall.given.reinforced.phi / 2)
        self._reach = part.step("x", "Width of the active wedge behind it", width, "m", _CLAUSE)
        self._slab = slab if slab and not self._reaches(slab.rear) else None
        if self._slab:
            part.assume(f"{self._slab.name} is a slab at the face, and keeps its loads off the top courses.", _CLAUSE)
        self._strips = [strip for strip in loads.strips if self._reaches(strip.d - strip.b / 2)]
        starts = [wall.site.crest, loads.seat.d - loads.seat.b / 2 if loads.seat else None]
        self._surcharged = not self._slab and all(start is None or self._reaches(start) for start in starts)

    def stresses(self, case: Case) -> list[Expression]:
        """Vertical, at the top of the facing."""
        wall, loads, site = self._wall, self._wall.loads, self._wall.site
        strips = [strip for strip in self._strips if strip is not self._slab]
        dead: list[Expression] = [strip.dead / strip.b for strip in strips]
        live: list[Expression] = [strip.S_Q / strip.b for strip in strips if strip.S_Q is not None]
        if self._surcharged:
            dead += factored_loads((wall.given.reinforced.gamma, loads.t_c), (None, loads.q_d))
            live += factored_loads((None, loads.q_l))
        if site.backfill:
            dead.append(wall.given.retained.gamma * site.backfill.height_at(self._z))
        if site.upper and self._top.k_u is not None and self._reaches(site.upper.tiers.D):
            dead.append(self._top.k_u * site.upper.sigma_d)
        return [
            factored(factor, total(some))
            for factor, some in ((case.lateral, dead), (case.traffic_behind, live))
            if some
        ]

    def pushes(self, case: Case) -> list[Expression]:
        """Horizontal forces, taken at the top of the facing."""
        wall, loads = self._wall, self._wall.loads
        depth = self._z if loads.t_c is None else self._z + loads.t_c
        pushes = [
            factored(case.lateral, strip.F_L * (1 - maximum(1 - depth * Q, 0) ** 2))
            for strip, Q in wall.K.shear_decays
            if strip.F_L is not None and any(strip is near for near in self._strips)
        ]
        if wall.crown.loose_crust and loads.t_c is not None:
            pushes.append(self._top.K * crust_stress(wall.given, loads, case) * loads.t_c)
        return pushes

    def _reaches(self, distance: Expression) -> bool:
        return self._part._chooses(distance < self._reach)
