"""How many digits a number is printed with, so that each line can be redone from the page alone."""

from collections.abc import Mapping
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

from calcreport.engine.expression import Comparison, Expression, Value, operands_of, relation_holds
from calcreport.engine.operations import evaluate

# A line redone from its printed numbers comes within this fraction of its printed result.
REDO_TOLERANCE = 1e-3

_ALL_DIGITS = 14
_MORE_DIGITS = (0, 1, 2, 3, 4, 6, 8, _ALL_DIGITS)
_CONTEXT = Context(prec=400, rounding=ROUND_HALF_UP)


@lru_cache(maxsize=8192)
def format_number(number: float, more: int = 0, exact_up_to: int = 5) -> str:
    """Four significant digits and two decimals, plus `more`. A number that is short anyway is left whole."""
    if number == 0:
        return "0"
    if more >= _ALL_DIGITS:
        return _spell(Decimal(repr(number)).normalize(_CONTEXT))
    decimal = Decimal(text := _denoised(number))
    magnitude = decimal.adjusted()
    digits = (max(4, magnitude + 3) if magnitude < 5 else 7) + more
    if len(text.partition("e")[0].lstrip("-0.").replace(".", "")) > max(digits, exact_up_to):
        decimal = _CONTEXT.quantize(decimal, _place(magnitude + 1 - digits))
    return _spell(decimal)


def format_exactly(number: float) -> str:
    """Every digit of a number written in a formula."""
    return format_number(number, _ALL_DIGITS)


def format_key(number: float) -> str:
    """An entry of a code's table, for plain text."""
    return f"{number:.12g}"


@lru_cache(maxsize=8192)
def format_fixed(number: float, decimals: int) -> str:
    """Fixed decimals for a column, with more where a small number would lose its first two digits."""
    # What is left of a subtraction that should give nothing.
    number = 0.0 if abs(number) < 1e-11 else number
    decimal = Decimal(_denoised(number + 0.0))
    if number and not -7 < decimal.adjusted() < 9:
        return format_number(number)
    places = max(decimals, 1 - decimal.adjusted()) if number else decimals
    return f"{_CONTEXT.quantize(decimal, _place(-places)):f}"


def format_utilisation(utilisation: float, passed: bool) -> str:
    """Three decimals, and as many more as it takes for a failure not to read as 1.000."""
    texts = (format_fixed(utilisation, decimals) for decimals in range(3, 12))
    return next((text for text in texts if passed or float(text) != 1), "1.000")


def printed(value: Value, more: int = 0) -> str:
    """A value as the page shows it. What was given is shown to all its digits, within reason."""
    if value._origin.kind in ("input", "factor"):
        return format_number(value.value, max(more, 2), exact_up_to=9)
    return format_number(value.value, more)


class Rounder:
    """Chooses the digits for substituted lines, remembering each value's usual form."""

    def __init__(self) -> None:
        self._usual: dict[str, str] = {}

    def usual(self, value: Value) -> str:
        if (text := self._usual.get(value.id)) is None:
            text = self._usual[value.id] = printed(value)
        return text

    def for_step(self, formula: Expression, result: str) -> dict[str, str]:
        """The shortest numbers for a formula's operands that still give its printed result."""
        for more in _MORE_DIGITS:
            texts = self._texts(formula._operands, more)
            if _agrees(_redo(formula, texts), result):
                break
        return texts

    def for_check(self, comparison: Comparison) -> tuple[dict[str, str], str, str]:
        """Operands and both sides, with enough digits for the printed numbers to show the true verdict."""
        relation, holds = comparison.relation, comparison.holds
        sides = (comparison.left, comparison.right)
        for more in _MORE_DIGITS:
            left, right = (
                printed(side, more) if isinstance(side, Value) else format_number(side.value, more) for side in sides
            )
            if relation_holds(float(left), relation, float(right)) == holds:
                break
        for extra in _MORE_DIGITS[_MORE_DIGITS.index(more) :]:
            texts = self._texts(operands_of(sides), extra)
            redone = [_redo(side, texts) for side in sides]
            same_verdict = relation_holds(redone[0], relation, redone[1]) == holds
            if same_verdict and _agrees(redone[0], left) and _agrees(redone[1], right):
                break
        return texts, left, right

    def _texts(self, operands: Mapping[str, Value], more: int) -> dict[str, str]:
        if more:
            return {id: printed(value, more) for id, value in operands.items()}
        usual = self._usual
        return {id: usual.get(id) or self.usual(value) for id, value in operands.items()}


def _redo(expression: Expression, texts: Mapping[str, str]) -> float:
    return evaluate(expression._tree, {id: float(text) for id, text in texts.items()})


def _agrees(redone: float, text: str) -> bool:
    return abs(redone - float(text)) <= REDO_TOLERANCE * abs(float(text))


def _denoised(number: float) -> str:
    # 1.5 × 18.5 × 10.75 × 7.6 is 2267.1749999… in binary, and must round up as it does on a calculator.
    return f"{number:.13g}"


@lru_cache(maxsize=64)
def _place(power: int) -> Decimal:
    return Decimal(1).scaleb(power)


def _spell(decimal: Decimal) -> str:
    return f"{decimal:f}" if -7 < decimal.adjusted() < 12 else f"{decimal:e}".replace("e+", "e")
