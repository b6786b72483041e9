"""The walkthrough's job in Chromium: from an empty folder to a review."""

import json
import tomllib
import zipfile

from playwright.sync_api import expect

from tests.support import written
from tests.web.browsing import drop, field, is_usable, pick, press, serving, visiting

# Nothing knows the last heading, so the user says what it is.
SCHEDULE = b"Ramp at the crossing\n\nChainage,FRL,Survey B\n411+900,101.6,100\n411+920,102,100\n411+940,103.2,100\n"


def test_a_job_from_an_empty_folder_to_a_review(page, tmp_path):
    (folder := tmp_path / "job").mkdir()
    with serving(folder, tmp_path / "library.toml") as address, visiting(page, address):
        start(page)
        take_the_schedule(page)
        design(page)
        report = download(page, tmp_path)
        press(page, "Save")
        page.keyboard.press("Enter")
        expect(page.locator("#news")).to_have_text("Saved Ramp.toml.")
        saved = (folder / "Ramp.toml").read_text()
        stations = [one for wall in tomllib.loads(saved)["walls"] for one in wall["stations"]]
        assert {"chainage": "411+920", "road_level": "102 m", "ground_level": "100 m", "embedment": "0.8 m"} in stations
        compare(page, written(tmp_path / "before.toml", saved.replace('"24 kPa"', '"22 kPa"')), report, tmp_path)
        review(page, tmp_path)
    assert [path.name for path in folder.iterdir()] == ["Ramp.toml"]


def start(page):
    expect(page.locator("#welcome")).to_be_visible()
    is_usable(page, "welcome")
    press(page, "Start a new project")
    page.fill("#new-title", "Ramp")
    for key, answer in {"facing": "block", "reinforcement": "geogrid"}.items():
        page.select_option(f"#new-{key}", answer)
    press(page, "Create")
    expect(page.locator("#dialog .fault")).to_contain_text("Choose the zone")
    page.select_option("#new-zone", "none")
    is_usable(page, "new")
    press(page, "Create")
    expect(page.locator("#verdict")).to_have_class("provisional")
    press(page, "Soils")
    angle = field(page, "soil.foundation.friction_angle")
    expect(angle).to_have_class("example")
    is_usable(page, "examples")
    angle.fill("31")
    expect(angle).not_to_have_class("example")


def take_the_schedule(page):
    drop(page, "levels.csv", SCHEDULE)
    press(page, "A schedule of sections")
    expect(page.locator("#schedule-outcome .fault").first).to_be_visible()
    page.fill("#schedule-embedment", "0.8")
    page.get_by_label("Column C is").select_option("ground_level")
    expect(page.locator("#schedule-outcome")).to_contain_text("2 sections")
    expect(page.locator("#schedule-outcome")).to_contain_text('C "Survey B" is ground level')
    is_usable(page, "schedule")
    press(page, "Use these sections")
    expect(page.locator("#whole-verdict")).to_contain_text("no layers in 2 of 2 sections")


def design(page):
    press(page, "Design all")
    expect(page.locator("#dialog progress")).to_be_visible()
    is_usable(page, "progress")
    expect(page.locator("#whole-verdict")).to_have_class("provisional")
    expect(page.locator("#elevations polygon.pass")).to_have_count(2)
    if page.locator("#dialog").is_visible():
        press(page, "Close")
    assert all(float(used) <= 1 for used in page.locator("#sections td:nth-child(10)").all_inner_texts())
    is_usable(page, "whole")
    page.locator("#elevations polygon").last.click()
    expect(page.locator("#section")).to_have_value("T2")
    for tab in ("Soils", "Facing", "Loads", "Reinforcement"):
        press(page, tab)
        page.locator("#examples button").click()
    expect(page.locator("#verdict")).to_have_class("pass")


def download(page, tmp_path):
    press(page, "Download")
    is_usable(page, "download")
    with page.expect_download() as download:
        press(page, "Everything")
    with zipfile.ZipFile(download.value.path()) as package:
        starts = {name: package.read(name)[:2] for name in package.namelist()}
        report = package.extract("Ramp.pdf", tmp_path)
    assert starts == {
        "Ramp.pdf": b"%P",
        "Ramp.drawings.pdf": b"%P",
        "Ramp.dxf": b"  ",
        "Ramp.xlsx": b"PK",
        "Ramp.docx": b"PK",
        "Ramp.html": b"<!",
        "Ramp.json": b'{"',
        "Ramp.toml": b"fo",
    }
    return report


def compare(page, before, report, tmp_path):
    press(page, "Check a report")
    pick(page, "Choose a report", report)
    expect(page.locator("#verification")).to_contain_text("UNSIGNED")
    expect(page.locator("#verification")).to_contain_text("recompute to the record? Yes")
    pick(page, "Compare with an earlier revision", before)
    expect(page.locator("#comparison tbody tr").first).to_contain_text("22 kPa24 kPa")
    is_usable(page, "revisions")
    rows = "section,id,value,unit\nT2,wall.H,4000,mm\nT1,wall.H,3,m\n"
    drop(page, "theirs.csv", rows.encode())
    expect(page.locator("#comparison")).to_contain_text("1 of 2 figures agree")
    is_usable(page, "figures")


def review(page, tmp_path):
    press(page, "Make the traceable report")
    with page.expect_popup() as opened:
        page.click("#traceable")
    page = opened.value
    page.fill("#search", "wall.H")
    page.locator("#trace li button").first.click()
    expect(page.locator("#comment")).to_be_visible()
    page.keyboard.press("c")
    page.keyboard.type("From which survey?")
    press(page, "Comments (1 open)")
    page.fill("#reviewer", "Proof checker")
    is_usable(page, "review")
    with page.expect_download() as download:
        press(page, "Save review")
    saved = json.loads(download.value.path().read_text())
    assert (saved["reviewer"], saved["report"]["title"]) == ("Proof checker", "Ramp")
    assert [(mark["id"], mark["comment"]) for mark in saved["marks"]] == [("wall.H", "From which survey?")]
