import json

import pytest

import calcreport as cr
from tests.archive import pki
from tests.support import footing, run, written


@pytest.fixture(autouse=True)
def passphrase(monkeypatch):
    monkeypatch.setenv("CALCREPORT_KEY_PASSPHRASE", pki.PASSPHRASE)


@pytest.fixture
def report(tmp_path):
    return cr.write_report(footing(), tmp_path, "report", formats=["pdf"])[0]


@pytest.fixture
def sign(tmp_path):
    """Signs a file in place, and gives the exit status."""

    def sign(path, role="designer", *flags, **details):
        key = written(tmp_path / "key.p12", pki.p12(f"Test {role}", **details))
        return run("sign", path, "--role", role, "--key", key, "--out", path, *flags)

    return sign


@pytest.fixture
def trust(tmp_path):
    return written(tmp_path / "authority.pem", pki.authority_pem())


@pytest.fixture
def verify(trust, capsys):
    def verify(path):
        capsys.readouterr()
        status = run("verify", path, "--trust", trust, "--json")
        result = json.loads(capsys.readouterr().out)
        assert status == (result["state"] != "verified")
        return result

    return verify
