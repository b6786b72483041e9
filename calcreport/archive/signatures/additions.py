"""What may be added to a file after a signature, without that counting as a change."""

from collections.abc import Iterator
from typing import Any

from asn1crypto import parser
from pyhanko.sign import diff_analysis
from pyhanko.sign.diff_analysis import ModificationLevel
from pyhanko.sign.diff_analysis.constants import VALUE_UPDATE_KEYS
from pyhanko.sign.validation import SignatureCoverageLevel

from calcreport.report.attachments.bundle import is_blank_form


class _RenewedBlanks(diff_analysis.WhitelistRule):
    """Poppler leaves one behind as it fills a field. What each replaces was checked as the file was read."""

    def apply(self, old: Any, new: Any) -> Iterator[diff_analysis.ReferenceUpdate]:
        for reference in new.explicit_refs_in_revision():
            if reference.generation and is_blank_form(new(reference)):
                yield diff_analysis.ReferenceUpdate(reference)


ADDITIONS = diff_analysis.StandardDiffPolicy(
    [*diff_analysis.DEFAULT_DIFF_POLICY.global_rules, _RenewedBlanks().as_qualified(ModificationLevel.FORM_FILLING)],
    diff_analysis.FormUpdatingRule(
        [
            diff_analysis.SigFieldCreationRule(),  # type: ignore[no-untyped-call]
            # Other programs also date a field as they fill it, and say how it looks.
            diff_analysis.SigFieldModificationRule(value_update_keys=VALUE_UPDATE_KEYS | {"/M", "/MK"}),
        ]
    ),
)


def change_since(status: Any, signed_again: bool) -> str:
    if not (status.intact and status.valid):
        return "the signed bytes have changed"
    if status.coverage == SignatureCoverageLevel.ENTIRE_FILE:
        return ""
    # Later signatures are the only additions allowed, and after the last, only the data for validating them.
    allowed = [ModificationLevel.LTA_UPDATES]
    if signed_again:
        allowed.append(ModificationLevel.FORM_FILLING)
    if (
        status.coverage == SignatureCoverageLevel.ENTIRE_REVISION
        and status.modification_level in allowed
        and status.docmdp_ok is not False
    ):
        return ""
    return "something other than a signature was added to the file afterwards"


def change_of_padding(embedded: Any) -> str:
    """The room that a signature does not fill is the one part of the file that it cannot cover."""
    _, start, end, _ = embedded.byte_range
    embedded.reader.stream.seek(start)
    digits = embedded.pkcs7_content[: parser.peek(bytes(embedded.pkcs7_content))].hex().encode()
    is_blank = embedded.reader.stream.read(end - start).lower() == b"<%b>" % digits.ljust(end - start - 2, b"0")
    return "" if is_blank else "the blank room in its signature was written in"
