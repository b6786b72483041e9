"""The regions of a ground model in the figure of a cross-section, with a key to the strata."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from calcreport.engine.figures import Drawing, Point
from calcreport.geotech.slope_stability.model import Line, columns, lower_of
from calcreport.geotech.slope_stability.working.outlines import Columns, above, outlines_of, within
from calcreport.record.types import Fill
from calcreport.structures.reinforced_soil.schema import materials
from calcreport.structures.reinforced_soil.section.ground_model.regions import Region

# Between the lines of the key, in millimetres.
_LEADING = 3.6
_MOST_KEYED = 10
_REPLACED = "R"


@dataclass(frozen=True)
class Window:
    """The edges of the figure, and the point of the model that is its origin."""

    left: float
    right: float
    floor: float
    origin: Point = (0.0, 0.0)

    def moved(self, line: Line) -> Columns:
        xs, ys = columns(line)
        return xs - self.origin[0], ys - self.origin[1]

    def points(self, line: Line) -> list[Point]:
        return within(above(self.moved(line), self.floor), self.left, self.right)


def depth_shown(ground: materials.Ground, size: float) -> float:
    """Below the pad, for a structure of this size: through all the strata, unless they go far deeper than that."""
    depths = [
        sum(stratum.thickness.value for stratum in ground.strata),
        ground.improved.depth.value if ground.improved else 0,
    ]
    return min(max(depths) + 0.07 * size, size) if max(depths) else 0.0


def draw_regions(drawing: Drawing, regions: Sequence[Region], window: Window, owner: str) -> None:
    """The strata and the replaced ground of `owner` are marked as in the key."""
    boundaries = list(accumulate((window.moved(region.top) for region in regions), lower_of))
    outlines = outlines_of(boundaries, window.left, window.right, window.floor)
    for index, (outline, _) in outlines.items():
        if regions[index].soil not in ("retained", "replaced"):
            drawing.polygon(outline, _shade(regions[index]), outline=False)
    for index, (_, spot) in outlines.items():
        region = regions[index]
        if not region.is_fill:
            drawing.line(within(above(boundaries[index], window.floor), window.left, window.right), "thin")
        if region.owner == owner and region.soil == "replaced":
            drawing.text(spot, _REPLACED, "end", shift=(0, -1))
        elif region.owner == owner and isinstance(region.soil, int):
            drawing.text(spot, f"{region.soil}", "end")


def draw_key(drawing: Drawing, ground: materials.Ground, corner: Point, below: float) -> None:
    """It starts so many millimetres below a corner of the figure."""
    lines = [
        f"{number}  {stratum.name or 'Stratum'}, {stratum.thickness.value:.4g} m thick: {_strength(stratum)}"
        for number, stratum in enumerate(ground.strata, 1)
    ]
    if lines[_MOST_KEYED:]:
        lines[_MOST_KEYED - 1 :] = ["The deeper strata are in the table of inputs."]
    if zone := ground.improved:
        size = f"{zone.depth.value:.4g} m deep and {zone.width.value:.4g} m wide"
        lines.insert(0, f"{_REPLACED}  Replaced or improved ground, {size}: {_strength(zone)}")
    for place, line in enumerate(lines):
        drawing.text(corner, line, shift=(0, -below - _LEADING * place))


def _shade(region: Region) -> Fill:
    if isinstance(region.soil, int):
        return "medium" if region.soil % 2 else "light"
    return "medium" if region.soil == "foundation" else "light"


def _strength(soil: materials.Stratum | materials.Zone) -> str:
    undrained, parts = getattr(soil, "undrained_strength", None), []
    if soil.friction_angle and soil.friction_angle.value:
        parts.append(f"φ = {soil.friction_angle.value:.4g}°")
        parts += [f"c = {soil.cohesion.value:.4g} kPa"] if soil.cohesion and soil.cohesion.value else []
    elif soil.friction_angle:
        undrained = undrained or soil.cohesion
    parts += [f"undrained strength {undrained.value:.4g} kPa"] if undrained else []
    return ", ".join(parts) or "no strength is given"
