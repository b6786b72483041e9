"""What a project file puts on and around a wall: loads, sloping ground, water and earthquake."""

from collections.abc import Collection
from typing import Annotated, Self

from pydantic import Field, StrictBool, ValidationInfo, field_validator, model_validator

from calcreport.codes import is1893
from calcreport.engine.quantities import Quantity
from calcreport.project.fields import Choice, KeyFault, Measure, Table
from calcreport.structures.reinforced_soil.schema import measures as m
from calcreport.structures.reinforced_soil.schema.context import context_of

MOST_STRIPS = 6
EVEN_LOADS = frozenset({"traffic", "traffic_offset", "dead_surcharge", "crust_thickness", "kerb_retains_crust"})

_ZONE_SPELLINGS = tuple(
    (spelling, zone)
    for number, zone in enumerate(is1893.ZONE_FACTORS, 2)
    for spelling in (f"{number}", f"zone {number}", f"zone {zone}")
)
_Zone = Annotated[str, Choice(tuple(is1893.ZONE_FACTORS), _ZONE_SPELLINGS)]


class Seismic(m.Sourced):
    wall_acceleration: m.Acceleration | None = None
    ground_acceleration: m.Acceleration | None = None
    external_acceleration: m.Acceleration | None = None
    one_second_acceleration: (
        Annotated[Quantity, Measure("a spectral acceleration as a fraction of g", "", 0.01, 2, 0.2)] | None
    ) = None
    allowed_movement: Annotated[Quantity, Measure("a movement (a length)", "m", 0.001, 0.3, 0.05)] | None = None
    zone: _Zone | None = None
    site_zone: _Zone | None = None
    importance_factor: Annotated[Quantity, Measure("an importance factor", "", 1, 2, 1.5)] | None = None
    response_reduction: Annotated[Quantity, Measure("a response reduction factor", "", 1, 5, 3)] | None = None
    period: Annotated[Quantity, Measure("a period (a time)", "s", 0.01, 4, 0.3)] | None = None
    soil_type: Annotated[str, Choice(tuple(is1893.SPECTRA), (("rock", "hard"),))] | None = None
    method: Annotated[str, Choice(("annexure A3", "whole block"))] = "annexure A3"

    @model_validator(mode="after")
    def _gives_one_acceleration(self) -> Self:
        given = self.model_fields_set
        if len(given & {"wall_acceleration", "ground_acceleration", "zone"}) != 1 or given >= {"zone", "site_zone"}:
            raise ValueError(
                "give exactly one of `zone`, `ground_acceleration` and `wall_acceleration`. Beside an acceleration, "
                "name the zone as `site_zone`"
            )
        if self.external_acceleration and not self.allowed_movement:
            raise KeyFault(
                "allowed_movement",
                "a separate acceleration lets the wall slide. Give what the client allows, such as "
                'allowed_movement = "50 mm"',
            )
        if not self.one_second_acceleration:
            self.together("external_acceleration", "allowed_movement")
        factors, spectrum = {"importance_factor", "response_reduction"}, {"period", "soil_type"}
        needed = {"zone"} | factors | (spectrum if given & spectrum else set())
        if given & (factors | spectrum) and (missing := sorted(needed - given)):
            raise ValueError(f"the spectrum of IS 1893 also needs {', '.join(missing)}. Add what is missing")
        return self


class Footing(m.Sourced):
    width: m.Length
    offset: m.Distance
    horizontal_load: m.LineLoad | None = None

    @field_validator("offset")
    @classmethod
    def _is_behind_the_face(cls, offset: Quantity, info: ValidationInfo) -> Quantity:
        half = info.data["width"].value / 2 if "width" in info.data else 0
        if half - offset.value > context_of(info).sizes.get("facing_width", half) + 1e-9:
            raise ValueError(
                f"its front edge hangs out beyond the facing. Measure `offset` from the back of the "
                f'facing to the centre of the strip: "{half:g} m" for one that starts at the facing'
            )
        return offset

    @property
    def rear(self) -> float:
        return self.offset.value + self.width.value / 2


class Strip(Footing):
    """A strip load, anywhere behind the face. With `impact` it is a crash barrier on its friction slab."""

    name: m.Name = "Strip load"
    pressure: m.Pressure
    live: StrictBool = False
    slab: StrictBool = True
    impact: m.LineLoad | None = None
    vehicle_force: m.Force | None = None
    slab_length: m.Length | None = None
    impact_height: m.Thickness | None = None
    centroid: m.Distance | None = None

    @model_validator(mode="after")
    def _has_a_whole_slab(self) -> Self:
        self.together("vehicle_force", "slab_length", "impact_height", "centroid")
        if self.vehicle_force and not self.impact:
            raise KeyFault("impact", 'a barrier needs it. Add a line such as impact = "3 t/m"')
        if self.live and self.impact:
            raise KeyFault("live", "a barrier and its slab are always there. Give any live load as a strip of its own")
        if self.centroid and self.centroid.value > self.width.value:
            raise KeyFault("centroid", "this lies behind the slab. Measure it from the slab's front edge")
        return self


