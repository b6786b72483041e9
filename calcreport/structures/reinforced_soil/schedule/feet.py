"""Whether figures with no unit are metres or feet, and stations of 100 ft."""

import re
from dataclasses import replace

from calcreport.project.tables.account import Account, quoted
from calcreport.project.tables.cells import text_of
from calcreport.project.tables.finding import Table, is_number
from calcreport.project.tables.headings import Column
from calcreport.structures.reinforced_soil.schedule.columns import in_titles
from calcreport.structures.reinforced_soil.schedule.keys import Schedule
from calcreport.structures.reinforced_soil.schedule.vocabulary import LEVELS, QUANTITIES, base

_FEET = re.compile(r"(?i)(?<![a-z])(ft|feet|foot|in|inch(es)?)\.?$|\d['′\"″]")
_METRES = re.compile(r"(?i)(?<![a-z])([kcm]?m|mtrs?|(kilo|milli|centi)?met(re|er)s?)\b")
_KILOMETRES, _STATION = re.compile(r"\d ?[+/] ?\d{3}"), re.compile(r"\d ?\+ ?\d\d(?!\d)")
_BARE = re.compile(r"(?i)(?:(?:ch|chainage|sta|station|rl|r\.l|from|to)\b|[^a-z'′\"″])*")


def is_feet(unit: str) -> bool:
    return unit.lower().rstrip(".") in ("ft", "feet", "foot")


def with_units(table: Table, schedule: Schedule, is_us: bool, is_form: bool, account: Account) -> Table:
    """A column with no unit follows the rest of the table. A height never does, except in a form."""
    lengths = [one for one in table.columns if QUANTITIES.get(base(one.quantity), ("",))[0] == "m"]
    cells = {one: _cells(table, one) for one in lengths}
    along = [one for one in lengths if one.quantity.startswith("chainage")]
    has_kilometres, has_stations = (
        any(form.search(text) for one in along for text in cells[one]) for form in (_KILOMETRES, _STATION)
    )
    has_stations &= not has_kilometres
    said = [schedule.length_unit or "", in_titles(table, "(?:dimensions|levels|elevations)")]
    said += [text for one in lengths for text in (one.unit, *cells[one])]
    # 10+50 could also be a slip for 10+500, so it shows feet only in a project that has them.
    feet = any(map(_FEET.search, said)) or (is_us and has_stations)
    metres = any(map(_METRES.search, said)) or has_kilometres
    is_open = (feet and metres) or (is_us and not feet and not metres)

    def unit(column: Column) -> str:
        is_along = column in along
        is_level = base(column.quantity) in (*LEVELS, "length")
        if column.unit or column not in cells or not (is_along or is_level or is_form):
            return column.unit
        usual = "" if is_along else "m"
        if is_along and has_kilometres:
            return usual
        if not is_along and schedule.length_unit:
            return "ft" if schedule.length_unit == "ft" else "m"
        if not is_along and (titled := in_titles(table, "(?:levels|elevations)")) in ("m", "ft"):
            return titled
        if is_open and any(map(_BARE.fullmatch, cells[column])):
            key = "chainage_unit" if is_along else "length_unit"
            account.fault(
                table.grid.place(column.row, column.index),
                f"{quoted(column.heading)} has no unit, and could be in feet or in metres. Write (ft) or (m) in the "
                f'heading, or give {key} = "ft" or "m" under [schedule]',
            )
        return "ft" if feet and not metres else usual

    return replace(table, columns=[replace(column, unit=unit(column)) for column in table.columns])


def _cells(table: Table, column: Column) -> list[str]:
    cells = (table.grid.at(row, column.index) for row in table.rows)
    return [text_of(cell) for cell in cells if is_number(cell)]


def station_text(metres: float) -> str:
    hundreds, rest = divmod(round(abs(metres) / 0.3048, 2), 100)
    return f"{'-' * (metres < 0)}{hundreds:.0f}+{rest:05.2f}".removesuffix(".00")
