"""A list of the reports in a folder, with the state of each."""

import csv
import io
import os
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass, fields, replace
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from calcreport.archive.corrections import Effect
from calcreport.archive.signatures.evidence import items_in
from calcreport.archive.verify import Verification, verify
from calcreport.engine.errors import CalcReportError, ProjectError
from calcreport.report.attachments.bundle import printable
from calcreport.report.html.page import render_template
from calcreport.runtime.workers import FEWEST_FOR_A_POOL, Progress, on_all_cores

MOST_FILES = 5000
UNSOUND = ("altered", "unreadable")
_NOTICE = timedelta(days=365)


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
    renew_by: str = ""
    kind: str = ""


class _Ranked(NamedTuple):
    row: Row
    #: Unsigned; signed; trusted, with a trial key; trusted. A file gives way only to one that stands as high.
    rank: int = 0


HEADINGS = [one.name.replace("_", " ") for one in fields(Row)]


class Listing(NamedTuple):
    pdfs: list[Path]
    #: The folders inside that were not looked in, each with the reason.
    unlisted: dict[Path, str]


def listing_of(folder: Path) -> Listing:
    if not folder.is_dir():
        raise ProjectError(f"{folder}: this is not a folder. Name the one that holds the PDFs.")
    paths, unlisted, errors = list[Path](), dict[Path, str](), list[OSError]()
    for place, folders, files in os.walk(folder, onerror=errors.append):
        pdfs = {name for name in files if name.lower().endswith(".pdf")}
        paths += [Path(place, name) for name in pdfs]
        for path in (Path(place, name) for name in {*folders, *files} - pdfs):
            if why := _why_not_entered(path, folder):
                unlisted[path] = why
    for error in errors:
        unlisted[Path(error.filename or folder)] = (
            f"this folder cannot be listed ({error.strerror}), so any PDFs in it are left out. Check its permissions, "
            "and that its drive is connected."
        )
    if folder in unlisted:
        raise ProjectError(f"{folder}: {unlisted[folder]}")
    if len(paths) > MOST_FILES:
        raise ProjectError(f"{folder}: it holds more than the limit of {MOST_FILES} PDFs. Name a folder inside it.")
    return Listing(sorted(paths), dict(sorted(unlisted.items())))


def _why_not_entered(path: Path, folder: Path) -> str:
    """Of what the walk passes over in silence."""
    try:
        if path.is_symlink() and path.is_dir() and not path.resolve().is_relative_to(folder.resolve()):
            return "this is a link to a folder elsewhere, so any PDFs in it are left out. Name that folder itself."
    except OSError as error:
        return f"this cannot be opened ({error.strerror}), so any PDFs in it are left out. Check its permissions."
    return ""


def _name(path: Path, folder: Path) -> str:
    return printable(path.relative_to(folder).as_posix().encode(errors="replace").decode())


def register(folder: Path, roots: Sequence[Any], progress: Progress, known: Iterable[Any] = ()) -> list[Row]:
    paths, unlisted = listing_of(folder)
    names = [_name(path, folder) for path in paths]
    # Where the files are too few to share out, the sections of each are.
    work = partial(_row, [one.dump() for one in roots], [one.dump() for one in known], len(paths) < FEWEST_FOR_A_POOL)
    tasks = [((path, name), name, 1) for path, name in zip(paths, names, strict=True)]
    ranked = on_all_cores(work, tasks, progress, "Verified")
    jobs: dict[tuple[str, str], list[_Ranked]] = {}
    for one in ranked:
        if one.row.state not in UNSOUND:
            jobs.setdefault((one.row.project, one.row.reference), []).append(one)
    rows = [_among(one, jobs.get((one.row.project, one.row.reference), [])) for one in ranked]
    return rows + [Row(f"{_name(path, folder)}/", note=why) for path, why in unlisted.items()]


