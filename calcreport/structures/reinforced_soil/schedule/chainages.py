"""Whether the sections of each side make sense along the road."""

from collections.abc import Sequence
from statistics import median

from calcreport.project.tables.account import Account
from calcreport.structures.reinforced_soil.schedule.sections import ScheduleSection

# In metres: what no section is shorter or longer than, and what a typical one is not shorter than.
_SHORTEST, _LONGEST, _SHORTEST_USUAL = 0.25, 3000, 2
#: Two chainages this close are the same.
SAME = 0.006
_HIGH = ("height", "height above ground", "road level", "top level")
_FROM, _TO = ("chainage from", "chainage"), ("chainage to", "chainage", "length")


def check_chainages(sections: Sequence[ScheduleSection], is_typical: bool, account: Account) -> None:
    placed = [section for section in sections if section.ends]
    _check_unit(placed, account)
    account.stop_at_faults()
    for section in placed:
        if section.length < _SHORTEST:
            fault = (
                "runs backward. Mend it, or exchange its ends"
                if section.length < 0
                else "has next to no length. Mend its ends"
            )
            account.fault(section.entry.place(*_TO), f"{section.stretch} {fault}")
    for section in sections if placed or any(section.name for section in sections) else ():
        if section.ends is None and not section.name:
            account.fault(
                section.entry.place(*_FROM),
                "this row has no name and no chainages. Give them; or if it is a total, label it so",
            )
        elif section.ends is None and placed:
            account.of_row(
                section.entry.grid,
                section.entry.row,
                "no chainages, so not in the wall's length or its quantities",
                warn=True,
            )
    account.stop_at_faults()
    noted: dict[str, list[str]] = {}
    for side in dict.fromkeys(section.side for section in sections):
        along = sorted((one for one in placed if one.side == side), key=lambda one: one.ends or ())
        for gap in _check_order(along, is_typical, account):
            noted.setdefault(gap, []).append(side)
        _check_sizes(along or [one for one in sections if one.side == side], is_typical, account)
    for gap, sides in noted.items():
        where = " on either side" if sides[1:] else f" on the {sides[0]}" if sides[0] else ""
        account.lines.append(
            f"There is no wall{where} from {gap}, where a note stands between the rows. If the wall runs on there, "
            "remove the note."
        )


def _check_unit(sections: Sequence[ScheduleSection], account: Account) -> None:
    bare = [one for one in sections if one.entry.is_bare]
    if bare and 0 < median(abs(one.length) for one in bare) < _SHORTEST_USUAL:
        length = abs(next(one.length for one in bare if one.length))
        account.fault(
            bare[0].entry.place(*_FROM),
            f"the chainages have no unit. In kilometres this section is {1000 * length:.6g} m long, and in metres "
            f'{1000 * length:.6g} mm. Write (km) in the heading, or give chainage_unit = "km" under [schedule]',
        )
    elif bare:
        account.lines.append("Chainages that have no unit are taken as metres.")
    for section in sections:
        if abs(section.length) > _LONGEST:
            remedy = "Mend its chainages; or if their unit is wrong, give `chainage_unit` under [schedule]"
            account.fault(
                section.entry.place(*_TO), f"{section.stretch} is longer than the limit of 3 km for a section. {remedy}"
            )


def _check_order(along: Sequence[ScheduleSection], is_typical: bool, account: Account) -> list[str]:
    """Gives the gaps that a note explains, such as a bridge. With typical sections they need no warning."""
    reach, noted = None, []
    for section in along:
        assert section.ends
        if reach and reach.ends:
            if (gap := section.ends[0] - reach.ends[1]) < -SAME:
                remedy = "" if section.side else " If they are on two sides of the road, add a column for the side."
                other = f"{reach.stretch}, which ends in {reach.entry.cell_name(*_TO)}"
                account.fault(
                    section.entry.place(*_FROM), f"{section.stretch} overlaps {other}. Mend one of them.{remedy}"
                )
            elif gap > SAME:
                where = f"{reach.entry.along(reach.ends[1])} to {section.entry.along(section.ends[0])}"
                if is_typical and section.follows_note:
                    noted.append(f"{where}, a gap of {gap:.6g} m")
                else:
                    account.warnings.append(
                        f"There is a gap of {gap:.6g} m{_on(section)}, from {where}, before "
                        f"{section.entry.cell_name(*_FROM)}."
                    )
        if reach is None or section.ends[1] > (reach.ends or (0, 0))[1]:
            reach = section
    return noted


def _check_sizes(along: Sequence[ScheduleSection], is_typical: bool, account: Account) -> None:
    def warn(section: ScheduleSection, of_its_height: str) -> None:
        cell = section.entry.cell_name(*_HIGH)
        account.warnings.append(
            f"The levels in {cell} make the wall at {section.stretch} far higher or lower than beside it. Check them."
            if is_typical and section.has_stations
            else f"The height of {section.levels.height:.6g} m in {cell} is {of_its_height}. Check it."
        )

    for before, section, after in zip(along, along[1:], along[2:], strict=False):
        height, others = section.levels.height, (before.levels.height, after.levels.height)
        beyond = max(height - max(others), min(others) - height)
        if beyond > max(1.5, min(height, *others) / 4):
            warn(section, f"far from both its neighbours, {others[0]:.6g} m and {others[1]:.6g} m")
    for section, beside in ((along[0], along[1]), (along[-1], along[-2])) if len(along) > 2 else ():
        if section.levels.height > max(2 * beside.levels.height, beside.levels.height + 5):
            warn(section, "far above its neighbour's")
    usual = median(one.length for one in along) if along else 0
    # A slip in the first or the last chainage overlaps nothing, and two points may have a bridge between them.
    for at, section in enumerate(along):
        is_outer = len(along) > 2 and at in (0, len(along) - 1)
        if usual > 0 and (
            section.length > 2.5 * usual if section.is_between_points else is_outer and section.length > 8 * usual
        ):
            account.warnings.append(
                f"{section.stretch}{_on(section)}, in {section.entry.cell_name(*_TO)}, is {section.length:.6g} m long, "
                f"where most sections are {usual:.6g} m. Check it."
            )


def _on(section: ScheduleSection) -> str:
    return f" on the {section.side}" if section.side else ""
