"""A slope worked afresh on other ground, on sheets that are thrown away."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from calcreport.engine.checks import Check
from calcreport.engine.sheet import Graph, Sheet
from calcreport.geotech.slope_stability.slip_section import SlipSection
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema import slopes
from calcreport.structures.reinforced_soil.slopes.cases import SlopeCase
from calcreport.structures.reinforced_soil.slopes.circles import slope_sections
from calcreport.structures.reinforced_soil.slopes.ground import check_ground
from calcreport.structures.reinforced_soil.slopes.inputs import SlopeInputs, enter_ground, enter_slope
from calcreport.structures.reinforced_soil.slopes.sliding import Sliding


def sections_of(typed: slopes.Slope, project: schema.Project) -> list[SlipSection]:
    given = enter_slope(sheet := Sheet(Graph(), ""), typed, project)
    return slope_sections(sheet.part("", "global"), given)


@dataclass(frozen=True)
class SlopeOnOtherGround:
    """The wedges lie in the fill, so those of `cases` still hold."""

    sheet: Sheet
    project: schema.Project
    given: SlopeInputs
    cases: list[SlopeCase]

    def checks(self, soils: slopes.SlopeSoils) -> Iterable[Check]:
        scratch = self.sheet._scratch().part("", "trial")
        _, foundation, z_b, subsoil = enter_ground(scratch, self.given.typed.model_copy(update={"soil": soils}))
        given = replace(self.given, foundation=foundation, z_b=z_b, subsoil=subsoil)
        bearing_strata = check_ground(scratch, given)
        for case in self.cases:
            Sliding(given, bearing_strata, case.body, case.K_behind, case.title, case.relief).check(scratch, case.name)
        return scratch.checks.values()

    def sections(self, soils: slopes.SlopeSoils) -> list[SlipSection]:
        return sections_of(self.given.typed.model_copy(update={"soil": soils}), self.project)
