"""Adding a PAdES signature in the title block, so that the earlier ones stay valid."""

import asyncio
import io
import warnings
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from cryptography.exceptions import UnsupportedAlgorithm
from pyhanko.pdf_utils.content import PdfContent
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.layout import AxisAlignment, BoxConstraints, SimpleBoxLayoutRule
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import fields, signers
from pyhanko.sign.general import SigningError
from pyhanko.sign.validation.generic_cms import extract_certs_for_validation
from pyhanko.stamp import StaticStampStyle

from calcreport.archive.pages.numbers import page_faults
from calcreport.archive.recompute import inconsistencies
from calcreport.archive.signatures.evidence import Evidence, name_on
from calcreport.archive.signatures.examining import Signed, signatures_of
from calcreport.archive.signatures.fetching import Fetcher
from calcreport.archive.signatures.network import TimestampAuthority
from calcreport.archive.signatures.strength import weakness_of_key
from calcreport.archive.signatures.trust import may_sign, standing_of, unheard
from calcreport.engine.errors import CalcReportWarning, ProjectError
from calcreport.record.validation import read_only_record
from calcreport.report.attachments.bundle import ROLES, Box, Bundle
from calcreport.report.pdf.typst_engine import set_pages
from calcreport.report.pdf.typst_source import source_of


def sound(path: Path, roots: Sequence[Any] = (), known: Iterable[Any] = ()) -> tuple[Bundle, Signed, list[str]]:
    """With how its bytes have changed since they were built or signed."""
    bundle = Bundle.read(path)
    found = signatures_of(bundle, roots, known)
    return bundle, found, found.changes or bundle.faults()


def ready_to_sign(path: Path, role: str, allow_failed: bool) -> tuple[Bundle, Signed]:
    """Refuses a report that no one should sign, before a passphrase is asked for."""
    bundle, found, faults = sound(path)
    record = read_only_record(bundle.record, path)
    if faults := faults or inconsistencies(record) or page_faults(bundle, record):
        raise ProjectError(f"{path}: not signed, because {faults[0]}. Build it again, or get a whole copy.")
    signed = [one.role for one in found.signatures]
    if later := [other for other in ROLES[ROLES.index(role) :] if other in signed]:
        raise ProjectError(
            f"{path}: the {later[0]} has already signed. The order is {', '.join(ROLES)}, once each: choose a later "
            "role, or start from an earlier copy."
        )
    if record["status"] != "pass" and not allow_failed:
        fault = "has failed checks" if record["status"] == "fail" else "makes no check"
        raise ProjectError(f"{path}: this report {fault}. Mend the design, or pass --allow-failed to sign it as it is.")
    for skipped in (other for other in ROLES[: ROLES.index(role)] if other not in signed):
        warnings.warn(f"The {skipped} has not signed, and cannot sign after the {role}.", CalcReportWarning, 2)
    return bundle, found


def check_key(signer: signers.Signer, source: Path, earlier: Signed) -> None:
    certificate = signer.signing_cert
    assert certificate
    if not may_sign(certificate):
        raise ProjectError(
            f"{source}: the certificate of {name_on(certificate.subject)} is not for signing; it may be for "
            "encryption. Use the signing certificate."
        )
    if not certificate.not_valid_before <= datetime.now(UTC) <= certificate.not_valid_after:
        raise ProjectError(
            f"{source}: the certificate has expired or is not yet valid (it runs from "
            f"{certificate.not_valid_before:%Y-%m-%d} to {certificate.not_valid_after:%Y-%m-%d}). Use a current one."
        )
    if (weak := weakness_of_key(certificate)) and weak.is_broken:
        raise ProjectError(f"{source}: this is {weak.what}, so no one would trust it. Use a longer key.")
    if weak:
        warnings.warn(f"This is {weak.what}. Every verification will say so.", CalcReportWarning, 2)
    for one in (one for one in earlier.signatures if one.key_sha256 == certificate.public_key.sha256.hex()):
        warnings.warn(f"The same key has signed as {one.role}. Every verification will say so.", CalcReportWarning, 2)


def gathered(evidence: Evidence, certificates: Iterable[Any], fetcher: Fetcher | None) -> None:
    """Adds these certificates and, with a `fetcher`, their issuers and fresh revocation data for those still valid."""
    for certificate in certificates:
        evidence.add([certificate])
        if fetcher and datetime.now(UTC) <= certificate.not_valid_after:
            fetcher.complete(evidence, certificate)


