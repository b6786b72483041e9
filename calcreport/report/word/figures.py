"""A figure as a group of Word's own shapes, which can be moved and edited."""

from calcreport.report.figures.canvas import STROKES, Label, Outline
from calcreport.report.figures.layout import Picture
from calcreport.report.word import elements as w

_EMU = 36_000
_DASHES = {"dashed": "dash", "dotted": "sysDot"}
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}


def figure(picture: Picture, number: int, title: str) -> str:
    canvas = picture.canvas
    left, top = canvas.corner

    def frame(x: float, y: float, width: float, height: float, children: bool = False) -> str:
        x, y, width, height = (round(length * picture.shrink * _EMU) for length in (x - left, y - top, width, height))
        own = f'<a:off x="{x}" y="{y}"/><a:ext cx="{width}" cy="{height}"/>'
        return (
            f'<a:xfrm>{own}<a:chOff x="{x}" y="{y}"/><a:chExt cx="{width}" cy="{height}"/></a:xfrm>'
            if children
            else f"<a:xfrm>{own}</a:xfrm>"
        )

    def outline(shape: Outline) -> str:
        xs, ys = ([point[axis] for point in shape.points] for axis in (0, 1))
        width, height = max(max(xs) - min(xs), 0.01), max(max(ys) - min(ys), 0.01)
        points = [
            f'<a:pt x="{round((x - min(xs)) * 1000)}" y="{round((y - min(ys)) * 1000)}"/>' for x, y in shape.points
        ]
        path = (
            f"<a:moveTo>{points[0]}</a:moveTo>"
            + "".join(f"<a:lnTo>{point}</a:lnTo>" for point in points[1:])
            + "<a:close/>" * shape.closed
        )
        line = "<a:ln><a:noFill/></a:ln>"
        if shape.stroke:
            colour, thickness, _ = STROKES[shape.stroke]
            line = (
                f'<a:ln w="{round(thickness * _EMU)}">{_fill(colour)}<a:prstDash '
                f'val="{_DASHES.get(shape.stroke, "solid")}"/></a:ln>'
            )
        geometry = (
            f'<a:custGeom><a:pathLst><a:path w="{round(width * 1000)}" '
            f'h="{round(height * 1000)}">{path}</a:path></a:pathLst></a:custGeom>'
        )
        properties = frame(min(xs), min(ys), width, height) + geometry + _fill(shape.fill) + line
        return f"<wps:wsp><wps:cNvSpPr/><wps:spPr>{properties}</wps:spPr><wps:bodyPr/></wps:wsp>"

    def label(shape: Label) -> str:
        (x, y), length, size = shape.at, shape.width + 4, 8.5 * picture.shrink
        box = frame(x - {"start": 0, "middle": length / 2, "end": length}[shape.anchor], y - 2.2, length, 4.4)
        words = w.paragraph(
            (w.symbol(shape.symbol, size) if shape.symbol else "") + w.run(shape.text, size=size),
            style="Cell",
            align=_ALIGNMENTS[shape.anchor],
        )
        return (
            f'<wps:wsp><wps:cNvSpPr txBox="1"/><wps:spPr>{box}<a:prstGeom '
            f'prst="rect"><a:avLst/></a:prstGeom>{_fill(None)}<a:ln><a:noFill/></a:ln></wps:spPr>'
            f"<wps:txbx><w:txbxContent>{words}</w:txbxContent></wps:txbx>"
            f'<wps:bodyPr lIns="0" tIns="0" rIns="0" bIns="0" '
            'anchor="ctr"/></wps:wsp>'
        )

    # A frame with no line keeps the margins, since a group is as large as its shapes.
    corners = [(left, top), (left + canvas.width, top + canvas.height)]
    shapes = outline(Outline(corners, False, None, None)) + "".join(
        label(s) if isinstance(s, Label) else outline(s) for s in canvas.shapes
    )
    size = f'cx="{round(canvas.width * picture.shrink * _EMU)}" cy="{round(canvas.height * picture.shrink * _EMU)}"'
    return (
        f'<w:r><w:drawing><wp:inline><wp:extent {size}/><wp:docPr id="{number}" name="Figure {number}" '
        f'descr="{w.text(title)}"/>'
        '<a:graphic><a:graphicData uri="http://schemas.microsoft.com/office/word/2010/wordprocessingGroup">'
        f"<wpg:wgp><wpg:cNvGrpSpPr/><wpg:grpSpPr>{frame(left, top, canvas.width, canvas.height, children=True)}"
        f"</wpg:grpSpPr>{shapes}</wpg:wgp>"
        "</a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )


def _fill(colour: str | None) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour[1:].upper()}"/></a:solidFill>' if colour else "<a:noFill/>"
