"""A workbook of Excel 97 to 2003."""

import io
from pathlib import Path
from typing import Any

import xlrd

from calcreport.project.tables.cells import MOST_COLUMNS, MOST_ROWS, Broken, Cell, Grid, text_cell


def read_xls(path: Path, content: bytes) -> list[Grid]:
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    struck = {at for at, style in enumerate(book.xf_list) if book.font_list[style.font_index].struck_out}
    return [_grid(path, sheet, struck) for sheet in book.sheets()]


def _grid(path: Path, sheet: Any, struck: set[int]) -> Grid:
    grid = Grid(
        path,
        sheet.name,
        [],
        is_hidden=bool(sheet.visibility),
        hidden_rows={at for at, row in sheet.rowinfo_map.items() if row.hidden},
        hidden_columns={at for at, column in sheet.colinfo_map.items() if column.hidden},
    )
    for row in range(sheet.nrows):
        values, is_within = sheet.row_values(row), row < MOST_ROWS
        if is_within:
            grid.rows.append(list(map(_cell, sheet.row_types(row), values[:MOST_COLUMNS])))
            grid.struck |= {(row, at) for at in range(len(grid.rows[row])) if sheet.cell_xf_index(row, at) in struck}
        grid.is_cut |= any(values[MOST_COLUMNS if is_within else 0 :])
    grid.merge((top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells)
    return grid


def _cell(kind: int, value: Any) -> Cell:
    if kind == xlrd.XL_CELL_NUMBER:
        return float(value)
    if kind == xlrd.XL_CELL_ERROR:
        return Broken(f"the error value {xlrd.error_text_from_code.get(value, '')}")
    if kind == xlrd.XL_CELL_DATE:
        return Broken("a date")
    return text_cell(str(bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value))
