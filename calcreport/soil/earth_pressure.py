"""Earth pressure coefficients."""

from calcreport.engine.expression import Expression
from calcreport.engine.functions import sin


def rankine_active(phi: Expression) -> Expression:
    """Level fill behind a smooth vertical back."""
    return (1 - sin(phi)) / (1 + sin(phi))
