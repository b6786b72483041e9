"""A fault in a library is no verdict, and a damaged file is no fault in a library."""

import random
import re
import sys
from pathlib import Path

import pytest
from pyhanko.pdf_utils import generic, misc
from pyhanko.pdf_utils.reader import PdfFileReader

from calcreport.archive.signatures.evidence import items_in
from calcreport.archive.signatures.examining import signatures_of
from calcreport.archive.signatures.signing import signed
from calcreport.cli import main
from calcreport.engine.errors import ProjectError
from calcreport.report.attachments import bundle
from calcreport.report.attachments.bundle import Bundle
from calcreport.report.attachments.damage import LibraryFault, blame_the_file
from calcreport.report.attachments.specimen import refilled_pdf
from tests.archive import pki
from tests.archive.conftest import footing_pdf
from tests.archive.forging import appended
from tests.support import run, written

DESIGNER = pki.issued("Test designer")[1]
ROOTS = items_in(pki.authority_pem())


@pytest.fixture(scope="module")
def whole():
    """Signed, with a timestamp and with revocation data of both kinds."""
    evidence = [*ROOTS, *items_in(pki.revocation_list(0)), *items_in(pki.ocsp_response(0, DESIGNER))]
    with pki.timestamp_authority() as url, pytest.MonkeyPatch.context() as patch:
        patch.setenv("no_proxy", "*")
        report = Bundle.read(Path(), footing_pdf("typst"))
        return signed(report, "designer", pki.signer("Test designer"), url, given=evidence)


def raising(kind):
    def broken(*_, **__):
        raise kind("changed")

    return broken


@pytest.mark.parametrize("kind", [TypeError, AttributeError, KeyError, ValueError, RuntimeError])
@pytest.mark.parametrize(
    "place",
    [
        "calcreport.archive.signatures.revocation.verify_crl",
        "calcreport.archive.signatures.revocation.verify_ocsp_response",
        "calcreport.archive.signatures.trust.CertificateValidator",
        "calcreport.archive.signatures.examining.validate_pdf_signature",
        "calcreport.archive.signatures.examining.enumerate_sig_fields",
        "pyhanko.pdf_utils.reader.PdfFileReader.get_historical_resolver",
        "pyhanko.pdf_utils.reader.PdfFileReader.__init__",
        "asn1crypto.crl.CertificateList.load",
    ],
)
def test_a_fault_in_a_library_is_no_verdict(whole, monkeypatch, place, kind):
    monkeypatch.setattr(place, raising(kind))
    with pytest.raises(LibraryFault, match="changed"):
        signatures_of(Bundle.read(Path(), whole), ROOTS)


@pytest.mark.parametrize("command", ["verify", "register"])
def test_its_exit_status_is_70(whole, tmp_path, trust, monkeypatch, capsys, command):
    path = written(tmp_path / "a.pdf", whole)
    monkeypatch.setattr("calcreport.archive.signatures.revocation.verify_crl", lambda one_argument: None)
    with pytest.raises(LibraryFault) as raised:
        run(command, path if command == "verify" else tmp_path, "--trust", trust)
    assert main._failed(raised.value) == 70
    said = capsys.readouterr()
    assert said.out == "" and "This is no verdict" in said.err


@pytest.mark.parametrize(
    "place",
    [
        "pyhanko.sign.signers.SimpleSigner.load_pkcs12_data",
        "pyhanko.sign.signers.PdfSigner.sign_pdf",
        "calcreport.archive.signatures.network.validate_tst_signed_data",
        "calcreport.archive.signatures.network._opener",
    ],
)
def test_a_fault_while_signing_is_not_laid_on_the_key_or_the_authority(report, sign, monkeypatch, place):
    with pki.timestamp_authority() as url:
        monkeypatch.setattr(place, raising(TypeError))
        with pytest.raises((TypeError, LibraryFault), match="changed"):
            sign(report, "designer", "--timestamp", url)


@pytest.mark.parametrize(
    "fault", [lambda: len(1, 2), lambda: sys.gone, lambda: PdfFileReader.__new__(PdfFileReader).gone]
)
def test_a_changed_interface_is_found_where_no_specimen_goes(fault):
    with pytest.raises((TypeError, AttributeError)) as raised:
        fault()
    with pytest.raises(LibraryFault):
        blame_the_file(raised.value, lambda: None)


def test_a_reworded_error_is_noticed(monkeypatch):
    def reworded(stream, strict=True):
        try:
            return PdfFileReader(stream, strict)
        except misc.PdfReadError:
            raise misc.PdfReadError("other words") from None

    content = refilled_pdf(bundle.specimen_files(), "designer")
    assert Bundle.read(Path(), content).record == b"{}"
    monkeypatch.setattr("pyhanko.pdf_utils.reader.PdfFileReader", reworded)
    with pytest.raises(LibraryFault):
        Bundle.read(Path(), content)


@pytest.mark.parametrize("key", ["/AcroForm", "/Names", "/Pages", "/DSS"])
@pytest.mark.parametrize("value", [generic.NumberObject(7), generic.NullObject(), generic.ArrayObject()], ids=type)
def test_a_value_of_the_wrong_kind_is_the_file_s_fault(whole, report, verify, key, value):
    def spoil(writer):
        writer.root[key] = value
        writer.update_root()

    assert verify(written(report, appended(whole, spoil)))["state"] == "altered"


def damaged(content, start, end, rounds):
    choose = random.Random(1)
    for _ in range(rounds):
        at = choose.randrange(start, end)
        yield at, content[:at] + bytes([choose.choice(b"0123456789ABCDEF/[<( ")]) + content[at + 1 :]


def test_a_damaged_signature_gets_an_answer(whole, rounds=25):
    room = re.search(rb"/Contents <([0-9A-Fa-f]+?)0{100,}>", whole)
    places = [room.span(1), (len(footing_pdf("typst")), room.start()), (room.end(), len(whole))]
    for at, content in (one for place in places for one in damaged(whole, *place, rounds)):
        try:
            found = signatures_of(Bundle.read(Path(), content), ROOTS)
        except ProjectError:
            continue
        # Not all of a signature's own bytes are covered by it.
        assert content == whole or room.start(1) <= at < room.end(1) or found.changes or not found.signatures


def test_an_unknown_digest_is_the_file_s_fault(whole):
    for found in list(re.finditer(rb"0609608648016503040201", whole))[:4]:
        content = whole[: found.end() - 2] + b"7F" + whole[found.end() :]
        assert signatures_of(Bundle.read(Path(), content), ROOTS).signatures[0].role == "designer"


def test_an_authority_s_key_of_an_unknown_kind_is_the_file_s_fault(whole):
    odd = ROOTS[0].dump().replace(bytes.fromhex("2a864886f70d0101010500"), bytes.fromhex("2a864886f70d01017f0500"))
    assert signatures_of(Bundle.read(Path(), whole), items_in(odd)).changes == []


def test_damaged_evidence_gets_an_answer(whole, rounds=25):
    report = Bundle.read(Path(), whole)
    for sound in (pki.revocation_list(0, (DESIGNER, 0)), pki.ocsp_response(0, DESIGNER), ROOTS[0].dump()):
        for _, content in damaged(sound, 0, len(sound), rounds):
            assert signatures_of(report, ROOTS, items_in(content)).changes == []
