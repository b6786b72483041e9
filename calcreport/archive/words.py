"""A verification, as it is told to a reader."""

import textwrap
from collections.abc import Iterator

from calcreport.archive.verify import Verification
from calcreport.report.attachments.bundle import ROLES, printable
from calcreport.report.content.working import VERDICTS

HEADLINES = {
    "verified": "VERIFIED: signed by trusted keys, unchanged since, and it computes as recorded.",
    "altered": "ALTERED: this is not the file that was built and signed. Do not rely on it.",
    "differs": "DIFFERS: from the embedded project, this release computes other results than those recorded.",
    "unsigned": "UNSIGNED: it is consistent, but no one has signed it.",
    "untrusted": "UNTRUSTED: unchanged since it was signed, but a signer's identity is not established.",
    "incomplete": "INCOMPLETE: signed by trusted keys and unchanged since, but it could not all be calculated again.",
}
_MOST_CHECKS = 8
_USUAL_WIDTH = 100


def in_words(result: Verification, width: int = 0) -> str:
    """Wrapped to a terminal's `width`. With none, only the long list of corrections is wrapped."""
    lines = [_headline(result)]
    if result.corrections and result.recomputed.holds:
        lines.append("Later corrections, listed below, change some of its working. Its verdict stands.")
    lines += result.cautions
    if result.verdict:
        what = "Drawings of calculation" if result.kind == "drawings" else "Calculation"
        revision = f", revision {result.project['revision']}" if result.project["revision"] else ""
        lines += [
            f"{result.project['title']}{revision}. {what} {result.fingerprint}.",
            f"The {'report' if result.kind == 'report' else 'calculation'}'s own verdict is "
            f"{VERDICTS[result.verdict].removesuffix('.')}.",
            "",
        ]
    lines += [*_signatures(result), *_answers(result)]
    lines += [_wrapped(line, width or _USUAL_WIDTH) for line in _corrections(result)]
    if result.state == "differs" and result.recomputed.holds is False:
        lines.append(_versions(result))
    return "\n".join(_wrapped(part, width) if width else part for line in lines for part in line.split("\n"))


def _signatures(result: Verification) -> list[str]:
    lines = []
    for one in result.signatures:
        how = f"as {one.role}" if one.role in ROLES else f'in the field "{one.role}", with no role,'
        clock = f"no later than {one.time}, by a trusted timestamp"
        clock = clock if one.timestamped else f"at {one.time}, by the signer's own clock"
        lines += [
            f"Signed {how} by {one.signer}" + (f" {clock}." if one.time else "."),
            f"  Is the file unchanged since? {'Yes.' if one.unchanged else f'NO: {one.change}.'}",
            f"  Is the signer trusted? Yes, through {one.issuer}. {one.revocation}"
            if one.trusted
            else f"  Is the signer trusted? NO: {one.distrust or 'it is not established'}.",
        ]
    for stamp in result.renewals:
        doubt = "" if stamp.trusted else f" It is NOT relied on: {stamp.distrust}."
        lines.append(f"The whole file was timestamped at {stamp.time} by {stamp.authority}.{doubt}")
    if result.renew_by:
        lines.append(f"Renew it by {result.renew_by}, or it will no longer be trusted.")
    if result.verdict and (absent := [role for role in ROLES if role not in {one.role for one in result.signatures}]):
        lines.append(f"Not signed as: {', '.join(absent)}.")
    return lines


def _answers(result: Verification) -> Iterator[str]:
    questions = {
        "Do the hashes hold?": result.hashes,
        "Do the recorded formulas give the recorded results?": result.expressions,
        "Does the embedded project recompute to the record?": result.recomputed,
    }
    if result.kind == "drawings":
        questions["Do the sheets show the record's words and figures? (Their lines are not compared.)"] = result.pages
        questions["Is the report beside it, or named with --report, of this calculation?"] = result.report
    else:
        questions["Do the pages show the record's words and numbers?"] = result.pages
    for question, answer in questions.items():
        word = {True: "Yes.", False: "NO.", None: "Not checked."}[answer.holds]
        if answer is result.recomputed:
            word = _recalculated(result) or word
        yield f"{question} {word}"
        yield from (f"  {detail}" for detail in answer.details)


def _recalculated(result: Verification) -> str:
    """The answer, where a plain yes or no would mislead."""
    if result.recomputed.holds is not None:
        return "Yes, apart from the corrections below." if result.recomputed.holds and result.corrections else ""
    if missing := [f'"{kind.title}"' for kind in result.kinds if kind.fault]:
        return f"Not checked for {' or '.join(missing)}, which cannot be calculated here."
    return "No project is embedded, so its inputs and searches stand as recorded." if result.verdict else ""


def _packages(result: Verification) -> dict[str, tuple[str, str]]:
    """The version with which each package built it, and that with which it was verified."""
    others = [kind for kind in result.kinds if not kind.fault and kind.package != "calcreport"]
    own = {"calcreport": (result.built_with, result.verified_with)}
    return own | {kind.package: (kind.built_with, kind.verified_with) for kind in others}


def _versions(result: Verification) -> str:
    packages = _packages(result)
    told = [f"Built with {name} {built}, and worked again with {now}." for name, (built, now) in packages.items()]
    if any(built != now for built, now in packages.values()):
        return " ".join([*told, "A correction between releases can do this: have an engineer judge the differences."])
    return " ".join([*told, "One release should agree with itself: check that the record came from this project."])


def _headline(result: Verification) -> str:
    if result.state == "differs" and result.report.holds is False:
        return "DIFFERS: these drawings do not go with that report."
    if result.state == "verified" and result.recomputed.holds is None:
        return "VERIFIED: signed by trusted keys and unchanged since. It was not recalculated, as it holds no project."
    return HEADLINES[result.state]


def _corrections(result: Verification) -> Iterator[str]:
    """In full, those that move a check of this report. The rest are only named."""
    told, others = set[str](), list[str]()
    corrected = {effect.package for effect in result.corrections}
    built = [f"{name} {versions[0]}" for name, versions in _packages(result).items() if name in corrected]
    since = " and ".join(built) or "it was built"
    for effect in result.corrections:
        changes = [check for check in dict.fromkeys([*effect.checks, effect.moves]) if check and check not in told]
        if not changes and not effect.changes_verdict:
            others.append(effect.id)
            continue
        if not told:
            yield from ("", f"These corrections since {since} move its checks:")
        told.update(changes)
        yield f"  {effect.id} ({effect.release}): {effect.summary}{' IT CHANGES THE VERDICT.' * effect.changes_verdict}"
        yield from (f"    {printable(check)}." for check in changes[:_MOST_CHECKS])
        if rest := changes[_MOST_CHECKS:]:
            yield f"    It changes {len(rest)} more."
    if others:
        share = ", or have a share in what is listed above" * bool(told)
        yield ""
        yield (
            f"These {'other ' * bool(told)}corrections add checks that it passes, or move none by more than 1%{share}: "
            f"{', '.join(others)}. `verify --json` describes each one."
        )


def _wrapped(line: str, width: int) -> str:
    indent = line[: len(line) - len(line.lstrip())]
    return textwrap.fill(line, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)
