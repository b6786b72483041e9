"""Who is trusted: revocation, weak algorithms, and the files that `--trust` takes. Times are in days from today."""

import codecs
import io
import json
from itertools import combinations

import pytest
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.serialization import pkcs7
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import signers, timestamps

from calcreport.archive.signatures.evidence import Evidence, items_in
from calcreport.archive.signatures.examining import read_trusted
from calcreport.archive.signatures.signing import signed
from calcreport.archive.signatures.trust import standing_of
from calcreport.engine.errors import ProjectError
from calcreport.report.attachments.bundle import Bundle
from tests.archive import pki
from tests.support import run, written

ROOT, MIDDLE, DESIGNER = pki.authority()[1], pki.authority(pki.MIDDLE)[1], pki.issued("Test designer")[1]
LOWER = pki.issued("Test lower", pki.MIDDLE, usage="authority")[1]
CHAIN = [ROOT, MIDDLE, LOWER, pki.issued("Test designer", "Test lower")[1]]
NAMES = [pki.ROOT, pki.MIDDLE, "Test lower", "Test designer"]


def loaded(*things):
    return [items_in(one if isinstance(one, bytes) else one.public_bytes(pki.DER))[0] for one in things]


def standing(certificate, day, roots, *evidence):
    return standing_of(loaded(certificate)[0], pki.day(day), loaded(*roots), Evidence().add(loaded(*evidence)))


def given(report, *contents):
    return [f"--evidence={written(report.with_name(f'{at}.der'), content)}" for at, content in enumerate(contents)]


def signed_on(report, day):
    with pki.timestamp_authority(day) as url:
        return written(report, signed(Bundle.read(report), "designer", pki.signer("Test designer"), url))


def word(kind, on, revoked=None, **details):
    if kind == "response":
        return pki.ocsp_response(on, DESIGNER, revoked, **details)
    return pki.revocation_list(on, *[(DESIGNER, revoked)] * (revoked is not None), **details)


@pytest.mark.parametrize("revoked", [1, 2, 3])
def test_trusting_more_never_hides_a_revocation(revoked):
    revocations = pki.revocation_list(0, (CHAIN[revoked], -5), issuer=NAMES[revoked - 1])
    for trusted in (some for count in range(1, 5) for some in combinations(range(4), count)):
        roots, others = ([CHAIN[at] for at in range(4) if (at in trusted) == wanted] for wanted in (True, False))
        found = standing(CHAIN[3], 0, roots, *others, revocations)
        assert not standing(CHAIN[3], 0, roots, *others).fault
        if min(trusted) <= revoked:
            assert (found.revoked.whose, found.holds_at(pki.day(0))) == (NAMES[revoked], False), trusted


def test_trusting_an_expired_authority_does_not_renew_it():
    lapsed = pki.issued("Test lower", days=(-400, -5), usage="authority")[1]
    assert all(standing(CHAIN[3], 0, roots, lapsed).has_expired for roots in ([ROOT], [ROOT, lapsed], [lapsed]))


def test_a_trusted_signer_cannot_shed_a_revocation_by_certifying_the_same_key():
    own = pki.issued("Test designer", "Test designer")[1]
    assert not standing(own, 0, [ROOT, DESIGNER], word("list", 0, -5)).holds_at(pki.day(0))


@pytest.mark.parametrize("made", [pki.revocation_list, lambda on, issuer: pki.ocsp_response(on, LOWER, issuer=issuer)])
def test_an_intermediate_trusted_alone_can_clear_a_certificate(made):
    assert standing(LOWER, 0, [MIDDLE], made(0, issuer=pki.MIDDLE)).clear_until == pki.day(0)


def test_a_revoked_intermediate_that_is_trusted_too(report, sign, verify):
    sign(report, issuer=pki.MIDDLE)
    middle = written(report.with_name("middle.pem"), pki.authority_pem(pki.MIDDLE))
    result = verify(report, "--trust", middle, *given(report, pki.revocation_list(0, (MIDDLE, -5))))
    assert result["state"] == "untrusted" and "intermediate was REVOKED" in result["signatures"][0]["distrust"]
    lists = given(report, pki.revocation_list(0), pki.revocation_list(0, issuer=pki.MIDDLE))
    result = verify(report, "--trust", middle, *lists)
    assert (result["state"], result["cautions"]) == ("verified", [])
    assert "not revoked as of" in result["signatures"][0]["revocation"]


@pytest.mark.parametrize("kind", ["list", "response"])
def test_a_key_is_unsafe_from_the_day_that_its_authority_gives(report, verify, kind):
    signed_on(report, -20)
    assert verify(report, *given(report, word(kind, 0, -10, invalid=-15)))["state"] == "verified"
    result = verify(report, *given(report, word(kind, 0, -10, invalid=-30)))
    assert result["state"] == "untrusted"
    assert f"{pki.day(-10):%Y-%m-%d}, with effect from {pki.day(-30):%Y-%m-%d}" in result["signatures"][0]["distrust"]


@pytest.mark.parametrize("kind", ["list", "response"])
def test_a_hold_ends_and_a_revocation_does_not(kind):
    def holds(*words):
        return [standing(DESIGNER, day, [ROOT], *words).holds_at(pki.day(day)) for day in (-40, -25, -5)]

    held, clear = word(kind, -28, -30, hold=True), word(kind, -20)
    assert holds(held, clear) == [True, False, True]
    assert holds(held) == holds(held, word(kind, -29)) == holds(word(kind, -28, -30), clear) == [True, False, False]
    assert holds(held, clear, word(kind, -9, -10, hold=True)) == [True, False, False]
    for unusable in ({"key": "Another authority"}, {"point": "urn:another"}):
        assert holds(held, pki.revocation_list(-20, **unusable)) == [True, False, False]


