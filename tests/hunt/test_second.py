"""The second, model-written derivation against published figures and closed forms."""

import ast
import math
import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from tests.hunt.second import check
from tests.hunt.second.anchorage import active_width
from tests.hunt.second.block import block_above
from tests.hunt.second.cases import SERVICE, Case, wall_acceleration, wall_cases
from tests.hunt.second.circles import Circles, bishop, least_factor
from tests.hunt.second.coefficients import active, bearing_factors, tan
from tests.hunt.second.facing import connection_loads, connection_strength
from tests.hunt.second.ground import Anchor, Ground
from tests.hunt.second.model import Soil, bands
from tests.hunt.second.products import Product, steel_loss
from tests.hunt.second.reading import read_project
from tests.hunt.second.sections import slope_ground, wall_ground
from tests.hunt.second.slopes import critical_wedge
from tests.hunt.second.table import Table
from tests.hunt.second.tension import shear_share, tensions
from tests.hunt.second.tiers import tier_case
from tests.hunt.second.wedges import ANGLES, daylight, force_needed

SAMPLES = Path(__file__).parents[2] / "sample_projects"
FOOT = 0.3048


def sample(name):
    return tomllib.loads((SAMPLES / f"{name}.toml").read_text(encoding="utf-8"))


def first_wall(project):
    return read_project(project)[0][0]


def plain_wall(**changes):
    """The A5 wall, upright and with nothing on it."""
    project = sample("annexure_a5_static")
    project["loads"], project["facing"]["batter"] = {}, "0 deg"
    return replace(first_wall(project), **changes)


@pytest.fixture(scope="module")
def a5():
    return {name: check.utilisations(sample(f"annexure_a5_{name}"))["Wall"] for name in ("static", "seismic")}


@pytest.mark.parametrize(
    ("calculation", "name", "printed", "tolerance"),
    [
        ("static", "external.B.sliding", 789.34 / 886.91, 0.002),
        ("static", "external.A.overturning", 1.2 * 2578.4 / 9641.3, 0.002),
        ("static", "external.A.eccentricity", 1.048 / (7.6 / 6), 0.002),
        ("static", "external.A.bearing", 466.29 / 1047.14, 0.002),
        ("static", "layer.1.B.sliding", 826.53 / 848.57, 0.002),
        # A5 rounds the levels of the layers here,
        ("static", "layer.1.A.rupture", 1.1 * 70.07 / 78.53, 0.006),
        # and K_a2 to 0.33 here.
        ("seismic", "external.seismic.sliding", 1.125 * 573.34 / 891.73, 0.012),
        ("seismic", "external.seismic.overturning", 1.125 * 2413.0 / 5869.1, 0.012),
        ("seismic", "external.seismic.eccentricity", 1.403 / (7.6 / 3), 0.012),
        ("seismic", "external.seismic.bearing", 1.875 * 358.71 / 1297.49, 0.012),
        ("seismic", "layer.1.seismic.rupture", 1.125 * 38.89 / 78.53, 0.002),
        ("seismic", "layer.1.seismic.connection", 1.125 * 38.89 * 0.406 / 0.505 / 49.416, 0.006),
        # A5 leaves out the dead surcharge that A3.13 includes.
        ("seismic", "layer.1.seismic.pullout", 1.125 * 38.89 / (1100 * (1 + 15.45 / (18.5 * 9.947))), 0.006),
    ],
)
def test_annexure_a5(a5, calculation, name, printed, tolerance):
    assert a5[calculation][name] == approx(printed, rel=tolerance)


def test_a5s_connection_where_the_secondary_layer_can_carry_its_share():
    # A5 never checks the secondary layer itself, whose share is more than T_D / 1.1.
    project = sample("annexure_a5_static")
    project["walls"][0]["secondary_layers"][0]["product"] = "GG150"
    assert check.utilisations(project)["Wall"]["layer.1.A.connection"] == approx(56.3 / 61.77, rel=0.002)


