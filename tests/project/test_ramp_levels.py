"""A ramp's levels, widths and boreholes as a project reads them. Each slip gives one message."""

import re
import tomllib
from pathlib import Path

import pytest

import calcreport as cr
from calcreport.project.reader import ProjectFaults, read_project
from calcreport.structures.reinforced_soil.assembly.structures import soil_structures
from calcreport.structures.reinforced_soil.design.job import laid_out
from calcreport.structures.reinforced_soil.schedule.reading import road_of
from tests.project.schedules import read
from tests.project.test_landxml import landxml
from tests.support import section

DATA = Path(__file__).parents[1] / "data" / "ramp"
RAMP, SHEET = ((DATA / name).read_text(encoding="utf-8") for name in ("ramp.toml", "levels_A.csv"))
NO_WIDTH = RAMP.replace('width_between_faces = "7.5 m"\n', "")
ONE_BY_ONE = RAMP.replace("typical_sections = true", "")
NO_BOREHOLES = re.sub(r"(?s)\[profiles.*?(?=\[facing)", "", RAMP)
TYPICAL = road_of(tomllib.loads(RAMP))
MODES = pytest.mark.parametrize("text", [RAMP, ONE_BY_ONE], ids=["typical", "one by one"])


def source(text=RAMP, sheet=SHEET, purpose="edit"):
    return read_project(Path("ramp.toml"), purpose, text.encode(), lambda *_: sheet.encode())


def project(*given):
    return soil_structures(source(*given)).project


def the_fault(*given):
    with pytest.raises(cr.ProjectError) as raised:
        source(*given)
    assert len(str(raised.value).splitlines()) == 1, raised.value
    return raised.value.faults[0] if isinstance(raised.value, ProjectFaults) else raised.value


def table(heading, *rows):
    return "\n".join([f"Chainage,BH,{heading}", *(f"0+{10 * at:03},BH-1,{row}" for at, row in enumerate(rows))])


def typed(*levels, text=RAMP, keys='embedment = "0.8 m"'):
    rows = (
        f'{{ chainage = "0+{10 * at:03}", road_level = "{road} m", ground_level = "{ground} m" }}'
        for at, (road, ground) in enumerate(levels)
    )
    wall = f'[[walls]]\nname = "W"\nprofile = "BH-1"\n{keys}\nstations = [{", ".join(rows)}]\n'
    return text.partition("[schedule]")[0] + wall


NONSENSE = {
    "road below": (
        table("FRL,OGL", "103,100", "99.9,100", "99.8,100", "99.7,100", "103,100"),
        r"cell C3: the road \(99.900 m\) is below the ground.* 3 rows, at 0\+010 to 0\+030",
    ),
    "exchanged": (table("FRL,OGL", "100,104", "100,105"), r"below the ground.*0\+000 to 0\+010"),
    "millimetres": (table("FRL,OGL", "103000,100000", "104000,100000"), r"unit.*0\+000 to 0\+010"),
    "feet and metres": (table("FRL,OGL", "338,100", "341,100"), r"unit.*0\+000 to 0\+010"),
    "pad over top": (table("TOW,Pad level", "103,104", "103,105"), r"pad \(104.000 m\) is above the top.*0\+000 to"),
    "pad over ground": (table("TOW,OGL,Pad level", *["105,100,101"] * 3), r"above the ground.*0\+000 to 0\+020"),
    "deep crust": (table("FRL,OGL,Embedment (m)", *["100.1,100,0.2"] * 2), r"crust, is below the pad.*0\+000 to"),
    "one side blank": (
        table("FRL LHS,OGL LHS,FRL RHS,OGL RHS", *["103,100,103,"] * 3),
        r"no height.*0\+000 to 0\+020 on the right",
    ),
}


@MODES
@pytest.mark.parametrize("kind", NONSENSE)
def test_levels_that_make_no_wall_name_their_chainages_once(text, kind):
    sheet, message = NONSENSE[kind]
    assert re.search(message, str(the_fault(text, sheet)))


@MODES
def test_a_ramp_may_run_out_to_the_ground(text):
    (wall,) = project(text, table("FRL,OGL", "100,100", "102,100")).walls
    assert (wall.height.value, wall.pad) == pytest.approx((102 - 0.6 - 99.2, 99.2))


def test_one_low_point_stops_typical_sections_and_is_a_warning_for_the_others():
    sheet = table("FRL,OGL", "99.9,100", "102,100")
    assert "This is at 0+000." in str(the_fault(RAMP, sheet))
    with pytest.warns(cr.CalcReportWarning, match=r"below the ground.*0\+000"):
        assert project(ONE_BY_ONE, sheet).walls[0].stations is None


