"""What the first page says: the worst check of each kind, the advisories, and what was not checked."""

from dataclasses import dataclass
from typing import Any

from calcreport.engine.checks import severity
from calcreport.engine.roles import ALWAYS_LISTED, EXAMPLE_INPUTS, UNUSED_INPUTS, has_role
from calcreport.record.types import CheckEntry, Record
from calcreport.record.walking import is_submission, printed_sections

_MOST_ADVISORIES, _MOST_OMISSIONS = 4, 16
# In millimetres: the page below its top edge, less all but the rows; and one row.
_ROOM, _ROW = 168, 5


@dataclass(frozen=True)
class Row:
    """The worst of a group of checks."""

    section: int
    id: str
    check: CheckEntry
    count: int
    failures: int


@dataclass(frozen=True)
class Listed:
    """The first few of a list, and how many more there are."""

    shown: list[Any]
    more: int


@dataclass(frozen=True)
class Summary:
    made: int
    failed: int
    unsolved: int
    governing: Listed
    advisories: Listed
    omissions: Listed
    failing_sections: Listed


def governing_rows(record: Record, statuses: tuple[str, ...] = ("pass", "fail")) -> list[Row]:
    """The worst check of each group, over all sections, in the order of the report."""
    groups: dict[str, list[tuple[int, str, CheckEntry]]] = {}
    for index, section in enumerate(record["sections"]):
        for id, check in section["checks"].items():
            if check["status"] in statuses:
                groups.setdefault(check["group"], []).append((index, id, check))
    return [
        Row(*max(group, key=lambda item: _severity(item[2])), len(group), sum(c["status"] == "fail" for *_, c in group))
        for group in groups.values()
    ]


def summarise(record: Record, header_height: int) -> Summary:
    rows, advisories = governing_rows(record), governing_rows(record, ("advisory",))
    # A submission's summary may run on to further sheets.
    sections, pages = record["sections"], 3 if is_submission(record) else 1
    return Summary(
        made=sum(row.count for row in rows + advisories),
        failed=sum(row.failures for row in rows),
        unsolved=sum(len(section["unsolved"]) for section in sections),
        governing=_worst(
            [
                row
                for row in rows
                if row.check["binding"] or row.failures or (pages > 1 and has_role(row.check, ALWAYS_LISTED))
            ],
            pages * (_ROOM - header_height) // _ROW - 4 * (len(sections) > 1),
        ),
        advisories=_worst(advisories, _MOST_ADVISORIES * pages),
        omissions=_first(omitted(record), _MOST_OMISSIONS * pages),
        failing_sections=_first([section["name"] for section in sections if section["status"] == "fail"], 4),
    )


def omitted(record: Record) -> list[str]:
    """What leads any section's list leads the report's, and unused inputs are never cut off."""
    places = [
        ({EXAMPLE_INPUTS: -1, UNUSED_INPUTS: 0}.get(check.get("role", ""), place), check["group"])
        for section in printed_sections(record)
        for place, check in enumerate(one for one in section["checks"].values() if one["status"] == "not checked")
    ]
    return list(dict.fromkeys(group for _, group in sorted(places, key=lambda one: one[0])))


def _severity(check: CheckEntry) -> tuple[int, float]:
    return severity(check["status"], check["utilisation"])


def _first(items: list[Any], most: int) -> Listed:
    return Listed(items[:most], max(len(items) - most, 0))


def _worst(rows: list[Row], most: int) -> Listed:
    ranked = sorted(range(len(rows)), key=lambda index: _severity(rows[index].check), reverse=True)
    return Listed([rows[index] for index in sorted(ranked[:most])], max(len(rows) - most, 0))
