"""The application in Chromium, served by the real command."""

import io
import json
import shutil
import tomllib

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.support import DATA, static, written
from tests.web.browsing import drop, field, is_usable, paste, press, serving, visiting


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    folder = tmp_path_factory.mktemp("job")
    with serving(written(folder / "wall.toml", static()), folder / "office/products.toml") as address:
        yield folder, address


@pytest.fixture
def folder(served):
    written(served[0] / "wall.toml", static())
    return served[0]


@pytest.fixture
def app(page, served, folder):
    with visiting(page, served[1]):
        expect(page.locator("#outcome .check").first).to_be_visible()
        yield page


def saved(app, folder):
    app.evaluate("news.textContent = ''")
    app.keyboard.press("Control+s")
    expect(app.locator("#news")).to_contain_text("Saved")
    return tomllib.loads((folder / "wall.toml").read_text())


def test_open_edit_fail_design_pass_download(app, folder):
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
    saved = (folder / "wall.toml").read_text()
    assert saved.startswith("# IRC:SP:102-2014 Annexure A5") and 'height = "4060 mm"' in saved

    press(app, "Download")
    with app.expect_download() as download:
        press(app, "Record")
    assert download.value.suggested_filename == "wall.json"
    assert json.loads(download.value.path().read_text())["status"] == "pass"


def test_a_dropped_report_is_verified(app):
    drop(app, "slope.pdf", (DATA / "format_1/slope.pdf").read_bytes())
    expect(app.locator("#verification")).to_contain_text("UNTRUSTED")
    drop(app, "notes.pdf", b"words")
    expect(app.locator("#dialog")).to_contain_text("notes.pdf: ")
    expect(app.locator("#verification")).to_be_hidden()


def test_a_fault_shows_at_its_field_and_work_survives(app, folder):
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
    written(folder / "wall.toml", theirs := static() + "# theirs\n")
    press(app, "Save")
    expect(app.locator("#dialog")).to_contain_text("changed by another program")
    press(app, "Save under another name")
    app.fill("#new-name", "mine")
    app.keyboard.press("Enter")
    expect(app.locator("#news")).to_have_text("Saved mine.toml.")
    assert (folder / "wall.toml").read_text() == theirs
    assert (folder / "mine.toml").read_text() == static(('"30 deg"', '"31 deg"'))


def test_pasting_from_excel_and_cancelling_a_design(app, folder):
    paste(field(app, "walls.0.layers.0.elevation"), "Product\tElevation (mm)\r\nGG120\t203\r\nGG100\t812\r\n")
    expect(app.locator("#news")).to_contain_text("Pasted 2 rows")
    field(app, "walls.add").click()
    paste(field(app, "walls.1.name"), "<b>S2</b>\t0+000\t0+020\t3.045\t1\nS3\t0+020\t0+040\t4.06\t1\n")
    expect(app.locator("#section")).to_contain_text("<b>S2</b>: no layers")
    press(app, "Design all")
    press(app, "Cancel")
    expect(app.locator("#news")).to_contain_text("Cancelled")
    press(app, "Save")
    expect(app.locator("#news")).to_contain_text("Saved")
    first, _, third = tomllib.loads((folder / "wall.toml").read_text())["walls"]
    assert first["layers"][1] == {"elevation": "812 mm", "product": "GG100"} and len(first["layers"]) == 18
    assert third == {
        "name": "S3",
        "chainage_from": "0+020",
        "chainage_to": "0+040",
        "height": "4.06 m",
        "embedment": "1 m",
    }


def test_pasted_levels_replace_the_height_and_a_schedules_warnings_are_shown(app, folder):
    paste(field(app, "walls.0.name"), "Top level\tOGL\tDrain\n109.3\t100\tx\n")
    app.get_by_label("What Drain is").select_option("")
    press(app, "Paste")
    expect(field(app, "walls.0.height")).to_have_value("10.3")
    expect(app.locator("#pasted .warning")).to_contain_text('"Drain" is not used')
    shutil.copy(DATA / "schedules/hidden_row.xlsx", folder)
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


def test_results_are_headed_worst_first_and_marked_on_the_drawing(app):
    expect(app.locator("#verdict")).to_have_class("pass")
    expect(app.locator("#checks thead")).to_contain_text("DemandCapacityFactor of safety")
    # Annexure A5: 789.72 kN/m against 886.91 kN/m.
    sliding = app.locator('.check[data-id="external.B.sliding"]')
    expect(sliding).to_contain_text("789.72 kN/m886.91 kN/m")
    used = app.locator(".check.pass:is([data-id^=layer], [data-id^=external]) td:nth-of-type(4)").all_inner_texts()
    assert used[:6] == sorted(used[:6], reverse=True)

    def points():
        return [pair.split(",") for pair in app.locator("#figure .mark").get_attribute("points").split()]

    sliding.hover()
    assert {y for _, y in points()} == {"0"}
    app.locator('.check[data-id$="rupture"] button').first.focus()
    (_, left), (_, right) = points()
    assert float(left) == float(right) < 0
    app.locator('.check[data-id^="global"]').first.hover()
    assert len(points()) > 2
    is_usable(app, "marked")


