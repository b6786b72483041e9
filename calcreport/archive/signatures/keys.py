"""Signing keys: from a PKCS#12 file, and a trial key for newcomers."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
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
        # pyHanko's own loader gives one error for a wrong passphrase and for any fault of its own.
        key, certificate, _ = pkcs12.load_key_and_certificates(content, passphrase.encode() or None)
    except (ValueError, UnsupportedAlgorithm, x509.InvalidVersion):
        key = certificate = None
    if key is None or certificate is None:
        raise ProjectError(
            f"{path}: the passphrase is wrong, or this is not a PKCS#12 file (.p12 or .pfx) with a key in it. "
            "Check both."
        )
    signer: signers.Signer = signers.SimpleSigner.load_pkcs12_data(content, [], passphrase.encode() or None)
    return signer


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
