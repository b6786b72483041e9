"""Faults of a project that show only once its tiers are put together."""

from collections.abc import Iterator

from calcreport.project.faults import Fault
from calcreport.project.toml import KeyPath
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.section.ground_model.faces import faces_of
from calcreport.structures.reinforced_soil.section.ground_model.water import Stage, highest_claim
from calcreport.structures.reinforced_soil.section.neighbours.stack import Tier, one_wall_fault, stack_of

#: A fault in the wall of this name.
_Named = tuple[str, KeyPath, str]


def wall_faults(project: schema.Project) -> Iterator[Fault]:
    names = {section.name for section in (*project.walls, *project.slopes, *project.ground_models)}
    indices = {wall.name: index for index, wall in enumerate(project.walls)}
    for index, wall in enumerate(project.walls):
        for taken in (wall.name + stage for stage in Stage if stage and wall.name + stage in names):
            yield ("walls", index, "name"), f'"{taken}" is kept for this wall. Rename that section'
        if not wall.stands_on:
            tiers = stack_of(wall, project, {})
            for name, path, message in (*_joining(tiers, project), *_flooding(tiers)):
                yield ("walls", indices[name], *path), message


def _joining(tiers: list[Tier], project: schema.Project) -> Iterator[_Named]:
    for upper, lower in (pair for tier in tiers for pair in tier.joins()):
        if upper.layers and lower.layers and (fault := one_wall_fault(upper, lower, project)):
            yield upper.name, ("setback",), f"the tiers are so close that they act as one wall, but {fault}"


def _flooding(tiers: list[Tier]) -> Iterator[_Named]:
    faces = faces_of([tier.wall for tier in tiers])
    top, claim = faces[-1], highest_claim(faces)
    if claim and claim.level > top.y + top.wall.height.value + 1e-9:
        message = (
            f'this is above the top of "{top.wall.name}", where nothing holds water in the fill. For a drowned wall '
            "give both levels as its top: deeper still water changes no effective stress"
        )
        yield claim.source, ("water", "level"), message
