"""Columns whose headings do not say what they hold, and whose cells do."""

from dataclasses import replace

from calcreport.project.tables.account import Account
from calcreport.project.tables.cells import Cell, letters, text_of
from calcreport.project.tables.finding import Table, is_number
from calcreport.project.tables.headings import Column, Vocabulary
from calcreport.project.tables.words import read_words
from calcreport.structures.reinforced_soil.schedule.vocabulary import HEIGHTS, LEVELS, base

_SAMPLE = 200


def infer_from_cells(table: Table, vocabulary: Vocabulary, account: Account) -> Table:
    """A heading that was meant to span two columns often stands over the first alone."""
    grid, cells = table.grid, _cells_by_column(table)
    columns = {column.index: column for column in table.columns}
    for at in _without_a_heading(table, cells):
        before = columns.get(at - 2 if _only_links(cells.get(at - 1, [])) else at - 1)
        has_figures = _mostly_figures(cells[at])
        if at in vocabulary.named:
            quantity, side = vocabulary.named[at]
            columns[at] = Column(at, [0, *table.heading_rows][-1], "", quantity, before.unit if before else "", side)
        elif before and has_figures and _may_run_on(before.quantity, vocabulary, grid.delimiter):
            columns[at] = replace(before, index=at)
        else:
            where = f" of sheet {grid.name}" if grid.name else ""
            notes = account.warnings if has_figures and at > min(columns) else account.lines
            notes.append(f"Column {letters(at)}{where} has no heading, and is not used.")
    ordered = _as_two_ends([columns[at] for at in sorted(columns)], cells)
    return replace(table, columns=_with_side(ordered, cells, vocabulary))


def _cells_by_column(table: Table) -> dict[int, list[Cell]]:
    """A row of one cell is a note, and says nothing of its column."""
    cells: dict[int, list[Cell]] = {}
    for row in table.rows:
        own = [(at, cell) for at, cell in table.grid.own(row) if at in table.span]
        for at, cell in own if len(own) > 1 else ():
            cells.setdefault(at, []).append(cell)
    return cells


def _without_a_heading(table: Table, cells: dict[int, list[Cell]]) -> list[int]:
    """Between commas, a cell beyond the headings is left out here, since it is a fault of its own row."""
    unheaded = sorted(cells.keys() - {column.index for column in table.columns})
    if table.grid.delimiter == "," and table.heading_rows:
        width = max(len(table.grid.rows[row]) for row in table.heading_rows)
        return [at for at in unheaded if at < width]
    return unheaded


def _may_run_on(quantity: str, vocabulary: Vocabulary, delimiter: str) -> bool:
    """Between commas, a stray figure after any column may be the decimals of that column."""
    if any(quantity == named for named, _ in vocabulary.named.values()):
        return False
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
    if any(one.side or one.quantity == "side" for one in columns):
        return columns
    for column in columns:
        words = [read_words(text_of(cell)) for cell in cells.get(column.index, [])[:_SAMPLE]]
        if not column.quantity and not vocabulary.named and words and all(one.side and not one.words for one in words):
            return [replace(one, quantity="side") if one is column else one for one in columns]
    return columns


def _mostly_figures(cells: list[Cell]) -> bool:
    return 2 * sum(map(is_number, cells[:_SAMPLE])) > len(cells[:_SAMPLE])


def _only_links(cells: list[Cell]) -> bool:
    return bool(cells) and all(text_of(cell).lower() in ("to", "-", "–") for cell in cells[:_SAMPLE])
