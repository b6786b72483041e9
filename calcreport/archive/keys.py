"""Signing keys: from a PKCS#12 file or a PKCS#11 token, and a trial key for newcomers."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import NameOID
from pyhanko.sign import signers

from calcreport.engine.errors import ProjectError
from calcreport.project.text import LARGEST_FILE, read_bytes

TRIAL = "TRIAL KEY, NOT FOR REAL USE"
TRIAL_DAYS = 90


def file_signer(path: Path, passphrase: str) -> signers.Signer:
    content = read_bytes(path, LARGEST_FILE)
    try:
        signer: signers.Signer | None = signers.SimpleSigner.load_pkcs12_data(content, [], passphrase.encode() or None)
    except Exception:
        signer = None
    if signer is None:
        raise ProjectError(
            f"{path}: the passphrase is wrong, or this is not a PKCS#12 file (.p12 or .pfx) with a key in it. "
            "Check both."
        )
    return signer


@contextmanager
def token_signer(library: Path, token: str | None, certificate: str | None, pin: str) -> Iterator[signers.Signer]:
    """The key stays in the token. With no labels, the token and its signing key must be the only ones."""
    try:
        import pkcs11
        from pyhanko.sign.pkcs11 import PKCS11Signer
    except ImportError:
        raise ProjectError('A token needs one more package. Run: pip install "pyhanko[pkcs11]"') from None
    read_bytes(library, 0)
    kinds, attribute = pkcs11.ObjectClass, pkcs11.Attribute
    try:
        tokens = [
            one
            for one in pkcs11.lib(str(library.resolve())).get_tokens()
            if one.flags & pkcs11.TokenFlag.TOKEN_INITIALIZED
        ]
        chosen = [one for one in tokens if token in (None, one.label)]
        if len(chosen) != 1:
            labels = ", ".join(one.label for one in tokens) or "none"
            raise ProjectError(f"{library}: plug in the token, or choose one with --token-label. Found: {labels}.")
        with chosen[0].open(user_pin=pin) as session:
            # A token's key and certificate share an id; their labels often differ.
            keys = {key[attribute.ID] for key in session.get_objects({attribute.CLASS: kinds.PRIVATE_KEY})}
            found = [
                (one[attribute.LABEL], one[attribute.ID])
                for one in session.get_objects({attribute.CLASS: kinds.CERTIFICATE})
            ]
            ids = [id for label, id in found if id in keys and certificate in (None, label)]
            if len(ids) != 1:
                labels = ", ".join(label for label, id in found if id in keys) or "none"
                raise ProjectError(f"{library}: choose one certificate with --certificate. Found: {labels}.")
            yield PKCS11Signer(session, cert_id=ids[0], key_id=ids[0], other_certs_to_pull=None)
    except (pkcs11.PinIncorrect, pkcs11.PinLenRange, pkcs11.PinInvalid):
        raise ProjectError(f"{library}: the PIN is wrong. Take care: a token locks after a few tries.") from None
    except (pkcs11.PKCS11Error, RuntimeError) as error:
        raise ProjectError(
            f"{library}: the token cannot be used ({type(error).__name__}). Check that this is its maker's PKCS#11 "
            "library, and that the token is plugged in and not locked."
        ) from None


def trial_key(passphrase: str) -> tuple[bytes, bytes]:
    """A PKCS#12 file, and the certificate that `verify --trust` takes. It names no one and proves nothing."""
    key, now = rsa.generate_private_key(65537, 2048), datetime.now(UTC)
    name = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, TRIAL)])
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number())
        .not_valid_before(now - timedelta(hours=1))
        .not_valid_after(now + timedelta(days=TRIAL_DAYS))
        .add_extension(x509.KeyUsage(True, True, *[False] * 7), critical=True)
        .sign(key, hashes.SHA256())
    )
    lock = serialization.BestAvailableEncryption(passphrase.encode()) if passphrase else serialization.NoEncryption()
    return (
        pkcs12.serialize_key_and_certificates(TRIAL.encode(), key, certificate, None, lock),
        certificate.public_bytes(serialization.Encoding.PEM),
    )
