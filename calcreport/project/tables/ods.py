"""An OpenDocument spreadsheet."""

import contextlib
import io
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from odf import opendocument, teletype
from odf.namespaces import OFFICENS, STYLENS, TABLENS

from calcreport.engine.errors import ProjectError
from calcreport.project.tables.cells import MOST_COLUMNS, MOST_ROWS, UNCALCULATED, Box, Broken, Cell, Grid, text_cell

_LARGEST_CONTENT = 15_000_000


def read_ods(path: Path, content: bytes, package: zipfile.ZipFile) -> list[Grid]:
    if sum(member.file_size for member in package.infolist() if member.filename.endswith(".xml")) > _LARGEST_CONTENT:
        raise ProjectError(f"{path}: its cells hold more than the limit of 15 MB. Save it as .xlsx.")
    # odfpy prints a part that it cannot parse, and carries on with what it has.
    with contextlib.redirect_stdout(io.StringIO()) as complaints:
        document = opendocument.load(io.BytesIO(content))
    if complaints.getvalue():
        raise ValueError("it is damaged")
    hidden = {
        style.attributes.get((STYLENS, "name"))
        for style in document.automaticstyles.childNodes
        if any(_get(part, "display") == "false" for part in _inside(style, "table-properties"))
    }
    struck = {
        style.attributes.get((STYLENS, "name"))
        for style in document.automaticstyles.childNodes
        for part in _inside(style, "text-properties")
        if part.attributes.get((STYLENS, "text-line-through-style"), "none") != "none"
    }
    return [
        _grid(path, table, _get(table, "style-name") in hidden, struck)
        for table in _inside(document.spreadsheet, "table")
    ]


def _grid(path: Path, table: Any, is_hidden: bool, struck: set[str]) -> Grid:
    grid, merges, at = Grid(path, _get(table, "name"), [], is_hidden=is_hidden), list[Box](), 0
    for column in _inside(table, "table-column"):
        count = _count(column, "columns-repeated")
        if _is_hidden(column):
            grid.hidden_columns |= set(range(at, min(at + count, MOST_COLUMNS)))
        at += count
    at = 0
    for row in _inside(table, "table-row"):
        cells, count = _cells(row, at, grid, merges, struck), _count(row, "rows-repeated")
        if cells:
            numbers = range(at, min(at + count, MOST_ROWS))
            grid.rows += [[] for _ in range(len(grid.rows), min(at, MOST_ROWS))] + [list(cells) for _ in numbers]
            grid.hidden_rows |= set(numbers if _is_hidden(row) else ())
            grid.is_cut |= at + count > MOST_ROWS
        at += count
    grid.merge(merges)
    return grid


def _cells(row: Any, number: int, grid: Grid, merges: list[Box], struck: set[str]) -> list[Cell]:
    cells, at = list[Cell](), 0
    for cell in _inside(row, "table-cell", "covered-table-cell"):
        count, value = _count(cell, "columns-repeated"), _value(cell) if cell.qname[1] == "table-cell" else ""
        if value != "":
            grid.is_cut |= at + count > MOST_COLUMNS
            cells += [""] * (min(at, MOST_COLUMNS) - len(cells))
            cells += [value] * min(count, MOST_COLUMNS - at)
            if _get(cell, "style-name") in struck:
                grid.struck |= {(number, column) for column in range(at, len(cells))}
            merges.append(
                (number, at, number + _count(cell, "rows-spanned") - 1, at + _count(cell, "columns-spanned") - 1)
            )
        at += count
    return cells


def _value(cell: Any) -> Cell:
    kind = cell.attributes.get((OFFICENS, "value-type"))
    paragraphs = [node for node in cell.childNodes if getattr(node, "qname", ("", ""))[1] == "p"]
    shown = text_cell(" ".join(map(teletype.extractText, paragraphs)))
    if kind in ("float", "percentage", "currency") and not isinstance(shown, Broken):
        return float(cell.attributes[OFFICENS, "value"])
    if kind in ("date", "time"):
        return Broken(f"the date {shown}")
    return UNCALCULATED if _get(cell, "formula") and not (kind or paragraphs) else shown


def _inside(element: Any, *names: str) -> Iterator[Any]:
    """At any depth, since rows and columns may be grouped."""
    for child in element.childNodes:
        if hasattr(child, "qname"):
            yield from [child] if child.qname[1] in names else _inside(child, *names)


def _get(element: Any, name: str) -> str:
    return str(element.attributes.get((TABLENS, name), ""))


def _count(element: Any, what: str) -> int:
    return int(_get(element, f"number-{what}") or 1)


def _is_hidden(element: Any) -> bool:
    return _get(element, "visibility") in ("collapse", "filter")
