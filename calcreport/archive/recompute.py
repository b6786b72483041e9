"""Working a stored calculation again. Its formulas are data, read by our own evaluator: nothing in it is run."""

import math
import warnings
from collections.abc import Collection, Iterator
from decimal import Decimal
from pathlib import Path

from calcreport.archive.corrections import Effect, account_for
from calcreport.engine.checks import overall
from calcreport.engine.errors import CalcReportError, QuantityError
from calcreport.engine.expression import relation_holds
from calcreport.engine.operations import evaluate
from calcreport.engine.units import read_unit
from calcreport.kinds.calculating import record_of
from calcreport.kinds.registry import installed
from calcreport.project.reader import read_project
from calcreport.project.text import is_legacy
from calcreport.record.graph import RecordedGraph
from calcreport.record.io import fingerprint
from calcreport.record.types import Entry, FactorOfSafety, Record, Section, Status, TableCell
from calcreport.record.walking import all_blocks, number_of, printed_sections
from calcreport.report.attachments.bundle import Files, printable
from calcreport.report.checking import SectionChanges
from calcreport.report.content.working import VERDICTS
from calcreport.review.diff import diff, diff_text
from calcreport.runtime.workers import Progress

# Far below any printed digit, and above what another processor or numpy changes.
TOLERANCE = 1e-6
_MOST_EXCESSES = 5


def differences(
    record: Record,
    inputs: Files,
    progress: Progress | None,
    digest: str = "",
    pool: bool = True,
    without: Collection[str] = (),
) -> tuple[list[str], list[Effect]]:
    """How this release's calculation of the embedded project differs from the record.

    Gives lines of text, none if the verdict stands and corrections explain the rest; and those corrections.
    `digest` is the SHA-256 of the record's file. The kinds of structure in `without` are left out on both sides.
    """
    try:
        today = _calculated_again(record, inputs, progress, pool, without)
    except CalcReportError as error:
        return ["This release cannot work the project:", *map(printable, str(error).splitlines())], []
    if fingerprint(today) == digest:
        return [], []
    if left_out := {name for used in record.get("kinds", []) if used["key"] in without for name in used["sections"]}:
        record = record | {"sections": [one for one in record["sections"] if one["name"] not in left_out]}
    account, changes = account_for(record, today, TOLERANCE), diff(record, today, TOLERANCE)
    before = {section["name"]: section["status"] for section in record["sections"]}
    after = _verdicts(today, before)
    if list(before) != list(after):
        return [*diff_text(changes).splitlines(), "The sections' names or order differ."], account.effects
    lines = [
        f"{name} was {VERDICTS[status]} and would now be {VERDICTS[after[name]]}"
        for name, status in before.items()
        if status != after[name]
    ]
    lines += [
        f"Correction {effect.id} of {effect.release} changes {effect.checks[0]}"
        for effect in account.effects
        if effect.changes_verdict
    ]
    if account.unexplained or changes["title_block"]:
        sections = [_only(one, ids) for one in changes["sections"] if (ids := account.unexplained.get(one["name"]))]
        lines += [f"No correction explains how {name} differs." for name in account.unexplained]
        lines += account.excesses[:_MOST_EXCESSES]
        lines += diff_text(changes | {"sections": sections}).splitlines()
    return [printable(line) for line in lines if line], account.effects


def _calculated_again(
    record: Record, inputs: Files, progress: Progress | None, pool: bool, without: Collection[str]
) -> Record:
    def embedded(role: str, path: Path, limit: int) -> bytes:
        if role not in inputs:
            raise CalcReportError(f"its {role} is not embedded")
        return inputs[role][1]

    name, content = inputs["project"]
    if record["program"]["version"] == "0.1.0" and is_legacy(content):
        # That release read all of a file as Windows-1252 if any of it was.
        content = content.decode("cp1252", "replace").encode()
    with warnings.catch_warnings(action="ignore"):
        return record_of(read_project(Path(name), "calculate", content, embedded, without), progress, pool)


def _verdicts(today: Record, recorded: Collection[str]) -> dict[str, Status]:
    """Less those of new sections that pass: a correction may flood a wall, which is then also calculated drained."""
    families = {name: installed(used["key"]).family for used in today.get("kinds", []) for name in used["sections"]}
    return {
        one["name"]: one["status"]
        for one in today["sections"]
        if one["name"] in recorded or one["status"] == "fail" or not families[one["name"]].is_derived(one["name"])
    }


