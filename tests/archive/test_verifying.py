import csv
import io
import json
import re
import shutil
import subprocess

import pytest
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers, timestamps

import calcreport as cr
from calcreport.archive.pages.numbers import number_faults, page_faults
from calcreport.archive.recompute import inconsistencies
from calcreport.archive.signatures.signing import signed
from calcreport.record import validation as stored
from calcreport.record.io import Packed
from calcreport.report.attachments.bundle import Bundle
from calcreport.report.pdf import typst_source
from calcreport.report.report import Report
from tests.archive import pki
from tests.archive.forging import appended, blank_the_last_page, edited, forged, swap_the_record
from tests.report.pages import ENGINES
from tests.road.ramp import BARE
from tests.support import (
    DATA,
    SAMPLES,
    calculate,
    footing,
    new_sheet,
    record,
    record_bytes,
    rendered,
    run,
    sample,
    written,
)

SLOPE = (DATA / "format_1/slope.toml").read_text()


def test_unsigned_is_not_verified(either_report, verify):
    result = verify(either_report)
    assert result["state"] == "unsigned"
    answers = [result[question]["holds"] for question in ("hashes", "expressions", "recomputed", "pages")]
    assert answers == [True, True, None, True]


@pytest.mark.parametrize("share", [0.0003, 0.02, 0.2, 0.4, 0.55])
def test_a_changed_byte(either_report, sign, verify, share):
    length = either_report.stat().st_size
    sign(either_report)
    content = bytearray(either_report.read_bytes())
    content[int(share * length)] ^= 1
    assert verify(written(either_report, bytes(content)))["state"] == "altered"


def test_a_changed_byte_in_the_padding_of_the_signature(report, sign, verify):
    sign(report)
    assert verify(written(report, report.read_bytes().replace(b"00000000>", b"00000010>")))["state"] == "altered"


@pytest.mark.parametrize(
    ("tamper", "failing"),
    [
        (lambda content: appended(content, blank_the_last_page), "pages"),
        (lambda content: appended(content, swap_the_record(record_bytes(footing(360).record()))), "hashes"),
        (lambda content: content + b"% more\n%%EOF\n", None),
    ],
)
def test_an_appended_update(either_report, sign, verify, tamper, failing):
    sign(either_report)
    result = verify(written(either_report, tamper(either_report.read_bytes())))
    assert result["state"] == "altered" and not any(one["unchanged"] for one in result["signatures"])
    assert failing is None or result[failing]["holds"] is False
    assert sign(either_report, "checker") == 2


def test_a_box_laid_over_the_page_between_two_signatures(either_report, sign, verify):
    sign(either_report)
    patch = fields.SigFieldSpec("patch", box=(50, 600, 500, 700), empty_field_appearance=True)
    written(
        either_report, appended(either_report.read_bytes(), lambda writer: fields.append_signature_field(writer, patch))
    )
    result = verify(written(either_report, signed(Bundle.read(either_report), "checker", pki.signer("Test checker"))))
    assert (result["state"], [one["unchanged"] for one in result["signatures"]]) == ("altered", [False, True])


def test_a_timestamp_added_to_the_whole_document_is_no_change(report, sign, verify):
    sign(report)
    with pki.timestamp_authority() as url:
        stamper = signers.PdfTimeStamper(timestamps.HTTPTimeStamper(url))
        stamped = stamper.timestamp_pdf(IncrementalPdfFileWriter(io.BytesIO(report.read_bytes())), "sha256")
    assert verify(written(report, stamped.getvalue()))["state"] == "verified"


def test_pages_of_one_calculation_with_the_record_of_another(report, sign, verify):
    result = verify(written(report, forged(footing(300).record(), footing(360).record())))
    assert (result["state"], result["hashes"]["holds"], result["pages"]["holds"]) == ("altered", True, False)
    assert sign(report) == 2


@pytest.mark.parametrize(
    ("old", "new"), [("<b>250", "<b>150"), ("<b>NOT O.K.</b>", "<b>O.K.</b>"), (">1.250", ">0.250")]
)
def test_one_thing_changed_on_a_page(report, verify, old, new):
    result = verify(written(report, forged(footing(600).record(), edit=lambda html: html.replace(old, new, 1))))
    assert (result["state"], result["pages"]["holds"]) == ("altered", False)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"status": "fail"', '"status": "pass"'),
        ('"value": 600.0', '"value": 300.0'),
        ('"printed": "250', '"printed": "150'),
    ],
)
def test_a_record_that_disagrees_with_itself(report, verify, old, new):
    result = verify(written(report, forged(edited(footing(600).record(), old, new))))
    assert (result["state"], result["expressions"]["holds"]) == ("altered", False)


