"""What changed between two revisions, by meaning."""

import math
from typing import Any

from calcreport.record.graph import Entry, RecordedGraph, is_given, shown

Changes = dict[str, Any]

# Smaller than any difference that could be typed, and larger than the noise of converting units.
_SAME = 1e-9
_MOST_LISTED = 25


def diff(old: Entry, new: Entry, tolerance: float = _SAME) -> Changes:
    """Plain JSON data. A change of the title block alone is listed, and is not a difference."""
    before, after = ({section["name"]: section for section in record["sections"]} for record in (old, new))
    if len(before) == len(after) == 1:
        before = dict(zip(after, before.values(), strict=True))
    sections = [_section(name, before[name], section, tolerance) for name, section in after.items() if name in before]
    sections = [
        section
        for section in sections
        if any(section[key] for key in ("inputs", "verdicts", "results", "added", "removed"))
    ]
    added, removed = [name for name in after if name not in before], [name for name in before if name not in after]
    quantities = (
        _section("The whole wall", old["overview"], new["overview"], tolerance)
        if "overview" in old and "overview" in new
        else None
    )
    if quantities and (quantities["inputs"] or quantities["results"]):
        sections.append(quantities)
    return {
        "differs": bool(sections or added or removed),
        "status": {"old": old["status"], "new": new["status"]},
        "revision": {"old": old["project"]["revision"], "new": new["project"]["revision"]},
        "title_block": [
            {"key": key, "old": old["project"].get(key, ""), "new": text}
            for key, text in new["project"].items()
            if text != old["project"].get(key, "")
        ],
        "sections_added": added,
        "sections_removed": removed,
        "sections": sections,
    }


def _section(name: str, old_section: Entry, new_section: Entry, tolerance: float) -> Entry:
    old, new = RecordedGraph(old_section), RecordedGraph(new_section)
    searched, causes = new.searched(), dict[str, frozenset[str]]()
    found: dict[str, list[Entry]] = {"inputs": [], "verdicts": [], "results": []}

    def row(id: str, **more: Any) -> Entry:
        was, now = old.entries.get(id), new.entries.get(id)
        entry = now or was
        assert entry
        return {
            "id": id,
            "label": entry["label"],
            "old": was and _number(was),
            "new": now and _number(now),
            "unit": entry.get("unit", "") if "kind" in entry else "",
            "old_text": shown(was) if was else "none",
            "new_text": shown(now) if now else "none",
            **more,
        }

    for id, entry in new.entries.items():
        was = old.entries.get(id)
        moved = has_moved(was, entry, tolerance)
        behind = frozenset[str]().union(*(causes.get(source, ()) for source in entry["inputs"]))
        if is_given(entry):
            behind = frozenset([id] * moved)
            found["inputs"] += [row(id)] * moved
        elif was and moved and id not in searched:
            # Another product, a load that has gone, or another formula: the step itself is where the change starts.
            gone = [
                source for source in was["inputs"] if source not in entry["inputs"] and is_given(old.entries[source])
            ]
            behind |= {source for source in gone if source not in new.entries}
            if working_of(was) != working_of(entry) and (not behind or any(source in new.entries for source in gone)):
                behind |= {id}
                found["inputs"].append(row(id, working={"old": _working_text(was), "new": _working_text(entry)}))
        causes[id] = behind if moved else frozenset()
        if was and moved and not is_given(entry):
            flipped = was.get("status") != entry.get("status")
            more = {"old_status": was["status"], "new_status": entry["status"]} if flipped else {}
            found["verdicts" if flipped else "results"].append(
                row(id, causes=sorted(behind), is_check="status" in entry, **more)
            )
        elif not was and entry.get("status") == "fail":
            found["verdicts"].append(row(id, causes=sorted(behind), is_check=True, old_status=None, new_status="fail"))
    found["inputs"] += [row(id) for id, entry in old.entries.items() if id not in new.entries and is_given(entry)]
    gone_inputs = [one["id"] for one in found["inputs"] if one["new"] is None]
    for result in (*found["verdicts"], *found["results"]):
        result["causes"] = result["causes"] or gone_inputs
    return {
        "name": name,
        **found,
        "added": [id for id in new.entries if id not in old.entries],
        "removed": [id for id in old.entries if id not in new.entries],
    }


