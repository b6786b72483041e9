"""The one model of a chainage: what it holds at a point, and the checks that read it."""

import math
from pathlib import Path

import pytest
from pytest import approx

from calcreport.structures.reinforced_soil.section.site import sites_of
from calcreport.web.preview import figures_of
from tests.engine.test_redo import assert_every_line_redoes
from tests.section.test_ground import BOTH, CLAY, SAND, SOFT, ZONE, on, slope_on
from tests.support import numbers, record, section, soil_project
from tests.walls.projects import QUAKE, project, wall
from tests.walls.quick import sheet_of, statuses, used, worked
from tests.walls.wrong_verdicts import wrong_verdict

pytestmark = pytest.mark.remembered_searches

FLOOD = {"level": "3 m", "level_in_front": "3 m"}
FRONT = {"slope": "2H:1V", "bench": "2 m", "height": "5 m"}


def sites(text):
    typed = soil_project(Path("wall.toml"), "edit", text.encode())
    return {site.name: site for one in typed.walls for site in sites_of(one, typed)}


def model_of(text, name="Wall"):
    return sites(text)[name].model


def soil_at(model, x, y):
    region = model.region_at(x, y)
    return region and (region.owner, region.soil)


def pair(near=None, far=None, **tables):
    near = wall("Near", back_to_back_with="Far", width="12 m") | (near or {})
    return project(near, wall("Far", 2.8, 3) | (far or {}), **tables)


def tan(angle):
    return math.tan(math.radians(angle))


def test_the_soil_at_a_point_of_a_wall_on_strata_and_replaced_ground():
    model = model_of(on(SAND, CLAY, improved=ZONE, backfill={"angle": "20 deg", "rise": "1 m"}))
    points = {(2, 2): "reinforced", (6, 2): "retained", (4, 4.5): "retained", (-1, 0.3): "foundation"}
    points |= {(-1.4, -0.9): "replaced", (-1.6, -0.9): 1, (6.6, -0.5): 1, (2, -1.1): 2, (2, -2.6): "foundation"}
    assert {point: soil_at(model, *point)[1] for point in points} == points
    assert model.region_at(-1, 0.7) is None


def test_each_wall_of_a_pair_sees_the_other_and_the_ground_beyond_it():
    text = pair(far={"soil": {"foundation": SOFT | {"cohesion": "12 kPa"}}})
    near, far = model_of(text, "Near"), model_of(text, "Far")
    # Far's pad is 1.2 m above Near's, and its face is 12 m away.
    for x, y, soil in [
        (1, 1, ("Near", "reinforced")),
        (11, 2, ("Far", "reinforced")),
        (11, 1, ("Far", "foundation")),
        (13, 1.7, ("Far", "foundation")),
        (13, 1.9, None),
        (-1, 0.5, ("Near", "foundation")),
    ]:
        assert soil_at(near, x, y) == soil_at(far, 12 - x, y - 1.2) == soil


def test_an_upper_tier_behind_the_lower_block_stands_on_retained_fill():
    def upper(setback):
        tiers = wall("Lower"), wall("Upper", 2.8, 3, stands_on="Lower", setback=f"{setback} m")
        return project(*tiers, soil={"retained": {"friction_angle": "25 deg"}})

    assert soil_at(model_of(upper(6), "Upper"), 7, 3.3) == ("Lower", "retained")
    assert soil_at(model_of(upper(4), "Upper"), 4.5, 3.3) == ("Lower", "reinforced")
    # The foundation soil that is typed has 30°, and is never exceeded.
    for setback, friction in [(1.5, tan(30)), (4, tan(30) / 3 + 2 * tan(25) / 3), (6, tan(25))]:
        assert worked(upper(setback), 1)["external.B.R_s"] == approx(19 * 2.8 * 3 * friction)


def test_a_low_wall_over_the_block_at_its_back_is_also_checked_on_that_fill():
    values = worked(wrong_verdict("hillside_pair"), 1)
    N_q = math.exp(math.pi * tan(34)) * tan(62) ** 2
    capacity = 18 * 0.8 * N_q + 19 * values["external.A.B"] * (N_q + 1) * tan(34)
    assert values["external.A.fill.q_ult"] == approx(capacity)


