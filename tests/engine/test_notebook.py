"""What a notebook shows."""

import re
import subprocess
import sys

import nbformat
import pytest
from nbclient import NotebookClient

import calcreport as cr
from tests.support import CLAUSE, ROOT, SAMPLES, footing, new_sheet


@pytest.fixture(scope="module")
def outputs():
    notebook = nbformat.read(SAMPLES / "slab_strip.ipynb", 4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    client = NotebookClient(notebook, timeout=300, resources={"metadata": {"path": ROOT}})
    client.execute()
    shown = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert [output["output_type"] for output in shown] == ["execute_result"] * 9
    return [output["data"] for output in shown]


def test_each_cell_of_the_sample_shows_its_own_working(outputs, page):
    page.set_content('<p class="fail" id="other">Not ours</p>' + "".join(one["text/html"] for one in outputs))
    given, value, check, _, shear, chart, drawing, whole = [
        " ".join(text.split()) for text in page.locator(".calcreport").all_inner_texts()
    ]
    assert "Drawing S-12" in given and "Bending" not in given
    assert "0.138 × 35 × 1000 × 135" in value and "Span" not in value
    assert "40000000 ≤ 88026750 O.K." in check
    assert "is interpolated between the rows for 0.5 and 0.75" in shear
    assert "Bending against depth" in chart and "1000 mm" in drawing
    assert whole.startswith("Slab strip O.K.") and "Limiting moment" in whole
    assert page.locator(".calcreport .f").first.evaluate("node => getComputedStyle(node).display") == "inline-block"
    assert page.locator("#other").evaluate("node => getComputedStyle(node).backgroundColor") == "rgba(0, 0, 0, 0)"


def test_each_has_plain_text_too(outputs):
    assert [one["text/plain"] for one in outputs[1:3]] == [
        "<Value M_lim: 88.0268 kN·m>",
        "<Check bending: pass, utilisation 0.454>",
    ]
    assert outputs[4]["text/plain"].startswith("<Quantity(48.02675") and "object at" not in str(outputs)


def test_users_text_stays_text_and_nothing_is_fetched():
    text = "<script>alert(1)</script>"
    calculation, sheet = new_sheet(text)
    part = sheet.part(text)
    a = part.input("a", text, "2 m", source=text)
    part.decide("d", text, a > 0, CLAUSE, then=text, otherwise=text)
    table = cr.CodeTable(text, CLAUSE, "", rows=cr.Axis(text, "m", [3, 4]), values=[1, 2])
    unsolved, drawing = part.look_up("k", text, table, a), cr.Drawing(text)
    drawing.text((0, 0), text)
    checks = part.check("c", text, unsolved > 0, CLAUSE), part.rule("r", text, False, text, CLAUSE)
    for thing in (
        a,
        sheet["d"],
        unsolved,
        *checks,
        part.not_checked("n", text, text, CLAUSE),
        part,
        calculation,
        drawing,
    ):
        html = thing._repr_html_()
        assert "&lt;script&gt;" in html and not re.search(r"<script|src=|href=|url\(", html)


def test_a_failure_shows_and_a_long_sheet_is_cut_short():
    calculation = footing(600)
    sheet = calculation.sections["Section"]
    for number in range(400):
        sheet.text(f"Paragraph {number}.")
    html = calculation._repr_html_()
    assert html.count("NOT O.K.") == 2 and "There is more" in html and "Paragraph 399" not in html


def test_the_engine_does_not_load_the_report_until_it_is_asked():
    code = "import sys, calcreport; calcreport.Calculation('A').section('B'); print('calcreport.report' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True).stdout == "False\n"