def _only(changes: SectionChanges, ids: set[str]) -> SectionChanges:
    kept = changes.copy()
    for rows in ("inputs", "verdicts", "results"):
        kept[rows] = [row for row in changes[rows] if row["id"] in ids]
    for listed in ("added", "removed"):
        kept[listed] = [id for id in changes[listed] if id in ids]
    return kept


def inconsistencies(record: Record) -> list[str]:
    """Where a record disagrees with itself: a step, a printed number or a verdict."""
    faults = [
        printable(f"in the record, {section['name']}: {fault}")
        for section in printed_sections(record)
        for fault in _section_faults(section)
    ]
    if record["status"] != overall(section["status"] for section in record["sections"]):
        faults.append("in the record, the verdict does not follow from the sections")
    return faults


def _section_faults(section: Section) -> Iterator[str]:
    graph = RecordedGraph(section)
    for id, entry in graph.entries.items():
        if any(not _prints(graph.numbers[source], text) for source, text in entry.get("numbers", {}).items()):
            yield f"{id} is worked with a number that is not the recorded one"
        if "value" in entry:
            if not _close(redone := graph.redo(id, graph.numbers), entry["value"]):
                yield f"{id} is {entry['value']:.6g}, but its formula gives {redone:.6g}"
            elif not graph.prints_what_applies(id):
                yield f"{id} prints a formula that is not the one that applies"
            elif not _prints(entry["value"], entry["printed"]):
                yield f"{id} is {entry['value']:.6g}, but is printed as {entry['printed']}"
            elif "converted" in entry and not _prints(entry["value"] / _scale(entry), entry["converted"]["printed"]):
                yield f"{id} is converted wrongly"
        elif "status" in entry and not _verdict_follows(graph, id):
            yield f"the verdict or figures of {id} do not follow from its values"
    for block in all_blocks(section["outline"]):
        rows = block["rows"] if block["kind"] == "table" else []
        for cell in (cell for row in rows for cell in row if "id" in cell):
            if not _cell_follows(cell, graph):
                yield f"a table does not show {cell['id']} as it was computed"
    statuses = [check["status"] for check in graph.checks.values()] + ["fail"] * bool(section["unsolved"])
    if section["status"] != overall(statuses):
        yield "the verdict does not follow from the checks"


def _verdict_follows(graph: RecordedGraph, id: str) -> bool:
    check = graph.checks[id]
    if "relation" not in check or "numbers" not in check:
        # With nothing to work, it is a check in words, one not made, or one with no solution.
        return "relation" not in check or check["status"] == "fail"
    left, right = graph.sides(id, graph.numbers)
    holds, utilisation = relation_holds(left, check["relation"], right), check["utilisation"]
    return bool(
        check["status"] == ("pass" if holds else "fail" if check["binding"] else "advisory")
        and ("safety" not in check or _safety_follows(graph, check["safety"]))
        and _prints(left, check["left"].get("printed", ""))
        and _prints(right, check["right"].get("printed", ""))
        and (
            utilisation is None
            or (_close(graph.redo(id, graph.numbers), utilisation) and _prints(utilisation, check.get("printed", "")))
        )
    )


def _safety_follows(graph: RecordedGraph, safety: FactorOfSafety) -> bool:
    redone = evaluate(safety["expression"], graph.numbers)
    return _close(redone, safety["value"]) and _prints(redone, safety["printed"])


def _cell_follows(cell: TableCell, graph: RecordedGraph) -> bool:
    entry = graph.entries.get(cell["id"])
    if entry is None or cell.get("status") != entry.get("status"):
        return False
    if (number := number_of(entry)) is None:
        return cell["text"] in ("", "none")
    return _prints(number / _scale(entry), cell["text"])


def _scale(entry: Entry) -> float:
    """Of the unit that a value is shown in, where that is not the record's own."""
    try:
        return read_unit(entry["converted"]["unit"]).factor if "converted" in entry else 1
    except QuantityError:
        return math.nan


def _close(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=TOLERANCE, abs_tol=1e-9)


def _prints(number: float, text: str) -> bool:
    """To within a unit in the last place, since a utilisation is rounded away from passing."""
    try:
        return abs(number - float(text)) <= 10.0 ** int(Decimal(text).as_tuple().exponent) + TOLERANCE * abs(number)
    except (ValueError, ArithmeticError):
        return False
