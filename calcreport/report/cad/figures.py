"""A figure of the report on a sheet of its own."""

from collections.abc import Iterable, Iterator

from calcreport.engine.roles import DRAWING, SECTION, has_role
from calcreport.record.types import DrawingBlock, Section, Shape
from calcreport.record.walking import all_blocks
from calcreport.report.cad.sheet import SCALES, USUAL, Pane, Paper, Sheet, Words
from calcreport.report.content.symbols import split_symbol
from calcreport.report.figures.lettering import Box, wrapped

# In millimetres: room for the lettering around it.
_MARGIN = 45
_LAYERS = {"bold": "BOLD", "faint": "LEADERS", "thin": "RULES"}


def figure_sheets(sections: Iterable[Section], paper: Paper) -> Iterator[Sheet]:
    for section in sections:
        for drawing in _issued(section):
            sheet = Sheet.blank(paper, "Figure", f"{section['name']}: {drawing['caption']}")
            sheet.views.append(_view(drawing, paper.room))
            yield sheet


def _issued(section: Section) -> list[DrawingBlock]:
    """All that are declared to be drawings; or else the main one, which is the first unless another is declared."""
    drawn = [
        block
        for block in all_blocks(section["outline"])
        if block["kind"] == "drawing" and any(shape["points"] for shape in block["shapes"])
    ]
    main = [one for one in drawn if has_role(one, SECTION)] or drawn
    return [one for one in drawn if has_role(one, DRAWING)] or main[:1]


def _view(drawing: DrawingBlock, frame: Box) -> Pane:
    whole = Box.around((x, y) for shape in drawing["shapes"] for x, y in shape["points"])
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


def _draw(pane: Pane, shape: Shape) -> None:
    points = [pane.at(*point) for point in shape["points"]]
    match shape["shape"]:
        case "polygon" if points[1:]:
            pane.area(points, "RULES" if shape["outline"] else "LEADERS")
        case "line" | "arrow" if points[1:]:
            stroke = shape["stroke"]
            pane.line(points, "DASHED" if stroke in ("dashed", "dotted") else _LAYERS.get(stroke, "OUTLINE"))
        case "dimension":
            (x_1, y_1), (x_2, y_2), *_ = shape["points"]
            pane.dimension((x_1, y_1), (x_2, y_2), shape["offset"])
        case "text":
            text = "".join(split_symbol(shape["symbol"])) + shape["text"]
            for row, line in enumerate(wrapped(text, 34)):
                pane.label(
                    Words(points[0], line, USUAL, shape["anchor"]).moved(
                        shape["shift"][0], shape["shift"][1] - 3.2 * row
                    )
                )
