"""The blocks that the sheets around the working are made of. Offices' templates rely on their keys."""

from typing import Literal, NamedTuple, TypedDict, final

from markupsafe import Markup

from calcreport.record.types import Status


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


@final
class Title(TypedDict):
    kind: Literal["title"]
    text: str
    level: int
    anchor: str


@final
class Paragraph(TypedDict):
    kind: Literal["paragraph"]
    text: Markup
    is_note: bool
    display: str


@final
class Verdict(TypedDict):
    kind: Literal["verdict"]
    text: Markup
    status: Status


@final
class NumberedList(TypedDict):
    kind: Literal["numbered"]
    lines: list[Markup]


@final
class Grid(TypedDict):
    kind: Literal["grid"]
    caption: str
    heads: list[Head]
    rows: list[list[Cell]]
    style: str


@final
class ContentsLine(TypedDict):
    kind: Literal["entry"]
    text: str
    link: str
    level: int


FrontBlock = Title | Paragraph | Verdict | NumberedList | Grid | ContentsLine


def paragraph(spelt: str, is_note: bool = False, display: str = "") -> Paragraph:
    """`display` is "title" or "subtitle" on a cover."""
    return {"kind": "paragraph", "text": Markup(spelt), "is_note": is_note, "display": display}


def grid(heads: list[Head], rows: list[list[Cell]], caption: str = "", style: str = "") -> Grid:
    """`style` is "dense" for small type; on a cover "spaced", or "roomy" for rows to be written in."""
    return {"kind": "grid", "caption": caption, "heads": heads, "rows": rows, "style": style}
