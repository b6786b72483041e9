import math

import pytest

import calcreport as cr
from tests.engine.test_redo import assert_every_line_redoes
from tests.support import faults, numbers, record, sample, section
from tests.walls.quick import worked


def slope(*edits, layers=False, keys=""):
    text = sample("lecture_23_slope", ("pore_pressure_ratio", f"{keys}\npore_pressure_ratio"), *edits)
    return text if layers else text.split("layers = [")[0]


VERTICAL, UNLOADED = ('"70 deg"', '"90 deg"'), ('dead_surcharge = "20 kPa"', "")
SMOOTH = "base_sliding_factor = 1", ("sliding_interaction = 0.8", "sliding_interaction = 1")


def test_a_vertical_face_gives_rankine_bell_and_mononobe_okabe():
    assert worked(slope(VERTICAL))["wedge.K"] == pytest.approx(1 / 3, rel=2e-3)
    assert worked(slope(VERTICAL, ("ratio = 0.0", "ratio = 0.25")))["wedge.K"] == pytest.approx(
        1 / 3 + 0.25 * 2 / 3, rel=2e-3
    )
    cohesive = slope(VERTICAL, UNLOADED, ('"20 kN/m3"', '"20 kN/m3"\ncohesion = "5 kPa"'))
    # Bell's thrust with a tension crack, since the upper wedge cannot pull.
    assert worked(cohesive)["wedge.T"] == pytest.approx(
        20 * 81 / 6 - 2 * 5 * 9 / math.sqrt(3) + 2 * 5**2 / 20, rel=2e-3
    )
    planes = [math.radians(tenth / 10) for tenth in range(100, 900)]
    K_AE = max((math.tan(a - math.radians(30)) + 0.1) / math.tan(a) for a in planes)
    shaken = slope(VERTICAL, ("[loads]", "[seismic]\nwall_acceleration = 0.1\n[loads]"))
    assert worked(shaken)["wedge.seismic.K"] == pytest.approx(K_AE, rel=2e-3)


def test_the_base_that_just_holds_has_a_closed_form():
    base = 10 * ((1 / 6) / (0.8 * math.tan(math.radians(30))) + 0.5 / math.tan(math.radians(70)))
    assert worked(slope())["wedge.base.L_s"] == pytest.approx(base, rel=1e-3)


def test_a_rough_boundary_lies_between_a_smooth_one_and_the_single_plane():
    plane = (1 / math.tan(math.radians(50)) - 1 / math.tan(math.radians(70))) * math.tan(math.radians(20))
    assert plane <= worked(slope(keys="inter_wedge_roughness = 1"))["wedge.K"] < 0.9 * worked(slope())["wedge.K"]


def test_a_slope_at_repose_needs_nothing_but_its_base():
    assert numbers(slope(('"70 deg"', '"20 deg"')))["wedge.K"] == 0


def test_without_layers_nothing_passes():
    assert section(slope())["status"] == "not checked"


def test_the_lectures_layout_holds_its_wedges_and_falls_short_in_the_slip_circles():
    values, checks = numbers(slope(layers=True)), section(slope(layers=True))["checks"]
    assert values["layout.static.T"] == pytest.approx(values["layout.static.R"], rel=1e-4)
    assert (checks["layout.static.stability"]["status"], checks["global.static.stability"]["status"]) == (
        "pass",
        "fail",
    )
    assert 1.1 < values["global.static.bishop.F"] < 1.3


def test_a_vertical_face_with_long_layers_has_the_factor_at_which_rankine_needs_them_all():
    text = slope(
        VERTICAL,
        ('"7 m"', '"30 m"'),
        ('"25 kN/m"', '"40 kN/m"'),
        ('"0 m"', '"0.1 m"'),
        SMOOTH[1],
        layers=True,
        keys=SMOOTH[0],
    )
    K = 14 * 40 / (20 * 81 / 2 + 20 * 9)
    mobilised = math.asin((1 - K) / (1 + K))
    assert numbers(text)["layout.static.F"] == pytest.approx(math.tan(math.radians(30)) / math.tan(mobilised), rel=5e-3)


def test_a_slope_with_everything_can_be_redone_and_printed():
    soils = '[soil.retained]\nfriction_angle = "28 deg"\nunit_weight = "19 kN/m3"\n'
    soils += '[soil.foundation]\nfriction_angle = "26 deg"\nunit_weight = "18 kN/m3"\ncohesion = "9 kPa"\n'
    soils += '[seismic]\nzone = "III"\n'
    edits = [
        ("[loads]", f'cohesion = "3 kPa"\n{soils}[loads]\ntraffic = "9 kPa"\ncrust_thickness = "0.5 m"'),
        ("ratio = 0.0", "ratio = 0.1"),
    ]
    whole = record(slope(*edits, layers=True, keys="inter_wedge_roughness = 0.5"))
    assert_every_line_redoes(whole)
    values = {id: value["value"] for id, value in whole["sections"][0]["values"].items()}
    assert values["global.seismic.bishop.F_B"] == pytest.approx(values["global.seismic.bishop.F"])
    assert values["layout.seismic.F"] < values["layout.static.F"]
    assert "Force coefficient against slope angle" in cr.render_html(whole)


def test_what_a_slope_cannot_take_is_refused():
    strip = '[[loads.strips]]\npressure = "9 kPa"\nwidth = "1 m"\noffset = "1 m"\n[reinforcement] '
    assert "not covered" in faults(slope(("[reinforcement] ", strip)))[0]
    assert "slopes do not use" in faults(slope(("[loads]", '[water]\ndepth_below_pad = "1 m"\n[loads]')))[0]
