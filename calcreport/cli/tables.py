"""Results as plain text."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from calcreport.report.working import VERDICTS

if TYPE_CHECKING:
    from calcreport.design.project import Designed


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


def checks_table(record: Mapping[str, Any]) -> str:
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


def verdict_line(record: Mapping[str, Any]) -> str:
    count = Counter(check["status"] for section in record["sections"] for check in section["checks"].values())
    return (
        f"{record['status'].upper()}: {count['pass']} passed, {count['fail']} failed, "
        f"{count['advisory']} advisory, {count['not checked']} not checked."
    )


def designs_table(results: "Sequence[Designed]") -> str:
    rows = [["section", "length", "layers", "secondary", "cost a metre", "products, from the lowest"]]
    for result in results:
        if layout := result.layout:
            products = ", ".join(
                f"{count} x {name}" for name, count in Counter(name for _, name in layout.layers).items()
            )
            rows.append(
                [
                    result.name,
                    f"{layout.length:g} m",
                    f"{len(layout.layers)}",
                    f"{len(layout.secondaries)}",
                    f"{layout.cost:.0f}",
                    products,
                ]
            )
        else:
            rows.append([result.name, "-", "-", "-", "-", "NO LAYOUT PASSES"])
    return aligned(rows, [1, 2, 3, 4])
