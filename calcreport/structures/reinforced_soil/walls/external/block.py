"""The forces on the reinforced block from its top down to some depth, and their moments about its toe."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lrfd_readings as lrfd
from calcreport.codes.additions import LANE, LIVE_STRIP, THRUST_SHARE
from calcreport.codes.cases import Case, factored
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import constant, maximum, minimum, tan, total
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.forces import Back, Body, Force, Patch, Role
from calcreport.structures.reinforced_soil.section.ground.water_depths import Heads, effective
from calcreport.structures.reinforced_soil.section.inputs import Layer
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake
from calcreport.structures.reinforced_soil.walls.external import seismic_forces
from calcreport.structures.reinforced_soil.walls.external.behind import Behind
from calcreport.structures.reinforced_soil.walls.model import Wall

OUTSIDE_BASE = "the resultant falls outside the base, so the block topples"
_A_HAIR = constant(1, "mm")
_WITHOUT = {
    Role.ALOFT: ("e_0", "Eccentricity without the upper wall", readings.UPPER_TIER),
    Role.UNSURE: ("e_a", "Eccentricity without the loads that may be absent", LIVE_STRIP),
    Role.APART: ("e_B", "Eccentricity without the seat's net load", lrfd.FOOTING),
}


@dataclass(frozen=True)
class AppliedForce:
    """A force that is written, and its lever arm about the toe. A `transient` one loads the base but never resists."""

    size: Value
    arm: Expression
    role: Role
    transient: bool

    @property
    def moment(self) -> Expression:
        return self.size * self.arm


class Block:
    """Works the forces on `part`, for the block of depth h above a layer, or for the whole block."""

    def __init__(
        self,
        part: Sheet,
        wall: Wall,
        case: Case,
        h: Value,
        layer: Layer | None,
        heads: Heads | None,
        earthquake: Earthquake | None = None,
    ) -> None:
        """`earthquake` takes the place of the wall's own."""
        self.wall, self.case, self.h, self.L = wall, case, h, wall.section.width_above(layer)
        if earthquake is None and case.seismic:
            earthquake = wall.earthquake if layer else wall.outside
        self.body = Body(part, case, h, self.L, wall.K.K_a2, heads, wall.given.facing.steep_omega)
        self.vertical = self._weights(layer or wall.given.layers[0])
        self.horizontal, back = self._thrusts(earthquake)
        if back.dip is not None:
            self.vertical += self._downdrag(back.dip, back.clause)
        if earthquake:
            self.horizontal += self._inertia(earthquake)
        weight = total(force.size for force in self.vertical)
        self.R_v = part.step(
            "R_v", "Resultant vertical load", weight, "kN/m", irc.A5, requires=weight > 0, otherwise="the block floats"
        )
        self.R_h = part.step(
            "R_h", "Resultant horizontal load", total(force.size for force in self.horizontal), "kN/m", irc.A5
        )

    @classmethod
    def whole(cls, part: Sheet, wall: Wall, case: Case) -> "Block":
        return cls(part, wall, case, wall.H, None, wall.section.water.heads)

    @property
    def holding_weight(self) -> Expression:
        """The vertical load on which friction may rely."""
        return self._without([force for force in self.vertical if force.transient])

    @property
    def sure_weight(self) -> Expression:
        return self._without([force for force in self.vertical if Role.UNSURE in force.role])

    @property
    def own_weight(self) -> Expression:
        """The vertical load that has no term of its own in a layer's tension."""
        return self._without([force for force in self.vertical if Role.OWN_TERM in force.role])

    @property
    def on_base(self) -> Expression:
        """The vertical load that does not spread to the base by itself."""
        return self._without([force for force in self.vertical if Role.APART in force.role])

    @property
    def relieving_moments(self) -> list[Expression]:
        """Negative, and part of M_o: adding them to the resisting moment takes the relief out again."""
        return [force.moment for force in self.horizontal if Role.RELIEF in force.role]

    def moments(self, part: Sheet) -> tuple[Value, Value]:
        """Overturning and resisting."""
        M_o = total(force.moment for force in self.horizontal)
        M_R = total(force.moment for force in self.vertical if not force.transient)
        return (
            part.step("M_o", "Overturning moment about the toe", M_o, "kN·m/m", irc.A5),
            part.step("M_R", "Resisting moment about the toe", M_R, "kN·m/m", irc.A5),
        )

    def eccentricities(self, part: Sheet, M_o: Value, M_R: Value) -> list[Value]:
        """With all its loads, and then without all or some of those that may be absent."""
        restoring = total([M_R, *(force.moment for force in self.vertical if force.transient)])
        restoring = total([restoring, *self.relieving_moments])
        e = self.L / 2 - (restoring - M_o) / self.R_v
        label = "Eccentricity of the resultant from the centre of the base"
        whole, without = part.step("e", label, e, "m", irc.A5), self.eccentricities_without(part, Role.UNSURE)
        unsure = [force for force in self.vertical if Role.UNSURE in force.role]
        if len(unsure) < 2:
            return [whole, *without]
        x = self.L / 2 - without[0]
        ahead = [(force.size * minimum(maximum((x - force.arm) / _A_HAIR, 0), 1), force.arm) for force in unsure]
        shift = total(size * (x - arm) for size, arm in ahead) / total([self.sure_weight, *(size for size, _ in ahead)])
        label = "Eccentricity with only those of them that stand in front of that resultant"
        return [whole, *without, part.step("e_b", label, without[0] + shift, "m", LIVE_STRIP)]

    def bare_eccentricity(self, part: Sheet, M_o: Value, M_R: Value) -> Value | None:
        """Without the traffic, where that never resists."""
        if not any(force.transient and Role.LIVE in force.role for force in self.vertical):
            return None
        e = self.L / 2 - (total([M_R, *self.relieving_moments]) - M_o) / self.holding_weight
        return part.step("e_d", "Eccentricity with no traffic on the block", e, "m", irc.A5)

    def centred_eccentricities(self, part: Sheet, e: Value, *others: Value) -> list[Value]:
        """With traffic that starts at an offset moved to the middle of the block, if there is any."""
        middle = self._leaning(Force("", "", e, self.L / 2)).arm
        moments = [force.size * (force.arm - middle) for force in self.vertical if Role.REARWARD in force.role]
        label = "Eccentricity with that traffic at the middle of the block"
        if not moments:
            return []
        moved = [e + total(moments) / self.R_v, *(other + total(moments) / self.sure_weight for other in others)]
        return [part.step("e_c", label, maximum(*moved), "m", LANE)]

    def eccentricities_without(self, part: Sheet, role: Role) -> list[Value]:
        """As if the forces of this role were not there; none where there are none."""
        down, across = (
            [force for force in forces if not force.role & (role | Role.RELIEF)]
            for forces in (self.vertical, self.horizontal)
        )
        if len(down) == len(self.vertical):
            return []
        moment = total(force.moment for force in down) - total(force.moment for force in across)
        id, label, clause = _WITHOUT[role]
        return [part.step(id, label, self.L / 2 - moment / total(force.size for force in down), "m", clause)]

    def offset(self, *eccentricities: Value) -> Expression:
        """The farthest of them from the centre. Behind it, a battered block leans on the fill."""
        leans = self.wall.given.facing.steep_omega is not None or not self.wall.basis.checks_overturning
        return maximum(*eccentricities, 0) if leans else maximum(*map(abs, eccentricities))

    def effective_width(self, part: Sheet, *eccentricities: Value) -> Value:
        width = self.L - 2 * self.offset(*eccentricities)
        if self.wall.section.stepped:
            width = minimum(width, self.wall.given.shortest)
        label = "Effective width of the base"
        return part.step("B", label, width, "m", irc.A5, symbol="B_prime", requires=width > 0, otherwise=OUTSIDE_BASE)

    def _weights(self, lowest: Layer) -> list[AppliedForce]:
        placed = self.wall.section.placed
        weights = [self._self_weight(lowest), *(force for one in placed for force in one.weights(self.body))]
        return self._written(map(self._leaning, _joined(weights)))

    def _thrusts(self, earthquake: Earthquake | None) -> tuple[list[AppliedForce], Back]:
        """Of the fill and of the loads behind the block, and the back on which they act."""
        wall, section, thrust = self.wall, self.wall.section, earthquake.thrust if earthquake else None
        ground = section.ground.back(self.body)
        still = replace(ground, surcharges=section.surcharges(self.case, self.L, ground.h))
        if thrust:
            body, back = replace(self.body, K_a=thrust.K_AE), seismic_forces.back_of(wall, self.body, still, thrust)
            forces = self._written(seismic_forces.thrusts(wall, body, back))
        else:
            body, back = self.body, still
            forces = self._written(self._earth_pressure(back))
        forces += self._written(force for one in section.placed for force in one.thrusts(body, back))
        patches = [patch for one in section.placed for patch in one.patches(self.case)]
        if patches := [patch for patch in patches if not self._is_beyond_reach(patch, still)]:
            added = Behind(patches, section.ground, self.body, still).thrust()
            forces += self._written([seismic_forces.raised(added, wall, thrust) if thrust else added])
        return forces, back

    def _is_beyond_reach(self, patch: Patch, back: Back) -> bool:
        """The far side of a ramp has loads that not even the flattest wedge behind the block takes in."""
        section = self.wall.section
        if not (section.site.typed.cover.is_of_a_ramp and patch.lift is None and not section.ground.angle):
            return False
        width, _ = section.ground.wedge_behind(self.body, back.h, self.wall.given.retained.phi)
        return (patch.front >= self.L + width).holds and self.body.part.holds(patch.front >= self.L + width)

    def _downdrag(self, dip: Expression, clause: Clause) -> list[AppliedForce]:
        earth = total(force.size for force in self.horizontal if Role.EARTH in force.role)
        down = Force("V_P", "Vertical part of the earth pressure", earth * tan(dip), self.L, clause, height=self.h / 3)
        return self._written([self._leaning(down)])

    def _inertia(self, earthquake: Earthquake) -> list[AppliedForce]:
        if thrust := earthquake.thrust:
            return self._written(seismic_forces.inertia(self.wall, replace(self.body, K_a=thrust.K_AE), earthquake))
        # The soil's own inertia leads.
        moved = sorted(self.wall.section.placed, key=lambda one: one is not self.wall.section.ground)
        return self._written(force for one in moved for force in one.inertia(self.body, earthquake))

    def _without(self, forces: list[AppliedForce]) -> Expression:
        load: Expression = self.R_v
        for force in forces:
            load -= force.size
        return load

    def _leaning(self, weight: Force) -> Force:
        if (omega := self.wall.given.facing.steep_omega) is None:
            return weight
        return replace(weight, arm=weight.arm + (self.h if weight.height is None else weight.height) * tan(omega))

    def _written(self, forces: Iterable[Force]) -> list[AppliedForce]:
        written = []
        for force in map(self._shared, forces):
            size = factored(force.factor, force.size)
            value = self.body.part.step(force.id, force.label, size, "kN/m", force.clause) if force.id else size
            assert isinstance(value, Value)
            transient = Role.UNSURE in force.role or (Role.LIVE in force.role and not self.case.traffic_resists)
            written.append(AppliedForce(value, force.arm, force.role, transient))
        return written

    def _shared(self, force: Force) -> Force:
        """As much of a thrust from the retained fill as a structure behind the wall leaves."""
        if (share := self.wall.section.thrust_share) is None or not force.role & (Role.EARTH | Role.RETAINED):
            return force
        if isinstance(whole := force.size, Value) and not force.id:
            force = replace(
                force, id=f"{whole.symbol}s", label="The share of that thrust which acts", clause=THRUST_SHARE
            )
        return replace(force, size=share * whole)

    def _self_weight(self, layer: Layer) -> Force:
        given, clause, heads = self.wall.given, irc.A5, self.body.heads
        gamma = given.reinforced.gamma
        if any(other.L.value < layer.L.value for other in given.layers[layer.number - 1 :]):
            clause = readings.STEPPED
            if not self.case.heaviest:
                gamma = min(gamma, given.retained.gamma, key=lambda value: value.value)
        weight, clause = effective(gamma * self.h, heads) * self.L, readings.WATER if heads else clause
        return Force(
            "V_1",
            "Self weight of the reinforced soil",
            weight,
            self.L / 2,
            clause,
            factor=self.case.dead,
            height=self.h / 2,
        )

    def _earth_pressure(self, back: Back) -> Iterator[Force]:
        h, K, clause = back.h, back.K, back.clause
        soil = factored(self.case.lateral, K * self.wall.given.retained.gamma * h**2) / 2
        yield Force("P_1", "Earth pressure behind the block", soil, h / 3, clause, Role.EARTH)
        if back.surcharges:
            label = "Earth pressure from the surcharge behind the block"
            yield Force("P_2", label, K * total(back.surcharges) * h, h / 2, clause, Role.EARTH)


def _joined(weights: list[Force]) -> Iterator[Force]:
    """Those of one id act at their common centre, unless they weigh nothing together."""
    for id in dict.fromkeys(force.id for force in weights):
        first, *others = like = [force for force in weights if force.id == id]
        if not others:
            yield first
            continue
        weight = total(force.size for force in like)
        arm = total(force.size * force.arm for force in like) / weight if weight.value else first.arm
        yield replace(first, size=weight, arm=arm)
