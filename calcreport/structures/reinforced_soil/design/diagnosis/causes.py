"""What a failure comes from: the inputs behind a check, and the first value on the way that has no solution."""

from collections.abc import Iterable

from calcreport.engine.expression import Value


def ancestry(values: Iterable[Value]) -> list[Value]:
    """These and all that they were calculated from, in the order of the calculation."""
    found: dict[str, Value] = {}
    waiting = list(values)
    while waiting:
        if (value := waiting.pop()).id not in found:
            found[value.id] = value
            waiting.extend(value.inputs)
    return sorted(found.values(), key=lambda value: value._serial)


def inputs_behind(values: Iterable[Value]) -> list[Value]:
    return [value for value in ancestry(values) if value._origin.kind == "input"]


def first_unsolved(values: Iterable[Value]) -> list[Value]:
    """Those that have no solution of their own, and do not merely inherit that."""
    return [value for value in values if not value.solved and all(source.solved for source in value.inputs)]
