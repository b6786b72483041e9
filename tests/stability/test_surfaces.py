"""Surfaces of any shape: against closed forms, a separate Spencer's method, and changes that must change nothing."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

from calcreport.geotech.slope_stability.model import Model, Stratum
from calcreport.geotech.slope_stability.noncircular import surface_search
from calcreport.geotech.slope_stability.noncircular.given_surface import given_slide
from tests.benchmarks.seams import slope as seamed_slope
from tests.engine.test_redo import assert_every_line_redoes
from tests.searches import forget_searches
from tests.stability.test_global import EVERYTHING, SLOPE, mirrored, model
from tests.support import calculate, faults, numbers, record, section, static
from tests.walls.projects import project, wall
from tests.walls.quick import real_wall

ID = "global.static.noncircular"
WEDGES = [[8, 0], [12, -1], [24, 1], [34, 10]]


def soil(top, c, phi, gamma=20):
    return {"top": top, "cohesion": f"{c} kPa", "friction_angle": f"{phi} deg", "unit_weight": f"{gamma} kN/m3"}


def seam(top, thickness):
    return [soil(top, 0, 8), soil([[x, y - thickness] for x, y in top], 30, 30)]


def least(text):
    return numbers(text)[f"{ID}.F"]


def by_normal_forces(points, c, phi, k_h, r_u, count=2000):
    """Spencer's method in the other form: every base's normal force and every side force as one linear system."""
    edges = np.union1d(np.linspace(points[0][0], points[-1][0], count), [x for x, _ in points])
    x, b = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    base, top = (np.interp(x, *zip(*line, strict=True)) for line in (points, SLOPE))
    alpha = np.arctan(np.diff(np.interp(edges, *zip(*points, strict=True))) / b)
    W, length, mu = 20 * (top - base) * b, b / np.cos(alpha), math.tan(math.radians(phi))

    def left_over(F, theta):
        bond = (c - r_u * W / b * mu) * length / F
        up = np.array([-np.sin(alpha) + mu / F * np.cos(alpha), np.cos(alpha) + mu / F * np.sin(alpha)])
        sides = np.broadcast_to([[math.cos(theta)], [math.sin(theta)]], up.shape)
        loads = np.array([k_h * W - bond * np.cos(alpha), W - bond * np.sin(alpha)])
        N, Q = np.linalg.solve(np.array([up, sides]).T, loads.T[:, :, None])[:, :, 0].T
        on_base = N * up + bond * np.array([np.cos(alpha), np.sin(alpha)])
        return np.array([Q.sum(), (x * (on_base[1] - W) - base * on_base[0] + k_h * W * (top + base) / 2).sum()])

    guess = np.array([1.5, 0.3])
    for _ in range(20):
        rates = [(left_over(*(guess + step)) - left_over(*guess)) / 1e-6 for step in 1e-6 * np.eye(2)]
        guess -= np.linalg.solve(np.array(rates).T, left_over(*guess)).clip([-0.2, -0.03], [0.2, 0.03])
    return guess[0], math.degrees(guess[1])


@pytest.mark.parametrize(("k_h", "r_u"), [(0, 0), (0.15, 0.25)])
def test_a_given_surface_against_a_separate_solution(k_h, r_u):
    found = numbers(model(surface=WEDGES, kh=k_h, pore_pressure_ratio=r_u))
    id, (F, theta) = ID.replace("static", "seismic" if k_h else "static"), by_normal_forces(WEDGES, 10, 25, k_h, r_u)
    # Thirty slices against two thousand.
    assert (found[f"{id}.F"], found[f"{id}.theta"]) == (pytest.approx(F, rel=1e-3), pytest.approx(theta, abs=0.1))


@pytest.mark.parametrize("action", ["passive", "active"])
def test_a_plane_is_culmanns_wedge_whether_or_not_spencer_has_a_solution(action):
    cliff, angle = [[-10, 0], [0, 0], [0, 6], [20, 6]], math.atan(6 / 5)
    layers = [{"y": y, "from": 0, "to": 9, "strength": "20 kN/m"} for y in (4, 5)]
    F = least(model(cliff, surface=[[0, 0], [5, 6]], reinforcement=layers, reinforcement_action=action))
    W, T, mu = 20 * 15, 40 if action == "active" else 40 / F, math.tan(math.radians(25))
    resisting = 10 * math.hypot(5, 6) + (W * math.cos(angle) + T * math.sin(angle)) * mu
    assert resisting / F == pytest.approx(W * math.sin(angle) - T * math.cos(angle))


def test_where_spencer_has_no_solution_the_surface_still_counts_and_the_report_says_so():
    worked = section(model([[0, 0], [10, 0], [13, 10], [40, 10]], c=25, phi=30))
    assert worked["checks"][f"{ID}.moment"]["status"] == "not checked"
    assert worked["checks"][f"{ID}.stability"]["status"] == "fail"
    F = {id: worked["values"][f"global.static.{id}.F"]["value"] for id in ("bishop", "noncircular")}
    assert F["noncircular"] == pytest.approx(F["bishop"], rel=0.03)


@pytest.mark.parametrize(
    ("top", "along"),
    [
        ([[0, -2], [40, -2]], [[6, 0], [10, -2.049], [24, -2.049], [34, 10]]),
        ([[-30, -10], [90, 20]], [[9.804, 0], [10, -0.049], [30, 4.951], [34, 10]]),
        ([[0, -1], [20, -1], [60, 23]], [[8, 0], [10, -1.049], [20, -1.049], [38.415, 10]]),
    ],
    ids=["level", "dipping", "bent"],
)
def test_a_seam_five_centimetres_thick_is_found_unaided(top, along):
    keys = {"c": 30, "phi": 30, "strata": seam(top, 0.05), "minimum_depth": 1}
    by_hand, circle = least(model(surface=along, **keys)), numbers(model(**keys))["global.static.spencer.F"]
    assert least(model(**keys)) <= by_hand < 0.85 * circle


def test_a_deep_slide_under_a_crust_is_found_at_every_strength():
    def crusted(c_u, **keys):
        strata = [soil([[0, -5], [40, -5]], c_u, 0, 19)]
        return model([[-30, 0], [0, 0], [3.5, 6], [40, 6]], 40, 32, 19, strata, base=-12, **keys)

    # These balance with the forces between slices almost level, at the very edge of the solutions that count.
    found = [least(crusted(c_u)) for c_u in (19, 21, 23)]
    assert found == sorted(found) and found[2] < 1.15 * found[0]
    assert found[1] < 0.9 * numbers(crusted(21))["global.static.bishop.F"]


SEAMED = {"c": 30, "phi": 30, "strata": seam([[0, -2], [40, -1]], 0.3), "water_table": [[10, 0], [30, 4]]}


def test_the_origin_the_direction_and_the_units_change_nothing():
    def moved(change, **keys):
        strata = [one | {"top": change(one["top"])} for one in SEAMED["strata"]]
        return model(change(SLOPE), **SEAMED | {"strata": strata, "water_table": change(SEAMED["water_table"])} | keys)

    others = [
        moved(lambda line: [[x + 31234.5, y + 245.3] for x, y in line], base=225.3),
        moved(mirrored),
        moved(lambda line: [[x / 0.3048, y / 0.3048] for x, y in line], base=-20 / 0.3048, length_unit="ft"),
    ]
    for id in (f"{ID}.F", "global.static.bishop.F"):
        assert [numbers(text)[id] for text in others] == pytest.approx([numbers(model(**SEAMED))[id]] * 3, rel=1e-5)


def test_the_search_repeats_itself_and_its_surface_can_be_typed_back():
    found = numbers(model(**SEAMED))
    assert calculate(model(**SEAMED)).record() == record(model(**SEAMED))
    count = sum(bool(re.fullmatch(rf"{ID}\.x_\d+", id)) for id in found)
    points = [[found[f"{ID}.{axis}_{number}"] for axis in "xy"] for number in range(1, count + 1)]
    assert least(model(surface=points, **SEAMED)) == pytest.approx(found[f"{ID}.F"], rel=3e-3)


def test_an_embankment_is_searched_both_ways():
    bank = [[0, 0], [10, 0], [40, 10], [50, 10], [65, 0], [75, 0]]
    assert least(model(bank)) == pytest.approx(least(model([[0, 10], [50, 10], [65, 0], [75, 0]])), rel=2e-3)


def test_a_drowned_slope_is_a_dry_one_of_buoyant_soil():
    drowned = least(model(surface=WEDGES, water_table=[[0, 30], [1, 30]]))
    assert drowned == pytest.approx(least(model(surface=WEDGES, gamma=10.19)), rel=1e-6)


TEXTS = {
    "everything": model(**EVERYTHING),
    "vertical cut": model([[0, 0], [10, 0], [10, 5], [20, 5]], c=30, phi=0),
    "sand": model(c=0, phi=35),
    "seam": model(**SEAMED),
    "annexure": static(),
}


@pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)
def test_it_is_never_above_the_circle_and_its_slices_balance_through_the_graph(text):
    values = numbers(text)
    for case in (id.removesuffix(".F") for id in values if id.endswith("noncircular.F")):
        assert values[f"{case}.F"] <= values.get(case.replace("noncircular", "spencer.F"), math.inf) * (1 + 1e-9)
        for symbol in "ZM" if f"{case}.moment" not in section(text)["checks"] else "Z":
            up, down = (values.get(f"{case}.sum_{symbol}_{way}", 0) for way in ("up", "down"))
            assert up == pytest.approx(-down, rel=1e-5, abs=1e-6)


def test_every_line_of_a_given_surface_can_be_redone():
    assert_every_line_redoes(record(model(surface=WEDGES, **EVERYTHING)))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"surface": [[8, 0], [20, -25], [34, 10]]}, r"surface: its point \[20, -25\] is below firm ground"),
        ({"surface": [[8, 0], [20, -2], [30, 4]]}, r"its end \[30, 4\] is under the ground"),
        ({"surface": [[0, 5], [30, 15]]}, "does not enter the ground"),
        ({"surface": [[2, 0], [5, -1], [12, 3], [20, 2], [34, 10]]}, "comes out of the ground at x = 6.75"),
        ({"surface": [[8, 0], [20, -2], [20, 0], [34, 10]]}, "upright"),
        ({"surface": [[8, 0], [20, -2], [340, 10]]}, "far beyond the ground line"),
        (
            {"surface": WEDGES, "strata": [soil([[0, -2], [40, -2]], 5, 20), soil([[0, -5], [40, 0]], 5, 20)]},
            "top is 2 above",
        ),
    ],
)
def test_a_surface_that_leaves_the_model_is_refused(keys, message):
    assert re.search(message, faults(model(**keys))[0])


def test_strata_that_cross_in_an_older_file_still_open_and_are_named():
    strata = [soil([[0, -2], [40, -2]], 5, 20), soil([[0, -5], [40, 0]], 5, 20)]
    check = section(model(strata=strata, circle={"x": 14, "y": 22, "radius": 24}))["checks"]["model.stratum.3.crossing"]
    assert check["status"] == "advisory" and "stratum 2 at x = 40" in check["reason"]


def test_a_wall_has_three_results_and_none_is_a_slide_inside_its_block():
    values = numbers(static())
    deep, compound, least_circle = (values[f"global.static.{kind}.F"] for kind in ("deep", "compound", "bishop"))
    # The design basis has at most 1.58 from a separate, rough search.
    assert least_circle == min(deep, compound) and 1.5 < compound <= 1.58
    assert 1.3 < values[f"{ID}.F"] < least_circle


def test_the_wall_that_was_built_is_not_failed_by_a_slice_of_its_face():
    text = real_wall("river_wall").replace("[seismic]\nwall_acceleration = 0.212\n", "")
    checks = section(text)["checks"]
    assert (checks["global.static.stability"]["status"], checks[f"{ID}.stability"]["status"]) == ("pass", "pass")


def test_a_wall_takes_a_surface_of_its_own_beside_the_search():
    # A plane that passes behind the top layer. Both fills have 30°, so it slides as a block on an incline.
    text = project(
        wall(height=2, length=2, levels=[0.2, 0.8, 1.4], surface=[[0, 0.9], [6, 2]]),
        loads={},
        soil={"reinforced": {"friction_angle": "30 deg"}},
    )
    values = numbers(text)
    assert values["global.static.given.F"] == pytest.approx(math.tan(math.radians(30)) * 6 / 1.1)
    assert values[f"{ID}.F"] < values["global.static.given.F"]
    assert "walls[1].surface: its end [3, 0.5] is under" in faults(text.replace("[6, 2]", "[3, 0.5]"))[0]


def test_a_descent_that_ends_with_no_solution_is_led_back(monkeypatch):
    strata = (Stratum(((-30, 0), (0, 0), (3.5, 6), (40, 6)), 40, 32, 19, 0), Stratum(((0, -5), (40, -5)), 21, 0, 19, 0))
    usual = surface_search.search_surfaces((Model(strata, -12),))[0].slides[0]
    monkeypatch.setattr(surface_search, "_PRICES", (2.5, 20, 80))
    forget_searches()
    led_back = surface_search.search_surfaces((Model(strata, -12),))[0].slides[0]
    assert led_back.balanced and led_back.F == pytest.approx(usual.F, rel=0.05)


def test_a_narrow_pass_is_searched_again():
    # A seam runs just under the upper slope. The usual search follows it down to the toe, for F = 0.737.
    ground = seamed_slope(21)
    along = [(x, float(np.interp(x, *ground.boundaries[2])) + 0.002) for x in (16.4, 25.55)]
    given = given_slide(ground, ((15.44, 4.57), (15.82, 4.5), *along, (26.23, 9.14))).F
    found, wide = surface_search.search_surfaces((replace(ground, required=0.72), replace(ground, required=0.6)))
    assert given < 0.72 and found.is_close and found.slides[0].F <= 1.005 * given
    assert not wide.is_close
