"""An OpenDocument spreadsheet."""

import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring

from calcreport.engine.errors import ProjectError
from calcreport.project.tables.cells import MOST_COLUMNS, MOST_ROWS, UNCALCULATED, Box, Broken, Cell, Grid, text_cell

_LARGEST_CONTENT = 15_000_000


_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)


def read_ods(path: Path, package: zipfile.ZipFile) -> list[Grid]:
    """From its XML: odfpy has no wheel, and python-calamine does not tell what is hidden or struck out."""
    if package.getinfo("content.xml").file_size > _LARGEST_CONTENT:
        raise ProjectError(f"{path}: its cells hold more than the limit of 15 MB. Save it as .xlsx.")
    document = fromstring(package.read("content.xml"))
    if (spreadsheet := document.find(f"{_OFFICE}body/{_OFFICE}spreadsheet")) is None:
        raise ValueError("it is not a spreadsheet")
    styles = {style.get(f"{_STYLE}name", ""): style for style in document.iter(f"{_STYLE}style")}
    hidden = {name for name, style in styles.items() if any(_get(part, "display") == "false" for part in style)}
    struck = {
        name
        for name, style in styles.items()
        if any(part.get(f"{_STYLE}text-line-through-style", "none") != "none" for part in style)
    }
    return [_grid(path, table, _get(table, "style-name") in hidden, struck) for table in _inside(spreadsheet, "table")]


def _grid(path: Path, table: Element, is_hidden: bool, struck: set[str]) -> Grid:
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


def _cells(row: Element, number: int, grid: Grid, merges: list[Box], struck: set[str]) -> list[Cell]:
    cells, at = list[Cell](), 0
    for cell in _inside(row, "table-cell", "covered-table-cell"):
        count, value = _count(cell, "columns-repeated"), _value(cell) if cell.tag == f"{_TABLE}table-cell" else ""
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


def _value(cell: Element) -> Cell:
    kind = cell.get(f"{_OFFICE}value-type")
    paragraphs = cell.findall(f"{_TEXT}p")
    shown = text_cell(" ".join(map(_text, paragraphs)))
    if kind in ("float", "percentage", "currency") and not isinstance(shown, Broken):
        return float(cell.attrib[f"{_OFFICE}value"])
    if kind in ("date", "time"):
        return Broken(f"the date {shown}")
    return UNCALCULATED if _get(cell, "formula") and not (kind or paragraphs) else shown


def _inside(element: Element, *names: str) -> Iterator[Element]:
    """At any depth, since rows and columns may be grouped."""
    for child in element:
        yield from [child] if child.tag.removeprefix(_TABLE) in names else _inside(child, *names)


def _text(element: Element) -> str:
    if element.tag.removeprefix(_TEXT) in ("s", "tab", "line-break"):
        return " "
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)


def _get(element: Element, name: str) -> str:
    return element.get(_TABLE + name, "")


def _count(element: Element, what: str) -> int:
    return int(_get(element, f"number-{what}") or 1)


def _is_hidden(element: Element) -> bool:
    return _get(element, "visibility") in ("collapse", "filter")
