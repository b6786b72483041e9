"""Designing the form's project, and comparing its bases. Each runs in a process of its own."""

from collections.abc import Sequence
from copy import deepcopy

from calcreport.project.fields import tidy
from calcreport.structures.reinforced_soil.assembly.bases import compare_bases
from calcreport.structures.reinforced_soil.assembly.structures import soil_structures
from calcreport.structures.reinforced_soil.design.project import design_sections
from calcreport.structures.reinforced_soil.design.rewrite import rewritten
from calcreport.web.document import Data
from calcreport.web.folder import Folder, document
from calcreport.web.tasks import Typed
from calcreport.web.work import Answer, Bench


def without_layouts(data: Data, names: Sequence[str]) -> Data:
    cleared = deepcopy(data)
    for kind in ("walls", "slopes"):
        for section in cleared[kind] if isinstance(cleared.get(kind), list) else []:
            if isinstance(section, dict) and tidy(str(section.get("name"))) in names and section.get("layers"):
                for key in ("layers", "secondary_layers", "reinforcement_length"):
                    section.pop(key, None)
    return cleared


def design_project(bench: Bench, folder: Folder, project: Typed, before: Data) -> Answer:
    """`before` is the form's data, with the layouts that are being replaced."""
    source = folder.read(*project)
    bench.progress("Designing")
    design = design_sections(soil_structures(source).project, bench.progress)
    results = design.sections
    designed = document(source.path.name, rewritten(source, results, source.path))
    failed = {result.name for result in results if not result.layout}
    # A section for which nothing passes keeps the layers that it had.
    for kind in ("walls", "slopes"):
        for at, section in enumerate(before.get(kind, [])):
            if tidy(str(section["name"])) in failed:
                designed["data"][kind][at] = section
    return {"document": designed, "designed": len(results) - len(failed), "notes": design.remarks}


def compare_the_bases(bench: Bench, folder: Folder, project: Typed, section: str) -> Answer:
    return compare_bases(soil_structures(folder.read(*project)).project, section or None, bench.progress)
