"""The proof checker's commands: explain, diff and compare."""

import json
from argparse import ArgumentTypeError, Namespace
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import Any

from calcreport.cli.commands import tell
from calcreport.cli.tables import aligned, revision_text
from calcreport.engine.rounding import format_number
from calcreport.record.graph import RecordedGraph
from calcreport.report.checking import Changes
from calcreport.report.content.restating import restated
from calcreport.review import compare as comparing
from calcreport.review.diff import diff, diff_text
from calcreport.review.explain import explain
from calcreport.review.sources import load, section_named

SOURCE = "a project file, a record, or a PDF that calcreport built"


def add_commands(choices: Any) -> None:
    parser = choices.add_parser("explain", help="show how a value or a check came about", allow_abbrev=False)
    parser.add_argument("source", type=Path, help=SOURCE)
    parser.add_argument("id", help="such as external.B.sliding")
    parser.add_argument("--section", metavar="NAME", help="where there are several")
    parser.add_argument("--depth", type=int, metavar="N", help="stop so many steps back (default: at the inputs)")
    parser.set_defaults(run=_explain)

    parser = choices.add_parser("diff", help="show what changed between two revisions", allow_abbrev=False)
    parser.add_argument("old", type=Path, help=SOURCE)
    parser.add_argument("new", type=Path, help="the same")
    parser.add_argument("--json", action="store_true", help="list every change")
    parser.add_argument("--values", action="store_true", help="list the values that moved, for typical sections too")
    parser.set_defaults(run=_diff)

    parser = choices.add_parser("compare", help="hold someone else's figures against ours", allow_abbrev=False)
    parser.add_argument("source", type=Path, help=SOURCE)
    parser.add_argument("claims", type=Path, help="CSV or a workbook with columns id, value, unit and perhaps section")
    parser.add_argument("--sheet", default="", metavar="NAME", help="where several hold figures")
    parser.add_argument(
        "--tolerance",
        type=_percentage,
        default=comparing.TOLERANCE,
        metavar="PER_CENT",
        help="beyond rounding (default: 0.2)",
    )
    parser.add_argument("--json", action="store_true")
    parser.set_defaults(run=_compare)


def _percentage(text: str) -> float:
    if not 0 <= (percentage := float(text.removesuffix("%"))) <= 20:
        raise ArgumentTypeError("give a percentage from 0 to 20")
    return percentage / 100


def _explain(options: Namespace) -> int:
    section = section_named(load(options.source, tell)[0], options.section, {options.id})
    print(explain(RecordedGraph(restated(section)), options.id, options.depth))
    return 0


def _diff(options: Namespace) -> int:
    changes = diff(load(options.old, tell)[0], load(options.new, tell)[0])
    print(json.dumps(changes) if options.json else _changes_text(changes, options.values))
    return int(changes["differs"])


def _changes_text(changes: Changes, with_values: bool) -> str:
    if not (changes["differs"] and (table := changes.get("table"))):
        return diff_text(changes)
    if with_values or not table["has_typical_sections"]:
        return f"{revision_text(table)}\n\n{diff_text(changes)}"
    rest = diff_text(changes | {"sections": []})
    return f"{revision_text(table)}\n\n{rest}\nTo list the values that moved, add --values or --json."


def _compare(options: Namespace) -> int:
    record, _ = load(options.source, tell)
    results = comparing.compare(record, options.claims, options.tolerance, options.sheet)
    if options.json:
        print(json.dumps([asdict(result) for result in results]))
    else:
        rows = [["id", "unit", "theirs", "ours", "redone from theirs", "finding"]]
        for one in results:
            numbers = [
                "-" if number is None else format_number(number, exact_up_to=7)
                for number in (one.theirs, one.ours, one.redone)
            ]
            finding = (
                f"follows from {', '.join(one.causes) or 'rounding'}"
                if one.finding == "follows"
                else one.finding.replace("slip", "FIRST SLIP")
            )
            rows.append([f"{one.section}: {one.id}" if record["sections"][1:] else one.id, one.unit, *numbers, finding])
        counts = Counter(one.finding for one in results)
        print(
            aligned(rows, [2, 3, 4]),
            "",
            "; ".join(f"{finding}: {count}" for finding, count in counts.items()) + ".",
            sep="\n",
        )
    return int(any(one.finding != "agrees" for one in results))
