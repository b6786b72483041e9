"""Slip circles against closed forms, and the graph against the fast solver."""

import math

import numpy as np
import pytest

from calcreport.geotech.slope_stability.circular import bishop
from calcreport.geotech.slope_stability.circular import circle_search as search
from tests.engine.test_redo import assert_every_line_redoes
from tests.support import SAMPLES, calculate, faults, numbers, record, section, seismic
from tests.walls.projects import inline

SLOPE = [[0, 0], [10, 0], [30, 10], [40, 10]]
CIRCLE = {"x": 14, "y": 22, "radius": 24}


def model(top=SLOPE, c=10, phi=25, gamma=20, strata=(), **keys):
    first = {"top": top, "cohesion": f"{c} kPa", "friction_angle": f"{phi} deg", "unit_weight": f"{gamma} kN/m3"}
    ground = {"name": "M", "length_unit": "m", "base": -20, "strata": [first, *strata]} | keys
    return f'format = 1\nproject.title = "Test"\nground_models = {inline([ground])}\n'


def F(text, case="static"):
    return numbers(text)[f"global.{case}.bishop.F"]


def mirrored(line):
    return [[-x, y] for x, y in reversed(line)]


def test_taylors_vertical_cut():
    # Taylor's stability number has three digits.
    assert F(model([[0, 0], [10, 0], [10, 5], [20, 5]], c=30, phi=0)) == pytest.approx(3.83 * 30 / (20 * 5), rel=0.005)


def test_fellenius_strip_on_clay():
    text = model([[0, 0], [40, 0]], c=20, phi=0, loads=[{"from": 18, "to": 22, "pressure": "100 kPa"}])
    assert F(text) == pytest.approx(5.52 * 20 / 100, rel=0.005)


def test_sand_slides_as_an_infinite_slope_unless_a_least_depth_is_set():
    assert F(model(c=0, phi=35)) == pytest.approx(math.tan(math.radians(35)) / 0.5, rel=1e-3)
    assert F(model(c=0, phi=35, minimum_depth=2)) > 1.02 * F(model(c=0, phi=35))
    shaken = math.tan(math.radians(35)) * (1 - 0.1 * 0.5) / (0.5 + 0.1)
    assert F(model(c=0, phi=35, kh=0.1), "seismic") == pytest.approx(shaken, rel=1e-3)


def test_a_drowned_slope_is_a_dry_one_of_buoyant_soil():
    # Only the slicing of the pond's weight tells them apart.
    assert F(model(water_table=[[0, 30], [1, 30]])) == pytest.approx(F(model(gamma=10.19)), rel=2e-3)


EVERYTHING = {
    "kh": 0.1,
    "minimum_depth": 4,
    "tension_crack": 1.5,
    "crack_has_water": True,
    "water_table": [[0, 2], [14, 2], [30, 6]],
    "strata": [
        {"top": [[0, -1], [40, 3]], "cohesion": "25 kPa", "friction_angle": "12 deg", "unit_weight": "18 kN/m3"}
    ],
    "loads": [{"from": 30, "to": 33, "pressure": "20 kPa", "horizontal": "9 kN/m"}, {"x": 31, "force": "40 kN/m"}],
    "reinforcement": [{"y": 4, "from": 18, "to": 33, "strength": "80 kN/m", "pullout": "15 kPa"}],
}


def test_a_slope_may_face_either_way():
    other = EVERYTHING | {
        "water_table": mirrored(EVERYTHING["water_table"]),
        "strata": [EVERYTHING["strata"][0] | {"top": mirrored([[0, -1], [40, 3]])}],
        "loads": [EVERYTHING["loads"][0] | {"from": -33, "to": -30}, {"x": -31, "force": "40 kN/m"}],
        "reinforcement": [EVERYTHING["reinforcement"][0] | {"from": -33, "to": -18}],
    }
    left = numbers(model(circle=CIRCLE, **EVERYTHING))
    right = numbers(model(mirrored(SLOPE), circle=CIRCLE | {"x": -14}, **other))
    for id in ("global.seismic.bishop.F", "global.seismic.spencer.F"):
        assert right[id] == pytest.approx(left[id], rel=1e-4)
    assert F(model(mirrored(SLOPE), **other), "seismic") == pytest.approx(F(model(**EVERYTHING), "seismic"), rel=3e-3)