def test_a_flood_on_one_wall_of_a_pair_stands_behind_both():
    text = wrong_verdict("flood_on_one_of_a_pair")
    land = list(sites(text)).index("Land")
    assert (worked(text, land)["water.z_w"], worked(text, land)["water.z_o"]) == (4.5, 0)
    assert used(text, land)["layer.1.B.rupture"] == approx(1.85, abs=0.01)
    assert any("shares its fill with River" in line for line, _ in sheet_of(text, land)._graph.assumptions)


@pytest.mark.parametrize(
    ("near", "far", "heads"),
    [
        # At the two pads, which are 1.2 m apart in level, and 3 m below the lower.
        (FLOOD, None, (3, 1.8, 6)),
        (None, {"level": "1 m", "level_in_front": "1 m"}, (2.2, 1, 5.2)),
        ({"level": "0.5 m", "level_in_front": "0.5 m"}, None, (0.5, 0, 3.5)),
        (None, {"depth_below_pad": "0.2 m"}, (1, 0, 4)),
        ({"depth_below_pad": "1 m"}, {"depth_below_pad": "1.7 m"}, (0, 0, 2.5)),
    ],
)
def test_the_water_of_a_pair(near, far, heads):
    text = pair({"water": near}, {"water": far})
    one, other = model_of(text, "Near"), model_of(text, "Far")
    assert (one.head_at(1, 0), one.head_at(11, 1.2), one.head_at(1, -3)) == approx(heads)
    assert (other.head_at(11, -1.2), other.head_at(1, 0), other.head_at(11, -4.2)) == approx(heads)


def test_water_follows_a_slope_in_front_unless_a_pond_is_given():
    def head_on_the_toe(level_in_front):
        text = project(front=FRONT, water={"level": "2 m", "level_in_front": level_in_front})
        return model_of(text).head_at(-20, 0.6 - 5)

    assert [head_on_the_toe(level) for level in ("0 m", "0.5 m", "1 m")] == approx([0, 0, 5.4], abs=1e-6)


def test_water_in_the_fill_above_a_slope_is_no_safer_than_a_table_at_the_pad():
    wet, table = ({"level": "1 m", "level_in_front": "0 m"}, {"depth_below_pad": "0 m"})
    F = [numbers(on(small=True, front=FRONT, water=water))["global.static.bishop.F"] for water in (wet, table)]
    assert F[0] <= F[1] * 1.002


def test_a_flooded_wall_is_also_checked_with_the_river_drawn_down():
    text = wrong_verdict("no_drawdown")
    assert list(sites(text)) == ["Wall", "Wall (water down to the pad)", "Wall (drawdown)"]
    assert used(text, 2)["external.critical.sliding"] == approx(1.10, abs=0.01)
    assert used(text, 2)["external.critical.eccentricity"] == approx(1.14, abs=0.01)


@pytest.mark.parametrize(
    ("water", "fallen"),
    [
        (FLOOD, 2.1),
        (FLOOD | {"drawdown": "2 m"}, 1),
        (FLOOD | {"drawdown": "5 m"}, 0),
        (FLOOD | {"drawdown": "0 m"}, None),
        (FLOOD | {"level_in_front": "2 m"}, None),
    ],
)
def test_the_drawdown_can_be_given(water, fallen):
    site = sites(project(water=water)).get("Wall (drawdown)")
    assert (site and site.wall.water.level_in_front.value) == (approx(fallen) if site else fallen)


def test_slip_circles_pass_under_the_wall_at_the_back():
    values = numbers(wrong_verdict("hillside_pair"))
    assert values["global.seismic.bishop.F"] == approx(1.05, rel=0.02)
    assert section(wrong_verdict("hillside_pair"))["status"] == "fail"


def test_firm_ground_is_assumed_below_the_reach_of_a_high_bank():
    assumed = numbers(wrong_verdict("toe_wall_under_high_bank"))["global.static.bishop.F"]
    # The deepest circles in clay give 5.52·c_u over the difference of pressure on the two sides.
    assert 5.52 * 50 / (19 * 13.4 + 24 - 18 * 0.8) == approx(assumed, rel=0.02)
    advisory = used(wrong_verdict("toe_wall_under_high_bank"), pattern="ground.foundation")
    assert advisory["ground.foundation.soft_clay_bank"] == approx(19 * 13.4 / 150)


