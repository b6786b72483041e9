"""The data behind the HTML report's trace panel: every value and check, packed section by section."""

import base64
from collections.abc import Iterator, Mapping
from typing import Final

from isal import igzip

from calcreport.record.io import as_json
from calcreport.record.types import Entry, Record, Section
from calcreport.record.walking import printed_sections

_TRACED: Final = ("values", "unsolved", "checks", "interpretations")


def line_of(entry: Entry) -> str:
    """What a tick vouches for: the line as printed. It goes stale when this changes. formulas.js has its twin."""
    parts: list[Mapping[str, object]] = [entry["left"], entry["right"], entry] if "left" in entry else [entry]
    keys = ("formula", "substituted", "printed", "unit", "status")
    return "|".join(str(part[key]) for part in parts for key in keys if key in part)


def trace_of(section: Section) -> dict[str, object]:
    return {key: section[key] for key in _TRACED}


def trace_data(record: Record) -> Iterator[dict[str, object]]:
    for section in printed_sections(record):
        twin = section.get("same_as")
        yield {"name": section["name"], "same_as": twin, "data": "" if twin else _packed(section)}


def _packed(section: Section) -> str:
    text = ",".join(f'"{key}":{as_json(section[key])}' for key in _TRACED)
    return base64.b64encode(igzip.compress(f"{{{text}}}".encode(), 1, mtime=0)).decode()
