"""Whether pasted cells have headings, and what each says."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from calcreport.engine.errors import ProjectError
from calcreport.project.tables.cells import Grid, text_of
from calcreport.project.tables.finding import is_number
from calcreport.project.tables.headings import Column
from calcreport.web.paste_words import GROUPS, is_blank, name_and_unit, spelling, unit_in

_GROUPS = set(map(spelling, GROUPS.split("|")))


@dataclass(frozen=True)
class Layout:
    """The rows that hold anything, by what they are."""

    titles: list[int]
    headings: list[int]
    data: list[int]


class Headings:
    """`phrases` has each key's headings, with | between them. `numbers` are the keys that take figures."""

    def __init__(self, grid: Grid, phrases: Mapping[str, str], numbers: Collection[str]) -> None:
        self._grid, self._numbers, self._meanings = grid, numbers, dict[str, str]()
        for key, some in phrases.items():
            for phrase in some.split("|"):
                self._meanings.setdefault(spelling(phrase), key)
        self._meanings.pop("", None)
        self.filled = [row for row in range(len(grid.rows)) if grid.own(row)]

    def layout(self, by_position: Mapping[int, str]) -> Layout:
        """`by_position` is the key that each column would go to if there were no headings."""
        grid, filled = self._grid, self.filled
        self._refuse_sideways()
        start = self._after_titles()
        stop = next((at for at in range(start, len(filled)) if self._is_data(filled[at])), None)
        if stop is None:
            stop = start + self._heads_only_words(filled[start:], by_position)
        start, stop = self._without_lone_cells(start, stop)
        headings, data = filled[start:stop], filled[stop:]
        if headings and not data:
            raise ProjectError("Only headings were pasted. Copy the rows below them too.")
        data = [row for row in data if not any(grid.own(row) == grid.own(one) for one in headings)]
        for row in filter(self._is_surely_headings, data):
            raise self._second_table(row)
        return Layout(filled[:start], headings, data)

    def _after_titles(self) -> int:
        """The first of the filled rows that may be a heading."""
        filled = self.filled
        start = next((at for at, row in enumerate(filled) if self._is_surely_headings(row) or self._tops(at)), 0)
        if any(len(self._grid.own(row)) > 2 and self._figures(row) for row in filled[:start]):
            raise self._second_table(filled[start])
        while start and not self._figures(filled[start - 1]):
            start -= 1
        return start

    def _without_lone_cells(self, start: int, stop: int) -> tuple[int, int]:
        """A lone cell over several headings is a title unless it is a heading too. One under them may be a unit."""
        grid, filled = self._grid, self.filled
        wide = [at for at in range(start, stop) if len(grid.own(filled[at])) > 1]
        if not wide:
            return start, stop
        is_shared = wide[0] > start and self._known(filled[wide[0] - 1]) - {"name", "(name)"}
        last = wide[-1] + 1
        return wide[0] - bool(is_shared), last + (last < stop and bool(unit_in(text_of(grid.own(filled[last])[0][1]))))

    def columns(self, layout: Layout) -> list[Column]:
        """Each that holds anything. One that is not understood has no quantity."""
        grid, columns, above = self._grid, list[Column](), ""
        for index in range(max(len(grid.rows[row]) for row in self.filled)):
            own = [text_of(grid.at(row, index)) for row in layout.headings]
            # A heading that was merged over several columns arrives in the first of them.
            above = own[0] or (above if any(own[1:]) else "")
            stack = [text for text in own if text]
            key, unit = self._read(stack)
            if above and not own[0] and not all(map(unit_in, stack)):
                shared, shared_unit = self._read([above, *stack])
                if shared or not key or not self._read([above])[0]:
                    stack, key, unit = [above, *stack], shared, shared_unit
            if any(grid.at(row, index) != "" for row in layout.data) or key:
                columns.append(Column(index, layout.headings[-1], " ".join(stack), key, unit))
        return columns

    def _read(self, stack: list[str]) -> tuple[str, str]:
        parts = [
            ("", unit) if at and not self._key(text) and (unit := unit_in(text)) else name_and_unit(text)
            for at, text in enumerate(stack)
        ]
        names = [name for name, _ in parts if spelling(name) not in _GROUPS]
        unit = next((unit for _, unit in reversed(parts) if unit), "")
        whole = self._meanings.get(spelling(" ".join(stack)), "")
        return (whole, "") if whole else (self._named(" ".join(names)), unit)

    def _named(self, name: str) -> str:
        """A name may have its symbol beside it, as in "Cohesion (c)"."""
        keys = {self._meanings.get(spelling(part), "") for part in re.split(r"[(),]", name) if spelling(part)}
        return self._meanings.get(spelling(name)) or (keys.pop() if len(keys) == 1 else "")

    def _key(self, text: str) -> str:
        return self._meanings.get(spelling(text)) or self._named(name_and_unit(text)[0])

    def _known(self, row: int) -> set[str]:
        return {self._key(text_of(cell)) for _, cell in self._grid.own(row) if not is_number(cell)} - {""}

    def _figures(self, row: int) -> int:
        return sum(is_number(cell) for _, cell in self._grid.own(row))

    def _is_surely_headings(self, row: int) -> bool:
        known = self._known(row)
        return len(known) > max(1, self._figures(row)) and not known.isdisjoint(self._numbers)

    def _is_data(self, row: int) -> bool:
        """A heading may start with a figure, as "75 micron" does, but most of its row then stands over figures."""
        figures = self._figures(row)
        return 0 < figures >= self._words_over(row, self.filled[-1]) and not self._is_surely_headings(row)

    def _tops(self, at: int) -> bool:
        """Whether this one of the filled rows looks like headings, though none may be known."""
        row, below = self.filled[at], self.filled[at + 1 : at + 2]
        return not self._figures(row) and any(self._words_over(row, one) > 1 for one in below)

    def _words_over(self, row: int, below: int) -> int:
        words = [at for at, cell in self._grid.own(row) if not is_number(cell) and not is_blank(text_of(cell))]
        return sum(is_number(self._grid.at(below, at)) for at in words)

    def _heads_only_words(self, rows: list[int], by_position: Mapping[int, str]) -> bool:
        if len(rows) < 2:
            return bool(rows) and self._is_surely_headings(rows[0])
        misfit = any(by_position.get(at) in self._numbers for at, _ in self._grid.own(rows[0]))
        return misfit or bool(self._known(rows[0]))

    def _refuse_sideways(self) -> None:
        firsts = {self._key(text_of(self._grid.at(row, 0))) for row in self.filled if self._figures(row)}
        if len(firsts & set(self._numbers)) > max(1, len(self.filled) / 2):
            raise ProjectError(
                "The headings run down the first column, and this table needs them along the top. In Excel, turn the "
                "cells with Paste Special, Transpose, and copy them again."
            )

    def _second_table(self, row: int) -> ProjectError:
        return ProjectError(
            f"Row {row + 1} of the pasted cells has the headings of another table. Paste one at a time."
        )
