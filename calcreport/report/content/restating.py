"""A section as it is shown: each line in its own units, with the reason for each choice and each table that it reads.

The stored record stays in kN and m. All that is added here follows from it, so `verify` can make it again.
"""

from collections.abc import Iterator, Mapping
from typing import cast

from calcreport.engine.expression import OPPOSITE, Comparison, Expression, Origin, Value
from calcreport.engine.notation import substituted, symbolic
from calcreport.engine.operations import evaluate
from calcreport.engine.rounding import Rounder, format_number, printed
from calcreport.engine.selections import choice_with, lookup_with
from calcreport.engine.sheet import DETAILS
from calcreport.engine.units import PLAIN, USUAL_UNITS, read_unit
from calcreport.record.types import (
    Block,
    CheckEntry,
    Choice,
    Condition,
    Display,
    Lookup,
    LookupTable,
    Note,
    Record,
    Relation,
    Section,
    Side,
    SolvedValue,
    Tree,
    UnsolvedValue,
    ValueEntry,
)
from calcreport.report.content.code_tables import reading, table_blocks
from calcreport.report.content.line_units import (
    Scale,
    assumed_units,
    converted,
    ids_in,
    result_unit,
    scale_in,
    without_units,
)
from calcreport.report.content.symbols import unit_text


def restated_record(record: Record, is_metric: bool = True) -> Record:
    """One that is already in feet and kips is not `is_metric`, and its parts' own units do not apply."""
    sections = [restated(section, is_metric) for section in record["sections"]]
    if all(new is old for new, old in zip(sections, record["sections"], strict=True)):
        return record
    return record | {"sections": sections, "is_restated": True}


def restated(section: Section, is_metric: bool = True) -> Section:
    return _Restater(section, is_metric).section() if section.get("shown_in") else section


