"""Signing with a PKCS#11 token. The key stays in it, and a PIN is tried once, since a few wrong ones lock it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

import pkcs11
from asn1crypto import x509
from pkcs11 import Attribute, Mechanism, ObjectClass, TokenFlag
from pyhanko.sign import signers
from pyhanko.sign.pkcs11 import PKCS11Signer

from calcreport.archive.signatures.evidence import name_on
from calcreport.archive.signatures.trust import may_sign
from calcreport.engine.errors import ProjectError
from calcreport.project.text import read_bytes
from calcreport.report.attachments.bundle import printable

#: Gives the PIN, once told whether the token has had a wrong try, and whether the next is its last.
AskPin = Callable[[bool, bool], str]
#: The same, for a token with a keypad. None leaves the PIN to the keypad.
AskPad = Callable[[bool, bool], str | None]
#: By the kind of key: the mechanism that hashes and signs, and the one that only signs.
_MECHANISMS = {"rsa": (Mechanism.SHA256_RSA_PKCS, Mechanism.RSA_PKCS), "ec": (Mechanism.ECDSA_SHA256, Mechanism.ECDSA)}


class _Choice(NamedTuple):
    label: str
    certificate: x509.Certificate
    key: Any

    @property
    def serial(self) -> str:
        return f"{self.certificate.serial_number:X}"

    @property
    def usage(self) -> set[str]:
        return set(usage.native) if (usage := self.certificate.key_usage_value) else set()

    def __str__(self) -> str:
        certificate = self.certificate
        return (
            f'  {self.serial}  "{printable(self.label)}": {name_on(certificate.subject)}, until '
            f"{certificate.not_valid_after:%Y-%m-%d}{'' if may_sign(certificate) else ', not for signing'}"
        )


class _Signer(PKCS11Signer):
    """pyHanko finds a key by its id or label, which two keys may share."""

    key: Any

    def _pull_signing_key_handle(self) -> Any:
        return self.key


@contextmanager
def token_signer(
    library: Path, label: str | None, wanted: str | None, ask_pin: AskPin, ask_pad: AskPad | None = None
) -> Iterator[signers.Signer]:
    """`wanted` is a certificate's label or serial number."""
    read_bytes(library, 0)
    try:
        token = _token(library, label)
        if token.flags & TokenFlag.USER_PIN_LOCKED:
            raise pkcs11.PinLocked
        is_last = bool(token.flags & TokenFlag.USER_PIN_FINAL_TRY)
        ask = ask_pad if ask_pad and token.flags & TokenFlag.PROTECTED_AUTHENTICATION_PATH else ask_pin
        pin = ask(is_last or bool(token.flags & TokenFlag.USER_PIN_COUNT_LOW), is_last)
        with token.open(user_pin=pkcs11.PROTECTED_AUTH if pin is None else pin) as session:
            held = [
                (_attribute(one, Attribute.LABEL) or "", _attribute(one, Attribute.ID), one[Attribute.VALUE])
                for one in list(session.get_objects({Attribute.CLASS: ObjectClass.CERTIFICATE}))
            ]
            certificates = [x509.Certificate.load(content) for *_, content in held]
            keys = list(session.get_objects({Attribute.CLASS: ObjectClass.PRIVATE_KEY}))
            choices = {
                certificate.dump(): _Choice(name, certificate, key)
                for (name, id, _), certificate in zip(held, certificates, strict=True)
                if (key := _key_of(certificate, id, keys)) is not None
            }
            chosen = _chosen(list(choices.values()), wanted, library)
            again = {"pin": pin} if pin and _attribute(chosen.key, Attribute.ALWAYS_AUTHENTICATE) else {}
            authorities = [one for one in certificates if one.ca]
            signer = _Signer(
                session,
                signing_cert=chosen.certificate,
                ca_chain=authorities,
                base_sign_kwargs=again,
                use_raw_mechanism=_cannot_hash(token, chosen.certificate),
            )
            signer.key = chosen.key
            yield signer
    except (pkcs11.PinIncorrect, pkcs11.PinLenRange, pkcs11.PinInvalid):
        raise ProjectError(f"{library}: the PIN is wrong. Take care: a token locks after a few tries.") from None
    except pkcs11.PinLocked:
        raise ProjectError(f"{library}: the token is locked. Its maker's program can unlock it.") from None
    except pkcs11.FunctionCancelled:
        raise ProjectError(f"{library}: the PIN was not entered, so nothing was signed.") from None
    except pkcs11.UserNotLoggedIn:
        raise ProjectError(
            f"{library}: the token wants its PIN again for this key, and did not ask for it on a keypad. Put the PIN "
            "in CALCREPORT_TOKEN_PIN, or sign with its maker's program."
        ) from None
    except pkcs11.PKCS11Error as error:
        raise ProjectError(
            f"{library}: the token cannot be used ({type(error).__name__}). Check that this is its maker's PKCS#11 "
            "library, and that the token is plugged in and not locked."
        ) from None


def _token(library: Path, label: str | None) -> Any:
    tokens = [one for one in pkcs11.lib(str(library.resolve())).get_tokens() if one.flags & TokenFlag.TOKEN_INITIALIZED]
    chosen = [one for one in tokens if label in (None, one.label)]
    if len(chosen) != 1:
        labels = ", ".join(printable(one.label) for one in tokens) or "none"
        raise ProjectError(f"{library}: plug in the token, or choose one with --token-label. Found: {labels}.")
    return chosen[0]


def _cannot_hash(token: Any, certificate: x509.Certificate) -> bool:
    """Such a token is given the digest to sign."""
    whole, raw = _MECHANISMS.get(certificate.public_key.algorithm, (None, None))
    offered = token.slot.get_mechanisms()
    return whole not in offered and raw in offered


def _attribute(thing: Any, attribute: Attribute) -> Any:
    with suppress(pkcs11.PKCS11Error):
        return thing[attribute]
    return None


def _key_of(certificate: x509.Certificate, id: bytes | None, keys: list[Any]) -> Any:
    """By its modulus where the token shows that, and else by their id."""
    public = certificate.public_key
    modulus = public["public_key"].parsed["modulus"].native if public.algorithm == "rsa" else None
    for key in keys:
        own = _attribute(key, Attribute.MODULUS)
        if int.from_bytes(own) == modulus if own else _attribute(key, Attribute.ID) == id:
            return key
    return None


def _chosen(choices: list[_Choice], wanted: str | None, library: Path) -> _Choice:
    serial = (wanted or "").upper().replace(":", "").replace(" ", "").lstrip("0")
    named = [one for one in choices if wanted in (None, one.label) or serial == one.serial]
    left = [one for one in named if may_sign(one.certificate) and _attribute(one.key, Attribute.SIGN) is not False]
    now = datetime.now(UTC)
    left = [one for one in left if one.certificate.not_valid_before <= now <= one.certificate.not_valid_after] or left
    # A certificate for encryption may also allow the signing of a login.
    left = [one for one in left if "non_repudiation" in one.usage or "key_encipherment" not in one.usage] or left
    if len(left) == 1:
        return left[0]
    if left:
        fault = "several certificates may sign. Choose one with --certificate and its number"
    elif named:
        fault = "that key may not sign; it may be for encryption. Use a signing certificate. The token holds"
    else:
        fault = "the token has no such certificate with a key. Choose one with --certificate and its number"
    raise ProjectError("\n".join([f"{library}: {fault}:", *(map(str, left or choices) if choices else ["  none"])]))
