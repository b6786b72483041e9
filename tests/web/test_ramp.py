"""A ramp in Chromium: from its levels to its drawings, and through a revision."""

import json
import tomllib

from playwright.sync_api import expect

from tests.project.test_landxml import landxml
from tests.support import written
from tests.web.browsing import drop, field, is_usable, paste, press, serving, visiting
from tests.web.ramps import PROJECT, designed, levels

EXAMPLE = '[[walls]]\nname = "Example"\nheight = "3 m"\nembedment = "0.8 m"\n[unconfirmed]\n"walls.0.height" = "3 m"\n'


def test_levels_then_the_crust_then_a_design_and_a_revision(page, tmp_path):
    path = written(tmp_path / "ramp.toml", PROJECT.replace('crust_thickness = "0.6 m"\n', "") + EXAMPLE)
    with serving(path, tmp_path / "library.toml") as address, visiting(page, address):
        import_the_levels(page)
        press(page, "Loads")
        field(page, "loads.crust_thickness").fill("0.6")
        press(page, "Sections")
        expect(field(page, "walls.0.height")).to_have_attribute("placeholder", "2.2")
        is_usable(page, "ramp derived")
        press(page, "Design all")
        expect(page.locator("#news")).to_contain_text("Sections designed: 2.")
        if page.locator("#dialog").is_visible():
            press(page, "Close")
        expect(page.locator("#verdict")).to_have_class("pass")
        before = saved(page, path)
        earlier = written(tmp_path / "A.toml", path.read_text())
        revise(page)
        after = saved(page, path)
        assert after[0]["layers"] == before[0]["layers"] and len({wall["name"] for wall in after}) == len(after)
        press(page, "Download")
        with page.expect_download() as download:
            press(page, "Record")
        press(page, "Download")
        page.set_input_files("#earlier-revision", earlier)
        with page.expect_download() as report:
            press(page, "HTML")
        assert "+0.800 m at most" in report.value.path().read_text(encoding="utf-8")
    walls = json.loads(download.value.path().read_bytes())["package"]["walls"]
    roads = {
        (end, round(wall["pad"] + road, 3))
        for wall in walls
        for end, road in zip(wall["ends"], wall["roads"], strict=True)
    }
    assert {(0, 101.7), (10, 102), (20, 103.5)} <= roads


def saved(page, path):
    press(page, "Save")
    expect(page.locator("#news")).to_have_text("Saved ramp.toml.")
    return tomllib.loads(path.read_text())["walls"]


def import_the_levels(page):
    expect(page.locator("#form")).to_be_visible()
    drop(page, "levels.csv", levels(borehole="BH-7"))
    press(page, "A schedule of sections")
    expect(page.locator("#schedule-outcome .fault")).to_have_count(1)
    page.fill("#schedule-embedment", "0.8")
    press(page, "Use these sections")
    expect(page.locator("#whole-verdict")).to_contain_text("Input errors: 1.")
    is_usable(page, "ramp borehole")
    press(page, "Enter BH-7")
    expect(field(page, "profiles.BH-7.strata.0.thickness")).to_be_focused()
    expect(page.locator("#verdict")).to_contain_text("Not calculated")
    is_usable(page, "ramp strata")
    paste(field(page, "profiles.BH-7.strata.0.thickness"), "Thk. (m)\tγ (kN/m3)\tφ (deg)\tc (kPa)\n8\t18.5\t32\t0")
    expect(page.locator("#verdict")).to_contain_text("no layers in 4 of 4 sections")


def revise(page):
    drop(page, "levels B.csv", levels("103.50", "BH-7"))
    press(page, "A schedule of sections")
    expect(page.locator("#schedule-embedment")).to_have_value("0.8")
    expect(page.locator("#schedule-outcome")).to_contain_text("4 sections")
    expect(page.locator("#schedule-how option")).to_have_text(
        ["Replace the levels and keep the layers", "Replace the walls, with their layers"]
    )
    press(page, "Use these sections")
    expect(page.locator("#changes")).to_contain_text("No layers yet")
    expect(page.locator("#changes")).to_contain_text("103.500")
    expect(page.locator("#changes")).not_to_contain_text("Being checked")
    is_usable(page, "ramp changes")
    press(page, "Design what is missing or fails")
    expect(page.locator("#news")).to_contain_text("Sections that keep their layouts")
    if page.locator("#dialog-title").inner_text() == "Notes on the design":
        press(page, "Close")
    press(page, "Compare the utilisations and the bill")
    expect(page.locator("#changes")).to_contain_text("Bill of quantities")
    expect(page.locator("#changes details")).not_to_have_attribute("open", "")
    is_usable(page, "ramp compared")
    press(page, "Close")
    expect(page.locator("#whole-verdict")).to_have_class("pass")


def test_a_landxml_file_is_dropped_and_its_ranges_are_asked(page, tmp_path):
    path = written(tmp_path / "ramp.toml", PROJECT + EXAMPLE)
    with serving(path, tmp_path / "library.toml") as address, visiting(page, address):
        expect(page.locator("#form")).to_be_visible()
        drop(page, "road.xml", landxml().encode())
        expect(page.locator("#schedule-outcome .fault")).to_contain_text("Type the embedment")
        page.fill("#schedule-embedment", "1")
        page.fill("#schedule-level_offset", "-0.2")
        for label, typed in {"From": "1+100", "To": "1+110", "Borehole": "BH-1"}.items():
            page.get_by_label(f"{label}, range 1").fill(typed)
        # The grade of 5 % reaches 104 m at 1+100, where the curve starts.
        expect(page.locator("#schedule-outcome")).to_contain_text("BH-1103.800 to")
        is_usable(page, "ramp landxml")
        press(page, "Use these sections")
        expect(page.locator("#whole-verdict")).to_contain_text("Not designed")


def test_an_edit_goes_to_every_stretch_of_a_typical_section_until_one_is_separated(page, tmp_path):
    path = written(tmp_path / "ramp.toml", designed())
    with serving(path, tmp_path / "library.toml") as address, visiting(page, address):
        expect(page.locator("#verdict")).to_have_class("pass")
        press(page, "Whole wall")
        press(page, "right 0")
        expect(page.locator("#section")).to_have_value("T1")
        searched = []
        page.on("request", lambda one: one.url.endswith("/preview") and searched.append(one.post_data_json["section"]))
        field(page, "walls.2.reinforcement_length").fill("1")
        expect(field(page, "walls.0.reinforcement_length")).to_have_value("1")
        expect(page.locator("#verdict")).to_have_text("NOT O.K.Checks fail in 1 of 2 sections.")
        assert set(searched) == {"T1"}
        press(page, "Separate this stretch")
        field(page, "walls.2.layers.0.elevation").fill("0.3")
        expect(page.locator("#section")).to_have_value("T1/1")
        page.locator("summary", has_text="Stations").scroll_into_view_if_needed()
        paste(field(page, "walls.2.stations.0.chainage"), "Chainage\tFRL\tOGL\n0+000\t101.9\t100\n0+010\t101.95\t100")
        expect(field(page, "walls.2.stations.1.road_level")).to_have_value("101.95")
        is_usable(page, "ramp stations")
        assert [wall["layers"][0]["elevation"] for wall in saved(page, path)] == ["0.2 m", "0.2 m", "0.3 m", "0.2 m"]
