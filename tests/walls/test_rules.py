"""The guideline's rules, on either side of each limit, and what is refused by name."""

import pytest

from tests.support import DATA, faults
from tests.walls.projects import BLOCK, GRID, MESH, PANEL, STRIP, WRAP, project, wall
from tests.without_slips import numbers, section

MECHANICAL = GRID | {"connection_intercept": None, "connection_angle": None}
ZONE_V = {"zone": "v"}
CORROSIVE = {"resistivity_ohm_cm": 3000}


def fill(product=GRID, **keys):
    return project(product=product, soil={"reinforced": keys})


def spaced(gap, facing):
    return project(wall(levels=[0.2, 0.2 + gap]), facing=facing)


RULES = [
    ("length", project(wall(height=5.0, length=3.5)), "pass"),
    ("length", project(wall(height=5.0, length=3.49)), "fail"),
    ("length", project(wall(height=2.0, length=2.9)), "fail"),
    ("embedment", project(wall(embedment="0.59 m")), "fail"),
    ("embedment", project(wall(height=13.0, length=12)), "fail"),
    ("embedment", project(wall(embedment="0.4 m", on_existing_road=True)), "pass"),
    (
        "embedment",
        project(wall(embedment="0.1 m", toe_beam={"dowel_spacing": "1 m", "dowel_capacity": "200 kN"})),
        "advisory",
    ),
    ("spacing", spaced(0.8, PANEL), "pass"),
    ("spacing", spaced(0.81, PANEL), "fail"),
    ("spacing", spaced(0.51, WRAP), "fail"),
    ("spacing_width", spaced(0.61, BLOCK), "fail"),
    ("spacing_courses", spaced(0.6, BLOCK), "pass"),
    ("spacing_courses", spaced(0.8, BLOCK | {"block_width": "0.5 m"}), "fail"),
    ("top", project(wall(levels=[0.2, 3.69])), "fail"),
    ("top", project(wall(levels=[0.2, 3.6]), facing=PANEL), "pass"),
    ("bottom", project(wall(levels=[0.41, 3.8]), facing=PANEL), "fail"),
    ("berm", project(wall(height=15.2, length=12)), "fail"),
    ("panel_thickness", project(facing=PANEL | {"thickness": "130 mm"}), "fail"),
    ("high_zone", project(), "not checked"),
    ("high_zone", project(seismic=ZONE_V), "fail"),
    ("high_zone", project(seismic={"wall_acceleration": 0.2, "site_zone": "IV"}), "fail"),
    ("high_zone", project(seismic=ZONE_V, facing=BLOCK | {"shear_keys": True}), "pass"),
    ("high_zone", project(seismic=ZONE_V, product=MECHANICAL), "pass"),
    ("high_zone", project(seismic=ZONE_V, product=MECHANICAL | {"connection_strength": "60 kN/m"}), "fail"),
    ("high_zone_height", project(wall(height=10.2, length=9), seismic=ZONE_V), "fail"),
    ("friction_cap", fill(friction_angle="35 deg"), "fail"),
    ("friction_cap", fill(friction_angle="38 deg", classification="gm"), "pass"),
    ("friction_tests", fill(), "not checked"),
    ("friction_tests", fill(friction_tests=["35 deg", "36 deg", "37 deg"]), "pass"),
    ("friction_tests", fill(friction_tests=["34.9 deg", "36 deg", "37.1 deg"]), "fail"),
    ("retained_friction", project(soil={"retained": {"friction_angle": "24 deg"}}), "advisory"),
    ("plasticity", fill(plasticity_index=7), "fail"),
    ("uniformity", fill(uniformity_coefficient=2), "fail"),
    ("gradation.at_425micron", fill(passing={"0.425 mm": "91 %"}), "advisory"),
    ("gradation.at_425micron", fill(passing={"425 µm": 60}), "pass"),
    ("fines", fill(passing={"75 micron": 15}), "fail"),
    ("fines", fill(passing={"75 micron": 20}, classification="GC"), "pass"),
    ("fines", fill(passing={"75 micron": 25, "15 micron": 9}, plasticity_index=4), "pass"),
    ("drain_gradation.at_12_5mm", project(soil={"drainage": {"passing": {"12.5 mm": 21}}}), "advisory"),
    ("resistivity", fill(STRIP), "not checked"),
    ("resistivity", fill(STRIP, resistivity_ohm_cm=900), "fail"),
    ("chlorides", fill(STRIP, **CORROSIVE), "not checked"),
    ("chlorides", fill(STRIP, chlorides_ppm=101, **CORROSIVE), "fail"),
    ("sulphates", fill(MESH, sulphates_ppm=200, **CORROSIVE), "pass"),
    ("acidity", fill(STRIP, ph=10.5, **CORROSIVE), "fail"),
    ("zinc", project(product=STRIP | {"zinc_coating": "85 micron"}), "fail"),
]