def test_page_one_says_when_the_critical_surface_touches_firm_ground_that_is_given():
    shallow = on(small=True, foundation=SOFT | {"cohesion": "12 kPa", "depth": "0.5 m"})
    deep = on(small=True, foundation={"depth": "10 m"})
    assert "touches" in section(shallow)["checks"]["global.static.deeper"]["label"]
    assert "global.static.deeper" not in section(deep)["checks"]


def test_a_skin_of_gravel_does_not_stop_the_block_sliding():
    values, checks = worked(wrong_verdict("token_replacement")), used(wrong_verdict("token_replacement"))
    assert values["external.B.foundation.plane.R_sp"] == approx(380, rel=0.01)
    assert checks["external.B.foundation.sliding"] == approx(1.2 / 0.84, rel=0.02)


def test_the_depth_that_the_report_advises_to_replace_survives_every_check():
    advised = numbers(wrong_verdict("token_replacement"))
    edits = ('depth = "0.1 m"', f'depth = "{advised["remedy.depth"]} m"'), ('"8 m"', f'"{advised["remedy.width"]} m"')
    assert advised["remedy.depth"] > 5 / 4
    assert section(wrong_verdict("token_replacement", *edits))["status"] == "pass"


def test_sliding_on_a_stratum_by_hand():
    weak = SAND | {"thickness": "3 m", "friction_angle": "8 deg"}
    values = worked(on(SAND | {"thickness": "0.5 m"}, weak))
    # In combination B, with K_a = 1/3 and K_0 = 1/2 in the half metre of sand.
    R_h = 1.5 * (19 * 4**2 / 2 + 20 * 4) / 3
    extra = 1.5 * (19 * 4 + 20 + 19 * 0.25) * 0.5 / 3 - 19 * (0.6 + 0.25) * 0.5 / 2
    assert values["external.B.stratum.2.plane.R_hp"] == approx(R_h + extra)
    assert values["external.B.stratum.2.plane.R_sp"] == approx(19 * 4.5 * 5 * tan(8))
    on_the_plane, at_the_base = (R_h + extra) / (19 * 4.5 * 5), R_h / (19 * 4 * 5)
    sliding = used(on(SAND | {"thickness": "0.5 m"}, weak))["external.B.stratum.2.sliding"]
    assert sliding == approx(1.2 * min(on_the_plane, at_the_base) / tan(8))


def test_firm_clay_far_below_a_wall_fails_nothing():
    firm = CLAY | {"thickness": "10 m", "cohesion": "22 kPa"}
    assert "fail" not in statuses(on(SAND | {"thickness": "6 m", "friction_angle": "36 deg"}, firm)).values()


def test_a_slope_slides_on_the_clay_under_a_skin_of_gravel():
    bare, skinned = (slope_on(foundation=SOFT, improved=zone) for zone in (None, ZONE | {"depth": "0.1 m"}))
    assert worked(skinned)["base.static.R"] == approx(min(30 * 5, worked(bare)["base.static.R"]))


def test_a_small_drop_in_front_costs_only_that_much_embedment():
    dropped = used(wrong_verdict("alarm_small_drop_in_front"))["external.A.bearing"]
    edits = ('height = "0.3 m"', 'height = "0 m"'), ('embedment = "1 m"', 'embedment = "0.7 m"')
    assert dropped == approx(used(wrong_verdict("alarm_small_drop_in_front", *edits))["external.A.bearing"])
    assert dropped == approx(0.31, abs=0.005)


def test_a_high_slope_in_front_takes_hansens_whole_factor():
    level, sloping = worked(project()), worked(project(front=FRONT))
    assert sloping["external.A.q_ult"] == approx(0.75**5 * level["external.A.q_ult"])


