"""A layer by FHWA's Simplified Method: its tension from factored stresses, with an earthquake or a blow on top."""

from collections.abc import Sequence
from dataclasses import replace

from calcreport.codes import fhwa_lrfd
from calcreport.codes import lrfd_readings as lrfd
from calcreport.codes.cases import Case, factored
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import constant, maximum, total
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.section.component import Impact, Stress
from calcreport.structures.reinforced_soil.section.ground.water_depths import Heads, effective
from calcreport.structures.reinforced_soil.section.products import Polymer
from calcreport.structures.reinforced_soil.walls.external.block import Block
from calcreport.structures.reinforced_soil.walls.facing.connections import check_connection
from calcreport.structures.reinforced_soil.walls.internal.checks import LayerChecks, work_grip
from calcreport.structures.reinforced_soil.walls.internal.inertia import WedgeInertia
from calcreport.structures.reinforced_soil.walls.internal.levels import Level, coefficient_at, surroundings
from calcreport.structures.reinforced_soil.walls.internal.tension import Anchorage, Tension, other_tensions
from calcreport.structures.reinforced_soil.walls.model import Wall

_CLAUSE = lrfd.SIMPLIFIED
#: The ids of what a blow adds to a layer.
IMPACTS = ("T_i", "T_ip")


class StaticLayer(LayerChecks):
    """`top` is the pressure of the top level under a bridge seat."""

    def __init__(self, part: Sheet, wall: Wall, case: Case, level: Level, top: Value | None) -> None:
        self._top = top
        super().__init__(part, wall, case, level, None)

    def _tension(self, block: Block, inertia: WedgeInertia | None) -> Tension:
        part, level, case = self.part, self.level, self.case
        stress = _vertical(self.wall, case, level.z, level.heads, level.stresses, level.layer.L)
        sigma_v = part.step("sigma_v", "Factored vertical stress", stress, "kPa", _CLAUSE)
        label, pressure = "Horizontal stress from that", level.K * sigma_v
        if level.K_edges and level.heads is None:
            half_band = factored(case.dead, self.wall.given.reinforced.gamma * level.S_v) / 2
            change = part.step("Delta_sigma", "Its change to either edge of the band", half_band, "kPa", _CLAUSE)
            K_t, K_b = level.K_edges
            label = "Horizontal stress, the mean of those at the edges"
            pressure = (K_t * (sigma_v - change) + K_b * (sigma_v + change)) / 2
        sigma_H = part.step("sigma_H", label, pressure, "kPa", _CLAUSE)
        shear, others = other_tensions(part, self.wall, level, case)
        T = part.step(
            "T", "Factored tension in the layer", total([sigma_H * level.S_v, *others]), "kN/m", _CLAUSE, symbol="T_max"
        )
        return Tension(T, T, [Anchorage("", "", T, level.L_e)], shear)

    def _on_connection(self) -> Value:
        label, T = "Tension at the connection", self.tension.greatest
        if self._top is None:
            return self.part.step("T_c", label, T, "kN/m", lrfd.CONNECTION)
        return self.part.step("T_c", label, maximum(T, self._top * self.level.S_v), "kN/m", lrfd.TOP_FORCE)


class SeismicLayer(LayerChecks):
    def __init__(self, part: Sheet, case: Case, static: LayerChecks, inertia: WedgeInertia) -> None:
        self._static = static
        super().__init__(part, static.wall, case, static.level, inertia)

    def _tension(self, block: Block, inertia: WedgeInertia | None) -> Tension:
        assert inertia
        part, level, T_max, product = self.part, self.level, self._static.tension.greatest, self.level.layer.product
        dynamic = [
            part.step("T_md", "Share of the wedge's inertia", inertia.P_I / inertia.shares, "kN/m", lrfd.EARTHQUAKE)
        ]
        dynamic += [one.seismic_tension(part, inertia.A_m, level.S_v) for one in level.stresses if one.seismic_tension]
        self._dynamic = total(dynamic)
        T = lasting = part.step("T", "Tension in the layer", T_max + self._dynamic, "kN/m", lrfd.EARTHQUAKE)
        if isinstance(product, Polymer):
            label = "Its equal in long-term strength, with no creep on the dynamic share"
            lasting = part.step("T_eq", label, T_max + product.without_creep(self._dynamic), "kN/m", lrfd.EARTHQUAKE)
        return Tension(lasting, T, [Anchorage("", "", T, level.seismic_L_e)], self._static.tension.shear)

    def _on_connection(self) -> Value:
        product, dynamic = self.level.layer.product, self._dynamic
        if isinstance(product, Polymer) and self.level.connection.is_quick:
            dynamic = product.without_creep(dynamic)
        label = "Tension at the connection, as a lasting one"
        return self.part.step("T_c", label, self._static.T_c + dynamic, "kN/m", lrfd.EARTHQUAKE, symbol="T_cE")


