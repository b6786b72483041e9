"""An expression tree as one line of calculator keys, and the rule for brackets that every writer shares."""

from collections.abc import Callable

from calcreport.engine.operations import Tree
from calcreport.engine.rounding import format_exactly

SIGNED, SUM, PRODUCT, POWER, ATOM = range(5)
_PRECEDENCE = {"neg": SIGNED, "+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "^": POWER}


def precedence(operation: str) -> int:
    return _PRECEDENCE.get(operation, ATOM)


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


def _write(tree: Tree, leaf: Callable[[str], tuple[str, int]]) -> tuple[str, int]:
    if isinstance(tree, str):
        return leaf(tree)
    if not isinstance(tree, list):
        return _number(format_exactly(tree))
    operation = tree[0]
    if operation == "constant":
        return _number(format_exactly(tree[1]))
    if operation == "pi":
        return "pi", ATOM
    parts = []
    for position, argument in enumerate(tree[1:]):
        text, inner = _write(argument, leaf)
        parts.append(f"({text})" if needs_brackets(operation, position, inner) else text)
    level = precedence(operation)
    if level == ATOM:
        return f"{operation}({', '.join(parts)})", level
    if operation == "neg":
        return f"-{parts[0]}", level
    return ("^" if operation == "^" else f" {operation} ").join(parts), level


def _number(text: str) -> tuple[str, int]:
    mantissa, _, exponent = text.partition("e")
    power = f"({exponent})" if exponent.startswith("-") else exponent
    return f"{mantissa} * 10^{power}" if exponent else text, number_precedence(text)
