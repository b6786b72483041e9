"""The soils, the facing and the reinforcement of a project file."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from calcreport.project import measures as m
from calcreport.project.fields import Choice, Table, Text

MOST_PRODUCTS = 50


class Fill(Table):
    friction_angle: m.FillAngle
    unit_weight: m.SoilWeight
    cohesion: m.Cohesion | None = None


class Foundation(Table):
    friction_angle: m.FrictionAngle
    unit_weight: m.SoilWeight
    cohesion: m.Cohesion | None = None

    @model_validator(mode="after")
    def _has_strength(self) -> Self:
        if self.friction_angle.value == 0 and not (self.cohesion and self.cohesion.value):
            raise ValueError("with a friction angle of 0 the soil has no strength. Give c_u as `cohesion`")
        return self


class Soils(Table):
    reinforced: Fill
    retained: Fill
    foundation: Foundation


class Facing(Table):
    type: Annotated[str, Choice(("block",), (("blocks", "block"), ("modular block", "block")))]
    block_height: m.BlockSize
    block_width: m.BlockSize
    unit_weight: m.FacingWeight
    batter: m.Batter | None = None


class Product(Table):
    type: Annotated[str, Choice(("geogrid",))]
    ultimate_strength: m.Strength
    durability_factor: m.ReductionFactor
    installation_factor: m.ReductionFactor
    creep_factor: m.ReductionFactor
    sliding_interaction: m.Interaction
    pullout_interaction: m.Interaction
    scale_correction: m.Fraction
    coverage_ratio: m.Fraction | None = None
    connection_intercept: m.LineLoad
    connection_angle: m.FrictionAngle


class Reinforcement(Table):
    products: dict[Annotated[str, Text(24, may_be_empty=False)], Product] = Field(
        min_length=1, max_length=MOST_PRODUCTS
    )
