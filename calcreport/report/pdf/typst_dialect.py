"""The report's marks as Typst source. All text goes in as string literals, so none is ever read as markup or code."""

import re
from functools import lru_cache

from calcreport.report.content.dialect import USUAL_ROOM, Dialect
from calcreport.report.fonts import printed_form
from calcreport.report.pdf.typst_fit import WIDEST, width

# With no bare quote or # inside a literal, "#" can only be the seam between two of them.
_ESCAPES = {character: f"\\u{{{ord(character):x}}}" for character in '\\"#\n\r\t'}
_SEAM = '"#"'
_WHITE = re.compile(r"[ \t\r\n]+")
# Text that is its own literal, as most numbers are.
_SIMPLE = re.compile(r"[0-9A-Za-z.,−-]+")


def quoted(text: str) -> str:
    text = printed_form(text)
    # The backslash goes first, since every escape brings one.
    for character, escape in _ESCAPES.items():
        text = text.replace(character, escape)
    return f'"{text}"'


def without_seams(source: str) -> str:
    """Neighbouring literals as one, which Typst sets faster."""
    return source.replace(_SEAM, "")


def as_argument(content: str) -> str:
    """One literal needs no brackets, and is set faster without."""
    content = without_seams(content)
    return content[1:] if content.startswith('#"') and content.count("#") == 1 else f"[{content}]"


@lru_cache(maxsize=16384)
def _spelt(text: str, room: float) -> str:
    if len(text) * WIDEST <= room and _SIMPLE.fullmatch(text):
        return f'#"{text}"'
    text = _WHITE.sub(" ", printed_form(text))
    if not text:
        return ""
    if width(text) <= room or all(width(word) <= room for word in text.split(" ")):
        return f"#{quoted(text)}"
    words = re.split("( )", text)
    return "".join(f"#anywhere({quoted(word)})" if width(word) > room else f"#{quoted(word)}" for word in words if word)


class _Typst(Dialect):
    """The functions are those of style.typ."""

    def text(self, text: str, room: float = USUAL_ROOM) -> str:
        return _spelt(text, room)

    def italic(self, content: str) -> str:
        return f"#it[{content}]"

    def bold(self, content: str) -> str:
        return f"#bold[{content}]"

    def small(self, content: str) -> str:
        return f"#small[{content}]"

    def subscript(self, content: str) -> str:
        return f"#sub[{content}]"

    def superscript(self, content: str, above: float = 0.5) -> str:
        # With no space before its power, 7.6 squared would be copied, and verified, as 7.62.
        content = self.text("\u00a0") + content
        return f"#lifted([{content}],{above})" if above > 0.5 else f"#power[{content}]"

    def fraction(self, top: str, bottom: str, bottom_above: float, bottom_below: float) -> str:
        # Real spaces, or a reader of the PDF's text may run 200 over 4 together as 2004.
        gap = self.text("\u00a0")
        return f"#over([{gap}{top}{gap}],[{gap}{bottom}{gap}],{bottom_above + bottom_below})"

    def grown(self, glyphs: str, above: float, below: float) -> str:
        return f"#grown([{glyphs}],{above},{below})"

    def root(self, content: str, above: float, below: float) -> str:
        return f"#root([{content}],{above + below})"

    def verdict(self, word: str, status: str) -> str:
        return f"#verdict([{word}],{quoted(status)})"

    def new_line(self) -> str:
        return "#linebreak()"


TYPST = _Typst()
