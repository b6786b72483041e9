"""A report as Typst source: its parts, and the frames that go over their sheets."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from calcreport.report import fonts
from calcreport.report.content.blocks import FrontBlock
from calcreport.report.content.front import Front
from calcreport.report.content.items import FigureItem, HeadingItem
from calcreport.report.content.outline import Outline
from calcreport.report.content.wording import Wording
from calcreport.report.content.working import VERDICTS
from calcreport.report.logo import logo_size, plain_logo
from calcreport.report.pdf.typst_dialect import TYPST, quoted, without_seams
from calcreport.report.pdf.typst_fit import is_long
from calcreport.report.pdf.typst_tables import body_of
from calcreport.report.report import TEMPLATES, Report

#: Characters of source, about 100 sheets. Typst holds all of a document's sheets in memory, at about 3 MB each.
PART = 500_000
# The least that is cut off where a sheet ends anyway.
_SHORT_PART = 150_000
MAIN_FAMILY = "STIXGeneral"
_DEEPEST_BOOKMARK = 3


class Source(NamedTuple):
    """What Typst is given: files by name, and the fonts that they need beside STIX."""

    files: dict[str, bytes]
    faces: list[fonts.Face]


class Bookmark(NamedTuple):
    anchor: str
    level: int
    title: str


@dataclass
class Part:
    pieces: list[str] = field(default_factory=list)
    size: int = 0
    is_last: bool = False


class Sources:
    """`bookmarks` are whole once `parts` has run out."""

    def __init__(self, report: Report) -> None:
        self._report, self._context = report, report.context(TYPST)
        front: Front = self._context["front"]
        self.outline: Outline = self._context["outline"]
        self._opening = {
            name: list(getattr(front, name)()) for name in ("cover", "summary", "contents", "changes", "basis")
        }
        self._comments = list(front.comments())
        blocks = [block for sheet in self._opening.values() for block in sheet]
        cells = (cell for block in blocks for row in block.get("rows", ()) for cell in row)
        self._targets = {cell.link for cell in cells} | {block.get("link") for block in blocks}
        self.bookmarks = list(_titles(blocks))

    def parts(self) -> Iterator[Part]:
        """A part ends before a main heading if it can, since the next begins a new sheet."""
        macros, part, previous = _environment().get_template("blocks.typ").module, Part(), "heading"
        is_opening = True
        for item in self.outline:
            level = item["level"] if item["kind"] == "heading" else 5
            is_full = previous != "heading" and part.size > PART * (0.9 + 0.1 * level)
            # Sheets of dense tables take more memory, so that fewer are set at once.
            is_full = is_full or (level == 1 and self._report.is_compact and part.size > _SHORT_PART)
            # Where a sheet ends anyway, a short part costs no paper, and lets Typst start sooner.
            if is_full or (item.get("new_sheet") and (is_opening or part.size > _SHORT_PART)):
                yield part
                part = Part()
            is_opening = False
            part.pieces.append(getattr(macros, item["kind"])(item, self._targets))
            part.size, previous = part.size + len(part.pieces[-1]), item["kind"]
            if item["kind"] == "heading" and level <= _DEEPEST_BOOKMARK:
                self.bookmarks.append(Bookmark(item["anchor"], level, _bookmark_title(item)))
        self.bookmarks += _titles(self._comments)
        part.is_last = True
        yield part

    def of_part(self, part: Part, later: Mapping[str, int] | None = None) -> Source:
        """`later` is given for the first part: the sheet of each anchor in the others, counted from its own last."""
        return self._source(
            "report.typ",
            working=Markup("".join(part.pieces)),
            opening=None if later is None else self._opening,
            later={anchor: sheet for anchor, sheet in (later or {}).items() if anchor in self._targets},
            comments=self._comments if part.is_last else [],
        )

    def of_frames(self, sheets: range, total: int) -> Source:
        logo = plain_logo(uri) if (uri := self._report.record["office"]["logo"]) else b""
        source = self._source(
            "frames.typ",
            sheets=sheets,
            total=total,
            fingerprint=self._report.fingerprint,
            logo_size=logo and logo_size(logo),
        )
        return source._replace(files=source.files | ({"logo.png": logo} if logo else {}))

    def _source(self, template: str, **context: Any) -> Source:
        return source_of(template, self._context | context, self._report.options.fonts)


def source_of(template: str, context: Mapping[str, Any], font_files: Sequence[str | Path]) -> Source:
    text = without_seams(_environment().get_template(template).render(context))
    faces = fonts.required_fallbacks(text, font_files)
    families = dict.fromkeys([MAIN_FAMILY, *(face.family for face in faces)])
    return Source({"main.typ": f"#set text(font: ({', '.join(map(quoted, families))},))\n{text}".encode()}, faces)


def _titles(blocks: Iterable[FrontBlock]) -> Iterator[Bookmark]:
    return (Bookmark(one["anchor"], one["level"], one["text"]) for one in blocks if one["kind"] == "title")


def _bookmark_title(heading: HeadingItem) -> str:
    return " ".join(filter(None, [heading["number"], heading["title"], VERDICTS.get(heading["status"])]))


def _svg(figure: FigureItem) -> str:
    picture = figure["picture"]
    return str(picture.canvas.svg("", picture.shrink, MAIN_FAMILY))


def _spelt(value: object) -> Markup:
    """Whatever a template prints passes through here, so that text cannot be left unquoted by mistake."""
    if isinstance(value, Markup):
        return value
    if isinstance(value, bool | int | float):
        return Markup(str(value).lower())
    return Markup(TYPST.text(str(value)))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES / "typst"),
        autoescape=True,
        finalize=_spelt,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals |= {
        "VERDICTS": VERDICTS,
        "words": Wording(TYPST),
        "is_long": is_long,
        "body_of": body_of,
        "svg": _svg,
    }
    environment.filters["quoted"] = lambda text: Markup(quoted(str(text)))
    return environment
