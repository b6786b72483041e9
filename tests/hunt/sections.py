"""Small sections on varied ground, as tables that a property can change, and their utilisations."""

import tomllib
from pathlib import Path
from unittest.mock import patch

from calcreport import ProjectError
from calcreport.codes.kinds import Kind
from calcreport.structures.reinforced_soil.assembly.jobs import jobs_of
from calcreport.structures.reinforced_soil.section.site import wall_name
from tests.support import new_sheet, soil_project
from tests.walls.combinations import Combination
from tests.walls.projects import inline

SAND = {"thickness": "0.6 m", "unit_weight": "18 kN/m3", "friction_angle": "27 deg", "elastic_modulus": "20 MPa"}
CLAY = {"thickness": "1.1 m", "unit_weight": "17 kN/m3", "undrained_strength": "45 kPa"}
ZONE = {"depth": "0.5 m", "width": "7 m", "friction_angle": "36 deg", "unit_weight": "20 kN/m3"}
#: A utilisation above this, or one with no solution, counts as this: the section has failed either way.
FAILED = 2.0


def section(number):
    """Any features at once, made from the number alone."""
    made = Combination(number)
    soil, drained = made.tables["soil"], CLAY | {"friction_angle": "22 deg", "cohesion": "5 kPa"}
    soil["strata"] = made.one_of(soil["strata"], soil["strata"], [SAND, CLAY], [drained, SAND])
    soil |= {"improved": made.one_of(None, None, ZONE), "strata_from": made.one_of(None, None, "ground")}
    made.walls[0]["thrust_share"] = made.one_of(None, None, None, None, 0.6)
    if "ultimate_stress" not in made.tables["product"] and made.one_of(True, False, False, False):
        made.tables |= {"basis": {"code": "fhwa-lrfd"}, "seismic": made.sometimes({"ground_acceleration": 0.12})}
    return tomllib.loads(made.text())


def sheets(tables, with_slips=False):
    """By the name of each section; or None where the project is refused."""
    text = "".join(f"{key} = {inline(value)}\n" for key, value in tables.items() if value is not None)
    try:
        project = soil_project(Path("site.toml"), "calculate", text.encode())
    except ProjectError:
        return None
    found = {}
    with patch("calcreport.structures.reinforced_soil.assembly.jobs.advise_on_ground"):
        for job in jobs_of(project, with_slips):
            job.work(found.setdefault(job.name, new_sheet()[1]))
    return found


def utilisations(calculated):
    """The greatest of each kind for each wall: of the checks that can fail it, and of all."""
    found = {}
    for name, sheet in calculated.items():
        for check in sheet.checks.values():
            # Spencer's factor on a circle is a cross-check, which is made only where it has a solution.
            if check.comparison is not None and check.kind not in ("", Kind.RULE):
                used = FAILED if check.utilisation is None else min(check.utilisation, FAILED)
                used = 0 if check.status == "pass" and check.utilisation is None else used
                for scope in ("any", "binding")[: 1 + check.binding]:
                    key = wall_name(name), str(check.kind), scope
                    found[key] = max(found.get(key, 0), used)
    return found


def greatest_change(before, after):
    """Its size, and its key."""
    return max(((abs(before.get(key, 0) - after.get(key, 0)), key) for key in before | after), default=(0, None))
