"""The blocks that the sheets around the working are made of."""

from typing import Any, NamedTuple

from markupsafe import Markup

Entry = dict[str, Any]


class Cell(NamedTuple):
    """`align` is "t" for text, "c" for the centre, and empty for numbers."""

    text: Markup = Markup()
    align: str = ""
    failed: bool = False
    #: An anchor that the text leads to; a cell with no text shows that anchor's sheet.
    link: str | None = None
    #: How full a bar is drawn, such as "62%".
    bar: str | None = None


class Head(NamedTuple):
    """A heading over columns of these widths, in percent."""

    text: str
    percents: tuple[float, ...]
    align: str = ""


def paragraph(spelt: str, is_note: bool = False, display: str = "") -> Entry:
    """`display` is "title" or "subtitle" on a cover."""
    return {"kind": "paragraph", "text": Markup(spelt), "is_note": is_note, "display": display}


def grid(heads: list[Head], rows: list[list[Cell]], caption: str = "", style: str = "") -> Entry:
    """`style` is "dense" for small type; on a cover "spaced", or "roomy" for rows to be written in."""
    return {"kind": "grid", "caption": caption, "heads": heads, "rows": rows, "style": style}
