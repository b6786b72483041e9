"""Columns whose headings claim the same quantity, told apart by their cells."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from calcreport.project.tables.account import Account, quoted
from calcreport.project.tables.cells import Broken, Cell, letters, text_of
from calcreport.project.tables.finding import Table, is_number
from calcreport.project.tables.headings import Column
from calcreport.project.tables.rows import Line
from calcreport.structures.reinforced_soil.schedule.columns import is_one_cell, name_of
from calcreport.structures.reinforced_soil.schedule.entries import NOTHING, sides_in
from calcreport.structures.reinforced_soil.schedule.vocabulary import HEIGHTS, LEVELS, base

_LABEL = re.compile(r"(?i)\d+[ -]?[a-ln-z]|\d+(st|nd|rd|th)\b.*")
_CHAINAGE = re.compile(r"\d\s*\+\s*\d")


def have_rivals(table: Table) -> bool:
    return any(_rivals(column, table.columns) for column in table.columns)


def without_rivals(table: Table, lines: Sequence[Line], account: Account) -> Table:
    """A column gives way only where its cells cannot be the quantity. Any other doubt is left to be asked."""
    columns = list(table.columns)
    for at in reversed(range(len(columns))):
        column = columns[at]
        for rival in _rivals(column, columns):
            if not is_one_cell(table, rival, column) and (reason := _why_unused(table, lines, column, rival)):
                # A size that was meant to replace another may only be mistyped, or not yet filled in.
                is_size = base(column.quantity) not in ("name", "side", "chainage", "chainage from", "chainage to")
                (account.warnings if is_size else account.lines).append(
                    f"{name_of(table, column)} is not used, as {reason}. "
                    f"Column {letters(rival.index)}, {quoted(rival.heading)}, gives the {rival.quantity}."
                )
                columns[at] = replace(column, quantity="")
                break
    return replace(table, columns=columns)


def _rivals(column: Column, columns: Sequence[Column]) -> list[Column]:
    ends = ({"chainage", "chainage from"}, {"chainage", "chainage to"})
    return [
        other
        for other in columns
        if column.quantity
        and other is not column
        and (other.quantity == column.quantity or {other.quantity, column.quantity} in ends)
        and other.side in ("", column.side) + (() if column.side else ("left", "right"))
    ]


def _why_unused(table: Table, lines: Sequence[Line], column: Column, rival: Column) -> str:
    """The reason that a column gives way to its rival, or nothing."""
    quantity = base(column.quantity)
    own, theirs = _live(table, lines, column), _live(table, lines, rival)
    if not any(_fits(quantity, cell) and not isinstance(cell, Broken) for cell in theirs):
        return ""
    if not own:
        return _why_blank(lines, column, rival)
    sample = ", ".join(list(dict.fromkeys(quoted(text_of(cell)) for cell in own))[:3])
    if not any(_fits(quantity, cell) for cell in own):
        return f"it holds {sample}, and no {quantity}"
    if (quantity in LEVELS or quantity.startswith("chainage")) and not column.unit and _counts(own):
        return "" if _counts(theirs) else f"it only counts {sample}"
    if column.quantity == rival.quantity == "name" and (reason := _why_no_names(own, theirs, len(lines))):
        return reason
    return "it repeats another" if own == theirs and len(own) == len(lines) and _may_be_a_copy(column, rival) else ""


def _why_blank(lines: Sequence[Line], column: Column, rival: Column) -> str:
    if any(line.cells[column.index] != "" for line in lines):
        return "it is struck through"
    # An empty column of one side says that there is no wall there.
    return "it is empty" if (column.quantity, column.side) == (rival.quantity, rival.side) else ""


def _why_no_names(own: Sequence[Cell], theirs: Sequence[Cell], rows: int) -> str:
    if all(_CHAINAGE.search(text_of(cell)) for cell in own) and not _CHAINAGE.search(text_of(theirs[0])):
        return "it holds chainages"
    return "it does not give each row a name of its own" if len(set(own)) < rows == len(set(theirs)) else ""


def _may_be_a_copy(column: Column, rival: Column) -> bool:
    """Equal heights in two columns may be those of two sides."""
    is_alike = (column.quantity, column.side, column.unit) == (rival.quantity, rival.side, rival.unit)
    return is_alike and column.heading != rival.heading and base(column.quantity) not in HEIGHTS


def _live(table: Table, lines: Sequence[Line], column: Column) -> list[Cell]:
    return [
        line.cells[column.index]
        for line in lines
        if line.cells[column.index] != "" and (line.row, column.index) not in table.grid.struck
    ]


def _fits(quantity: str, cell: Cell) -> bool:
    """An error value stands where a figure was meant to be, and a dash for a height means no wall."""
    if quantity in ("name", "profile") or isinstance(cell, Broken | float):
        return quantity != "side" or isinstance(cell, Broken)
    if quantity == "side":
        return bool(sides_in(cell))
    if NOTHING.fullmatch(cell):
        return not quantity.startswith("chainage")
    return (is_number(cell) and not _LABEL.fullmatch(cell)) or bool(re.search(r"\d[.,+]\d|\d ?(mm?|ft)\b", cell))


def _counts(cells: Sequence[Cell]) -> bool:
    """Whether they run 1, 1, 2, 3, as labels do."""
    texts = [text_of(cell) for cell in cells]
    if texts[0] != "1" or not all(re.fullmatch(r"[0-9]{1,4}", text) for text in texts):
        return False
    return all(after == 1 or after - before in (0, 1) for before, after in pairwise(map(int, texts)))
