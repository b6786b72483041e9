"""The tables of walls, slopes and ground models, after each wall and product has inherited its defaults."""

import math
from typing import Annotated, Self

from pydantic import Field, StrictBool, ValidationInfo, field_validator, model_validator

from calcreport.codes.bases import CODES, Code
from calcreport.engine.quantities import Quantity, read_quantity
from calcreport.project.common import MOST_STRUCTURES, CommonTables
from calcreport.project.fields import Chainage, Choice, KeyFault, Measure, Table, Years, chainage_text
from calcreport.structures.reinforced_soil.schedule.keys import Schedule, ScheduleAccount
from calcreport.structures.reinforced_soil.schema import measures as m
from calcreport.structures.reinforced_soil.schema.context import context_of
from calcreport.structures.reinforced_soil.schema.cover import Cover
from calcreport.structures.reinforced_soil.schema.facings import AnyFacing, Facing, facing_width
from calcreport.structures.reinforced_soil.schema.factors import OwnFactors
from calcreport.structures.reinforced_soil.schema.ground_models import GroundModel
from calcreport.structures.reinforced_soil.schema.loads import Backfill, Front, Loads, Seismic, Water
from calcreport.structures.reinforced_soil.schema.materials import Profile, Soils
from calcreport.structures.reinforced_soil.schema.package import Details, Rates
from calcreport.structures.reinforced_soil.schema.products import AnyProduct, Reinforcement
from calcreport.structures.reinforced_soil.schema.sections import MOST_LAYERS, Layer, Reinforced
from calcreport.structures.reinforced_soil.schema.slopes import Slope
from calcreport.structures.reinforced_soil.schema.stations import Ramp, Stations

MOST_WALLS = MOST_STRUCTURES
#: The keys of a wall that say where it stands, and change none of its checks while they fit its height.
PLACE = (
    "chainage_from",
    "chainage_to",
    "side",
    "pad_level",
    "top_levels",
    "ground_levels",
    "stations",
    "typical_section",
)


class Basis(Table):
    code: Annotated[str, Choice(tuple(CODES), (("IRC:SP:102", "irc"), ("fhwa", "fhwa-asd"), ("lrfd", "fhwa-lrfd")))] = (
        "irc"
    )
    strict_eccentricity: StrictBool = False
    front_resistance: Annotated[str, Choice(("none", "at rest", "passive"))] = "none"
    front_wall_friction: m.FrictionAngle | None = None
    design_life: Annotated[Quantity, Years("a design life in years", "", 1, 200, 75)] | None = None
    factors: OwnFactors = OwnFactors()

    @property
    def rules(self) -> Code:
        return CODES[self.code]

    def steel_life(self, wall: "Wall") -> Quantity | None:
        """The years for which steel corrodes, where the basis counts them."""
        lives = self.rules.lives
        return self.design_life or read_quantity(f"{lives[wall.loads.bridge_seat is not None]}") if lives else None

    @model_validator(mode="after")
    def _allows_front_resistance(self) -> Self:
        if self.front_resistance != "none" and not self.rules.allows_front_resistance:
            raise KeyFault("front_resistance", 'this is allowed only with code = "bs8006". Remove it')
        if (self.front_resistance == "passive") != (self.front_wall_friction is not None):
            raise KeyFault("front_wall_friction", 'give it with front_resistance = "passive", and only then')
        return self

    @model_validator(mode="after")
    def _has_those_factors(self) -> Self:
        for name in (name for name in self.factors.given if name not in self.rules.factors):
            raise KeyFault(
                "factors", f'code = "{self.code}" has no factor `{name}`. Use any of {", ".join(self.rules.factors)}'
            )
        return self


class ToeBeam(Table):
    dowel_spacing: m.Spacing
    dowel_capacity: m.Force


class Neighbour(Table):
    """The settlement at another point along the wall."""

    settlement: Annotated[Quantity, Measure("a settlement (a length)", "m", 0, 2, 0.02)]
    distance: m.Length


class PrimaryLayer(Layer):
    @field_validator("length")
    @classmethod
    def _reaches_under_the_seat(cls, length: Quantity, info: ValidationInfo) -> Quantity:
        if length.value < (loaded := context_of(info).sizes.get("seat", 0)) - 1e-9:
            raise ValueError(f"the bridge seat ends {loaded:g} m behind the facing, beyond this layer. Lengthen it")
        return length


class SecondaryLayer(Layer):
    length: m.Length


