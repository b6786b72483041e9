"""A schedule, from its file to its walls and the account of how it was read."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from calcreport.engine.errors import ProjectError, QuantityError
from calcreport.engine.quantities import read_quantity
from calcreport.project.fields import fold
from calcreport.project.tables.account import Account, quoted
from calcreport.project.tables.cells import Grid, letters, read_box
from calcreport.project.tables.finding import Table, find_tables, headless
from calcreport.project.tables.headings import Column, Vocabulary
from calcreport.project.tables.kinds import is_landxml
from calcreport.project.tables.numbers import decimal_mark
from calcreport.project.tables.rows import Line, Rows
from calcreport.project.tables.sheets import tables_by_sheet
from calcreport.project.tables.words import side_in
from calcreport.project.text import is_legacy
from calcreport.structures.reinforced_soil.schedule.chainages import check_chainages
from calcreport.structures.reinforced_soil.schedule.columns import describe, parts_of, resolve_columns
from calcreport.structures.reinforced_soil.schedule.entries import Entry, EntryReader
from calcreport.structures.reinforced_soil.schedule.feet import with_units
from calcreport.structures.reinforced_soil.schedule.heights import (
    CRUST,
    LEVELS_ARE_KEPT,
    NO_EMBEDMENT,
    Road,
    WallLevels,
    levels_at,
)
from calcreport.structures.reinforced_soil.schedule.keys import LANDXML_KEYS, TABLE_KEYS, Schedule
from calcreport.structures.reinforced_soil.schedule.landxml.reading import read_landxml
from calcreport.structures.reinforced_soil.schedule.levels import check_heights, may_hide_a_level, with_formation
from calcreport.structures.reinforced_soil.schedule.nonsense import check_levels
from calcreport.structures.reinforced_soil.schedule.rivals import have_rivals, without_rivals
from calcreport.structures.reinforced_soil.schedule.row_faults import RowFaults
from calcreport.structures.reinforced_soil.schedule.sections import ScheduleSection, sections_of
from calcreport.structures.reinforced_soil.schedule.unheaded import infer_from_cells
from calcreport.structures.reinforced_soil.schedule.vocabulary import SCHEDULE, as_told, base
from calcreport.structures.reinforced_soil.schedule.walls import TableRow, WallRow, as_walls
from calcreport.structures.reinforced_soil.schedule.widths import check_widths
from calcreport.structures.reinforced_soil.schema.measures import Slope

_OUTDATED = re.compile(r"(?i)supersed|\bold\b|obsolete|\bvoid\b|cancel|do not use")
_BOTH = re.compile(r"(?i)both sides?|\bb/s\b|\bl\.?h\.?s\W+(and\W+)?r\.?h\.?s")
_SIDE_WORDS = {"left": "the left", "right": "the right", "both": "both sides"}
_OPTIONAL = ("traffic", "dead surcharge", "foundation friction angle", "foundation cohesion")

_Places = list[tuple[Entry, WallLevels]]


@dataclass(frozen=True)
class Reading:
    """`form` is for cells pasted into a form: they may lack units, and the embedment of each row that is there."""

    schedule: Schedule
    road: Road
    vocabulary: Vocabulary = SCHEDULE
    form: Sequence[float | None] | None = None

    def usual_embedment(self, place: int) -> float | None:
        """For the entry at this place, if it gives none: that of the form's row, or else that of [schedule]."""
        if self.form and place < len(self.form) and self.form[place] is not None:
            return self.form[place]
        return self.schedule.embedment.value if self.schedule.embedment else None


def read_schedule(path: Path, content: bytes, schedule: Schedule, road: Road) -> tuple[list[WallRow], Account]:
    account, reading = Account([f"Schedule {path.name}."]), Reading(schedule, road)
    if is_landxml(content):
        _refuse_keys(path, schedule, TABLE_KEYS, "a table, and this is a LandXML file")
        return list(read_landxml(path, content, schedule, road, account)), account
    _refuse_keys(path, schedule, LANDXML_KEYS, "a LandXML file, and this is not one")
    names = [schedule.sheet] if schedule.sheet else schedule.sheets
    sheets = tables_by_sheet(
        path, content, lambda grid: _tables(grid, schedule), SCHEDULE.wanted, names, account, _near_miss
    )
    if not sheets[0][0].grid.name and is_legacy(content):
        account.lines.append("It is not UTF-8, and was read as Windows-1252.")
    if schedule.range:
        account.lines.append(f"Nothing outside the range {schedule.range} is read.")
    return list(read_sheets(sheets if names else _without_doubt(path, sheets, account), reading, account)), account


