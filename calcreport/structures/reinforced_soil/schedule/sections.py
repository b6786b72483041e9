"""Entries into sections: a row that has its own two ends, or the stretch between two rows that are points."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from calcreport.project.tables.account import Account
from calcreport.project.tables.cells import letters
from calcreport.structures.reinforced_soil.schedule.entries import Entry
from calcreport.structures.reinforced_soil.schedule.heights import WallLevels
from calcreport.structures.reinforced_soil.schedule.vocabulary import ENDS, WIDTH

#: Gives the wall's height and levels at an end of an entry.
LevelsAt = Callable[[Entry, str], WallLevels | None]

# Of two ends, a section takes the worse.
_WORSE = {"traffic": max, "dead surcharge": max, "reinforcement length": max}
_WORSE |= {"foundation friction angle": min, "foundation cohesion": min}


@dataclass(frozen=True)
class ScheduleSection:
    """`entry` is the row that gave its height, and `end_levels` has the wall at its two ends where they differ."""

    entry: Entry
    name: str
    ends: tuple[float, float] | None
    levels: WallLevels
    end_levels: Sequence[WallLevels]
    inputs: dict[str, float]
    is_between_points: bool = False
    profile: str = ""
    #: The width between the faces at the chainage of each end that has one.
    widths: tuple[tuple[float, float], ...] = ()
    follows_note: bool = False

    @property
    def has_stations(self) -> bool:
        """Whether the levels of the top and of the ground are known at both ends."""
        ends = self.end_levels or [self.levels]
        return bool(self.ends) and all(None not in (one.top, one.ground, one.embedment) for one in ends)

    @property
    def side(self) -> str:
        return self.entry.side

    @property
    def length(self) -> float:
        return self.ends[1] - self.ends[0] if self.ends else 0.0

    @property
    def stretch(self) -> str:
        return " to ".join(map(self.entry.along, self.ends or ()))


def sections_of(
    entries: Sequence[Entry], levels_of: LevelsAt, is_typical: bool, account: Account
) -> Iterator[ScheduleSection]:
    """Of one sheet. A table that repeats its headings on each page runs on."""
    points = [entry for entry in entries if "chainage" in entry.numbers]
    spans = [entry for entry in entries if "chainage" not in entry.numbers]
    if points and (fault := _doubt_about_points(points, spans)):
        account.fault(points[0].place("chainage"), fault)
        return
    found = []
    for entry in spans:
        if entry.is_void:
            _say_no_wall(entry, account)
        elif section := _span(entry, levels_of, account):
            found.append(section)
    for side in dict.fromkeys(entry.side for entry in points):
        found += _between_points([entry for entry in points if entry.side == side], levels_of, is_typical, account)
    sized = [section for section in found if not (is_typical and section.has_stations)]
    for section in sized:
        if section.levels.height > max((end.height for end in section.end_levels), default=math.inf) + 5e-4:
            what = "the ground slopes, so the section is as high as from its lower pad to its higher top"
            account.of_row(section.entry.grid, section.entry.row, what)
    if points:
        _say_how_points_are_read(points, bool(sized), account)
    yield from found


def _doubt_about_points(points: Sequence[Entry], spans: Sequence[Entry]) -> str:
    """Why rows with one chainage may not be points, or nothing."""
    if ranges := [entry for entry in spans if "chainage" in entry.part and "chainage to" in entry.numbers]:
        return f"this is one chainage, but {ranges[0].cell_name('chainage')} is a range. Give both ends"
    if all(point.numbers.get("length") for point in points):
        first, length = letters(points[0].column("chainage")), letters(points[0].column("length"))
        return (
            "each row has one chainage and a length, so it could be a section that starts there, or a point. Under "
            f'[schedule] give columns = {{ chainage_from = "{first}" }} for sections, or ignore = ["{length}"] for '
            "points"
        )
    return ""


def _say_how_points_are_read(points: Sequence[Entry], has_heights: bool, account: Account) -> None:
    account.lines.append(
        "Each row is a point. A section runs from one to the next, and is as high as its higher end."
        if has_heights
        else "Each row is a station. The levels run straight from one to the next."
    )
    if "length" in points[0].part:
        account.lines.append("The lengths are not used, as the chainages give them.")
    if any(entry.name for entry in points):
        account.lines.append("The names are those of points, and are not used.")


def _say_no_wall(entry: Entry, account: Account) -> None:
    is_one_of_two = any(column.side for column in entry.part.values())
    account.of_row(
        entry.grid,
        entry.row,
        f"no wall{f' on the {entry.side}' if is_one_of_two else ''}, as it has no height",
        warn=not is_one_of_two,
    )


def _span(entry: Entry, levels_of: LevelsAt, account: Account) -> ScheduleSection | None:
    numbers = entry.numbers
    start, end, length = (numbers.get(quantity) for quantity in ("chainage from", "chainage to", "length"))
    if start is not None and length is not None:
        if end is None:
            end = start + length
        elif abs(end - start - length) > 0.05 and end - start >= 1:
            what = (
                f"the length is {length:.6g} m, but the chainages give {end - start:.6g} m and are used. "
                'If it is "reinforcement length", head it so'
            )
            account.of_row(entry.grid, entry.row, what, warn=True)
    at_ends = any(quantity.endswith(tuple(ENDS)) for quantity in numbers)
    end_levels = [levels for place in (ENDS if at_ends else [""]) if (levels := levels_of(entry, place))]
    if len(end_levels) < 1 + at_ends:
        return None
    if max(levels.height for levels in end_levels) == 0:
        _say_no_wall(entry, account)
        return None
    if (start is None) != (end is None):
        lacking = "chainage from" if start is None else "chainage to"
        account.fault(
            entry.place(lacking, "chainage from"),
            f'{lacking}: this is missing. Give both ends; or head a column of points "Chainage"',
        )
        return None
    ends = None if start is None or end is None else (start, end)
    inputs = {quantity: numbers[quantity] for quantity in _WORSE if quantity in numbers}
    return ScheduleSection(
        entry,
        entry.name,
        ends,
        _higher(end_levels),
        end_levels if at_ends else (),
        inputs,
        profile=entry.profile,
        widths=tuple((at, numbers[WIDTH]) for at in ends or () if WIDTH in numbers),
        follows_note=entry.follows_note,
    )


def _between_points(
    points: list[Entry], levels_of: LevelsAt, is_typical: bool, account: Account
) -> Iterator[ScheduleSection]:
    """A point with no wall ends a run of sections."""
    for is_void, group in groupby(_in_rising_order(points, account), lambda point: point.is_void):
        run = list(group)
        if is_void:
            for point in run:
                _say_no_wall(point, account)
            continue
        if len(run) == 1:
            fault = "chainage: one point makes no section. Give the wall's other end too"
            account.fault(run[0].place("chainage"), fault)
        placed = [(point, levels) for point in run if (levels := levels_of(point, ""))]
        for (first, at_first), (second, at_second) in pairwise(placed):
            if reason := _why_no_section(first, second):
                # A gap that has a wall on either side of it is told with the other gaps.
                is_between_walls = first is not run[0] and second is not run[-1]
                if not (is_typical and is_between_walls and second.numbers["chainage"] > first.numbers["chainage"]):
                    account.of_row(second.grid, second.row, reason, warn=True)
            elif max(at_first.height, at_second.height) > 0:
                yield _between(first, second, (at_first, at_second), account)


def _in_rising_order(points: list[Entry], account: Account) -> list[Entry]:
    """Chainages that fall all the way are turned round. Any other fall is a fault."""
    chainages = [point.numbers["chainage"] for point in points]
    if chainages == sorted(chainages, reverse=True):
        # A note lies between two points, so it passes to the other of them.
        noted = [point.follows_note for point in points[1:]] + [False]
        points = [replace(point, follows_note=after) for point, after in zip(points, noted, strict=True)][::-1]
    for before, after in pairwise(points):
        if after.numbers["chainage"] < before.numbers["chainage"]:
            order = f"{after.along(after.numbers['chainage'])} comes after {before.along(before.numbers['chainage'])}"
            remedy = "Mend one of them, or say which side each is on"
            account.fault(after.place("chainage"), f"chainage: {order} in {before.cell_name('chainage')}. {remedy}")
    return points


def _why_no_section(first: Entry, second: Entry) -> str:
    if first.numbers["chainage"] >= second.numbers["chainage"]:
        return "at the same chainage as the point before, so the wall steps there"
    if second.follows_note:
        return (
            "a note stands before this point, so the wall is taken to start afresh here. Remove the note if it runs on"
        )
    return ""


def _between(first: Entry, second: Entry, end_levels: Sequence[WallLevels], account: Account) -> ScheduleSection:
    if first.profile != second.profile:
        what = "the profile changes at this point, so the section that ends here takes the one before"
        account.of_row(second.grid, second.row, what, warn=True)
    inputs = {
        quantity: worse(given)
        for quantity, worse in _WORSE.items()
        if (given := [point.numbers[quantity] for point in (first, second) if quantity in point.numbers])
    }
    higher = second if end_levels[1].height > end_levels[0].height else first
    ends, levels = (first.numbers["chainage"], second.numbers["chainage"]), _higher(end_levels)
    profile = first.profile or second.profile
    widths = tuple((one.numbers["chainage"], one.numbers[WIDTH]) for one in (first, second) if WIDTH in one.numbers)
    return ScheduleSection(higher, "", ends, levels, end_levels, inputs, True, profile, widths, first.follows_note)


def _higher(end_levels: Sequence[WallLevels]) -> WallLevels:
    """A section's pad is level, so it lies at the lower of its ends' pads, and the wall reaches the higher top."""
    higher = max(end_levels, key=lambda levels: levels.height)
    placed = [(levels.pad, levels) for levels in end_levels if levels.pad is not None]
    if len(placed) < len(end_levels):
        embedments = [levels.embedment for levels in end_levels if levels.embedment is not None]
        return replace(higher, embedment=min(embedments, default=None))
    pad = min(own for own, _ in placed)
    height = max(own - pad + levels.height for own, levels in placed)
    embedments = [own - pad + levels.embedment for own, levels in placed if levels.embedment is not None]
    return replace(higher, pad=pad, height=height, embedment=min(embedments, default=None))
