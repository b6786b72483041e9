"""Levels that contradict one another, and layers held by friction that miss the joints of the facing."""

import pytest

from calcreport.structures.reinforced_soil.schema.levels import is_overtopped, is_undercut
from tests.support import soil_project, static, written
from tests.walls.projects import BLOCK, GRID, PANEL, project, wall
from tests.walls.quick import sheet_of, statuses
from tests.walls.wrong_verdicts import wrong_verdict
from tests.without_slips import record


def failures(text, index=0):
    return [id for id, status in statuses(text, index).items() if status == "fail"]


def placed(name="Wall", start=0, top=None, ground=None, pad=None, **keys):
    """It is 2 m high, with 0.6 m of that in the ground."""
    levels = {"top_levels": top and [f"{top} m"] * 2, "ground_levels": ground and [f"{ground} m"] * 2}
    ends = {"chainage_from": f"{start} m", "chainage_to": f"{start + 10} m", "pad_level": pad and f"{pad} m"}
    return wall(name, 2.0, 3.5, [0.2, 0.6, 1.2, 1.8], **ends, **levels) | keys


def test_levels_fix_the_pad_when_it_is_not_given():
    text = wrong_verdict("levels_without_a_pad")
    assert failures(text) == ["rules.top_level"]
    assert "10.000 m high" in sheet_of(text).checks["rules.top_level"].reason


@pytest.mark.parametrize(
    ("levels", "failed"),
    [
        ({"top": 102, "ground": 100.6}, []),
        ({"top": 102, "ground": 100.6, "pad": 100}, []),
        ({"top": 101.9, "ground": 100.7, "pad": 100}, []),
        ({"top": 140}, []),
        ({"top": 102.1, "ground": 100.6}, ["rules.top_level"]),
        ({"top": 101.5, "ground": 100.6}, ["rules.top_level"]),
        ({"top": 101.5, "pad": 100}, ["rules.top_level"]),
        ({"ground": 100.5, "pad": 100}, ["rules.ground_level"]),
        ({"ground": 101.5, "pad": 100}, ["rules.ground_level"]),
    ],
)
def test_any_levels_that_contradict_the_sizes_fail(levels, failed):
    assert failures(project(placed(**levels))) == failed


@pytest.mark.parametrize(("top", "fits"), [(102, True), (104, True), (103, False), (104.1, False)])
def test_top_levels_under_a_bank_are_those_of_the_facing_or_of_the_road_and_nothing_between(top, fits):
    text = project(placed(top=top, ground=100.6), backfill={"angle": "3H:1V", "rise": "2 m"})
    assert ("rules.top_level" not in failures(text)) == fits


@pytest.mark.parametrize("angle", ["3H:1V", "18 deg"])
def test_a_schedule_of_road_levels_over_a_bank_and_a_crust_fits(tmp_path, angle):
    written(tmp_path / "s.csv", "Ch.,FRL,OGL,Embedment (m)\n0+100,106,100,1\n0+120,106.5,100.2,1\n")
    tables = {"backfill": {"angle": angle, "rise": "2 m"}, "loads": {"crust_thickness": "0.6 m"}}
    path = written(tmp_path / "wall.toml", project(walls=None, schedule={"file": "s.csv"}, **tables))
    (one,) = soil_project(path, "edit").walls
    assert one.top_levels and not is_overtopped(one) and not is_undercut(one)


def test_a_wall_with_wrong_levels_does_not_borrow_the_result_of_its_twin():
    walls = placed("Fits", 0, top=102, ground=100.6), placed("Tall", 10, top=105, ground=100.6)
    assert [one["status"] for one in record(project(*walls))["sections"]] == ["pass", "fail"]


@pytest.mark.parametrize(("pad", "fits"), [(101.4, True), (103, False), (100.5, False)])
def test_the_pad_of_an_upper_tier_must_be_where_the_heights_put_it(pad, fits):
    text = project(placed(pad=100), placed("Upper", pad=pad, stands_on="Wall", setback="5 m"))
    assert all(("tiers.pad_level" not in failures(text, index)) == fits for index in (0, 1))


def off_the_joints(text):
    return [id.removesuffix(".joint") for id in failures(text) if id.endswith(".joint")]


def test_layers_at_the_middle_of_a_basket_fail():
    assert off_the_joints(wrong_verdict("gabion_layers_off_the_joints")) == [f"layer.{n}" for n in (1, 3, 5, 7, 9)]


def test_a_secondary_layer_must_lie_in_a_joint_too():
    assert off_the_joints(static(('"1.827 m"', '"1.9 m"'))) == ["secondary.2"]


def test_levels_may_be_rounded_to_the_centimetre_but_may_not_drift():
    facing = BLOCK | {"block_height": "0.203 m"}
    rounded = [round(0.203 * course, 2) for course in range(1, 20, 3)]
    assert off_the_joints(project(wall(height=4.06, levels=rounded), facing=facing)) == []
    # Levels 0.6 m apart lose 9 mm in every three courses.
    assert off_the_joints(project(wall(height=4.06), facing=facing)) == [f"layer.{n}" for n in range(2, 8)]


def test_a_first_course_is_cut_only_where_the_top_then_ends_on_a_whole_course():
    levels = [0.1 + 0.6 * at for at in range(7)]
    cut = project(wall(height=3.9, levels=levels))
    assert failures(cut) == []
    assert any("cut to a height of 0.100 m" in text for text, _ in sheet_of(cut)._graph.assumptions)
    assert len(off_the_joints(project(wall(height=4.0, levels=levels)))) == 7
    assert off_the_joints(project(wall(height=3.9, levels=[0.2, *levels[1:]])))


def test_only_friction_needs_a_joint():
    tied, levels = GRID | {"connection_intercept": None, "connection_angle": None}, [0.3, 0.9, 1.3]
    assert off_the_joints(project(wall(height=1.6, levels=levels), product=tied)) == []
    assert off_the_joints(project(wall(height=1.6, levels=levels), facing=PANEL)) == []


@pytest.mark.parametrize(("levels", "off"), [([0.2, 0.8], []), ([0.1, 0.7], ["layer.4", "layer.5"])])
def test_each_tier_of_one_wall_counts_its_courses_from_its_own_pad(levels, off):
    upper = wall("Upper", 1.0, 4, levels, stands_on="Wall", setback="0.05 m", embedment="0 m")
    assert off_the_joints(project(wall(height=1.5, levels=[0.2, 0.8, 1.4]), upper)) == off
