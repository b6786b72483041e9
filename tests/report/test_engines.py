"""Choosing an engine, users' text in Typst, and long reports set in parts."""

import gc
import io
import json
import random
import re
import weakref
from pathlib import Path

import pdfplumber
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader

import calcreport as cr
from calcreport.archive.pages.numbers import page_faults
from calcreport.archive.verify import verify
from calcreport.report.attachments.bundle import Bundle
from calcreport.report.pdf import binding, engines, typst_engine, typst_source
from tests.report.pages import ENGINES, body_texts, numbers_and_verdicts, open_pdf, text_of
from tests.report.showcase import FIELDS, marked, picture, showcase
from tests.support import CLAUSE, footing, new_sheet, rendered, run, written

MARKUP = [
    '#panic("x") $a$ @b <c> \\n \\',
    '"#"+read("main.typ")+"',
    '],[#"a"],[#panic()],',
    ']#import "@preview/a:1.0.0"[',
    "*b* _i_ `r` // /* ~ -- ' = \\u{41}",
]
PLACES = [
    *FIELDS,
    "code",
    "standard",
    "edition",
    "clause",
    "section",
    "twin",
    "part",
    "assumption",
    "paragraph",
    "input",
]
PLACES += ["step", "reading", "method", "check", "subject", "omission", "reason", "table", "column", "cell", "drawing"]
PLACES += ["label", "comment", "response"]


def built(tmp_path, whole, *flags):
    source = written(tmp_path / "source.json", json.dumps(whole))
    assert run("build", source, "--out", tmp_path / "out", "--formats", "pdf", *flags) in (0, 1)
    return Bundle.read(tmp_path / "out/source.pdf")


@pytest.mark.parametrize(
    ("sections", "templates", "pango", "asked", "engine"),
    [
        (1, False, True, "auto", "weasyprint"),
        (2, False, True, "auto", "typst"),
        (2, True, True, "auto", "weasyprint"),
        (1, False, False, "auto", "typst"),
        (1, True, False, "auto", "typst"),
        (1, True, True, "Typst", "typst"),
        (2, False, True, "weasyprint", "weasyprint"),
    ],
)
def test_the_engine_chosen_is_in_the_manifest(tmp_path, monkeypatch, capsys, sections, templates, pango, asked, engine):
    monkeypatch.setattr(engines, "has_pango", lambda: pango)
    calculation = footing()
    if sections > 1:
        calculation.section("Another").text("Nothing")
    written(tmp_path / "summary.html", "<p>Our own summary</p>")
    bundle = built(tmp_path, calculation.record(), "--engine", asked, *["--templates", tmp_path] * templates)
    used = templates and engine == "weasyprint"
    assert (bundle.manifest.engine, bundle.manifest.office_templates) == (engine, used)
    assert engine in bundle.manifest.versions
    assert ("Our own summary" in body_texts(bundle.content)[0]) == used
    assert ("templates are not used in the PDF" in capsys.readouterr().err) == (templates and not used)


def test_an_unknown_engine_is_refused(tmp_path):
    with pytest.raises(cr.ReportError, match="auto, weasyprint, typst"):
        cr.write_report(footing(), tmp_path, "a", engine="latex")


@pytest.mark.parametrize("text", MARKUP)
def test_markup_in_any_field_is_printed_as_it_was_typed(text):
    whole, marks = marked(text)
    content = rendered(whole, "pdf", engine="typst", **marks)
    with pdfplumber.open(io.BytesIO(content)) as pdf:
        printed = "".join(char["text"] for page in pdf.pages for char in page.chars if not char["text"].isspace())
        assert pdf.metadata["Title"] == f"title {text}"
        assert f"1 section {text} NOT O.K." in [title for _, title, *_ in pdf.doc.get_outlines()]
    bare = "".join(text.split())
    assert [place for place in PLACES if place + bare not in printed and f"{place}is{bare}" not in printed] == []


@settings(max_examples=12)
@given(st.text(st.sampled_from([*"\"#\\$@[](){}<>*_`/;:.,&'=-+ \n\r\t\0\x1b\u200b\u2028\ufeff\u202eun1"]), max_size=24))
def test_no_text_stops_typst_or_moves_a_result(text):
    assert "300 2.4 = 125 kPa" in " ".join(body_texts(rendered(showcase(text), "pdf", engine="typst")))


