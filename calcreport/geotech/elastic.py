"""Boussinesq's stresses under a loaded strip."""

from calcreport.engine.expression import Expression
from calcreport.engine.functions import PI, atan, degrees


def f_b(X: Expression) -> Expression:
    """The share of a strip's pressure that reaches a point below its centre; X is half its width over the depth."""
    return 2 / PI * (X / (1 + X**2) + atan(X) * PI / degrees(180))
