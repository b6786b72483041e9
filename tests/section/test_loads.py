"""Loads anywhere, on any ground: against statics done here, and against their equivalents."""

import math
from itertools import pairwise

import numpy as np
import pytest

from tests.engine.test_redo import assert_every_line_redoes
from tests.support import faults, numbers, record
from tests.walls.projects import GRID, PANEL, QUAKE, STRIP, project, wall
from tests.walls.quick import real_wall, statuses, used, worked

ASD = {"code": "fhwa-asd"}
SEAT = {"width": "1.5 m", "offset": "1 m", "height": "1.2 m", "dead_load": "90 kN/m", "live_load": "40 kN/m"}
BROKEN = {"angle": "2H:1V", "rise": "1 m"}
SMALL = wall(height=2.2, length=3)


def strip(pressure, front, rear, **keys):
    place = {"width": f"{rear - front:.6f} m", "offset": f"{(front + rear) / 2:.6f} m"}
    return {"pressure": f"{pressure} kPa", "slab": False} | place | keys


def loaded(*strips, typed=SMALL, **tables):
    return project(typed, **{"loads": {"strips": list(strips)}} | tables)


def resultants(text, case="A"):
    values = worked(text)
    return [values[f"external.{case}.{name}"] for name in ("R_v", "R_h", "M_o", "M_R", "e")]


def tensions(text):
    return {id: value for id, value in worked(text).items() if id.startswith("layer.") and id.endswith(".T")}


def coulomb(h, pressure, front, rear, push=0):
    """The thrust on a smooth plane with a strip behind it, by trying wedges."""
    x = np.linspace(1e-6, h * math.sqrt(3), 200_001)
    share = np.clip((x - front) / (rear - front), 0, 1)
    return (
        (19 * h * x / 2 + pressure * (rear - front) * share) * np.tan(np.arctan(h / x) - math.pi / 6) + push * share
    ).max()


def test_a_footing_behind_the_block_gives_coulombs_thrust_and_no_weight():
    values = worked(real_wall("footing_behind_block"))
    assert values["external.A.R_h"] == pytest.approx(1.5 * coulomb(4.6, 100, 0.7, 1.3), rel=1e-3)
    assert values["external.A.R_v"] == pytest.approx(1.5 * 20 * 4.6 * 4)
    assert values["layer.4.B.R_h"] == pytest.approx(1.5 * coulomb(2.6, 100, 0.7, 1.3), rel=1e-3)


@pytest.mark.parametrize(("front", "rear"), [(3, 3.3), (4.5, 5), (4.4, 30)])
def test_a_strip_with_a_horizontal_load_behind_the_block(front, rear):
    values = worked(loaded(strip(80, front, rear, horizontal_load="6 kN/m"), basis=ASD))
    assert values["external.static.R_h"] == pytest.approx(coulomb(2.2, 80, front - 3, rear - 3, 6), rel=1e-3)


def test_a_light_load_close_behind_the_block_acts_high():
    # Terzaghi's construction: a line from the load, parallel to Rankine's plane, meets the block 0.1·tan 60° down.
    values, S = worked(loaded(strip(0.5, 3.05, 3.15), basis=ASD)), 0.05
    assert values["external.static.M_o"] - 19 * 2.2**3 / 18 == pytest.approx(
        S / math.sqrt(3) * (2.2 - 0.1 * math.sqrt(3)), rel=1e-3
    )


@pytest.mark.parametrize("product", [GRID, STRIP], ids=["grid", "steel"])
@pytest.mark.parametrize(
    "ground",
    [{}, {"backfill": {"angle": "15 deg"}}, {"facing": PANEL | {"batter": "12 deg"}}],
    ids=["level", "sloping", "battered"],
)
def test_a_strip_that_covers_everything_is_a_surcharge(product, ground):
    tables = {"product": product, "seismic": QUAKE, **ground}
    covering, even = loaded(strip(20, 0, 100), **tables), loaded(loads={"dead_surcharge": "20 kPa"}, **tables)
    for case in ("A", "B", "seismic"):
        assert resultants(covering, case) == pytest.approx(resultants(even, case), rel=1e-5)
    if product is GRID:
        assert used(covering) == pytest.approx(used(even), rel=1e-4)
    ours, theirs = tensions(covering), tensions(even)
    # Under coherent gravity, line 1 may ask a little more.
    assert all(
        theirs[id] * (1 - 1e-5) <= ours[id] <= theirs[id] * (1 + (1e-5 if product is GRID else 0.02)) for id in theirs
    )


