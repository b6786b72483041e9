"""The tables of a file, sheet by sheet."""

from collections.abc import Callable, Sequence
from pathlib import Path

from calcreport.engine.errors import ProjectError
from calcreport.project.fields import fold, suggestion
from calcreport.project.tables.account import Account
from calcreport.project.tables.cells import MOST_COLUMNS, MOST_ROWS, Grid
from calcreport.project.tables.files import readings
from calcreport.project.tables.finding import Table


def tables_by_sheet(
    path: Path,
    content: bytes,
    find: Callable[[Grid], list[Table]],
    wanted: str,
    names: Sequence[str],
    account: Account,
    hint: Callable[[Grid], str] = lambda grid: "",
) -> list[list[Table]]:
    """Of the sheets with these `names`, or else of all that are on show.

    `wanted` says what the headings must hold, and `hint` what is amiss on a sheet that has none.
    """
    tried = list[Grid]()
    for grids in readings(path, content):
        if not grids:
            raise ProjectError(f"{path}: the workbook has no sheet of cells. Copy the table to a new workbook.")
        chosen = _chosen(path, grids, names)
        found = {grid.name: tables for grid in chosen if (tables := find(grid))}
        tried += [grid for grid in chosen if grid.name not in found]
        # A sheet with no table matters only if no other has one.
        _refuse_if_cut(path, [tables[0].grid for tables in found.values()] or chosen)
        if found and (not names or len(found) == len(chosen)):
            _tell_of_unused([grid for grid in grids if grid.name not in found], bool(names), account)
            return list(found.values())
    lacking = ", ".join(grid.name for grid in chosen if grid.name and grid.name not in found)
    raise ProjectError(
        f"{path}: no header was found{f' on the sheet {lacking}' if lacking else ''}. It needs {wanted}."
        + next(filter(None, map(hint, tried)), "")
    )


def _refuse_if_cut(path: Path, grids: Sequence[Grid]) -> None:
    for grid in grids:
        if grid.is_cut:
            raise ProjectError(
                f"{path}: {f'sheet {grid.name}' if grid.name else 'the table'} goes beyond the limit of "
                f"{MOST_ROWS} rows and {MOST_COLUMNS} columns. Split it, or clear what lies out there."
            )


def _tell_of_unused(grids: Sequence[Grid], are_others_named: bool, account: Account) -> None:
    for grid in (grid for grid in grids if any(grid.rows)):
        reason = (
            "another is named" if are_others_named else "it is hidden" if grid.is_hidden else "it has no such table"
        )
        account.lines.append(f"Sheet {grid.name}: not used, as {reason}.")


def _chosen(path: Path, grids: list[Grid], names: Sequence[str]) -> list[Grid]:
    """A text file has one sheet, with no name."""
    if not (names and grids[0].name):
        return [grid for grid in grids if not grid.is_hidden]
    chosen, known = [], [grid.name for grid in grids]
    for name in dict.fromkeys(names):
        alike = [grid for grid in grids if grid.name == name] or [
            grid for grid in grids if fold(grid.name) == fold(name)
        ]
        if len(alike) != 1:
            raise ProjectError(
                f'{path}: there is no sheet "{name}".{suggestion(name, known)} Use one of {", ".join(known)}.'
            )
        chosen += alike
    return chosen
