"""Adding a PAdES signature in the title block, so that the earlier ones stay valid."""

import io
import warnings
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from pyhanko.pdf_utils.content import PdfContent
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.layout import AxisAlignment, BoxConstraints, SimpleBoxLayoutRule
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import fields, signers, timestamps
from pyhanko.stamp import StaticStampStyle

from calcreport.archive.pages import page_faults
from calcreport.archive.recompute import inconsistencies
from calcreport.archive.signatures import name_on, signatures_of
from calcreport.engine.errors import CalcReportWarning, ProjectError
from calcreport.report.bundle import ROLES, Box, Bundle
from calcreport.report.pdf.typst_engine import set_pages
from calcreport.report.pdf.typst_source import source_of
from calcreport.review.stored import parse_record

_TIMESTAMP_SECONDS = 15


def ready_to_sign(path: Path, role: str, allow_failed: bool) -> Bundle:
    """Refuses a report that no one should sign, before a passphrase is asked for."""
    bundle = Bundle.read(path)
    signatures, record = signatures_of(bundle, []), parse_record(bundle.record, path)
    faults = [f"since the {one.role} signed, {one.change}" for one in signatures if not one.unchanged]
    if faults := faults or bundle.faults() or inconsistencies(record) or page_faults(bundle, record):
        raise ProjectError(f"{path}: not signed, because {faults[0]}. Build it again, or get a whole copy.")
    signed = [one.role for one in signatures]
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
    return bundle


def check_dates(signer: signers.Signer, source: Path) -> None:
    certificate = signer.signing_cert
    if certificate and not certificate.not_valid_before <= datetime.now(UTC) <= certificate.not_valid_after:
        raise ProjectError(
            f"{source}: the certificate has expired or is not yet valid (it runs from "
            f"{certificate.not_valid_before:%Y-%m-%d} to {certificate.not_valid_after:%Y-%m-%d}). Use a current one."
        )


def signed(
    bundle: Bundle, role: str, signer: signers.Signer, timestamp_url: str | None = None, font_files: Sequence[Path] = ()
) -> bytes:
    writer = IncrementalPdfFileWriter(io.BytesIO(bundle.content))
    if not bundle.reader.embedded_signatures:
        # A field added after a signature would count as a change. An office's title block may have no boxes.
        for name in ROLES:
            box: Any = bundle.manifest.signature_boxes.get(name)
            fields.append_signature_field(writer, fields.SigFieldSpec(name, box=box, empty_field_appearance=False))
    assert signer.signing_cert
    stamp = _stamp(name_on(signer.signing_cert.subject), bundle.manifest.signature_boxes.get(role), font_files)
    details = signers.PdfSignatureMetadata(
        role, md_algorithm="sha256", reason=f"Signed as {role}", subfilter=fields.SigSeedSubFilter.PADES
    )
    authority = timestamps.HTTPTimeStamper(timestamp_url, timeout=_TIMESTAMP_SECONDS) if timestamp_url else None
    signing = signers.PdfSigner(details, signer, timestamper=authority, stamp_style=stamp)
    try:
        output = signing.sign_pdf(writer, existing_fields_only=True)
    except Exception as error:
        if timestamp_url:
            raise ProjectError(
                f"{timestamp_url}: no timestamp was had ({str(error)[:100] or type(error).__name__}). Check the "
                "address, or sign without --timestamp."
            ) from None
        raise ProjectError(f"The key could not sign ({str(error)[:100]}). Use an RSA or EC signing key.") from None
    return bytes(output.getvalue())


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
