"""The cross-section: a wall's inputs, with all that is placed on and around it."""

from dataclasses import dataclass, replace
from functools import cached_property

from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import THRUST_SHARE
from calcreport.codes.cases import Case
from calcreport.engine.expression import Expression, Value
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.component import APART, Bridge, Component, Footprint
from calcreport.structures.reinforced_soil.section.ground.backfill import enter_slope
from calcreport.structures.reinforced_soil.section.ground.front import Front, enter_front
from calcreport.structures.reinforced_soil.section.ground.level import Ground
from calcreport.structures.reinforced_soil.section.ground.subsoil import Subsoil, enter_subsoil
from calcreport.structures.reinforced_soil.section.ground.support import on_the_tier_below, other_soils_under
from calcreport.structures.reinforced_soil.section.ground.water import Water, enter_water
from calcreport.structures.reinforced_soil.section.inputs import Inputs, Layer, enter_inputs
from calcreport.structures.reinforced_soil.section.loads.crust import Crust, enter_crust
from calcreport.structures.reinforced_soil.section.loads.setting import Setting, enter_loads
from calcreport.structures.reinforced_soil.section.neighbours.back_to_back import enter_back_to_back
from calcreport.structures.reinforced_soil.section.neighbours.joints import Joint
from calcreport.structures.reinforced_soil.section.neighbours.tiers import enter_tiers
from calcreport.structures.reinforced_soil.section.site import Site
from calcreport.structures.reinforced_soil.section.stepped import SteppedBase, enter_stepped_base


@dataclass(frozen=True)
class CrossSection:
    site: Site
    given: Inputs
    H: Value
    #: The road crust at the face, which is part of H.
    t_c: Value | None
    stepped: SteppedBase | None
    ground: Ground
    front: Front
    water: Water
    #: The water, the loads, the ground and the neighbouring walls.
    placed: list[Component]
    #: With the other tiers, and between any that it makes one.
    joints: list[Joint]
    subsoil: Subsoil
    #: The share of the earth pressure that acts, where the designer says that a structure behind carries the rest.
    thrust_share: Value | None

    @cached_property
    def footprints(self) -> list[Footprint]:
        return [one.footprint for one in self.placed if one.footprint]

    @cached_property
    def bridge(self) -> Bridge | None:
        return next((one.bridge for one in self.placed if one.bridge), None)

    @property
    def one_wall(self) -> Joint | None:
        """Where it is tiers that act as one."""
        return next((joint for joint in self.joints if joint.case == "i"), None)

    @property
    def overall_height(self) -> float:
        """From the lowest pad to the top of the highest tier."""
        pad = max((joint.E_0.value for joint in self.joints if joint.upper is self.given.typed), default=0)
        tops = [joint.height.value for joint in self.joints if joint.lower is self.given.typed]
        return pad + max(tops, default=self.H.value)

    def width_above(self, layer: Layer | None) -> Value:
        """Of the block above a layer, or of the whole block."""
        if self.stepped is None:
            return self.given.width_at(layer or self.given.layers[0])
        return self.stepped.whole if layer is None else self.stepped.above.get(layer.number, layer.L)

    def surcharges(self, case: Case, x: Expression | None, h: Expression) -> list[Expression]:
        return [pressure for one in self.placed for pressure in one.surcharges(case, x, h)]


def enter_section(inputs: Sheet, site: Site) -> CrossSection:
    typed, project = site.wall, site.project
    given = enter_inputs(inputs, typed, project.products, project.basis.steel_life(typed))
    given = on_the_tier_below(inputs, site, given)
    subsoil = enter_subsoil(inputs, typed.soil, typed.profile, given.foundation, given.D_m)
    subsoil = replace(subsoil, others=tuple(other_soils_under(inputs, site, subsoil)))
    top = inputs.part("Height")
    slope = enter_slope(inputs.part("Sloping backfill", "backfill"), typed.sloping) if typed.sloping else None
    t_c, raised = enter_crust(top, typed, slope.rise if slope else None)
    height, clause = (given.H_f, irc.A5) if t_c is None else (given.H_f + t_c, irc.HEIGHT)
    H = top.step("wall.H", "Mechanical height of the wall", height, "m", clause)
    stepped = enter_stepped_base(inputs, given, H, site.tiers[site.at].parts is None)
    ground = slope.ground(given, H) if slope else Ground(given)
    loads = enter_loads(Setting(inputs.part("Loads"), ground, site.shortest, raised))
    water = enter_water(inputs, typed.water, H, site.stage)
    front = enter_front(inputs, given, H)
    placed = [water, *loads, ground, front]
    if t_c is not None:
        placed.append(Crust(given.reinforced.gamma, t_c))
    if other := site.behind:
        placed.append(enter_back_to_back(inputs.part("Back-to-back walls", "back_to_back"), given, H, other, project))
    share = _enter_thrust_share(inputs, given)
    joints, tiers = enter_tiers(inputs, site, given, H, water.heads)
    return CrossSection(site, given, H, t_c, stepped, ground, front, water, placed + tiers, joints, subsoil, share)


def _enter_thrust_share(inputs: Sheet, given: Inputs) -> Value | None:
    if (typed := given.typed.thrust_share) is None:
        return None
    part, label = inputs.part("The structure behind the wall"), "Share of the earth pressure that acts on the block"
    share = part.input("wall.k_t", label, typed, THRUST_SHARE, unit="")
    if part.holds(share < 1):
        statement = (
            f"The designer has chosen to apply only {100 * share.value:g}% of it, because a building or a rock face "
            "behind the wall carries the rest"
        )
        part.rule("wall.thrust_share", "Reduced earth pressure", False, statement, THRUST_SHARE, binding=False)
        part.not_checked("behind.structure", "The building or rock face behind the wall", APART, THRUST_SHARE)
    return share