def test_a_live_strip_that_covers_everything_is_traffic():
    covering, even = (loaded(strip(20, 0, 100, live=True), basis=ASD), loaded(loads={"traffic": "20 kPa"}, basis=ASD))
    assert resultants(covering, "static") == pytest.approx(resultants(even, "static"), rel=1e-5)


def test_the_slip_circles_take_a_covering_strip_as_a_surcharge():
    covering, even = numbers(loaded(strip(20, 0, 100))), numbers(loaded(loads={"dead_surcharge": "20 kPa"}))
    assert covering["global.static.bishop.F"] == pytest.approx(even["global.static.bishop.F"], rel=0.005)


@pytest.mark.parametrize(("front", "rear"), [(0.5, 1.5), (2.4, 3.4), (3.2, 4.4), (2, 12)])
@pytest.mark.parametrize("live", [False, True], ids=["dead", "live"])
def test_a_load_split_in_two_is_the_same_load(front, rear, live):
    whole, middle = loaded(strip(60, front, rear, live=live), seismic=QUAKE), (front + rear) / 2
    stacked = loaded(*[strip(30, front, rear, live=live)] * 2, seismic=QUAKE)
    abreast = loaded(strip(60, front, middle, live=live), strip(60, middle, rear, live=live), seismic=QUAKE)
    assert used(stacked) == pytest.approx(used(whole))
    assert used(abreast, pattern="external") == pytest.approx(used(whole, pattern="external"))


@pytest.mark.parametrize("product", [GRID, STRIP], ids=["grid", "steel"])
def test_a_strip_fades_as_it_moves_away_and_never_jumps(product):
    def effects(front):
        values = worked(
            loaded(
                strip(60, front, front + 1, horizontal_load="3 kN/m"), typed=wall(height=1.0, length=2), product=product
            )
        )
        return np.array([values[id] for id in ("external.B.R_h", "external.B.M_o", "layer.1.B.T", "layer.2.B.T")])

    for edge in (1, 2):
        assert effects(edge + 1e-5) == pytest.approx(effects(edge - 1e-5), rel=1e-3)
    away = [effects(front) for front in (2, 2.1, 2.3, 2.6, 3, 3.5, 4, 90)]
    assert all((farther <= nearer * (1 + 1e-4)).all() for nearer, farther in pairwise(away))
    bare = worked(project(wall(height=1.0, length=2), product=product, loads={}))
    assert away[-1] == pytest.approx(
        [bare[id] for id in ("external.B.R_h", "external.B.M_o", "layer.1.B.T", "layer.2.B.T")], rel=1e-4
    )


@pytest.mark.parametrize("basis", [None, ASD], ids=["irc", "fhwa"])
def test_a_live_strip_at_the_heel_helps_nothing(basis):
    narrow = wall(height=2.8, length=1.6)
    with_it = used(loaded(strip(40, 1.2, 1.6, live=True), typed=narrow, basis=basis, seismic=QUAKE))
    without = used(loaded(typed=narrow, basis=basis, seismic=QUAKE))
    assert [id for id in without if with_it[id] < without[id] * (1 - 1e-9)] == []


def test_traffic_that_starts_at_an_offset():
    def starting(offset):
        return project(SMALL, loads={"traffic": "20 kPa", "traffic_offset": f"{offset} m"}, seismic=QUAKE)

    everywhere = project(SMALL, seismic=QUAKE)
    assert used(starting(0)) == used(everywhere) == pytest.approx(used(starting(1e-7)))
    assert used(starting(40)) == pytest.approx(used(project(SMALL, loads={}, seismic=QUAKE)))
    assert worked(starting(1))["external.A.V_3"] == pytest.approx(1.5 * 20 * 2)
    assert worked(starting(1))["external.A.R_h"] == worked(everywhere)["external.A.R_h"]
    assert worked(starting(4))["external.A.R_h"] >= 1.5 * coulomb(2.2, 20, 1, 99)


def test_an_embankment_with_a_road_and_a_barrier_on_top():
    text = real_wall("embankment_on_wall")
    values, crest = worked(text), 2 / math.tan(math.radians(26.57))
    slope, phi = math.atan(2 / 12), math.radians(30)
    root = math.sqrt(math.cos(slope) ** 2 - math.cos(phi) ** 2)
    K, q = math.cos(slope) * (math.cos(slope) - root) / (math.cos(slope) + root), 24 + 20 * 0.6
    thrust = K * (19 * 8**2 / 2 + q * 8)
    in_the_crust = K * math.cos(slope) * (24 + 20 * 0.6 / 2) * 0.6
    weight = 20 * 6 * 7 + 19 * 2 * (7 - crest / 2) + q * (7 - crest) + 15 * 1.8 + thrust * math.sin(slope)
    assert values["wall.H"] == 6
    assert values["external.A.R_v"] == pytest.approx(1.5 * weight)
    assert values["external.A.R_h"] == pytest.approx(1.5 * (thrust * math.cos(slope) + in_the_crust))
    # The barrier stands 2 m above the wall, and spreads from there.
    assert values["layer.10.D_j_1"] == pytest.approx(1.8 + 2.4, abs=1e-3)
    assert_every_line_redoes(record(text))


