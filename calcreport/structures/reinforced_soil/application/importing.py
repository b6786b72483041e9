"""A dropped schedule or list, as the page shows it and as it is read."""

from typing import Any

from pydantic import ValidationError

from calcreport.engine.errors import ProjectError
from calcreport.project.tables.cells import text_of
from calcreport.project.tables.files import readings
from calcreport.structures.reinforced_soil.schedule.keys import Schedule
from calcreport.structures.reinforced_soil.schedule.reading import read_schedule, road_of
from calcreport.structures.reinforced_soil.schema.project import MOST_WALLS
from calcreport.structures.reinforced_soil.schema.reader import WallFaults
from calcreport.web.document import Data
from calcreport.web.uploads import Upload

_MOST_ROWS, _MOST_COLUMNS, _MOST_SHEETS, _LONGEST_CELL = 200, 52, 50, 200


def sheets_of(upload: Upload) -> list[dict[str, Any]]:
    """The first rows of each sheet, as text. Delimited text is cut wherever that gives most columns."""
    grids = max(
        readings(upload.label, upload.path.read_bytes()),
        key=lambda grids: sum(len(row) for grid in grids for row in grid.rows),
    )
    return [
        {
            "name": grid.name,
            "rows": [[text_of(cell)[:_LONGEST_CELL] for cell in row[:_MOST_COLUMNS]] for row in grid.rows[:_MOST_ROWS]],
            "is_cut": len(grid.rows) > _MOST_ROWS and any(map(any, grid.rows[_MOST_ROWS:])),
        }
        for grid in grids[:_MOST_SHEETS]
    ]


def schedule_of(upload: Upload, options: Data, data: Data) -> dict[str, Any]:
    """`options` are the keys of [schedule]. Gives the walls and the account of the reading, or else its faults."""
    typed = options | {"file": "dropped"}
    try:
        rows, account = read_schedule(
            upload.label, upload.path.read_bytes(), Schedule.model_validate(typed), road_of(data)
        )
    except ValidationError as error:
        faults = WallFaults({"schedule": typed}).of(
            [one | {"loc": ("schedule", *one["loc"])} for one in error.errors()]
        )
        return {"faults": [f"{str(path[-1]).replace('_', ' ')}: {message}." for path, message in faults]}
    except ProjectError as error:
        return {"faults": str(error).splitlines()}
    if len(rows) > MOST_WALLS:
        return {
            "faults": [f"It has {len(rows)} sections, more than the limit of {MOST_WALLS}. Give a range of its cells."]
        }
    return {"faults": [], "walls": [row.wall for row in rows], "account": account.whole}
