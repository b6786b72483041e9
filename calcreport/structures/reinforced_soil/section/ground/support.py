"""What a wall stands on, where the ground model shows the fill of another wall under its pad."""

from collections.abc import Iterator
from dataclasses import replace

from calcreport.codes.additions import SUPPORT
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import atan, minimum, tan
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.schema import materials
from calcreport.structures.reinforced_soil.section.ground.subsoil import Subsoil
from calcreport.structures.reinforced_soil.section.inputs import Inputs, Soil
from calcreport.structures.reinforced_soil.section.site import Site


def on_the_tier_below(inputs: Sheet, site: Site, given: Inputs) -> Inputs:
    """An upper tier, with the fills under it as its foundation soil. The soil that is typed is an upper limit."""
    if not (site.at and (support := site.model.support_of(site.at))):
        return given
    typed, fills = given.foundation, support.wall.soil
    if all(
        fill.friction_angle.value >= typed.phi.value and fill.unit_weight.value >= typed.gamma.value
        for fill in (fills.reinforced, fills.retained)
    ):
        return given
    part, name = inputs.part("The fills under this tier", "support"), support.wall.name
    block = _fill(part, fills.reinforced, f"{name}, reinforced fill", "r")
    behind = _fill(part, fills.retained, f"{name}, retained fill", "b")
    label = f"Back of this facing to the end of the reinforced fill of {name}"
    x_r = part.input("x_r", label, round(support.end, 6), SUPPORT, unit="m")
    share = part.step("s_r", "Share of the base that lies on that fill", minimum(x_r / given.L, 1), "", SUPPORT)

    def mean(on_block: Expression, on_retained: Expression) -> Expression:
        return share * on_block + (1 - share) * on_retained

    phi = atan(mean(*(tan(minimum(fill.phi, typed.phi)) for fill in (block, behind))))
    gamma = mean(*(minimum(fill.gamma, typed.gamma) for fill in (block, behind)))
    return replace(
        given,
        foundation=Soil(
            part.step("phi_f", "Friction angle under the base", phi, "deg", SUPPORT),
            part.step("gamma_f", "Unit weight under the base", gamma, "kN/m3", SUPPORT),
            typed.c,
        ),
    )


def other_soils_under(inputs: Sheet, site: Site, subsoil: Subsoil) -> Iterator[tuple[str, str, Soil]]:
    """Of a wall on the ground, each with its id and its name."""
    if site.at:
        return
    if support := site.model.support_of(0):
        name = f"the reinforced fill of {support.wall.name}"
        part = inputs.part("The fill under part of the base", "support")
        part.text(f"Part of the base lies on {name}, so that fill is checked as a foundation soil too.")
        yield "fill", name, _fill(part, support.wall.soil.reinforced, f"{support.wall.name}, reinforced fill", "r")
    # A stratum with no strength borrows the foundation soil's, but bears less if it is lighter.
    for bed in subsoil.beds[:1]:
        if subsoil.foundation and not bed.strengths and inputs.holds(bed.gamma < subsoil.foundation.gamma):
            yield f"stratum.{bed.number}", bed.name, replace(subsoil.foundation, gamma=bed.gamma)


def _fill(part: Sheet, fill: materials.Fill, name: str, index: str) -> Soil:
    def given(id: str, label: str, key: str, unit: str) -> Value:
        return part.input(f"{id}_{index}", f"{name}: {label}", getattr(fill, key), SUPPORT, unit=unit)

    return Soil(
        given("phi", "friction angle", "friction_angle", "deg"), given("gamma", "unit weight", "unit_weight", "kN/m3")
    )
