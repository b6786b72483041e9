"""A wall under a bridge seat."""

import pytest

from tests import without_slips
from tests.support import numbers
from tests.walls.false_passes import false_pass, worst
from tests.walls.projects import QUAKE, project

FOOT = 0.3048
SEAT = {"width": "3 m", "offset": "1.7 m", "height": "1.5 m", "dead_load": "150 kN/m", "live_load": "60 kN/m"}


def test_the_pullout_factors_and_anchored_lengths_of_fhwa_example_e5():
    values = numbers(false_pass("bridge_seat_fhwa_e5"))
    from_the_top = range(11, 0, -1)
    assert [values[f"layer.{n}.mu"] for n in from_the_top] == pytest.approx(
        [1.240, 1.158, 0.995, 0.832, *[0.675] * 7], abs=0.001
    )
    assert [values[f"layer.{n}.L_e"] / FOOT for n in from_the_top] == pytest.approx(
        [14.75, 14.75, 14.75, 15.06, 16.54, 18.01, 19.49, 20.97, 22.44, 23.92, 25.39], abs=0.006
    )


def test_a_design_that_leant_on_the_wrong_depth_and_line_pulls_out():
    assert worst(false_pass("bridge_seat_pullout"), "pullout") == pytest.approx(2.25, abs=0.1)


def test_a_plane_runs_from_the_toe_to_the_heel_behind_extensible_layers():
    values = numbers(project(loads={"bridge_seat": SEAT}, seismic=QUAKE))
    assert values["layer.7.L_e"] == pytest.approx(5 - 3.2 * 3.8 / 4)
    assert values["internal.seismic.W_A"] - values["internal.seismic.W_p"] == pytest.approx(19 * 4 * 3.2 / 2)


@pytest.mark.parametrize(("dead", "status"), [(400, "pass"), (530, "fail")])
def test_the_pressure_under_the_seat(dead, status):
    text = project(loads={"bridge_seat": SEAT | {"dead_load": f"{dead} kN/m", "horizontal_load": "10 kN/m"}})
    moment = 19 * 1.5**2 / 2 / 3 * 0.75 + 10 * 1.5
    check = without_slips.section(text)["checks"]["seat.pressure"]
    assert check["utilisation"] == pytest.approx((dead + 60) / (3 - 2 * moment / (dead + 60)) / 200)
    assert check["status"] == status


@pytest.mark.parametrize(("code", "least"), [("irc", 1.3), ("fhwa-asd", 1.5)])
def test_global_stability_under_a_seat(code, least):
    values = numbers(project(loads={"bridge_seat": SEAT}, seismic=QUAKE, basis={"code": code}))
    assert (values["global.static.F_min"], values["global.seismic.F_min"]) == (least, 1.1)
