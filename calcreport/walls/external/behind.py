"""The thrust of loads that stand behind the block, by Coulomb's wedge."""

from calcreport.codes.additions import BEHIND
from calcreport.codes.cases import factored
from calcreport.engine.expression import Expression
from calcreport.engine.functions import constant, cot, degrees, maximum, minimum, tan, total
from calcreport.engine.search import critical_angle
from calcreport.section.forces import Back, Body, Force, Patch, Role
from calcreport.section.inputs import Inputs
from calcreport.soil.earth_pressure import rankine_active

# Keeps the lever arm of no force from dividing by zero.
_NEXT_TO_NOTHING = constant(0.001, "kN/m")


def thrust_of(patches: list[Patch], given: Inputs, body: Body, back: Back) -> Force:
    part, L, h, phi = body.part.part("", "behind"), body.L, back.h, given.retained.phi
    K, widening = back.K, None
    if back.dip is not None or given.facing.steep_omega is not None:
        K = part.step("K_R", "Rankine's coefficient behind the block", rankine_active(phi), "", BEHIND)
        widening = part.step("r", "Ratio by which the wedge is widened", back.K / K, "", BEHIND)
    soil = given.retained.gamma * h
    if body.heads:
        soil -= body.heads.pore_pressure * body.heads.h_w / h
    mean = total([factored(body.case.lateral, soil / 2), *back.surcharges])
    sigma = part.step("sigma_m", "Mean vertical stress behind the block", mean, "kPa", BEHIND)

    def width(theta: Expression) -> Expression:
        return factored(widening, h * cot(theta))

    def loads(x: Expression) -> tuple[Expression, list[Expression]]:
        """Vertical and horizontal, within x of the block."""
        lengths = [(patch, maximum(minimum(patch.rear, L + x) - maximum(patch.front, L), 0)) for patch in patches]
        return (
            total(patch.pressure * length for patch, length in lengths),
            [patch.shear * length for patch, length in lengths if patch.shear is not None],
        )

    def more(theta: Expression, V: Expression, pushes: list[Expression]) -> Expression:
        return total([(sigma * h * cot(theta) + V) * tan(theta - phi), *pushes]) - K * sigma * h

    label = "Angle of the worst wedge behind the block"
    theta = critical_angle(
        part, "theta", label, lambda theta: more(theta, *loads(width(theta))), (phi.value, 89.9), BEHIND
    )
    V, pushes = loads(part.step("x", "Its width", width(theta), "m", BEHIND))
    V = part.step("V", "Strip loads on it", V, "kN/m", BEHIND)
    pushes = [part.step("F", "Their horizontal load", total(pushes), "kN/m", BEHIND)] if pushes else []
    P = part.step("P_3", "Thrust that they add", maximum(more(theta, V, pushes), 0), "kN/m", BEHIND)
    x_R = part.step("x_R", "Width of Rankine's wedge", width(degrees(45) + phi / 2), "m", BEHIND)

    def below(x: Expression) -> Expression:
        """The share of the height that lies below where a load at x reaches the block."""
        return minimum(maximum(1 - (x - L) / x_R, 0), 1)

    squares = total(patch.pressure * (below(patch.front) ** 2 - below(patch.rear) ** 2) for patch in patches)
    moment = total([back.K * h**2 / 2 * squares, *(push * h for push in loads(x_R)[1])])
    M = part.step("M_3", "Moment of the loads on that wedge, about the base", moment, "kN·m/m", BEHIND)
    arm = maximum(h / 2, M / maximum(P, _NEXT_TO_NOTHING))
    y = part.step("z_P", "Height at which the thrust acts", arm, "m", BEHIND)
    return Force("", "", P, y, role=Role.PLAIN if pushes else Role.EARTH)
