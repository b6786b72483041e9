"""Results as plain text."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from calcreport.record.types import Record
from calcreport.report.content.working import VERDICTS

if TYPE_CHECKING:
    from calcreport.structures.reinforced_soil.design.section import Designed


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


def designs_table(results: "Sequence[Designed]") -> str:
    rows = [["section", "length", "layers", "secondary", "cost a metre", "for regularity", "products, from the lowest"]]
    for result in results:
        if layout := result.layout:
            counts = Counter(pick for _, pick in layout.layers)
            rows.append(
                [
                    result.name,
                    f"{layout.length:g} m",
                    f"{len(layout.layers)}",
                    f"{len(layout.secondaries)}",
                    f"{layout.cost:.0f}",
                    "-" if result.irregular is None else f"{result.irregular:.1%}",
                    ", ".join(f"{count} x {pick}" for pick, count in counts.items()),
                ]
            )
        else:
            rows.append([result.name, "-", "-", "-", "-", "-", "NO LAYOUT PASSES"])
    costs = [(one.layout.cost, one.irregular) for one in results if one.layout and one.irregular is not None]
    if not costs:
        return aligned(rows, [1, 2, 3, 4, 5])
    share = sum(cost * irregular for cost, irregular in costs) / sum(cost for cost, _ in costs)
    line = f'Regularity is about {share:.1%} of the cost: spacing = "free" under [design] could save up to that.'
    return f"{aligned(rows, [1, 2, 3, 4, 5])}\n{line}"


def bases_table(compared: Mapping[str, Any]) -> str:
    def cell(check: Mapping[str, Any] | None) -> str:
        return "-  " if check is None else check["printed"] + (" !" if check["status"] == "fail" else "  ")

    bases = compared["bases"]
    rows = [[compared["wall"], *(f"{one['code']}  " for one in bases)]]
    rows += [[title, *(cell(one["checks"].get(title)) for one in bases)] for title in compared["rows"]]
    rows.append(["Verdict", *(f"{VERDICTS.get(one['status'], one['status'])}  " for one in bases)])
    notes = [f"{one['code']} is not allowed. {one['reason']}" for one in bases if "reason" in one]
    key = "Each figure is the worst utilisation of its kind, which passes at 1 or less; ! fails."
    return "\n".join([aligned(rows, range(1, len(bases) + 1)), "", key, *notes])
