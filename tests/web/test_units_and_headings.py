"""In Chromium: a bare number keeps the unit that was meant, and pasted headings are understood or asked about."""

import tomllib

import pytest
from playwright.sync_api import expect

from calcreport.web.starting import Wanted, new_project
from tests.support import written
from tests.web.browsing import field, is_usable, paste, press, serving, visiting

STRAPS = new_project(Wanted(title="Ramp", facing="panel", reinforcement="polymer strap", zone="none", basis="irc"))
PRODUCTS = "reinforcement.products"


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    folder = tmp_path_factory.mktemp("straps")
    with serving(written(file := folder / "wall.toml", STRAPS["base"]), folder / "products.toml") as address:
        yield file, address


@pytest.fixture
def app(page, served):
    written(served[0], STRAPS["base"])
    with visiting(page, served[1]):
        press(page, "Reinforcement")
        yield page


@pytest.fixture
def saved(app, served):
    def save():
        app.evaluate("news.textContent = ''")
        app.keyboard.press("Control+s")
        expect(app.locator("#news")).to_contain_text("Saved")
        return tomllib.loads(served[0].read_text(encoding="utf-8"))

    return save


def type_over(app, path, text, leave=True):
    """Key by key, since the first key wipes out the unit."""
    field(app, path).select_text()
    app.keyboard.type(text)
    if leave:
        field(app, path).blur()


def add_product(app, name):
    app.get_by_label("Name, new row").fill(name)
    app.keyboard.press("Tab")
    expect(field(app, f"{PRODUCTS}.{name}.ultimate_strength")).to_be_visible()


def test_a_bare_number_keeps_the_unit_that_it_replaces(app, saved):
    strength = f"{PRODUCTS}.Strap 30.ultimate_strength"
    type_over(app, strength, "30", leave=False)
    expect(app.locator("td .unit.kept")).to_have_text("kN")
    is_usable(app, "unit-kept")
    app.keyboard.press("Enter")
    expect(field(app, strength)).to_have_value("30 kN")
    type_over(app, "reinforcement.connection_strength", "45")
    type_over(app, "reinforcement.width", "85")
    expect(app.locator("#news")).to_contain_text("Width is taken as 85 mm")
    add_product(app, "Strap 75")
    type_over(app, f"{PRODUCTS}.Strap 75.ultimate_strength", "75")
    app.get_by_role("button", name="More").last.click()
    type_over(app, f"{PRODUCTS}.Strap 75.width", "95")
    own = saved()["reinforcement"]
    assert (own["connection_strength"], own["width"]) == ("45 kN", "85 mm")
    assert own["products"]["Strap 30"] == {"ultimate_strength": "30 kN"}
    assert own["products"]["Strap 75"] == {"ultimate_strength": "75 kN", "width": "95 mm"}


def test_a_strength_whose_unit_cannot_be_told_is_a_fault(app, saved):
    type_over(app, f"{PRODUCTS}.Strap 30.ultimate_strength", "330 kN/m")
    add_product(app, "Strap 75")
    type_over(app, f"{PRODUCTS}.Strap 75.ultimate_strength", "75")
    expect(app.locator("#form .fault")).to_contain_text('"75 kN" for one strap or mat, or "75 kN/m"')
    field(app, f"{PRODUCTS}.Strap 50.ultimate_strength").focus()
    app.keyboard.press("Control+d")
    assert saved()["reinforcement"]["products"]["Strap 50"] == {"ultimate_strength": "330 kN/m"}


def test_a_wrong_unit_is_not_kept_and_a_new_row_takes_a_whole_number(app, saved):
    type_over(app, "reinforcement.width", "90 kPa")
    expect(field(app, "reinforcement.width")).to_have_attribute("aria-invalid", "true")
    type_over(app, "reinforcement.width", "0.09")
    press(app, "Sections")
    type_over(app, "walls.0.layers.10.elevation", "3.95")
    type_over(app, "walls.0.layers.4.elevation", "1800 mm")
    field(app, "walls.0.layers.4.elevation").focus()
    app.keyboard.press("Control+d")
    data = saved()
    levels = [layer["elevation"] for layer in data["walls"][0]["layers"]]
    assert (data["reinforcement"]["width"], levels[4], levels[10]) == ("0.09 m", "1.4 m", "3.95 m")


def test_pasted_numbers_that_could_be_in_two_units_are_asked_about(app, saved):
    cell = field(app, f"{PRODUCTS}.Strap 30.ultimate_strength")
    paste(cell, "35\n55\n")
    press(app, "Cancel")
    expect(cell).to_have_value("30 kN")
    paste(cell, "Name\tUltimate strength\tWidth\tType\nS75\t75\t95\tpolymer strap\nG90\t90\t\tgeogrid\n")
    expect(app.get_by_role("button", name="Paste", exact=True)).to_be_disabled()
    is_usable(app, "which-unit")
    app.locator("#dialog").get_by_label("Ultimate strength").select_option("kN")
    app.locator("#dialog").get_by_label("Width", exact=False).last.select_option("mm")
    press(app, "Paste")
    expect(app.locator("#news")).to_contain_text("Pasted 2 rows")
    products = saved()["reinforcement"]["products"]
    assert products["S75"] == {"ultimate_strength": "75 kN", "width": "95 mm", "type": "polymer strap"}
    assert products["G90"]["ultimate_strength"] == "90 kN/m"


def test_a_bore_log_is_read_by_its_headings_or_asked_about(app, saved):
    press(app, "Soils")
    app.locator("summary", has_text="Strata").first.click()
    first = app.locator('[id="soil.strata.grid"] input').first
    paste(first, "Layer\tThk. (m)\tγ (kN/m3)\tc (kPa)\tφ (deg)\r\nClayey sand\t11\t19.5\t30\t18\r\n")
    expect(field(app, "soil.strata.0.friction_angle")).to_have_value("18")
    expect(field(app, "soil.strata.0.cohesion")).to_have_value("30")
    paste(first, "Layer\tThk.\tSPT N\tCoh.\tFrict.\nSilt\t4\t12\t1.5\t28\n")
    expect(app.get_by_role("button", name="Paste", exact=True)).to_be_disabled()
    is_usable(app, "which-column")
    app.get_by_label("What Coh. is").select_option("cohesion")
    app.get_by_label("Unit of Coh.").fill("t/m2")
    app.get_by_label("What Frict. is").select_option("friction_angle")
    press(app, "Paste")
    expect(field(app, "soil.strata.0.name")).to_have_value("Silt")
    (silt,) = saved()["soil"]["strata"]
    assert (silt["cohesion"], silt["friction_angle"], silt["thickness"]) == ("1.5 t/m2", "28 deg", "4 m")


def test_the_headings_of_points_and_of_lists_count(app, saved):
    press(app, "Sections")
    paste(field(app, "walls.0.top_levels"), "Top levels (mm)\n104000\n104200\n")
    expect(field(app, "walls.0.top_levels")).to_have_value("104000 mm; 104200 mm")
    type_over(app, "walls.0.top_levels", "104100; 104300")
    paste(field(app, "walls.0.surface"), "x (ft)\ty (ft)\n0\t10\n20\t0\n")
    expect(app.locator("#dialog")).to_contain_text("is in ft, but these points are in m")
    press(app, "Close")
    paste(field(app, "walls.0.surface"), "RL\tAway\n10\t0\n0\t20\n")
    app.get_by_label("What Away is").select_option("x")
    press(app, "Paste")
    expect(field(app, "walls.0.surface")).to_have_value("0, 10; 20, 0")
    assert saved()["walls"][0]["top_levels"] == ["104100 mm", "104300 mm"]