def test_every_tab_is_usable(app):
    for tab in app.locator("#tabs button").all_inner_texts():
        press(app, tab)
        is_usable(app, f"tab-{tab}")


def test_a_table_takes_a_spreadsheets_keys(app, folder):
    app.context.grant_permissions(["clipboard-read", "clipboard-write"])

    def cell(row, key):
        return field(app, f"walls.0.layers.{row}.{key}")

    def keys(*names):
        for name in names:
            app.keyboard.press(name)

    cell(0, "elevation").focus()
    keys("Enter", "ArrowDown", "ArrowRight", "ArrowUp", "Shift+Tab")
    expect(cell(1, "elevation")).to_be_focused()
    keys("Shift+ArrowDown", "Shift+ArrowRight", "Control+c")
    assert app.evaluate("navigator.clipboard.readText()").split() == ["0.812", "GG150", "1.218", "GG150"]
    keys("ArrowRight")
    app.keyboard.type("GG40")
    keys("Shift+ArrowDown", "Shift+ArrowDown", "Control+d")

    def products():
        return [layer["product"] for layer in saved(app, folder)["walls"][0]["layers"][:4]]

    assert products() == ["GG150", "GG40", "GG40", "GG40"]
    keys("Control+z")
    assert products()[1:3] == ["GG40", "GG150"]
    keys("Control+z")
    products()
    assert (folder / "wall.toml").read_text() == static()
    cell(0, "elevation").fill("9")
    keys("Escape")
    expect(cell(0, "elevation")).to_have_value("0.203")


def test_ground_points_and_strata_are_pasted(app, folder):
    app.locator("summary", has_text="General slopes").click()
    field(app, "ground_models.add").click()
    field(app, "ground_models.0.strata.add").click()
    paste(field(app, "ground_models.0.strata.0.top"), "x\ty\r\n0\t10\r\n20,5\t0\r\n")
    press(app, "Soils")
    app.locator("summary", has_text="Strata").first.click()
    rows = "Name\tThickness (mm)\tUnit weight\tFriction angle\nSand\t1500\t18\t30\nSilt\t4000\t17\t26\n"
    paste(app.locator('[id="soil.strata.grid"] input').first, rows)
    expect(app.locator("#news")).to_contain_text("Pasted 2 rows")
    data = saved(app, folder)
    assert data["ground_models"][0]["strata"][0]["top"] == [[0, 10], [20.5, 0]]
    silt = {"name": "Silt", "thickness": "4000 mm", "unit_weight": "17 kN/m3", "friction_angle": "26 deg"}
    assert data["soil"]["strata"][1] == silt


def test_a_list_of_products_goes_to_the_library_and_into_another_project(app, folder):
    drop(app, "grids.csv", b"Name,Ultimate strength (kN/m),Source\nOwn 90,90,Certificate 12/34\n")
    press(app, "A list of products")
    app.locator("#dialog").get_by_role("button", name="Import").click()
    expect(app.locator("#news")).to_contain_text("Pasted 1 row")
    press(app, "Library")
    app.locator("#dialog .ticks").get_by_label("Own 90").check()
    press(app, "Keep in the library")
    expect(app.locator("#dialog table")).to_contain_text("Certificate 12/34")
    is_usable(app, "library")
    press(app, "Close")
    press(app, "Undo")
    assert "Own 90" not in saved(app, folder)["reinforcement"]["products"]
    press(app, "Library")
    app.locator("#dialog table").get_by_label("Own 90").check()
    press(app, "Copy into the project")
    expect(app.locator("#news")).to_contain_text("Copied")
    own = saved(app, folder)["reinforcement"]["products"]["Own 90"]
    assert (own["ultimate_strength"], own["source"], own["type"]) == ("90 kN/m", "Certificate 12/34", "geogrid")
    expect(app.locator("#verdict")).to_have_class("pass")


def test_a_dropped_logo_is_kept_under_a_name_of_ours(app, folder):
    Image.new("RGB", (40, 20)).save(picture := io.BytesIO(), "png")
    drop(app, "../../ours.png", picture.getvalue(), "image/png")
    expect(app.locator("#news")).to_contain_text("is now the logo")
    logo = saved(app, folder)["office"]["logo"]
    assert "ours" not in logo and (folder / logo).read_bytes() == picture.getvalue()
