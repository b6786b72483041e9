"""The separate answers about a PDF, and the one word that sums them up."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any, Literal

from calcreport.archive.corrections import Effect
from calcreport.archive.kinds import KindStatus, kinds_of
from calcreport.archive.pages.numbers import OWN_TEMPLATES, page_faults
from calcreport.archive.recompute import differences, inconsistencies
from calcreport.archive.signatures.examining import Renewal, Signature, signatures_of
from calcreport.engine.errors import ProjectError
from calcreport.project.text import read_bytes
from calcreport.record.validation import read_only_record
from calcreport.report.attachments.bundle import LARGEST_PDF, RECORD, Bundle, DamagedPdf, Kind, is_signed, printable
from calcreport.runtime.workers import Progress

State = Literal["verified", "altered", "differs", "unsigned", "untrusted", "incomplete"]

_MOST_LISTED = 60


@dataclass(frozen=True)
class Answer:
    """`holds` is None where the question could not be put."""

    holds: bool | None = None
    details: Sequence[str] = ()


@dataclass(frozen=True)
class Verification:
    file: str
    state: State
    signatures: Sequence[Signature] = ()
    hashes: Answer = Answer()
    expressions: Answer = Answer()
    recomputed: Answer = Answer()
    pages: Answer = Answer()
    verdict: str | None = None
    project: dict[str, str] = field(default_factory=dict)
    fingerprint: str = ""
    built_with: str = ""
    verified_with: str = field(default_factory=lambda: version("calcreport"))
    #: Those made since it was built that touch it.
    corrections: Sequence[Effect] = ()
    kind: Kind = "report"
    renewals: Sequence[Renewal] = ()
    #: What a reader should know, whatever the state.
    cautions: Sequence[str] = ()
    #: The last day on which every signature will be trusted.
    renew_by: str = ""
    #: For drawings: whether they are of the same calculation as the report that was named.
    report: Answer = Answer()
    #: The kinds of structure that it holds.
    kinds: Sequence[KindStatus] = ()


def verify(
    path: Path,
    roots: Sequence[Any] = (),
    content: bytes | None = None,
    progress: Progress | None = None,
    known: Iterable[Any] = (),
    pool: bool = True,
) -> Verification:
    """Raises ProjectError for a file that is not one of our PDFs, or is damaged and shows no signature."""
    content = read_bytes(path, LARGEST_PDF) if content is None else content
    try:
        bundle = Bundle.read(path, content)
    except DamagedPdf as error:
        if not is_signed(content):
            raise
        return Verification(str(path), "altered", hashes=_answer([str(error)]))
    signed, hashes = signatures_of(bundle, roots, known), _answer(bundle.faults())
    signatures, broken = signed.signatures, not hashes.holds or bool(signed.changes)
    try:
        record = read_only_record(bundle.take_record(), path)
    except ProjectError:
        if not broken:
            raise
        return Verification(str(path), "altered", signatures, hashes)
    expressions, pages = _answer(inconsistencies(record)), _answer(page_faults(bundle, record))
    recomputed, corrections = Answer(), list[Effect]()
    kinds = kinds_of(record)
    missing = [kind for kind in kinds if kind.fault]
    if "project" in bundle.inputs and (not missing or len(missing) < len(kinds)):
        without = [kind.key for kind in missing]
        faults, corrections = differences(record, bundle.inputs, progress, bundle.digests[RECORD], pool, without)
        recomputed = _answer(faults)
    if missing and recomputed.holds is not False:
        recomputed = Answer(None, ["Its other sections do."] if recomputed.holds else [])
    findings: dict[State, bool] = {
        "altered": broken or not expressions.holds or not pages.holds,
        "differs": recomputed.holds is False,
        "unsigned": not signatures,
        "untrusted": not all(one.trusted for one in signatures),
        "incomplete": bool(missing),
        "verified": True,
    }
    return Verification(
        str(path),
        next(state for state, found in findings.items() if found),
        signatures,
        hashes,
        expressions,
        recomputed,
        pages,
        record["status"],
        {key: printable(str(text)) for key, text in record["project"].items()},
        bundle.fingerprint,
        printable(record["program"]["version"]),
        corrections=corrections,
        kind=bundle.manifest.kind,
        renewals=signed.renewals,
        cautions=[
            *(kind.fault for kind in missing),
            *_cautions(signatures),
            *dict.fromkeys(signed.cautions),
            *[OWN_TEMPLATES] * bundle.manifest.office_templates,
        ],
        renew_by=min((one.trusted_until for one in signatures), default=""),
        kinds=kinds,
    )


def tied(drawings: Verification, report: Path) -> Verification:
    """Held against the report that they are said to go with."""
    try:
        bundle = Bundle.read(report).whole(report)
    except ProjectError as error:
        faults = [printable(str(error))]
    else:
        faults = [f"{printable(report.name)} holds calculation {bundle.fingerprint}"]
        faults = faults if bundle.fingerprint != drawings.fingerprint else []
        faults += [f"{printable(report.name)} is not a report"] * (bundle.manifest.kind != "report")
    state = "differs" if faults and drawings.state != "altered" else drawings.state
    return replace(drawings, state=state, report=_answer(faults))


def _cautions(signatures: Sequence[Signature]) -> list[str]:
    roles: dict[str, list[str]] = {}
    for one in signatures:
        roles.setdefault(one.key_sha256, []).append(one.role)
    return [
        *["A TRIAL KEY was used. It names no one, and is not for a real submission."]
        * any(one.trial for one in signatures),
        *(
            f"THE SAME KEY signed as {' and as '.join(own)}, so these are not independent."
            for key, own in roles.items()
            if key and own[1:]
        ),
        *(
            f'The signature "{one.role}" is drawn outside the title block\'s boxes. Look at what it covers.'
            for one in signatures
            if one.is_drawn_elsewhere
        ),
    ]


def _answer(faults: list[str]) -> Answer:
    more = [f"and {len(faults) - _MOST_LISTED} more"] if faults[_MOST_LISTED:] else []
    return Answer(not faults, [*faults[:_MOST_LISTED], *more])
