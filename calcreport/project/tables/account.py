"""How a table was read: what was used, and what was left out and why."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby

from calcreport.engine.errors import ProjectError
from calcreport.project.tables.cells import Grid

_MOST_LINES, _MOST_RUNS, _MOST_FAULTS, _LONGEST_QUOTED = 100, 30, 100, 50


@dataclass
class Account:
    """`warnings` are what deserves a look. Neither they nor `lines` name the file."""

    lines: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    _rows: dict[tuple[str, str, bool], set[int]] = field(default_factory=dict)

    def of_row(self, grid: Grid, row: int, what: str, *, warn: bool = False) -> None:
        """Rows of which the same is said share a line."""
        self._rows.setdefault((grid.name, what, warn), set()).add(row + 1)

    def fault(self, place: str, message: str) -> None:
        self.faults.append(f"{place}: {message}{'' if message.endswith(('.', '?')) else '.'}")
        if len(self.faults) >= _MOST_FAULTS:
            self.faults.append("There may be more faults. Mend these first.")
            self.stop_at_faults()

    def stop_at_faults(self) -> None:
        if self.faults:
            raise ProjectError("\n".join(dict.fromkeys(self.faults)))

    def close_rows(self) -> None:
        for (sheet, what, warn), rows in sorted(self._rows.items(), key=lambda item: min(item[1])):
            where = f"{f'Sheet {sheet}, row' if sheet else 'Row'}{'s' if len(rows) > 1 else ''} {_runs(rows)}"
            (self.warnings if warn else self.lines).append(f"{where}: {what}.")
        self._rows.clear()

    @property
    def told(self) -> list[str]:
        return _shortened(self.lines)

    @property
    def warned(self) -> list[str]:
        return _shortened(list(dict.fromkeys(self.warnings)))

    @property
    def whole(self) -> list[str]:
        return [*self.told, *(f"Warning: {line}" for line in self.warned)]


def quoted(text: str) -> str:
    return f'"{text if len(text) <= _LONGEST_QUOTED else text[: _LONGEST_QUOTED - 3] + "..."}"'


def _shortened(lines: list[str]) -> list[str]:
    """The last line is kept, since it may be the sum of the rest."""
    if len(lines) <= _MOST_LINES:
        return list(lines)
    return [*lines[: _MOST_LINES - 2], f"And {len(lines) - _MOST_LINES + 1} more lines like these.", lines[-1]]


def _runs(numbers: Iterable[int]) -> str:
    runs = [
        [number for _, number in run] for _, run in groupby(enumerate(sorted(numbers)), lambda one: one[1] - one[0])
    ]
    texts = [f"{run[0]}" if len(run) == 1 else f"{run[0]} to {run[-1]}" for run in runs[:_MOST_RUNS]]
    return ", ".join(texts) + (f" and {sum(map(len, runs[_MOST_RUNS:]))} more" if runs[_MOST_RUNS:] else "")
