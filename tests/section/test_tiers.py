"""Any number of tiers, with any loads and water: against statics done here, and against their equivalents."""

import math

import numpy as np
import pytest

from tests.engine.test_redo import assert_every_line_redoes
from tests.section.test_loads import ASD, SEAT, strip
from tests.support import faults, numbers, record
from tests.walls.projects import QUAKE, project, wall
from tests.walls.quick import real_wall, sheet_of, statuses, used, worked

BEAM = {"dowel_spacing": "1 m", "dowel_capacity": "90 kN"}
FLOOD = {"level": "3 m", "level_in_front": "2.6 m"}
LOWEST = wall("T1", 2.2, 8)


def tier(number, setback=1.0, length=3, **keys):
    keys = {"stands_on": f"T{number - 1}", "setback": f"{setback} m", "embedment": "0 m"} | keys
    return wall(f"T{number}", 1.6, length, **keys)


def stack(*uppers, lowest=LOWEST, **tables):
    return project(lowest, *uppers, **{"loads": {}} | tables)


def test_the_lowest_of_three_published_tiers_carries_both_above_it():
    text = real_wall("three_tiers")
    values = worked(text)
    own_soil, pressed = 19 * (5**2 + 5.5**2 + 4.5**2) / 2, 20 * (5.5 * 5 + 4.5 * 10.5)
    assert values["external.B.R_v"] == pytest.approx(20 * (5 * 12 + 5.5 * 10 + 4.5 * 8))
    assert values["external.B.R_h"] == pytest.approx(1.5 / 3 * (own_soil + pressed))
    assert worked(text, 1)["external.B.R_v"] == pytest.approx(20 * (6 * 9 + 4.5 * 7))


@pytest.mark.parametrize("count", [2, 3, 5])
def test_tiers_that_all_stand_on_the_block_are_pushed_as_one_wall_is(count):
    values = worked(stack(*(tier(number) for number in range(2, count + 1)), seismic=QUAKE))
    H = 2.2 + 1.6 * (count - 1)
    assert values["external.B.R_h"] == pytest.approx(1.5 * 19 * H**2 / 6)
    assert values["external.seismic.R_h"] == pytest.approx(19 * H**2 * (1 / 6 + 0.1 * (0.5 + 0.375 / 2)))
    assert values["external.B.M_o"] >= 1.5 * 19 * H**3 / 18


def test_a_tier_moved_far_away_changes_nothing_below_it():
    two, three = stack(tier(2), seismic=QUAKE), stack(tier(2), tier(3, 60), seismic=QUAKE)
    for index in (0, 1):
        assert used(three, index) == pytest.approx(used(two, index))


def test_a_tall_tier_behind_a_low_one_still_presses_on_the_lowest():
    low = wall("T2", 0.4, 3, stands_on="T1", setback="1 m", embedment="0 m")
    assert worked(stack(low, tier(3, 1.5)))["external.B.R_v"] == pytest.approx(19 * (2.2 * 8 + 0.4 * 7 + 1.6 * 5.5))


def test_three_close_tiers_are_one_wall():
    levels = [base + 0.2 + 0.6 * index for base, count in ((0, 4), (2.2, 3), (3.8, 3)) for index in range(count)]
    close = stack(tier(2, 0.05, 8), tier(3, 0.05, 8), backfill={"angle": "10 deg"})
    assert used(close) == pytest.approx(used(stack(lowest=wall("T1", 5.4, 8, levels), backfill={"angle": "10 deg"})))


@pytest.mark.parametrize("length", [3, 8, 14])
def test_a_slope_on_the_upper_tier_is_no_kinder_to_the_lower_than_to_one_wall(length):
    slope = {"angle": "28 deg"}
    tiers = used(stack(tier(2, 0.25), lowest=wall("T1", 2.2, length), backfill=slope))
    one = used(stack(lowest=wall("T1", 3.8, length), backfill=slope))
    assert all(tiers[id] >= one[id] for id in ("external.B.sliding", "external.A.bearing", "layer.1.A.rupture"))


