"""Runs, paragraphs and tables of WordprocessingML, as text."""

import re
import zlib
from collections.abc import Sequence
from xml.sax.saxutils import escape

from calcreport.report.content.symbols import split_symbol

#: The width between the margins, in twentieths of a point.
PAGE_WIDTH = 9920

GRID = ("top", "left", "bottom", "right", "insideH", "insideV")

NAMESPACES = " ".join(
    f'xmlns:{prefix}="http://schemas.{address}"'
    for prefix, address in {
        "w": "openxmlformats.org/wordprocessingml/2006/main",
        "m": "openxmlformats.org/officeDocument/2006/math",
        "wp": "openxmlformats.org/drawingml/2006/wordprocessingDrawing",
        "a": "openxmlformats.org/drawingml/2006/main",
        "wpg": "microsoft.com/office/word/2010/wordprocessingGroup",
        "wps": "microsoft.com/office/word/2010/wordprocessingShape",
    }.items()
)


def text(plain: str) -> str:
    return escape(re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", plain), {'"': "&quot;"})


def run(
    plain: str,
    *,
    bold: bool = False,
    italic: bool = False,
    size: float = 0,
    white: bool = False,
    low: bool = False,
    high: bool = False,
) -> str:
    properties = "<w:b/>" * bold + "<w:i/>" * italic + '<w:color w:val="FFFFFF"/>' * white
    properties += f'<w:sz w:val="{round(2 * size)}"/>' * bool(size) + '<w:shd w:val="clear" w:fill="000000"/>' * white
    properties += '<w:vertAlign w:val="subscript"/>' * low + '<w:vertAlign w:val="superscript"/>' * (high and not low)
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text(plain)}</w:t></w:r>' if plain else ""


def symbol(name: str, size: float = 0) -> str:
    prefix, letter, prime, subscript = split_symbol(name)
    return (
        run(prefix, size=size)
        + run(letter, italic=True, size=size)
        + run(prime, size=size)
        + run(subscript, size=size, low=True)
    )


def field(instruction: str, shown: str, size: float = 0) -> str:
    return f'<w:fldSimple w:instr="{text(instruction)}">{run(shown, size=size)}</w:fldSimple>'


def bookmark(anchor: str, runs: str) -> str:
    mark = f'w:id="{zlib.crc32(anchor.encode()) % 10**9}"'
    return f'<w:bookmarkStart {mark} w:name="{_name(anchor)}"/>{runs}<w:bookmarkEnd {mark}/>'


def link(anchor: str, runs: str) -> str:
    return f'<w:hyperlink w:anchor="{_name(anchor)}">{runs}</w:hyperlink>'


def sheet_of(anchor: str, size: float = 0) -> str:
    """Word fills it in when it updates the fields."""
    return link(anchor, field(f"PAGEREF {_name(anchor)} \\h", "see", size))


def _name(anchor: str) -> str:
    """Word allows forty letters, digits and underscores."""
    plain = re.sub(r"\W", "_", anchor, flags=re.ASCII)
    return plain if len(plain) <= 40 else f"{plain[:31]}_{zlib.crc32(anchor.encode()):08x}"


def cell(runs: str, align: str = "") -> str:
    return paragraph(runs, style="Cell", align=align)


def paragraph(
    runs: str, *, style: str = "", align: str = "", keep: bool = False, indent: bool = False, new_sheet: bool = False
) -> str:
    properties = (
        f'<w:pStyle w:val="{style}"/>' * bool(style) + "<w:keepNext/>" * keep + "<w:pageBreakBefore/>" * new_sheet
    )
    properties += '<w:ind w:left="340"/>' * indent + f'<w:jc w:val="{align}"/>' * bool(align)
    return f"<w:p><w:pPr>{properties}</w:pPr>{runs}</w:p>"


def table(
    widths: Sequence[float], rows: Sequence[Sequence[str]], *, lines: Sequence[str], heading: bool = False
) -> str:
    """Each cell is its paragraphs. `lines` names the borders to draw. A row never splits, and a heading repeats."""
    twips = [round(PAGE_WIDTH * width / sum(widths)) for width in widths]
    borders = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="808080"/>' for side in lines)
    body, grid = "", "".join(f'<w:gridCol w:w="{width}"/>' for width in twips)
    for index, row in enumerate(rows):
        is_heading = heading and not index
        shade = '<w:shd w:val="clear" w:fill="E8E8E8"/>' * is_heading
        cells = "".join(
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shade}</w:tcPr>{cell}</w:tc>'
            for width, cell in zip(twips, row, strict=True)
        )
        body += f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * is_heading}</w:trPr>{cells}</w:tr>"
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{PAGE_WIDTH}" w:type="dxa"/><w:tblBorders>{borders}</w:tblBorders>'
        '<w:tblLayout w:type="fixed"/><w:tblCellMar><w:left w:w="57" w:type="dxa"/><w:right w:w="57" '
        'w:type="dxa"/></w:tblCellMar>'
        f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{body}</w:tbl>"
    )
