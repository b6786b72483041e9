"""What changed between two revisions, by meaning."""

import math

from calcreport.record.graph import RecordedGraph, is_given, shown
from calcreport.record.types import Entry, Record, Section, Status, TitleBlock
from calcreport.record.walking import number_of, unit_of
from calcreport.report.checking import Change, Changes, SectionChanges, TitleBlockChange
from calcreport.report.content.restating import restated
from calcreport.report.presentation import presentation_of

# Smaller than any difference that could be typed, and larger than the noise of converting units.
_SAME = 1e-9
_MOST_LISTED = 25


def diff(old: Record, new: Record, tolerance: float = _SAME) -> Changes:
    """Plain JSON data. A change of the title block alone is listed, and is not a difference."""
    before, after = ({section["name"]: section for section in record["sections"]} for record in (old, new))
    if len(before) == len(after) == 1:
        before = dict(zip(after, before.values(), strict=True))
    sections = [_section(name, before[name], section, tolerance) for name, section in after.items() if name in before]
    sections = [one for one in sections if _listed(one) or one["added"] or one["removed"]]
    added, removed = [name for name in after if name not in before], [name for name in before if name not in after]
    quantities = (
        _section(new["overview"]["name"], old["overview"], new["overview"], tolerance)
        if "overview" in old and "overview" in new
        else None
    )
    if quantities and (quantities["inputs"] or quantities["results"]):
        sections.append(quantities)
    changes: Changes = {
        "differs": bool(sections or added or removed),
        "status": {"old": old["status"], "new": new["status"]},
        "revision": {"old": old["project"]["revision"], "new": new["project"]["revision"]},
        "title_block": _title_block(old["project"], new["project"]),
        "sections_added": added,
        "sections_removed": removed,
        "sections": sections,
    }
    if table := presentation_of(new).revision_table(old, new):
        changes["table"] = table
        changes["differs"] |= bool(table["stretches"])
    return changes


def _title_block(old: TitleBlock, new: TitleBlock) -> list[TitleBlockChange]:
    before, after = ({key: str(text) for key, text in block.items()} for block in (old, new))
    return [
        {"key": key, "old": before.get(key, ""), "new": text}
        for key, text in after.items()
        if text != before.get(key, "")
    ]


def _section(name: str, old_section: Section, new_section: Section, tolerance: float) -> SectionChanges:
    old, new = RecordedGraph(restated(old_section)), RecordedGraph(restated(new_section))
    moved = {id for id, entry in new.entries.items() if has_moved(old.entries.get(id), entry, tolerance)}
    causes = _causes(old, new, moved)
    inputs = _changed_inputs(old, new, causes)
    # What moved with no changed input behind it is put down to the inputs that have gone.
    gone = [one["id"] for one in inputs if one["new"] is None]
    verdicts, results = list[Change](), list[Change]()
    for id, now in new.entries.items():
        was = old.entries.get(id)
        if id not in moved or is_given(now) or (was is None and _status(now) != "fail"):
            continue
        change = _change(id, was, now) | {"causes": sorted(causes[id]) or gone, "is_check": "status" in now}
        if _status(was) == _status(now):
            results.append(change)
        else:
            verdicts.append(change | {"old_status": _status(was), "new_status": _status(now)})
    return {
        "name": name,
        "inputs": inputs,
        "verdicts": verdicts,
        "results": results,
        "added": [id for id in new.entries if id not in old.entries],
        "removed": [id for id in old.entries if id not in new.entries],
    }


def _causes(old: RecordedGraph, new: RecordedGraph, moved: set[str]) -> dict[str, frozenset[str]]:
    """For each id that has moved, the ids at which its change starts. Those may include its own."""
    searched, causes = new.searched(), dict[str, frozenset[str]]()
    for id, now in new.entries.items():
        if id not in moved:
            continue
        behind = frozenset[str]().union(*(causes.get(source, ()) for source in now["inputs"]))
        if is_given(now):
            behind = frozenset([id])
        elif (was := old.entries.get(id)) and id not in searched:
            # Another product, a load that has gone, or another formula: the step itself is where the change starts.
            dropped = [one for one in was["inputs"] if one not in now["inputs"] and is_given(old.entries[one])]
            behind |= {one for one in dropped if one not in new.entries}
            if working_of(was) != working_of(now) and (not behind or any(one in new.entries for one in dropped)):
                behind |= {id}
        causes[id] = behind
    return causes