class Wall(Reinforced):
    embedment: m.Distance
    soil: Soils
    facing: Facing
    loads: Loads = Loads()
    backfill: Backfill | None = None
    front: Front | None = None
    water: Water | None = None
    toe_beam: ToeBeam | None = None
    on_existing_road: StrictBool = False
    thrust_share: Annotated[Quantity, Measure("a share of the earth pressure", "", 0, 1, 0.5)] | None = None
    neighbour: Neighbour | None = None
    chainage_from: Annotated[float, Chainage()] | None = None
    chainage_to: Annotated[float, Chainage()] | None = None
    side: m.Side | None = None
    pad_level: m.Level | None = None
    #: At its two chainages, for the elevation.
    top_levels: Annotated[list[m.Level], Field(min_length=2, max_length=2)] | None = None
    ground_levels: Annotated[list[m.Level], Field(min_length=2, max_length=2)] | None = None
    #: The levels along it, from which any of its sizes that are not typed are derived.
    stations: Stations | None = None
    #: Stretches with one name here, and the same height, layers, ground and loads, are calculated as one section.
    typical_section: m.Name | None = None
    #: It stands across the ramp that ends here. Its `stations` are derived, and run from its left end.
    closes_ramp_at: Annotated[float, Chainage()] | None = None
    stands_on: m.SectionName | None = None
    setback: m.Distance | None = None
    back_to_back_with: m.SectionName | None = None
    width: m.Length | None = None
    layers: list[PrimaryLayer] = Field(default=[], max_length=MOST_LAYERS)
    secondary_layers: list[SecondaryLayer] = Field(default=[], max_length=MOST_LAYERS)

    _cover: Cover = Cover()

    @property
    def cover(self) -> Cover:
        return self._cover

    def covering(self, cover: Cover) -> "Wall":
        wall = self.model_copy()
        wall._cover = cover
        return wall

    @property
    def lean(self) -> float:
        """How far the face moves back in a metre of height."""
        return math.tan(math.radians(self.facing.batter.value)) if self.facing.batter else 0.0

    @property
    def sloping(self) -> Backfill | None:
        """The backfill, unless it is level after all."""
        fill = self.backfill
        return fill if fill and fill.angle.value and (fill.rise is None or fill.rise.value) else None

    @property
    def falling(self) -> Front | None:
        """The ground in front, unless it is level after all."""
        front = self.front
        return front if front and front.slope.value and (front.height is None or front.height.value) else None

    @property
    def crust_at_face(self) -> float:
        """The thickness of the crust that stands in the mechanical height. The rest lies on the fill above the wall."""
        crust, fill = self.loads.crust_thickness, self.sloping
        if crust is None or self.loads.bridge_seat:
            return 0.0
        return max(crust.value - fill.rise.value, 0) if fill and fill.rise else crust.value

    def surface_at(self, x: float) -> float:
        """The height above the facing of all that is laid on this wall, at a distance behind its face."""
        fill, loads = self.sloping, self.loads
        rise = (
            min(x * math.tan(math.radians(fill.angle.value)), fill.rise.value if fill.rise else math.inf) if fill else 0
        )
        laid = loads.crust_thickness, loads.bridge_seat.height if loads.bridge_seat else None
        return rise + sum(thickness.value for thickness in laid if thickness)

    def length_of(self, layer: Layer) -> Quantity:
        length = layer.length or self.reinforcement_length
        assert length
        return length

    @property
    def usual_length(self) -> Quantity | None:
        """`reinforcement_length`, or else that of the lowest layer."""
        lowest = min(self.layers, key=lambda layer: layer.elevation.value, default=None)
        return self.reinforcement_length or (lowest.length if lowest else None)

    @property
    def pad(self) -> float:
        return self.pad_level.value if self.pad_level else 0.0

    @model_validator(mode="after")
    def _has_whole_links(self) -> Self:
        self.together("chainage_from", "chainage_to")
        if self.chainage_from is not None and self.chainage_from == self.chainage_to:
            raise KeyFault("chainage_to", "the section has no length. Give where it ends")
        if self.reinforcement_length is None and any(layer.length is None for layer in self.layers):
            raise KeyFault(
                "reinforcement_length",
                'this is missing. Add a line such as reinforcement_length = "7 m", or give every layer a `length`',
            )
        if self.secondary_layers and not self.layers:
            raise KeyFault("secondary_layers", "there are no primary `layers`. Add them, or leave both to `design`")
        self.together("stands_on", "setback")
        if self.stands_on and self.falling:
            raise KeyFault(
                "front",
                f'the ground in front of a tier is the top of the one below. Give "{self.stands_on}" a backfill',
            )
        self.together("back_to_back_with", "width")
        return self

    @model_validator(mode="after")
    def _fits_its_stations(self) -> Self:
        if not self.stations:
            return self
        for key, station in (("chainage_from", self.stations[0]), ("chainage_to", self.stations[-1])):
            if abs(getattr(self, key) - station.chainage) > 0.0011:
                raise KeyFault(key, f"its `stations` have {chainage_text(station.chainage)} here. Correct one of them")
        ends = self.stations[0], self.stations[-1]
        at_ends = {"top_levels": [one.level for one in ends], "ground_levels": [one.ground_level.value for one in ends]}
        for key, given in at_ends.items():
            if any(abs(typed.value - level) > 0.0011 for typed, level in zip(getattr(self, key), given, strict=True)):
                raise KeyFault(
                    key, "these differ from the first and last of its `stations`. Correct them, or remove this key"
                )
        if any(one.road_level for one in self.stations) and self.sloping and self.sloping.rise is None:
            raise KeyFault(
                "stations", "the backfill has no `rise`, so the road's level does not give the wall's top. Add it"
            )
        for one in self.stations:
            if (top := one.top(self.surface_at(1e6))) < self.pad - 1e-6:
                raise KeyFault(
                    "stations",
                    f"at {chainage_text(one.chainage)} the top of the facing ({top:.3f} m) is below the pad "
                    f"({self.pad:.3f} m). Correct the levels or the crust, or end the wall before this chainage",
                )
        return self

    @field_validator("embedment")
    @classmethod
    def _is_below_the_top(cls, embedment: Quantity, info: ValidationInfo) -> Quantity:
        if "height" in info.data and embedment.value > info.data["height"].value:
            raise ValueError("this buries the whole wall. `height` runs from the levelling pad, and includes it")
        return embedment

    @field_validator("facing")
    @classmethod
    def _has_a_width(cls, facing: AnyFacing, info: ValidationInfo) -> AnyFacing:
        context_of(info).sizes["facing_width"] = facing_width(facing)
        return facing


