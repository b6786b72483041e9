"""Cells pasted from a spreadsheet into one of the form's tables. The reader is the schedule's own."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import BaseModel, Field

from calcreport.engine.errors import ProjectError, QuantityError
from calcreport.engine.quantities import read_quantity
from calcreport.project.tables.account import Account, quoted
from calcreport.project.tables.cells import MOST_COLUMNS, Broken, Grid, letters, text_of
from calcreport.project.tables.files import delimited
from calcreport.project.tables.finding import Table, find_tables
from calcreport.project.tables.headings import Column, Vocabulary
from calcreport.project.tables.numbers import decimal_mark, number_text
from calcreport.project.tables.rows import Rows
from calcreport.structures.reinforced_soil.application.paste_depths import DEPTHS, RANGE, Depths
from calcreport.structures.reinforced_soil.application.paste_headings import Headings, Layout
from calcreport.structures.reinforced_soil.application.paste_words import (
    IDLE,
    TESTS,
    USUAL,
    is_blank,
    name_and_unit,
    spelling,
)
from calcreport.structures.reinforced_soil.schedule.keys import Schedule
from calcreport.structures.reinforced_soil.schedule.reading import Reading, read_sheets, road_of
from calcreport.structures.reinforced_soil.schedule.vocabulary import QUANTITIES, SCHEDULE
from calcreport.web.document import Data

_PASTED, _MOST_ROWS = Path("The pasted cells"), 500
# What a heading may mean that is no column of the form.
_IDLE, _TEST, _DEPTH = "(idle)", "(test)", "(depth)"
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


class FormColumn(BaseModel):
    key: str
    label: str
    is_number: bool


class Meant(BaseModel):
    """What the user says that a pasted column is. With no key, it is left out."""

    key: str
    unit: str = Field(default="", max_length=40)


class Pasted(BaseModel):
    """`columns` are all that a row can have, those on show first. The cells go in at `row` and `column`."""

    text: str = Field(max_length=2_000_000)
    columns: list[FormColumn] = Field(min_length=1, max_length=100)
    shown: int = Field(ge=1)
    row: int = Field(ge=0)
    column: int = Field(ge=0)
    is_walls: bool = False
    data: Data = {}
    #: The reply to a question, by each column's place.
    answers: dict[int, Meant] | None = None
    has_headings: bool = True


class _Unsure(Exception):
    """Some heading is not understood, so nothing is read until the user has said which column is which."""

    def __init__(self, grid: Grid, columns: Sequence[Column], rows: Sequence[int], choices: dict[str, str]) -> None:
        keys = [(one.quantity, one.side) for one in columns]
        described = [
            {
                "index": one.index,
                "heading": one.heading or f"Column {letters(one.index)}",
                "cells": [text_of(grid.at(row, one.index)) for row in rows[:3]],
                "key": _offered(one, keys.count((one.quantity, one.side)) > 1, choices),
                "unit": one.unit or name_and_unit(one.heading)[1],
            }
            for one in columns
        ]
        self.question = {"columns": described, "choices": list(choices.items())}


def _offered(column: Column, has_a_rival: bool, choices: dict[str, str]) -> str | None:
    """None is for the user to fill in, and an empty key leaves the column out."""
    if column.quantity in (_IDLE, _TEST):
        return ""
    return column.quantity if column.quantity in choices and not has_a_rival else None


def read_pasted(pasted: Pasted) -> dict[str, Any]:
    """Each row has `set`, the keys that are ready for the project, and `cells`: a key, a text and its unit.

    With a `question` there are no rows: the page asks it, and sends the cells again with the `answers`.
    """
    grid, account = delimited(_PASTED, pasted.text.replace("\r\n", "\n").replace("\r", "\n"), "\t"), Account()
    try:
        rows = _as_schedule(grid, pasted, account) if pasted.is_walls and pasted.has_headings else None
        if rows is None:
            rows = _as_cells(grid, pasted, account)
    except _Unsure as unsure:
        return {"rows": [], "account": [], "warnings": [], "question": unsure.question}
    if grid.is_cut or len(rows) > _MOST_ROWS:
        account.fault(str(_PASTED), f"there are more than the limit of {_MOST_ROWS} rows. Split the project")
    account.stop_at_faults()
    account.close_rows()
    return {"rows": rows, "account": account.told, "warnings": account.warned}


def _phrases(columns: list[FormColumn]) -> dict[str, str]:
    """The page calls a product's name "(name)", since it is no key of the product."""
    return {one.key: "name|product|grade" if one.key == "(name)" else f"{one.key}|{one.label}" for one in columns}


