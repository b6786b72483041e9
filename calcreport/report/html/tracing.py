"""The data behind the HTML report's trace panel: every value and check, packed section by section."""

import base64
import gzip
import json
from collections.abc import Mapping
from typing import Any

from calcreport.report.walking import Entry, printed_sections

# What the panel shows. The rest of an entry stays in the record.
_KEPT = frozenset(
    (
        "label",
        "symbol",
        "kind",
        "unit",
        "inputs",
        "clause",
        "method",
        "reason",
        "printed",
        "expression",
        "numbers",
        "status",
        "utilisation",
        "relation",
        "left",
        "right",
        "typed",
    )
)


def line_of(entry: Entry) -> str:
    """What a tick vouches for: the line as printed. It goes stale when this changes."""
    sides = [entry[side] for side in ("left", "right") if side in entry]
    keys = ("formula", "substituted", "printed", "unit", "status")
    return "|".join(part[key] for part in (*sides, entry) for key in keys if key in part)


def trace_of(section: Entry) -> Entry:
    entries = {
        id: {key: value for key, value in entry.items() if key in _KEPT}
        | {"line": line_of(entry), "reading": _reading(entry)}
        for kind in ("values", "unsolved", "checks")
        for id, entry in section[kind].items()
    }
    return {"entries": entries, "readings": [one["text"] for one in section["interpretations"]]}


def trace_data(record: Mapping[str, Any]) -> list[dict[str, Any]]:
    packed: dict[str, str] = {}
    for section in printed_sections(record):
        if "same_as" in section:
            packed[section["name"]] = ""
            continue
        text = json.dumps(trace_of(section), separators=(",", ":"))
        packed[section["name"]] = base64.b64encode(gzip.compress(text.encode(), 2, mtime=0)).decode()
    return [
        {"name": section["name"], "same_as": section.get("same_as"), "data": packed[section["name"]]}
        for section in printed_sections(record)
    ]


def _reading(entry: Entry) -> int | None:
    return entry["reference"].get("interpretation") if entry["reference"] else None
