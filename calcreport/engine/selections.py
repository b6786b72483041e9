"""Steps whose formula depends on their inputs: a choice between formulas, or a reading from a code's table.

Such a step's `expression` is only the formula that applied. Its `choice` or `lookup` holds all that could apply.
"""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from calcreport.engine.expression import TOLERANCE, relation_holds
from calcreport.engine.operations import Array, evaluate_arrays
from calcreport.record.types import Case, Choice, Lookup, TableAxis, Tree


def case_index(choice: Choice, arrays: Mapping[str, Array]) -> Array:
    """Of the first case that applies. NaN if none does, or a condition on the way has no solution."""
    index = np.asarray(np.nan)
    for at, case in reversed(list(enumerate(choice["cases"]))):
        if case["when"] is None:
            index = np.asarray(float(at))
            continue
        left, right = (evaluate_arrays(side, arrays) for side in case["when"][1:])
        index = np.where(relation_holds(left, case["when"][0], right), at, index)
        index = np.where(np.isnan(left + right), np.nan, index)
    return index


def evaluate_choice(choice: Choice, arrays: Mapping[str, Array]) -> Array:
    index, result = case_index(choice, arrays), np.asarray(np.nan)
    for at, case in enumerate(choice["cases"]):
        result = np.where(index == at, evaluate_arrays(case["expression"], arrays), result)
    return result


def position(axis: TableAxis, number: Array) -> tuple[NDArray[np.intp], Array]:
    """The entry from which to read, and the share of the way to the next. The share is NaN if it cannot be read.

    The workbook has the same steps as formulas.
    """
    keys = np.asarray(axis["keys"])
    number = np.clip(number, keys[0] if axis["holds_below"] else -np.inf, keys[-1] if axis["holds_above"] else np.inf)
    index = np.clip(np.searchsorted(keys, number, side="right") - 1, 0, len(keys) - 2)
    share = (number - keys[index]) / (keys[index + 1] - keys[index])
    between = {"interpolate": share, "lower": 0, "higher": 1, "refuse": np.nan}[axis["between"]]
    inside = np.where((share > 0) & (share < 1), between, np.nan)
    return index, np.where(abs(share) <= TOLERANCE, 0, np.where(abs(share - 1) <= TOLERANCE, 1, inside))


def evaluate_lookup(lookup: Lookup, arrays: Mapping[str, Array]) -> Array:
    table = lookup["table"]
    values = np.asarray(table["values"])
    (row, down), *columns = (
        position(axis, evaluate_arrays(tree, arrays)) for axis, tree in zip(table["axes"], lookup["at"], strict=True)
    )

    def in_column(column: NDArray[np.intp] | int) -> Array:
        return np.asarray((1 - down) * values[row, column] + down * values[row + 1, column])

    if columns:
        column, across = columns[0]
        read = (1 - across) * in_column(column) + across * in_column(column + 1)
    else:
        read = in_column(0)
    return np.asarray(read * evaluate_arrays(lookup["times"], arrays))


def choice_with(choice: Choice, condition: Callable[[Tree], Tree], result: Callable[[Tree], Tree]) -> Choice:
    """The same choice, with each side of a condition, and each formula, rewritten."""
    cases: list[Case] = [
        {
            "when": (when := case["when"]) and [when[0], *map(condition, when[1:])],
            "expression": result(case["expression"]),
        }
        for case in choice["cases"]
    ]
    return {**choice, "cases": cases}


def lookup_with(lookup: Lookup, argument: Callable[[Tree], Tree], result: Callable[[Tree], Tree]) -> Lookup:
    """The table itself stays in the units of its code."""
    return {"table": lookup["table"], "at": list(map(argument, lookup["at"])), "times": result(lookup["times"])}
