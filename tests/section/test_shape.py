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
