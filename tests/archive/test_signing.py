import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import calcreport as cr
from calcreport.archive.signing import signed
from calcreport.report.bundle import ROLES, Bundle
from tests.archive import pki
from tests.report.pages import ENGINES
from tests.report.showcase import picture
from tests.support import ROOT, footing, run, written


def output(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


@pytest.mark.parametrize("engine", ENGINES)
def test_the_same_inputs_give_the_same_bytes(tmp_path, engine):
    (saved,) = cr.write_report(
        footing(date="2025-03-14", office="சாலை ₹ पथ", logo=picture()), tmp_path, "a", formats=["json"]
    )
    for seed in "12":
        environment = os.environ | {"PYTHONHASHSEED": seed, "TZ": f"UTC+{seed}"}
        output(
            sys.executable,
            "-m",
            "calcreport",
            "build",
            saved,
            "--out",
            tmp_path / seed,
            "--engine",
            engine,
            env=environment,
            cwd=ROOT,
        )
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


def test_a_token(tmp_path, report, verify, monkeypatch, capsys):
    import pkcs11
    from cryptography.hazmat.primitives import serialization as s
    from pkcs11.util.x509 import decode_x509_certificate

    library = next(Path("/usr/lib").glob("softhsm/libsofthsm2.so"))
    monkeypatch.setenv("SOFTHSM2_CONF", str(written(tmp_path / "hsm.conf", f"directories.tokendir = {tmp_path}\n")))
    key, certificate = pki.issued("Test token")
    pem = written(tmp_path / "key.pem", key.private_bytes(s.Encoding.PEM, s.PrivateFormat.PKCS8, s.NoEncryption()))
    pin = ["--pin", pki.PASSPHRASE]
    output("softhsm2-util", "--init-token", "--free", "--label", "DSC", "--so-pin", "0000", *pin)
    output("softhsm2-util", "--import", pem, "--token", "DSC", "--label", "key", "--id", "01", *pin)
    with pkcs11.lib(str(library.resolve())).get_token(token_label="DSC").open(True, pki.PASSPHRASE) as session:
        details = {pkcs11.Attribute.ID: b"\x01", pkcs11.Attribute.LABEL: "mine", pkcs11.Attribute.TOKEN: True}
        session.create_object(decode_x509_certificate(certificate.public_bytes(s.Encoding.DER)) | details)

    command = ("sign", report, "--token", library, "--out", report, "--role")
    assert run(*command, "designer") == 0
    result = verify(report)
    assert (result["state"], result["signatures"][0]["signer"]) == ("verified", "Test token")
    monkeypatch.setenv("CALCREPORT_KEY_PASSPHRASE", "123456")
    assert run(*command, "checker") == 2
    assert "the PIN is wrong" in capsys.readouterr().err
