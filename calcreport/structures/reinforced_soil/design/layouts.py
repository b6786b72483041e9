"""A layout put into a project's wall or slope."""

import math
from typing import Any, TypeVar

from calcreport.engine.quantities import metres
from calcreport.structures.reinforced_soil.design.search.grid import Layout, Pick
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema import sections, slopes
from calcreport.structures.reinforced_soil.schema.facings import Stacked, Wrapped

WIDEST_GAP = 0.8

Section = schema.Wall | slopes.Slope
_Section = TypeVar("_Section", schema.Wall, slopes.Slope)


def course_of(wall: schema.Wall) -> float:
    """The step between the levels that are tried. Those within a tall basket are only for mechanical connections."""
    if wall.design.level_step:
        return wall.design.level_step.value
    if isinstance(wall.facing, Stacked):
        return wall.facing.block_height.value / math.ceil(wall.facing.block_height.value / WIDEST_GAP - 1e-9)
    return 0.25 if isinstance(wall.facing, Wrapped) else 0.2


def with_layout(section: _Section, layout: Layout) -> _Section:
    def keys(level: float, pick: Pick) -> dict[str, Any]:
        spacing = None if pick.spacing is None else metres(pick.spacing)
        return {"elevation": metres(level), "product": pick.name, "horizontal_spacing": spacing}

    changes: dict[str, object] = {"reinforcement_length": metres(layout.length)}
    if isinstance(section, slopes.Slope):
        return section.model_copy(
            update=changes | {"layers": [sections.Layer.model_construct(**keys(*one)) for one in layout.layers]}
        )
    length = metres(layout.secondary_length)
    changes["layers"] = [schema.PrimaryLayer.model_construct(**keys(*one)) for one in layout.layers]
    changes["secondary_layers"] = [
        schema.SecondaryLayer.model_construct(**keys(*one), length=length) for one in layout.secondaries
    ]
    return section.model_copy(update=changes)


def replaced(project: schema.Project, *changed: Section) -> schema.Project:
    """With these in place of the sections of their names."""
    named = {section.name: section for section in changed}
    kinds: dict[str, list[Any]] = {"walls": project.walls, "slopes": project.slopes}
    return project.model_copy(update={key: [named.get(one.name, one) for one in old] for key, old in kinds.items()})


def section_named(project: schema.Project, name: str) -> Section:
    return next(one for one in list[Section]((*project.walls, *project.slopes)) if one.name == name)
