"""Bearing capacity factors of a strip footing in general shear."""

from calcreport.engine.expression import Expression
from calcreport.engine.functions import PI, cot, degrees, exp, tan


def n_q(phi: Expression) -> Expression:
    return exp(PI * tan(phi)) * tan(degrees(45) + phi / 2) ** 2


def n_c(phi: Expression, n_q: Expression) -> Expression:
    # The general form is 0/0 at φ = 0, and loses its digits close to it; 2 + π is its limit from below.
    return 2 + PI if phi.value < 0.001 else (n_q - 1) * cot(phi)


def n_gamma(phi: Expression, n_q: Expression) -> Expression:
    """Vesić's form."""
    return 2 * (n_q + 1) * tan(phi)
