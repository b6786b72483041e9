"""What revocation lists and OCSP responses say of one certificate."""

import asyncio
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from asn1crypto import crl, x509
from cryptography.exceptions import InvalidSignature
from pyhanko_certvalidator import ValidationContext
from pyhanko_certvalidator.authority import CertTrustAnchor
from pyhanko_certvalidator.errors import CRLValidationError, OCSPValidationError, RevokedError
from pyhanko_certvalidator.path import ValidationPath
from pyhanko_certvalidator.policy_decl import NO_REVOCATION, CertRevTrustPolicy, FreshnessReqType
from pyhanko_certvalidator.revinfo.validate_crl import verify_crl
from pyhanko_certvalidator.revinfo.validate_ocsp import verify_ocsp_response
from pyhanko_certvalidator.sig_validate import DefaultSignatureValidator

from calcreport.archive.signatures.evidence import name_on
from calcreport.archive.signatures.specimen import specimen
from calcreport.report.attachments.damage import blame_the_file

_FOR_EVER = timedelta(days=365_000)
_HOLD, _RELEASE = "certificate_hold", "remove_from_crl"


class Revoked(NamedTuple):
    """`since` is earlier than `on` where the authority says that the key was unsafe before it was told."""

    since: datetime
    whose: str
    on: datetime
    is_hold: bool

    def told(self, verb: str = "revoked") -> str:
        earlier = f", with effect from {self.since:%Y-%m-%d}" if self.since < self.on else ""
        hold = " (put on hold)" if self.is_hold else ""
        return f"certificate of {self.whose} was {verb}{hold} on {self.on:%Y-%m-%d}{earlier}"


class StatusReport(NamedTuple):
    """What one list or response says of a certificate."""

    dated: datetime
    revoked: Revoked | None = None


def report_on(chain: Sequence[x509.Certificate], item: Any) -> StatusReport | None:
    """Of the last certificate of a chain that runs down from its root. However old the item is, it still counts."""
    try:
        report = _listed(chain, item) if isinstance(item, crl.CertificateList) else _answered(chain, item)
    except Exception as error:
        blame_the_file(error, _trial)
        return None
    # An authority may drop a certificate from its lists once that has expired.
    return report if report and (report.revoked or report.dated <= chain[-1].not_valid_after) else None


def in_force(reports: Sequence[StatusReport], moment: datetime) -> list[Revoked]:
    """A hold ends with the first later report that clears the certificate. A revocation never ends."""

    def counts(dated: datetime, revoked: Revoked) -> bool:
        ended = min((one.dated for one in reports if not one.revoked and one.dated > dated), default=None)
        return not revoked.is_hold or ended is None or revoked.since <= moment < ended

    return [revoked for dated, revoked in reports if revoked and counts(dated, revoked)]


def is_signed_by(issuer: x509.Certificate, item: Any) -> bool:
    """`item` is a certificate or a list."""
    try:
        return _is_signed_by(issuer, item)
    except Exception as error:
        blame_the_file(error, _trial)
        return False


def concerns(certificate: x509.Certificate, item: Any) -> bool:
    """Whether it claims to speak of this certificate, truly or not."""
    try:
        if isinstance(item, crl.CertificateList):
            return bool(item.issuer == certificate.issuer)
        return _answer_on(certificate, item) is not None
    except Exception as error:
        blame_the_file(error, _trial)
        return False


def claims_revoked(certificate: x509.Certificate, item: Any) -> bool:
    try:
        if isinstance(item, crl.CertificateList):
            return _entry_on(certificate, item) is not None
        return (answer := _answer_on(certificate, item)) is not None and answer["cert_status"].name == "revoked"
    except Exception as error:
        blame_the_file(error, _trial)
        return False


def context_of(roots: Sequence[x509.Certificate], moment: datetime | None, **held: Any) -> ValidationContext:
    policy = CertRevTrustPolicy(NO_REVOCATION, _FOR_EVER, FreshnessReqType.MAX_DIFF_REVOCATION_VALIDATION)
    return ValidationContext(trust_roots=list(roots), moment=moment, revinfo_policy=policy, **held)


