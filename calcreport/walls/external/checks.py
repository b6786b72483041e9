"""External stability: sliding, overturning, eccentricity and bearing of the block as a whole."""

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.cases import Case, factored
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Comparison, Expression, Value
from calcreport.engine.functions import minimum, tan, total
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.walls.external.block import Block
from calcreport.walls.external.foundation import Footing, check_unfactored_bearing
from calcreport.walls.external.toe import Toe
from calcreport.walls.figures.diagrams import force_diagram
from calcreport.walls.model import Wall

_TILT, _SLIDING = irc.IRC.clause("5.1 a"), irc.IRC.clause("5.1 b")


def check_external(chapter: Sheet, wall: Wall) -> None:
    toe = Toe(chapter, wall, wall.chosen)
    for case in wall.cases:
        part = chapter.part(case.heading, f"external.{case.name}")
        diagram = part.part("")
        checks = ExternalChecks(part, wall, case, toe)
        if case.binds_eccentricity and checks.e.solved:
            diagram.figure(force_diagram(checks.block, checks.e))
    check_unfactored_bearing(chapter, wall)


class ExternalChecks:
    """Works one load case on its part of the sheet."""

    def __init__(self, part: Sheet, wall: Wall, case: Case, toe: Toe) -> None:
        self.wall, self.case, self.toe = wall, case, toe
        self.block = Block.whole(part, wall, case)
        self._sliding(part.part("Check for sliding along the base"))
        tipping = part.part("Check for overturning and eccentricity")
        M_o, M_R = self.block.moments(tipping)
        safe = case.holds("overturning", M_o, M_R)
        self._check(tipping, "overturning", "Overturning", safe, _SLIDING, "the wall is {} safe against overturning")
        self._eccentricities = self.block.eccentricities(tipping, M_o, M_R)
        self.e = self._eccentricities[0]
        self._eccentricity(tipping, M_o, M_R, binding=case.binds_eccentricity or wall.chosen.strict_eccentricity)
        self._bearing(part.part("Check for bearing"))

    def _check(
        self,
        part: Sheet,
        id: str,
        name: str,
        comparison: Comparison,
        clause: Clause,
        subject: str,
        binding: bool = True,
    ) -> None:
        # An advisory keeps a row of its own, so that it cannot hide the case that binds.
        label = f"{name}, {self.case.title}"
        part.check(
            id,
            label,
            comparison,
            self.case.clause or clause,
            binding=binding,
            group=self.case.group(name) if binding else label,
            subject=subject,
            kind=Kind(id),
        )

    def _cohesion(self) -> Expression | None:
        c, factor = self.wall.given.foundation.c, self.case.on_cohesion
        return c if c is None or factor is None else c / factor

    def _sliding(self, part: Sheet) -> None:
        given, weight, R_h = self.wall.given, self.block.holding_weight, self.block.R_h
        on_foundation = weight * tan(given.foundation.phi)
        if (c := self._cohesion()) is not None:
            on_foundation += c * (given.shortest if self.wall.section.stepped else given.L)
        resistance = minimum(weight * tan(given.reinforced.phi), on_foundation)
        resistance = total([resistance, *self.toe.front_resistance(part, self.case)])
        R_s = part.step(
            "R_s", "Resistance to sliding, in the fill or on the foundation", resistance, "kN/m", irc.BASE_FRICTION
        )
        safe = self.case.holds("base sliding", R_h, R_s)
        self._check(part, "sliding", "Sliding along the base", safe, _SLIDING, "the wall is {} safe against sliding")
        self.toe.check_dowels(part, self.case, R_h)

    def _eccentricity(self, part: Sheet, M_o: Value, M_R: Value, binding: bool) -> None:
        bare = None if self.case.seismic else self.block.bare_eccentricity(part, M_o, M_R)
        centred = self.block.centred_eccentricities(part, *self._eccentricities)
        e = self.block.offset(*self._eccentricities, *centred, *([] if bare is None else [bare]))
        within = e <= self.block.L / (3 if self.case.seismic else 6)
        middle = "two thirds" if self.case.seismic else "third"
        subject = f"the resultant is {{}} within the middle {middle} of the base"
        self._check(
            part, "eccentricity", "Eccentricity", within, _TILT if binding else irc.ECCENTRICITY_IN_B, subject, binding
        )

    def _bearing(self, part: Sheet) -> None:
        given, footing = self.wall.given, Footing(part, self.block, self._eccentricities)
        q_r, overburden = footing.q_r, factored(self.wall.section.front.factor, footing.overburden)
        capacity = footing.capacity(self._cohesion(), self.wall.basis.counts_embedment)
        q_ult = part.step(
            "q_ult",
            "Ultimate bearing capacity",
            capacity,
            "kPa",
            irc.A5 if given.BCR is None else readings.IMPROVED_GROUND,
        )
        if self.case.unfactored:
            safe = self.case.holds("bearing", q_r, q_ult)
        else:
            safe = q_r <= part.step(
                "q_a", "Design bearing capacity", self.case.reduced("bearing", q_ult) + overburden, "kPa", irc.A5
            )
        self._check(part, "bearing", "Bearing", safe, _TILT, "the foundation is {} safe against bearing failure")
