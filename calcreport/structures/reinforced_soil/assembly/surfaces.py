"""Faults of a given slip surface, which show only against the whole cross-section."""

from collections.abc import Iterable, Iterator

from calcreport.engine.quantities import read_quantity
from calcreport.engine.sheet import Graph, Sheet
from calcreport.geotech.slope_stability.noncircular.given_surface import given_slide
from calcreport.geotech.slope_stability.slip_section import SlipSection
from calcreport.project.faults import Fault
from calcreport.structures.reinforced_soil.ground_models import ModelInputs, crossings_of
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.walls.other_ground import WallOnOtherGround


def surface_faults(project: schema.Project) -> Iterator[Fault]:
    for index, wall in enumerate(project.walls):
        if wall.surface and all(one.layers for one in project.linked(wall)):
            yield from _faults("walls", index, WallOnOtherGround(project, wall).sections(wall.soil))
    for index, slope in enumerate(project.slopes):
        if slope.surface and slope.layers:
            # Most projects have no slope, and need not wait for this.
            from calcreport.structures.reinforced_soil.slopes.other_ground import sections_of

            yield from _faults("slopes", index, sections_of(slope, project))
    for index, model in enumerate(project.ground_models):
        if model.surface:
            for number, crossing in crossings_of(model):
                yield (
                    ("ground_models", index, "strata", number - 1, "top"),
                    f"{crossing}. Make the two meet, and run on together",
                )
            xs = model.strata[0].top[0][0], model.strata[0].top[-1][0]
            if beyond := [x for x, _ in model.surface if abs(2 * x - sum(xs)) > 1.5 * (xs[1] - xs[0])]:
                message = (
                    f"x = {beyond[0]:g} is far beyond the ground line, from {xs[0]:g} to {xs[1]:g}. Mend it, or "
                    f"extend that"
                )
                yield ("ground_models", index, "surface"), message
            else:
                section, unit = ModelInputs(Sheet(Graph(), ""), model).section, read_quantity(f"1 {model.length_unit}")
                yield from _faults("ground_models", index, [section], unit.value)


def _faults(key: str, index: int, sections: Iterable[SlipSection], unit: float = 1.0) -> Iterator[Fault]:
    section = next(iter(sections), None)
    if section and section.surface and not section.unsolved():
        slide = given_slide(section.model(), section.surface, unit)
        if isinstance(slide, str):
            yield (key, index, "surface"), slide
