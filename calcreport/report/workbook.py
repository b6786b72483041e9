"""Workbooks: the calculation, a whole wall's schedule and quantities, and a blank schedule to fill in."""

import datetime
import io
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import xlsxwriter

from calcreport.engine.sheet import Detail
from calcreport.report.live_workbook import LiveWorkbook
from calcreport.report.symbols import unit_text
from calcreport.report.walking import Entry, all_blocks


class Book:
    """Text is only ever written with `write_string`, so that none of it can become a formula or a link."""

    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.heading = workbook.add_format(
            {"bold": True, "bg_color": "#E8E8E8", "bottom": 1, "text_wrap": True, "valign": "top"}
        )
        self.bold = workbook.add_format({"bold": True})
        self._names: set[str] = set()

    def sheet(self, title: str, headings: Mapping[str, float], caption: str = "") -> Any:
        """With the caption in the first row, and the headings and their widths in the second."""
        name = stem = re.sub(r"[\[\]:*?/\\']", " ", title).strip()[:27] or "Sheet"
        while name.casefold() in self._names:
            name = f"{stem} {len(self._names)}"
            stem = stem[:-1]
        self._names.add(name.casefold())
        sheet = self.workbook.add_worksheet(name)
        sheet.write_string(0, 0, caption or title, self.bold)
        for column, (heading, width) in enumerate(headings.items()):
            sheet.set_column(column, column, width)
            sheet.write_string(1, column, heading, self.heading)
        sheet.freeze_panes(2, 0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet


@contextmanager
def new_book(buffer: io.BytesIO) -> Iterator[Book]:
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})
        yield Book(workbook)


def write_overview(book: Book, overview: Entry) -> None:
    for table in (block for block in all_blocks(overview["outline"]) if block["kind"] == "table"):
        titles = [f"{c['title']} ({unit_text(c['unit'])})" if c["unit"] else c["title"] for c in table["columns"]]
        sheet = book.sheet(
            table["caption"], {title: 13 * c["width"] for title, c in zip(titles, table["columns"], strict=True)}
        )
        for row, cells in enumerate(table["rows"], 2):
            for column, cell in enumerate(cells):
                if "id" in cell:
                    sheet.write_number(row, column, round(overview["values"][cell["id"]]["value"], 3))
                elif column and re.fullmatch(r"\d+(\.\d+)?", cell["text"]) and titles[column] != "Product":
                    sheet.write_number(row, column, float(cell["text"]))
                else:
                    sheet.write_string(row, column, cell["text"])


def blank_schedule() -> bytes:
    buffer = io.BytesIO()
    with new_book(buffer) as book:
        headings = [
            "Name",
            "Chainage from",
            "Chainage to",
            "Height (m)",
            "Embedment (m)",
            "Top level (m)",
            "Ground level (m)",
            "Remarks",
        ]
        caption = (
            "Schedule of sections. Give the height above the levelling pad, or the top and ground levels. "
            "Chainages are like 411+935."
        )
        sheet = book.sheet("Sections", dict.fromkeys(headings, 17), caption)
        sheet.set_column(0, 2, 17, book.workbook.add_format({"num_format": "@"}))
    return buffer.getvalue()


def render_xlsx(record: Mapping[str, Any], detail: Detail) -> bytes:
    """Every step is written, whatever the detail."""
    buffer = io.BytesIO()
    with new_book(buffer) as book:
        if "overview" in record:
            write_overview(book, record["overview"])
        LiveWorkbook(book, record)
    return buffer.getvalue()
