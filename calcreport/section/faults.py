"""Faults of a project that show only once its tiers are put together."""

from collections.abc import Iterator
from itertools import pairwise

from calcreport.project import schema
from calcreport.project.combinations import Fault
from calcreport.project.toml import KeyPath
from calcreport.section.neighbours.stack import Tier, one_wall_fault, stack_of, water_from_below
from calcreport.section.site import DRAINED

#: A fault in the wall of this name.
_Named = tuple[str, KeyPath, str]


def wall_faults(project: schema.Project) -> Iterator[Fault]:
    names = {section.name for section in (*project.walls, *project.slopes, *project.ground_models)}
    indices = {wall.name: index for index, wall in enumerate(project.walls)}
    for index, wall in enumerate(project.walls):
        if wall.name + DRAINED in names:
            yield ("walls", index, "name"), f'"{wall.name}{DRAINED}" is kept for this wall. Rename that section'
        if not wall.stands_on:
            tiers = stack_of(wall, project, {})
            for name, path, message in (*_joining(tiers, project), *_flooding(tiers, project)):
                yield ("walls", indices[name], *path), message


def _joining(tiers: list[Tier], project: schema.Project) -> Iterator[_Named]:
    for upper, lower in (pair for tier in tiers for pair in tier.joins()):
        if upper.layers and lower.layers and (fault := one_wall_fault(upper, lower, project)):
            yield upper.name, ("setback",), f"the tiers are so close that they act as one wall, but {fault}"


def _flooding(tiers: list[Tier], project: schema.Project) -> Iterator[_Named]:
    typed = {wall.name: wall for wall in project.stack(tiers[0].wall)}
    for lower, upper in pairwise(tier.wall for tier in tiers):
        risen = water_from_below(upper, lower)
        if typed[upper.name].water and risen and risen.level:
            message = (
                f'the water of "{lower.name}" already stands above this pad. Give the water once, on the lowest tier'
            )
            yield upper.name, ("water",), message
    top = tiers[-1].wall
    if top.water and top.water.level and top.water.level.value > top.height.value + 1e-9:
        source = next(tier.wall.name for tier in reversed(tiers) if typed[tier.wall.name].water)
        message = (
            f'this is above the top of "{top.name}", where nothing holds water in the fill. For a drowned wall give '
            "both levels as its top: deeper still water changes no effective stress"
        )
        yield source, ("water", "level"), message
