"""Words that were changed before anyone signed, in a PDF that carries the true record."""

import json
import re
from functools import cache

import pytest

from calcreport.archive.pages.numbers import page_faults
from calcreport.report.attachments.bundle import Bundle
from calcreport.report.cad import pdf as drawings_pdf
from calcreport.report.pdf import typst_source, weasy
from calcreport.review.comments import read_review
from calcreport.review.diff import diff, for_the_report
from tests.archive.forging import annotate, appended, black_picture
from tests.report.pages import ENGINES
from tests.support import CLAUSE, DATA, footing, record, rendered, written
from tests.walls.projects import project, wall

SCRIPTS = {
    "Latin": "Tường chắn é",
    "Greek": "Τοίχος",
    "Cyrillic": "Подпорная стена",
    "Devanagari": "दीवार क्षि र्कि १२",
    "Bengali": "প্রাচীর কোন",
    "Gurmukhi": "ਕੰਧ ਸਿੰਘ",
    "Gujarati": "દીવાલ ક્ષિ",
    "Odia": "କାନ୍ଥ ପ୍ରାଚୀର କୋ",
    "Tamil": "சுவர் கொடு",
    "Telugu": "గోడ ప్రహరీ",
    "Kannada": "ಗೋಡೆ ಕ್ಷೇತ್ರ",
    "Malayalam": "മതിൽ കൊച്ചി",
    "Ol Chiki": "ᱵᱷᱤᱛ",
    "Meetei Mayek": "ꯐꯛꯂꯥꯡ",
    "Urdu": "دیوار (لا) 12 نمبر 3.5 ۱۲",
}


@cache
def one_section():
    calculation = footing(600, "Footing of 10.75 m (static)", revision="B", checked_by="A. Checker")
    sheet = calculation.sections["Section"]
    sheet.check("wide", "Width", sheet["B"] <= sheet.input("B_max", "Usual width", "2.004 m"), CLAUSE, binding=False)
    for id in ("Settlement", "Sliding", "Earthquake"):
        sheet.not_checked(id.lower(), id, "No data are given.", CLAUSE)
    sheet.text("The soil must be drained.")
    return calculation.record()


@cache
def whole_wall(first="Low", second="Short", title="Ramp"):
    """The second section fails."""
    walls = [wall(first, 1.2, 3, [0.2, 0.8]), wall(second, 1.2, 0.7, [0.2, 0.8])]
    ends = [{"chainage_from": f"{at} m", "chainage_to": f"{at + 10} m"} for at in (0, 10)]
    return record(project(*(one | own for one, own in zip(walls, ends, strict=True)), project={"title": title}))


def faults_of(content, whole):
    return page_faults(Bundle.read(DATA, content), whole)


@pytest.fixture
def altered(monkeypatch):
    """Makes each edit once, in what the engine is given to set."""

    def altered(whole, engine, *edits, format="pdf", **options):
        made = set()

        def edited(source):
            for old, new in edits:
                source, count = re.subn(old, new, source, count=1)
                made.update([old] * count)
            return source

        for module, name in ((drawings_pdf, "svg_of"), (typst_source, "without_seams"), (weasy, "page_for_pdf")):
            if (name == "svg_of") == (format == "drawings"):
                honest = getattr(module, name)
                monkeypatch.setattr(module, name, lambda *given, honest=honest: edited(honest(*given)))
        content = rendered(whole, format, engine=engine, detail="summary" if "package" in whole else "full", **options)
        assert len(made) == len(edits)
        return content

    return altered


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        (r"(Title(?:</small> <b>|\"\]#\" \"#bold\[#\")Footing of )10", r"\g<1>12", "the title block of sheet 1"),
        (r"A\. Checker", "B. Checker", "the title block of sheet 1"),
        (r"2\.004", "1.004", "Width: 2.4 > 2.004 m"),
        ("Settlement; Sliding; ", "", "Settlement; Sliding; Earthquake"),
        ("Checks that fail: 1 of 2.", "Checks that fail: 1 of 2. Accepted.", "not in the record"),
        ("must be drained", "need not be drained", "The soil must be drained"),
        (r"must be drained\.", "must be drained. Or not.", "not in the record"),
        ("Allowable pressure", "Ultimate pressure", "Allowable pressure"),
        ("kN/m", "kN", "600 kN/m"),
    ],
)
def test_words_changed_in_a_report_of_one_section(altered, engine, old, new, told):
    (fault,) = faults_of(altered(one_section(), engine, (old, new)), one_section())
    assert told in fault.replace("\u00a0", " ")


@pytest.mark.parametrize("engine", ENGINES)
def test_a_cover_changed_to_ok_is_not_signed(altered, engine, tmp_path, sign, verify):
    edits = (r"NOT O\.K\.", "O.K."), (r"that fail: \d+ of (\d+)\.[^<\"]*Short\.", r"made: \1. None fails.")
    path = written(tmp_path / "wall.pdf", altered(whole_wall(), engine, *edits))
    result = verify(path)
    assert result["state"] == "altered" and 'sheet 1 does not say "NOT O.K.' in result["pages"]["details"][0]
    assert sign(path, "designer", "--allow-failed") == 2


