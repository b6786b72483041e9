"""What each command does. Results go to standard output, and messages to standard error."""

import sys
from argparse import Namespace
from pathlib import Path

from calcreport.cli.tables import checks_table, verdict_line
from calcreport.engine.errors import ReportError
from calcreport.jobs import calculate_project, record_json, write_report
from calcreport.report.files import write_all

_STARTERS = Path(__file__).resolve().parents[1] / "project" / "starters"


def build(options: Namespace) -> int:
    project, out = options.project, options.out
    calculation = calculate_project(project)
    if project.resolve() in {(out / f"{project.stem}.{format}").resolve() for format in options.formats}:
        raise ReportError(f"{project}: the report would overwrite this file. Rename it to end in .toml.")
    paths = write_report(
        calculation, out, project.stem, formats=options.formats, detail=options.detail, templates=options.templates
    )
    print(*paths, sep="\n")
    print(verdict_line(calculation), file=sys.stderr)
    return 0 if calculation.status == "pass" else 1


def check(options: Namespace) -> int:
    calculation = calculate_project(options.project)
    if options.json:
        sys.stdout.write(record_json(calculation.record()))
    else:
        print(checks_table(calculation), verdict_line(calculation), sep="\n")
    return 0 if calculation.status == "pass" else 1


def init(options: Namespace) -> int:
    if options.out.exists():
        raise ReportError(f"{options.out}: this already exists, and is not overwritten. Choose another name.")
    write_all({options.out: (_STARTERS / f"{options.kind}.toml").read_bytes()})
    print(options.out)
    return 0


def starters() -> list[str]:
    return sorted(path.stem for path in _STARTERS.glob("*.toml"))
