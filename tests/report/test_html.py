import json
import re
from pathlib import Path

import pytest

import calcreport as cr
from calcreport.report import fonts
from calcreport.report.files import write_all
from tests.report.showcase import showcase
from tests.support import DATA, new_sheet, record, static, written


def worked_layers(detail):
    return re.findall(r'id="s1-layer\.(\d+)\.A\.T"', cr.render_html(record(static()), detail=detail))


def test_detail_chooses_the_layers_that_are_worked():
    checks = record(static())["sections"][0]["checks"]
    governing = {"1"}
    for kind in ("sliding", "rupture", "pullout", "connection"):
        ids = [id for id in checks if re.fullmatch(rf"layer\.\d+\.[AB]\.{kind}", id)]
        governing.add(max(ids, key=lambda id: checks[id]["utilisation"]).split(".")[1])
    assert governing <= set(worked_layers("standard")) and len(worked_layers("standard")) < 6
    assert len(worked_layers("full")) == 18
    assert worked_layers("summary") == []


def test_the_page_is_one_file_whose_links_all_land():
    page = cr.render_html(record(static()))
    assert all(address.startswith("data:") for address in re.findall(r'(?:src="|url\()(.{5})', page))
    assert {link.removeprefix("#") for link in re.findall(r'href="([^"]*)"', page)} <= set(
        re.findall(r'id="([^"]*)"', page)
    )


def test_the_record_alone_gives_the_page():
    assert cr.render_html(json.loads(json.dumps(record(static())))) == cr.render_html(record(static()))


def test_users_text_stays_text():
    text = static(("Modular", "<u>{{ 7*7 }}</u>"), ("Crash barrier", "</text><u>&amp;"), ('"Wall"', '"<u>"'))
    page = cr.render_html(record(text.replace("GG60 =", '"<u>" =').replace('"GG60"', '"<u>"')), detail="full")
    assert "<u>" not in page and "&lt;u&gt;{{ 7*7 }}" in page and "&amp;amp;" in page


def test_a_missing_glyph_is_reported():
    with pytest.warns(cr.CalcReportWarning, match=r"U\+58C1"):
        cr.render_html(new_sheet("Wall 壁")[0].record())


def test_the_main_font_has_the_characters_that_are_taken_on_trust():
    assert fonts.characters(fonts.REGULAR) >= {c for c in fonts.KNOWN_CHARACTERS if not c.isspace()}


def test_an_office_overrides_one_template_and_keeps_the_rest(tmp_path):
    (tmp_path / "title_block.html").write_text("<header>Ours: {{ record.project.title }}</header>")
    page = cr.render_html(record(static()), templates=tmp_path)
    assert "Ours: Modular block" in page and "Governing checks" in page


@pytest.mark.parametrize(
    "template", ["\n{% if %}", "\n{{ nothing }}", "\n{{ record.__class__.__mro__ }}", "\n{{ record.clear() }}"]
)
def test_a_faulty_template_is_named_with_its_line(tmp_path, template):
    (tmp_path / "summary.html").write_text(template)
    with pytest.raises(cr.ReportError, match=r"summary\.html:2"):
        cr.render_html(record(static()), templates=tmp_path)


@pytest.mark.parametrize("trouble", [PermissionError(13, "in use"), KeyboardInterrupt()])
def test_files_are_replaced_all_together_or_not_at_all(tmp_path, monkeypatch, trouble):
    old, new, locked = (tmp_path / name for name in ("a.html", "a.json", "a.pdf"))
    old.write_text("old")
    locked.write_text("old")
    replace = Path.replace

    def refuse_the_pdf(source, target):
        if target == locked:
            raise trouble
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refuse_the_pdf)
    with pytest.raises((cr.ReportError, KeyboardInterrupt)):
        write_all({old: b"new", new: b"new", locked: b"new"})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a.html": "old", "a.pdf": "old"}


def test_where_open_files_are_locked_one_is_found_before_any_is_replaced(tmp_path, monkeypatch):
    first, locked = (written(tmp_path / name, "old") for name in ("a.html", "a.pdf"))
    opening = Path.open

    def refuse_the_pdf(path, mode="r", *arguments, **options):
        if path == locked and "+" in mode:
            raise PermissionError(13, "in use")
        return opening(path, mode, *arguments, **options)

    monkeypatch.setattr("calcreport.report.files._LOCKS_OPEN_FILES", True)
    monkeypatch.setattr(Path, "open", refuse_the_pdf)
    with pytest.raises(cr.ReportError, match=r"a\.pdf: .*Close it"):
        write_all({first: b"new", locked: b"new"})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a.html": "old", "a.pdf": "old"}


def test_an_offices_copies_of_the_first_releases_templates_still_print_the_report():
    def numbers(page):
        return re.findall(
            r"\d+\.\d+|NOT O\.K\.|O\.K\.", re.sub(r"<[^>]*>", " ", page.partition("<body>")[2].partition("<form")[0])
        )

    whole = showcase()
    assert numbers(cr.render_html(whole, templates=DATA / "release_0.1.0/templates")) == numbers(cr.render_html(whole))
