"""The workbook and the Word file, as LibreOffice opens them."""

import io
import re
import zipfile

import openpyxl
import pdfplumber
import pytest

import calcreport as cr
from tests import without_slips
from tests.support import CLAUSE, libreoffice, new_sheet, record, rendered, sample, section, seismic, static, written
from tests.walls.projects import BLOCK, project, wall


def cells(path, sheet, column):
    book = openpyxl.load_workbook(path, data_only=True, read_only=True)
    return {row[0]: row[column] for row in book[sheet].iter_rows(min_row=3, values_only=True) if row[0]}


def recalculated(path, changes):
    """Saving with openpyxl drops the cached values, so LibreOffice has to work every cell."""
    book = openpyxl.load_workbook(path)
    for row in book["Inputs"].iter_rows(min_row=3):
        row[3].value = changes.get(row[0].value, row[3].value)
    book.save(bare := path.with_name("bare.xlsx"))
    return libreoffice(bare, "xlsx")


def test_libreoffice_works_the_workbook_to_our_values(tmp_path):
    path, ours = written(tmp_path / "wall.xlsx", rendered(record(seismic()), "xlsx")), section(seismic())
    steps = {id: value["value"] for id, value in ours["values"].items() if value["kind"] in ("step", "found")}
    for book in (path, recalculated(path, {})):
        assert cells(book, "Steps Wall", 3) == pytest.approx(steps, rel=1e-9, abs=1e-9)
        passed = {id for id, result in cells(book, "Checks", 6).items() if result == "O.K."}
        assert passed == {id for id, check in ours["checks"].items() if check["status"] == "pass"}
    assert cells(path, "Steps Wall", 6)["global.static.bishop.F"].startswith("FIXED")


def test_the_workbook_of_an_embankment_with_a_footing_behind_the_block_is_live(tmp_path):
    text = sample("embankment_on_wall", ('offset = "3.8 m"', 'offset = "4.6 m"'))
    path, ours = written(tmp_path / "wall.xlsx", rendered(record(text), "xlsx")), section(text)
    steps = {id: value["value"] for id, value in ours["values"].items() if value["kind"] in ("step", "found")}
    assert steps["external.A.behind.P_3"] > 0
    assert cells(recalculated(path, {}), "Steps Wall", 3) == pytest.approx(steps, rel=1e-9, abs=1e-9)
    # The wedge behind the block was found for the old length.
    assert cells(recalculated(path, {"wall.L": 5}), "Checks", 6)["external.B.sliding"] == "RUN CALCREPORT AGAIN"


def test_a_changed_input_moves_the_workbook_as_it_moves_the_project(tmp_path):
    path = written(tmp_path / "wall.xlsx", rendered(record(static()), "xlsx"))
    changed, ours = recalculated(path, {"wall.L": 6}), section(static(('"7.6 m"', '"6 m"')))
    steps, results = cells(changed, "Steps Wall", 3), cells(changed, "Checks", 6)
    assert steps["external.A.V_1"] == pytest.approx(1.5 * 18.5 * 10.75 * 6)
    for id, value in ours["values"].items():
        if id.startswith(("external.", "layer.")) and value["kind"] == "step":
            assert steps[id] == pytest.approx(value["value"], rel=1e-9, abs=1e-9), id
    assert results["external.B.sliding"] == "NOT O.K."
    assert {result for id, result in results.items() if id.startswith("global.")} == {"RUN CALCREPORT AGAIN"}


@pytest.mark.parametrize("text", ['=HYPERLINK("x")<w:p>&', "<r><w:p>&</r>"])
def test_users_text_stays_text(tmp_path, text):
    calculation, sheet = new_sheet(text)
    sheet.check("short", text, sheet.input("a", text, "2 m") <= sheet.input("b", "B", "3 m"), CLAUSE)
    xlsx, docx = cr.write_report(calculation, tmp_path, "text", formats=["xlsx", "docx"])
    found = [cell for sheet in openpyxl.load_workbook(xlsx) for row in sheet for cell in row if cell.value == text]
    assert len(found) == 3 and {cell.data_type for cell in found} == {"s"}
    assert "&lt;w:p&gt;&amp;" in zipfile.ZipFile(docx).read("word/document.xml").decode()


def test_a_streamed_workbook_holds_the_same_cells(monkeypatch):
    def cells():
        book = openpyxl.load_workbook(io.BytesIO(rendered(whole, "xlsx")))
        return [(sheet.title, [[(cell.value, cell.data_type) for cell in row] for row in sheet]) for sheet in book]

    whole = without_slips.record(project(along("<r>A</r>", 1, 0)))
    held = cells()
    monkeypatch.setattr("calcreport.report.report._MOST_SECTIONS_IN_MEMORY", 0)
    assert len(held) > 5 and cells() == held


def test_word_has_native_equations_that_fit_the_page(tmp_path):
    path = written(tmp_path / "wall.docx", rendered(record(static()), "docx", detail="summary"))
    xml = zipfile.ZipFile(path).read("word/document.xml").decode()
    assert all(tag in xml for tag in ("<m:oMath>", "<m:f>", "<w:tbl>", "<wpg:wgp>"))
    with pdfplumber.open(libreoffice(path, "pdf")) as pdf:
        text = re.sub(r"\s", "", "".join(page.extract_text() for page in pdf.pages))
        assert max(character["x1"] for page in pdf.pages for character in page.chars) < pdf.pages[0].width - 30
    # LibreOffice prints ¿ where it cannot read an equation.
    assert "1.5×18.5×10.75×7.6=2267.18kN/m" in text and "¿" not in text


def along(name, height, start, **keys):
    return wall(name, height, 4, chainage_from=f"{start} m", chainage_to=f"{start + 10} m", **keys)


def test_no_verdict_of_a_whole_walls_workbook_outlives_a_change(tmp_path):
    whole = record(
        project(
            along("Low", 1.0, 0),
            along("High", 2.2, 10),
            along("Twin", 1.0, 20),
            seismic={"zone": "IV"},
            facing=BLOCK | {"shear_keys": True},
        )
    )
    path = written(tmp_path / "wall.xlsx", rendered(whole, "xlsx"))
    assert set(cells(recalculated(path, {}), "Summary of all sections", 6).values()) == {"O.K."}
    book = openpyxl.load_workbook(path)
    next(row for row in book["Inputs"] if (row[0].value, row[7].value) == ("wall.L", "Low"))[3].value = 0.4
    book.save(path)
    changed = libreoffice(path, "xlsx")
    stale = "RUN CALCREPORT AGAIN"
    assert cells(changed, "Summary of all sections", 6) == {"Low": "NOT O.K.", "High": stale, "Twin": "NOT O.K."}
    assert not any(cells(changed, "Summary of all sections", 5).values())
    assert openpyxl.load_workbook(changed, data_only=True)["Inputs"]["F1"].value == "NOT O.K."
    results = cells(changed, "Checks", 6)
    assert (results["rules.high_zone"], results["rules.spacing"], results["layer.3.A.rupture"]) == (
        stale,
        stale,
        "O.K.",
    )


def test_a_change_that_calls_for_another_formula_leaves_nothing_ok(tmp_path):
    """From a batter of 8° the hinge height applies, which the workbook's formulas know nothing of."""
    path = written(tmp_path / "wall.xlsx", rendered(record(project(facing=BLOCK | {"batter": "4 deg"})), "xlsx"))
    assert "O.K." not in cells(recalculated(path, {"wall.omega": 9}), "Checks", 6).values()
