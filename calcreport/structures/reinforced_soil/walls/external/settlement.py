"""Serviceability: settlement of the given strata under the block, in combination C."""

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import total
from calcreport.engine.sheet import Sheet
from calcreport.geotech.elastic import f_b
from calcreport.structures.reinforced_soil.schema import facings
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.section.ground.settlement import CLAUSE, THEORY, check_settlement
from calcreport.structures.reinforced_soil.walls.external.block import Block
from calcreport.structures.reinforced_soil.walls.model import Wall


def check_serviceability(chapter: Sheet, wall: Wall) -> None:
    settlement = _check_settlement(chapter, wall)
    if neighbour := wall.given.typed.neighbour:
        _check_differential(chapter.part("Differential settlement", "service"), wall, settlement, neighbour)


def _check_settlement(chapter: Sheet, wall: Wall) -> Value:
    given, section = wall.given, wall.section
    part = chapter.part(f"Pressure on the ground, {wall.basis.service.title}", "external.C")
    block = Block.whole(part, wall, wall.basis.service)
    B = block.effective_width(part, *block.eccentricities(part, *block.moments(part)))
    q_r = part.step("q_r", "Bearing pressure", block.R_v / B, "kPa", irc.A5)
    behind = [given.retained.gamma * section.ground.raised(wall.H, given.L)]
    behind += [pressure for one in section.placed for pressure in one.lasting_pressures(given.L)]
    q_b = part.step("q_b", "Pressure of the fill behind the block", total(behind), "kPa", THEORY)

    def before(weights: list[Expression], z: Value) -> Expression:
        return section.water.effective(total([given.foundation.gamma * given.D_m, *weights]), z, given.D_m)

    def added(part: Sheet, z: Value) -> list[Value]:
        share = part.step("I", "Share of the bearing pressure felt there", f_b(B / (2 * z)), "", THEORY)
        return [share, part.step("Delta_sigma", "Added stress", q_r * share + q_b * (1 - share) / 2, "kPa", THEORY)]

    return check_settlement(chapter, section.subsoil, wall.K.bearing_strata.zone, before, added)


def _check_differential(part: Sheet, wall: Wall, s: Value, neighbour: schema.Neighbour) -> None:
    s_n = part.input("s_n", "Settlement at another point along the wall", neighbour.settlement, CLAUSE, unit="mm")
    x_n = part.input("x_n", "Distance to that point", neighbour.distance, CLAUSE, unit="m")
    facing = wall.given.typed.facing
    panels = isinstance(facing, facings.Panels)
    run = 500 if isinstance(facing, facings.Panels) and facing.full_height else 100
    part.check(
        "differential",
        "Differential settlement",
        abs(s - s_n) <= x_n / run,
        CLAUSE if panels else readings.DIFFERENTIAL,
        group="Settlement",
        subject=f"it is {{}} within 1 in {run}",
        kind=Kind.SETTLEMENT,
    )
