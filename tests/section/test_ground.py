"""Strata, profiles and replaced ground, against hand calculations and equivalent inputs."""

import math
import re

import pytest

from calcreport import ProjectError
from calcreport.project.reader import read_project
from tests.engine.test_redo import assert_every_line_redoes
from tests.support import faults, numbers, record, section, soil_project, written
from tests.walls.false_passes import false_pass
from tests.walls.projects import GRID, QUAKE, project, wall
from tests.walls.quick import sheet_of, statuses, used, worked

pytestmark = pytest.mark.remembered_searches

CLAY = {
    "name": "clay",
    "thickness": "1.5 m",
    "unit_weight": "16 kN/m3",
    "friction_angle": "0 deg",
    "cohesion": "30 kPa",
}
SAND = {"thickness": "1 m", "unit_weight": "19 kN/m3", "friction_angle": "30 deg"}
BOTH = CLAY | {"friction_angle": "22 deg", "cohesion": "4 kPa", "undrained_strength": "30 kPa"}
ZONE = {"depth": "1 m", "width": "8 m", "friction_angle": "36 deg", "unit_weight": "21 kN/m3"}
SOFT = {"friction_angle": "0 deg", "cohesion": "30 kPa", "unit_weight": "16 kN/m3"}
SLOPE = {"name": "Slope", "height": "3 m", "angle": "45 deg", "reinforcement_length": "5 m"}
SLOPE |= {"layers": [{"elevation": f"{level} m", "product": "P"} for level in (0, 0.75, 1.5, 2.25)]}


def on(*strata, small=False, improved=None, strata_from=None, **tables):
    soil = {"strata": list(strata), "improved": improved, "strata_from": strata_from}
    soil["foundation"] = tables.pop("foundation", {})
    return project(wall(height=2.2, length=3.4) if small else wall(), soil=soil, **tables)


def slope_on(*strata, **tables):
    return on(*strata, walls=None, slopes=[SLOPE], **tables)


def test_bearing_on_a_buried_clay_by_hand():
    values = worked(on(SAND, CLAY))
    # The block of 4 m by 5 m, with 20 kPa of traffic, all times 1.5; K_a = 1/3.
    R_v, M_o = 1.5 * (19 * 4 + 20) * 5, 1.5 * (19 * 4**3 / 18 + 20 * 4**2 / 6)
    width = 5 - 2 * M_o / R_v + 1
    assert values["external.A.stratum.2.q_r"] == pytest.approx(R_v / width)
    assert values["external.A.stratum.2.q_a"] == pytest.approx(((2 + math.pi) * 30 + 19 * 0.6) / 1.4 + 19 * 0.6)


def test_bearing_on_a_drained_stratum_under_water_by_hand():
    values = worked(on(SAND, BOTH, water={"depth_below_pad": "0.4 m"}))
    tan = math.tan(math.radians(22))
    N_q = math.exp(math.pi * tan) * math.tan(math.radians(56)) ** 2
    between, B = 19 - 9.81 * 0.6, values["external.B.B"] + 1
    q_ult = 4 / 1.6 * (N_q - 1) / tan + (19 * 0.6 + between) * N_q + (16 - 9.81) * B * (N_q + 1) * tan - between
    assert values["external.B.stratum.2.drained.q_ult"] == pytest.approx(q_ult)


@pytest.mark.parametrize("code", ["irc", "fhwa-asd"])
def test_a_stratum_at_the_pad_is_checked_as_that_foundation_soil_would_be(code):
    clay, tables = SOFT | {"unit_weight": "19 kN/m3"}, {"seismic": QUAKE, "basis": {"code": code}}
    layered, plain = used(on(CLAY | clay, **tables)), used(on(foundation=clay, **tables))
    for id in (id for id in plain if re.fullmatch(r"external\.\w+\.(bearing|sliding)", id)):
        assert layered[id.replace("bearing", "stratum.1.bearing")] == pytest.approx(plain[id]), id


def test_a_clay_with_two_strengths_is_checked_with_each():
    drained = {key: value for key, value in BOTH.items() if key != "undrained_strength"}
    both = numbers(on(BOTH | {"undrained_strength": "60 kPa"}, small=True))
    alone = {
        "static": numbers(on(CLAY | {"cohesion": "60 kPa"}, small=True)),
        "drained": numbers(on(drained, small=True)),
    }
    for case, how in (("static", "undrained"), ("drained", "drained")):
        assert both[f"global.{case}.noncircular.F"] == pytest.approx(alone[case]["global.static.noncircular.F"])
        assert both[f"external.A.stratum.1.{how}.q_a"] == pytest.approx(alone[case]["external.A.stratum.1.q_a"])
    assert both["external.B.R_s"] == pytest.approx(min(one["external.B.R_s"] for one in alone.values()))


def test_the_soft_clay_limit_and_squeeze():
    wall_, slope = (used(text, pattern="ground.stratum") for text in (on(SAND, CLAY), slope_on(SAND, CLAY, CLAY)))
    assert wall_ == pytest.approx(
        {"ground.stratum.2.soft_clay": 76 / 90, "ground.stratum.2.squeeze": 1.3 * 76 / (4.14 * 30)}
    )
    assert slope["ground.stratum.2.squeeze"] == pytest.approx(1.3 / (2 * 30 / (19 * 3) + 4.14 * 30 / 57))


