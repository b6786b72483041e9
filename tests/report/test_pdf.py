import io
import re
from collections import Counter

import pytest
from pdfminer.layout import LTImage
from PIL import Image

import calcreport as cr
from calcreport.report.pdf.weasy import html_to_pdf
from tests.report.pages import (
    ENGINES,
    MM,
    assert_within_margins,
    letters_on,
    numbers_and_verdicts,
    open_pdf,
    text_of,
    things_on,
)
from tests.report.showcase import marked
from tests.support import CLAUSE, new_sheet, record, seismic, static


def test_both_engines_give_the_annexure_report_with_the_same_numbers_in_the_same_order():
    weasyprint, typst = (open_pdf(record(seismic()), engine) for engine in ENGINES)
    for pdf in (weasyprint, typst):
        assert len(pdf.pages) <= 43
        assert_laid_out_like_the_annexure(pdf, "0.904", "805.94 ≤ 891.72 O.K.")
    assert abs(len(weasyprint.pages) - len(typst.pages)) <= 1
    figures = numbers_and_verdicts(typst)
    assert len(figures) > 4000 and figures == numbers_and_verdicts(weasyprint)
    assert bookmarks(typst) == bookmarks(weasyprint)


def test_the_static_annexure_report():
    pdf = open_pdf(record(static()))
    assert len(pdf.pages) <= 35
    assert_laid_out_like_the_annexure(pdf, "0.890", "789.72 ≤ 886.91 O.K.")


def bookmarks(pdf):
    return [(level, " ".join(title.split())) for level, title, *_ in pdf.doc.get_outlines()]


def assert_laid_out_like_the_annexure(pdf, utilisation, sliding):
    pages = [text_of(page) for page in pdf.pages]
    for number, page in enumerate(pages, 1):
        assert f"sheet {number} of {len(pages)}" in page
        assert all(word in page for word in ("Modular block wall", "Designed by", "Checked by", "Approved by"))
        # A check's first and last lines are on one page.
        assert page.count("Required:") == page.count("Hence ") + page.count("It does not bind here")
    assert all(word in pages[0] for word in ("Summary", "O.K.", utilisation, "Advisories", "Not checked"))
    assert "Contents" in pages[1] and "Not checked" not in pages[1].split("Contents")[0]
    listed = int(re.search(r"External stability ?\.+ ?(\d+)", pages[1])[1])
    assert "External stability" in pages[listed - 1]
    whole = " ".join(pages)
    for words in (sliding, "Hence the wall is safe against sliding.", "August 2014", "γ", "Scale 1:"):
        assert words in whole
    assert any("External stability" in title for _, title, *_ in pdf.doc.get_outlines())
    assert not any(isinstance(thing, LTImage) for page in pdf.pages for thing in things_on(page))
    assert all(re.search("Calc|STIX", letter.fontname) for page in pdf.pages for letter in letters_on(page))
    assert_within_margins(pdf)


def test_both_engines_say_the_same_words_with_changes_and_comments():
    whole, marks = marked()
    weasyprint, typst = (open_pdf(whole, engine, **marks) for engine in ENGINES)
    assert numbers_and_verdicts(typst) == numbers_and_verdicts(weasyprint)
    words = [Counter(re.findall(r"[A-Za-z]{3,}", " ".join(map(text_of, pdf.pages)))) for pdf in (weasyprint, typst)]
    assert words[0] == words[1] and words[0]["STALE"] == 2 and words[0]["ticked"] >= 2
    for pdf in (weasyprint, typst):
        # P and q changed, and B did not.
        page = next(page for page in pdf.pages if "input Plain" in text_of(page) and "Width" in text_of(page))
        bars = [edge for edge in page.edges if edge["x1"] < 17.5 * MM and edge["height"] > 3 * MM]
        rows = [page.search(label)[-1] for label in ("input Plain", "Width", "step Plain")]
        assert [any(bar["top"] < row["top"] + 4 < bar["bottom"] for bar in bars) for row in rows] == [True, False, True]


