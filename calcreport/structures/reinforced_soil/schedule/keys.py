"""The table [schedule] of a project file."""

from typing import Annotated, Self

from pydantic import Field, StrictBool, field_validator, model_validator

from calcreport.project.fields import Choice, KeyFault, Table, Text
from calcreport.project.tables.cells import read_box
from calcreport.structures.reinforced_soil.schema import measures as m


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


class Schedule(Table):
    file: Annotated[str, Text(260, may_be_empty=False)]
    sheet: m.Line = ""
    sheets: list[m.Line] = Field(default=[], max_length=50)
    range: m.Line = ""
    columns: Columns = Columns()
    ignore: list[m.Line] = Field(default=[], max_length=200)
    side: Annotated[str, Choice(("left", "right", "both"), (("LHS", "left"), ("RHS", "right")))] | None = None
    chainage_unit: (
        Annotated[str, Choice(("m", "km", "ft"), (("metres", "m"), ("kilometres", "km"), ("feet", "ft")))] | None
    ) = None
    length_unit: Annotated[str, Choice(("m", "mm", "ft"), (("metres", "m"), ("feet", "ft")))] | None = None
    decimal_mark: Annotated[str, Choice(("point", "comma"), ((",", "comma"),))] | None = None
    use_hidden_rows: StrictBool = False
    embedment: m.Distance | None = None
    pad_step: m.BlockSize | None = None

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


class ScheduleAccount(Table):
    """How a schedule was read, kept by `design` beside the walls that came from it."""

    lines: list[Annotated[str, Text(10_000)]] = Field(max_length=2000)
