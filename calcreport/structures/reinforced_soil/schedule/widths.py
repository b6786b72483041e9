"""A schedule's column of the width between the faces, as `widths` of [ramp]."""

from collections.abc import Sequence

from calcreport.project.fields import chainage_text
from calcreport.project.tables.account import Account
from calcreport.structures.reinforced_soil.schedule.row_faults import RowFaults
from calcreport.structures.reinforced_soil.schedule.sections import ScheduleSection
from calcreport.structures.reinforced_soil.schedule.vocabulary import WIDTH
from calcreport.structures.reinforced_soil.schedule.walls import WallRow, typed_size

# In metres: the least and the greatest width of a ramp, and the difference between two that are the same.
_NARROWEST, _WIDEST, _SAME = 0.1, 100, 0.0051


def widths_of(rows: Sequence[WallRow]) -> list[dict[str, str]]:
    """As they would be typed. Empty if the schedule gives none."""
    widths: dict[float, float] = {}
    for side in dict.fromkeys(row.wall.get("side") for row in rows):
        own: dict[float, float] = {}
        for chainage, width in (
            one for pairs in sorted(r.widths for r in rows if r.wall.get("side") == side) for one in pairs
        ):
            # Where the width steps, the new one starts a millimetre on.
            at = round(chainage, 3)
            own[round(at + 0.001, 3) if own.get(at, width) != width else at] = width
        widths = own | widths
    ordered = sorted(widths.items())
    return [
        {"chainage": chainage_text(chainage), "width": typed_size(width)}
        for at, (chainage, width) in enumerate(ordered)
        if not (0 < at < len(ordered) - 1 and ordered[at - 1][1] == width == ordered[at + 1][1])
    ]


def check_widths(sections: Sequence[ScheduleSection], is_pasted: bool, account: Account) -> None:
    if not any(WIDTH in section.entry.part for section in sections):
        return
    if is_pasted or not any(section.widths for section in sections):
        reason = "it is read only when a file is imported" if is_pasted else "no row has both a width and a chainage"
        account.warnings.append(f"The width between the faces is not used, as {reason}.")
        return
    faults, given = RowFaults(), dict[tuple[str, float], list[float]]()
    for section in sections:
        for chainage, width in section.widths:
            given.setdefault((section.side, chainage), []).append(width)
    for section in sections:
        for chainage, width in section.widths:
            opposite = given.get(("left", chainage), []) if section.side == "right" else []
            if not _NARROWEST <= width <= _WIDEST:
                faults.add(section.entry, f"no ramp is {width:g} m wide. Correct the width, or its unit", WIDTH)
            elif opposite and all(abs(own - other) > _SAME for own in given["right", chainage] for other in opposite):
                fault = f"the ramp is {width:g} m wide here, but {opposite[0]:g} m for the left wall. Give one width"
                faults.add(section.entry, fault, WIDTH)
    faults.refuse(account)
    account.lines.append("The widths between the faces become `widths` of [ramp], which run straight between rows.")
