"""The table [schedule] of a project file."""

from itertools import combinations
from typing import Annotated, Self

from pydantic import Field, StrictBool, field_validator, model_validator

from calcreport.engine.quantities import Quantity
from calcreport.project.fields import Chainage, Choice, KeyFault, Measure, Table, Text, chainage_text
from calcreport.project.tables.cells import read_box
from calcreport.structures.reinforced_soil.schema import measures as m

Sides = Annotated[str, Choice(("left", "right", "both"), (("LHS", "left"), ("RHS", "right")))]
#: The keys that only a table uses, and those that only a LandXML file uses.
TABLE_KEYS = ("sheet", "sheets", "range", "columns", "ignore", "chainage_unit", "decimal_mark", "use_hidden_rows")
LANDXML_KEYS = (
    "alignment",
    "design_profile",
    "left_design_profile",
    "right_design_profile",
    "ground_profile",
    "left_ground_profile",
    "right_ground_profile",
    "level_offset",
    "ranges",
)


class Columns(Table):
    """Each is a column's letter or its heading."""

    name: m.Line = ""
    side: m.Line = ""
    chainage: m.Line = ""
    chainage_from: m.Line = ""
    chainage_to: m.Line = ""
    height: m.Line = ""
    left_height: m.Line = ""
    right_height: m.Line = ""
    height_above_ground: m.Line = ""
    embedment: m.Line = ""
    road_level: m.Line = ""
    top_level: m.Line = ""
    ground_level: m.Line = ""
    pad_level: m.Line = ""
    reinforcement_length: m.Line = ""
    traffic: m.Line = ""
    dead_surcharge: m.Line = ""
    foundation_friction_angle: m.Line = ""
    foundation_cohesion: m.Line = ""
    profile: m.Line = ""
    width_between_faces: m.Line = ""


class WallRange(Table):
    """A length of an alignment that has walls. `profile` is its borehole."""

    chainage_from: Annotated[float, Chainage()]
    chainage_to: Annotated[float, Chainage()]
    side: Sides | None = None
    profile: m.Name | None = None

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.chainage_to < self.chainage_from + 0.25:
            raise KeyFault("chainage_to", "this must be beyond `chainage_from`. Correct it, or exchange the two")
        return self


class Schedule(Table):
    file: Annotated[str, Text(260, may_be_empty=False)]
    sheet: m.Line = ""
    sheets: list[m.Line] = Field(default=[], max_length=50)
    range: m.Line = ""
    columns: Columns = Columns()
    ignore: list[m.Line] = Field(default=[], max_length=200)
    side: Sides | None = None
    chainage_unit: (
        Annotated[str, Choice(("m", "km", "ft"), (("metres", "m"), ("kilometres", "km"), ("feet", "ft")))] | None
    ) = None
    length_unit: Annotated[str, Choice(("m", "mm", "ft"), (("metres", "m"), ("feet", "ft")))] | None = None
    decimal_mark: Annotated[str, Choice(("point", "comma"), ((",", "comma"),))] | None = None
    use_hidden_rows: StrictBool = False
    embedment: m.Distance | None = None
    pad_step: m.BlockSize | None = None
    alignment: m.Line = ""
    design_profile: m.Line = ""
    left_design_profile: m.Line = ""
    right_design_profile: m.Line = ""
    ground_profile: m.Line = ""
    left_ground_profile: m.Line = ""
    right_ground_profile: m.Line = ""
    #: Added to the design profile, to give the road's level at the wall.
    level_offset: Annotated[Quantity, Measure("a difference in level (a length)", "m", -5, 5, -0.2)] | None = None
    ranges: list[WallRange] = Field(default=[], max_length=200)

    @field_validator("range")
    @classmethod
    def _is_a_range(cls, text: str) -> str:
        if text:
            read_box(text)
        return text

    @model_validator(mode="after")
    def _names_sheets_once(self) -> Self:
        if self.sheet and self.sheets:
            raise KeyFault("sheets", "give one of `sheet` and `sheets`")
        return self

    @model_validator(mode="after")
    def _has_ranges_apart(self) -> Self:
        for one, other in combinations(self.ranges, 2):
            start, sides = max(one.chainage_from, other.chainage_from), {own.side or self.side for own in (one, other)}
            if start < min(one.chainage_to, other.chainage_to) - 0.001 and sides != {"left", "right"}:
                raise KeyFault("ranges", f"two of these overlap from {chainage_text(start)}. Correct one of them")
        return self


class ScheduleAccount(Table):
    """How a schedule was read, kept by `design` beside the walls that came from it."""

    lines: list[Annotated[str, Text(10_000)]] = Field(max_length=2000)
