"""All that a kind of structure can add to the reports, the drawings and the workbook of its records."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

from calcreport.kinds.registry import own_families

if TYPE_CHECKING:
    from xlsxwriter.worksheet import Worksheet

    from calcreport.record.types import DrawingBlock, Record
    from calcreport.report.cad.sheet import DrawingSet
    from calcreport.report.checking import RevisionTable
    from calcreport.report.content.blocks import FrontBlock
    from calcreport.report.content.dialect import Dialect
    from calcreport.report.content.outline import Outline
    from calcreport.report.workbook.book import Book


class VerdictCell(NamedTuple):
    """A cell that shows the verdict on some sections. Their worst utilisation, if any, is in the cell to its left."""

    sheet: Worksheet
    row: int
    column: int
    sections: list[str]
    verdict: str
    utilisation: float | None


class Presentation:
    """These methods serve any calculation. `verify` calls them again, so a stored record must keep its words."""

    #: Under the project's title on the cover of a submission.
    subtitle = "Design calculations"

    def with_roles(self, record: Record) -> Record:
        """The record, or a copy that has the roles which its release did not declare."""
        return record

    def particulars(self, record: Record) -> dict[str, str]:
        """What the cover says of the structure, by heading."""
        return {}

    def revisions(self, record: Record) -> list[list[str]]:
        """The name, date and description of each revision that the project lists."""
        return []

    def governing_section(self, record: Record) -> str | None:
        """The name of the section that a submission prints first."""
        return None

    def sections_table(self, record: Record, outline: Outline, dialect: Dialect) -> Iterable[FrontBlock]:
        """What a submission's summary says of all the sections."""
        return ()

    def sections_figures(self, record: Record) -> Iterable[tuple[str, list[str], str]]:
        """For `verify`, the name of each row of `sections_table`, its printed numbers and its status."""
        return ()

    def revision_table(self, old: Record, new: Record) -> RevisionTable | None:
        """What changed along the structure since an earlier record, which may be of any kind or release."""
        return None

    def stays_metric(self, id: str) -> bool:
        """Whether a report in US units leaves this value as it is."""
        return False

    def unit_of_label(self, drawing: DrawingBlock, symbol: str) -> str:
        """The unit of a number that the drawing gives bare, after this symbol. Empty if the drawing has none."""
        return ""

    def in_us_units(self, record: Record, size_of: Callable[[str], float]) -> Record:
        """Converts what the record holds outside its sections. `size_of("m")` is the size of a foot in metres."""
        return record

    def drawings(self, record: Record) -> DrawingSet:
        """The numbered sheets, before they are framed."""
        from calcreport.report.cad.drawing_set import figure_set

        return figure_set(record)

    def add_worksheets(self, book: Book, record: Record) -> list[VerdictCell]:
        """Adds sheets in front of the calculation's, and gives those of their cells that must follow its checks."""
        return []


def presentation_of(record: Record) -> Presentation:
    """Only calcreport's own kinds are asked, so a stored record prints alike whatever else is installed."""
    own = (family.presentation(record) for family in own_families())
    return next(filter(None, own), Presentation())
