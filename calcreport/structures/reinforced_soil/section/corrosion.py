"""The steel that corrodes away in a design life, by FHWA's rates."""

from collections.abc import Mapping

from calcreport.codes import fhwa_2009 as fhwa
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import constant, maximum, minimum
from calcreport.engine.sheet import Sheet


def work_loss(part: Sheet, name: str, given: Mapping[str, Value], life: Value) -> Value:
    """From each face."""
    exposed: Expression = life
    if "t_z" in given:
        t_z, early = given["t_z"], constant(fhwa.EARLY_ZINC_LOSS * fhwa.EARLY_YEARS, "micron")
        years = minimum(t_z, early) / constant(fhwa.EARLY_ZINC_LOSS, "micron") + maximum(t_z - early, 0) / constant(
            fhwa.ZINC_LOSS, "micron"
        )
        exposed = life - part.step("Y_z", f"{name}: years that its zinc lasts", years, "", fhwa.CORROSION)
    loss = maximum(constant(fhwa.STEEL_LOSS, "micron") * exposed, given["t_s"])
    return part.step("t_r", f"{name}: steel lost from each face", loss, "m", fhwa.CORROSION)
