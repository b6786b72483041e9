"""Certificates, revocation data and a signed PDF that are known to be sound, on which `damage` tries the libraries.

They are made in memory, and only once something has failed. No user's file is ever judged by them.
"""

import io
from datetime import UTC, datetime
from functools import cache
from typing import Any, NamedTuple

from asn1crypto import crl, keys, ocsp
from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from cryptography.x509.ocsp import OCSPCertStatus, OCSPResponderEncoding, OCSPResponseBuilder
from cryptography.x509.oid import ExtendedKeyUsageOID
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers, timestamps
from pyhanko.sign.validation.dss import DocumentSecurityStore
from pyhanko_certvalidator.registry import SimpleCertificateStore

from calcreport.report.attachments.bundle import ROLES, specimen_files
from calcreport.report.attachments.specimen import plain_pdf

_START, _END = datetime(2001, 1, 1, tzinfo=UTC), datetime(2400, 1, 1, tzinfo=UTC)


class Specimen(NamedTuple):
    key: keys.PrivateKeyInfo
    root: Certificate
    #: It both signs and gives the time.
    holder: Certificate
    revocations: crl.CertificateList
    response: ocsp.OCSPResponse

    @property
    def clock(self) -> Any:
        return timestamps.DummyTimeStamper(self.holder, self.key)


@cache
def specimen() -> Specimen:
    key, digest = rsa.generate_private_key(65537, 2048), hashes.SHA256()
    above, below = (x509.Name.from_rfc4514_string(f"CN=Specimen {name}") for name in ("authority", "holder"))
    root = x509.CertificateBuilder(above, above, key.public_key(), 1, _START, _END)
    authority = root.add_extension(x509.BasicConstraints(True, None), True).sign(key, digest)
    leaf = x509.CertificateBuilder(above, below, key.public_key(), 2, _START, _END)
    holder = leaf.add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.TIME_STAMPING]), True).sign(key, digest)
    revocations = x509.CertificateRevocationListBuilder(above, _START, _END).sign(key, digest)
    answer = OCSPResponseBuilder().responder_id(OCSPResponderEncoding.NAME, authority)
    answer = answer.add_response(holder, authority, digest, OCSPCertStatus.GOOD, _START, _END, None, None)
    return Specimen(
        keys.PrivateKeyInfo.load(key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())),
        Certificate.load(authority.public_bytes(Encoding.DER)),
        Certificate.load(holder.public_bytes(Encoding.DER)),
        crl.CertificateList.load(revocations.public_bytes(Encoding.DER)),
        ocsp.OCSPResponse.load(answer.sign(key, digest).public_bytes(Encoding.DER)),
    )


@cache
def signed_pdf() -> bytes:
    """Signed with a timestamp, then renewed with revocation data."""
    own = specimen()
    signer = signers.SimpleSigner(own.holder, own.key, SimpleCertificateStore())  # type: ignore[no-untyped-call]
    writer = IncrementalPdfFileWriter(io.BytesIO(plain_pdf(specimen_files(), ROLES[0])))
    details = signers.PdfSignatureMetadata(ROLES[0], subfilter=fields.SigSeedSubFilter.PADES)
    writer = IncrementalPdfFileWriter(signers.sign_pdf(writer, details, signer, own.clock))
    DocumentSecurityStore.supply_dss_in_writer(
        writer, None, certs=[own.root], crls=[own.revocations], ocsps=[own.response]
    )
    return bytes(signers.PdfTimeStamper(own.clock).timestamp_pdf(writer, "sha256").getvalue())
