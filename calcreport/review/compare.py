"""Someone else's figures against ours: which is a slip of its own, and which only follows from an earlier one."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from calcreport.record.graph import RecordedGraph, is_given
from calcreport.record.types import Record
from calcreport.record.walking import number_of, unit_of
from calcreport.review.claims import Claim, read_claims

#: A hand calculation carries three or four digits through several steps.
TOLERANCE = 0.002

Finding = Literal["agrees", "slip", "follows", "other input", "cannot be redone"]


@dataclass(frozen=True)
class Compared:
    section: str
    id: str
    unit: str
    theirs: float
    ours: float | None
    #: Our formula with their own earlier figures.
    redone: float | None
    finding: Finding
    causes: tuple[str, ...]


def compare(record: Record, path: Path, tolerance: float = TOLERANCE, sheet: str = "") -> list[Compared]:
    graphs, claims = read_claims(record, path, sheet)
    return [one for name, graph in graphs.items() for one in _compare_section(name, graph, claims[name], tolerance)]


def _compare_section(name: str, graph: RecordedGraph, claims: dict[str, Claim], tolerance: float) -> list[Compared]:
    theirs, causes, results = dict[str, float](), dict[str, frozenset[str]](), []
    for id, entry in graph.entries.items():
        ours = number_of(entry)
        redone = (
            graph.redo(id, theirs)
            if entry.get("kind") == "step" or "relation" in entry
            else math.nan
            if ours is None
            else ours
        )
        behind = frozenset[str]().union(*(causes.get(source, ()) for source in entry["inputs"]))
        theirs[id], causes[id] = redone, behind
        if (claim := claims.get(id)) is None:
            continue

        def matches(number: float | None, claim: Claim = claim) -> bool:
            return number is not None and abs(number - claim.value) <= tolerance * abs(number) + claim.rounding

        finding: Finding
        if matches(ours):
            finding = "agrees"
            # A figure that is right but coarsely rounded can still be why a later one differs.
            causes[id] = (
                behind if math.isclose(claim.value, ours or 0, rel_tol=tolerance / 2) else behind or frozenset([id])
            )
        elif matches(redone):
            finding = "follows"
        else:
            finding = "other input" if is_given(entry) else "cannot be redone" if "method" in entry else "slip"
            causes[id] = frozenset([id])
        theirs[id] = claim.value
        results.append(
            Compared(
                name,
                id,
                unit_of(entry),
                claim.value,
                ours,
                redone if math.isfinite(redone) else None,
                finding,
                tuple(sorted(behind)) if finding == "follows" else (),
            )
        )
    return results
