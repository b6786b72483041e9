"""Tables whose cells are text, values or checks of the graph."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from calcreport.engine.checks import Check
from calcreport.engine.errors import CalculationError
from calcreport.engine.expression import Value
from calcreport.engine.roles import QUANTITIES, role_entry
from calcreport.engine.rounding import format_fixed, format_number, format_utilisation, printed
from calcreport.record.types import TableBlock, TableCell

MOST_COLUMNS = 14


class Symbol(str):
    """A cell that prints as a symbol: Symbol("gamma_1")."""


class WithQuantities(str):
    """A cell that quotes values with their units, which a report in US units converts."""


Cell = str | Value | Check


@dataclass(frozen=True)
class Column:
    """A column's heading, fixed decimals if any, and width relative to the others.

    Its values give the unit in the heading. Turn `shows_unit` off where each row states its own.
    """

    title: str = ""
    symbol: str = ""
    decimals: int | None = None
    width: float = 1
    shows_unit: bool = True
    role: str = ""


def table_block(caption: str, columns: Sequence[Column | str], rows: Iterable[Sequence[Cell]]) -> TableBlock:
    """The table as the record holds it."""
    heads = [Column(column) if isinstance(column, str) else column for column in columns]
    body = [list(row) for row in rows]
    if not 0 < len(heads) <= MOST_COLUMNS or any(head.width <= 0 for head in heads):
        raise CalculationError(f'Table "{caption}" needs 1 to {MOST_COLUMNS} columns, each with a width.')
    if any(len(row) != len(heads) for row in body):
        raise CalculationError(f'Every row of table "{caption}" must have {len(heads)} cells.')
    units = [_unit(caption, [row[at] for row in body]) if head.shows_unit else "" for at, head in enumerate(heads)]
    return {
        "kind": "table",
        "caption": caption,
        "columns": [
            {"title": head.title, "symbol": head.symbol, "unit": unit, "width": head.width, **role_entry(head.role)}
            for head, unit in zip(heads, units, strict=True)
        ],
        "rows": [[_cell(cell, head) for cell, head in zip(row, heads, strict=True)] for row in body],
    }


def _unit(caption: str, cells: list[Cell]) -> str:
    units = {cell._unit.text for cell in cells if isinstance(cell, Value)}
    if len(units) > 1:
        raise CalculationError(f'A column of table "{caption}" mixes {sorted(units)}. Give it one unit.')
    return units.pop() if units else ""


def _cell(cell: Cell, column: Column) -> TableCell:
    if isinstance(cell, Check):
        text = "" if cell.utilisation is None else format_utilisation(cell.utilisation, cell.status == "pass")
        return {"text": text, "id": cell.id, "status": cell.status}
    if isinstance(cell, Symbol):
        return {"text": str(cell), "symbol": True}
    if isinstance(cell, WithQuantities):
        return {"text": str(cell), "role": QUANTITIES}
    if not isinstance(cell, Value):
        return {"text": str(cell)}
    if not cell.solved:
        return {"text": "none", "id": cell.id}
    number = cell.value / cell._unit.factor
    if column.decimals is not None and cell._origin.kind in ("step", "found"):
        return {"text": format_fixed(number, column.decimals), "id": cell.id}
    text = printed(cell) if cell._unit.factor == 1 else format_number(number)
    if column.decimals is not None:
        fixed = format_fixed(number, column.decimals)
        # A column's decimals never cut short what was given.
        text = fixed if float(fixed) == float(text) else text
    return {"text": text, "id": cell.id}