def test_an_offices_templates_excuse_no_other_verdict(altered, tmp_path, verify):
    written(tmp_path / "office.css", "h1 { color: navy; }")
    path = written(tmp_path / "a.pdf", altered(one_section(), "weasyprint", templates=tmp_path))
    result = verify(path)
    assert result["state"] == "unsigned" and "own templates" in result["cautions"][0]
    written(path, altered(one_section(), "weasyprint", (r"<b>NOT O\.K\.", "<b>O.K."), templates=tmp_path))
    assert verify(path)["pages"]["details"] == ["sheet 1 gives a verdict that is not the record's"]


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("NOT FOR CONSTRUCTION", "GOOD FOR CONSTRUCTION", "NOT FOR CONSTRUCTION"),
        (r">0\.700<", ">3.700<", '"0.700"'),
        (r">0\.70<", ">10.70<", "not in the record"),
    ],
)
def test_lettering_changed_on_the_drawings(altered, old, new, told):
    assert told in faults_of(altered(whole_wall(), "typst", (old, new), format="drawings"), whole_wall())[0]


def test_the_drawings_of_an_earlier_release(verify):
    assert verify(DATA / "release_0.3.0/wall.drawings.pdf")["pages"] == {"holds": True, "details": []}


@pytest.mark.parametrize("kind", ["/Square", "/Widget", "/Link"])
def test_a_patch_laid_over_the_verdict_before_signing(report, sign, verify, kind):
    def patch(writer):
        entries = {"/Subtype": kind, "/Rect": [60, 660, 300, 720], "/AP": black_picture(writer)}
        annotate(entries, as_field=kind == "/Widget")(writer)

    result = verify(written(report, appended(report.read_bytes(), patch)))
    assert result["state"] == "altered" and "sheet 1" in result["pages"]["details"][0]
    assert sign(report) == 2


def test_a_manifest_that_names_the_verdict_as_a_place_to_sign(report):
    bundle = Bundle.read(report)
    bundle.manifest.signature_boxes["client"] = (60, 660, 300, 720)
    assert page_faults(bundle, footing().record()) == ["the place for a signature lies over what sheet 1 shows"]


@pytest.mark.parametrize("engine", ENGINES)
def test_every_script_in_the_title_and_in_names(engine, tmp_path, sign, verify):
    names = list(SCRIPTS.values())
    calculation = footing(title=" ".join(reversed(names)), designed_by=names[-1], checked_by=names[3])
    for name in names:
        sheet = calculation.section(name)
        load, limit = sheet.input("P", name, "20.5 kN"), sheet.input("R", f"{name} 2", "3.75 kN")
        sheet.check("load", name, load <= limit, CLAUSE, binding=name != names[-1])
        sheet.table(name, [name, "Load", "Limit"], [[name, load, limit]])
    path = written(tmp_path / "scripts.pdf", rendered(calculation.record(), "pdf", engine=engine))
    assert verify(path)["pages"]["details"] == []
    assert sign(path, "designer", "--allow-failed") == 0


@pytest.mark.parametrize("name", SCRIPTS.values(), ids=SCRIPTS)
def test_every_script_in_the_title_block_of_drawings(name):
    whole = footing(title=name, designed_by=f"{name} " * 3, checked_by=f"{name} " * 3, reference=name).record()
    assert faults_of(rendered(whole, "drawings"), whole) == []


@pytest.mark.parametrize(("engine", "format"), [*((engine, "pdf") for engine in ENGINES), ("typst", "drawings")])
def test_walls_named_in_urdu_and_hindi(altered, engine, format):
    whole = whole_wall(SCRIPTS["Devanagari"], "دیوار", "دیوار 10.75 m")
    assert faults_of(altered(whole, engine, format=format), whole) == []


@pytest.mark.parametrize(
    ("old", "new"), [(r"(size: 20pt\)\[#\"دیوار )10\.75", r"\g<1>17.05"), ("दीवार", "पुल"), (r"NOT O\.K\.", "O.K.")]
)
def test_another_script_hides_no_change(altered, old, new):
    whole = whole_wall(SCRIPTS["Devanagari"], "دیوار", "دیوار 10.75 m")
    assert faults_of(altered(whole, "typst", (old, new)), whole)


@pytest.mark.parametrize("engine", ENGINES)
def test_long_texts_and_rows_that_run_over_sheets(engine):
    calculation = footing()
    sheet, long = calculation.sections["Section"], " ".join(f"word-{at} of {at}.5 m," for at in range(700))
    sheet.text(long)
    sheet.table("Tall", ["One", "Two", "Load"], [[long[:3000], long[3000:7000], sheet["P"]]] * 2)
    sheet.table("Long", ["Name", "Load"], [[f"Row {at}", sheet["P"]] for at in range(90)])
    sheet.not_checked("rest", "The rest", long[:6000], CLAUSE)
    assert faults_of(rendered(whole := calculation.record(), "pdf", engine=engine), whole) == []


@pytest.mark.parametrize("engine", ENGINES)
def test_a_list_of_changes_and_a_checkers_comments(altered, engine, tmp_path):
    whole, old = one_section(), footing().record()
    marks = [{"section": "Section", "id": id, "ticked": True, "comment": "Why 2.4 m?"} for id in ("B", "q", "bearing")]
    review = json.loads((DATA / "format_1/review.json").read_text())
    review["marks"] = [review["marks"][0] | mark for mark in marks]
    options = {
        "changes": for_the_report(diff(old, whole)),
        "review": read_review(written(tmp_path / "r", json.dumps(review)), whole),
    }
    assert faults_of(altered(whole, engine, **options), whole) == []
    forged = altered(whole, engine, (r"and is NOT O\.K\.", "and is O.K."), **options)
    assert faults_of(forged, whole) == ["the list of changes does not give the record's verdict, NOT O.K."]
