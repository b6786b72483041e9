"""The functions and constants that a formula may use: those of a scientific calculator in degree mode."""

from collections.abc import Iterable
from fractions import Fraction

from calcreport.engine.errors import CalculationError, DimensionError
from calcreport.engine.expression import (
    Expression,
    Operand,
    as_expression,
    combine,
    combine_alike,
    fixed_quantity,
    number_of,
    with_unit,
)
from calcreport.engine.pint_units import PintQuantity, PintUnit, as_unit, from_pint, is_pint
from calcreport.engine.quantities import read_quantity
from calcreport.engine.units import ANGLE, PLAIN, Dimension, describe

PI = combine("pi", [], PLAIN)


def constant(number: float | str | PintQuantity, unit: str | PintUnit | None = None) -> Expression:
    """A fixed quantity inside a formula, such as the 6 m of a code's rule: (6, "m"), "6 m" or a pint quantity."""
    if not (isinstance(number, str) or is_pint(number)):
        parsed = as_unit("" if unit is None else unit)
        return fixed_quantity(number_of(number) * parsed.factor, parsed)
    given = read_quantity(number) if isinstance(number, str) else from_pint(number)
    if unit is not None and (wanted := as_unit(unit).dimension) != given.unit.dimension:
        raise DimensionError(f'This constant should be {describe(wanted)}, not "{given.typed}".')
    return fixed_quantity(given.value, given.unit)


def degrees(number: float | PintQuantity) -> Expression:
    """A fixed angle: `degrees(45) + phi / 2`."""
    return constant(number, "deg")


def empirical(number: Operand, unit: str | PintUnit) -> Expression:
    """The quantity that an empirical formula gives in `unit`: `empirical(0.7 * sqrt(f_ck.number_in("MPa")), "MPa")`."""
    formula = as_expression(number)
    if formula._dimension != PLAIN:
        raise DimensionError(
            f"An empirical formula must be a plain number, not {describe(formula._dimension)}. "
            'Take each value in the unit that the formula assumes, such as f_ck.number_in("MPa").'
        )
    return with_unit("*", formula, as_unit(unit))


def sin(angle: Operand) -> Expression:
    """Sine of an angle."""
    return _function("sin", angle, ANGLE, PLAIN)


def cos(angle: Operand) -> Expression:
    """Cosine of an angle."""
    return _function("cos", angle, ANGLE, PLAIN)


def tan(angle: Operand) -> Expression:
    """Tangent of an angle."""
    return _function("tan", angle, ANGLE, PLAIN)


def cot(angle: Operand) -> Expression:
    """Cotangent of an angle."""
    return _function("cot", angle, ANGLE, PLAIN)


def asin(ratio: Operand) -> Expression:
    """The angle with this sine."""
    return _function("asin", ratio, PLAIN, ANGLE)


def acos(ratio: Operand) -> Expression:
    """The angle with this cosine."""
    return _function("acos", ratio, PLAIN, ANGLE)


def atan(ratio: Operand) -> Expression:
    """The angle with this tangent."""
    return _function("atan", ratio, PLAIN, ANGLE)


def exp(number: Operand) -> Expression:
    """e to the power of a plain number."""
    return _function("exp", number, PLAIN, PLAIN)


def ln(number: Operand) -> Expression:
    """Natural logarithm of a plain number."""
    return _function("ln", number, PLAIN, PLAIN)


def log10(number: Operand) -> Expression:
    """Common logarithm of a plain number."""
    return _function("log10", number, PLAIN, PLAIN)


def sqrt(operand: Operand) -> Expression:
    """Square root, of the unit too."""
    argument = as_expression(operand)
    return combine("sqrt", [argument], tuple(Fraction(power) / 2 for power in argument._dimension))


def minimum(*operands: Operand) -> Expression:
    """The least of quantities of one kind. A bare 0 fits any kind."""
    return _of_many("min", operands)


def maximum(*operands: Operand) -> Expression:
    """The greatest of quantities of one kind. A bare 0 fits any kind."""
    return _of_many("max", operands)


def total(operands: Iterable[Operand]) -> Expression:
    """The sum of one or more quantities of one kind."""
    return _of_many("+", operands)


def _of_many(name: str, operands: Iterable[Operand]) -> Expression:
    arguments = [as_expression(operand) for operand in operands]
    if not arguments:
        raise CalculationError("total(), minimum() and maximum() need at least one quantity.")
    return arguments[0] if len(arguments) == 1 else combine_alike(name, arguments)


def _function(name: str, operand: Operand, takes: Dimension, gives: Dimension) -> Expression:
    argument = as_expression(operand)
    if argument._dimension != takes:
        hint = " Write an angle as degrees(45)." if takes == ANGLE else ""
        raise DimensionError(f"{name}() takes {describe(takes)}, not {describe(argument._dimension)}.{hint}")
    return combine(name, [argument], gives)
