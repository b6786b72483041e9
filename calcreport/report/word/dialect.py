"""The report's words as Word's runs. Marks stand in the text as control characters until it is turned into XML."""

import re

from calcreport.report.content.dialect import USUAL_ROOM, Dialect
from calcreport.report.word import elements as w

_ITALIC, _BOLD, _SMALL, _LOW, _HIGH, _END, _BREAK = "\x01\x02\x03\x04\x05\x06\x07"
_MARKS = re.compile("([\x01-\x07])")


class WordDialect(Dialect):
    # LibreOffice does not turn a text box inside a group.
    turns_labels = False

    def text(self, text: str, room: float = USUAL_ROOM) -> str:
        return _MARKS.sub("", text)

    def italic(self, content: str) -> str:
        return f"{_ITALIC}{content}{_END}"

    def bold(self, content: str) -> str:
        return f"{_BOLD}{content}{_END}"

    def small(self, content: str) -> str:
        return f"{_SMALL}{content}{_END}"

    def subscript(self, content: str) -> str:
        return f"{_LOW}{content}{_END}"

    def superscript(self, content: str, above: float = 0.5) -> str:
        return f"{_HIGH}{content}{_END}"

    def new_line(self) -> str:
        return _BREAK


WORD = WordDialect()


def runs(spelt: str, *, size: float = 0, bold: bool = False, white: bool = False) -> str:
    xml, marks = "", list[str]()
    for piece in _MARKS.split(str(spelt)):
        if piece == _BREAK:
            xml += "<w:r><w:br/></w:r>"
        elif _MARKS.fullmatch(piece):
            marks = marks[:-1] if piece == _END else [*marks, piece]
        else:
            own = min(size or 8, 8) if _SMALL in marks else size
            xml += w.run(
                piece,
                bold=bold or _BOLD in marks,
                italic=_ITALIC in marks,
                size=own,
                white=white,
                low=_LOW in marks,
                high=_HIGH in marks,
            )
    return xml
