"""What FHWA's load and resistance factor design asks beyond its worked examples."""

import json
from math import cos, radians, sin, tan
from unittest.mock import patch

import pytest

import calcreport as cr
from calcreport.report.content.us_units import as_shown
from tests.engine.test_redo import assert_every_line_redoes
from tests.support import calculate, faults
from tests.walls.combinations import Combination
from tests.walls.projects import BLOCK, GRID, PANEL, STRIP, project, wall
from tests.walls.quick import sheet_of, statuses, used, worked
from tests.without_slips import section

LRFD = {"code": "fhwa-lrfd"}
FOOT = 0.3048


def lrfd(*walls, **tables):
    return project(*walls, basis=LRFD, **tables)


def under_lrfd(tables):
    tables["basis"] = LRFD
    if "ultimate_stress" in tables["product"]:
        tables["product"] |= {"yield_stress": "400 MPa"}
    if tables["seismic"]:
        tables["seismic"] |= {"one_second_acceleration": 0.15}


@pytest.mark.parametrize("number", [0, 17, 19])
def test_any_features_combine_and_every_line_can_be_redone_in_either_units(number):
    with patch("calcreport.structures.reinforced_soil.assembly.jobs.advise_on_ground"):
        record = json.loads(json.dumps(calculate(Combination(number).text(under_lrfd)).record(), allow_nan=False))
    assert_every_line_redoes(record)
    assert_every_line_redoes(as_shown(record, "US"))
    assert "apacity to demand" in cr.render_html(record, detail="summary")


@pytest.mark.parametrize("number", range(20, 34))
def test_more_load_or_a_weaker_soil_never_turns_a_failure_into_a_pass(number):
    def failing(*changes):
        text = combination.text(lambda tables: [change(tables) for change in (under_lrfd, *changes)])
        return {check.kind for check in sheet_of(text).checks.values() if check.status == "fail"} - {"rule"}

    combination = Combination(number)
    assert failing() <= failing(list(combination.harsher().values())[number % 7])


def test_the_base_slides_on_friction_alone_unless_it_is_on_undrained_clay():
    def resistance(phi, c):
        soil = {"foundation": {"friction_angle": f"{phi} deg", "cohesion": f"{c} kPa"}}
        return worked(lrfd(soil=soil))["external.critical.R_s"]

    assert resistance(18, 25) == pytest.approx(19 * 4 * 5 * tan(radians(18)))
    assert resistance(0, 40) == pytest.approx(40 * 5)


def test_a_live_push_takes_the_factor_of_traffic():
    def change(id, live):
        strip = {"pressure": "60 kPa", "width": "1 m", "offset": "1.5 m", "live": live}
        without, pushed = (
            worked(lrfd(loads={"strips": [strip | {"horizontal_load": push}]})) for push in (None, "8 kN/m")
        )
        return sum(pushed[key] - without.get(key, 0) for key in pushed if key.endswith(id))

    for id in ("external.critical.R_h", "strength.T_f"):
        assert (change(id, True), change(id, False)) == pytest.approx((1.75 * 8, 1.5 * 8))


def test_the_plane_behind_a_steep_batter_is_that_of_the_greatest_thrust():
    phi, omega, beta = map(radians, (34, 15, 20))

    def thrust(angle):
        psi = radians(angle)
        weight = cos(psi + omega) / sin(psi - beta)
        return weight * sin(psi - phi) / cos(psi - phi - beta + omega)

    psi = max((35 + step / 100 for step in range(3000)), key=thrust)
    values = worked(lrfd(facing=BLOCK | {"batter": "15 deg"}, backfill={"angle": "20 deg"}))
    assert values["layer.7.L_e"] == pytest.approx(5 - 3.8 / tan(radians(psi)) + 3.8 * tan(omega), abs=2e-3)


def test_bar_mats_take_the_mean_of_the_stresses_at_the_edges_of_a_band():
    mesh = {"type": "welded mesh", "bar_diameter": "10 mm", "bar_spacing": "150 mm", "cross_bar_diameter": "8 mm"}
    mesh |= {"cross_bar_spacing": "300 mm", "coverage_ratio": 0.6, "connection_strength": "150 kN/m"}
    values = worked(lrfd(product=mesh | {"yield_stress": "450 MPa", "sliding_interaction": 1}, facing=PANEL))
    edges = [(2.5 - 1.3 * z / (20 * FOOT)) * (19 * z + 20) for z in (0, 0.5)]
    assert values["layer.7.strength.T"] == pytest.approx(1.35 * tan(radians(28)) ** 2 * sum(edges) / 2 * 0.5)


@pytest.mark.parametrize(("setback", "is_asked"), [(1.5, True), (4.5, True), (9, False)])
def test_a_tier_that_bears_on_another_asks_more_length_of_it(setback, is_asked):
    upper = wall("Top", stands_on="Wall", setback=f"{setback} m", embedment="0 m")
    found = used(lrfd(wall(length=4.5), upper), pattern="rules.tier_length")
    assert found == ({"rules.tier_length": pytest.approx(0.6 * 8 / 4.5)} if is_asked else {})


def test_walls_that_overlap_back_to_back_need_a_wide_base_and_a_study_of_earthquake():
    pair = wall(length=3.2), wall("Back", length=3.2, back_to_back_with="Wall", width="3.3 m")
    assert used(lrfd(*pair), pattern="rules.pair") == {"rules.pair_width": pytest.approx(1.1 * 4 / 3.3)}
    assert statuses(lrfd(*pair, seismic={"ground_acceleration": 0.1}))["rules.pair_shaken"] == "not checked"


def test_a_lesser_acceleration_for_the_block_is_no_way_round_its_displacement():
    quake = {"ground_acceleration": 0.4, "one_second_acceleration": 0.8, "allowed_movement": "3 mm"}
    with_it = lrfd(seismic=quake | {"external_acceleration": 0.2})
    assert used(with_it) == used(lrfd(seismic=quake)) and "external.seismic.displacement" in used(with_it)
    assert "seismic.external_acceleration" in section(with_it)["checks"]["inputs.unused"]["reason"]


def test_the_friction_slab_takes_at_least_the_manuals_force():
    barrier = {"pressure": "15 kPa", "width": "1.6 m", "offset": "0.8 m", "impact": "30 kN/m", "centroid": "0.5 m"}
    barrier |= {"vehicle_force": "10 kN", "slab_length": "6 m", "impact_height": "0.3 m"}
    found = used(lrfd(loads={"strips": [barrier]}), pattern="slab")
    assert found["slab.overturning"] == pytest.approx(45 / 6 * 0.81 / (0.9 * 24 * 0.5))


def test_improved_clay_is_said_not_to_be_held_to_the_soft_clay_limit():
    clay = {"friction_angle": "0 deg", "cohesion": "24 kPa", "bearing_capacity_ratio": 1.5}
    assert statuses(lrfd(soil={"foundation": clay}))["ground.improved.soft_clay"] == "not checked"


def test_steel_needs_its_yield_stress():
    (fault,) = faults(lrfd(product=STRIP, facing=PANEL))
    assert "yield_stress" in fault and "fhwa-lrfd" in fault
    assert "layer.1.strength.rupture" in used(lrfd(product=GRID))
