"""The project file, format 1, after each wall and product has inherited its defaults.

A rule between two keys reads the other key from the validation context, not from the finished table, so that
it is still applied when something else in the file is wrong and all faults are reported at once.
"""

from dataclasses import dataclass, field
from typing import Annotated, Any, Self

from pydantic import Field, StrictBool, ValidationInfo, field_validator, model_validator

from calcreport.codes import is1893
from calcreport.engine.calculation import LONGEST_TITLE
from calcreport.engine.quantities import Quantity
from calcreport.project import measures as m
from calcreport.project.fields import Choice, Measure, Table, Text, suggestion
from calcreport.project.materials import Facing, Reinforcement, Soils

MOST_WALLS = 200
MOST_LAYERS = 100
MOST_STRIPS = 6

_CLOSEST_LAYERS = 0.01


@dataclass
class Context:
    """What the file has said so far: its products and wall names, and the wall being read."""

    products: list[str]
    names: set[str] = field(default_factory=set)
    sizes: dict[str, float] = field(default_factory=dict)
    levels: list[float] = field(default_factory=list)


def _context(info: ValidationInfo) -> Context:
    assert isinstance(info.context, Context)
    return info.context


class TitleBlock(Table):
    title: Annotated[str, Text(LONGEST_TITLE, may_be_empty=False)]
    reference: m.Line = ""
    date: m.Line = ""
    revision: m.Line = ""
    designed_by: m.Line = ""
    checked_by: m.Line = ""
    approved_by: m.Line = ""


class Office(Table):
    name: m.Line = ""
    logo: Annotated[str, Text(260)] = ""


class Basis(Table):
    strict_eccentricity: StrictBool = False


_ZONE_SPELLINGS = tuple(
    (spelling, zone)
    for number, zone in enumerate(is1893.ZONE_FACTORS, 2)
    for spelling in (f"{number}", f"zone {number}", f"zone {zone}")
)


class Seismic(Table):
    wall_acceleration: m.Acceleration | None = None
    ground_acceleration: m.Acceleration | None = None
    zone: Annotated[str, Choice(tuple(is1893.ZONE_FACTORS), _ZONE_SPELLINGS)] | None = None
    importance_factor: Annotated[Quantity, Measure("an importance factor", "", 1, 2, 1.5)] | None = None
    response_reduction: Annotated[Quantity, Measure("a response reduction factor", "", 1, 5, 3)] | None = None
    period: Annotated[Quantity, Measure("a period (a time)", "s", 0.01, 4, 0.3)] | None = None
    soil_type: Annotated[str, Choice(tuple(is1893.SPECTRA), (("rock", "hard"),))] | None = None

    @model_validator(mode="after")
    def _gives_one_acceleration(self) -> Self:
        given = self.model_fields_set
        if len(given & {"wall_acceleration", "ground_acceleration", "zone"}) != 1:
            raise ValueError("give exactly one of `zone`, `ground_acceleration` and `wall_acceleration`")
        factors, spectrum = {"importance_factor", "response_reduction"}, {"period", "soil_type"}
        needed = {"zone"} | factors | (spectrum if given & spectrum else set())
        if given & (factors | spectrum) and (missing := sorted(needed - given)):
            raise ValueError(f"the spectrum of IS 1893 also needs {', '.join(missing)}. Add what is missing")
        return self


class Strip(Table):
    name: m.Name = "Strip load"
    pressure: m.Pressure
    width: m.Length
    offset: m.Distance
    horizontal_load: m.LineLoad | None = None

    @field_validator("offset")
    @classmethod
    def _lies_on_the_block(cls, offset: Quantity, info: ValidationInfo) -> Quantity:
        sizes, half = _context(info).sizes, info.data["width"].value / 2 if "width" in info.data else 0
        length = sizes.get("reinforcement_length")
        if length is not None and offset.value + half > length + 1e-9:
            raise ValueError(
                f"the strip ends {offset.value + half:g} m behind the facing, beyond the {length:g} m of "
                "reinforcement. Only a strip on the reinforced block is covered: lengthen the reinforcement, "
                "or give the load as `dead_surcharge`"
            )
        if half - offset.value > sizes.get("facing_width", half) + 1e-9:
            raise ValueError(
                f"the strip's front edge hangs out beyond the facing. Measure `offset` from the back of the "
                f'facing to the centre of the strip: "{half:g} m" for one that starts at the facing'
            )
        return offset