def _changed_inputs(old: RecordedGraph, new: RecordedGraph, causes: dict[str, frozenset[str]]) -> list[Change]:
    """Each id at which a change starts, and then the inputs that have gone."""
    changes = []
    for id in (id for id, behind in causes.items() if id in behind):
        was, now = old.entries.get(id), new.entries[id]
        change = _change(id, was, now)
        if was and not is_given(now):
            change["working"] = {"old": _working_text(was), "new": _working_text(now)}
        changes.append(change)
    return changes + [
        _change(id, was, None) for id, was in old.entries.items() if id not in new.entries and is_given(was)
    ]


def _change(id: str, was: Entry | None, now: Entry | None) -> Change:
    entry = now or was
    assert entry
    return {
        "id": id,
        "label": entry["label"],
        "old": _recorded(was)[0] if was else None,
        "new": _recorded(now)[0] if now else None,
        "unit": _recorded(entry)[1],
        "old_text": shown(was) if was else "none",
        "new_text": shown(now) if now else "none",
    }


def _recorded(entry: Entry) -> tuple[float | None, str]:
    """Its number and unit as they are stored, since showing a part in other units changes no result."""
    if "display" in entry and "recorded" in entry["display"]:
        return entry["display"]["recorded"]
    return number_of(entry), unit_of(entry)


def _listed(section: SectionChanges) -> list[Change]:
    return [*section["inputs"], *section["verdicts"], *section["results"]]


def has_moved(was: Entry | None, now: Entry | None, tolerance: float) -> bool:
    return (
        was is None
        or now is None
        or not _equal(_recorded(was)[0], _recorded(now)[0], tolerance)
        or _status(was) != _status(now)
    )


def _status(entry: Entry | None) -> Status | None:
    return entry["status"] if entry and "status" in entry else None


def _equal(old: float | None, new: float | None, tolerance: float) -> bool:
    return (
        old is new
        if old is None or new is None
        else math.isclose(old, new, rel_tol=tolerance, abs_tol=1e-3 * tolerance)
    )


def working_of(entry: Entry) -> object:
    if "relation" in entry:
        return [entry["left"]["expression"], entry["right"]["expression"]]
    return entry.get("expression")


def _working_text(entry: Entry) -> str:
    formula = (
        f"{entry['left']['formula']} {entry['relation']} {entry['right']['formula']}"
        if "relation" in entry
        else entry.get("formula", "")
    )
    return f"{entry['label']}: {formula}"


def headline_results(section: SectionChanges) -> tuple[list[Change], int]:
    """The checks that moved most, else the values, and how many other results moved."""

    def change(result: Change) -> float:
        return math.inf if result["old"] is None or result["new"] is None else abs(result["new"] - result["old"])

    checks = sorted((result for result in section["results"] if result["is_check"]), key=change, reverse=True)
    chosen = (checks or section["results"])[:_MOST_LISTED]
    return chosen, len(section["results"]) - len(chosen)


def causes_text(result: Change) -> str:
    causes = result["causes"]
    return ", ".join(causes[:4]) + (f" and {len(causes) - 4} more" if causes[4:] else "") or "a change in the program"


def diff_text(changes: Changes) -> str:
    lines = [f'Title block, {one["key"]}: "{one["old"]}" -> "{one["new"]}"' for one in changes["title_block"]]
    if not changes["differs"]:
        return "\n".join([*lines, "No change: the two calculations are the same."])
    lines.append(f"Verdict: {changes['status']['old']} -> {changes['status']['new']}")
    lines += [f"Section added: {name}" for name in changes["sections_added"]]
    lines += [f"Section removed: {name}" for name in changes["sections_removed"]]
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
    return changes | {"sections": [_section_for_the_report(section) for section in changes["sections"]]}


def _section_for_the_report(section: SectionChanges) -> SectionChanges:
    results, others = headline_results(section)
    moved = {one["id"] for one in _listed(section) if one["old_text"] != one["new_text"]}
    return section | {
        "verdicts": [one | {"why": causes_text(one)} for one in section["verdicts"]],
        "results": [one | {"why": causes_text(one)} for one in results],
        "others": others,
        "marked": moved | set(section["added"]),
    }
