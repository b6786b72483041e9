"""A section has one level pad, whatever the road and the ground do along it."""

import tomllib

import pytest

from tests.support import numbers, record, soil_project, written
from tests.walls.projects import GRID, project, wall


@pytest.mark.parametrize(
    ("second", "pad", "height"),
    [("104.2,100.4", 99.1, 5.1), ("103.3,100.6", 99.1, 4.2), ("102.0,99.6", 98.6, 4.6), ("104.2,99.6", 98.6, 5.6)],
)
def test_a_section_between_points_holds_both_its_ends(tmp_path, second, pad, height):
    written(tmp_path / "s.csv", f"Ch.,Top level,OGL,Embedment (m)\n0+100,103.2,100.1,1\n0+120,{second},1\n")
    path = written(tmp_path / "wall.toml", project(walls=None, schedule={"file": "s.csv"}))
    (one,) = soil_project(path, "edit").walls
    assert (one.pad, one.height.value, one.embedment.value) == pytest.approx((pad, height, 1))


def placed(name, start, tops=(101, 100.8), grounds=(100.6, 100.7)):
    ends = {"chainage_from": f"{start} m", "chainage_to": f"{start + 10} m", "pad_level": "100 m"}
    levels = {"top_levels": [f"{top} m" for top in tops], "ground_levels": [f"{low} m" for low in grounds]}
    return wall(name, 1.0, 3, embedment="0.6 m", **ends, **levels)


def test_a_wall_that_its_levels_do_not_fit_fails_beside_its_twin_that_they_do():
    walls = placed("Fits", 0), placed("Tall", 10, tops=(101, 101.2)), placed("Bare", 20, grounds=(100.6, 100.3))
    failed = [
        {id: check["reason"] for id, check in section["checks"].items() if check["status"] == "fail"}
        for section in record(project(*walls))["sections"]
    ]
    assert failed[0] == {} and list(failed[1]) == ["rules.top_level"] and list(failed[2]) == ["rules.ground_level"]
    assert "1.200 m" in failed[1]["rules.top_level"] and "0.300 m" in failed[2]["rules.ground_level"]


def test_top_levels_may_be_those_of_the_road():
    text = project(placed("Road", 0, tops=(101.3, 101)), loads={"crust_thickness": "0.3 m"})
    assert "rules.top_level" not in record(text)["sections"][0]["checks"]


def falling(strength, **tables):
    """Its top layer is 0.2 m above the next, and the rest are 0.6 m apart. The top falls by 0.6 m."""
    one = wall("Ramp", 2.4, 4, [0.2, 0.8, 1.4, 2.0, 2.2], chainage_from="0 m", chainage_to="30 m", pad_level="100 m")
    one["layers"][-1]["product"] = "Top"
    products = {"P": GRID, "Top": GRID | {"ultimate_strength": None, "design_strength": f"{strength} kN/m"}}
    loads = {"traffic": "20 kPa", "crust_thickness": "0.6 m", "kerb_retains_crust": True}
    return project(
        one | {"top_levels": ["102.4 m", "101.8 m"]}, reinforcement={"products": products}, loads=loads, **tables
    )


def pieces(text, mark):
    return [(one["level"], *one["run"]) for one in record(text)["package"]["walls"][0]["layers"] if one["mark"] == mark]


def test_a_top_layer_that_would_carry_more_further_along_takes_the_next_one_down_with_it():
    # At the high end it holds 0.9 m of wall. Alone on the second step it would hold 1.1 m, and on the third 1.0 m.
    tension = numbers(falling(100))["layer.5.A.T"]
    strong, weak = falling(1.1 * tension * 1.3), falling(1.1 * tension * 1.05)
    assert pieces(strong, "5") == pieces(weak, "5") == [(2.2, 0, 10), (2.0, 10, 20), (1.8, 20, 30)]
    assert pieces(strong, "4") == [(2.0, 0, 10)] and pieces(weak, "4") == [(2.0, 0, 10), (1.8, 10, 20), (1.6, 20, 30)]
    assert numbers(strong)["steps.2.u"] == pytest.approx(1.1 / 0.9 / 1.3, rel=0.002)
    assert record(weak)["status"] == "pass" and numbers(weak)["steps.2.u"] == pytest.approx(1 / 1.05, rel=0.002)


def test_every_step_as_it_is_drawn_passes_when_it_is_typed_as_a_wall():
    text = falling(1.1 * numbers(falling(100))["layer.5.A.T"] * 1.05)
    typed, (drawn,) = tomllib.loads(text), record(text)["package"]["walls"]
    for first, last, height in drawn["steps"]:
        layers = [one for one in drawn["layers"] if one["run"][0] <= first and last <= one["run"][1]]
        laid = [
            {"elevation": f"{one['level']} m", "product": one["product"], "length": f"{one['length']} m"}
            for one in layers
        ]
        step = project(wall("Step", height, 4, layers=laid), **{key: typed[key] for key in ("reinforcement", "loads")})
        assert record(step)["status"] == "pass"


def test_a_top_layer_with_too_little_on_it_at_the_end_of_a_step_is_lengthened():
    def text(interaction):
        # Under a crust as thin as one step, half the weight on it is gone there.
        thin = falling(100).replace('"2.000000 m"', '"1.600000 m"').replace('ness" = "0.6 m"', 'ness" = "0.2 m"')
        return thin.replace('"pullout_interaction" = 0.8', f'"pullout_interaction" = {interaction}')

    used = record(text(0.8))["sections"][0]["checks"]["layer.5.A.pullout"]["utilisation"]
    whole = record(text(round(0.8 * used / 0.99, 4)))
    assert whole["status"] == "pass" and whole["sections"][0]["values"]["steps.1.x"]["value"] >= 0.5
    assert max(one["length"] for one in whole["package"]["walls"][0]["layers"]) >= 4.5


def test_a_tier_whose_levels_fall_is_built_level_and_says_so():
    text = project(placed("Low", 0), wall("Top", 1.0, 3, stands_on="Low", setback="2 m", embedment="0 m"))
    assert record(text)["sections"][0]["checks"]["steps.stability"]["status"] == "not checked"
    assert record(text)["package"]["walls"][0]["steps"] == [[0, 10, 1]]