def _as_schedule(grid: Grid, pasted: Pasted, account: Account) -> list[Data] | None:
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


def _schedule_choices(pasted: Pasted) -> dict[str, str]:
    others = {one.key: one.label for one in pasted.columns if one.key not in {*_SCHEDULE_KEYS, *QUANTITIES}}
    return {quantity: quantity.capitalize() for quantity in QUANTITIES} | others


def _ask_of_schedule(grid: Grid, tables: list[Table], pasted: Pasted) -> None:
    idle = set(map(spelling, f"{IDLE}|description".split("|")))
    for table in tables:
        columns = [
            replace(one, quantity=_IDLE) if not one.quantity and spelling(one.heading) in idle else one
            for one in table.columns
            if one.quantity or any(grid.at(row, one.index) != "" for row in table.rows)
        ]
        if not all(column.quantity for column in columns):
            found = {one.quantity: one.quantity.capitalize() for one in columns if one.quantity not in ("", _IDLE)}
            raise _Unsure(grid, columns, table.rows, found | _schedule_choices(pasted))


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


def _as_cells(grid: Grid, pasted: Pasted, account: Account) -> list[Data]:
    labels = {column.key: column.label for column in pasted.columns}
    numbers = [column.key for column in pasted.columns if column.is_number]
    if is_log := {"thickness", "unit_weight"} <= labels.keys():
        labels, numbers = labels | DEPTHS, [*numbers, *DEPTHS]
    headings = Headings(grid, _usual_phrases(pasted, is_log), numbers)
    by_position = dict(enumerate(column.key for column in pasted.columns[pasted.column : pasted.shown]))
    layout = headings.layout(by_position) if pasted.has_headings else Layout([], [], headings.filled)
    if layout.headings:
        columns = [_by_its_cells(grid, layout, column) for column in headings.columns(layout)]
        keys = [column.quantity for column in columns if column.quantity not in (_IDLE, _TEST)]
        if pasted.answers is None and (not keys or not all(keys) or len(set(keys)) < len(keys)):
            if pasted.is_walls:
                labels = _schedule_choices(pasted)
                columns = [replace(one, quantity=_as_in_a_schedule(one.quantity)) for one in columns]
            raise _Unsure(grid, columns, layout.data, labels)
        columns = [_as_answered(column, pasted, labels) for column in columns]
    else:
        used = sorted({at for row in layout.data for at, _ in grid.own(row)})
        width = range(used[-1] + 1 if used else 0)
        columns = [Column(at, 0, letters(at), by_position.get(at, "")) for at in width]
    for row in layout.titles:
        account.of_row(grid, row, "above the headings, and taken for a title", warn=True)
    _tell(columns, labels, bool(layout.headings), account)
    columns = [column if column.quantity in labels else replace(column, quantity="") for column in columns]
    texts = [key for key in labels if key not in numbers]
    vocabulary = Vocabulary({}, any, "", keys=texts, texts=texts, essentials=numbers)
    table = Table(grid, layout.headings, layout.data, range(MOST_COLUMNS), columns)
    return _cells_of(table, vocabulary, account) if layout.data else []


def _usual_phrases(pasted: Pasted, is_log: bool) -> dict[str, str]:
    phrases = _phrases(pasted.columns) | ({key: key for key in DEPTHS} if is_log else {})
    # A column's own name comes before another's nickname.
    own = {spelling(phrase) for some in phrases.values() for phrase in some.split("|")}
    for key in phrases:
        others = USUAL.get(key, "").split("|")
        if key in _SCHEDULE_KEYS and "height" in phrases:
            # Here a cell that says Wall is more likely a section's name.
            others = [one for one in SCHEDULE.phrases[key.replace("_", " ")].split("|") if one != "wall"]
        phrases[key] = "|".join([phrases[key], *(one for one in others if spelling(one) not in own)])
    return phrases | {_IDLE: IDLE} | ({_TEST: TESTS, _DEPTH: "depth|depths"} if is_log else {})


