"""The soils of a project file."""

from typing import Annotated, Self

from pydantic import Field, StrictBool, model_validator

from calcreport.engine.quantities import Quantity
from calcreport.project import measures as m
from calcreport.project.fields import Choice, Measure, Sieve, Table

FILL_SIEVES = ("75 mm", "4.75 mm", "425 micron", "75 micron", "15 micron")
DRAIN_SIEVES = ("37.5 mm", "20 mm", "12.5 mm")
_Concentration = Annotated[Quantity, Measure("a concentration in ppm", "", 0, 100_000, 50)]


class Fill(Table):
    friction_angle: m.FillAngle
    unit_weight: m.SoilWeight
    cohesion: m.Cohesion | None = None
    friction_tests: Annotated[list[m.FillAngle], Field(min_length=2, max_length=40)] | None = None
    plasticity_index: m.Percent | None = None


class ReinforcedFill(Fill):
    classification: Annotated[str, Choice(("GM", "GC", "GM-GC", "other"), (("GC-GM", "GM-GC"),))] = "other"
    uniformity_coefficient: Annotated[Quantity, Measure("a uniformity coefficient", "", 1, 1000, 4)] | None = None
    passing: dict[Annotated[str, Sieve(FILL_SIEVES)], m.Percent] = Field(default={})
    resistivity_ohm_cm: Annotated[Quantity, Measure("a resistivity in ohm-cm", "", 1, 1e7, 5000)] | None = None
    chlorides_ppm: _Concentration | None = None
    sulphates_ppm: _Concentration | None = None
    ph: Annotated[Quantity, Measure("a pH", "", 0, 14, 7)] | None = None


class Drainage(Table):
    width: m.Thickness | None = None
    passing: dict[Annotated[str, Sieve(DRAIN_SIEVES)], m.Percent] = Field(default={})


class Foundation(Table):
    friction_angle: m.FrictionAngle
    unit_weight: m.SoilWeight
    cohesion: m.Cohesion | None = None
    depth: m.Distance | None = None
    firm: StrictBool | None = None
    bearing_capacity_ratio: Annotated[Quantity, Measure("a bearing capacity ratio", "", 1, 5, 1.5)] | None = None
    safe_bearing_capacity: Annotated[Quantity, Measure("a bearing capacity", "kPa", 10, 20_000, 250)] | None = None

    @model_validator(mode="after")
    def _has_strength(self) -> Self:
        if self.friction_angle.value == 0 and not (self.cohesion and self.cohesion.value):
            raise ValueError("with a friction angle of 0 the soil has no strength. Give c_u as `cohesion`")
        return self


class Stratum(Table):
    """A layer of compressible ground, listed from the levelling pad down."""

    thickness: m.Length
    unit_weight: m.SoilWeight
    elastic_modulus: Annotated[Quantity, Measure("a soil's modulus", "kPa", 200, 1e8, 30_000)] | None = None
    compression_index: Annotated[Quantity, Measure("a compression index", "", 0.001, 10, 0.2)] | None = None
    void_ratio: Annotated[Quantity, Measure("a void ratio", "", 0.1, 15, 0.8)] | None = None
    recompression_index: Annotated[Quantity, Measure("a recompression index", "", 0.0001, 2, 0.03)] | None = None
    preconsolidation_pressure: m.Pressure | None = None

    @model_validator(mode="after")
    def _can_compress(self) -> Self:
        self.together("compression_index", "void_ratio")
        self.together("recompression_index", "preconsolidation_pressure")
        if not self.compression_index and (self.recompression_index or not self.elastic_modulus):
            raise ValueError("give `elastic_modulus`, or `compression_index` with `void_ratio`, or both")
        return self


class Soils(Table):
    reinforced: ReinforcedFill
    retained: Fill
    foundation: Foundation
    drainage: Drainage = Drainage()
    strata: list[Stratum] = Field(default=[], max_length=10)
