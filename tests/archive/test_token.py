"""A token, as SoftHSM plays one."""

import subprocess
from pathlib import Path

import pkcs11
import pytest
from cryptography.hazmat.primitives import serialization
from pkcs11 import Attribute
from pkcs11.util.rsa import decode_rsa_private_key
from pkcs11.util.x509 import decode_x509_certificate

from calcreport.cli import secrets
from calcreport.engine.errors import ProjectError
from tests.archive import pki
from tests.support import run, written

LIBRARY = Path("/usr/lib/softhsm/libsofthsm2.so")


@pytest.fixture
def hold(tmp_path, monkeypatch):
    """Puts a key and its certificate on a fresh token, under the one label, and gives its serial number."""
    monkeypatch.setenv("SOFTHSM2_CONF", str(written(tmp_path / "hsm.conf", f"directories.tokendir = {tmp_path}\n")))
    command = ["softhsm2-util", "--init-token", "--free", "--label", "DSC", "--so-pin", "0000", "--pin", pki.PASSPHRASE]
    subprocess.run(command, check=True, capture_output=True)
    (library := pkcs11.lib(str(LIBRARY.resolve()))).reinitialize()

    def hold(name, asks_again=False, **details):
        key, certificate = pki.issued(name, **details)
        der = key.private_bytes(pki.DER, serialization.PrivateFormat.TraditionalOpenSSL, serialization.NoEncryption())
        kept = {Attribute.ID: name.encode(), Attribute.LABEL: "mine", Attribute.TOKEN: True}
        with library.get_token(token_label="DSC").open(True, pki.PASSPHRASE) as session:
            session.create_object(decode_rsa_private_key(der) | kept | {Attribute.ALWAYS_AUTHENTICATE: asks_again})
            session.create_object(decode_x509_certificate(certificate.public_bytes(pki.DER)) | kept)
        return f"{certificate.serial_number:X}"

    return hold


def sign(report, role="designer", *flags):
    return run("sign", report, "--token", LIBRARY, "--out", report, "--role", role, *flags)


def test_the_signing_certificate_is_chosen_by_its_usage(report, hold, verify, capsys):
    encrypting = hold("Test encrypting", usage="encryption")
    assert sign(report) == 2
    assert "may not sign" in capsys.readouterr().err
    hold("Test login", usage="login")
    hold("Test expired", days=(-400, -1))
    first = hold("Test first")
    assert sign(report) == 0
    second = hold("Test second", asks_again=True)
    assert sign(report, "checker") == 2
    listed = capsys.readouterr().err
    assert first in listed and second in listed and encrypting not in listed
    assert sign(report, "checker", "--certificate", encrypting) == 2
    assert sign(report, "checker", "--certificate", second.lower()) == 0
    result = verify(report)
    assert (result["state"], [one["signer"] for one in result["signatures"]]) == (
        "verified",
        ["Test first", "Test second"],
    )


def test_a_leftover_passphrase_is_not_tried_twice(report, hold, monkeypatch, capsys):
    hold("Test token")
    monkeypatch.setenv("CALCREPORT_KEY_PASSPHRASE", "123456")
    assert sign(report) == 2
    assert "the PIN is wrong" in capsys.readouterr().err
    assert sign(report) == 2
    assert "was not tried" in capsys.readouterr().err
    monkeypatch.setenv("CALCREPORT_TOKEN_PIN", pki.PASSPHRASE)
    assert sign(report) == 0


def test_a_terminal_is_asked_and_a_script_never_takes_the_last_try(monkeypatch):
    monkeypatch.setattr(secrets, "getpass", lambda prompt: f"typed at {prompt}")
    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    assert secrets.pin(False, False).startswith("typed")
    monkeypatch.setenv("CALCREPORT_TOKEN_PIN", "1234")
    assert "LOCKS IT" in secrets.pin(True, True)
    monkeypatch.setattr("sys.stdin.isatty", lambda: False)
    with pytest.raises(ProjectError, match="none was tried"):
        secrets.pin(True, True)
