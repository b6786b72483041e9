"""The regions of a ground model, as strata of a slip model."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from calcreport.engine.expression import Value
from calcreport.geotech.slope_stability.slip_section import SlipStratum
from calcreport.structures.reinforced_soil.section.ground.subsoil import Subsoil
from calcreport.structures.reinforced_soil.section.ground_model.regions import Region, SoilKey
from calcreport.structures.reinforced_soil.section.inputs import Soil


@dataclass(frozen=True)
class SoilsOf:
    """The soils of one wall or slope. `own` turns their values into values of the sheet being written."""

    reinforced: Soil
    retained: Soil
    foundation: Soil
    subsoil: Subsoil
    own: Callable[[Value], Value] = lambda value: value
    #: Ends the name of each.
    suffix: str = ""

    def soil(self, key: SoilKey, condition: str = "") -> Soil:
        """`condition` chooses between the two strengths of a clay."""
        if isinstance(key, int):
            bed = self.subsoil.logged[key - 1]
            if not bed.strengths:
                return replace(self.foundation, gamma=bed.gamma)
            return bed.strengths[-1 if condition == "drained" else 0]
        if key == "replaced":
            assert self.subsoil.zone
            return self.subsoil.zone.soil
        # Cohesion in the fills is ignored.
        return self.foundation if key == "foundation" else replace(getattr(self, key), c=None)

    def stratum(self, region: Region, condition: str, r_u: Value | None = None) -> SlipStratum:
        soil = self.soil(region.soil, condition)
        c = None if soil.c is None else self.own(soil.c)
        return SlipStratum(region.name + self.suffix, region.top, self.own(soil.phi), self.own(soil.gamma), c, r_u)
