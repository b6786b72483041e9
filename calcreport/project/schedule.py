"""A schedule of sections, as an engineer keeps one, turned into the walls of a project."""

import math
import re
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from calcreport.engine.errors import CalcReportWarning, ProjectError, QuantityError
from calcreport.engine.quantities import read_quantity
from calcreport.engine.units import normalise, read_unit
from calcreport.project.fields import Chainage, chainage_text, fold, nearest
from calcreport.project.tables import Cell, Table, read_table
from calcreport.project.toml import KeyPath

# column: (its key in a wall, its usual unit, other headings)
COLUMNS: dict[str, tuple[tuple[str, ...], str, str]] = {
    "name": (("name",), "", "section|section name|section no|section id|id|wall|mark"),
    "chainage from": (
        ("chainage_from",),
        "m",
        "from|from chainage|ch from|from ch|start|start chainage|chainage start",
    ),
    "chainage to": (("chainage_to",), "m", "to|to chainage|ch to|to ch|end|end chainage|chainage end"),
    "height": (("height",), "m", "h|wall height|height of wall|design height|facing height|ht"),
    "embedment": (("embedment",), "m", "dm|embedment depth|depth of embedment"),
    "top level": (("top",), "m", "top|top rl|rl top|top of wall|top of wall level|wall top level|tow"),
    "ground level": (("ground",), "m", "ground|ground rl|gl|ogl|egl|ngl|existing ground level"),
    "pad level": (("pad_level",), "m", "pad rl|levelling pad level|leveling pad level|founding level"),
    "reinforcement length": (("reinforcement_length",), "m", "length of reinforcement|grid length"),
    "traffic": (("loads", "traffic"), "kPa", "live load|traffic surcharge"),
    "dead surcharge": (("loads", "dead_surcharge"), "kPa", "dead load"),
    "foundation friction angle": (("soil", "foundation", "friction_angle"), "deg", "foundation phi"),
    "foundation cohesion": (("soil", "foundation", "cohesion"), "kPa", "foundation c"),
}
_HEADINGS = {fold(heading): name for name, (_, _, others) in COLUMNS.items() for heading in (name, *others.split("|"))}
_LEVELS = ("top level", "ground level", "pad level")
_HARMLESS = re.compile(r"(s|sr|sl|serial)?no|#|remarks?|notes?|comments?|description|side|(section)?length|")


@dataclass
class Row:
    """A wall as it would be typed, and the cell behind each of its keys."""

    wall: dict[str, Any] = field(default_factory=dict)
    places: dict[KeyPath, str] = field(default_factory=dict)


def read_schedule(path: Path, content: bytes, sheet: str, embedment: str | None, course: float | None) -> list[Row]:
    """With `course`, pads are lowered to whole courses from the lowest, so that layers can run on level."""
    wanted = 'a "height (m)" column, or "top level (m)" and "ground level (m)", beside names or chainages'
    table = read_table(path, content, _is_header, wanted, sheet)
    reader = _Reader(table, embedment)
    rows = [row for at in range(reader.first, len(table.rows)) if (row := reader.row(at))]
    if not rows and not reader.faults:
        reader.faults.append(f"{table.place(1, 0)}: there are no sections under the header. Add a row for each.")
    if reader.faults:
        raise ProjectError("\n".join(reader.faults[:100]))
    if course:
        _step_pads(rows, course)
    return rows


def _heading(text: str) -> tuple[str | None, str]:
    """The column that a heading names, and the unit in it."""
    text = normalise(text).strip("*: ")
    parts = re.fullmatch(
        r"(.*?)\s*(?:[(\[]\s*(?:in )?(.*?)\s*[)\]]|(?:,| in|[ _])\s*(m|mm|cm|km|ft|metres|kpa|deg))",
        text,
        re.IGNORECASE,
    )
    words, unit = (parts[1], parts[2] or parts[3] or "") if parts else (text, "")
    return _HEADINGS.get(fold(words)) or _HEADINGS.get(fold(words + unit)), "" if _HEADINGS.get(
        fold(words + unit)
    ) and not _HEADINGS.get(fold(words)) else unit


