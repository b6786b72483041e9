"""Whether a certificate could be trusted at a given moment. Nothing is fetched."""

import asyncio
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from asn1crypto import crl, x509
from pyhanko_certvalidator import CertificateValidator
from pyhanko_certvalidator.errors import (
    DisallowedAlgorithmError,
    ExpiredError,
    NotYetValidError,
    PathError,
    ValidationError,
)

from calcreport.archive.signatures.evidence import Evidence, name_on
from calcreport.archive.signatures.revocation import (
    Revoked,
    StatusReport,
    claims_revoked,
    concerns,
    context_of,
    in_force,
    is_signed_by,
    report_on,
)
from calcreport.archive.signatures.specimen import specimen
from calcreport.report.attachments.damage import blame_the_file

_Chain = list[x509.Certificate]


@dataclass(frozen=True)
class Standing:
    """Of a certificate and of those above it."""

    #: Empty where it leads to a trusted certificate, and all were within their dates.
    fault: str = ""
    has_expired: bool = False
    expires: datetime | None = None
    #: The first of them to be revoked.
    revoked: Revoked | None = None
    #: Up to when each is known not to have been; None where one has no revocation data.
    clear_until: datetime | None = None

    def holds_at(self, moment: datetime) -> bool:
        return not self.fault and not (self.revoked and self.revoked.since <= moment)


_UNTRUSTED = Standing("the certificate does not lead to one given with --trust")
_LAPSED = Standing("its authority's certificate has expired or is not yet valid", True)


def may_sign(certificate: x509.Certificate) -> bool:
    """One that states no usage is not limited."""
    usage = certificate.key_usage_value
    return usage is None or bool(usage.native & {"non_repudiation", "digital_signature"})


def standing_of(
    certificate: x509.Certificate, moment: datetime, roots: Sequence[x509.Certificate], evidence: Evidence
) -> Standing:
    """Notes in `evidence` which certificates were asked about, and which of its lists and responses answered."""
    if not certificate.not_valid_before <= moment <= certificate.not_valid_after:
        dates = f"{certificate.not_valid_before:%Y-%m-%d} to {certificate.not_valid_after:%Y-%m-%d}"
        return Standing(f"the certificate is valid from {dates}, so it has expired or is not yet valid", True)
    held = [*roots, *evidence.certificates.values()]
    # The validator does not look at the dates of a trusted certificate.
    current = [one for one in roots if moment <= one.not_valid_after]
    if isinstance(nearest := _chain(certificate, moment, current, held), Standing):
        has_lapsed = len(current) < len(roots) and isinstance(_chain(certificate, moment, roots, held), list)
        return _LAPSED if has_lapsed else nearest
    chains = list(_longer_chains(nearest, moment, roots, held))
    evidence.asked.update((one.dump(), one) for chain in chains for one in chain if one.self_signed == "no")
    reports = _reports_on(_links(chains, roots, held), evidence)
    return Standing(
        expires=min(one.not_valid_after for one in nearest),
        revoked=min((one for own in reports.values() for one in in_force(own, moment)), default=None),
        clear_until=_clear_until([reports[one.dump()] for one in max(chains, key=len)[1:]]),
    )


def _links(chains: Sequence[_Chain], roots: Sequence[x509.Certificate], held: _Chain) -> list[_Chain]:
    """A chain down to each certificate that its issuer could have revoked."""
    links = [chain[: at + 1] for chain in chains for at in range(1, len(chain))]
    # Trusting a certificate does not undo its own issuer's word, even where that issuer is not trusted.
    tops = [one for chain in chains for one in (chain[0], *roots) if _is_same(one, chain[0])]
    return links + [
        [issuer, top] for top in tops if top.self_signed == "no" for issuer in held if is_signed_by(issuer, top)
    ]


def _clear_until(reports: Sequence[Sequence[StatusReport]]) -> datetime | None:
    """From the reports on each certificate of a chain: the last time at which all had been reported on."""
    return min(max(report.dated for report in own) for own in reports) if reports and all(reports) else None


