"""The reinforcement products of a project file."""

from typing import Annotated, Self

from pydantic import Field, StrictBool, model_validator

from calcreport.engine.quantities import Quantity, read_quantity
from calcreport.engine.units import read_unit
from calcreport.project.fields import ByType, Choice, KeyFault, Measure, Table, Text
from calcreport.structures.reinforced_soil.schema import measures as m

MOST_PRODUCTS = 50


class _Product(m.Sourced):
    type: str
    sliding_interaction: m.Interaction
    price: Annotated[Quantity, Measure("a price for a square metre", "", 1e-6, 1e9, 180)] | None = None
    horizontal_spacing: m.Spacing | None = None
    anchor_width: m.Section | None = None
    anchor_height: m.Section | None = None

    @model_validator(mode="after")
    def _has_a_whole_anchor(self) -> Self:
        if self.anchor_width or self.anchor_height:
            self.together("anchor_width", "anchor_height", "horizontal_spacing")
        return self


class Polymer(_Product):
    """A geogrid, a geotextile or a strap. A strength is for a metre of its own width, or a force for one strap."""

    ultimate_strength: m.StrapStrength | None = None
    design_strength: m.StrapStrength | None = None
    width: Annotated[Quantity, Measure("a strap's width (a length)", "m", 0.01, 5, 0.09)] | None = None
    manufacturing_factor: m.ReductionFactor | None = None
    durability_factor: m.ReductionFactor | None = None
    installation_factor: m.ReductionFactor | None = None
    creep_factor: m.ReductionFactor | None = None
    creep_reduction_factor: Annotated[Quantity, Measure("a creep reduction factor", "", 0.1, 1, 0.6)] | None = None
    pullout_interaction: m.Interaction
    scale_correction: m.Fraction
    coverage_ratio: m.Fraction | None = None
    inextensible: StrictBool = False
    connection_intercept: m.LineLoad | None = None
    connection_angle: m.FrictionAngle | None = None
    connection_limit: m.Strength | None = None
    connection_strength: m.StrapStrength | None = None
    connection_test: Annotated[str, Choice(("quick", "long-term"), (("long term", "long-term"),))] | None = None
    lot_strength: m.StrapStrength | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        self.together("connection_intercept", "connection_angle")
        if self.creep_factor and self.creep_reduction_factor:
            raise KeyFault(
                "creep_factor",
                "give one of `creep_factor` (1 or more, divides) and `creep_reduction_factor` (1 or less, multiplies)",
            )
        self._has_one_strength()
        self._has_a_coverage()
        return self

    @property
    def can_reduce(self) -> bool:
        """Whether it has the factors that a quick connection test needs."""
        return bool(self.durability_factor and (self.creep_factor or self.creep_reduction_factor))

    def _has_one_strength(self) -> None:
        if self.design_strength and self.ultimate_strength:
            raise KeyFault("design_strength", "this takes the place of `ultimate_strength`. Give one of the two")
        if self.design_strength and self.lot_strength:
            raise KeyFault("lot_strength", "this is compared with `ultimate_strength`. Give that, or remove this")
        if self.design_strength:
            return
        needed = {
            "ultimate_strength": (self.ultimate_strength, '"80 kN/m", or the long-term `design_strength`'),
            "durability_factor": (self.durability_factor, "1.15"),
            "installation_factor": (self.installation_factor, "1.15"),
            "creep_factor": (self.creep_factor or self.creep_reduction_factor, "1.5"),
        }
        for key, (given, sample) in needed.items():
            if given is None:
                raise KeyFault(key, f"this is missing. Add a line such as {key} = {sample}")
        if self.lot_strength and is_force(self.lot_strength) != is_force(self.ultimate_strength):
            raise KeyFault("lot_strength", "give it as `ultimate_strength` is given: for one strap, or for a metre")

    def _has_a_coverage(self) -> None:
        if (
            any(map(is_force, (self.ultimate_strength, self.design_strength, self.connection_strength)))
            and not self.width
        ):
            raise KeyFault(
                "width",
                "a strength in kN is that of one strap, so this is needed. Add the strap's `width` and "
                "`horizontal_spacing`, or give the strength in kN/m",
            )
        if self.width is None:
            if self.type == "polymer strap" and self.coverage_ratio is None:
                raise KeyFault("coverage_ratio", "a strap needs it. Give it, or the `width` and `horizontal_spacing`")
            return
        self.together("width", "horizontal_spacing")
        if self.coverage_ratio:
            raise KeyFault("coverage_ratio", "this follows from `width` and `horizontal_spacing`. Remove it")
        if self.horizontal_spacing and self.width.value > self.horizontal_spacing.value:
            raise KeyFault("horizontal_spacing", "the straps overlap. Give the distance between their centres")


