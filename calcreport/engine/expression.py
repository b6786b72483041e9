"""Expressions: written once with Python's operators, then evaluated and printed from the same tree."""

import math
import numbers
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from itertools import count
from typing import Any, Literal, NamedTuple, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from calcreport.engine.display import Displayed
from calcreport.engine.errors import CalculationError, DimensionError, NoSolutionError
from calcreport.engine.operations import OPERATIONS, Array, apply, evaluate_arrays
from calcreport.engine.pint_units import (
    PintQuantity,
    PintUnit,
    as_unit,
    from_pint,
    in_working_units,
    is_pint,
    leave_operators_to,
    to_pint,
)
from calcreport.engine.references import Clause
from calcreport.engine.units import ANGLE, PLAIN, Dimension, Unit, describe, read_unit, working_text
from calcreport.record.types import Choice, Lookup, Relation, Tree

# Two sides of a comparison that differ by less than this fraction are equal: the rest is float noise.
TOLERANCE = 1e-9

OPPOSITE: dict[Relation, Relation] = {"<=": ">", "<": ">=", ">=": "<", ">": "<="}
_DEEPEST = 100
# How many of its first arguments an operation takes into itself, where they are the same operation.
_JOINED = {"+": 1, "*": 2}
_serials = count()
_id_of = operator.attrgetter("id")


@dataclass
class Setting:
    """What the values of one section share, and need in order to show themselves."""

    #: That of the first pint quantity that was given, in which results are given back.
    registry: Any = None
    #: By id: where the user's own values came from.
    sources: dict[str, str] = field(default_factory=dict)
    #: By id: the units of each line that was written on a part with units of its own.
    units: dict[str, str] = field(default_factory=dict)
    #: Whether any line is printed otherwise than as it is recorded.
    is_restated: bool = False


_NO_SETTING = Setting()


class Expression:
    """A formula and its result. Build one from values with + - * / ** and the functions of calcreport."""

    __slots__ = ("_depth", "_dimension", "_number", "_operands", "_problem", "_tree")
    # Makes `numpy.float64(2) * expression` come here and not go through numpy.
    __array_ufunc__ = None

    def __init__(
        self,
        tree: Tree,
        number: float,
        dimension: Dimension,
        operands: "dict[str, Value]",
        problem: str = "",
        depth: int = 0,
    ) -> None:
        self._tree, self._number, self._dimension = tree, number, dimension
        self._operands, self._problem, self._depth = operands, problem, depth

    @property
    def solved(self) -> bool:
        """False when this, or anything that it came from, has no solution."""
        return not self._problem

    @property
    def value(self) -> float:
        """The unrounded result in kN, m, degrees and seconds."""
        if self._problem:
            raise NoSolutionError(f"There is no solution: {self._problem}. Test `.solved` first.")
        return self._number

    def evaluate(self, changes: Mapping[str, ArrayLike]) -> Array:
        """Recompute with arrays in place of the values whose ids are given; NaN marks no solution.

        Arrays are pint quantities, or are in kN, m, degrees and seconds, as the result is. Every step between them
        and this expression is redone.
        """
        return evaluate_arrays(self._tree, recompute(self._operands.values(), changes))

    def to(self, unit: str | PintUnit, registry: Any = None) -> Any:
        """The result as a pint quantity in `unit`, which is text such as "N/mm2" or a pint unit.

        It belongs to the pint unit's registry; else to `registry`; else to that of the first pint quantity that was
        given to the section; else to pint's application registry.
        """
        if registry is None:
            registry = next((value._setting.registry for value in self._operands.values()), None)
        return to_pint(self.value, self._dimension, read_unit(unit) if isinstance(unit, str) else unit, registry)

    def number_in(self, unit: str | PintUnit) -> "Expression":
        """The plain number that this is in `unit`, for an empirical formula. The page states the unit."""
        parsed = as_unit(unit)
        if parsed.dimension != self._dimension:
            raise DimensionError(f'This is {describe(self._dimension)}, so it has no number in "{parsed.text}".')
        return with_unit("/", self, parsed)

    def __eq__(self, other: object) -> bool:
        if other is not self and is_pint(other):
            raise CalculationError("Compare a value and a pint quantity with <= or >=, or use the value's `.quantity`.")
        return other is self

    __hash__ = object.__hash__

    def __add__(self, other: "Operand") -> "Expression":
        return combine_alike("+", [self, as_expression(other)])

    def __radd__(self, other: float) -> "Expression":
        # Python's sum() starts from the integer 0.
        return self if type(other) is int and other == 0 else as_expression(other) + self

    def __sub__(self, other: "Operand") -> "Expression":
        return combine_alike("-", [self, as_expression(other)])

    def __rsub__(self, other: float) -> "Expression":
        return as_expression(other) - self

    def __mul__(self, other: "Operand") -> "Expression":
        right = as_expression(other)
        return combine("*", [self, right], _times(self._dimension, right._dimension))

    def __rmul__(self, other: float) -> "Expression":
        return as_expression(other) * self

    def __truediv__(self, other: "Operand") -> "Expression":
        right = as_expression(other)
        return combine("/", [self, right], _over(self._dimension, right._dimension))

    def __rtruediv__(self, other: float) -> "Expression":
        return as_expression(other) / self

    def __pow__(self, other: "Operand") -> "Expression":
        exponent = as_expression(other)
        if exponent._dimension != PLAIN:
            raise DimensionError(f"An exponent must be a plain number, not {describe(exponent._dimension)}.")
        if self._dimension == PLAIN:
            return combine("^", [self, exponent], PLAIN)
        power = Fraction(exponent._number).limit_denominator(12) if exponent.solved else None
        if exponent._operands or power is None or float(power) != exponent._number:
            raise DimensionError(
                f"The exponent of {describe(self._dimension)} must be a fixed whole number or simple "
                "fraction. Divide the base by its unit first."
            )
        scale = power.numerator if power.denominator == 1 else power
        return combine("^", [self, exponent], tuple(base * scale for base in self._dimension))

    def __rpow__(self, other: float) -> "Expression":
        return as_expression(other) ** self

    def __neg__(self) -> "Expression":
        return combine("neg", [self], self._dimension)

    def __abs__(self) -> "Expression":
        return combine("abs", [self], self._dimension)

    def __le__(self, other: "Operand") -> "Comparison":
        return _compare(self, "<=", other)

    def __lt__(self, other: "Operand") -> "Comparison":
        return _compare(self, "<", other)

    def __ge__(self, other: "Operand") -> "Comparison":
        return _compare(self, ">=", other)

    def __gt__(self, other: "Operand") -> "Comparison":
        return _compare(self, ">", other)

    def __repr__(self) -> str:
        result = f"{self._number:g} {working_text(self._dimension)}".strip()
        return f"<Expression: {self._problem or result}>"

    def __bool__(self) -> NoReturn:
        raise CalculationError("An expression is neither true nor false. Test its `.value`.")


