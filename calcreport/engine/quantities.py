"""Numbers and quantities as people type them. What could mean two things is refused."""

import math
import re
from dataclasses import dataclass

from calcreport.engine.errors import QuantityError
from calcreport.engine.units import Unit, normalise, read_unit

_LONGEST = 80
_LEADING_NUMBER = re.compile(r"([+-]?)\s?((?:\d{1,3}(?: \d{3})+(?!\d)|\d|(?=[.,]\d))[\d.,]*)([eE][+-]?\d{1,3})?")
_DEGREES_MINUTES = re.compile(r"(\d+) ?° ?(\d+(?:\.\d+)?) ?'(?: ?(\d+(?:\.\d+)?) ?(?:\"|''))?")
_FEET_INCHES = re.compile(r"(\d+) ?'[ -]?(\d+(?:\.\d+)?) ?(?:\"|'')")
# Western and Indian grouping.
_COMMA_GROUPS = re.compile(r"[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d+)?")
_DOT_GROUPS = re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+,\d+")


@dataclass(frozen=True)
class Quantity:
    """A typed quantity. `value` is in kN, m, degrees and seconds, whatever `unit` was typed."""

    value: float
    unit: Unit
    typed: str


def read_quantity(text: str) -> Quantity:
    """Read text such as "18.5 kN/cu.m", "7,6 m" or "4°14'". A bare number has the empty unit."""
    if len(text) > _LONGEST:
        raise QuantityError(f"this is longer than {_LONGEST} characters. Write one number and its unit")
    plain = normalise(text)
    if parts := _DEGREES_MINUTES.fullmatch(plain):
        number, unit = _compound(plain, parts, 60), read_unit("deg")
    elif parts := _FEET_INCHES.fullmatch(plain):
        number, unit = _compound(plain, parts, 12), read_unit("ft")
    elif parts := _LEADING_NUMBER.match(plain):
        sign, digits, exponent = parts.groups("")
        number = float(sign + _without_marks(digits) + exponent)
        unit = read_unit(plain[parts.end() :].strip())
    else:
        raise QuantityError(f'"{plain}" does not start with a number. Write the number in figures first')
    # Twelve digits drop the noise of conversion, so that 7600 mm and 7.6 m are the same number.
    value = number if unit.factor == 1 else float(f"{number * unit.factor:.12g}")
    if not math.isfinite(value):
        raise QuantityError(f'"{plain}" is too large to be a number. Check its exponent')
    return Quantity(value, unit, plain)


def metres(length: float) -> Quantity:
    return read_quantity(f"{round(length, 6):.10g} m")


def _compound(text: str, parts: re.Match[str], base: int) -> float:
    whole, *fractions = (float(part) for part in parts.groups("0"))
    if any(fraction >= base for fraction in fractions):
        raise QuantityError(f'in "{text}" each part after the first must be less than {base}')
    return whole + math.fsum(fraction / base**place for place, fraction in enumerate(fractions, 1))


def _without_marks(typed: str) -> str:
    digits = typed.replace(" ", "")
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        decimal = f"{float(digits.replace(',', '.')):g}"
        raise QuantityError(f'"{typed}" could mean {decimal} or {digits.replace(",", "")}. Write the one that you mean')
    if _COMMA_GROUPS.fullmatch(digits):
        return digits.replace(",", "")
    if _DOT_GROUPS.fullmatch(digits):
        digits = digits.replace(".", "")
    if not re.fullmatch(r"\d*[.,]?\d*", digits):
        raise QuantityError(f'"{typed}" is not a number. Write it with one decimal point and no commas')
    return digits.replace(",", ".")