@pytest.mark.parametrize("name", sorted(path.stem for path in SAMPLES.glob("*.toml")))
def test_every_sample_agrees_with_itself(name):
    assert inconsistencies(record(sample(name))) == []


def test_revision_marks_and_an_offices_templates_are_no_alteration(tmp_path, verify):
    (old,) = cr.write_report(calculate(SLOPE.replace('"3 kPa"', '"3.3 kPa"')), tmp_path, "old", formats=["json"])
    written(tmp_path / "summary.html", "<p>See the working.</p>")
    for flags in (["--previous", old, "--detail", "summary"], ["--detail", "summary", "--templates", tmp_path]):
        run("build", DATA / "format_1/slope.toml", "--out", tmp_path, "--formats", "pdf", *flags)
        assert verify(tmp_path / "slope.pdf")["state"] == "unsigned"


def test_a_number_changed_on_a_page_that_typst_set(tmp_path, verify, monkeypatch):
    honest = typst_source.without_seams
    monkeypatch.setattr(typst_source, "without_seams", lambda text: honest(text).replace('#bold[#"250', '#bold[#"150'))
    result = verify(cr.write_report(footing(600), tmp_path, "forged", formats=["pdf"], engine="typst")[0])
    assert (result["state"], result["pages"]["holds"]) == ("altered", False)


@pytest.mark.parametrize("name", sorted(path.stem for path in SAMPLES.glob("*.toml")))
def test_typst_shows_every_samples_numbers_where_verify_looks(name):
    whole = record(sample(name))
    assert page_faults(Bundle.read(SAMPLES, rendered(whole, "pdf", engine="typst")), whole) == []


@pytest.mark.parametrize("engine", ENGINES)
def test_a_long_number_broken_in_a_narrow_cell_is_no_alteration(tmp_path, verify, engine):
    calculation = footing(123456789.123)
    sheet = calculation.sections["Section"]
    sheet.table("Narrow", list("abcdefghijkl"), [[sheet["P"]] * 12])
    assert (
        verify(cr.write_report(calculation, tmp_path, "narrow", formats=["pdf"], engine=engine)[0])["state"]
        == "unsigned"
    )


@pytest.mark.parametrize(("shown", "faults"), [("100000123", 0), ("100000923", 1)])
def test_hundreds_of_broken_numbers_are_each_read(monkeypatch, shown, faults):
    calculation, sheet = new_sheet()
    hidden = sheet.part("Loads", detail="full")
    loads = [hidden.input(f"P{n}", "Load", f"{100_000_000 + n} kN") for n in range(360)]
    sheet.table("Narrow", list("abcdefghijkl"), [loads[at : at + 12] for at in range(0, 360, 12)])
    honest, whole = typst_source.without_seams, calculation.record()
    monkeypatch.setattr(typst_source, "without_seams", lambda text: honest(text).replace("100000123", shown))
    assert len(page_faults(Bundle.read(DATA, rendered(whole, "pdf", engine="typst")), whole)) == faults


@pytest.mark.parametrize("office_templates", [False, True])
@pytest.mark.parametrize(("shown", "faults"), [("1234567 89 89", 0), ("1 2 3 4 5 6 7 8 9 89", 0), ("1234567 89", 1)])
def test_a_piece_of_a_broken_number_stands_for_no_other(shown, faults, office_templates):
    calculation, sheet = new_sheet()
    sheet.input("P", "Load", "123456789 kN")
    sheet.input("Q", "Thrust", "89 kN")
    whole = calculation.record()
    bundle = Bundle.read(DATA, rendered(whole, "pdf", engine="typst"))
    bundle.manifest.office_templates = office_templates
    page = f"{bundle.fingerprint} O.K. NOT O.K. Loads {shown}"
    assert len(number_faults(bundle, Report(whole), [page])) == faults


