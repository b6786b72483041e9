"""The workbook of a calculation, and what every workbook is made with."""

import datetime
import io
import re
import tempfile
import textwrap
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, ClassVar

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from calcreport.report.presentation import presentation_of
from calcreport.report.report import Report
from calcreport.report.workbook.live import LiveWorkbook


class Worksheet:
    """Holds cells until `flush`. The library can then stream the rows to a file, which it needs in order."""

    def __init__(self, sheet: Any) -> None:
        self._sheet, self._cells = sheet, list[tuple[Any, tuple[Any, ...]]]()
        self._put_away()
        self.write_string, self.write_number, self.write_formula = map(
            self._held, (sheet.write_string, sheet.write_number, sheet.write_formula)
        )

    def __getattr__(self, name: str) -> Any:
        return getattr(self._sheet, name)

    def flush(self) -> None:
        if self._sheet.constant_memory:
            self._sheet._opt_reopen()
        try:
            for write, cell in sorted(self._cells, key=lambda one: one[1][0]):
                write(*cell)
        finally:
            self._put_away()
        self._cells.clear()

    def _put_away(self) -> None:
        """The library would keep each streamed sheet's file open, and macOS allows a program only 256."""
        if self._sheet.constant_memory:
            self._sheet._opt_close()

    def _held(self, write: Any) -> Callable[..., None]:
        return lambda *cell: self._cells.append((write, cell))


class Book:
    """Text is only ever written with `write_string`, so that none of it can become a formula or a link."""

    #: How a cell that may be changed looks.
    TYPED: ClassVar = {"font_color": "#0000C0", "bg_color": "#FFFBE0"}

    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.heading = workbook.add_format(
            {"bold": True, "bg_color": "#E8E8E8", "bottom": 1, "text_wrap": True, "valign": "top", "align": "center"}
        )
        self.bold = workbook.add_format({"bold": True})
        self._names: set[str] = set()
        self.sheets: list[Worksheet] = []

    def sheet(self, title: str, headings: Mapping[str, float], caption: str = "") -> Any:
        """With the caption in the first row, and the headings and their widths in the second."""
        name = stem = re.sub(r"[\[\]:*?/\\']", " ", title).strip()[:27] or "Sheet"
        while name.casefold() in self._names:
            name = f"{stem} {len(self._names)}"
            stem = stem[:-1]
        self._names.add(name.casefold())
        self.sheets.append(sheet := Worksheet(self.workbook.add_worksheet(name)))
        sheet.write_string(0, 0, caption or title, self.bold)
        for column, (heading, width) in enumerate(headings.items()):
            sheet.set_column(column, column, width)
            sheet.write_string(1, column, heading, self.heading)
        # LibreOffice does not fit a row to its wrapped text.
        lines = max(len(textwrap.wrap(heading, max(int(width) - 1, 1))) for heading, width in headings.items())
        sheet.set_row(1, 15 * max(lines, 1))
        sheet.freeze_panes(2, 0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet


@contextmanager
def new_book(buffer: io.BytesIO, streamed: bool = False) -> Iterator[Book]:
    """Streaming saves memory, but writes each repeated text afresh."""
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        xlsxwriter.Workbook(buffer, {"constant_memory": streamed, "tmpdir": folder}) as workbook,
    ):
        workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})
        yield (book := Book(workbook))
        for sheet in book.sheets:
            sheet.flush()


def render_xlsx(report: Report) -> bytes:
    """Every step is written, whatever the detail."""
    buffer, record = io.BytesIO(), report.shown
    try:
        with new_book(buffer, report.is_huge) as book:
            verdicts = presentation_of(record).add_worksheets(book, record)
            live = LiveWorkbook(book, record)
            for sheet, row, column, sections, verdict, utilisation in verdicts:
                live.write_verdict(sheet, row, column, sections, verdict)
                if utilisation is not None:
                    live.write_until_changed(sheet, row, column - 1, utilisation)
    except FileCreateError as error:
        # The library wraps the system's own error, which says what to mend.
        raise error.args[0] from None
    return buffer.getvalue()
