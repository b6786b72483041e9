"""Walls worked without their slip circles or a record, which is ten times as quick."""

import re
from functools import cache
from pathlib import Path

from calcreport.structures.reinforced_soil.assembly.jobs import jobs_of
from tests.support import DATA, new_sheet, soil_project


def real_wall(name):
    return (DATA / "real_walls" / f"{name}.toml").read_text(encoding="utf-8")


@cache
def sheet_of(text, index=0):
    jobs = jobs_of(soil_project(Path("wall.toml"), "calculate", text.encode()), with_searches=False)
    jobs[index].work(sheet := new_sheet()[1])
    return sheet


def worked(text, index=0):
    return {id: value.value for id, value in sheet_of(text, index).values.items() if value.solved}


def used(text, index=0, pattern=r"external|layer|internal"):
    """The utilisation of each check whose id starts so."""
    return {id: check.utilisation for id, check in sheet_of(text, index).checks.items() if re.match(pattern, id)}


def statuses(text, index=0):
    return {id: check.status for id, check in sheet_of(text, index).checks.items()}
