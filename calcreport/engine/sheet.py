"""The sheet on which a calculation is written, line by line."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from types import MappingProxyType
from typing import Any, Literal, get_args

import numpy as np

from calcreport.engine.checks import Check, judge, overall
from calcreport.engine.code_tables import CodeTable
from calcreport.engine.display import Displayed
from calcreport.engine.errors import CalculationError, DimensionError
from calcreport.engine.expression import (
    OPPOSITE,
    Comparison,
    Expression,
    Margin,
    Operand,
    Origin,
    Setting,
    Value,
    as_expression,
    number_of,
    operands_of,
)
from calcreport.engine.figures import Chart, Drawing
from calcreport.engine.pint_units import PintQuantity, PintUnit, as_unit, from_pint, in_working_units, is_pint
from calcreport.engine.quantities import Quantity, read_quantity
from calcreport.engine.references import Clause
from calcreport.engine.roles import role_entry
from calcreport.engine.selections import case_index, evaluate_choice, evaluate_lookup
from calcreport.engine.tables import Cell, Column, table_block
from calcreport.engine.units import (
    ANGLE,
    DAYS_IN_A_YEAR,
    PLAIN,
    STANDARD_GRAVITY,
    USUAL_UNITS,
    Unit,
    describe,
    working_units,
)
from calcreport.record.types import Block, Case, Choice, Detail, Status

DETAILS: tuple[Detail, ...] = get_args(Detail)

_is_id = lru_cache(maxsize=4096)(re.compile(r"\w+(\.\w+)*", re.ASCII).fullmatch)
_is_symbol = lru_cache(maxsize=4096)(re.compile(r"(?!pi\Z)[A-Za-z]\w{0,39}", re.ASCII).fullmatch)
# Excel nests no more than 64 functions.
_MOST_CASES = 40
_GRAVITY_NOTE = f"Quantities typed in tonnes, kilograms or grams are weights, with g = {STANDARD_GRAVITY} m/s²."
_YEAR_NOTE = f"A year is taken as {DAYS_IN_A_YEAR} days."


@dataclass
class Graph:
    """All that one section holds. Its sheets share it."""

    values: dict[str, Value] = field(default_factory=dict)
    checks: dict[str, Check] = field(default_factory=dict)
    assumptions: dict[tuple[str, Clause | None], None] = field(default_factory=dict)
    #: Conditions that hold, and by which one formula was chosen over another.
    choices: list[Comparison] = field(default_factory=list)
    setting: Setting = field(default_factory=Setting)

    @property
    def status(self) -> Status:
        if not all(value.solved for value in self.values.values()):
            return "fail"
        return overall(check.status for check in self.checks.values())


class Sheet(Displayed):
    """A section of a calculation, or a part of one. Get one from `Calculation.section` or `Sheet.part`.

    Lines print in the order written. Ids are dotted names, unique in the section; a value's symbol is the
    last word of its id unless one is given.
    """

    def __init__(self, graph: Graph, title: str, prefix: str = "", detail: Detail = "summary") -> None:
        self._graph, self._prefix = graph, prefix
        self._blocks: list[Sheet | Block] = []
        self._role = ""
        self._units = USUAL_UNITS
        self.title = title
        #: The least `detail` of a report that prints this part. It may be set once the results are known.
        self.detail = detail

    def part(
        self, title: str, prefix: str = "", *, detail: Detail = "summary", role: str = "", units: str = ""
    ) -> "Sheet":
        """A part at this place, which can be filled later. It is headed unless `title` is empty.

        `prefix` leads the ids written on it. `role`, here and on checks, tables, paragraphs and figures, is a word or
        dotted words by which a program can find the item in the record. It is never printed.

        `units`, such as "N, mm", are those in which it and its own parts print their working. They change no result.
        """
        part = Sheet(self._graph, title, self._full(prefix) if prefix else self._prefix, detail)
        part._role = role_entry(role).get("role", "")
        part._units = working_units(units) if units else self._units
        if part._units != USUAL_UNITS:
            self._graph.setting.is_restated = True
            if "year" in part._units:
                self.assume(_YEAR_NOTE)
        self._blocks.append(part)
        return part

    def input(
        self,
        id: str,
        label: str,
        quantity: str | float | Quantity | PintQuantity,
        clause: Clause | None = None,
        *,
        symbol: str = "",
        unit: str | PintUnit | None = None,
        listed: bool = True,
        source: str = "",
    ) -> Value:
        """A given quantity: "7.6 m", a pint quantity, or a number. `unit` is the kind expected and the unit to show.

        `source` says where it came from, such as "Soil report, borehole 2". Set `listed` false for one that a table
        shows.
        """
        value = self._given("input", id, label, quantity, clause, symbol, unit, listed)
        if source:
            self.set_source(value, source)
        return value

    def set_source(self, value: Value, source: str) -> None:
        """Say where an input came from, such as "Soil report, borehole 2". That is printed in place of its clause."""
        self._own([value])
        if value._origin.kind != "input" or not isinstance(source, str) or not source:
            raise CalculationError(f'Only an input can have a source, which must be text. "{value.id}" cannot take it.')
        self._graph.setting.sources[value.id] = source

    def factor(
        self,
        id: str,
        label: str,
        quantity: str | float | PintQuantity,
        clause: Clause,
        *,
        symbol: str = "",
        listed: bool = True,
    ) -> Value:
        """A factor or limit that a standard fixes."""
        return self._given("factor", id, label, quantity, clause, symbol, None, listed)

    def step(
        self,
        id: str,
        label: str,
        formula: Operand,
        unit: str | PintUnit,
        clause: Clause,
        *,
        symbol: str = "",
        requires: Comparison | None = None,
        otherwise: str = "the formula is outside its range of validity",
    ) -> Value:
        """A computed value. `unit` must fit the formula; "" is a plain number.

        Where `requires` does not hold, or the arithmetic is undefined, the value has no solution, for the
        reason `otherwise`. So has all that follows from it, and every check that uses it fails.
        """
        expression, parsed = as_expression(formula), as_unit(unit)
        if parsed.dimension != expression._dimension:
            raise self._wrong_unit(id, expression, parsed)
        inputs = self._inputs([expression] if requires is None else [expression, requires.left, requires.right])
        problem = _problem_of(inputs)
        if not problem:
            problem = otherwise if requires is not None and not requires.holds else expression._problem
        origin = Origin("step", inputs, expression, requires)
        return self._add(id, label, symbol, expression._number, parsed, clause, origin, problem)

    def choose(
        self,
        id: str,
        label: str,
        cases: Sequence[tuple[Comparison, Operand]],
        unit: str | PintUnit,
        clause: Clause,
        *,
        otherwise: Operand | None = None,
        symbol: str = "",
    ) -> Value:
        """A value from the first of `cases`, each a condition and a formula, whose condition holds.

        If none does, `otherwise` is the formula; without that there is no solution. The page says why the formula
        applies. The workbook and `evaluate` change formula when their inputs call for it.
        """
        return self._choose(id, label, cases, otherwise, as_unit(unit), clause, symbol, [])

    def decide(self, id: str, label: str, condition: Comparison, clause: Clause, *, then: str, otherwise: str) -> bool:
        """As `holds`, but printed with its outcome: `then` or `otherwise`, such as "no links are needed"."""
        self._choose(id, label, [(condition, 1)], 0, as_unit(""), clause, "holds", [then, otherwise])
        return self.holds(condition)

    def holds(self, comparison: Comparison) -> bool:
        """Whether a condition holds, for an `if` that chooses what to calculate. It is recorded, but not printed.

        The workbook stops saying O.K. once its inputs would give the other answer.
        """
        left, right = comparison.left, comparison.right
        if left.solved and right.solved:
            self._own(operands_of([left, right]).values())
            self._graph.choices.append(
                comparison if comparison.holds else Comparison(left, OPPOSITE[comparison.relation], right)
            )
        return comparison.holds

    def look_up(self, id: str, label: str, table: CodeTable, *at: Value, symbol: str = "") -> Value:
        """A value from a code's table, `at` one value for its rows and, if it has columns, one for them.

        The table is printed before its first use, and so is any interpolation.
        """
        formula, lookup, fault = table._read(at)
        inputs = self._inputs(list(at))
        self._graph.setting.is_restated = True
        origin = Origin("step", inputs, formula, again=partial(evaluate_lookup, lookup), lookup=lookup)
        unit, problem = as_unit(lookup["table"]["unit"]), _problem_of(inputs) or fault
        return self._add(id, label, symbol, formula._number, unit, table._clause, origin, problem)

    def found(
        self,
        id: str,
        label: str,
        number: float | PintQuantity,
        unit: str | PintUnit,
        clause: Clause,
        *,
        method: str,
        inputs: Iterable[Value],
        symbol: str = "",
    ) -> Value:
        """A number in `unit`, or a pint quantity, that a search or an iteration found. Follow it with its working."""
        sources, parsed = tuple(inputs), as_unit(unit)
        self._own(sources)
        problem = _problem_of(sources)
        if problem:
            magnitude = 0.0
        elif is_pint(number):
            in_working_units(number, parsed.dimension, f'"{self._full(id)}"')
            magnitude = from_pint(number).value
        else:
            magnitude = number_of(number) * parsed.factor
        return self._add(id, label, symbol, magnitude, parsed, clause, Origin("found", sources, method=method), problem)

    def check(
        self,
        id: str,
        label: str,
        comparison: Comparison,
        clause: Clause,
        *,
        binding: bool = True,
        group: str = "",
        subject: str = "",
        kind: str = "",
        role: str = "",
    ) -> Check:
        """A requirement: `demand <= capacity`, or `factor_of_safety >= required`.

        One that is not `binding` is an advisory when exceeded. The summary shows the worst of each `group`.
        `subject` closes the working, with {} where "not" would go: "the wall is {} safe against sliding".
        `kind` is for programs that sort checks, and is not printed.
        """
        if not isinstance(comparison, Comparison):
            raise CalculationError(f'Check "{self._full(id)}" needs a comparison of values, such as a <= b.')
        if subject and subject.count("{}") != 1:
            raise CalculationError(f'The subject of "{self._full(id)}" needs one {{}}, where "not" would go.')
        inputs = self._inputs([comparison.left, comparison.right])
        if isinstance(comparison, Margin):
            self._own(comparison.safety._operands.values())
            if not comparison.safety._dimension == comparison.required._dimension == PLAIN:
                raise DimensionError(f'The factor of safety of "{self._full(id)}" must be a plain number.')
        status, utilisation, reason = judge(comparison, binding)
        return self._add_check(
            Check(
                self._new(id),
                label,
                clause,
                status,
                utilisation,
                reason,
                inputs,
                comparison,
                group,
                subject,
                binding,
                kind,
                role,
            )
        )

    def rule(
        self,
        id: str,
        label: str,
        met: bool,
        statement: str,
        clause: Clause,
        *,
        binding: bool = True,
        group: str = "",
        kind: str = "",
        role: str = "",
    ) -> Check:
        """A requirement that has no numbers. `statement` says how it is met, or what is lacking."""
        if not isinstance(met, bool):
            raise CalculationError(f'Rule "{self._full(id)}" needs True or False. Use check() for a comparison.')
        status: Status = "pass" if met else "fail" if binding else "advisory"
        return self._add_check(
            Check(
                self._new(id),
                label,
                clause,
                status,
                reason=statement,
                group=group,
                binding=binding,
                kind=kind,
                role=role,
            )
        )

    def not_checked(
        self, id: str, label: str, reason: str, clause: Clause, *, group: str = "", role: str = ""
    ) -> Check:
        """A requirement that this calculation does not cover. The summary lists it, or its `group`."""
        return self._add_check(
            Check(self._new(id), label, clause, "not checked", reason=reason, group=group, role=role)
        )

    def assume(self, text: str, clause: Clause | None = None) -> None:
        """An assumption, for the list at the head of the report."""
        self._graph.assumptions[text, clause] = None

    def text(self, paragraph: str, *, role: str = "") -> None:
        """A paragraph of plain text."""
        self._blocks.append({"kind": "text", "text": paragraph, **role_entry(role)})

    def table(
        self, caption: str, columns: Sequence[Column | str], rows: Iterable[Sequence[Cell]], *, role: str = ""
    ) -> None:
        """A table of text, values and checks. A check shows its utilisation and whether it failed."""
        body = [list(row) for row in rows]
        self._own(cell for row in body for cell in row if isinstance(cell, Value | Check))
        block = table_block(caption, columns, body)
        if role_entry(role):
            block["role"] = role
        self._blocks.append(block)

    def figure(self, figure: Drawing | Chart) -> None:
        """A drawing or a chart, as it stands now."""
        self._blocks.append(figure._block())

    def __getitem__(self, id: str) -> Value:
        """The section's value with this full id."""
        if id not in self._graph.values:
            raise CalculationError(f'This section has no value "{id}". Give the full dotted id.')
        return self._graph.values[id]

    @property
    def values(self) -> Mapping[str, Value]:
        """All the section's values, by full id."""
        return MappingProxyType(self._graph.values)

    @property
    def checks(self) -> Mapping[str, Check]:
        """All the section's checks, by full id."""
        return MappingProxyType(self._graph.checks)

    def __repr__(self) -> str:
        statuses = [check.status for check in self._own_checks()]
        return f"<Sheet {self.title!r}: {len(statuses)} checks, of which {statuses.count('fail')} fail>"

    def _choose(
        self,
        id: str,
        label: str,
        cases: Sequence[tuple[Comparison, Operand]],
        otherwise: Operand | None,
        unit: Unit,
        clause: Clause,
        symbol: str,
        outcomes: list[str],
    ) -> Value:
        is_paired = all(isinstance(case, tuple | list) and len(case) == 2 for case in cases)
        if not (cases and is_paired and all(isinstance(when, Comparison) for when, _ in cases)):
            raise CalculationError(f'Each condition of "{self._full(id)}" must be a comparison, such as a <= b.')
        if len(cases) > _MOST_CASES:
            raise CalculationError(f'"{self._full(id)}" has more than {_MOST_CASES} cases. Use a CodeTable instead.')
        formulas = [as_expression(formula) for _, formula in cases]
        formulas += [] if otherwise is None else [as_expression(otherwise)]
        # A bare 0 fits any kind, as it does in minimum() and maximum().
        if wrong := [one for one in formulas if one._dimension != unit.dimension and one._tree != 0]:
            raise self._wrong_unit(id, wrong[0], unit)
        conditions = [[when.relation, when.left._tree, when.right._tree] for when, _ in cases]
        listed: list[Case] = [
            {"when": when, "expression": one._tree} for when, one in zip([*conditions, None], formulas, strict=False)
        ]
        choice: Choice = {"cases": listed, "outcomes": outcomes} if outcomes else {"cases": listed}
        inputs = self._inputs([*(side for when, _ in cases for side in (when.left, when.right)), *formulas])
        index = case_index(choice, {value.id: np.asarray(value._number) for value in inputs})
        if np.isnan(index):
            sides = (side._problem for when, _ in cases for side in (when.left, when.right))
            formula, problem = formulas[0], next(filter(None, sides), "none of its conditions holds")
        else:
            formula, problem = formulas[int(index)], formulas[int(index)]._problem
        if not (problem := _problem_of(inputs) or problem):
            choice["applies"] = int(index)
        self._graph.setting.is_restated = True
        origin = Origin("step", inputs, formula, again=partial(evaluate_choice, choice), choice=choice)
        return self._add(id, label, symbol, formula._number, unit, clause, origin, problem)

    def _wrong_unit(self, id: str, formula: Expression, unit: Unit) -> DimensionError:
        return DimensionError(
            f'"{self._full(id)}" comes out as {describe(formula._dimension)}, not {describe(unit.dimension)}. '
            "Correct the formula or the unit."
        )

    def _own_checks(self) -> Iterator[Check]:
        """Those written on this part, or on a part of it."""
        for block in self._blocks:
            if isinstance(block, Sheet):
                yield from block._own_checks()
            elif block["kind"] == "check":
                yield self._graph.checks[block["id"]]

    def _scratch(self) -> "Sheet":
        """A sheet that can use this section's values, and whose own lines go nowhere."""
        return Sheet(Graph(dict(self._graph.values)), "")

    def _given(
        self,
        kind: Literal["input", "factor"],
        id: str,
        label: str,
        given: Any,
        clause: Clause | None,
        symbol: str,
        unit: str | PintUnit | None,
        listed: bool,
    ) -> Value:
        is_renamed = False
        if isinstance(given, str):
            given = read_quantity(given)
        elif is_pint(given):
            registry, given = given._REGISTRY, from_pint(given)
            if self._graph.setting.registry is None:
                self._graph.setting.registry = registry
            is_renamed = given.typed.partition(" ")[2] != given.unit.text
        elif not isinstance(given, Quantity):
            if isinstance(given, Expression):
                raise CalculationError(f'"{self._full(id)}" is computed, so write it as a step.')
            own_unit = as_unit("" if unit is None else unit)
            given = Quantity(number_of(given) * own_unit.factor, own_unit, "")
        shown = given.unit if unit is None else as_unit(unit)
        if shown.dimension != given.unit.dimension:
            raise DimensionError(f'"{self._full(id)}" should be {describe(shown.dimension)}, not "{given.typed}".')
        if given.unit.uses_gravity:
            self.assume(_GRAVITY_NOTE)
        is_ratio = shown.dimension == ANGLE and not {"h", "v", ":"}.isdisjoint(given.typed.lower())
        if "year" in given.unit.text:
            self.assume(_YEAR_NOTE)
        is_converted = is_ratio or is_renamed or given.unit.factor != shown.factor
        origin = Origin(kind, typed=given.typed if is_converted else "", given=given)
        return self._add(id, label, symbol, given.value, shown, clause, origin, listed=listed)

    def _add(
        self,
        id: str,
        label: str,
        symbol: str,
        number: float,
        unit: Unit,
        clause: Clause | None,
        origin: Origin,
        problem: str = "",
        listed: bool = True,
    ) -> Value:
        full_id, symbol = self._new(id), symbol or id.rpartition(".")[2]
        if not _is_symbol(symbol):
            raise CalculationError(f'"{symbol}" cannot be a symbol. Give one like "K_a1" or "gamma_2".')
        if not isinstance(clause, Clause) and (clause is not None or origin.kind != "input"):
            raise CalculationError(f'"{full_id}" needs a clause, such as Standard(...).clause("5.1").')
        value = Value(full_id, label, symbol, number, unit, clause, origin, problem, self._graph.setting)
        self._graph.values[full_id] = value
        if "year" in unit.text:
            self.assume(_YEAR_NOTE)
        if listed:
            self._blocks.append({"kind": "value", "id": full_id})
        return value

    def _add_check(self, check: Check) -> Check:
        if not isinstance(check.clause, Clause):
            raise CalculationError(f'"{check.id}" needs a clause, such as Standard(...).clause("5.1").')
        role_entry(check.role)
        self._graph.checks[check.id] = check
        self._blocks.append({"kind": "check", "id": check.id})
        return check

    def _inputs(self, expressions: list[Expression]) -> tuple[Value, ...]:
        inputs = tuple(operands_of(expressions).values())
        self._own(inputs)
        by_symbol: dict[str, Value] = {}
        for value in inputs:
            if (other := by_symbol.setdefault(value.symbol, value)) is not value:
                raise CalculationError(
                    f'"{other.id}" and "{value.id}" would both print as {value.symbol} in one formula. '
                    "Give one of them another symbol."
                )
        return inputs

    def _own(self, nodes: Iterable[Value | Check]) -> None:
        values = self._graph.values
        for node in nodes:
            if values.get(node.id) is not node and self._graph.checks.get(node.id) is not node:
                raise CalculationError(f'"{node.id}" belongs to another section. Give it here as an input.')

    def _full(self, id: str) -> str:
        return f"{self._prefix}.{id}" if self._prefix else id

    def _new(self, id: str) -> str:
        full_id = self._full(id)
        if not (_is_id(id) and (not self._prefix or _is_id(self._prefix))):
            raise CalculationError(f'"{full_id}" cannot be an id. Use letters, digits and _, joined by dots.')
        if full_id in self._graph.values or full_id in self._graph.checks:
            raise CalculationError(f'The id "{full_id}" is used twice. Rename one, or give its part a prefix.')
        if self._units != USUAL_UNITS:
            self._graph.setting.units[full_id] = self._units
        return full_id


def _problem_of(values: Iterable[Value]) -> str:
    for value in values:
        if value._problem:
            return value._problem
    return ""