def test_the_a5_wall_passes_every_listed_check(a5):
    for checks in a5.values():
        assert max(value for name, value in checks.items() if not name.startswith(("advisory.", "extra."))) <= 1


def test_published_coefficients():
    assert active(30) == approx(1 / 3)
    assert active(30, beta=20, delta=20) == approx(0.4142, abs=1e-4)  # Bowles
    assert active(30, delta=30, k_h=0.206) == approx(0.4785, abs=1e-3)  # FHWA-NHI-10-025, E7
    assert active(30, beta=25, k_h=0.2) == math.inf
    assert bearing_factors(35) == approx((46.12, 33.30, 48.03), abs=0.01)
    assert steel_loss(86e-6, 75) == approx(0.708e-3)  # FHWA-NHI-10-025, E3


def test_the_spectrum_cannot_lower_the_peak_acceleration():
    entries = {"zone": "V", "importance_factor": 1, "response_reduction": 5, "period": "4 s", "soil_type": "hard"}
    assert wall_acceleration(Table("seismic", entries)) == approx((1.45 - 0.18) * 0.18)


def test_broken_slope_of_fhwa_example_e1():
    soil = Soil(30, 125 * 0.157087)
    wall = plain_wall(height=20 * FOOT, retained=soil, beta=26.565, rise=9 * FOOT, traffic=0.25 * 47.8803)
    wall = replace(wall, layers=[replace(wall.layers[0], length=18 * FOOT)])
    assert wall.K_a2 == approx(0.360, abs=1e-3)
    assert block_above(wall, 0, SERVICE).R_h == approx((18.46 + 2.55) * 14.5939, rel=0.005)


def test_failure_line_of_fhwa_example_e5_reaches_the_heel():
    wall = first_wall(sample("bridge_seat"))
    wall = replace(wall, height=25.5 * FOOT, strips=[replace(wall.seat, width=10.75 * FOOT, offset=5.875 * FOOT)])
    L_e = 26 - active_width(wall, np.array([24.38, 18.23, 1.01]) * FOOT) / FOOT
    assert L_e == approx([14.75, 15.06, 25.39], abs=0.01)


@pytest.mark.parametrize("batter", [0, 15])
def test_the_worst_plane_gives_coulombs_force(batter):
    wall = plain_wall(retained=Soil(32, 18.5))
    wall = replace(wall, facing=replace(wall.facing, batter=batter), embedment=0.0)
    ground, gradient = wall_ground(wall), np.tan(np.radians(ANGLES[ANGLES < 74]))
    needed = force_needed(ground, 0.0, 0.0, gradient, daylight(ground, 0.0, 0.0, gradient), SERVICE).max()
    # Layers pull horizontally, which is a wall friction equal to the batter.
    assert needed == approx(active(32, delta=batter, batter=batter) * 18.5 * 10.15**2 / 2, rel=1e-3)


def test_water_behind_the_face_adds_its_own_thrust():
    block = block_above(plain_wall(water=4.0, water_in_front=1.0), 0, SERVICE)
    assert block.R_h == approx((18.5 * 10.15**2 - 9.81 * 16) / 6 + 9.81 * (16 - 1) / 2)
    assert block.R_v == approx((18.5 * 10.15 - 9.81 * 4) * 7.6)


def test_the_layers_shares_sum_to_a_horizontal_load():
    project = sample("annexure_a5_static")
    project["loads"]["strips"][0] |= {"width": "0.2 m", "offset": "0.1 m", "horizontal_load": "15 kN/m"}
    wall = first_wall(project)
    assert sum(shear_share(wall, band, SERVICE) for band in bands(wall.layers, wall.H)) == approx(15)


def test_secondary_layers_without_length_relieve_nothing():
    wall, case = plain_wall(), wall_cases("irc", None)[0]
    wall = replace(wall, secondary=[replace(layer, length=0.0) for layer in wall.secondary])
    forces = tensions(wall, case)
    assert connection_loads(wall, forces, case)[0] == approx([tension.T for tension in forces])