def _refuse_keys(path: Path, schedule: Schedule, keys: Sequence[str], use: str) -> None:
    for key in keys:
        if getattr(schedule, key) != Schedule.model_fields[key].default:
            raise ProjectError(f"{path}: `{key}` of [schedule] is only for {use}. Remove that key.")


def read_sheets(sheets: Sequence[Sequence[Table]], reading: Reading, account: Account) -> list[TableRow]:
    road, step, faults, places = reading.road, reading.schedule.pad_step, RowFaults(), _Places()
    sections = [section for tables in sheets for section in _sections(tables, reading, account, faults, places)]
    if reading.form is None:
        for section in sections:
            if section.levels.embedment is None:
                faults.add(section.entry, NO_EMBEDMENT, "embedment")
        check_levels(places, sections, road, step.value if step else 0.0, account)
    faults.refuse(account)
    check_widths(sections, reading.form is not None, account)
    account.stop_at_faults()
    if not sections:
        table = sheets[0][0]
        place = table.grid.place([-1, *table.heading_rows][-1] + 1, table.columns[0].index)
        account.close_rows()
        raise ProjectError(
            " ".join([f"{place}: there are no sections under the header. Add a row for each.", *account.warned[:3]])
        )
    check_chainages(sections, road.is_typical, account)
    account.stop_at_faults()
    account.close_rows()
    are_derived = [road.is_typical and section.has_stations for section in sections]
    if any(are_derived):
        account.lines.append(LEVELS_ARE_KEPT)
    if step:
        account.lines.append(f"Pads are lowered to steps of {step.typed}, which adds to heights and embedments.")
    account.lines.append(_sum(sections, not any(are_derived)))
    return as_walls(sections, step.value if step else None, road)


def road_of(project: Mapping[str, Any]) -> Road:
    """From a project as it was typed. Its faults are left for the schema to find."""
    design = project.get("design")
    road = _road_above(project)
    if isinstance(design, dict) and design.get("typical_sections") is True:
        reason = f"{road.reason} and what lies on it" if road.further else road.reason
        return Road(road.laid, reason, road.is_us, is_typical=True)
    return road


def _road_above(project: Mapping[str, Any]) -> Road:

    def typed(*path: str) -> Any:
        tree: Any = project
        for key in path:
            tree = tree.get(key) if isinstance(tree, dict) else None
        return tree

    def size(*path: str) -> float | None:
        try:
            return None if typed(*path) is None else read_quantity(str(typed(*path))).value
        except QuantityError:
            return None

    is_us = fold(str(typed("project", "units"))) in ("us", "feet", "imperial")
    try:
        angle = typed("backfill", "angle")
        slopes = angle is not None and TypeAdapter(Slope).validate_python(angle).value > 0
    except ValidationError as error:
        fault = error.errors()[0]["msg"].removeprefix("Value error, ")
        return Road(None, f"the `angle` of the backfill cannot be read ({fault})", is_us)
    crust, seat = size("loads", "crust_thickness") or 0.0, size("loads", "bridge_seat", "height") or 0.0
    if slopes:
        rise = size("backfill", "rise")
        reason = "the backfill slopes, and has no `rise`" if rise is None else "the rise of the backfill"
        return Road(rise, reason, is_us, further=0.0 if rise is None else crust + seat)
    if seat:
        return Road(seat, "the height of the bridge seat", is_us, further=crust)
    return Road(crust, CRUST, is_us)


def _tables(grid: Grid, schedule: Schedule) -> list[Table]:
    grid = grid.within(read_box(schedule.range)) if schedule.range else grid
    vocabulary = as_told(SCHEDULE, schedule, grid)
    tables = find_tables(grid, vocabulary)
    lettered = [
        Column(at, 0, "", *meant[:1], side=meant[1]) for at, meant in vocabulary.named.items() if isinstance(at, int)
    ]
    if not tables and schedule.range and vocabulary.is_table([column.quantity for column in lettered]):
        return headless(grid, sorted(lettered, key=lambda column: column.index))
    return tables


