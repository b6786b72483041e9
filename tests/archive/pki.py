"""Certificates, keys and a timestamp authority made for the tests."""

import asyncio
import threading
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from functools import cache
from http.server import BaseHTTPRequestHandler, HTTPServer

from asn1crypto import tsp
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.sign import signers, timestamps

PASSPHRASE = "open sesame"


@cache
def issued(name, issuer="Test authority", days=(-400, 400), for_timestamps=False):
    """A key and its certificate. One whose name is its issuer's is an authority."""
    key, is_root = rsa.generate_private_key(65537, 2048), name == issuer
    subject, above = (x509.Name.from_rfc4514_string(f"CN={text}") for text in (name, issuer))
    start, end = (datetime.now(UTC) + timedelta(days=count) for count in days)
    builder = (
        x509.CertificateBuilder(above, subject, key.public_key(), x509.random_serial_number(), start, end)
        .add_extension(x509.BasicConstraints(is_root, None), True)
        .add_extension(x509.KeyUsage(True, True, False, False, False, is_root, is_root, False, False), True)
    )
    if for_timestamps:
        builder = builder.add_extension(x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING]), True)
    return key, builder.sign(key if is_root else issued(issuer, issuer)[0], hashes.SHA256())


def authority_pem():
    return issued("Test authority", "Test authority")[1].public_bytes(serialization.Encoding.PEM)


def p12(name, **details):
    lock = serialization.BestAvailableEncryption(PASSPHRASE.encode())
    return pkcs12.serialize_key_and_certificates(b"test", *issued(name, **details), None, lock)


def signer(name, **details):
    return signers.SimpleSigner.load_pkcs12_data(p12(name, **details), [], PASSPHRASE.encode())


@contextmanager
def timestamp_authority(days=0):
    """Yields the URL of a stand-in on this machine, whose clock is so many days off."""
    key = signer("Test clock", for_timestamps=True)
    stamper = timestamps.DummyTimeStamper(
        key.signing_cert, key.signing_key, fixed_dt=datetime.now(UTC) + timedelta(days=days)
    )

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            request = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
            self.send_response(200 if self.path == "/" else 404)
            self.send_header("Content-Type", "application/timestamp-reply" if self.path == "/" else "text/plain")
            self.end_headers()
            self.wfile.write(asyncio.run(stamper.async_request_tsa_response(request)).dump())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()
