"""The border, the title block and the legend of a sheet."""

import math
from typing import NamedTuple

from calcreport.engine.roles import EXAMPLE_INPUTS
from calcreport.record.package import NOT_GIVEN
from calcreport.record.types import Record
from calcreport.record.walking import any_check_has
from calcreport.report.attachments.bundle import ROLES, Boxes
from calcreport.report.cad.sheet import SMALL, USUAL, DrawingSet, Line, Pane, Paper, Sheet, Words, corners
from calcreport.report.cad.styles import Style
from calcreport.report.figures.lettering import Box

_BLOCK_WIDTH, _LEGEND_ROWS = 270, 7
_SIGNED = {"Designed by": (100, 11, 133, 26), "Checked by": (133, 11, 166, 26), "Approved by": (166, 11, 200, 26)}
_SIGNATURE = 5.5


class _Field(NamedTuple):
    """A cell of the title block. Its box is from the block's left and from its top."""

    heading: str
    text: str
    box: tuple[int, int, int, int]
    is_bold: bool = False
    is_signed: bool = False


def frame(sheet: Sheet, drawings: DrawingSet, record: Record, fingerprint: str, place: str) -> None:
    """`place` is such as "3 of 12"."""
    pane, paper, project = sheet.own, drawings.paper, record["project"]
    block = paper.title_block
    left = block.right - _BLOCK_WIDTH
    _legend(sheet, block._replace(right=left), drawings)
    pane.area(corners(paper.border), "BORDER")
    pane.area(corners(block), "BORDER")
    scales = ", ".join(dict.fromkeys(f"1:{view.scale:g}" for view in sheet.views))
    bar = _bar_to_construction(record)
    use = f"NOT FOR CONSTRUCTION: {bar}" if bar else "Only with the signed calculation"
    names = project["designed_by"], project["checked_by"], project["approved_by"]
    fields = [
        _Field("Project", project["title"], (0, 0, 100, 13), is_bold=True),
        _Field("Structure", drawings.structure or NOT_GIVEN, (0, 13, 100, 24)),
        _Field("Office", record["office"]["name"] or NOT_GIVEN, (0, 24, 60, 34)),
        _Field("Reference", project["reference"] or NOT_GIVEN, (60, 24, 100, 34)),
        _Field("Title", sheet.title, (100, 0, 200, 11), is_bold=True),
        *(_Field(head, name, box, is_signed=True) for (head, box), name in zip(_SIGNED.items(), names, strict=True)),
        _Field("Use", use, (100, 26, 200, 34), is_bold=bool(bar)),
        _Field("Drawing number", sheet.number, (200, 0, 250, 13), is_bold=True),
        _Field("Revision", project["revision"] or NOT_GIVEN, (250, 0, 270, 13)),
        _Field("Scale", f"{scales} on {paper.name}" if scales else "None", (200, 13, 230, 24)),
        _Field("Date", project["date"] or NOT_GIVEN, (230, 13, 250, 24)),
        _Field("Sheet", place, (250, 13, 270, 24)),
        _Field("Calculation", fingerprint, (200, 24, 270, 34)),
    ]
    for heading, text, (x_1, y_1, x_2, y_2), is_bold, is_signed in fields:
        box = Box(left + x_1, block.high - y_2, left + x_2, block.high - y_1)
        pane.area(corners(box), "OUTLINE")
        pane.write(Words((box.left + 1.2, box.high - 1.8), heading, 2.0))
        low = box.low + 0.5 + (_SIGNATURE if is_signed else 0)
        pane.fit(Box(box.left + 1, low, box.right - 1, box.high - 3.2), text, 3.6 if is_bold else 3.0, is_bold)


def _bar_to_construction(record: Record) -> str:
    """Why nothing may be built from the drawings, if that is so."""
    if record["status"] != "pass":
        return "the calculation fails" if record["status"] == "fail" else "nothing is checked"
    return "some inputs are an example's" if any_check_has(record, EXAMPLE_INPUTS) else ""


def signature_boxes(paper: Paper) -> Boxes:
    """In points from the sheet's lower left corner."""
    left, high = paper.title_block.right - _BLOCK_WIDTH, paper.title_block.high

    def points(millimetres: float) -> float:
        return round(millimetres * 72 / 25.4, 2)

    return {
        role: (points(left + x_1 + 1), points(high - y + 0.3), points(left + x_2 - 1), points(high - y + _SIGNATURE))
        for role, (x_1, _, x_2, y) in zip(ROLES, _SIGNED.values(), strict=True)
    }


def _legend(sheet: Sheet, box: Box, drawings: DrawingSet) -> None:
    lines = [shape for view in sheet.views for shape in view.shapes if isinstance(shape, Line)]
    styles = drawings.styles
    used = {layer for line in lines for layer in (line.layer, line.fill)}
    entries = [(layer, style.legend, False) for layer, style in styles.items() if layer in used and style.legend]
    if drawings.dashed and any(line.is_dashed for line in lines):
        entries.append(("OUTLINE", drawings.dashed, True))
    pane = sheet.own
    pane.write(Words((box.left + 1.2, box.high - 1.8), "Legend. Lengths and levels are in metres.", 2.0))
    rows = max(_LEGEND_ROWS, math.ceil(len(entries) / 5))
    width, height = (
        min((box.right - box.left - 2) / max(math.ceil(len(entries) / rows), 1), 60),
        (box.high - box.low - 5) / rows,
    )
    for at, (layer, name, is_dashed) in enumerate(entries):
        x, top = box.left + 1.5 + width * (at // rows), box.high - 4 - height * (at % rows)
        _sample(pane, Box(x, top - 0.8 * height, x + 7, top - 0.2 * height), layer, styles[layer], is_dashed)
        room = Box(x + 8, top - height, x + width - 1, top - max(height - 1.25 * USUAL, 0) / 2)
        pane.fit(room, name, SMALL)


def _sample(pane: Pane, box: Box, layer: str, style: Style, is_dashed: bool) -> None:
    if not style.width:
        pane.area(corners(box), "RULES", layer)
    else:
        pane.line([(x, (box.low + box.high) / 2) for x in (box.left, box.right)], layer, is_dashed)
