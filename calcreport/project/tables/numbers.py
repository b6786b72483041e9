"""The number in a cell, by the table's own decimal mark."""

import re

from calcreport.engine.errors import QuantityError
from calcreport.engine.units import normalise
from calcreport.project.tables.cells import Broken, Cell, text_of
from calcreport.project.tables.finding import Table

PLAIN = re.compile(r"-?[0-9]{1,12}(\.[0-9]{1,17})?")
# Each can only be a decimal: it has not three digits after its mark, or it starts with 0, or thousands come before.
_DECIMAL = (
    r"[+-]?(?:\d+\+)?(?:\d+{0}(?:\d{{1,2}}|\d{{4,}})|(?:0|\d{{4,}}|\d+\+\d+|\d+{1}\d{{3}}){0}\d+)(?: ?[A-Za-z°].*)?"
)
_SURE = {",": re.compile(_DECIMAL.format(",", r"\.")), ".": re.compile(_DECIMAL.format(r"\.", ","))}
_EITHER = re.compile(r"([+-]?[1-9]\d{0,2})([.,])(\d{3})(?![\d.,])(.*)")


def decimal_mark(table: Table) -> str:
    """A comma or a point, where the table's other figures show which; else nothing.

    It is ".," where they also show points between thousands.
    """
    texts = {
        cell
        for row in table.rows
        for column in table.columns
        if column.quantity
        and isinstance(cell := table.grid.at(row, column.index), str)
        and ("," in cell or "." in cell)
    }
    marks = [mark for mark, sure in _SURE.items() if any(sure.fullmatch(text) for text in texts)]
    if not marks and table.grid.delimiter == ";" and not any("." in text for text in texts):
        return ","
    if marks == [","] and any(re.match(r"[+-]?\d+\.\d{3},\d", text) for text in texts):
        return ".,"
    return marks[0] if len(marks) == 1 else ""


def number_text(cell: Cell, mark: str) -> str:
    """With 1,205 or 1.205 settled where `mark` can. What is left open is refused when it is read as a quantity."""
    if isinstance(cell, Broken):
        raise QuantityError(f"this holds {cell}. Type its value, or mend it and save the workbook again")
    if isinstance(cell, float):
        return text_of(cell)
    text = cell if PLAIN.fullmatch(cell) else normalise(cell).lstrip("'")
    if mark and (parts := _EITHER.fullmatch(text)):
        whole, own, digits, rest = parts.groups()
        if own == "." and mark == ",":
            raise QuantityError(
                f'"{text}" could mean {whole}.{digits} or {whole}{digits}, since other cells have decimal commas. '
                "Write it as they are written, with no mark between thousands"
            )
        return f"{whole}{'.' if own == mark[-1] else ''}{digits}{rest}"
    return text
