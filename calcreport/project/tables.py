"""CSV and xlsx files as rows of cells, however they were saved."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from calcreport.engine.errors import ProjectError
from calcreport.project.text import LARGEST_FILE, decode_text

MOST_ROWS, MOST_COLUMNS = 20_000, 100
_LARGEST_UNPACKED = 50_000_000
_HEADER_WITHIN = 40

#: Text, or a number where a workbook has one.
Cell = str | float


@dataclass(frozen=True)
class Table:
    """The rows from the header down. `first` is the header's row number."""

    path: Path
    sheet: str
    first: int
    rows: list[list[Cell]]
    decimal_commas: bool

    def place(self, row: int, column: int) -> str:
        letters = (chr(64 + column // 26) if column >= 26 else "") + chr(65 + column % 26)
        return f"{self.path}: {f'sheet {self.sheet}, ' if self.sheet else ''}cell {letters}{self.first + row}"


def read_table(
    path: Path, content: bytes, is_header: Callable[[list[str]], bool], wanted: str, sheet: str = ""
) -> Table:
    """The first table whose header is recognised. `wanted` says what that header holds."""
    if len(content) > LARGEST_FILE:
        raise ProjectError(f"{path}: the file is larger than the limit of 2 MB. Remove what is not the table.")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise ProjectError(
            f"{path}: this is an old or protected Excel file. Save it as .xlsx or CSV, with no password."
        )
    grids = _workbook(path, content, sheet) if content.startswith(b"PK\x03\x04") else _delimited(path, content)
    for name, rows, semicolons in grids:
        for at, row in enumerate(rows[:_HEADER_WITHIN]):
            if is_header([str(cell) for cell in row]):
                body = rows[at:]
                commas = semicolons or any(
                    re.fullmatch(r"-?(\d+,(\d{1,2}|\d{4,})|0,\d+)", str(cell)) for row in body for cell in row
                )
                return Table(path, name, at + 1, [row + [""] * (len(body[0]) - len(row)) for row in body], commas)
    raise ProjectError(f"{path}: no header was found in the first {_HEADER_WITHIN} rows. It needs {wanted}.")


def _delimited(path: Path, content: bytes) -> list[tuple[str, list[list[Cell]], bool]]:
    text = decode_text(content, path)
    grids = []
    for delimiter in "\t;,|":
        try:
            rows = [
                [_tidy(cell) for cell in row]
                for row in csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
            ]
        except csv.Error as error:
            raise ProjectError(f"{path}: this cannot be read as CSV ({error}). Look for a stray quote.") from None
        if len(rows) > MOST_ROWS:
            raise ProjectError(f"{path}: there are more than the limit of {MOST_ROWS} rows. Split the table.")
        grids.append(("", rows, delimiter == ";"))
    return grids


def _workbook(path: Path, content: bytes, wanted: str) -> list[tuple[str, list[list[Cell]], bool]]:
    import openpyxl

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist()) > _LARGEST_UNPACKED:
            raise ProjectError(f"{path}: the workbook unpacks to more than 50 MB. Copy the table to a new one.")
        with warnings.catch_warnings(action="ignore"):
            books = [
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=saved) for saved in (True, False)
            ]
            names = [
                s.title for s in books[0].worksheets if (s.title == wanted if wanted else s.sheet_state == "visible")
            ]
            if not names:
                raise ProjectError(
                    f'{path}: there is no sheet "{wanted}". Use one of {", ".join(books[0].sheetnames)}.'
                )
            grids = []
            for name in names:
                for book in books:
                    book[name].reset_dimensions()
                values, formulas = (
                    [*islice(book[name].iter_rows(max_col=MOST_COLUMNS, values_only=True), MOST_ROWS + 1)]
                    for book in books
                )
                if any(cell is not None for row in values[MOST_ROWS:] for cell in row):
                    raise ProjectError(f"{path}: there are more than the limit of {MOST_ROWS} rows. Split the table.")
                rows = [[_cell(*pair) for pair in zip(*row, strict=True)] for row in zip(values, formulas, strict=True)]
                grids.append((name, rows, False))
            return grids
    except ProjectError:
        raise
    except Exception as error:
        raise ProjectError(f"{path}: this cannot be read as a workbook ({error}). Save it again as .xlsx.") from None


def _cell(value: object, formula: object) -> Cell:
    if value is None:
        return "a formula that was never calculated" if isinstance(formula, str) and formula.startswith("=") else ""
    if isinstance(value, datetime.date | datetime.time):
        return f"the date {value}"
    return float(value) if isinstance(value, int | float) and not isinstance(value, bool) else _tidy(str(value))


def _tidy(text: str) -> Cell:
    # Excel's way of keeping text as text in a CSV.
    return " ".join(re.sub(r'^="(.*)"$', r"\1", text.replace("\u200b", "").replace("\ufeff", "")).split())