@pytest.mark.parametrize(("cover", "share"), [(2, 1), (3, 0.5), (3.99, 0.005), (4.01, 0)])
def test_the_soft_clay_limit_fades_out_between_half_the_height_and_the_whole(cover, share):
    limits = used(on(SAND | {"thickness": f"{cover} m"}, CLAY), pattern="ground.stratum")
    assert limits.get("ground.stratum.2.soft_clay", 0) == pytest.approx(share * 76 / 90)


def test_a_degree_of_friction_does_not_switch_the_limit_off():
    limit = used(on(SAND, CLAY | {"friction_angle": "1 deg"}), pattern="ground")["ground.stratum.2.soft_clay"]
    assert limit == pytest.approx(76 / (3 * (30 + 76 * math.tan(math.radians(1)))))


def test_clay_that_is_left_beside_replaced_ground_is_an_advisory():
    text = on(CLAY | {"cohesion": "10 kPa"}, improved=ZONE | {"depth": "1.5 m"})
    assert statuses(text)["ground.stratum.1.soft_clay"] == "advisory"


def test_a_slope_bears_slides_and_settles_on_its_strata():
    values = worked(slope_on(CLAY | {"cohesion": "12 kPa", "elastic_modulus": "3 MPa"}))
    assert values["base.static.R"] == pytest.approx(12 * 5)
    assert values["bearing.W"] == pytest.approx(19 * (15 - 4.5) + 20 * 5)
    assert values["bearing.stratum.1.q_ult"] == pytest.approx((2 + math.pi) * 12)
    assert values["service.s"] == pytest.approx(57 * 1.5 / 3000)


def test_a_zone_takes_the_place_of_the_soil_at_the_pad_which_is_then_checked_beneath_it():
    values = worked(on(foundation=SOFT, improved=ZONE | {"in_front": "0.2 m"}))
    assert values["wall.N_q"] == pytest.approx(37.75, abs=0.01)
    assert values["external.A.foundation.B"] == pytest.approx(values["external.A.B"] + 0.2 + 0.5)
    assert values["external.A.foundation.q_ult"] == pytest.approx((2 + math.pi) * 30 + 16 * 0.6 - (21 - 16))
    narrow = used(on(foundation=SOFT, improved=ZONE | {"width": "4.9 m"}))
    assert narrow["external.A.bearing"] == used(on(foundation=SOFT))["external.A.bearing"]


def test_a_zone_lessens_settlement_only_with_a_modulus():
    soft = CLAY | {"elastic_modulus": "5 MPa"}
    split = worked(on(soft | {"thickness": "1 m", "elastic_modulus": "50 MPa"}, soft | {"thickness": "0.5 m"}))
    assert worked(on(soft, improved=ZONE))["service.s"] == pytest.approx(worked(on(soft))["service.s"])
    # The two are sliced differently.
    stiff = worked(on(soft, improved=ZONE | {"elastic_modulus": "50 MPa"}))
    assert stiff["service.s"] == pytest.approx(split["service.s"], rel=0.002)


def test_a_log_from_ground_level_loses_its_embedment():
    logged = on(SAND | {"thickness": "0.4 m"}, SAND | {"thickness": "1.2 m"}, CLAY, strata_from="ground")
    assert used(logged)["external.A.stratum.3.bearing"] == pytest.approx(
        used(on(SAND, CLAY))["external.A.stratum.2.bearing"]
    )


def test_strata_and_a_zone_of_the_foundation_soil_leave_the_slip_surfaces_as_they_were(monkeypatch):
    layered = numbers(on(SAND, SAND, small=True, improved=ZONE | SAND | {"thickness": None}))
    # As many slices as two strata and a zone bring.
    monkeypatch.setattr("calcreport.structures.reinforced_soil.walls.external.global_stability._SLICES", 38)
    plain = numbers(on(small=True))
    for kind in ("deep", "compound", "noncircular"):
        assert layered[f"global.static.{kind}.F"] == pytest.approx(plain[f"global.static.{kind}.F"], rel=0.002)


def test_the_soil_in_front_of_the_wall_is_the_foundation_soil():
    worked_ = section(on(small=True))["values"]
    assert "foundation soil" in worked_["global.static.noncircular.slice.1.h_3"]["label"]
    assert "global.static.noncircular.slice.1.h_1" not in worked_


def test_what_is_not_given_is_not_checked_by_name():
    bare = {"name": "peat", "thickness": "1 m", "unit_weight": "11 kN/m3"}
    checks = sheet_of(on(SAND | {"elastic_modulus": "30 MPa"}, bare)).checks
    assert [checks[id].label.partition(":")[0] for id in ("strata.strength", "service.rest")] == [
        "Strength of stratum 2 (peat)",
        "Settlement of stratum 2 (peat)",
    ]
    assert statuses(on(SAND))["service.settlement"] == "not checked" and "strata.strength" not in statuses(on(SAND))


