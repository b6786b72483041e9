"""Kinds of structure from other packages, in Chromium."""

import tomllib

from playwright.sync_api import expect

from tests.kinds.test_keys import BEAM
from tests.support import written
from tests.web.browsing import drop, field, is_usable, paste, press, serving, visiting
from tests.web.test_kinds import QUAY, WALL

OF_WALLS = "#library, #design-one, #design-all, #bases, [data-view=whole]"


def saved(page, path):
    page.evaluate("news.textContent = ''")
    press(page, "Save")
    if not path.exists():
        page.keyboard.press("Enter")
    expect(page.locator("#news")).to_have_text(f"Saved {path.name}.")
    return tomllib.loads(path.read_text(encoding="utf-8"))


def test_a_gravity_wall_from_new_to_its_report(packages, page, tmp_path):
    packages.install_the_gravity_wall()
    packages.install("broken", "0.3", {"piles": "broken:KIND"}, {"broken.py": "import no_such_library"})
    verdict, tabs = page.locator("#verdict"), page.locator("#tabs button")
    with serving(tmp_path, tmp_path / "library") as address, visiting(page, address):
        press(page, "Start a new project")
        page.fill("#new-title", "Quay")
        page.get_by_label("Kind of structure").select_option(label="Waterfront gravity wall")
        expect(page.locator("#dialog .warning")).to_contain_text('"piles", of the package broken 0.3, cannot be loaded')
        is_usable(page, "kind-new")
        press(page, "Create")
        expect(verdict).to_have_class("provisional")
        expect(tabs).to_have_text(["Project", "Waterfront gravity wall"])
        expect(page.locator(OF_WALLS).locator("visible=true")).to_have_count(0)
        is_usable(page, "kind-examples")

        width = field(page, "gravity_walls.0.width")
        width.fill("2 MPa")
        expect(page.locator(".field .fault")).to_contain_text('is not a value of "Width of the wall"')
        expect(verdict).to_contain_text("Not calculated")
        is_usable(page, "kind-fault")
        width.fill("2000 mm")
        expect(verdict).to_have_class("fail")
        expect(page.locator("#figure")).to_contain_text("= 2 m")
        width.fill("6 m")
        field(page, "gravity_walls.0.soil.friction_angle").fill("35")
        page.locator("#examples button").click()
        expect(verdict).to_have_class("pass")
        page.locator('.check[data-id="static.sliding"]').click()
        page.locator('#dialog button[data-id="static.W"]').click()
        # (24 - 9.81) × 6 × 6
        expect(page.locator("#dialog .lines")).to_contain_text("510.84")
        is_usable(page, "kind-working")
        press(page, "Close")
        assert saved(page, tmp_path / "Quay.toml")["gravity_walls"][0]["soil"]["friction_angle"] == "35 deg"

        press(page, "Download")
        with page.expect_download() as download:
            press(page, "PDF")
        assert download.value.suggested_filename == "Quay.pdf"
        drop(page, "Quay.pdf", download.value.path().read_bytes())
        expect(page.locator("#verification")).to_contain_text("recompute to the record? Yes")

        press(page, "Section")
        press(page, "Add a structure")
        for key, answer in WALL.items():
            page.select_option(f"#new-{key}", answer)
        press(page, "Add")
        expect(page.locator("#section option")).to_have_text(["Section 1: O.K.", "Example: O.K."])
        expect(page.locator(OF_WALLS).locator("visible=true")).to_have_count(5)
        is_usable(page, "kind-mixed")
        press(page, "Waterfront gravity wall")
        expect(page.locator("#section")).to_have_value("Section 1")
        expect(page.locator("#bases")).to_be_hidden()
        press(page, "Remove row 1")
        expect(tabs.last).to_have_text("Package")
        expect(page.locator("#section")).to_be_hidden()


def test_every_sort_of_key_is_typed_and_labels_stay_text(packages, page, tmp_path):
    code = BEAM.replace('"Depth"', '"<i>Depth</i>"').replace('title="Beam"', 'title="<i>Beam</i>"')
    code = code.replace("    d = sheet", '    assert beam.copy != "stop"\n    d = sheet')
    cover = '"cover": Key.table("Cover", {"top": Key.quantity("Top", "40 mm", "0 mm", "1 m", default="40 mm")}),'
    code = code.replace('"grade":', f'{cover} "grade":')
    packages.install("beams", "1.0", {"beams": "beams:KIND"}, {"beams.py": code})
    verdict = page.locator("#verdict")
    with serving(written(tmp_path / "quay.toml", QUAY), tmp_path / "library") as address, visiting(page, address):
        expect(page.locator("#form .warning")).to_contain_text('"gravity_walls", which is not installed')
        expect(verdict).to_contain_text("Not calculated")
        is_usable(page, "kind-missing")
        field(page, "project.revision").fill("B")
        assert saved(page, tmp_path / "quay.toml")["gravity_walls"] == tomllib.loads(QUAY)["gravity_walls"]

        press(page, "New")
        page.fill("#new-title", "Beams")
        page.select_option("#new-kind", "beams")
        press(page, "Create")
        page.get_by_label("<i>Depth</i>", exact=True).fill("400")
        field(page, "beams.0.bars").fill("")
        expect(field(page, "beams.0.bars")).to_have_attribute("placeholder", "2")
        field(page, "beams.0.cover.top").fill("")
        field(page, "beams.0.grade").select_option("M35")
        field(page, "beams.0.precast").select_option(label="yes")
        page.locator("summary", has_text="Duct").click()
        field(page, "beams.0.duct.size").fill("0.06 m")
        paste(field(page, "beams.0.loads.0.name"), "<i>Deck</i>\t12\nKerb\t2\n")
        expect(page.locator('.check[data-id="shear"]')).to_contain_text("0.500")  # 14 / (2 × 35 × 0.4)
        is_usable(page, "kind-keys")
        field(page, "beams.0.copy").fill("stop")
        expect(page.locator("#faults")).to_contain_text("stopped on an error in the package beams")
        expect(verdict).to_contain_text("Not calculated")
        is_usable(page, "kind-error")
        field(page, "beams.0.copy").fill("007")

        field(page, "beams.1.name").press_sequentially("B2")
        expect(page.locator(".row-details h2")).to_have_text("B2")
        expect(field(page, "beams.1.depth")).to_have_attribute("aria-invalid", "true")
        page.locator('[id="beams.grid"]').get_by_label("Remove row 2").click()
        field(page, "beams.add").click()
        expect(field(page, "beams.1.depth")).to_have_class("example")
        paste(field(page, "beams.1.name"), "Name\tDepth (m)\tPrecast\tSize\nB2\t0.5\tno\t70\n")
        expect(page.locator("#section option")).to_have_text(["Section 1: O.K.", "B2: O.K."])
        assert page.locator("#inputs i").count() == 0
        first, second = saved(page, tmp_path / "Beams.toml")["beams"]
    loads = [{"name": "<i>Deck</i>", "force": "12 kN"}, {"name": "Kerb", "force": "2 kN"}]
    own = {"depth": "400 mm", "grade": "M35", "precast": True, "copy": "007", "duct": {"size": "0.06 m"}}
    assert first == {"name": "Section 1", "loads": loads, **own}
    assert (second["depth"], second["precast"], second["duct"]) == ("0.5 m", False, {"size": "70 mm"})