class _Restater:
    def __init__(self, section: Section, is_metric: bool) -> None:
        self._section, self._is_metric = section, is_metric
        self._values: dict[str, ValueEntry] = {**section["values"], **section["unsolved"]}
        #: The unit of each value as it is shown.
        self._scales: dict[str, Scale] = {}
        #: Each table that is printed, with the least detail of a report that prints it.
        self._tables: list[tuple[LookupTable, int]] = []

    def section(self) -> Section:
        section = self._section
        shown: Section = {
            **section,
            "values": {id: self._solved(id, value) for id, value in section["values"].items()},
            "unsolved": {id: cast(UnsolvedValue, self._value(id)) for id in section["unsolved"]},
            "checks": {id: self._check(id, check) for id, check in section["checks"].items()},
            "outline": list(self._blocks(section["outline"], 0)),
            "choices": [
                [relation, *(self._live(side, USUAL_UNITS) for side in sides)]
                for relation, *sides in section.get("choices", ())
            ],
        }
        del shown["shown_in"]
        return shown

    def _units(self, id: str) -> str:
        return self._section["shown_in"].get(id, USUAL_UNITS) if self._is_metric else USUAL_UNITS

    def _natural(self, trees: list[Tree], units: str) -> dict[str, Scale]:
        return {id: scale_in(units, self._values[id]["unit"]) for tree in trees for id in ids_in(tree)}

    def _printable(self, trees: list[Tree], units: str) -> tuple[list[Tree], dict[str, Scale], dict[str, Scale]]:
        """The formulas as they are printed; the unit of each operand; and those of these that are assumed."""
        natural = self._natural(trees, units)
        assumed = assumed_units(trees, natural)
        return [converted(without_units(tree, assumed, units), units) for tree in trees], natural | assumed, assumed

    def _live(self, tree: Tree, units: str) -> Tree:
        return self._from_shown(converted(tree, units), self._natural([tree], units))

    def _from_shown(self, tree: Tree, scales: Mapping[str, Scale]) -> Tree:
        """The same formula, of values that are each in the unit of their own line."""
        if isinstance(tree, str):
            return _times(tree, self._scales[tree].size / scales[tree].size)
        if not isinstance(tree, list) or tree[0] == "constant":
            return tree
        return [tree[0], *(self._from_shown(one, scales) for one in tree[1:])]

    def _value(self, id: str) -> ValueEntry:
        """All but its numbers."""
        value, units = self._values[id], self._units(id)
        natural = scale = scale_in(units, value["unit"])
        asked = value["converted"]["unit"] if "converted" in value else value["unit"]
        if self._is_metric and natural.size == float(f"{read_unit(asked).factor:.13g}"):
            scale = Scale(asked, natural.size)
        own, display = value.copy(), Display(notes=[], conditions=[], live=[])
        if "expression" in value:
            bare, result = result_unit(value["expression"], value["unit"])
            scale = result or scale
            (tree,), scales, assumed = self._printable([bare], units)
            own["expression"], own["formula"] = tree, self._symbolic(tree)
            display["live"] = [self._from_shown(tree, scales)]
            display["notes"] = [] if "lookup" in value else self._assumptions(assumed, result)

        def live(tree: Tree) -> Tree:
            return self._live(tree, units)

        def live_result(tree: Tree) -> Tree:
            return _times(live(tree), natural.size / scale.size)

        if "requires" in value:
            own["requires"] = [value["requires"][0], *map(live, value["requires"][1:])]
        if "choice" in value:
            own["choice"] = choice_with(value["choice"], live, live_result)
        if "lookup" in value:
            own["lookup"] = lookup_with(
                value["lookup"], self._argument, lambda unit: 1.0 if result else live_result(unit)
            )
        if "reason" in value and ("choice" in value or "lookup" in value):
            # No formula applies, so none is printed.
            del own["expression"], own["formula"]
        own["unit"], own["display"], self._scales[id] = scale.unit, display, scale
        return own

    def _argument(self, tree: Tree) -> Tree:
        (bare,), scales, _ = self._printable([tree], USUAL_UNITS)
        return self._from_shown(bare, scales)

    def _solved(self, id: str, value: SolvedValue) -> SolvedValue:
        own, units = cast(SolvedValue, self._value(id)), self._units(id)
        scale, display = self._scales[id], own["display"]
        display["recorded"] = value["value"], value["unit"]
        own["value"], own["printed"] = scale.number(value["value"]), printed(self._operand(id, scale))
        if "numbers" in value:
            scales = self._printable([result_unit(value["expression"], value["unit"])[0]], units)[1]
            own["numbers"] = Rounder().for_step(self._formula(own["expression"], scales), own["printed"])
            own["substituted"] = substituted(own["expression"], own["numbers"].__getitem__)
        natural = scale_in(units, value["unit"])
        if scale.size != 1 or natural.size != 1:
            self._restate_result(own, value, natural)
        if "choice" in value:
            display["conditions"] = list(self._conditions(value["choice"], units))
            if "outcomes" in value["choice"]:
                display["outcome"] = value["choice"]["outcomes"][value["choice"]["applies"]]
        if "lookup" in value:
            display["notes"] = list(self._readings(value["lookup"]))
        return own

    def _restate_result(self, own: SolvedValue, value: SolvedValue, natural: Scale) -> None:
        """After it comes the unit that was asked for; failing that, the one in which its part's lines will use it."""
        own["converted"] = value.get("converted") or {"printed": value["printed"], "unit": value["unit"]}
        if _is_alike(own["converted"]["unit"], own["unit"]):
            own["converted"] = {"printed": format_number(natural.number(value["value"])), "unit": natural.unit}
            if _is_alike(natural.unit, own["unit"]):
                del own["converted"]
        if own.get("typed") == f"{own['printed']} {own['unit']}":
            del own["typed"]

    def _check(self, id: str, check: CheckEntry) -> CheckEntry:
        if "relation" not in check:
            return check
        units = self._units(id)
        trees, scales, assumed = self._printable([check["left"]["expression"], check["right"]["expression"]], units)
        live = [self._from_shown(tree, scales) for tree in trees]
        own = check | {
            "unit": (scale := scale_in(units, check["unit"])).unit,
            "left": {"formula": self._symbolic(trees[0]), "expression": trees[0]},
            "right": {"formula": self._symbolic(trees[1]), "expression": trees[1]},
            "display": {"notes": self._assumptions(assumed, None), "conditions": [], "live": live},
        }
        if "numbers" in check:
            sizes = [scale.number(side["value"]) for side in (check["left"], check["right"])]
            worked = self._compared(check["relation"], trees, scales, sizes)
            own["left"], own["right"], own["numbers"] = worked["left"], worked["right"], worked["numbers"]
        if "safety" in check:
            own["safety"] = check["safety"] | {"expression": self._live(check["safety"]["expression"], units)}
        return own

    def _compared(
        self, relation: Relation, trees: list[Tree], scales: Mapping[str, Scale], sizes: list[float] | None = None
    ) -> Condition:
        formulas = [self._formula(tree, scales, sizes[at] if sizes else None) for at, tree in enumerate(trees)]
        numbers, *texts = Rounder().for_check(Comparison(formulas[0], relation, formulas[1]))
        left, right = (
            Side(
                formula=self._symbolic(tree),
                expression=tree,
                value=formula.value,
                printed=text,
                substituted=substituted(tree, numbers.__getitem__),
            )
            for tree, formula, text in zip(trees, formulas, texts, strict=True)
        )
        return {"relation": relation, "left": left, "right": right, "numbers": numbers}

    def _conditions(self, choice: Choice, units: str) -> Iterator[Condition]:
        """Those up to the one that held, each with the sign that is true of it."""
        for at, case in enumerate(choice["cases"][: choice["applies"] + 1]):
            if case["when"]:
                relation, *sides = case["when"]
                relation = relation if at == choice["applies"] else OPPOSITE[relation]
                yield self._compared(relation, [converted(side, units) for side in sides], self._natural(sides, units))

    def _readings(self, lookup: Lookup) -> Iterator[Note]:
        for axis, tree, name in zip(lookup["table"]["axes"], lookup["at"], ("row", "column"), strict=False):
            value = self._section["values"][id := next(ids_in(tree))]
            yield reading(axis, name, value["symbol"], evaluate(tree, {id: value["value"]}))

    def _assumptions(self, assumed: Mapping[str, Scale], result: Scale | None) -> list[Note]:
        if not assumed and not result:
            return []
        note = ["This empirical formula takes " if assumed else "This empirical formula"]
        for at, (id, scale) in enumerate(assumed.items(), 1):
            note += [self._values[id]["symbol"], f" in {_in_words(scale)}{', ' if at < len(assumed) else ''}"]
        note[-1] += f"{', and' if assumed else ''} gives its result in {_in_words(result)}." if result else "."
        return [note]

    def _symbolic(self, tree: Tree) -> str:
        return symbolic(tree, lambda id: self._values[id]["symbol"])

    def _operand(self, id: str, scale: Scale) -> Value:
        value = self._section["values"][id]
        return Value(id, "", "x", scale.number(value["value"]), read_unit(""), None, Origin(value["kind"]))

    def _formula(self, tree: Tree, scales: Mapping[str, Scale], size: float | None = None) -> Expression:
        operands = {id: self._operand(id, scales[id]) for id in ids_in(tree)}
        if isinstance(tree, str):
            return operands[tree]
        if size is None:
            size = evaluate(tree, {id: value.value for id, value in operands.items()})
        return Expression(tree, size, PLAIN, operands)

    def _blocks(self, blocks: list[Block], detail: int) -> Iterator[Block]:
        for block in blocks:
            if block["kind"] == "part":
                inner = list(self._blocks(block["blocks"], max(detail, DETAILS.index(block["detail"]))))
                if "units" in block and self._is_metric:
                    inner.insert(0, {"kind": "text", "text": _units_sentence(block["units"])})
                block = block | {"blocks": inner}
            elif block["kind"] == "value" and (lookup := self._values[block["id"]].get("lookup")):
                is_printed = any(table == lookup["table"] and least <= detail for table, least in self._tables)
                if not is_printed:
                    self._tables.append((lookup["table"], detail))
                    yield from table_blocks(lookup["table"], self._values[block["id"]]["clause"])
            yield block


def _times(tree: Tree, factor: float) -> Tree:
    factor = float(f"{factor:.13g}")
    return tree if factor == 1 else ["*", tree, factor]


def _is_alike(first: str, second: str) -> bool:
    return f"{read_unit(first).factor:.12g}" == f"{read_unit(second).factor:.12g}"


def _in_words(scale: Scale) -> str:
    return "degrees" if scale.unit == "deg" else unit_text(scale.unit)


def _units_sentence(units: str) -> str:
    return f"In this part, numbers are substituted in {units} and {unit_text(scale_in(units, 'kPa').unit)}."
