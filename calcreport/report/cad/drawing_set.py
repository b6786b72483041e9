"""The whole set of drawings, from the record alone."""

from collections.abc import Iterator
from typing import NamedTuple

from calcreport.engine.errors import ReportError
from calcreport.record import package as facts
from calcreport.record.types import Record
from calcreport.report.cad.figures import figure_sheets
from calcreport.report.cad.frame import frame
from calcreport.report.cad.sheet import PAPERS, Paper, Sheet
from calcreport.report.cad.styles import Style, styles_of
from calcreport.structures.reinforced_soil.drawings.elevation import elevation_sheets
from calcreport.structures.reinforced_soil.drawings.notes import notes_sheets
from calcreport.structures.reinforced_soil.drawings.plan import plan_sheets
from calcreport.structures.reinforced_soil.drawings.section import section_sheets

MOST_SHEETS = 2000


class DrawingSet(NamedTuple):
    paper: Paper
    sheets: list[Sheet]
    styles: dict[str, Style]


def drawing_set(record: Record, fingerprint: str) -> DrawingSet:
    package: facts.Package | None = record.get("package")
    paper, walls = PAPERS[package["paper"] if package else "A3"], package["walls"] if package else []
    placed = [wall for wall in walls if wall["ends"]]
    sections = {wall["name"]: section_sheets(wall, record, paper) for wall in sorted(walls, key=_in_order)}
    # A kind of sheet has a letter and its own run of numbers, so that one can refer to another.
    prefix = package["drawing_number"] if package else ""
    behind = _numbered([sheet for own in sections.values() for sheet in own], prefix)
    numbers = {name: own[0].number for name, own in sections.items()}
    faces = dict.fromkeys(wall["face"] for wall in sorted(placed, key=_in_order))
    elevations = [
        sheet
        for face in faces
        for sheet in elevation_sheets([wall for wall in placed if wall["face"] == face], paper, numbers)
    ]
    kinds = [elevations, list(plan_sheets(placed, paper)), behind, list(figure_sheets(record, paper))]
    sheets = [sheet for kind in kinds for sheet in _numbered(kind, prefix)]
    if walls:
        sheets[:0] = _numbered(notes_sheets(record, paper, list(_lacking(walls)), sheets), prefix)
    sheets = sheets or [Sheet.blank(paper, "Notes", "This calculation has nothing to draw")]
    if len(sheets) > MOST_SHEETS:
        raise ReportError(f"The drawings would have more than the limit of {MOST_SHEETS} sheets. Split the project.")
    styles = styles_of(list(package["products"]) if package else [])
    for place, sheet in enumerate(sheets, 1):
        frame(sheet, paper, record, fingerprint, f"{place} of {len(sheets)}", styles)
    return DrawingSet(paper, sheets, styles)


def _in_order(wall: facts.Wall) -> tuple[bool, str, int, float]:
    return not wall["ends"], wall["side"], wall["tier"], wall["ends"][0] if wall["ends"] else 0


def _numbered(sheets: list[Sheet], prefix: str) -> list[Sheet]:
    for number, sheet in enumerate(sheets, 1):
        sheet.number = f"{prefix}{'-' * bool(prefix)}{sheet.kind[0]}{number:02}"
    return sheets


def _lacking(walls: list[facts.Wall]) -> Iterator[str]:
    if loose := sum(not wall["ends"] for wall in walls):
        which = (
            "No chainages are given, so there is"
            if loose == len(walls)
            else f"{loose} of the sections have no chainages, and so"
        )
        yield f"{which} no elevation or plan."
    if any(wall["pad"] is None for wall in walls):
        yield "Where levels are NOT GIVEN, heights are above each section's own pad, and the pads are drawn in line."