Operand = Expression | float | PintQuantity


class _Unnamed(Expression):
    """Any expression that is not a value. Were `Value` its subclass, Python would turn `a * b <= c` around."""

    __slots__ = ()


@dataclass(frozen=True, eq=False)
class Comparison:
    """Two expressions and how they should compare: what `a <= b` gives."""

    left: Expression
    relation: Relation
    right: Expression

    @property
    def holds(self) -> bool:
        """Whether it is true. It is not where a side has no solution."""
        return bool(relation_holds(self.left._number, self.relation, self.right._number))

    def _sides(self, arrays: Mapping[str, Array]) -> tuple[Array, Array]:
        return evaluate_arrays(self.left._tree, arrays), evaluate_arrays(self.right._tree, arrays)

    def __bool__(self) -> NoReturn:
        # Otherwise `a <= b <= c` would drop a limit, and max(a, b) would hide a choice from the page.
        raise CalculationError(
            "A comparison is not a plain true or false. Use `.holds` in an `if`, minimum() and maximum() for min and "
            "max, and two checks for two limits."
        )


@dataclass(frozen=True, eq=False)
class Margin(Comparison):
    """A comparison that can also be read as a factor of safety, which must reach `required`."""

    safety: Expression
    required: Expression
    #: Whether it is a capacity to demand ratio, with every factor within it.
    is_ratio: bool = False


def factor_of_safety(capacity: Operand, demand: Operand, required: Operand) -> Comparison:
    """`required * demand <= capacity`, for a check that also prints its factor of safety, capacity / demand."""
    resisting, acting = as_expression(capacity), as_expression(demand)
    return with_margin(as_expression(required) * acting <= resisting, acting, resisting, required)


def with_ratio(demand: Expression, capacity: Expression) -> Comparison:
    """`demand <= capacity`, both factored, for a check that also prints its capacity to demand ratio."""
    within = with_margin(demand <= capacity, demand, capacity)
    return replace(within, is_ratio=True) if isinstance(within, Margin) else within


def with_margin(comparison: Comparison, demand: Expression, capacity: Expression, required: Operand = 1) -> Comparison:
    """Any comparison, for a check that also prints the factor of safety capacity / demand, which should be `required`.

    The comparison alone gives the verdict. Where nothing is demanded there is no factor of safety.
    """
    if not (demand.solved and capacity.solved and demand.value > 0):
        return comparison
    return Margin(comparison.left, comparison.relation, comparison.right, capacity / demand, as_expression(required))


def reaches(safety: Expression, required: Operand) -> Comparison:
    """`safety >= required`, for a check on a factor of safety that is already calculated."""
    least = as_expression(required)
    return Margin(safety, ">=", least, safety, least)


