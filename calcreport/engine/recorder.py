"""The record: a section's graph and outline as plain JSON data."""

import math
from copy import deepcopy
from typing import Any

from calcreport.engine.checks import Check
from calcreport.engine.errors import CalculationError
from calcreport.engine.expression import Comparison, Expression, Margin, Value
from calcreport.engine.notation import Pattern
from calcreport.engine.references import Clause, Standard
from calcreport.engine.rounding import Rounder, format_number, format_utilisation
from calcreport.engine.sheet import DETAILS, Sheet
from calcreport.engine.units import PLAIN, USUAL_UNITS, working_text

FORMAT = 1

Entry = dict[str, Any]


class SectionRecorder:
    """Records one section, adding each standard that it cites to `standards`."""

    def __init__(self, sheet: Sheet, standards: dict[Standard, None]) -> None:
        self._sheet, self._graph, self._standards = sheet, sheet._graph, standards
        self._rounder = Rounder()
        self._interpretations: dict[Clause, int] = {}
        self._solved_sources: dict[str, list[str]] = {}
        #: By the identity of a clause, which is quicker to find than its hash.
        self._citations: dict[int, tuple[Clause | None, Entry]] = {}

    def record(self, name: str) -> Any:
        values: dict[str, Entry] = {}
        unsolved: dict[str, Entry] = {}
        for id, value in self._graph.values.items():
            (unsolved if value._problem else values)[id] = self._value(value)
        checks = {id: self._check(check) for id, check in self._graph.checks.items()}
        assumptions = [{"text": text, **self._cite(clause)} for text, clause in self._graph.assumptions]
        choices = [_comparison_tree(choice) for choice in self._graph.choices]
        section = {
            "name": name,
            "status": self._graph.status,
            "values": values,
            "checks": checks,
            "unsolved": unsolved,
            "assumptions": assumptions,
            "interpretations": [
                {"text": clause.interpretation, "clause": str(clause)} for clause in self._interpretations
            ],
            "outline": _outline(self._sheet),
        } | ({"choices": choices} if choices else {})
        if (setting := self._graph.setting).is_restated:
            section["shown_in"] = {id: setting.units.get(id, USUAL_UNITS) for id in (*values, *unsolved, *checks)}
        return section

    def _value(self, value: Value) -> Entry:
        origin, unit = value._origin, value._unit
        entry: Entry = {
            "label": value.label,
            "symbol": value.symbol,
            "kind": origin.kind,
            "unit": unit.text if unit.factor == 1 else unit.working_text,
            "inputs": self._sources(origin.inputs),
            **self._cite_value(value),
        }
        if origin.method:
            entry["method"] = origin.method
        if origin.formula is not None:
            pattern = _write_formula(entry, origin.formula)
        if origin.requires is not None:
            entry["requires"] = _comparison_tree(origin.requires)
        if origin.selection is not None:
            entry |= deepcopy(origin.selection)
        if value._problem:
            self._solved_sources[value.id] = entry["inputs"]
            return entry | {"reason": value._problem}
        entry["value"], entry["printed"] = value._number + 0.0, self._rounder.usual(value)
        if origin.formula is not None:
            numbers = self._rounder.for_step(origin.formula, entry["printed"])
            entry["substituted"], entry["numbers"] = pattern.substituted(numbers), numbers
        if unit.factor != 1:
            entry["converted"] = {"printed": format_number(value.value / unit.factor), "unit": unit.text}
        if origin.typed:
            entry["typed"] = origin.typed
        return entry

    def _check(self, check: Check) -> Entry:
        entry: Entry = {
            "label": check.label,
            "status": check.status,
            "utilisation": check.utilisation,
            "inputs": self._sources(check.inputs),
            **self._cite(check.clause),
            "group": check.group or check.label,
            "binding": check.binding,
        }
        if check.role:
            entry["role"] = check.role
        if check.reason:
            entry["reason"] = check.reason
        if check.utilisation is not None:
            entry["printed"] = format_utilisation(check.utilisation, check.status == "pass")
        if check.comparison is None:
            return entry
        sides = (check.comparison.left, check.comparison.right)
        left, right = dict[str, Any](), dict[str, Any]()
        patterns = _write_formula(left, sides[0]), _write_formula(right, sides[1])
        entry |= {
            "relation": check.comparison.relation,
            "left": left,
            "right": right,
            "unit": unit_of(check),
            "conclusion": _conclusion(check),
        }
        if not check.reason:
            numbers, left["printed"], right["printed"] = self._rounder.for_check(check.comparison)
            entry["numbers"] = numbers
            for side_entry, side, pattern in zip((left, right), sides, patterns, strict=True):
                side_entry |= {"value": side.value, "substituted": pattern.substituted(numbers)}
        if isinstance(margin := check.comparison, Margin) and margin.safety.solved and not check.reason:
            entry["safety"] = safety_of(margin, check.status == "pass")
        return entry

    def _sources(self, inputs: tuple[Value, ...]) -> list[str]:
        """Ids that are in `values`: an input with no solution gives way to what it came from."""
        if not self._solved_sources:
            return list({value.id: None for value in inputs})
        return list({id: None for value in inputs for id in self._solved_sources.get(value.id, [value.id])})

    def _cite_value(self, value: Value) -> Entry:
        if (source := self._graph.setting.sources.get(value.id)) is None:
            return self._cite(value.clause)
        # The source stands in place of the clause, but a reading of ours is still marked.
        reading = self._cite(value.clause)["reference"] if value.clause and value.clause.interpretation else {}
        return {"clause": source, "reference": reading | {"standard": source, "edition": "", "place": ""}}

    def _cite(self, clause: Clause | None) -> Entry:
        if (known := self._citations.get(id(clause))) is None:
            known = self._citations[id(clause)] = clause, self._citation(clause)
        cited = known[1]
        return {"clause": cited["clause"], "reference": cited["reference"] and cited["reference"].copy()}

    def _citation(self, clause: Clause | None) -> Entry:
        if clause is None:
            return {"clause": None, "reference": None}
        standard = clause.standard
        self._standards[standard] = None
        reference: Entry = {"standard": standard.code, "edition": standard.edition, "place": clause.place}
        if clause.interpretation:
            reference["interpretation"] = self._interpretations.setdefault(clause, len(self._interpretations))
        return {"clause": str(clause), "reference": reference}