def _near_miss(grid: Grid) -> str:
    """What was not understood in headings that are nearly a schedule's."""
    nearly = replace(SCHEDULE, is_table=lambda quantities: len(set(quantities) - {""}) > 1)
    for table in find_tables(grid, nearly)[:1]:
        if strange := [f"{letters(one.index)} {quoted(one.heading)}" for one in table.columns if not one.quantity]:
            return (
                f" In row {table.heading_rows[-1] + 1}, these headings are not understood: {', '.join(strange[:10])}."
            )
    return ""


def _without_doubt(path: Path, sheets: list[list[Table]], account: Account) -> list[list[Table]]:
    """Several sheets are one schedule only if each is a different side."""
    sheets = [tables for tables in sheets if any(table.rows for table in tables)] or sheets[:1]
    names = [tables[0].grid.name for tables in sheets]
    sides = [side_in(name) or tables[0].side for name, tables in zip(names, sheets, strict=True)]
    if len(sheets) > 1 and (not all(sides) or len(set(sides)) < len(sides)):
        raise ProjectError(
            f"{path}: the sheets {' and '.join(map(quoted, names))} could each be the schedule. Say which "
            f"under [schedule], "
            f"as sheet = {quoted(names[-1])}; or list several as `sheets`."
        )
    account.warnings += [
        f"The sheet {quoted(name)} is used, though its name says that it may be out of date."
        for name in names
        if _OUTDATED.search(name)
    ]
    return sheets


def _sections(
    tables: Sequence[Table], reading: Reading, account: Account, faults: RowFaults, places: _Places
) -> list[ScheduleSection]:
    """Of one sheet, with those on the right last. `places` gains the levels at each end of each row."""
    entries, titles = _entries(tables, reading, account), [tables[0].grid.name, *tables[0].titles]
    if _BOTH.search(" ".join(titles)) and not any(entry.side for entry in entries):
        account.warnings.append(
            'The title speaks of both sides, but each row is read as one wall. For two, give side = "both" '
            "under [schedule]."
        )
    _tell_of_defaults(entries, reading, account)
    order = {(entry.row, entry.side): place for place, entry in enumerate(entries)}

    def levels_of(entry: Entry, end: str) -> WallLevels | None:
        embedment = reading.usual_embedment(order[entry.row, entry.side])
        if levels := levels_at(entry, end, embedment, reading.road, account, faults):
            places.append((entry, levels))
        return levels

    sections = list(sections_of(entries, levels_of, reading.road.is_typical, account))
    return sorted(sections, key=lambda section: section.side == "right")


def _entries(tables: Sequence[Table], reading: Reading, account: Account) -> list[Entry]:
    """A table whose headings repeat those of the one before also keeps its side."""
    grid, schedule, entries = tables[0].grid, reading.schedule, list[Entry]()
    first = [*tables[0].heading_rows, *tables[0].rows][0]
    for row in filter(grid.own, range(first)):
        account.of_row(grid, row, "above the headings, and taken for a title")
    before, side_before, sheet_side = None, "", side_in(grid.name)
    for found in tables:
        table, runs_on = _continued(found, before)
        place = len(account.lines)
        table = _understood(table, reading, account)
        if len(tables) == 1 and sheet_side and table.side not in ("", sheet_side):
            fault = f"the title says {table.side}, and the sheet's name does not. Mend one of them"
            account.fault(grid.place(table.title_rows[-1], 0), fault)
        side = table.side or (side_before if runs_on else "") or sheet_side or schedule.side or ""
        account.lines.insert(place, _description(table, side))
        parts = parts_of(table, account)
        _find_named(table, schedule, account)
        account.stop_at_faults()
        mark = {"comma": ",", "point": "."}.get(schedule.decimal_mark or "") or decimal_mark(table)
        rows = Rows(table, reading.vocabulary, account, schedule.use_hidden_rows)
        reader = EntryReader(grid, parts, mark, side, account)
        entries += [entry for line in rows for entry in reader.entries(line)]
        before, side_before = found, rows.side or side
    return entries


def _description(table: Table, side: str) -> str:
    where = f"Sheet {table.grid.name}, cells" if table.grid.name else "Cells"
    return f"{where} {table.extent}{f', on {_SIDE_WORDS[side]}' if side else ''}: {describe(table)}"


