"""What each command does. Results go to standard output, and messages to standard error."""

import sys
from argparse import ArgumentTypeError, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

from calcreport.cli.tables import checks_table, designs_table, verdict_line
from calcreport.engine.errors import ReportError
from calcreport.jobs import chosen_formats, guard_outputs, render_outputs, template_files, write_outputs
from calcreport.project.reader import ProjectFaults, read_project
from calcreport.record.io import json_pieces
from calcreport.report.content.us_units import as_shown
from calcreport.report.files import write_all
from calcreport.report.options import Options
from calcreport.report.replacing import keep_others_work, keep_signatures, spare
from calcreport.review.comments import read_review
from calcreport.review.diff import diff, for_the_report
from calcreport.review.sources import load
from calcreport.structures.reinforced_soil.section.faults import wall_faults

STARTER = Path(__file__).resolve().parents[1] / "structures" / "reinforced_soil" / "starter.toml"


OVERWRITE: dict[str, Any] = {"action": "store_true", "help": "replace a file that calcreport did not write"}
FONT: dict[str, Any] = {
    "type": Path,
    "action": "append",
    "default": [],
    "metavar": "FILE",
    "help": "a font for characters that ours lack; may be repeated",
}


def tell(news: str) -> None:
    print(news, file=sys.stderr, flush=True)


def _show(account: list[str], write: Callable[[str], None] = print) -> None:
    if account:
        write("\n  ".join(account) + "\n")
        sys.stdout.flush()


def build(options: Namespace) -> int:
    formats, stem = chosen_formats(options.formats), options.project.stem
    record, inputs = load(options.project, tell)
    read = [options.project, *filter(None, [options.previous, options.review]), *template_files(options.templates)]
    guard_outputs(options.out, stem, formats, read, inputs, options.overwrite)
    changes = None
    if options.previous:
        previous = as_shown(load(options.previous, tell)[0], record.get("units", "SI"))
        changes = for_the_report(diff(previous, as_shown(record)))
    review = read_review(options.review, record) if options.review else None
    asked = Options(options.detail, options.templates, changes, review, options.engine, options.font)
    outputs = render_outputs(record, formats, asked, inputs)
    print(*write_outputs(outputs, options.out, stem), sep="\n")
    tell(verdict_line(record))
    return 0 if record["status"] == "pass" else 1


def check(options: Namespace) -> int:
    try:
        record, _ = load(options.project, tell)
    except ProjectFaults as error:
        # A schedule's walls have no layers yet, but how it was read can already be checked.
        _show(error.account.told, tell if options.json else print)
        raise
    if options.json:
        sys.stdout.writelines(json_pieces(record))
    else:
        _show(record.get("schedule", []))
        print(checks_table(record), verdict_line(record), sep="\n")
    return 0 if record["status"] == "pass" else 1


def effort(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 6 and 1 <= int(text) <= 10_000):
        raise ArgumentTypeError("give a whole number from 1 to 10000")
    return int(text)


def design(options: Namespace) -> int:
    from calcreport.structures.reinforced_soil.design.project import design_sections
    from calcreport.structures.reinforced_soil.design.rewrite import rewritten

    source = read_project(options.project, wall_faults)
    # The project itself may be replaced by its own design, since that keeps all that was in it.
    spare([], [options.out], {role: file for role, file in source.files.items() if role != "project"})
    keep_signatures(options.out)
    if not (options.overwrite or (options.out.is_file() and options.out.samefile(options.project))):
        keep_others_work(options.out, "project")
    _show(source.account.told)
    designed = design_sections(source.project, tell, options.effort)
    results = designed.sections
    write_all({options.out: rewritten(source, results, options.out).encode()})
    print(designs_table(results) if results else "Every section already has its layers.", options.out, sep="\n")
    for remark in designed.remarks:
        tell(remark)
    return 0 if all(result.layout for result in results) else 1


def init(options: Namespace) -> int:
    refuse_existing([options.out])
    if options.kind == "schedule" or options.out.suffix.lower() == ".xlsx":
        from calcreport.report.workbook.book import blank_schedule

        if options.out.suffix.lower() != ".xlsx":
            raise ReportError(f"{options.out}: a blank schedule is a workbook. End its name in .xlsx.")
        write_all({options.out: blank_schedule()})
    else:
        write_all({options.out: STARTER.read_bytes()})
    print(options.out)
    return 0


def serve(options: Namespace) -> int:
    from calcreport.archive.signatures.examining import read_trusted
    from calcreport.web import server

    server.serve(
        options.project,
        options.port,
        not options.no_browser,
        read_trusted(options.trust),
        tell,
        options.font,
        options.library,
    )
    return 0


def starters() -> list[str]:
    return ["wall", "schedule"]


def refuse_existing(outputs: list[Path]) -> None:
    for path in outputs:
        if path.exists():
            raise ReportError(f"{path}: this already exists, and is not overwritten. Choose another name.")
