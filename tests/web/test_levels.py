"""Importing a ramp's levels, designing it and revising it, with no browser."""

import tomllib

import pytest

from calcreport.structures.reinforced_soil.application.designing import Order, design_project, revise_levels
from calcreport.structures.reinforced_soil.application.importing import schedule_of
from calcreport.structures.reinforced_soil.application.revising import with_new_levels
from calcreport.web.folder import Folder
from calcreport.web.preview import survey
from calcreport.web.tasks import Typed
from calcreport.web.uploads import Upload
from calcreport.web.work import Bench
from tests.web.ramps import PROJECT, designed, levels, walls_of

EMBEDMENT = {"embedment": "0.8 m"}


@pytest.fixture
def read(tmp_path):
    def read(content, data, options=EMBEDMENT):
        (tmp_path / "upload").write_bytes(content)
        return schedule_of(Upload(tmp_path / "upload", "levels.csv"), options, data)

    return read


@pytest.fixture
def bench(tmp_path):
    return Bench(lambda news: None, tmp_path, None), Folder(tmp_path)


@pytest.mark.parametrize("typical", [True, False])
@pytest.mark.parametrize("options", [{}, {"pad_step": "0.2 m"}])
def test_a_crust_typed_after_the_import_lowers_the_facing_and_not_the_road(read, bench, typical, options):
    data = tomllib.loads(PROJECT) | {"design": {"typical_sections": typical}}
    crust = data["loads"].pop("crust_thickness")
    data["walls"] = read(levels(), data, EMBEDMENT | options)["walls"]
    data["loads"]["crust_thickness"] = crust
    sections = survey(bench[1], "ramp.toml", data)["sections"]
    # The road at 102.0 m and 102.7 m, less 0.6 m of crust, over a pad at 99.2 m.
    assert sorted(one["derived"]["height"] for one in sections) == ["2.2 m", "2.2 m", "2.9 m", "2.9 m"]


def test_a_missing_embedment_is_asked_for_once(read):
    rows = "".join(f"0+{at:03},103,100\n" for at in range(0, 900, 10))
    answer = read(f"Chainage,FRL,OGL\n{rows}".encode(), {}, {})
    assert (len(answer["faults"]), answer["asks"]) == (1, "embedment")


def test_one_section_is_designed_just_after_an_import(read, bench):
    data = tomllib.loads(PROJECT)
    data["walls"] = read(levels(), data)["walls"]
    done = design_project(*bench, Order("ramp.toml", PROJECT, data, only="RHS 0+000 to 0+010"))
    walls = done["document"]["data"]["walls"]
    assert done["names"] == ["T1"] and {wall["typical_section"] for wall in walls} == {"T1", "T2"}
    assert all(("layers" in wall) == (wall["typical_section"] == "T1") for wall in walls)


def test_new_levels_keep_the_layers_and_each_walls_own_loads(read, bench):
    text = designed().replace('name = "left 0"', 'name = "left 0"\nloads = { dead_surcharge = "5 kPa" }')
    rows = [("0+000", "0+010", 101.7, 102), ("0+010", "0+020", 102.7, 102.75)]
    sheet = "Side,From,To,FRL at start,FRL at end,OGL\n" + "".join(
        f"{side},{','.join(map(str, row))},100\n" for side in ("LHS", "RHS") for row in rows
    )
    new = read(sheet.encode(), tomllib.loads(text))
    assert new["would_repeat"]
    done = revise_levels(*bench, Typed("ramp.toml", text), new["walls"], new["account"])
    walls, layouts = (
        done["document"]["data"]["walls"],
        {one["typical_section"]: one["layers"] for one in walls_of(text)},
    )
    assert [wall["layers"] for wall in walls] == [layouts[name] for name in ("T1", "T2", "T1", "T2")]
    assert [wall.get("loads") for wall in walls] == [{"dead_surcharge": "5 kPa"}, None, None, None]
    assert walls[0]["stations"][0]["road_level"] == "101.7 m"
    assert done["changes"]["stretches"] and done["notes"] == []


def test_a_column_of_widths_replaces_the_projects_width(read):
    data = tomllib.loads(designed())
    new = read(b"Chainage,FRL,OGL LHS,OGL RHS,Width between faces\n0+000,102,100,100,8\n0+020,102.5,100,100,9\n", data)
    revised, _ = with_new_levels(data, new["walls"], new["account"], new["widths"])
    assert [row["width"] for row in revised["ramp"]["widths"]] == ["8 m", "9 m"]
    assert "width_between_faces" not in revised["details"] and "replace those" in new["account"][-1]


def test_levels_for_part_of_the_ramp_say_what_they_leave_and_what_they_cut(read):
    data = tomllib.loads(designed())
    new = read(b"Chainage,FRL,OGL LHS\n0+000,102,100\n0+015,102.5,100\n", data)
    revised, (left, cut) = with_new_levels(data, new["walls"], new["account"])
    assert [wall["name"] for wall in revised["walls"]] == ["right 0", "right 10", "LHS 0+000 to 0+015"]
    assert left.endswith("as they were: right 0; right 10.") and cut.endswith("removed: left 10.")
    assert not read(b"Chainage,FRL,OGL LHS\n0+020,102,100\n0+030,102.5,100\n", data)["would_repeat"]