def _understood(table: Table, reading: Reading, account: Account) -> Table:
    """With each column's quantity, side and unit as they will be used."""
    schedule, is_form = reading.schedule, reading.form is not None
    told = as_told(reading.vocabulary, schedule, table.grid)
    table = infer_from_cells(table, told, account)
    lines: list[Line] = []
    if have_rivals(table) or may_hide_a_level(table):
        # The rows are told of later, once the columns are settled.
        lines = list(Rows(table, reading.vocabulary, Account(), schedule.use_hidden_rows))
    table = with_formation(table, lines, reading.road, told, account)
    strange = {column.index for column in table.columns if not column.quantity}
    table = resolve_columns(table, schedule, is_form, account)
    table = without_rivals(table, lines, account)
    check_heights(table, lines, strange, told, account)
    return with_units(table, schedule, reading.road.is_us, is_form, account)


def _continued(table: Table, before: Table | None) -> tuple[Table, bool]:
    """Headings repeated on a new page often leave out the row of units."""
    if before is None or [(one.index, one.quantity) for one in table.columns] != [
        (one.index, one.quantity) for one in before.columns
    ]:
        return table, False
    columns = [
        replace(one, unit=one.unit or earlier.unit) for one, earlier in zip(table.columns, before.columns, strict=True)
    ]
    return replace(table, columns=columns), True


def _find_named(table: Table, schedule: Schedule, account: Account) -> None:
    found = {(column.quantity, side) for column in table.columns for side in ("", column.side)}
    for key, text in schedule.columns:
        side, _, rest = key.partition("_")
        if text and ((rest, side) if side in ("left", "right") else (key.replace("_", " "), "")) not in found:
            headings = ", ".join(f"{letters(one.index)} {quoted(one.heading)}" for one in table.columns[:20])
            place = table.grid.place([0, *table.heading_rows][-1], table.columns[0].index)
            account.fault(
                place, f"there is no column {quoted(text)} for columns.{key} of [schedule]. Use one of {headings}"
            )


def _tell_of_defaults(entries: Sequence[Entry], reading: Reading, account: Account) -> None:
    for entry in (entry for entry in entries if not entry.is_void):
        for quantity in _OPTIONAL:
            if quantity in entry.part and quantity not in entry.numbers:
                account.of_row(entry.grid, entry.row, f"no {quantity} is given, so the project's applies", warn=True)
        if "profile" in entry.part and not entry.profile:
            account.of_row(entry.grid, entry.row, "no profile is given, so the project's strata apply", warn=True)
        if reading.schedule.embedment and not {"embedment", "pad level"} & entry.numbers.keys():
            account.of_row(
                entry.grid, entry.row, f"the embedment is that of [schedule], {reading.schedule.embedment.typed}"
            )
    sized = [entry for entry in entries if not (reading.road.is_typical and _has_a_station(entry))]
    if any(entry.has_road_level for entry in sized) and reading.road.above is not None:
        above = reading.road.above
        account.lines.append(
            f"The facing stops {above:g} m below the road's level, for {reading.road.reason}."
            if above
            else "The facing runs up to the road's level, since the project has no `crust_thickness`."
        )


def _has_a_station(entry: Entry) -> bool:
    quantities = set(map(base, entry.numbers))
    return "ground level" in quantities and any(quantity.startswith("chainage") for quantity in quantities)


def _sum(sections: Sequence[ScheduleSection], with_heights: bool) -> str:
    def count(some: Sequence[ScheduleSection]) -> str:
        length, heights = sum(one.length for one in some), [one.levels.height for one in some]
        high = f"{min(heights):.6g}" + (f" to {max(heights):.6g}" if max(heights) - min(heights) > 1e-6 else "")
        long = f"{length:.8g} m long" if length else "with no chainages"
        if length and all(one.entry.is_in_feet for one in some):
            long = f"{length / 0.3048:.6g} ft ({length:.8g} m) long"
        if not with_heights:
            return f"the wall is {long}"
        return f"{len(some)} section{'s' if len(some) > 1 else ''}, {long}, {high} m high above the pad"

    sides = dict.fromkeys(section.side for section in sections)
    each = [
        f"{side.capitalize() or 'With no side'}: {count([one for one in sections if one.side == side])}."
        for side in sides
    ]
    return " ".join([f"In all: {count(sections)}.", *(each if len(sides) > 1 else [])])
