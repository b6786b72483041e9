"""A crash barrier on its friction slab: a strip that a vehicle strikes."""

from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lrfd_readings as lrfd
from calcreport.codes.cases import Case
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Value
from calcreport.engine.functions import constant, maximum, tan
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.schema import loads as typed
from calcreport.structures.reinforced_soil.section.component import Component, Impact
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake

CLAUSE = irc.IRC.clause("3.6")


@dataclass(frozen=True)
class Barrier(Component):
    """Its weight is its strip's. `phi` is that of the fill under it."""

    typed: typed.Strip
    weight: Value
    phi: Value

    def check(self, sheet: Sheet, case: Case, earthquake: Earthquake | None) -> Impact:
        assert self.typed.impact
        chapter, label = sheet.part("Impact on the crash barrier"), f"{self.typed.name}: impact on the reinforcement"
        given = chapter.input("barrier.F_given", label, self.typed.impact, CLAUSE, unit="kN/m", symbol="F_i")
        least = chapter.factor("barrier.F_least", "Least impact", "3 t/m", CLAUSE, symbol="F_i_min")
        impact = Impact(chapter.part(""), maximum(given, least))
        if self.typed.vehicle_force:
            self._check_slab(chapter.part("Friction slab", "slab"), case)
        return impact

    def state_limits(self, part: Sheet) -> None:
        if not self.typed.vehicle_force:
            part.not_checked("barrier.slab", "Stability of the friction slab", "No vehicle force is given.", CLAUSE)

    def _check_slab(self, part: Sheet, case: Case) -> None:
        slab, clause = self.typed, readings.FRICTION_SLAB
        assert slab.vehicle_force and slab.slab_length and slab.impact_height and slab.centroid
        F_v = part.input("F_v", "Force of the vehicle", slab.vehicle_force, CLAUSE, unit="kN")
        L_s = part.input("L_s", "Length of slab between joints", slab.slab_length, CLAUSE, unit="m")
        h_i = part.input("h_i", "Height of the impact above the slab's underside", slab.impact_height, CLAUSE, unit="m")
        x_c = part.input("x_c", "Front edge to the centroid of barrier and slab", slab.centroid, CLAUSE, unit="m")
        if case.resistance:
            F_v = part.step("F_d", "Force that it is to hold", maximum(F_v, constant(45, "kN")), "kN", lrfd.IMPACT)
            h_i = part.step("h_d", "Height of that force", maximum(h_i, constant(0.81, "m")), "m", lrfd.IMPACT)
        F = part.step("F", "Force on a metre of slab", F_v / L_s, "kN/m", clause)
        for id, safe in (
            ("sliding", case.holds("base sliding", F, self.weight * tan(self.phi))),
            ("overturning", case.holds("overturning", F * h_i, self.weight * x_c)),
        ):
            label, subject = f"{id.capitalize()} of the friction slab", f"the slab is {{}} safe against {id}"
            part.check(id, label, safe, clause, group="Friction slab", subject=subject, kind=Kind.SLAB)