def test_a_pad_above_the_ground_is_only_a_warning_if_its_step_buries_it():
    sheet = table("FRL,OGL,Pad level", "104,100,100.1", "104,100,100.1", "104,100,99")
    with pytest.warns(cr.CalcReportWarning, match=r"above the ground.*0\+000 to 0\+010"):
        assert project(ONE_BY_ONE + 'pad_step = "0.4 m"', sheet).walls[0].pad == pytest.approx(99.8)


def test_a_buried_section_names_its_chainage():
    assert re.search(r"below the ground.*0\+000", str(the_fault(ONE_BY_ONE, table("FRL,OGL", *["100.3,100"] * 2))))


TYPED = {
    "below": ([(103, 100), (99, 100), (98, 100)], 'embedment = "1 m"', r"below the ground.*0\+010 to 0\+020"),
    "high": ([(338, 100), (341, 100)], 'embedment = "1 m"', r"more than 60 m high.*0\+000 to 0\+010"),
    "unit": ([(103000, 100000), (104000, 100000)], 'embedment = "1 m"', r"2 stations, at 0\+000 to 0\+010"),
    "crust": ([(100, 100), (103, 100)], 'embedment = "0.2 m"', r"at 0\+000 the top of the facing"),
    "pad": ([(103, 100), (104, 100)], 'pad_level = "105 m"', r"at 0\+000 the top of the facing"),
    "no embedment": ([(103, 100), (104, 100)], "", r"embedment: this is missing"),
}


@MODES
@pytest.mark.parametrize("kind", TYPED)
def test_typed_stations_that_make_no_wall(text, kind):
    levels, keys, message = TYPED[kind]
    assert re.search(message, str(the_fault(typed(*levels, text=text, keys=keys))))


@MODES
def test_a_missing_embedment_or_design_is_one_message(text):
    assert re.search(r"no embedment.*0\+000 to 0\+040", str(the_fault(text.replace('embedment = "0.8 m"', ""))))
    assert "8 walls have not been designed, at 0+000 to 0+040" in the_fault(text, SHEET, "calculate").message


def test_missing_boreholes_are_one_fault_at_the_place_to_enter_them():
    both, one = the_fault(NO_BOREHOLES), the_fault(RAMP.replace("profiles.BH-2", "profiles.Other"))
    assert (both.path, one.path) == (("profiles",), ("profiles", "BH-2"))
    assert '"BH-1" (at 0+000 to 0+030) or "BH-2" (at 0+030 to 0+040)' in both.message
    to_type = re.search(r"type (\S+), and under it a line such as (.*\])", one.message)
    assert project(RAMP.replace("profiles.BH-2", "profiles.Other") + "\n".join(to_type.groups())).walls[3].soil.strata


def test_typed_walls_that_name_one_missing_borehole_give_one_fault():
    text = (DATA / "designed_A.toml").read_text(encoding="utf-8")
    assert the_fault(text.replace("profiles.BH-1", "profiles.Other")).path == ("profiles", "BH-1")


def test_a_borehole_with_only_a_name_does_not_clear_the_fault():
    text = re.sub(r"(?s)(\[profiles.BH-2\]).*?(?=\[facing)", r"\1\n", RAMP)
    assert the_fault(text).path == ("profiles", "BH-2", "strata")


def test_the_account_of_typical_sections_tells_a_bridge_once_and_speaks_of_no_height():
    sheet = SHEET.replace("0+030", "Bridge over the railway\n0+030")
    _, account = read(sheet, road=TYPICAL, embedment="1 m")
    assert account.count("There is no wall on either side from 0+020 to 0+030") == 1
    assert "The levels are kept" in account
    assert not re.search(r"Warning|\bhigh\b|crust_thickness|facing", account)


STATIONS = {
    "ends": (
        "From,To,FRL start,FRL end,OGL start,OGL end\n0+000,0+020,103,104,100,100.5",
        [("0+000", "road_level", 103, 100, 1), ("0+020", "road_level", 104, 100.5, 1)],
    ),
    "one level": (
        "From,To,TOW,OGL\n0+000,0+020,103,100",
        [("0+000", "top_level", 103, 100, 1), ("0+020", "top_level", 103, 100, 1)],
    ),
    "pads": (
        "Chainage,FRL,OGL,Pad level\n0+000,103,100,98.5\n0+020,104,100,98",
        [("0+000", "road_level", 103, 100, 1.5), ("0+020", "road_level", 104, 100, 2)],
    ),
    "feet": (
        "Station (ft),FRL (ft),OGL (ft)\n10+00,110,100\n11+00,120,100",
        [("0+304.8", "road_level", 33.528, 30.48, 1), ("0+335.28", "road_level", 36.576, 30.48, 1)],
    ),
}


@pytest.mark.parametrize("road", [TYPICAL, None], ids=["typical", "one by one"])
@pytest.mark.parametrize("kind", STATIONS)
def test_each_layout_of_levels_gives_its_stations(kind, road):
    sheet, expected = STATIONS[kind]
    (wall,), _ = read(sheet, road=road, embedment="1 m")
    assert wall["stations"] == [
        {"chainage": at, key: f"{top} m", "ground_level": f"{ground} m", "embedment": f"{depth} m"}
        for at, key, top, ground, depth in expected
    ]


