"""One report: a record, what was asked of it, and what every engine's templates are given."""

import base64
import hashlib
import math
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from calcreport.record.io import json_pieces, short
from calcreport.record.types import Record
from calcreport.report.attachments.bundle import Deflated
from calcreport.report.content.dialect import Dialect
from calcreport.report.content.front import Front
from calcreport.report.content.outline import Outline
from calcreport.report.content.summary import Summary, summarise
from calcreport.report.content.us_units import as_shown
from calcreport.report.logo import plain_logo
from calcreport.report.options import Options
from calcreport.runtime.workers import Progress

if TYPE_CHECKING:
    from calcreport.report.cad.sheet import DrawingSet

# Inside the package in a wheel; beside it in a checkout.
_PACKAGE = Path(__file__).resolve().parents[1]
TEMPLATES = next(folder for folder in (_PACKAGE / "templates", _PACKAGE.parent / "templates") if folder.is_dir())
# A section is about 2 MB of JSON.
_MOST_SECTIONS_IN_MEMORY = 20
# Counts of sections. A PDF of fewer is small enough to e-mail anyway, and one of more never is.
_PACKED_TIGHTLY = range(10, 80)


class Report:
    """Does once the work that several outputs need."""

    def __init__(self, record: Record, options: Options | None = None, progress: Progress | None = None) -> None:
        self.record, self.options = record, options or Options()
        self.tell: Progress = progress or (lambda _: None)
        self._pieces: list[bytes] = []
        self._packed: Deflated | None = None

    @property
    def is_huge(self) -> bool:
        """Whether its files must be streamed to fit the memory."""
        return len(self.record["sections"]) > _MOST_SECTIONS_IN_MEMORY / (2 if self.is_compact else 1)

    @cached_property
    def is_compact(self) -> bool:
        """Whether its short sections run on. Such sections are large, and their sheets are all tables."""
        return any(section.get("runs_on") for section in self.record["sections"])

    def record_file(self) -> Iterable[bytes]:
        """In pieces."""
        pieces = map(str.encode, json_pieces(self.record))
        if self.is_huge:
            return pieces
        self._pieces = self._pieces or list(pieces)
        return self._pieces

    def packed_record(self) -> Deflated:
        self._packed = self._packed or Deflated.of(self.record_file(), len(self.record["sections"]) in _PACKED_TIGHTLY)
        return self._packed

    @cached_property
    def digest(self) -> str:
        """The SHA-256 of the record's file."""
        if self._packed:
            return self._packed.sha256
        digest = hashlib.sha256()
        for piece in self.record_file():
            digest.update(piece)
        return digest.hexdigest()

    @property
    def fingerprint(self) -> str:
        return short(self.digest)

    @cached_property
    def shown(self) -> Record:
        """The record in the units of the pages."""
        return as_shown(self.record)

    @cached_property
    def summary(self) -> Summary:
        return summarise(self.shown, self.header_height)

    @cached_property
    def drawings(self) -> "DrawingSet":
        from calcreport.report.cad.drawing_set import drawing_set

        return drawing_set(self.record, self.fingerprint)

    @cached_property
    def header_height(self) -> int:
        """The top margin in millimetres: enough for the title block however its texts wrap."""

        def lines(text: str, across: int) -> int:
            # The letters of most scripts are twice as wide as Latin ones.
            wide = 0.45 * sum(map(str.isupper, text)) + sum(letter >= "\u0600" and letter.isalpha() for letter in text)
            return max(1, math.ceil((len(text) + wide) / across))

        project, office = self.record["project"], self.record["office"]
        first = max(lines(project["title"], 64), lines(office["name"], 24) + (2 if office["logo"] else 0))
        second = max(lines(project["reference"], 26), lines(project["date"], 30), lines(project["revision"], 12))
        third = max(lines(project[role], 24) for role in ("designed_by", "checked_by", "approved_by"))
        return math.ceil(21.5 + 4.4 * first + 4.0 * (second + third))

    def context(self, dialect: Dialect) -> dict[str, Any]:
        record, options = self.shown, self.options
        if logo := record["office"]["logo"]:
            plain = f"data:image/png;base64,{base64.b64encode(plain_logo(logo)).decode()}"
            record = record | {"office": record["office"] | {"logo": plain}}
        outline = Outline(record, options.detail, dialect, options.marks)
        return {
            "record": record,
            "summary": self.summary,
            "outline": outline,
            "front": Front(record, options, outline, self.summary, dialect),
            "header_height": self.header_height,
            "changes": options.changes,
            "review": options.review,
        }
