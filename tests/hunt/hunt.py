"""Lets `design` loose on random sites, and checks its answers with `check` and with the second derivation.

    python -m tests.hunt.hunt FIRST LAST [FOLDER]

The designed projects are kept in FOLDER, and are not designed again while they are there.
"""

import multiprocessing
import sys
import tempfile
import time
import tomllib
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

from calcreport.engine.errors import ProjectError
from calcreport.project.reader import read_project
from calcreport.structures.reinforced_soil.assembly.structures import soil_structures
from calcreport.structures.reinforced_soil.design.project import design_sections
from calcreport.structures.reinforced_soil.design.rewrite import rewritten
from tests.hunt.second.check import utilisations
from tests.hunt.sections import sheets
from tests.hunt.sites import kind_of, site

# The two searches for circles and wedges differ by about this much.
ALLOWED = 1.02
# Seconds.
PATIENCE = 45


def designed(number):
    """The project with its layers, or None where no layout passes; and what `design` remarked."""
    path = Path("site.toml")
    source = read_project(path, "edit", site(number).encode())
    design = design_sections(soil_structures(source).project, lambda news: None)
    results, remarks = design.sections, " ".join(design.remarks)
    return rewritten(source, results, path) if all(result.layout for result in results) else None, remarks


def exceeded(text):
    """What the second derivation finds beyond its limit, by id."""
    project = tomllib.loads(text)
    del project["design"]
    found = {}
    for checks in utilisations(project).values():
        for id, used in checks.items():
            found[id] = max(used, found.get(id, 0))
    return {id: used for id, used in found.items() if used > ALLOWED}


def _hunt(number, folder):
    """Each design has a process of its own, so that a slow one can be given up."""
    start, kept, remarks = time.perf_counter(), folder / f"{number}.toml", ""
    if not kept.exists():
        with multiprocessing.get_context("fork").Pool(1) as pool:
            try:
                text, remarks = pool.apply_async(designed, [number]).get(PATIENCE)
            except multiprocessing.TimeoutError:
                return "too slow", ""
            except ProjectError as error:
                return "refused", str(error)
        if text is None:
            return "no layout", remarks
        kept.write_text(text, encoding="utf-8")
    text = kept.read_text(encoding="utf-8")
    checks = [
        (name, check) for name, sheet in sheets(tomllib.loads(text), True).items() for check in sheet.checks.values()
    ]
    if failed := [f"{name}: {check.id}" for name, check in checks if check.status == "fail"]:
        return "fails its own check", ", ".join(failed)
    try:
        found = exceeded(text)
    except NotImplementedError as lack:
        return "passes, but has no second derivation", f"{lack}"
    is_disputed = any(not id.startswith(("advisory.", "extra.")) for id in found)
    listed = ", ".join(f"{id} {used:.2f}" for id, used in found.items())
    return "disputed" if is_disputed else "confirmed", f"({time.perf_counter() - start:.0f} s) {listed} {remarks}"


def main(first, last, folder=None):
    folder, counts = Path(folder or tempfile.mkdtemp()), Counter()
    folder.mkdir(exist_ok=True)
    with ProcessPoolExecutor() as pool:
        numbers = {pool.submit(_hunt, number, folder): number for number in range(int(first), int(last) + 1)}
        for done in as_completed(numbers):
            outcome, details = done.result()
            counts[outcome] += 1
            print(f"{numbers[done]} {kind_of(numbers[done])}: {outcome} {details}", flush=True)
    print(dict(counts))


if __name__ == "__main__":
    main(*sys.argv[1:])
