"""Checks as plain text."""

from collections import Counter

from calcreport.engine.calculation import Calculation
from calcreport.engine.rounding import format_utilisation
from calcreport.report.working import VERDICTS


def checks_table(calculation: Calculation) -> str:
    lines = []
    for name, sheet in calculation.sections.items():
        width = max(map(len, sheet.checks), default=0)
        lines += [name, f"  {'id':{width}}  utilisation  {'result':11}  check"]
        for id, check in sheet.checks.items():
            used = "-" if check.utilisation is None else format_utilisation(check.utilisation, check.status == "pass")
            reason = f": {check.reason}" if check.reason else ""
            lines.append(f"  {id:{width}}  {used:>11}  {VERDICTS[check.status]:11}  {check.label}{reason}")
        lines.append("")
    return "\n".join(lines)


def verdict_line(calculation: Calculation) -> str:
    count = Counter(check.status for sheet in calculation.sections.values() for check in sheet.checks.values())
    return (
        f"{calculation.status.upper()}: {count['pass']} passed, {count['fail']} failed, "
        f"{count['advisory']} advisory, {count['not checked']} not checked."
    )
