"""The fill, the excavation and the replaced ground that both sides of a ramp have measured."""

import numpy as np

from calcreport.engine.expression import Value
from calcreport.engine.operations import Array
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.road.places import Opposite, Pair
from calcreport.structures.reinforced_soil.road.takeoff import MEASURED
from calcreport.structures.reinforced_soil.schema.facings import facing_width

#: By its item in the bill: what is shared, and the letter of its symbols.
SHARED = {"fill": ("Fill", "f"), "excavation": ("Excavation", "e"), "improved_ground": ("Replaced ground", "z")}
_SLICES = 2000


def shared_areas(pair: Opposite) -> dict[str, float]:
    """By item: the mean area, in cross-section, that lies within the outlines of both walls. Zeros are left out."""
    first, second = walls = pair.first, pair.second
    xs = np.interp(np.arange(0.5, _SLICES), [0, _SLICES], pair.span)
    widths, pads = pair.widths_at(xs), pair.pads

    def across(own: Pair, theirs: Pair) -> Array:
        """Each is from and to a distance behind its own facing."""
        return np.asarray(
            np.maximum(np.minimum(own[1], widths - theirs[0]) - np.maximum(own[0], widths - theirs[1]), 0)
        )

    areas = {"fill": across((0, first.reach), (0, second.reach)) * pair.common("height", xs)}
    if first.tier == second.tier == 1:
        dug = [(-facing_width(one.wall.facing), one.reach) for one in walls]
        areas["excavation"] = across(*dug) * pair.common("ground", xs)
        if (own := first.zone) and (theirs := second.zone):
            depth = max(min(pads) - max(pads[0] - own.depth, pads[1] - theirs.depth), 0)
            areas["improved_ground"] = across(own[:2], theirs[:2]) * depth
    return {key: mean for key, area in areas.items() if (mean := round(float(area.mean()), 3))}


def measure_areas(part: Sheet, number: int, pair: Opposite, areas: dict[str, float]) -> tuple[Value, dict[str, Value]]:
    """The length over which the two face each other, and by item the volume that they share."""
    name = f"{pair.first.name} and {pair.second.name}"
    length = round(pair.span[1] - pair.span[0], 6)
    s, volumes = part.input("s_o", f"{name}: length over which they face", length, MEASURED, unit="m"), {}
    for key, area in areas.items():
        what, letter = SHARED[key]
        label = f"{name}: mean cross-section of the {what.lower()} that both have"
        A = part.input(f"A_o{letter}", label, area, MEASURED, unit="m2")
        volumes[key] = part.step(
            f"V_{letter}", f"{what} that they share", s * A, "m3", MEASURED, symbol=f"V_o{letter}{number}"
        )
    return s, volumes
