"""Results as plain text."""

import re
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from calcreport.record.types import Record
from calcreport.report.checking import ChangedLine, RevisionTable
from calcreport.report.content.working import VERDICTS

# With the gaps between them, these fill a terminal of 100 columns.
_REVISION_WIDTHS = (22, 27, 27, 17)
_WIDTH = 99
_BEFORE_A_UNIT = re.compile(r"(?<=\d) (?=(m|ft|x)\b)|(?<=\d x) ")


def aligned(rows: Sequence[Sequence[str]], right: Sequence[int] = (), indent: str = "") -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        indent
        + "  ".join(
            cell.rjust(width) if at in right else cell.ljust(width)
            for at, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )


def checks_table(record: Record) -> str:
    tables = []
    for section in record["sections"]:
        rows = [
            [
                id,
                check.get("printed", "-"),
                VERDICTS[check["status"]],
                check["label"] + (f": {check['reason']}" if "reason" in check else ""),
            ]
            for id, check in section["checks"].items()
        ]
        tables.append(f"{section['name']}\n{aligned([['id', 'utilisation', 'result', 'check'], *rows], [1], '  ')}\n")
    return "\n".join(tables)


def verdict_line(record: Record) -> str:
    count = Counter(check["status"] for section in record["sections"] for check in section["checks"].values())
    return (
        f"{record['status'].upper()}: {count['pass']} passed, {count['fail']} failed, "
        f"{count['advisory']} advisory, {count['not checked']} not checked."
    )


def revision_text(table: RevisionTable) -> str:
    def rows(lines: Sequence[ChangedLine]) -> list[str]:
        return [text for one in lines for text in _wrapped(one["what"], one["old"], one["new"], one["change"])]

    parts = [textwrap.wrap(table["summary"], _WIDTH)]
    if table["stretches"]:
        parts.append([*_wrapped("Stretch", "Was", "Is", "Difference", indent="")])
        parts += [
            [*textwrap.wrap(f"{one['name']}: {one['state']}", _WIDTH), *rows(one["lines"])]
            for one in table["stretches"]
        ]
        parts.append(textwrap.wrap(table["note"], _WIDTH))
    if any(line["change"] for line in table["bill"]):
        parts.append([*_wrapped("Bill of quantities", "Was", "Is", "Difference", indent=""), *rows(table["bill"])])
    elif table["bill"]:
        parts.append(["The bill of quantities has not changed."])
    if table["inputs"]:
        parts.append([*_wrapped("Other inputs that changed", "Was", "Is", "Sections", indent="")])
        parts[-1] += [
            text for one in table["inputs"] for text in _wrapped(one["what"], one["old"], one["new"], one["where"])
        ]
    return "\n\n".join(map("\n".join, parts))


def _wrapped(*cells: str, indent: str = "  ") -> Iterator[str]:
    """One row of the table of changes, on as many lines as it needs."""
    # A number is kept on one line with its unit.
    whole = [_BEFORE_A_UNIT.sub("\xa0", cell) for cell in cells]
    columns = [
        textwrap.wrap(cell, width, initial_indent=lead, subsequent_indent=f"{lead} ", break_on_hyphens=False)
        for cell, width, lead in zip(whole, _REVISION_WIDTHS, (indent, "", "", ""), strict=True)
    ]
    for line in zip_longest(*columns, fillvalue=""):
        yield "  ".join(map(str.ljust, line, _REVISION_WIDTHS)).replace("\xa0", " ").rstrip()
