"""A wall's height, embedment and pad at one place, from whichever heights and levels are given there."""

from collections.abc import Mapping
from dataclasses import dataclass

from calcreport.project.tables.account import Account, quoted
from calcreport.structures.reinforced_soil.schedule.entries import Entry
from calcreport.structures.reinforced_soil.schedule.vocabulary import HEIGHTS, LEVELS

# Three levels, each to the centimetre.
_AGREE = 0.0151
CRUST = "the road crust"


@dataclass(frozen=True)
class Road:
    """How far the road lies above the top of the facing, and why; None where that is not known."""

    above: float | None = 0.0
    reason: str = ""
    #: Whether the project is in US units, so that the road may be measured in feet.
    is_us: bool = False


@dataclass(frozen=True)
class WallLevels:
    """`height` is the facing's, above the pad. `top` is the level that was given: the road's or the wall's."""

    height: float
    embedment: float | None
    pad: float | None
    top: float | None
    ground: float | None


class Unsettled(ValueError):
    """A fault in the first of these quantities that the table has."""

    def __init__(self, message: str, *quantities: str) -> None:
        super().__init__(message)
        self.quantities = quantities


def stand_at(entry: Entry, end: str, embedment: float | None, road: Road, account: Account) -> WallLevels | None:
    """`end` is one of ENDS, or empty. Gives None for a fault, which goes to the account."""
    numbers = {
        quantity: number
        for quantity in (*HEIGHTS, *LEVELS, "embedment")
        if (number := entry.numbers.get(quantity + end, entry.numbers.get(quantity))) is not None
    }
    try:
        return _stand(entry, numbers, embedment, road, account)
    except Unsettled as error:
        account.fault(entry.place(*error.quantities), str(error))
        return None


def _stand(entry: Entry, numbers: Mapping[str, float], usual: float | None, road: Road, account: Account) -> WallLevels:
    level, top, ground, pad = (numbers.get(quantity) for quantity in LEVELS)
    height, exposed, embedment = numbers.get("height"), numbers.get("height above ground"), numbers.get("embedment")
    if level is not None:
        if road.above is None:
            raise Unsettled(
                f'the road is not a known height above the wall: {road.reason}. Give a "top level" column', "road level"
            )
        top = level - road.above
    if ground is not None and pad is not None:
        if embedment is not None and abs(ground - pad - embedment) > _AGREE:
            raise Unsettled(f"the levels give an embedment of {ground - pad:.3f} m. Mend one or the other", "pad level")
        embedment = ground - pad if embedment is None else embedment
    if embedment is None and height is not None and exposed is not None:
        embedment = height - exposed
    embedment = usual if embedment is None else embedment
    if pad is None and ground is not None and embedment is not None:
        pad = ground - embedment
    worked = top - pad if top is not None and pad is not None else None
    if worked is None and exposed is not None and embedment is not None:
        worked = exposed + embedment
    elif worked is not None and exposed is not None and embedment is not None:
        _hold_against_levels(
            entry, "height above ground", exposed + embedment, worked, [road.above or 0] * (level is not None), account
        )
    if worked is not None and height is not None:
        measured = [0.0, embedment or 0.0] if level is not None else []
        if not _hold_against_levels(
            entry, "height", height, worked, [(road.above or 0) - less for less in measured], account
        ):
            height = worked
    if height is None and worked is None:
        if embedment is None and (exposed is not None or (top is not None and ground is not None)):
            raise Unsettled(NO_EMBEDMENT, "embedment")
        raise Unsettled(
            "there is no height. Give it, or both the top level and the ground level; or a dash for no wall",
            *HEIGHTS,
            *(one for one in LEVELS if one not in numbers),
        )
    height = worked if height is None else height
    assert height is not None
    return WallLevels(
        height,
        embedment,
        top - height if pad is None and top is not None else pad,
        top if level is None else level,
        ground,
    )


NO_EMBEDMENT = 'there is no embedment. Fill in an "embedment (m)" column, or give `embedment` under [schedule]'


def _hold_against_levels(
    entry: Entry, quantity: str, given: float, worked: float, to_the_road: list[float], account: Account
) -> bool:
    """Whether a height is the facing's. One that runs up to the road agrees with the levels too, and they are used."""
    if abs(given - worked) <= _AGREE / 3:
        return True
    if any(abs(given - worked - more) <= _AGREE for more in [0.0, *to_the_road]):
        account.of_row(
            entry.grid, entry.row, f"the {quantity} agrees with the levels, from which that of the facing is worked"
        )
        return False
    heading = next(column.heading for name, column in entry.part.items() if name.startswith(quantity))
    raise Unsettled(
        f"the levels give a height of {worked:.3f} m above the pad, embedment included. Mend one or the other, or go "
        f"by the levels, with ignore = [{quoted(heading)}] under [schedule]",
        quantity,
    )