def test_reinforcement_and_a_horizontal_load_add_their_moments():
    layer = {
        "reinforcement": [{"y": 4, "from": 18, "to": 60, "strength": "100 kN/m"}],
        "phi": 0,
        "c": 40,
        "circle": CIRCLE,
    }
    bare = numbers(model(phi=0, c=40, circle=CIRCLE))
    S, D, T = bare["global.static.sum_S"], bare["global.static.sum_D"], 100 * 18 / 24
    assert F(model(**layer)) == pytest.approx((S + T) / D)
    assert F(model(reinforcement_action="active", **layer)) == pytest.approx(S / (D - T))
    assert F(model(phi=0, c=40, circle=CIRCLE, loads=[{"x": 31, "horizontal": "60 kN/m"}])) == pytest.approx(
        S / (D + 60 * 12 / 24)
    )
    layer["reinforcement"] = [{"y": 4, "from": 18, "to": 32, "strength": "100 kN/m", "pullout": "10 kPa"}]
    assert F(model(**layer)) == pytest.approx((S + 10 * (32 - 14 - math.sqrt(24**2 - 18**2)) * 18 / 24) / D)


def test_the_mass_ends_where_the_circle_first_leaves_the_ground():
    cliff, circle = [[-30, 0], [0, 0], [0, 8], [30, 8]], {"x": -8, "y": 12, "radius": 13}
    widths = [value for id, value in numbers(model(cliff, circle=circle)).items() if id.endswith(".b")]
    assert sum(widths) == pytest.approx(-8 + math.sqrt(13**2 - 4**2))


def test_the_search_widens_by_itself_and_repeats_itself():
    text = model(c=30, phi=0, base=-60)
    assert "widened" in str(section(text)["outline"]) and "rejected" in str(section(text)["outline"])
    # Taylor's number for a deep base is 0.181.
    assert F(text) == pytest.approx(30 / (0.181 * 20 * 10), rel=0.01)
    assert calculate(text).record() == record(text)


def test_a_circle_that_does_not_converge_never_counts_as_safe(monkeypatch):
    def flaky(model, circles, *cases):
        return np.where(np.arange(len(circles)) == 5, np.nan, bishop.factors_of_safety(model, circles, *cases))

    monkeypatch.setattr(search, "factors_of_safety", flaky)
    checks = calculate(model(c=50)).sections["M"].checks
    assert (checks["global.static.stability"].status, checks["global.static.converged"].status) == ("pass", "fail")


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"circle": {"x": 0, "y": 50, "radius": 5}}, "does not cut"),
        ({"circle": {"x": 20, "y": 20, "radius": 45}}, "firm ground"),
        ({"circle": {"x": 25, "y": 5, "radius": 12}}, "overhangs"),
        ({"c": 0, "phi": 0}, "no strength"),
        ({"top": [[0, 0], [9, 0]]}, "no trial circle"),
    ],
)
def test_no_solution_fails_and_says_why(keys, reason):
    check = section(model(**keys))["checks"]["global.static.stability"]
    assert check["status"] == "fail" and reason in check["reason"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"top": [[0, 0], [9, 0], [5, 4], [20, 4]]}, "doubles back"),
        ({"base": 3}, "above the lowest ground"),
        ({"pore_pressure_ratio": 0.2, "water_table": SLOPE}, "Remove one"),
        ({"loads": [{"from": 1, "pressure": "1 kPa"}]}, "for a strip"),
        ({"reinforcement": [{"y": 1, "frm": 1, "to": 4, "strength": "9 kN/m"}]}, 'Did you mean "from"?'),
    ],
)
def test_a_faulty_model_is_refused(keys, message):
    assert message in faults(model(**keys))[0]


TEXTS = {path.stem: path.read_text(encoding="utf-8") for path in sorted(SAMPLES.glob("*.toml"))} | {
    "everything": model(**EVERYTHING),
    "active": model(**EVERYTHING, reinforcement_action="active"),
    "flooded": seismic(("[loads]", '[water]\nlevel = "4 m"\nlevel_in_front = "3 m"\n[loads]')),
}


@pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)
def test_the_graph_gives_what_the_fast_solver_gives(text):
    for worked in record(text)["sections"]:
        values = {id: value["value"] for id, value in worked["values"].items()}
        cases = [id.removesuffix(".bishop.F") for id in values if id.endswith(".bishop.F")]
        assert cases
        for case in cases:
            assert values[f"{case}.bishop.F_B"] == pytest.approx(values[f"{case}.bishop.F"], rel=1e-8)
            if f"{case}.spencer.F" in values:
                assert values[f"{case}.spencer.sum_Z_up"] == pytest.approx(
                    -values[f"{case}.spencer.sum_Z_down"], rel=1e-4
                )


def test_every_line_of_a_full_model_can_be_redone():
    assert_every_line_redoes(record(model(**EVERYTHING)))


def test_the_annexure_wall_under_earthquake():
    # The design basis has 1.36 from a separate, rough run.
    assert F(seismic(), "seismic") == pytest.approx(1.36, abs=0.01)
