"""One wall under every design basis that its inputs allow."""

from itertools import chain
from typing import Any

from calcreport.codes.bases import CODES
from calcreport.codes.kinds import OF_DETAIL, Kind
from calcreport.engine.calculation import Calculation
from calcreport.engine.checks import Check, governing, overall
from calcreport.engine.errors import ProjectError
from calcreport.engine.roles import DETAILING
from calcreport.engine.rounding import format_utilisation
from calcreport.project.fields import fold, suggestion
from calcreport.runtime.workers import Progress, on_all_cores
from calcreport.structures.reinforced_soil.assembly.jobs import calculation_faults, jobs_of
from calcreport.structures.reinforced_soil.ramp.typical import section_names, sections_of
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.combinations import combination_faults
from calcreport.structures.reinforced_soil.schema.factors import OwnFactors
from calcreport.structures.reinforced_soil.section.site import Site, wall_name

Entry = dict[str, Any]

_ROWS = {
    Kind.SLIDING: "Sliding along the base",
    Kind.OVERTURNING: "Overturning",
    Kind.ECCENTRICITY: "Eccentricity",
    Kind.BEARING: "Bearing",
    Kind.LAYER_SLIDING: "Sliding on a layer",
    Kind.RUPTURE: "Rupture",
    Kind.PULLOUT: "Pull-out",
    Kind.ANCHORAGE: "Anchored length, and other lines",
    Kind.CONNECTION: "Connection",
    Kind.WEDGE: "Wedges",
    Kind.GLOBAL: "Global stability",
}
_MOVEMENT, _RULES, _OTHERS = "Displacement, earthquake", "Rules of detail", "Other checks"


def compare_bases(project: schema.Project, name: str | None = None, progress: Progress | None = None) -> Entry:
    """Of the wall with this name, or else the tallest. Each cell is the worst binding check of its kind."""
    wall = _chosen(project, name)
    # A stretch is compared as the section that covers it.
    section = next(one for one in sections_of(project) if any(own is wall for own in one.stretches))
    project, wall = section.within(project), section.wall
    tasks = [((project, wall, code), code, 1) for code in CODES]
    columns = on_all_cores(_under, tasks, progress, "Worked")
    titles = [f"{row}{when}" for when in ("", ", earthquake") for row in _ROWS.values()] + [_MOVEMENT, _OTHERS, _RULES]
    return {
        "wall": wall.name,
        "rows": [title for title in titles if any(title in column["checks"] for column in columns)],
        "bases": columns,
    }


def _chosen(project: schema.Project, name: str | None) -> schema.Wall:
    sections, wanted = section_names(project), fold(wall_name(name or ""))
    walls = [wall for wall in project.walls if name is None or wanted in (fold(wall.name), fold(sections[wall.name]))]
    if not walls:
        names = [wall.name for wall in project.walls]
        what = "wall" if name is None else f'wall "{name[:80]}"'
        raise ProjectError(f"There is no {what}.{suggestion(name or '', names)} Only walls depend on the basis.")
    return max(walls, key=lambda wall: (bool(wall.layers), wall.height.value))


def _under(task: tuple[schema.Project, schema.Wall, str]) -> Entry:
    project, wall, code = task
    basis, rules = project.basis, CODES[code]
    column: Entry = {"code": code, "title": rules.title, "is_own": code == basis.code, "checks": {}}
    if code != basis.code:
        # A project's own factors are over its own basis.
        basis = basis.model_copy(update={"code": code, "factors": OwnFactors()})
        basis = basis if rules.allows_front_resistance else basis.model_copy(update={"front_resistance": "none"})
    group = project.linked(wall)
    used = {layer.product for one in group for layer in (*one.layers, *one.secondary_layers)}
    assert project.reinforcement
    products = project.reinforcement.model_copy(
        update={"products": {name: project.products[name] for name in project.products if name in used}}
    )
    own = project.model_copy(
        update={"basis": basis, "walls": group, "slopes": [], "ground_models": [], "reinforcement": products}
    )
    if fault := next(chain(combination_faults(own), calculation_faults(own)), None):
        return column | {"status": "not allowed", "reason": f"{fault[0][-1]}: {fault[1]}."}
    calculation, rows = Calculation(""), dict[str, list[Check]]()
    for job in (job for job in jobs_of(own) if wall_name(job.name) == Site(own, wall).wall.name):
        job.work(sheet := calculation.section(job.name))
        for check in (one for one in sheet.checks.values() if one.binding and one.status != "not checked"):
            rows.setdefault(_row_of(check), []).append(check)
    cells = {title: _cell(governing(checks)) for title, checks in rows.items()}
    return column | {"status": overall(sheet._graph.status for sheet in calculation.sections.values()), "checks": cells}


def _row_of(check: Check) -> str:
    if check.role == DETAILING or (check.kind in OF_DETAIL and not check.id.startswith("steps.")):
        return _RULES
    if check.id.endswith(".displacement"):
        return _MOVEMENT
    if check.kind not in _ROWS:
        return _OTHERS
    row = _ROWS[Kind(check.kind)]
    return f"{row}, earthquake" if ".seismic." in check.id else row


def _cell(check: Check) -> Entry:
    used, passes = check.utilisation, check.status == "pass"
    printed = ("met" if passes else "none") if used is None else format_utilisation(used, passes)
    return {"id": check.id, "label": check.label, "status": check.status, "utilisation": used, "printed": printed}
