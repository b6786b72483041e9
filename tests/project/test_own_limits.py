"""A project's own limits and its factor on traffic inside the block, and which factors are called safer."""

import math

import pytest

import calcreport as cr
from calcreport.codes.bases import CODES
from tests.engine.test_redo import assert_every_line_redoes
from tests.project.test_own_factors import WALLS, small
from tests.support import faults, record
from tests.validation.lrfd_examples import FOOT, KIP
from tests.walls.projects import GRID, PANEL, QUAKE, project, wall
from tests.walls.quick import sheet_of, statuses, used, worked
from tests.walls.wrong_verdicts import outside_case, wrong_verdict

FLAG = "factors.less_safe"
COLORADO = 'LS_inside = 1.75\neccentricity = 0.333\nleast_embedment = "1.5 ft"\nleast_length = "6 ft"\nES_min'


def own(code, factors, *walls, **tables):
    return project(*walls, basis={"code": code, "factors": factors}, **tables)


def test_colorados_walls_meet_its_own_limits():
    """Their top layers still pull out, since FHWA keeps the traffic in that check. By hand, 462 lb/ft on 0.7 × 640."""
    text = outside_case("colorado_roadway", ("ES_min", COLORADO))
    assert used(text)["layer.3.strength.pullout"] == pytest.approx(462 / (0.7 * 640), rel=0.002)
    for index in range(3):
        assert max(filter(None, used(outside_case("colorado_roadway"), index, "external|rules").values())) > 1.3
        assert all(found != "fail" for id, found in statuses(text, index).items() if not id.startswith("layer"))
        assert statuses(text, index)[FLAG] == "advisory"
    assert worked(text)["layer.3.strength.sigma_H"] * FOOT**2 / KIP == pytest.approx(0.231, abs=0.0005)


def test_the_factor_on_traffic_inside_moves_only_the_tension():
    usual, raised = (worked(own("fhwa-lrfd", factors)) for factors in (None, {"LS_inside": 1.75}))
    more = math.tan(math.radians(28)) ** 2 * (1.75 - 1.35) * 20 * 0.6
    assert raised["layer.2.strength.T"] - usual["layer.2.strength.T"] == pytest.approx(more)
    assert all(raised[id] == usual[id] for id in usual if id.startswith("external") or id.endswith("P_r"))


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(
    ("factors", "check", "utilisation", "is_flagged"),
    [
        ({"least_embedment": "0.9 m"}, "rules.embedment", 0.9 / 0.6, False),
        ({"least_embedment": "0.3 m"}, "rules.embedment", 0.3 / 0.6, True),
        ({"embedment_ratio": 0.2}, "rules.embedment", 0.2 * 4 / 0.6, False),
        ({"least_length": "6 m"}, "rules.length", 6 / 5, False),
        ({"least_length": "2 m", "length_ratio": 0.6}, "rules.length", 0.6 * 4 / 5, True),
        ({"length_ratio": 1.5}, "rules.length", 1.5 * 4 / 5, False),
    ],
)
def test_limits_of_size(code, factors, check, utilisation, is_flagged):
    checks = sheet_of(own(code, factors)).checks
    assert checks[check].utilisation == pytest.approx(utilisation)
    assert (FLAG in checks) == is_flagged


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(("share", "is_flagged"), [(0.1, False), (0.42, True)])
def test_limits_of_eccentricity(code, share, is_flagged):
    text = own(code, {"eccentricity": share, "eccentricity_seismic": share}, seismic=QUAKE, loads=None)
    values, checks = worked(text), sheet_of(text).checks
    for case in [id.split(".")[1] for id in checks if id.endswith(".eccentricity") and "inclined" not in id]:
        e = values[f"external.{case}.e"]
        assert checks[f"external.{case}.eccentricity"].utilisation == pytest.approx(e / (share * 5))
    assert (FLAG in checks) == is_flagged


def test_a_limit_is_compared_with_the_standards_for_that_wall():
    """FHWA allows 3/8 of the base on rock, and 1/4 on soil."""
    on_soil, on_rock = (
        own("fhwa-lrfd", {"eccentricity": 0.3}, soil={"foundation": {"rock": r}}) for r in (False, True)
    )
    assert (FLAG in statuses(on_soil), FLAG in statuses(on_rock)) == (True, False)


