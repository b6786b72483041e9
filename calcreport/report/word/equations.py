"""Expression trees as Word's own equations (OMML)."""

from collections.abc import Callable

from calcreport.engine import notation
from calcreport.engine.rounding import format_exactly
from calcreport.record.types import Tree
from calcreport.report.content.symbols import split_symbol, unit_text
from calcreport.report.word.elements import text as escaped

#: OMML, and how tightly it binds.
Piece = tuple[str, int]

# About how many characters fit across the working column.
_LINE = 68
_SIGNS = {"+": "+", "-": "−"}
_NAMES = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "log10": "log"}


def run(text: str) -> str:
    return f'<m:r><m:t xml:space="preserve">{escaped(text)}</m:t></m:r>' if text else ""


def upright(text: str) -> str:
    return f'<m:r><m:rPr><m:nor/></m:rPr><m:t xml:space="preserve">{escaped(text)}</m:t></m:r>' if text else ""


def symbol(name: str) -> str:
    prefix, letter, prime, subscript = split_symbol(name)
    base = upright(prefix) + (run(letter) if len(letter) == 1 else upright(letter)) + upright(prime)
    return f"<m:sSub><m:e>{base}</m:e><m:sub>{upright(subscript)}</m:sub></m:sSub>" if subscript else base


def number(text: str, unit: str = "") -> Piece:
    mantissa, _, exponent = text.replace("-", "−").partition("e")
    power = run("×") + _power(run("10"), run(exponent)) if exponent else ""
    after = upright(("" if unit == "deg" else " ") + unit_text(unit)) if unit else ""
    return run(mantissa) + power + after, notation.number_precedence(text)


def equation(tree: Tree, leaf: Callable[[str], Piece], times: str) -> Piece:
    if isinstance(tree, str):
        return leaf(tree)
    if not isinstance(tree, list):
        return number(format_exactly(tree))
    operation, *arguments = tree
    if operation == "constant":
        omml, level = number(format_exactly(arguments[0]), arguments[1])
        return omml, level if arguments[1] == "deg" else min(level, notation.POWER)
    if operation == "pi":
        return run("π"), notation.ATOM
    parts = [equation(argument, leaf, times) for argument in arguments]
    match operation:
        case "/":
            return f"<m:f><m:num>{parts[0][0]}</m:num><m:den>{parts[1][0]}</m:den></m:f>", notation.POWER
        case "^":
            is_plain = parts[0][1] == notation.ATOM and not isinstance(arguments[0], list)
            return _power(parts[0][0] if is_plain else _enclosed(parts[0][0]), parts[1][0]), notation.POWER
        case "sqrt":
            return (
                f'<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{parts[0][0]}</m:e></m:rad>',
                notation.POWER,
            )
        case "abs":
            return _enclosed(parts[0][0], '<m:dPr><m:begChr m:val="|"/><m:endChr m:val="|"/></m:dPr>'), notation.ATOM
    level = notation.precedence(operation)
    if level == notation.ATOM:
        return upright(_NAMES.get(operation) or operation) + _enclosed(
            upright(", ").join(omml for omml, _ in parts)
        ), level
    terms = [
        _enclosed(omml) if notation.needs_brackets(operation, at, inner) else omml
        for at, (omml, inner) in enumerate(parts)
    ]
    return run("−") + terms[0] if operation == "neg" else run(_SIGNS.get(operation, times)).join(terms), level


def _power(base: str, exponent: str) -> str:
    return f"<m:sSup><m:e>{base}</m:e><m:sup>{exponent}</m:sup></m:sSup>"


def _enclosed(omml: str, properties: str = "") -> str:
    return f"<m:d>{properties}<m:e>{omml}</m:e></m:d>"


def wrapped(
    parts: list[tuple[str, Tree, Callable[[str], Piece], str]], width_of: Callable[[Tree, str], float], start: str = ""
) -> list[str]:
    """Lines of (sign before it, tree, leaf, times). LibreOffice would cut a long equation short."""
    lines, used = [start], 4.0
    for sign, tree, leaf, times in parts:
        for lead, omml, width in _fragments(sign, tree, leaf, times, width_of):
            if used + width > _LINE and used > 4:
                lines.append("")
                used = 4.0
            # An operator with nothing on its left is an error there, unless it is plain text.
            lines[-1] += (run(lead) if lines[-1] and lead in "=+−×·≤≥<>" else upright(lead and f"{lead} ")) + omml
            used += width + 2.5
    return lines


def _fragments(
    sign: str, tree: Tree, leaf: Callable[[str], Piece], times: str, width_of: Callable[[Tree, str], float]
) -> list[tuple[str, str, float]]:
    width = width_of(tree, times)
    if not isinstance(tree, list) or width < _LINE - 6 or tree[0] == "constant":
        return [(sign, equation(tree, leaf, times)[0], width)]
    operation, *arguments = tree
    if operation in ("^", "neg"):
        inner = _bracketed(_fragments(sign, arguments[0], leaf, times, width_of), "−(" if operation == "neg" else "(")
        if operation == "^":
            # The power stands on the closing bracket.
            lead, omml, width = inner[-1]
            closing = _power(upright(")"), equation(arguments[1], leaf, times)[0])
            inner[-1] = lead, omml.removesuffix(upright(")")) + closing, width + width_of(arguments[1], times)
        return inner
    is_call = notation.precedence(operation) == notation.ATOM
    between = "," if is_call else {**_SIGNS, "/": "÷"}.get(operation, times)
    fragments: list[tuple[str, str, float]] = []
    for at, argument in enumerate(arguments):
        inner = _fragments(between if at else sign, argument, leaf, times, width_of)
        enclose = not is_call and notation.needs_brackets(operation, at, equation(argument, leaf, times)[1])
        fragments += _bracketed(inner, "(") if enclose or operation == "/" else inner
    return _bracketed(fragments, f"{_NAMES.get(operation, operation)}(") if is_call else fragments


def _bracketed(fragments: list[tuple[str, str, float]], opening: str) -> list[tuple[str, str, float]]:
    last = len(fragments) - 1
    return [
        (sign, upright(opening) * (at == 0) + omml + upright(")") * (at == last), width + 2)
        for at, (sign, omml, width) in enumerate(fragments)
    ]
