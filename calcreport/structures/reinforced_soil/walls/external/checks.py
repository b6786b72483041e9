"""External stability: sliding, overturning, eccentricity and bearing of the block as a whole."""

from functools import partial

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import STRATA
from calcreport.codes.cases import Case
from calcreport.codes.kinds import Kind
from calcreport.engine.checks import Check, governing
from calcreport.engine.expression import Comparison, Expression, Value, with_margin, with_ratio
from calcreport.engine.functions import minimum, tan, total
from calcreport.engine.references import Clause
from calcreport.engine.roles import ALWAYS_LISTED
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.section.ground.soft_clay import check_soft_clay, soft_slabs
from calcreport.structures.reinforced_soil.section.inputs import optional
from calcreport.structures.reinforced_soil.walls.external.block import Block
from calcreport.structures.reinforced_soil.walls.external.displacement import check_displacement
from calcreport.structures.reinforced_soil.walls.external.foundation import (
    Footing,
    check_seismic_bearing,
    check_unfactored_bearing,
)
from calcreport.structures.reinforced_soil.walls.external.planes import check_planes, resistance_on
from calcreport.structures.reinforced_soil.walls.external.toe import Toe
from calcreport.structures.reinforced_soil.walls.figures.diagrams import force_diagram
from calcreport.structures.reinforced_soil.walls.model import Wall

_TILT, _SLIDING = irc.IRC.clause("5.1 a"), irc.IRC.clause("5.1 b")
_ROLES = {
    "sliding": roles.BASE_SLIDING,
    "overturning": roles.OVERTURNING,
    "eccentricity": ALWAYS_LISTED,
    "bearing": roles.BEARING,
}


def check_external(chapter: Sheet, wall: Wall) -> None:
    toe = Toe(chapter, wall, wall.chosen)
    typed = wall.given.typed.soil.foundation.factored_bearing_resistance if wall.cases[0].resistance else None
    given = optional(chapter, "external.q_R", "Factored bearing resistance, from the ground report", typed, "kPa")
    shaken = None
    for case in wall.cases:
        part = chapter.part(case.heading, f"external.{case.name}")
        diagram = part.part("")
        checks = ExternalChecks(part, wall, case, toe, given)
        shaken = checks if case.seismic else None
        if case.binds_eccentricity and checks.e.solved:
            diagram.figure(force_diagram(checks.block, checks.e))
    check_unfactored_bearing(chapter, wall)
    if shaken:
        check_seismic_bearing(chapter, shaken.block, shaken.eccentricities)
    _check_soft_clay(chapter, wall)


def _check_soft_clay(chapter: Sheet, wall: Wall) -> None:
    given, section = wall.given, wall.section

    if given.BCR is not None and not wall.K.base.phi.value:
        label, reason = "Soft clay limit of the improved ground", "Its strength once improved is not given."
        chapter.not_checked("ground.improved.soft_clay", label, reason, readings.IMPROVED_GROUND)

    def pressure(x: Expression | None) -> Expression:
        lasting = [pressure for one in section.placed for pressure in one.lasting_pressures(given.L)]
        return total([given.reinforced.gamma * section.ground.raised(wall.H, x), *lasting])

    # A bank that levels off behind the block loads the clay more than the wall does.
    whole = None if section.ground.crest is None else partial(pressure, None)
    slabs = soft_slabs(wall.K.bearing_strata, given.BCR is not None)
    check_soft_clay(chapter, slabs, wall.H, given.reinforced.gamma, partial(pressure, given.L), with_bank=whole)


