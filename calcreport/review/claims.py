"""A table of someone else's figures."""

import re
import warnings
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from calcreport.engine.errors import CalcReportWarning, ProjectError, QuantityError
from calcreport.engine.quantities import read_quantity
from calcreport.engine.units import read_unit
from calcreport.project.tables.account import Account, quoted
from calcreport.project.tables.cells import Cell, address, text_of
from calcreport.project.tables.files import largest
from calcreport.project.tables.finding import Table, find_tables
from calcreport.project.tables.headings import Column, Vocabulary
from calcreport.project.tables.numbers import decimal_mark, number_text
from calcreport.project.tables.rows import Rows
from calcreport.project.tables.sheets import tables_by_sheet
from calcreport.project.text import read_bytes
from calcreport.record.graph import RecordedGraph
from calcreport.record.types import Record
from calcreport.record.walking import unit_of
from calcreport.report.content.line_units import Scale
from calcreport.report.content.restating import restated
from calcreport.review.sources import section_named

_CLAIMS = Vocabulary(
    {"id": "id|value id", "value": "value|their value|figure", "unit": "unit", "section": "section|section name|wall"},
    lambda quantities: "id" in quantities and "value" in quantities,
    "columns named id, value and unit",
    keys=("id",),
    texts=("id", "unit", "section"),
    essentials=("value",),
)


@dataclass(frozen=True)
class Claim:
    """In the unit of our own line. `rounding` is half the last place that was written."""

    value: float
    rounding: float


def read_claims(record: Record, path: Path, sheet: str) -> tuple[dict[str, RecordedGraph], dict[str, dict[str, Claim]]]:
    """By section. Each row and column that is not used is told in a warning."""
    account, content = Account(), read_bytes(path, largest(path.name))
    sheets = tables_by_sheet(
        path, content, lambda grid: find_tables(grid, _CLAIMS), _CLAIMS.wanted, [sheet] * bool(sheet), account
    )
    if len(sheets) > 1:
        names = " and ".join(quoted(tables[0].grid.name) for tables in sheets)
        raise ProjectError(f"{path}: the sheets {names} each hold figures. Name one with --sheet.")
    reader = _Reader(record, account)
    for table in sheets[0]:
        reader.read(table)
    account.stop_at_faults()
    if not reader.claims:
        place = table.grid.place(table.heading_rows[-1] + 1, 0)
        raise ProjectError(f"{place}: there are no figures under the header. Add a row for each.")
    account.close_rows()
    for line in (*account.told, *account.warned):
        warnings.warn(f"{path}: {line}", CalcReportWarning, stacklevel=2)
    return reader.graphs, reader.claims


class _Reader:
    def __init__(self, record: Record, account: Account) -> None:
        self._record, self._account = record, account
        self.graphs, self.claims = dict[str, RecordedGraph](), dict[str, dict[str, Claim]]()

    def read(self, table: Table) -> None:
        columns, mark = self._columns(table), decimal_mark(table)
        for line in Rows(table, _CLAIMS, self._account):
            cells = {name: line.cells[columns[name].index] if name in columns else "" for name in _CLAIMS.phrases}
            id, at = text_of(cells["id"]), "section" if "section" in columns else "id"
            try:
                section = section_named(self._record, text_of(cells["section"]), {id})
                name, at = section["name"], "id"
                graph = self.graphs[name] = self.graphs.get(name) or RecordedGraph(restated(section))
                id, claims = _known(id, graph), self.claims.setdefault(name, {})
                if id in claims:
                    raise ValueError(f"{id} is given twice. Remove one")
                at, unit = "value", text_of(cells["unit"]) or columns["value"].unit
                claims[id] = _claim(cells["value"], unit, unit_of(graph.entries[id]), mark)
            except (ValueError, ProjectError) as error:
                self._account.fault(table.grid.place(line.row, columns[at].index), str(error))

    def _columns(self, table: Table) -> dict[str, Column]:
        columns: dict[str, Column] = {}
        for column in table.columns:
            if not column.quantity:
                self._account.lines.append(f"The column {quoted(column.heading)} is not used.")
            elif (first := columns.setdefault(column.quantity, column)) is not column:
                fault = (
                    f"this and {address(first.row, first.index)} could both be the {column.quantity}. Head one of "
                    f"them otherwise"
                )
                self._account.fault(table.grid.place(column.row, column.index), fault)
        self._account.stop_at_faults()
        return columns


def _known(id: str, graph: RecordedGraph) -> str:
    """In any letter case, where that leaves no doubt: h and H are often two things."""
    if id in graph.entries:
        return id
    alike = [known for known in graph.entries if known.casefold() == id.casefold()]
    if len(alike) == 1:
        return alike[0]
    raise ValueError(
        f"{id} could be {' or '.join(alike)}. Write it in the same letter case" if alike else graph.unknown(id)
    )


def _claim(cell: Cell, unit: str, our_unit: str, mark: str) -> Claim:
    if cell == "":
        raise QuantityError("there is no figure. Give it, or remove the row")
    text = number_text(cell, mark)
    if re.fullmatch(r"-?\d+,\d+", text) and not re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text):
        text = text.replace(",", ".")
    quantity = read_quantity(text)
    if not quantity.unit.text:
        quantity = read_quantity(f"{text} {our_unit if unit in ('', '-', '–') else unit}")
    if quantity.unit.dimension != read_unit(our_unit).dimension:
        raise QuantityError(
            f'"{quantity.typed}" has the wrong kind of unit. Give it in {our_unit or "no unit"} or the like'
        )
    digits = re.match(r"[+-]?\d*[.,]?\d*(?:[eE][+-]?\d+)?(?![\d.,])", text)
    place = Decimal(digits[0].replace(",", ".")).as_tuple().exponent if digits and digits[0].strip("+-") else 0
    # "1" for 1.4 is not rounding, whatever its last place says.
    rounding = min(0.5 * 10.0 ** int(place) * quantity.unit.factor, 0.02 * abs(quantity.value))
    ours = Scale(our_unit, read_unit(our_unit).factor)
    return Claim(ours.number(quantity.value), rounding / ours.size)
