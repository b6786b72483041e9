"""A figure of the report on a sheet of its own: for a slope, a ground model, or a record that holds no package."""

from collections.abc import Iterator
from typing import Any

from calcreport.record.types import Record
from calcreport.record.walking import all_blocks, printed_sections
from calcreport.report.cad.sheet import SCALES, USUAL, Pane, Paper, Sheet, Words
from calcreport.report.content.symbols import split_symbol
from calcreport.report.figures.lettering import Box, wrapped

Entry = Any

# In millimetres: room for the lettering around it.
_MARGIN = 45
_LAYERS = {"bold": "BOLD", "faint": "LEADERS", "thin": "RULES"}


def figure_sheets(record: Record, paper: Paper) -> Iterator[Sheet]:
    """The first drawing of each section that is no wall of the package, and an older record's elevations."""
    figures = record.get("package", {}).get("figures", {})
    for section in record["sections"] if figures else printed_sections(record):
        drawn = [
            block
            for block in all_blocks(section["outline"])
            if block["kind"] == "drawing" and any(shape["points"] for shape in block["shapes"])
        ]
        if "L" not in figures.get(section["name"], ()):
            for drawing in drawn if section is record.get("overview") else drawn[:1]:
                sheet = Sheet.blank(paper, "Figure", f"{section['name']}: {drawing['caption']}")
                sheet.views.append(_view(drawing, paper.room))
                yield sheet


def _view(drawing: Entry, frame: Box) -> Pane:
    whole = Box.around(tuple(point) for shape in drawing["shapes"] for point in shape["points"])
    width, height = frame.right - frame.left - 4 * _MARGIN, frame.high - frame.low - 1.5 * _MARGIN
    least = 1000 * max((whole.right - whole.left) / width, (whole.high - whole.low) / height)
    scale = next((scale for scale in SCALES if scale >= least), least)
    x, y = (frame.left + frame.right) / 2, (frame.low + frame.high) / 2 + _MARGIN / 4
    pane = Pane(
        frame, scale, (x - 500 * (whole.left + whole.right) / scale, y - 500 * (whole.low + whole.high) / scale)
    )
    for shape in sorted(drawing["shapes"], key=lambda shape: shape["shape"] == "text"):
        _draw(pane, shape)
    return pane


def _draw(pane: Pane, shape: Entry) -> None:
    points, stroke = [pane.at(*point) for point in shape["points"]], shape.get("stroke", "")
    match shape["shape"]:
        case "polygon" if points[1:]:
            pane.area(points, "RULES" if shape["outline"] else "LEADERS")
        case "line" | "arrow" if points[1:]:
            pane.line(points, "DASHED" if stroke in ("dashed", "dotted") else _LAYERS.get(stroke, "OUTLINE"))
        case "dimension":
            pane.dimension(tuple(shape["points"][0]), tuple(shape["points"][1]), shape["offset"])
        case "text":
            text = "".join(split_symbol(shape["symbol"])) + shape["text"]
            for row, line in enumerate(wrapped(text, 34)):
                pane.label(
                    Words(points[0], line, USUAL, shape["anchor"]).moved(
                        shape["shift"][0], shape["shift"][1] - 3.2 * row
                    )
                )
