"""Renewing a signed PDF with a timestamp on the whole document, before its last proof runs out."""

import io
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import signers

from calcreport.archive.register import listing_of
from calcreport.archive.signatures.evidence import Evidence, evidence_in
from calcreport.archive.signatures.examining import signatures_of
from calcreport.archive.signatures.fetching import Fetcher
from calcreport.archive.signatures.network import NoAnswer, NoTimestamp, TimestampAuthority
from calcreport.archive.signatures.signing import certificate_of, gathered, sound
from calcreport.engine.errors import ProjectError, ReportError
from calcreport.report.attachments.bundle import LARGEST_PDF, PDF_LIMIT, Bundle, DamagedPdf, ForeignPdf
from calcreport.report.files import write_all


class Unsigned(ProjectError):
    pass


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
            raise Unsigned(f"{path}: no one has signed it, so there is nothing to renew. Sign it first.")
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
        after = signatures_of(Bundle.read(path, content), self._roots, self._given)
        if after.changes:
            raise DamagedPdf(f"{path}: not renewed, because then {after.changes[0]}. It is as it was.")
        if not self._roots:
            return Renewed(content, f"the timestamp's certificate lasts until {clock.not_valid_after:%Y-%m-%d}", True)
        doubts = [f"the {one.role} is not trusted: {one.distrust}" for one in after.signatures if not one.trusted]
        doubts += [
            f"the new timestamp is not trusted: {one.distrust}" for one in after.renewals[-1:] if not one.trusted
        ]
        until = min(one.trusted_until for one in after.signatures)
        news = f"but {doubts[0]}" if doubts else f"renew it again by {until}"
        return Renewed(content, ". ".join([news, *(one.removesuffix(".") for one in after.cautions)]), not doubts)

    def renew(self, path: Path, out: Path | None, say: Callable[[str], None]) -> bool:
        """Writes it, and gives whether it is then trusted."""
        renewed = self.renewed(path)
        write_all({out or path.resolve(): renewed.content})
        say(f"{out or path}: renewed; {renewed.news}.")
        return renewed.is_trusted

    def renew_all(self, folder: Path, say: Callable[[str], None]) -> int:
        """Goes on past a file that fails, and ends by naming all that are left. Gives the exit status."""
        paths, unlisted = listing_of(folder)
        left, done, passed_over, status = list(unlisted), 0, 0, int(bool(unlisted))
        for path, why in unlisted.items():
            say(f"{path}: {why}")
        for at, path in enumerate(paths):
            try:
                status = max(status, int(not self.renew(path, None, say)))
                done += 1
            except (Unsigned, ForeignPdf) as error:
                say(str(error))
                passed_over += 1
            except NoTimestamp:
                # Every other file would wait for the same authority.
                say(_summary(done, passed_over, len(paths), [*left, *paths[at:]]))
                raise
            except (ProjectError, ReportError) as error:
                reason = str(error).replace("Nothing was changed.", "This file is as it was.")
                say(f"{path}: {reason}" if isinstance(error, NoAnswer) else reason)
                left.append(path)
                status = max(status, 2 if isinstance(error, NoAnswer) else 1)
        say(_summary(done, passed_over, len(paths), left))
        return status


def _summary(done: int, passed_over: int, total: int, left: Sequence[Path]) -> str:
    lines = [f"PDFs renewed: {done} of {total}."]
    if passed_over:
        lines.append(f"Passed over, as unsigned or not built by calcreport: {passed_over}.")
    if left:
        lines.append("NOT RENEWED. Put these right, and renew them again:")
    return "\n".join([*lines, *(f"  {path}" for path in left)])
