"""Searching over one variable with the same expression that will be printed."""

from collections.abc import Callable, Mapping

import numpy as np

from calcreport.engine.expression import Expression, Origin, Value
from calcreport.engine.operations import Array, evaluate_arrays
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.engine.units import read_unit

_TRIALS = 201


def critical_angle(
    part: Sheet,
    id: str,
    label: str,
    formula: Callable[[Expression], Expression],
    span: tuple[float, float],
    clause: Clause,
) -> Value:
    """The angle within a span at which a force is greatest, to 0.01°. `recompute` finds it afresh."""
    variable = Value("?", "", "x", sum(span) / 2, read_unit("deg"), None, Origin("input"))
    force = formula(variable)
    sources = [value for value in force._operands.values() if value is not variable]

    def again(arrays: Mapping[str, Array]) -> Array:
        given = {value.id: arrays[value.id][..., None] for value in sources}
        angles = highest(lambda trials: evaluate_arrays(force._tree, given | {"?": trials}), *span)[0]
        # Python's rounding, since numpy's settles some ties the other way.
        return np.array([round(angle, 2) for angle in angles.ravel().tolist()]).reshape(angles.shape)

    angle = float(again({value.id: np.asarray(value._number) for value in sources}))
    method = f"trying planes from {span[0]:g}° to {span[1]:g}° for the greatest force"
    found = part.found(id, label, angle, "deg", clause, method=method, inputs=sources)
    found._origin = found._origin._replace(again=again)
    return found


def highest(function: Callable[[Array], Array], low: float, high: float) -> tuple[Array, Array]:
    """Where in a range a function is greatest along its last axis, to a 20,000th of the range, and its value there."""
    trials = np.linspace(low, high, _TRIALS)
    best = np.nan_to_num(function(trials), nan=-np.inf).argmax(axis=-1)
    trials = np.linspace(trials[np.maximum(best - 1, 0)], trials[np.minimum(best + 1, _TRIALS - 1)], _TRIALS, axis=-1)
    found = np.nan_to_num(function(trials), nan=-np.inf)
    return np.take_along_axis(trials, found.argmax(axis=-1, keepdims=True), axis=-1)[..., 0], found.max(axis=-1)


def first_root(falling: Callable[[Array], Array], low: Array, high: Array) -> tuple[Array, Array]:
    """Bounds, a millionth of the range apart, on where a function stops being positive. NaN is not positive."""
    for _ in range(20):
        is_short = falling(middle := (low + high) / 2) > 0
        low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
    return low, high
