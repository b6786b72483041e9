"""Who signed a PDF, whether it has changed since, and whether they are trusted. Nothing is fetched."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from asn1crypto import cms, x509
from pyhanko.keys import load_certs_from_pemder_data
from pyhanko.sign.diff_analysis import ModificationLevel
from pyhanko.sign.fields import enumerate_sig_fields
from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko_certvalidator import ValidationContext

from calcreport.archive.keys import TRIAL
from calcreport.engine.errors import ProjectError
from calcreport.project.text import LARGEST_FILE, read_bytes
from calcreport.report.bundle import ROLES, Bundle, printable

_FOR_SIGNING = KeyUsageConstraints(key_usage={"non_repudiation", "digital_signature"})


@dataclass(frozen=True)
class Signature:
    """`change` and `distrust` say what is wrong, and are empty where nothing is."""

    role: str
    signer: str
    unchanged: bool
    trusted: bool
    change: str = ""
    distrust: str = ""
    issuer: str = ""
    certificate_sha256: str = ""
    time: str = ""
    #: Whether a trusted authority vouches for the time. If not, it is the signer's own word.
    timestamped: bool = False
    trial: bool = False


def read_trusted(paths: Sequence[Path]) -> list[x509.Certificate]:
    roots: list[x509.Certificate] = []
    for path in paths:
        content = read_bytes(path, LARGEST_FILE)
        try:
            found = [one for one in load_certs_from_pemder_data(content) if one.subject.native]
        except Exception:
            found = []
        if not found:
            raise ProjectError(f"{path}: this holds no certificate. Give the certifying authority's, as PEM or DER.")
        roots += found
    return roots


def name_on(name: x509.Name) -> str:
    return printable(str(name.native.get("common_name") or name.human_friendly))


def signatures_of(bundle: Bundle, roots: Sequence[x509.Certificate]) -> list[Signature]:
    """In the order of signing. One that cannot be read counts as broken."""
    logging.getLogger("pyhanko_certvalidator").setLevel(logging.CRITICAL)
    try:
        embedded = bundle.reader.embedded_regular_signatures
        # An empty field may carry a picture, so one more could cover a number and still pass for signing.
        padded = any(name not in ROLES for name, *_ in enumerate_sig_fields(bundle.reader, filled_status=False))
    except Exception:
        return [Signature("unknown", "unknown", False, False, "its signatures cannot be read")]
    signatures = []
    for one in embedded:
        try:
            signatures.append(_examine(one, roots, one is not embedded[-1] and not padded))
        except Exception:
            signatures.append(Signature(printable(one.field_name), "unknown", False, False, "it cannot be read"))
    return signatures


def _examine(embedded: Any, roots: Sequence[x509.Certificate], signed_again: bool) -> Signature:
    def status_at(moment: datetime) -> Any:
        signer, authority = (
            ValidationContext(trust_roots=list(roots), moment=when, allow_fetching=False) for when in (moment, now)
        )
        return validate_pdf_signature(embedded, signer, authority, key_usage_settings=_FOR_SIGNING)

    now = moment = datetime.now(UTC)
    status, certificate = status_at(now), embedded.signer_cert
    stamp = status.timestamp_validity
    timestamped = bool(stamp and stamp.intact and stamp.valid and stamp.trusted)
    if timestamped:
        # The certificate need only have been good then.
        status = status_at(moment := stamp.timestamp)
    change, distrust = _change(status, signed_again) or _change_of_padding(embedded), ""
    if not certificate.not_valid_before <= moment <= certificate.not_valid_after:
        distrust = (
            f"the certificate is valid from {certificate.not_valid_before:%Y-%m-%d} to "
            f"{certificate.not_valid_after:%Y-%m-%d}, so it has expired or is not yet valid, and no trusted "
            "timestamp shows that it was valid at signing"
        )
    elif embedded.field_name not in ROLES:
        distrust = "this is not one of the report's three signature boxes"
    elif stamp and not timestamped:
        distrust = "its timestamp is broken, or its timestamp authority was not given with --trust"
    elif not change and not status.bottom_line:
        distrust = "the certificate does not lead to one given with --trust, or is not for signing"
    signer, when = name_on(certificate.subject), stamp.timestamp if timestamped else status.signer_reported_dt
    return Signature(
        role=printable(embedded.field_name),
        signer=signer,
        unchanged=not change,
        trusted=bool(status.trusted and not distrust),
        change=change,
        distrust=distrust,
        issuer=name_on(certificate.issuer),
        certificate_sha256=certificate.sha256.hex(),
        time=when.isoformat() if when else "",
        timestamped=timestamped,
        trial=signer == TRIAL,
    )


def _change(status: Any, signed_again: bool) -> str:
    if not (status.intact and status.valid):
        return "the signed bytes have changed"
    if status.coverage == SignatureCoverageLevel.ENTIRE_FILE:
        return ""
    # Later signatures are the only additions allowed, and after the last, only the data for validating them.
    allowed = [ModificationLevel.LTA_UPDATES, *[ModificationLevel.FORM_FILLING] * signed_again]
    if (
        status.coverage == SignatureCoverageLevel.ENTIRE_REVISION
        and status.modification_level in allowed
        and status.docmdp_ok is not False
    ):
        return ""
    return "something other than a signature was added to the file afterwards"


def _change_of_padding(embedded: Any) -> str:
    """The room that a signature does not fill is the one part of the file that it cannot cover."""
    _, start, end, _ = embedded.byte_range
    embedded.reader.stream.seek(start)
    digits = cms.ContentInfo.load(embedded.pkcs7_content).dump().hex().encode()
    is_blank = embedded.reader.stream.read(end - start).lower() == b"<%b>" % digits.ljust(end - start - 2, b"0")
    return "" if is_blank else "the blank room in its signature was written in"
