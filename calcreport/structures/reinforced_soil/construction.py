"""What the schedules, the bill and the drawings all take for granted about how a wall is built."""

from collections.abc import Sequence

from calcreport.project.fields import chainage_text
from calcreport.record.package import NOT_GIVEN, Corner, Layer, Wall

FOLLOWS_THE_TOP = (
    "Where the top of a section falls, the facing goes down in level steps, with the fill carried up to each. Any "
    "crust is thinner by up to one step. The highest layers go down with it, so that such a layer has a level on each "
    "step, and a layer that they reach ends."
)

#: Clause 6 gives these facings a pad of this thickness.
ON_A_PAD, PAD_THICKNESS = ("block", "panel"), 0.15

#: The keys of a wall's `specified` that its drawing looks up. Stored records hold them, so they cannot be reworded.
REINFORCED_FILL, RETAINED_FILL, IMPROVED_GROUND = "Reinforced fill", "Retained fill", "Replaced or improved ground"


def length_text(length: float) -> str:
    """To the centimetre, unless it has millimetres."""
    return f"{length:.3f}".removesuffix("0")


def steps_text(steps: Sequence[Sequence[float]]) -> str:
    """Each step is two chainages and the height of the facing between them."""
    return "; ".join(f"{length_text(height)} from {chainage_text(round(first, 2))}" for first, _, height in steps)


def place_text(wall: Wall, at: float) -> str:
    """A chainage; or on a closing wall, the distance from its left end."""
    return f"{length_text(at)} m" if "closes" in wall else chainage_text(at)


def band_heading(wall: Wall, heading: str) -> str:
    return "From the left end" if heading == "Chainage" and "closes" in wall else heading


def corner_row(corner: Corner) -> list[str]:
    """The side wall, the corner units, the least fill between layers in millimetres, and the layers to ease down."""
    units, clear = corner["units"], corner["clear"]
    return [
        corner["wall"],
        NOT_GIVEN if units is None else f"{units}",
        "–" if clear is None else f"{1000 * clear:.0f}",
        ", ".join(corner["eased"]) or "None",
    ]


def longest_layer(wall: Wall) -> float:
    return max(layer["length"] for layer in wall["layers"])


def highest_layers(wall: Wall) -> list[Layer]:
    """Those at the higher end."""
    return [layer for layer in wall["layers"] if layer["is_at_the_high_end"]] or wall["layers"]


#: In metres: the least fill between two layers that cross, and over a layer that runs under a falling road.
LEAST_FILL, LEAST_COVER = 0.075, 0.1
CROSSING_RULE = (
    "At the corners, the layers of the closing wall cross those of the side walls. Keep at least "
    f"{1000 * LEAST_FILL:g} mm of compacted fill between any two layers that cross. Where their levels are closer than "
    "that, ease the closing wall's layer down behind its connection. Never cut a layer, or lay one directly on another."
)
FALLING_ROAD_RULE = (
    "The road falls away behind the closing wall. Where one of its layers would come within "
    f"{1000 * LEAST_COVER:g} mm of the underside of the road crust, slope that layer down with the road to keep that "
    "depth of fill over it."
)
