"""The separate answers about a PDF, and the one word that sums them up."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import Any, Literal

from calcreport.archive.corrections import Effect
from calcreport.archive.pages import page_faults
from calcreport.archive.recompute import differences, inconsistencies
from calcreport.archive.signatures import Signature, signatures_of
from calcreport.engine.errors import ProjectError
from calcreport.parallel import Progress
from calcreport.project.text import read_bytes
from calcreport.report.bundle import LARGEST_PDF, ROLES, Bundle, DamagedPdf, is_signed, printable
from calcreport.report.working import VERDICTS
from calcreport.review.stored import parse_record

State = Literal["verified", "altered", "differs", "unsigned", "untrusted"]

HEADLINES = {
    "verified": "VERIFIED: signed by trusted keys, unchanged since, and it computes as recorded.",
    "altered": "ALTERED: this is not the file that was built and signed. Do not rely on it.",
    "differs": "DIFFERS: from the embedded project, this release computes other results than those recorded.",
    "unsigned": "UNSIGNED: it is consistent, but no one has signed it.",
    "untrusted": "UNTRUSTED: unchanged since it was signed, but a signer's identity is not established.",
}
_MOST_LISTED, _MOST_CHECKS = 60, 8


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


def verify(
    path: Path, roots: Sequence[Any] = (), content: bytes | None = None, progress: Progress | None = None
) -> Verification:
    """Raises ProjectError for a file that is not one of our PDFs, or is damaged and shows no signature."""
    content = read_bytes(path, LARGEST_PDF) if content is None else content
    try:
        bundle = Bundle.read(path, content)
    except DamagedPdf as error:
        if not is_signed(content):
            raise
        return Verification(str(path), "altered", hashes=_answer([str(error)]))
    signatures, hashes = signatures_of(bundle, roots), _answer(bundle.faults())
    broken = not hashes.holds or not all(one.unchanged for one in signatures)
    try:
        record = parse_record(bundle.record, path)
    except ProjectError:
        if not broken:
            raise
        return Verification(str(path), "altered", signatures, hashes)
    expressions, pages = _answer(inconsistencies(record)), _answer(page_faults(bundle, record))
    recomputed, corrections = Answer(), list[Effect]()
    if "project" in bundle.inputs:
        faults, corrections = differences(record, bundle.inputs, progress)
        recomputed = _answer(faults)
    findings: dict[State, bool] = {
        "altered": broken or not expressions.holds or not pages.holds,
        "differs": recomputed.holds is False,
        "unsigned": not signatures,
        "untrusted": not all(one.trusted for one in signatures),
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
        {key: printable(text) for key, text in record["project"].items()},
        bundle.fingerprint,
        printable(record["program"]["version"]),
        corrections=corrections,
    )


def _answer(faults: list[str]) -> Answer:
    more = [f"and {len(faults) - _MOST_LISTED} more"] if faults[_MOST_LISTED:] else []
    return Answer(not faults, [*faults[:_MOST_LISTED], *more])


def in_words(result: Verification) -> str:
    lines = [HEADLINES[result.state]]
    if result.corrections and result.recomputed.holds:
        lines.append("Later corrections, listed below, move some of its results. Its verdict stands.")
    if any(one.trial for one in result.signatures):
        lines.append("A TRIAL KEY was used. It names no one, and is not for a real submission.")
    if result.verdict:
        revision = f", revision {result.project['revision']}" if result.project["revision"] else ""
        lines += [
            f"{result.project['title']}{revision}. Calculation {result.fingerprint}.",
            f"The report's own verdict is {VERDICTS[result.verdict].removesuffix('.')}.",
            "",
        ]
    for one in result.signatures:
        clock = "by a trusted timestamp" if one.timestamped else "by the signer's own clock"
        lines += [
            f"Signed as {one.role} by {one.signer}" + (f" at {one.time}, {clock}." if one.time else "."),
            f"  Is the file unchanged since? {'Yes.' if one.unchanged else f'NO: {one.change}.'}",
            f"  Is the signer trusted? Yes, through {one.issuer}. Revocation is not looked up."
            if one.trusted
            else f"  Is the signer trusted? NO: {one.distrust or 'it is not established'}.",
        ]
    if result.verdict and (absent := [role for role in ROLES if role not in {one.role for one in result.signatures}]):
        lines.append(f"Not signed as: {', '.join(absent)}.")
    questions = {
        "Do the hashes hold?": result.hashes,
        "Do the recorded formulas give the recorded results?": result.expressions,
        "Does the embedded project recompute to the record?": result.recomputed,
        "Do the pages show the record's numbers?": result.pages,
    }
    for question, answer in questions.items():
        unasked = "No project is embedded, so its inputs and searches stand as recorded." if result.verdict else None
        word = {True: "Yes.", False: "NO.", None: unasked or "Not checked."}[answer.holds]
        if answer is result.recomputed and answer.holds and result.corrections:
            word = "Yes, apart from the corrections below."
        lines += [f"{question} {word}", *(f"  {detail}" for detail in answer.details)]
    if result.corrections:
        lines += ["", f"Corrections since calcreport {result.built_with} that touch it:"]
    for effect in result.corrections:
        mark = " IT CHANGES THE VERDICT." * effect.changes_verdict
        lines.append(f"  {effect.id} ({effect.release}): {effect.summary}{mark}")
        lines += [f"    {printable(check)}" for check in effect.checks[:_MOST_CHECKS]]
        lines += [f"    and {len(rest)} more" for rest in [effect.checks[_MOST_CHECKS:]] if rest]
    if result.state == "differs":
        lines.append(
            f"Built with calcreport {result.built_with}, and worked again with {result.verified_with}. "
            + (
                "A correction between releases can do this: have an engineer judge the differences."
                if result.built_with != result.verified_with
                else "One release should agree with itself: check that the record came from this project."
            )
        )
    return "\n".join(lines)
