"""The load cases of a slope, and all the checks of a layout in them."""

from dataclasses import dataclass, replace

from calcreport.engine.expression import Value
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.ground.bearing_strata import BearingStrata
from calcreport.structures.reinforced_soil.slopes.design import Need, work_force, work_need
from calcreport.structures.reinforced_soil.slopes.inputs import SlopeBody, SlopeInputs
from calcreport.structures.reinforced_soil.slopes.layout import LayoutChecks
from calcreport.structures.reinforced_soil.slopes.sliding import Sliding, has_weaker_fill, weaker_fill


@dataclass(frozen=True)
class SlopeCase:
    name: str
    title: str
    body: SlopeBody
    need: Need
    #: The force coefficient of the weaker fill.
    K_behind: Value

    @property
    def relief(self) -> float:
        return 1 if self.body.k_h is None else 0.75

    def layout(self, given: SlopeInputs) -> LayoutChecks:
        reduction = None if self.body.k_h is None else given.reduction
        return LayoutChecks(given, self.body, self.need, self.title, self.relief, reduction)

    def check_by_formula(self, chapter: Sheet, given: SlopeInputs, bearing_strata: BearingStrata) -> None:
        self.layout(given).layers(chapter.part(f"Layers, {self.title}"), self.name)
        Sliding(given, bearing_strata, self.body, self.K_behind, self.title, self.relief).check(chapter, self.name)


def work_cases(chapter: Sheet, given: SlopeInputs, with_charts: bool) -> list[SlopeCase]:
    def case(name: str, title: str, body: SlopeBody, heading: str, prefix: str) -> SlopeCase:
        part = chapter.part(heading, prefix)
        need = work_need(part, body, with_charts and body.k_h is None)
        if not has_weaker_fill(given):
            return SlopeCase(name, title, body, need, need.K)
        behind = part.part("Force of the weaker fill, for sliding", "retained", detail="standard")
        return SlopeCase(name, title, body, need, work_force(behind, weaker_fill(given, body))[0])

    cases = [case("static", "static", given.body, "Force needed", "wedge")]
    if given.k_h is not None:
        seismic_body = replace(given.body, k_h=given.k_h)
        cases.append(case("seismic", "earthquake", seismic_body, "Force needed under earthquake", "wedge.seismic"))
    return cases
