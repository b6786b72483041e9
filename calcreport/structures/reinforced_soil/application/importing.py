"""A dropped schedule, as the page shows it and as it is read."""

from functools import partial
from typing import Any

from pydantic import ValidationError

from calcreport.engine.errors import ProjectError
from calcreport.structures.reinforced_soil.application.revising import among_widths, would_repeat
from calcreport.structures.reinforced_soil.schedule.keys import Schedule
from calcreport.structures.reinforced_soil.schedule.reading import read_schedule, road_of
from calcreport.structures.reinforced_soil.schedule.widths import widths_of
from calcreport.structures.reinforced_soil.schema.project import MOST_WALLS
from calcreport.structures.reinforced_soil.schema.reader import WallFaults
from calcreport.web.document import Data
from calcreport.web.uploads import Upload

_ASK_FOR_EMBEDMENT = "Type the embedment above: the least depth of the levelling pad below the ground."


def schedule_of(upload: Upload, options: Data, data: Data) -> dict[str, Any]:
    """`options` are the keys of [schedule]. Gives the walls and the account of the reading, or else its faults."""
    typed = options | {"file": "dropped"}
    try:
        schedule, road = Schedule.model_validate(typed), road_of(data)
        read = partial(read_schedule, upload.label, upload.path.read_bytes(), schedule)
        # Levels are kept, and not heights, so that a crust may be typed afterwards.
        rows, account = read(road_of(data | {"design": {"typical_sections": True}}))
        if schedule.pad_step and not road.is_typical:
            for row, sized in zip(rows, read(road)[0], strict=True):
                row.wall.update({key: sized.wall[key] for key in ("pad_level",) if key in sized.wall})
    except ValidationError as error:
        faults = WallFaults({"schedule": typed}).of(
            [one | {"loc": ("schedule", *one["loc"])} for one in error.errors()]
        )
        return {"faults": [f"{str(path[-1]).replace('_', ' ')}: {message}." for path, message in faults]}
    except ProjectError as error:
        lines = str(error).splitlines()
        others = [line for line in lines if "there is no embedment" not in line]
        if others != lines and "embedment" not in options:
            return {"faults": [*others, _ASK_FOR_EMBEDMENT], "asks": "embedment"}
        return {"faults": lines}
    if len(rows) > MOST_WALLS:
        return {
            "faults": [f"It has {len(rows)} sections, more than the limit of {MOST_WALLS}. Give a range of its cells."]
        }
    walls, widths, lines = [row.wall for row in rows], widths_of(rows), account.whole
    if widths and (
        _typed(data, "details", "width_between_faces") or _typed(data, "ramp", "widths") not in (None, widths)
    ):
        lines = [*lines, "Warning: These widths between the faces replace those that the project has."]
    return {
        "faults": [],
        "walls": walls,
        "widths": widths and among_widths(widths, _typed(data, "ramp", "widths")),
        "account": lines,
        "would_repeat": would_repeat(data, walls),
    }


def _typed(data: Data, table: str, key: str) -> Any:
    return data[table].get(key) if isinstance(data.get(table), dict) else None