class Origin(NamedTuple):
    """How a value came about: from a formula, from a search, or as given."""

    kind: Literal["input", "factor", "step", "found"]
    inputs: "tuple[Value, ...]" = ()
    formula: Expression | None = None
    requires: Comparison | None = None
    method: str = ""
    typed: str = ""
    #: The very quantity that was given, by which an input that nothing uses can be found.
    given: object = None
    #: Makes a search again, with arrays for its inputs.
    again: "Callable[[Mapping[str, Array]], Array] | None" = None
    #: A choice between formulas, or a reading from a table, as the record holds it.
    choice: Choice | None = None
    lookup: Lookup | None = None


class Value(Expression, Displayed):
    """A named node of the graph, made by a `Sheet`. In a formula it stands as its symbol."""

    __slots__ = ("_origin", "_serial", "_setting", "_unit", "clause", "id", "label", "symbol")

    def __init__(
        self,
        id: str,
        label: str,
        symbol: str,
        number: float,
        unit: Unit,
        clause: Clause | None,
        origin: Origin,
        problem: str = "",
        setting: Setting = _NO_SETTING,
    ) -> None:
        super().__init__(id, math.nan if problem else number, unit.dimension, {id: self}, problem)
        self.id, self.label, self.symbol, self.clause = id, label, symbol, clause
        self._unit, self._origin, self._serial = unit, origin, next(_serials)
        self._setting = setting

    @property
    def inputs(self) -> "tuple[Value, ...]":
        """The values that this one came from directly."""
        return self._origin.inputs

    @property
    def source(self) -> str:
        """Where an input came from, if that was said."""
        return self._setting.sources.get(self.id, "")

    @property
    def unit(self) -> Any:
        """The pint unit that was asked for."""
        return to_pint(1, self._dimension, self._unit, self._setting.registry).units

    @property
    def quantity(self) -> Any:
        """The result as a pint quantity in `unit`. Use `to` for another unit or another registry."""
        return self.to(self._unit.text)

    def __repr__(self) -> str:
        result = f"{self._number / self._unit.factor:g} {self._unit.text}".strip()
        return f"<Value {self.id}: {self._problem or result}>"


leave_operators_to(Expression, _Unnamed, Value)


def as_expression(operand: Operand) -> Expression:
    if isinstance(operand, Expression):
        return operand
    if type(operand) is int and abs(operand) < 10**9:
        return fixed(float(operand), float(operand), PLAIN)
    if type(operand) is not float and is_pint(operand):
        given = from_pint(operand)
        return fixed_quantity(given.value, given.unit)
    number = number_of(operand)
    if ratio := _as_written(number):
        return as_expression(ratio.numerator) / ratio.denominator
    return fixed(number, number, PLAIN)


def number_of(operand: Any) -> float:
    if isinstance(operand, Expression):
        return operand.value
    is_real = isinstance(operand, float) or (isinstance(operand, numbers.Real) and not isinstance(operand, bool))
    if not (is_real and math.isfinite(operand)):
        raise CalculationError(
            f"{operand!r} cannot stand in a formula. Use a value of the sheet, a finite number or constant()."
        )
    return float(operand)


@lru_cache(maxsize=1024)
def _as_written(number: float) -> Fraction | None:
    """Python has already divided 1/3, which is to print as a fraction."""
    if len(repr(number)) <= 12:
        return None
    ratio = Fraction(number).limit_denominator(100)
    return ratio if ratio.denominator > 1 and float(ratio) == number else None


def fixed(tree: Tree, number: float, dimension: Dimension) -> Expression:
    return _Unnamed(tree, number, dimension, {})


def fixed_quantity(number: float, unit: Unit) -> Expression:
    """`number` is in the working unit. Twelve digits drop the noise of converting it."""
    number = float(f"{number:.12g}")
    return fixed(["constant", number, unit.working_text], number, unit.dimension)


def unit_constant(unit: Unit) -> Expression:
    """One of a unit. It keeps the unit's name, so that the page can state the unit in place of this number."""
    size = float(f"{unit.factor:.15g}")
    return fixed(["constant", size, unit.working_text, unit.text], size, unit.dimension)


def with_unit(operation: Literal["*", "/"], expression: Expression, unit: Unit) -> Expression:
    if not unit.text:
        return expression
    for value in expression._operands.values():
        value._setting.is_restated = True
    return expression * unit_constant(unit) if operation == "*" else expression / unit_constant(unit)


