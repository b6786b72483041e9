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
_PLAIN_TOTAL = re.compile(
    rf"(?i)\W*(((grand|sub|lhs|rhs)\W*)?(totals?|sum|overall)|(carried|brought) (over|forward)|[bc]/f){_QUALIFIERS}"
)
_STATISTIC = re.compile(rf"(?i)\W*(\w+\W+)?(average|avg|mean|max(imum)?|min(imum)?|count){_QUALIFIERS}")
_CANCELLED = re.compile(r"(?i)\b(deleted?|cancell?ed|omit(ted)?|superseded|dropped|not required)\b")
_NO_SIDE = re.compile(r"(?i)\W*(median|cent(re|er|ral))\b")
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
    #: Whether a note stands between it and the row of data before.
    follows_note: bool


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
        sides = {column.side for column in known} - {""}
        self._sides = {
            side: {one.index for one in known if one.side == side} for side in sorted(sides) if len(sides) > 1
        }
        self.side, self._noted, self._in_notes = "", False, False

    def __iter__(self) -> Iterator[Line]:
        grid, account, above = self._grid, self._account, dict[int, Cell]()
        last_data, foreign = -1, ""
        if grid.strikes_on_condition:
            account.warnings.append(
                f"Sheet {grid.name} has a conditional format that strikes text through. What it strikes is read all "
                "the same. Delete or hide those rows."
            )
        for row in self._table.heading_rows:
            self._tell_of_amendments(row)
        for place, row in enumerate(self._table.rows):
            cells = {at: cell for at, cell in grid.own(row) if at in self._table.span}
            if not cells:
                continue
            self._tell_of_amendments(row)
            if row != last_data + 1 and last_data >= 0 and self._heads_another_table(cells):
                foreign = (
                    f"not used, as row {row + 1} starts something else, {quoted(text_of(next(iter(cells.values()))))}"
                )
            if foreign:
                account.of_row(grid, row, foreign, warn=any(map(is_number, cells.values())))
                continue
            summed = self._summed_on_one_side(row, cells)
            if reason := self._why_not(row, {at: cell for at, cell in cells.items() if at not in summed}, place):
                account.of_row(grid, row, reason[0], warn=reason[1])
            elif not self._is_too_long(row, cells):
                line = {at: "" if at in summed else self._undittoed(row, at, above) for at in self._known}
                above, last_data = above | line, row
                if self._is_in_force(row, cells):
                    yield Line(row, line, self.side, self._noted)
                    self._noted = False

    def _tell_of_amendments(self, row: int) -> None:
        for at in self._known:
            if struck := self._grid.amended.get((row, at)):
                self._account.warnings.append(
                    f"In {self._grid.cell_name(row, at)}, {quoted(struck)} is struck through, so the cell is read as "
                    f"{quoted(text_of(self._grid.at(row, at)))}."
                )

    def _is_in_force(self, row: int, cells: dict[int, Cell]) -> bool:
        """A row that is hidden or struck through is left out. One that only says it is cancelled is not."""
        grid, first = self._grid, quoted(text_of(next(iter(cells.values()))))
        origins = [grid.origins.get((row, at), (row, at)) for at in self._known if at in cells]
        struck = [origin in grid.struck for origin in origins]
        # A cell that is merged down a column serves other rows too, so nobody strikes it with this one.
        own = [
            origin in grid.struck
            for origin in origins
            if origin[0] == row and grid.origins.get((row + 1, origin[1])) != origin
        ]
        remarks = [cell for at in self._remarks & cells.keys() if _CANCELLED.search(cell := text_of(cells[at]))]
        if row in grid.hidden_rows and not self._use_hidden:
            what, is_used = f"hidden, so {first} is left out. Unhide it to use it", False
        elif all(own or struck):
            what, is_used = f"struck through, so {first} is left out", False
        elif row in grid.hidden_rows or any(struck) or remarks:
            mark = (
                "hidden"
                if row in grid.hidden_rows
                else f"marked {quoted(remarks[0])}"
                if remarks
                else "partly struck through"
            )
            what, is_used = f"{mark}, and used all the same", True
        else:
            return True
        self._account.of_row(grid, row, what, warn=True)
        return is_used

    def _summed_on_one_side(self, row: int, cells: dict[int, Cell]) -> set[int]:
        """The columns of a side that has reached its total, where the other side runs on beside it."""
        for side, columns in self._sides.items():
            own = {at: cell for at, cell in cells.items() if at in columns}
            if (label := self._summary_label(own)) and any(
                is_number(cells[at]) for at in self._keys & cells.keys() - columns
            ):
                self._account.of_row(self._grid, row, f"not used on the {side}, as {quoted(label)} sums up other rows")
                return columns
        return set()

    def _why_not(self, row: int, cells: dict[int, Cell], place: int) -> tuple[str, bool] | None:
        """The reason that a row is not data, and whether that deserves a warning."""
        has_essential = any(
            is_number(cells[at]) or isinstance(cells[at], Broken) for at in self._essentials & cells.keys()
        )
        if place == 0 and self._table.heading_rows and self._numbers_the_columns(cells):
            return "not used, as it only numbers the columns", False
        if label := self._summary_label(cells):
            is_plain = _PLAIN_TOTAL.fullmatch(label) or _STATISTIC.fullmatch(label)
            return f"not used, as {quoted(label)} sums up other rows", has_essential and not is_plain
        used = [at for at in self._known if at in cells]
        if used and all(self._grid.origins.get((row, at), (row,))[0] != row for at in used):
            return "part of the row above, with which it is merged", False
        return None if has_essential else self._as_words(cells)

    def _as_words(self, cells: dict[int, Cell]) -> tuple[str, bool] | None:
        """Of a row that lacks the essential figures: it names a side, or is a note, or is data with a fault."""
        words = max((cell for cell in cells.values() if isinstance(cell, str)), key=len, default="")
        has_measure = any(is_number(cells[at]) or _is_ditto(cells[at]) for at in self._measures & cells.keys())
        if len(cells) <= 2 and not has_measure and (side_in(words) or (self.side and _NO_SIDE.match(words))):
            self.side = side_in(words)
            where = f"the {self.side}" if self.side else "neither side"
            return f"{quoted(words)} puts the rows below it on {where}", not self.side
        return self._as_a_note(cells, words, has_measure)

    def _as_a_note(self, cells: dict[int, Cell], words: str, has_measure: bool) -> tuple[str, bool] | None:
        """`words` is its longest text."""
        is_headed_note = bool(_NOTE.match(text_of(next(iter(cells.values())))))
        self._in_notes |= is_headed_note
        # Under a heading of notes, each may have its number in a cell of its own.
        is_prose = len(cells) <= (2 if self._in_notes else 1) and len(re.findall(r"[^\W\d]{3,}", words)) > 1
        if cells.keys().isdisjoint(self._known):
            self._noted |= is_prose
            subject = f"{quoted(words)} is " if words and not is_number(words) else ""
            return f"{subject}not used, as the columns that are read are empty", False
        is_note = is_prose or is_headed_note
        if self._measures and (is_note or (not has_measure and not self._lacks_only_its_value(cells))):
            self._noted = True
            return f"{quoted(words)} has no figures, and is taken for a note", not is_note
        return None

    def _lacks_only_its_value(self, cells: dict[int, Cell]) -> bool:
        """A name beside words where the figure belongs is a fault, not a note. A row of units is neither."""
        values = [text_of(cells[at]) for at in self._essentials & cells.keys()]
        return bool(self._keys & cells.keys() and values) and not any(read_words(text).unit for text in values)

    def _summary_label(self, cells: dict[int, Cell]) -> str:
        for at, cell in cells.items():
            if (
                isinstance(cell, str)
                and not is_number(cell)
                and (_TOTAL.fullmatch(cell) or _PLAIN_TOTAL.fullmatch(cell) or _STATISTIC.fullmatch(cell))
            ):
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
        return (
            is_wordy
            and len(cells) > 1
            and not any(map(side_in, map(text_of, cells.values())))
            and bool(self._essentials & cells.keys() or len(cells) > 2)
        )

    def _is_too_long(self, row: int, cells: dict[int, Cell]) -> bool:
        """Between commas, a decimal comma moves every later cell along."""
        table, last = self._table, max(cells)
        if self._grid.delimiter != "," or last < max(
            (len(self._grid.rows[one]) for one in table.heading_rows), default=last + 1
        ):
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
