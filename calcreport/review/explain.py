"""How a value came about, as text."""

import math
from collections import ChainMap
from typing import Literal

from calcreport.engine.errors import ProjectError
from calcreport.record.graph import RecordedGraph, is_given, shown
from calcreport.record.types import CheckEntry, Condition, Entry
from calcreport.report.content.working import VERDICTS

_NUDGE = 1e-4
_MOST_RANKED = 10
_DEEPEST_INDENT = 12


def explain(graph: RecordedGraph, id: str, depth: int | None = None) -> str:
    if id not in graph.entries:
        message = graph.unknown(id)
        raise ProjectError(message[0].upper() + message[1:])
    lines: list[str] = []
    seen, waiting = set[str](), [(id, 0)]
    while waiting:
        current, level = waiting.pop()
        entry, indent = graph.entries[current], "  " * min(level, _DEEPEST_INDENT)
        if current in seen:
            lines.append(f"{indent}{current} = {shown(entry)}, as above")
            continue
        seen.add(current)
        head, *working = describe(current, entry)
        lines += [indent + head, *(f"{indent}    {line}" for line in working)]
        if depth is None or level < depth:
            # A search's inputs are many and shared, so those already shown are not named again.
            sources = [s for s in entry["inputs"] if entry.get("kind") != "found" or s not in seen]
            waiting += [(source, level + 1) for source in reversed(sources)]
    users = [other for other, entry in graph.entries.items() if id in entry["inputs"]]
    if users:
        lines += ["", f"Used by: {', '.join(users[:12])}{f' and {len(users) - 12} more' if users[12:] else ''}"]
    return "\n".join(lines + _ranking(graph, id))


def describe(id: str, entry: Entry) -> list[str]:
    lines = [f"{id}: {entry['label']}" + (f"  [{entry['clause']}]" if entry["clause"] else "")]
    display = entry.get("display")
    notes = list(map("".join, display["notes"])) if display else []
    for at, condition in enumerate(display["conditions"] if display else ()):
        lines.append(f"{'and' if at else 'Since'} {', that is, '.join(_comparisons(condition))},")
    if display and "outcome" in display:
        return [*lines, f"{display['outcome']}."]
    if "status" in entry:
        if "relation" in entry:
            lines += [f"{line} ?" for line in _comparisons(entry)] + notes
        used = f", utilisation {entry['printed']}" if "printed" in entry else ""
        return [*lines, f"{VERDICTS[entry['status']]}{used}{': ' + entry['reason'] if 'reason' in entry else ''}"]
    parts = dict.fromkeys([entry["symbol"], entry.get("formula"), entry.get("substituted"), shown(entry)])
    origin = (
        entry["kind"]
        if is_given(entry)
        else f"found by {entry['method']}"
        if "method" in entry
        else entry.get("reason")
    )
    return [*lines, " = ".join(filter(None, parts)) + (f"  ({origin})" if origin else ""), *notes]


def _comparisons(entry: CheckEntry | Condition) -> list[str]:
    keys: list[Literal["formula", "substituted", "printed"]] = (
        ["formula", "substituted", "printed"] if "numbers" in entry else ["formula"]
    )
    return list(dict.fromkeys(f"{entry['left'][key]} {entry['relation']} {entry['right'][key]}" for key in keys))


def sensitivities(graph: RecordedGraph, id: str) -> list[tuple[str, float]]:
    """For each input of a check: the per cent by which its utilisation moves when that input rises by 1%."""
    upstream, base = graph.upstream(id), graph.checks[id]["utilisation"] or math.nan
    ranked = []
    for source in upstream:
        if graph.values[source]["kind"] == "input" and graph.numbers[source]:
            moved = {source: graph.numbers[source] * (1 + _NUDGE)}
            numbers = ChainMap(moved, graph.numbers)
            for step in upstream:
                if graph.values[step]["kind"] == "step" and not moved.keys().isdisjoint(graph.values[step]["inputs"]):
                    moved[step] = graph.redo(step, numbers)
            ranked.append((source, (graph.redo(id, numbers) / base - 1) / _NUDGE))
    return sorted(
        (item for item in ranked if math.isfinite(item[1]) and abs(item[1]) >= 0.005), key=lambda item: -abs(item[1])
    )


def _ranking(graph: RecordedGraph, id: str) -> list[str]:
    if id not in graph.checks or not graph.checks[id]["utilisation"]:
        return []
    lines = ["", "The inputs that move it most (change of utilisation for 1% more of each):"]
    for source, change in sensitivities(graph, id)[:_MOST_RANKED]:
        lines.append(f"  {change:+6.2f}%  {source} = {shown(graph.values[source])}: {graph.values[source]['label']}")
    if id in graph.searched():
        lines.append("What a search found is held as it was, so these figures are a guide, and leave out the geometry.")
    return lines
