"""The elevation and each section's first drawing as DXF, full size in metres, side by side."""

import io
import math
from collections.abc import Iterator, Mapping
from typing import Any

import ezdxf
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment

from calcreport.engine.sheet import Detail
from calcreport.report.symbols import split_symbol
from calcreport.report.walking import Entry, all_blocks, printed_sections

_LINETYPES = {"dashed": "DASHED", "dotted": "DOT"}
_ALIGNMENTS = {
    "start": TextEntityAlignment.MIDDLE_LEFT,
    "middle": TextEntityAlignment.MIDDLE_CENTER,
    "end": TextEntityAlignment.MIDDLE_RIGHT,
}
_LAYERS = {"OUTLINE": 7, "BOLD": 1, "LINES": 8, "LOADS": 3, "TEXT": 7, "DIMENSIONS": 5}


def render_dxf(record: Mapping[str, Any], detail: Detail) -> bytes:
    document = ezdxf.new("R2013", setup=["linetypes"], units=ezdxf.units.M)  # type: ignore[attr-defined]
    for name, colour in _LAYERS.items():
        document.layers.add(name, color=colour)
    x, ceiling = 0.0, 0.0
    for section, drawing in _drawings(record):
        xs, ys = ([point[axis] for shape in drawing["shapes"] for point in shape["points"]] for axis in (0, 1))
        width, height = max(xs) - min(xs), max(ys) - min(ys)
        is_elevation = section is record.get("overview")
        # As if on a page: so many metres stand for one millimetre of paper.
        unit = max(width / 170, height / 120, 1e-3) / (2 if is_elevation else 1)
        origin = (x - min(xs), ceiling - max(ys) if ceiling or not is_elevation else -min(ys))
        _Pen(document, origin, unit).draw(
            drawing, f"{section['name']}: {drawing['caption']}", (min(xs), max(ys) + 12 * unit)
        )
        if is_elevation:
            ceiling = origin[1] + min(ys) - 30 * unit
        else:
            x += width + 60 * unit
    text = io.StringIO()
    document.write(text)
    return text.getvalue().encode()


def _drawings(record: Mapping[str, Any]) -> Iterator[tuple[Mapping[str, Any], Any]]:
    """The elevation of each side, and the first drawing of each section."""
    for section in printed_sections(record):
        drawn = [block for block in all_blocks(section["outline"]) if block["kind"] == "drawing" and block["shapes"]]
        yield from ((section, drawing) for drawing in (drawn if section is record.get("overview") else drawn[:1]))


class _Pen:
    def __init__(self, document: Drawing, origin: tuple[float, float], unit: float) -> None:
        self._space, self._origin, self._unit = document.modelspace(), origin, unit

    def draw(self, drawing: Entry, title: str, title_at: tuple[float, float]) -> None:
        self._text(title, self._place(title_at), "start")
        for shape in drawing["shapes"]:
            points = [self._place(point) for point in shape["points"]]
            label = _plain(shape.get("symbol", "")) + shape.get("text", "")
            match shape["shape"]:
                case "line" | "polygon" if len(points) > 1:
                    stroke = shape.get("stroke")
                    layer = "OUTLINE" if stroke in (None, "solid") else "BOLD" if stroke == "bold" else "LINES"
                    style = {
                        "layer": layer,
                        "linetype": _LINETYPES.get(stroke, "CONTINUOUS"),
                        "ltscale": 2 * self._unit,
                    }
                    self._space.add_lwpolyline(points, close=shape["shape"] == "polygon", dxfattribs=style)
                case "arrow" if points[0] != points[1]:
                    (x_1, y_1), (x_2, y_2), head = *points, 1.5 * self._unit / math.dist(*points)
                    neck = (x_2 + (x_1 - x_2) * head, y_2 + (y_1 - y_2) * head, 0.7 * self._unit, 0)
                    self._space.add_lwpolyline(
                        [(x_1, y_1, 0, 0), neck, (x_2, y_2, 0, 0)], format="xyse", dxfattribs={"layer": "LOADS"}
                    )
                case "text":
                    (x, y), (right, up) = points[0], shape["shift"]
                    self._text(label, (x + right * self._unit, y + up * self._unit), shape["anchor"])
                case "dimension" if points[0] != points[1]:
                    sizes = {
                        "dimtxt": 2 * self._unit,
                        "dimtsz": self._unit,
                        "dimexo": self._unit,
                        "dimexe": self._unit,
                        "dimgap": self._unit / 2,
                        "dimtad": 1,
                    }
                    self._space.add_aligned_dim(
                        points[0],
                        points[1],
                        shape["offset"] * self._unit,
                        text=label,
                        dimstyle="Standard",
                        override=sizes,
                        dxfattribs={"layer": "DIMENSIONS"},
                    ).render()

    def _place(self, point: Any) -> tuple[float, float]:
        return point[0] + self._origin[0], point[1] + self._origin[1]

    def _text(self, text: str, at: tuple[float, float], anchor: str) -> None:
        # CAD programs read %% and \\ and ^ as codes.
        plain = text.replace("%", "%%%" if "%%" in text else "%").replace("\\", "\u29f5").replace("^", "^ ")
        self._space.add_text(plain, height=2 * self._unit, dxfattribs={"layer": "TEXT"}).set_placement(
            at, align=_ALIGNMENTS[anchor]
        )


def _plain(symbol: str) -> str:
    return "".join(split_symbol(symbol))