@pytest.mark.parametrize(
    "loads",
    [{"bridge_seat": SEAT}, {"strips": [strip(50, 1, 2, live=True)]}, {"strips": [strip(50, 3.5, 4.5)]}],
    ids=["seat", "live strip", "strip behind"],
)
def test_every_load_on_an_upper_tier_reaches_the_lower_and_holds_nothing(loads):
    bare, loaded = (worked(stack(tier(2, loads=one), seismic=QUAKE)) for one in ({}, loads))
    least = 130 if "bridge_seat" in loads else 50
    assert loaded["external.A.R_v"] >= bare["external.A.R_v"] + 1.5 * least
    assert loaded["layer.1.A.T"] > bare["layer.1.A.T"]
    stands_on_both = "live" in str(loads) and "bridge_seat" not in loads
    for id in ("external.B.R_h", "external.seismic.R_h"):
        assert loaded[id] == pytest.approx(bare[id]) if stands_on_both else loaded[id] > bare[id] + 1
    assert loaded["external.B.R_s"] == pytest.approx(bare["external.B.R_s"])


def test_a_slope_between_two_tiers_lifts_the_upper_and_ends_at_its_face():
    values = worked(stack(tier(2, 1.0), lowest=LOWEST | {"backfill": {"angle": "2H:1V"}}))
    assert values["tiers.E_0"] == pytest.approx(2.7)
    assert values["external.B.R_v"] - values["external.B.V_P"] == pytest.approx(19 * (2.2 * 8 + 0.5 * 7.5 + 1.6 * 7))


def test_a_crust_on_the_lower_tier_is_not_weighed_twice():
    values = worked(stack(tier(2), lowest=LOWEST | {"loads": {"crust_thickness": "0.4 m"}}))
    assert values["external.B.R_v"] == pytest.approx(19 * (2.6 * 8 + 1.6 * 7))


def test_the_projects_road_lies_on_the_highest_tier_and_its_water_is_measured_from_the_lowest():
    text = stack(tier(2), loads={"crust_thickness": "0.4 m"}, water={"depth_below_pad": "0.3 m"})
    assert (worked(text)["wall.H"], worked(text, 1)["wall.H"]) == (2.2, 2.0)
    assert worked(text, 1)["water.d_w"] == 2.5


def test_a_flood_that_rises_into_the_upper_tier():
    text = stack(tier(2), water=FLOOD)
    lower, upper = worked(text), worked(text, 3)
    assert (upper["water.z_w"], upper["water.z_o"]) == pytest.approx((0.8, 0.4))
    assert lower["external.B.R_v"] == pytest.approx((19 - 9.81) * 2.2 * 8 + (19 * 1.6 - 9.81 * 0.8) * 7)
    earth, water = (19 * 3.8**2 - 9.81 * 3**2) / 6, 9.81 * (3**2 - 2.6**2) / 2
    assert lower["external.B.R_h"] == pytest.approx(1.5 * (earth + water))
    assert worked(text, 1)["external.B.R_v"] == pytest.approx(19 * (2.2 * 8 + 1.6 * 7))


def test_still_water_over_all_the_tiers_gives_the_slip_circles_of_buoyant_soil():
    drowned = stack(tier(2), water={"level": "3.8 m", "level_in_front": "3.8 m"})
    buoyant = stack(
        tier(2), soil={name: {"unit_weight": "9.19 kN/m3"} for name in ("reinforced", "retained", "foundation")}
    )
    assert numbers(drowned)["global.static.bishop.F"] == pytest.approx(
        numbers(buoyant)["global.static.bishop.F"], rel=0.02
    )


def test_an_upper_tier_may_have_a_toe_beam_and_water_of_its_own():
    text = stack(tier(2, toe_beam=BEAM, water={"level": "1 m", "level_in_front": "0 m"}), basis=ASD)
    assert "external.static.dowels" in statuses(text, 2)
    # The tiers share one fill, so the water stands 3.2 m above the lower pad.
    assert any("shares its fill with T2" in text for text, _ in sheet_of(text)._graph.assumptions)
    more = worked(text)["external.static.R_h"] - worked(stack(tier(2), basis=ASD))["external.static.R_h"]
    assert more == pytest.approx(9.81 * 3.2**2 / 2 * (1 - 1 / 3))


def test_a_bank_that_is_cut_off_by_the_wall_above_decides_the_case_below():
    # The bank ends 0.6 m up, which leaves 0.3 m of crust at the face. So the setback is under (2.2 + 1.6 + 0.3)/20.
    middle = tier(2, 0.2, backfill={"angle": "2H:1V", "rise": "0.8 m"}, loads={"crust_thickness": "0.9 m"})
    assert worked(stack(middle, tier(3, 1.2)))["wall.H"] == pytest.approx(4.1)


