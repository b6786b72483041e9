"""Columns whose headings do not say what they hold, and whose cells do."""

import math
from dataclasses import replace

from calcreport.project.tables.account import Account
from calcreport.project.tables.cells import Cell, letters, text_of
from calcreport.project.tables.finding import Table, is_number
from calcreport.project.tables.headings import Column, Vocabulary
from calcreport.project.tables.words import read_words
from calcreport.structures.reinforced_soil.schedule.vocabulary import HEIGHTS, LEVELS, base

_SAMPLE = 200


def by_their_cells(table: Table, vocabulary: Vocabulary, account: Account) -> Table:
    """A heading that was meant to span two columns often stands over the first alone."""
    grid = table.grid
    cells: dict[int, list[Cell]] = {}
    for row in table.rows:
        own = [(at, cell) for at, cell in grid.own(row) if at in table.span]
        for at, cell in own if len(own) > 1 else ():
            cells.setdefault(at, []).append(cell)
    columns = {column.index: column for column in table.columns}
    chosen = {quantity for quantity, _ in vocabulary.named.values()}
    heading_row = [0, *table.heading_rows][-1]
    # Between commas, a cell beyond the headings is a fault of its own row.
    width = (
        max(len(grid.rows[row]) for row in table.heading_rows)
        if grid.delimiter == "," and table.heading_rows
        else math.inf
    )
    for at in sorted(at for at in cells.keys() - columns.keys() if at < width):
        before = columns.get(at - 1 - _only_links(cells.get(at - 1, [])))
        quantity, has_figures = before.quantity if before else "", _mostly_figures(cells[at])
        if at in vocabulary.named:
            quantity, side = vocabulary.named[at]
            columns[at] = Column(at, heading_row, "", quantity, before.unit if before else "", side)
        elif before and has_figures and quantity not in chosen and _may_run_on(quantity, grid.delimiter):
            columns[at] = replace(before, index=at)
        else:
            what = (
                f"Column {letters(at)}{f' of sheet {grid.name}' if grid.name else ''} has no heading, and is not used."
            )
            (account.warnings if has_figures and at > min(columns) else account.lines).append(what)
    ordered = _as_two_ends([columns[at] for at in sorted(columns)], cells)
    return replace(
        table,
        columns=ordered
        if any(one.side or one.quantity == "side" for one in ordered)
        else _with_side(ordered, cells, vocabulary),
    )


def _may_run_on(quantity: str, delimiter: str) -> bool:
    """Between commas, a stray figure after any column may be the decimals of that column."""
    return base(quantity) in ("chainage", *HEIGHTS, *LEVELS) or (bool(quantity) and delimiter == ",")


def _as_two_ends(columns: list[Column], cells: dict[int, list[Cell]]) -> list[Column]:
    for side in {column.side for column in columns}:
        along = [one for one in columns if one.quantity == "chainage" and one.side == side]
        ends = [one for one in along if _mostly_figures(cells.get(one.index, []))]
        if len(ends) == 2 and ends[0].heading == ends[1].heading and ends[1].index - ends[0].index <= 2:
            meant = dict.fromkeys(along, "") | {ends[0]: "chainage from", ends[1]: "chainage to"}
            columns = [replace(one, quantity=meant.get(one, one.quantity)) for one in columns if meant.get(one) != ""]
    return columns


def _with_side(columns: list[Column], cells: dict[int, list[Cell]], vocabulary: Vocabulary) -> list[Column]:
    """A column of nothing but LHS and RHS is the side, whatever it is headed."""
    for column in columns:
        words = [read_words(text_of(cell)) for cell in cells.get(column.index, [])[:_SAMPLE]]
        if not column.quantity and not vocabulary.named and words and all(one.side and not one.words for one in words):
            return [replace(one, quantity="side") if one is column else one for one in columns]
    return columns


def _mostly_figures(cells: list[Cell]) -> bool:
    return 2 * sum(map(is_number, cells[:_SAMPLE])) > len(cells[:_SAMPLE])


def _only_links(cells: list[Cell]) -> bool:
    return bool(cells) and all(text_of(cell).lower() in ("to", "-", "–") for cell in cells[:_SAMPLE])
