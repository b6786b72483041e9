"""What each operation of an expression computes, on one number and on arrays. Angles are in degrees.

An expression tree is plain JSON: a value's id, a number, or a list of an operation and its arguments.
"""

import math
import operator
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from calcreport.record.types import Tree

Array = NDArray[np.float64]

# A calculator gives 0 for 0.1 + 0.2 - 0.3 and for cos 90°; binary floats leave a residue below this.
_RESIDUE = 1e-13


class Operation(NamedTuple):
    on_number: Callable[..., float]
    on_arrays: Callable[..., Any]
    undefined: str = "a number is too large"


def _add(a: float, b: float) -> float:
    return 0.0 if abs(a + b) < _RESIDUE * abs(a) else a + b


def _add_arrays(a: Array, b: Array) -> Array:
    total = a + b
    is_residue = abs(total) < _RESIDUE * abs(a)
    return np.where(is_residue, 0.0, total) if np.count_nonzero(is_residue) else total


def _sin(angle: float) -> float:
    return 0.0 if angle % 180 == 0 else math.sin(math.radians(angle))


def _cos(angle: float) -> float:
    return 0.0 if angle % 180 == 90 else math.cos(math.radians(angle))


def _sin_arrays(angle: Array) -> Array:
    return np.where(angle % 180 == 0, 0.0, np.sin(np.radians(angle)))


def _cos_arrays(angle: Array) -> Array:
    return np.where(angle % 180 == 90, 0.0, np.cos(np.radians(angle)))


def _inverse(on_number: Callable[[float], float], on_arrays: np.ufunc) -> Operation:
    return Operation(
        lambda x: math.degrees(on_number(x)),
        lambda x: np.degrees(on_arrays(x)),
        "a sine or cosine lies outside −1 to 1",
    )


_NO_LOGARITHM = "a logarithm is taken of a number that is not positive"
OPERATIONS: dict[str, Operation] = {
    "+": Operation(lambda *terms: reduce(_add, terms), lambda *terms: reduce(_add_arrays, terms)),
    "-": Operation(lambda a, b: _add(a, -b), lambda a, b: _add_arrays(a, -b)),
    "*": Operation(lambda *factors: math.prod(factors), lambda *factors: reduce(operator.mul, factors)),
    "/": Operation(operator.truediv, np.divide, "a number is divided by zero"),
    "^": Operation(math.pow, lambda a, b: np.power(a, b) + 0 * a * b, "a power has no real value"),
    "neg": Operation(operator.neg, np.negative),
    "abs": Operation(abs, np.abs),
    "min": Operation(min, lambda *values: reduce(np.minimum, values)),
    "max": Operation(max, lambda *values: reduce(np.maximum, values)),
    "sqrt": Operation(math.sqrt, np.sqrt, "a square root is taken of a negative number"),
    "exp": Operation(math.exp, np.exp),
    "ln": Operation(math.log, np.log, _NO_LOGARITHM),
    "log10": Operation(math.log10, np.log10, _NO_LOGARITHM),
    "sin": Operation(_sin, _sin_arrays),
    "cos": Operation(_cos, _cos_arrays),
    "tan": Operation(lambda x: _sin(x) / _cos(x), lambda x: _sin_arrays(x) / _cos_arrays(x), "a tangent is infinite"),
    "cot": Operation(lambda x: _cos(x) / _sin(x), lambda x: _cos_arrays(x) / _sin_arrays(x), "a cotangent is infinite"),
    "asin": _inverse(math.asin, np.arcsin),
    "acos": _inverse(math.acos, np.arccos),
    "atan": _inverse(math.atan, np.arctan),
    "pi": Operation(lambda: math.pi, lambda: math.pi),
}


def apply(name: str, arguments: list[float]) -> float:
    """One operation on numbers; NaN where it has no finite result."""
    for argument in arguments:
        if argument != argument:
            return math.nan
    try:
        result = OPERATIONS[name].on_number(*arguments)
    except (ArithmeticError, ValueError):
        return math.nan
    return result if math.isfinite(result) else math.nan


def evaluate(tree: Tree, numbers: Mapping[str, float]) -> float:
    """The tree's value with these numbers for its ids; NaN where it has none."""
    if isinstance(tree, str):
        return numbers[tree]
    if not isinstance(tree, list):
        return tree
    if tree[0] == "constant":
        return float(tree[1])
    arguments = []
    for one in tree[1:]:
        arguments.append(numbers[one] if type(one) is str else evaluate(one, numbers))
    return apply(tree[0], arguments)


def evaluate_arrays(tree: Tree, arrays: Mapping[str, Array]) -> Array:
    """As `evaluate`, element by element, with numpy's broadcasting."""
    with np.errstate(all="ignore"):
        return np.asarray(_on_arrays(tree, arrays))


def _on_arrays(tree: Tree, arrays: Mapping[str, Array]) -> Any:
    if isinstance(tree, str):
        # A scalar is worked many times as fast as an array of no dimensions.
        leaf = arrays[tree]
        return leaf if leaf.ndim else leaf[()]
    if not isinstance(tree, list) or tree[0] == "constant":
        return np.float64(tree[1] if isinstance(tree, list) else tree)
    arguments = [_on_arrays(one, arrays) for one in tree[1:]]
    result = OPERATIONS[tree[0]].on_arrays(*arguments)
    if isinstance(result, float):
        return np.float64(result if math.isfinite(result) else math.nan)
    return np.where(np.isinf(result), np.nan, result) if np.count_nonzero(np.isinf(result)) else result