class BridgeSeat(Footing):
    height: Annotated[Quantity, Measure("a seat's height (a length)", "m", 0, 6, 2)]
    dead_load: m.LineLoad
    live_load: m.LineLoad
    bearing_friction: m.LineLoad | None = None
    #: The part of the dead load that is fill. Places are measured from the seat's toe and its underside.
    heel_fill: m.LineLoad | None = None
    heel_fill_offset: m.Distance | None = None
    dead_load_offset: m.Distance | None = None
    live_load_offset: m.Distance | None = None
    bearing_offset: m.Distance | None = None
    bearing_height: m.Distance | None = None
    fill_friction_angle: m.FillAngle | None = None

    @model_validator(mode="after")
    def _has_its_loads_on_it(self) -> Self:
        self.together("heel_fill", "heel_fill_offset")
        if self.heel_fill and self.heel_fill.value > self.dead_load.value:
            raise KeyFault("heel_fill", "this is more than `dead_load`, which includes it. Mend one of them")
        for key in ("heel_fill_offset", "dead_load_offset", "live_load_offset", "bearing_offset"):
            if (place := getattr(self, key)) and place.value > self.width.value:
                raise KeyFault(key, "this lies behind the seat. Measure it from the seat's front edge")
        return self

    @field_validator("offset")
    @classmethod
    def _lies_on_the_block(cls, offset: Quantity, info: ValidationInfo) -> Quantity:
        sizes = context_of(info).sizes
        rear = sizes["seat"] = offset.value + (info.data["width"].value / 2 if "width" in info.data else 0)
        if rear > (length := sizes.get("reinforcement_length", rear)) + 1e-9:
            raise ValueError(
                f"the seat ends {rear:g} m behind the facing, beyond the {length:g} m of reinforcement that must carry "
                "it. Lengthen that, or give a footing behind the block as a dead and a live strip"
            )
        return offset


class Pad(Footing):
    name: m.Name = "Pad footing"
    force: m.Force
    length: m.Length
    live: StrictBool = False


class Loads(m.Sourced):
    traffic: m.Pressure | None = None
    traffic_offset: m.Distance | None = None
    dead_surcharge: m.Pressure | None = None
    crust_thickness: m.Thickness | None = None
    kerb_retains_crust: StrictBool = False
    strips: list[Strip] = Field(default=[], max_length=MOST_STRIPS)
    pads: list[Pad] = Field(default=[], max_length=MOST_STRIPS)
    bridge_seat: BridgeSeat | None = None

    def beyond(self, keys: Collection[str]) -> list[str]:
        """The loads that are given, besides these."""
        return [key for key, given in self if given and key not in (*keys, "source")]

    @model_validator(mode="after")
    def _has_one_barrier(self) -> Self:
        if sum(strip.impact is not None for strip in self.strips) > 1:
            raise KeyFault("strips", "two strips have `impact`. Keep it on the crash barrier at the face")
        return self


class Backfill(Table):
    """Fill that slopes up from the top of the facing, and levels off after `rise` if that is given."""

    angle: m.Slope
    rise: Annotated[Quantity, Measure("a height", "m", 0, 100, 2)] | None = None


class Front(Table):
    """Ground that falls away in front, beyond a level `bench`, by `height` if that is given."""

    slope: m.Slope
    bench: m.Distance | None = None
    height: Annotated[Quantity, Measure("a height", "m", 0, 100, 6)] | None = None


class Water(m.Sourced):
    depth_below_pad: m.Distance | None = None
    level: m.Distance | None = None
    level_in_front: m.Distance | None = None
    drawdown: m.Distance | None = None

    @model_validator(mode="after")
    def _is_one_thing(self) -> Self:
        if (self.depth_below_pad is None) == (self.level is None):
            raise ValueError("give one of `depth_below_pad` (a water table) and `level` (water in the fill)")
        self.together("level", "level_in_front")
        if self.level and self.level_in_front and self.level_in_front.value > self.level.value:
            raise KeyFault("level_in_front", "this is above `level`, but the fill floods too. Raise `level` to it")
        return self
