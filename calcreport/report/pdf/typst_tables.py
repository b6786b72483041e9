"""A table's cells as Typst source. A long wall has tens of thousands, and a template takes twice as long over each."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from calcreport.record.types import TableCell
from calcreport.report.content.items import PrintedColumn, TableItem
from calcreport.report.content.wording import Wording
from calcreport.report.pdf.typst_dialect import TYPST, as_argument
from calcreport.report.pdf.typst_fit import is_long_table, lines_of, lines_of_head

_WORDS = Wording(TYPST)


class Body(NamedTuple):
    """For `ruled` in layout.typ. `heights` are in lines, or "auto" for a row that Typst must measure."""

    heights: Markup
    cells: Markup
    is_long: bool


def body_of(table: TableItem) -> Body:
    columns, marks = table["columns"], table["marks"]
    lines = [lines_of(row, columns) for row in table["rows"]]
    known = [lines_of_head(columns), *(1 if count == 1 and not marks else None for count in lines)]
    heights = "".join(f"{count or 'auto'}, " for count in known)
    rows = (
        [_cell(cell, column, marks.get(cell.get("id", ""), ())) for cell, column in zip(row, columns, strict=True)]
        for row in table["rows"]
    )
    return Body(Markup(heights), Markup("".join(f"{','.join(row)},\n" for row in rows)), is_long_table(table, lines))


def _cell(cell: TableCell, column: PrintedColumn, marks: Sequence[str]) -> str:
    content, look = _WORDS.cell_text(cell, column), ""
    if "revised" in marks:
        content = f"#revised[{content}]"
    if "status" in cell:
        look = "blackened" if cell["status"] == "fail" else "shaded"
        if verdict := _WORDS.cell_verdict(cell):
            content += f"#{'under' if cell['text'] else 'bold(size: 6.5pt)'}[{TYPST.text(verdict)}]"
    elif "symbol" in cell and "id" not in cell:
        look = "align(left)"
    if marks and (flag := _WORDS.flag(marks)):
        content += f" #bold(size: 7pt)[{TYPST.text(flag)}]"
    return f"{look}[{content}]" if look else as_argument(content)
