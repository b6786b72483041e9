"""Cells pasted from a spreadsheet into one of the form's tables."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from pydantic import BaseModel, Field

from calcreport.engine.errors import ProjectError, QuantityError
from calcreport.project.tables.account import Account, quoted
from calcreport.project.tables.cells import MOST_COLUMNS, Broken, Grid, letters, text_of
from calcreport.project.tables.files import delimited
from calcreport.project.tables.finding import Table
from calcreport.project.tables.headings import Column, Vocabulary
from calcreport.project.tables.numbers import decimal_mark, number_text
from calcreport.project.tables.rows import Rows
from calcreport.web.document import Data
from calcreport.web.paste_headings import Headings, Layout
from calcreport.web.paste_words import IDLE, is_blank, name_and_unit, spelling
from calcreport.web.work import Answer

_PASTED, _MOST_ROWS = Path("The pasted cells"), 500
#: What a heading may mean that is no column of the form: nothing at all, or the result of a test.
IDLE_COLUMN, TEST_COLUMN = "(idle)", "(test)"

#: One row's text and unit, by key.
Cells = dict[str, tuple[str, str]]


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
    columns: list[FormColumn] = Field(min_length=1, max_length=1000)
    shown: int = Field(ge=1)
    row: int = Field(ge=0)
    column: int = Field(ge=0)
    #: The reply to a question, by each column's place.
    answers: dict[int, Meant] | None = None
    has_headings: bool = True


class Unsure(Exception):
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
    if column.quantity in (IDLE_COLUMN, TEST_COLUMN):
        return ""
    return column.quantity if column.quantity in choices and not has_a_rival else None


class PasteReader:
    """Knows each column by its key and its label. A family of structures may teach it more."""

    def __init__(self, pasted: Pasted) -> None:
        self.pasted, self.account = pasted, Account()
        self.grid = delimited(_PASTED, pasted.text.replace("\r\n", "\n").replace("\r", "\n"), "\t")
        self.labels = {column.key: column.label for column in pasted.columns}
        self.numbers = [column.key for column in pasted.columns if column.is_number]

    def read(self) -> Answer:
        """Each row has `set`, the keys that are ready for the project, and `cells`: a key, a text and its unit.

        With a `question` there are no rows: the page asks it, and sends the cells again with the `answers`.
        """
        account = self.account
        try:
            rows = self.rows()
        except Unsure as unsure:
            return {"rows": [], "account": [], "warnings": [], "question": unsure.question}
        if self.grid.is_cut or len(rows) > _MOST_ROWS:
            account.fault(str(_PASTED), f"there are more than the limit of {_MOST_ROWS} rows. Split the project")
        account.stop_at_faults()
        account.close_rows()
        return {"rows": rows, "account": account.told, "warnings": account.warned}

    def rows(self) -> list[Data]:
        grid, pasted, labels = self.grid, self.pasted, self.labels
        headings = Headings(grid, self.phrases(), self.numbers)
        by_position = dict(enumerate(column.key for column in pasted.columns[pasted.column : pasted.shown]))
        layout = headings.layout(by_position) if pasted.has_headings else Layout([], [], headings.filled)
        if layout.headings:
            columns = self.settled(headings.columns(layout), layout)
        else:
            width = max((at + 1 for row in layout.data for at, _ in grid.own(row)), default=0)
            columns = [Column(at, 0, letters(at), by_position.get(at, "")) for at in range(width)]
        for row in layout.titles:
            self.account.of_row(grid, row, "above the headings, and taken for a title", warn=True)
        _tell(columns, labels, bool(layout.headings), self.account)
        columns = [column if column.quantity in labels else replace(column, quantity="") for column in columns]
        table = Table(grid, layout.headings, layout.data, range(MOST_COLUMNS), columns)
        return self._rows_of(table) if layout.data else []

    def phrases(self) -> dict[str, str]:
        """Each key's headings, with | between them. One that could mean two keys means neither, and is asked about."""
        # A key of a table within the row is labelled as "Soil: Friction angle".
        own = {key: set(map(spelling, (key, label, label.rpartition(": ")[2]))) for key, label in self.labels.items()}
        uses = Counter(phrase for some in own.values() for phrase in some)
        return {key: "|".join(one for one in some if uses[one] == 1) for key, some in own.items()} | {
            IDLE_COLUMN: "|".join(one for one in IDLE.split("|") if spelling(one) not in uses)
        }

    def settled(self, columns: list[Column], layout: Layout) -> list[Column]:
        """The columns, once each is understood or the user has said what it is."""
        keys = [column.quantity for column in columns if column.quantity not in (IDLE_COLUMN, TEST_COLUMN)]
        answers = self.pasted.answers
        if answers is None and (not keys or not all(keys) or len(set(keys)) < len(keys)):
            raise self.unsure(columns, layout)
        return [
            replace(one, quantity=self.key_of(answer, one), unit=answer.unit.strip())
            if (answer := (answers or {}).get(one.index))
            else one
            for one in columns
        ]

    def unsure(self, columns: list[Column], layout: Layout) -> Unsure:
        return Unsure(self.grid, columns, layout.data, self.labels)

    def key_of(self, answer: Meant, column: Column) -> str:
        return answer.key or IDLE_COLUMN

    def completed(self, cells: Cells, row: int, used: dict[str, Column]) -> Cells:
        """A row's cells as the form is to take them."""
        return cells

    def _rows_of(self, table: Table) -> list[Data]:
        grid, account, mark, rows = self.grid, self.account, decimal_mark(table), []
        used = {column.quantity: column for column in table.columns if column.quantity}
        for column in table.columns:
            if column.quantity and used[column.quantity] is not column:
                place = grid.place(column.row, column.index)
                account.fault(place, f"another column is also the {column.quantity}. Copy only one")
        keys = [key for key in self.labels if key not in self.numbers]
        texts = keys if used.keys() & set(self.numbers) else list(used)
        for line in Rows(table, Vocabulary({}, any, "", keys=keys, texts=texts, essentials=self.numbers), account):
            cells = {}
            for key, column in used.items():
                cell = line.cells[column.index]
                try:
                    is_figure = key in self.numbers or isinstance(cell, Broken)
                    text = number_text(cell, mark) if is_figure else text_of(cell)
                    cells[key] = "" if is_figure and is_blank(text) else text, column.unit
                except QuantityError as error:
                    account.fault(grid.place(line.row, column.index), str(error))
            cells = self.completed(cells, line.row, used)
            rows.append({"set": {}, "cells": [[key, *cell] for key, cell in cells.items()]})
        return rows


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
        if column.quantity == TEST_COLUMN:
            account.warnings.append(f"{unused}: no strength or stiffness is worked out from it.")
        elif column.quantity not in labels:
            (account.lines if column.quantity else account.warnings).append(f"{unused}.")