def combine(name: str, arguments: Sequence[Expression], dimension: Dimension) -> Expression:
    """The expression that applies an operation to its arguments."""
    tree: list[Any] = [name]
    given: list[float] = []
    depth = 0
    for argument in arguments:
        inner, below = argument._tree, argument._depth
        # (a + b) + c and a · (b · c) need no brackets, so they become one long sum or product.
        if type(inner) is list and inner[0] == name and len(given) < _JOINED.get(name, 0):
            tree += inner[1:]
        else:
            tree.append(inner)
            below += 1
        if below > depth:
            depth = below
        given.append(argument._number)
    number, problem = apply(name, given), ""
    if number != number:
        problem = next((a._problem for a in arguments if a._problem), OPERATIONS[name].undefined)
    if depth > _DEEPEST:
        raise CalculationError(f"A formula is nested more than {_DEEPEST} deep. Split it into steps.")
    return _Unnamed(tree, number, dimension, operands_of(arguments), problem, depth)


def combine_alike(name: str, arguments: Sequence[Expression]) -> Expression:
    """As `combine`, for operations whose arguments and result share one dimension."""
    if len(arguments) == 2 and (dimension := arguments[0]._dimension) == arguments[1]._dimension:
        return combine(name, arguments, dimension)
    return combine(name, arguments, _shared_dimension(arguments, zero_fits=name in ("min", "max")))


def operands_of(expressions: Iterable[Expression]) -> dict[str, Value]:
    operands: dict[str, Value] = {}
    for expression in expressions:
        if not operands:
            operands = expression._operands.copy()
            continue
        for id, value in expression._operands.items():
            if operands.setdefault(id, value) is not value:
                raise CalculationError(f'Two different values have the id "{id}". Keep to one section.')
    return operands


@lru_cache(maxsize=1024)
def _times(first: Dimension, second: Dimension) -> Dimension:
    return tuple(map(operator.add, first, second))


@lru_cache(maxsize=1024)
def _over(top: Dimension, bottom: Dimension) -> Dimension:
    return tuple(map(operator.sub, top, bottom))


def relation_holds(left: Any, relation: Relation, right: Any) -> Any:
    """Decide a comparison of numbers or arrays. NaN never satisfies one."""
    low, high = (left, right) if relation[0] == "<" else (right, left)
    noise = TOLERANCE * abs(high)
    return low <= high + noise if relation.endswith("=") else low < high - noise


def recompute(targets: Iterable[Value], changes: Mapping[str, ArrayLike], strict: bool = True) -> dict[str, Array]:
    """Arrays for the targets and all that they came from, with some values replaced.

    `strict` refuses a change that nothing uses, which is usually a mistyped id.
    """
    needed: dict[str, Value] = {}
    waiting = list(targets)
    while waiting:
        value = waiting.pop()
        if value.id not in needed:
            needed[value.id] = value
            waiting.extend(value.inputs if strict or value.id not in changes else ())
    if strict and (unknown := sorted(changes.keys() - needed.keys())):
        raise CalculationError(f"The result does not depend on {', '.join(unknown)}. Check the ids.")
    arrays = {id: _array(array, needed[id]) for id, array in changes.items() if id in needed}
    changed = set(changes)
    for value in sorted(needed.values(), key=lambda value: value._serial):
        if value.id in changes:
            continue
        origin = value._origin
        if changed.isdisjoint(map(_id_of, origin.inputs)):
            arrays[value.id] = np.asarray(value._number)
            continue
        changed.add(value.id)
        if origin.again is not None:
            arrays[value.id] = origin.again(arrays)
            continue
        if origin.formula is None:
            raise CalculationError(f'"{value.id}" was found by a search. Give an array for it as well.')
        arrays[value.id] = evaluate_arrays(origin.formula._tree, arrays)
        if origin.requires is not None:
            left, right = origin.requires._sides(arrays)
            valid = relation_holds(left, origin.requires.relation, right)
            arrays[value.id] = np.where(valid, arrays[value.id], np.nan)
    return arrays


def _array(given: ArrayLike, value: Value) -> Array:
    if type(given) is not np.ndarray and is_pint(given):
        given = in_working_units(given, value._dimension, f'"{value.id}"')
    return np.asarray(given, dtype=np.float64)


def _compare(left: Expression, relation: Relation, other: Operand) -> Comparison:
    right = as_expression(other)
    _shared_dimension([left, right], zero_fits=True)
    return Comparison(left, relation, right)


def _shared_dimension(arguments: Sequence[Expression], zero_fits: bool) -> Dimension:
    dimensions = [a._dimension for a in arguments if not (zero_fits and a._tree == 0)] or [PLAIN]
    for dimension in dimensions[1:]:
        if dimension != dimensions[0]:
            hint = " Write an angle as degrees(45)." if {dimension, dimensions[0]} == {PLAIN, ANGLE} else ""
            raise DimensionError(
                f"Cannot add, subtract or compare {describe(dimensions[0])} and {describe(dimension)}.{hint}"
            )
    return dimensions[0]
