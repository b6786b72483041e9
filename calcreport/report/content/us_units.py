"""A record as it is shown in feet, kips and ksf. The stored one stays in kN and m.

Those units are as consistent as ours, so every formula holds as it is. Its constants are converted, and its digits
are chosen afresh, so that each line can still be redone.
"""

import re
from collections.abc import Mapping
from functools import cache
from typing import TypeVar

from calcreport.engine.expression import Comparison, Expression, Origin, Value
from calcreport.engine.notation import substituted
from calcreport.engine.roles import QUANTITIES, has_role
from calcreport.engine.rounding import Rounder, format_fixed, format_number
from calcreport.engine.selections import choice_with, lookup_with
from calcreport.engine.units import PLAIN, read_unit
from calcreport.record.io import Packed
from calcreport.record.types import (
    Block,
    ChartBlock,
    CheckEntry,
    ComparisonTree,
    DrawingBlock,
    Record,
    Section,
    Series,
    Shape,
    Side,
    SolvedValue,
    TableBlock,
    TableCell,
    TableColumn,
    Tree,
    UnsolvedValue,
)
from calcreport.report.content.restating import restated_record
from calcreport.report.content.symbols import unit_text
from calcreport.report.content.working import outcome_sign
from calcreport.report.presentation import Presentation, presentation_of

_SYMBOLS = {"kN": "kip", "m": "ft", "kPa": "ksf"}
_SMALL = {"mm": "inch"}
_OF_TEXTS = ("kN·m/m", "kN/m³", "kN/m3", "kN/m", "kPa", "kN", "m")
_QUANTITY = re.compile(rf"(?<![\w.+])(-?\d+(?:\.\d+)?) ({'|'.join(_OF_TEXTS)})(?![\w/²³])")
_NAMED_UNIT = re.compile(rf"(?:(?<=\bin )|(?<=\())({'|'.join(_OF_TEXTS)})(?![\w/²³])")
_BARE = re.compile(r" = (-?[\d.]+(?:e-?\d+)?)")

_AnyValue = TypeVar("_AnyValue", SolvedValue, UnsolvedValue)


def as_shown(record: Record, units: str | None = None) -> Record:
    """With its roles, and in its own `units` unless others are named."""
    presentation = presentation_of(record)
    record = presentation.with_roles(record)
    if (units or record.get("units")) != "US":
        return restated_record(record)
    sections = [_Section(section, presentation).converted() for section in record["sections"]]
    shown: Record = {**record, "units": "US", "sections": sections}
    if "overview" in record:
        shown["overview"] = _Section(record["overview"], presentation).converted()
    return restated_record(presentation.in_us_units(shown, lambda unit: _us(unit)[1]), is_metric=False)


@cache
def _us(unit: str) -> tuple[str, float]:
    """The like unit, and its size in this one."""
    plain = unit.replace("³", "3")
    if not set(re.findall(r"[A-Za-z]+", plain)) <= {*_SYMBOLS, "deg", "s"}:
        # Such as N/mm, which is stored as it is spelt, and MPa over a column of values that are stored in kPa.
        working = read_unit(plain).working_text
        return _us(working) if _us(working)[0] != working else (unit, 1)
    text = re.sub(r"[A-Za-z]+", lambda found: _SYMBOLS.get(found[0], found[0]), plain)
    return (unit, 1) if text == plain else (text, read_unit(text).factor / read_unit(plain).factor)


def _tree(tree: Tree, digits: int = 7) -> Tree:
    if not isinstance(tree, list):
        return tree
    if tree[0] == "constant":
        unit, size = _us(tree[2])
        return ["constant", float(f"{tree[1] / size:.{digits}g}"), unit]
    return [tree[0], *(_tree(one, digits) for one in tree[1:])]


def _exact_tree(tree: Tree) -> Tree:
    """Rounding a limit could change which formula, or which row of a table, applies."""
    return _tree(tree, 11)


def _words(text: str) -> str:
    def converted(found: re.Match[str]) -> str:
        unit, size = _us(found[2])
        return f"{format_number(float(f'{float(found[1]) / size:.4g}'))} {unit_text(unit)}"

    return _QUANTITY.sub(converted, text)


