"""Earth pressure coefficients."""

from collections.abc import Sequence
from functools import reduce
from operator import mul

from calcreport.engine.expression import Expression, Operand, as_expression
from calcreport.engine.functions import PI, asin, cos, degrees, exp, minimum, sin, sqrt, tan, total


def rankine_active(phi: Expression) -> Expression:
    """Level fill behind a smooth vertical back."""
    return (1 - sin(phi)) / (1 + sin(phi))


def at_rest(phi: Expression) -> Expression:
    return 1 - sin(phi)


def rankine_passive(phi: Expression) -> Expression:
    return (1 + sin(phi)) / (1 - sin(phi))


def active(
    phi: Expression,
    delta: Expression | None = None,
    beta: Expression | None = None,
    omega: Expression | None = None,
    tilt: Expression | None = None,
) -> Expression:
    """Coulomb's K_a, or Mononobe-Okabe's K_AE where an earthquake tilts gravity by `tilt`.

    `delta` is the wall friction, `beta` the slope of the fill, and `omega` the lean of the back into the fill.
    An angle that is None is zero, and is left off the page. Needs tilt ≤ phi − beta.
    """
    back = _cos([delta, tilt], [omega])
    root = sqrt(_over(sin(_angle([phi, delta])) * sin(_angle([phi], [beta, tilt])), [back, _cos([beta, omega])]))
    lean = None if omega is None else cos(omega) ** 2
    return _over(cos(_angle([phi, omega], [tilt])) ** 2, [_cos([tilt]), lean, back, (1 + root) ** 2])


def seismic_passive(phi: Expression, tilt: Expression) -> Expression:
    """Mononobe-Okabe's K_PE for level ground and a smooth vertical face. Needs tilt ≤ phi."""
    root = sqrt(sin(phi) * sin(phi - tilt) / cos(tilt))
    return cos(phi - tilt) ** 2 / (cos(tilt) ** 2 * (1 - root) ** 2)


def curved_passive(phi: Expression, delta: Expression) -> Expression:
    """The horizontal K_p of a rough vertical face, from a stress fan bounded by a log spiral. Needs delta ≤ phi."""
    fan = (asin(sin(delta) / sin(phi)) + delta) * PI / degrees(180)
    return cos(delta) * (cos(delta) + sqrt(sin(phi) ** 2 - sin(delta) ** 2)) / (1 - sin(phi)) * exp(fan * tan(phi))


def falling_with_depth(top: Operand, deep: Operand, depth: Expression, over: Expression) -> Expression:
    """A coefficient that runs straight from `top` at the surface to `deep` at the depth `over`, and stays there."""
    return top + (as_expression(deep) - top) * minimum(depth / over, 1)


def _angle(added: list[Expression | None], taken: Sequence[Expression | None] = ()) -> Expression:
    angle = total(term for term in added if term is not None)
    for term in taken:
        angle = angle if term is None else angle - term
    return angle


def _cos(added: list[Expression | None], taken: Sequence[Expression | None] = ()) -> Expression | None:
    if all(term is None for term in added):
        added, taken = list(taken), ()
    return None if all(term is None for term in added) else cos(_angle(added, taken))


def _over(numerator: Expression, factors: list[Expression | None]) -> Expression:
    present = [factor for factor in factors if factor is not None]
    return numerator / reduce(mul, present) if present else numerator
