"""Paragraphs and tables that run down columns, and on to further sheets."""

from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate

from calcreport.report import fonts
from calcreport.report.cad.sheet import LEADING, USUAL, Paper, Sheet, Words
from calcreport.report.figures.lettering import Box, wrapped

COLUMN, GUTTER = 122.0, 8.0
_PAD, _IN_TABLES = 0.9, 2.6


def columns_of(paper: Paper) -> list[Box]:
    room = paper.room
    count = int((room.right - room.left + GUTTER) // (COLUMN + GUTTER))
    return [Box(left := room.left + at * (COLUMN + GUTTER), room.low, left + COLUMN, room.high) for at in range(count)]


class Flow:
    """`sheets` grows by `another` when the `columns` of the first are full."""

    def __init__(self, paper: Paper, first: Sheet, columns: Sequence[Box], another: Callable[[], Sheet]) -> None:
        self.sheets, self._paper, self._another = [first], paper, another
        self._box, *self._waiting = columns
        self._y = self._box.high

    def heading(self, text: str) -> None:
        self._y -= 2 * (self._y < self._box.high)
        self._make_room(22)
        self.paragraph(text, 3.6, is_bold=True)

    def paragraph(self, text: str, size: float = USUAL, is_bold: bool = False, lead: str = "") -> None:
        indent = 6 * bool(lead)
        lines = wrapped(text, (COLUMN - indent) / size - 0.3, fonts.BOLD if is_bold else fonts.REGULAR)
        for row, line in enumerate(lines):
            self._make_room(LEADING * size * (1 if row else min(len(lines), 3)))
            y = self._y - LEADING * size / 2
            self.sheets[-1].own.write(Words((self._box.left, y), lead * (not row), size))
            self.sheets[-1].own.write(Words((self._box.left + indent, y), line, size, is_bold=is_bold))
            self._y -= LEADING * size
        self._y -= 1

    def table(self, heads: Mapping[str, float], rows: Sequence[Sequence[str]]) -> None:
        """`heads` gives the relative width of each column."""
        widths = [COLUMN * width / sum(heads.values()) for width in heads.values()]
        head = self._set(list(heads), widths, fonts.BOLD)
        edges: list[float] = []
        for row in (self._set(row, widths, fonts.REGULAR) for row in rows):
            if edges and self._y - _height(row) < self._box.low:
                self._rule(edges, widths)
                edges = []
            if not edges:
                self._make_room(_height(row) + _height(head))
                edges = [self._y, self._row(head, widths, is_bold=True)]
            edges.append(self._row(row, widths))
        self._rule(edges, widths)
        self._y -= 2

    @staticmethod
    def _set(row: Sequence[str], widths: Sequence[float], font: str) -> list[list[str]]:
        return [wrapped(text, (width - 2 * _PAD) / _IN_TABLES, font) for text, width in zip(row, widths, strict=True)]

    def _row(self, cells: Sequence[Sequence[str]], widths: Sequence[float], is_bold: bool = False) -> float:
        """Gives its lower edge."""
        for lines, x in zip(cells, accumulate(widths, initial=self._box.left), strict=False):
            for row, line in enumerate(lines):
                y = self._y - 0.3 - (row + 0.5) * LEADING * _IN_TABLES
                self.sheets[-1].own.write(Words((x + _PAD, y), line, _IN_TABLES, is_bold=is_bold))
        self._y -= _height(cells)
        return self._y

    def _rule(self, edges: Sequence[float], widths: Sequence[float]) -> None:
        pane, left = self.sheets[-1].own, self._box.left
        for y in edges:
            pane.line([(left, y), (left + COLUMN, y)], "RULES")
        for x in accumulate(widths, initial=left) if edges else ():
            pane.line([(x, edges[0]), (x, edges[-1])], "RULES")

    def _make_room(self, height: float) -> None:
        if self._y - height >= self._box.low or self._y == self._box.high:
            return
        if not self._waiting:
            self.sheets.append(self._another())
            self._waiting = columns_of(self._paper)
        self._box, *self._waiting = self._waiting
        self._y = self._box.high


def _height(cells: Sequence[Sequence[str]]) -> float:
    return max(map(len, cells)) * LEADING * _IN_TABLES + 0.6
