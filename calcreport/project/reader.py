"""From a file on disk to a checked project."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from calcreport.engine.errors import CalcReportError, CalcReportWarning, ProjectError
from calcreport.engine.logo import LARGEST_LOGO, logo_uri
from calcreport.project.faults import Located, SchemaFaults, locate
from calcreport.project.fields import tidy
from calcreport.project.tables.account import Account
from calcreport.project.text import LARGEST_FILE, decode_text, read_bytes
from calcreport.project.toml import KeyLines, parse
from calcreport.structures.reinforced_soil.schedule.keys import Schedule
from calcreport.structures.reinforced_soil.schema.combinations import Fault, combination_faults
from calcreport.structures.reinforced_soil.schema.context import Context
from calcreport.structures.reinforced_soil.schema.examples import unconfirmed
from calcreport.structures.reinforced_soil.schema.inheritance import stray_defaults, with_defaults
from calcreport.structures.reinforced_soil.schema.project import MOST_WALLS, Project

if TYPE_CHECKING:
    from calcreport.structures.reinforced_soil.schedule.walls import Row

FORMAT = 1

#: Gives a file that the project names: its role ("logo" or "schedule"), its path, and the most bytes wanted.
Fetch = Callable[[str, Path, int], bytes]


@dataclass(frozen=True)
class Source:
    """A checked project, with what it was read from. `files` holds the project's, schedule's and logo's bytes."""

    path: Path
    text: str
    project: Project
    files: dict[str, tuple[str, bytes]]
    #: The schedule's rows, as walls would be typed.
    scheduled: list[dict[str, Any]]
    account: Account

    @property
    def schedule_lines(self) -> list[str]:
        """How its walls were read from schedules, earlier and now."""
        kept = self.project.schedule_account
        return [*(kept.lines if kept else []), *self.account.whole]


class ProjectFaults(ProjectError):
    """Keeps each fault apart, for a form to show at its field."""

    def __init__(self, faults: list[Located], account: Account) -> None:
        super().__init__("\n".join(map(str, faults)))
        self.faults, self.account = faults, account

    def __reduce__(self) -> tuple[object, ...]:
        """So that it can come back from another process."""
        return type(self), (self.faults, self.account)


def from_disk(role: str, path: Path, limit: int) -> bytes:
    return read_bytes(path, limit)


def read_project(
    path: Path, further: Callable[[Project], Iterable[Fault]], content: bytes | None = None, fetch: Fetch = from_disk
) -> Source:
    """Raises ProjectError with every fault in the file. `further` finds those that only the calculation can see."""
    files = {"project": (path.name, read_bytes(path, LARGEST_FILE) if content is None else content)}
    text = decode_text(files["project"][1], path)
    typed = parse(text, path)
    _check_format(typed, text, path)

    def beside(role: str, name: object, limit: int) -> bytes:
        relative = str(name).strip().replace("\\", "/")
        # On Windows such a path opens a connection to another machine.
        if relative.startswith("//"):
            raise ProjectError("a network path is not read. Copy the file beside the project")
        files[role] = Path(relative).name, fetch(role, path.parent / relative, limit)
        return files[role][1]

    found: list[Fault] = []
    rows, account = _scheduled(typed, path, beside, found)
    typed_walls = typed.get("walls", [])
    if rows and isinstance(typed_walls, list):
        typed["walls"] = [*typed_walls, *(row.wall for row in rows)]
    merged = with_defaults(typed)
    try:
        project = Project.model_validate(merged, context=Context(_product_names(typed)))
        project._tables, project._strays = tuple(typed), (*stray_defaults(typed, merged), *_unbilled(project))
        project._examples = tuple(unconfirmed(typed))
        found += list(combination_faults(project)) or further(project)
    except ValidationError as error:
        # Where the schedule could not be read, the lack of walls is no second fault.
        found += [fault for fault in SchemaFaults(merged).of(error.errors()) if not (found and fault[0] == ("walls",))]
    if typed.get("slopes") and not typed.get("walls"):
        found += [
            ((key,), "slopes do not use this table. Remove it")
            for key in ("backfill", "front", "water")
            if key in typed
        ]
    office = typed.get("office")
    if isinstance(office, dict) and str(office.get("logo", "")).strip():
        try:
            logo_uri(beside("logo", office["logo"], LARGEST_LOGO))
        except CalcReportError as error:
            found.append((("office", "logo"), str(error)))
    if found:
        first = len(typed_walls) if isinstance(typed_walls, list) else 0
        cells = {first + at: row.place for at, row in enumerate(rows)}
        raise ProjectFaults(locate(found, typed, text, path, cells), account)
    return Source(path, text, project, files, [row.wall for row in rows], account)


def _scheduled(
    typed: dict[str, Any], path: Path, beside: Callable[[str, object, int], bytes], found: list[Fault]
) -> "tuple[list[Row], Account]":
    try:
        schedule = Schedule.model_validate(typed["schedule"])
    except (KeyError, ValidationError):
        return [], Account()
    # The readers of tables are slow to import, and most projects need none.
    from calcreport.project.tables.files import largest
    from calcreport.structures.reinforced_soil.schedule.reading import read_schedule, road_of

    try:
        content = beside("schedule", schedule.file, largest(schedule.file))
    except ProjectError as error:
        found.append((("schedule", "file"), str(error)))
        return [], Account()
    file = path.parent / schedule.file.replace("\\", "/")
    rows, account = read_schedule(file, content, schedule, road_of(typed))
    if len(rows) > MOST_WALLS:
        raise ProjectError(
            f"{file}: it has {len(rows)} sections, more than the limit of {MOST_WALLS} in a project. Split it, with "
            "`range` or `sheet` under [schedule]."
        )
    for warning in account.warned:
        warnings.warn(f"{file}: {warning}", CalcReportWarning, stacklevel=2)
    return rows, account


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


def _unbilled(project: Project) -> list[str]:
    """Only walls with chainages have a bill."""
    if any(wall.chainage_from is not None for wall in project.walls):
        return []
    keys = sorted(project.details.model_fields_set & {"allowance", "width_between_faces"})
    return [*["[rates]"] * bool(project.rates.model_fields_set), *(f"details.{key}" for key in keys)]