class Project(CommonTables):
    basis: Basis = Basis()
    seismic: Seismic | None = None
    reinforcement: Reinforcement | None = None
    profiles: dict[m.Name, Profile] = Field(default={}, max_length=MOST_WALLS)
    ramp: Ramp = Ramp()
    details: Details = Details()
    rates: Rates = Rates()
    schedule: Schedule | None = None
    schedule_account: ScheduleAccount | None = None
    walls: list[Wall] = Field(default=[], max_length=MOST_WALLS)
    slopes: list[Slope] = Field(default=[], max_length=MOST_WALLS)
    ground_models: list[GroundModel] = Field(default=[], max_length=MOST_WALLS)
    #: The tables at the top of the file, and the defaults among them that nothing inherits.
    _tables: tuple[str, ...] = ()
    _strays: tuple[str, ...] = ()
    #: The keys that still hold an example's value.
    _examples: tuple[str, ...] = ()

    @property
    def products(self) -> dict[str, AnyProduct]:
        return self.reinforcement.products if self.reinforcement else {}

    @property
    def zone(self) -> str | None:
        return (self.seismic.zone or self.seismic.site_zone) if self.seismic else None

    @model_validator(mode="after")
    def _has_something_to_work(self) -> Self:
        if not (self.walls or self.slopes or self.ground_models):
            raise KeyFault("walls", "there is nothing to work. Add [[walls]], [[slopes]] or [[ground_models]]")
        if (self.walls or self.slopes) and self.reinforcement is None:
            raise KeyFault("reinforcement", "this is missing. Add [reinforcement] and [reinforcement.products]")
        return self

    def awaits_sides(self, wall: Wall) -> bool:
        """Whether it is a closing wall that cannot be designed yet, since the side walls' pads may still move."""
        return wall.closes_ramp_at is not None and not all(other.layers for other in self.walls if other.side)

    def above(self, wall: Wall) -> Wall | None:
        return next((other for other in self.walls if other.stands_on == wall.name), None)

    def below(self, wall: Wall) -> Wall | None:
        return next((other for other in self.walls if other.name == wall.stands_on), None)

    def stack(self, wall: Wall) -> list[Wall]:
        """The tiers that a wall is one of, from the lowest."""
        tiers = [wall]
        while tiers[0].stands_on and (lower := self.below(tiers[0])):
            tiers.insert(0, lower)
        while upper := self.above(tiers[-1]):
            tiers.append(upper)
        return tiers

    def linked(self, wall: Wall) -> list[Wall]:
        """It, and every wall that it stands on, carries or backs onto, however far removed."""
        group = [wall]
        for one in group:
            near = [self.above(one), self.below(one), self.behind(one)]
            group += [other for other in near if other and all(other is not known for known in group)]
        return group

    def behind(self, wall: Wall) -> Wall | None:
        """The wall that stands back to back with this one, whichever of the two names the other."""
        linked = (o for o in self.walls if o.back_to_back_with == wall.name or o.name == wall.back_to_back_with)
        return next(linked, None)