class ExternalChecks:
    """Works one load case on its part of the sheet."""

    def __init__(self, part: Sheet, wall: Wall, case: Case, toe: Toe, given: Value | None) -> None:
        """`given` is the factored bearing resistance of the ground report."""
        self.wall, self.case, self.toe, self._given = wall, case, toe, given
        self.block = Block.whole(part, wall, case)
        self._sliding(part)
        if case.seismic and wall.outside and wall.outside.movement:
            check_displacement(part, wall, wall.outside, self._least_resistance)
        tipping = part.part(f"Check for {'overturning and ' if wall.basis.checks_overturning else ''}eccentricity")
        M_o, M_R = self.block.moments(tipping)
        if wall.basis.checks_overturning:
            safe = case.holds("overturning", M_o, M_R)
            _check(
                tipping,
                self.case,
                "overturning",
                "Overturning",
                safe,
                _SLIDING,
                "the wall is {} safe against overturning",
            )
        self.eccentricities = self.block.eccentricities(tipping, M_o, M_R)
        self.e = self.eccentricities[0]
        self._eccentricity(tipping, M_o, M_R, binding=case.binds_eccentricity or wall.chosen.strict_eccentricity)
        self._bearing(part.part("Check for bearing"), self.block, self.eccentricities)
        if case.for_bearing:
            heavy = part.part("Check for bearing, with the greatest weights", "max")
            block = Block.whole(heavy, wall, case.for_bearing)
            self._bearing(heavy, block, block.eccentricities(heavy, *block.moments(heavy)))

    def _resistance(self, part: Sheet, block: Block, at_the_toe: list[Value], below: list[Expression]) -> Value:
        given, weight = self.wall.given, block.holding_weight
        others = [
            part.step(
                f"{one.id}.R_s",
                f"Resistance on {one.name}",
                resistance_on(block, one.soil, weight),
                "kN/m",
                STRATA,
                symbol=f"R_s{at}",
            )
            for at, one in enumerate(self.wall.K.bearing_strata.at_the_pad, 1)
        ]
        on_base = resistance_on(block, self.wall.K.base, weight)
        resistance = total([minimum(weight * tan(given.reinforced.phi), on_base, *others, *below), *at_the_toe])
        return part.step(
            "R_s", "Resistance to sliding, in the fill or on the foundation", resistance, "kN/m", irc.BASE_FRICTION
        )

    def _least_resistance(self, part: Sheet, block: Block) -> Value:
        """On the base or on any plane below it, since the block moves on whichever yields first."""
        below = [
            resistance_on(block, plane.soil, block.holding_weight) / plane.share
            for plane in self.wall.K.bearing_strata.planes
            if plane.share is not None
        ]
        return self._resistance(part, block, self.toe.front_resistance(part, self.case), below)

    def _sliding(self, chapter: Sheet) -> None:
        part, R_h, outside = chapter.part("Check for sliding along the base"), self.block.R_h, self.wall.outside
        at_the_toe = self.toe.front_resistance(part, self.case)
        safe = self.case.holds("base sliding", R_h, self._resistance(part, self.block, at_the_toe, []))
        binding = not (self.case.seismic and outside and outside.movement and outside.movement.yielding)
        subject = "the wall is {} safe against sliding"
        _check(part, self.case, "sliding", "Sliding along the base", safe, _SLIDING, subject, binding)
        self.toe.check_dowels(part, self.case, R_h)
        check_planes(chapter, self.block, at_the_toe, binding)

    def _eccentricity(self, part: Sheet, M_o: Value, M_R: Value, binding: bool) -> None:
        share = self.case.eccentricity
        bare = None if self.case.seismic and share is None else self.block.bare_eccentricity(part, M_o, M_R)
        centred = self.block.centred_eccentricities(part, *self.eccentricities)
        e = self.block.offset(*self.eccentricities, *centred, *([] if bare is None else [bare]))
        within = e <= self.block.L / (3 if self.case.seismic else 6)
        middle = "two thirds" if self.case.seismic else "third"
        subject = f"the resultant is {{}} within the middle {middle} of the base"
        if share is not None:
            within, subject = e <= share * self.block.L, "the resultant is {} near enough to the centre of the base"
        _check(
            part,
            self.case,
            "eccentricity",
            "Eccentricity",
            within,
            _TILT if binding else irc.ECCENTRICITY_IN_B,
            subject,
            binding,
        )

    def _bearing(self, part: Sheet, block: Block, eccentricities: list[Value]) -> None:
        case, footing = block.case, Footing.at_the_pad(part, block, eccentricities)
        safe = self._bears(part, case, footing, irc.A5 if self.wall.given.BCR is None else readings.IMPROVED_GROUND)
        _check(part, case, "bearing", "Bearing", safe, _TILT, "the foundation is {} safe against bearing failure")
        worked: dict[Check, tuple[Sheet, list[Cell]]] = {}
        for stratum in self.wall.K.bearing_strata.others:
            own = part.part(f"On {stratum.name}", stratum.id)
            spread = footing.on(own, stratum)
            check = own.check(
                "bearing",
                f"Bearing on {stratum.name}, {case.title}",
                self._bears(own, case, spread, STRATA),
                STRATA,
                group=case.group("Bearing on the ground below"),
                subject="that soil is {} safe against bearing failure",
                kind=Kind.BEARING,
                role=roles.BEARING,
            )
            q_ult = own[f"{check.id.removesuffix('bearing')}q_ult"]
            worked[check] = own, [stratum.name, "–" if stratum.z is None else stratum.z, spread.q_r, q_ult, check]
        if len(worked) > 1:
            for check, (own, _) in worked.items():
                own.detail = "summary" if check is governing(worked) else "full"
            columns = [Column("Soil", width=3.5), Column("", "z_s", 2), Column("", "q_s", 1), Column("", "q_ult", 1)]
            caption = f"Bearing on each soil, {case.title}"
            part.table(
                caption,
                [*columns, Column("Utilisation", width=1.3)],
                [row for _, row in worked.values()],
                role=roles.BEARING_STRATA,
            )

    def _bears(self, part: Sheet, case: Case, footing: Footing, clause: Clause) -> Comparison:
        soil, overburden = footing.soil, self.wall.section.front.left_of(footing.overburden)
        capacity = footing.capacity(case.cohesion(soil.c, soil.phi), self.wall.basis.counts_embedment)
        q_ult = part.step("q_ult", "Ultimate bearing capacity", capacity, "kPa", clause)
        if case.resistance and self._given is not None and not case.seismic and clause is not STRATA:
            return with_ratio(footing.q_r, minimum(case.reduced("bearing", q_ult), self._given))
        if case.unfactored or case.resistance:
            return case.holds("bearing", footing.q_r, q_ult)
        allowed = case.reduced("bearing", q_ult) + overburden
        within = footing.q_r <= part.step("q_a", "Design bearing capacity", allowed, "kPa", irc.A5)
        return with_margin(within, footing.q_r - overburden, q_ult, case.required("bearing"))


def _check(
    part: Sheet,
    case: Case,
    id: str,
    name: str,
    comparison: Comparison,
    clause: Clause,
    subject: str,
    binding: bool = True,
) -> None:
    # An advisory keeps a row of its own, so that it cannot hide the case that binds.
    label = f"{name}, {case.title}"
    part.check(
        id,
        label,
        comparison,
        case.clause or clause,
        binding=binding,
        group=case.group(name) if binding else label,
        subject=subject,
        kind=Kind(id),
        role=_ROLES[id],
    )
