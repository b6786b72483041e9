"""Whether figures with no unit are metres or feet, and stations of 100 ft."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from calcreport.project.tables.account import Account, quoted
from calcreport.project.tables.cells import text_of
from calcreport.project.tables.finding import Table, is_number
from calcreport.project.tables.headings import Column
from calcreport.structures.reinforced_soil.schedule.columns import in_titles
from calcreport.structures.reinforced_soil.schedule.keys import Schedule
from calcreport.structures.reinforced_soil.schedule.vocabulary import LEVELS, QUANTITIES, WIDTH, base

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
    signs = _signs_in(table, cells, schedule, is_us)

    def unit(column: Column) -> str:
        is_along = _is_chainage(column)
        may_follow = is_along or is_form or base(column.quantity) in (*LEVELS, "length", WIDTH)
        if column.unit or column not in cells or not may_follow:
            return column.unit
        if is_along and signs.kilometres:
            return ""
        if not is_along and (stated := _stated_unit(table, schedule)):
            return stated
        if signs.is_in_doubt and any(map(_BARE.fullmatch, cells[column])):
            _ask_for_unit(table, column, account)
        return "ft" if signs.only_feet else "" if is_along else "m"

    return replace(table, columns=[replace(column, unit=unit(column)) for column in table.columns])


class _Signs(NamedTuple):
    """What a table as a whole shows of its units."""

    #: Whether a chainage is written as kilometres and metres.
    kilometres: bool
    only_feet: bool
    is_in_doubt: bool


def _signs_in(table: Table, cells: Mapping[Column, list[str]], schedule: Schedule, is_us: bool) -> _Signs:
    chainages = [text for column in filter(_is_chainage, cells) for text in cells[column]]
    kilometres = any(map(_KILOMETRES.search, chainages))
    stations = not kilometres and any(map(_STATION.search, chainages))
    texts = [schedule.length_unit or "", in_titles(table, "(?:dimensions|levels|elevations)")]
    texts += [text for column, own in cells.items() for text in (column.unit, *own)]
    # 10+50 could also be a slip for 10+500, so it shows feet only in a project that has them.
    feet = any(map(_FEET.search, texts)) or (is_us and stations)
    metres = any(map(_METRES.search, texts)) or kilometres
    return _Signs(kilometres, feet and not metres, (feet and metres) or (is_us and not feet and not metres))


def _stated_unit(table: Table, schedule: Schedule) -> str:
    """Of levels, by [schedule] or by the table's titles; or nothing."""
    if schedule.length_unit:
        return "ft" if schedule.length_unit == "ft" else "m"
    titled = in_titles(table, "(?:levels|elevations)")
    return titled if titled in ("m", "ft") else ""


def _ask_for_unit(table: Table, column: Column, account: Account) -> None:
    key = "chainage_unit" if _is_chainage(column) else "length_unit"
    account.fault(
        table.grid.place(column.row, column.index),
        f"{quoted(column.heading)} has no unit, and could be in feet or in metres. Write (ft) or (m) in the "
        f'heading, or give {key} = "ft" or "m" under [schedule]',
    )


def _is_chainage(column: Column) -> bool:
    return column.quantity.startswith("chainage")


def _cells(table: Table, column: Column) -> list[str]:
    cells = (table.grid.at(row, column.index) for row in table.rows)
    return [text_of(cell) for cell in cells if is_number(cell)]


def station_text(metres: float) -> str:
    hundreds, rest = divmod(round(abs(metres) / 0.3048, 2), 100)
    return f"{'-' if metres < 0 else ''}{hundreds:.0f}+{rest:05.2f}".removesuffix(".00")
