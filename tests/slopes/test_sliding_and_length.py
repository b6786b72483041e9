"""A slope slides on what is really under and behind it, and the length that it is said to need passes."""

import math
import re

import pytest

import calcreport as cr
from tests import without_slips as unadvised
from tests.engine.test_redo import assert_every_line_redoes
from tests.support import numbers, record, sample, section
from tests.walls.false_passes import false_pass
from tests.walls.projects import GRID, project

pytestmark = pytest.mark.remembered_searches


def test_a_slope_on_undrained_clay_has_only_the_clays_strength():
    text = false_pass("slope_on_clay")
    values = unadvised.numbers(text)
    assert (values["base.static.R"], values["base.static.P"]) == pytest.approx((135, 179), abs=0.5)
    assert unadvised.section(text)["checks"]["base.static.sliding"]["status"] == "fail"


def test_a_weak_retained_fill_pushes_the_block():
    text = false_pass("slope_weak_retained_fill")
    values, checks = numbers(text), section(text)["checks"]
    assert (values["base.static.block.P"], values["base.static.block.R"]) == pytest.approx((378, 403), abs=1)
    assert checks["base.static.sliding"]["status"] == checks["base.static.block.sliding"]["status"] == "fail"
    assert_every_line_redoes(record(text))


def slope(length=None, angle=70, spacing=0.5, keys=None, **tables):
    typed = {"name": "Slope", "height": "4 m", "angle": f"{angle} deg"} | (keys or {})
    if length:
        layers = [{"elevation": f"{at * spacing} m", "product": "P"} for at in range(math.ceil(4 / spacing))]
        typed = {"reinforcement_length": f"{length} m", "layers": layers} | typed
    return project(walls=None, facing=None, slopes=[typed], **tables)


def test_a_flat_slope_spreads_on_clay_though_its_wedges_need_next_to_no_force():
    text = slope(8, 35, soil={"foundation": {"friction_angle": "0 deg", "cohesion": "12 kPa", "depth": "0.1 m"}})
    rankine = (19 * 4**2 / 2 + 20 * 4) / 3
    used = unadvised.section(text)["checks"]["base.static.block.sliding"]["utilisation"]
    assert used == pytest.approx(1.5 * rankine / (12 * 8), rel=1e-4)


def test_short_layers_above_long_ones_slide():
    layers = [{"elevation": f"{at / 2} m", "product": "P", "length": "9 m" if at < 2 else "1 m"} for at in range(8)]
    checks = unadvised.section(slope(9, 90, keys={"layers": layers}))["checks"]
    used = checks["layer.3.static.block.sliding"]["utilisation"]
    assert used == pytest.approx(
        1.5 * (19 * 3**2 / 2 + 20 * 3) / 3 / (0.8 * 19 * 3 * math.tan(math.radians(34))), rel=1e-4
    )


SITES = {
    "plain": {},
    "earthquake": {"seismic": {"zone": "IV"}, "angle": 50},
    "wet on clay": {
        "keys": {"pore_pressure_ratio": 0.15},
        "soil": {"foundation": {"friction_angle": "0 deg", "cohesion": "30 kPa"}},
    },
}


@pytest.mark.parametrize("site", SITES.values(), ids=SITES)
def test_the_length_needed_passes_when_it_is_typed_back(site):
    assert section(slope(1, **site))["status"] == "fail"
    assert unadvised.section(slope(numbers(slope(1, **site))["wedge.L"], **site))["status"] == "pass"


def test_with_no_layers_the_length_comes_with_a_layout_that_passes():
    whole = record(slope())
    spacing = float(re.search(r"P at the toe and at every ([\d.]+) m", cr.render_html(whole))[1])
    assert unadvised.section(slope(numbers(slope())["wedge.L"], spacing=spacing))["status"] == "pass"


def test_where_no_length_passes_none_is_called_needed():
    """The lecture's own sliding check asks for 7.1 m, and its layers are too weak for the circles."""
    length = section(sample("lecture_23_slope"))["values"]["wedge.L"]
    assert "does not make the slope pass" in length["label"]
    assert length["value"] == pytest.approx(7.1, abs=0.11)
    checks = unadvised.section(sample("lecture_23_slope", ('"7 m"', f'"{length["value"]} m"')))["checks"]
    assert {check["status"] for id, check in checks.items() if id.endswith(("sliding", "pullout"))} == {"pass"}


def test_a_wide_gap_does_not_hide_a_slide_through_the_upper_layers():
    """`design` once chose this. The second derivation in tests/hunt gives F = 1.13."""
    levels = (0.75, 1, 1.75, 2, 2.5, 2.75, 3, 4, 4.75)
    keys = {
        "height": "5.3 m",
        "pore_pressure_ratio": 0.15,
        "layers": [{"elevation": f"{E} m", "product": "P"} for E in levels],
    }
    weak = GRID | {"ultimate_strength": "30 kN/m", "creep_factor": 1.6, "durability_factor": 1.15}
    text = slope(
        10.5,
        58,
        keys=keys,
        product=weak,
        soil={"reinforced": {"friction_angle": "32 deg"}},
        loads={"traffic": "24 kPa"},
    )
    assert unadvised.numbers(text)["global.static.bishop.F"] <= 1.13