def _is_header(cells: list[str]) -> bool:
    names = {_heading(cell)[0] for cell in cells} - {None}
    return len(names) >= 2 and bool(names & {"height", "top level"})


class _Reader:
    def __init__(self, table: Table, embedment: str | None) -> None:
        self.table, self.embedment, self.faults = table, embedment, list[str]()
        self.columns: dict[str, int] = {}
        self.units: dict[str, str] = {}
        for at, cell in enumerate(table.rows[0]):
            name, unit = _heading(str(cell))
            if name in self.columns:
                self.faults.append(f'{table.place(0, at)}: there is already a column for "{name}". Remove one.')
            elif name:
                self.columns[name], self.units[name] = at, unit
            elif not _HARMLESS.fullmatch(word := fold(re.sub(r"[(\[].*", "", str(cell)))):
                near = nearest(word, COLUMNS)
                hint = f' If it is "{near}", write it so.' if near else ""
                warnings.warn(
                    f'{table.place(0, at)}: the column "{cell}" is not used.{hint}', CalcReportWarning, stacklevel=2
                )
        self.first = 2 if self._takes_units_from_the_next_row() else 1

    def row(self, at: int) -> Row | None:
        cells = {name: self.table.rows[at][column] for name, column in self.columns.items()}
        given = {name: cell for name, cell in cells.items() if cell not in ("", "-", "–")}
        words = [str(cell) for cell in self.table.rows[at] if cell != ""]
        if not given or _is_header(words) or re.match(r"(?i)(grand |sub ?)?total\b|notes?\b|source\b|#", words[0]):
            return None
        if any(cell != "" for cell in self.table.rows[at][len(self.table.rows[0]) :]):
            self.faults.append(
                f"{self.table.place(at, len(self.table.rows[0]))}: the row is longer than the header. Put "
                "numbers with commas in quotes."
            )
            return None
        if (
            len(words) == 1
            and given.keys() <= {min(self.columns, key=self.columns.__getitem__)}
            and not re.fullmatch(r"[\d.,+ ]+", words[0])
        ):
            warnings.warn(
                f'{self.table.place(at, 0)}: "{words[0]}" stands alone in its row, and is taken for a note.',
                CalcReportWarning,
                stacklevel=2,
            )
            return None
        row, before = Row(), len(self.faults)
        row.places[()] = self.table.place(at, min(self.columns.values()))
        row.places |= {COLUMNS[name][0]: self.table.place(at, column) for name, column in self.columns.items()}
        numbers = {name: self._number(name, cell, at) for name, cell in given.items() if name != "name"}
        if len(self.faults) == before:
            self._derive_height(numbers, row)
        ends = [
            chainage_text(numbers[end])
            for end in ("chainage from", "chainage to")
            if end in numbers and not math.isnan(numbers[end])
        ]
        name = given.get("name", " to ".join(ends) or f"Row {self.table.first + at}")
        row.wall["name"] = f"{name:g}" if isinstance(name, float) else name
        for column, number in numbers.items():
            (*tables, key), unit, _ = COLUMNS[column]
            table = row.wall
            for inner in tables:
                table = table.setdefault(inner, {})
            if key not in ("top", "ground") and not math.isnan(number):
                table[key] = (
                    chainage_text(number) if column.startswith("chainage") else f"{round(number, 6):.10g} {unit}"
                )
        return row

    def _takes_units_from_the_next_row(self) -> bool:
        cells = (
            {name: str(self.table.rows[1][at]).strip("()[] ") for name, at in self.columns.items()}
            if self.table.rows[1:]
            else {}
        )
        units = {name: cell for name, cell in cells.items() if cell not in ("", "-") and name != "name"}
        try:
            is_units = bool(units) and all(read_unit(cell).text for cell in units.values())
        except QuantityError:
            return False
        self.units |= units
        return is_units

    def _number(self, name: str, cell: Cell, at: int) -> float:
        usual, unit = COLUMNS[name][1], self.units[name]
        text = f"{cell:.12g}" if isinstance(cell, float) else normalise(cell).lstrip("'")
        try:
            if name.startswith("chainage") and re.search(r"\d\s*[+/]\s*\d", text):
                return Chainage().read(text)
            if name in _LEVELS or name.startswith("chainage"):
                unit = "m" if fold(unit) in ("", "rl", "msl", "mrl") else unit
            if re.fullmatch(r"[+-]?\d{1,3},\d{3}", text):
                text = self._settle_comma(name, text, unit)
            quantity = read_quantity(text)
            if not quantity.unit.text:
                if not unit:
                    raise ValueError(f'{text} has no unit. Write the heading as "{name} ({usual})"')
                quantity = read_quantity(f"{text} {unit}")
            if quantity.unit.dimension != read_unit(usual).dimension:
                raise ValueError(f'"{quantity.typed}" has the wrong kind of unit. Use one such as {usual}')
            return quantity.value
        except ValueError as error:
            self.faults.append(f"{self.table.place(at, self.columns[name])}: {name}: {error}.")
            return math.nan

    def _settle_comma(self, name: str, text: str, unit: str) -> str:
        """7,105 m is a decimal and 7,105 mm a thousand, for no size of a wall could be the other."""
        if fold(unit) == "mm" and name in ("height", "embedment", "reinforcement length"):
            return text.replace(",", "")
        is_size = name not in _LEVELS and not name.startswith("chainage") and fold(unit) in ("m", "metres", "deg")
        return text.replace(",", ".") if is_size or self.table.decimal_commas else text

    def _derive_height(self, numbers: dict[str, float], row: Row) -> None:
        top, ground, pad = (numbers.get(level) for level in _LEVELS)
        if ground is not None and pad is not None:
            numbers.setdefault("embedment", ground - pad)
        if "embedment" not in numbers and self.embedment:
            numbers["embedment"] = read_quantity(self.embedment).value
        if "embedment" not in numbers:
            place = row.places.get(("embedment",), row.places[()])
            self.faults.append(
                f'{place}: there is no embedment. Fill in an "embedment (m)" column, or give `embedment` '
                "under [schedule]."
            )
            return
        if pad is None and ground is not None:
            pad = ground - numbers["embedment"]
        if pad is None and top is not None and "height" in numbers:
            pad = top - numbers["height"]
        height = numbers.get("height") if top is None or pad is None else top - pad
        place = row.places.setdefault(("height",), row.places.get(("top",), row.places[()]))
        if height is None:
            self.faults.append(f"{place}: there is no height. Give it, or both the top level and the ground level.")
        elif abs(numbers.setdefault("height", height) - height) > 0.005:
            self.faults.append(
                f"{place}: the levels give a height of {height:.3f} m above the pad, embedment included. "
                "Mend one or the other."
            )
        elif ground is not None and pad is not None and abs(ground - pad - numbers["embedment"]) > 0.005:
            self.faults.append(
                f"{row.places[('pad_level',)]}: the levels give an embedment of {ground - pad:.3f} m. Mend "
                "one or the other."
            )
        elif pad is not None:
            numbers["pad level"] = pad


def _step_pads(rows: list[Row], course: float) -> None:
    pads = {id(row): read_quantity(row.wall["pad_level"]).value for row in rows if "pad_level" in row.wall}
    for row in (row for row in rows if id(row) in pads):
        above = pads[id(row)] - min(pads.values())
        drop = above - course * math.floor(above / course + 1e-6)
        for key, change in (("pad_level", -drop), ("height", drop), ("embedment", drop)):
            row.wall[key] = f"{round(read_quantity(row.wall[key]).value + change, 6):.10g} m"
