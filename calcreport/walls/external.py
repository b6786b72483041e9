"""External stability: sliding, overturning, eccentricity and bearing of the block as a whole."""

from calcreport.codes import irc_sp102 as irc
from calcreport.engine.expression import Comparison, Expression, Value
from calcreport.engine.functions import minimum, tan, total
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.walls.block import OUTSIDE_BASE, Block
from calcreport.walls.factors import Case
from calcreport.walls.model import Wall

_TILT, _SLIDING = irc.IRC.clause("5.1 a"), irc.IRC.clause("5.1 b")


class ExternalChecks:
    """Works one load case on its part of the sheet."""

    def __init__(self, part: Sheet, wall: Wall, case: Case, strict_eccentricity: bool) -> None:
        self.part, self.wall, self.case = part, wall, case
        self.earthquake = wall.earthquake if case.seismic else None
        self.block = Block(part.part("Loads"), wall, case, wall.H)
        self._sliding(part.part("Check for sliding along the base"))
        self.block.part = part.part("Check for overturning")
        M_o, M_R = self.block.moments()
        self._overturning(self.block.part, M_o, M_R)
        self.block.part = part.part("Check for eccentricity")
        self.e = self.block.eccentricity(M_o, M_R)
        self._eccentricity(self.block.part, binding=case.name != "B" or strict_eccentricity)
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
            irc.A5 if self.earthquake else clause,
            binding=binding,
            group=self.case.group(name) if binding else label,
            subject=subject,
        )

    def _cohesion(self) -> Expression | None:
        c = self.wall.given.foundation.c
        return c if c is None or self.earthquake else c / self.wall.factors.cohesion

    def _sliding(self, part: Sheet) -> None:
        given, weight, R_h = self.wall.given, self.block.holding_weight, self.block.R_h
        on_foundation = weight * tan(given.foundation.phi)
        if (c := self._cohesion()) is not None:
            on_foundation += c * given.L
        resistance = minimum(weight * tan(given.reinforced.phi), on_foundation)
        R_s = part.step(
            "R_s", "Resistance to sliding, in the fill or on the foundation", resistance, "kN/m", irc.BASE_FRICTION
        )
        safe = R_s / R_h >= self.earthquake.safety if self.earthquake else self.wall.factors.base_sliding * R_h <= R_s
        self._check(part, "sliding", "Sliding along the base", safe, _SLIDING, "the wall is {} safe against sliding")

    def _overturning(self, part: Sheet, M_o: Value, M_R: Value) -> None:
        safe = M_R / M_o >= self.earthquake.safety if self.earthquake else self.wall.factors.overturning * M_o <= M_R
        self._check(part, "overturning", "Overturning", safe, _SLIDING, "the wall is {} safe against overturning")

    def _eccentricity(self, part: Sheet, binding: bool) -> None:
        within = abs(self.e) <= self.wall.given.L / (3 if self.earthquake else 6)
        subject = f"the resultant is {{}} within the middle {'two thirds' if self.earthquake else 'third'} of the base"
        self._check(
            part, "eccentricity", "Eccentricity", within, _TILT if binding else irc.ECCENTRICITY_IN_B, subject, binding
        )

    def _bearing(self, part: Sheet) -> None:
        wall, given = self.wall, self.wall.given
        gamma_3, width = given.foundation.gamma, given.L - 2 * abs(self.e)
        B = part.step(
            "B",
            "Effective width of the base",
            width,
            "m",
            irc.A5,
            symbol="B_prime",
            requires=width > 0,
            otherwise=OUTSIDE_BASE,
        )
        q_r = part.step("q_r", "Bearing pressure, by Meyerhof's distribution", self.block.R_v / B, "kPa", irc.A5)
        terms = [gamma_3 * given.D_m * wall.N_q, gamma_3 * B * wall.N_gamma / 2]
        if (c := self._cohesion()) is not None:
            terms.insert(0, c * wall.N_c)
        q_ult = part.step("q_ult", "Ultimate bearing capacity", total(terms), "kPa", irc.A5)
        if self.earthquake:
            safe = q_ult / q_r >= self.earthquake.bearing_safety
        else:
            allowed = q_ult / wall.factors.bearing + gamma_3 * given.D_m
            safe = q_r <= part.step("q_a", "Design bearing capacity", allowed, "kPa", irc.A5)
        self._check(part, "bearing", "Bearing", safe, _TILT, "the foundation is {} safe against bearing failure")