@pytest.mark.parametrize(
    "loads",
    [
        {"crust_thickness": "0.5 m", "strips": [strip(15, 0, 1, horizontal_load="2 kN/m")]},
        {"bridge_seat": SEAT, "crust_thickness": "0.3 m"},
    ],
    ids=["crust", "seat"],
)
@pytest.mark.parametrize("behind", [False, True], ids=["alone", "back to back"])
def test_a_slope_of_next_to_no_rise_is_level(loads, behind):
    walls = [SMALL, *[wall("Other", 1.0, 3, back_to_back_with="Wall", width="6.5 m")] * behind]
    tables = {"loads": loads | {"traffic": "20 kPa"}, "seismic": QUAKE}
    sloping = project(*walls, backfill={"angle": "20 deg", "rise": "0.001 mm"}, **tables)
    assert used(sloping) == pytest.approx(used(project(*walls, **tables)), rel=1e-3)


def test_a_crust_behind_a_bridge_seat_is_more_approach_fill():
    with_crust = project(SMALL, loads={"bridge_seat": SEAT, "crust_thickness": "0.3 m"}, product=STRIP, seismic=QUAKE)
    higher = project(SMALL, loads={"bridge_seat": SEAT | {"height": "1.5 m"}}, product=STRIP, seismic=QUAKE)
    assert used(with_crust) == pytest.approx(used(higher))


def test_a_seat_on_an_embankment_weighs_what_stands_on_the_block():
    values = worked(project(wall(length=6), loads={"bridge_seat": SEAT | {"offset": "3 m"}}, backfill=BROKEN))
    weight = 19 * 4 * 6 + 19 * (6 - 1) + 90 + 19 * 1.2 * (6 - 3.75)
    assert values["external.B.R_v"] - values["external.B.V_P"] == pytest.approx(weight)


def test_a_barrier_on_an_embankment_still_strikes_the_highest_layers():
    text = loaded(strip(15, 2, 3.5, impact="30 kN/m"), backfill=BROKEN)
    assert worked(text)["barrier.T_i"] == 15 and "layer.4.impact.pullout" in statuses(text)


def paired(**tables):
    return project(SMALL, wall("Other", 2.2, 3, back_to_back_with="Wall", width="6 m"), **tables)


@pytest.mark.parametrize(
    ("text", "key", "message"),
    [
        (paired(backfill=BROKEN | {"rise": "2 m"}), "backfill.rise", "cannot rise so far"),
        (paired(loads={"strips": [strip(9, 7, 8)]}), "strips[1].offset", "beyond the face"),
        (loaded(strip(9, 0, 1, live=True, impact="30 kN/m")), "strips[1].live", "always there"),
        (loaded(loads={"bridge_seat": SEAT | {"offset": "4 m"}}), "bridge_seat.offset", "must carry it"),
    ],
    ids=range(4),
)
def test_geometry_that_cannot_exist_names_its_key(text, key, message):
    assert f"{key}: " in faults(text)[0] and message in faults(text)[0]


PAD = {"force": "120 kN", "width": "1 m", "length": "2 m", "offset": "1.5 m"}


def test_a_pad_is_a_strip_that_also_spreads_along_the_wall_and_never_resists():
    pad, long, bare = worked(loaded(loads={"pads": [PAD]})), worked(loaded(strip(60, 1, 2))), worked(loaded())
    assert pad["layer.1.A.T_s"] == pytest.approx(long["layer.1.A.T_s"] * 2 / (2 + 2))
    assert pad["external.A.R_v"] == long["external.A.R_v"]
    assert pad["external.B.R_s"] == pytest.approx(bare["external.B.R_s"])
    behind = worked(loaded(loads={"pads": [PAD | {"offset": "4 m"}]}))
    assert behind["external.A.R_h"] == pytest.approx(1.5 * coulomb(2.2, 60, 0.5, 1.5), rel=1e-3)


def test_more_traffic_at_the_heel_does_not_cure_the_eccentricity():
    def eccentricity(traffic):
        text = project(SMALL, loads={"traffic": f"{traffic} kPa", "traffic_offset": "2 m"})
        return used(text)["external.A.eccentricity"]

    V, moment = 19 * 2.2 * 3 + 5, (19 * 2.2**3 / 6 + 5 * 2.2**2 / 2) / 3
    assert eccentricity(5) == pytest.approx(moment / V / 0.5)
    assert eccentricity(0) < eccentricity(5) < eccentricity(20)


