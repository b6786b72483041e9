"""A wall's height, embedment and pad at one place, from whichever heights and levels are given there."""

from collections.abc import Mapping
from dataclasses import dataclass

from calcreport.project.tables.account import Account, quoted
from calcreport.structures.reinforced_soil.schedule.entries import Entry
from calcreport.structures.reinforced_soil.schedule.row_faults import RowFaults
from calcreport.structures.reinforced_soil.schedule.vocabulary import HEIGHTS, LEVELS

# Three levels, each to the centimetre.
_AGREE = 0.0151
CRUST = "the road crust"
LEVELS_ARE_KEPT = (
    "The levels are kept in the project. The heights are derived from them, and follow the project's crust whenever "
    "that is given or changed."
)
NO_EMBEDMENT = 'there is no embedment. Fill in an "embedment (m)" column, or give `embedment` under [schedule]'


@dataclass(frozen=True)
class Road:
    """How far the road lies above the top of the facing, and why; None where that is not known."""

    above: float | None = 0.0
    reason: str = ""
    #: Whether the project is in US units, so that the road may be measured in feet.
    is_us: bool = False
    #: Whether it is designed in typical sections, so that its heights are derived later, from its levels.
    is_typical: bool = False
    #: The crust or seat that lies on what `above` measures. Stations allow for it, and a table's own heights do not.
    further: float = 0.0

    @property
    def laid(self) -> float | None:
        """All that lies between the top of the facing and the road."""
        return None if self.above is None else self.above + self.further


@dataclass(frozen=True)
class WallLevels:
    """`height` is the facing's, above the pad. `top` is the level that was given: the road's or the wall's."""

    height: float
    embedment: float | None
    pad: float | None
    top: float | None
    ground: float | None


class LevelFault(ValueError):
    """A fault in the first of these quantities that the table has."""

    def __init__(self, message: str, *quantities: str) -> None:
        super().__init__(message)
        self.quantities = quantities


def levels_at(
    entry: Entry, end: str, embedment: float | None, road: Road, account: Account, faults: RowFaults
) -> WallLevels | None:
    """`end` is one of ENDS, or empty. Gives None for a fault."""
    numbers = {
        quantity: number
        for quantity in (*HEIGHTS, *LEVELS, "embedment")
        if (number := entry.numbers.get(quantity + end, entry.numbers.get(quantity))) is not None
    }
    try:
        return _wall_levels(entry, numbers, embedment, road, account)
    except LevelFault as error:
        faults.add(entry, str(error), *error.quantities)
        return None


def _wall_levels(
    entry: Entry, numbers: Mapping[str, float], usual: float | None, road: Road, account: Account
) -> WallLevels:
    """`usual` is the embedment to take where the row gives none."""
    given_top, ground = numbers.get("road level", numbers.get("top level")), numbers.get("ground level")
    top, pad, embedment = _top_of_facing(numbers, road), numbers.get("pad level"), _embedment(numbers, usual)
    if pad is None and ground is not None and embedment is not None:
        pad = ground - embedment
    by_levels = None if top is None or pad is None else top - pad
    road_above = road.above if "road level" in numbers else None
    height = _height(entry, numbers, by_levels, embedment, road_above, account)
    if height is None:
        raise _why_no_height(numbers, embedment)
    if pad is None and top is not None:
        pad = top - height
    return WallLevels(height, embedment, pad, given_top, ground)


def _top_of_facing(numbers: Mapping[str, float], road: Road) -> float | None:
    if "road level" not in numbers:
        return numbers.get("top level")
    if road.above is None:
        raise LevelFault(
            f'the road is not a known height above the wall: {road.reason}. Give a "top level" column', "road level"
        )
    return numbers["road level"] - road.above


def _embedment(numbers: Mapping[str, float], usual: float | None) -> float | None:
    """As it is given; or from the levels; or from the two heights; or else the usual one."""
    if "ground level" in numbers and "pad level" in numbers:
        by_levels = numbers["ground level"] - numbers["pad level"]
        embedment = numbers.get("embedment", by_levels)
        if abs(by_levels - embedment) > _AGREE:
            raise LevelFault(f"the levels give an embedment of {by_levels:.3f} m. Mend one or the other", "pad level")
        return embedment
    if "height" in numbers and "height above ground" in numbers:
        return numbers.get("embedment", numbers["height"] - numbers["height above ground"])
    return numbers.get("embedment", usual)


def _height(
    entry: Entry,
    numbers: Mapping[str, float],
    by_levels: float | None,
    embedment: float | None,
    road_above: float | None,
    account: Account,
) -> float | None:
    """The facing's, above the pad. `road_above` is None unless the road's level is given."""
    calculated, height, exposed = by_levels, numbers.get("height"), numbers.get("height above ground")
    to_the_road = [] if road_above is None else [road_above]
    if exposed is not None and embedment is not None:
        if calculated is None:
            calculated = exposed + embedment
        else:
            _hold_against_levels(entry, "height above ground", exposed + embedment, calculated, to_the_road, account)
    if height is None or calculated is None:
        return calculated if height is None else height
    # A height up to the road may be measured from the pad, or from the ground.
    to_the_road += [above - (embedment or 0.0) for above in to_the_road]
    return height if _hold_against_levels(entry, "height", height, calculated, to_the_road, account) else calculated


def _why_no_height(numbers: Mapping[str, float], embedment: float | None) -> LevelFault:
    has_levels = "ground level" in numbers and ("road level" in numbers or "top level" in numbers)
    if embedment is None and (has_levels or "height above ground" in numbers):
        return LevelFault(NO_EMBEDMENT, "embedment")
    return LevelFault(
        "there is no height. Give it, or both the top level and the ground level; or a dash for no wall",
        *HEIGHTS,
        *(one for one in LEVELS if one not in numbers),
    )


def _hold_against_levels(
    entry: Entry, quantity: str, given: float, calculated: float, to_the_road: list[float], account: Account
) -> bool:
    """Whether a height is the facing's. One that runs up to the road agrees with the levels too, and they are used."""
    if abs(given - calculated) <= _AGREE / 3:
        return True
    if any(abs(given - calculated - more) <= _AGREE for more in [0.0, *to_the_road]):
        account.of_row(
            entry.grid, entry.row, f"the {quantity} agrees with the levels, from which that of the facing is worked"
        )
        return False
    heading = next(column.heading for name, column in entry.part.items() if name.startswith(quantity))
    raise LevelFault(
        f"the levels give a height of {calculated:.3f} m above the pad, embedment included. Mend one or the other, or "
        f"go by the levels, with ignore = [{quoted(heading)}] under [schedule]",
        quantity,
    )
