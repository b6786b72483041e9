"""What a report may show beside its record: the changes from an earlier revision, and a checker's review."""

from typing import Generic, NotRequired, TypedDict, TypeVar

from calcreport.record.types import Status

_T = TypeVar("_T")


class OldAndNew(TypedDict, Generic[_T]):
    old: _T
    new: _T


class TitleBlockChange(TypedDict):
    key: str
    old: str
    new: str


class Change(TypedDict):
    """Of one value or check. `old` and `new` are a value's number or a check's utilisation."""

    id: str
    label: str
    old: float | None
    new: float | None
    unit: str
    old_text: str
    new_text: str
    #: For a step whose formula is where a change starts.
    working: NotRequired[OldAndNew[str]]
    # For a result: the ids of the changed inputs behind it, and its verdicts if they differ.
    causes: NotRequired[list[str]]
    is_check: NotRequired[bool]
    old_status: NotRequired[Status | None]
    new_status: NotRequired[Status | None]
    #: For the report only: the causes in words.
    why: NotRequired[str]


class SectionChanges(TypedDict):
    name: str
    inputs: list[Change]
    verdicts: list[Change]
    results: list[Change]
    added: list[str]
    removed: list[str]
    # For the report only: how many results are not listed, and the ids to mark in the margin.
    others: NotRequired[int]
    marked: NotRequired[set[str]]


class Changes(TypedDict):
    differs: bool
    status: OldAndNew[Status]
    revision: OldAndNew[str]
    title_block: list[TitleBlockChange]
    sections_added: list[str]
    sections_removed: list[str]
    sections: list[SectionChanges]


class ReviewMark(TypedDict):
    """A checker's tick or comment on one value or check."""

    section: str
    id: str
    line: str
    ticked: bool
    comment: str
    response: str
    closed: bool
    label: str
    #: Whether its line has changed or gone since.
    stale: bool


class Review(TypedDict):
    #: The SHA-256 of the record that was reviewed, and whether that is the report's own.
    record: str
    current: bool
    marks: list[ReviewMark]
    reviewer: str
    date: str
