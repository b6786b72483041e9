"""Slopes, straps, strengths and capacities, given as engineers are given them."""

import math

import pytest

from tests.engine.test_redo import assert_every_line_redoes
from tests.support import faults
from tests.walls.projects import GRID, PANEL, QUAKE, STRIP, project, wall
from tests.walls.quick import real_wall, statuses, used, worked
from tests.without_slips import record, section

TWO_TO_ONE = math.degrees(math.atan(0.5))
STRAP = GRID | {"type": "polymer strap", "connection_intercept": None, "connection_angle": None}
ONE_STRAP = STRAP | {"ultimate_strength": "50 kN", "connection_strength": "30 kN"}
ONE_STRAP |= {"width": "100 mm", "horizontal_spacing": "0.5 m"}
NO_FACTORS = dict.fromkeys(("ultimate_strength", "durability_factor", "installation_factor", "creep_factor"))


@pytest.mark.parametrize(
    "typed", ["2H:1V", "1V:2H", "1 v : 2 h", "2H to 1V", "1(V):2(H)", "0,5V:1H", "1 vert in 2 horiz"]
)
def test_a_slope_may_be_a_ratio(typed):
    assert worked(project(backfill={"angle": typed}))["backfill.beta"] == pytest.approx(TWO_TO_ONE)


def test_a_batter_is_from_the_vertical_and_the_report_shows_what_was_typed():
    value = section(project(wall(height=1.0), facing=PANEL | {"batter": "1H:10V"}))["values"]["wall.omega"]
    assert (value["value"], value["typed"]) == (pytest.approx(math.degrees(math.atan(0.1))), "1H:10V")


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("2:1", "ambiguous"),
        ("1 in 2", "ambiguous"),
        ("2H:1H", "ambiguous"),
        ("1H:2V", "out of range"),
        ("0H:0V", "no slope"),
        ("-2H:1V", "no signs"),
    ],
)
def test_a_ratio_that_cannot_be_used_says_why(typed, message):
    (fault,) = faults(project(backfill={"angle": typed}))
    assert "backfill.angle" in fault and message in fault


def test_one_strap_at_a_spacing_is_the_same_as_its_strength_for_a_metre():
    per_metre = STRAP | {"ultimate_strength": "500 kN/m", "connection_strength": "300 kN/m", "coverage_ratio": 0.2}
    one, other = (project(product=product, facing=PANEL, seismic=QUAKE) for product in (ONE_STRAP, per_metre))
    assert used(one) == pytest.approx(used(other))
    assert worked(one)["layer.1.T_D"] == pytest.approx(50 / 0.5 / (1.1 * 1.1 * 1.5))
    assert worked(one)["layer.1.seismic.T_req"] == pytest.approx(worked(other)["layer.1.seismic.T_req"] * 0.1)


@pytest.mark.parametrize("product", [ONE_STRAP, STRIP], ids=["strap", "steel"])
def test_a_layer_at_half_the_spacing_is_twice_as_strong_and_grips_twice_as_well(product):
    closer = wall()
    closer["layers"][0]["horizontal_spacing"] = "250 mm"
    before, after = (worked(project(one, product=product, facing=PANEL)) for one in (wall(), closer))
    for name in ("T_D", "T_conn", "A.p_r"):
        assert after[f"layer.1.{name}"] == pytest.approx(2 * before[f"layer.1.{name}"])
        assert after[f"layer.2.{name}"] == before[f"layer.2.{name}"]


def test_the_bill_counts_each_layers_own_spacing():
    closer = wall(height=1.0, length=3, chainage_from="0 m", chainage_to="10 m")
    closer["layers"][0]["horizontal_spacing"] = "250 mm"
    whole = record(project(closer, product=ONE_STRAP, facing=PANEL))
    assert whole["overview"]["values"]["quantities.total_1"]["value"] == pytest.approx(10 * 3 * (0.4 + 0.2))
    assert_every_line_redoes(whole)


def test_a_strap_with_no_connection_strength_is_not_checked_there():
    text = real_wall("straps_as_supplied")
    assert worked(text)["layer.1.T_D"] == pytest.approx(100.54 / 0.25 / (1.43 * 1.21 * 1.03))
    assert {status for id, status in statuses(text).items() if id.endswith(".connection")} == {"not checked"}


