"""Every layer and every check, against a second derivation."""

import tomllib

import pytest

from tests.support import seismic, static
from tests.validation.hand_wall import hand_calculation
from tests.without_slips import numbers, section

FOUNDATION = '"30 deg"\nunit_weight = "18 kN/m3"\ncohesion = "0 kPa"'
SECOND_STRIP = '[[loads.strips]]\npressure = "60 kPa"\nwidth = "1 m"\noffset = "3 m"\nhorizontal_load = "12 kN/m"\n'
SPECTRUM = 'zone = "V"\nimportance_factor = 1.5\nresponse_reduction = 2\nperiod = "0.8 s"\nsoil_type = "soft"'
WALLS = {
    "static": static(),
    "seismic": seismic(),
    "cohesion": seismic((FOUNDATION, '"24 deg"\nunit_weight = "17 kN/m3"\ncohesion = "25 kPa"')),
    "strong foundation": seismic((FOUNDATION, '"38 deg"\nunit_weight = "20 kN/m3"\ncohesion = "0 kPa"')),
    "undrained": seismic((FOUNDATION, '"0 deg"\nunit_weight = "17 kN/m3"\ncohesion = "90 kPa"')),
    "every load": static(
        ("[reinforcement]", f'{SECOND_STRIP}[seismic]\nzone = "IV"\n[reinforcement]'),
        ("[loads]", '[loads]\ndead_surcharge = "9 kPa"'),
    ),
    "coverage": seismic(("scale_correction = 1.0", "scale_correction = 0.8\ncoverage_ratio = 0.7")),
    "ground acceleration": seismic(("wall_acceleration = 0.1", "ground_acceleration = 0.2")),
    "spectrum": seismic(("wall_acceleration = 0.1", SPECTRUM)),
    "plateau": seismic(("wall_acceleration = 0.1", SPECTRUM.replace("0.8 s", "0.3 s"))),
    "short": seismic(('"7.6 m"', '"4.4 m"')),
    "toppling": seismic(('"7.6 m"', '"2 m"')),
}


@pytest.mark.parametrize("text", WALLS.values(), ids=WALLS)
def test_the_product_agrees_with_the_hand_calculation(text):
    expected, utilisations = hand_calculation(tomllib.loads(text))
    ours, checks = numbers(text), section(text)["checks"]
    shared = expected.keys() & ours.keys()
    assert len(shared) > 500
    assert {id: ours[id] for id in shared} == pytest.approx({id: expected[id] for id in shared}, rel=1e-9)
    for id, utilisation in utilisations.items():
        assert checks[id]["utilisation"] == (utilisation and pytest.approx(utilisation, rel=1e-9)), id
        assert (checks[id]["status"] == "pass") == (utilisation is not None and utilisation <= 1), id