def _heading(text: str) -> str:
    return _NAMED_UNIT.sub(lambda found: unit_text(_us(found[1])[0]), text)


def _comparison(tree: ComparisonTree) -> ComparisonTree:
    return [tree[0], *map(_tree, tree[1:])]


class _Section:
    def __init__(self, section: Section, presentation: Presentation) -> None:
        self._section, self._presentation, self._rounder = section, presentation, Rounder()
        self._nodes: dict[str, Value] = {}
        self._values = {id: self._value(id, entry) for id, entry in section["values"].items()}
        self._unsolved = {id: self._formulas(id, entry) for id, entry in section["unsolved"].items()}
        self._checks = {id: self._check(check) for id, check in section["checks"].items()}

    def converted(self) -> Section:
        section = self._section
        own: Section = {
            **section,
            "values": Packed(self._values) if isinstance(section["values"], Packed) else self._values,
            "unsolved": self._unsolved,
            "checks": self._checks,
            "outline": [self._block(block) for block in section["outline"]],
        }
        if "choices" in section:
            own["choices"] = [_comparison(choice) for choice in section["choices"]]
        return own

    def _formula(self, tree: Tree, ids: Mapping[str, str], number: float) -> Expression:
        if isinstance(tree, str):
            return self._nodes[tree]
        return Expression(tree, number, PLAIN, {id: self._nodes[id] for id in ids})

    def _formulas(self, id: str, entry: _AnyValue) -> _AnyValue:
        """A copy with its unit and the constants of its formulas converted."""
        own = entry.copy()
        if self._presentation.stays_metric(id):
            return own
        own["unit"] = _us(entry["unit"])[0]
        if "expression" in entry:
            own["expression"] = _tree(entry["expression"])
        if "requires" in entry:
            own["requires"] = _comparison(entry["requires"])
        if "choice" in entry:
            own["choice"] = choice_with(entry["choice"], _exact_tree, _exact_tree)
        if "lookup" in entry:
            own["lookup"] = lookup_with(entry["lookup"], _exact_tree, _exact_tree)
        return own

    def _value(self, id: str, entry: SolvedValue) -> SolvedValue:
        if self._presentation.stays_metric(id):
            return entry
        own, (unit, size) = self._formulas(id, entry), _us(entry["unit"])
        # Eleven digits drop the noise of converting, so that what was typed as 20 ft reads so.
        number = own["value"] = entry["value"] if size == 1 else float(f"{entry['value'] / size:.11g}")
        node = self._nodes[id] = Value(id, "", "x", number, read_unit(""), None, Origin(entry["kind"]))
        own["printed"] = self._rounder.usual(node)
        if "numbers" in entry:
            formula = self._formula(own["expression"], entry["numbers"], number)
            own["numbers"] = numbers = self._rounder.for_step(formula, own["printed"])
            own["substituted"] = substituted(own["expression"], numbers.__getitem__)
        if size != 1:
            if (was := own.pop("converted", None)) and (small := _SMALL.get(was["unit"])):
                own["converted"] = {"printed": format_number(entry["value"] / read_unit(small).factor), "unit": small}
            if entry["kind"] == "input":
                own["typed"] = entry.get("typed", f"{entry['printed']} {entry['unit']}")
                if own["typed"] == f"{own['printed']} {unit}":
                    del own["typed"]
        return own

    def _check(self, check: CheckEntry) -> CheckEntry:
        if "relation" not in check:
            return check
        unit, size = _us(check["unit"])
        sides: list[Side] = [{**one, "expression": _tree(one["expression"])} for one in (check["left"], check["right"])]
        own: CheckEntry = {**check, "unit": unit, "left": sides[0], "right": sides[1]}
        if "safety" in check:
            own["safety"] = {**check["safety"], "expression": _tree(check["safety"]["expression"])}
        if "numbers" in check:
            left, right = (self._formula(side["expression"], check["numbers"], side["value"] / size) for side in sides)
            numbers, *printed = self._rounder.for_check(Comparison(left, check["relation"], right))
            own["numbers"] = numbers
            for side, formula, text in zip(sides, (left, right), printed, strict=True):
                line = substituted(side["expression"], numbers.__getitem__)
                side.update({"value": formula.value, "printed": text, "substituted": line})
        return own

    def _block(self, block: Block) -> Block:
        match block["kind"]:
            case "part":
                return {**block, "blocks": [self._block(inner) for inner in block["blocks"]]}
            case "table":
                return self._table(block)
            case "drawing":
                shapes = [self._shape(shape, block) for shape in block["shapes"]]
                # Where the labels have no unit, the caption gives it.
                has_bare_labels = self._presentation.unit_of_label(block, "")
                caption = _heading(block["caption"]) if has_bare_labels else block["caption"]
                return {**block, "caption": caption, "shapes": shapes}
            case "text" if has_role(block, QUANTITIES):
                return {**block, "text": _words(block["text"])}
            case "chart":
                return _chart(block)
        return block

    def _shape(self, shape: Shape, drawing: DrawingBlock) -> Shape:
        if "text" not in shape:
            return shape
        label, unit = shape.copy(), self._presentation.unit_of_label(drawing, shape["symbol"])
        if unit and (number := _BARE.fullmatch(shape["text"])):
            label["text"] = f" = {format_number(float(number[1]) / _us(unit)[1])}"
        else:
            label["text"] = _words(shape["text"])
        return label

    def _table(self, table: TableBlock) -> TableBlock:
        """Only numbers of the graph are converted, and only the units that speak of them."""
        rows = [[self._cell(cell) for cell in row] for row in table["rows"]]

        def has_values(cells: list[TableCell]) -> bool:
            return any(self._is_converted(cell) for cell in cells)

        for row in filter(has_values, rows):
            row[:] = [
                {"text": unit_text(_like(cell["text"]))} if len(cell) == 1 and cell["text"] in _UNITS else cell
                for cell in row
            ]
        columns: list[TableColumn] = [
            {**column, "unit": _like(column["unit"]), "title": _heading(column["title"])}
            if has_values([row[at] for row in rows])
            else column
            for at, column in enumerate(table["columns"])
        ]
        caption = _heading(table["caption"]) if any(map(has_values, rows)) else table["caption"]
        return {**table, "caption": caption, "columns": columns, "rows": rows}

    def _is_converted(self, cell: TableCell) -> bool:
        id = cell.get("id", "")
        return (id in self._values or id in self._unsolved) and not self._presentation.stays_metric(id)

    def _cell(self, cell: TableCell) -> TableCell:
        check = self._checks.get(cell.get("of", ""))
        # A cell with the sign of the comparison quotes its two sides, and any other a factor of safety.
        if check and "numbers" in check and outcome_sign(check) in cell["text"]:
            sides = f"{check['left']['printed']} {outcome_sign(check)} {check['right']['printed']}"
            return {**cell, "text": f"{sides} {unit_text(check['unit'])}".strip()}
        if has_role(cell, QUANTITIES):
            return {**cell, "text": _words(cell["text"])}
        value = self._values.get(cell.get("id", ""))
        if not value or value["unit"] == self._section["values"][cell["id"]]["unit"]:
            return cell
        if "converted" in value:
            return {**cell, "text": value["converted"]["printed"]}
        return {**cell, "text": format_fixed(value["value"], _decimals(value["value"]))}


_UNITS = {*_OF_TEXTS, *_SMALL, "1/m", "m/s"}


def _like(unit: str) -> str:
    return _SMALL.get(unit) or _us(unit)[0]


def _decimals(number: float) -> int:
    """Four digits, within a column's width."""
    return next((places for places, least in enumerate((1000, 100, 10, 1)) if abs(number) >= least), 4)


def _chart(chart: ChartBlock) -> ChartBlock:
    units = (_NAMED_UNIT.search(label) for label in (chart["x_label"], chart["y_label"]))
    across, up = (_us(found[1])[1] if found else 1 for found in units)
    series: list[Series] = [
        {**one, "points": [[x / across, y / up] for x, y in one["points"]]} for one in chart["series"]
    ]
    return {**chart, "x_label": _heading(chart["x_label"]), "y_label": _heading(chart["y_label"]), "series": series}