def test_neighbours_that_spell_a_broken_number_are_not_joined():
    calculation, sheet = new_sheet()
    for id, number in (("P", 1234567), ("Q", 89), ("R", 123456789)):
        sheet.input(id, "Load", f"{number} kN")
    whole = calculation.record()
    bundle = Bundle.read(DATA, rendered(whole, "pdf", engine="typst"))
    page = f"{bundle.fingerprint} O.K. NOT O.K. Loads 1234567 89 12345 6789"
    assert number_faults(bundle, Report(whole), [page]) == []


def test_two_results_exchanged_on_a_page(report, verify):
    def exchange(html):
        return re.sub(r'(?<=class="value">)(600|2\.4)', lambda found: {"600": "2.4", "2.4": "600"}[found[0]], html)

    result = verify(written(report, forged(footing(600).record(), edit=exchange)))
    assert result["state"] == "altered" and "belongs" in result["pages"]["details"][0]


def test_another_release_that_computes_differently_is_not_tampering(report, sign, verify, trust, capsys):
    earlier = record(SLOPE.replace('"3 kPa"', '"3.3 kPa"')) | {"program": {"name": "calcreport", "version": "0.0.1"}}
    written(report, forged(earlier, inputs={"project": ("slope.toml", SLOPE.encode())}))
    assert sign(report, "designer", "--allow-failed") == 0
    result = verify(report)
    assert (result["state"], result["signatures"][0]["unchanged"]) == ("differs", True)
    assert any("3.3 kPa -> 3 kPa" in line for line in result["recomputed"]["details"])
    run("verify", report, "--trust", trust)
    assert "A correction between releases" in capsys.readouterr().out


def test_a_truncated_file_and_an_oversized_attachment(report, capsys):
    assert run("verify", written(report, report.read_bytes()[:9000])) == 2
    assert "cut short" in capsys.readouterr().err
    assert run("verify", written(report, forged(footing().record(), inputs={"project": ("a", bytes(30_000_000))}))) == 2
    assert "larger than the limit of 2 MB" in capsys.readouterr().err


def test_a_record_too_large_to_read_back_is_told_at_the_build(tmp_path, monkeypatch):
    monkeypatch.setattr("calcreport.report.attachments.bundle.LARGEST_RECORD", 100)
    with pytest.warns(cr.CalcReportWarning, match="cannot be signed"):
        cr.write_report(footing(), tmp_path, "large", formats=["pdf"])


def test_the_frozen_signed_report_still_opens_and_computes(verify):
    """Its trial key has no timestamp and expires, so trust is not asked of it."""
    result = verify(DATA / "format_1/slope.pdf")
    assert [(one["role"], one["unchanged"]) for one in result["signatures"]] == [("designer", True)]
    assert all(result[question]["holds"] for question in ("hashes", "expressions", "recomputed", "pages"))


def test_extract_gives_the_inputs_as_typed_and_overwrites_nothing(tmp_path):
    assert run("extract", DATA / "format_1/slope.pdf", "--out", tmp_path) == 0
    assert (tmp_path / "slope.toml").read_bytes() == (DATA / "format_1/slope.toml").read_bytes()
    written(tmp_path / "slope.toml", "mine")
    assert run("extract", DATA / "format_1/slope.pdf", "--out", tmp_path) == 2
    assert (tmp_path / "slope.toml").read_text() == "mine"


@pytest.mark.parametrize(
    ("asked", "place"), [("tables/s.csv", "tables/s.csv"), ("../s.csv", "s.csv"), ("C:/s.csv", "s.csv")]
)
def test_extract_stays_inside_its_folder(tmp_path, report, asked, place):
    inputs = {"project": ("../../up.toml", f'[schedule]\nfile = "{asked}"'.encode()), "schedule": ("..\\s.csv", b"1")}
    written(report, forged(footing().record(), inputs=inputs))
    assert run("extract", report, "--out", tmp_path / "a/b") == 0
    found = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*") if path.is_file()}
    assert found == {"report.pdf", *(f"a/b/{name}" for name in ("up.toml", "record.json", "manifest.json", place))}