def test_a_report_set_in_parts_is_one_document(tmp_path, monkeypatch):
    whole, marks = marked()
    at_once = open_pdf(whole, **marks)
    monkeypatch.setattr(typst_source, "PART", 600)
    monkeypatch.setattr(typst_engine, "_FRAMES_AT_ONCE", 4)
    content = rendered(whole, "pdf", engine="typst", **marks)
    pdf, reader = pdfplumber.open(io.BytesIO(content)), PdfReader(io.BytesIO(content))
    pages = [text_of(page) for page in pdf.pages]
    assert len(pages) > len(at_once.pages) + 4
    assert all(f"sheet {number} of {len(pages)}" in page for number, page in enumerate(pages, 1))
    assert numbers_and_verdicts(pdf) == numbers_and_verdicts(at_once)
    assert [one[:2] for one in pdf.doc.get_outlines()] == [one[:2] for one in at_once.doc.get_outlines()]

    def landing(link):
        return reader.get_page_number(link.get_object()["/Dest"][0].get_object()) + 1

    listed = re.findall(r"([\w ,.]+?) ?\.{4,} ?(\d+)", pages[1].partition("Contents")[2])
    assert len(listed) == 8 and [int(sheet) for _, sheet in listed] == list(map(landing, reader.pages[1]["/Annots"]))
    assert all(title.strip() in pages[int(sheet) - 1] for title, sheet in listed)
    sheet = int(re.search(r"Too tight .*? NOT O\.K\. (\d+)", pages[0])[1])
    links = [one for one in reader.pages[0]["/Annots"] if one.get_object()["/Subtype"] == "/Link"]
    assert "Too tight (utilisation" in pages[sheet - 1] and sheet in map(landing, links)
    assert verify(tmp_path / "parts.pdf", content=content).pages.holds
    monkeypatch.setattr(typst_engine, "_MOST_LINES_AT_ONCE", 0)
    assert rendered(whole, "pdf", engine="typst", **marks) == content


def test_a_long_report_forgets_each_part_once_it_is_bound(monkeypatch):
    alive, counts = weakref.WeakSet(), []

    def counted(file):
        alive.add(reader := PdfReader(file))
        counts.append(len(alive))
        return reader

    monkeypatch.setattr(binding, "PdfReader", counted)
    monkeypatch.setattr(typst_source, "PART", 600)
    monkeypatch.setattr(typst_engine, "_MOST_LINES_AT_ONCE", 0)
    gc.disable()
    try:
        rendered(showcase(), "pdf", engine="typst")
    finally:
        gc.enable()
    assert len(counts) > 5 and max(counts) <= 2


def test_a_report_beyond_the_limit_is_refused_before_it_is_set(monkeypatch):
    monkeypatch.setattr(typst_engine, "MOST_LINES", 10)
    monkeypatch.setattr(typst_engine, "_Compositor", None)
    with pytest.raises(cr.ReportError, match="too long for one PDF"):
        rendered(showcase(), "pdf", engine="typst")


def test_the_temporary_folder_may_be_a_link_with_any_name_and_is_left_empty(tmp_path, monkeypatch):
    (real := tmp_path / "अस्थायी files").mkdir()
    (tmp_path / "link").symlink_to(real)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "link"))
    assert rendered(footing(logo=picture()).record(), "pdf", engine="typst").startswith(b"%PDF")
    assert list(real.iterdir()) == []
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "gone"))
    with pytest.raises(cr.ReportError, match="temporary files"):
        rendered(footing().record(), "pdf", engine="typst")


def test_verify_finds_the_numbers_of_random_formulas_on_typsts_pages():
    """A reader of a PDF's text guesses where one number ends, and a wrong guess would call a sound report altered."""
    choose = random.Random(1)
    calculation, sheet = new_sheet()
    leaves = [
        sheet.input(f"x_{at}", "Given", number) for at, number in enumerate([2, 200, 0.35, 7.6, 4, 1508.05, 3e-9])
    ]

    def formula(depth):
        if not depth:
            return choose.choice(leaves)
        a, b = formula(choose.randrange(depth)), formula(choose.randrange(depth))
        return choose.choice(
            [a / b, a / b, a * b, a + b, a**2, cr.sqrt(a), cr.maximum(a, b), cr.log10(a + 1), a ** leaves[2]]
        )

    for at in range(250):
        sheet.step(f"y_{at}", "Step", formula(4), "", CLAUSE)
    whole = calculation.record()
    assert page_faults(Bundle.read(Path("random.pdf"), rendered(whole, "pdf", engine="typst")), whole) == []


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("count", [8, 12, 14])
def test_a_power_of_ten_keeps_within_its_cell(engine, count):
    calculation = cr.Calculation("Slivers")
    sheet = calculation.section("S")
    row = [sheet.input(f"h_{at}", "Height", 8.047e-8 if at % 2 else 0.569, listed=False) for at in range(count)]
    sheet.table("Heights", [f"C{at}" for at in range(count)], [row])
    content = rendered(whole := calculation.record(), "pdf", engine=engine)
    assert page_faults(Bundle.read(Path(), content), whole) == []
    words = [word for page in pdfplumber.open(io.BytesIO(content)).pages for word in page.extract_words()]
    assert [sum(word["text"] == text for word in words) for text in ("0.569", "8.047")] == [count // 2] * 2
