"""The table of a section's checks: the worst of each kind, worst first."""

from calcreport.engine.checks import Check, governing, severity
from calcreport.engine.expression import Margin
from calcreport.engine.operations import evaluate
from calcreport.engine.recorder import safety_of, unit_of
from calcreport.engine.roles import DETAILING
from calcreport.engine.rounding import format_number, format_utilisation
from calcreport.engine.sheet import Sheet
from calcreport.report.content.symbols import unit_text
from calcreport.web.work import Answer


def rows_of(sheet: Sheet) -> list[Answer]:
    groups: dict[str, list[Check]] = {}
    for check in sheet.checks.values():
        groups.setdefault(check.group or check.label, []).append(check)
    worst = sorted(
        ((governing(checks), checks) for checks in groups.values()), key=lambda one: _rank(one[0]), reverse=True
    )
    return [_row(check) | {"failures": sum(one.status == "fail" for one in checks)} for check, checks in worst]


def _rank(check: Check) -> tuple[int, bool, float]:
    """A rule of detail is often met exactly, and would crowd out the checks that are close."""
    status, used = severity(check.status, check.utilisation)
    return status, check.status != "pass" or (check.binding and check.role != DETAILING), used


def _row(check: Check) -> Answer:
    used, comparison = check.utilisation, check.comparison
    row: Answer = {
        "id": check.id,
        "label": check.label,
        "status": check.status,
        "binding": check.binding,
        "utilisation": used,
        "printed": "" if used is None else format_utilisation(used, check.status == "pass"),
        "reason": check.reason,
    }
    if comparison is None or check.reason:
        return row
    if isinstance(comparison, Margin) and comparison.safety.solved:
        safety = safety_of(comparison, check.status == "pass")
        row |= {"safety": safety["printed"], "required": safety["required"]}
    return row | _sides(check)


def _sides(check: Check) -> Answer:
    """A check that is written as a ratio has its demand and its capacity inside that."""
    comparison = check.comparison
    assert comparison is not None
    demand, capacity, unit = comparison.left.value, comparison.right.value, unit_of(check)
    if comparison.relation[0] == ">":
        demand, capacity, tree = capacity, demand, comparison.left._tree
        if isinstance(comparison, Margin):
            if not (isinstance(tree, list) and tree[0] == "/"):
                return {}
            operands = comparison.left._operands
            capacity, demand = (
                evaluate(side, {id: value.value for id, value in operands.items()}) for side in tree[1:]
            )
            unit = operands[tree[2]]._unit.working_text if isinstance(tree[2], str) else ""
    return {"demand": format_number(demand), "capacity": format_number(capacity), "unit": unit_text(unit)}
