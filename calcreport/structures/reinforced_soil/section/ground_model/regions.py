"""The regions of soil. They are listed from the top down, and each is cut off by those before it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from calcreport.geotech.slope_stability.model import ENDLESS, Line
from calcreport.structures.reinforced_soil.schema import materials
from calcreport.structures.reinforced_soil.section.ground_model.faces import Face, front_line
from calcreport.structures.reinforced_soil.section.ground_model.lines import SKY, level, lower

#: One of a wall's soils, or the number of one of its strata.
SoilKey = Literal["reinforced", "retained", "foundation", "replaced"] | int


@dataclass(frozen=True)
class Region:
    """The soil below `top`, down to the next region. `owner` names the wall or slope whose input it is."""

    name: str
    top: Line
    owner: str
    soil: SoilKey

    @property
    def is_fill(self) -> bool:
        return self.soil in ("reinforced", "retained")


@dataclass(frozen=True)
class Fill:
    """A fill, from whatever lies above it down to its `bottom`."""

    face: Face
    soil: Literal["reinforced", "retained"]
    bottom: Line


def name_of(number: int, stratum: materials.Stratum) -> str:
    return f"stratum {number} ({stratum.name})" if stratum.name else f"stratum {number}"


def natural_surface(faces: Sequence[Face]) -> Line:
    """The top of the natural ground: as it lies in front, and cut down to the pad under the wall and behind it."""
    front = front_line(faces)
    return *front, (front[-1][0], 0.0)


def block_bottom(face: Face) -> Line:
    """Under the reinforced block, and up its back."""
    x = face.foot[0]
    return (x, ENDLESS), (x, face.y), face.at(face.length, 0), face.at(face.length, face.height)


def fills_of(faces: Sequence[Face]) -> list[Fill]:
    """From the highest tier down. A bank is of the retained fill of the wall that it stands on."""
    fills = []
    for face in reversed(faces):
        if face.wall.sloping:
            fills.append(Fill(face, "retained", level(face.top)))
        if face is faces[0]:
            natural = natural_surface(faces)
            fills += [Fill(face, "reinforced", (*natural, *block_bottom(face)[2:])), Fill(face, "retained", natural)]
        else:
            behind = (face.foot[0], ENDLESS), face.foot
            fills += [Fill(face, "reinforced", block_bottom(face)), Fill(face, "retained", behind)]
    return fills


def natural_regions(
    foundation: Region,
    ground: materials.Ground,
    face: float,
    base: float,
    embedment: float,
    has_foundation: bool = True,
) -> list[Region]:
    """From the `foundation` soil down. The pad is at y = 0, and the ground in front meets the wall at x = `face`."""
    if not (ground.strata or ground.improved):
        return [foundation]

    def bed(y: float) -> Line:
        """Above the pad, it stops at the face."""
        return ((face - 1, y), (face, y), (face, 0.0)) if y > 0 else ((face - 1, y), (face, y))

    beds: list[tuple[float, Region]] = []
    y = embedment if ground.strata_from == "ground" and ground.strata else 0.0
    for number, stratum in enumerate(ground.strata, 1):
        beds.append((y, replace(foundation, name=name_of(number, stratum), soil=number)))
        y -= stratum.thickness.value
    if has_foundation or ground.improved:
        beds.append((y, replace(foundation, name=f"{foundation.name}, below")))
    regions, notch = [foundation] if has_foundation else [], SKY
    if zone := ground.improved:
        start = -(zone.width.value - base) / 2 if zone.in_front is None else -zone.in_front.value
        end, depth = start + zone.width.value, zone.depth.value
        notch = (start, ENDLESS), (start, -depth), (end, -depth), (end, ENDLESS)
        above = [(y, region) for y, region in beds if y > 0]
        regions += [replace(region, top=bed(y)) for y, region in above]
        regions.append(Region("replaced or improved ground", bed(0.0), foundation.owner, "replaced"))
        beds = beds[len(above) :]
        if above and not (beds and beds[0][0] == 0):
            beds.insert(0, (0.0, replace(above[-1][1], name=f"{above[-1][1].name}, below the pad")))
    return regions + [replace(region, top=lower(bed(y), notch)) for y, region in beds]
