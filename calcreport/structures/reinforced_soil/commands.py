"""The commands that only walls and slopes have: design and bases."""

import json
from argparse import ArgumentTypeError, Namespace
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from calcreport.cli.commands import OVERWRITE, show_account, tell
from calcreport.cli.tables import aligned, revision_text
from calcreport.engine.errors import ProjectError
from calcreport.project.reader import Source, read_project
from calcreport.report.content.working import VERDICTS
from calcreport.report.files import write_all
from calcreport.report.replacing import keep_others_work, keep_signatures, spare

if TYPE_CHECKING:
    from calcreport.report.checking import RevisionTable
    from calcreport.structures.reinforced_soil.design.job import Job
    from calcreport.structures.reinforced_soil.design.section import Designed


def add_commands(choices: Any) -> None:
    design = choices.add_parser(
        "design", help="find lengths and layers for sections that have none", allow_abbrev=False
    )
    design.add_argument("project", type=Path, help="the project file")
    design.add_argument("--out", type=Path, required=True, metavar="FILE", help="project file to write")
    design.add_argument("--overwrite", **OVERWRITE)
    design.add_argument(
        "--effort",
        type=_effort,
        metavar="N",
        help="how long each section's search may go on improving; 30 unless given",
    )
    design.add_argument(
        "--previous",
        type=Path,
        metavar="OLD",
        help="an earlier design, or its PDF: keeps each layout that still passes",
    )
    design.set_defaults(run=_design)

    parser = choices.add_parser("bases", help="compare a wall under every design basis", allow_abbrev=False)
    parser.add_argument("project", type=Path, help="the project file")
    parser.add_argument("--section", metavar="NAME", help="default: the tallest wall")
    parser.add_argument("--json", action="store_true")
    parser.set_defaults(run=_bases)


def _effort(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 6 and 1 <= int(text) <= 10_000):
        raise ArgumentTypeError("give a whole number from 1 to 10000")
    return int(text)


def _design(options: Namespace) -> int:
    from calcreport.structures.reinforced_soil.design.job import design_job, read_previous

    source = read_project(options.project, "edit")
    previous = read_previous(options.previous) if options.previous else None
    # The project itself may be replaced by its own design, since that keeps all that was in it.
    spare([], [options.out], {role: file for role, file in source.files.items() if role != "project"})
    keep_signatures(options.out)
    if not (options.overwrite or (options.out.is_file() and options.out.samefile(options.project))):
        keep_others_work(options.out, "project")
    show_account(source.account.told)
    job = design_job(source, options.out, tell, options.effort, previous)
    designed, results = job.design, job.design.sections
    write_all({options.out: job.text.encode()})
    if previous and (table := _changes(previous, source, job, options.out)):
        print(revision_text(table), end="\n\n")
    if job.kept:
        print(f"These keep their layouts, which still pass: {', '.join(job.kept)}.")
    print(_designs_table(results) if results else "Every section already has its layers.", options.out, sep="\n")
    for remark in designed.remarks:
        tell(remark)
    return 0 if all(result.layout for result in results) else 1


def _changes(previous: Source, source: Source, job: "Job", out: Path) -> "RevisionTable | None":
    from calcreport.structures.reinforced_soil.assembly.structures import soil_structures
    from calcreport.structures.reinforced_soil.revisions.designs import design_table

    written = read_project(out, "edit", job.text.encode(), lambda role, *_: source.files[role][1])
    old, new = (soil_structures(one).project for one in (previous, written))
    return design_table(old, new, job.kept, [one.name for one in job.design.sections], job.design.unsettled)


def _bases(options: Namespace) -> int:
    from calcreport.structures.reinforced_soil.assembly.bases import compare_bases
    from calcreport.structures.reinforced_soil.assembly.structures import soil_structures

    project = soil_structures(read_project(options.project, "edit")).project
    try:
        compared = compare_bases(project, options.section, tell)
    except ProjectError as error:
        raise ProjectError(f"{options.project}: {error}") from None
    own = next(one for one in compared["bases"] if one["is_own"])
    if "reason" in own:
        raise ProjectError(f"{options.project}: {own['reason']}")
    print(json.dumps(compared) if options.json else _bases_table(compared))
    return int(own["status"] != "pass")


def _designs_table(results: "Sequence[Designed]") -> str:
    rows = [["section", "length", "layers", "secondary", "cost a metre", "for regularity", "products, from the lowest"]]
    for result in results:
        if layout := result.layout:
            counts = Counter(pick for _, pick in layout.layers)
            rows.append(
                [
                    result.name,
                    f"{layout.length:g} m",
                    f"{len(layout.layers)}",
                    f"{len(layout.secondaries)}",
                    f"{layout.cost:.0f}",
                    "-" if result.irregular is None else f"{result.irregular:.1%}",
                    ", ".join(f"{count} x {pick}" for pick, count in counts.items()),
                ]
            )
        else:
            rows.append([result.name, "-", "-", "-", "-", "-", "NO LAYOUT PASSES"])
    costs = [(one.layout.cost, one.irregular) for one in results if one.layout and one.irregular is not None]
    if not costs:
        return aligned(rows, [1, 2, 3, 4, 5])
    share = sum(cost * irregular for cost, irregular in costs) / sum(cost for cost, _ in costs)
    line = f'Regularity is about {share:.1%} of the cost: spacing = "free" under [design] could save up to that.'
    return f"{aligned(rows, [1, 2, 3, 4, 5])}\n{line}"


def _bases_table(compared: Mapping[str, Any]) -> str:
    def cell(check: Mapping[str, Any] | None) -> str:
        return "-  " if check is None else check["printed"] + (" !" if check["status"] == "fail" else "  ")

    bases = compared["bases"]
    rows = [[compared["wall"], *(f"{one['code']}  " for one in bases)]]
    rows += [[title, *(cell(one["checks"].get(title)) for one in bases)] for title in compared["rows"]]
    rows.append(["Verdict", *(f"{VERDICTS.get(one['status'], one['status'])}  " for one in bases)])
    notes = [f"{one['code']} is not allowed. {one['reason']}" for one in bases if "reason" in one]
    key = "Each figure is the worst utilisation of its kind, which passes at 1 or less; ! fails."
    return "\n".join([aligned(rows, range(1, len(bases) + 1)), "", key, *notes])
