"""What a record holds for the cover and the drawings, under "package". Lengths are in metres."""

from typing import Annotated, Literal, NotRequired

from pydantic import Field
from typing_extensions import TypedDict

#: Marks a blank that the project file could fill.
NOT_GIVEN = "not given"

Size = Annotated[float, Field(ge=-1e8, le=1e8)]
Pair = Annotated[list[Size], Field(min_length=2, max_length=2)]


class Revision(TypedDict):
    revision: str
    date: str
    description: str


#: What leads the mark of a secondary layer, such as "S1". Stored records tell such a layer by nothing else.
SECONDARY = "S"


def is_secondary(mark: str) -> bool:
    return mark.startswith(SECONDARY)


class Layer(TypedDict):
    mark: str
    product: str
    level: Size
    course: str
    length: Size
    #: What lies in the facing, or wraps round it.
    tail: Size
    spacing: Size | None
    #: The chainages between which it has this level; and whether those reach the section's higher end.
    run: Pair | None
    is_at_the_high_end: bool


class Facing(TypedDict):
    type: str
    thickness: Size
    course: Annotated[float, Field(ge=0.01, le=100)] | None
    #: How far it moves back in a metre of height.
    lean: Size
    description: str


class Load(TypedDict):
    """Something that stands on the wall, between two distances behind the top of the facing."""

    name: str
    span: Pair
    is_barrier: bool


class Bank(TypedDict):
    """Ground that slopes beyond a level bench."""

    bench: Size
    #: A tangent.
    slope: Annotated[float, Field(ge=0, le=10)]
    height: Size | None


class Corner(TypedDict):
    """Where a closing wall meets a side wall."""

    wall: str
    units: int | None
    #: The least height between two layers that cross there; and the marks of those that must be eased down on site.
    clear: Size | None
    eased: list[str]


class Closing(TypedDict):
    """The end of a ramp that a wall stands across. That wall's `ends` are distances from its left end."""

    chainage: Size
    #: 1 if the ramp lies at higher chainages, and -1 if at lower.
    way: Literal[1, -1]
    width: Annotated[float, Field(gt=0, le=1e8)]
    has_falling_road: bool
    #: The left and the right.
    corners: Annotated[list[Corner], Field(min_length=2, max_length=2)]


class Wall(TypedDict):
    """Pairs are at the lower chainage and the higher, and heights are above the wall's own pad."""

    name: str
    #: The section of the record in which it is worked.
    section: str
    face: str
    side: str
    tier: int
    ends: Pair | None
    pad: Size | None
    #: Behind and above the foot of the lowest tier.
    foot: Pair
    heights: Pair
    #: The two chainages and the height of each level stretch of the facing's top.
    steps: list[Annotated[list[Size], Field(min_length=3, max_length=3)]]
    grounds: Pair
    roads: Pair | None
    facing: Facing
    bay: Size
    layers: Annotated[list[Layer], Field(min_length=1)]
    backfill: Bank | None
    crust: Size
    front: Bank | None
    #: Of replaced ground: its front edge, its back edge and its depth.
    zone: Annotated[list[Size], Field(min_length=3, max_length=3)] | None
    loads: list[Load]
    #: What the calculation relies on, in words, by what it is said of.
    specified: dict[str, str]
    #: The walls of its stack, and those at its back with the width to each.
    stack: list[str]
    opposite: dict[str, Size]
    #: At each of its stations: the chainage, and the heights of the top of the facing and of the ground.
    profile: NotRequired[list[Annotated[list[Size], Field(min_length=3, max_length=3)]]]
    #: The height of the road at each of those stations.
    road_profile: NotRequired[list[Size]]
    closes: NotRequired[Closing]


def is_typical(wall: Wall) -> bool:
    """Whether it is a stretch of a typical section. A tier too may be calculated under another name."""
    return "profile" in wall and wall["stack"] == [wall["name"]] and wall["section"] != wall["name"]


class TopStep(TypedDict):
    """A height to which a typical section is built, and all the layers that it then has."""

    height: Size
    layers: Annotated[list[Layer], Field(min_length=1)]


class TypicalSection(TypedDict):
    """Its stretches are the walls that name it as their section. Heights are above the pad."""

    name: str
    height: Size
    #: The least that any stretch has.
    embedment: Size
    road: Size | None
    #: From its full height down.
    steps: Annotated[list[TopStep], Field(min_length=1)]


class Product(TypedDict):
    type: str
    strength: str
    connection: str
    source: str


class Package(TypedDict):
    structure: str
    revisions: list[Revision]
    paper: Literal["A3", "A1"]
    drawing_number: str
    pad_width: Size | None
    products: dict[str, Product]
    walls: list[Wall]
    #: By section: its height, its length at the base, and its bearing pressures in kPa by case.
    figures: dict[str, dict[str, Size]]
    #: The section that a whole wall works in full.
    governing: str | None
    typical_sections: NotRequired[list[TypicalSection]]
    #: Chainages, and the width between the faces at each, where it is given so.
    widths: NotRequired[list[Pair]]
