"""The top of the face: whether a slab stands there, and what retains the road crust."""

from dataclasses import dataclass

from calcreport.codes.additions import CRUST, OURS
from calcreport.codes.cases import Case, factored
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Comparison, Expression, Value
from calcreport.engine.functions import constant, tan, total
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.component import Footprint
from calcreport.structures.reinforced_soil.section.cross_section import CrossSection

_AT_THE_FACE = constant(0.1, "m")
# In millimetres.
_FREE_EDGE = 50

_EDGE = OURS.at("edge of the road crust").interpreted(
    "The crust is calculated as fill without cohesion, which cannot stand with a vertical edge above the facing. A "
    f"kerb or a slab at the face must retain it, whatever the facing is. An edge of up to {_FREE_EDGE} mm, about one "
    "bound wearing course, is taken to need no support. That figure is our own judgement."
)
_BY_THE_SLAB = "Thrust of the road crust on the slab at the face"
_REMEDY = (
    "Provide a kerb and state it with `kerb_retains_crust = true` under [loads], or give a slab at the face that is "
    "heavy enough to hold the crust, under [[loads.strips]]"
)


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
        and sheet.holds(weight > 0)
        and sheet.holds(at.front <= _AT_THE_FACE)
    ]
    weight, slab = max(slabs, key=lambda slab: slab[0].value) if slabs else (None, None)
    if t_c is None or not sheet.holds(t_c > 0):
        return Crown(slab, given.H_f)
    if given.typed.loads.kerb_retains_crust:
        sheet.assume("The designer states that a kerb retains the road crust. The kerb is not designed here.", CRUST)
        return Crown(slab, given.H_f)
    part, forces = sheet.part("What retains the road crust", "crust"), None
    if slab and weight is not None:
        thrust, label = K_a * crust_stress(section, case) * t_c, "Thrust of the crust"
        if slab.F is not None:
            thrust, label = thrust + factored(case.lateral, slab.F), f"{label} with the slab's own horizontal load"
        P = part.step("P", f"{label}, {case.title}", thrust, "kN/m", CRUST)
        friction = case.reduced("base sliding", (weight + fill.gamma * t_c * slab.b) * tan(fill.phi))
        R = part.step("R", f"{slab.name}: design friction on the fill", friction, "kN/m", CRUST)
        forces = P <= R
        if part.holds(forces):
            part.text("The friction is enough, so the facing is relieved of the crust.")
            _check_held(part, _BY_THE_SLAB, forces)
            sheet.assume(f"{slab.name} is a slab at the face, and retains the road crust.", CRUST)
            return Crown(slab, given.H_f)
        part.text("The friction is not enough, so the slab does not retain the crust.")
    if forces is None or part.holds(t_c <= constant(_FREE_EDGE, "mm")):
        t_max = part.factor("t_max", "Thickest edge that needs no support", f"{_FREE_EDGE} mm", _EDGE)
        _check_held(part, "Road crust without a kerb or a slab at the face", t_c <= t_max)
    else:
        _check_held(part, _BY_THE_SLAB, forces)
    sheet.assume("Nothing retains the road crust, so its thrust reaches the highest connection.", CRUST)
    return Crown(None, section.H, loose_crust=True)


def _check_held(part: Sheet, label: str, held: Comparison) -> None:
    subject = "the edge of the crust is {} safe"
    if part.check("retained", label, held, _EDGE, subject=subject, kind=Kind.CRUST).status == "fail":
        part.rule("remedy", "What would retain the road crust", False, _REMEDY, _EDGE, binding=False)


def crust_stress(section: CrossSection, case: Case) -> Expression:
    """The mean vertical stress in the crust, with the factors of the thrust that it causes."""
    assert section.t_c is not None
    return total(
        [
            factored(case.lateral, section.given.reinforced.gamma * section.t_c / 2),
            *section.surcharges(case, None, section.t_c),
        ]
    )
