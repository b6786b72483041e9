import filecmp
import io
import json
import os
import re
import subprocess
import sys

import pytest
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers

import calcreport as cr
from calcreport.archive.signatures.signing import signed
from calcreport.report.attachments.bundle import ROLES, Bundle
from tests.archive import pki
from tests.report.pages import ENGINES
from tests.report.showcase import picture
from tests.support import DATA, ROOT, footing, run, written
from tests.walls.projects import QUAKE, project, wall


def output(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


def build_twice(source, folder, *flags):
    """Into `1` and `2`, each in a fresh process with its own order of hashing and its own time zone."""
    for seed in "12":
        command = [sys.executable, "-m", "calcreport", "build", source, "--out", folder / seed, *flags]
        output(*command, env=os.environ | {"PYTHONHASHSEED": seed, "TZ": f"UTC+{seed}"}, cwd=ROOT)


def test_the_same_inputs_give_the_same_bytes(tmp_path):
    text = project(wall(height=2.2, length=4), seismic=QUAKE, project={"title": "Wall", "date": "2025-03-14"})
    build_twice(written(tmp_path / "a.toml", text), tmp_path, "--formats", "json,html,pdf", "--engine", "typst")
    for name in ("a.json", "a.html", "a.pdf"):
        assert filecmp.cmp(tmp_path / "1" / name, tmp_path / "2" / name, shallow=False), name
    values = json.loads((tmp_path / "1/a.json").read_bytes())["sections"][0]["values"]
    assert {f"global.{case}.{kind}.F" for case in ("static", "seismic") for kind in ("deep", "noncircular")} <= {
        *values
    }


@pytest.mark.parametrize("engine", ENGINES)
def test_the_same_record_gives_the_same_bytes(tmp_path, engine):
    calculation = footing(date="2025-03-14", office="சாலை ₹ पथ", logo=picture())
    (saved,) = cr.write_report(calculation, tmp_path, "a", formats=["json"])
    build_twice(saved, tmp_path, "--engine", engine)
    assert (tmp_path / "1/a.pdf").read_bytes() == (tmp_path / "2/a.pdf").read_bytes()
    metadata = output("pdfinfo", "-meta", tmp_path / "1/a.pdf")
    assert re.search('part(="|>)3', metadata) and re.search('conformance(="|>)B', metadata) and "2025-03-14" in metadata


@pytest.mark.parametrize("engine", ENGINES)
def test_another_program_gets_the_record_out(tmp_path, engine):
    pdf, saved = cr.write_report(footing(), tmp_path, "a", formats=["pdf", "json"], engine=engine)
    assert output("qpdf", "--show-attachment=record.json", pdf) == saved.read_text()


def test_three_sign_in_turn_and_other_programs_agree(either_report, sign, verify):
    assert [sign(either_report, role) for role in ROLES] == [0, 0, 0]
    result = verify(either_report)
    assert result["state"] == "verified"
    assert [(one["role"], one["signer"]) for one in result["signatures"]] == [(r, f"Test {r}") for r in ROLES]
    listing = subprocess.run(["pdfsig", "-nocert", either_report], capture_output=True, text=True).stdout
    assert listing.count("Signature is Valid") == listing.count("ETSI.CAdES.detached") == 3
    assert "No syntax or stream encoding errors" in output("qpdf", "--check", either_report)
    assert "Test approver" in output("pdftotext", "-l", "1", "-H", "100", "-W", "600", either_report, "-")
    assert all(line.split()[-5] == "yes" for line in output("pdffonts", either_report).splitlines()[2:])


def test_a_role_signs_once_and_in_order(report, sign, capsys):
    assert sign(report, "checker") == 0
    before = report.read_bytes()
    assert (sign(report, "checker"), sign(report, "designer")) == (2, 2)
    assert "checker has already signed" in capsys.readouterr().err
    assert run("build", report, "--out", report.parent) == 2
    assert report.read_bytes() == before


def test_a_build_does_not_overwrite_a_signed_report(tmp_path, report, sign, capsys):
    (saved,) = cr.write_report(footing(360), tmp_path, "report", formats=["json"])
    sign(report)
    assert run("build", saved, "--out", tmp_path, "--formats", "pdf") == 2
    assert "this is signed" in capsys.readouterr().err


def test_a_wrong_passphrase_is_refused_and_not_shown(report, sign, monkeypatch, capsys):
    before = report.read_bytes()
    monkeypatch.setenv("CALCREPORT_KEY_PASSPHRASE", "open barley")
    assert sign(report) == 2
    error = capsys.readouterr().err
    assert "key.p12: the passphrase is wrong" in error and "barley" not in error and report.read_bytes() == before


def test_failed_checks_need_a_flag(tmp_path, sign, verify):
    (report,) = cr.write_report(footing(600), tmp_path, "failing", formats=["pdf"])
    assert (sign(report), sign(report, "designer", "--allow-failed")) == (2, 0)
    assert verify(report)["verdict"] == "fail"


def test_an_unknown_signer_is_untrusted(report, sign, verify):
    sign(report)
    sign(report, "checker", issuer="Another authority")
    result = verify(report)
    assert result["state"] == "untrusted"
    assert [(one["unchanged"], one["trusted"]) for one in result["signatures"]] == [(True, True), (True, False)]


@pytest.mark.parametrize(("stamped", "state"), [(None, "untrusted"), (-50, "verified"), (0, "untrusted")])
def test_an_expired_signer_is_trusted_only_with_a_timestamp_from_its_time(report, sign, verify, stamped, state):
    days = (-100, -10)
    assert sign(report, days=days) == 2
    with pki.timestamp_authority(stamped or 0) as url:
        key = pki.signer("Test designer", days=days)
        written(report, signed(Bundle.read(report), "designer", key, None if stamped is None else url))
    result = verify(report)
    assert result["state"] == state
    assert ("expired" in result["signatures"][0]["distrust"]) == (state == "untrusted")


def test_a_timestamp_and_an_authority_that_gives_none(report, sign, verify, capsys):
    with pki.timestamp_authority() as url:
        assert sign(report, "designer", "--timestamp", f"{url}nothing") == 2
        assert "no timestamp was had" in capsys.readouterr().err
        assert sign(report, "designer", "--timestamp", url) == 0
    assert verify(report)["signatures"][0]["timestamped"]


def test_a_trial_key_says_what_it_is(tmp_path, report, capsys):
    key = tmp_path / "trial.p12"
    assert (run("trial-key", "--out", key), run("trial-key", "--out", key)) == (0, 2)
    assert run("sign", report, "--role", "designer", "--key", key, "--out", report) == 0
    assert run("verify", report) == 1
    assert run("verify", report, "--trust", key.with_suffix(".pem")) == 0
    assert capsys.readouterr().out.count("A TRIAL KEY was used") == 2


def test_one_key_in_two_roles_is_said(report, sign, verify, trust, capsys):
    key = written(report.with_name("one.p12"), pki.p12("Test both"))
    assert [run("sign", report, "--role", role, "--key", key, "--out", report) for role in ROLES[:2]] == [0, 0]
    assert "The same key has signed as designer" in capsys.readouterr().err
    assert run("verify", report, "--trust", trust) == 0
    assert "THE SAME KEY signed as designer and as checker" in capsys.readouterr().out


def test_a_key_for_encryption_is_refused_and_not_trusted(report, sign, verify, capsys):
    assert sign(report, usage="encryption") == 2
    assert "not for signing" in capsys.readouterr().err
    result = verify(written(report, signed(Bundle.read(report), "designer", pki.signer("Test", usage="encryption"))))
    assert (result["state"], result["signatures"][0]["distrust"]) == ("untrusted", "the certificate is not for signing")


def test_another_program_fills_an_empty_field_and_adds_a_fourth(either_report, sign, verify, tmp_path):
    assert output("pdfsig", either_report).count("not signed") == 3
    (store := tmp_path / "nss").mkdir()
    output("certutil", "-N", "-d", store, "--empty-password")
    output("pk12util", "-i", written(store / "k.p12", pki.p12("Test other")), "-d", store, "-W", pki.PASSPHRASE)

    def sign_with_poppler(*flags):
        output("pdfsig", "-nssdir", store, "-nick", "test", *flags, either_report, store / "out.pdf")
        (store / "out.pdf").replace(either_report)

    assert sign(either_report) == 0
    sign_with_poppler("-etsi", "-sign", "checker")
    assert sign(either_report, "approver") == 0
    sign_with_poppler("-add-signature", "-new-signature-field-name", "Client")
    result = verify(either_report)
    assert [(one["role"], one["change"], one["distrust"]) for one in result["signatures"]] == [
        (role, "", "") for role in (*ROLES, "Client")
    ]
    assert result["state"] == "verified"


@pytest.mark.parametrize(("issuer", "state"), [(pki.ROOT, "verified"), ("Another authority", "untrusted")])
def test_a_foreign_signature_is_judged_on_its_merits(report, sign, verify, issuer, state):
    sign(report)
    content = signers.sign_pdf(
        IncrementalPdfFileWriter(io.BytesIO(report.read_bytes())),
        signers.PdfSignatureMetadata("Client"),
        pki.signer("Test client", issuer=issuer),
        new_field_spec=fields.SigFieldSpec("Client", box=(50, 100, 300, 150)),
    )
    result = verify(written(report, content.getvalue()))
    assert (result["state"], result["signatures"][0]["trusted"]) == (state, True)
    assert "Look at what it covers" in result["cautions"][0]


def test_a_report_of_the_first_release_takes_another_signature(tmp_path, sign, verify):
    old = written(tmp_path / "old.pdf", (DATA / "format_1/slope.pdf").read_bytes())
    assert sign(old, "checker", "--allow-failed") == 0
    assert [one["unchanged"] for one in verify(old)["signatures"]] == [True, True]


def test_drawings_are_signed_and_tied_to_their_report(tmp_path, sign, verify, trust, capsys):
    job, folder = written(tmp_path / "job.toml", project(wall(height=1, length=3))), tmp_path / "out"
    run("build", job, "--out", folder, "--formats", "pdf,drawings", "--engine", "typst", "--detail", "summary")
    drawings = folder / "job.drawings.pdf"
    assert sign(drawings, "designer", "--allow-failed") == 0
    assert "Test designer" in output("pdftotext", "-l", "1", drawings, "-")
    result = verify(drawings)
    assert (result["state"], result["kind"], result["report"]["holds"]) == ("verified", "drawings", True)
    run("register", folder, "--trust", trust)
    assert "its report is job.pdf" in capsys.readouterr().out
    cr.write_report(footing(), folder, "job", formats=["pdf"], engine="typst")
    assert verify(drawings)["state"] == "differs"
    run("register", folder, "--trust", trust)
    assert "NO REPORT of this calculation" in capsys.readouterr().out
