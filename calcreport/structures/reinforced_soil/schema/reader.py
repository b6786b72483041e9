"""Reading the walls, slopes and ground models of a project file, with any schedule of sections."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from calcreport.engine.errors import CalcReportWarning, ProjectError
from calcreport.project.common import unconfirmed
from calcreport.project.faults import Fault, Located, SchemaFaults
from calcreport.project.fields import tidy
from calcreport.project.reading import Reading
from calcreport.project.toml import KeyPath
from calcreport.structures.reinforced_soil.ramp.closing_inputs import with_closing_walls
from calcreport.structures.reinforced_soil.schedule.keys import Schedule
from calcreport.structures.reinforced_soil.schema.combinations import combination_faults
from calcreport.structures.reinforced_soil.schema.context import Context
from calcreport.structures.reinforced_soil.schema.inheritance import (
    WALL_DEFAULTS,
    as_typed,
    stray_defaults,
    with_defaults,
)
from calcreport.structures.reinforced_soil.schema.like_faults import of_levels, told_once
from calcreport.structures.reinforced_soil.schema.project import MOST_WALLS, Project

if TYPE_CHECKING:
    from calcreport.structures.reinforced_soil.schedule.walls import WallRow


class WallFaults(SchemaFaults):
    inherited = WALL_DEFAULTS

    def __init__(self, data: dict[str, Any], top_keys: Sequence[str] = ()) -> None:
        super().__init__(data, Project, top_keys)

    def sample_entry(self, path: KeyPath) -> str:
        return '"75 mm" = 100' if path[-1] == "passing" else 'GG80 = { ultimate_strength = "80 kN/m" }'


def read_tables(
    typed: dict[str, Any], reading: Reading, further: Callable[[Project], Iterable[Fault]]
) -> tuple[Project | None, list[dict[str, Any]]]:
    """The project, and its schedule's rows as walls would be typed.

    `further` finds the faults that only the calculation can see.
    """
    found: list[Fault] = []
    rows, typed_walls = _scheduled(typed, reading, found), typed.get("walls", [])
    if rows and isinstance(typed_walls, list):
        typed = typed | {"walls": [*typed_walls, *(row.wall for row in rows)]}
        typed = _with_widths(typed, rows, found)
    first = len(typed_walls) if isinstance(typed_walls, list) else 0
    scheduled: dict[KeyPath, WallRow] = {("walls", first + at): row for at, row in enumerate(rows)}

    def validated(merged: dict[str, Any]) -> Project:
        return Project.model_validate(merged, context=Context(_product_names(typed)))

    project, (merged, unclosed) = None, with_closing_walls(typed, with_defaults(typed), validated)
    try:
        project = validated(merged)
    except ValidationError as error:
        # Where the schedule could not be read, the lack of walls is no second fault.
        faults = WallFaults(merged, reading.top_keys).of(error.errors())
        found += [fault for fault in faults if not (found and fault[0] == ("walls",))]
        found = list(of_levels(found, typed.get("walls", [])))
    else:
        project._tables, project._strays = tuple(typed), (*stray_defaults(typed, merged), *_unbilled(project))
        project._examples = tuple(unconfirmed(typed))
        cells = {path: row.place(("profile",)) for path, row in scheduled.items()}
        found += list(combination_faults(project, cells)) or (() if unclosed else further(project))
    # A closing wall that could not be derived lacks its sizes, which is no second fault.
    found = [fault for fault in found if fault[0][:2] not in {path[:2] for path, _ in unclosed}] + unclosed
    if typed.get("slopes") and not typed.get("walls"):
        idle = [key for key in ("backfill", "front", "water") if key in typed]
        found += [((key,), "slopes do not use this table. Remove it") for key in idle]
    found = [(as_typed(path, typed), message) for path, message in found]
    for path, message in told_once(found, merged.get("walls", []), scheduled):
        row = scheduled.get(path[:2])
        reading.faults.append(Located(row.place(path[2:]), path[2:], message) if row else (path, message))
    return project, [row.wall for row in rows]


def _scheduled(typed: dict[str, Any], reading: Reading, found: list[Fault]) -> "list[WallRow]":
    try:
        schedule = Schedule.model_validate(typed["schedule"])
    except (KeyError, ValidationError):
        return []
    # The readers of tables are slow to import, and most projects need none.
    from calcreport.project.tables.files import largest
    from calcreport.structures.reinforced_soil.schedule.reading import read_schedule, road_of

    try:
        content = reading.beside("schedule", schedule.file, largest(schedule.file))
    except ProjectError as error:
        found.append((("schedule", "file"), str(error)))
        return []
    file = reading.path.parent / schedule.file.replace("\\", "/")
    rows, reading.account = read_schedule(file, content, schedule, road_of(typed))
    if len(rows) > MOST_WALLS:
        raise ProjectError(
            f"{file}: it has {len(rows)} sections, more than the limit of {MOST_WALLS} in a project. Split it, with "
            "`range` or `sheet` under [schedule], or with `ranges` for a LandXML file."
        )
    for warning in reading.account.warned:
        warnings.warn(f"{file}: {warning}", CalcReportWarning, stacklevel=2)
    return rows


def _with_widths(typed: dict[str, Any], rows: "Sequence[WallRow]", found: list[Fault]) -> dict[str, Any]:
    """With a schedule's column of widths as [ramp]. A width that is also typed is a fault."""
    from calcreport.structures.reinforced_soil.schedule.widths import widths_of

    if not (widths := widths_of(rows)):
        return typed
    cell = next(row.place(("widths",)) for row in rows if row.widths)
    for table, key in (("ramp", "widths"), ("details", "width_between_faces")):
        if isinstance(typed.get(table), dict) and typed[table].get(key) not in (None, [], widths):
            fault = (
                f"the schedule gives the width between the faces too ({cell}). Remove this key, or leave that column "
                "out with `ignore` under [schedule]"
            )
            found.append(((table, key), fault))
    ramp = typed.get("ramp", {})
    return typed | {"ramp": ramp | {"widths": widths}} if isinstance(ramp, dict) else typed


def _product_names(typed: dict[str, Any]) -> list[str]:
    reinforcement = typed.get("reinforcement")
    products = reinforcement.get("products") if isinstance(reinforcement, dict) else None
    return [tidy(name) for name in products] if isinstance(products, dict) else []


def _unbilled(project: Project) -> list[str]:
    """Only walls with chainages have a bill."""
    if any(wall.chainage_from is not None for wall in project.walls):
        return []
    keys = sorted(project.details.model_fields_set & {"allowance", "width_between_faces"})
    tables = [f"[{key}]" for key in ("rates", "ramp") if getattr(project, key).model_fields_set]
    return [*tables, *(f"details.{key}" for key in keys)]
