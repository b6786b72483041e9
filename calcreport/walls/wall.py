"""One wall's calculation, in the order of Annexure A5."""

from calcreport.engine.sheet import Sheet
from calcreport.project import schema
from calcreport.walls.earthquake import enter_earthquake
from calcreport.walls.external import ExternalChecks
from calcreport.walls.factors import list_factors
from calcreport.walls.figures import cross_section, force_diagram
from calcreport.walls.inputs import enter_inputs
from calcreport.walls.limits import list_omissions, state_assumptions
from calcreport.walls.model import work_coefficients
from calcreport.walls.reinforcement import check_reinforcement


def calculate_wall(sheet: Sheet, typed: schema.Wall, project: schema.Project) -> None:
    inputs = sheet.part("Design input parameters")
    inputs.text("These values are the designer's. The margin names the clause that uses each.")
    drawing = inputs.part("Cross-section")
    given = enter_inputs(inputs, typed, project.reinforcement.products)
    factors = list_factors(sheet.part("Partial factors", "factor"), undrained=given.foundation.phi.value == 0)
    earthquake = enter_earthquake(sheet.part("Earthquake"), project.seismic) if project.seismic else None
    wall = work_coefficients(sheet.part("Height and coefficients"), given, factors, earthquake)
    state_assumptions(sheet, wall)
    drawing.figure(cross_section(wall))

    external = sheet.part("External stability")
    for case in wall.cases:
        part = external.part(case.heading, f"external.{case.name}")
        diagram = part.part("Forces") if case.name != "B" else None
        checks = ExternalChecks(part, wall, case, project.basis.strict_eccentricity)
        if diagram:
            diagram.figure(force_diagram(checks.block, checks.e))
    check_reinforcement(sheet, wall)
    list_omissions(sheet.part("Not checked"), wall)
