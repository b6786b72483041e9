"""Inputs that could take a check away without making the wall any safer."""

import math

import pytest

from tests.support import numbers, section, static
from tests.walls.false_passes import false_pass
from tests.walls.projects import project


def test_the_spectrum_cannot_take_the_acceleration_below_the_zones():
    text = false_pass("reduced_acceleration")
    values = numbers(text)
    assert values["seismic.A_h"] == pytest.approx(0.18 / 5 / 4)
    assert values["seismic.A_m"] == pytest.approx(0.229, abs=0.0005)
    used = [check["utilisation"] for id, check in section(text)["checks"].items() if ".seismic." in id]
    assert max(filter(None, used)) == pytest.approx(1.48, abs=0.005)


@pytest.mark.parametrize(
    ("keys", "A_m"),
    [
        ({"zone": "IV", "importance_factor": 1.5, "response_reduction": 5}, 1.27 * 0.18),
        ({"zone": "IV", "importance_factor": 1, "response_reduction": 1}, 1.15 * 0.3),
        ({"ground_acceleration": 0.6}, 0.6),
    ],
)
def test_the_greater_acceleration_is_used(keys, A_m):
    assert numbers(project(seismic=keys))["seismic.A_m"] == pytest.approx(A_m)


@pytest.mark.parametrize(("given", "status"), [(0.05, "advisory"), (0.11, "pass")])
def test_a_given_acceleration_is_held_against_the_sites_zone(given, status):
    text = project(seismic={"wall_acceleration": given, "site_zone": "III"})
    assert section(text)["checks"]["seismic.least"]["status"] == status


def test_an_inclined_load_on_the_base_is_an_advisory():
    text = false_pass("inclined_bearing")
    values, check = numbers(text), section(text)["checks"]["external.inclined.bearing"]
    assert (values["external.inclined.q_r"], values["external.inclined.alpha"]) == pytest.approx((191, 10.7), rel=0.005)
    assert (check["status"], check["left"]["value"]) == ("advisory", pytest.approx(0.94, abs=0.005))


def test_the_wall_of_annexure_a5_stands_under_its_inclined_load():
    check = section(static())["checks"]["external.inclined.bearing"]
    assert (check["status"], check["left"]["value"]) == ("pass", pytest.approx(1.7, abs=0.06))


def test_an_inclined_load_on_clay():
    values = numbers(project(soil={"foundation": {"friction_angle": "0 deg", "cohesion": "50 kPa"}}))
    alpha = math.degrees(math.atan((19 * 4**2 / 2 + 20 * 4) / 3 / ((19 * 4 + 20) * 5)))
    assert values["external.inclined.q_ult"] == pytest.approx((50 * (math.pi + 2) + 19 * 0.6) * (1 - alpha / 90) ** 2)
