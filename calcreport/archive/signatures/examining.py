"""Who signed a PDF, whether it has changed since, and whether they are trusted. Nothing is fetched."""

import asyncio
import logging
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from asn1crypto import x509
from pyhanko.sign.fields import enumerate_sig_fields
from pyhanko.sign.validation import SignatureCoverageLevel, async_validate_pdf_timestamp, validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from calcreport.archive.pages.appearance import Appearance
from calcreport.archive.signatures.additions import ADDITIONS, change_of_padding, change_since
from calcreport.archive.signatures.evidence import Evidence, certificates_of, evidence_in, name_on, timestamps_on
from calcreport.archive.signatures.keys import TRIAL
from calcreport.archive.signatures.specimen import signed_pdf, specimen
from calcreport.archive.signatures.strength import weakness_of
from calcreport.archive.signatures.trust import Standing, may_sign, standing_of, unheard
from calcreport.engine.errors import ProjectError
from calcreport.project.text import LARGEST_FILE, read_bytes
from calcreport.report.attachments.bundle import Bundle, printable
from calcreport.report.attachments.damage import blame_the_file

_MOST_SIGNATURES = 60
_SIGNED_RANGE = re.compile(rb"/ByteRange\s*\[\s*0\s+\d")
_UNCHECKED = "Revocation is not checked: there is no list or response for each certificate."


@dataclass(frozen=True)
class Signature:
    """`change` and `distrust` say what is wrong, and are empty where nothing is."""

    #: The name of its field.
    role: str
    signer: str
    unchanged: bool
    trusted: bool
    change: str = ""
    distrust: str = ""
    issuer: str = ""
    certificate_sha256: str = ""
    time: str = ""
    #: Whether a trusted authority vouches that it was made by then. If not, the time is the signer's own word.
    timestamped: bool = False
    trial: bool = False
    key_sha256: str = ""
    #: When its certificate, or one above it, was revoked.
    revoked: str = ""
    #: What the revocation data shows, in words.
    revocation: str = ""
    #: The last day on which it will be trusted, unless the file is renewed.
    trusted_until: str = ""
    #: Whether it shows on a page, outside the title block's boxes.
    is_drawn_elsewhere: bool = False


@dataclass(frozen=True)
class Renewal:
    """A timestamp on the whole document. One that is not trusted proves nothing, and spoils nothing."""

    authority: str
    time: str
    unchanged: bool
    trusted: bool
    distrust: str = ""


@dataclass
class Signed:
    """In the order of signing."""

    signatures: list[Signature] = field(default_factory=list)
    renewals: list[Renewal] = field(default_factory=list)
    #: Of the signers and the timestamp authorities.
    certificates: list[x509.Certificate] = field(default_factory=list)
    #: Of weak algorithms, and of revocation data that could not be used.
    cautions: list[str] = field(default_factory=list)

    @property
    def changes(self) -> list[str]:
        return [f"since the {one.role} signed, {one.change}" for one in self.signatures if not one.unchanged] + [
            "the bytes under a timestamp have changed" for one in self.renewals if not one.unchanged
        ]


class _Proof(NamedTuple):
    """That part of the file existed by `time`. It can be relied on `until` then; with none, the time is just now."""

    time: datetime
    until: datetime | None = None


def read_trusted(paths: Sequence[Path]) -> list[x509.Certificate]:
    roots: list[x509.Certificate] = []
    for path in paths:
        content = read_bytes(path, LARGEST_FILE)
        if len(content) > LARGEST_FILE or not (found := certificates_of(content)):
            raise ProjectError(
                f"{path}: this holds no certificate, or a damaged one, or is larger than the limit of 2 MB. Give the "
                "certifying authority's certificate, as PEM, DER or PKCS#7 (.pem, .cer, .crt or .p7b)."
            )
        roots += found
    return roots


