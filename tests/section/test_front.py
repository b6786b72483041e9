"""A bench and a slope in front of the wall."""

import pytest

from tests.engine.test_redo import assert_every_line_redoes
from tests.section.test_tiers import LOWEST, stack, tier
from tests.support import faults, numbers, record
from tests.walls.projects import QUAKE, project, wall
from tests.walls.quick import real_wall, statuses, used, worked

SMALL = wall(height=2.2, length=3)
HANSEN = 0.75**5


def before(**front):
    return project(SMALL, front={"slope": "2H:1V"} | front)


def test_the_slope_takes_hansens_share_of_the_bearing_capacity_and_lowers_the_slip_circle():
    text = real_wall("toe_slope")
    sloping, level = numbers(text), numbers(text.replace("2H:1V", "0 deg"))
    for id in ("external.A.q_ult", "external.A.q_a", "external.inclined.q_ult"):
        assert sloping[id] == pytest.approx(HANSEN * level[id])
    assert sloping["external.A.R_s"] == level["external.A.R_s"]
    # It fails, though it is safer than the surface of the slope, at tan 30° / 0.5.
    assert 1.155 < sloping["global.static.bishop.F"] < 1.3 < level["global.static.bishop.F"]
    assert_every_line_redoes(record(text))


@pytest.mark.parametrize(("bench", "factor"), [(0, HANSEN), (6, HANSEN), (12, (1 + HANSEN) / 2), (18, 1), (90, 1)])
def test_the_slope_fades_from_two_lengths_of_bench_to_six(bench, factor):
    assert worked(before(bench=f"{bench} m"))["front.g"] == pytest.approx(factor)


@pytest.mark.parametrize("front", [{"slope": "0.001 deg"}, {"bench": "90 m"}], ids=["flat", "far"])
def test_a_slope_that_is_flat_or_far_is_level_ground(front):
    assert used(before(**front)) == pytest.approx(used(project(SMALL)), rel=1e-3)
    id = "global.static.bishop.F"
    assert numbers(before(**front))[id] == pytest.approx(numbers(project(SMALL))[id], rel=0.005)


def test_a_slope_is_no_soil_to_lean_on_and_asks_for_a_bench():
    passive = {"code": "bs8006", "front_resistance": "at rest"}
    assert worked(project(SMALL, front={"slope": "20 deg"}, basis=passive))["external.A.P_p"] == 0
    assert (statuses(before())["front.bench"], statuses(before(bench="1.2 m"))["front.bench"]) == ("advisory", "pass")
    assert used(before(), pattern="front.emb") == {"front.embedment": pytest.approx(2.2 / 7 / 0.6)}
    assert statuses(before(slope="35 deg"))["front.stands"] == "fail"


def test_a_water_table_makes_no_pond_on_the_slope():
    values = numbers(project(SMALL, front={"slope": "3H:1V"}, water={"depth_below_pad": "0.5 m"}))
    assert not [id for id, value in values.items() if id.endswith(".A_w") and value > 1e-9]
    assert values["global.static.bishop.F"] < numbers(before(slope="3H:1V"))["global.static.bishop.F"]


def test_the_slope_of_a_lower_tier_is_the_ground_in_front_of_the_upper():
    text = stack(tier(2), lowest=LOWEST | {"backfill": {"angle": "2H:1V"}})
    assert worked(text, 1)["front.g"] == pytest.approx(HANSEN)
    assert "front.g_0" not in worked(stack(tier(2), front={"slope": "20 deg"}), 1)
    assert "front: the ground in front of a tier" in faults(stack(tier(2, front={"slope": "20 deg"})))[0]


def test_a_slope_that_an_earthquake_brings_down_is_an_advisory():
    text = project(SMALL, front={"slope": "2H:1V"}, seismic=QUAKE)
    assert (statuses(text)["front.stands"], statuses(text)["front.seismic"]) == ("pass", "advisory")