def test_hinge_height_and_a_quick_test_lower_a_connection():
    project = sample("annexure_a5_static")
    project["facing"]["batter"], project["reinforcement"]["connection_test"] = "8 deg", "quick"
    wall = first_wall(project)
    by_hand = (19.71 + 0.305 / tan(8) * 24 * 0.305 * tan(30)) / (1.51 * 1.15)
    assert connection_strength(wall, wall.layers[0], SERVICE) == approx(by_hand)


def test_the_cases_of_annexure_a4():
    # With H_2 = 10.15 m, H_1 = 4 m and 32°, the boundaries are 0.71, 5.63 and 16.24 m.
    assert [tier_case(plain_wall(), 4, D) for D in (0.7, 5.6, 5.7, 16.3)] == ["i", "iii", "iv", "ii"]


@pytest.mark.parametrize(
    ("angle", "r_u", "K", "tolerance"), [(70, 0, 0.24, 0.01), (70, 0.25, 0.4, 0.02), (90, 0, 1 / 3, 0.002)]
)
def test_two_part_wedge_against_lecture_23s_chart(angle, r_u, K, tolerance):
    slope = replace(read_project(sample("lecture_23_slope"))[1][0], angle=angle, r_u=r_u, dead_surcharge=0.0)
    assert critical_wedge(slope, slope_ground(slope), Case())[0] == approx(K, abs=tolerance)


def test_base_sliding_of_lecture_23():
    checks = check.utilisations(sample("lecture_23_slope"))["Embankment"]
    assert checks["wedge.static.sliding"] == approx(1.5 * 237 / 355, rel=0.03)


def one_circle(x_a, y_a, x_b, y_b, x_c, y_c, R):
    return Circles(*(np.array([value], float) for value in (x_a, y_a, x_b, y_b, x_c, y_c, R)))


@pytest.mark.parametrize(("r_u", "F"), [(0, 2.079), (0.25, 1.763)])
def test_bishop_against_fredlund_and_krahn(r_u, F):
    # Mirrored, with the toe at the origin, in feet and pounds.
    soil = Soil(20, 120, 600)
    ground = Ground([-999, 0, 80, 999], [0, 0, 40, 40], soil, soil, -20, r_u=r_u)
    circle = one_circle(20 - math.sqrt(1500), 0, 20 + math.sqrt(5500), 40, 20, 70, 80)
    assert bishop(ground, circle)[0] == approx(F, rel=0.005)


def test_bishop_with_a_layer_against_duncan_and_wright():
    soil, layer = Soil(0, 98, 350), Product(9000, 1, (1, 1), 1, None)
    anchor = Anchor(10, np.array([5, 42]), np.array([0, 1e9]), layer)
    ground = Ground([-999, 0, 10, 999], [0, 0, 20, 20], soil, soil, 0, anchors=[anchor])
    circle = one_circle(0.054, 0.107, 26.219, 20, 2.169, 24.48, 24.465)
    assert bishop(ground, circle)[0] == approx(1.324, rel=0.01)


def test_the_search_finds_the_circle_of_acads_1a():
    soil = Soil(19.6, 20, 3)
    ground = Ground([-100, 0, 20, 100], [0, 0, 10, 10], soil, soil, -5)
    F = least_factor(ground, lambda circles: circles.R > 0, np.linspace(90, 110, 8), np.linspace(115, 140, 8))
    assert F == approx(0.987, rel=0.005)


@pytest.mark.parametrize("table", ["facing", "loads", "reinforcement", "soil", "basis", "seismic"])
def test_a_key_that_is_not_covered_is_refused(table):
    project = sample("annexure_a5_seismic")
    project.setdefault(table, {})["novelty"] = 1
    with pytest.raises(NotImplementedError, match="novelty"):
        check.utilisations(project)


def test_it_imports_nothing_from_the_product():
    for module in Path(check.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(module.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert "calcreport" not in ast.unparse(node)
