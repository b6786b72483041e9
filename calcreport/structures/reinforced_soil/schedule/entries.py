"""Each row of a table as its figures, in working units, for each side that it speaks of."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from calcreport.engine.quantities import read_quantity
from calcreport.engine.units import normalise, read_unit
from calcreport.project.fields import Chainage, chainage_text
from calcreport.project.tables.account import Account, quoted
from calcreport.project.tables.cells import Broken, Cell, Grid, text_of
from calcreport.project.tables.headings import Column
from calcreport.project.tables.numbers import PLAIN, number_text
from calcreport.project.tables.rows import Line
from calcreport.project.tables.words import read_words, side_in
from calcreport.structures.reinforced_soil.schedule.columns import Part
from calcreport.structures.reinforced_soil.schedule.feet import is_feet, station_text
from calcreport.structures.reinforced_soil.schedule.vocabulary import HEIGHTS, LEVELS, QUANTITIES, base

NOTHING = re.compile(r"(?i)[-–—]+|nil|n\.?/?a\.?|none|no (re )?wall")
_RANGE = re.compile(r"(?i)(?:from )?(.*?\d\D{0,4}?)\s*(?:\bto\b|(?<=\d)to|[-~—→])\s*(\D*\d.*)")
_SIDES = {"l": ["left"], "ls": ["left"], "lh": ["left"], "r": ["right"], "rs": ["right"], "rh": ["right"]}
_BOTH = re.compile(r"both(sides?)?|bs|bhs|lhs(and)?rhs|left(and)?right|lr")


@dataclass
class Entry:
    grid: Grid
    row: int
    part: Part
    side: str
    name: str = ""
    profile: str = ""
    numbers: dict[str, float] = field(default_factory=dict)
    #: Cells that only a form knows, by its key, each with its column's unit.
    others: dict[str, tuple[str, str]] = field(default_factory=dict)
    #: Whether a chainage was a bare number with no unit anywhere.
    is_bare: bool = False
    #: Whether it says that there is no wall here.
    is_void: bool = False
    follows_note: bool = False

    def column(self, *quantities: str) -> int:
        """That of the first of these that the table has; else its first."""
        found = (one for quantity in quantities for name, one in self.part.items() if base(name) == quantity)
        return next(found, min(self.part.values(), key=lambda column: column.index)).index

    @property
    def is_in_feet(self) -> bool:
        return any(is_feet(column.unit) for name, column in self.part.items() if name.startswith("chainage"))

    @property
    def has_road_level(self) -> bool:
        return any(base(quantity) == "road level" for quantity in self.numbers)

    def along(self, metres: float) -> str:
        """A chainage as this table writes it."""
        return f"Sta. {station_text(metres)}" if self.is_in_feet else chainage_text(metres)

    def place(self, *quantities: str) -> str:
        return self.grid.place(self.row, self.column(*quantities))

    def cell_name(self, *quantities: str) -> str:
        return self.grid.cell_name(self.row, self.column(*quantities))


class EntryReader:
    """`side` is that of the table, its sheet or the whole schedule."""

    def __init__(self, grid: Grid, parts: dict[str, Part], mark: str, side: str, account: Account) -> None:
        self._grid, self._parts, self._mark, self._account = grid, parts, mark, account
        self._side, self._sides_above = side, list[str]()

    def entries(self, line: Line) -> Iterator[Entry]:
        for side, part in self._parts.items():
            faults = len(self._account.faults)
            for one in self._sides(line, part, side):
                entry = Entry(
                    self._grid, line.row, part, one, is_void=self._is_void(line, part), follows_note=line.follows_note
                )
                for quantity, column in part.items():
                    if quantity != "side" and (not entry.is_void or quantity == "chainage"):
                        self._read(entry, quantity, column, line.cells[column.index])
                if len(self._account.faults) == faults:
                    yield entry
                elif not any(
                    base(quantity) in (*HEIGHTS, *LEVELS) or quantity.startswith("chainage")
                    for quantity in entry.numbers
                ):
                    self._account.faults[-1] += (
                        " If this row is no section, end the table above it with `range` under [schedule]."
                    )

    def _is_void(self, line: Line, part: Part) -> bool:
        """A blank is a fault, unless the other side may be the only one here."""
        sizes = [
            line.cells[one.index] for name, one in part.items() if base(name) in (*HEIGHTS, "top level", "road level")
        ]
        is_nothing = [isinstance(cell, str) and bool(NOTHING.fullmatch(cell)) for cell in sizes]
        if any(is_nothing) and all(said or cell == "" for said, cell in zip(is_nothing, sizes, strict=True)):
            return True
        own = [line.cells[one.index] for name, one in part.items() if one.side and base(name) in (*HEIGHTS, *LEVELS)]
        return (
            len(self._parts) > 1
            and bool(own)
            and all(cell == "" or bool(NOTHING.fullmatch(text_of(cell))) for cell in own)
        )

    def _sides(self, line: Line, part: Part, headed: str) -> list[str]:
        usual = headed or line.side or self._side
        if "side" not in part:
            if not usual:
                said = (line.cells[part[key].index] for key in ("name", "chainage") if key in part)
                usual = next(
                    filter(None, (side_in(cell) for cell in said if isinstance(cell, str) and "h" in cell.lower())), ""
                )
            return ["left", "right"] if usual == "both" else [usual]
        cell, place = line.cells[part["side"].index], self._grid.place(line.row, part["side"].index)
        if cell == "":
            if self._sides_above:
                self._account.of_row(self._grid, line.row, "no side is given, so that of the row above is taken")
            return self._sides_above or (["left", "right"] if usual == "both" else [usual])
        if not (sides := sides_in(text_of(cell))):
            remedy = (
                f"Write LHS, RHS or both; or leave the column out, with ignore = [{quoted(part['side'].heading)}] "
                f"under [schedule]"
            )
            self._account.fault(place, f"side: {quoted(text_of(cell))} is no side of the road. {remedy}")
        self._sides_above = sides
        return sides

    def _read(self, entry: Entry, quantity: str, column: Column, cell: Cell) -> None:
        if cell == "" or (
            isinstance(cell, str)
            and not cell[0].isdigit()
            and NOTHING.fullmatch(cell)
            and not _is_nil_load(quantity, cell)
        ):
            return
        try:
            if base(quantity) not in QUANTITIES:
                entry.others[quantity] = number_text(cell, self._mark), column.unit
            elif quantity in ("name", "profile"):
                setattr(entry, quantity, number_text(cell, "") if isinstance(cell, Broken) else text_of(cell))
            elif quantity.startswith("chainage"):
                self._chainages(entry, quantity, column, cell)
            else:
                entry.numbers[quantity] = (
                    0.0 if _is_nil_load(quantity, cell) else self._size(base(quantity), column, cell)
                )
        except ValueError as error:
            if quantity == "length" and "chainage to" in entry.part:
                return
            self._account.fault(
                self._grid.place(entry.row, column.index), f"{quantity}: {error}{self._settling(error)}"
            )

    def _settling(self, error: ValueError) -> str:
        return (
            ', or give decimal_mark = "comma" or "point" under [schedule]'
            if "could mean" in str(error) and not self._mark
            else ""
        )

    def _size(self, quantity: str, column: Column, cell: Cell) -> float:
        usual, unit, mark = QUANTITIES[quantity][0], column.unit, self._mark
        if quantity in LEVELS and isinstance(cell, str) and not isinstance(cell, Broken):
            cell = re.sub(r"(?i)^r\.?l\.?\s*", "", cell)
        elif isinstance(cell, str) and quantity != "length":
            # 7,105 m is a decimal and 7,105 mm a thousand, for no size of a wall could be the other.
            own = "," if "," in cell else "."
            mark = {",": ".", ".": ""}[own] if unit == "mm" else own if unit in ("m", "deg") or own == "." else mark
        text = number_text(cell, mark)
        if unit == usual and PLAIN.fullmatch(text):
            return float(text)
        if not (read := read_quantity(text)).unit.text:
            if not unit:
                key = " or with (mm), or give `length_unit` under [schedule]" if usual == "m" else ""
                raise ValueError(f'{text} has no unit. Write the heading as "{quantity} ({usual})"{key}')
            read = read_quantity(f"{text} {unit}")
        if read.unit.dimension != read_unit(usual).dimension:
            raise ValueError(f'"{read.typed}" has the wrong kind of unit. Use one such as {usual}')
        return read.value

    def _chainages(self, entry: Entry, quantity: str, column: Column, cell: Cell) -> None:
        ends: dict[str, Cell] = {quantity: cell}
        unit = column.unit
        if isinstance(cell, str) and not isinstance(cell, Broken):
            text = cell if cell.isascii() else normalise(cell)
            text = re.sub(r"(?i)\W*\b[lr]\.?h\.?s\b\W*", " ", text).strip() if quantity == "chainage" else text
            ends = {quantity: text}
            unit = "km" if "km" in text.lower() else unit
            if "chainage to" not in entry.part and (both := _RANGE.fullmatch(text)):
                ends = {"chainage from": both[1], "chainage to": both[2]}
        for end, typed in ends.items():
            entry.numbers[end] = round(self._chainage(entry, typed, unit), 4)

    def _chainage(self, entry: Entry, cell: Cell, unit: str) -> float:
        if isinstance(cell, str) and not isinstance(cell, Broken):
            if not is_feet(unit) and (parts := re.fullmatch(r"([0-9]{1,4})\+([0-9]{3}(?:\.[0-9]+)?)", cell)):
                return 1000 * int(parts[1]) + float(parts[2])
            cell = re.sub(r"(?i)^'?(?:(?:ch(?:ainage)?|km|sta(?:tion)?)[.:\s]*)+", "", normalise(cell))
            if re.search(r"\d\s*[+/]\s*\d", cell):
                if (station := _station(cell.lstrip("'"), unit)) is not None:
                    return station
                return Chainage().read(re.sub(r"(?i)\s*k?m\.?$", "", cell.lstrip("'")))
        # A kilometre's three decimals are its metres, whichever mark parts them.
        is_comma = isinstance(cell, str) and "," in cell
        read = read_quantity(number_text(cell, ("," if is_comma else ".") if unit == "km" else self._mark))
        if not read.unit.text:
            entry.is_bare |= not unit
            return read.value * _length(unit or "m")
        _length(read.unit.text)
        return read.value


def sides_in(text: str) -> list[str]:
    words = read_words(text)
    if words.side:
        return [words.side]
    return ["left", "right"] if _BOTH.fullmatch(words.joined) else _SIDES.get(words.joined, [])


def _station(text: str, unit: str) -> float | None:
    """In metres. None for kilometres and metres, which have three digits after the +."""
    parts = re.fullmatch(r"(?i)(-?)(\d{1,5}) ?\+ ?(\d\d(?:[.,]\d+)?) ?(ft\.?|feet|')?", text)
    if parts and (is_feet(unit) or parts[4]):
        return (-1 if parts[1] else 1) * (100 * int(parts[2]) + float(parts[3].replace(",", "."))) * _length("ft")
    if is_feet(unit):
        raise ValueError(
            f"{quoted(text)} is no station in feet, which has two digits after the +, as 10+50 has. Mend it; or for "
            'kilometres and metres, give chainage_unit = "m" under [schedule]'
        )
    if parts:
        raise ValueError(
            f'{quoted(text)} needs three digits of metres after the +, such as "411+935". If these are stations of '
            '100 ft, write (ft) in the heading, or give chainage_unit = "ft" under [schedule]'
        )
    return None


def _length(unit: str) -> float:
    if read_unit(unit).dimension != read_unit("m").dimension:
        raise ValueError(f'"{unit}" is the wrong kind of unit. Use m, km or ft')
    return read_unit(unit).factor


def _is_nil_load(quantity: str, cell: Cell) -> bool:
    """A dash leaves the project's value, but "nil" cohesion is none."""
    return isinstance(cell, str) and cell.lower() in ("nil", "none") and QUANTITIES.get(quantity, ("",))[0] == "kPa"
