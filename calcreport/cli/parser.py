"""The commands and their flags."""

import argparse
from importlib.metadata import version
from pathlib import Path

from calcreport.cli import archiving, checking, commands
from calcreport.engine.sheet import DETAILS
from calcreport.jobs import ALL_FORMATS, FORMATS
from calcreport.kinds import registry
from calcreport.report.options import ENGINES


def command_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="calcreport",
        description="Design reports for reinforced soil walls and slopes to IRC:SP:102-2014, and other structures.",
        epilog="Exit status: 0 all is well; 1 a check fails; 2 bad input, and nothing is written.",
    )
    parser.add_argument("--version", action="version", version=f"calcreport {version('calcreport')}")
    choices = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    build = choices.add_parser("build", help="write the report", allow_abbrev=False)
    build.add_argument("project", type=Path, help=checking.SOURCE)
    build.add_argument("--out", type=Path, default=Path(), metavar="DIR", help="folder to write to (default: this one)")
    build.add_argument(
        "--formats", type=_names, default=FORMATS, help=f"any of {','.join(ALL_FORMATS)} (default: {','.join(FORMATS)})"
    )
    build.add_argument(
        "--detail",
        type=str.lower,
        choices=DETAILS,
        default="standard",
        help="work no layer, the lowest and the governing ones (default), or every one",
    )
    build.add_argument(
        "--engine",
        type=str.lower,
        choices=ENGINES,
        default="auto",
        help="what sets the PDF (default: weasyprint for one section or --templates, if it can; else typst)",
    )
    build.add_argument("--font", **commands.FONT)
    build.add_argument("--templates", type=Path, metavar="DIR", help="folder of templates that replace ours")
    build.add_argument(
        "--previous", type=Path, metavar="OLD", help="an earlier revision: adds a page of changes, and marks"
    )
    build.add_argument("--review", type=Path, metavar="FILE", help="a saved review: adds a comment and response sheet")
    build.add_argument("--overwrite", **commands.OVERWRITE)
    build.set_defaults(run=commands.build)

    check = choices.add_parser("check", help="print the checks; write nothing", allow_abbrev=False)
    check.add_argument("project", type=Path, help=checking.SOURCE)
    check.add_argument("--json", action="store_true", help="print the whole record")
    check.set_defaults(run=commands.check)

    init = choices.add_parser("init", help="write a commented starter project, or a blank schedule", allow_abbrev=False)
    init.add_argument(
        "kind", nargs="?", type=str.lower, default="wall", help=f"one of {', '.join(commands.starter_names())}"
    )
    init.add_argument("--out", type=Path, required=True, metavar="FILE", help="file to write; never overwritten")
    init.set_defaults(run=commands.init)

    serve = choices.add_parser("serve", help="do a whole job in the browser", allow_abbrev=False)
    serve.add_argument(
        "project", type=Path, nargs="?", default=Path(), help="a project file or a folder (default: this one)"
    )
    serve.add_argument("--port", type=int, metavar="N", help="default: 8102, or any that is free")
    serve.add_argument("--no-browser", action="store_true", help="only print the address")
    serve.add_argument("--trust", **archiving.TRUST)
    serve.add_argument("--font", **commands.FONT)
    serve.add_argument(
        "--library", type=Path, metavar="FILE", help="the office's products (default: ~/.calcreport/products.toml)"
    )
    serve.set_defaults(run=commands.serve)
    checking.add_commands(choices)
    for family in registry.own_families():
        family.add_commands(choices)
    archiving.add_commands(choices)
    return parser


def _names(text: str) -> list[str]:
    return text.lower().replace(",", " ").split()
