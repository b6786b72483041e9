"""The shape of the block: its batter, and the lengths of its layers."""

import math

import pytest

from tests.walls.projects import PANEL, project, wall
from tests.walls.quick import real_wall, statuses, used, worked


def battered(degrees, length=2.4):
    return project(wall(length=length), facing=PANEL | {"batter": f"{degrees} deg"})


def test_a_batter_of_twelve_degrees_brings_the_resultant_back():
    text = real_wall("leaning_block_wall")
    assert worked(text)["external.static.e_d"] == pytest.approx(0.06, abs=0.005)
    assert statuses(text)["external.static.eccentricity"] == "pass"


def test_each_weight_moves_back_by_its_own_height():
    lean, values = math.tan(math.radians(15)), worked(battered(15))
    assert values["external.A.M_R"] == pytest.approx(1.5 * 2.4 * (19 * 4 * (1.2 + 2 * lean) + 20 * (1.2 + 4 * lean)))
    assert values["layer.4.B.M_R"] == pytest.approx(19 * 2 * 2.4 * (1.2 + lean))


def test_under_ten_degrees_the_arms_are_those_of_annexure_a5():
    assert used(battered(9), pattern="external") == used(battered(0), pattern="external")


def test_a_block_that_leans_on_the_fill_bears_on_all_its_base():
    values = worked(battered(20))
    assert values["external.A.e"] < -2.4 / 6
    assert (values["external.A.B"], used(battered(20))["external.A.eccentricity"]) == (2.4, 0)


STEPPED = real_wall("stepped_base")


def on_ground(keys):
    return STEPPED.replace("[soil.foundation]\n", f"[soil.foundation]\n{keys}\n")


def test_a_stepped_base_is_the_rectangle_of_equal_area():
    values = worked(STEPPED)
    assert values["wall.L_eq"] == pytest.approx(5.8)
    assert values["external.B.R_v"] == pytest.approx(20 * 3 * (4.5 + 5.8 + 7.1))
    assert values["layer.6.B.R_v"] == pytest.approx(20 * (2.7 * 5.8 + 3 * 7.1))
    assert values["layer.15.L_e"] == pytest.approx(7.1 - 8.7 / math.tan(math.radians(61)))


def test_it_bears_no_more_lightly_than_the_true_steps_would():
    V = 1.5 * (20 * 3 * 17.4 + 24 * 7.1)
    moment = 1.5 * (20 * 3 * (4.5**2 + 5.8**2 + 7.1**2) / 2 + 24 * 7.1**2 / 2 - (19 * 9**3 / 6 + 24 * 9**2 / 2) / 3)
    assert worked(STEPPED)["external.A.q_r"] >= V / min(2 * moment / V, 4.5)
    assert worked(STEPPED.replace('"30 deg"\nunit_weight = "19', '"50 deg"\nunit_weight = "19'))["external.A.B"] == 4.5


def test_the_guidelines_least_length_gives_way_only_on_ground_that_is_said_to_be_firm():
    unsaid, firm = statuses(STEPPED), statuses(on_ground("firm = true"))
    assert (unsaid["ground.firm"], unsaid["rules.length"]) == ("not checked", "fail")
    assert (firm["ground.firm"], firm["rules.length"]) == ("pass", "advisory")
    assert used(on_ground("firm = true"), pattern="rules.mean") == {"rules.mean_length": pytest.approx(6.3 / 5.8)}


@pytest.mark.parametrize(
    ("text", "width"),
    [
        (on_ground("firm = false"), 4.5),
        (on_ground("bearing_capacity_ratio = 1.2"), 4.5),
        (STEPPED.replace('"30 deg"\nunit_weight = "18', '"26 deg"\nunit_weight = "18'), 4.5),
        (STEPPED.replace('length = "7.1 m" }', 'length = "7.2 m" }'), 4.5),
        (STEPPED.replace('4.5 m" }', '3.5 m" }').replace('5.8 m" }', '4.5 m" }').replace('7.1 m" }', '5.5 m" }'), 3.5),
    ],
    ids=["not firm", "improved", "weak", "long step", "short base"],
)
def test_outside_its_limits_the_shortest_layers_are_the_block(text, width):
    assert worked(text)["external.B.R_v"] == pytest.approx(20 * 9 * width)


def test_a_leaning_back_meets_the_slope_where_it_truly_does():
    values = worked(project(wall(length=4), facing=PANEL | {"batter": "20 deg"}, backfill={"angle": "2H:1V"}))
    rise = values["external.B.h_t"] - 4
    assert rise == pytest.approx((4 + rise * math.tan(math.radians(20))) / 2)


def test_water_behind_a_leaning_face_lifts_it():
    text = project(wall(length=4), facing=PANEL | {"batter": "20 deg"}, water={"level": "4 m", "level_in_front": "0 m"})
    assert worked(text)["external.B.R_v"] == pytest.approx((19 - 9.81) * 16 - 9.81 * 8 * math.tan(math.radians(20)))


def test_longer_layers_at_the_top_of_an_ordinary_wall_do_not_widen_it():
    typed = wall(length=3)
    typed["layers"][-1]["length"] = "3.5 m"
    assert used(project(typed), pattern="external") == used(project(wall(length=3)), pattern="external")
