"""Tables made from a section that is already recorded."""

from collections.abc import Mapping, Sequence
from typing import Any

from calcreport.engine.checks import severity
from calcreport.engine.rounding import format_fixed

Entry = dict[str, Any]

BLANK = {"text": "–"}


def words(text: str) -> Entry:
    return {"text": text}


def symbol(name: str) -> Entry:
    return {"text": name, "symbol": True}


def unit_of(value: Mapping[str, Any]) -> str:
    return str(value.get("converted", value)["unit"])


def number(values: Mapping[str, Entry], id: str, decimals: int | None = None) -> Entry:
    if (value := values.get(id)) is None:
        return BLANK
    if "value" not in value:
        return {"text": "none", "id": id}
    if decimals is None or "converted" in value:
        return {"text": value.get("converted", value)["printed"], "id": id}
    fixed = format_fixed(value["value"], decimals)
    # A column's decimals never cut short what was given.
    is_cut = value["kind"] == "input" and float(fixed) != float(value["printed"])
    return {"text": value["printed"] if is_cut else fixed, "id": id}


def worst(checks: Mapping[str, Entry], ids: Sequence[str]) -> str:
    return max(ids, key=lambda id: severity(checks[id]["status"], checks[id]["utilisation"]))


def verdict(checks: Mapping[str, Entry], ids: Sequence[str]) -> Entry:
    """The worst of those that were made."""
    if not (made := [id for id in ids if id in checks and checks[id]["status"] != "not checked"]):
        return BLANK
    id = worst(checks, made)
    return {"text": checks[id].get("printed", ""), "id": id, "status": checks[id]["status"]}


def column(title: str, symbol: str = "", unit: str = "", width: float = 1) -> Entry:
    return {"title": title, "symbol": symbol, "unit": unit, "width": width}


def table(caption: str, columns: Sequence[Entry], rows: Sequence[Sequence[Entry]], role: str) -> list[Entry]:
    """Without its empty columns; and nothing at all if it has no rows."""
    kept = [at for at in range(len(columns)) if any(row[at] is not BLANK for row in rows)]
    body = [[row[at] for at in kept] for row in rows]
    return (
        [
            {
                "kind": "table",
                "caption": caption,
                "columns": [columns[at] for at in kept],
                "rows": body,
                "runs_on": len(body) > 8,
                "is_dense": True,
                "role": role,
            }
        ]
        if kept
        else []
    )
