"""Walking through a record."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

Entry = dict[str, Any]


def printed_sections(record: Mapping[str, Any]) -> list[Entry]:
    """The sections, after the overview of a whole wall if there is one."""
    return [*([record["overview"]] if "overview" in record else []), *record["sections"]]


def is_submission(record: Mapping[str, Any]) -> bool:
    """Whether it is laid out as a whole wall's package. An older record keeps the order in which it was signed."""
    return "overview" in record and "package" in record


def all_blocks(blocks: list[Any]) -> Iterator[Any]:
    """At any depth and any detail, each part before what it holds."""
    for block in blocks:
        yield block
        if block["kind"] == "part":
            yield from all_blocks(block["blocks"])


def assumptions_of(record: Mapping[str, Any]) -> list[tuple[str, str | None]]:
    """Each distinct assumption, with its clause."""
    return list(
        {(one["text"], one["clause"]): None for section in printed_sections(record) for one in section["assumptions"]}
    )


def has_ratios(checks: Iterable[Mapping[str, Any] | None]) -> bool:
    """Whether any gives a capacity to demand ratio in place of a factor of safety."""
    return any(check and check.get("safety", {}).get("is_ratio") for check in checks)
