"""The general slopes of a project file, and the reinforced ones."""

from typing import Annotated, Self

from pydantic import Field, StrictBool, model_validator

from calcreport.engine.quantities import Quantity
from calcreport.project.fields import Choice, KeyFault, Measure, Table, Text
from calcreport.structures.reinforced_soil.schema import measures as m
from calcreport.structures.reinforced_soil.schema.points import Coordinate, Points
from calcreport.structures.reinforced_soil.schema.sections import Section

_Place = Annotated[float, Coordinate()]
_Size = Annotated[float, Coordinate(0)]
PoreRatio = Annotated[Quantity, Measure("a pore pressure ratio", "", 0, 0.9, 0.25)]


class Stratum(Table):
    name: Annotated[str, Text(30)] = ""
    top: Points
    friction_angle: m.FrictionAngle
    unit_weight: m.SoilWeight
    cohesion: m.Cohesion | None = None


class Circle(Table):
    x: _Place
    y: _Place
    radius: _Size


class Load(Table):
    """A strip with `from`, `to` and `pressure`, or a line load with `x` and `force`."""

    start: _Place | None = Field(default=None, alias="from")
    to: _Place | None = None
    pressure: m.Pressure | None = None
    x: _Place | None = None
    force: m.LineLoad | None = None
    horizontal: m.LineLoad | None = None

    @model_validator(mode="after")
    def _is_a_strip_or_a_line(self) -> Self:
        given = self.model_fields_set - {"horizontal"}
        if given not in ({"start", "to", "pressure"}, {"x", "force"}) and not (
            self.horizontal and given in ({"x"}, {"start", "to"})
        ):
            raise ValueError("give `from`, `to` and `pressure` for a strip, or `x` and `force` for a line load")
        if self.start is not None and self.to is not None and self.to <= self.start:
            raise KeyFault("to", "this must be more than `from`. Swap them")
        return self


class Layer(Table):
    y: _Place
    start: _Place = Field(alias="from")
    to: _Place
    strength: m.Strength
    pullout: m.Pressure | None = None


class GroundModel(Section):
    length_unit: Annotated[str, Choice(("m", "ft", "mm"), (("metres", "m"), ("feet", "ft")))]
    base: _Place
    strata: list[Stratum] = Field(min_length=1, max_length=12)
    water_table: Points | None = None
    pore_pressure_ratio: PoreRatio | None = None
    kh: m.Acceleration | None = None
    loads: list[Load] = Field(default=[], max_length=20)
    reinforcement: list[Layer] = Field(default=[], max_length=100)
    reinforcement_action: Annotated[str, Choice(("passive", "active"))] = "passive"
    tension_crack: _Size | None = None
    crack_has_water: StrictBool = False
    minimum_depth: _Size = 0.0
    circle: Circle | None = None
    surface: Points | None = None
    required_factor: Annotated[Quantity, Measure("a factor of safety", "", 1, 5, 1.3)] | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.water_table and self.pore_pressure_ratio and self.pore_pressure_ratio.value:
            raise KeyFault("pore_pressure_ratio", "this and `water_table` both set pore pressure. Remove one")
        if self.crack_has_water and not self.tension_crack:
            raise KeyFault("tension_crack", "this is missing. Give the depth of the crack that has water in it")
        if not (self.circle or self.surface or self.minimum_depth) and any(load.x is not None for load in self.loads):
            raise KeyFault(
                "minimum_depth",
                "a search needs it, since a small enough circle under a line load always fails. "
                "Give the least thickness of a slide",
            )
        if self.base > (lowest := min(y for _, y in self.strata[0].top)):
            raise KeyFault(
                "base", f"firm ground is above the lowest ground, {lowest:g}. Lower it, or model it as a strong stratum"
            )
        return self
