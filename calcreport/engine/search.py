"""Searching over one variable with the same expression that will be printed."""

from collections.abc import Callable

import numpy as np

from calcreport.engine.expression import Expression, Origin, Value
from calcreport.engine.operations import Array, evaluate_arrays
from calcreport.engine.units import read_unit

_TRIALS = 201


def greatest(
    formula: Callable[[Expression], Expression], low: float, high: float, unit: str
) -> tuple[float, list[Value]]:
    """Where in a range the formula is greatest, to a 20,000th of the range, and the values that it uses."""
    variable = Value("?", "", "x", (low + high) / 2, read_unit(unit), None, Origin("input"))
    expression = formula(variable)
    sources = [value for value in expression._operands.values() if value is not variable]
    arrays = {value.id: np.asarray(value._number) for value in sources}
    return highest(lambda trials: evaluate_arrays(expression._tree, arrays | {"?": trials}), low, high)[0], sources


def highest(function: Callable[[Array], Array], low: float, high: float) -> tuple[float, float]:
    """Where in a range a function of an array is greatest, and its value there."""
    for _ in range(2):
        trials = np.linspace(low, high, _TRIALS)
        found = np.nan_to_num(function(trials), nan=-np.inf)
        best = int(np.argmax(found))
        low, high = trials[max(best - 1, 0)], trials[min(best + 1, _TRIALS - 1)]
    return float(trials[best]), float(found.max())
