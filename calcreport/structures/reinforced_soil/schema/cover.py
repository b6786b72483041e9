"""What a section covers beyond the one cross-section that it describes."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from calcreport.engine.quantities import metres

if TYPE_CHECKING:
    from calcreport.structures.reinforced_soil.schema.project import Wall


@dataclass(frozen=True)
class Stretch:
    """One row of the table of a typical section's stretches. Each pair is the least and the greatest."""

    name: str
    pad: float
    heights: tuple[float, float]
    embedments: tuple[float, float]
    widths: tuple[float, float] | None
    opposite: tuple[str, ...]


@dataclass(frozen=True)
class Pairing:
    """A wall that stands opposite somewhere along the section, and the width between the two there."""

    wall: "Wall"
    width: float

    def applied_to(self, section: "Wall") -> "Wall":
        return section.model_copy(update={"back_to_back_with": self.wall.name, "width": metres(self.width)})


@dataclass(frozen=True)
class Closing:
    """What lies behind a wall that closes a ramp."""

    chainage: float
    #: Between the backs of the side facings.
    width: float
    #: Its longest layer, how far the road falls over that length, and how far it rises within a height beyond.
    reach: float
    fall: float
    rise: float
    #: The greatest pressures of the side walls' permanent and live strips.
    dead: float
    live: float
    has_footings: bool
    #: The heights above its pad of the side walls' layers, where its own cross them.
    crossed: tuple[float, ...]


@dataclass(frozen=True)
class Cover:
    #: Empty unless it is a typical section.
    stretches: tuple[Stretch, ...] = ()
    #: The greatest embedment, and the most by which a pad lies lower than its stations ask.
    deepest: float = 0.0
    lowered: float = 0.0
    #: Those besides the one with which the section is calculated in full.
    pairings: tuple[Pairing, ...] = ()
    #: Whether the wall at its back is the other side of its ramp, whose top falls with its own.
    is_of_a_ramp: bool = False
    #: The longest layer that fits between the faces everywhere.
    room: float = math.inf
    closing: Closing | None = None
    #: The chainages at which it stands at a high end of its ramp that no wall closes.
    open_ends: tuple[float, ...] = ()