def _row(roots: list[bytes], known: list[bytes], pool: bool, named: tuple[Path, str]) -> _Ranked:
    path, name = named
    trusted, evidence = ([item for content in kind for item in items_in(content)] for kind in (roots, known))
    try:
        result = verify(path, trusted, known=evidence, pool=pool)
    except CalcReportError as error:
        return _Ranked(Row(name, note=printable(str(error).removeprefix(f"{path}: "))))
    decisive = [f"{one.id} changes {one.checks[0]}" for one in result.corrections if one.changes_verdict]
    notes = [
        *(one.change for one in result.signatures),
        *(detail for answer in (result.hashes, result.expressions, result.pages) for detail in answer.details),
        *map(printable, decisive),
        *result.recomputed.details,
        *(one.distrust for one in result.signatures),
    ]
    cautions = [*result.cautions, *(one.revocation for one in result.signatures if one.revoked and one.trusted)]
    title, reference, revision, date = (
        result.project.get(key, "") for key in ("title", "reference", "revision", "date")
    )
    row = Row(
        name,
        title,
        reference,
        revision,
        date,
        result.verdict or "",
        "; ".join(f"{one.role}: {one.signer}" for one in result.signatures),
        result.state,
        fingerprint=result.fingerprint,
        note=_joined(next(filter(None, notes), ""), *cautions),
        corrections="; ".join(one.id + _weight(one) for one in result.corrections),
        renew_by="" if result.state in UNSOUND else result.renew_by,
        kind=result.kind if result.fingerprint else "",
    )
    return _Ranked(row, _rank(result))


def _joined(*notes: str) -> str:
    return "; ".join(note.removesuffix(".") for note in notes if note)


def _rank(result: Verification) -> int:
    signatures = result.signatures
    if not signatures or not all(one.trusted for one in signatures):
        return int(bool(signatures))
    return 2 if any(one.trial for one in signatures) else 3


def _weight(effect: Effect) -> str:
    return " (changes the verdict)" if effect.changes_verdict else " (changes a check)" * bool(effect.checks)


def _among(one: _Ranked, job: list[_Ranked]) -> Row:
    """`job` are the sound files with its title and reference. Drawings also give way to a later report."""
    row = one.row
    if not row.fingerprint:
        return row
    later = [
        other
        for other in job
        if other.row.kind in (row.kind, "report") and _order(other.row.revision) > _order(row.revision)
    ]
    later.sort(key=lambda other: (_order(other.row.revision), other.row.kind == row.kind, other.row.signers.count(":")))
    successors, notes = [other.row.file for other in later if other.rank >= one.rank], [row.note]
    if later and not successors and later[-1].rank:
        notes.append(f"{later[-1].row.file} is a later revision, but its keys are a trial's or not trusted")
    if row.kind == "drawings":
        reports = [other.file for other, _ in job if (other.kind, other.fingerprint) == ("report", row.fingerprint)]
        notes.append(f"its report is {reports[0]}" if reports else "NO REPORT of this calculation is here")
    return replace(row, superseded_by=successors[-1] if successors else "", note=_joined(*notes))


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


def as_text(rows: list[Row], width: int) -> str:
    """A line for each file's state, and its details beneath."""
    lines = [line for row in rows for line in _lines(row)] or ["There is no PDF here."]
    dated = sorted((row.renew_by, row.file) for row in rows if row.renew_by)
    if due := [one for one in dated if one[0] <= f"{datetime.now(UTC) + _NOTICE:%Y-%m-%d}"]:
        lines += ["", "RENEW WITHIN A YEAR, with `calcreport renew`:", *(f"  by {day}: {file}" for day, file in due)]
    elif dated:
        lines += ["", f"Nothing needs renewing before {dated[0][0]}."]
    return "\n".join(textwrap.fill(line, width, subsequent_indent=" " * 14, break_on_hyphens=False) for line in lines)


def _lines(row: Row) -> Iterator[str]:
    yield f"{row.state:<12}{row.file}"
    about = [row.project, row.reference, row.revision and f"revision {row.revision}", row.date]
    facts = [
        row.verdict and f"{row.kind} {row.fingerprint}: {row.verdict}",
        row.renew_by and f"renew by {row.renew_by}",
    ]
    details = [", ".join(filter(None, about)), _joined(*facts), *row.signers.split("; ")]
    details += [row.superseded_by and f"superseded by {row.superseded_by}", row.note]
    details += [row.corrections and f"corrections: {row.corrections}"]
    yield from (" " * 12 + detail for detail in details if detail)
