"""The words around the working, said once for every engine. Templates only place them."""

from collections.abc import Sequence
from typing import Literal

from markupsafe import Markup

from calcreport.record.types import CheckEntry, Record, SolvedValue, TableCell, TitleBlock, UnsolvedValue, ValueEntry
from calcreport.record.walking import has_ratios
from calcreport.report.content.dialect import Dialect
from calcreport.report.content.items import CitedItem, FigureItem, HeadingItem, PrintedColumn, TableItem
from calcreport.report.content.symbols import set_number, set_symbol, unit_text
from calcreport.report.content.working import VERDICTS, outcome_sign, set_result

TitleKey = Literal["title", "reference", "date", "revision", "designed_by", "checked_by", "approved_by"]
_TITLE_BLOCK: dict[TitleKey, str] = {
    "title": "Title",
    "reference": "Reference",
    "date": "Date",
    "revision": "Revision",
    "designed_by": "Designed by",
    "checked_by": "Checked by",
    "approved_by": "Approved by",
}
# In ems of a table's type: the width of the page, and a cell's padding.
_TABLE_WIDTH, _PADDING = 58.3, 0.7
# The type of a dense table, over that of the others.
_DENSE = 7.5 / 8.5


def room_in(percent: float, is_dense: bool = False) -> float:
    """In ems, for a column with this share of a table."""
    return (_TABLE_WIDTH * percent / 100 - _PADDING) / (_DENSE if is_dense else 1)