def _is_signed_by(issuer: x509.Certificate, item: Any) -> bool:
    if item.issuer != issuer.subject:
        return False
    body = item["tbs_cert_list" if isinstance(item, crl.CertificateList) else "tbs_certificate"]
    try:
        DefaultSignatureValidator().validate_signature(
            item.signature, body.dump(), issuer.public_key, item["signature_algorithm"]
        )
    except InvalidSignature:
        return False
    return True


def _listed(chain: Sequence[x509.Certificate], item: crl.CertificateList) -> StatusReport | None:
    root, *between, subject = chain
    dated, entry = item["tbs_cert_list"]["this_update"].native, _entry_on(subject, item)
    # To clear a certificate a list must cover it. To revoke one, its issuer's signature is enough.
    is_issuer_s = _is_signed_by(issuer := chain[-2], item)
    if entry is None or not is_issuer_s:
        path = ValidationPath(CertTrustAnchor(root), between, subject)
        # With no moment given, every revocation in it is heard.
        context = context_of([root], None, other_certs=between, crls=[item])
        context.record_validation(issuer, path)  # type: ignore[no-untyped-call]
        if is_issuer_s and (issuer.key_usage_value is None or "crl_sign" in issuer.key_usage_value.native):
            # The validator would not find an issuer that is trusted and is not self-signed.
            context.revinfo_manager.record_crl_issuer(item, issuer)  # type: ignore[no-untyped-call]
        try:
            asyncio.run(verify_crl(subject, path, context))
        except CRLValidationError:
            return None
        except RevokedError as error:
            invalid = entry.invalidity_date_value if entry is not None else None
            return StatusReport(dated, _revoked(subject, error.revocation_dt, error.reason, invalid))
        return StatusReport(dated)
    on = entry["revocation_date"].native
    return StatusReport(dated, _revoked(subject, on, entry.crl_reason_value, entry.invalidity_date_value))


def _answered(chain: Sequence[x509.Certificate], item: Any) -> StatusReport | None:
    root, *between, subject = chain
    if (answer := _answer_on(subject, item)) is None:
        return None
    dated, made = answer["this_update"].native, item.basic_ocsp_response["tbs_response_data"]["produced_at"].native
    # The responder's own certificate need only have been valid then.
    context = context_of([root], max(dated, made), other_certs=between, ocsps=[item])
    try:
        asyncio.run(verify_ocsp_response(subject, ValidationPath(CertTrustAnchor(root), between, subject), context))
    except OCSPValidationError:
        return None
    except RevokedError as error:
        return StatusReport(dated, _revoked(subject, error.revocation_dt, error.reason, answer.invalidity_date_value))
    return StatusReport(dated)


def _revoked(subject: x509.Certificate, on: datetime, reason: Any, invalid: Any) -> Revoked:
    since = on if invalid is None else min(on, invalid.native)
    return Revoked(since, name_on(subject.subject), on, reason is not None and reason.native == _HOLD)


def _entry_on(subject: x509.Certificate, item: crl.CertificateList) -> Any:
    """A list may hold other authorities' certificates too, each run of them under its issuer's name."""
    serial, issuer = subject["tbs_certificate"]["serial_number"].dump(), item.issuer
    if serial not in item.dump():
        return None
    scope = item.issuing_distribution_point_value
    is_shared = scope is not None and scope["indirect_crl"].native
    for entry in item["tbs_cert_list"]["revoked_certificates"]:
        issuer = (is_shared and entry.issuer_name) or issuer
        if entry["user_certificate"].dump() == serial and issuer == subject.issuer:
            reason = entry.crl_reason_value
            return None if reason is not None and reason.native == _RELEASE else entry
    return None


def _answer_on(subject: x509.Certificate, item: Any) -> Any:
    for answer in item.basic_ocsp_response["tbs_response_data"]["responses"]:
        if answer["cert_id"]["serial_number"].native == subject.serial_number:
            return answer
    return None


def _trial() -> None:
    own = specimen()
    chain = [own.root, own.holder]
    if not (_listed(chain, own.revocations) and _answered(chain, own.response) and _is_signed_by(*chain)):
        raise ValueError("sound revocation data was refused")
