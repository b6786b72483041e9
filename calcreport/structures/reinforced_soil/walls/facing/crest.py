"""Toppling of the courses of a stacked facing that stand above the highest layer."""

from calcreport.codes import irc_readings as readings
from calcreport.codes.cases import Case, factored, factored_loads
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import degrees, maximum, tan, total
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.component import Crest
from calcreport.structures.reinforced_soil.section.inputs import Units
from calcreport.structures.reinforced_soil.walls.facing.connections import elevation
from calcreport.structures.reinforced_soil.walls.facing.crown import crust_stress
from calcreport.structures.reinforced_soil.walls.internal.levels import Level
from calcreport.structures.reinforced_soil.walls.model import Wall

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
            binding=part.holds(z > units.W_u),
            group="Toppling of the crest",
            subject="the crest is {} safe against toppling",
            kind=Kind.CREST,
        )


class _Above:
    """The loads above the facing that stand on the active wedge behind the crest."""

    def __init__(self, part: Sheet, wall: Wall, z: Value, top: Level) -> None:
        self._part, self._wall, self._top = part, wall, top
        section, slab = wall.section, wall.crown.slab
        self._depth = z if section.t_c is None else z + section.t_c
        width = section.ground.raised(self._depth) * tan(degrees(45) - wall.given.reinforced.phi / 2)
        self._reach = part.step("x", "Width of the active wedge behind it", width, "m", _CLAUSE)
        shield = slab if slab and not self._reaches(slab.rear) else None
        if shield:
            part.assume(f"{shield.name} is a slab at the face, and keeps its loads off the top courses.", _CLAUSE)
        answers = [one.on_crest(Crest(z, top.h, self._reaches, shield)) for one in section.placed]
        self._dead, self._live = ([term for answer in answers for term in answer[kind]] for kind in (0, 1))

    def stresses(self, case: Case) -> list[Expression]:
        """Vertical, at the top of the facing."""
        kinds = (case.lateral, self._dead), (case.traffic_behind, self._live)
        return [factored(factor, total(some)) for factor, some in kinds if some]

    def pushes(self, case: Case) -> list[Expression]:
        """Horizontal forces, taken at the top of the facing."""
        wall, t_c = self._wall, self._wall.section.t_c
        pushes = [
            factored(case.on_push(case.lateral, at.is_live), at.F * (1 - maximum(1 - self._depth * Q, 0) ** 2))
            for at, Q in wall.K.shear_decays
            if at.F is not None and self._reaches(at.front)
        ]
        if wall.crown.loose_crust and t_c is not None:
            pushes.append(self._top.K * crust_stress(wall.section, case) * t_c)
        return pushes

    def _reaches(self, distance: Expression) -> bool:
        return self._part.holds(distance < self._reach)
