"""Projects worked whole but for their walls' slip surfaces and every search for what would do: a third of the time."""

from functools import cache
from unittest.mock import patch

from tests import support


def calculate(content):
    with (
        patch("calcreport.structures.reinforced_soil.walls.wall.check_global"),
        patch("calcreport.structures.reinforced_soil.assembly.jobs.advise_on_ground"),
        patch("calcreport.structures.reinforced_soil.slopes.slope.work_length"),
        patch("calcreport.structures.reinforced_soil.slopes.slope.say_what_would_do"),
    ):
        return support.calculate(content)


@cache
def record(text):
    return calculate(text).record()


def section(text, index=0):
    return record(text)["sections"][index]


def numbers(text, index=0):
    return {id: value["value"] for id, value in section(text, index)["values"].items()}
