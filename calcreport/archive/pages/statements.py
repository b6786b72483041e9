"""Whether the words on a report's sheets, and all the lettering of drawings, are those of the record."""

import re
from collections.abc import Iterator
from itertools import islice

from calcreport.archive.pages.following import Follower, Mismatch
from calcreport.archive.pages.page_text import RIGHT_TO_LEFT, bare, shaped_letters, unmirrored
from calcreport.archive.pages.phrases import Phrase, Phrases
from calcreport.engine.errors import ReportError
from calcreport.record.types import Record
from calcreport.report.attachments.bundle import Bundle
from calcreport.report.cad.drawing_set import drawing_set
from calcreport.report.content.working import VERDICTS
from calcreport.report.report import Report

_CONTENTS = re.compile(r"ContentsSummary\.{5}")
_CHANGES, _COMMENTS = bare("Changes from the previous revision..."), bare("Comments and responses...")
_NEW_VERDICT = re.compile(r"Theverdictwas(?:NOT)?(?:O\.K\.|CHECKED)andis((?:NOT)?(?:O\.K\.|CHECKED))Abar")
_VERDICT = re.compile(r"(?:NOT)?O\.K\.(?:Checksmade:|Checksthatfail:|Valueswithnosolution:)")


def report_faults(bundle: Bundle, report: Report, pages: list[str]) -> list[str]:
    phrases = Phrases(report, bundle.manifest)
    if bundle.manifest.office_templates:
        return _stray_verdicts(phrases, pages)
    try:
        sheets = list(_without_frames(phrases, bundle, pages))
        front = next((at for at, sheet in enumerate(sheets) if _CONTENTS.search(sheet)), 0)
        if not front:
            return ["the summary and the contents are not at the front"]
        _follow_front(phrases, Follower(sheets[:front], 1, _is_turned(pages[:front])), len(pages))
        if bundle.manifest.engine == "typst":
            due = " ".join([phrases.title_block(), *(cell for one in phrases.front() for cell in one.cells)])
            if shaped_letters(due) != shaped_letters(" ".join(pages[:front])):
                return ["a name on the cover or in the summary is not spelt as in the record"]
        _follow_working(phrases, sheets[front:], front + 1, _is_turned(pages), report.shown["status"])
    except Mismatch as fault:
        return [str(fault)]
    return []


def drawing_faults(bundle: Bundle, record: Record, pages: list[str]) -> list[str]:
    try:
        sheets = drawing_set(record, bundle.fingerprint).sheets
    except ReportError:
        return ["its record gives no drawings"]
    if len(sheets) != len(pages):
        return [f"it has {len(pages)} sheets, where its record gives {len(sheets)}"]
    faults = []
    for number, (sheet, page) in enumerate(zip(sheets, pages, strict=True), 1):
        lettering = [words.text for pane in sheet.panes for words in pane.lettering()]
        follower = Follower([bare(page)], number, _is_turned([page]))
        try:
            follower.follow(Phrase([text]) for text in lettering)
            follower.finish(f"sheet {number}", 0)
        except Mismatch as fault:
            faults.append(str(fault))
        if shaped_letters(page) != shaped_letters(" ".join(lettering)):
            faults.append(f"a name on sheet {number} is not spelt as in the record")
    return faults


def _is_turned(pages: list[str]) -> bool:
    return any(map(RIGHT_TO_LEFT.search, pages))


def _without_frames(phrases: Phrases, bundle: Bundle, pages: list[str]) -> Iterator[str]:
    """Each sheet's own text. Its title block, its number and its footer come last, in an order that varies."""
    title_block, footer = phrases.title_block(), bare(phrases.footer(bundle.fingerprint))
    due, is_turned = bare(title_block), RIGHT_TO_LEFT.search(title_block)
    letters = shaped_letters(title_block) if bundle.manifest.engine == "typst" else set()
    for number, page in enumerate(pages, 1):
        text = bare(page)
        for part, what in ((footer, "the record's footer"), (f"sheet{number}of{len(pages)}", "its own number")):
            before, found, after = text.rpartition(part)
            if not found:
                raise Mismatch(f"sheet {number} of {len(pages)} does not bear {what}")
            text = before + after
        own, block = text[: -len(due)], text[-len(due) :]
        is_right = sorted(unmirrored(block)) == sorted(unmirrored(due)) if is_turned else block == due
        numbers = re.findall(r"[0-9]+\.[0-9]+", title_block)
        if not (is_right and all(one in block for one in numbers) and letters <= shaped_letters(page)):
            raise Mismatch(f'the title block of sheet {number} does not read "{" ".join(title_block.split())}"')
        yield own


def _follow_front(phrases: Phrases, follower: Follower, total: int) -> None:
    front = list(phrases.front())
    follower.follow(front)
    follower.finish("the cover or the summary", len(str(total)) * sum(len(one.cells) > 1 for one in front))


def _follow_working(phrases: Phrases, sheets: list[str], first: int, is_turned: bool, status: str) -> None:
    follower, contents = Follower(sheets, first, is_turned), list(phrases.contents())
    follower.follow(contents)
    listing = "".join(sheets[: 2 + len(contents) // 20])
    follower.allow("".join(re.findall(r"\.{2,}", listing)) + "." * len(contents))
    # The changes since another revision, and a checker's comments, are not in the record.
    if _CHANGES in listing:
        follower.allow(_CHANGES)
        follower.skip_to(islice(phrases.working(), 2))
        if any(found != bare(VERDICTS[status]) for sheet in sheets for found in _NEW_VERDICT.findall(sheet)):
            raise Mismatch(f"the list of changes does not give the record's verdict, {VERDICTS[status]}")
    follower.follow(phrases.working())
    if _COMMENTS in listing:
        follower.allow(_COMMENTS)
        follower.skip_the_rest()
    follower.finish("the working", len(str(first + len(sheets))) * (len(contents) + 2))


def _stray_verdicts(phrases: Phrases, pages: list[str]) -> list[str]:
    """An office's templates may word the sheets in any way, but not give another verdict in our words."""
    due = bare(phrases.verdicts()[0])
    return [
        f"sheet {number} gives a verdict that is not the record's"
        for number, page in enumerate(pages, 1)
        if any(not due.startswith(found) for found in _VERDICT.findall(bare(page)))
    ]
