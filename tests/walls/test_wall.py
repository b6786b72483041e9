import json

import numpy as np
import pytest

from tests.engine.test_redo import assert_every_line_redoes
from tests.support import calculate, numbers, record, section, seismic, static

pytestmark = pytest.mark.remembered_searches


def test_strict_eccentricity_makes_combination_b_bind():
    wall = section(static(("[loads]", "[basis]\nstrict_eccentricity = true\n[loads]")))
    assert [id for id, check in wall["checks"].items() if check["status"] == "fail"] == ["external.B.eccentricity"]
    assert wall["status"] == "fail"


def test_a_wall_that_topples_fails_with_reasons():
    whole = record(seismic(('"7.6 m"', '"2 m"')))
    checks = whole["sections"][0]["checks"]
    for id in ("external.A.bearing", "external.seismic.bearing", "layer.1.B.rupture", "secondary.1.A.connection"):
        assert (checks[id]["status"], checks[id]["utilisation"]) == ("fail", None)
        assert "outside the base" in checks[id]["reason"]
    assert "no anchorage" in checks["layer.18.seismic.pullout"]["reason"]
    assert json.loads(json.dumps(whole, allow_nan=False))["status"] == "fail"
    assert_every_line_redoes(whole)


def test_the_layers_share_out_the_whole_height_and_the_whole_inertia():
    values = numbers(seismic(("[loads]", '[loads]\ncrust_thickness = "0.6 m"')))

    def summed(name):
        return sum(value for id, value in values.items() if id.endswith(f".{name}"))

    assert summed("S_v") == pytest.approx(10.75)
    assert summed("S_vc") == pytest.approx(10.75)
    assert summed("T_md") == pytest.approx(values["internal.seismic.P_I"])


def test_one_layer_carries_the_whole_wall():
    text = static().split("layers = [")[0] + 'layers = [{ elevation = "1 m", product = "GG60" }]'
    assert numbers(text)["layer.1.S_v"] == 10.75
    assert section(text)["checks"]["layer.1.A.rupture"]["status"] == "fail"


@pytest.mark.parametrize("zone", ['"III"', '"iii"', "3", '"Zone III"'])
def test_zone_three_gives_the_acceleration_of_kumar_and_nagar(zone):
    text = seismic(("wall_acceleration = 0.1", f"zone = {zone}"))
    assert numbers(text)["seismic.A_m"] == pytest.approx(0.11, abs=0.005)
    assert any("half the zone factor" in reading["text"] for reading in section(text)["interpretations"])


def test_what_is_not_given_is_listed_as_not_checked():
    checks = section(static(('traffic = "23 kPa"\n', "")))["checks"]
    assert {checks[id]["status"] for id in ("loads.traffic", "seismic.stability", "service.settlement")} == {
        "not checked"
    }


def test_a_check_over_an_array_of_lengths_equals_separate_calculations():
    lengths, ids = [2, 4.4, 7.6, 9], ["external.A.bearing", "layer.1.A.rupture", "layer.18.seismic.pullout"]
    checks = calculate(seismic()).sections["Wall"].checks
    for id in ids:
        one_by_one = [section(seismic(('"7.6 m"', f'"{L} m"')))["checks"][id]["utilisation"] or np.inf for L in lengths]
        np.testing.assert_allclose(checks[id].evaluate({"wall.L": lengths}), one_by_one)
