"""The chapters on internal stability: every layer checked and tabulated, and the telling ones worked."""

from calcreport.codes import irc_sp102 as irc
from calcreport.engine.checks import governing
from calcreport.engine.expression import Value
from calcreport.engine.functions import maximum
from calcreport.engine.sheet import Sheet
from calcreport.walls import layer_tables
from calcreport.walls.connections import check_connection, neighbours, work_connection
from calcreport.walls.figures import tension_chart
from calcreport.walls.inertia import work_inertia
from calcreport.walls.inputs import Layer
from calcreport.walls.internal import LayerChecks
from calcreport.walls.layers import Level, work_level, work_strength
from calcreport.walls.model import Wall
from calcreport.walls.wedges import check_wedges
from calcreport.walls.zones import Zones


def check_reinforcement(sheet: Sheet, wall: Wall, zones: Zones) -> list[Level]:
    layers = wall.given.layers
    chapter = sheet.part("Internal stability")
    chapter.text(
        "Layers are numbered from the lowest. Each is checked as the base of the block above it, for sliding, "
        "rupture, pull-out and connection. The record holds the working of every figure in these tables."
    )
    overview = chapter.part("Layout and strengths")
    working = sheet.part("Working of layers", detail="standard")
    parts = {
        f"layer.{layer.number}": working.part(
            f"Layer {layer.number}, {layer.product.name}", f"layer.{layer.number}", detail="full"
        )
        for layer in layers
    }
    levels = [work_level(parts[f"layer.{layer.number}"], wall, zones, layer) for layer in layers]
    layer_tables.tabulate_levels(overview, wall)
    checked: dict[str, list[LayerChecks]] = {}
    for case in wall.cases:
        tables, earthquake = chapter.part(f"All layers, {case.title}", f"internal.{case.name}"), wall.shaking(case)
        inertia = work_inertia(tables, wall, zones.seismic, earthquake.A_m, levels) if earthquake else None
        checked[case.name] = [
            LayerChecks(part.part(case.heading, case.name), wall, case, level, inertia)
            for part, level in zip(parts.values(), levels, strict=True)
        ]
        layer_tables.tabulate_case(tables, wall, case)
    overview.figure(tension_chart(sheet, wall))
    for layer in wall.given.secondary_layers:
        id = f"secondary.{layer.number}"
        parts[id] = working.part(f"Secondary layer {layer.number}, {layer.product.name}", id, detail="full")
        _check_secondary(parts[id], wall, layer, checked)
    if wall.given.secondary_layers:
        layer_tables.tabulate_secondary(chapter.part("Secondary layers"), wall)
    for id in {"layer.1"} | _governing_layers(sheet, set(parts)):
        parts[id].detail = "standard"
    check_wedges(
        sheet.part("Wedge stability"), wall, {name: [one.grip for one in all] for name, all in checked.items()}
    )
    return levels


def _check_secondary(part: Sheet, wall: Wall, layer: Layer, checked: dict[str, list[LayerChecks]]) -> None:
    T_D, connection = work_strength(part, layer.product), work_connection(part, wall, layer)
    name = f"secondary layer {layer.number}"
    for case in wall.cases:
        working = part.part(case.heading, case.name)
        beside = [checked[case.name][other.number - 1] for other in neighbours(layer, wall.given.layers) if other]
        tension = connection.S_vc * maximum(*(_facing_pressure(working, primary) for primary in beside))
        T_c = working.step("T_c", "Tension at the connection", tension, "kN/m", irc.SECONDARY_SHARE)
        check_connection(working, wall, case, name, T_c, connection)
        working.check(
            "rupture",
            f"Rupture of {name}, {case.title}",
            case.holds("rupture", T_c, T_D),
            irc.SECONDARY_RUPTURE,
            binding=False,
            group="Rupture of a secondary layer",
            subject="the layer is {} safe against rupture",
        )


def _facing_pressure(part: Sheet, primary: LayerChecks) -> Value:
    level = primary.level
    pressure = primary.tension.even / level.S_v
    return part.step(
        f"sigma_h_{level.layer.number}", f"Pressure on the facing at {level.name}", pressure, "kPa", irc.A5
    )


def _governing_layers(sheet: Sheet, ids: set[str]) -> set[str]:
    """The layers behind the summary's governing checks."""

    def layer_of(check_id: str) -> str:
        return ".".join(check_id.split(".")[:2])

    checks = [check for check in sheet.checks.values() if check.binding and layer_of(check.id) in ids]
    groups = {check.group for check in checks}
    return {layer_of(governing(check for check in checks if check.group == group).id) for group in groups}
