"""A cell whose text is in runs, each with its own font."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from calcreport.project.tables.cells import Broken, Grid, text_cell


class Run(NamedTuple):
    text: str
    is_struck: bool
    is_raised: bool = False


def mark(grid: Grid, row: int, column: int, runs: Sequence[Run]) -> None:
    """A cell that is all struck through keeps its value, and is noted. One struck in part keeps only the rest."""
    if row >= len(grid.rows) or grid.at(row, column) == "":
        return
    live = [run for run in runs if not run.is_struck]
    struck = " ".join("".join(run.text for run in runs if run.is_struck).split())
    text = "".join(run.text for run in live)
    if struck and not text.strip():
        grid.struck.add((row, column))
    elif re.match(
        r"[\s\d.,+-]*\d\^\d", shown := "".join(f"^{run.text}" if run.is_raised else run.text for run in live)
    ) and not (live[0].is_raised):
        # The mark of a footnote would otherwise become one more digit.
        grid.rows[row][column] = Broken(f"a number with a raised figure after it, {shown.strip()[:20]}")
    elif struck:
        grid.rows[row][column] = text_cell(text)
        grid.amended[row, column] = struck
