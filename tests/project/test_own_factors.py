"""A client's or an office's own factors, over any basis."""

import pytest

import calcreport as cr
from calcreport.codes.bases import CODES
from tests.support import faults, record
from tests.walls.projects import BLOCK, GRID, MESH, PANEL, QUAKE, STRIP, project, wall
from tests.walls.quick import sheet_of, used

BARRIER = {"pressure": "15 kPa", "width": "1.6 m", "offset": "0.8 m", "impact": "30 kN/m"}
SEAT = {"width": "1 m", "offset": "0.7 m", "height": "1 m", "dead_load": "60 kN/m", "live_load": "40 kN/m"}
YIELD = {"yield_stress": "400 MPa"}
ROAD = {"traffic": "20 kPa", "dead_surcharge": "5 kPa", "strips": [BARRIER]}
CLAY = {"foundation": {"friction_angle": "0 deg", "cohesion": "60 kPa"}}
# Between them they take every factor.
WALLS = [
    {"product": GRID, "facing": BLOCK, "loads": ROAD, "soil": {"foundation": {"cohesion": "5 kPa"}}},
    {"product": STRIP | YIELD, "facing": PANEL, "loads": ROAD | {"bridge_seat": SEAT}, "soil": CLAY},
    {"product": MESH | YIELD, "facing": PANEL, "loads": ROAD},
]


def small(code, factors=None, **tables):
    return project(wall(height=1.0, length=3), basis={"code": code, "factors": factors}, **tables)


@pytest.mark.parametrize("code", CODES)
def test_every_factor_reaches_a_check(code):
    """Those on slip surfaces and on tiers have tests of their own."""
    own = {name: one.sort.given(round(one.standard * 0.9 + 0.113, 4)) for name, one in CODES[code].factors.items()}
    reached = set()
    for tables in WALLS:
        if code == "fhwa-lrfd" and "bridge_seat" in tables["loads"]:
            seat = SEAT | {"bearing_friction": "5 kN/m"}
            tables = tables | {"loads": ROAD | {"bridge_seat": seat}}
        checks = sheet_of(small(code, own, seismic=QUAKE, **tables)).checks.values()
        waiting = [value for check in checks for value in check.inputs]
        seen = {value.id for value in waiting}
        for value in waiting:
            waiting += [source for source in value.inputs if source.id not in seen]
            seen |= {source.id for source in value.inputs}
        labels = {
            value.label.partition(", in place of the standard's")[0] for value in waiting if "in place" in value.label
        }
        reached |= {name for name in own if CODES[code].factors[name].label in labels}
    assert set(own) - reached == {"global_static", "global_seismic", "tier_length_ratio"}


def test_a_factor_scales_its_check():
    usual, own = (used(small("fhwa-lrfd", factors)) for factors in (None, {"phi_bearing": 0.5, "phi_pullout": 0.6}))
    assert own["external.max.bearing"] == pytest.approx(usual["external.max.bearing"] * 0.65 / 0.5)
    assert own["layer.1.strength.pullout"] == pytest.approx(usual["layer.1.strength.pullout"] * 0.9 / 0.6)


@pytest.mark.parametrize(("least", "is_flagged"), [(1.5, False), (1.2, True)])
def test_a_less_safe_factor_is_flagged_on_the_first_page(least, is_flagged):
    whole = record(small("irc", {"global_static": least}))
    section, page = whole["sections"][0], cr.render_html(whole)
    F = section["values"]["global.static.bishop.F"]["value"]
    assert section["checks"]["global.static.stability"]["utilisation"] == pytest.approx(least / F, rel=1e-6)
    assert "Factors that replace the standard" in page
    assert ("less safe" in page[: page.index("Contents")]) == ("LESS SAFE" in page) == is_flagged


@pytest.mark.parametrize(
    ("factors", "words"),
    [
        ({"phi_bering": 0.5}, "phi_bearing"),
        ({"phi_bearing": 65}, "phi_bearing"),
        ({"EV_max": 0.1}, "EV_max"),
        ({"LS": "high"}, "LS"),
    ],
)
def test_an_unknown_name_or_an_absurd_value_is_an_error(factors, words):
    (fault,) = faults(small("fhwa-lrfd", factors))
    assert "basis.factors" in fault and words in fault


def test_a_factor_of_another_basis_is_an_error():
    (fault,) = faults(small("irc", {"phi_bearing": 0.5}))
    assert "phi_bearing" in fault and "irc" in fault