class Wording:
    """Each method gives text that is already spelt in the dialect."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect, self._text = dialect, dialect.text

    def title_block(self, project: TitleBlock, key: TitleKey) -> Markup:
        entry = self._text(project[key])
        label = self._dialect.small(self._text(_TITLE_BLOCK[key]))
        return Markup(label + self._text(" ") + (self._dialect.bold(entry) if key == "title" else entry))

    def footer(self, record: Record, fingerprint: str) -> Markup:
        program = record["program"]
        return Markup(self._text(f"Calculation {fingerprint}\u2002·\u2002{program['name']} {program['version']}", 50))

    def heading(self, item: HeadingItem, with_verdict: bool = True) -> Markup:
        title = self._text(f"{item['number']}\u2002{item['title']}" if item["number"] else item["title"])
        return Markup(
            title + (self._text(" ") + self._verdict(item["status"]) if with_verdict and item["status"] else "")
        )

    def cite(self, item: CitedItem, stacked: bool) -> Markup:
        if not (reference := item["reference"]):
            return Markup()
        parts = [self._text(reference[key]) for key in ("standard", "place") if reference[key]]
        if item["reading"]:
            parts.append(self._dialect.italic(self._text(f"Interpretation\u00a0{item['reading']}")))
        return Markup((self._dialect.new_line() if stacked else self._text(" ")).join(parts))

    def flag(self, marks: Sequence[str]) -> str:
        """A checker's mark, as raw text."""
        return "STALE" if "stale" in marks else "ticked" if "ticked" in marks else ""

    def symbol(self, symbol: str) -> Markup:
        return Markup(set_symbol(symbol, self._dialect))

    def result(self, value: SolvedValue) -> Markup:
        return Markup(set_result(value, self._dialect))

    def given(self, value: SolvedValue) -> Markup:
        typed = self._aside(f"given as {value['typed']}") if "typed" in value else ""
        return Markup(set_result(value, self._dialect) + typed)

    def omission(self, check: CheckEntry) -> Markup:
        return Markup(self._text(f"{check['label']}. {check['reason']}"))

    def notes(self, value: ValueEntry) -> list[Markup]:
        """What follows a step's lines."""
        notes = [self._dialect.small(self._text(f"Found by {value['method']}."))] if "method" in value else []
        return [Markup(note) for note in notes + ([self._no_solution(value)] if "reason" in value else [])]

    def check_title(self, check: CheckEntry) -> Markup:
        title = self._dialect.bold(self._text(check["label"]))
        if "printed" not in check:
            return Markup(title)
        unit = "degrees" if check["unit"] == "deg" else unit_text(check["unit"])
        used = self._text("(")
        if "safety" in check:
            used += (
                self._text("capacity to demand ratio " if has_ratios([check]) else "factor of safety ")
                + str(self.safety(check))
                + self._text("; ")
            )
        used += self._text("utilisation ") + set_number(check["printed"], self._dialect)
        return Markup(
            title + self._text(" ") + self._dialect.small(used + self._text(f"; sides in {unit})" if unit else ")"))
        )

    def safety(self, check: CheckEntry) -> Markup:
        return Markup(set_number(check["safety"]["printed"] if "safety" in check else "–", self._dialect))

    def outcome(self, check: CheckEntry) -> Markup:
        """The two sides with the sign that is true of them, such as "789.72 ≤ 886.91"."""
        if "numbers" not in check:
            return Markup(self._text("no solution" if "relation" in check else "in words"))
        sides = (set_number(check[side]["printed"], self._dialect) for side in ("left", "right"))
        return Markup(self._text(f" {outcome_sign(check)} ").join(sides))

    def conclusion(self, check: CheckEntry) -> Markup:
        if "numbers" in check:
            found = self._dialect.bold(str(self.outcome(check)))
        else:
            found = self._no_solution(check) if "relation" in check else self._text(f"{check['reason']}.")
        verdict = self._text(" ") + self._verdict(check["status"])
        return Markup(found + verdict + self._text(f" {check.get('conclusion', '')}"))

    def caption(self, item: TableItem | FigureItem) -> Markup:
        is_table = item["kind"] == "table"
        number = self._dialect.bold(self._text(f"{'Table' if is_table else 'Figure'} {item['number']}."))
        return Markup(
            number
            + self._text(f" {item['caption']}" + ("" if item["kind"] == "table" else f". {item['picture'].scale}"))
        )

    def column(self, column: PrintedColumn) -> Markup:
        heading = self._text(column["title"], column["room"])
        if column["symbol"]:
            heading += self._text(" " * bool(heading)) + set_symbol(column["symbol"], self._dialect)
        if column["unit"]:
            heading += self._dialect.new_line() + self._text(unit_text(column["unit"]), column["room"])
        return Markup(heading)

    def cell(self, cell: TableCell, column: PrintedColumn) -> Markup:
        return Markup(self.cell_text(cell, column))

    def cell_text(self, cell: TableCell, column: PrintedColumn) -> str:
        text, room = cell["text"], column["room"]
        if "id" in cell:
            return self._text(text, room) if text == "none" else set_number(text, self._dialect, room)
        return set_symbol(text, self._dialect) if "symbol" in cell else self._text(text, room)

    def row(
        self, row: list[TableCell], columns: list[PrintedColumn]
    ) -> list[tuple[TableCell, PrintedColumn, Markup, str]]:
        """Each cell with its column, its content and its verdict. A call from a template costs more than a cell."""
        return [
            (cell, column, self.cell(cell, column), self.cell_verdict(cell) if "status" in cell else "")
            for cell, column in zip(row, columns, strict=True)
        ]

    def cell_verdict(self, cell: TableCell) -> str:
        """As raw text. A number that passes needs no word."""
        status = cell.get("status")
        return VERDICTS[status] if status and (status != "pass" or not cell["text"]) else ""

    def _aside(self, text: str) -> str:
        return self._text(" ") + self._dialect.small(self._text(f"({text})"))

    def _verdict(self, status: str) -> str:
        return self._dialect.verdict(self._text(VERDICTS[status]), status)

    def _no_solution(self, entry: UnsolvedValue | CheckEntry) -> str:
        return self._dialect.bold(self._text("No solution:")) + self._text(f" {entry['reason']}.")
