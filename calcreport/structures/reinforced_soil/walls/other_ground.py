"""A wall worked afresh on other ground, on sheets that are thrown away."""

from collections.abc import Iterator
from dataclasses import dataclass

from calcreport.engine.checks import Check
from calcreport.engine.sheet import Graph, Sheet
from calcreport.geotech.slope_stability.slip_section import SlipSection
from calcreport.structures.reinforced_soil.schema import materials
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.section.ground.remedies import Size, say_what_would_do
from calcreport.structures.reinforced_soil.section.site import Site, sites_of
from calcreport.structures.reinforced_soil.walls.external.checks import check_external
from calcreport.structures.reinforced_soil.walls.external.global_stability import global_sections
from calcreport.structures.reinforced_soil.walls.model import Wall
from calcreport.structures.reinforced_soil.walls.wall import all_tiers, enter_layers, enter_wall


@dataclass(frozen=True)
class WallOnOtherGround:
    """With its water both up and down."""

    project: schema.Project
    typed: schema.Wall

    def checks(self, soils: materials.Soils) -> Iterator[Check]:
        for site in self._sites(soils):
            check_external(sheet := Sheet(Graph(), ""), enter_wall(sheet, site)[0])
            yield from sheet.checks.values()

    def sections(self, soils: materials.Soils) -> Iterator[SlipSection]:
        for site in self._sites(soils):
            worked = enter_layers(sheet := Sheet(Graph(), ""), site)
            yield from global_sections(sheet.part("", "global"), all_tiers(worked), site.at)

    def _sites(self, soils: materials.Soils) -> Iterator[Site]:
        typed = self.typed.model_copy(update={"soil": soils})
        walls = [typed if wall.name == typed.name else wall for wall in self.project.walls]
        return sites_of(typed, self.project.model_copy(update={"walls": walls}))


def advise_on_ground(sheet: Sheet, wall: Wall, sections: list[SlipSection]) -> None:
    """Only the lowest tier stands on it."""
    site = wall.section.site
    if not site.at:
        size = Size(wall.section.overall_height, wall.given.L.value)
        say_what_would_do(sheet, WallOnOtherGround(site.project, site.typed), site.typed.soil, sections, size)
