"""A step or a check as the lines of a hand calculation."""

from collections import ChainMap
from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from calcreport.record.types import CheckEntry, Condition, Entry, Note, Section, SolvedValue, Tree, ValueEntry
from calcreport.report.content.dialect import Dialect
from calcreport.report.content.formulas import Set, set_numbers, set_symbols
from calcreport.report.content.symbols import set_number, set_quantity, set_symbol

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
        dialect, display = self._dialect, value.get("display")
        if not display:
            return self._equation(value)
        reasons = [self._condition(one, "and" if at else "Since") for at, one in enumerate(display["conditions"])]
        if "outcome" in display:
            return [*reasons, Markup(dialect.bold(dialect.text(f"{display['outcome']}.")))]
        return [*reasons, *self._equation(value), *set_notes(value, dialect)]

    def _condition(self, condition: Condition, lead: str) -> Markup:
        text, sides = self._dialect.text, (condition["left"], condition["right"])
        sign = text(f" {_MET[condition['relation']]}\u00a0")
        line = text(f"{lead} ") + sign.join(self._symbols(side["expression"]).text for side in sides)
        line += text(", that is, ") + sign.join(
            self._numbers(s["expression"], condition["numbers"]).text for s in sides
        )
        if needs_result(condition):
            line += text(", or ") + sign.join(set_number(side["printed"], self._dialect) for side in sides)
        return Markup(line + text(","))

    def _equation(self, value: ValueEntry) -> list[Markup]:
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
        return [*map(Markup, lines), *set_notes(check, self._dialect)]

    def _symbols(self, tree: Tree) -> Set:
        return set_symbols(tree, lambda id: self.values[id]["symbol"], self._dialect)

    def _numbers(self, tree: Tree, numbers: dict[str, str]) -> Set:
        return set_numbers(tree, lambda id: (numbers[id], self.values[id]["unit"]), self._dialect)


def needs_result(condition: Condition) -> bool:
    """Whether either side has arithmetic to do."""
    trees = (condition["left"]["expression"], condition["right"]["expression"])
    return any(isinstance(tree, list) and tree[0] != "constant" for tree in trees)


def set_notes(entry: Entry, dialect: Dialect) -> list[Markup]:
    """The units that an empirical formula assumes, or how a table was read."""

    def set_note(note: Note) -> str:
        return "".join(set_symbol(piece, dialect) if at % 2 else dialect.text(piece) for at, piece in enumerate(note))

    return [Markup(dialect.small(set_note(note))) for note in entry["display"]["notes"]] if "display" in entry else []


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