@pytest.mark.parametrize(("code", "setback", "id"), [("irc", 0.1, "length"), ("fhwa-lrfd", 1, "tier_length")])
def test_a_lower_tier_has_a_ratio_of_its_own(code, setback, id):
    top = wall("Top", 2.0, 3, stands_on="Wall", setback=f"{setback} m", embedment="0 m")
    assert used(own(code, {"tier_length_ratio": 0.9}, wall(), top), 0, "rules")[f"rules.{id}"] == pytest.approx(5.4 / 5)


@pytest.mark.parametrize(("firm", "is_failed"), [(None, True), (True, False)])
def test_a_short_stepped_base_still_needs_firm_ground(firm, is_failed):
    stepped = wall(height=6.0, length=4.4)
    for layer in stepped["layers"][:3]:
        layer["length"] = "3.7 m"
    text = own("irc", {"length_ratio": 0.6}, stepped, soil={"foundation": {"firm": firm}})
    assert (statuses(text)["rules.length"] == "fail") == is_failed


def test_a_limit_on_a_length_needs_its_unit():
    assert "has no unit" in faults(own("irc", {"least_length": 2}))[0]


def test_a_stricter_factor_on_weight_does_not_raise_the_grip():
    stricter, usual = wrong_verdict("safer_factor_passes"), wrong_verdict("safer_factor_passes", ("A_dead = 2.0", ""))
    assert worked(stricter)["layer.9.A.p_r"] == worked(usual)["layer.9.A.p_r"]
    assert statuses(stricter)["layer.9.A.pullout"] == "fail"
    assert "“Eccentricity, combination A”" in sheet_of(stricter).checks[FLAG].reason


@pytest.mark.parametrize("factors", [{"A_dead": 2.5}, {"A_traffic_on": 3}])
def test_a_stricter_factor_on_weight_cannot_cure_eccentricity(factors):
    """By hand, with the standard's 1.5: e = (19·4³/18 + 40·4²/6)/(2.9·(19·4 + 40)) = 0.518 m, over 2.9/6."""
    short = {"loads": {"traffic": "40 kPa"}, "facing": PANEL}
    text = own("irc", factors, wall(length=2.9), **short)
    assert statuses(text)["external.A.eccentricity"] == "pass"
    assert statuses(text)["external.A0.eccentricity"] == "fail"
    assert worked(text)["external.A0.e"] == pytest.approx(0.518, abs=0.0005)


def stricter(factor):
    number = factor.standard * 1.1 + 0.02 if factor.sort.more_is_safer else factor.standard * 0.9
    return factor.sort.given(round(number, 4))


@pytest.mark.parametrize("code", CODES)
def test_a_stricter_factor_is_flagged_exactly_when_it_lowers_a_utilisation(code):
    """Each is held against a whole calculation with the standard's factors."""
    tables = WALLS[0] | {"seismic": QUAKE}
    usual, flagged, easing = used(small(code, **tables), pattern=""), set(), set()
    for name, factor in CODES[code].factors.items():
        text = small(code, {name: stricter(factor)}, **tables)
        now = used(text, pattern="")
        flagged |= {name} if FLAG in now else set()
        easing |= {name for id, before in usual.items() if before and now[id] < before - 1e-6}
    assert flagged == easing


def test_the_report_names_the_check_that_is_eased_and_can_be_redone():
    factors = {"A_dead": 2, "bearing": 2, "least_length": "10 ft", "eccentricity": 0.15}
    whole = record(small("irc", factors, product=GRID))
    page = cr.render_html(whole)
    assert "less safe" in page[: page.index("Contents")].lower()
    assert "lowers the utilisation of" in page
    assert (page.count("LESS SAFE in some checks"), page.count("As safe, or safer")) == (1, 3)
    assert_every_line_redoes(whole)


def test_factors_that_reach_a_search_are_judged_too():
    """More traffic in an earthquake also widens FHWA's limit on eccentricity."""
    quake = {"ground_acceleration": 0.4, "one_second_acceleration": 0.5, "allowed_movement": "50 mm"}
    factors = {"EQ": 1, "seismic_grip": 0.7, "global_static": 1.4}
    checks = record(own("fhwa-lrfd", factors, wall(height=2.0, length=3), seismic=quake, loads={"traffic": "1 kPa"}))
    reason = checks["sections"][0]["checks"][FLAG]["reason"]
    assert reason.startswith("`EQ` is 1 in place of 0.5, which lowers the utilisation of “Eccentricity, earthquake”")
    assert "seismic_grip" not in reason and "global_static" not in reason
