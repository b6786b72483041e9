"""What a check is about, as a line on one of the section's pictures."""

import math
import re
from collections.abc import Sequence

from calcreport.engine.sheet import Sheet
from calcreport.geotech.slope_stability.working import roles
from calcreport.record.types import DrawingBlock
from calcreport.report.figures.layout import Picture
from calcreport.web.editor import Mark

Line = Sequence[Sequence[float]]

_OF_SLIPS = (roles.CIRCLE, roles.ONLY_CIRCLE, roles.LEAST_SURFACES, roles.GIVEN_SURFACE)


def mark_of(id: str, sheet: Sheet, drawings: Sequence[DrawingBlock], pictures: Sequence[Picture]) -> Mark | None:
    def number(id: str) -> float | None:
        value = sheet.values.get(id)
        return value.value if value is not None and value.solved else None

    if not drawings:
        return None
    at, line = 0, None
    if found := re.match(r"global\.(\w+)\.", id):
        at = next((at for at, one in enumerate(drawings) if case_of(one) == found[1]), 0)
        line = (
            _surface(
                drawings[at], [number(f"global.{found[1]}.{name}") for name in ("x_c", "y_c", "R")], "noncircular" in id
            )
            if at or "wall.H" not in sheet.values
            else None
        )
    elif (theta := number(f"{id}.theta")) and (H := number("wall.H")):
        toe = number(f"{id}.E") or number(".".join([*id.split(".")[:2], "E"])) or 0
        x = toe * math.tan(math.radians(number("wall.omega") or 0))
        line = [(x, toe), (x + (H - toe) / math.tan(math.radians(theta)), H)]
    elif (layer := re.match(r"(layer|secondary)\.\d+", id)) and (level := number(f"{layer[0]}.E")) is not None:
        line = _level_line(drawings[0], level)
    elif id.startswith(("external.", "base.")) and (L := number("wall.L") or number("slope.L")):
        line = [(0, 0), (L, 0)]
    if not line:
        return None
    return {
        "figure": at,
        "points": [[round(x * pictures[at].ratio, 2), round(-y * pictures[at].ratio, 2)] for x, y in line],
    }


def case_of(drawing: DrawingBlock) -> str:
    """The load case of a drawing of slip surfaces: "static", "seismic" or "drained". Any other drawing has none."""
    role, _, case = drawing.get("role", "").rpartition(".")
    return case if role in _OF_SLIPS else ""


def tab_of(drawing: DrawingBlock) -> str:
    """The name of its tab in the application."""
    case = case_of(drawing)
    return f"Slip surfaces, {'earthquake' if case == 'seismic' else case}" if case else "Cross-section"


def _lines(drawing: DrawingBlock, *strokes: str) -> list[Line]:
    return [shape["points"] for shape in drawing["shapes"] if shape["shape"] == "line" and shape["stroke"] in strokes]


def _level_line(drawing: DrawingBlock, level: float) -> Line | None:
    lines = (line for line in _lines(drawing, "bold") + _lines(drawing, "solid") if len(line) == 2)
    return next((line for line in lines if all(abs(y - level) < 1e-4 for _, y in line)), None)


def _surface(drawing: DrawingBlock, circle: Sequence[float | None], is_any_shape: bool) -> Line | None:
    x, y, R = circle
    arcs = [
        line
        for line in _lines(drawing, "dashed", "dotted")
        if line[2:]
        and x is not None
        and y is not None
        and R
        and all(abs(math.dist(point, (x, y)) - R) < 0.02 for point in line)
    ]
    return max(arcs if arcs and not is_any_shape else _lines(drawing, "bold"), key=len, default=None)
