"""Renewing a signed PDF with a timestamp on the whole document, before its last proof runs out."""

import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import signers

from calcreport.archive.evidence import Evidence, evidence_in
from calcreport.archive.fetching import Fetcher
from calcreport.archive.network import TimestampAuthority
from calcreport.archive.signatures import signatures_of
from calcreport.archive.signing import certificate_of, gathered, sound
from calcreport.engine.errors import ProjectError
from calcreport.report.bundle import LARGEST_PDF, PDF_LIMIT, Bundle, DamagedPdf


class Renewed(NamedTuple):
    """`news` says how long it will last, or why it will not."""

    content: bytes
    news: str
    is_trusted: bool


class Renewer:
    def __init__(self, url: str, roots: Sequence[Any], given: Evidence, fetch: bool) -> None:
        self._authority, self._roots, self._given = TimestampAuthority(url), roots, given
        self._fetcher = Fetcher() if fetch else None

    def renewed(self, path: Path) -> Renewed:
        """Only bytes are added. Raises DamagedPdf for a file that has been altered."""
        bundle, found, faults = sound(path)
        if faults:
            raise DamagedPdf(f"{path}: not renewed, because {faults[0]}. Get a whole copy.")
        if not found.signatures:
            raise ProjectError(f"{path}: no one has signed it, so there is nothing to renew. Sign it first.")
        clock = certificate_of(self._authority)
        evidence = evidence_in(bundle.reader).add([*self._given, *self._authority.cert_registry])
        # An authority that is trusted today may be hard to find in thirty years.
        chains = Evidence().add([*evidence, *self._roots])
        evidence.add(above for one in (*found.certificates, clock) for above in chains.chain_of(one))
        gathered(evidence, [*found.certificates, clock], self._fetcher)
        writer = IncrementalPdfFileWriter(io.BytesIO(bundle.content), strict=False)
        evidence.embed(writer)
        content = bytes(signers.PdfTimeStamper(self._authority).timestamp_pdf(writer, "sha256").getvalue())
        if len(content) > LARGEST_PDF:
            raise ProjectError(f"{path}: it would be larger than {PDF_LIMIT}. Embed less revocation data.")
        after = signatures_of(Bundle.read(path, content), self._roots)
        if after.changes:
            raise DamagedPdf(f"{path}: not renewed, because then {after.changes[0]}. It is as it was.")
        if not self._roots:
            return Renewed(content, f"the timestamp's certificate lasts until {clock.not_valid_after:%Y-%m-%d}", True)
        doubts = [f"the {one.role} is not trusted: {one.distrust}" for one in after.signatures if not one.trusted]
        doubts += [
            f"the new timestamp is not trusted: {one.distrust}" for one in after.renewals[-1:] if not one.trusted
        ]
        until = min(one.trusted_until for one in after.signatures)
        return Renewed(content, f"but {doubts[0]}" if doubts else f"renew it again by {until}", not doubts)