class Loads(Table):
    traffic: m.Pressure | None = None
    dead_surcharge: m.Pressure | None = None
    crust_thickness: m.Thickness | None = None
    strips: list[Strip] = Field(default=[], max_length=MOST_STRIPS)


class Layer(Table):
    elevation: m.Distance
    product: m.Name

    @field_validator("elevation")
    @classmethod
    def _has_its_own_level(cls, elevation: Quantity, info: ValidationInfo) -> Quantity:
        context = _context(info)
        height = context.sizes.get("height")
        if height is not None and elevation.value >= height:
            raise ValueError(
                f'"{elevation.typed}" is at or above the top of the wall ({height:g} m). '
                "Measure it up from the levelling pad, or remove the layer"
            )
        if any(abs(elevation.value - level) < _CLOSEST_LAYERS for level in context.levels):
            raise ValueError(f'another layer is already at "{elevation.typed}". Move or remove one of them')
        context.levels.append(elevation.value)
        return elevation

    @field_validator("product")
    @classmethod
    def _is_defined(cls, product: str, info: ValidationInfo) -> str:
        known = _context(info).products
        if product in known or not known:
            return product
        alike = [name for name in known if name.casefold() == product.casefold()]
        if len(alike) != 1:
            raise ValueError(
                f'the product "{product}" is not defined.{suggestion(product, known)} '
                f"Add it under [reinforcement.products], or use one of {', '.join(known)}"
            )
        return alike[0]


class SecondaryLayer(Layer):
    length: m.Length


class Wall(Table):
    name: m.Name
    height: m.Height
    embedment: m.Distance
    reinforcement_length: m.Length
    soil: Soils
    facing: Facing
    loads: Loads = Loads()
    layers: list[Layer] = Field(min_length=1, max_length=MOST_LAYERS)
    secondary_layers: list[SecondaryLayer] = Field(default=[], max_length=MOST_LAYERS)

    @model_validator(mode="before")
    @classmethod
    def _starts_afresh(cls, table: Any, info: ValidationInfo) -> Any:
        _context(info).sizes.clear()
        _context(info).levels.clear()
        return table

    @field_validator("name")
    @classmethod
    def _is_unique(cls, name: str, info: ValidationInfo) -> str:
        if name in _context(info).names:
            raise ValueError(f'another wall is already named "{name}". Give each its own name')
        _context(info).names.add(name)
        return name

    @field_validator("height", "reinforcement_length")
    @classmethod
    def _is_remembered(cls, size: Quantity, info: ValidationInfo) -> Quantity:
        _context(info).sizes[str(info.field_name)] = size.value
        return size

    @field_validator("embedment")
    @classmethod
    def _is_below_the_top(cls, embedment: Quantity, info: ValidationInfo) -> Quantity:
        if "height" in info.data and embedment.value > info.data["height"].value:
            raise ValueError("this buries the whole wall. `height` runs from the levelling pad, and includes it")
        return embedment

    @field_validator("facing")
    @classmethod
    def _is_steep(cls, facing: Facing, info: ValidationInfo) -> Facing:
        _context(info).sizes["facing_width"] = facing.block_width.value
        if facing.batter and facing.batter.value >= 10:
            raise ValueError("a batter of 10° or more needs Coulomb's K_a, which is not covered. Steepen the face")
        return facing


class Project(Table):
    format: int
    project: TitleBlock
    office: Office = Office()
    basis: Basis = Basis()
    seismic: Seismic | None = None
    reinforcement: Reinforcement
    walls: list[Wall] = Field(min_length=1, max_length=MOST_WALLS)
