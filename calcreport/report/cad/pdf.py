"""The drawings as a PDF."""

import io
from collections.abc import Iterator, Mapping

from markupsafe import escape

from calcreport.report.attachments.bundle import Attachments, Files
from calcreport.report.cad.frame import signature_boxes
from calcreport.report.cad.sheet import Dimension, DrawingSet, Line, Paper, Sheet, Words
from calcreport.report.cad.styles import Style
from calcreport.report.fonts import printed_form
from calcreport.report.pdf.binding import Binder
from calcreport.report.pdf.engines import moment_of
from calcreport.report.pdf.typst_engine import set_pages
from calcreport.report.pdf.typst_source import MAIN_FAMILY, Bookmark, source_of
from calcreport.report.replacing import DRAWINGS
from calcreport.report.report import Report


def render_drawings(report: Report, inputs: Files) -> bytes:
    """They carry the calculation as the report does, so that they can be signed and verified."""
    # Packing gives the fingerprint too, so the record is written out only once.
    report.packed_record()
    drawings: DrawingSet = report.drawings
    project, paper = report.record["project"], drawings.paper
    marks = [Bookmark(f"{at}", 1, f"{sheet.number} {sheet.title}") for at, sheet in enumerate(drawings.sheets)]
    pages = [svg_of(sheet, paper, drawings.styles) for sheet in drawings.sheets]
    context = {"title": project["title"], "mark": DRAWINGS, "paper": paper, "pages": pages}
    when = moment_of(project["date"])
    binder = Binder(file := io.BytesIO(), signature_boxes(paper))
    binder.add_part(set_pages(source_of("drawings.typ", context, report.options.fonts), when), is_first=True)
    attached = Attachments(report.packed_record, inputs, report.options.detail, "typst", False, "drawings")
    binder.close(marks, attached.attachments, when)
    return file.getvalue()


def svg_of(sheet: Sheet, paper: Paper, styles: Mapping[str, Style]) -> str:
    shapes = [shape for pane in sheet.panes for shape in pane.shapes]
    lines = [
        line
        for shape in shapes
        if not isinstance(shape, Words)
        for line in (shape.lines() if isinstance(shape, Dimension) else [shape])
    ]
    elements = [
        *_paths(lines, paper, styles),
        *(_text(words, paper) for pane in sheet.panes for words in pane.lettering()),
    ]
    return (
        f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {paper.width} {paper.height}' "
        f"font-family='{MAIN_FAMILY}' stroke-linejoin='round'>{''.join(elements)}</svg>"
    )


def _paths(lines: list[Line], paper: Paper, styles: Mapping[str, Style]) -> Iterator[str]:
    for line in lines:
        style, points = styles[line.layer], " ".join(f"{x:.2f},{paper.height - y:.2f}" for x, y in line.points)
        dashes = " stroke-dasharray='1.6 0.8'" if style.is_dashed or line.is_dashed else ""
        fill = styles[line.fill].colour if line.fill else "none"
        yield (
            f"<{'polygon' if line.closed else 'polyline'} points='{points}' fill='{fill}' stroke='{style.colour}' "
            f"stroke-width='{style.width}'{dashes}/>"
        )


def _text(words: Words, paper: Paper) -> str:
    place = f"translate({words.at[0]:.2f} {paper.height - words.at[1]:.2f})" + (
        f" rotate({-words.angle:.2f})" if words.angle else ""
    )
    weight = " font-weight='bold'" if words.is_bold else ""
    box = words.box
    backing = (
        f"<rect x='{box.left:.2f}' y='{paper.height - box.high + 0.2:.2f}' width='{box.right - box.left:.2f}' "
        f"height='{box.high - box.low - 0.4:.2f}' fill='white'/>"
    )
    return backing * words.is_backed + (
        f"<text transform='{place}' y='{0.31 * words.size:.2f}' font-size='{words.size:.2f}' "
        f"text-anchor='{words.anchor}'{weight}>{escape(printed_form(words.text))}</text>"
    )
