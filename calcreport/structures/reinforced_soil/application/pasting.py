"""Pasted walls, which are read as a schedule is, and pasted bore logs, layers and products."""

from dataclasses import replace
from typing import Any

from pydantic import Field

from calcreport.engine.errors import ProjectError, QuantityError
from calcreport.engine.quantities import read_quantity
from calcreport.project.tables.account import Account, quoted
from calcreport.project.tables.cells import Grid, text_of
from calcreport.project.tables.finding import Table, find_tables
from calcreport.project.tables.headings import Column
from calcreport.structures.reinforced_soil.application.paste_depths import DEPTHS, RANGE, Depths
from calcreport.structures.reinforced_soil.application.paste_words import TESTS, USUAL
from calcreport.structures.reinforced_soil.schedule.keys import Schedule
from calcreport.structures.reinforced_soil.schedule.reading import Reading, read_sheets, road_of
from calcreport.structures.reinforced_soil.schedule.vocabulary import QUANTITIES, SCHEDULE
from calcreport.web.document import Data
from calcreport.web.paste_headings import Layout
from calcreport.web.paste_words import IDLE, spelling
from calcreport.web.pasting import IDLE_COLUMN, TEST_COLUMN, Cells, FormColumn, Meant, Pasted, PasteReader, Unsure

_DEPTH = "(depth)"
_LENGTHS = ("height", "embedment", "pad_level", "reinforcement_length")
_SCHEDULE_KEYS = {
    "name",
    "side",
    "chainage_from",
    "chainage_to",
    "height",
    "embedment",
    "pad_level",
    "reinforcement_length",
}


class PastedWalls(Pasted):
    is_walls: bool = False
    data: Data = Field(default_factory=dict)


class WallPasteReader(PasteReader):
    pasted: PastedWalls

    def __init__(self, pasted: PastedWalls) -> None:
        super().__init__(pasted)
        self._is_log, self._depths = {"thickness", "unit_weight"} <= self.labels.keys(), Depths()
        if self._is_log:
            self.labels, self.numbers = self.labels | DEPTHS, [*self.numbers, *DEPTHS]

    def rows(self) -> list[Data]:
        pasted = self.pasted
        rows = _as_schedule(self.grid, pasted, self.account) if pasted.is_walls and pasted.has_headings else None
        if rows is None:
            rows = super().rows()
        if (start := self._depths.start) is not None:
            self.account.warnings.append(
                f"The thicknesses come from the depths, the first of which is {start:g} m. Only the thicknesses "
                "are kept, so check that these strata start where the first row of the log does."
            )
        return rows

    def phrases(self) -> dict[str, str]:
        return _usual_phrases(self.pasted, self._is_log)

    def settled(self, columns: list[Column], layout: Layout) -> list[Column]:
        return super().settled([_by_its_cells(self.grid, layout, column) for column in columns], layout)

    def unsure(self, columns: list[Column], layout: Layout) -> Unsure:
        if not self.pasted.is_walls:
            return super().unsure(columns, layout)
        columns = [replace(one, quantity=_as_in_a_schedule(one.quantity)) for one in columns]
        return Unsure(self.grid, columns, layout.data, _schedule_choices(self.pasted))

    def key_of(self, answer: Meant, column: Column) -> str:
        key = next((key for key in self.labels if answer.key in (key, _as_in_a_schedule(key))), "")
        if answer.key and not key:
            raise ProjectError(
                f"The column {quoted(column.heading)} cannot be used as the {answer.key} here. Walls need a height or "
                "a top level, with a name, a chainage or a ground level beside it."
            )
        return key or IDLE_COLUMN

    def completed(self, cells: Cells, row: int, used: dict[str, Column]) -> Cells:
        if by_depth := next((column for key, column in used.items() if key in DEPTHS), None):
            try:
                cells = cells | {"thickness": (self._depths.thickness(cells), "")}
            except QuantityError as error:
                self.account.fault(self.grid.place(row, by_depth.index), str(error))
        return {key: cell for key, cell in cells.items() if key not in DEPTHS}


def _phrases(columns: list[FormColumn]) -> dict[str, str]:
    """The page calls a product's name "(name)", since it is no key of the product."""
    return {one.key: "name|product|grade" if one.key == "(name)" else f"{one.key}|{one.label}" for one in columns}


