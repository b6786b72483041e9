"""What a report may show beside its record: the changes from an earlier revision, and a checker's review."""

from typing import Generic, Literal, NotRequired, TypedDict, TypeVar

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


class ChangedLine(TypedDict):
    """One thing about a stretch, or one item of the bill, as it is printed. `key` says which, for a program."""

    key: str
    what: str
    old: str
    new: str
    #: The difference, where there is one and it is a number.
    change: str


class ChangedStretch(TypedDict):
    name: str
    side: str
    #: In metres.
    chainages: list[float] | None
    state: Literal["changed", "added", "removed"]
    #: Whether it now fails. The last of its lines is its verdict.
    fails: bool
    lines: list[ChangedLine]


class ChangedInput(TypedDict):
    what: str
    old: str
    new: str
    #: The sections that have it.
    where: str


class RevisionTable(TypedDict):
    """What changed along a structure that has chainages, in an engineer's terms."""

    #: Sentences that count the stretches.
    summary: str
    stretches: list[ChangedStretch]
    unchanged: int
    #: How to read the stretches.
    note: str
    bill: list[ChangedLine]
    #: If so, `inputs` has the other inputs that changed, and is shown in place of every section's values.
    has_typical_sections: bool
    inputs: list[ChangedInput]


class Changes(TypedDict):
    differs: bool
    status: OldAndNew[Status]
    revision: OldAndNew[str]
    title_block: list[TitleBlockChange]
    sections_added: list[str]
    sections_removed: list[str]
    sections: list[SectionChanges]
    table: NotRequired[RevisionTable]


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
