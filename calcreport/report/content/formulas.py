"""Expression trees as they are set on a page, in any writer's dialect.

Every element costs layout time in a PDF, so a bracket is a plain character unless it has to grow.
"""

from collections.abc import Callable
from typing import NamedTuple

from calcreport.engine import notation
from calcreport.engine.rounding import format_exactly
from calcreport.record.types import Tree
from calcreport.report.content.dialect import PLAIN, Dialect
from calcreport.report.content.symbols import set_number, set_quantity, set_symbol

# A line may break before an operator, and never after one.
_OPERATORS = {"+": " +\u00a0", "-": " −\u00a0", "/": "/"}
_TRIGONOMETRY = ("sin", "cos", "tan", "cot")
_FRACTION = notation.POWER
# In characters. A bar cannot follow a root onto a second line, so a longer root takes brackets.
_LONGEST_BAR = 64


class Set(NamedTuple):
    """A piece of a formula: its rough width in characters, and its reach above and below the axis in lines."""

    text: str
    precedence: int
    width: float
    above: float = 0.5
    below: float = 0.5


def set_symbols(tree: Tree, symbol_of: Callable[[str], str], dialect: Dialect = PLAIN) -> Set:
    def leaf(id: str) -> Set:
        symbol = symbol_of(id)
        return Set(dialect.traced(id, set_symbol(symbol, dialect)), notation.ATOM, min(len(symbol), 3))

    return _Setter(dialect, leaf, "\u2009·\u2009", 1.3).set(tree)


def set_numbers(tree: Tree, number_of: Callable[[str], tuple[str, str]], dialect: Dialect = PLAIN) -> Set:
    """`number_of` gives an id's printed number and its unit, of which only degrees are shown."""

    def leaf(id: str) -> Set:
        text, unit = number_of(id)
        number = set_quantity(text, "deg" if unit == "deg" else "", dialect)
        return Set(dialect.traced(id, number), notation.number_precedence(text), len(text))

    return _Setter(dialect, leaf, " ×\u00a0", 2.3).set(tree)


class _Setter(NamedTuple):
    dialect: Dialect
    leaf: Callable[[str], Set]
    times: str
    times_width: float

    def set(self, tree: Tree, in_line: bool = False) -> Set:
        """`in_line` writes division with a slash, as in an exponent."""
        if isinstance(tree, str):
            return self.leaf(tree)
        dialect = self.dialect
        if not isinstance(tree, list):
            text = format_exactly(tree)
            return Set(set_number(text, dialect), notation.number_precedence(text), len(text))
        operation, *arguments = tree
        if operation == "constant":
            text, unit = format_exactly(arguments[0]), arguments[1]
            level = notation.number_precedence(text)
            level = level if unit == "deg" else min(level, _FRACTION)
            return Set(set_quantity(text, unit, dialect), level, len(text + unit))
        if operation == "pi":
            return Set(dialect.text("π"), notation.ATOM, 1)
        if operation == "^":
            return self._power(arguments[0], arguments[1], in_line)
        parts = [self.set(argument, in_line) for argument in arguments]
        if operation == "/" and not in_line:
            return self._fraction(*parts)
        if operation == "sqrt":
            return self._root(parts[0])
        if operation == "abs" and "|" not in parts[0].text:
            gap = dialect.text("\u2009")
            return self._enclosed(parts[0]._replace(text=gap + parts[0].text + gap), "|", "|")
        level = notation.precedence(operation)
        if level == notation.ATOM:
            return self._call(self._name(operation), self._joined(parts, ", ", 1, level))
        parts = [
            self._enclosed(part) if notation.needs_brackets(operation, position, part.precedence) else part
            for position, part in enumerate(parts)
        ]
        if operation == "neg":
            return parts[0]._replace(text=dialect.text("−") + parts[0].text, precedence=level)
        if operation == "*":
            return self._joined(parts, self.times, self.times_width, level)
        return self._joined(parts, _OPERATORS[operation], 2.3, level)

    def _name(self, function: str) -> str:
        text = self.dialect.text
        if function == "log10":
            return text("log") + self.dialect.subscript(text("10"))
        if function[0] == "a" and function[1:] in _TRIGONOMETRY:
            return text(function[1:]) + self.dialect.superscript(text("−1"))
        return text(function)

    def _power(self, base: Tree, exponent: Tree, in_line: bool) -> Set:
        raised = self.set(exponent, in_line=True)
        if isinstance(base, list) and base[0] in _TRIGONOMETRY and exponent in (2, 3):
            name = self._name(base[0]) + self.dialect.superscript(raised.text)
            return self._call(name, self.set(base[1], in_line))._replace(precedence=notation.POWER)
        part = self.set(base, in_line)
        if part.precedence < notation.ATOM or (isinstance(base, list) and base[0] not in ("pi", "abs")):
            part = self._enclosed(part)
        text = part.text + self.dialect.superscript(raised.text, part.above)
        return Set(text, notation.POWER, part.width + 0.7 * raised.width, part.above, part.below)

    def _joined(self, parts: list[Set], separator: str, gap: float, precedence: int) -> Set:
        texts, _, widths, aboves, belows = zip(*parts, strict=True)
        width = sum(widths) + gap * (len(parts) - 1)
        return Set(self.dialect.text(separator).join(texts), precedence, width, max(aboves), max(belows))

    def _fraction(self, top: Set, bottom: Set) -> Set:
        text = self.dialect.fraction(top.text, bottom.text, bottom.above, bottom.below)
        return Set(
            text, _FRACTION, max(top.width, bottom.width) + 1, top.above + top.below, bottom.above + bottom.below
        )

    def _enclosed(self, part: Set, opening: str = "(", closing: str = ")") -> Set:
        opening, closing = self.dialect.text(opening), self.dialect.text(closing)
        if part.above + part.below > 1:
            opening, closing = (self.dialect.grown(glyphs, part.above, part.below) for glyphs in (opening, closing))
        return Set(opening + part.text + closing, notation.ATOM, part.width + 1.4, part.above, part.below)

    def _call(self, name: str, argument: Set) -> Set:
        part = self._enclosed(argument)
        return Set(name + part.text, part.precedence, part.width + 3, part.above, part.below)

    def _root(self, part: Set) -> Set:
        barred = part.width <= _LONGEST_BAR
        text = self.dialect.root(part.text, part.above, part.below) if barred else self._enclosed(part, "√(").text
        return Set(text, notation.POWER, part.width + 2, part.above, part.below)
