"""The record: a section's graph and outline as plain JSON data."""

import math
from copy import deepcopy

from calcreport.engine.checks import Check
from calcreport.engine.errors import CalculationError
from calcreport.engine.expression import Comparison, Expression, Margin, Value
from calcreport.engine.notation import Pattern
from calcreport.engine.references import Clause, Standard
from calcreport.engine.rounding import Rounder, format_number, format_utilisation
from calcreport.engine.sheet import DETAILS, Sheet
from calcreport.engine.units import PLAIN, USUAL_UNITS, working_text
from calcreport.record.types import (
    Assumption,
    Block,
    CheckEntry,
    Citation,
    ComparisonTree,
    FactorOfSafety,
    PartBlock,
    QuantityEntry,
    Reference,
    Section,
    Side,
    SolvedValue,
    UnsolvedValue,
)

FORMAT = 1


class SectionRecorder:
    """Records one section, adding each standard that it cites to `standards`."""

    def __init__(self, sheet: Sheet, standards: dict[Standard, None]) -> None:
        self._sheet, self._graph, self._standards = sheet, sheet._graph, standards
        self._rounder = Rounder()
        self._interpretations: dict[Clause, int] = {}
        self._solved_sources: dict[str, list[str]] = {}
        #: By the identity of a clause, which is quicker to find than its hash.
        self._citations: dict[int, tuple[Clause | None, Citation]] = {}

    def record(self, name: str) -> Section:
        values: dict[str, SolvedValue] = {}
        unsolved: dict[str, UnsolvedValue] = {}
        for id, value in self._graph.values.items():
            if value._problem:
                unsolved[id] = self._unsolved(value)
            else:
                values[id] = self._solved(value)
        checks = {id: self._check(check) for id, check in self._graph.checks.items()}
        assumptions: list[Assumption] = [
            {"text": text, **self._cite(clause)} for text, clause in self._graph.assumptions
        ]
        section: Section = {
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
        }
        if self._graph.choices:
            section["choices"] = [_comparison_tree(choice) for choice in self._graph.choices]
        if (setting := self._graph.setting).is_restated:
            section["shown_in"] = {id: setting.units.get(id, USUAL_UNITS) for id in (*values, *unsolved, *checks)}
        return section

    def _quantity(self, value: Value, pattern: Pattern | None) -> QuantityEntry:
        origin, unit = value._origin, value._unit
        cited = self._cite_value(value)
        entry: QuantityEntry = {
            "label": value.label,
            "symbol": value.symbol,
            "kind": origin.kind,
            "unit": unit.text if unit.factor == 1 else unit.working_text,
            "inputs": self._sources(origin.inputs),
            "clause": cited["clause"],
            "reference": cited["reference"],
        }
        if origin.method:
            entry["method"] = origin.method
        if origin.formula is not None and pattern is not None:
            entry["formula"], entry["expression"] = _in_symbols(origin.formula, pattern), origin.formula._tree
        if origin.requires is not None:
            entry["requires"] = _comparison_tree(origin.requires)
        if origin.choice is not None:
            entry["choice"] = deepcopy(origin.choice)
        if origin.lookup is not None:
            entry["lookup"] = deepcopy(origin.lookup)
        return entry

    def _unsolved(self, value: Value) -> UnsolvedValue:
        entry = self._quantity(value, _pattern_of(value))
        self._solved_sources[value.id] = entry["inputs"]
        return {**entry, "reason": value._problem}

    def _solved(self, value: Value) -> SolvedValue:
        origin, unit, pattern = value._origin, value._unit, _pattern_of(value)
        entry: SolvedValue = {
            **self._quantity(value, pattern),
            "value": value._number + 0.0,
            "printed": self._rounder.usual(value),
        }
        if origin.formula is not None and pattern is not None:
            numbers = self._rounder.for_step(origin.formula, entry["printed"])
            entry["substituted"], entry["numbers"] = pattern.substituted(numbers), numbers
        if unit.factor != 1:
            entry["converted"] = {"printed": format_number(value.value / unit.factor), "unit": unit.text}
        if origin.typed:
            entry["typed"] = origin.typed
        return entry

    def _check(self, check: Check) -> CheckEntry:
        cited = self._cite(check.clause)
        entry: CheckEntry = {
            "label": check.label,
            "status": check.status,
            "utilisation": check.utilisation,
            "inputs": self._sources(check.inputs),
            "clause": cited["clause"],
            "reference": cited["reference"],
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
        patterns = Pattern(sides[0]._tree), Pattern(sides[1]._tree)
        left, right = map(_side, sides, patterns)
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
                side_entry["value"], side_entry["substituted"] = side.value, pattern.substituted(numbers)
        if isinstance(margin := check.comparison, Margin) and margin.safety.solved and not check.reason:
            entry["safety"] = safety_of(margin, check.status == "pass")
        return entry

    def _sources(self, inputs: tuple[Value, ...]) -> list[str]:
        """Ids that are in `values`: an input with no solution gives way to what it came from."""
        if not self._solved_sources:
            return list({value.id: None for value in inputs})
        return list({id: None for value in inputs for id in self._solved_sources.get(value.id, [value.id])})

    def _cite_value(self, value: Value) -> Citation:
        if (source := self._graph.setting.sources.get(value.id)) is None:
            return self._cite(value.clause)
        reference: Reference = {"standard": source, "edition": "", "place": ""}
        # The source stands in place of the clause, but a reading of ours is still marked.
        if value.clause and value.clause.interpretation and (reading := self._cite(value.clause)["reference"]):
            reference["interpretation"] = reading["interpretation"]
        return {"clause": source, "reference": reference}

    def _cite(self, clause: Clause | None) -> Citation:
        if (known := self._citations.get(id(clause))) is None:
            known = self._citations[id(clause)] = clause, self._citation(clause)
        cited = known[1]
        return {"clause": cited["clause"], "reference": cited["reference"] and cited["reference"].copy()}

    def _citation(self, clause: Clause | None) -> Citation:
        if clause is None:
            return {"clause": None, "reference": None}
        standard = clause.standard
        self._standards[standard] = None
        reference: Reference = {"standard": standard.code, "edition": standard.edition, "place": clause.place}
        if clause.interpretation:
            reference["interpretation"] = self._interpretations.setdefault(clause, len(self._interpretations))
        return {"clause": str(clause), "reference": reference}


def _pattern_of(value: Value) -> Pattern | None:
    return None if value._origin.formula is None else Pattern(value._origin.formula._tree)


def _in_symbols(formula: Expression, pattern: Pattern) -> str:
    return pattern.symbolic({id: value.symbol for id, value in formula._operands.items()})


def _side(formula: Expression, pattern: Pattern) -> Side:
    return {"formula": _in_symbols(formula, pattern), "expression": formula._tree}


def safety_of(margin: Margin, passed: bool) -> FactorOfSafety:
    """Rounded down, so that one which falls short never reads as enough."""
    number, required = margin.safety.value, margin.required.value
    shown = math.floor(round(number * 100, 9)) / 100
    if passed and shown < required <= number + 0.01:
        shown = math.ceil(round(required * 100, 9)) / 100
    safety: FactorOfSafety = {
        "expression": margin.safety._tree,
        "value": number,
        "printed": f"{shown:.2f}"
        if abs(shown) < 100
        else f"{math.floor(number)}"
        if abs(shown) < 1e6
        else format_number(number),
        "required": format_number(required),
    }
    if margin.is_ratio:
        safety["is_ratio"] = True
    return safety


def _comparison_tree(comparison: Comparison) -> ComparisonTree:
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


def _outline(sheet: Sheet) -> list[Block]:
    if sheet.detail not in DETAILS:
        raise CalculationError(f'The detail of "{sheet.title}" must be one of {", ".join(DETAILS)}.')
    return [_part(block, sheet) if isinstance(block, Sheet) else block for block in sheet._blocks]


def _part(sheet: Sheet, around: Sheet) -> PartBlock:
    part: PartBlock = {"kind": "part", "title": sheet.title, "detail": sheet.detail, "blocks": _outline(sheet)}
    if sheet._role:
        part["role"] = sheet._role
    if sheet._units != around._units:
        part["units"] = sheet._units
    return part