def test_bearing_under_the_inclined_load_of_an_earthquake_by_hand():
    # The block of 4 m by 5 m, with 20 kPa of traffic and an acceleration of 0.1.
    forces = {19 * 16 / 6: 4 / 3, 20 * 4 / 3: 2, 0.1 * 19 * 16 / 2: 2, 0.1875 * 0.1 * 19 * 16: 2.4}
    V = (19 * 4 + 20) * 5
    B, alpha = 5 - 2 * sum(P * y for P, y in forces.items()) / V, math.degrees(math.atan(sum(forces) / V))
    N_q = 3 * math.exp(math.pi * tan(30))
    q_ult = (1 - alpha / 90) ** 2 * 19 * 0.6 * N_q + (1 - alpha / 30) ** 2 * 19 * B * (N_q + 1) * tan(30)
    assert used(project(seismic=QUAKE), pattern="seismic")["seismic.inclined_bearing"] == approx(1.05 * V / B / q_ult)


@pytest.mark.parametrize(
    ("text", "listed"),
    [
        (wrong_verdict("clay_never_drained"), True),
        (on(SAND, CLAY), True),
        (slope_on(foundation=SOFT), True),
        (on(SAND, BOTH), False),
    ],
    ids=range(4),
)
def test_a_clay_with_no_drained_strength_is_listed_as_not_checked_in_the_long_term(text, listed):
    assert (statuses(text).get("ground.drained") == "not checked") == listed


@pytest.mark.parametrize(
    ("zone", "water", "foundation", "listed"),
    [("III", "2 m", {}, True), ("II", "2 m", {}, False), ("V", "25 m", {}, False), ("V", "2 m", SOFT, False)],
)
def test_saturated_sand_is_listed_as_not_checked_for_liquefaction(zone, water, foundation, listed):
    text = on(small=True, foundation=foundation, seismic={"zone": zone}, water={"depth_below_pad": water})
    assert ("ground.liquefaction" in statuses(text)) == listed


def test_ground_is_not_firm_because_it_is_called_so():
    clay = wrong_verdict("firm_clay_stepped_base")
    assert statuses(clay)["rules.length"] == "fail"
    assert used(clay, pattern="rules.length")["rules.length"] == approx(0.7 * 6 / 3.6)
    rock = wrong_verdict("firm_clay_stepped_base", ('"75 kPa"', '"500 kPa"'))
    assert statuses(rock)["rules.length"] == "advisory"


@pytest.mark.parametrize(
    "tables", [{}, {"basis": {"code": "fhwa-lrfd"}}, {"backfill": {"angle": "10 deg"}}], ids=range(3)
)
def test_a_share_of_the_thrust_leaves_the_water_and_the_inertia_whole(tables):
    def R_h(share, case):
        water = {"level": "2 m", "level_in_front": "0 m"}
        return worked(project(wall(thrust_share=share), water=water, seismic=QUAKE, **tables))[f"external.{case}.R_h"]

    static = "critical" if "basis" in tables else "B"
    assert R_h(0, static) == approx(1.5 * 9.81 * 2**2 / 2)
    for case in (static, "seismic"):
        assert R_h(0.25, case) == approx(0.25 * R_h(None, case) + 0.75 * R_h(0, case))
    if not tables:
        assert R_h(0, "seismic") == approx(9.81 * 2 + 0.1 * 19 * 16 / 2 + 0.7 * 7 / 12 * 0.1 * 9.81 * 4)
    assert statuses(project(wall(thrust_share=0.25), **tables))["wall.thrust_share"] == "advisory"


def test_the_figure_shows_the_strata_and_the_replaced_ground():
    shapes = next(figures_of(sheet_of(on(SAND, CLAY, improved=ZONE))))["shapes"]
    texts = [shape["text"] for shape in shapes if shape["shape"] == "text"]
    assert "2  clay, 1.5 m thick: undrained strength 30 kPa" in texts and "R" in texts
    bands = [{y for _, y in shape["points"]} for shape in shapes if shape["shape"] == "polygon"]
    assert {-1, -2.5} in bands
    assert any([-1.5, 0] in shape["points"] and [6.5, 0] in shape["points"] for shape in shapes)


def test_a_pair_with_everything_can_be_redone():
    near = wall(
        "Near", 2.2, 3.4, back_to_back_with="Far", width="8 m", front=FRONT | {"height": "1 m"}, thrust_share=0.8
    )
    soil = {"strata": [SAND | {"thickness": "0.4 m"}, BOTH | {"undrained_strength": "90 kPa"}]}
    assert_every_line_redoes(record(project(near, wall("Far", 1.6, 3), soil=soil, seismic=QUAKE)))
