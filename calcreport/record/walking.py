"""Walking through a record."""

import re
from collections.abc import Iterable, Iterator

from calcreport.record.types import Block, CheckEntry, Entry, Record, Section


def printed_sections(record: Record) -> list[Section]:
    """The sections, after the overview of a whole wall if there is one."""
    return [*([record["overview"]] if "overview" in record else []), *record["sections"]]


def is_submission(record: Record) -> bool:
    """Whether it is laid out as a whole wall's package. An older record keeps the order in which it was signed."""
    return "overview" in record and "package" in record


def all_blocks(blocks: Iterable[Block]) -> Iterator[Block]:
    """At any depth and any detail, each part before what it holds."""
    for block in blocks:
        yield block
        if block["kind"] == "part":
            yield from all_blocks(block["blocks"])


def assumptions_of(record: Record) -> list[tuple[str, str | None]]:
    """Each distinct assumption, with its clause."""
    return list(
        {(one["text"], one["clause"]): None for section in printed_sections(record) for one in section["assumptions"]}
    )


def has_ratios(checks: Iterable[CheckEntry | None]) -> bool:
    """Whether any gives a capacity to demand ratio in place of a factor of safety."""
    return any(check["safety"].get("is_ratio") for check in checks if check and "safety" in check)


def number_of(entry: Entry) -> float | None:
    """A value's number or a check's utilisation, if it has one."""
    if "value" in entry:
        return entry["value"]
    if "utilisation" in entry:
        return entry["utilisation"]
    return None


def unit_of(entry: Entry) -> str:
    """Of `number_of`, and so none for a check."""
    return entry["unit"] if "kind" in entry else ""


def predates_roles(record: Record) -> bool:
    """Whether it is of a release up to 0.4.0, in which walls were the only kind of structure."""
    release = [int(number) for number in re.findall(r"[0-9]{1,9}", record["program"]["version"])[:3]]
    return "kinds" not in record and release <= [0, 4, 0]


def any_check_has(record: Record, role: str) -> bool:
    return any(check.get("role") == role for section in record["sections"] for check in section["checks"].values())
