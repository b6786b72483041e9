"""The block down to some depth, as loads see it, and the forces that they put on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Flag, auto

from calcreport.codes import irc_sp102 as irc
from calcreport.codes.cases import Case
from calcreport.engine.expression import Expression, Value
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.ground.water_depths import Heads


class Role(Flag):
    PLAIN = 0
    #: It never resists in a case that has no load factors.
    LIVE = auto()
    #: A weight that has a term of its own in a layer's tension.
    OWN_TERM = auto()
    #: From a wall above: it never lessens the eccentricity from which tension comes.
    ALOFT = auto()
    #: Part of the earth pressure, and inclined with it.
    EARTH = auto()
    #: It counts in sliding and overturning alone.
    RELIEF = auto()
    #: A weight that may be absent: it never resists, and never lessens the eccentricity.
    UNSURE = auto()
    #: A live weight that is kept to the rear, and must not be what brings the resultant within its limit.
    REARWARD = auto()
    #: A weight that spreads to the base by itself, and is left out of Meyerhof's pressure.
    APART = auto()
    #: It comes through the retained fill, but is not inclined with the earth pressure.
    RETAINED = auto()


@dataclass(frozen=True)
class Force:
    """For a metre of wall. A weight's arm is from the face, and a thrust's is above the block's base.

    Weights that share an id act as one at their common centre, under their `factor`. With no id, `size` is written.
    """

    id: str
    label: str
    size: Expression
    arm: Expression
    clause: Clause = irc.A5
    role: Role = Role.PLAIN
    factor: Value | None = None
    #: Of a weight above the base, where it is not on top. A batter moves it back by that.
    height: Expression | None = None


@dataclass(frozen=True)
class Body:
    """The block of depth h and width L in one case. Steps that lead to a force go on `part`."""

    part: Sheet
    case: Case
    h: Value
    L: Value
    #: The active coefficient behind it.
    K_a: Value
    heads: Heads | None
    #: The batter, where it counts.
    omega: Value | None = None


@dataclass(frozen=True)
class Back:
    """The plane on which the earth presses: its height, its horizontal coefficient, and the thrust's dip."""

    h: Value
    K: Expression
    clause: Clause = irc.A5
    dip: Expression | None = None
    #: The uniform pressures behind it, factored.
    surcharges: Sequence[Expression] = ()
    #: The horizontal coefficient with no earthquake, where K has that within it.
    still: Expression | None = None


@dataclass(frozen=True)
class Patch:
    """Factored loads that may stand behind the block, spread between two distances from the face."""

    front: Expression
    rear: Expression
    pressure: Expression
    shear: Expression | None = None
    #: Its height above the ground line, on a wall above.
    lift: Expression | None = None
