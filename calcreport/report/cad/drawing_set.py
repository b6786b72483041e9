"""The whole set of drawings, from the record alone."""

from calcreport.engine.errors import ReportError
from calcreport.record.types import Record
from calcreport.record.walking import printed_sections
from calcreport.report.cad.figures import figure_sheets
from calcreport.report.cad.frame import frame
from calcreport.report.cad.sheet import PAPERS, DrawingSet, Sheet
from calcreport.report.cad.styles import STYLES
from calcreport.report.presentation import presentation_of

MOST_SHEETS = 2000


def drawing_set(record: Record, fingerprint: str) -> DrawingSet:
    presentation = presentation_of(record)
    record = presentation.with_roles(record)
    drawings = presentation.drawings(record)
    sheets = drawings.sheets
    if not sheets:
        sheets.append(Sheet.blank(drawings.paper, "Notes", "This calculation has nothing to draw"))
    if len(sheets) > MOST_SHEETS:
        raise ReportError(f"The drawings would have more than the limit of {MOST_SHEETS} sheets. Split the project.")
    for place, sheet in enumerate(sheets, 1):
        frame(sheet, drawings, record, fingerprint, f"{place} of {len(sheets)}")
    return drawings


def figure_set(record: Record) -> DrawingSet:
    """The drawings of any calculation: its figures, each on a sheet of A3."""
    paper = PAPERS["A3"]
    return DrawingSet(paper, numbered(list(figure_sheets(printed_sections(record), paper))), STYLES)


def numbered(sheets: list[Sheet], prefix: str = "") -> list[Sheet]:
    """A kind of sheet has a letter and its own run of numbers, so that one can refer to another."""
    for number, sheet in enumerate(sheets, 1):
        own = f"{sheet.kind[0]}{number:02}"
        sheet.number = f"{prefix}-{own}" if prefix else own
    return sheets
