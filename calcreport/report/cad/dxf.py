"""The drawings as DXF: each view full size in model space, in metres, and each sheet as a layout over them."""

import io
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import ezdxf
from ezdxf import colors, zoom
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts.layout import Layout

from calcreport.report.cad.sheet import Dimension, DrawingSet, Line, Pane, Sheet, Words
from calcreport.report.cad.styles import Style
from calcreport.report.figures.lettering import Box, Point
from calcreport.report.replacing import DRAWINGS
from calcreport.report.report import Report

_ALIGNMENTS = {
    "start": TextEntityAlignment.MIDDLE_LEFT,
    "middle": TextEntityAlignment.MIDDLE_CENTER,
    "end": TextEntityAlignment.MIDDLE_RIGHT,
}
_ATTACHMENTS = {"start": 4, "middle": 5, "end": 6}
# Arial at this height of capitals and this width takes no more room than the PDF's type.
_CAPITALS, _NARROW = 0.66, 0.85
_LINEWEIGHTS = (9, 13, 18, 25, 35, 50)
_VIEWS_ACROSS = 8


def render_dxf(report: Report) -> bytes:
    drawings: DrawingSet = report.drawings
    document = ezdxf.new("R2013", units=ezdxf.units.M)  # type: ignore[attr-defined]
    layers = _set_up(document, drawings.styles)
    model, shelf = document.modelspace(), _Shelf()
    for sheet in drawings.sheets:
        layout = _layout(document, sheet, drawings)
        _Pen(layout, layers, drawings.styles, lambda point: point, 1).draw(sheet.own)
        for view in sheet.views:
            assert view.scale
            box, unit, frame = shelf.place(view, sheet.kind), view.scale / 1000, view.frame
            _Pen(model, layers, drawings.styles, _moving(frame, box, unit), unit).draw(view)
            size = frame.right - frame.left, frame.high - frame.low
            layout.add_viewport(
                _middle(frame), size, _middle(box), box.high - box.low, dxfattribs={"layer": "VIEWPORTS"}
            )
    document.layouts.delete("Layout1")
    for layout in document.layouts:
        # Each layout has a PSLTSCALE of its own, which overrules the header's.
        layout.dxf_layout.dxf.layout_flags = 0
    whole = shelf.whole
    model.reset_extents((whole.left, whole.low, 0), (whole.right, whole.high, 0))
    model.reset_limits(whole[:2], whole[2:])
    zoom.window(model, whole[:2], whole[2:])
    document.header.custom_vars.append(DRAWINGS, report.fingerprint)
    document.write(text := io.StringIO())
    return text.getvalue().encode()


def _set_up(document: Drawing, styles: Mapping[str, Style]) -> dict[str, str]:
    """Gives the name that each layer has in the file."""
    # Dashes are scaled on each entity, so that they look the same in model space and through a viewport.
    document.header["$PSLTSCALE"], document.header["$LWDISPLAY"] = 0, 1
    document.linetypes.add("DASHED", [2.4, 1.6, -0.8], description="Dashed")
    document.styles.add("PLAIN", font="arial.ttf").dxf.width = _NARROW
    document.styles.add("BOLD", font="arialbd.ttf").dxf.width = _NARROW
    sizes = {
        "dimtxt": 2.3 * _CAPITALS,
        "dimtsz": 0.7,
        "dimexo": 1,
        "dimexe": 1,
        "dimgap": 0.8,
        "dimtad": 1,
        "dimdec": 3,
    }
    sizes |= {"dimzin": 0, "dimdsep": ord("."), "dimlfac": 1, "dimtih": 0, "dimtoh": 0}
    document.dimstyles.add("METRES", dxfattribs=sizes | {"dimtxsty": "PLAIN"})
    document.layers.add("VIEWPORTS", color=8, plot=False)
    names: dict[str, str] = {}
    for layer, style in styles.items():
        name = re.sub(r"[^\w .+-]", "_", layer).strip()
        while document.layers.has_entry(name):
            name += "_"
        weight = min(_LINEWEIGHTS, key=lambda one: abs(one - 100 * style.width))
        document.layers.add(
            name, color=style.cad_colour, linetype="DASHED" if style.is_dashed else "Continuous", lineweight=weight
        )
        names[layer] = name
    return names


