"""The wall as the checks see it: its inputs, its surroundings, and the values that every check shares."""

from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import BACKFILL_SURFACE
from calcreport.codes.basis import Basis
from calcreport.codes.cases import Case
from calcreport.engine.expression import Value
from calcreport.engine.functions import degrees, maximum, tan
from calcreport.engine.sheet import Sheet
from calcreport.project import schema
from calcreport.section.earthquake import Earthquake
from calcreport.section.inputs import Inputs
from calcreport.soil import bearing
from calcreport.soil.earth_pressure import active, at_rest, rankine_active
from calcreport.walls.back_to_back import BackToBack
from calcreport.walls.backfill import Backfill
from calcreport.walls.facing.crown import Crown
from calcreport.walls.loads import Loads, Strip
from calcreport.walls.tiers import Tiers, UpperLoad
from calcreport.walls.water import Heads, Water


@dataclass(frozen=True)
class Site:
    """What surrounds the wall. `tiers` is given for both walls of a pair, `upper` for a loaded lower one."""

    backfill: Backfill | None = None
    water: Water | None = None
    back_to_back: BackToBack | None = None
    tiers: Tiers | None = None
    upper: UpperLoad | None = None

    @property
    def flood(self) -> Heads | None:
        return self.water.flood if self.water else None

    @property
    def crest(self) -> Value | None:
        """Where the surcharges start, if not at the face."""
        return self.backfill.crest if self.backfill else None


@dataclass(frozen=True)
class Coefficients:
    K_a1: Value
    K_a2: Value
    K_0: Value | None
    Delta_K_AE: Value | None
    N_q: Value
    N_c: Value
    N_gamma: Value
    #: For each strip that has a horizontal load, the rate at which its effect dies out with depth.
    shear_decays: list[tuple[Strip, Value]]


@dataclass(frozen=True)
class Wall:
    given: Inputs
    loads: Loads
    H: Value
    site: Site
    basis: Basis
    earthquake: Earthquake | None
    K: Coefficients
    crown: Crown
    chosen: schema.Basis

    @property
    def cases(self) -> list[Case]:
        return [*self.basis.static, *([self.earthquake.case] if self.earthquake else [])]

    @property
    def coherent_gravity(self) -> bool:
        return self.K.K_0 is not None

    def shaking(self, case: Case) -> Earthquake | None:
        return self.earthquake if case.seismic else None


def work_coefficients(
    part: Sheet, given: Inputs, loads: Loads, site: Site, basis: Basis, earthquake: Earthquake | None
) -> Coefficients:
    phi_1, phi_3, omega = given.reinforced.phi, given.foundation.phi, given.facing.steep_omega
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
    K_a2, Delta_K_AE = _retained(part, given, site.backfill, earthquake)
    clause = irc.BEARING_FACTORS
    N_q = part.step("wall.N_q", "Bearing capacity factor for overburden", bearing.n_q(phi_3), "", clause)
    N_c = part.step("wall.N_c", "Bearing capacity factor for cohesion", bearing.n_c(phi_3, N_q), "", clause)
    N_gamma = part.step(
        "wall.N_gamma", "Bearing capacity factor for self weight", bearing.n_gamma(phi_3, N_q), "", clause
    )
    shear_decays = [
        (
            strip,
            part.step(
                f"strip.{strip.number}.Q_f",
                f"{strip.name}: rate at which its shear dies out with depth",
                (tan(degrees(45) - phi_1 / 2) if K_0 is None else 1) / strip.rear,
                "1/m",
                irc.TIE_BACK if K_0 is None else readings.EQN_2,
                symbol=f"Q_f_{strip.number}",
            ),
        )
        for strip in loads.strips
        if strip.F_L is not None
    ]
    return Coefficients(K_a1, K_a2, K_0, Delta_K_AE, N_q, N_c, N_gamma, shear_decays)


def _retained(
    part: Sheet, given: Inputs, backfill: Backfill | None, earthquake: Earthquake | None
) -> tuple[Value, Value | None]:
    """The active coefficient behind the block, and under a slope what an earthquake adds to it."""
    phi, omega = given.retained.phi, given.facing.steep_omega
    label = "Active earth pressure coefficient of the retained fill"
    if backfill is None:
        formula, clause = (
            (rankine_active(phi), irc.IRC.clause("5.2 a"))
            if omega is None
            else (active(phi, omega=omega), readings.COULOMB)
        )
        return part.step("wall.K_a2", label, formula, "", clause), None
    slope = backfill.inclination
    K_a2 = part.step(
        "wall.K_a2",
        label,
        active(phi, slope, slope, omega),
        "",
        readings.COULOMB,
        requires=backfill.beta <= phi,
        otherwise="the backfill is steeper than its friction angle, so it cannot stand",
    )
    if earthquake is None:
        return K_a2, None
    tilt = earthquake.tilt
    K_AE = part.step(
        "seismic.K_AE",
        "Active coefficient under earthquake, by Mononobe and Okabe",
        active(phi, slope, slope, omega, tilt),
        "",
        irc.IRC.at("Eqn A3.4"),
        requires=tilt <= phi - slope,
        otherwise="the earthquake tilts gravity by more than φ less the slope, so the backfill slides",
    )
    if backfill.rise is not None:
        # The equivalent slope is flatter than the true one, which may slide although the thrust has a solution.
        stands = backfill.beta + tilt <= phi
        part.check("backfill.seismic", "Slope above the wall, earthquake", stands, BACKFILL_SURFACE, binding=False)
    increment = maximum(K_AE - K_a2, 0.75 * earthquake.A_m)
    return K_a2, part.step("seismic.Delta_K_AE", "Dynamic increment", increment, "", readings.SEISMIC_SLOPE)
