"""From a file on disk to a checked project."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from calcreport.engine.errors import CalcReportError, ProjectError
from calcreport.engine.logo import LARGEST_LOGO, logo_uri
from calcreport.project.combinations import Fault, combination_faults
from calcreport.project.context import Context
from calcreport.project.faults import SchemaFaults, describe_faults
from calcreport.project.fields import tidy
from calcreport.project.inheritance import with_defaults
from calcreport.project.schema import Project
from calcreport.project.text import read_bytes, read_text
from calcreport.project.toml import KeyLines, parse

FORMAT = 1


def read_project(path: Path, further: Callable[[Project], Iterable[Fault]]) -> tuple[Project, bytes | None]:
    """The project and its office's logo. Raises ProjectError with every fault in the file.

    `further` finds the faults that only the calculation can see.
    """
    text = read_text(path)
    typed = parse(text, path)
    _check_format(typed, text, path)
    merged, logo = with_defaults(typed), None
    try:
        project = Project.model_validate(merged, context=Context(_product_names(typed)))
        found = list(combination_faults(project)) or list(further(project))
    except ValidationError as error:
        found = SchemaFaults(merged).of(error.errors())
    if typed.get("slopes") and not typed.get("walls"):
        found += [((key,), "slopes do not use this table. Remove it") for key in ("backfill", "water") if key in typed]
    faults = [describe_faults(found, typed, text, path)] if found else []
    try:
        logo = _logo(typed, path)
    except CalcReportError as error:
        faults.append(f"{path}:{KeyLines(text).line(('office', 'logo'))}: office.logo: {error}")
    if faults:
        raise ProjectError("\n".join(faults))
    return project, logo


def _check_format(typed: dict[str, Any], text: str, path: Path) -> None:
    given = typed.get("format")
    if given is None:
        raise ProjectError(
            f"{path}:1: format: this is missing. Start the file with the line format = {FORMAT}; "
            "`calcreport init --out wall.toml` writes a starter."
        )
    if str(given).strip() not in (f"{FORMAT}", f"{FORMAT}.0"):
        raise ProjectError(
            f"{path}:{KeyLines(text).line(('format',))}: format: this release reads format {FORMAT}, not "
            f"{str(given)[:20]}. Write format = {FORMAT}, or upgrade calcreport if a later one wrote the file."
        )


def _product_names(typed: dict[str, Any]) -> list[str]:
    reinforcement = typed.get("reinforcement")
    products = reinforcement.get("products") if isinstance(reinforcement, dict) else None
    return [tidy(name) for name in products] if isinstance(products, dict) else []


def _logo(typed: dict[str, Any], path: Path) -> bytes | None:
    office = typed.get("office")
    name = office.get("logo") if isinstance(office, dict) else None
    if name is None or not str(name).strip():
        return None
    name = str(name).strip().replace("\\", "/")
    # On Windows such a path opens a connection to another machine.
    if name.startswith("//"):
        raise ProjectError("a network path is not read. Copy the logo beside the project file.")
    logo = read_bytes(path.parent / name, LARGEST_LOGO)
    logo_uri(logo)
    return logo
