"""What walls, slopes and ground models have in common in a project file."""

from typing import Annotated, Any

from pydantic import Field, StrictBool, ValidationInfo, field_validator, model_validator

from calcreport.codes.kinds import CURABLE
from calcreport.engine.quantities import Quantity
from calcreport.project.fields import Choice, Count, Measure, Table, suggestion
from calcreport.structures.reinforced_soil.schema import measures as m
from calcreport.structures.reinforced_soil.schema.context import context_of
from calcreport.structures.reinforced_soil.schema.points import Points

MOST_LAYERS = 100

_CLOSEST_LAYERS = 0.01
_ACCEPTED_AS = (("bearing", "inclined bearing"), ("inclined", "inclined bearing"), ("toppling", "crest"))


class Section(Table):
    name: m.SectionName

    @field_validator("name")
    @classmethod
    def _is_unique(cls, name: str, info: ValidationInfo) -> str:
        if name in context_of(info).names:
            raise ValueError(f'another section is already named "{name}". Give each its own name')
        context_of(info).names.add(name)
        return name


class Design(Table):
    """What `design` may use for a section that has no layers."""

    length_step: Annotated[Quantity, Measure("a step of length", "m", 0.01, 5, 0.1)] | None = None
    greatest_length: m.Length | None = None
    level_step: Annotated[Quantity, Measure("a step between levels (a length)", "m", 0.05, 2, 0.2)] | None = None
    levels: list[m.Distance] = Field(default=[], max_length=MOST_LAYERS)
    products: list[m.Name] = Field(default=[])
    most_products: Annotated[int, Count(1, 50)] | None = None
    secondary_layers: StrictBool = True
    secondary_length: m.Length | None = None
    continuous_levels: StrictBool | None = None
    horizontal_spacings: list[m.Spacing] = Field(default=[], max_length=6)
    spacing: Annotated[str, Choice(("regular", "free"))] = "regular"
    accept: list[Annotated[str, Choice(tuple(CURABLE), _ACCEPTED_AS)]] = Field(default=[], max_length=20)
    typical_sections: StrictBool = False
    pad_step: m.BlockSize | None = None
    least_step_length: Annotated[Quantity, Measure("the length of a step", "m", 0.5, 200, 10)] | None = None
    height_step: Annotated[Quantity, Measure("a step of height", "m", 0.1, 4, 0.8)] | None = None
    effort: Annotated[int, Count(1, 10_000)] | None = None

    @field_validator("products")
    @classmethod
    def _are_defined(cls, products: list[str], info: ValidationInfo) -> list[str]:
        return [_defined(product, info) for product in products]


class Reinforced(Section):
    """A wall or a slope."""

    height: m.Height
    reinforcement_length: m.Length | None = None
    design: Design = Design()
    profile: m.Name | None = None
    surface: Points | None = None

    @model_validator(mode="before")
    @classmethod
    def _starts_afresh(cls, table: Any, info: ValidationInfo) -> Any:
        context_of(info).sizes.clear()
        context_of(info).levels.clear()
        return table

    @field_validator("height", "reinforcement_length")
    @classmethod
    def _is_remembered(cls, size: Quantity, info: ValidationInfo) -> Quantity:
        context_of(info).sizes[str(info.field_name)] = size.value
        return size


class Layer(Table):
    elevation: m.Distance
    product: m.Name
    length: m.Length | None = None
    horizontal_spacing: m.Spacing | None = None

    @field_validator("elevation")
    @classmethod
    def _has_its_own_level(cls, elevation: Quantity, info: ValidationInfo) -> Quantity:
        context = context_of(info)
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
        return _defined(product, info)


def _defined(product: str, info: ValidationInfo) -> str:
    known = context_of(info).products
    if product in known or not known:
        return product
    alike = [name for name in known if name.casefold() == product.casefold()]
    if len(alike) != 1:
        raise ValueError(
            f'the product "{product}" is not defined.{suggestion(product, known)} '
            f"Add it under [reinforcement.products], or use one of {', '.join(known)}"
        )
    return alike[0]
