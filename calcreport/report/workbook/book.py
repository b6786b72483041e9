"""Workbooks: the calculation, a whole wall's schedule and quantities, and a blank schedule to fill in."""

import datetime
import io
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import xlsxwriter

from calcreport.engine.sheet import Detail
from calcreport.report.symbols import unit_text
from calcreport.report.walking import Entry, all_blocks
from calcreport.report.workbook.live import LiveWorkbook
from calcreport.report.working import VERDICTS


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


def write_overview(book: Book, overview: Entry) -> list[tuple[Any, int, list[Entry]]]:
    """Gives the sheet, the place and the cells of each row that ends in a utilisation and a verdict."""
    verdicts = []
    for table in (block for block in all_blocks(overview["outline"]) if block["kind"] == "table"):
        titles = [f"{c['title']} ({unit_text(c['unit'])})" if c["unit"] else c["title"] for c in table["columns"]]
        sheet = book.sheet(
            table["caption"], {title: 13 * c["width"] for title, c in zip(titles, table["columns"], strict=True)}
        )
        for row, cells in enumerate(table["rows"], 2):
            if titles[-1] == "Result" and cells[-1]["text"]:
                verdicts.append((sheet, row, cells))
                sheet.set_column(len(cells) - 1, len(cells) - 1, 25)
            for column, cell in enumerate(cells):
                if "id" in cell:
                    sheet.write_number(row, column, round(overview["values"][cell["id"]]["value"], 3))
                elif column and re.fullmatch(r"\d+(\.\d+)?", cell["text"]) and titles[column] != "Product":
                    sheet.write_number(row, column, float(cell["text"]))
                else:
                    sheet.write_string(row, column, cell["text"])
    return verdicts


def _enliven(live: LiveWorkbook, verdicts: list[tuple[Any, int, list[Entry]]], names: list[str]) -> None:
    walls = {cells[0]["text"] for *_, cells in verdicts}
    for sheet, row, cells in verdicts:
        wall, used, verdict = cells[0]["text"], cells[-2]["text"], cells[-1]["text"]
        # A wall's further sections have its name, and a note in brackets.
        own = [name for name in names if name == wall or (name.startswith(f"{wall} (") and name not in walls)]
        live.write_verdict(sheet, row, len(cells) - 1, own, verdict if verdict in VERDICTS.values() else "")
        if re.fullmatch(r"\d+\.\d+", used):
            live.write_until_changed(sheet, row, len(cells) - 2, float(used))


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
        verdicts = write_overview(book, record["overview"]) if "overview" in record else []
        _enliven(LiveWorkbook(book, record), verdicts, [section["name"] for section in record["sections"]])
    return buffer.getvalue()