def top_pressure(sheet: Sheet, wall: Wall, case: Case) -> Value | None:
    """On the facing at the top level, under a bridge seat."""
    if not wall.section.bridge:
        return None
    part, layer = sheet.part("", "top"), wall.given.layers[0]
    z = part.step("Z", "Depth of the top level", constant(0.3, "m"), "m", lrfd.TOP_FORCE)
    E = part.step("E", "Its level", wall.H - z, "m", lrfd.TOP_FORCE)
    K = coefficient_at(part, wall, layer.product, z)
    spot, stresses = surroundings(part, wall, replace(layer, E=E), z, layer.L)
    shears = [
        2 * factored(case.on_push(case.on_top, at.is_live), at.F) * Q * maximum(1 - z * Q, 0)
        for at, Q in wall.K.shear_decays
        if at.F is not None
    ]
    pressure = total([K * _vertical(wall, case, z, spot.heads, stresses, layer.L), *shears])
    return part.step(
        "sigma_H", "Factored pressure on the facing there", pressure, "kPa", lrfd.TOP_FORCE, symbol="sigma_top"
    )


def check_factored_impact(impact: Impact, wall: Wall, case: Case, top: Sequence[LayerChecks]) -> None:
    """`top` are the one or two highest layers, from the lower."""
    chapter, clause = impact.part, lrfd.IMPACT
    both = constant(sum(load for load, _ in fhwa_lrfd.IMPACTS), "lb/ft")
    scale = chapter.step("barrier.k_i", "Ratio to the manual's loads", maximum(impact.force / both, 1), "", clause)
    for checked, loads in zip(
        reversed(top),
        fhwa_lrfd.IMPACTS if top[1:] else [[*map(sum, zip(*fhwa_lrfd.IMPACTS, strict=True))]],
        strict=False,
    ):
        level, own = checked.level, case.of(checked.level.layer.product)
        part = chapter.part(level.name.capitalize(), f"layer.{level.layer.number}.impact")
        level.impacts.append(part)
        T_i, T_ip = (
            part.step(id, f"Impact, for {what}", scale * constant(load, "lb/ft"), "kN/m", clause)
            for id, what, load in zip(IMPACTS, ("rupture and the connection", "pull-out"), loads, strict=True)
        )
        T = part.step("T", "Tension with impact", checked.tension.greatest + T_i, "kN/m", clause)
        safe, subject = own.holds("rupture", T, level.T_D), "the layer is {} safe against "
        part.check(
            "rupture",
            f"Rupture of {level.name}, impact",
            safe,
            clause,
            group="Impact",
            subject=f"{subject}rupture",
            kind=Kind.RUPTURE,
            role=roles.RUPTURE,
        )
        grip = work_grip(part, wall, replace(level, overburden=_with_traffic(part, wall, level)), None, clause)
        P_r = part.step("P_r", "Resistance to pull-out over the full length", grip.over(level.layer.L), "kN/m", clause)
        safe = own.holds("pullout", checked.tension.greatest + T_ip, P_r)
        part.check(
            "pullout",
            f"Pull-out of {level.name}, impact",
            safe,
            clause,
            group="Impact",
            subject=f"{subject}pull-out",
            kind=Kind.PULLOUT,
            role=roles.PULLOUT,
        )
        T_c = part.step("T_c", "Tension at the connection", checked.T_c + T_i, "kN/m", clause, symbol="T_ci")
        check_connection(part, wall, case, level.name, T_c, level.connection)


def _with_traffic(part: Sheet, wall: Wall, level: Level) -> Value:
    """The mean over the whole length. Traffic counts only where it covers all of that."""
    section, terms = wall.section, list[Expression]([effective(wall.given.reinforced.gamma * level.h, level.heads)])
    terms += [pressure for one in section.placed for pressure in one.holding_within(level.layer.L)]
    if (rise := section.ground.height_at(level.layer.L)) is not None:
        terms.append(wall.given.retained.gamma * rise / 2)
    if "wall.q_l" in part.values and section.ground.crest is None and "wall.x_q" not in part.values:
        terms.append(part["wall.q_l"])
    return part.step("sigma_o", "Overburden, with traffic", total(terms), "kPa", lrfd.IMPACT)


def _vertical(
    wall: Wall, case: Case, z: Value, heads: Heads | None, stresses: Sequence[Stress], L: Value
) -> Expression:
    soil = total([effective(wall.given.reinforced.gamma * z, heads), *(term for one in stresses for term in one.even)])
    return total([factored(case.dead, soil), *(one.spread(case, L) for one in stresses if one.spread)])
