"""Levels that cannot make a wall."""

from collections.abc import Sequence

from calcreport.project.tables.account import Account
from calcreport.structures.reinforced_soil.schedule.entries import Entry
from calcreport.structures.reinforced_soil.schedule.heights import Road, WallLevels
from calcreport.structures.reinforced_soil.schedule.row_faults import RowFaults
from calcreport.structures.reinforced_soil.schedule.sections import ScheduleSection
from calcreport.structures.reinforced_soil.schema.stations import HIGHEST_WALL, LEAST_HEIGHT, POSSIBLE_LEVELS

_TOP = ("road level", "top level")
_HAIR = 1e-6


def check_levels(
    places: Sequence[tuple[Entry, WallLevels]],
    sections: Sequence[ScheduleSection],
    road: Road,
    pad_step: float,
    account: Account,
) -> None:
    """Typical sections use every station. Any other section takes its higher end, so the lower is only warned of."""
    found, unbuildable = RowFaults(), [one for one in sections if not _can_stand(one.levels, pad_step)]
    is_refused = road.is_typical or bool(unbuildable) or not sections
    explained = set()
    for entry, levels in places:
        if fault := _nonsense(entry, levels) or (is_refused and _below_its_pad(entry, levels, road)):
            found.add(entry, *fault)
            explained.add(id(levels))
    for section in unbuildable if not road.is_typical else ():
        if explained.isdisjoint(map(id, section.end_levels or [section.levels])):
            found.add(
                section.entry,
                "the top of the facing is below the ground, or too little above the pad, all along this section. "
                "Correct the levels or the crust, or end the wall sooner",
                *_TOP,
            )
    (found.refuse if is_refused else found.warn)(account)


def _can_stand(levels: WallLevels, pad_step: float) -> bool:
    """Whether the project may accept it, once its pad is lowered to a step. One with no levels is not judged here."""
    if levels.top is None or levels.embedment is None:
        return True
    is_high_enough = levels.height + pad_step >= LEAST_HEIGHT - _HAIR
    is_in_order = -pad_step - _HAIR <= levels.embedment <= levels.height + _HAIR
    return is_high_enough and is_in_order and not _is_absurd(levels)


def _is_absurd(levels: WallLevels) -> bool:
    given = (level for level in (levels.top, levels.ground, levels.pad) if level is not None)
    return levels.height > HIGHEST_WALL or any(not POSSIBLE_LEVELS[0] <= one <= POSSIBLE_LEVELS[1] for one in given)


def _top_of(entry: Entry) -> str:
    return "road" if entry.has_road_level else "top of the wall"


def _nonsense(entry: Entry, levels: WallLevels) -> tuple[str, ...]:
    """The fault and the quantities of its cell, or nothing."""
    top, ground, pad = levels.top, levels.ground, levels.pad
    if top is None or pad is None:
        return ()
    own = f"the {_top_of(entry)} ({top:.3f} m)"
    if _is_absurd(levels):
        lower = f"pad ({pad:.3f} m)" if ground is None else f"ground ({ground:.3f} m)"
        return (
            f"{own} and the {lower} are not the levels of any wall. Correct them, or write their unit in their "
            "headings, such as (m), (mm) or (ft)",
            *_TOP,
        )
    if ground is not None and top < ground - _HAIR:
        remedy = "Correct the levels, or end the wall before this chainage"
        return f"{own} is below the ground ({ground:.3f} m), so there is no wall. {remedy}", *_TOP
    if top < pad - _HAIR:
        return f"the pad ({pad:.3f} m) is above {own}. Correct the levels", "pad level"
    if ground is not None and ground < pad - _HAIR:
        return f"the pad ({pad:.3f} m) is above the ground ({ground:.3f} m). Correct the levels", "pad level"
    return ()


def _below_its_pad(entry: Entry, levels: WallLevels, road: Road) -> tuple[str, ...]:
    if levels.top is None or levels.height >= -_HAIR:
        return ()
    return (
        f"the road ({levels.top:.3f} m) is so low that the top of the facing, {road.above or 0:g} m under it for "
        f"{road.reason}, is below the pad. Correct the levels, the crust or the embedment, or end the wall sooner",
        *_TOP,
    )
