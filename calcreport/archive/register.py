"""A list of the reports in a folder, with the state of each."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields, replace
from pathlib import Path
from typing import Any

from calcreport.archive.corrections import Effect
from calcreport.archive.verify import verify
from calcreport.engine.errors import CalcReportError, ProjectError
from calcreport.parallel import Progress
from calcreport.report.bundle import printable
from calcreport.report.html.page import render_template
from calcreport.report.replacing import are_our_drawings

MOST_FILES = 5000
UNSOUND = ("altered", "unreadable")


@dataclass(frozen=True)
class Row:
    file: str
    project: str = ""
    reference: str = ""
    revision: str = ""
    date: str = ""
    verdict: str = ""
    signers: str = ""
    state: str = "unreadable"
    superseded_by: str = ""
    fingerprint: str = ""
    note: str = ""
    corrections: str = ""


HEADINGS = [one.name.replace("_", " ") for one in fields(Row)]


def register(folder: Path, roots: Sequence[Any], progress: Progress) -> list[Row]:
    if not folder.is_dir():
        raise ProjectError(f"{folder}: this is not a folder. Name the one that holds the PDFs.")
    paths = sorted(path for path in folder.rglob("*") if path.suffix.lower() == ".pdf" and not path.is_dir())
    paths = [path for path in paths if not (path.name.endswith(".drawings.pdf") and are_our_drawings(path))]
    if len(paths) > MOST_FILES:
        raise ProjectError(f"{folder}: it holds more than the limit of {MOST_FILES} PDFs. Name a folder inside it.")
    rows = []
    for number, path in enumerate(paths, 1):
        name = printable(path.relative_to(folder).as_posix().encode(errors="replace").decode())
        progress(f"Verifying {number} of {len(paths)}: {name}")
        rows.append(_row(path, name, roots))
    return [replace(row, superseded_by=_successor(row, rows)) for row in rows]


def _row(path: Path, name: str, roots: Sequence[Any]) -> Row:
    try:
        result = verify(path, roots)
    except CalcReportError as error:
        return Row(name, note=printable(str(error).removeprefix(f"{path}: ")))
    decisive = [f"{one.id} changes {one.checks[0]}" for one in result.corrections if one.changes_verdict]
    notes = [
        *(one.change for one in result.signatures),
        *(detail for answer in (result.hashes, result.expressions, result.pages) for detail in answer.details),
        *map(printable, decisive),
        *result.recomputed.details,
        *(one.distrust for one in result.signatures),
    ]
    title, reference, revision, date = (
        result.project.get(key, "") for key in ("title", "reference", "revision", "date")
    )
    return Row(
        name,
        title,
        reference,
        revision,
        date,
        result.verdict or "",
        "; ".join(f"{one.role}: {one.signer}" for one in result.signatures),
        result.state,
        fingerprint=result.fingerprint,
        note=next(filter(None, notes), ""),
        corrections="; ".join(one.id + _weight(one) for one in result.corrections),
    )


def _weight(effect: Effect) -> str:
    return " (changes the verdict)" if effect.changes_verdict else " (changes a check)" * bool(effect.checks)


def _successor(row: Row, rows: list[Row]) -> str:
    """The latest sound revision with the same title and reference. An unsigned draft supersedes nothing signed."""
    later = [
        other
        for other in rows
        if row.fingerprint
        and (other.project, other.reference) == (row.project, row.reference)
        and other.state not in UNSOUND
        and (other.signers or not row.signers)
        and _order(other.revision) > _order(row.revision)
    ]
    return max(later, key=lambda other: (_order(other.revision), other.signers.count(":"))).file if later else ""


def _order(revision: str) -> list[tuple[int, int, str]]:
    """A, B, ..., AA, then 0, 1, ..., 10. A leading "Rev" or "R" counts for nothing."""
    parts = re.findall(r"[0-9]+|[^\W\d_]+", re.sub(r"^(rev(ision)?\.?|r(?=[\s-]*\d))", "", revision.casefold()))
    return [(1, int(part), "") if part.isdecimal() else (0, len(part), part) for part in parts]


def as_csv(rows: list[Row]) -> bytes:
    """With a byte-order mark for Excel, and an apostrophe before what it would take for a formula."""
    buffer = io.StringIO()
    cells = [[re.sub(r"^(?=\s*[=+\-@])", "'", text) for text in astuple(row)] for row in rows]
    csv.writer(buffer).writerows([HEADINGS, *cells])
    return buffer.getvalue().encode("utf-8-sig")


def as_html(rows: list[Row]) -> bytes:
    return render_template(
        "register.html", headings=HEADINGS, rows=[(row.state, astuple(row)) for row in rows]
    ).encode()
