"""The whole jobs that the commands do, for Python programs too."""

import json
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from calcreport.engine.calculation import Calculation
from calcreport.engine.errors import ReportError
from calcreport.engine.sheet import Detail
from calcreport.ground.general import calculate_ground_model
from calcreport.project.reader import read_project
from calcreport.report.files import write_all
from calcreport.report.html import render_html
from calcreport.report.pdf import html_to_pdf
from calcreport.slopes.slope import calculate_slope
from calcreport.walls.wall import calculate_wall, sections_of, wall_faults

FORMATS = ("pdf", "html", "json")


def calculate_project(path: str | Path) -> Calculation:
    """Read a project file and work every section of it. Raises ProjectError with all the file's faults."""
    project, logo = read_project(Path(path), wall_faults)
    calculation = Calculation(**project.project.model_dump(), office=project.office.name, logo=logo)
    for wall in project.walls:
        for name, worked in sections_of(wall, project):
            calculate_wall(calculation.section(name), worked, project)
    for slope in project.slopes:
        calculate_slope(calculation.section(slope.name), slope, project)
    for model in project.ground_models:
        calculate_ground_model(calculation.section(model.name), model)
    return calculation


def write_report(
    calculation: Calculation,
    folder: str | Path,
    stem: str,
    *,
    formats: Iterable[str] = FORMATS,
    detail: Detail = "standard",
    templates: str | Path | None = None,
) -> list[Path]:
    """Write `stem`.pdf, .html and .json into a folder, all of them or none, and return their paths."""
    if not stem or Path(stem).name != stem:
        raise ReportError(f'"{stem}" cannot name a report. Give a file name with no folder in it.')
    record = calculation.record()
    html = cache(lambda: render_html(record, detail=detail, templates=templates))
    writers = {
        "pdf": lambda: html_to_pdf(html()),
        "html": lambda: html().encode(),
        "json": lambda: record_json(record).encode(),
    }
    chosen = list(dict.fromkeys(formats))
    if not chosen or set(chosen) - set(writers):
        raise ReportError(f'"{",".join(chosen)}" is not a list of formats. Choose from {", ".join(writers)}.')
    contents = {Path(folder) / f"{stem}.{format}": writers[format]() for format in chosen}
    write_all(contents)
    return list(contents)


def record_json(record: dict[str, Any]) -> str:
    """Strict JSON in ASCII, which survives any console and any editor."""
    return json.dumps(record, allow_nan=False, separators=(",", ":")) + "\n"
