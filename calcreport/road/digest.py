"""A recorded section cut down to one table of its checks, for all but the governing section of a long wall."""

import re
from collections.abc import Mapping
from typing import Any

from calcreport.engine.checks import severity

Entry = dict[str, Any]

GOVERNS_TITLE = "What governs"

_KINDS = {
    "sliding": "Sliding",
    "rupture": "Rupture",
    "pullout": "Pull-out",
    "connection": "Connection",
    "wedge": "Wedge",
}


def digest(section: Mapping[str, Any]) -> list[Entry]:
    """An outline that prints three tables, and the whole working only in a full report."""
    layers: dict[str, dict[str, tuple[str, Entry]]] = {}
    others: dict[str, tuple[str, Entry]] = {}
    for id, check in section["checks"].items():
        if check["status"] == "not checked" or (not check["binding"] and check["status"] == "pass"):
            continue
        layer = re.fullmatch(r"layer\.(\d+)\.\w+\.([a-z]+)\w*", id)
        group, key = (
            (layers.setdefault(layer[1], {}), layer[2])
            if layer and layer[2] in _KINDS
            else (others, check["group"].removesuffix(", static").removesuffix(", earthquake"))
        )
        if key not in group or _severity(check) > _severity(group[key][1]):
            group[key] = id, check
    return [
        _table(
            "The worst check of each kind",
            {"Check": 5, "Utilisation": 1},
            [[{"text": check["label"]}, _cell(id, check)] for id, check in others.values()],
        ),
        _table(
            "Each layer's greatest utilisations, in any case",
            dict.fromkeys(["Layer", *_KINDS.values()], 1),
            [
                [{"text": number}, *(_cell(*found[kind]) if kind in found else {"text": "–"} for kind in _KINDS)]
                for number, found in reversed(layers.items())
            ],
        ),
        *(table for part in section["outline"] if part.get("title") == GOVERNS_TITLE for table in part["blocks"]),
        {
            "kind": "part",
            "title": "",
            "detail": "full",
            "blocks": [part for part in section["outline"] if part.get("title") != GOVERNS_TITLE],
        },
    ]


def _severity(check: Entry) -> tuple[int, float]:
    return severity(check["status"], check["utilisation"])


def _cell(id: str, check: Entry) -> Entry:
    return {"text": check.get("printed", ""), "id": id, "status": check["status"]}


def _table(caption: str, widths: Mapping[str, int], rows: list[list[Entry]]) -> Entry:
    columns = [{"title": title, "symbol": "", "unit": "", "width": width} for title, width in widths.items()]
    return {"kind": "table", "caption": caption, "columns": columns, "rows": rows}
