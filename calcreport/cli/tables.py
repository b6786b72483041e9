"""Results as plain text."""

from collections import Counter
from collections.abc import Sequence

from calcreport.record.types import Record
from calcreport.report.content.working import VERDICTS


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
