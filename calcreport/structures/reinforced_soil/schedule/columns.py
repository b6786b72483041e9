"""Which column of a table gives each quantity, for each side of the road."""

import re
from dataclasses import replace

from calcreport.project.fields import nearest
from calcreport.project.tables.account import Account, quoted
from calcreport.project.tables.cells import address, letters
from calcreport.project.tables.finding import Table
from calcreport.project.tables.headings import Column
from calcreport.project.tables.words import read_words
from calcreport.structures.reinforced_soil.schedule.keys import Columns, Schedule
from calcreport.structures.reinforced_soil.schedule.vocabulary import LEVELS, QUANTITIES, base

#: The columns of one side, by quantity.
Part = dict[str, Column]

_HARMLESS = re.compile(r"(s|sr|sl|serial)?no|sn|#|remarks?|notes?|comments?|description")
_TITLE_UNIT = (
    r"(?i)\b{}\b[^.;]{{0,30}}?(?:\bin |\()(km|kilomet(?:re|er)s?|mm|millimet(?:re|er)s?|m|met(?:re|er)s?|ft|feet)\b"
)


def resolve_columns(table: Table, schedule: Schedule, usual_units: bool, account: Account) -> Table:
    """With each column's stated unit and its side, and none left that another stands in for."""
    columns = [replace(column, unit=_unit(table, column, schedule, usual_units)) for column in table.columns]
    columns, hidden = _with_shared_columns(columns), table.grid.hidden_columns
    quantities = {base(column.quantity) for column in columns}
    shown = {(one.quantity, one.side) for one in columns if one.index not in hidden}

    def is_used(column: Column) -> bool:
        if column.quantity and column.index in hidden and (column.quantity, column.side) in shown:
            account.warnings.append(f"{name_of(table, column)} is hidden, and is not used.")
            return False
        reason = _why_needless(column, quantities) if column.quantity else _unknown(table, column, schedule, account)
        if reason:
            account.lines.append(f"{name_of(table, column)} is not used, as {reason}.")
        elif column.quantity and column.index in hidden:
            account.warnings.append(f"{name_of(table, column)} is hidden, and is used all the same.")
        return not reason

    return replace(table, columns=[one if is_used(one) else replace(one, quantity="") for one in columns])


def _with_shared_columns(columns: list[Column]) -> list[Column]:
    """In a table of two sides, a quantity that stands under one side's heading only by running on serves both."""
    if len({column.side for column in columns if column.quantity} - {""}) < 2:
        return columns

    def is_shared(column: Column) -> bool:
        return column.side_is_inferred and all(
            one.side == column.side for one in columns if one.quantity == column.quantity
        )

    return [replace(column, side="") if is_shared(column) else column for column in columns]


def _why_needless(column: Column, quantities: set[str]) -> str:
    if column.quantity == "length" and quantities.isdisjoint({"chainage from", "chainage"}):
        return 'there is no "from" to measure it from. If it is "reinforcement length", write it so'
    return "the top level is" if base(column.quantity) == "road level" and "top level" in quantities else ""


def parts_of(table: Table, account: Account) -> dict[str, Part]:
    """By side; or one part under "", where the headings name no side. A column with no side serves both."""
    known = [column for column in table.columns if column.quantity]
    parts: dict[str, Part] = {side: {} for side in dict.fromkeys(one.side for one in known if one.side)} or {"": {}}
    for column in sorted(known, key=lambda column: bool(column.side)):
        for side, part in parts.items():
            if column.side not in ("", side):
                continue
            if (other := part.setdefault(column.quantity, column)) is not column and not is_one_cell(
                table, other, column
            ):
                account.fault(table.grid.place(column.row, column.index), _two_readings(other, column))
    return parts


def describe(table: Table) -> str:
    def meaning(column: Column) -> str:
        return f"{column.side} {column.quantity}".strip() + (f", in {column.unit}" if column.unit else "")

    used = [column for column in table.columns if column.quantity]
    return "; ".join(f"{letters(one.index)} {quoted(one.heading)} is {meaning(one)}" for one in used) + "."


def _unit(table: Table, column: Column, schedule: Schedule, usual_units: bool) -> str:
    quantity = base(column.quantity)
    if quantity not in QUANTITIES or not (usual := QUANTITIES[quantity][0]):
        return "" if quantity in QUANTITIES else column.unit
    if quantity.startswith("chainage"):
        return schedule.chainage_unit or column.unit or in_titles(table, "(?:chainage|station)s?")
    if column.unit:
        return column.unit
    if quantity in (*LEVELS, "length"):
        return ""
    given = schedule.length_unit or in_titles(table, "(?:dimensions|heights)") if usual == "m" else ""
    return given or (usual if usual_units and usual != "m" else "")


def in_titles(table: Table, subject: str) -> str:
    found = re.search(_TITLE_UNIT.format(subject), ". ".join(table.titles + table.footnotes))
    unit = found[1].lower() if found else ""
    if unit.startswith("f"):
        return "ft"
    return "km" if unit.startswith("k") else "mm" if unit.startswith(("mm", "mi")) else unit[:1]


def _unknown(table: Table, column: Column, schedule: Schedule, account: Account) -> str:
    """The reason that it is not used, where that deserves no warning."""
    words = read_words(column.heading)
    if _HARMLESS.fullmatch(words.joined):
        return "it holds no input"
    if schedule.ignore or schedule.columns != Columns():
        told = {text.casefold() for text in schedule.ignore}
        if told & {letters(column.index).casefold(), column.heading.casefold()}:
            return "[schedule] says so"
    near = nearest(words.joined, [name for name in QUANTITIES if name != "length"]) if words.joined else None
    hint = f' If it is "{near}", write it so, or name it under `columns` in [schedule].' if near else ""
    account.warnings.append(f"{name_of(table, column)} is not used.{hint}")
    return ""


def name_of(table: Table, column: Column) -> str:
    place = table.grid.cell_name(column.row, column.index)
    return f"{place[0].upper()}{place[1:]}: the column {quoted(column.heading)}"


def is_one_cell(table: Table, first: Column, second: Column) -> bool:
    """Two columns may be merged all the way down, only to be wider. The second may also be empty."""
    grid = table.grid
    return (second.row, second.index) in grid.origins and all(
        grid.at(row, second.index) == "" or grid.origins.get((row, second.index), (0, second.index))[1] <= first.index
        for row in table.rows
    )


def _two_readings(first: Column, second: Column) -> str:
    key, one, other = base(first.quantity).replace(" ", "_"), letters(first.index), letters(second.index)
    remedy = f'columns = {{ {key} = "{one}" }}' if key in Columns.model_fields else f'ignore = ["{other}"]'
    if first.quantity == "height" and not first.side:
        remedy += f', or for two sides columns = {{ left_height = "{one}", right_height = "{other}" }}'
    cells = f"{address(first.row, first.index)} and {address(second.row, second.index)}"
    doubt = f"{cells} could both be the {first.quantity}, and nothing tells them apart"
    return f"{doubt}. Say which under [schedule]: {remedy}"
