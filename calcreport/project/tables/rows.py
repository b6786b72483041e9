"""The rows of a table: which hold data, and why each of the others does not."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from calcreport.project.tables.account import Account, quoted
from calcreport.project.tables.cells import Broken, Cell, text_of
from calcreport.project.tables.finding import Table, is_number
from calcreport.project.tables.headings import Vocabulary
from calcreport.project.tables.words import read_words, side_in

_DITTO = re.compile(r"""(?i)[-–—\s]*(do\.?|ditto|same|(same )?as above|["”“″〃]|''|,,)[-–—\s]*""")
_TOTAL = re.compile(r"(?i)\W*((grand|sub|lhs|rhs)\W*)?(totals?|sum)\b.*|.*\btotal\W*")
_QUALIFIERS = r"(\W+(of|for|re|wall|height|ht|length|area|value|m|lhs|rhs))*\W*"
_PLAIN_TOTAL = re.compile(rf"(?i)\W*((grand|sub|lhs|rhs)\W*)?(totals?|sum){_QUALIFIERS}")
_STATISTIC = re.compile(rf"(?i)\W*(average|avg|mean|median|max(imum)?|min(imum)?|count){_QUALIFIERS}")
_NOTE = re.compile(
    r"(?i)\W*(notes?|n\.?b|source|legend|date|rev(ision)?|(prepared|checked|approved|designed|drawn) by)\b"
)
_COLUMN_NUMBER = re.compile(r"(?i)(?:col\w*\.? ?)?[(\[-]?(\d{1,3}|[a-z])[)\]]?(?: ?[=(].*)?")


@dataclass(frozen=True)
class Line:
    """A row of data. `cells` are by the index of each column that is understood, with ditto marks filled in."""

    row: int
    cells: dict[int, Cell]
    #: That of the nearest lone LHS or RHS above it.
    side: str


class Rows:
    """Iterates over the data, and tells the account of every other row. `side` is left at the last one named."""

    def __init__(self, table: Table, vocabulary: Vocabulary, account: Account, use_hidden: bool = False) -> None:
        self._table, self._grid, self._account, self._use_hidden = table, table.grid, account, use_hidden
        known = [column for column in table.columns if column.quantity]
        self._known = [column.index for column in known]
        self._measures = {column.index for column in known if column.quantity not in vocabulary.texts}
        self._essentials = {column.index for column in known if column.quantity in vocabulary.essentials}
        self._keys = {column.index for column in known if column.quantity in vocabulary.keys}
        self._remarks = {
            column.index for column in table.columns if not column.quantity and not _is_serial(column.heading)
        }
        self.side = ""

    def __iter__(self) -> Iterator[Line]:
        grid, account, above = self._grid, self._account, dict[int, Cell]()
        last_data, foreign = -1, ""
        for place, row in enumerate(self._table.rows):
            cells = {at: cell for at, cell in grid.own(row) if at in self._table.span}
            if not cells:
                continue
            if row != last_data + 1 and last_data >= 0 and self._heads_another_table(cells):
                foreign = f"not used, being under the other headings of row {row + 1}"
            if foreign:
                account.of_row(grid, row, foreign, warn=True)
            elif reason := self._why_not(row, cells, place):
                account.of_row(grid, row, reason[0], warn=reason[1])
            elif not self._is_too_long(row, cells):
                line, last_data = {at: self._undittoed(row, at, above) for at in self._known}, row
                above = above | line
                if row not in grid.hidden_rows:
                    yield Line(row, line, self.side)
                elif self._use_hidden:
                    account.of_row(grid, row, "hidden, and used all the same", warn=True)
                    yield Line(row, line, self.side)
                else:
                    what = f"hidden, so {quoted(text_of(next(iter(cells.values()))))} is left out. Unhide it to use it"
                    account.of_row(grid, row, what, warn=True)

    def _why_not(self, row: int, cells: dict[int, Cell], place: int) -> tuple[str, bool] | None:
        """The reason that a row is not data, and whether that deserves a warning."""
        first = text_of(next(iter(cells.values())))
        has_essential = any(
            is_number(cells[at]) or isinstance(cells[at], Broken) for at in self._essentials & cells.keys()
        )
        if place == 0 and self._table.heading_rows and self._numbers_the_columns(cells):
            return "not used, as it only numbers the columns", False
        if label := self._summary_label(cells):
            return f"not used, as {quoted(label)} sums up other rows", has_essential and not (
                _PLAIN_TOTAL.fullmatch(label) or _STATISTIC.fullmatch(label)
            )
        if len(cells) == 1 and not has_essential and (side := side_in(first)):
            self.side = side
            return f"{quoted(first)} puts the rows below it on the {side}", False
        used = [at for at in self._known if at in cells]
        if not used:
            what = "" if is_number(first) else f"{quoted(first)} is "
            return f"{what}not used, as the columns that are read are empty", False
        if all(self._grid.origins.get((row, at), (row,))[0] != row for at in used):
            return "part of the row above, with which it is merged", False
        if has_essential:
            return None
        has_measure = any(is_number(cells[at]) or _is_ditto(cells[at]) for at in self._measures & cells.keys())
        is_prose = len(cells) == 1 and len(re.findall(r"[^\W\d]{3,}", first)) > 1
        if (
            self._measures
            and (not has_measure or is_prose or _NOTE.match(first))
            and not self._lacks_only_its_value(cells)
        ):
            return f"{quoted(first)} has no figures, and is taken for a note", not (_NOTE.match(first) or is_prose)
        return None

    def _lacks_only_its_value(self, cells: dict[int, Cell]) -> bool:
        """A name beside words where the figure belongs is a fault, not a note."""
        return (
            bool(self._keys & cells.keys() and self._essentials & cells.keys())
            and not _NOTE.match(text_of(next(iter(cells.values()))))
            and not any(read_words(text_of(cells[at])).unit for at in self._essentials & cells.keys())
        )

    def _summary_label(self, cells: dict[int, Cell]) -> str:
        for at, cell in cells.items():
            if isinstance(cell, str) and not is_number(cell) and (_TOTAL.fullmatch(cell) or _STATISTIC.fullmatch(cell)):
                others = [cells[key] for key in self._keys & cells.keys() - {at}]
                if not others or (at not in self._remarks and _PLAIN_TOTAL.fullmatch(cell)):
                    return cell
        return ""

    def _numbers_the_columns(self, cells: dict[int, Cell]) -> bool:
        marks = [_COLUMN_NUMBER.fullmatch(text_of(cell)) for cell in cells.values()]
        numbers = [int(mark[1]) if mark[1].isdigit() else ord(mark[1].lower()) - 96 for mark in marks if mark]
        if len(numbers) < max(len(cells), 3) or numbers != list(range(numbers[0], numbers[0] + len(numbers))):
            return False
        # Sections numbered 1 and 2 may begin with such a row by chance.
        below = [text_of(self._grid.at(row, next(iter(cells)))) for row in self._table.rows[1:2]]
        return (numbers[0] == 1 or self._table.span.start > 0) and below not in ([], ["2"])

    def _heads_another_table(self, cells: dict[int, Cell]) -> bool:
        is_wordy = not any(is_number(cell) or _is_ditto(cell) or isinstance(cell, Broken) for cell in cells.values())
        return is_wordy and len(cells) > 1 and bool(self._essentials & cells.keys())

    def _is_too_long(self, row: int, cells: dict[int, Cell]) -> bool:
        """Between commas, a decimal comma moves every later cell along."""
        table, last = self._table, max(cells)
        if self._grid.delimiter != "," or not table.heading_rows or last <= table.columns[-1].index:
            return False
        if last < max(len(self._grid.rows[one]) for one in table.heading_rows) and not is_number(cells[last]):
            return False
        self._account.fault(
            self._grid.place(row, last), "the row is longer than the header. Put numbers with commas in quotes"
        )
        return True

    def _undittoed(self, row: int, at: int, above: dict[int, Cell]) -> Cell:
        if not _is_ditto(cell := self._grid.at(row, at)):
            return cell
        return Broken("a ditto mark with nothing above it") if above.get(at, "") == "" else above[at]


def _is_ditto(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell[:1].isdigit() and bool(_DITTO.fullmatch(cell))


def _is_serial(heading: str) -> bool:
    return bool(re.fullmatch(r"(s|sr|sl|serial|item)?no|sn|sl|sr|serial|item|#", read_words(heading).joined))
