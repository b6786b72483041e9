"""Sliding on the level planes below the pad: the underside of replaced ground, and the top of each stratum."""

from collections.abc import Iterator

from calcreport.codes.additions import PLANES
from calcreport.codes.cases import factored, factored_loads
from calcreport.codes.kinds import Kind
from calcreport.engine.checks import governing
from calcreport.engine.expression import Comparison, Expression, Value
from calcreport.engine.functions import maximum, minimum, tan, total
from calcreport.engine.sheet import Sheet
from calcreport.geotech.earth_pressure import at_rest, rankine_active
from calcreport.structures.reinforced_soil.section.ground.bearing_strata import BearingStratum
from calcreport.structures.reinforced_soil.section.inputs import Soil
from calcreport.structures.reinforced_soil.walls.external.block import Block


def resistance_on(block: Block, soil: Soil, weight: Expression) -> Expression:
    """Against sliding over the width of the base, under this vertical load."""
    wall, friction = block.wall, weight * tan(soil.phi)
    if soil.phi.value and not wall.basis.slides_with_cohesion:
        return friction
    c = block.case.cohesion(soil.c, soil.phi)
    return friction if c is None else friction + c * (wall.given.shortest if wall.section.stepped else wall.given.L)


def check_planes(chapter: Sheet, block: Block, at_the_toe: list[Value], binding: bool) -> None:
    """`at_the_toe` is any resistance that the basis allows in front of the facing."""
    case, parts = block.case, {}
    for plane in block.wall.K.bearing_strata.planes:
        part = chapter.part(f"Check for sliding on {plane.name}", plane.id, detail="full")
        label = f"Sliding on {plane.name}, {case.title}"
        check = part.check(
            "sliding",
            label,
            _holds(part.part("", "plane"), block, plane, at_the_toe),
            PLANES,
            binding=binding,
            group=case.group("Sliding on a plane below the pad") if binding else label,
            subject="the wall is {} safe against sliding on this soil",
            kind=Kind.SLIDING,
        )
        parts[check] = part
    if parts:
        parts[governing(parts)].detail = "summary"


def _holds(part: Sheet, block: Block, plane: BearingStratum, at_the_toe: list[Value]) -> Comparison:
    assert plane.z is not None and plane.sigma is not None and plane.share is not None
    wall, case, z = block.wall, block.case, plane.z
    given, water = wall.given, wall.section.water

    def step(id: str, label: str, formula: Expression, unit: str = "kN/m") -> Value:
        return part.step(id, label, formula, unit, PLANES)

    between = step(
        "p", "Effective weight of the soil between the pad and the plane", water.below_pad(plane.sigma, z), "kPa"
    )
    weakest, strongest = (pick((soil.phi for soil in plane.cover), key=lambda phi: phi.value) for pick in (min, max))
    behind = step("sigma_b", "Vertical stress behind the block, level with the pad", total(_behind(block, z)), "kPa")
    active = rankine_active(weakest) * (behind + factored(case.lateral, between / 2)) * z
    pushes = [step("P_a", "Active thrust over the extra depth", active)]
    if heads := block.body.heads:
        seepage = factored(case.lateral, heads.gamma_w * (heads.h_w - heads.h_o) * z)
        pushes.append(step("P_w", "Thrust from the difference of water levels, over that depth", seepage))
    added = [] if plane.extra is None else [plane.extra]
    if case.seismic and wall.outside:
        pushes.append(
            step("P_i", "Inertia of the soil between", wall.outside.A_m * total([plane.sigma, *added]) * given.L)
        )
    beside = water.beside_base(part, given.foundation.gamma * given.D_m, given.D_m) + between / 2
    in_front = at_rest(strongest) * wall.section.front.left_of(beside) * z
    P_0 = step("P_0", "Pressure at rest in front, over that depth", in_front)
    R_hp = step("R_hp", "Horizontal load on the plane", block.R_h + maximum(total(pushes) - P_0, 0))
    weight = block.holding_weight + factored(case.dead, total([between, *added]) * given.L)
    R_vp = step("R_vp", "Vertical load on the plane", weight)
    R_sp = step("R_sp", "Resistance on the plane", total([resistance_on(block, plane.soil, R_vp), *at_the_toe]))
    at_the_base = total([resistance_on(block, plane.soil, block.holding_weight), *at_the_toe])
    R_s = step("R_s", "Resistance if the base lay directly on this soil", at_the_base)
    load = plane.share * minimum(R_hp * R_s / R_sp, block.R_h)
    return case.holds("base sliding", step("R_he", "Equivalent horizontal load against that", load), R_s)


def _behind(block: Block, z: Value) -> Iterator[Expression]:
    """The factored pressures on the ground just behind the block."""
    wall, case, heads = block.wall, block.case, block.body.heads
    section, fill = wall.section, wall.given.retained.gamma * wall.section.ground.raised(block.h, block.L)
    yield factored(case.lateral, fill - heads.pore_pressure if heads else fill)
    for one in section.placed:
        lasting = factored_loads(*((case.lateral, pressure) for pressure in one.lasting_pressures(block.L + z)))
        yield from list(one.surcharges(case, block.L, block.h + z)) or lasting
