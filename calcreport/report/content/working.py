"""A step or a check as the lines of a hand calculation."""

from collections import ChainMap
from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from calcreport.engine.operations import Tree
from calcreport.record.types import CheckEntry, Section, SolvedValue, ValueEntry
from calcreport.report.content.dialect import Dialect
from calcreport.report.content.formulas import Set, set_numbers, set_symbols
from calcreport.report.content.symbols import set_quantity, set_symbol

VERDICTS = {"pass": "O.K.", "fail": "NOT O.K.", "advisory": "ADVISORY", "not checked": "NOT CHECKED"}
_MET = {"<=": "≤", "<": "<", ">=": "≥", ">": ">"}
_NOT_MET = {"<=": ">", "<": "≥", ">=": "<", ">": "≤"}
# About how many characters fit across the working column.
_LINE = 82


class Working:
    """Writes the lines for one section of a record."""

    def __init__(self, section: Section, dialect: Dialect) -> None:
        self._dialect = dialect
        # A ChainMap asks for maps that can be changed, though it only reads these.
        values: Any = section["values"]
        unsolved: Any = section["unsolved"]
        self.values: Mapping[str, ValueEntry] = ChainMap(values, unsolved) if unsolved else values

    def step(self, value: ValueEntry) -> list[Markup]:
        dialect, pieces = self._dialect, []
        if "expression" in value:
            tree = value["expression"]
            if _has_operands(tree) or isinstance(tree, list):
                pieces.append(self._symbols(tree))
            if isinstance(tree, list) and value.get("numbers"):
                pieces.append(self._numbers(tree, value["numbers"]))
        if "printed" in value:
            pieces.append(Set(dialect.bold(set_result(value, dialect)), 0, len(value["printed"] + value["unit"])))
        lines, used = [set_symbol(value["symbol"], dialect)], 4.0
        for index, piece in enumerate(pieces):
            if index and used + piece.width > _LINE:
                lines.append(dialect.text("=\u00a0") + piece.text)
                used = 4.0
            else:
                lines[-1] += dialect.text(" =\u00a0") + piece.text
            used += piece.width + 2.5
        return [Markup(line) for line in lines]

    def check(self, check: CheckEntry) -> list[Markup]:
        """The requirement in symbols, then in numbers where they say more than the outcome does."""
        if "relation" not in check:
            return []
        text, trees = self._dialect.text, [check[side]["expression"] for side in ("left", "right")]
        sign = text(f" {_MET[check['relation']]}\u00a0")
        symbols = [self._symbols(tree) for tree in trees]
        lines = [text("Required:\u2002") + sign.join(part.text for part in symbols)]
        if "numbers" in check and any(isinstance(tree, list) and _has_operands(tree) for tree in trees):
            numbers = [self._numbers(tree, check["numbers"]) for tree in trees]
            line = text("that is,\u2002") + sign.join(part.text for part in numbers)
            if sum(part.width for part in symbols + numbers) + 26 > _LINE:
                lines.append(line)
            else:
                lines[0] += text(",\u2003") + line
        return [Markup(line) for line in lines]

    def _symbols(self, tree: Tree) -> Set:
        return set_symbols(tree, lambda id: self.values[id]["symbol"], self._dialect)

    def _numbers(self, tree: Tree, numbers: dict[str, str]) -> Set:
        return set_numbers(tree, lambda id: (numbers[id], self.values[id]["unit"]), self._dialect)


def set_result(value: SolvedValue, dialect: Dialect) -> str:
    result = set_quantity(value["printed"], value["unit"], dialect)
    if converted := value.get("converted"):
        result += dialect.text(" =\u00a0") + set_quantity(converted["printed"], converted["unit"], dialect)
    return result


def outcome_sign(check: CheckEntry) -> str:
    return (_MET if check["status"] == "pass" else _NOT_MET)[check["relation"]]


def _has_operands(tree: Tree) -> bool:
    if isinstance(tree, list):
        return tree[0] != "constant" and any(map(_has_operands, tree[1:]))
    return isinstance(tree, str)
