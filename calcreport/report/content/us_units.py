"""A record as it is shown in feet, kips and ksf. The stored one stays in kN and m.

Those units are as consistent as ours, so every formula holds as it is. Its constants are converted, and its digits
are chosen afresh, so that each line can still be redone.
"""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from calcreport.engine.expression import Comparison, Expression, Origin, Value
from calcreport.engine.notation import substituted
from calcreport.engine.operations import Tree
from calcreport.engine.rounding import Rounder, format_fixed, format_number
from calcreport.engine.units import PLAIN, read_unit
from calcreport.record.io import Packed
from calcreport.record.types import Record
from calcreport.report.content.symbols import unit_text
from calcreport.report.content.working import outcome_sign

Entry = Any

_SYMBOLS = {"kN": "kip", "m": "ft", "kPa": "ksf"}
_SMALL = {"mm": "inch"}
_OF_TEXTS = ("kN·m/m", "kN/m³", "kN/m3", "kN/m", "kPa", "kN", "m")
_QUANTITY = re.compile(rf"(?<![\w.+])(-?\d+(?:\.\d+)?) ({'|'.join(_OF_TEXTS)})(?![\w/²³])")
_NAMED_UNIT = re.compile(rf"(?:(?<=\bin )|(?<=\())({'|'.join(_OF_TEXTS)})(?![\w/²³])")
# The schedules and the bill go with the drawings, and their rates are for metres.
_STAYS_METRIC = "quantities."
# The sentences that quote the graph: the sums of a table's columns, and what governs the length.
_SUMS, _LENGTHS = " add up to ", ("The length, ", "It would allow about ")
_BARE, _ECCENTRICITY = re.compile(r" = (-?[\d.]+(?:e-?\d+)?)"), "e"
_FIGURES = {"H": "m", "L": "m", "static": "kPa", "earthquake": "kPa", "unfactored": "kPa"}


def as_shown(record: Record, units: str | None = None) -> Record:
    """In the record's own `units`, unless others are named."""
    if (units or record.get("units")) != "US":
        return record
    shown: Record = record | {"units": "US", "sections": [_Section(one).converted() for one in record["sections"]]}
    if "overview" in record:
        shown["overview"] = _Section(record["overview"]).converted()
    if package := record.get("package"):
        figures = {
            name: {key: size / _us(_FIGURES.get(key, ""))[1] for key, size in own.items()}
            for name, own in package["figures"].items()
        }
        shown["package"] = package | {"figures": figures}
    return shown


@cache
def _us(unit: str) -> tuple[str, float]:
    """The like unit, and its size in this one."""
    plain = unit.replace("³", "3")
    text = re.sub(r"[A-Za-z]+", lambda found: _SYMBOLS.get(found[0], found[0]), plain)
    return (unit, 1) if text == plain else (text, read_unit(text).factor / read_unit(plain).factor)


def _tree(tree: Tree) -> Tree:
    if not isinstance(tree, list):
        return tree
    if tree[0] == "constant":
        unit, size = _us(tree[2])
        return ["constant", float(f"{tree[1] / size:.7g}"), unit]
    return [tree[0], *map(_tree, tree[1:])]


def _words(text: str) -> str:
    def converted(found: re.Match[str]) -> str:
        unit, size = _us(found[2])
        return f"{format_number(float(f'{float(found[1]) / size:.4g}'))} {unit_text(unit)}"

    return _QUANTITY.sub(converted, text)


def _heading(text: str) -> str:
    return _NAMED_UNIT.sub(lambda found: unit_text(_us(found[1])[0]), text)


