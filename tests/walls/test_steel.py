"""Steel under FHWA's rules: its yield stress, and its corrosion."""

import math

import pytest

import calcreport as cr
from tests.support import faults, numbers, record, section
from tests.walls.projects import MESH, PANEL, QUAKE, STRIP, project

FHWA = {"code": "fhwa-asd"}
YIELDING = {"yield_stress": "450 MPa", "ultimate_stress": None, "zinc_coating": "86 micron"}


def steel(product, basis=FHWA, **tables):
    return project(product=product, facing=PANEL, basis=basis, **tables)


@pytest.mark.parametrize(
    ("zinc", "life", "lost"),
    [(86, None, 0.708), (86, "100 years", 1.008), (140, 100, 0.846), (0, None, 0.9), (140, 50, 0.5)],
)
def test_corrosion(zinc, life, lost):
    """The first two are FHWA-NHI-10-025's, in example E3. The last is the guideline's least."""
    values = numbers(steel(STRIP | YIELDING | {"zinc_coating": f"{zinc} micron"}, FHWA | {"design_life": life}))
    assert values["product.P.t_r"] == pytest.approx(lost / 1000)
    assert values["layer.1.T_D"] == pytest.approx(0.45 * 50 * (5 - 2 * lost) / 0.5)


@pytest.mark.parametrize(
    ("product", "allowed"),
    [(STRIP, 0.55 * 0.45 * 50 * 3.584 / 0.5), (MESH, 0.48 * 0.45 * math.pi * 8.584**2 / 4 * 0.6 / 0.15)],
    ids=["strip", "mesh"],
)
def test_steel_is_held_to_a_share_of_its_yield(product, allowed):
    text = steel(product | YIELDING, seismic=QUAKE)
    values, checks = numbers(text), section(text)["checks"]
    for case, share in (("static", 1), ("seismic", 0.75)):
        used = share * values[f"layer.1.{case}.T"] / allowed
        assert checks[f"layer.1.{case}.rupture"]["utilisation"] == pytest.approx(used)
    assert "rules.yield_stress" not in checks
    assert values["layer.1.T_a"] == pytest.approx(allowed)
    assert "layer.1.T_a" in section(text)["values"]["global.static.bishop.F"]["inputs"]


def test_an_ultimate_stress_alone_still_opens_with_an_advisory():
    text = steel(STRIP)
    assert section(text)["checks"]["rules.yield_stress"]["status"] == "advisory"
    assert "which is not given for P" in cr.render_html(record(text)).split("<h2>Not checked")[0]


def test_steel_that_corrodes_away_fails():
    checks = section(steel(STRIP | YIELDING | {"thickness": "2 mm"}, FHWA | {"design_life": 120}))["checks"]
    assert checks["layer.1.static.rupture"]["status"] == "fail"


def test_the_guideline_needs_an_ultimate_stress_and_the_two_cannot_be_exchanged():
    assert 'code = "irc" needs it' in faults(steel(STRIP | YIELDING, None))[0]
    assert "above `ultimate_stress`" in faults(steel(STRIP | {"yield_stress": "550 MPa"}))[0]
