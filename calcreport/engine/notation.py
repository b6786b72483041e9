"""An expression tree as one line of calculator keys, and the rule for brackets that every writer shares."""

from collections.abc import Callable, Mapping
from functools import lru_cache

from calcreport.engine.rounding import format_exactly
from calcreport.record.types import Tree

SIGNED, SUM, PRODUCT, POWER, ATOM = range(5)
_PRECEDENCE = {"neg": SIGNED, "+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "^": POWER}


def precedence(operation: str) -> int:
    return _PRECEDENCE.get(operation, ATOM)


@lru_cache(maxsize=1024)
def needs_brackets(operation: str, position: int, inner: int) -> bool:
    """Whether an argument of precedence `inner` is bracketed. A signed one always is: never 2 - -5."""
    if operation in ("^", "neg"):
        return inner < ATOM
    outer = precedence(operation)
    return outer < ATOM and (inner < outer if position == 0 else inner <= outer)


def number_precedence(text: str) -> int:
    return SIGNED if text[0] == "-" else PRODUCT if "e" in text else ATOM


def symbolic(tree: Tree, symbol_of: Callable[[str], str]) -> str:
    """The formula with symbols."""
    return _write(tree, lambda id: (symbol_of(id), ATOM))[0]


def substituted(tree: Tree, number_of: Callable[[str], str]) -> str:
    """The formula with numbers, as keyed into a calculator in degree mode."""
    return _write(tree, lambda id: _number(number_of(id)))[0]


class Pattern:
    """A formula written once, to be filled with symbols and then with numbers."""

    def __init__(self, tree: Tree) -> None:
        self._tree, self._text = tree, _write(tree, _slot)[0]

    def symbolic(self, symbols: Mapping[str, str]) -> str:
        return self._text % symbols

    def substituted(self, numbers: Mapping[str, str]) -> str:
        # A sign or a power of ten may need brackets.
        if "-" in (digits := "".join(numbers.values())) or "e" in digits:
            return substituted(self._tree, numbers.__getitem__)
        return self._text % numbers


def _slot(id: str) -> tuple[str, int]:
    return f"%({id})s", ATOM


def spreadsheet(tree: Tree, cell_of: Callable[[str], str]) -> str:
    """The formula as Excel takes it, without its = sign."""
    return _write(tree, lambda id: (cell_of(id), ATOM), _spreadsheet_call)[0]


def _calculator_call(name: str, arguments: list[str]) -> str:
    return f"{name}({', '.join(arguments)})" if arguments else name


def _spreadsheet_call(name: str, arguments: list[str]) -> str:
    listed = ",".join(arguments)
    if name in ("sin", "cos", "tan"):
        return f"{name.upper()}(RADIANS({listed}))"
    if name in ("asin", "acos", "atan"):
        return f"DEGREES({name.upper()}({listed}))"
    return f"TAN(RADIANS(90-({listed})))" if name == "cot" else f"{name.upper()}({listed})"


def _write(
    tree: Tree, leaf: Callable[[str], tuple[str, int]], call: Callable[[str, list[str]], str] = _calculator_call
) -> tuple[str, int]:
    if isinstance(tree, str):
        return leaf(tree)
    if not isinstance(tree, list):
        return _number(format_exactly(tree))
    operation = tree[0]
    if operation == "constant":
        return _number(format_exactly(tree[1]))
    level = _PRECEDENCE.get(operation, ATOM)
    parts: list[str] = []
    for argument in tree[1:]:
        text, inner = leaf(argument) if type(argument) is str else _write(argument, leaf, call)
        parts.append(f"({text})" if inner < ATOM and needs_brackets(operation, len(parts), inner) else text)
    if level == ATOM:
        return call(operation, parts), level
    if operation == "neg":
        return f"-{parts[0]}", level
    return ("^" if operation == "^" else f" {operation} ").join(parts), level


@lru_cache(maxsize=4096)
def _number(text: str) -> tuple[str, int]:
    mantissa, _, exponent = text.partition("e")
    power = f"({exponent})" if exponent.startswith("-") else exponent
    return f"{mantissa} * 10^{power}" if exponent else text, number_precedence(text)
