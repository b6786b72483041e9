"""Faults of a project that show only once its tiers are put together."""

from collections.abc import Iterator

from calcreport.project import schema
from calcreport.project.combinations import Fault
from calcreport.section.neighbours.stack import one_wall_fault, stack_of
from calcreport.section.site import DRAINED


def wall_faults(project: schema.Project) -> Iterator[Fault]:
    names = {section.name for section in (*project.walls, *project.slopes, *project.ground_models)}
    indices = {wall.name: index for index, wall in enumerate(project.walls)}
    for index, wall in enumerate(project.walls):
        if wall.name + DRAINED in names:
            yield ("walls", index, "name"), f'"{wall.name}{DRAINED}" is kept for this wall. Rename that section'
        for tier in [] if wall.stands_on else stack_of(wall, project, {}):
            for upper, lower in tier.joins():
                if upper.layers and lower.layers and (fault := one_wall_fault(upper, lower, project)):
                    message = f"the tiers are so close that they act as one wall, but {fault}"
                    yield ("walls", indices[upper.name], "setback"), message
