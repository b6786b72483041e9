"""The wall as the checks see it: its cross-section, and the values that every check shares."""

from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.basis import Basis
from calcreport.codes.cases import Case
from calcreport.engine.expression import Value
from calcreport.engine.functions import degrees, tan
from calcreport.engine.sheet import Sheet
from calcreport.geotech.earth_pressure import active, at_rest, rankine_active
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.section.component import Footprint
from calcreport.structures.reinforced_soil.section.cross_section import CrossSection
from calcreport.structures.reinforced_soil.section.ground.bearing_strata import (
    BearingFactors,
    BearingStrata,
    work_bearing_strata,
    work_factors,
)
from calcreport.structures.reinforced_soil.section.inputs import Inputs, Soil
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake
from calcreport.structures.reinforced_soil.walls.facing.crown import Crown


@dataclass(frozen=True)
class Coefficients:
    K_a1: Value
    K_a2: Value
    K_0: Value | None
    #: The soil under the base, its bearing factors, and the others that bear it.
    base: Soil
    N: BearingFactors
    bearing_strata: BearingStrata
    #: For each horizontal load, the rate at which its effect dies out with depth.
    shear_decays: list[tuple[Footprint, Value]]


@dataclass(frozen=True)
class Wall:
    section: CrossSection
    basis: Basis
    earthquake: Earthquake | None
    #: The earthquake on the whole block: the same, unless it has its own acceleration.
    outside: Earthquake | None
    K: Coefficients
    crown: Crown
    #: Where a project's own factors are set beside the standard's.
    own_factors: Sheet

    @property
    def given(self) -> Inputs:
        return self.section.given

    @property
    def H(self) -> Value:
        return self.section.H

    @property
    def chosen(self) -> schema.Basis:
        """The basis as it was typed."""
        return self.section.site.project.basis

    @property
    def cases(self) -> list[Case]:
        return [*self.basis.static, *([self.earthquake.case] if self.earthquake else [])]

    @property
    def inner_cases(self) -> list[Case]:
        """Those in which the layers are checked."""
        simplified = self.basis.simplified
        return self.cases if simplified is None else [simplified, *self.cases[len(self.basis.static) :]]

    @property
    def coherent_gravity(self) -> bool:
        return self.K.K_0 is not None

    def shaking(self, case: Case) -> Earthquake | None:
        return self.earthquake if case.seismic else None


def work_coefficients(part: Sheet, section: CrossSection, basis: Basis) -> Coefficients:
    given = section.given
    phi_1, omega = given.reinforced.phi, given.facing.steep_omega
    label, clause = "Active earth pressure coefficient of the reinforced fill", irc.IRC.clause("5.2 a")
    if omega is None:
        K_a1 = part.step("wall.K_a1", label, rankine_active(phi_1), "", clause)
    else:
        K_a1 = part.step("wall.K_a1", label, active(phi_1, omega=omega), "", readings.COULOMB)
    K_0 = None
    if given.inextensible and basis.coherent_gravity:
        K_0 = part.step(
            "wall.K_0", "Coefficient at rest of the reinforced fill", at_rest(phi_1), "", readings.COHERENT_K
        )
    K_a2, factors = section.ground.coefficient(part), part.part("", "wall")
    bearing_strata = work_bearing_strata(part, section.subsoil, given.L, section.H)
    N = work_factors(factors, (base := bearing_strata.base or given.foundation).phi)
    shear_decays = [
        (
            at,
            part.step(
                f"{at.id}.Q_f",
                f"{at.name}: rate at which its shear dies out with depth",
                (tan(degrees(45) - phi_1 / 2) if K_0 is None else 1)
                / (at.rear_within(given.L) if at.loaded_rear is None else at.loaded_rear),
                "1/m",
                irc.TIE_BACK if K_0 is None else readings.EQN_2,
                symbol=f"Q_f_{at.index}",
            ),
        )
        for at in section.footprints
        if at.F is not None
    ]
    return Coefficients(K_a1, K_a2, K_0, base, N, bearing_strata, shear_decays)
