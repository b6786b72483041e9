"""The guideline's rules on length, embedment, spacing, height and the facing."""

from itertools import pairwise

from calcreport.codes import irc_readings as readings
from calcreport.codes.additions import ROUNDED_LEVELS
from calcreport.codes.fhwa_2009 import STEPPED_BASE
from calcreport.codes.irc_sp102 import IRC
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Comparison, Expression
from calcreport.engine.functions import constant
from calcreport.engine.references import Clause
from calcreport.engine.roles import DETAILING
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.schema import facings
from calcreport.structures.reinforced_soil.section.inputs import Inputs, Layer
from calcreport.structures.reinforced_soil.section.products import Polymer
from calcreport.structures.reinforced_soil.walls.facing.connections import holds_by_friction
from calcreport.structures.reinforced_soil.walls.internal.levels import Level
from calcreport.structures.reinforced_soil.walls.model import Wall
from calcreport.structures.reinforced_soil.walls.rules.minimums import Minimums

GROUP = "Rules of the guideline"
LEAST_LENGTH = 3


def rule(
    part: Sheet,
    id: str,
    label: str,
    comparison: Comparison,
    clause: Clause,
    binding: bool = True,
    kind: Kind = Kind.RULE,
) -> None:
    part.check(
        id, label, comparison, clause, binding=binding, group=GROUP if binding else label, kind=kind, role=DETAILING
    )


def check_layout(part: Sheet, wall: Wall, levels: list[Level]) -> None:
    zone = wall.section.site.project.zone
    _lengths(part, wall)
    _embedment(part, wall)
    _spacing(part, wall)
    given = wall.given
    if any(isinstance(layer.product, Polymer) for layer in given.layers):
        rule(
            part,
            "berm",
            "Height of a polymer-reinforced wall without a berm",
            wall.H <= constant(15, "m"),
            IRC.clause("5.1"),
            kind=Kind.HEIGHT,
        )
    if given.facing.t_p is not None:
        rule(
            part,
            "panel_thickness",
            "Least thickness of a panel",
            given.facing.t_p >= constant(140, "mm"),
            IRC.clause("3.4"),
        )
    if given.facing.type == "block" and zone is None:
        part.not_checked("high_zone", "Block facing in zones IV and V", "No seismic zone is given.", IRC.clause("3.4"))
    elif given.facing.type == "block" and zone in ("IV", "V"):
        _blocks_in_a_high_zone(part, wall, levels, zone)


def shortest_of(layers: list[Layer]) -> Expression:
    return min((layer.L for layer in layers), key=lambda length: length.value)


def _lengths(part: Sheet, wall: Wall) -> None:
    layers, tiers, three_metres = wall.given.layers, wall.section.one_wall, constant(LEAST_LENGTH, "m")
    minimums = Minimums(part, wall)
    if tiers:
        count = len(tiers.lower.layers)
        lower = minimums.tier_length(tiers.height, three_metres, readings.A4_3)
        upper = minimums.length(tiers.H_1, three_metres, readings.A4_3)
        rule(
            part,
            "length",
            "Least length in the lower tier",
            shortest_of(layers[:count]) >= lower,
            readings.A4_3,
            kind=Kind.LENGTH,
        )
        rule(
            part,
            "upper_length",
            "Least length in the upper tier",
            shortest_of(layers[count:]) >= upper,
            readings.A4_3,
            kind=Kind.LENGTH,
        )
        return
    least, stepped = minimums.length(wall.H, three_metres, IRC.clause("5.2")), wall.section.stepped
    on_rock = stepped if wall.given.typed.soil.foundation.firm else None
    label = "Least length of reinforcement"
    rule(part, "length", label, shortest_of(layers) >= least, IRC.clause("5.2"), binding=not on_rock, kind=Kind.LENGTH)
    if on_rock:
        rule(
            part,
            "mean_length",
            "Least width of the equal rectangle",
            on_rock.whole >= least,
            STEPPED_BASE,
            kind=Kind.LENGTH,
        )


def _embedment(part: Sheet, wall: Wall) -> None:
    typed = wall.given.typed
    relaxed = typed.on_existing_road or typed.toe_beam is not None
    least = Minimums(part, wall).embedment(constant(400 if relaxed else 600, "mm"), 20, IRC.clause("5.1 a"))
    deep_enough = wall.given.D_m >= least
    clause = readings.TOE_BEAM if typed.toe_beam else IRC.clause("5.1 a")
    rule(part, "embedment", "Least embedment", deep_enough, clause, binding=typed.toe_beam is None, kind=Kind.EMBEDMENT)
    if relaxed:
        part.assume(
            "The wall stands on an existing road or on rock, and its front is protected from excavation.",
            IRC.clause("5.1 a"),
        )


