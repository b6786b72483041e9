"""The application in Chromium, served by the real command."""

import shutil
import subprocess
import sys
import tomllib

import pytest
from playwright.sync_api import expect

from calcreport.web.form import project_form
from tests.support import DATA, ROOT, static, written

PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


@pytest.fixture
def app(page, tmp_path):
    expect.set_options(timeout=60_000)
    page.set_default_timeout(120_000)
    project = written(tmp_path / "wall.toml", static())
    command = [sys.executable, "-m", "calcreport", "serve", project, "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT) as server:
        try:
            address, elsewhere = server.stdout.readline().strip(), []
            page.on("request", lambda asked: address[:-1] in asked.url or elsewhere.append(asked.url))
            page.goto(address)
            expect(page.locator("#verdict")).to_have_class("pass")
            yield page
            assert [url for url in elsewhere if not url.startswith("data:")] == []
        finally:
            server.terminate()


def field(page, path):
    return page.locator(f'[id="{path}"]')


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_open_edit_fail_design_pass_download(app, tmp_path):
    verdict = app.locator("#verdict")
    field(app, "walls.0.reinforcement_length").fill("5")
    assert verdict.get_attribute("class") != "pass"
    expect(verdict).to_contain_text("NOT O.K.")
    expect(app.locator("#figure")).to_contain_text("= 5 m")
    app.locator('.check[data-id="external.B.sliding"]').click()
    app.locator('#dialog button[data-id="external.B.R_h"]').click()
    expect(app.locator("#dialog .lines")).to_contain_text("658.10 kN/m")
    press(app, "Close")

    field(app, "walls.0.height").fill("4060 mm")
    expect(app.locator("#form")).to_contain_text("at or above the top of the wall")
    press(app, "Design this section")
    expect(verdict).to_have_class("pass")
    press(app, "Save")
    expect(app.locator("#news")).to_contain_text("Saved")
    saved = (tmp_path / "wall.toml").read_text()
    assert saved.startswith("# IRC:SP:102-2014 Annexure A5") and 'height = "4060 mm"' in saved

    for name, start in {"Excel": b"PK", "Word": b"PK", "DXF": b"  0", "PDF": b"%PDF"}.items():
        with app.expect_download() as download:
            press(app, name)
        assert download.value.path().read_bytes().startswith(start)
    app.set_input_files("#pdf", download.value.path())
    expect(app.locator("#dialog")).to_contain_text("UNSIGNED")
    expect(app.locator("#dialog")).to_contain_text("recompute to the record? Yes")
    app.set_input_files("#pdf", DATA / "format_1/slope.pdf")
    expect(app.locator("#dialog")).to_contain_text("UNTRUSTED")


def test_a_fault_shows_at_its_field_and_work_survives(app, tmp_path):
    press(app, "Soils")
    angle = field(app, "soil.retained.friction_angle")
    angle.fill("30 kPa")
    expect(angle).to_have_attribute("aria-invalid", "true")
    expect(app.locator(".field .fault")).to_contain_text("is not a fill's friction angle")
    expect(app.locator("#outcome")).to_have_class("stale")
    angle.fill("31")
    app.reload()
    press(app, "Soils")
    expect(angle).to_have_value("31")
    written(tmp_path / "wall.toml", theirs := static() + "# theirs\n")
    press(app, "Save")
    expect(app.locator("#dialog")).to_contain_text("changed by another program")
    press(app, "Save under another name")
    app.fill("#new-name", "mine")
    app.keyboard.press("Enter")
    expect(app.locator("#news")).to_have_text("Saved mine.toml.")
    assert (tmp_path / "wall.toml").read_text() == theirs
    assert (tmp_path / "mine.toml").read_text() == static(('"30 deg"', '"31 deg"'))


def test_pasting_from_excel_and_cancelling_a_design(app, tmp_path):
    field(app, "walls.0.layers.0.elevation").evaluate(PASTE, "Product\tElevation (mm)\r\nGG120\t203\r\nGG100\t812\r\n")
    expect(app.locator("#news")).to_contain_text("Pasted 2 rows")
    field(app, "walls.add").click()
    field(app, "walls.1.name").evaluate(PASTE, "<b>S2</b>\t0+000\t0+020\t3.045\t1\nS3\t0+020\t0+040\t4.06\t1\n")
    expect(app.locator("#section")).to_contain_text("<b>S2</b>: no layers")
    press(app, "Design all")
    press(app, "Cancel")
    expect(app.locator("#news")).to_contain_text("Cancelled")
    press(app, "Save")
    expect(app.locator("#news")).to_contain_text("Saved")
    first, _, third = tomllib.loads((tmp_path / "wall.toml").read_text())["walls"]
    assert first["layers"][1] == {"elevation": "812 mm", "product": "GG100"} and len(first["layers"]) == 18
    assert third == {
        "name": "S3",
        "chainage_from": "0+020",
        "chainage_to": "0+040",
        "height": "4.06 m",
        "embedment": "1 m",
    }


def test_pasted_levels_replace_the_height_and_a_schedules_warnings_are_shown(app, tmp_path):
    field(app, "walls.0.name").evaluate(PASTE, "Top level\tOGL\tDrain\n109.3\t100\tx\n")
    expect(field(app, "walls.0.height")).to_have_value("10.3")
    expect(app.locator("#pasted .warning")).to_contain_text('"Drain" is not used')
    shutil.copy(DATA / "schedules/hidden_row.xlsx", tmp_path)
    app.locator("summary", has_text="Schedule file").click()
    field(app, "schedule.file").fill("hidden_row.xlsx")
    expect(app.locator("#schedule-read .warning")).to_contain_text('row 3: hidden, so "S2 old" is left out')
    expect(app.locator("#schedule-read")).to_contain_text("In all: 2 sections")


def test_a_slow_answer_to_an_earlier_edit_is_thrown_away(app):
    held = []

    def hold_the_first_search(route):
        if route.request.post_data_json["searches"] and not held:
            held.append((route, route.fetch()))
        else:
            route.continue_()

    app.route("**/api/preview", hold_the_first_search)
    field(app, "walls.0.reinforcement_length").fill("8")
    while not held:
        app.wait_for_timeout(100)
    field(app, "walls.0.reinforcement_length").fill("5")
    expect(app.locator("#verdict")).to_have_text("NOT O.K.Checks fail in the section.")
    route, response = held[0]
    assert response.json()["status"] == "pass"
    route.fulfill(response=response)
    app.wait_for_timeout(300)
    expect(app.locator("#verdict")).to_have_class("fail")


def test_a_slope_in_front_and_a_footing_behind_are_typed_and_drawn(app):
    press(app, "Loads")
    field(app, "loads.strips.0.offset").fill("9")
    app.get_by_text("Slope in front", exact=True).click()
    slope = field(app, "front.slope")
    slope.fill("2:1")
    expect(app.locator(".field .fault")).to_contain_text("is ambiguous")
    slope.fill("2H:1V")
    expect(app.locator("#figure")).to_contain_text("26.5651°")
    expect(app.locator("#verdict")).to_contain_text("NOT O.K.")
    tabs = app.evaluate("Object.values(TABS).flat()")
    assert sorted(tabs) == sorted(project_form()["fields"])
