"""A checker's ticks and comments, as the HTML report saves them, held against a record."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, Field, ValidationError

from calcreport.engine.errors import ProjectError
from calcreport.project.text import LARGEST_FILE, decode_text, read_bytes
from calcreport.record.io import fingerprint
from calcreport.record.types import Entry, Record, Section
from calcreport.record.walking import printed_sections
from calcreport.report.attachments.bundle import printable
from calcreport.report.checking import Review, ReviewMark
from calcreport.report.content.us_units import as_shown
from calcreport.report.html.tracing import line_of

_Text = Annotated[str, Field(max_length=4000)]


class _Mark(BaseModel):
    section: _Text
    id: _Text
    #: The line as it stood when it was ticked.
    line: Annotated[str, Field(max_length=100_000)] = ""
    ticked: bool = False
    comment: _Text = ""
    response: _Text = ""
    closed: bool = False


class _Reviewed(BaseModel):
    title: _Text
    reference: _Text = ""


class _Review(BaseModel):
    format: Literal[1]
    record: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
    marks: list[_Mark]
    reviewer: Annotated[str, Field(max_length=80)] = ""
    date: Annotated[str, Field(max_length=40)] = ""
    #: An earlier release did not write it.
    report: _Reviewed | None = None


def read_review(path: Path, record: Record) -> Review:
    """Each mark gains its `label`, and `stale` where its line has changed or gone."""
    try:
        review = _Review.model_validate_json(decode_text(read_bytes(path, LARGEST_FILE), path))
    except ValidationError as error:
        first = error.errors()[0]
        raise ProjectError(
            f"{path}: this is not a review of format 1 ({'/'.join(map(str, first['loc'])) or 'the file'}: "
            f"{first['msg'][:80]}). "
            "Use the file that the HTML report's Save review button writes."
        ) from None
    ours = _Reviewed(title=record["project"]["title"], reference=record["project"]["reference"])
    if review.report and review.report != ours:
        raise ProjectError(
            f"{path}: this reviews {_named(review.report)}, and not {_named(ours)}. Give the review of this report."
        )
    sections = {section["name"]: section for section in printed_sections(as_shown(record))}
    if review.marks and sections.keys().isdisjoint(mark.section for mark in review.marks):
        raise ProjectError(
            f'{path}: this reviews a section "{review.marks[0].section}", which is not here. Give the '
            "review of this project."
        )
    return {
        "record": review.record,
        "current": review.record == fingerprint(record),
        "marks": [_held_against(mark, sections.get(mark.section)) for mark in review.marks],
        "reviewer": review.reviewer,
        "date": review.date,
    }


def _held_against(mark: _Mark, section: Section | None) -> ReviewMark:
    entry: Entry | None = None
    if section:
        entry = section["checks"].get(mark.id) or section["unsolved"].get(mark.id) or section["values"].get(mark.id)
    return {
        "section": mark.section,
        "id": mark.id,
        "line": mark.line,
        "ticked": mark.ticked,
        "comment": mark.comment,
        "response": mark.response,
        "closed": mark.closed,
        "label": entry["label"] if entry else "No longer in the calculation",
        "stale": entry is None or line_of(entry) != mark.line,
    }


def _named(report: _Reviewed) -> str:
    return printable(f'"{report.title[:200]}"' + f" ({report.reference[:80]})" * bool(report.reference))
