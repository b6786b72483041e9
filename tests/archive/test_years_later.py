"""Expiry, revocation and renewal, with a local authority and a moved clock. Times are in days from today."""

import csv
import socket
import threading
import time
from contextlib import suppress

import pytest
import time_machine

from calcreport.archive.signatures import network
from tests.archive import pki
from tests.archive.conftest import footing_pdf
from tests.archive.forging import appended, blank_the_last_page
from tests.report.pages import ENGINES, verapdf
from tests.support import run, written

DESIGNER = pki.issued("Test designer")[1]


def on(day):
    return time_machine.travel(pki.day(day))


def date(day):
    return f"{pki.day(day):%Y-%m-%d}"


def stamped(sign, report, *flags, until=3000, **details):
    with pki.timestamp_authority(own=pki.clock((-1, until))) as url:
        return sign(report, "designer", "--timestamp", url, *flags, **details)


def renew(path, until, *flags):
    with pki.timestamp_authority(own=pki.clock((-1, until))) as url:
        return run("renew", path, "--timestamp", url, *flags)


def test_renewals_carry_a_signature_for_thirty_years(report, sign, verify, trust):
    stamped(sign, report)
    first = report.read_bytes()
    with on(2900):
        result = verify(report)
        assert (result["state"], result["renew_by"]) == ("verified", date(3000))
        assert renew(report, 7000, "--trust", trust) == 0
    with on(6900):
        assert renew(report, 12_000, "--trust", trust) == 0
    with on(11_000):
        result = verify(report)
        assert (result["state"], result["renew_by"]) == ("verified", date(12_000))
        assert result["signatures"][0]["time"][:10] <= date(1)
        assert [(one["time"][:10], one["trusted"]) for one in result["renewals"]] == [
            (date(2900), True),
            (date(6900), True),
        ]
    with on(12_001):
        assert verify(report)["state"] == "untrusted"
    assert report.read_bytes().startswith(first)


def test_a_renewal_after_the_first_timestamp_expired_is_too_late(report, sign, verify, trust, capsys):
    stamped(sign, report)
    with on(3001):
        assert verify(report)["state"] == "untrusted"
        assert renew(report, 7000, "--trust", trust) == 1
        assert "the designer is not trusted" in capsys.readouterr().out
        assert verify(report)["state"] == "untrusted"


def test_a_renewal_saves_a_signature_that_had_no_timestamp_and_lets_others_sign(report, sign, verify):
    sign(report)
    assert verify(report)["renew_by"] == date(400)
    assert (renew(report, 3000), sign(report, "checker")) == (0, 0)
    assert verify(report)["state"] == "verified"
    with on(500):
        assert [one["trusted"] for one in verify(report)["signatures"]] == [True, False]


@pytest.mark.parametrize(
    "own", [pki.clock((-1, 3000), issuer="Another authority"), pki.clock((-1, 3000), usage="signing")]
)
def test_a_stranger_s_timestamp_proves_nothing_and_spoils_nothing(report, sign, verify, own):
    sign(report)
    with pki.timestamp_authority(own=own) as url:
        assert run("renew", report, "--timestamp", url) == 0
    assert verify(report)["state"] == "verified"
    with on(500):
        assert verify(report)["state"] == "untrusted"


@pytest.mark.parametrize("kind", ["list", "response"])
@pytest.mark.parametrize(
    ("revoked", "has_timestamp", "state"),
    [(-5, True, "untrusted"), (9, True, "verified"), (5, True, "verified"), (5, False, "untrusted")],
)
def test_revoked_before_or_after_signing(report, sign, verify, kind, revoked, has_timestamp, state):
    stamped(sign, report) if has_timestamp else sign(report)
    data = pki.revocation_list(9, (DESIGNER, revoked)) if kind == "list" else pki.ocsp_response(9, DESIGNER, revoked)
    evidence = written(report.with_name("evidence.der"), data)
    with on(10):
        assert verify(report)["state"] == "verified"
        told = verify(report, "--evidence", evidence)
        renew(report, 7000, "--evidence", evidence)
    with on(5000):
        kept = verify(report)
    for result in (told, kept):
        assert (result["state"], result["signatures"][0]["revoked"][:10]) == (state, date(revoked))


def test_a_forged_list_says_nothing(report, sign, verify):
    sign(report)
    forged = written(report.with_name("a.crl"), pki.revocation_list(0, (DESIGNER, -5), key="Another authority"))
    result = verify(report, "--evidence", forged)
    assert result["state"] == "verified" and "not checked" in result["signatures"][0]["revocation"]


