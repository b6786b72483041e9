"""The kinds of check, by which `design` knows what each one depends on and what would help it."""

from enum import StrEnum, auto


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
    GLOBAL = auto()
    #: Of tiers near a boundary between cases, worked as the case across it.
    OTHER_CASE = auto()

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

    LENGTH = auto()
    EMBEDMENT = auto()
    HEIGHT = auto()
    SECURED_BLOCKS = auto()
    #: Any other rule of detail or of materials.
    RULE = auto()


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
OF_LEVELS = frozenset({Kind.TOP, Kind.BOTTOM, Kind.SPACING})
#: The rules that no load or case of tiers can change.
OF_DETAIL = OF_LEVELS | {Kind.EMBEDMENT, Kind.HEIGHT, Kind.SECURED_BLOCKS, Kind.RULE}

#: The advisories that a layout may cure, by the names under which a user accepts them.
CURABLE = {
    "eccentricity": Kind.ECCENTRICITY,
    "inclined bearing": Kind.INCLINED_BEARING,
    "crest": Kind.CREST,
    "tiers": Kind.OTHER_CASE,
}
