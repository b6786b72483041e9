"""A file of any kind that holds tables, as its sheets. The kind is told by its content, not its name."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path

from calcreport.engine.errors import ProjectError
from calcreport.project.tables.cells import MOST_COLUMNS, MOST_ROWS, Grid, text_cell
from calcreport.project.tables.kinds import COMPOUND, ZIP, refuse_other_kinds, unreadable
from calcreport.project.text import LARGEST_FILE, decode_text

LARGEST_WORKBOOK = 20_000_000
_LARGEST_UNPACKED = 400_000_000
_LARGE_KINDS = (".xlsx", ".xlsm", ".xls", ".ods", ".xml", ".landxml")


def largest(name: str) -> int:
    """Formatting makes a workbook large, however small its table, and surfaces do the same to LandXML."""
    return LARGEST_WORKBOOK if name.lower().endswith(_LARGE_KINDS) else LARGEST_FILE


def readings(path: Path, content: bytes) -> Iterator[list[Grid]]:
    """The sheets of a workbook; or delimited text as one sheet, under each delimiter that it may have."""
    refuse_other_kinds(path, content)
    if len(content) > (limit := largest(path.name)):
        raise unreadable(path, content, "") or ProjectError(
            f"{path}: the file is larger than the limit of {limit // 10**6} MB. Remove what is not the table."
        )
    if content.startswith((ZIP, COMPOUND)):
        yield _workbook(path, content)
    else:
        text = decode_text(content, path)
        for delimiter in [one for one in "\t;,|" if one in text] or ",":
            yield [delimited(path, text, delimiter)]


def delimited(path: Path, text: str, delimiter: str) -> Grid:
    mark = re.escape(delimiter)
    ditto = re.compile(rf'(?<={mark})"(?={mark}|$)')
    # A ditto mark that nobody quoted would otherwise swallow the rows below it.
    lines = (
        ditto.sub("〃", line)
        if '"' in line and '",,"' not in line and line.count('"') == len(ditto.findall(line))
        else line
        for line in io.StringIO(text)
    )
    grid = Grid(path, "", [], delimiter)
    try:
        for cells in csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != "\t"):
            if len(grid.rows) < MOST_ROWS:
                grid.rows.append([text_cell(cell) for cell in cells[:MOST_COLUMNS]])
                grid.is_cut |= any(cells[MOST_COLUMNS:])
            elif any(cells):
                grid.is_cut = True
                break
    except csv.Error as error:
        raise ProjectError(f"{path}: this cannot be read as CSV ({error}). Look for a stray quote.") from None
    return grid


def _workbook(path: Path, content: bytes) -> list[Grid]:
    """Each library is slow to import, so it waits until it is needed."""
    try:
        with warnings.catch_warnings(action="ignore"):
            if not content.startswith(b"PK"):
                from calcreport.project.tables.xls import read_xls

                return read_xls(path, content)
            package = zipfile.ZipFile(io.BytesIO(content))
            if sum(member.file_size for member in package.infolist()) > _LARGEST_UNPACKED:
                raise ProjectError(
                    f"{path}: it unpacks to more than the limit of 400 MB. Copy the table to a new workbook."
                )
            if "content.xml" in package.namelist():
                from calcreport.project.tables.ods import read_ods

                return read_ods(path, package)
            from calcreport.project.tables.xlsx import read_xlsx

            return read_xlsx(path, package)
    except ProjectError:
        raise
    except Exception as error:
        raise unreadable(path, content, str(error)) or ProjectError(
            f"{path}: this cannot be read as a workbook ({str(error)[:100]}). Save it again as .xlsx, with no password."
        ) from None
