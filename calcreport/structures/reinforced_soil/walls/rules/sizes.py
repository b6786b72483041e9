"""FHWA's rules on length, embedment and spacing, which take the place of the guideline's."""

from itertools import pairwise

from calcreport.codes import lrfd_readings as lrfd
from calcreport.codes.fhwa_2009 import STEPPED_BASE
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Comparison, Expression
from calcreport.engine.functions import constant, degrees, maximum, minimum
from calcreport.engine.references import Clause
from calcreport.engine.roles import DETAILING
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.schema import facings
from calcreport.structures.reinforced_soil.section.neighbours.back_to_back import BackToBack
from calcreport.structures.reinforced_soil.walls.facing.connections import holds_by_friction
from calcreport.structures.reinforced_soil.walls.internal.levels import Level
from calcreport.structures.reinforced_soil.walls.model import Wall
from calcreport.structures.reinforced_soil.walls.rules.layout import rule_on_courses, shortest_of
from calcreport.structures.reinforced_soil.walls.rules.minimums import Minimums

_GROUP = "Rules of size"
_WIDEST, _WRAPPED, _SHORTEST = constant(32, "in"), constant(500, "mm"), constant(8, "ft")


def check_sizes(part: Sheet, wall: Wall, levels: list[Level]) -> None:
    given = wall.given
    _lengths(part, wall)
    # 2 ft, as a round figure.
    least = Minimums(part, wall).embedment(constant(600, "mm"), 10 if wall.section.bridge else 20, lrfd.EMBEDMENT)
    _rule(part, "embedment", "Least embedment", given.D_m >= least, lrfd.EMBEDMENT, Kind.EMBEDMENT)
    _spacing(part, wall)
    for pair in (one for one in wall.section.placed if isinstance(one, BackToBack)):
        _overlap(part, wall, pair)
    if wall.section.bridge is None:
        part.assume("The wall carries no structure but any tier above it, and its ground is well known.", lrfd.GLOBAL)
    is_tested = given.typed.soil.reinforced.friction_tests is not None
    label = f"Cap on the design friction angle, {'with' if is_tested else 'without'} tests"
    _rule(part, "friction_cap", label, given.reinforced.phi <= degrees(40 if is_tested else 34), lrfd.SIZES)
    if factors := [one.given["RF_D"] for one in given.products if "RF_D" in one.given]:
        weakest = min(factors, key=lambda factor: factor.value)
        _rule(part, "durability", "Least reduction for durability", weakest >= 1.1, lrfd.STRENGTH)
    if wall.earthquake and any(holds_by_friction(given, level.layer) for level in levels):
        is_keyed = isinstance(given.typed.facing, facings.Stacked) and given.typed.facing.shear_keys
        statement = "They hold by friction alone, and need `shear_keys` or a mechanical connection"
        statement = "The designer states that the facing has shear keys or pins" if is_keyed else statement
        label = "Connections under earthquake"
        part.rule(
            "high_zone",
            label,
            is_keyed,
            statement,
            lrfd.EARTHQUAKE,
            group=_GROUP,
            kind=Kind.SECURED_BLOCKS,
            role=DETAILING,
        )


def _rule(
    part: Sheet,
    id: str,
    label: str,
    comparison: Comparison,
    clause: Clause,
    kind: Kind = Kind.RULE,
    binding: bool = True,
) -> None:
    part.check(
        id, label, comparison, clause, binding=binding, group=_GROUP if binding else label, kind=kind, role=DETAILING
    )


def _lengths(part: Sheet, wall: Wall) -> None:
    def at_least(
        id: str, label: str, length: Expression, least: Expression, clause: Clause, binding: bool = True
    ) -> None:
        _rule(part, id, label, length >= least, clause, Kind.LENGTH, binding)

    layers, section, minimums, of_tiers = wall.given.layers, wall.section, Minimums(part, wall), lrfd.OTHER_SHAPES
    if tiers := section.one_wall:
        count = len(tiers.lower.layers)
        lower, upper = (minimums.length(height, _SHORTEST, of_tiers) for height in (tiers.height, tiers.H_1))
        at_least("length", "Least length in the lower tier", shortest_of(layers[:count]), lower, of_tiers)
        at_least("upper_length", "Least length in the upper tier", shortest_of(layers[count:]), upper, of_tiers)
        return
    on_rock = section.stepped if wall.given.typed.soil.foundation.firm else None
    least = minimums.length(wall.H, _SHORTEST, lrfd.SIZES)
    at_least("length", "Least length of reinforcement", shortest_of(layers), least, lrfd.SIZES, not on_rock)
    if on_rock:
        at_least("mean_length", "Least width of the equal rectangle", on_rock.whole, least, STEPPED_BASE)
    for joint in section.joints:
        if joint.lower is wall.given.typed and joint.adjacent and joint.bears:
            least = minimums.tier_length(joint.height, _SHORTEST, of_tiers)
            at_least("tier_length", "Least length under the tier above", shortest_of(layers), least, of_tiers)


def _overlap(part: Sheet, wall: Wall, pair: BackToBack) -> None:
    if not part.holds(pair.D < constant(0, "m")):
        return
    clause, wide = lrfd.OTHER_SHAPES, pair.W >= 1.1 * maximum(wall.H, pair.H_o)
    _rule(part, "pair_width", "Least width of walls that overlap, back to back", wide, clause)
    part.assume("No layer is tied to both faces: one that is would take the pressure at rest.", clause)
    if wall.earthquake and wall.earthquake.thrust and wall.earthquake.thrust.k_h.value >= 0.05:
        reason = "The manual's rules for them hold below 0.05 g. Each is worked here with its full thrust."
        part.not_checked("pair_shaken", "Walls that overlap, shaken as one body", reason, clause)


def _spacing(part: Sheet, wall: Wall) -> None:
    given, facing = wall.given, wall.given.facing
    units, layers, widest = facing.units, given.layers, _WIDEST if facing.L_r is None else _WRAPPED
    if layers[1:]:
        gaps = (above.E - below.E for below, above in pairwise(layers))
        gap = part.step(
            "gap",
            "Greatest spacing of primary layers",
            max(gaps, key=lambda gap: round(gap.value, 9)),
            "m",
            lrfd.SPACING,
            symbol="S_max",
        )
        _rule(
            part,
            "spacing",
            "Greatest spacing of layers",
            gap <= widest,
            lrfd.SPACING if facing.L_r is None else lrfd.EDGES,
            Kind.SPACING,
        )
        if units:
            rule_on_courses(
                part,
                given,
                Kind.SPACING,
                "spacing_width",
                "Spacing against the width of the facing",
                gap,
                2 * units.W_u,
                lrfd.SPACING,
                _GROUP,
            )
    top, bottom = (minimum(1.5 * units.W_u, widest), minimum(units.W_u, widest)) if units else (widest, widest)
    clause = lrfd.SPACING if units else lrfd.EDGES
    rule_on_courses(
        part, given, Kind.TOP, "top", "Facing above the highest layer", given.H_f - layers[-1].E, top, clause, _GROUP
    )
    rule_on_courses(
        part, given, Kind.BOTTOM, "bottom", "Facing below the lowest layer", layers[0].E, bottom, clause, _GROUP
    )
    if wall.section.bridge:
        below = wall.H - layers[-1].E >= constant(0.3, "m")
        _rule(part, "under_seat", "Depth of the highest layer under the seat", below, lrfd.SEAT, Kind.TOP)