@pytest.mark.parametrize("oddity", [{"point": "urn:another"}, {"critical": True}])
def test_a_list_that_cannot_clear_a_certificate_can_revoke_it(report, sign, verify, oddity):
    sign(report)
    assert verify(report, *given(report, word("list", 0, -5, **oddity)))["state"] == "untrusted"
    result = verify(report, *given(report, word("list", 0, **oddity)))
    assert result["state"] == "verified" and "NOT USED for Test designer" in result["cautions"][0]
    assert "not checked" in result["signatures"][0]["revocation"]


def test_evidence_that_is_not_used_is_told_of(report, sign, verify, capsys):
    forged, other = word("list", 0, -5, key="Another authority"), pki.revocation_list(0, issuer=pki.MIDDLE)
    sign(report)
    assert "Test designer is REVOKED, but it was NOT USED" in verify(report, *given(report, forged))["cautions"][0]
    for astray in (other, pki.ocsp_response(0, MIDDLE)):
        assert "speaks of no trusted certificate" in verify(report, *given(report, astray))["cautions"][0]
    assert verify(report, *given(report, other, word("list", 0)))["cautions"] == []


def test_an_embedded_claim_of_revocation_is_told_of_too(report, sign, verify, capsys):
    assert sign(report, "designer", *given(report, pki.authority_pem(), word("list", 0, -5, key="Another"))) == 0
    assert "NOT USED" in capsys.readouterr().err and "is REVOKED" in verify(report)["cautions"][0]


def test_an_elliptic_key_draws_no_caution(report, verify):
    result = verify(written(report, signed(Bundle.read(report), "designer", pki.signer("Test EC"))))
    assert (result["state"], result["cautions"]) == ("verified", [])


def test_a_signer_trusted_alone_is_still_held_to_its_authority_s_list(report, sign, capsys):
    def verified(*evidence):
        capsys.readouterr()
        run("verify", report, "--json", "--trust", own, *given(report, word("list", 0, -5), *evidence))
        return json.loads(capsys.readouterr().out)

    sign(report)
    own = written(report.with_name("own.pem"), DESIGNER.public_bytes(pki.PEM))
    assert verified(pki.authority_pem())["state"] == "untrusted"
    assert "is REVOKED" in verified()["cautions"][0]


@pytest.mark.parametrize(("digest", "name"), [("md5", "MD5"), ("sha1", "SHA-1")])
def test_a_signature_with_a_broken_digest_is_not_trusted(report, sign, verify, digest, name):
    sign(report)
    details = signers.PdfSignatureMetadata("checker", md_algorithm=digest)
    writer = IncrementalPdfFileWriter(io.BytesIO(report.read_bytes()))
    result = verify(written(report, signers.sign_pdf(writer, details, pki.signer("Test checker")).getvalue()))
    assert (result["state"], [one["trusted"] for one in result["signatures"]]) == ("untrusted", [True, False])
    assert name in result["signatures"][1]["distrust"]


def test_a_short_key_and_a_weak_timestamp_draw_a_caution(report, verify, capsys):
    key = written(report.with_name("short.p12"), pki.p12("Test RSA-1024"))
    assert run("sign", report, "--role", "designer", "--key", key, "--out", report) == 0
    assert "only 1024 bits" in capsys.readouterr().err
    clock = pki.signer(**pki.clock())
    stamper = signers.PdfTimeStamper(timestamps.DummyTimeStamper(clock.signing_cert, clock.signing_key))
    stamped = stamper.timestamp_pdf(IncrementalPdfFileWriter(io.BytesIO(report.read_bytes())), "sha1")
    result = verify(written(report, stamped.getvalue()))
    stamp, signature = result["cautions"]
    assert result["state"] == "verified" and "TIMESTAMP was made with SHA-1" in stamp and "1024 bits" in signature


PEMS = [one.public_bytes(pki.PEM) for one in (ROOT, MIDDLE)]
KEY = pki.key_of(pki.ROOT).private_bytes(pki.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
FORMS = {
    "p7b": pkcs7.serialize_certificates([ROOT, MIDDLE], pki.DER),
    "p7b as text": pkcs7.serialize_certificates([ROOT, MIDDLE], pki.PEM),
    "marked": codecs.BOM_UTF8 + b"".join(PEMS).replace(b"\n", b"\r\n"),
    "marked and joined": b"".join(codecs.BOM_UTF8 + one.strip() for one in PEMS),
    "UTF-16": b"".join(PEMS).decode().encode("utf-16"),
    "with remarks and a key": b"Our authority\n" + KEY + b"".join(PEMS),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_forms_of_a_file_of_certificates(tmp_path, form):
    found = read_trusted([written(tmp_path / "authority", FORMS[form])])
    assert {one.dump() for one in found} == {one.public_bytes(pki.DER) for one in (ROOT, MIDDLE)}


@pytest.mark.parametrize(
    "content",
    [b"", KEY, PEMS[0][:300], FORMS["p7b"][:900], pki.revocation_list(0)],
    ids=["empty", "a key", "cut PEM", "cut p7b", "a list"],
)
def test_a_file_with_no_certificate_to_trust(tmp_path, content):
    with pytest.raises(ProjectError, match="holds no certificate"):
        read_trusted([written(tmp_path / "authority", content)])