def test_a_revoked_timestamp_authority_no_longer_vouches(report, sign, verify):
    stamped(sign, report)
    clock = pki.issued(**pki.clock((-1, 3000)))[1]
    evidence = written(report.with_name("a.crl"), pki.revocation_list(460, (clock, 450)))
    with on(500):
        assert [verify(report, *flags)["state"] for flags in ([], ["--evidence", evidence])] == [
            "verified",
            "untrusted",
        ]


def test_evidence_from_files_is_embedded_and_a_revoked_key_cannot_sign(report, sign, verify, tmp_path, capsys):
    def files(*revoked):
        contents = [pki.authority_pem(pki.MIDDLE) + pki.authority_pem(), pki.revocation_list(0, issuer=pki.MIDDLE)]
        contents.append(pki.revocation_list(0, *revoked))
        return [f"--evidence={written(tmp_path / f'{at}.der', content)}" for at, content in enumerate(contents)]

    assert sign(report, "designer", *files((pki.authority(pki.MIDDLE)[1], -3)), issuer=pki.MIDDLE) == 2
    assert "Test intermediate was revoked" in capsys.readouterr().err
    assert sign(report, "designer", "--evidence", report) == 2
    assert stamped(sign, report, *files(), issuer=pki.MIDDLE) == 0
    with on(2000):
        result = verify(report)
    assert (result["state"], result["signatures"][0]["revocation"]) == (
        "verified",
        f"It was not revoked as of {date(0)}.",
    )


@pytest.mark.parametrize("offered", ["ocsp", "list", "nothing"])
def test_evidence_is_fetched_only_when_asked(report, sign, verify, capsys, offered):
    files = {"issuer": pki.authority()[1].public_bytes(pki.DER)}
    with pki.timestamp_authority(files=files) as url:
        certificate = pki.issued("Test designer", url=url)[1]
        files[offered] = pki.ocsp_response(0, certificate) if offered == "ocsp" else pki.revocation_list(0)
        status = sign(report, "designer", "--fetch", url=url)
        if offered == "nothing":
            assert status == 2 and "revocation data for Test designer was not had" in capsys.readouterr().err
            assert sign(report, url=url) == 0
    assert ("not revoked" in verify(report)["signatures"][0]["revocation"]) == (offered != "nothing")


def test_the_proxy_is_used(report, sign, verify, monkeypatch):
    with pki.timestamp_authority() as proxy, socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}/"
        assert sign(report, "designer", "--timestamp", url) == 2
        monkeypatch.setenv("http_proxy", proxy)
        assert sign(report, "designer", "--timestamp", url) == 0
    assert verify(report)["signatures"][0]["timestamped"]


def test_an_authority_that_never_finishes_is_given_up(report, sign, monkeypatch, capsys):
    def drip(server):
        with suppress(OSError), server.accept()[0] as connection:
            connection.sendall(b"HTTP/1.0 200 OK\r\n\r\n")
            while connection.send(b"0"):
                time.sleep(0.05)

    monkeypatch.setattr(network, "SECONDS", 0.5)
    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=drip, args=[server], daemon=True).start()
        assert sign(report, "designer", "--timestamp", f"http://127.0.0.1:{server.getsockname()[1]}/") == 2
    assert "no answer in 0.5 seconds" in capsys.readouterr().err
    assert sign(report, "designer", "--timestamp", report.as_uri()) == 2
    assert "must start with http" in capsys.readouterr().err


def test_a_folder_is_renewed_and_the_register_says_when(tmp_path, sign, trust, capsys):
    (folder := tmp_path / "archive").mkdir()
    paths = [written(folder / f"{engine}.pdf", footing_pdf(engine)) for engine in ENGINES]
    evidence = written(tmp_path / "a.crl", pki.revocation_list(0))
    assert [sign(path, "designer", "--evidence", evidence, "--evidence", trust) for path in paths] == [0, 0]
    others = {"draft.pdf": footing_pdf("typst"), "bad.pdf": appended(paths[0].read_bytes(), blank_the_last_page)}
    for name, content in others.items():
        written(folder / name, content)
    with on(100):
        run("register", folder, "--trust", trust)
        assert f"by {date(400)}: typst.pdf" in capsys.readouterr().out
        assert renew(folder, 3000, "--trust", trust) == 1
        run("register", folder, "--trust", trust, "--csv", tmp_path / "r.csv")
    assert all((folder / name).read_bytes() == content for name, content in others.items())
    with (tmp_path / "r.csv").open(encoding="utf-8-sig") as file:
        assert [row["renew by"] for row in csv.DictReader(file)] == ["", "", date(3000), date(3000)]
    assert set(verapdf(paths).values()) == {"PASS"}