def certificate_of(authority: TimestampAuthority) -> Any:
    """From a trial timestamp, which pyHanko needs in any case for its size."""
    return extract_certs_for_validation(asyncio.run(authority.async_dummy_response("sha256"))["content"]).signer_cert


def signed(
    bundle: Bundle,
    role: str,
    signer: signers.Signer,
    timestamp_url: str | None = None,
    font_files: Sequence[Path] = (),
    given: Iterable[Any] = (),
    fetch: bool = False,
) -> bytes:
    """`given` is evidence to embed. It goes in before the signature, which then covers it."""
    certificate, boxes = signer.signing_cert, bundle.manifest.signature_boxes
    assert certificate
    writer = IncrementalPdfFileWriter(io.BytesIO(bundle.content), strict=False)
    present = {name for name, *_ in fields.enumerate_sig_fields(bundle.reader)}
    # An older release made no fields, and an office's title block may have no boxes. After a signature, an empty
    # field would count as a change.
    for name in (role,) if bundle.reader.embedded_signatures else ROLES:
        if name not in present:
            box: Any = boxes.get(name)
            fields.append_signature_field(writer, fields.SigFieldSpec(name, box=box, empty_field_appearance=False))
    stamp = _stamp(name_on(certificate.subject), boxes.get(role), font_files)
    authority, evidence = TimestampAuthority(timestamp_url) if timestamp_url else None, Evidence().add(given)
    if (supplied := list(evidence)) or fetch:
        clock = [certificate_of(authority)] if authority else []
        evidence.add([*(signer.cert_registry or ()), *(authority.cert_registry if authority else ())])
        gathered(evidence, [certificate, *clock], Fetcher() if fetch else None)
        _refuse_revoked(certificate, evidence, supplied)
        evidence.embed(writer)
    details = signers.PdfSignatureMetadata(
        role, md_algorithm="sha256", reason=f"Signed as {role}", subfilter=fields.SigSeedSubFilter.PADES
    )
    signing = signers.PdfSigner(details, signer, timestamper=authority, stamp_style=stamp)
    try:
        output = signing.sign_pdf(writer, existing_fields_only=True)
    except (SigningError, UnsupportedAlgorithm, NotImplementedError) as error:
        reason = str(error)[:100] or type(error).__name__
        raise ProjectError(f"The key could not sign ({reason}). Use an RSA or EC signing key.") from None
    return bytes(output.getvalue())


def _refuse_revoked(certificate: Any, evidence: Evidence, given: Iterable[Any]) -> None:
    now, chain = datetime.now(UTC), evidence.chain_of(certificate)
    standing = standing_of(certificate, now, chain[-1:], evidence)
    if standing.revoked:
        raise ProjectError(f"The {standing.revoked.told()}. Use a current one.")
    for caution in unheard(evidence, given, False):
        warnings.warn(caution, CalcReportWarning, 2)
    if not standing.clear_until and certificate.self_signed == "no":
        message = "Revocation data for the signer is not complete. Give its authorities' certificates and lists."
        warnings.warn(message, CalcReportWarning, 2)


def _stamp(name: str, box: Box | None, font_files: Sequence[Path]) -> StaticStampStyle | None:
    """Set by Typst, since pyHanko's own takes one font, and does not embed it unless told to."""
    if box is None:
        return None
    now = datetime.now().astimezone()
    lines = [name, f"Signed digitally, {now:%Y-%m-%d %H:%M %z}"]
    size = {"width": round(max(abs(box[2] - box[0]), 1), 2), "height": round(max(abs(box[3] - box[1]), 1), 2)}
    page = set_pages(source_of("stamp.typ", size | {"lines": lines}, font_files), datetime.now(UTC))
    whole_box = SimpleBoxLayoutRule(AxisAlignment.ALIGN_MIN, AxisAlignment.ALIGN_MID)
    return StaticStampStyle(background=_Page(page), border_width=0, background_layout=whole_box)


class _Page(PdfContent):
    def __init__(self, content: bytes) -> None:
        super().__init__()
        self._reader = PdfFileReader(io.BytesIO(content))

    def render(self) -> bytes:
        form: Any = self._ensure_writer.import_page_as_xobject(self._reader)
        self.resources.xobject["/Stamp"] = form
        _, _, width, height = form.get_object()["/BBox"]
        self.box = BoxConstraints(float(width), float(height))
        return b"/Stamp Do"