def signatures_of(bundle: Bundle, roots: Sequence[x509.Certificate], known: Iterable[Any] = ()) -> Signed:
    """`known` is evidence beyond the file's own. A signature that cannot be read counts as broken.

    They are read from the last to the first, since each trusted timestamp proves the age of all that came before it.
    """
    logging.getLogger("pyhanko_certvalidator").setLevel(logging.CRITICAL)
    reader = bundle.reader
    try:
        embedded = sorted(reader.embedded_signatures, key=lambda one: one.signed_revision, reverse=True)
        empty = enumerate_sig_fields(reader, filled_status=False)
        # An empty field may carry a picture, so a later one could cover a number and still pass for signing.
        padded = max((reader.xrefs.get_introducing_revision(place.reference) for *_, place in empty), default=0)
    except Exception as error:
        blame_the_file(error, _trial)
        return Signed([Signature("unknown", "unknown", False, False, "its signatures cannot be read")])
    if not embedded and reader.xrefs.total_revisions > 1 and _SIGNED_RANGE.search(bundle.content):
        return Signed([Signature("unknown", "unknown", False, False, "its signatures have been taken out")])
    if len(embedded) > _MOST_SIGNATURES:
        fault = f"it has more than the limit of {_MOST_SIGNATURES} signatures and timestamps"
        return Signed([Signature("unknown", "unknown", False, False, fault)])
    given = list(known)
    evidence = evidence_in(reader).add(given)
    examiner = _Examiner(roots, evidence, Appearance(bundle, embedded))
    for one in embedded:
        try:
            if one.sig_object_type == "/DocTimeStamp":
                examiner.renewal(one)
            else:
                examiner.signature(one, bool(examiner.found.signatures) and padded <= one.signed_revision)
            _judge_algorithms(one, examiner.found)
        except Exception as error:
            blame_the_file(error, _trial)
            broken = Signature(printable(one.field_name), "unknown", False, False, "it cannot be read")
            examiner.found.signatures.insert(0, broken)
    is_wanting = any(one.revocation == _UNCHECKED for one in examiner.found.signatures)
    examiner.found.cautions += unheard(evidence, given, is_wanting)
    return examiner.found


def _judge_algorithms(embedded: Any, found: Signed) -> None:
    """Judges the algorithms of the signature or timestamp that was last examined."""
    is_renewal = embedded.sig_object_type == "/DocTimeStamp"
    for stamp in [embedded.signed_data] if is_renewal else timestamps_on(embedded.signer_info):
        if weak := weakness_of(stamp):
            found.cautions.append(f"A WEAK TIMESTAMP was made with {weak.what}. Do not rely on the time that it gives.")
    if not is_renewal and (weak := weakness_of(embedded.signed_data)):
        one = found.signatures[0]
        found.cautions.append(f'A WEAK SIGNATURE, "{one.role}", was made with {weak.what}.')
        if weak.is_broken:
            distrust = one.distrust or f"the signature was made with {weak.what}"
            found.signatures[0] = replace(one, trusted=False, distrust=distrust, revocation="", trusted_until="")


def _trial() -> None:
    found = signatures_of(Bundle.read(Path(), signed_pdf()), [specimen().root])
    if found.changes or [one.trusted for one in found.signatures] != [True]:
        raise ValueError("a sound signature was refused")


