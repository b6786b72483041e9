import io
import re

import pytest
from PIL import Image

import calcreport as cr
from calcreport.report.pdf.weasy import html_to_pdf
from tests.report.pages import assert_within_margins, open_pdf, text_of
from tests.support import CLAUSE, new_sheet, record, seismic, static


def test_the_annexure_report():
    pdf = open_pdf(record(static()))
    pages = [text_of(page) for page in pdf.pages]
    assert len(pages) <= 35
    for number, page in enumerate(pages, 1):
        assert f"sheet {number} of {len(pages)}" in page
        assert all(word in page for word in ("Modular block wall", "Designed by", "Checked by", "Approved by"))
        # A check's first and last lines are on one page.
        assert page.count("Required:") == page.count("Hence ") + page.count("It does not bind here")
    assert all(word in pages[0] for word in ("Summary", "O.K.", "0.890", "Advisories", "Not checked"))
    assert "Contents" in pages[1] and "Not checked" not in pages[1].split("Contents")[0]
    listed = int(re.search(r"External stability ?\.+ ?(\d+)", pages[1])[1])
    assert "External stability" in pages[listed - 1]
    whole = " ".join(pages)
    for words in ("789.72 ≤ 886.91 O.K.", "Hence the wall is safe against sliding.", "August 2014", "γ", "Scale 1:"):
        assert words in whole
    assert any("External stability" in title for _, title, *_ in pdf.doc.get_outlines())
    assert not any(page.images for page in pdf.pages)
    assert all("Calc" in char["fontname"] for page in pdf.pages for char in page.chars)
    assert_within_margins(pdf)


def test_the_seismic_report_is_short_enough():
    assert len(open_pdf(record(seismic())).pages) <= 36


def test_a_toppling_wall_gets_a_report_of_failures_with_a_one_page_summary():
    pdf = open_pdf(record(seismic(('"7.6 m"', '"2 m"'))), detail="summary")
    summary = text_of(pdf.pages[0])
    assert summary.count("NOT O.K.") > 10 and "no solution" in summary and "Not checked" in summary
    assert "Contents" in text_of(pdf.pages[1])
    assert_within_margins(pdf)


def test_long_texts_long_formulas_devanagari_and_a_logo():
    logo = io.BytesIO()
    Image.new("RGB", (300, 80), "navy").save(logo, "PNG")
    long = "WIDE WORDS " * 7
    calculation, sheet = new_sheet(
        "दीवार " + long * 2, reference=long, designed_by=long, office=long, logo=logo.getvalue()
    )
    terms = [sheet.input(f"x_{index}", "W" * 120, 1234.5678 + index) for index in range(40)]
    y = sheet.step("y", long * 4, cr.sqrt(cr.total(terms)) / (cr.total(terms) + 1), "", CLAUSE)
    for index in range(30):
        sheet.check(f"c{index}", f"Check {index}", y * index <= 0.05, CLAUSE)
    sheet.table(long, ["W" * 30] * 14, [terms[:14]])
    pdf = open_pdf(calculation.record())
    first = pdf.pages[0]
    assert "द" in text_of(first) and first.images
    assert first.search("Summary")[0]["top"] > first.search("sheet")[0]["bottom"]
    assert "Check 29" in text_of(first) and "Contents" in text_of(pdf.pages[1])
    assert all("Calc" in char["fontname"] for char in first.chars)
    assert_within_margins(pdf)


def test_nothing_is_loaded_but_what_is_embedded(tmp_path):
    Image.new("RGB", (9, 9)).save(tmp_path / "picture.png")
    with pytest.warns(cr.CalcReportWarning, match="disallowed protocol"):
        assert b"/Image" not in html_to_pdf(f'<img src="{(tmp_path / "picture.png").as_uri()}">')
