"""Tables made from a section that is already recorded."""

from collections.abc import Mapping, Sequence

from calcreport.engine.checks import severity
from calcreport.engine.rounding import format_fixed
from calcreport.record.types import CheckEntry, TableBlock, TableCell, TableColumn, ValueEntry

BLANK: TableCell = {"text": "–"}


def words(text: str) -> TableCell:
    return {"text": text}


def symbol(name: str) -> TableCell:
    return {"text": name, "symbol": True}


def unit_of(value: ValueEntry) -> str:
    return value["converted"]["unit"] if "converted" in value else value["unit"]


def number(values: Mapping[str, ValueEntry], id: str, decimals: int | None = None) -> TableCell:
    if (value := values.get(id)) is None:
        return BLANK
    if "value" not in value:
        return {"text": "none", "id": id}
    if "converted" in value:
        return {"text": value["converted"]["printed"], "id": id}
    if decimals is None:
        return {"text": value["printed"], "id": id}
    fixed = format_fixed(value["value"], decimals)
    # A column's decimals never cut short what was given.
    is_cut = value["kind"] == "input" and float(fixed) != float(value["printed"])
    return {"text": value["printed"] if is_cut else fixed, "id": id}


def worst(checks: Mapping[str, CheckEntry], ids: Sequence[str]) -> str:
    return max(ids, key=lambda id: severity(checks[id]["status"], checks[id]["utilisation"]))


def verdict(checks: Mapping[str, CheckEntry], ids: Sequence[str]) -> TableCell:
    """The worst of those that were made."""
    if not (made := [id for id in ids if id in checks and checks[id]["status"] != "not checked"]):
        return BLANK
    id = worst(checks, made)
    return {"text": checks[id].get("printed", ""), "id": id, "status": checks[id]["status"]}


def column(title: str, symbol: str = "", unit: str = "", width: float = 1) -> TableColumn:
    return {"title": title, "symbol": symbol, "unit": unit, "width": width}


def table(
    caption: str, columns: Sequence[TableColumn], rows: Sequence[Sequence[TableCell]], role: str
) -> list[TableBlock]:
    """Without its empty columns; and nothing at all if it has no rows."""
    kept = [at for at in range(len(columns)) if any(row[at] is not BLANK for row in rows)]
    if not kept:
        return []
    block: TableBlock = {
        "kind": "table",
        "caption": caption,
        "columns": [columns[at] for at in kept],
        "rows": [[row[at] for at in kept] for row in rows],
        "runs_on": len(rows) > 8,
        "is_dense": True,
        "role": role,
    }
    return [block]
