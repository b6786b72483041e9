"""The soils of a project file."""

from typing import Annotated, Self

from pydantic import Field, StrictBool, model_validator

from calcreport.engine.quantities import Quantity
from calcreport.project.fields import Choice, KeyFault, Measure, Sieve, Table, Text
from calcreport.structures.reinforced_soil.schema import measures as m
from calcreport.structures.reinforced_soil.schema.loads import Water

FILL_SIEVES = ("75 mm", "4.75 mm", "425 micron", "75 micron", "15 micron")
DRAIN_SIEVES = ("37.5 mm", "20 mm", "12.5 mm")
MOST_STRATA = 20
_NO_STRENGTH = "with a friction angle of 0 the soil has no strength. Give c_u as `cohesion`"
_Concentration = Annotated[Quantity, Measure("a concentration in ppm", "", 0, 100_000, 50)]


class Fill(m.Sourced):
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


class Drainage(m.Sourced):
    width: m.Thickness | None = None
    passing: dict[Annotated[str, Sieve(DRAIN_SIEVES)], m.Percent] = Field(default={})


class _Strong(m.Sourced):
    friction_angle: m.FrictionAngle
    unit_weight: m.SoilWeight
    cohesion: m.Cohesion | None = None

    @model_validator(mode="after")
    def _has_strength(self) -> Self:
        if self.friction_angle.value == 0 and not (self.cohesion and self.cohesion.value):
            raise ValueError(_NO_STRENGTH)
        return self


class Foundation(_Strong):
    depth: m.Distance | None = None
    firm: StrictBool | None = None
    rock: StrictBool = False
    bearing_capacity_ratio: Annotated[Quantity, Measure("a bearing capacity ratio", "", 1, 5, 1.5)] | None = None
    safe_bearing_capacity: Annotated[Quantity, Measure("a bearing capacity", "kPa", 10, 20_000, 250)] | None = None
    factored_bearing_resistance: Annotated[Quantity, Measure("a bearing resistance", "kPa", 10, 20_000, 500)] | None = (
        None
    )


Modulus = Annotated[Quantity, Measure("a soil's modulus", "kPa", 200, 1e8, 30_000)]


class Stratum(m.Sourced):
    """A layer of the ground, listed from the top down."""

    name: Annotated[str, Text(40)] = ""
    thickness: Annotated[Quantity, Measure("a thickness (a length)", "m", 0.02, 100, 2)]
    unit_weight: m.SoilWeight
    friction_angle: m.FrictionAngle | None = None
    cohesion: m.Cohesion | None = None
    undrained_strength: Annotated[Quantity, Measure("a strength (a pressure)", "kPa", 1, 2000, 40)] | None = None
    elastic_modulus: Modulus | None = None
    compression_index: Annotated[Quantity, Measure("a compression index", "", 0.001, 10, 0.2)] | None = None
    void_ratio: Annotated[Quantity, Measure("a void ratio", "", 0.1, 15, 0.8)] | None = None
    recompression_index: Annotated[Quantity, Measure("a recompression index", "", 0.0001, 2, 0.03)] | None = None
    preconsolidation_pressure: m.Pressure | None = None

    @property
    def has_strength(self) -> bool:
        return bool(self.friction_angle or self.undrained_strength)

    @property
    def can_settle(self) -> bool:
        return bool(self.elastic_modulus or self.compression_index)

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        self.together("compression_index", "void_ratio")
        self.together("recompression_index", "preconsolidation_pressure")
        if self.recompression_index and not self.compression_index:
            raise KeyFault("compression_index", "this is missing. A recompression index needs it, and `void_ratio`")
        if self.cohesion and not self.friction_angle:
            raise KeyFault("friction_angle", 'this is missing. If the cohesion is c_u, add friction_angle = "0 deg"')
        if self.friction_angle and self.friction_angle.value == 0:
            if self.undrained_strength and self.cohesion:
                raise KeyFault("undrained_strength", "with a friction angle of 0 the cohesion is c_u. Give c_u once")
            if not (self.undrained_strength or (self.cohesion and self.cohesion.value)):
                raise ValueError(_NO_STRENGTH)
        return self


class Zone(_Strong):
    """Soil that is replaced or improved, from the pad down."""

    depth: m.Distance
    width: m.Length
    in_front: m.Distance | None = None
    elastic_modulus: Modulus | None = None


class Ground(m.Sourced):
    """What lies under a wall or a slope, besides its foundation soil."""

    strata: list[Stratum] = Field(default=[], max_length=MOST_STRATA)
    strata_from: Annotated[str, Choice(("pad", "ground"), (("ground level", "ground"), ("toe", "pad")))] = "pad"
    improved: Zone | None = None

    @property
    def is_layered(self) -> bool:
        """Whether any of it has a strength of its own."""
        return self.improved is not None or any(stratum.has_strength for stratum in self.strata)


class Profile(Ground):
    """One borehole. What it gives replaces the project's."""

    foundation: Foundation | None = None
    water: Water | None = None


class _Fills(Table):
    reinforced: ReinforcedFill
    retained: Fill
    foundation: Foundation
    drainage: Drainage = Drainage()


class Soils(Ground, _Fills):
    pass
