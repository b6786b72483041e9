"""Whether a PDF's pages show what its record holds. It reads their text, so it does not depend on the layout."""

import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate

import pypdfium2

from calcreport.archive.pages.overlays import overlays
from calcreport.archive.pages.page_text import bare, texts_of
from calcreport.archive.pages.statements import drawing_faults, report_faults
from calcreport.record.types import CheckEntry, Entry, FactorOfSafety, Record, Side
from calcreport.record.walking import is_submission
from calcreport.report.attachments.bundle import Bundle, printable
from calcreport.report.content.outline import Outline
from calcreport.report.content.working import VERDICTS
from calcreport.report.presentation import presentation_of
from calcreport.report.report import Report

OWN_TEMPLATES = (
    "An office's own templates set these pages, so only the numbers and verdicts of the working are held against the "
    "record. Compare the cover and the summary with the title and the verdict given here."
)
_TOKEN = re.compile(r"NOT O\.K\.|O\.K\.|ADVISORY|\d+(?:\.\d+)?", re.ASCII)
_NEIGHBOURS = re.compile(r"(?<![\d.])[\d.]+(?: [\d.]+)+")
_SHORTEST_BROKEN, _MOST_PIECES = 6, 24


def page_faults(bundle: Bundle, record: Record) -> list[str]:
    try:
        (pages, written), faults = texts_of(bundle.content), overlays(bundle)
    except pypdfium2.PdfiumError:
        return ["the pages cannot be read"]
    fingerprint, is_drawings = bundle.fingerprint, bundle.manifest.kind == "drawings"
    ours = is_drawings or not bundle.manifest.office_templates
    unmarked = [number for number, text in enumerate(written, 1) if ours and bare(fingerprint) not in bare(text)]
    faults += [f"sheet {number} does not bear this calculation's fingerprint, {fingerprint}" for number in unmarked[:3]]
    if is_drawings:
        faults += drawing_faults(bundle, record, written)
    else:
        report = Report(record)
        faults += number_faults(bundle, report, pages) or report_faults(bundle, report, written)
    return [printable(fault) for fault in faults]


def number_faults(bundle: Bundle, report: Report, pages: list[str]) -> list[str]:
    ours = not bundle.manifest.office_templates
    lines = _lines(report, bundle, with_summary=ours)
    owners = [(sys.intern(token), id) for id, text in lines for token in _TOKEN.findall(text)]
    # An office's stylesheet may set the text in another order. Ours need counting only to say what is missing.
    misplaced = _misplaced(owners, " ".join(pages)) if ours else []
    missing = _missing(owners, pages) if misplaced or not ours else []
    return missing or misplaced


def _missing(owners: list[tuple[str, str]], pages: list[str]) -> list[str]:
    wanted, owner = Counter(token for token, _ in owners), dict(reversed(owners))
    found = _counted(pages)
    if broken := {token for token in wanted - found if len(token) >= _SHORTEST_BROKEN}:
        found = _counted(_NEIGHBOURS.sub(lambda run: _rejoined(run[0].split(" "), broken), page) for page in pages)
    return [
        f"the pages show {token} ({owner[token]}) {found[token]} times, where {wanted[token]} are due"
        for token in wanted - found
    ]


def _counted(pages: Iterable[str]) -> Counter[str]:
    return Counter(token for page in pages for token in _TOKEN.findall(page))


def _rejoined(pieces: list[str], broken: set[str]) -> str:
    """A piece is read once, so that it cannot also stand for a number that was taken out."""
    read, at = [], 0
    while at < len(pieces):
        joins = list(accumulate(pieces[at : at + _MOST_PIECES]))
        last = max((count for count, joined in enumerate(joins) if joined in broken), default=0)
        read.append(joins[last])
        at += last + 1
    return " ".join(read)


def _misplaced(owners: list[tuple[str, str]], text: str) -> list[str]:
    """Numbers must come in their order, so that two cannot be exchanged."""
    at = 0
    for token, id in owners:
        if (end := _end_of_next(token, text, at)) is None:
            return [f"the pages do not show {token} where {id} belongs"]
        at = end
    return []


def _end_of_next(token: str, text: str, start: int) -> int | None:
    """A long number may have been broken across the lines of a narrow cell."""
    for found in _TOKEN.finditer(text, start):
        if found[0] == token:
            return found.end()
        if len(token) >= _SHORTEST_BROKEN and token.startswith(found[0]):
            broken = re.compile(rf"(?<![\d.]){' ?'.join(map(re.escape, token))}(?![\d.])")
            if whole := broken.match(text, found.start()):
                return whole.end()
    return None


def _lines(report: Report, bundle: Bundle, with_summary: bool) -> Iterator[tuple[str, str]]:
    """The id and the text of each thing that must be on the pages, in order."""
    record = report.shown
    if with_summary:
        yield "the verdict", VERDICTS[record["status"]]
        for name, numbers, status in presentation_of(record).sections_figures(record) if is_submission(record) else ():
            yield name, " ".join([*(text.partition("e")[0] for text in numbers), VERDICTS[status]])
        for row in report.summary.governing.shown:
            yield (
                row.id,
                f"{_sides(row.check)} {_safety(row.check)} {_plain(row.check)} {VERDICTS[row.check['status']]}",
            )
    for item in Outline(record, bundle.manifest.detail):
        match item["kind"]:
            case "inputs":
                yield from ((row["id"], _plain(row["entry"])) for row in item["rows"])
            case "step":
                yield item["id"], " ".join(item["lines"])
            case "check":
                check = item["entry"]
                yield (
                    item["id"],
                    f"{_safety(check)} {_plain(check)} {' '.join(item['lines'])} {_sides(check)} "
                    f"{VERDICTS[check['status']]}",
                )
            case "table":
                for cell in (cell for row in item["rows"] for cell in row if "id" in cell or "of" in cell):
                    verdict = VERDICTS[cell["status"]] if cell.get("status") in ("fail", "advisory") else ""
                    yield cell.get("id") or cell["of"], f"{cell['text'].partition('e')[0]} {verdict}"


def _plain(entry: Entry | Side | FactorOfSafety) -> str:
    return str(entry.get("printed", "")).partition("e")[0]


def _safety(check: CheckEntry) -> str:
    return _plain(check["safety"]) if "safety" in check else ""


def _sides(check: CheckEntry) -> str:
    return f"{_plain(check['left'])} {_plain(check['right'])}" if "numbers" in check else ""
