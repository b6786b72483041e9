"""Every input is used, or is named in the report as unused."""

from collections.abc import Iterable, Sequence

from calcreport.engine.references import Clause
from calcreport.engine.roles import EXAMPLE_INPUTS, UNUSED_INPUTS
from calcreport.engine.sheet import Sheet

_MOST_EXAMPLES = 40


def used_quantities(sheet: Sheet) -> set[int]:
    """The identities of the typed quantities from which anything was calculated."""
    sources = [source for node in sheet.values.values() for source in node.inputs]
    sources += [source for check in sheet.checks.values() for source in check.inputs]
    return {id(source._origin.given) for source in sources}


def name_unused(part: Sheet, keys: Iterable[str], examples: Sequence[str], clause: Clause) -> None:
    """`examples` are the keys that still hold an example's value."""
    if examples:
        more = " and more" if examples[_MOST_EXAMPLES:] else ""
        reason = f"These were never confirmed: {', '.join(examples[:_MOST_EXAMPLES])}{more}."
        part.not_checked("inputs.examples", "Inputs that are still an example's", reason, clause, role=EXAMPLE_INPUTS)
    if unused := list(dict.fromkeys(keys)):
        reason = f"These are given, but not used in this section: {', '.join(unused)}."
        part.not_checked("inputs.unused", "Inputs that are not used", reason, clause, role=UNUSED_INPUTS)
