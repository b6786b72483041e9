"""What the headings of a table mean, where they stand in one row or in several."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from calcreport.project.fields import fold
from calcreport.project.tables.cells import Grid, text_of
from calcreport.project.tables.words import Words, read_words


@dataclass(frozen=True)
class Column:
    """`quantity` is empty for one that is not understood. `row` is that of its lowest heading."""

    index: int
    row: int
    heading: str
    quantity: str = ""
    unit: str = ""
    side: str = ""
    #: Whether its side stands over a column further left, and was only taken to run on.
    side_is_inferred: bool = False


@dataclass(frozen=True)
class Vocabulary:
    """What one kind of table calls things."""

    #: Each quantity's headings, with | between them.
    phrases: Mapping[str, str]
    is_table: Callable[[Collection[str]], bool]
    #: What `is_table` asks for, in words.
    wanted: str
    #: The quantities that tell one row from another, and those that are text.
    keys: Collection[str]
    texts: Collection[str]
    #: A row with a number in one of these is never a note.
    essentials: Collection[str]
    #: Words that add nothing to a heading that has others.
    idle: frozenset[str] = frozenset()
    #: What the user says: a column's index or its heading, and the quantity, which may be nothing.
    named: Mapping[int | str, tuple[str, str]] = field(default_factory=dict)

    @cached_property
    def _meanings(self) -> dict[frozenset[str] | str, str]:
        meanings: dict[frozenset[str] | str, str] = {}
        for quantity, phrases in self.phrases.items():
            for words in map(read_words, phrases.split("|")):
                meanings.setdefault(words.words, quantity)
                meanings.setdefault(words.joined, quantity)
        return meanings

    def meaning(self, stack: Sequence[Words]) -> tuple[str, str]:
        """The quantity that some headings name together, and any bracket that must then be its unit."""
        words = frozenset[str]().union(*(one.words for one in stack))
        bracketed = " ".join(one.bracketed for one in stack if one.bracketed)
        if bracketed and (quantity := self._of(words | read_words(bracketed).words)):
            return quantity, ""
        quantity = self._of(words) or self._meanings.get("".join(one.joined for one in stack), "")
        if not words and not bracketed and any(one.unit == "km" for one in stack):
            return self._of(frozenset(["chainage"])), ""
        if (
            not bracketed
            or len(bracketed) <= 2
            or quantity in self.texts
            or self._of(read_words(bracketed).words) == quantity
        ):
            return quantity, ""
        return ("", "") if any(one.unit for one in stack) else (quantity, bracketed)

    def told_of(self, column: Column) -> tuple[str, str] | None:
        """The quantity and the side that the user gives for a column."""
        names: list[int | str] = [column.index, fold(column.heading), *map(fold, column.heading.split(" / "))]
        return next((self.named[name] for name in names if name in self.named), None)

    def _of(self, words: frozenset[str]) -> str:
        return self._meanings.get(words) or self._meanings.get(words - self.idle, "")


class _Heading(NamedTuple):
    text: str
    #: Whether it stands over a column further left, and is only taken to run on.
    is_inferred: bool

    @property
    def words(self) -> Words:
        return read_words(self.text)


def read_headings(grid: Grid, rows: Sequence[int], vocabulary: Vocabulary) -> list[Column]:
    """Every column that has a heading in these rows."""
    width = max(len(grid.rows[row]) for row in rows)
    texts = [_texts(grid, row, width, vocabulary, is_first=row == rows[0]) for row in rows]
    columns, groups, carried = list[Column](), list[list[_Heading]](), [""] * len(rows)
    for index in range(width):
        own = [line[index] for line in texts]
        # A heading over several columns is often not merged, and never is in a CSV file.
        carried = [text or (carried[at] if any(own[at + 1 :]) else "") for at, text in enumerate(own)]
        if any(own):
            lowest = max(row for row, text in zip(rows, own, strict=True) if text)
            lowest = grid.origins.get((lowest, index), (lowest, index))[0]
            stack = [_Heading(text, not mine) for text, mine in zip(carried, own, strict=True) if text]
            columns.append(_column(index, lowest, stack := list(dict.fromkeys(stack)), vocabulary))
            groups.append(stack[:-1])
    columns = _under_one_heading(columns, groups, vocabulary)
    chosen = {quantity for quantity, _ in vocabulary.named.values()}
    return [_as_named(column, vocabulary, chosen) for column in columns]


def _under_one_heading(columns: list[Column], groups: list[list[_Heading]], vocabulary: Vocabulary) -> list[Column]:
    """Columns under a known heading that their own do not tell apart could each be its quantity."""
    found = []
    for _texts_above, group in groupby(zip(columns, groups, strict=True), lambda pair: [text for text, _ in pair[1]]):
        some = list(group)
        is_open = len(some) > 1 and bool(some[0][1]) and not any(column.quantity for column, _ in some)
        for column, above in some:
            meant = _column(column.index, column.row, above, vocabulary) if is_open else column
            found.append(replace(column, quantity=meant.quantity, unit=column.unit or meant.unit))
    return found


def _texts(grid: Grid, row: int, width: int, vocabulary: Vocabulary, is_first: bool) -> list[str]:
    """In a row of units, whatever else stands there is only filling."""
    texts = [text_of(grid.at(row, index)) for index in range(width)]
    parsed = [read_words(text) for text in texts]
    units = [text if one.unit and not one.words else "" for text, one in zip(texts, parsed, strict=True)]
    says_more = any(one.side or (one.words - {"unit"} and vocabulary.meaning([one])[0]) for one in parsed)
    return units if any(units) and not (is_first or says_more) else texts


def _column(index: int, row: int, stack: Sequence[_Heading], vocabulary: Vocabulary) -> Column:
    """From its headings, the highest first. Those at the top are dropped until the rest name a quantity."""
    sided = next((one for one in reversed(stack) if one.words.side), None)
    side, is_inferred = (sided.words.side, sided.is_inferred) if sided else ("", False)
    for first in range(len(stack)):
        own = [one.words for one in stack[first:]]
        quantity, odd_unit = vocabulary.meaning(own)
        is_titled = bool(odd_unit) and not own[-1].bracketed and len(own) > 1
        if quantity and not is_titled and (first == 0 or any(one.words for one in own)):
            lenders = [one.words for one in stack[:first] if _lends_its_unit(one, vocabulary)]
            heading = " / ".join(one.text for one in stack[first:])
            return Column(index, row, heading, quantity, _lowest_unit(lenders + own) or odd_unit, side, is_inferred)
    heading = " / ".join(one.text for one in stack if not one.is_inferred)
    return Column(index, row, heading, "", _lowest_unit([one.words for one in stack]), side, is_inferred)


def _lends_its_unit(heading: _Heading, vocabulary: Vocabulary) -> bool:
    """A heading further up does so only if it is neither a title nor about something else."""
    is_short = len(heading.words.words) <= (0 if heading.is_inferred else 2)
    return is_short and not vocabulary.meaning([heading.words])[0]


def _lowest_unit(stack: Sequence[Words]) -> str:
    return next((one.unit for one in reversed(stack) if one.unit), "")


def _as_named(column: Column, vocabulary: Vocabulary, chosen: Collection[str]) -> Column:
    if (told := vocabulary.told_of(column)) is not None:
        return replace(column, quantity=told[0], side=told[1] or column.side, side_is_inferred=False)
    return replace(column, quantity="") if column.quantity in chosen else column