def _by_its_cells(grid: Grid, layout: Layout, column: Column) -> Column:
    """One depth may be to the top, to the bottom or to a sample. A layer's number is not worth a question."""
    cells = [text for row in layout.data if (text := text_of(grid.at(row, column.index)))]
    if column.quantity == _DEPTH:
        return replace(column, quantity="depth range" if any(map(RANGE.fullmatch, cells)) else "")
    if spelling(column.heading) in ("layer", "stratum") and all(map(str.isdigit, cells)):
        return replace(column, quantity=_IDLE)
    return column


def _as_in_a_schedule(key: str) -> str:
    return key.replace("_", " ") if key in _SCHEDULE_KEYS else key


def _as_answered(column: Column, pasted: Pasted, labels: dict[str, str]) -> Column:
    if not (answer := (pasted.answers or {}).get(column.index)):
        return column
    key = next((key for key in labels if answer.key in (key, _as_in_a_schedule(key))), "")
    if answer.key and not key:
        raise ProjectError(
            f"The column {quoted(column.heading)} cannot be used as the {answer.key} here. Walls need a height or "
            "a top level, with a name, a chainage or a ground level beside it."
        )
    return replace(column, quantity=key or _IDLE, unit=answer.unit.strip())


def _tell(columns: list[Column], labels: dict[str, str], is_headed: bool, account: Account) -> None:
    meanings = [
        f"{quoted(one.heading) if is_headed else f'column {one.heading}'} is {labels[one.quantity]}"
        + (f", in {one.unit}" if one.unit else "")
        for one in columns
        if one.quantity in labels
    ]
    if columns and not meanings:
        raise ProjectError("None of the pasted columns is used. Paste again, and say what at least one of them is.")
    how = "By their headings" if is_headed else "There are no headings, so by position"
    account.lines.append(f"{how}: {'; '.join(meanings)}.")
    for column in columns:
        unused = f"The column {quoted(column.heading or letters(column.index))} is not used"
        if column.quantity == _TEST:
            account.warnings.append(f"{unused}: no strength or stiffness is worked out from it.")
        elif column.quantity not in labels:
            (account.lines if column.quantity else account.warnings).append(f"{unused}.")


def _cells_of(table: Table, vocabulary: Vocabulary, account: Account) -> list[Data]:
    grid, mark, rows, depths = table.grid, decimal_mark(table), [], Depths()
    used = {column.quantity: column for column in table.columns if column.quantity}
    for column in table.columns:
        if column.quantity and used[column.quantity] is not column:
            account.fault(
                grid.place(column.row, column.index), f"another column is also the {column.quantity}. Copy only one"
            )
    if not used.keys() & set(vocabulary.essentials):
        vocabulary = replace(vocabulary, texts=list(used))
    by_depth = next((column for key, column in used.items() if key in DEPTHS), None)
    for line in Rows(table, vocabulary, account):
        cells = {}
        for key, column in used.items():
            cell = line.cells[column.index]
            try:
                is_figure = key in vocabulary.essentials or isinstance(cell, Broken)
                text = number_text(cell, mark) if is_figure else text_of(cell)
                cells[key] = "" if is_figure and is_blank(text) else text, column.unit
            except QuantityError as error:
                account.fault(grid.place(line.row, column.index), str(error))
        try:
            cells |= {"thickness": (depths.thickness(cells), "")} if by_depth else {}
        except QuantityError as error:
            account.fault(grid.place(line.row, by_depth.index if by_depth else 0), str(error))
        rows.append({"set": {}, "cells": [[key, *cell] for key, cell in cells.items() if key not in DEPTHS]})
    if depths.start is not None:
        account.warnings.append(
            f"The thicknesses come from the depths, the first of which is {depths.start:g} m. Only the thicknesses "
            "are kept, so check that these strata start where the first row of the log does."
        )
    return rows
