"""The text of a PDF's pages in the order that it was set, and the form in which it is compared."""

import ctypes
import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from calcreport.archive.pages.viewing import MOST_PAGES, opened

RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_SHAPED = re.compile("[\u0590-\u1cff\ua800-\uabff\ufb1d-\ufdff\ufe70-\ufefc]")
# A hyphen is left out, since PDFium takes one at the end of a line for a break.
_HELD = re.compile("[!-,.-~\u0391-\u03c9\u0400-\u052f≤≥−–×°±√′·]")
_MIRRORED = str.maketrans(")]}>≥", "([{<≤")
# A checker's marks in the margin, which the record does not hold.
_FLAGS = re.compile("ticked|STALE")


class Texts(NamedTuple):
    """Of each page."""

    #: By lines, with a space between words.
    read: list[str]
    #: In the order of the PDF's own instructions, which PDFium changes where two pieces share a line.
    written: list[str]


def texts_of(content: bytes) -> Texts:
    texts = Texts([], [])
    with opened(content) as document:
        for index in range(min(len(document), MOST_PAGES)):
            page = document[index]
            read, written = _Letters(page).texts()
            texts.read.append(" ".join(read.split()))
            texts.written.append(written)
            page.close()
    return texts


class _Letters:
    """A page's characters, each known by its index. A run is what one instruction writes."""

    def __init__(self, page: Any) -> None:
        self._page = page.get_textpage()
        handle, count = self._page.raw, self._page.count_chars()
        self._text = self._letters = self._page.get_text_range()
        if len(self._text) != count or _SHAPED.search(self._text):
            self._letters = "".join(chr(min(pdfium.FPDFText_GetUnicode(handle, at), 0x10FFFF)) for at in range(count))
        order = {address: place for place, address in enumerate(_runs_of(page.raw))}
        self._runs = [order.get(bytes(pdfium.FPDFText_GetTextObject(handle, at)), -1) for at in range(count)]

    def texts(self) -> tuple[str, str]:
        read, shown = self._text, list(range(len(self._letters)))
        if _SHAPED.search(read):
            # A part of a joined letter may have no character of its own, and would come as a stray sign or digit.
            shown = [at for at in shown if pdfium.FPDFText_HasUnicodeMapError(self._page.raw, at) != 1]
            lines = [self._line(list(line)) for _, line in groupby(shown, lambda at: self._letters[at] in "\r\n")]
            read, shown = "".join(text for text, _ in lines), [at for _, line in lines for at in line]
        return read, self._spelt(sorted(shown, key=self._runs.__getitem__))

    def _line(self, line: list[int]) -> tuple[str, list[int]]:
        """PDFium turns round a line that has Urdu in it. This puts it back, from left to right."""
        if not RIGHT_TO_LEFT.search(text := self._spelt(line)):
            return text, line
        line = sorted(line, key=lambda at: (self._runs[at], self._along(at)))
        return " ".join(self._spelt(run) for _, run in groupby(line, self._runs.__getitem__)), line

    def _along(self, at: int) -> float:
        matrix, x, y = pdfium.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
        pdfium.FPDFText_GetMatrix(self._page.raw, at, matrix)
        pdfium.FPDFText_GetCharOrigin(self._page.raw, at, x, y)
        return float(matrix.a * x.value + matrix.b * y.value)

    def _spelt(self, indices: Iterable[int]) -> str:
        return "".join(map(self._letters.__getitem__, indices))


def _runs_of(holder: Any, is_form: bool = False) -> Iterator[bytes]:
    """Their addresses. PDFium limits how deep forms may lie."""
    count, get = (
        (pdfium.FPDFFormObj_CountObjects, pdfium.FPDFFormObj_GetObject)
        if is_form
        else (pdfium.FPDFPage_CountObjects, pdfium.FPDFPage_GetObject)
    )
    for index in range(count(holder)):
        kind = pdfium.FPDFPageObj_GetType(part := get(holder, index))
        if kind == pdfium.FPDF_PAGEOBJ_TEXT:
            yield bytes(part)
        elif kind == pdfium.FPDF_PAGEOBJ_FORM:
            yield from _runs_of(part, True)


class _Bare(dict[int, str]):
    def __missing__(self, code: int) -> str:
        self[code] = "".join(_HELD.findall(unicodedata.normalize("NFKD", chr(code))))
        return self[code]


_BARE = _Bare()


def bare(text: str) -> str:
    """Without spaces and accents, and without the scripts that a PDF does not give back letter for letter."""
    return _FLAGS.sub("", text).translate(_BARE)


def unmirrored(text: str) -> str:
    """Among Urdu words, a bracket or a sign may face either way."""
    return text.translate(_MIRRORED)


def shaped_letters(text: str) -> set[str]:
    """Those of the scripts that `bare` leaves out."""
    letters = unicodedata.normalize("NFKD", "".join(set(_SHAPED.findall(text))))
    return {letter for letter in letters if letter.isalnum()}
