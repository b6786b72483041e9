"""Each kind of wall turns into a simpler one where it should, and does not jump where it should not."""

import math
import re

import pytest

from tests.walls.projects import GRID, QUAKE, STRIP, project, wall
from tests.without_slips import numbers, record, section


def results(text, index=0, pattern=r"(external|layer)\.(?!.*wedge)"):
    checks = section(text, index)["checks"]
    return {id: check["utilisation"] for id, check in checks.items() if re.match(pattern, id)}


@pytest.mark.parametrize("product", [GRID, STRIP], ids=["grid", "steel"])
@pytest.mark.parametrize(
    "backfill", [{"angle": "0 deg"}, {"angle": "0.0001 deg"}, {"angle": "20 deg", "rise": "0.001 mm"}]
)
def test_no_slope_is_level(product, backfill):
    sloping = project(product=product, seismic=QUAKE, backfill=backfill)
    level = project(product=product, seismic=QUAKE)
    assert results(sloping, pattern="external|layer") == pytest.approx(
        results(level, pattern="external|layer"), rel=1e-3
    )


def test_a_distant_crest_is_an_endless_slope():
    broken, endless = (
        project(loads={}, seismic=QUAKE, backfill={"angle": "15 deg", "rise": rise}) for rise in ("50 m", None)
    )
    assert results(broken, pattern=r"external|layer") == pytest.approx(
        results(endless, pattern=r"external|layer"), rel=1e-6
    )


@pytest.mark.parametrize("backfill", [None, {"angle": "15 deg"}])
@pytest.mark.parametrize("method", ["annexure A3", "whole block"])
def test_no_earthquake_is_the_unfactored_static_case(backfill, method):
    text = project(basis={"code": "fhwa-asd"}, backfill=backfill, seismic={"wall_acceleration": 0, "method": method})
    values = numbers(text)
    for name in ("R_v", "R_h", "M_o", "M_R", "e", "q_r", "q_ult", "R_s"):
        assert values[f"external.seismic.{name}"] == pytest.approx(values[f"external.static.{name}"])
    assert values["layer.1.seismic.T_md"] == 0


def back_to_back(width):
    return project(wall(back_to_back_with="Other", width=f"{width} m"), wall("Other", height=3.0), seismic=QUAKE)


def test_walls_far_apart_are_single_walls():
    assert results(back_to_back(40)) == pytest.approx(results(project(seismic=QUAKE)))
    tiers = project(wall(), wall("Upper", stands_on="Wall", setback="30 m"), seismic=QUAKE)
    assert results(tiers) == results(tiers, 1) == pytest.approx(results(project(seismic=QUAKE)))


def test_a_low_wall_at_the_back_relieves_only_its_own_height():
    alone, paired = numbers(project()), numbers(back_to_back(6))
    assert alone["external.B.R_h"] - paired["external.B.R_h"] == pytest.approx(1.5 * (19 * 3**2 / 2 + 20 * 3) / 3)
    assert [paired[id] for id in ("external.B.e", "layer.1.A.T")] == pytest.approx(
        [alone["external.B.e"], alone["layer.1.A.T"]]
    )


def test_one_long_layer_does_not_widen_the_block():
    long = wall()
    long["layers"][0]["length"] = "12 m"
    assert results(project(long), pattern="external") == pytest.approx(results(project(), pattern="external"))


def test_the_thrust_between_two_walls_runs_straight_from_none_to_all():
    none, full = 10 - 0.3 * 3, 10 + 4 * math.tan(math.radians(30))
    shares = [numbers(back_to_back(width))["back_to_back.k"] for width in (6, none, (none + full) / 2, full)]
    assert shares == pytest.approx([0, 0, 0.5, 1], abs=1e-9)


def tiers(setback):
    lower = wall(length=6, loads={"traffic": "0 kPa"})
    return project(
        lower, wall("Upper", 2.2, 6, stands_on="Wall", setback=f"{setback} m", embedment="0 m"), seismic=QUAKE
    )


def test_each_case_of_superimposed_walls_is_named():
    cases = [re.search(r"This is case (\w+)", str(section(tiers(D))["outline"]))[1] for D in (0.3, 1, 3, 6)]
    assert cases == ["i", "iii", "iv", "ii"]
    assert [len(record(tiers(D))["sections"]) for D in (0.3, 1)] == [1, 2]


def test_two_close_tiers_are_one_wall():
    levels = [0.2 + 0.6 * index for index in range(7)] + [4.2 + 0.6 * index for index in range(4)]
    assert results(tiers(0.3)) == pytest.approx(
        results(project(wall(height=6.2, length=6, levels=levels), seismic=QUAKE))
    )


def test_the_base_feels_little_jump_between_the_cases_of_tiers():
    # From i to iii the strip of fill on the setback is lost: 0.31 m of 6 m, on 2.2 m of 6.2 m.
    one, two = (numbers(tiers(D)) for D in (0.3099, 0.3101))
    for id in ("external.B.R_h", "external.seismic.R_h"):
        assert two[id] == pytest.approx(one[id], rel=0.02)
    assert two["external.B.R_v"] == pytest.approx(one["external.B.R_v"] - 19 * 2.2 * 0.3101)
    boundary = 4 * math.tan(math.radians(28))
    before, after = (results(tiers(boundary + step), pattern="external") for step in (-1e-6, 1e-6))
    assert after == pytest.approx(before, rel=1e-4)


def test_water_out_of_reach_changes_nothing():
    assert results(project(water={"depth_below_pad": "20 m"})) == pytest.approx(results(project()))
    flooded = project(water={"level": "0 m", "level_in_front": "0 m"}, seismic=QUAKE)
    assert results(flooded) == pytest.approx(results(flooded, 1))


def test_a_wall_under_still_water_is_a_dry_wall_of_buoyant_soil():
    flooded = project(water={"level": "4 m", "level_in_front": "4 m"})
    buoyant = project(soil={name: {"unit_weight": "9.19 kN/m3"} for name in ("reinforced", "retained", "foundation")})
    pattern = r"(external|layer|internal)\.(?!.*connection)"
    assert results(flooded, pattern=pattern) == pytest.approx(results(buoyant, pattern=pattern), rel=1e-6)


def test_coherent_gravity_meets_the_tie_back_wedge_below_six_metres():
    tall = wall(height=9.0, length=8)
    stiff, soft = (numbers(project(tall, product=GRID | {"inextensible": stiff})) for stiff in (True, False))
    assert stiff["layer.1.A.T"] == pytest.approx(soft["layer.1.A.T"])
    assert stiff["layer.14.A.T"] > 1.4 * soft["layer.14.A.T"]


def test_the_wedge_from_the_pad_is_rankines():
    values, K_a = numbers(project()), math.tan(math.radians(28)) ** 2
    assert values["internal.A.wedge.theta"] == pytest.approx(62, abs=0.01)
    assert values["internal.A.wedge.T"] == pytest.approx(1.5 * K_a * (19 * 4**2 / 2 + 20 * 4))


def test_bs8006_differs_from_the_guideline_in_bearing_alone():
    ours, theirs = results(project()), results(project(basis={"code": "BS 8006"}))
    assert {id for id in ours if ours[id] != theirs[id]} == {"external.A.bearing", "external.B.bearing"}