def _layout(document: Drawing, sheet: Sheet, drawings: DrawingSet) -> Any:
    layout, paper = document.layouts.new(f"{sheet.number.rpartition('-')[2]} {sheet.kind}".strip()), drawings.paper
    layout.page_setup((paper.width, paper.height), (0, 0, 0, 0), "mm", name=f"ISO_full_bleed_{paper.name}")
    layout.reset_extents((0, 0, 0), (paper.width, paper.height, 0))
    return layout


def _middle(box: Box) -> Point:
    return (box.left + box.right) / 2, (box.low + box.high) / 2


def _moving(frame: Box, box: Box, unit: float) -> Callable[[Point], Point]:
    return lambda point: (
        round(box.left + (point[0] - frame.left) * unit, 7),
        round(box.low + (point[1] - frame.low) * unit, 7),
    )


class _Shelf:
    """Sets the views out in rows, with a new row for each kind."""

    def __init__(self) -> None:
        self.whole, self._kind, self._row = Box(0, -1, 1, 0), "", list[Box]()

    def place(self, view: Pane, kind: str) -> Box:
        assert view.scale
        width, height = ((high - low) * view.scale / 1000 for low, high in (view.frame[::2], view.frame[1::2]))
        if kind != self._kind or len(self._row) == _VIEWS_ACROSS:
            self._kind, self._row = kind, []
        left, top = (self._row[-1].right + 2, self._row[-1].high) if self._row else (0, self.whole.low - 2)
        self._row.append(box := Box(left, top - height, left + width, top))
        self.whole = Box.around([self.whole[:2], self.whole[2:], box[:2], box[2:]])
        return box


class _Pen:
    """`unit` is how much of its space stands for a millimetre of paper."""

    def __init__(
        self,
        space: Layout,
        layers: Mapping[str, str],
        styles: Mapping[str, Style],
        place: Callable[[Point], Point],
        unit: float,
    ) -> None:
        self._space, self._layers, self._styles, self._place, self._unit = space, layers, styles, place, unit

    def draw(self, pane: Pane) -> None:
        for shape in sorted(pane.shapes, key=lambda shape: not isinstance(shape, Line)):
            if isinstance(shape, Line):
                self._line(shape)
            elif isinstance(shape, Words):
                self._words(shape)
            else:
                self._dimension(shape)

    def _points(self, points: Iterable[Point]) -> list[Point]:
        return list(map(self._place, points))

    def _line(self, line: Line) -> None:
        points = self._points(line.points)
        if line.fill:
            hatch = self._space.add_hatch(colors.BYLAYER, dxfattribs={"layer": self._layers[line.fill]})
            hatch.paths.add_polyline_path(points)
            hatch.transparency = 0.65
        style = {"layer": self._layers[line.layer], "ltscale": self._unit} | (
            {"linetype": "DASHED"} if line.is_dashed else {}
        )
        self._space.add_lwpolyline(points, close=line.closed, dxfattribs=style)

    def _words(self, words: Words) -> None:
        # CAD programs read %% and \ and ^ as codes.
        plain = words.text.replace("%", "%%%" if "%%" in words.text else "%").replace("\\", "\u29f5").replace("^", "^ ")
        style: dict[str, Any] = {"layer": "TEXT", "style": "BOLD" if words.is_bold else "PLAIN"}
        if words.is_backed:
            content = plain.replace("{", "\\{").replace("}", "\\}")
            backed = self._space.add_mtext(
                content, dxfattribs=style | {"char_height": _CAPITALS * words.size * self._unit}
            )
            backed.set_location(self._place(words.at), words.angle, _ATTACHMENTS[words.anchor])
            backed.set_bg_color("canvas", scale=1.1)
            return
        style["width"] = _NARROW
        text = self._space.add_text(
            plain, height=_CAPITALS * words.size * self._unit, rotation=words.angle, dxfattribs=style
        )
        text.set_placement(self._place(words.at), align=_ALIGNMENTS[words.anchor])

    def _dimension(self, dimension: Dimension) -> None:
        start, end = self._points([dimension.start, dimension.end])
        drawn = self._space.add_aligned_dim(
            start,
            end,
            dimension.offset * self._unit,
            dimstyle="METRES",
            override={"dimscale": self._unit},
            dxfattribs={"layer": "DIMENSIONS"},
        )
        drawn.set_location(self._place(dimension.words.at), leader=False, relative=False)
        drawn.render()
