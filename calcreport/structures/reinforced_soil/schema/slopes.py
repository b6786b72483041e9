"""The reinforced slopes of a project file."""

from typing import Annotated, Self

from pydantic import Field, StrictBool, model_validator

from calcreport.engine.quantities import Quantity
from calcreport.project.fields import Gradient, KeyFault, Measure, Table
from calcreport.structures.reinforced_soil.schema import measures as m
from calcreport.structures.reinforced_soil.schema.ground_models import PoreRatio
from calcreport.structures.reinforced_soil.schema.loads import EVEN_LOADS, Loads
from calcreport.structures.reinforced_soil.schema.materials import (
    MOST_STRATA,
    Drainage,
    Fill,
    Foundation,
    Ground,
    ReinforcedFill,
    Stratum,
)
from calcreport.structures.reinforced_soil.schema.sections import MOST_LAYERS, Layer, Reinforced


class _Fills(Table):
    reinforced: ReinforcedFill
    retained: Fill | None = None
    foundation: Foundation | None = None
    drainage: Drainage | None = None


class SlopeSoils(Ground, _Fills):
    """The retained soil defaults to the fill, and with no foundation the ground is firm below the toe or the strata."""

    strata: list[Stratum] = Field(default=[], max_length=1000)


class Slope(Reinforced):
    angle: Annotated[Quantity, Gradient("a slope (an angle from the horizontal)", "deg", 15, 90, 70)]
    pore_pressure_ratio: PoreRatio | None = None
    soil: SlopeSoils
    loads: Loads = Loads()
    compaction_layer: m.Spacing | None = None
    greatest_spacing: m.Spacing | None = None
    base_sliding_factor: m.Fraction | None = None
    inter_wedge_roughness: Annotated[Quantity, Measure("a roughness", "", 0, 1, 0)] | None = None
    faced: StrictBool = True
    layers: list[Layer] = Field(default=[], max_length=MOST_LAYERS)

    @model_validator(mode="after")
    def _is_covered(self) -> Self:
        if self.reinforcement_length is None and any(layer.length is None for layer in self.layers):
            raise KeyFault("reinforcement_length", 'this is missing. Add a line such as reinforcement_length = "7 m"')
        if self.soil.is_layered and len(self.soil.strata) > MOST_STRATA:
            raise ValueError(f"it has more than the limit of {MOST_STRATA} strata. Join those that are alike")
        if local := self.loads.beyond(EVEN_LOADS):
            raise ValueError(
                f"`{local[0]}` on a reinforced slope is not covered, since its wedges take only even loads. Take it "
                "off under this slope's own [slopes.loads], or use a ground model"
            )
        return self
