"""A step or a check as the lines of a hand calculation."""

from collections import ChainMap
from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from calcreport.engine.operations import Tree
from calcreport.report.formulas import Set, set_numbers, set_symbols
from calcreport.report.symbols import number_html, quantity_html, symbol_html

Entry = dict[str, Any]

VERDICTS = {"pass": "O.K.", "fail": "NOT O.K.", "advisory": "ADVISORY", "not checked": "NOT CHECKED"}
_MET = {"<=": "≤", "<": "&lt;", ">=": "≥", ">": "&gt;"}
_NOT_MET = {"<=": "&gt;", "<": "≥", ">=": "&lt;", ">": "≤"}
# About how many characters fit across the working column.
_LINE = 82


class Working:
    """Writes the lines for one section of a record."""

    def __init__(self, section: Entry, linked: bool = False) -> None:
        self._link = _link if linked else None
        self.values: Mapping[str, Entry] = ChainMap(section["values"], section["unsolved"])

    def step(self, value: Entry) -> list[Markup]:
        pieces = []
        if "expression" in value:
            tree = value["expression"]
            if _has_operands(tree) or isinstance(tree, list):
                pieces.append(self._symbols(tree))
            if isinstance(tree, list) and value.get("numbers"):
                pieces.append(self._numbers(tree, value["numbers"]))
        if "printed" in value:
            pieces.append(Set(f"<b>{result_html(value)}</b>", 0, len(value["printed"] + value["unit"])))
        lines, used = [symbol_html(value["symbol"])], 4.0
        for index, piece in enumerate(pieces):
            if index and used + piece.width > _LINE:
                lines.append("")
                used = 4.0
            lines[-1] += f" =\u00a0{piece.html}"
            used += piece.width + 2.5
        return [Markup(line) for line in lines]

    def check(self, check: Entry) -> list[Markup]:
        """The requirement in symbols, then in numbers where they say more than the outcome does."""
        if "relation" not in check:
            return []
        trees = [check[side]["expression"] for side in ("left", "right")]
        sign = f" {_MET[check['relation']]}\u00a0"
        symbols = [self._symbols(tree) for tree in trees]
        lines = ["Required:\u2002" + sign.join(part.html for part in symbols)]
        if "numbers" in check and any(isinstance(tree, list) and _has_operands(tree) for tree in trees):
            numbers = [self._numbers(tree, check["numbers"]) for tree in trees]
            line = sign.join(part.html for part in numbers)
            if sum(part.width for part in symbols + numbers) + 26 > _LINE:
                lines.append(f"that is,\u2002{line}")
            else:
                lines[0] += f",\u2003that is,\u2002{line}"
        return [Markup(line) for line in lines]

    def _symbols(self, tree: Tree) -> Set:
        return set_symbols(tree, lambda id: self.values[id]["symbol"], self._link)

    def _numbers(self, tree: Tree, numbers: dict[str, str]) -> Set:
        return set_numbers(tree, lambda id: (numbers[id], self.values[id]["unit"]), self._link)


def result_html(value: Entry) -> Markup:
    html = quantity_html(value["printed"], value["unit"])
    if converted := value.get("converted"):
        html += f" =\u00a0{quantity_html(converted['printed'], converted['unit'])}"
    return Markup(html)


def outcome_html(check: Entry) -> Markup:
    """The two sides with the sign that is true of them, such as "789.72 ≤ 886.91"."""
    if "numbers" not in check:
        return Markup("no solution" if "relation" in check else "in words")
    return Markup(
        f"{number_html(check['left']['printed'])} {outcome_sign(check)} {number_html(check['right']['printed'])}"
    )


def outcome_sign(check: Entry) -> str:
    return (_MET if check["status"] == "pass" else _NOT_MET)[check["relation"]]


def _link(id: str, html: str) -> str:
    return f'<a data-id="{id}">{html}</a>'


def _has_operands(tree: Tree) -> bool:
    if isinstance(tree, list):
        return tree[0] != "constant" and any(map(_has_operands, tree[1:]))
    return isinstance(tree, str)
