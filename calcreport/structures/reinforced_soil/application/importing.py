"""A dropped schedule, as the page shows it and as it is read."""

from typing import Any

from pydantic import ValidationError

from calcreport.engine.errors import ProjectError
from calcreport.structures.reinforced_soil.schedule.keys import Schedule
from calcreport.structures.reinforced_soil.schedule.reading import read_schedule, road_of
from calcreport.structures.reinforced_soil.schedule.widths import widths_of
from calcreport.structures.reinforced_soil.schema.project import MOST_WALLS
from calcreport.structures.reinforced_soil.schema.reader import WallFaults
from calcreport.web.document import Data
from calcreport.web.uploads import Upload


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
    return {"faults": [], "walls": [row.wall for row in rows], "widths": widths_of(rows), "account": account.whole}