def test_a_long_term_strength_takes_no_reduction():
    given = GRID | NO_FACTORS | {"design_strength": f"{120 / (1.1 * 1.1 * 1.5)!r} kN/m"}
    assert used(project(product=given, seismic=QUAKE)) == pytest.approx(used(project(seismic=QUAKE)))


def test_a_products_own_strength_replaces_the_default_of_the_other_kind():
    text = project(reinforcement=GRID | {"products": {"P": {"design_strength": "40 kN/m"}}})
    assert worked(text)["layer.1.T_D"] == 40
    assert "products.P.creep_factor" in section(text)["checks"]["inputs.unused"]["reason"]


def test_a_width_meant_for_steel_strips_does_not_reach_a_geogrid():
    products = {"S": STRIP | {"width": None}, "P": GRID}
    assert used(project(reinforcement={"width": "50 mm", "products": products})) == used(project())


def spaced(spacing):
    return wall(layers=[{"elevation": "0.2 m", "product": "P", "horizontal_spacing": spacing}])


@pytest.mark.parametrize(
    ("text", "key", "message"),
    [
        (project(product=ONE_STRAP | {"width": None}), "width", "that of one strap"),
        (project(product=ONE_STRAP | {"horizontal_spacing": None}), "horizontal_spacing", "missing"),
        (project(product=ONE_STRAP | {"horizontal_spacing": "90 mm"}), "horizontal_spacing", "overlap"),
        (project(product=ONE_STRAP | {"coverage_ratio": 0.2}), "coverage_ratio", "follows from"),
        (project(spaced("50 mm"), product=ONE_STRAP), "layers[1].horizontal_spacing", "overlap"),
        (project(spaced("1 m")), "layers[1].horizontal_spacing", "not laid in strips"),
        (project(product=GRID | {"design_strength": "40 kN/m"}), "design_strength", "one of the two"),
        (
            project(product=GRID | NO_FACTORS | {"design_strength": "40 kN/m"}, basis={"code": "fhwa-asd"}),
            "facing.type",
            "quick test",
        ),
        (project(facing={"type": "mesh"}, product=GRID | {"connection_strength": None}), "facing.type", "to the mesh"),
        (project(seismic=QUAKE | {"external_acceleration": 0.05}), "allowed_movement", "what the client allows"),
    ],
    ids=range(10),
)
def test_what_cannot_be_used_names_its_key(text, key, message):
    (fault,) = faults(text)
    assert f"{key}: " in fault and message in fault


def test_a_mesh_face_is_worked_as_panels_are_and_its_steel_is_not_checked():
    mesh = project(facing={"type": "welded wire mesh"})
    assert used(mesh) == used(project(facing=PANEL))
    assert statuses(real_wall("mesh_facing"))["facing.mesh"] == "not checked"


def test_the_safe_bearing_capacity_is_held_against_the_unfactored_pressure():
    K, V = math.tan(math.radians(27.5)) ** 2, (20 * 5 + 35) * 6
    e = K * (20 * 5**3 / 6 + 35 * 5**2 / 2) / V
    text = real_wall("safe_bearing_capacity")
    assert used(text)["external.safe.bearing"] == pytest.approx(V / (6 - 2 * e) / 300)
    assert statuses(text.replace("300 kPa", "140 kPa"))["external.safe.bearing"] == "fail"


def test_a_narrow_block_presses_hardest_with_no_traffic_on_it():
    soil = {"foundation": {"safe_bearing_capacity": "300 kPa"}}
    V = 19 * 4 * 1.8
    e = (19 * 4**3 / 6 + 20 * 4**2 / 2) / 3 / V
    assert used(project(wall(length=1.8), soil=soil))["external.safe.bearing"] == pytest.approx(V / (1.8 - 2 * e) / 300)


@pytest.mark.parametrize("backfill", [None, {"angle": "12 deg", "rise": "1 m"}], ids=["level", "sloping"])
def test_a_separate_acceleration_acts_on_the_whole_block_alone(backfill):
    moving = {"wall_acceleration": 0.2, "external_acceleration": 0.1, "allowed_movement": "50 mm"}
    both, full, half = (project(backfill=backfill, seismic=one) for one in (moving, {"wall_acceleration": 0.2}, QUAKE))
    assert used(both, pattern="external") == used(half, pattern="external")
    assert used(both, pattern="layer|crest") == used(full, pattern="layer|crest")
    assert statuses(both)["seismic.external.movement"] == "not checked"
    assert statuses(both.replace("= 0.1,", "= 0.09,"))["seismic.external.least"] == "fail"
