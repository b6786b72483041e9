"""The sheets around the working, in Word."""

from collections.abc import Iterable
from itertools import accumulate

from calcreport.report.content.blocks import Cell, FrontBlock, Grid
from calcreport.report.word import elements as w
from calcreport.report.word.dialect import runs

_ALIGNMENTS = {"t": "", "c": "center"}
_SIZES = {"dense": 7.5, "spaced": 10, "roomy": 10}
_DISPLAYS = {"title": 20, "subtitle": 13}
_TAB = "<w:r><w:tab/></w:r>"


def front_sheet(blocks: Iterable[FrontBlock], new_sheet: bool = False) -> str:
    return "".join(_block(block, new_sheet and not at) for at, block in enumerate(blocks))


def links_of(blocks: Iterable[FrontBlock]) -> set[str]:
    rows = (row for block in blocks if block["kind"] == "grid" for row in block["rows"])
    return {cell.link for row in rows for cell in row if cell.link}


def _block(block: FrontBlock, new_sheet: bool) -> str:
    match block["kind"]:
        case "title":
            title = w.bookmark(block["anchor"], w.run(block["text"]))
            return w.paragraph(title, style=f"Heading{block['level']}", new_sheet=new_sheet)
        case "verdict":
            return w.table(
                [1], [[w.paragraph(runs(block["text"], size=12, white=block["status"] == "fail"))]], lines=w.GRID
            ) + w.cell("")
        case "numbered":
            return "".join(w.paragraph(w.run(f"{at}. ") + runs(line)) for at, line in enumerate(block["lines"], 1))
        case "entry":
            title = w.link(block["link"], runs(block["text"], bold=block["level"] == 1))
            return w.paragraph(title + _TAB + w.sheet_of(block["link"]), style="Contents", indent=block["level"] > 1)
        case "grid":
            return _grid(block)
    if size := _DISPLAYS.get(block["display"]):
        return (
            w.cell("") * 3
            + w.paragraph(runs(block["text"], size=size, bold=size > 14), align="center")
            + w.cell("") * 2
        )
    return w.paragraph(runs(block["text"], size=8.5 * block["is_note"]))


def _grid(block: Grid) -> str:
    size = _SIZES.get(block["style"], 0)
    heads = [w.cell(w.run(head.text, size=size), _ALIGNMENTS.get(head.align, "center")) for head in block["heads"]]
    # A bar shares its heading with the number before it, and is not drawn.
    starts = [0, *accumulate(len(head.percents) for head in block["heads"])][:-1]
    rows = [[_cell(row[at], size) + w.cell("") * (block["style"] == "roomy") for at in starts] for row in block["rows"]]
    caption = w.paragraph(w.run(block["caption"]), style="Caption", keep=True) * bool(block["caption"])
    return (
        caption
        + w.table([sum(head.percents) for head in block["heads"]], [heads, *rows], lines=w.GRID, heading=True)
        + w.cell("")
    )


def _cell(cell: Cell, size: float) -> str:
    own = runs(cell.text, size=size, bold=cell.failed, white=cell.failed)
    if cell.link:
        own = w.link(cell.link, own) if cell.text else w.sheet_of(cell.link, size)
    return w.cell(own, _ALIGNMENTS.get(cell.align, "right"))
