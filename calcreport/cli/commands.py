"""What each command does. Results go to standard output, and messages to standard error."""

import sys
from argparse import Namespace
from pathlib import Path

from calcreport.cli.tables import checks_table, designs_table, verdict_line
from calcreport.engine.errors import ReportError
from calcreport.engine.packed import json_pieces
from calcreport.jobs import chosen_formats, render_outputs, write_outputs
from calcreport.project.reader import read_project
from calcreport.project.text import read_bytes
from calcreport.report.bundle import LARGEST_PDF, is_signed
from calcreport.report.files import write_all
from calcreport.report.html import Options
from calcreport.review.comments import read_review
from calcreport.review.diff import diff, for_the_report
from calcreport.review.sources import load
from calcreport.walls.wall import wall_faults

STARTERS = Path(__file__).resolve().parents[1] / "project" / "starters"


def tell(news: str) -> None:
    print(news, file=sys.stderr, flush=True)


def build(options: Namespace) -> int:
    formats, stem = chosen_formats(options.formats), options.project.stem
    record, inputs = load(options.project, tell)
    named = [options.project.parent / name for name, _ in inputs.values()]
    spare(
        [options.project, *named, *filter(None, [options.previous, options.review])],
        [options.out / f"{stem}.{format}" for format in formats],
    )
    if "pdf" in formats:
        keep_signatures(options.out / f"{stem}.pdf")
    changes = for_the_report(diff(load(options.previous, tell)[0], record)) if options.previous else None
    review = read_review(options.review, record) if options.review else None
    outputs = render_outputs(record, formats, Options(options.detail, options.templates, changes, review), inputs)
    print(*write_outputs(outputs, options.out, stem), sep="\n")
    tell(verdict_line(record))
    return 0 if record["status"] == "pass" else 1


def check(options: Namespace) -> int:
    record, _ = load(options.project, tell)
    if options.json:
        sys.stdout.writelines(json_pieces(record))
    else:
        print(checks_table(record), verdict_line(record), sep="\n")
    return 0 if record["status"] == "pass" else 1


def design(options: Namespace) -> int:
    from calcreport.design.project import design_sections
    from calcreport.design.rewrite import rewritten

    source = read_project(options.project, wall_faults)
    # The project itself may be replaced by its own design, since that keeps all that was in it.
    schedule = source.project.schedule
    spare([source.path.parent / schedule.file.replace("\\", "/")] if schedule else [], [options.out])
    results = design_sections(source.project, tell)
    write_all({options.out: rewritten(source, results, options.out).encode()})
    print(designs_table(results) if results else "Every section already has its layers.", options.out, sep="\n")
    for result in results:
        if result.note:
            tell(result.remark)
    return 0 if all(result.layout for result in results) else 1


def init(options: Namespace) -> int:
    refuse_existing([options.out])
    if options.kind == "schedule" or options.out.suffix.lower() == ".xlsx":
        from calcreport.report.workbook import blank_schedule

        if options.out.suffix.lower() != ".xlsx":
            raise ReportError(f"{options.out}: a blank schedule is a workbook. End its name in .xlsx.")
        write_all({options.out: blank_schedule()})
    else:
        write_all({options.out: (STARTERS / f"{options.kind}.toml").read_bytes()})
    print(options.out)
    return 0


def serve(options: Namespace) -> int:
    from calcreport.archive.signatures import read_trusted
    from calcreport.web import server

    server.serve(options.project, options.port, not options.no_browser, read_trusted(options.trust), tell)
    return 0


def starters() -> list[str]:
    return [*sorted(path.stem for path in STARTERS.glob("*.toml")), "schedule"]


def spare(inputs: list[Path], outputs: list[Path]) -> None:
    for path in inputs:
        if path.resolve() in {output.resolve() for output in outputs}:
            raise ReportError(f"{path}: an output would overwrite this input. Choose another --out.")


def refuse_existing(outputs: list[Path]) -> None:
    for path in outputs:
        if path.exists():
            raise ReportError(f"{path}: this already exists, and is not overwritten. Choose another name.")


def keep_signatures(output: Path, successor: bytes = b"") -> None:
    """A signed PDF may be replaced only by one that carries its signatures on."""
    if output.is_file() and is_signed(content := read_bytes(output, LARGEST_PDF)) and not successor.startswith(content):
        raise ReportError(f"{output}: this is signed, and is not overwritten. Move it, or choose another --out.")