def test_tiers_with_everything_can_be_redone():
    uppers = (
        tier(2, 1.15),
        tier(3, backfill={"angle": "15 deg", "rise": "0.5 m"}, loads={"strips": [strip(30, 2.5, 3.5)]}),
    )
    behind = wall("Back", 1.0, 3, back_to_back_with="T1", width="14 m")
    whole = record(stack(*uppers, behind, lowest=wall("T1", 2.2, 6), seismic=QUAKE))
    assert [section["name"] for section in whole["sections"]] == ["T1", "T2", "T3", "Back"]
    assert_every_line_redoes(whole)


@pytest.mark.parametrize(
    ("text", "key", "message"),
    [
        (stack(tier(2), lowest=LOWEST | {"stands_on": "T2", "setback": "1 m"}), "stands_on", "stand on itself"),
        (stack(*(tier(number) for number in range(2, 22))), "stands_on", "limit of 20 tiers"),
        (stack(tier(2), lowest=LOWEST | {"loads": {"bridge_seat": SEAT}}), "setback", "on the bridge seat"),
        (stack(tier(2, back_to_back_with="T1", width="20 m")), "stands_on", "back to back"),
        (stack(tier(2, 9), wall("Back", back_to_back_with="T1", width="8.5 m")), "width", "set back beyond"),
        (stack(tier(2), water={"level": "4 m", "level_in_front": "4 m"}), "water.level", "above the top"),
    ],
    ids=range(6),
)
def test_geometry_that_cannot_exist_names_its_key(text, key, message):
    assert any(f"{key}: " in fault and message in fault for fault in faults(text))


def test_a_strip_on_an_upper_tier_presses_where_it_stands():
    text = project(wall("T1", 4, 8), tier(2, 0.6, 8, loads={"strips": [strip(180, 0.45, 1.95)]}), loads={})
    # Eqn 1 at 1.6 + 0.8 m below it, cut off by the upper face and spreading 0.4 m forward under the bench.
    width = 1.5 + 2.4 / 2 + 0.45 + 0.4
    assert worked(text)["layer.6.A.T_s"] == pytest.approx(1.5 * math.tan(math.radians(28)) ** 2 * 0.6 * 270 / width)


def test_a_strip_on_an_upper_tier_behind_the_lower_block_holds_nothing_down():
    def lower(*strips):
        return worked(project(wall("T1", 4, 5), tier(2, 1, 8, loads={"strips": list(strips)}), loads={}))

    bare, loaded = lower(), lower(strip(200, 5, 6))
    assert [loaded[id] for id in ("external.B.R_s", "layer.7.sigma_o")] == pytest.approx(
        [bare["external.B.R_s"], bare["layer.7.sigma_o"]]
    )
    assert loaded["external.B.R_h"] - bare["external.B.R_h"] >= 1.5 * 200 / math.sqrt(3)


def test_a_tier_of_case_ii_at_the_heel_still_pushes_the_block():
    values = worked(project(wall("T1", 2.8, 4.6), wall("T2", 7.6, 7, stands_on="T1", setback="4.8 m"), loads={}))
    x = np.linspace(0.01, 4.8, 1000)
    wedges = (19 * 2.8 * x / 2 + 19 * 7 * np.maximum(x - 0.2, 0)) * np.tan(np.arctan(2.8 / x) - math.pi / 6)
    assert 1.5 * wedges.max() <= values["external.B.R_h"] <= 1.1 * 1.5 * wedges.max()
    assert "layer.1.A.T_u" not in values


def test_a_dead_surcharge_on_both_tiers_holds_the_lower_down_once():
    values = worked(stack(tier(2), loads={"dead_surcharge": "30 kPa"}))
    assert values["external.B.R_s"] == pytest.approx((19 * (2.2 * 8 + 1.6 * 7) + 30 * 8) * math.tan(math.pi / 6))
    assert values["layer.1.sigma_o"] == pytest.approx(19 * 3.6 + 30)


def test_water_in_the_embedment_of_an_upper_tier_buoys_it():
    text = stack(tier(2, embedment="0.6 m"), water={"level": "2.1 m", "level_in_front": "1 m"})
    assert worked(text, 2)["external.B.R_v"] == pytest.approx((19 * 1.6 - 9.81 * 0.5) * 3)
