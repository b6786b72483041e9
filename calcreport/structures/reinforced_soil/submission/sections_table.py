"""The table of all sections in a whole wall's summary."""

from collections.abc import Iterator

from calcreport.record.types import Record
from calcreport.record.walking import has_ratios
from calcreport.report.content.blocks import Cell, FrontBlock, Head, grid, paragraph
from calcreport.report.content.cover import fitted_cell
from calcreport.report.content.dialect import Dialect
from calcreport.report.content.outline import Outline
from calcreport.report.content.working import VERDICTS
from calcreport.structures.reinforced_soil.submission.factors import HEADS, Factors, factor_tables, needed

_FACTORS = (
    "The height is the facing's above the pad, the length is the layers', and q the greatest bearing pressure. A "
    "factor of safety is the resistance over the load, with the load factors of its case, rounded down; for bearing "
    "under factored loads it is on the pressure less the overburden. n.c. is not checked. The result covers every "
    "check of the section."
)
_TYPICAL = (
    "A typical section is shown at its full height and its least embedment. Its lower steps and its other conditions "
    "are on its own sheets, and count in its result. The design basis gives the section of each stretch."
)


def sections_table(record: Record, outline: Outline, dialect: Dialect) -> Iterator[FrontBlock]:
    length, pressure = ("ft", "ksf") if record.get("units") else ("m", "kPa")
    heads = [
        Head("Section", (19.4,), "t"),
        Head(f"Height, {length}", (5.8,)),
        Head(f"Length, {length}", (5.8,)),
        Head(f"q, {pressure}", (4.5,)),
        *(Head(title, (6.3,)) for title in HEADS.values()),
        Head("Result", (9,)),
        Head("Sheet", (5.1,), "page"),
    ]
    for case, rows in factor_tables(record):
        body = [
            _row(row, record["sections"][row.section]["name"], outline.starts[row.section], dialect) for row in rows
        ]
        least = [fitted_cell(dialect, one, 6.3) for one in needed(rows)]
        body.append([fitted_cell(dialect, "Needed", 20, "t"), *[Cell()] * 3, *least, Cell(), Cell(align="page")])
        is_ratio = has_ratios(check for row in rows for check in row.checks)
        what = "capacity to demand ratios, and global factors of safety" if is_ratio else "factors of safety"
        yield grid(heads, body, f"Least {what}, {'under earthquake' if case == 'earthquake' else case}", "dense")
    if "typical_sections" in record["package"]:
        yield paragraph(dialect.text(_TYPICAL), is_note=True)
    yield paragraph(dialect.text(_FACTORS), is_note=True)


def _row(row: Factors, name: str, anchor: str, dialect: Dialect) -> list[Cell]:
    factors = [
        fitted_cell(dialect, text, 6.3)._replace(failed=bool(check and check["status"] == "fail"))
        for text, check in zip(row.printed, row.checks, strict=True)
    ]
    return [
        fitted_cell(dialect, name, 20.4, "t")._replace(link=anchor),
        *(fitted_cell(dialect, size, 5.3) for size in row.sizes),
        *factors,
        fitted_cell(dialect, VERDICTS[row.status], 9, "c")._replace(failed=row.status == "fail"),
        Cell(align="page", link=anchor),
    ]