class _Examiner:
    """pyHanko checks the bytes. Trust is judged apart, at the time that can be proven."""

    def __init__(self, roots: Sequence[x509.Certificate], evidence: Evidence, appearance: Appearance) -> None:
        self._roots, self._evidence, self._appearance = roots, evidence, appearance
        self._proof, self.found = _Proof(datetime.now(UTC)), Signed()

    def renewal(self, embedded: Any) -> None:
        status = asyncio.run(async_validate_pdf_timestamp(embedded, ValidationContext(trust_roots=[]), skip_diff=True))
        unchanged = status.intact and status.valid and not change_of_padding(embedded)
        is_whole = status.coverage in (SignatureCoverageLevel.ENTIRE_REVISION, SignatureCoverageLevel.ENTIRE_FILE)
        distrust = (
            self._accept_timestamp(status).fault if unchanged and is_whole else "it does not cover the file as it was"
        )
        name, time = name_on(status.signing_cert.subject), status.timestamp.isoformat()
        self.found.renewals.insert(0, Renewal(name, time, unchanged, not distrust, distrust))

    def signature(self, embedded: Any, signed_again: bool) -> None:
        status = validate_pdf_signature(embedded, ValidationContext(trust_roots=[]), diff_policy=ADDITIONS)
        certificate, stamp = embedded.signer_cert, status.timestamp_validity
        change = change_since(status, signed_again) or change_of_padding(embedded)
        change = change or self._appearance.change_since(embedded)
        later, is_sound = self._proof, not stamp or (stamp.intact and stamp.valid)
        authority = self._accept_timestamp(stamp) if stamp and is_sound else Standing()
        proof = self._proof
        if change:
            # Its timestamp then proves nothing about the signatures before it.
            self._proof = later
        own = standing_of(certificate, proof.time, self._roots, self._evidence)
        distrust = _why_distrusted(certificate, own, proof, authority, is_sound)
        signer, when = name_on(certificate.subject), proof.time if proof.until else status.signer_reported_dt
        lasts = _relied_on_until(own, proof)
        self.found.certificates.append(certificate)
        self.found.signatures.insert(
            0,
            Signature(
                role=printable(embedded.field_name),
                signer=signer,
                unchanged=not change,
                trusted=bool(status.intact and status.valid and not distrust),
                change=change,
                distrust=distrust,
                issuer=name_on(certificate.issuer),
                certificate_sha256=certificate.sha256.hex(),
                time=when.isoformat() if when else "",
                timestamped=bool(proof.until),
                trial=signer == TRIAL,
                key_sha256=certificate.public_key.sha256.hex(),
                revoked=own.revoked[0].isoformat() if own.revoked else "",
                revocation="" if distrust else _revocation(own, when),
                trusted_until=f"{lasts:%Y-%m-%d}" if lasts and not distrust else "",
                is_drawn_elsewhere=self._appearance.is_drawn_elsewhere(embedded),
            ),
        )

    def _accept_timestamp(self, stamp: Any) -> Standing:
        """A timestamp counts if its authority was in good standing when the next proof was made."""
        certificate, proven = stamp.signing_cert, self._proof.time
        self.found.certificates.append(certificate)
        own = standing_of(certificate, proven, self._roots, self._evidence)
        purposes = certificate.extended_key_usage_value
        if own.fault:
            return own
        if not own.holds_at(proven):
            return Standing(_why_revoked(own, self._proof))
        if not purposes or "time_stamping" not in purposes.native or stamp.timestamp < certificate.not_valid_before:
            return Standing("the certificate was not one for timestamps")
        self._proof = _Proof(min(proven, stamp.timestamp), _relied_on_until(own, self._proof) or proven)
        return own


def _relied_on_until(standing: Standing, proof: _Proof) -> datetime | None:
    """The later of the end of the proof and, unless it was revoked, the expiry of the certificate."""
    return max(filter(None, (proof.until, None if standing.revoked else standing.expires)), default=None)


def _why_distrusted(
    certificate: x509.Certificate, own: Standing, proof: _Proof, authority: Standing, is_stamp_sound: bool
) -> str:
    """Of a signer, or nothing. `authority` is the standing of whoever made the signature's timestamp."""
    if fault := _why_invalid(own, proof) or _why_revoked(own, proof):
        return f"{fault}. Of its timestamp, {authority.fault}" if authority.fault else fault
    if not may_sign(certificate):
        return "the certificate is not for signing"
    if not is_stamp_sound or (authority.fault and not authority.has_expired and not proof.until):
        return f"its timestamp is not trusted: {authority.fault or 'it is broken'}"
    return ""


def _why_invalid(standing: Standing, proof: _Proof) -> str:
    if not standing.has_expired:
        return standing.fault
    if proof.until:
        return f"{standing.fault} at the time that its timestamp shows, {proof.time:%Y-%m-%d}"
    return f"{standing.fault}, and no trusted timestamp shows that it was valid at signing"


def _why_revoked(standing: Standing, proof: _Proof) -> str:
    if not standing.revoked or standing.holds_at(proof.time):
        return ""
    since = f"before the timestamp of {proof.time:%Y-%m-%d}" if proof.until else "and no trusted timestamp is earlier"
    return f"the {standing.revoked.told('REVOKED')}, {since}"


def _revocation(standing: Standing, signed: datetime | None) -> str:
    if standing.revoked:
        return f"The {standing.revoked.told()}, after signing."
    if not standing.clear_until:
        return _UNCHECKED
    is_older = signed and standing.clear_until.date() < signed.date()
    before = ", which is before signing" if is_older else ""
    return f"It was not revoked as of {standing.clear_until:%Y-%m-%d}{before}."