def has_moved(was: Entry | None, now: Entry | None, tolerance: float) -> bool:
    return (
        was is None
        or now is None
        or not _equal(_number(was), _number(now), tolerance)
        or was.get("status") != now.get("status")
    )


def _number(entry: Entry) -> float | None:
    return entry.get("utilisation", entry.get("value"))


def _equal(old: float | None, new: float | None, tolerance: float) -> bool:
    return (
        old is new
        if old is None or new is None
        else math.isclose(old, new, rel_tol=tolerance, abs_tol=1e-3 * tolerance)
    )


def working_of(entry: Entry) -> object:
    return [entry[side]["expression"] for side in ("left", "right")] if "relation" in entry else entry.get("expression")


def _working_text(entry: Entry) -> str:
    formula = (
        f"{entry['left']['formula']} {entry['relation']} {entry['right']['formula']}"
        if "relation" in entry
        else entry.get("formula", "")
    )
    return f"{entry['label']}: {formula}"


def headline_results(section: Entry) -> tuple[list[Entry], int]:
    """The checks that moved most, else the values, and how many other results moved."""

    def change(result: Entry) -> float:
        return math.inf if result["old"] is None or result["new"] is None else abs(result["new"] - result["old"])

    checks = sorted((result for result in section["results"] if result["is_check"]), key=change, reverse=True)
    chosen = (checks or section["results"])[:_MOST_LISTED]
    return chosen, len(section["results"]) - len(chosen)


def causes_text(result: Entry) -> str:
    causes = result["causes"]
    return ", ".join(causes[:4]) + (f" and {len(causes) - 4} more" if causes[4:] else "") or "a change in the program"


def diff_text(changes: Changes) -> str:
    lines = [f'Title block, {one["key"]}: "{one["old"]}" -> "{one["new"]}"' for one in changes["title_block"]]
    if not changes["differs"]:
        return "\n".join([*lines, "No change: the two calculations are the same."])
    lines.append(f"Verdict: {changes['status']['old']} -> {changes['status']['new']}")
    lines += [f"Section {word}: {name}" for word in ("added", "removed") for name in changes[f"sections_{word}"]]
    for section in changes["sections"]:
        results, others = headline_results(section)
        lines += ["", section["name"]]
        for title, rows in (
            ("Inputs changed", section["inputs"]),
            ("Verdicts flipped", section["verdicts"]),
            ("Results moved", results),
        ):
            lines += [f"  {title}:"] * bool(rows)
            for one in rows:
                because = f"  because of {causes_text(one)}" if "causes" in one else ""
                lines.append(f"    {one['id']}: {one['old_text']} -> {one['new_text']}  ({one['label']}){because}")
        counts = {
            "other results moved": others,
            "values and checks added": len(section["added"]),
            "removed": len(section["removed"]),
        }
        if any(counts.values()):
            lines.append(
                f"  Also: {'; '.join(f'{count} {what}' for what, count in counts.items() if count)}. --json lists them."
            )
    return "\n".join(lines)


def for_the_report(changes: Changes) -> Changes:
    """With what the page of changes prints, and the ids to mark in the margin."""
    sections = []
    for section in changes["sections"]:
        results, others = headline_results(section)
        moved = [
            one
            for key in ("inputs", "verdicts", "results")
            for one in section[key]
            if one["old_text"] != one["new_text"]
        ]
        rows = {
            key: [one | {"why": causes_text(one)} for one in listed]
            for key, listed in (("verdicts", section["verdicts"]), ("results", results))
        }
        sections.append(
            section | rows | {"others": others, "marked": {one["id"] for one in moved} | set(section["added"])}
        )
    return changes | {"sections": sections}
