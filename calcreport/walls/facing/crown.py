"""The top of the face: whether a slab stands there, and what retains the road crust."""

from dataclasses import dataclass

from calcreport.codes.additions import CRUST
from calcreport.codes.cases import Case, factored
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import constant, tan, total
from calcreport.engine.sheet import Sheet
from calcreport.section.cross_section import CrossSection
from calcreport.section.placed import Footprint

_AT_THE_FACE = constant(0.1, "m")


@dataclass(frozen=True)
class Crown:
    slab: Footprint | None
    #: The level up to which the thrust reaches the facing.
    top: Value
    loose_crust: bool = False


def work_crown(sheet: Sheet, section: CrossSection, K_a: Value, case: Case) -> Crown:
    """`case` is the one in which a slab slides most easily."""
    given, t_c, fill = section.given, section.t_c, section.given.reinforced
    slabs = [
        (weight, at)
        for one in section.placed
        if (weight := one.slab) is not None
        and (at := one.footprint)
        and sheet._chooses(weight > 0)
        and sheet._chooses(at.front <= _AT_THE_FACE)
    ]
    weight, slab = max(slabs, key=lambda slab: slab[0].value) if slabs else (None, None)
    if t_c is None or not sheet._chooses(t_c > 0):
        return Crown(slab, given.H_f)
    if given.typed.loads.kerb_retains_crust:
        sheet.assume("The designer states that a kerb retains the road crust. The kerb is not designed here.", CRUST)
        return Crown(slab, given.H_f)
    if slab and weight is not None:
        part = sheet.part("What retains the road crust", "crust")
        thrust = K_a * crust_stress(section, case) * t_c
        P = part.step("P", f"Thrust of the crust, {case.title}", thrust, "kN/m", CRUST)
        friction = case.reduced("base sliding", (weight + fill.gamma * t_c * slab.b) * tan(fill.phi))
        R = part.step("R", f"{slab.name}: design friction on the fill", friction, "kN/m", CRUST)
        if part._chooses(P <= R):
            part.text("The friction is enough, so the facing is relieved of the crust.")
            sheet.assume(f"{slab.name} is a slab at the face, and retains the road crust.", CRUST)
            return Crown(slab, given.H_f)
        part.text("The friction is not enough, so the highest connection takes the thrust of the crust.")
    sheet.assume("Nothing retains the road crust, so its thrust reaches the highest connection.", CRUST)
    return Crown(None, section.H, loose_crust=True)


def crust_stress(section: CrossSection, case: Case) -> Expression:
    """The mean vertical stress in the crust, with the factors of the thrust that it causes."""
    assert section.t_c is not None
    return total(
        [
            factored(case.lateral, section.given.reinforced.gamma * section.t_c / 2),
            *section.surcharges(case, None, section.t_c),
        ]
    )
