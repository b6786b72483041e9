"""Whether a section's layout holds along the whole of its stretches, as `check` will find."""

from typing import NamedTuple

from calcreport.engine.checks import Check, governing
from calcreport.engine.sheet import Graph, Sheet
from calcreport.geotech.slope_stability.critical import CriticalSurfaces
from calcreport.structures.reinforced_soil.design.diagnosis.advice import GLOBAL_FAILURE
from calcreport.structures.reinforced_soil.design.search.slip_constraints import AMPLE, slips_pass
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.steps import fall_of
from calcreport.structures.reinforced_soil.section.site import Site, sites_of
from calcreport.structures.reinforced_soil.walls.conditions import conditions_of, worst_in
from calcreport.structures.reinforced_soil.walls.external.global_stability import global_sections
from calcreport.structures.reinforced_soil.walls.falling_top import failing_step
from calcreport.structures.reinforced_soil.walls.wall import all_tiers, calculate_wall


class Trial(NamedTuple):
    project: schema.Project
    wall: schema.Wall
    #: Whether its own cross-section must be checked too, since the search has not just done so.
    is_whole: bool

    @property
    def is_needed(self) -> bool:
        cover = self.wall.cover
        return bool(self.is_whole or fall_of(self.wall) or cover.pairings or cover.deepest)


def fault_along(trial: Trial) -> str:
    """The check that fails and where, as the start of a sentence; or nothing."""
    project, wall, is_whole = trial
    if max(wall.length_of(layer).value for layer in wall.layers) > wall.cover.room + 1e-9:
        return "Its layers would come out through the other face"
    sheet = None
    for site in sites_of(wall, project) if is_whole else ():
        worked = calculate_wall(sheet := Sheet(Graph(), ""), site, with_circles=False)
        if sheet._graph.status == "fail":
            return _words(governing(sheet.checks.values()), "at its highest point")
        models = global_sections(sheet._scratch().part("", "global"), all_tiers(worked), site.at)
        if not slips_pass([CriticalSurfaces(model, AMPLE) for model in models]):
            return _words(GLOBAL_FAILURE, "at its highest point")
    site = Site(project, wall)
    for condition in conditions_of(site):
        if (worst := worst_in(condition)).status == "fail":
            return _words(worst, f"in one condition along it ({condition.words})")
    return _words(failed, "on a lower step of its top") if (failed := failing_step(site, sheet)) else ""


def _words(check: Check, where: str) -> str:
    return f'The check "{check.label}" fails {where}'
