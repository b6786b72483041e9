"""A second, model-written derivation of the checks for reinforced soil walls and slopes.

It was written from the standards without sight of the product's code, and must import nothing from it.
A utilisation passes at 1 or below. Ids that start with `advisory.` do not bind. Those that start with `extra.` follow
from statics and from no listed rule. Input that is not covered raises NotImplementedError.
"""

import math
from dataclasses import replace

from .cases import SERVICE, wall_cases
from .detailing import detailing_checks
from .external import external_checks, ground_checks
from .facing import crest_checks
from .internal import barrier_checks, layer_checks, strip_checks
from .overall import wall_circles
from .reading import read_project, refuse_if
from .sections import wall_ground
from .slopes import slope_checks
from .tiers import carrying, in_neighbouring_cases
from .wedges import wedge_checks


def utilisations(project: dict) -> dict[str, dict[str, float]]:
    """{wall or slope name: {check id: utilisation}} for a parsed project file."""
    wall_list, slopes, stands_on = read_project(project)
    walls = {wall.name: wall for wall in wall_list}
    refuse_if(len(walls | {slope.name: slope for slope in slopes}) < len(wall_list + slopes), "a name used twice")
    for upper, (lower, setback) in stands_on.items():
        refuse_if(lower in stands_on or lower not in walls, "three tiers, or a tier on no wall")
        walls[lower] = carrying(walls[lower], walls[upper], setback)
    results = {name: worst(wall_checks(wall)) for name, wall in walls.items()}
    for upper, (lower, _) in stands_on.items():
        # The circles of the pair belong to both walls.
        shared = [(name, value) for name, value in results[lower].items() if "global." in name]
        results[upper] = worst([*results[upper].items(), *shared])
    return results | {slope.name: worst(slope_checks(slope)) for slope in slopes}


def worst(checks):
    result = {}
    for name, value in checks:
        if math.isnan(value):
            raise ArithmeticError(f"{name} is not a number")
        # Rounding keeps a spacing that is exactly at its limit from failing by float noise.
        result[name] = max(result.get(name, 0.0), round(float(value), 12))
    return result


def wall_checks(wall):
    yield from checks_at_one_water_level(wall)
    if max(wall.water, wall.water_in_front) > 0:
        yield from checks_at_one_water_level(replace(wall, water=0.0, water_in_front=0.0))
    if wall.upper:
        for other in in_neighbouring_cases(wall):
            for name, value in rule_checks(other):
                if not name.startswith(("extra.", "advisory.")):
                    yield "advisory.other_tier_case", value


def rule_checks(wall):
    for case in wall_cases(wall.code, wall.A_m):
        yield from external_checks(wall, case)
        yield from layer_checks(wall, case)


def checks_at_one_water_level(wall):
    ground = wall_ground(wall)
    yield from rule_checks(wall)
    for case in wall_cases(wall.code, wall.A_m):
        yield from wedge_checks(wall, ground, case)
        yield from crest_checks(wall, case if case.seismic else SERVICE)
    yield from ground_checks(wall)
    yield from barrier_checks(wall)
    yield from strip_checks(wall)
    yield from detailing_checks(wall)
    yield from wall_circles(wall, ground)