class _Section:
    def __init__(self, section: Mapping[str, Any]) -> None:
        self._section, self._rounder = section, Rounder()
        self._nodes: dict[str, Value] = {}
        self._values = {id: self._value(id, entry) for id, entry in section["values"].items()}
        self._unsolved = {id: self._value(id, entry) for id, entry in section["unsolved"].items()}
        self._checks = {id: self._check(check) for id, check in section["checks"].items()}

    def converted(self) -> Entry:
        section = self._section
        is_long = isinstance(section, Packed) or isinstance(section["values"], Packed)
        choices = [[relation, *map(_tree, sides)] for relation, *sides in section.get("choices", ())]
        return {
            **section,
            "values": Packed(self._values) if is_long else self._values,
            "unsolved": self._unsolved,
            "checks": self._checks,
            "outline": [self._block(block) for block in section["outline"]],
        } | ({"choices": choices} if choices else {})

    def _formula(self, tree: Tree, ids: Mapping[str, str], number: float) -> Expression:
        if isinstance(tree, str):
            return self._nodes[tree]
        return Expression(tree, number, PLAIN, {id: self._nodes[id] for id in ids})

    def _value(self, id: str, entry: Entry) -> Entry:
        if id.startswith(_STAYS_METRIC):
            return entry
        unit, size = _us(entry["unit"])
        own = entry | {"unit": unit}
        if "expression" in entry:
            own["expression"] = _tree(entry["expression"])
        if "requires" in entry:
            own["requires"] = [entry["requires"][0], *map(_tree, entry["requires"][1:])]
        if "value" not in entry:
            return own
        # Eleven digits drop the noise of converting, so that what was typed as 20 ft reads so.
        number = own["value"] = entry["value"] if size == 1 else float(f"{entry['value'] / size:.11g}")
        node = self._nodes[id] = Value(id, "", "x", number, read_unit(""), None, Origin(entry["kind"]))
        own["printed"] = self._rounder.usual(node)
        if "numbers" in entry:
            formula = self._formula(own["expression"], entry["numbers"], number)
            numbers = self._rounder.for_step(formula, own["printed"])
            own |= {"numbers": numbers, "substituted": substituted(own["expression"], numbers.__getitem__)}
        if size != 1:
            own.pop("converted", None)
            if small := _SMALL.get(entry.get("converted", {}).get("unit")):
                own["converted"] = {"printed": format_number(entry["value"] / read_unit(small).factor), "unit": small}
            if entry["kind"] == "input":
                own["typed"] = entry.get("typed", f"{entry['printed']} {entry['unit']}")
                if own["typed"] == f"{own['printed']} {unit}":
                    del own["typed"]
        return own

    def _check(self, check: Entry) -> Entry:
        if "relation" not in check:
            return check
        unit, size = _us(check["unit"])
        sides = [check[side] | {"expression": _tree(check[side]["expression"])} for side in ("left", "right")]
        own = check | {"unit": unit, "left": sides[0], "right": sides[1]}
        if "safety" in check:
            own["safety"] = check["safety"] | {"expression": _tree(check["safety"]["expression"])}
        if "numbers" in check:
            left, right = (self._formula(side["expression"], check["numbers"], side["value"] / size) for side in sides)
            numbers, *printed = self._rounder.for_check(Comparison(left, check["relation"], right))
            own["numbers"] = numbers
            for side, formula, text in zip(sides, (left, right), printed, strict=True):
                line = substituted(side["expression"], numbers.__getitem__)
                side |= {"value": formula.value, "printed": text, "substituted": line}
        return own

    def _block(self, block: Entry) -> Entry:
        match block["kind"]:
            case "part":
                return block | {"blocks": [self._block(inner) for inner in block["blocks"]]}
            case "table":
                return self._table(block)
            case "drawing":
                shapes = [one | {"text": _words(one["text"])} if "text" in one else one for one in block["shapes"]]
                return self._forces(block | {"shapes": shapes})
            case "text" if _SUMS in block["text"]:
                return block | {"text": _words(block["text"])}
            case "chart":
                return _chart(block)
        return block

    def _forces(self, drawing: Entry) -> Entry:
        """Where the caption gives the unit, its labels have none."""
        if not (named := _NAMED_UNIT.search(drawing["caption"])):
            return drawing

        def converted(label: Entry) -> Entry:
            size = _us("m" if label["symbol"] == _ECCENTRICITY else named[1])[1]
            number = _BARE.fullmatch(label["text"])
            return label | {"text": f" = {format_number(float(number[1]) / size)}"} if number else label

        shapes = [converted(one) if "text" in one else one for one in drawing["shapes"]]
        return drawing | {"caption": _heading(drawing["caption"]), "shapes": shapes}

    def _table(self, table: Entry) -> Entry:
        """Only numbers of the graph are converted, and only the units that speak of them."""
        rows = [[self._cell(cell) for cell in row] for row in table["rows"]]

        def has_values(cells: list[Entry]) -> bool:
            return any(self._is_converted(cell) for cell in cells)

        for row in filter(has_values, rows):
            row[:] = [
                cell | {"text": unit_text(_like(cell["text"]))}
                if cell.keys() == {"text"} and cell["text"] in _UNITS
                else cell
                for cell in row
            ]
        columns = [
            column | {"unit": _like(column["unit"]), "title": _heading(column["title"])}
            if has_values([row[at] for row in rows])
            else column
            for at, column in enumerate(table["columns"])
        ]
        caption = _heading(table["caption"]) if any(map(has_values, rows)) else table["caption"]
        return table | {"caption": caption, "columns": columns, "rows": rows}

    def _is_converted(self, cell: Entry) -> bool:
        id = cell.get("id", "")
        return (id in self._values or id in self._unsolved) and not id.startswith(_STAYS_METRIC)

    def _cell(self, cell: Entry) -> Entry:
        if (
            (check := self._checks.get(cell.get("of", "")))
            and "numbers" in check
            and outcome_sign(check) in cell["text"]
        ):
            sides = f"{check['left']['printed']} {outcome_sign(check)} {check['right']['printed']}"
            return cell | {"text": f"{sides} {unit_text(check['unit'])}".strip()}
        if any(words in cell["text"] for words in _LENGTHS):
            return cell | {"text": _words(cell["text"])}
        value = self._values.get(cell.get("id", ""))
        if not value or value["unit"] == self._section["values"][cell["id"]]["unit"]:
            return cell
        if "converted" in value:
            return cell | {"text": value["converted"]["printed"]}
        return cell | {"text": format_fixed(value["value"], _decimals(value["value"]))}


_UNITS = {*_OF_TEXTS, *_SMALL, "1/m", "m/s"}


def _like(unit: str) -> str:
    return _SMALL.get(unit) or _us(unit)[0]


def _decimals(number: float) -> int:
    """Four digits, within a column's width."""
    return next((places for places, least in enumerate((1000, 100, 10, 1)) if abs(number) >= least), 4)


def _chart(chart: Entry) -> Entry:
    units = (_NAMED_UNIT.search(chart[axis]) for axis in ("x_label", "y_label"))
    across, up = (_us(found[1])[1] if found else 1 for found in units)
    series = [one | {"points": [[x / across, y / up] for x, y in one["points"]]} for one in chart["series"]]
    return chart | {"x_label": _heading(chart["x_label"]), "y_label": _heading(chart["y_label"]), "series": series}
