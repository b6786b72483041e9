"""The kinds of check, by which `design` knows what each one depends on and what would help it."""

from enum import StrEnum, auto

#: The role of a table of the design basis's factors.
FACTORS_TABLE = "factors"


class Kind(StrEnum):
    SLIDING = auto()
    OVERTURNING = auto()
    ECCENTRICITY = auto()
    BEARING = auto()
    INCLINED_BEARING = auto()
    SOFT_GROUND = auto()
    SETTLEMENT = auto()
    DOWELS = auto()
    SLAB = auto()
    #: A strip or a pad that slides under its own horizontal load.
    FOOTING = auto()
    #: The edge of a road crust, which something must retain.
    CRUST = auto()
    GLOBAL = auto()
    #: Of tiers near a boundary between cases, worked as the case across it.
    OTHER_CASE = auto()
    #: Of a facing whose batter is near a threshold, calculated with the batter across it.
    OTHER_BATTER = auto()

    LAYER_SLIDING = auto()
    RUPTURE = auto()
    PULLOUT = auto()
    #: Pull-out beyond a line other than the wall's own, or a least anchored length.
    ANCHORAGE = auto()
    CONNECTION = auto()
    BULGING = auto()
    WEDGE = auto()
    CREST = auto()

    TOP = auto()
    BOTTOM = auto()
    SPACING = auto()
    #: A layer held by friction that does not lie between two courses.
    JOINT = auto()

    LENGTH = auto()
    EMBEDMENT = auto()
    HEIGHT = auto()
    SECURED_BLOCKS = auto()
    #: Levels along the road that contradict the height or the embedment.
    ROAD_LEVELS = auto()
    #: Any other rule of detail or of materials.
    RULE = auto()

    #: No check has this kind. `design` gives it to a value that has no solution at any length.
    UNSOLVED = auto()


#: These depend on the product and the level of a layer.
OF_LAYERS = frozenset(
    {
        Kind.LAYER_SLIDING,
        Kind.RUPTURE,
        Kind.PULLOUT,
        Kind.ANCHORAGE,
        Kind.CONNECTION,
        Kind.BULGING,
        Kind.WEDGE,
        Kind.CREST,
    }
)
#: These limit where a layer may lie.
OF_LEVELS = frozenset({Kind.TOP, Kind.BOTTOM, Kind.SPACING, Kind.JOINT})
#: The rules that no load or case of tiers can change.
OF_DETAIL = OF_LEVELS | {Kind.EMBEDMENT, Kind.HEIGHT, Kind.SECURED_BLOCKS, Kind.ROAD_LEVELS, Kind.RULE}
#: These concern what stands on top of the wall, and are the same however high it is.
OF_THE_TOP = frozenset({Kind.FOOTING, Kind.CRUST})
#: These come from calculating the section again on the other side of a threshold.
ACROSS_A_THRESHOLD = frozenset({Kind.OTHER_CASE, Kind.OTHER_BATTER})

#: The advisories that a layout may cure, by the names under which a user accepts them.
CURABLE = {
    "eccentricity": Kind.ECCENTRICITY,
    "inclined bearing": Kind.INCLINED_BEARING,
    "crest": Kind.CREST,
    "tiers": Kind.OTHER_CASE,
    "batter": Kind.OTHER_BATTER,
}
