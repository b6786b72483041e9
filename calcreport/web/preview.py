"""One section's drawing and checks, quickly: straight from its graph, with no record made."""

from collections.abc import Iterator
from typing import Any

from calcreport.assembly.record import jobs_of
from calcreport.engine.calculation import Calculation
from calcreport.engine.checks import Check, governing
from calcreport.engine.errors import ProjectError
from calcreport.engine.rounding import format_utilisation
from calcreport.engine.sheet import Sheet
from calcreport.project import schema
from calcreport.report.drawings import lay_out
from calcreport.report.html.tracing import trace_of
from calcreport.section.site import wall_name

Entry = dict[str, Any]


def preview(project: schema.Project, wanted: str, with_searches: bool) -> Entry:
    """Of the section `wanted`, or else the first. Only a `complete` one has a verdict that can be a pass."""
    jobs = {job.name: job for job in jobs_of(project)}
    name = wanted if wanted in jobs else next(iter(jobs))
    answer: Entry = {"sections": list(jobs), "name": name, "complete": True, "figures": [], "checks": []}
    if _lacks_layers(project, name):
        return answer | {"status": "no layers"}
    quick = None if with_searches else next((job for job in jobs_of(project, False) if job.name == name), None)
    (quick or jobs[name]).work(sheet := Calculation("").section(name))
    groups: dict[str, list[Check]] = {}
    for check in sheet._graph.checks.values():
        groups.setdefault(check.group, []).append(check)
    status = sheet._graph.status
    drawings = list(_drawings(sheet))
    circles = [drawing for drawing in drawings[1:] if drawing["caption"].startswith("The soils and")]
    circles = circles or [drawing for drawing in drawings[1:] if "circle" in drawing["caption"]]
    return answer | {
        "complete": quick is None,
        "status": status if quick is None or status == "fail" else "working",
        "figures": [_figure(drawing) for drawing in drawings[:1] + circles],
        "checks": [_row(checks) for checks in groups.values()],
    }


def working(project: schema.Project, name: str) -> Entry:
    """Every line of a section, as the HTML report's trace has them."""
    job = next((job for job in jobs_of(project) if job.name == name), None)
    if job is None or _lacks_layers(project, name):
        raise ProjectError(f'There is no worked section "{name[:80]}". Choose one from the list.')
    calculation = Calculation("")
    job.work(calculation.section(name))
    return trace_of(calculation.record()["sections"][0])


def _lacks_layers(project: schema.Project, name: str) -> bool:
    walls = [wall for wall in project.walls if wall.name in (name, wall_name(name))]
    return any(not one.layers for wall in walls for one in project.linked(wall))


def _drawings(sheet: Sheet) -> Iterator[Entry]:
    for block in sheet._blocks:
        if isinstance(block, Sheet):
            yield from _drawings(block)
        elif block["kind"] == "drawing":
            yield block


def _figure(drawing: Entry) -> Entry:
    return {"caption": drawing["caption"], "svg": lay_out(drawing).canvas.svg(drawing["caption"], 1)}


def _row(checks: list[Check]) -> Entry:
    worst = governing(checks)
    used = worst.utilisation
    return {
        "id": worst.id,
        "label": worst.label,
        "status": worst.status,
        "binding": worst.binding,
        "utilisation": used,
        "printed": "" if used is None else format_utilisation(used, worst.status == "pass"),
        "failures": sum(check.status == "fail" for check in checks),
    }
