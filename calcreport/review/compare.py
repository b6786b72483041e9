"""Someone else's figures against ours: which is a slip of its own, and which only follows from an earlier one."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Literal

from calcreport.engine.errors import ProjectError, QuantityError
from calcreport.engine.quantities import read_quantity
from calcreport.engine.units import normalise, read_unit
from calcreport.project.fields import fold
from calcreport.project.tables import Cell, Table, read_table
from calcreport.project.text import LARGEST_FILE, read_bytes
from calcreport.review.graph import Entry, RecordedGraph, is_given
from calcreport.review.sources import section_named

#: A hand calculation carries three or four digits through several steps.
TOLERANCE = 0.002

Finding = Literal["agrees", "slip", "follows", "other input", "cannot be redone"]


@dataclass(frozen=True)
class Claim:
    """In working units. `rounding` is half the last place that was written."""

    value: float
    rounding: float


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


def compare(record: Entry, path: Path, tolerance: float = TOLERANCE) -> list[Compared]:
    graphs, claims = _read_claims(record, path)
    return [one for name, graph in graphs.items() for one in _compare_section(name, graph, claims[name], tolerance)]


def _compare_section(name: str, graph: RecordedGraph, claims: dict[str, Claim], tolerance: float) -> list[Compared]:
    theirs, causes, results = dict[str, float](), dict[str, frozenset[str]](), []
    for id, entry in graph.entries.items():
        ours = entry.get("value", entry.get("utilisation"))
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
        unit = entry["unit"] if "kind" in entry else ""
        results.append(
            Compared(
                name,
                id,
                unit,
                claim.value,
                ours,
                redone if math.isfinite(redone) else None,
                finding,
                tuple(sorted(behind)) if finding == "follows" else (),
            )
        )
    return results


def _read_claims(record: Entry, path: Path) -> tuple[dict[str, RecordedGraph], dict[str, dict[str, Claim]]]:
    table = read_table(
        path,
        read_bytes(path, LARGEST_FILE),
        lambda row: {"id", "value"} <= set(map(fold, row)),
        "columns named id, value and unit",
    )
    columns = {fold(str(cell)): at for at, cell in enumerate(table.rows[0])}
    graphs, claims, faults = dict[str, RecordedGraph](), dict[str, dict[str, Claim]](), []
    for at, row in enumerate(table.rows[1:], 1):
        cells = {name: row[columns[name]] if name in columns else "" for name in ("id", "value", "unit", "section")}
        if cells["value"] == "" and (cells["id"] == "" or sum(cell != "" for cell in row) == 1):
            continue
        id, column = str(cells["id"]), "section" if "section" in columns else "id"
        try:
            if any(cell != "" for cell in row[len(table.rows[0]) :]):
                raise ValueError("the row is longer than the header. Put numbers with commas in quotes.")
            name = f"{cells['section']:g}" if isinstance(cells["section"], float) else cells["section"]
            section = section_named(record, name, {id})
            name, column = section["name"], "id"
            graph = graphs[name] = graphs.get(name) or RecordedGraph(section)
            if id not in graph.entries or id in claims.setdefault(name, {}):
                raise ValueError(graph.unknown(id) if id not in graph.entries else f"{id} is given twice. Remove one.")
            column = "value"
            claims[name][id] = _claim(
                cells["value"], str(cells["unit"]), graph.entries[id]["unit"] if id not in graph.checks else "", table
            )
        except (ValueError, ProjectError) as error:
            faults.append(
                f"{table.place(at, columns[column])}: "
                f"{str(error).removesuffix('.')}{'' if str(error).endswith('?') else '.'}"
            )
    if faults or not claims:
        raise ProjectError(
            "\n".join(faults[:100])
            or f"{table.place(1, 0)}: there are no figures under the header. Add a row for each."
        )
    return graphs, claims


def _claim(cell: Cell, unit: str, our_unit: str, table: Table) -> Claim:
    text = f"{cell:.12g}" if isinstance(cell, float) else normalise(cell).lstrip("'")
    if table.decimal_commas and re.fullmatch(r"-?\d+,\d+", text):
        text = text.replace(",", ".")
    quantity = read_quantity(text)
    if not quantity.unit.text:
        quantity = read_quantity(f"{text} {our_unit if unit in ('', '-', '–') else unit}")
    if quantity.unit.dimension != read_unit(our_unit).dimension:
        raise QuantityError(
            f'"{quantity.typed}" has the wrong kind of unit. Give it in {our_unit or "no unit"} or the like'
        )
    digits = re.match(r"[+-]?\d*[.,]?\d*(?:[eE][+-]?\d+)?(?![\d.,])", text)
    place = Decimal(digits[0].replace(",", ".")).as_tuple().exponent if digits and digits[0].strip("+-") else 0
    # "1" for 1.4 is not rounding, whatever its last place says.
    return Claim(quantity.value, min(0.5 * 10.0 ** int(place) * quantity.unit.factor, 0.02 * abs(quantity.value)))