def _spacing(part: Sheet, wall: Wall) -> None:
    given, facing = wall.given, wall.given.facing
    units, layers = facing.units, given.layers
    by_friction = units is not None and any(holds_by_friction(given, layer) for layer in layers)
    if len(layers) > 1:
        widest = max((above.E - below.E for below, above in pairwise(layers)), key=lambda gap: round(gap.value, 9))
        gap = part.step("gap", "Greatest spacing of primary layers", widest, "m", IRC.clause("5.5"), symbol="S_max")
        most, clause = (500, "5.5 iv") if facing.L_r is not None else (800, "5.5 i")
        rule(
            part,
            "spacing",
            "Greatest spacing of layers",
            gap <= constant(most, "mm"),
            IRC.clause(clause),
            kind=Kind.SPACING,
        )
        if units and by_friction:
            label = "Spacing against the width of the facing"
            rule_on_courses(part, given, Kind.SPACING, "spacing_width", label, gap, 2 * units.W_u, IRC.clause("5.5 ii"))
        if units and facing.type == "block":
            rule_on_courses(
                part,
                given,
                Kind.SPACING,
                "spacing_courses",
                "Courses between layers",
                gap,
                3 * units.h_u,
                readings.THREE_COURSES,
            )
    limit: Expression
    if units:
        limit, source = units.W_u, IRC.clause("5.5 ii")
    elif facing.L_r is not None:
        limit, source = constant(500, "mm"), IRC.clause("5.5 iv")
    else:
        limit, source = constant(400, "mm"), readings.MESH_FACE if facing.t_p is None else IRC.clause("5.5 v")
    rule_on_courses(
        part, given, Kind.TOP, "top", "Facing above the highest layer", given.H_f - layers[-1].E, limit, source
    )
    rule_on_courses(part, given, Kind.BOTTOM, "bottom", "Facing below the lowest layer", layers[0].E, limit, source)


def rule_on_courses(
    part: Sheet,
    given: Inputs,
    kind: Kind,
    id: str,
    label: str,
    distance: Expression,
    limit: Expression,
    clause: Clause,
    group: str = GROUP,
) -> None:
    """A limit that rounding to the centimetre can seem to break."""

    def is_round(length: Expression) -> bool:
        return abs(length.value * 100 - round(length.value * 100)) < 1e-6

    units = given.facing.units
    rounded = units and not is_round(units.h_u) and not is_round(limit) and all(is_round(one.E) for one in given.layers)
    within_rounding = distance < limit + constant(10, "mm")
    if rounded and not (distance <= limit).holds and within_rounding.holds:
        part.check(id, label, within_rounding, ROUNDED_LEVELS, group=group, kind=kind, role=DETAILING)
    else:
        part.check(id, label, distance <= limit, clause, group=group, kind=kind, role=DETAILING)


def _blocks_in_a_high_zone(part: Sheet, wall: Wall, levels: list[Level], zone: str) -> None:
    clause, facing = IRC.clause("3.4"), wall.given.typed.facing
    rule(
        part,
        "high_zone_height",
        f"Single rise of blocks in zone {zone}",
        wall.given.H_f <= constant(10, "m"),
        clause,
        kind=Kind.HEIGHT,
    )
    label = f"Blocks secured against falling in zone {zone}"
    if isinstance(facing, facings.Stacked) and facing.shear_keys:
        part.rule(
            "high_zone",
            label,
            True,
            "The designer states that the blocks have shear keys or pins",
            clause,
            group=GROUP,
            kind=Kind.SECURED_BLOCKS,
            role=DETAILING,
        )
    elif any(holds_by_friction(wall.given, level.layer) for level in levels):
        lacking = "The blocks are held by friction alone. They need shear keys, pins or mechanical connections"
        part.rule("high_zone", label, False, lacking, clause, group=GROUP, kind=Kind.SECURED_BLOCKS, role=DETAILING)
    else:
        fixed = [(level, T_conn) for level in levels if (T_conn := level.connection.T_conn) is not None]
        weakest, T_conn = max(fixed, key=lambda one: one[0].T_D.value / one[1].value)
        rule(
            part,
            "high_zone",
            f"{label}: connection of {weakest.name}",
            weakest.T_D <= T_conn,
            clause,
            kind=Kind.SECURED_BLOCKS,
        )
