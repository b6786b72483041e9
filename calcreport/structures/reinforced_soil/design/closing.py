"""Adding a ramp's closing walls to its project file. They are designed last, since they follow the side walls."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import tomlkit

from calcreport.engine.quantities import metres
from calcreport.project.fields import chainage_text, tidy
from calcreport.project.reader import Source, read_project
from calcreport.structures.reinforced_soil.assembly.structures import soil_structures
from calcreport.structures.reinforced_soil.design.rewrite import append_walls, inline
from calcreport.structures.reinforced_soil.ramp.closing_inputs import KEY, name_for
from calcreport.structures.reinforced_soil.ramp.ends import end_at, open_ends, open_high_ends
from calcreport.structures.reinforced_soil.ramp.stretches import sizes_of
from calcreport.structures.reinforced_soil.schema import levels
from calcreport.structures.reinforced_soil.schema import project as schema

# In metres: an earlier height is kept while it is no more than this above the levels.
_MOST_SPARE = 0.8


def with_closing_walls(
    text: str, source: Source, out: Path, previous: Source | None
) -> tuple[Source | None, list[str]]:
    """The designed `text` with a wall for each abutment, if any is left to design; and remarks for the designer."""

    def read(text: str) -> Source:
        return read_project(out, "edit", text.encode(), lambda role, *_: source.files[role][1])

    asked = soil_structures(source).project
    project = soil_structures(read(text)).project
    remarks = list(_left_open(project))
    if not (asked.ramp.abutments or any(wall.closes_ramp_at is not None for wall in asked.walls)):
        return None, remarks
    others = [wall for wall in project.walls if wall.closes_ramp_at is None]
    if not (all(wall.layers for wall in others) and all(slope.layers for slope in project.slopes)):
        return None, [*remarks, "The closing walls will be designed once every other section has a layout."]
    document, ends = tomlkit.parse(text), open_ends(project)
    wanted = dict.fromkeys(end.chainage for chainage in project.ramp.abutments if (end := end_at(ends, chainage)))
    append_walls(document, [{"name": name_for(chainage), KEY: chainage_text(chainage)} for chainage in wanted])
    project = soil_structures(read(tomlkit.dumps(document))).project
    if not (bare := {wall.name: wall for wall in project.walls if not wall.layers}):
        return None, remarks
    earlier = soil_structures(previous).project.walls if previous else []
    for table in document["walls"]:
        if wall := bare.get(tidy(str(table["name"]))):
            remarks += _complete(table, wall, project, earlier)
    return read(tomlkit.dumps(document)), list(dict.fromkeys(remarks))


def _complete(table: Any, wall: schema.Wall, project: schema.Project, earlier: Sequence[schema.Wall]) -> Iterator[str]:
    """Its height is typed, so that it fails if new levels outgrow it. It is raised when it is designed again."""
    if "height" not in table or levels.is_overtopped(wall):
        course, least = sizes_of(wall, project).course, max(*levels.heights_asked(wall), wall.embedment.value)
        kept = [
            one.height.value
            for one in earlier
            if one.name == wall.name and least - 1e-6 <= one.height.value <= least + _MOST_SPARE
        ]
        table["height"] = metres(kept[0] if kept else max(math.ceil(least / course - 1e-6), 2) * course).typed
    if wall.design.most_products and not wall.design.products:
        used = {layer.product for one in project.walls for layer in (*one.layers, *one.secondary_layers)}
        _add(table, "design", "products", [name for name in project.products if name in used])
    if wall.crust_at_face and "kerb_retains_crust" not in wall.loads.model_fields_set:
        _add(table, "loads", "kerb_retains_crust", True)
        yield (
            "Above a closing wall, the end of the road crust must be retained by the abutment's dirt wall, an approach "
            "slab or an end beam. That is written as `kerb_retains_crust` on the wall, and is not designed here."
        )


def _add(table: Any, name: str, key: str, value: object) -> None:
    if name in table:
        table[name][key] = value
    else:
        table[name] = inline({key: value})


def _left_open(project: schema.Project) -> Iterator[str]:
    ends = open_high_ends(project)
    asked = [end_at(ends, chainage) for chainage in project.ramp.abutments]
    if places := sorted(end.chainage for end in ends if not any(end is one for one in asked)):
        listed = ", ".join(f'"{chainage_text(one)}"' for one in sorted([*project.ramp.abutments, *places]))
        yield (
            f"The side walls end high above the ground at {' and '.join(map(chainage_text, places))}, with no wall "
            f"across the ramp. To have closing walls designed, add abutments = [{listed}] under [ramp]."
        )
