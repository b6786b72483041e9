"""A recorded section as a graph that can be walked and worked again."""

import math
from collections.abc import Mapping
from difflib import get_close_matches

from calcreport.engine.expression import relation_holds
from calcreport.engine.operations import evaluate
from calcreport.record.types import CheckEntry, Entry, Section, SolvedValue


class RecordedGraph:
    def __init__(self, section: Section) -> None:
        #: Each value comes after all that it was made from.
        self.values: dict[str, SolvedValue] = dict(section["values"])
        self.checks: dict[str, CheckEntry] = section["checks"]
        self.entries: dict[str, Entry] = {**self.values, **section["unsolved"], **self.checks}
        self.numbers = {id: value["value"] for id, value in self.values.items()} | dict.fromkeys(
            section["unsolved"], math.nan
        )

    def unknown(self, id: str) -> str:
        """The message for an id that is not here."""
        near = [known for known in self.entries if known.casefold() == id.casefold() or known.endswith(f".{id}")]
        near = near[:3] or get_close_matches(id[:80], self.entries, 3)
        return f'there is no id "{id[:80]}".' + (
            f" Did you mean {' or '.join(near)}?" if near else " `calcreport check --json` lists them."
        )

    def upstream(self, id: str) -> list[str]:
        """All the values that one came from, in the order in which they were worked."""
        found: set[str] = set()
        waiting = list(self.entries[id]["inputs"])
        while waiting:
            if (source := waiting.pop()) not in found:
                found.add(source)
                waiting += self.entries[source]["inputs"]
        return [known for known in self.values if known in found]

    def searched(self) -> set[str]:
        """What a search found, and all that follows from it."""
        found: set[str] = set()
        for id, entry in self.entries.items():
            if entry.get("kind") == "found" or not found.isdisjoint(entry["inputs"]):
                found.add(id)
        return found

    def redo(self, id: str, numbers: Mapping[str, float]) -> float:
        """A step's value, or a check's utilisation, from these numbers. Anything else keeps its own."""
        entry = self.entries[id]
        if "relation" in entry:
            demand, capacity = self.sides(id, numbers)[:: 1 if entry["relation"][0] == "<" else -1]
            return demand / capacity if capacity > 0 else math.nan
        if "kind" not in entry or entry["kind"] != "step":
            return float(numbers.get(id, math.nan))
        if "requires" in entry:
            relation, left, right = entry["requires"]
            if not relation_holds(evaluate(left, numbers), relation, evaluate(right, numbers)):
                return math.nan
        return evaluate(entry["expression"], numbers)

    def sides(self, id: str, numbers: Mapping[str, float]) -> list[float]:
        return [evaluate(self.checks[id][side]["expression"], numbers) for side in ("left", "right")]


def is_given(entry: Entry) -> bool:
    return entry.get("kind") in ("input", "factor")


def shown(entry: Entry) -> str:
    """A value with its unit, or a check's utilisation and verdict."""
    if "status" in entry:
        return f"{entry.get('printed', '')} {entry['status']}".strip()
    return f"{entry['printed']} {entry['unit']}".strip() if "printed" in entry else "no solution"
