"""Entries into sections: a row that has its own two ends, or the stretch between two rows that are points."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from calcreport.project.tables.account import Account
from calcreport.project.tables.cells import letters
from calcreport.structures.reinforced_soil.schedule.entries import Entry
from calcreport.structures.reinforced_soil.schedule.heights import WallLevels
from calcreport.structures.reinforced_soil.schedule.vocabulary import ENDS

#: Works the wall at an end of an entry.
Standing = Callable[[Entry, str], WallLevels | None]

# Of two ends, a section takes the worse.
_WORSE = {"traffic": max, "dead surcharge": max, "reinforcement length": max}
_WORSE |= {"foundation friction angle": min, "foundation cohesion": min}


@dataclass(frozen=True)
class Section:
    """`entry` is the row that gave its height, and `stands` has the wall at its two ends where they differ."""

    entry: Entry
    name: str
    ends: tuple[float, float] | None
    stand: WallLevels
    stands: Sequence[WallLevels]
    inputs: dict[str, float]
    is_between_points: bool = False
    profile: str = ""

    @property
    def side(self) -> str:
        return self.entry.side

    @property
    def length(self) -> float:
        return self.ends[1] - self.ends[0] if self.ends else 0.0

    @property
    def stretch(self) -> str:
        return " to ".join(map(self.entry.along, self.ends or ()))


def sections_of(entries: Sequence[Entry], standing: Standing, account: Account) -> Iterator[Section]:
    """Of one sheet. A table that repeats its headings on each page runs on."""
    points = [entry for entry in entries if "chainage" in entry.numbers]
    spans = [entry for entry in entries if "chainage" not in entry.numbers]
    if points and (ranges := [entry for entry in spans if "chainage" in entry.part and "chainage to" in entry.numbers]):
        account.fault(
            points[0].place("chainage"),
            f"this is one chainage, but {ranges[0].cell_name('chainage')} is a range. Give both ends",
        )
        return
    if points and all(point.numbers.get("length") for point in points):
        first, length = letters(points[0].column("chainage")), letters(points[0].column("length"))
        fault = "each row has one chainage and a length, so it could be a section that starts there, or a point"
        mend = (
            f'Under [schedule] give columns = {{ chainage_from = "{first}" }} for sections, or ignore = '
            f'["{length}"] for points'
        )
        account.fault(points[0].place("chainage"), f"{fault}. {mend}")
        return
    for entry in spans:
        if entry.is_void:
            _say_no_wall(entry, account)
        elif section := _span(entry, standing, account):
            yield section
    for side in dict.fromkeys(entry.side for entry in points):
        yield from _between_points([entry for entry in points if entry.side == side], standing, account)
    if points:
        account.lines.append(
            "Each row is a point. A section runs from one to the next, and is as high as its higher end."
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
        f"no wall{f' on the {entry.side}' * is_one_of_two}, as it has no height",
        warn=not is_one_of_two,
    )


def _span(entry: Entry, standing: Standing, account: Account) -> Section | None:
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
    stands = [stand for place in (ENDS if at_ends else [""]) if (stand := standing(entry, place))]
    if len(stands) < 1 + at_ends:
        return None
    if max(stand.height for stand in stands) == 0:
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
    return Section(
        entry,
        entry.name,
        ends,
        _higher(stands, entry, account),
        stands if at_ends else (),
        inputs,
        profile=entry.profile,
    )


def _between_points(points: list[Entry], standing: Standing, account: Account) -> Iterator[Section]:
    chainages = [point.numbers["chainage"] for point in points]
    if chainages == sorted(chainages, reverse=True):
        # A note lies between two points, so it passes to the other of them.
        noted = [point.follows_note for point in points[1:]] + [False]
        points = [replace(point, follows_note=after) for point, after in zip(points, noted, strict=True)][::-1]
    for before, after in pairwise(points):
        if after.numbers["chainage"] < before.numbers["chainage"]:
            order = f"{after.along(after.numbers['chainage'])} comes after {before.along(before.numbers['chainage'])}"
            mend = "Mend one of them, or say which side each is on"
            account.fault(after.place("chainage"), f"chainage: {order} in {before.cell_name('chainage')}. {mend}")
    for is_void, group in groupby(points, lambda point: point.is_void):
        run = list(group)
        if is_void:
            for point in run:
                _say_no_wall(point, account)
            continue
        if len(run) == 1:
            account.fault(
                run[0].place("chainage"), "chainage: one point makes no section. Give the wall's other end too"
            )
        stands = [(point, stand) for point in run if (stand := standing(point, ""))]
        for (first, at_first), (second, at_second) in pairwise(stands):
            ends = first.numbers["chainage"], second.numbers["chainage"]
            if ends[0] >= ends[1]:
                account.of_row(
                    second.grid,
                    second.row,
                    "at the same chainage as the point before, so the wall steps there",
                    warn=True,
                )
            elif second.follows_note:
                what = (
                    "a note stands before this point, so the wall is taken to start afresh here. Remove the note "
                    "if it runs on"
                )
                account.of_row(second.grid, second.row, what, warn=True)
            elif max(at_first.height, at_second.height) > 0:
                inputs = {
                    quantity: worse(given)
                    for quantity, worse in _WORSE.items()
                    if (given := [point.numbers[quantity] for point in (first, second) if quantity in point.numbers])
                }
                higher = second if at_second.height > at_first.height else first
                if first.profile != second.profile:
                    what = "the profile changes at this point, so the section that ends here takes the one before"
                    account.of_row(second.grid, second.row, what, warn=True)
                both = at_first, at_second
                yield Section(
                    higher,
                    "",
                    ends,
                    _higher(both, higher, account),
                    both,
                    inputs,
                    True,
                    first.profile or second.profile,
                )


def _higher(stands: Sequence[WallLevels], entry: Entry, account: Account) -> WallLevels:
    """A section's pad is level, so it lies at the lower of its ends' pads, and the wall reaches the higher top."""
    higher = max(stands, key=lambda stand: stand.height)
    placed = [(stand.pad, stand) for stand in stands if stand.pad is not None]
    if len(placed) < len(stands):
        embedments = [stand.embedment for stand in stands if stand.embedment is not None]
        return replace(higher, embedment=min(embedments, default=None))
    pad = min(own for own, _ in placed)
    height = max(own - pad + stand.height for own, stand in placed)
    if height > higher.height + 5e-4:
        what = "the ground slopes, so the section is as high as from its lower pad to its higher top"
        account.of_row(entry.grid, entry.row, what)
    embedments = [own - pad + stand.embedment for own, stand in placed if stand.embedment is not None]
    return replace(higher, pad=pad, height=height, embedment=min(embedments, default=None))
