"""The chapter on internal stability: every layer checked and tabulated, and the telling ones worked."""

from calcreport.codes import irc_sp102 as irc
from calcreport.engine.checks import governing
from calcreport.engine.functions import maximum
from calcreport.engine.sheet import Sheet
from calcreport.walls import layer_tables
from calcreport.walls.figures import tension_chart
from calcreport.walls.inputs import Layer
from calcreport.walls.internal import LayerChecks, connection_check, does_not_rupture, work_wedge_inertia
from calcreport.walls.layers import neighbours, work_connection, work_level, work_strength
from calcreport.walls.model import Wall


def check_reinforcement(sheet: Sheet, wall: Wall) -> None:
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
        for layer in wall.given.layers
    }
    levels = [
        work_level(part.part("Geometry and strengths"), wall, layer)
        for part, layer in zip(parts.values(), wall.given.layers, strict=True)
    ]
    layer_tables.tabulate_levels(overview, wall)
    for case in wall.cases:
        tables = chapter.part(f"All layers, {case.title}", f"internal.{case.name}")
        inertia = (
            work_wedge_inertia(tables, wall, wall.earthquake.A_m, levels) if case.seismic and wall.earthquake else None
        )
        for part, level in zip(parts.values(), levels, strict=True):
            LayerChecks(part.part(case.heading, case.name), wall, case, level, inertia)
        layer_tables.tabulate_case(tables, wall, case)
    overview.figure(tension_chart(sheet, wall))
    for layer in wall.given.secondary_layers:
        id = f"secondary.{layer.number}"
        parts[id] = working.part(f"Secondary layer {layer.number}, {layer.product.name}", id, detail="full")
        _check_secondary(parts[id], wall, layer)
    if wall.given.secondary_layers:
        layer_tables.tabulate_secondary(chapter.part("Secondary layers"), wall)
    for id in {"layer.1"} | _governing_layers(sheet, set(parts)):
        parts[id].detail = "standard"


def _check_secondary(part: Sheet, wall: Wall, layer: Layer) -> None:
    strengths = part.part("Geometry and strengths")
    T_D, connection = work_strength(strengths, layer.product), work_connection(strengths, wall, layer)
    numbers = [neighbour.number for neighbour in neighbours(layer, wall.given.layers) if neighbour]
    for case in wall.cases:
        working = part.part(case.heading, case.name)
        pressures = [
            working.step(
                f"sigma_h_{number}",
                f"Pressure on the facing at layer {number}",
                part[f"layer.{number}.{case.name}.T"] / part[f"layer.{number}.S_v"],
                "kPa",
                irc.A5,
            )
            for number in numbers
        ]
        T_c = working.step(
            "T_c", "Tension at the connection", connection.S_vc * maximum(*pressures), "kN/m", irc.SECONDARY_SHARE
        )
        name = f"secondary layer {layer.number}"
        connection_check(working, wall, case, name, T_c, connection)
        working.check(
            "rupture",
            f"Rupture of {name}, {case.title}",
            does_not_rupture(wall, case, T_c, T_D),
            irc.SECONDARY_RUPTURE,
            binding=False,
            group="Rupture of a secondary layer",
            subject="the layer is {} safe against rupture",
        )


def _governing_layers(sheet: Sheet, ids: set[str]) -> set[str]:
    """The layers behind the rows of the summary."""

    def layer_of(check_id: str) -> str:
        return ".".join(check_id.split(".")[:2])

    checks = [check for check in sheet.checks.values() if layer_of(check.id) in ids]
    groups = {check.group for check in checks}
    return {layer_of(governing(check for check in checks if check.group == group).id) for group in groups}
