"""The cover of a submission."""

from collections.abc import Iterator

from markupsafe import Markup

from calcreport.record.package import NOT_GIVEN
from calcreport.record.types import Record
from calcreport.report.content.blocks import Cell, FrontBlock, Grid, Head, Verdict, grid, paragraph
from calcreport.report.content.dialect import Dialect
from calcreport.report.content.wording import room_in
from calcreport.report.presentation import presentation_of


def cover(record: Record, verdict: Verdict, dialect: Dialect) -> Iterator[FrontBlock]:
    project, presentation = record["project"], presentation_of(record)
    yield paragraph(dialect.text(project["title"], 20), display="title")
    yield paragraph(dialect.text(presentation.subtitle), display="subtitle")
    about = presentation.particulars(record)
    about |= {"Office": record["office"]["name"], "Reference": project["reference"], "Date": project["date"]}
    yield _grid(dialect, {"Project": 30, "": 70}, [[name, value or NOT_GIVEN] for name, value in about.items()])
    yield verdict
    yield _grid(dialect, {"Revision": 14, "Date": 20, "Description": 66}, revisions(record))
    signers = [
        ["Designed by", project["designed_by"], "", ""],
        ["Checked by", project["checked_by"], "", ""],
        ["Approved by", project["approved_by"], "", ""],
    ]
    yield _grid(dialect, {"": 18, "Name": 32, "Signature": 32, "Date": 18}, signers, "roomy")


def revisions(record: Record) -> list[list[str]]:
    """The table's rows, with the present revision if it is not listed."""
    project, rows = record["project"], presentation_of(record).revisions(record)
    if not rows or (project["revision"] and all(row[0] != project["revision"] for row in rows)):
        rows.append([project["revision"] or NOT_GIVEN, project["date"], ""])
    return rows


def fitted_cell(dialect: Dialect, text: str, percent: float, align: str = "") -> Cell:
    """In a column that takes this percentage of the page's width."""
    return Cell(Markup(dialect.text(text, room_in(percent))), align)


def _grid(dialect: Dialect, widths: dict[str, float], rows: list[list[str]], style: str = "spaced") -> Grid:
    heads = [Head(title, (percent,), "t") for title, percent in widths.items()]
    body = [
        [fitted_cell(dialect, text, percent, "t") for text, percent in zip(row, widths.values(), strict=True)]
        for row in rows
    ]
    return grid(heads, body, style=style)
