"""The border, the title block and the legend of a sheet."""

import math
from collections.abc import Mapping
from typing import Any

from calcreport.record.package import NOT_GIVEN
from calcreport.report.attachments.bundle import ROLES, Boxes
from calcreport.report.cad.sheet import SMALL, USUAL, Line, Pane, Paper, Sheet, Words, corners
from calcreport.report.cad.styles import Style
from calcreport.report.figures.lettering import Box

_BLOCK_WIDTH, _LEGEND_ROWS = 270, 7
_SIGNED = {"designed_by": (100, 11, 133, 26), "checked_by": (133, 11, 166, 26), "approved_by": (166, 11, 200, 26)}
_SIGNATURE = 5.5
_STANDING = {"pass": "Only with the signed calculation", "fail": "NOT FOR CONSTRUCTION: the calculation fails"}


def frame(
    sheet: Sheet, paper: Paper, record: Mapping[str, Any], fingerprint: str, place: str, styles: Mapping[str, Style]
) -> None:
    """`place` is such as "3 of 12"."""
    pane, block, project = sheet.own, paper.title_block, record["project"]
    left = block.right - _BLOCK_WIDTH
    _legend(sheet, block._replace(right=left), styles)
    pane.area(corners(paper.border), "BORDER")
    pane.area(corners(block), "BORDER")
    scales = ", ".join(dict.fromkeys(f"1:{view.scale:g}" for view in sheet.views))
    standing = _STANDING.get(record["status"], "NOT FOR CONSTRUCTION: nothing is checked")
    if record["status"] == "pass" and any("inputs.examples" in section["checks"] for section in record["sections"]):
        standing = "NOT FOR CONSTRUCTION: some inputs are an example's"
    # From the left and from the top: each cell's heading, its text, and its box.
    cells = [
        ("Project", project["title"], (0, 0, 100, 13)),
        ("Structure", record.get("package", {}).get("structure", "") or NOT_GIVEN, (0, 13, 100, 24)),
        ("Office", record["office"]["name"] or NOT_GIVEN, (0, 24, 60, 34)),
        ("Reference", project["reference"] or NOT_GIVEN, (60, 24, 100, 34)),
        ("Title", sheet.title, (100, 0, 200, 11)),
        *((key.replace("_", " ").capitalize(), project[key], cell) for key, cell in _SIGNED.items()),
        ("Use", standing, (100, 26, 200, 34)),
        ("Drawing number", sheet.number, (200, 0, 250, 13)),
        ("Revision", project["revision"] or NOT_GIVEN, (250, 0, 270, 13)),
        ("Scale", f"{scales} on {paper.name}" if scales else "None", (200, 13, 230, 24)),
        ("Date", project["date"] or NOT_GIVEN, (230, 13, 250, 24)),
        ("Sheet", place, (250, 13, 270, 24)),
        ("Calculation", fingerprint, (200, 24, 270, 34)),
    ]
    for heading, text, (x_1, y_1, x_2, y_2) in cells:
        box = Box(left + x_1, block.high - y_2, left + x_2, block.high - y_1)
        is_bold = heading in ("Project", "Title", "Drawing number") or text.startswith("NOT FOR")
        pane.area(corners(box), "OUTLINE")
        pane.write(Words((box.left + 1.2, box.high - 1.8), heading, 2.0))
        low = box.low + 0.5 + _SIGNATURE * heading.endswith(" by")
        pane.fit(Box(box.left + 1, low, box.right - 1, box.high - 3.2), text, 3.6 if is_bold else 3.0, is_bold)


def signature_boxes(paper: Paper) -> Boxes:
    """In points from the sheet's lower left corner."""
    left, high = paper.title_block.right - _BLOCK_WIDTH, paper.title_block.high

    def points(millimetres: float) -> float:
        return round(millimetres * 72 / 25.4, 2)

    return {
        role: (points(left + x_1 + 1), points(high - y + 0.3), points(left + x_2 - 1), points(high - y + _SIGNATURE))
        for role, (x_1, _, x_2, y) in zip(ROLES, _SIGNED.values(), strict=True)
    }


def _legend(sheet: Sheet, box: Box, styles: Mapping[str, Style]) -> None:
    lines = [shape for view in sheet.views for shape in view.shapes if isinstance(shape, Line)]
    used = {layer for line in lines for layer in (line.layer, line.fill)}
    entries = [(layer, style.legend, False) for layer, style in styles.items() if layer in used and style.legend]
    entries += [("OUTLINE", "Dashed: a secondary layer", True)] * any(line.is_dashed for line in lines)
    pane = sheet.own
    pane.write(Words((box.left + 1.2, box.high - 1.8), "Legend. Lengths and levels are in metres.", 2.0))
    rows = max(_LEGEND_ROWS, math.ceil(len(entries) / 5))
    width, height = (
        min((box.right - box.left - 2) / max(math.ceil(len(entries) / rows), 1), 60),
        (box.high - box.low - 5) / rows,
    )
    for at, (layer, name, is_dashed) in enumerate(entries):
        x, top = box.left + 1.5 + width * (at // rows), box.high - 4 - height * (at % rows)
        _sample(pane, Box(x, top - 0.8 * height, x + 7, top - 0.2 * height), layer, is_dashed)
        room = Box(x + 8, top - height, x + width - 1, top - max(height - 1.25 * USUAL, 0) / 2)
        pane.fit(room, name, SMALL)


def _sample(pane: Pane, box: Box, layer: str, is_dashed: bool) -> None:
    if layer.startswith("FILL"):
        pane.area(corners(box), "RULES", layer)
    else:
        pane.line([(x, (box.low + box.high) / 2) for x in (box.left, box.right)], layer, is_dashed)
