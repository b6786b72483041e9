import math

import pytest

from calcreport import calculate_project
from tests.engine.test_redo import assert_every_line_redoes
from tests.support import SAMPLES, record
from tests.validation.published_walls import figures


@pytest.mark.parametrize("figure", figures(), ids=lambda figure: f"{figure[0]}: {figure[1]}")
def test_a_published_figure(figure):
    *_, published, computed, tolerance = figure
    assert computed == pytest.approx(published, abs=tolerance)


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_every_sample_passes_but_the_published_slopes_that_do_not(path):
    failing = path.stem in ("ground_models", "lecture_23_slope")
    assert record(path.read_text(encoding="utf-8"))["status"] == ("fail" if failing else "pass")


def test_the_waterfront_wall_of_lecture_32(packages):
    packages.install_the_gravity_wall()
    calculation = calculate_project(SAMPLES / "waterfront_gravity_wall" / "quay.toml")
    sheet = calculation.sections["Wall"]
    # The lecture prints 0.992, to three places.
    assert sheet["water.P_w"].value / (0.1 * 9.81 * 6**2) == pytest.approx(0.992, abs=0.0005)
    phi, tilt = math.radians(34), 0.1 * 16.5 / 10.19
    planes = [math.radians(tenth / 10) for tenth in range(100, 900)]
    assert sheet["soil.K_AE"].value == pytest.approx(
        max((math.tan(a - phi) + tilt) / math.tan(a) for a in planes), rel=1e-5
    )
    # By hand: W = 14.19 × 33 = 468.3, K_a = 0.2827, and P_A = 0.2827 × 10.19 × 18 = 51.86 kN/m.
    assert sheet.checks["static.sliding"].utilisation == pytest.approx(1.5 * 51.86 / (468.3 * 0.57735), rel=1e-3)
    assert sheet.checks["static.overturning"].utilisation == pytest.approx(2 * 51.86 * 2 / (468.3 * 2.75), rel=1e-3)
    assert calculation.status == "pass"
    assert_every_line_redoes(calculation.record())
