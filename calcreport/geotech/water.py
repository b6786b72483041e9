"""Westergaard's pressure of water on a wall that shakes."""

from calcreport.engine.expression import Expression
from calcreport.engine.functions import sqrt

UNIT_WEIGHT = "9.81 kN/m3"
#: Pore water gives this share of what open water does.
PORE_SHARE = 0.7


def hydrodynamic_pressure(
    k_h: Expression, gamma_w: Expression, full_depth: Expression, depth: Expression
) -> Expression:
    return 7 * k_h * gamma_w * sqrt(full_depth * depth) / 8


def hydrodynamic_force(k_h: Expression, gamma_w: Expression, full_depth: Expression, depth: Expression) -> Expression:
    """From the surface down to `depth`. It acts 0.4 × `depth` above that level."""
    return 7 * k_h * gamma_w * sqrt(full_depth * depth) * depth / 12
