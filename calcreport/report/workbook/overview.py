"""A whole wall's schedules and bill as sheets of live formulas.

A value lives in the first cell that shows it. Those that no table shows have a sheet of their own.
"""

import re
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from calcreport.engine.notation import spreadsheet
from calcreport.record.package import BILL, NOT_GIVEN
from calcreport.record.walking import all_blocks
from calcreport.report.content.symbols import split_symbol, unit_text

Entry = Any

#: A sheet, a row of it, and the cells of that row.
Verdicts = list[tuple[Any, int, list[Entry]]]

_FIRST_ROW, _LIVE = 2, "quantities."


class OverviewSheets:
    """`book` is a `workbook.Book`. `verdicts` are the rows that end in a utilisation and a verdict."""

    def __init__(self, book: Any, overview: Entry) -> None:
        self._book, self._values = book, overview["values"]
        self._formats: dict[tuple[int, bool], Any] = {}
        self._indented = book.workbook.add_format({"indent": 1})
        self._homes: dict[str, tuple[Any, int, int]] = {}
        self.verdicts: Verdicts = []
        # The design basis is in the sheet of inputs.
        tables = [
            block
            for block in all_blocks(overview["outline"])
            if block["kind"] == "table" and block["caption"] != "Products"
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

    def _start(self, table: Entry) -> Any:
        titles = [_title(column) for column in table["columns"]]
        headings = {title: 13 * one["width"] for title, one in zip(titles, table["columns"], strict=True)}
        name = "Levels" if table["caption"].startswith("Levels") else table["caption"]
        sheet = self._book.sheet(name, headings, table["caption"])
        for row, cells in enumerate(table["rows"], _FIRST_ROW):
            for column, cell in enumerate(cells):
                if "id" in cell:
                    self._homes.setdefault(cell["id"], (sheet, row, column))
        return sheet

    def _fill(self, sheet: Any, table: Entry) -> None:
        titles = [column["title"] for column in table["columns"]]
        for row, cells in enumerate(table["rows"], _FIRST_ROW):
            if titles[-1] == "Result" and cells[-1]["text"]:
                self.verdicts.append((sheet, row, cells))
                sheet.set_column(len(cells) - 1, len(cells) - 1, 25)
            for column, cell in enumerate(cells):
                if "id" in cell:
                    self._value(sheet, row, column, cell["id"], len(cell["text"].partition(".")[2]))
                elif column and re.fullmatch(r"\d+(\.\d+)?", cell["text"]) and titles[column] != "Product":
                    sheet.write_number(row, column, float(cell["text"]))
                else:
                    sheet.write_string(row, column, cell["text"], self._indented)
        if table["caption"] == BILL and titles[-1] == "Amount":
            self._await_blanks(sheet, table["rows"])

    def _value(self, sheet: Any, row: int, column: int, id: str, decimals: int) -> None:
        entry, is_home = self._values[id], self._homes[id] == (sheet, row, column)

        def cell(id: str) -> str:
            home, *place = self._homes[id]
            return f"'{home.name}'!" * (home is not sheet) + str(xl_rowcol_to_cell(*place, row_abs=True, col_abs=True))

        if is_home and "expression" not in entry:
            sheet.write_number(row, column, entry["value"], self._format(decimals, is_typed=True))
        else:
            formula = spreadsheet(entry["expression"], cell) if is_home else cell(id)
            sheet.write_formula(row, column, f"={formula}", self._format(decimals), entry["value"])

    def _await_blanks(self, sheet: Any, rows: list[list[Entry]]) -> None:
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

    def _shown(self, cell: Entry) -> object:
        return self._values[cell["id"]]["value"] if "id" in cell else cell["text"]

    def _format(self, decimals: int, is_typed: bool = False) -> Any:
        if (key := (decimals, is_typed)) not in self._formats:
            look = {"num_format": "#,##0" + f".{'0' * decimals}" * bool(decimals), "align": "right"}
            self._formats[key] = self._book.workbook.add_format(look | (self._book.TYPED if is_typed else {}))
        return self._formats[key]


def _title(column: Entry) -> str:
    title = column["title"] or "".join(split_symbol(column["symbol"]))
    return f"{title} ({unit_text(column['unit'])})" if column["unit"] else title
