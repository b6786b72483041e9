"""Expression trees as HTML: real fractions and roots in plain CSS, so that they wrap and can be searched.

Every element costs layout time in the PDF, so a bracket is a plain character unless it has to grow.
"""

from collections.abc import Callable
from typing import NamedTuple

from calcreport.engine import notation
from calcreport.engine.operations import Tree
from calcreport.engine.rounding import format_exactly
from calcreport.report.symbols import number_html, quantity_html, symbol_html

# A line may break before an operator, and never after one.
_OPERATORS = {"+": " +\u00a0", "-": " −\u00a0", "/": "/"}
_NAMES = {
    "log10": "log<sub>10</sub>",
    "asin": "sin<sup>−1</sup>",
    "acos": "cos<sup>−1</sup>",
    "atan": "tan<sup>−1</sup>",
}
_TRIGONOMETRY = ("sin", "cos", "tan", "cot")
_LINE_HEIGHT = 1.24
_FRACTION = notation.POWER


class Set(NamedTuple):
    """A piece of a formula: its rough width in characters, and its reach above and below the axis in lines."""

    html: str
    precedence: int
    width: float
    above: float = 0.5
    below: float = 0.5


#: Wraps the HTML of a value, given its id.
Link = Callable[[str, str], str] | None


def set_symbols(tree: Tree, symbol_of: Callable[[str], str], link: Link = None) -> Set:
    def leaf(id: str) -> Set:
        symbol = symbol_of(id)
        return Set(link(id, symbol_html(symbol)) if link else symbol_html(symbol), notation.ATOM, min(len(symbol), 3))

    return _Setter(leaf, "\u2009·\u2009", 1.3).set(tree)


def set_numbers(tree: Tree, number_of: Callable[[str], tuple[str, str]], link: Link = None) -> Set:
    """`number_of` gives an id's printed number and its unit, of which only degrees are shown."""

    def leaf(id: str) -> Set:
        number = _number(*number_of(id))
        return Set(link(id, number.html), number.precedence, number.width) if link else number

    return _Setter(leaf, " ×\u00a0", 2.3).set(tree)


def _number(text: str, unit: str) -> Set:
    html = number_html(text) + ("°" if unit == "deg" else "")
    return Set(html, notation.number_precedence(text), len(text))


class _Setter(NamedTuple):
    leaf: Callable[[str], Set]
    times: str
    times_width: float

    def set(self, tree: Tree, in_line: bool = False) -> Set:
        """`in_line` writes division with a slash, as in an exponent."""
        if isinstance(tree, str):
            return self.leaf(tree)
        if not isinstance(tree, list):
            return _number(format_exactly(tree), "")
        operation, *arguments = tree
        if operation == "constant":
            text, unit = format_exactly(arguments[0]), arguments[1]
            level = notation.number_precedence(text)
            return Set(quantity_html(text, unit), level if unit == "deg" else min(level, _FRACTION), len(text + unit))
        if operation == "pi":
            return Set("π", notation.ATOM, 1)
        if operation == "^":
            return self._power(arguments[0], arguments[1], in_line)
        parts = [self.set(argument, in_line) for argument in arguments]
        if operation == "/" and not in_line:
            return _fraction(*parts)
        if operation == "sqrt":
            return _root(parts[0])
        if operation == "abs" and "|" not in parts[0].html:
            return _enclosed(parts[0]._replace(html=f"\u2009{parts[0].html}\u2009"), "|", "|")
        level = notation.precedence(operation)
        if level == notation.ATOM:
            return _call(_NAMES.get(operation) or operation, _joined(parts, ", ", 1, level))
        parts = [
            _enclosed(part) if notation.needs_brackets(operation, position, part.precedence) else part
            for position, part in enumerate(parts)
        ]
        if operation == "neg":
            return parts[0]._replace(html=f"−{parts[0].html}", precedence=level)
        if operation == "*":
            return _joined(parts, self.times, self.times_width, level)
        return _joined(parts, _OPERATORS[operation], 2.3, level)

    def _power(self, base: Tree, exponent: Tree, in_line: bool) -> Set:
        raised = self.set(exponent, in_line=True)
        power = f"<sup>{raised.html}</sup>"
        if isinstance(base, list) and base[0] in _TRIGONOMETRY and exponent in (2, 3):
            return _call(base[0] + power, self.set(base[1], in_line))._replace(precedence=notation.POWER)
        part = self.set(base, in_line)
        if part.precedence < notation.ATOM or (isinstance(base, list) and base[0] not in ("pi", "abs")):
            part = _enclosed(part)
        if part.above > 0.5:
            power = f'<sup style="top:{-part.above * _LINE_HEIGHT * 1.1:.2f}em">{raised.html}</sup>'
        return part._replace(html=part.html + power, precedence=notation.POWER, width=part.width + 0.7 * raised.width)


def _joined(parts: list[Set], separator: str, gap: float, precedence: int) -> Set:
    return Set(
        separator.join(part.html for part in parts),
        precedence,
        sum(part.width + gap for part in parts) - gap,
        max(part.above for part in parts),
        max(part.below for part in parts),
    )


def _fraction(top: Set, bottom: Set) -> Set:
    # The stylesheet puts the bar on the axis for a one-line denominator; a taller one must drop further.
    drop = "" if bottom.above == 0.5 else f' style="vertical-align:{-0.66 - (bottom.above - 0.5) * _LINE_HEIGHT:.2f}em"'
    html = f'<span class="f"{drop}><span class="n">{top.html}</span>{bottom.html}</span>'
    return Set(html, _FRACTION, max(top.width, bottom.width) + 1, top.above + top.below, bottom.above + bottom.below)


def _grown(glyph: str, part: Set) -> str:
    lines = 2 * max(part.above, part.below)
    return glyph if lines == 1 else f'<span class="g" style="transform:scaleY({1.15 * lines:.2f})">{glyph}</span>'


def _enclosed(part: Set, opening: str = "(", closing: str = ")") -> Set:
    html = _grown(opening, part) + part.html + _grown(closing, part)
    return part._replace(html=html, precedence=notation.ATOM, width=part.width + 1.4)


def _call(name: str, argument: Set) -> Set:
    part = _enclosed(argument)
    return part._replace(html=name + part.html, width=part.width + 3)


def _root(part: Set) -> Set:
    html = f'{_grown("√", part)}<span class="r">{part.html}</span>'
    return part._replace(html=html, precedence=notation.POWER, width=part.width + 2)
