"""A token, as SoftHSM plays one."""

import subprocess
from pathlib import Path
from types import SimpleNamespace

import pkcs11
import pytest
from cryptography.hazmat.primitives import serialization
from pkcs11 import Attribute, Mechanism, TokenFlag
from pkcs11.util.ec import decode_ec_private_key
from pkcs11.util.rsa import decode_rsa_private_key
from pkcs11.util.x509 import decode_x509_certificate

from calcreport.archive.signatures import token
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
        decode = decode_ec_private_key if name.endswith("EC") else decode_rsa_private_key
        kept = {Attribute.ID: name.encode(), Attribute.LABEL: "mine", Attribute.TOKEN: True}
        with library.get_token(token_label="DSC").open(True, pki.PASSPHRASE) as session:
            session.create_object(decode(der) | kept | {Attribute.ALWAYS_AUTHENTICATE: asks_again})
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


def pose(monkeypatch, flags=0, without=(), refusal=None):
    """SoftHSM with other flags or fewer mechanisms, and a keypad. Gives the PINs that it is sent."""
    find, sent = token._token, []

    def posing(*arguments):
        real = find(*arguments)

        def opened(user_pin):
            sent.append(user_pin)
            if refusal:
                raise refusal
            return real.open(user_pin=pki.PASSPHRASE if user_pin is pkcs11.PROTECTED_AUTH else user_pin)

        slot = SimpleNamespace(get_mechanisms=lambda: set(real.slot.get_mechanisms()) - set(without))
        return SimpleNamespace(flags=real.flags | flags, slot=slot, open=opened)

    monkeypatch.setattr(token, "_token", posing)
    return sent


def test_a_token_with_a_keypad_takes_its_own_pin(report, hold, verify, monkeypatch, capsys):
    hold("Test token")
    sent = pose(monkeypatch, TokenFlag.PROTECTED_AUTHENTICATION_PATH)
    assert sign(report) == 0
    assert "own keypad" in capsys.readouterr().err
    monkeypatch.setenv("CALCREPORT_TOKEN_PIN", pki.PASSPHRASE)
    assert sign(report, "checker") == 0
    assert (sent, verify(report)["state"]) == ([pkcs11.PROTECTED_AUTH, pki.PASSPHRASE], "verified")
    assert secrets.pin_or_pad(True, True) is None
    assert "LOCKS IT" in capsys.readouterr().err


def test_a_keypad_that_is_cancelled_signs_nothing(report, hold, monkeypatch, capsys):
    pose(monkeypatch, TokenFlag.PROTECTED_AUTHENTICATION_PATH, refusal=pkcs11.FunctionCancelled)
    assert sign(report) == 2
    assert "the PIN was not entered" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["Test token", "Test EC"])
def test_a_token_that_cannot_hash_is_given_the_digest(report, hold, verify, monkeypatch, name):
    hold(name)
    pose(monkeypatch, without=[Mechanism.SHA256_RSA_PKCS, Mechanism.ECDSA_SHA256])
    for hashing in ("RSA_MECH_MAP", "ECDSA_MECH_MAP"):
        monkeypatch.setattr(f"pyhanko.sign.pkcs11.{hashing}", {})
    assert (sign(report), verify(report)["state"]) == (0, "verified")


def test_a_file_that_is_no_library(report, trust, capsys):
    assert run("sign", report, "--token", trust, "--out", report, "--role", "designer") == 2
    assert "the token cannot be used" in capsys.readouterr().err
