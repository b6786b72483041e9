"""The facings of a project file."""

from typing import Annotated, Self

from pydantic import StrictBool, model_validator

from calcreport.project.fields import ByType
from calcreport.structures.reinforced_soil.schema import measures as m


class _Facing(m.Sourced):
    type: str
    batter: m.Batter | None = None


class Stacked(_Facing):
    """Blocks or gabions."""

    block_height: m.BlockSize
    block_width: m.BlockSize
    unit_weight: m.FacingWeight
    shear_intercept: m.LineLoad | None = None
    shear_angle: m.FrictionAngle | None = None
    shear_keys: StrictBool = False
    coping_weight: m.LineLoad | None = None

    @model_validator(mode="after")
    def _has_a_whole_shear_test(self) -> Self:
        self.together("shear_intercept", "shear_angle")
        return self


class Panels(_Facing):
    thickness: m.BlockSize
    full_height: StrictBool = False


class Wrapped(_Facing):
    return_length: m.Length


class SteelMesh(_Facing):
    """Welded or woven wire, to which the layers are fastened."""


AnyFacing = Stacked | Panels | Wrapped | SteelMesh
FACINGS = ByType(
    (("block", Stacked), ("panel", Panels), ("gabion", Stacked), ("wrap-around", Wrapped), ("mesh", SteelMesh)),
    (
        ("blocks", "block"),
        ("modular block", "block"),
        ("panels", "panel"),
        ("gabions", "gabion"),
        ("wrap", "wrap-around"),
        *((name, "mesh") for name in ("steel mesh", "wire mesh", "welded mesh", "welded wire mesh")),
    ),
)
Facing = Annotated[AnyFacing, FACINGS]


def facing_width(facing: AnyFacing) -> float:
    if isinstance(facing, Wrapped | SteelMesh):
        return 0.0
    return (facing.block_width if isinstance(facing, Stacked) else facing.thickness).value
