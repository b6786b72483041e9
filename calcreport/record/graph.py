"""A recorded section as a graph that can be walked and worked again."""

import math
from collections.abc import Mapping
from difflib import get_close_matches

import numpy as np

from calcreport.engine.expression import relation_holds
from calcreport.engine.operations import Array, evaluate
from calcreport.engine.selections import case_index, evaluate_choice, evaluate_lookup
from calcreport.record.types import CheckEntry, Entry, Section, SolvedValue, Tree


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
        if "choice" in entry:
            return float(evaluate_choice(entry["choice"], _arrays(numbers)))
        if "lookup" in entry:
            return float(evaluate_lookup(entry["lookup"], _arrays(numbers)))
        return evaluate(live_trees(entry)[0], numbers)

    def prints_what_applies(self, id: str) -> bool:
        """Whether the formula that a choice or a look-up prints is the one that its inputs call for."""
        step = self.values[id]
        if "choice" in step:
            choice = step["choice"]
            applies = case_index(choice, _arrays(self.numbers)) == choice["applies"]
            return bool(applies) and choice["cases"][choice["applies"]]["expression"] == step["expression"]
        if "lookup" in step:
            return math.isclose(evaluate(step["expression"], self.numbers), step["value"], rel_tol=1e-6, abs_tol=1e-12)
        return True

    def sides(self, id: str, numbers: Mapping[str, float]) -> list[float]:
        return [evaluate(tree, numbers) for tree in live_trees(self.checks[id])]


def _arrays(numbers: Mapping[str, float]) -> dict[str, Array]:
    return {id: np.asarray(number) for id, number in numbers.items()}


def live_trees(entry: Entry) -> list[Tree]:
    """A step's formula, or the sides of a check, to be worked with the values as their own lines give them."""
    if "display" in entry:
        return entry["display"]["live"]
    return [entry["left"]["expression"], entry["right"]["expression"]] if "status" in entry else [entry["expression"]]


def is_given(entry: Entry) -> bool:
    return entry.get("kind") in ("input", "factor")


def shown(entry: Entry) -> str:
    """A value with its unit, or a check's utilisation and verdict."""
    if "status" in entry:
        return f"{entry.get('printed', '')} {entry['status']}".strip()
    if "display" in entry and "outcome" in entry["display"]:
        return entry["display"]["outcome"]
    return f"{entry['printed']} {entry['unit']}".strip() if "printed" in entry else "no solution"
