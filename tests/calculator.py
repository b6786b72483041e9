"""A pocket calculator in degree mode that shares no code with the product, and a reader of printed formulas."""

import ast
import math
import operator
import re
from decimal import Decimal
from html.parser import HTMLParser

FUNCTIONS = {
    "sin": lambda x: 0 if x % 180 == 0 else math.sin(math.radians(x)),
    "cos": lambda x: 0 if x % 180 == 90 else math.cos(math.radians(x)),
    "tan": lambda x: FUNCTIONS["sin"](x) / FUNCTIONS["cos"](x),
    "cot": lambda x: FUNCTIONS["cos"](x) / FUNCTIONS["sin"](x),
    "asin": lambda x: math.degrees(math.asin(x)),
    "acos": lambda x: math.degrees(math.acos(x)),
    "atan": lambda x: math.degrees(math.atan(x)),
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": math.log,
    "log10": math.log10,
    "min": min,
    "max": max,
    "abs": abs,
}


def _sum(a, b):
    """Calculators hold 13 decimal digits or so, and show no binary residue."""
    return 0 if abs(a + b) < 1e-13 * abs(a) else a + b


OPERATORS = {
    ast.Add: _sum,
    ast.Sub: lambda a, b: _sum(a, -b),
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}


def key_in(line, names=None):
    def value(node):
        match node:
            case ast.Constant(number):
                return float(number)
            case ast.Name(name):
                return math.pi if name == "pi" else names[name.removeprefix("_")]
            case ast.UnaryOp(ast.USub(), operand):
                return -value(operand)
            case ast.BinOp(left, op, right):
                return OPERATORS[type(op)](value(left), value(right))
            case ast.Call(ast.Name(name), arguments):
                return FUNCTIONS[name](*map(value, arguments))
        raise AssertionError(f"no key for {ast.dump(node)} in {line}")

    return value(ast.parse(re.sub(r"\blambda\b", "_lambda", line.replace("^", "**").strip()), mode="eval").body)


def gives(line, printed):
    """To the 0.1% that the report promises, which is tighter than the record's contract."""
    return abs(key_in(line) - float(Decimal(printed))) <= 1.0001e-3 * abs(float(printed))


class _PageReader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.text, self.closers = "", []

    def handle_starttag(self, tag, attributes):
        kind = dict(attributes).get("class") if tag == "span" else tag
        opener, closer = {"f": ("((", "))"), "n": ("", ")/("), "r": ("(", ")"), "sup": ("^(", ")")}.get(kind, ("", ""))
        self.text += opener
        self.closers.append(closer)

    def handle_endtag(self, tag):
        self.text += self.closers.pop()

    def handle_data(self, data):
        self.text += data


def read_from_page(html):
    """The keys that a checker would press for a piece of substituted formula as it is set on the page."""
    reader = _PageReader()
    reader.feed(html)
    text = reader.text.replace("|\u2009", "abs(").replace("\u2009|", ")")
    text = re.sub(r"(?<=\d)\u00a0[a-zA-Z][a-zA-Z·/²³]*", "", text)
    for seen, key in {"×": "*", "−": "-", "°": "", "π": "pi", "√": "sqrt", "\u00a0": " "}.items():
        text = text.replace(seen, key)
    text = re.sub(r"(sin|cos|tan)\^\(-1\)", r"a\1", text)
    while power := re.search(r"(sin|cos|tan|cot)(\^\(\d\))\(", text):
        depth, end = 1, power.end()
        while depth:
            depth += {"(": 1, ")": -1}.get(text[end], 0)
            end += 1
        text = f"{text[: power.start()]}{power[1]}({text[power.end() : end]}{power[2]}{text[end:]}"
    return text
