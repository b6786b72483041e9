"""Faults in the levels of rows. Rows that are wrong in one way share one message, which names their chainages."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from calcreport.project.tables.account import Account
from calcreport.structures.reinforced_soil.schedule.entries import Entry

_MOST_RUNS = 8


@dataclass
class RowFaults:
    #: By the message without its figures: the first such message, the quantities of its cell, and the rows.
    _kinds: dict[str, tuple[str, Sequence[str], list[Entry]]] = field(default_factory=dict)

    def add(self, entry: Entry, message: str, *quantities: str) -> None:
        self._kinds.setdefault(re.sub(r"-?\d[\d.]*", "", message), (message, quantities, []))[2].append(entry)

    def refuse(self, account: Account) -> None:
        for entry, quantities, message in self._messages():
            account.fault(entry.place(*quantities), message)

    def warn(self, account: Account) -> None:
        for entry, quantities, message in self._messages():
            account.warnings.append(f"In {entry.cell_name(*quantities)}, {message}")

    def _messages(self) -> Iterator[tuple[Entry, Sequence[str], str]]:
        for message, quantities, entries in self._kinds.values():
            count, where = len({(one.grid.name, one.row) for one in entries}), _where(entries)
            if count > 1:
                message += f". This is so in {count} rows{f', at {where}' if where else ''}"
            elif where:
                message += f". This is at {where}"
            yield entries[0], quantities, f"{message}."
        self._kinds.clear()


def _where(entries: Sequence[Entry]) -> str:
    sides = {side: _runs([one for one in entries if one.side == side]) for side in ("left", "right", "")}
    if sides["left"] and sides["left"] == sides["right"]:
        return f"{sides['left']} on both sides"
    return ", and ".join(runs + (f" on the {side}" if side else "") for side, runs in sides.items() if runs)


def _runs(entries: Sequence[Entry]) -> str:
    """The chainages of each run of rows that follow one another."""
    runs: list[list[float]] = []
    row = None
    for entry in sorted(entries, key=lambda one: (one.grid.name, one.row)):
        if own := [at for quantity, at in entry.numbers.items() if quantity.startswith("chainage")]:
            runs.append([*runs.pop(), *own] if row in (entry.row, entry.row - 1) else own)
            row = entry.row
    texts = [" to ".join(map(entries[0].along, sorted({min(run), max(run)}))) for run in runs]
    return ", ".join(texts[:_MOST_RUNS]) + (" and elsewhere" if texts[_MOST_RUNS:] else "")