def _write_formula(entry: Entry, formula: Expression) -> Pattern:
    pattern = Pattern(formula._tree)
    entry["formula"] = pattern.symbolic({id: value.symbol for id, value in formula._operands.items()})
    entry["expression"] = formula._tree
    return pattern


def safety_of(margin: Margin, passed: bool) -> Entry:
    """Rounded down, so that one which falls short never reads as enough."""
    number, required = margin.safety.value, margin.required.value
    shown = math.floor(round(number * 100, 9)) / 100
    if passed and shown < required <= number + 0.01:
        shown = math.ceil(round(required * 100, 9)) / 100
    return {
        "expression": margin.safety._tree,
        "value": number,
        "printed": f"{shown:.2f}"
        if abs(shown) < 100
        else f"{math.floor(number)}"
        if abs(shown) < 1e6
        else format_number(number),
        "required": format_number(required),
    } | ({"is_ratio": True} if margin.is_ratio else {})


def _comparison_tree(comparison: Comparison) -> list[Any]:
    return [comparison.relation, comparison.left._tree, comparison.right._tree]


def unit_of(check: Check) -> str:
    """The unit of both sides, in the spelling of a value that has it."""
    assert check.comparison is not None
    dimension = max(check.comparison.left._dimension, check.comparison.right._dimension, key=PLAIN.__ne__)
    units = (value._unit for value in check.inputs if value._dimension == dimension)
    return next((unit.working_text for unit in units), working_text(dimension))


def _conclusion(check: Check) -> str:
    if check.status == "advisory":
        return "The limit is exceeded. It does not bind here."
    subject = check.subject or "the requirement is {} met"
    return f"Hence {' '.join(subject.replace('{}', '' if check.status == 'pass' else 'NOT').split())}."


def _outline(sheet: Sheet) -> list[Entry]:
    if sheet.detail not in DETAILS:
        raise CalculationError(f'The detail of "{sheet.title}" must be one of {", ".join(DETAILS)}.')
    return [
        {"kind": "part", "title": block.title, "detail": block.detail, "blocks": _outline(block)}
        | block._role
        | ({} if block._units == sheet._units else {"units": block._units})
        if isinstance(block, Sheet)
        else block
        for block in sheet._blocks
    ]
