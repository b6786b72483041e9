"""A whole wall's schedules and bill as sheets of live formulas.

A value lives in the first cell that shows it. Those that no table shows have a sheet of their own.
"""

import re
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from calcreport.engine.notation import spreadsheet
from calcreport.engine.roles import has_role
from calcreport.record.package import NOT_GIVEN
from calcreport.record.types import Record, TableBlock, TableCell, TableColumn
from calcreport.record.walking import all_blocks
from calcreport.report.content.symbols import split_symbol, unit_text
from calcreport.report.content.working import VERDICTS
from calcreport.report.presentation import VerdictCell
from calcreport.report.workbook.book import Book
from calcreport.structures.reinforced_soil import roles

_FIRST_ROW, _LIVE = 2, "quantities."


class OverviewSheets:
    """`verdicts` are the cells that must follow the live checks."""

    def __init__(self, book: Book, record: Record) -> None:
        overview = record["overview"]
        self._book, self._record, self._values = book, record, overview["values"]
        self._formats: dict[tuple[int, bool], Any] = {}
        self._indented = book.workbook.add_format({"indent": 1})
        self._homes: dict[str, tuple[Any, int, int]] = {}
        self.verdicts: list[VerdictCell] = []
        # The design basis is in the sheet of inputs.
        tables = [
            block
            for block in all_blocks(overview["outline"])
            if block["kind"] == "table" and not has_role(block, roles.PRODUCTS)
        ]
        sheets = [self._start(table) for table in tables]
        rest = [id for id in self._values if id.startswith(_LIVE) and id not in self._homes]
        headings = {"Id": 34, "Step": 60, "Symbol": 11, "Value": 13, "Unit": 9, "Formula": 60}
        takeoff = book.sheet("Take-off", headings, "The sizes and steps behind the schedules and the bill")
        self._homes |= {id: (takeoff, row, 3) for row, id in enumerate(rest, _FIRST_ROW)}
        for row, id in enumerate(rest, _FIRST_ROW):
            entry = self._values[id]
            for column, text in {
                0: id,
                1: entry["label"],
                2: entry["symbol"],
                4: unit_text(entry["unit"]),
                5: entry.get("formula", ""),
            }.items():
                takeoff.write_string(row, column, text)
            self._value(takeoff, row, 3, id, 3)
        for sheet, table in zip(sheets, tables, strict=True):
            self._fill(sheet, table)

    def _start(self, table: TableBlock) -> Any:
        titles = [_title(column) for column in table["columns"]]
        headings = {title: 13 * one["width"] for title, one in zip(titles, table["columns"], strict=True)}
        name = "Levels" if has_role(table, roles.LEVELS) else table["caption"]
        sheet = self._book.sheet(name, headings, table["caption"])
        for row, cells in enumerate(table["rows"], _FIRST_ROW):
            for column, cell in enumerate(cells):
                if "id" in cell:
                    self._homes.setdefault(cell["id"], (sheet, row, column))
        return sheet

    def _fill(self, sheet: Any, table: TableBlock) -> None:
        is_name = [at == 0 or has_role(column, roles.PRODUCT_NAME) for at, column in enumerate(table["columns"])]
        for row, cells in enumerate(table["rows"], _FIRST_ROW):
            for column, cell in enumerate(cells):
                if "id" in cell:
                    self._value(sheet, row, column, cell["id"], len(cell["text"].partition(".")[2]))
                elif not is_name[column] and re.fullmatch(r"\d+(\.\d+)?", cell["text"]):
                    sheet.write_number(row, column, float(cell["text"]))
                else:
                    sheet.write_string(row, column, cell["text"], self._indented)
        if has_role(table, roles.SECTIONS):
            self._list_verdicts(sheet, table["rows"])
        if has_role(table, roles.BILL):
            self._await_blanks(sheet, table["rows"])

    def _list_verdicts(self, sheet: Any, rows: list[list[TableCell]]) -> None:
        """Each row starts with a wall's name, and ends in a utilisation and a verdict."""
        names = [section["name"] for section in self._record["sections"]]
        package = self._record.get("package")
        worked_in = {wall["name"]: wall["section"] for wall in package["walls"]} if package else {}
        judged = {
            row: [cell["text"] for cell in cells] for row, cells in enumerate(rows, _FIRST_ROW) if cells[-1]["text"]
        }
        walls = {texts[0] for texts in judged.values()}
        for row, texts in judged.items():
            wall, used, verdict, column = worked_in.get(texts[0], texts[0]), texts[-2], texts[-1], len(texts) - 1
            # A wall's further sections have its name, and a note in brackets.
            own = [name for name in names if name == wall or (name.startswith(f"{wall} (") and name not in walls)]
            verdict = verdict if verdict in VERDICTS.values() else ""
            utilisation = float(used) if re.fullmatch(r"\d+\.\d+", used) else None
            self.verdicts.append(VerdictCell(sheet, row, column, own, verdict, utilisation))
            sheet.set_column(column, column, 25)

    def _value(self, sheet: Any, row: int, column: int, id: str, decimals: int) -> None:
        entry, is_home = self._values[id], self._homes[id] == (sheet, row, column)

        def cell(id: str) -> str:
            home, *place = self._homes[id]
            address = str(xl_rowcol_to_cell(*place, row_abs=True, col_abs=True))
            return address if home is sheet else f"'{home.name}'!{address}"

        if is_home and "expression" not in entry:
            sheet.write_number(row, column, entry["value"], self._format(decimals, is_typed=True))
        else:
            formula = spreadsheet(entry["expression"], cell) if is_home else cell(id)
            sheet.write_formula(row, column, f"={formula}", self._format(decimals), entry["value"])

    def _await_blanks(self, sheet: Any, rows: list[list[TableCell]]) -> None:
        """A rate or an allowance that is typed over a blank reaches the total."""
        last = len(rows[0]) - 1
        for row, cells in enumerate(rows[:-1], _FIRST_ROW):
            net, allowance, quantity, _, rate = (xl_rowcol_to_cell(row, column) for column in range(last - 5, last))
            for column in (column for column in (last - 5, last - 4, last - 1) if cells[column]["text"] == NOT_GIVEN):
                sheet.write_string(row, column, NOT_GIVEN, self._format(2, is_typed=True))
            if NOT_GIVEN in (cells[last - 5]["text"], cells[last - 4]["text"]):
                formula = f'=IF(ISNUMBER({net}),{net}*(1+N({allowance})/100),"{NOT_GIVEN}")'
                sheet.write_formula(row, last - 3, formula, self._format(1), self._shown(cells[last - 3]))
            if cells[last]["text"] == NOT_GIVEN or cells[last - 4]["text"] == NOT_GIVEN:
                formula = f'=IF(COUNT({quantity},{rate})=2,{quantity}*{rate},"{NOT_GIVEN}")'
                sheet.write_formula(row, last, formula, self._format(0), self._shown(cells[last]))
        row = _FIRST_ROW + len(rows) - 1
        amounts = f"{xl_rowcol_to_cell(_FIRST_ROW, last)}:{xl_rowcol_to_cell(row - 1, last)}"
        formula = f'=IF(COUNT({amounts})>0,SUM({amounts}),"{NOT_GIVEN}")'
        sheet.write_formula(row, last, formula, self._format(0), self._shown(rows[-1][last]))

    def _shown(self, cell: TableCell) -> object:
        return self._values[cell["id"]]["value"] if "id" in cell else cell["text"]

    def _format(self, decimals: int, is_typed: bool = False) -> Any:
        if (key := (decimals, is_typed)) not in self._formats:
            look = {"num_format": f"#,##0.{'0' * decimals}" if decimals else "#,##0", "align": "right"}
            self._formats[key] = self._book.workbook.add_format(look | (self._book.TYPED if is_typed else {}))
        return self._formats[key]


def _title(column: TableColumn) -> str:
    title = column["title"] or "".join(split_symbol(column["symbol"]))
    return f"{title} ({unit_text(column['unit'])})" if column["unit"] else title