def speaks_of(chain: Sequence[x509.Certificate], item: Any) -> bool:
    return report_on(chain, item) is not None


def unheard(evidence: Evidence, given: Iterable[Any], is_wanting: bool) -> list[str]:
    """Cautions on the lists and responses that no standing could use: any that claims a revocation, and those `given`.

    One that is another authority's is told of only where some certificate `is_wanting` its own.
    """
    cautions, supplied = [], {item.dump() for item in given}
    for content, item in (evidence.lists | evidence.responses).items():
        if content in evidence.heard:
            continue
        what = "An OCSP response"
        if isinstance(item, crl.CertificateList):
            what = f"The list of {name_on(item.issuer)}, dated {item['tbs_cert_list']['this_update'].native:%Y-%m-%d},"
        about = [one for one in evidence.asked.values() if concerns(one, item)]
        if named := [one for one in about if claims_revoked(one, item)]:
            cautions.append(
                f"{what} says that {name_on(named[0].subject)} is REVOKED, but it was NOT USED, because its own "
                f"signature could not be confirmed. Give the certificate of {name_on(named[0].issuer)} with "
                "--evidence, and get the revocation data afresh, before you rely on this file."
            )
        elif about and content in supplied:
            cautions.append(
                f"{what} was NOT USED for {name_on(about[0].subject)}: it does not cover that certificate, is dated "
                "after that expired, or has a signature that could not be confirmed."
            )
        elif is_wanting and content in supplied:
            cautions.append(f"{what} was NOT USED, because it speaks of no trusted certificate in this file.")
    return list(dict.fromkeys(cautions))


def _reports_on(links: Iterable[_Chain], evidence: Evidence) -> dict[bytes, list[StatusReport]]:
    """By the certificate that each link ends in."""
    reports: dict[bytes, list[StatusReport]] = {}
    for link in {(link[-2].public_key.dump(), link[-1].dump()): link for link in reversed(list(links))}.values():
        own = reports.setdefault(link[-1].dump(), [])
        for content, item in (evidence.lists | evidence.responses).items():
            if report := report_on(link, item):
                own.append(report)
                evidence.heard.add(content)
    return reports


def _longer_chains(
    chain: _Chain, moment: datetime, roots: Sequence[x509.Certificate], held: _Chain
) -> Iterator[_Chain]:
    """The validator stops at the nearest trusted certificate, so it is asked again without each that it finds."""
    found: _Chain | Standing = chain
    while not isinstance(found, Standing):
        yield found
        left = [one for one in roots if not _is_same(one, found[0])]
        if not 0 < len(left) < len(roots):
            return
        roots, found = left, _chain(chain[-1], moment, left, held)


def _is_same(one: x509.Certificate, other: x509.Certificate) -> bool:
    """The validator knows a trusted certificate by its name and key."""
    return bool(one.public_key.dump() == other.public_key.dump() and one.subject == other.subject)


def _chain(
    certificate: x509.Certificate, moment: datetime, roots: Sequence[x509.Certificate], held: _Chain
) -> _Chain | Standing:
    """Down from a trusted certificate; or why there is none."""
    try:
        validator = CertificateValidator(certificate, validation_context=context_of(roots, moment, other_certs=held))
        chain = list(asyncio.run(validator.async_validate_path()).iter_certs(include_root=True))
    except (ExpiredError, NotYetValidError):
        return _LAPSED
    except DisallowedAlgorithmError:
        return Standing("the certificate, or one above it, was issued with an algorithm or a key that is too weak")
    except (PathError, ValidationError):
        return _UNTRUSTED
    except Exception as error:
        blame_the_file(error, _trial)
        return _UNTRUSTED
    # A certificate renewed with the same name and key is taken for the trusted one, and must answer for itself.
    return [*chain[:-1], certificate]


def _trial() -> None:
    own = specimen()
    if isinstance(found := _chain(own.holder, datetime.now(UTC), [own.root], []), Standing):
        raise ValueError(found.fault)
