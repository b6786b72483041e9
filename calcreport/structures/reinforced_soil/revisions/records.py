"""The table of changes between two records of a whole wall: its stretches, its bill and its other inputs."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence

from calcreport.engine.checks import overall, severity
from calcreport.engine.roles import DETAILING, has_role
from calcreport.engine.units import read_unit
from calcreport.record.graph import is_given
from calcreport.record.types import Record, Section, SolvedValue
from calcreport.record.walking import all_blocks
from calcreport.report.checking import ChangedInput, ChangedLine, RevisionTable
from calcreport.report.content.symbols import unit_text
from calcreport.report.content.working import VERDICTS
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.revisions.pieces import Revision, Verdict
from calcreport.structures.reinforced_soil.revisions.stretches import (
    NONE,
    Match,
    changed_stretch,
    count_of,
    is_typical,
    matches_of,
    quantity_line,
)
from calcreport.structures.reinforced_soil.section.site import wall_name

_NOTE = (
    "Each stretch is compared with what stood on the same side between the same chainages, and only what has changed "
    "is listed. A level or height is given at the chainage where it has changed most. The utilisation is that of the "
    "section's governing check, and passes at 1 or less; a rule of detailing counts only if it fails. A stretch's "
    "quantities are net, and are measured as in the bill of quantities."
)
# The sizes that the stretches' own lines give, and the inputs that are copied from the wall opposite.
_OF_THE_LAYOUT = re.compile(r"wall\.(H_f|L|D_m)$|(layer|secondary|steps|conditions|global\.other|back_to_back)\.")
# The bill numbers these in the order in which it meets them, so they are matched by name.
_NUMBERED = re.compile(r"quantities\.(total|product|tails)_\d")
_PRICING = re.compile(r".*\.(rate|cost(_\d+)?|p)")
_TOTAL = "quantities.cost"
_MOST_NAMED = 6

#: By section and by id.
_Values = Mapping[str, Mapping[str, SolvedValue]]


def revision_table(old: Record, new: Record) -> RevisionTable | None:
    """None unless both are of a wall with chainages."""
    if not all("package" in one and any(wall["ends"] for wall in one["package"]["walls"]) for one in (old, new)):
        return None
    values = _values_of(old), _values_of(new)
    before, after = _revision(old, values[0]), _revision(new, values[1])
    matches = matches_of(before, after)
    rows = [changed_stretch(match, new.get("units") == "US") for match in matches]
    stretches, unchanged = (
        [row for row in rows if row],
        [one for one, row in zip(matches, rows, strict=True) if not row],
    )
    typical = is_typical(before) or is_typical(after)
    return {
        "summary": " ".join([count_of(stretches, len(unchanged)), *_utilisations(unchanged)]),
        "stretches": stretches,
        "unchanged": len(unchanged),
        "note": _NOTE,
        "bill": list(_bill(old, new)),
        "has_typical_sections": typical,
        "inputs": _inputs(matches, *values) if typical else [],
    }


def _values_of(record: Record) -> _Values:
    """What is given, and what a product's coverage is. A long wall's values are unpacked only this once."""
    return {
        section["name"]: {
            id: value for id, value in section["values"].items() if is_given(value) or id.startswith("product.")
        }
        for section in record["sections"]
    }


def _size(value: SolvedValue) -> float:
    """In kN and m, whatever units it is shown in."""
    size, unit = value["value"], value["unit"]
    if "display" in value and "recorded" in value["display"]:
        size, unit = value["display"]["recorded"]
    return size * read_unit(unit).factor if unit in ("ft", "inch") else size


def _revision(record: Record, values: _Values) -> Revision:
    walls, sections = record["package"]["walls"], dict[str, list[Section]]()
    names = {wall["section"] for wall in walls}
    for section in record["sections"]:
        sections.setdefault(section["name"] if section["name"] in names else wall_name(section["name"]), []).append(
            section
        )
    verdicts = {name: _verdict(sections.get(name, [])) for name in names}

    def of_products(symbol: str) -> dict[str, float]:
        return {
            value["label"].rpartition(": ")[0]: _size(value)
            for own in values.values()
            for id, value in own.items()
            if id.startswith("product.") and id.endswith(f".{symbol}")
        }

    by_wall = {wall["name"]: verdicts[wall["section"]] for wall in walls}
    return Revision(walls, by_wall, record["package"].get("widths", []), of_products("b_s"), of_products("R_c"))


def _verdict(sections: Sequence[Section]) -> Verdict:
    """Over all that one wall gives: a flooded one is also calculated drained."""
    status = overall(section["status"] for section in sections) if sections else "not checked"
    checks = [
        check
        for section in sections
        for check in section["checks"].values()
        if check["status"] == "fail"
        or (check["status"] == "pass" and check["binding"] and not has_role(check, DETAILING))
    ]
    if not checks:
        return Verdict(VERDICTS[status], status, status == "fail")
    # A check that only repeats another's figure comes later, and says less.
    worst = max(checks, key=lambda one: severity(one["status"], one["utilisation"] and round(one["utilisation"], 9)))
    why = f"Governing utilisation {worst['printed']}: {worst['label']}" if "printed" in worst else worst["label"]
    return Verdict(f"{VERDICTS[status]} {why}", status, status == "fail", worst["utilisation"])


def _utilisations(unchanged: Sequence[Match]) -> Iterator[str]:
    """Other soils or loads move these, and so may another stretch of the same typical section."""
    pairs = [
        (one.piece.wall["name"], one.old[0].verdict.utilisation or 0, one.piece.verdict.utilisation or 0)
        for one in unchanged
    ]
    if moved := [one for one in pairs if abs(one[2] - one[1]) >= 0.001]:
        name, old, new = max(moved, key=lambda one: abs(one[2] - one[1]))
        yield (
            f"In {len(moved)} of those the verdict stands but the governing utilisation has moved, most of all in "
            f"{name}, from {old:.3f} to {new:.3f}."
        )


def _bill(old: Record, new: Record) -> Iterator[ChangedLine]:
    before, after = _items(old), _items(new)
    for key in sorted(after | before, key=lambda key: key[0] == _TOTAL):
        name = (after.get(key) or before[key])[0]
        was, now = (items[key][1] if key in items else None for items in (before, after))
        yield quantity_line(key[0], name, was, now, key[1], 0 if key[0] == _TOTAL else 1)


def _items(record: Record) -> dict[tuple[str, str], tuple[str, float]]:
    """By its key and its unit: the name and the quantity, with any allowance, of each item that is measured."""
    if not (overview := record.get("overview")):
        return {}
    values, items = dict(overview["values"].items()), {}
    tables = (one for one in all_blocks(overview["outline"]) if one["kind"] == "table" and has_role(one, roles.BILL))
    for row in (row for table in tables for row in table["rows"]):
        ids = [cell["id"] for cell in row if cell.get("id") in values]
        ids = [id for id in ids if id == _TOTAL or not _PRICING.fullmatch(id)]
        if ids:
            name, value = row[0]["text"], values[ids[-1]]
            key = name if _NUMBERED.match(ids[-1]) else ".".join(ids[-1].split(".")[:2])
            items[key, unit_text(value["unit"])] = "Total amount" if key == _TOTAL else name, value["value"]
    return items


def _inputs(matches: Sequence[Match], old: _Values, new: _Values) -> list[ChangedInput]:
    """Each change once, however many sections have it. A section is compared with those that stood in its place."""
    pairs = [(was.wall["section"], one.new.wall["section"]) for one in matches if one.new for was in one.old]
    sections = {now for _, now in pairs}
    # Slopes and ground models have no stretches.
    pairs += [(name, name) for name in new if name in old and wall_name(name) not in sections]
    found: dict[tuple[str, str, str], dict[str, None]] = {}
    for was, now in dict.fromkeys(pairs):
        for change in _changed_inputs(old.get(was, {}), new.get(now, {}), now in sections):
            found.setdefault(change, {})[now] = None
    return [
        {"what": what, "old": was, "new": now, "where": "All" if sections <= set(names) else _listed(list(names))}
        for (what, was, now), names in found.items()
    ]


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_MOST_NAMED]) + f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)


def _changed_inputs(
    old: Mapping[str, SolvedValue], new: Mapping[str, SolvedValue], is_a_wall: bool
) -> Iterator[tuple[str, str, str]]:
    def difference(id: str) -> float:
        return _size(new[id]) - _size(old[id]) if id in old and id in new else 0.0

    for id, value in {**old, **new}.items():
        was, now = old.get(id), new.get(id)
        if not is_given(value) or (is_a_wall and _OF_THE_LAYOUT.match(id)):
            continue
        if was and now:
            # A borehole's strata are measured from the ground, so the first is thinner under a deeper pad.
            follows_pad = id.endswith("stratum.1.t") and abs(difference(id) + difference("wall.D_m")) < 1e-6
            if follows_pad or math.isclose(_size(was), _size(now), rel_tol=1e-9, abs_tol=1e-12):
                continue
        elif value["kind"] == "factor" or id.startswith("product."):
            # These come and go with the checks that are made and the products that are used.
            continue
        before, after = (f"{one['printed']} {unit_text(one['unit'])}".strip() if one else NONE for one in (was, now))
        yield value["label"], before, after
