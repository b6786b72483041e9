import json
import os
from functools import cache

import pytest

from tests.archive import pki
from tests.report.pages import ENGINES
from tests.support import footing, rendered, run, written


@pytest.fixture(autouse=True)
def passphrase(monkeypatch):
    monkeypatch.setenv("CALCREPORT_KEY_PASSPHRASE", pki.PASSPHRASE)
    for name in [name for name in os.environ if name.lower().endswith("_proxy") or name == "CALCREPORT_TOKEN_PIN"]:
        monkeypatch.delenv(name)


@pytest.fixture
def report(tmp_path):
    return written(tmp_path / "report.pdf", footing_pdf("typst"))


@pytest.fixture(params=ENGINES)
def either_report(request, tmp_path):
    return written(tmp_path / "report.pdf", footing_pdf(request.param))


@cache
def footing_pdf(engine):
    return rendered(footing().record(), "pdf", engine=engine)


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
    def verify(path, *flags):
        capsys.readouterr()
        status = run("verify", path, "--trust", trust, "--json", *flags)
        result = json.loads(capsys.readouterr().out)
        assert status == (result["state"] != "verified")
        return result

    return verify
