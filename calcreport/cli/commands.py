"""What each command does. Results go to standard output, and messages to standard error."""

import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

from calcreport.cli.tables import checks_table, verdict_line
from calcreport.engine.errors import ProjectError, ReportError
from calcreport.jobs import chosen_formats, guard_outputs, render_outputs, template_files, write_outputs
from calcreport.kinds import registry
from calcreport.kinds.family import Starter
from calcreport.project.fields import fold, suggestion
from calcreport.project.reader import ProjectFaults
from calcreport.record.io import json_pieces
from calcreport.report.content.us_units import as_shown
from calcreport.report.files import write_all
from calcreport.report.options import Options
from calcreport.review.comments import read_review
from calcreport.review.diff import diff, for_the_report
from calcreport.review.sources import load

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


def show_account(account: list[str], write: Callable[[str], None] = print) -> None:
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
    progress = tell if record["sections"][1:] else None
    outputs = render_outputs(record, formats, asked, inputs, progress)
    print(*write_outputs(outputs, options.out, stem, progress), sep="\n")
    tell(verdict_line(record))
    return 0 if record["status"] == "pass" else 1


def check(options: Namespace) -> int:
    try:
        record, _ = load(options.project, tell)
    except ProjectFaults as error:
        # A schedule's walls have no layers yet, but how it was read can already be checked.
        show_account(error.account.told, tell if options.json else print)
        raise
    if options.json:
        sys.stdout.writelines(json_pieces(record))
    else:
        show_account(record.get("schedule", []))
        print(checks_table(record), verdict_line(record), sep="\n")
    return 0 if record["status"] == "pass" else 1


def init(options: Namespace) -> int:
    refuse_existing([options.out])
    is_workbook = options.out.suffix.lower() == ".xlsx"
    starter = _starter("schedule" if is_workbook and options.kind == "wall" else options.kind)
    if is_workbook != (starter.suffix == ".xlsx"):
        what = "a project file" if is_workbook else "a workbook"
        raise ReportError(f"{options.out}: the starter for {options.kind} is {what}. End its name in {starter.suffix}.")
    write_all({options.out: starter.content()})
    print(options.out)
    return 0


def _starter(name: str) -> Starter:
    """The name may be singular, and have hyphens or spaces."""
    registry.warn_of_ignored_kinds()
    names = starter_names()
    found = name if name in names else next((one for one in names if fold(one) in (fold(name), f"{fold(name)}s")), None)
    if found is None or (family := registry.family_of_table(found)) is None:
        raise ProjectError(
            f'There is no starter for "{name[:60]}".{suggestion(name, names)} Choose from {", ".join(names)}, '
            "or install the package that supplies that kind of structure."
        )
    return family.starters()[found]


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


def starter_names() -> list[str]:
    own = [name for family in registry.own_families() for name in family.starters()]
    return list(dict.fromkeys([*own, *registry.kind_keys()]))


def refuse_existing(outputs: list[Path]) -> None:
    for path in outputs:
        if path.exists():
            raise ReportError(f"{path}: this already exists, and is not overwritten. Choose another name.")