def test_loads_of_rows_reach_their_stretches():
    sheet = table("FRL,OGL,Traffic (kPa)", "103,100,20", "103,100,20", "103,100,30")
    laid, _ = laid_out(source(RAMP, sheet), Path("out.toml"))
    assert [wall.loads.traffic.value for wall in soil_structures(laid).project.walls] == [20, 30]


def test_a_sheet_with_more_rows_than_a_project_has_walls_keeps_every_station():
    rows = (f"{10 * at},{103 + at / 100},100,100,BH-{1 + (at >= 100)}" for at in range(301))
    with pytest.warns(cr.CalcReportWarning, match="the profile changes"):
        walls = project(RAMP, "\n".join(["Chainage (m),FRL,OGL LHS,OGL RHS,BH", *rows])).walls
    assert [(wall.name, wall.profile, len(wall.stations)) for wall in walls[2:]] == [
        ("RHS 0+000 to 1+000", "BH-1", 101),
        ("RHS 1+000 to 3+000", "BH-2", 201),
    ]


def test_a_landxml_file_is_laid_out_in_stretches():
    text = RAMP + 'ranges = [{ chainage_from = "1+020", chainage_to = "1+110", profile = "BH-1" }]\n'
    walls = soil_structures(laid_out(source(text, landxml()), Path("out.toml"))[0]).project.walls
    assert sum(wall.chainage_to - wall.chainage_from for wall in walls) == pytest.approx(180)
    assert walls[-1].stations[-1].level == pytest.approx(104 + 0.05 * 10 - 0.1 * 10**2 / 400, abs=0.0005)
    assert "`ranges`" in the_fault(RAMP, landxml()).message


def wide(heading, *widths):
    return table(f"FRL,OGL LHS,OGL RHS,{heading}", *(f"103,100,100,{width}" for width in widths))


@pytest.mark.parametrize("heading", ["Width between faces (m)", "Width of ramp", "Face to face width (m)"])
def test_a_column_of_widths_is_kept_by_design(heading):
    laid, _ = laid_out(source(NO_WIDTH, wide(heading, 8, 8, 8, "", 10)), Path("out.toml"))
    widths = soil_structures(laid).project.ramp.widths
    assert [(one.chainage, one.width.value) for one in widths] == [(0, 8), (20, 8), (40, 10)]
    assert "schedule" not in tomllib.loads(laid.text)


def test_a_width_steps_between_two_ranges():
    sheet = "From,To,BH,FRL,OGL,Width of ramp (m)\n0+000,0+020,BH-1,103,100,8\n0+020,0+040,BH-1,103,100,9"
    widths = project(NO_WIDTH, sheet).ramp.widths
    assert [(one.chainage, one.width.value) for one in widths] == [(0, 8), (20, 8), (20.001, 9), (40, 9)]


@pytest.mark.parametrize("heading", ["Width (m)", "Carriageway width (m)"])
def test_another_width_is_not_guessed(heading):
    with pytest.warns(cr.CalcReportWarning, match="is not used"):
        assert not project(NO_WIDTH, wide(heading, 8, 8)).ramp.widths


def test_faults_of_widths():
    sheet, narrow = wide("Width of ramp", 8, 8), '[ramp]\nwidths = [{ chainage = "0+000", width = "2 m" }]\n'
    assert the_fault(RAMP, sheet).path == ("details", "width_between_faces")
    assert "the schedule gives the width between the faces too" in the_fault(NO_WIDTH + narrow, sheet).message
    assert "no ramp is 8000 m wide" in str(the_fault(NO_WIDTH, wide("Width of ramp", 8000, 8000)))
    strip = '[[loads.strips]]\nname = "Barrier"\npressure = "10 kPa"\nwidth = "1 m"\noffset = "3 m"\n'
    assert "at 0+000 to 0+040 the ramp is so narrow" in the_fault(NO_WIDTH + narrow + strip).message
    designed = (DATA / "designed_A.toml").read_text(encoding="utf-8")
    assert the_fault(f"{designed}\n{narrow}", "", "calculate").path == ("ramp", "widths")


def test_a_wall_on_a_borehole_with_only_a_name_lists_its_ground_as_not_checked():
    layers = 'reinforcement_length = "3 m"\nlayers = [{ elevation = "0.4 m", product = "G40" }]'
    text = typed((101, 100), (101, 100), text=ONE_BY_ONE, keys=f'embedment = "0.8 m"\n{layers}')
    text = re.sub(r"(?s)(\[profiles.BH-1\]).*?(?=\[profiles)", r"\1\n", text)
    assert section(text)["checks"]["ground.borehole"]["status"] == "not checked"
