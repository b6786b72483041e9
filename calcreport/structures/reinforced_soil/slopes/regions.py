"""The ground below a slope, as regions of the ground model. x runs into the fill from the toe, and y up from it."""

from calcreport.structures.reinforced_soil.section.ground.slip_strata import SoilsOf
from calcreport.structures.reinforced_soil.section.ground_model.lines import level
from calcreport.structures.reinforced_soil.section.ground_model.regions import Region, natural_regions
from calcreport.structures.reinforced_soil.section.inputs import Soil
from calcreport.structures.reinforced_soil.slopes.inputs import SlopeInputs


def regions_below(given: SlopeInputs) -> list[Region]:
    has_foundation = given.foundation is not None
    first = Region("foundation soil" if has_foundation else "fill", level(0.0), given.typed.name, "foundation")
    base = given.base.value if given.layers else 0.0
    return natural_regions(first, given.typed.soil, 0.0, base, 0.0, has_foundation)


def soils_of(given: SlopeInputs) -> SoilsOf:
    """Where no foundation soil is given, a stratum with no strength takes that of the fill."""
    fill = Soil(given.body.phi, given.body.gamma)
    return SoilsOf(fill, given.retained or fill, given.foundation or fill, given.subsoil)