def coulomb_under_a_slope(h, L, beta, rise, dip, pressure, front, rear):
    """The horizontal thrust that a strip adds, by trying wedges under the true surface."""
    x = np.linspace(1e-4, 80, 400_001)
    surface = h + np.minimum((L + x) * math.tan(beta), rise)
    area = np.cumsum(surface) * (x[1] - x[0]) - surface * x / 2
    slope = np.tan(np.arctan(surface / x) - math.pi / 6)
    load = pressure * np.clip(L + x - front, 0, rear - front)
    return [((19 * area + V) * slope / (1 + math.tan(dip) * slope)).max() for V in (load, 0)] @ np.array([1, -1])


@pytest.mark.parametrize(("degrees", "rise", "front"), [(20, None, 11.5), (26, 6, 12.5), (26, 1, 5)])
def test_a_strip_far_up_a_slope_still_reaches_the_block(degrees, rise, front):
    fill, beta = {"angle": f"{degrees} deg", "rise": rise and f"{rise} m"}, math.radians(degrees)
    values = worked(loaded(strip(100, front, front + 3), typed=wall(length=4), backfill=fill))
    dip = min(beta, math.atan(rise / 8)) if rise else beta
    added = coulomb_under_a_slope(4, 4, beta, rise or 99, dip, 100, front, front + 3)
    assert added > 5 and values["external.B.behind.P_3"] == pytest.approx(1.5 * added, rel=0.01)


def test_traffic_far_up_a_slope_still_reaches_the_block():
    bare, far = (
        worked(project(wall(length=4), backfill={"angle": "2H:1V"}, loads=loads))["external.B.R_h"]
        for loads in ({}, {"traffic": "24 kPa", "traffic_offset": "15 m"})
    )
    assert far - bare >= 1.5 * coulomb_under_a_slope(4, 4, math.atan(0.5), 99, math.atan(0.5), 24, 15, 99)


def test_a_strip_between_two_walls_loads_each_whichever_it_is_typed_on():
    def typed_on(own, other):
        back = wall("Other", 2.2, 3, back_to_back_with="Wall", width="7 m", loads={"strips": other})
        return project(SMALL | {"loads": {"strips": own}}, back, loads={})

    assert used(typed_on([], [strip(60, 1.8, 3.8)])) == pytest.approx(used(typed_on([strip(60, 3.2, 5.2)], [])))


@pytest.mark.parametrize(
    ("keys", "tiers", "pressure"),
    [
        ({"loads": {"traffic": "50 kPa"}}, [], 30),
        ({}, [wall("Top", 1.0, 3, stands_on="Other", setback="1 m")], 19 * 0.4),
    ],
    ids=["traffic", "tier"],
)
def test_what_more_the_wall_at_the_back_carries_presses_on_this_one(keys, tiers, pressure):
    back = wall("Other", 2.2, 3, back_to_back_with="Wall", width="6 m", **keys)
    more = worked(project(SMALL, back, *tiers))["external.B.R_h"] - worked(paired())["external.B.R_h"]
    assert more == pytest.approx(1.5 * pressure * 2.2 / 3)


def test_slip_circles_run_on_through_the_crust_of_an_embankment():
    loads = {"strips": [strip(50, 4, 5, horizontal_load="8 kN/m")]}
    with_crust = loaded(loads=loads | {"crust_thickness": "0.6 m"}, backfill=BROKEN)
    as_fill = loaded(loads=loads, backfill=BROKEN | {"rise": "1.6 m"})
    ours, theirs = (numbers(text)["global.static.bishop.F"] for text in (with_crust, as_fill))
    # The same road, typed as fill. The crust holds no layer down, so it may only be worse.
    assert ours <= theirs < 1.3


def test_a_live_strip_at_the_heel_does_not_hide_one_at_the_face():
    front, rear = strip(90, 0, 0.5, live=True), strip(90, 2.5, 3, live=True)
    assert worked(loaded(front, rear))["external.A.e_b"] == pytest.approx(worked(loaded(front))["external.A.e"])
    assert used(loaded(front, rear))["external.A.eccentricity"] >= used(loaded(front))["external.A.eccentricity"] - 1e-9


def test_a_strip_from_the_wall_at_the_back_stops_at_this_face():
    back = wall("Other", 2.2, 3, back_to_back_with="Wall", width="7 m", loads={"strips": [strip(20, 0, 100)]})
    assert worked(project(SMALL, back, loads={}))["external.B.R_v"] == pytest.approx((19 * 2.2 + 20) * 3)
