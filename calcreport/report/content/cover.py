"""The cover of a whole wall's report, and the table of its sections."""

from collections.abc import Iterator
from typing import Literal

from markupsafe import Markup

from calcreport.project.fields import chainage_text
from calcreport.record import package as facts
from calcreport.record.types import Record
from calcreport.record.walking import has_ratios
from calcreport.report.content.blocks import Cell, FrontBlock, Grid, Head, Verdict, grid, paragraph
from calcreport.report.content.dialect import Dialect
from calcreport.report.content.factors import HEADS, Factors, factor_tables, needed
from calcreport.report.content.outline import Outline
from calcreport.report.content.wording import room_in
from calcreport.report.content.working import VERDICTS

_ROLES: dict[Literal["designed_by", "checked_by", "approved_by"], str] = {
    "designed_by": "Designed by",
    "checked_by": "Checked by",
    "approved_by": "Approved by",
}
_FACTORS = (
    "The height is the facing's above the pad, the length is the layers', and q the greatest bearing pressure. A "
    "factor of safety is the resistance over the load, with the load factors of its case, rounded down; for bearing "
    "under factored loads it is on the pressure less the overburden. n.c. is not checked. The result covers every "
    "check of the section."
)


def stretches(package: facts.Package) -> dict[str, str]:
    """The chainages of each face."""
    ends: dict[str, list[float]] = {}
    for wall in package["walls"]:
        if wall["ends"]:
            ends.setdefault(wall["face"].removeprefix("the "), []).extend(wall["ends"])
    return {face: f"{chainage_text(min(own))} to {chainage_text(max(own))}" for face, own in ends.items()}


def revisions(record: Record) -> list[list[str]]:
    """The table's rows, with the present revision if it is not listed."""
    project = record["project"]
    rows = [
        [one["revision"], one["date"], one["description"]] for one in record.get("package", {}).get("revisions", ())
    ]
    if not rows or (project["revision"] and all(row[0] != project["revision"] for row in rows)):
        rows.append([project["revision"] or facts.NOT_GIVEN, project["date"], ""])
    return rows


class Cover:
    def __init__(self, record: Record, outline: Outline, dialect: Dialect) -> None:
        self._record, self._outline, self._dialect = record, outline, dialect

    def blocks(self, verdict: Verdict) -> Iterator[FrontBlock]:
        record, text = self._record, self._dialect.text
        project, package = record["project"], record["package"]
        yield paragraph(text(project["title"], 20), display="title")
        yield paragraph(text("Design calculations for a reinforced soil wall"), display="subtitle")
        about = {"Structure": package["structure"]}
        about |= {f"Chainages, {face}": ends for face, ends in stretches(package).items()}
        about |= {"Office": record["office"]["name"], "Reference": project["reference"], "Date": project["date"]}
        rows = [[name, value or facts.NOT_GIVEN] for name, value in about.items()]
        yield self._grid({"Project": 30, "": 70}, rows)
        yield verdict
        yield self._grid({"Revision": 14, "Date": 20, "Description": 66}, revisions(record))
        rows = [[role, project[key], "", ""] for key, role in _ROLES.items()]
        yield self._grid({"": 18, "Name": 32, "Signature": 32, "Date": 18}, rows, "roomy")

    def sections(self) -> Iterator[FrontBlock]:
        length, pressure = ("ft", "ksf") if self._record.get("units") else ("m", "kPa")
        heads = [
            Head("Section", (19.4,), "t"),
            Head(f"Height, {length}", (5.8,)),
            Head(f"Length, {length}", (5.8,)),
            Head(f"q, {pressure}", (4.5,)),
        ]
        heads += [*(Head(title, (6.3,)) for title in HEADS), Head("Result", (9,)), Head("Sheet", (5.1,), "page")]
        for case, rows in factor_tables(self._record):
            least = [
                self._cell("Needed", 20, "t"),
                *[Cell()] * 3,
                *(self._cell(one, 6.3) for one in needed(rows)),
                Cell(),
                Cell(align="page"),
            ]
            is_ratio = has_ratios(check for row in rows for check in row.checks)
            what = "capacity to demand ratios, and global factors of safety" if is_ratio else "factors of safety"
            caption = f"Least {what}, {'under earthquake' if case == 'earthquake' else case}"
            yield grid(heads, [*map(self._row, rows), least], caption, "dense")
        yield paragraph(self._dialect.text(_FACTORS), is_note=True)

    def _row(self, row: Factors) -> list[Cell]:
        anchor = self._outline.starts[row.section]
        factors = [
            self._cell(text, 6.3)._replace(failed=bool(check and check["status"] == "fail"))
            for text, check in zip(row.printed, row.checks, strict=True)
        ]
        return [
            self._cell(self._record["sections"][row.section]["name"], 20.4, "t")._replace(link=anchor),
            *(self._cell(size, 5.3) for size in row.sizes),
            *factors,
            self._cell(VERDICTS[row.status], 9, "c")._replace(failed=row.status == "fail"),
            Cell(align="page", link=anchor),
        ]

    def _grid(self, widths: dict[str, float], rows: list[list[str]], style: str = "spaced") -> Grid:
        heads = [Head(title, (percent,), "t") for title, percent in widths.items()]
        body = [
            [self._cell(text, percent, "t") for text, percent in zip(row, widths.values(), strict=True)] for row in rows
        ]
        return grid(heads, body, style=style)

    def _cell(self, text: str, percent: float, align: str = "") -> Cell:
        return Cell(Markup(self._dialect.text(text, room_in(percent))), align)
