"""The thrust of loads that stand behind the block, by Coulomb's wedge."""

from calcreport.codes.additions import BEHIND
from calcreport.codes.cases import factored
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import constant, cot, degrees, maximum, minimum, tan, total
from calcreport.engine.search import critical_angle
from calcreport.geotech.earth_pressure import active, rankine_active
from calcreport.structures.reinforced_soil.section.forces import Back, Body, Force, Patch, Role
from calcreport.structures.reinforced_soil.section.ground.level import Ground

# Keeps the lever arm of no force from dividing by zero.
_NEXT_TO_NOTHING = constant(0.001, "kN/m")


class Behind:
    """Writes the working on a part of the block's own."""

    def __init__(self, patches: list[Patch], ground: Ground, body: Body, back: Back) -> None:
        self._patches, self._ground, self._body, self._back = patches, ground, body, back
        self._part, self._phi = body.part.part("", "behind"), ground.given.retained.phi
        self._span = max(self._phi.value, ground.angle + 0.1), 89.9
        gamma: Expression = ground.given.retained.gamma
        if body.heads:
            gamma -= body.heads.gamma_w * (body.heads.h_w / back.h) ** 2
        self._gamma = factored(body.case.lateral, gamma)

    def thrust(self) -> Force:
        part, back = self._part, self._back
        theta = critical_angle(
            part, "theta", "Angle of the worst wedge behind the block", self._loaded, self._span, BEHIND
        )
        x, W = self._wedge(theta)
        x, W = self._step("x", "Its width", x, "m"), self._step("W", "Its weight, with the surcharges", W)
        V, pushes = self._loads(x, theta)
        V = self._step("V", "Other loads on it", V)
        pushes = [self._step("F", "Their horizontal load", total(pushes))] if pushes else []
        more = maximum(self._holding(theta, W + V, pushes) - self._unloaded(), 0)
        if self._body.omega is not None:
            slope = self._ground.pressing_slope
            more = (
                more
                * self._body.K_a
                / (rankine_active(self._phi) if slope is None else active(self._phi, slope, slope))
            )
        P = self._step("P_3", "Thrust that they add", more)
        arm = maximum(back.h / 2, self._moment() / maximum(P, _NEXT_TO_NOTHING))
        z = self._step("z_P", "Height at which the thrust acts", arm, "m")
        return Force("", "", P, z, role=Role.RETAINED if pushes else Role.EARTH)

    def _step(self, id: str, label: str, formula: Expression, unit: str = "kN/m") -> Value:
        return self._part.step(id, label, formula, unit, BEHIND)

    def _wedge(self, theta: Expression) -> tuple[Expression, Expression]:
        """Its width, and its weight with the surcharges."""
        x, area = self._ground.wedge_behind(self._body, self._back.h, theta)
        return x, total([self._gamma * area, *([total(self._back.surcharges) * x] if self._back.surcharges else [])])

    def _holding(self, theta: Expression, V: Expression, pushes: list[Expression]) -> Expression:
        """The horizontal force that holds a wedge."""
        slope, dip = tan(theta - self._phi), self._back.dip
        force = total([V * slope, *pushes])
        return force if dip is None else force / (1 + tan(dip) * slope)

    def _loaded(self, theta: Expression) -> Expression:
        x, W = self._wedge(theta)
        V, pushes = self._loads(x, theta)
        return self._holding(theta, W + V, pushes)

    def _unloaded(self) -> Value:
        def bare(theta: Expression) -> Expression:
            return self._holding(theta, self._wedge(theta)[1], [])

        h = self._back.h
        if self._back.dip is None:
            thrust = rankine_active(self._phi) * total([self._gamma * h / 2, *self._back.surcharges]) * h
        else:
            thrust = bare(
                critical_angle(self._part, "theta_0", "Angle of the worst without them", bare, self._span, BEHIND)
            )
        return self._step("P_0", "Force that holds the worst wedge without them", thrust)

    def _loads(self, x: Expression, theta: Expression) -> tuple[Expression, list[Expression]]:
        """Vertical and horizontal, on a wedge that is x wide at the ground line."""
        lengths = [
            (patch, self._within(patch, x if patch.lift is None else x + patch.lift * cot(theta)))
            for patch in self._patches
        ]
        return (
            total(patch.pressure * length for patch, length in lengths),
            [patch.shear * length for patch, length in lengths if patch.shear is not None],
        )

    def _within(self, patch: Patch, x: Expression) -> Expression:
        L = self._body.L
        return maximum(minimum(patch.rear, L + x) - maximum(patch.front, L), 0)

    def _moment(self) -> Value:
        """Each load reaches the block along a line parallel to Rankine's plane, or at its top if that passes above."""
        h, K, run = self._back.h, self._back.K, cot(degrees(45) + self._phi / 2)
        x_R, terms = self._step("x_R", "Width of Rankine's wedge", h * run, "m"), []
        for patch in self._patches:
            start = self._body.L if patch.lift is None else self._body.L + patch.lift * run
            near, far = (minimum(maximum(1 - (x - start) / x_R, 0), 1) for x in (patch.front, patch.rear))
            terms.append(K * patch.pressure * h**2 * (near**2 - far**2) / 2)
            if patch.lift is not None:
                terms.append(patch.pressure * self._within(patch, patch.lift * run) * run * h)
            if patch.shear is not None:
                terms.append(patch.shear * self._within(patch, x_R) * h)
        return self._step("M_3", "Moment of the loads on that wedge, about the base", total(terms), "kN·m/m")