def test_a_root_keeps_its_sign_at_its_head_wherever_the_line_ends(engine):
    calculation, sheet = new_sheet()
    x = sheet.input("x", "Given", 1234.5)
    for before, within in [(before, within) for before in range(0, 9, 2) for within in (1, 4, 7, 16)]:
        formula = cr.total([*[x] * before, cr.sqrt(cr.total([cr.constant(777.25, ""), *[x] * within]))])
        sheet.step(f"y_{before}_{within}", "Root", formula, "", CLAUSE)
    pdf = open_pdf(calculation.record(), engine)
    roots = [(page, sign) for page in pdf.pages for sign in page.chars if sign["text"] == "√"]
    assert len(roots) == 40
    for page, sign in roots:
        beside = page.crop((sign["x0"], sign["top"] + 2, min(sign["x1"] + 35, page.width), sign["bottom"] - 2))
        assert "777.25" in "".join(char["text"] for char in beside.chars)
        bars = [edge for edge in page.horizontal_edges if abs(edge["x0"] - sign["x1"]) < 1.5]
        assert "√(" in "".join(char["text"] for char in beside.chars) or any(
            abs(bar["top"] - sign["top"]) < 5 for bar in bars
        )
    assert_within_margins(pdf)


def test_a_wide_fraction_wraps_and_leaves_the_margin_to_its_clause(engine):
    calculation, sheet = new_sheet()
    x = sheet.input("x", "Given", 1234.5)
    sheet.step("y", "A label that goes on " * 12, cr.total([x] * 20) / (cr.total([x] * 18) + 1), "", CLAUSE)
    (page,) = (page for page in open_pdf(calculation.record(), engine).pages if "A label" in text_of(page))
    working = [
        letter
        for letter in letters_on(page)
        if letter.size >= 9 and letter.y1 < page.height - page.search("A label")[0]["top"] + 1
    ]
    assert (
        19.9 * MM < min(letter.x0 for letter in working) < 20.1 * MM and max(letter.x1 for letter in working) < 168 * MM
    )


def test_what_is_taller_than_a_sheet_runs_on_and_loses_nothing(engine):
    calculation, sheet = new_sheet()
    terms = [sheet.input(f"x_{at}", "Given", 1000.25 + at, listed=False) for at in range(700)]
    sheet.step("y", "Long", cr.total(terms), "", CLAUSE)
    sheet.table("Wordy", ["A", "B"], [[f"row{at} " + "word " * 60, "end"] for at in range(20)])
    pdf = open_pdf(calculation.record(), engine)
    whole = " ".join(map(text_of, pdf.pages))
    assert "1699.25" in whole and "row19" in whole
    assert all(char["bottom"] < 283.5 * MM or char["size"] < 8 for page in pdf.pages for char in page.chars)


def test_a_toppling_wall_gets_a_report_of_failures_with_a_one_page_summary():
    pdf = open_pdf(record(seismic(('"7.6 m"', '"2 m"'))), detail="summary")
    summary = text_of(pdf.pages[0])
    assert summary.count("NOT O.K.") > 10 and "no solution" in summary and "Not checked" in summary
    assert "Contents" in text_of(pdf.pages[1])
    assert_within_margins(pdf)


def test_long_texts_long_formulas_devanagari_and_a_logo(engine):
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
    pdf = open_pdf(calculation.record(), engine)
    first = pdf.pages[0]
    assert "द" in text_of(first) and first.images
    assert first.search("Summary")[0]["top"] > first.search("sheet")[0]["bottom"]
    assert "Check 29" in text_of(first) and "Contents" in text_of(pdf.pages[1])
    assert all(re.search("Calc|STIX|Noto", char["fontname"]) for char in first.chars)
    assert_within_margins(pdf)


def test_nothing_is_loaded_but_what_is_embedded(tmp_path):
    Image.new("RGB", (9, 9)).save(tmp_path / "picture.png")
    with pytest.warns(cr.CalcReportWarning, match="disallowed protocol"):
        assert b"/Image" not in html_to_pdf(f'<img src="{(tmp_path / "picture.png").as_uri()}">')
