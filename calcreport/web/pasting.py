"""Cells pasted from a spreadsheet into one of the form's tables. The reader is the schedule's own."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import BaseModel, Field

from calcreport.engine.errors import QuantityError
from calcreport.engine.quantities import read_quantity
from calcreport.project.schedule.keys import Schedule
from calcreport.project.schedule.reading import Reading, read_sheets, road_of
from calcreport.project.schedule.vocabulary import SCHEDULE
from calcreport.project.tables.account import Account, quoted
from calcreport.project.tables.cells import Broken, Grid, letters, text_of
from calcreport.project.tables.files import delimited
from calcreport.project.tables.finding import Table, find_tables, headless
from calcreport.project.tables.headings import Column, Vocabulary
from calcreport.project.tables.numbers import decimal_mark, number_text
from calcreport.project.tables.rows import Rows
from calcreport.web.document import Data

_PASTED, _MOST_ROWS = Path("The pasted cells"), 500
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


class Pasted(BaseModel):
    """`columns` are all that a row can have, those on show first. The cells go in at `row` and `column`."""

    text: str = Field(max_length=2_000_000)
    columns: list[FormColumn] = Field(min_length=1, max_length=100)
    shown: int = Field(ge=1)
    row: int = Field(ge=0)
    column: int = Field(ge=0)
    is_walls: bool = False
    data: Data = {}


def read_pasted(pasted: Pasted) -> dict[str, Any]:
    """Each row has `set`, the keys that are ready for the project, and `cells`: a key, a text and its unit."""
    grid, account = delimited(_PASTED, pasted.text.replace("\r\n", "\n").replace("\r", "\n"), "\t"), Account()
    rows = _as_schedule(grid, pasted, account) if pasted.is_walls else None
    if rows is None:
        rows = _as_cells(grid, pasted, account)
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
    if not (tables := find_tables(grid, vocabulary)):
        return None
    walls = pasted.data.get("walls")
    there = [_embedment(wall) for wall in walls[pasted.row :]] if isinstance(walls, list) else []
    rows = read_sheets([tables], Reading(Schedule(file="pasted"), road_of(pasted.data), vocabulary, there), account)
    for at, row in enumerate(rows):
        if not row.section.name and not row.section.ends and at < len(there):
            del row.wall["name"]
    return [
        {"set": row.wall, "cells": [[key, *cell] for key, cell in row.section.entry.others.items()]} for row in rows
    ]


def _embedment(wall: object) -> float | None:
    try:
        return read_quantity(str(wall["embedment"])).value if isinstance(wall, dict) and "embedment" in wall else None
    except QuantityError:
        return None


def _as_cells(grid: Grid, pasted: Pasted, account: Account) -> list[Data]:
    phrases, numbers = _phrases(pasted.columns), [column.key for column in pasted.columns if column.is_number]
    for key in phrases.keys() & _SCHEDULE_KEYS:
        # Here a cell that says Wall is more likely a section's name.
        phrases[key] += "|" + SCHEDULE.phrases[key.replace("_", " ")].replace("|wall|", "|")
    texts = [key for key in phrases if key not in numbers]
    vocabulary = Vocabulary(phrases, lambda found: any(found), "", keys=texts, texts=texts, essentials=numbers)
    tables = find_tables(grid, vocabulary)
    # A row with data above it, or none below, is not a heading, whatever it says.
    if not tables or not tables[0].rows or any(len(grid.own(row)) > 1 for row in range(tables[0].heading_rows[0])):
        shown = pasted.columns[pasted.column : pasted.shown]
        width = max((at + 1 for row in range(len(grid.rows)) for at, _ in grid.own(row)), default=0)
        columns = [Column(at, 0, letters(at), shown[at].key if at < len(shown) else "") for at in range(width)]
        tables = headless(grid, columns)
    return [row for table in tables for row in _cells_of(table, vocabulary, account)]


def _cells_of(table: Table, vocabulary: Vocabulary, account: Account) -> list[Data]:
    grid, mark, rows = table.grid, decimal_mark(table), []
    used = {column.quantity: column for column in table.columns if column.quantity}
    for column in table.columns:
        if not column.quantity:
            account.warnings.append(f"The column {quoted(column.heading)} is not used.")
        elif used[column.quantity] is not column:
            account.fault(
                grid.place(column.row, column.index), f"another column is also the {column.quantity}. Copy only one"
            )
    if not used.keys() & set(vocabulary.essentials):
        vocabulary = replace(vocabulary, texts=list(used))
    for line in Rows(table, vocabulary, account):
        cells = []
        for key, column in used.items():
            cell = line.cells[column.index]
            try:
                is_figure = key in vocabulary.essentials or isinstance(cell, Broken)
                cells.append([key, number_text(cell, mark) if is_figure else text_of(cell), column.unit])
            except QuantityError as error:
                account.fault(grid.place(line.row, column.index), str(error))
        rows.append({"set": {}, "cells": cells})
    return rows
