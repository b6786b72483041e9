"""A slope worked afresh on other ground, on sheets that are thrown away."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from calcreport.engine.checks import Check
from calcreport.engine.sheet import Graph, Sheet
from calcreport.geotech.slope_stability.slip_section import Section
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema import slopes
from calcreport.structures.reinforced_soil.slopes.cases import Case
from calcreport.structures.reinforced_soil.slopes.circles import slope_sections
from calcreport.structures.reinforced_soil.slopes.ground import check_ground
from calcreport.structures.reinforced_soil.slopes.inputs import Inputs, enter_ground, enter_slope
from calcreport.structures.reinforced_soil.slopes.sliding import Sliding


def sections_of(typed: slopes.Slope, project: schema.Project) -> list[Section]:
    given = enter_slope(sheet := Sheet(Graph(), ""), typed, project)
    return slope_sections(sheet.part("", "global"), given)


@dataclass(frozen=True)
class SlopeOnOtherGround:
    """The wedges lie in the fill, so those of `cases` still hold."""

    sheet: Sheet
    project: schema.Project
    given: Inputs
    cases: list[Case]

    def checks(self, soils: slopes.SlopeSoils) -> Iterable[Check]:
        scratch = self.sheet._scratch().part("", "trial")
        _, foundation, z_b, subsoil = enter_ground(scratch, self.given.typed.model_copy(update={"soil": soils}))
        given = replace(self.given, foundation=foundation, z_b=z_b, subsoil=subsoil)
        bearers = check_ground(scratch, given)
        for case in self.cases:
            Sliding(given, bearers, case.body, case.K_behind, case.title, case.relief).check(scratch, case.name)
        return scratch.checks.values()

    def sections(self, soils: slopes.SlopeSoils) -> list[Section]:
        return sections_of(self.given.typed.model_copy(update={"soil": soils}), self.project)