def test_soft_clay_a_metre_down_fails_the_wall():
    text = false_pass("soft_stratum").replace(
        "ratio = 0.9 }", 'ratio = 0.9, friction_angle = "0 deg", cohesion = "25 kPa" }'
    )
    # The file's head has "about 1.02".
    assert numbers(text)["global.static.deep.F"] == pytest.approx(1.02, abs=0.015)
    assert section(text)["status"] == "fail"


WEAK = CLAY | {"cohesion": "14 kPa", "thickness": "0.8 m"}
GOVERNS = {
    "clay": (lambda c_u=14, **keys: on(WEAK | {"cohesion": f"{c_u} kPa"}, small=True, **keys), "c_u", 1),
    "sand": (lambda phi=19, **keys: on(foundation={"friction_angle": f"{phi} deg"}, small=True, **keys), "phi", 0.5),
    "slope": (lambda c_u=14, **keys: slope_on(WEAK | {"cohesion": f"{c_u} kPa"}, **keys), "c_u", 1),
}


@pytest.mark.parametrize(("text", "strength", "step"), GOVERNS.values(), ids=GOVERNS)
def test_what_would_do_passes_when_it_is_typed_back(text, strength, step, monkeypatch):
    values = numbers(text())
    assert section(text())["status"] == "fail"
    zone = {"depth": f"{values['remedy.depth']} m", "width": f"{values['remedy.width']} m"}
    zone |= {"friction_angle": "34 deg", "unit_weight": "19 kN/m3"}
    assert [section(one)["status"] for one in (text(values[f"remedy.{strength}"]), text(improved=zone))] == ["pass"] * 2
    for name in (
        "calcreport.structures.reinforced_soil.assembly.jobs.advise_on_ground",
        "calcreport.structures.reinforced_soil.slopes.slope.say_what_would_do",
    ):
        monkeypatch.setattr(name, lambda *_: None)
    assert section(text(values[f"remedy.{strength}"] - step))["status"] == "fail"


def test_a_failure_that_is_not_the_grounds_gets_no_such_advice():
    worked_ = section(project(wall(height=2.2, length=3.4), product={**GRID, "ultimate_strength": "14 kN/m"}))
    failed = [id for id, check in worked_["checks"].items() if check["status"] == "fail"]
    assert failed and all(id.startswith(("layer.", "internal.")) for id in failed)
    assert "remedy.ground" not in worked_["checks"]


def test_every_line_on_layered_ground_can_be_redone():
    strata = [SAND | {"thickness": "0.9 m", "elastic_modulus": "9 MPa"}, BOTH | {"undrained_strength": "70 kPa"}]
    tables = {"strata_from": "ground", "improved": ZONE | {"elastic_modulus": "60 MPa"}, "seismic": QUAKE}
    assert_every_line_redoes(record(on(*strata, small=True, water={"depth_below_pad": "0.2 m"}, **tables)))


PROFILES = {
    "BH-1": {"strata": [SAND, CLAY]},
    "BH-2": {"strata": [SAND], "foundation": SOFT, "water": {"depth_below_pad": "0 m"}},
}


def test_a_section_picks_its_profile():
    text = project(wall("A", profile="bh 1"), wall("B", profile="BH-2"), profiles=PROFILES)
    assert used(text, 0) == used(on(SAND, CLAY))
    assert used(text, 1) == used(on(SAND, foundation=SOFT, water={"depth_below_pad": "0 m"}))


def test_a_schedule_picks_a_profile_for_each_row(tmp_path):
    rows = "Section,From,To,Height (m),Embedment (m),Borehole\nS1,0+000,0+020,3,0.6,BH-2\nS2,0+020,0+040,4,0.6,{}\n"
    path = written(tmp_path / "wall.toml", project(walls=None, profiles=PROFILES, schedule={"file": "rows.csv"}))
    written(tmp_path / "rows.csv", rows.format("BH 1"))
    assert [len(one.soil.strata) for one in soil_project(path, "edit").walls] == [1, 2]
    written(tmp_path / "rows.csv", rows.format("BH 9"))
    with pytest.raises(ProjectError, match=r'rows\.csv.*F3.*no profile "BH 9"'):
        read_project(path, "edit")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (project(profiles=PROFILES), "walls[1].profile: this is missing"),
        (
            project(wall(profile="BH-1"), profiles={"BH-1": {"strata": [SAND | {"thickness": "-1 m"}]}}),
            "profiles.BH-1.strata[1].thickness",
        ),
        (project(walls=None, slopes=[SLOPE | {"profile": "BH-2"}], profiles=PROFILES), "which a slope does not take"),
        (on(CLAY | {"friction_angle": None}), 'add friction_angle = "0 deg"'),
        (on(CLAY | {"cohesion": None}), "no strength"),
        (on(CLAY | {"undrained_strength": "9 kPa"}), "Give c_u once"),
        (
            project(
                wall(profile="BH-1"), wall("Top", stands_on="Wall", setback="3 m", profile="BH-1"), profiles=PROFILES
            ),
            "upper tier",
        ),
    ],
)
def test_faulty_ground_is_refused_once(text, message):
    (fault,) = faults(text)
    assert message in fault