class _Steel(_Product):
    ultimate_stress: m.SteelStress | None = None
    yield_stress: Annotated[Quantity, Measure("a steel's yield stress", "kPa", 150_000, 1_800_000, 450_000)] | None = (
        None
    )
    sacrificial_thickness: Annotated[Quantity, Measure("a sacrificial thickness", "m", 0.0005, 0.005, 0.0005)] = Field(
        default=read_quantity("0.5 mm"), validate_default=False
    )
    zinc_coating: Annotated[Quantity, Measure("a coating's thickness", "m", 0, 0.002, 0.00014)] | None = None

    @model_validator(mode="after")
    def _has_a_strength(self) -> Self:
        if not (self.ultimate_stress or self.yield_stress):
            raise KeyFault("ultimate_stress", 'this is missing. Add a line such as ultimate_stress = "490 MPa"')
        if self.ultimate_stress and self.yield_stress and self.yield_stress.value > self.ultimate_stress.value:
            raise KeyFault("yield_stress", "this is above `ultimate_stress`. The two may have been exchanged")
        return self

    def _outlasts_corrosion(self, key: str) -> None:
        if getattr(self, key).value <= 2 * self.sacrificial_thickness.value:
            raise KeyFault(key, "corrosion of both faces leaves nothing of it. Use thicker steel")


class SteelStrip(_Steel):
    width: m.Section
    thickness: m.Section
    horizontal_spacing: m.Spacing
    surface: Annotated[str, Choice(("ribbed", "plain"), (("smooth", "plain"),))]
    pullout_interaction: m.Interaction | None = None
    connection_strength: m.Force

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        self._outlasts_corrosion("thickness")
        self._outlasts_corrosion("width")
        if self.width.value > self.horizontal_spacing.value:
            raise KeyFault("horizontal_spacing", "the strips overlap. Give the distance between their centres")
        if self.surface == "plain" and self.pullout_interaction is None:
            raise KeyFault("pullout_interaction", "a plain strip needs it. Give its friction as a share of tan φ")
        return self


class WeldedMesh(_Steel):
    bar_diameter: m.Section
    bar_spacing: m.Spacing
    cross_bar_diameter: m.Section
    cross_bar_spacing: m.Spacing
    bars_per_mat: Annotated[Quantity, Measure("a number of bars", "", 2, 100, 4)] | None = None
    mat_spacing: Annotated[Quantity, Measure("a spacing (a length)", "m", 0.1, 10, 1.5)] | None = None
    coverage_ratio: m.Fraction | None = None
    connection_strength: m.StrapStrength

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        self._outlasts_corrosion("bar_diameter")
        self._outlasts_corrosion("cross_bar_diameter")
        self.together("bars_per_mat", "mat_spacing")
        if self.bars_per_mat and self.mat_spacing:
            self._is_a_whole_mat(self.bars_per_mat.value, self.mat_spacing.value)
        elif self.coverage_ratio is None:
            raise KeyFault(
                "coverage_ratio",
                "this is missing. For separate mats, give `bars_per_mat` and `mat_spacing` in its place. For a "
                "continuous mesh, add the line coverage_ratio = 1",
            )
        elif is_force(self.connection_strength):
            raise KeyFault(
                "connection_strength",
                "a strength in kN is that of one mat. Give `bars_per_mat` and `mat_spacing` in place of "
                "`coverage_ratio`, or give the strength in kN/m",
            )
        return self

    def _is_a_whole_mat(self, bars: float, spacing: float) -> None:
        if self.coverage_ratio:
            raise KeyFault("coverage_ratio", "this follows from `bars_per_mat` and `mat_spacing`. Remove it")
        if bars != round(bars):
            raise KeyFault("bars_per_mat", "this must be a whole number, such as 4")
        if (bars - 1) * self.bar_spacing.value + self.bar_diameter.value > spacing:
            raise KeyFault("mat_spacing", "the mats overlap. Give the distance between their centres")

    @property
    def covered_share(self) -> float:
        """The share of the plan that lies between the outer bars of the mats."""
        if self.bars_per_mat and self.mat_spacing:
            return (self.bars_per_mat.value - 1) * self.bar_spacing.value / self.mat_spacing.value
        assert self.coverage_ratio
        return self.coverage_ratio.value


AnyProduct = Polymer | SteelStrip | WeldedMesh
PRODUCTS = ByType(
    (
        ("geogrid", Polymer),
        ("geotextile", Polymer),
        ("polymer strap", Polymer),
        ("steel strip", SteelStrip),
        ("welded mesh", WeldedMesh),
    ),
    (("strap", "polymer strap"), ("geostrap", "polymer strap"), ("mesh", "welded mesh"), ("bar mat", "welded mesh")),
)


class Reinforcement(Table):
    products: dict[Annotated[str, Text(24, may_be_empty=False)], Annotated[AnyProduct, PRODUCTS]] = Field(
        min_length=1, max_length=MOST_PRODUCTS
    )


def is_force(strength: Quantity | None) -> bool:
    return strength is not None and strength.unit.dimension == read_unit("kN").dimension


def width_of(product: AnyProduct) -> Quantity | None:
    """Of one strap or strip."""
    return None if isinstance(product, WeldedMesh) else product.width


def is_inextensible(product: AnyProduct) -> bool:
    return not isinstance(product, Polymer) or product.inextensible
