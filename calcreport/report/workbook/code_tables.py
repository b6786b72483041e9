"""The tables of codes on a sheet of their own, and the formulas that read them."""

from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from calcreport.engine.expression import TOLERANCE
from calcreport.record.types import LookupTable, TableAxis
from calcreport.report.content.code_tables import caption, heading

#: For each axis, in the columns after a step's own.
HEADINGS = {
    f"{title} {name}": 12 for name in ("row", "column") for title in ("Number that finds the", "First", "Share of next")
}
FIRST_COLUMN = 7


class TablesSheet:
    """`book` is a `workbook.Book`. It gets the sheet only if a table is read."""

    def __init__(self, book: Any) -> None:
        self._book, self._row = book, 2
        self._sheet: Any = None
        self._written: list[tuple[LookupTable, list[str]]] = []

    def formulas(self, table: LookupTable, clause: str | None, at: Sequence[str], row: int) -> tuple[str, list[str]]:
        """The formula that reads the table, and those of the cells beside it that find the place."""
        values, *keys = self._ranges(table, clause)
        cells = [xl_rowcol_to_cell(row, FIRST_COLUMN + offset) for offset in range(len(HEADINGS))]
        beside = [
            formula
            for index, axis in enumerate(table["axes"])
            for formula in _position(axis, keys[index], at[index], *cells[3 * index : 3 * index + 2])
        ]
        _, first_row, down, _, first_column, across = cells

        def in_column(column: str) -> str:
            return f"((1-{down})*INDEX({values},{first_row},{column})+{down}*INDEX({values},{first_row}+1,{column}))"

        if not keys[1:]:
            return in_column("1"), beside
        return f"((1-{across})*{in_column(first_column)}+{across}*{in_column(first_column + '+1')})", beside

    def _ranges(self, table: LookupTable, clause: str | None) -> list[str]:
        """Of its values, and of the keys of each axis."""
        if known := next((ranges for other, ranges in self._written if other == table), None):
            return known
        sheet = self._sheet = self._sheet or self._book.sheet("Code tables", {"": 30}, "Tables that the steps read")
        (rows, *columns), head = table["axes"], self._row + 1
        first, last, width = head + 1, head + len(rows["keys"]), len(table["values"][0])
        sheet.write_string(self._row, 0, caption(table, clause), self._book.bold)
        sheet.write_string(head, 0, heading(rows), self._book.heading)
        for column, key in enumerate(columns[0]["keys"] if columns else (), 1):
            sheet.write_number(head, column, key, self._book.heading)
        for row, (key, values) in enumerate(zip(rows["keys"], table["values"], strict=True), first):
            sheet.write_number(row, 0, key, self._book.heading)
            for column, value in enumerate(values, 1):
                sheet.write_number(row, column, value)
        self._row = last + 2
        areas = [(first, 1, last, width), (first, 0, last, 0), (head, 1, head, width)][: 2 + len(columns)]
        self._written.append((table, [f"'{sheet.name}'!{xl_range_abs(*area)}" for area in areas]))
        return self._written[-1][1]


def _position(axis: TableAxis, keys: str, number: str, number_cell: str, index: str) -> list[str]:
    """The same steps as `selections.position`."""
    number = f"MAX({number},MIN({keys}))" if axis["holds_below"] else number
    number = f"MIN({number},MAX({keys}))" if axis["holds_above"] else number
    share = f"({number_cell}-INDEX({keys},{index}))/(INDEX({keys},{index}+1)-INDEX({keys},{index}))"
    between = {"interpolate": share, "lower": "0", "higher": "1", "refuse": "NA()"}[axis["between"]]
    inside = f"IF(AND({share}>0,{share}<1),{between},NA())"
    return [
        number,
        f"MIN(MAX(SUMPRODUCT(--({keys}<={number_cell})),1),{len(axis['keys']) - 1})",
        f"IF(ABS({share})<={TOLERANCE:G},0,IF(ABS({share}-1)<={TOLERANCE:G},1,{inside}))",
    ]