def test_the_register(tmp_path, sign, trust, capsys):
    folder = tmp_path / "archive"
    for revision in ("R2", "R10", "R11"):
        cr.write_report(
            footing(revision=revision, reference="=1+1<i>"), folder, revision, formats=["pdf"], engine="typst"
        )
    assert (sign(folder / "R2.pdf"), sign(folder / "R10.pdf")) == (0, 0)
    written(folder / "cut.PDF", (folder / "R2.pdf").read_bytes()[:5000])
    shutil.copy(DATA / "format_1/slope.pdf", folder)
    assert run("register", folder, "--trust", trust, "--csv", tmp_path / "r.csv", "--html", tmp_path / "r.html") == 1
    with (tmp_path / "r.csv").open(encoding="utf-8-sig") as file:
        rows = {row["file"]: row for row in csv.DictReader(file)}
    assert {name: (row["state"], row["superseded by"]) for name, row in rows.items()} == {
        "R2.pdf": ("verified", "R10.pdf"),
        "R10.pdf": ("verified", ""),
        "R11.pdf": ("unsigned", ""),
        "cut.PDF": ("unreadable", ""),
        "slope.pdf": ("untrusted", ""),
    }
    assert rows["R2.pdf"]["reference"] == "'=1+1<i>"
    assert "=1+1&lt;i&gt;" in (tmp_path / "r.html").read_text()
    assert "designer: Test designer" in capsys.readouterr().out


def test_a_trial_or_untrusted_revision_supersedes_no_verified_one(tmp_path, sign, trust, capsys, monkeypatch):
    folder, trial = tmp_path / "archive", tmp_path / "trial.p12"
    A, B, C = (
        cr.write_report(footing(title="Long " * 30, revision=name), folder, name * 90, formats=["pdf"], engine="typst")[
            0
        ]
        for name in "ABC"
    )
    run("trial-key", "--out", trial)
    sign(A), sign(B, issuer="Another authority"), run("sign", C, "--role", "designer", "--key", trial, "--out", C)
    monkeypatch.setenv("COLUMNS", "80")
    capsys.readouterr()
    run("register", folder, "--trust", trust, "--trust", trial.with_suffix(".pem"), "--csv", tmp_path / "r.csv")
    assert max(map(len, capsys.readouterr().out.splitlines())) < 80
    with (tmp_path / "r.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["superseded by"] for row in rows] == ["", C.name, ""]
    assert "is a later revision" in rows[0]["note"]


@pytest.mark.parametrize("names", [["record.json"], ["record.json", "manifest.json"]])
def test_a_signed_report_stripped_of_its_attachments_is_altered(either_report, sign, verify, names):
    sign(either_report)
    subprocess.run(["qpdf", "--replace-input", *(f"--remove-attachment={name}" for name in names), either_report])
    assert verify(either_report)["state"] == "altered"


def test_a_long_record_is_read_by_sections_as_it_is_read_whole(monkeypatch):
    content = record_bytes(record(BARE))
    monkeypatch.setattr(stored, "_LARGEST_UNPACKED", 0)
    packed = stored.read_only_record(content, "a")
    assert {type(section) for section in packed["sections"]} == {Packed}
    assert packed | {"sections": list(map(dict, packed["sections"]))} == json.loads(content)
    assert inconsistencies(packed) == [] == page_faults(Bundle.read(DATA, rendered(record(BARE), "pdf")), packed)
    for damaged in (content[:-9], content + b"1", b'"status":"?"'.join(content.rsplit(b'"status":"pass"', 1))):
        with pytest.raises(cr.ProjectError):
            stored.read_only_record(damaged, "a")


def test_a_page_replaced_under_another_generation_is_altered(report, sign, verify):
    sign(report)
    reader, content = Bundle.read(report).reader, report.read_bytes()
    number = reader.root["/Pages"]["/Kids"][0]["/Contents"].raw_get(1).idnum
    blank = b"%d 1 obj\n<</Length 0>>stream\n\nendstream\nendobj\n" % number
    table = b"xref\n0 1\n0000000000 65535 f \n%d 1\n%010d 00001 n \n" % (number, len(content))
    keys = reader.trailer["/Size"], reader.root_ref.idnum, reader.last_startxref, len(content + blank)
    end = b"trailer\n<</Size %d/Root %d 0 R/Prev %d>>\nstartxref\n%d\n%%%%EOF\n" % keys
    result = verify(written(report, content + blank + table + end))
    assert result["state"] == "altered" and "another generation" in result["hashes"]["details"][0]


def test_a_report_with_no_project_is_not_said_to_compute(report, sign, trust, capsys):
    assert sign(report) == 0
    capsys.readouterr()
    assert run("verify", report, "--trust", trust) == 0
    headline = capsys.readouterr().out.splitlines()[0]
    assert headline.startswith("VERIFIED") and "not recalculated" in headline and "computes" not in headline
