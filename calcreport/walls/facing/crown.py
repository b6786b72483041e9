"""The top of the face: whether a slab stands there, and what retains the road crust."""

from dataclasses import dataclass

from calcreport.codes.additions import CRUST
from calcreport.codes.cases import Case, factored_loads
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import constant, tan, total
from calcreport.engine.sheet import Sheet
from calcreport.section.inputs import Inputs
from calcreport.walls.loads import Loads, Strip

_AT_THE_FACE = constant(0.1, "m")


@dataclass(frozen=True)
class Crown:
    slab: Strip | None
    #: The level up to which the thrust reaches the facing.
    top: Value
    loose_crust: bool = False


def work_crown(sheet: Sheet, given: Inputs, loads: Loads, H: Value, K_a: Value, case: Case) -> Crown:
    """`case` is the one in which a slab slides most easily."""
    typed, t_c, fill = given.typed.loads, loads.t_c, given.reinforced
    slabs = [
        strip
        for strip, keys in zip(loads.strips, typed.strips, strict=False)
        if keys.slab and sheet._chooses(strip.S_L > 0) and sheet._chooses(strip.d - strip.b / 2 <= _AT_THE_FACE)
    ]
    slab = max(slabs, key=lambda strip: strip.S_L.value, default=None)
    if t_c is None or not sheet._chooses(t_c > 0):
        return Crown(slab, given.H_f)
    if typed.kerb_retains_crust:
        sheet.assume("The designer states that a kerb retains the road crust. The kerb is not designed here.", CRUST)
        return Crown(slab, given.H_f)
    if slab:
        part = sheet.part("What retains the road crust", "crust")
        thrust = K_a * crust_stress(given, loads, case) * t_c
        P = part.step("P", f"Thrust of the crust, {case.title}", thrust, "kN/m", CRUST)
        friction = case.reduced("base sliding", (slab.S_L + fill.gamma * t_c * slab.b) * tan(fill.phi))
        R = part.step("R", f"{slab.name}: design friction on the fill", friction, "kN/m", CRUST)
        if part._chooses(P <= R):
            part.text("The friction is enough, so the facing is relieved of the crust.")
            sheet.assume(f"{slab.name} is a slab at the face, and retains the road crust.", CRUST)
            return Crown(slab, given.H_f)
        part.text("The friction is not enough, so the highest connection takes the thrust of the crust.")
    sheet.assume("Nothing retains the road crust, so its thrust reaches the highest connection.", CRUST)
    return Crown(None, H, loose_crust=True)


def crust_stress(given: Inputs, loads: Loads, case: Case) -> Expression:
    """The mean vertical stress in the crust, with the factors of the thrust that it causes."""
    assert loads.t_c is not None
    weight = given.reinforced.gamma * loads.t_c / 2
    return total(factored_loads((case.lateral, weight), (case.lateral, loads.q_d), (case.traffic_behind, loads.q_l)))