@pytest.mark.parametrize(("id", "text", "status"), RULES, ids=[f"{id}-{status}" for id, _, status in RULES])
def test_a_rule(id, text, status):
    assert section(text)["checks"][f"rules.{id}"]["status"] == status


def upper(**keys):
    return wall("Upper", **{"stands_on": "Wall", "setback": "2 m"} | keys)


REFUSALS = [
    (project(wall(), upper(stands_on="Wal")), 'Did you mean "Wall"?'),
    (project(wall(), upper(setback=None)), "setback: this is missing"),
    (project(wall(), upper(soil={"foundation": {"friction_angle": "40 deg"}})), "foundation soil is stronger"),
    (project(wall(), upper(setback="0.1 m", embedment="0 m", facing=PANEL)), "facings or kinds"),
    (project(wall(), wall("B", back_to_back_with="Wall", width="4 m")), "through the other wall"),
    (project(facing=BLOCK | {"batter": "21 deg"}), "from 0 to 20 deg"),
    (project(facing=WRAP, product=STRIP), "cannot be wrapped"),
    (project(facing=PANEL, product=GRID | {"connection_strength": None}), "no connection to panels"),
    (project(product=STRIP | {"thickness": "2 mm", "sacrificial_thickness": "1 mm"}), "leaves nothing"),
    (project(product=STRIP | {"sacrificial_thickness": "0.2 mm"}), "out of range"),
    (project(product=STRIP | {"creep_factor": 1.5}), "creep_factor: unknown key"),
    (project(product=GRID | {"creep_reduction_factor": 0.6}), "give one of"),
    (project(product=GRID | {"type": "Polymer Strap"}), "a strap needs it"),
    (project(basis={"front_resistance": "at rest"}), "only with code"),
    (project(water={"level": "5 m", "level_in_front": "5 m"}), "nothing holds water in the fill"),
    (project(water={"level": "1 m", "level_in_front": "2 m"}), "the fill floods too"),
    (fill(passing={"2 mm": 50}), "no rule uses this sieve"),
]


@pytest.mark.parametrize(("text", "message"), REFUSALS, ids=[message for _, message in REFUSALS])
def test_a_refusal(text, message):
    assert message in "\n".join(faults(text))


def test_defaults_reach_only_the_products_that_they_fit():
    text = project(reinforcement=GRID | {"products": {"P": STRIP, "Q": {"creep_reduction_factor": 0.5}}})
    assert numbers(text)["layer.1.T_D"] == pytest.approx(0.049 * 0.004 * 490_000 / 1.5 / 0.5)
    assert numbers(text.replace('"product" = "P"', '"product" = "Q"'))["layer.1.T_D"] == pytest.approx(0.5 * 120 / 1.21)


@pytest.mark.parametrize(
    ("tables", "id", "reason"),
    [
        ({"backfill": {"angle": "31 deg"}}, "external.A.sliding", "steeper than its friction angle"),
        ({"backfill": {"angle": "26 deg"}, "seismic": {"wall_acceleration": 0.1}}, "external.seismic.sliding", "tilts"),
    ],
)
def test_no_solution_is_a_failed_check_that_says_why(tables, id, reason):
    check = section(project(**tables))["checks"][id]
    assert (check["status"], check["utilisation"]) == ("fail", None) and reason in check["reason"]


def test_a_built_wall_with_levels_to_the_centimetre_meets_the_rule_on_courses():
    checks = section((DATA / "real_walls" / "river_wall.toml").read_text(encoding="utf-8"))["checks"]
    assert checks["rules.spacing_courses"]["status"] == "pass"


@pytest.mark.parametrize(
    ("course", "second", "status"),
    [(0.203, 0.81, "pass"), (0.203, 0.82, "fail"), (0.203, 0.812, "fail"), (0.2, 0.81, "fail")],
    ids=["rounded", "a centimetre more", "to the millimetre", "whole courses"],
)
def test_only_rounding_is_forgiven(course, second, status):
    text = project(wall(height=1, levels=[0.2, second]), facing=BLOCK | {"block_height": f"{course} m"})
    assert section(text)["checks"]["rules.spacing_courses"]["status"] == status