def _as_schedule(grid: Grid, pasted: PastedWalls, account: Account) -> list[Data] | None:
    others = _phrases([column for column in pasted.columns if column.key not in _SCHEDULE_KEYS])
    vocabulary = replace(SCHEDULE, phrases={**SCHEDULE.phrases, **others}, texts=(*SCHEDULE.texts, *others))
    tables = find_tables(grid, vocabulary)
    if pasted.answers is not None:
        vocabulary = replace(vocabulary, named=_corrections(tables, pasted.answers))
        tables = [_with_units(table, pasted.answers) for table in find_tables(grid, vocabulary)]
    elif tables:
        _ask_of_schedule(grid, tables, pasted)
    if not tables:
        return None
    walls = pasted.data.get("walls")
    walls = walls[pasted.row :] if isinstance(walls, list) else []
    there = [_embedment(wall) for wall in walls]
    rows = read_sheets([tables], Reading(Schedule(file="pasted"), road_of(pasted.data), vocabulary, there), account)
    for at, row in enumerate(rows):
        if not row.section.name and not row.section.ends and at < len(there):
            del row.wall["name"]
    _warn_of_units(tables, walls[: len(rows)], account)
    return [
        {"set": row.wall, "cells": [[key, *cell] for key, cell in row.section.entry.others.items()]} for row in rows
    ]


def _warn_of_units(tables: list[Table], replaced: list[Any], account: Account) -> None:
    """A schedule's bare lengths are metres, whatever the walls that they replace were in."""
    for column in (column for table in tables for column in table.columns if not column.unit):
        key = column.quantity.replace(" ", "_")
        values = [str(wall.get(key, "")) for wall in replaced if isinstance(wall, dict) and key in _LENGTHS]
        if other := next((value for value in values if value and not value.endswith(" m")), ""):
            account.warnings.append(
                f"The heading {quoted(column.heading)} has no unit, and the column replaces {quoted(other)}. Check "
                "the new values. If their unit is wrong, undo, and put the right one in the heading."
            )


def _schedule_choices(pasted: PastedWalls) -> dict[str, str]:
    others = {one.key: one.label for one in pasted.columns if one.key not in {*_SCHEDULE_KEYS, *QUANTITIES}}
    return {quantity: quantity.capitalize() for quantity in QUANTITIES} | others


def _ask_of_schedule(grid: Grid, tables: list[Table], pasted: PastedWalls) -> None:
    idle = set(map(spelling, f"{IDLE}|description".split("|")))
    for table in tables:
        columns = [
            replace(one, quantity=IDLE_COLUMN) if not one.quantity and spelling(one.heading) in idle else one
            for one in table.columns
            if one.quantity or any(grid.at(row, one.index) != "" for row in table.rows)
        ]
        if not all(column.quantity for column in columns):
            found = {
                one.quantity: one.quantity.capitalize() for one in columns if one.quantity not in ("", IDLE_COLUMN)
            }
            raise Unsure(grid, columns, table.rows, found | _schedule_choices(pasted))


def _corrections(tables: list[Table], answers: dict[int, Meant]) -> dict[int | str, tuple[str, str]]:
    """Only where the reader must be told, so that it still finds the sides of the other columns."""
    found = {column.index: column.quantity for table in tables for column in table.columns}
    changed = {one.key for at, one in answers.items() if one.key != found.get(at)}
    return {at: (one.key, "") for at, one in answers.items() if one.key in changed}


def _with_units(table: Table, answers: dict[int, Meant]) -> Table:
    units = {at: one.unit.strip() for at, one in answers.items()}
    return replace(table, columns=[replace(one, unit=units.get(one.index) or one.unit) for one in table.columns])


def _embedment(wall: object) -> float | None:
    try:
        return read_quantity(str(wall["embedment"])).value if isinstance(wall, dict) and "embedment" in wall else None
    except QuantityError:
        return None


def _usual_phrases(pasted: PastedWalls, is_log: bool) -> dict[str, str]:
    phrases = _phrases(pasted.columns) | ({key: key for key in DEPTHS} if is_log else {})
    # A column's own name comes before another's nickname.
    own = {spelling(phrase) for some in phrases.values() for phrase in some.split("|")}
    for key in phrases:
        others = USUAL.get(key, "").split("|")
        if key in _SCHEDULE_KEYS and "height" in phrases:
            # Here a cell that says Wall is more likely a section's name.
            others = [one for one in SCHEDULE.phrases[key.replace("_", " ")].split("|") if one != "wall"]
        phrases[key] = "|".join([phrases[key], *(one for one in others if spelling(one) not in own)])
    return phrases | {IDLE_COLUMN: IDLE} | ({TEST_COLUMN: TESTS, _DEPTH: "depth|depths"} if is_log else {})


def _by_its_cells(grid: Grid, layout: Layout, column: Column) -> Column:
    """One depth may be to the top, to the bottom or to a sample. A layer's number is not worth a question."""
    cells = [text for row in layout.data if (text := text_of(grid.at(row, column.index)))]
    if column.quantity == _DEPTH:
        return replace(column, quantity="depth range" if any(map(RANGE.fullmatch, cells)) else "")
    if spelling(column.heading) in ("layer", "stratum") and all(map(str.isdigit, cells)):
        return replace(column, quantity=IDLE_COLUMN)
    return column


def _as_in_a_schedule(key: str) -> str:
    return key.replace("_", " ") if key in _SCHEDULE_KEYS else key
