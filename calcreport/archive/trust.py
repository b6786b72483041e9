"""Whether a certificate could be trusted at a given moment. Nothing is fetched."""

import asyncio
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from asn1crypto import crl, x509
from pyhanko_certvalidator import CertificateValidator, ValidationContext
from pyhanko_certvalidator.authority import CertTrustAnchor
from pyhanko_certvalidator.errors import ExpiredError, NotYetValidError, RevokedError
from pyhanko_certvalidator.path import ValidationPath
from pyhanko_certvalidator.policy_decl import NO_REVOCATION, CertRevTrustPolicy, FreshnessReqType
from pyhanko_certvalidator.revinfo.validate_crl import verify_crl
from pyhanko_certvalidator.revinfo.validate_ocsp import verify_ocsp_response

from calcreport.archive.evidence import Evidence, name_on

_FOR_EVER = timedelta(days=365_000)


class Word(NamedTuple):
    """What one list or response says of a certificate."""

    said: datetime
    revoked: datetime | None = None


@dataclass(frozen=True)
class Standing:
    """Of a certificate and of those above it."""

    #: Empty where it leads to a trusted certificate, and all were within their dates.
    fault: str = ""
    has_expired: bool = False
    expires: datetime | None = None
    #: When the first of them was revoked, and its name.
    revoked: tuple[datetime, str] | None = None
    #: Up to when each is known not to have been; None where one has no revocation data.
    clear_until: datetime | None = None

    def holds_at(self, moment: datetime) -> bool:
        return not self.fault and not (self.revoked and self.revoked[0] <= moment)


def may_sign(certificate: x509.Certificate) -> bool:
    """One that states no usage is not limited."""
    usage = certificate.key_usage_value
    return usage is None or bool(usage.native & {"non_repudiation", "digital_signature"})


def standing_of(
    certificate: x509.Certificate, moment: datetime, roots: Sequence[x509.Certificate], evidence: Evidence
) -> Standing:
    if not certificate.not_valid_before <= moment <= certificate.not_valid_after:
        dates = f"{certificate.not_valid_before:%Y-%m-%d} to {certificate.not_valid_after:%Y-%m-%d}"
        return Standing(f"the certificate is valid from {dates}, so it has expired or is not yet valid", True)
    context = _context(roots, moment, other_certs=list(evidence.certificates.values()))
    try:
        path = asyncio.run(CertificateValidator(certificate, validation_context=context).async_validate_path())
    except (ExpiredError, NotYetValidError):
        return Standing("its authority's certificate has expired or is not yet valid", True)
    except Exception:
        return Standing("the certificate does not lead to one given with --trust")
    chain = list(path.iter_certs(include_root=True))
    data = [*evidence.lists.values(), *evidence.responses.values()]
    words = [
        (chain[at], [word for item in data if (word := _word(chain[: at + 1], item))]) for at in range(1, len(chain))
    ]
    revoked = [(word.revoked, name_on(subject.subject)) for subject, own in words for word in own if word.revoked]
    is_known = words and all(own for _, own in words)
    return Standing(
        expires=min(one.not_valid_after for one in (certificate, *chain)),
        revoked=min(revoked, default=None),
        clear_until=min(max(word.said for word in own) for _, own in words) if is_known else None,
    )


def speaks_of(chain: Sequence[x509.Certificate], item: Any) -> bool:
    return _word(chain, item) is not None


def _word(chain: Sequence[x509.Certificate], item: Any) -> Word | None:
    """Of the last certificate of a chain that runs down from its root. However old the item is, it still counts."""
    root, *between, subject = chain
    path = ValidationPath(CertTrustAnchor(root), between, subject)
    try:
        if isinstance(item, crl.CertificateList):
            said = item["tbs_cert_list"]["this_update"].native
            # With no moment given, every revocation in it is heard.
            context = _context([root], None, other_certs=between, crls=[item])
            context.record_validation(chain[-2], path)  # type: ignore[no-untyped-call]
            asyncio.run(verify_crl(subject, path, context))
        else:
            answer = item.basic_ocsp_response["tbs_response_data"]
            said, made = answer["responses"][0]["this_update"].native, answer["produced_at"].native
            # The responder's own certificate need only have been valid then.
            context = _context([root], max(said, made), other_certs=between, ocsps=[item])
            asyncio.run(verify_ocsp_response(subject, path, context))
    except RevokedError as error:
        return Word(said, error.revocation_dt)
    except Exception:
        return None
    # An authority may drop a certificate from its lists once that has expired.
    return Word(said) if said <= subject.not_valid_after else None


def _context(roots: Sequence[x509.Certificate], moment: datetime | None, **held: Any) -> ValidationContext:
    policy = CertRevTrustPolicy(NO_REVOCATION, _FOR_EVER, FreshnessReqType.MAX_DIFF_REVOCATION_VALIDATION)
    return ValidationContext(trust_roots=list(roots), moment=moment, revinfo_policy=policy, **held)
