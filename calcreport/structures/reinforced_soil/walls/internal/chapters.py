"""The chapters on internal stability: every layer checked and tabulated, and the telling ones worked."""

from calcreport.engine.checks import governing
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.walls.facing.secondary import Secondaries
from calcreport.structures.reinforced_soil.walls.figures.diagrams import tension_chart
from calcreport.structures.reinforced_soil.walls.internal import tables as layer_tables
from calcreport.structures.reinforced_soil.walls.internal.checks import LayerChecks
from calcreport.structures.reinforced_soil.walls.internal.inertia import work_inertia
from calcreport.structures.reinforced_soil.walls.internal.levels import work_level
from calcreport.structures.reinforced_soil.walls.internal.simplified import SeismicLayer, StaticLayer, top_pressure
from calcreport.structures.reinforced_soil.walls.internal.wedges import check_wedges
from calcreport.structures.reinforced_soil.walls.internal.zones import Zones
from calcreport.structures.reinforced_soil.walls.model import Wall


def check_reinforcement(
    sheet: Sheet, wall: Wall, zones: Zones, with_wedges: bool = True, toes: int = 0
) -> list[LayerChecks]:
    """Gives the checks of each primary layer in the first case."""
    layers, simplified = wall.given.layers, wall.basis.simplified
    chapter = sheet.part("Internal stability")
    chapter.text(
        "Layers are numbered from the lowest. Each is checked as the base of the block above it, for sliding, "
        "rupture, pull-out and connection. A report at full detail works every figure in these tables."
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
    tables = {
        case.name: chapter.part(f"All layers, {case.title}", f"internal.{case.name}") for case in wall.inner_cases
    }
    for case in wall.inner_cases:
        earthquake = wall.shaking(case)
        inertia = work_inertia(tables[case.name], wall, zones.seismic, earthquake.A_m, levels) if earthquake else None
        own = list(zip((part.part(case.heading, case.name) for part in parts.values()), levels, strict=True))
        if simplified and inertia:
            checked[case.name] = [
                SeismicLayer(part, case, static, inertia)
                for (part, _), static in zip(own, checked[simplified.name], strict=True)
            ]
        elif simplified:
            top = top_pressure(tables[case.name], wall, case)
            checked[case.name] = [StaticLayer(part, wall, case, level, top) for part, level in own]
        else:
            checked[case.name] = [LayerChecks(part, wall, case, level, inertia) for part, level in own]
    if wall.given.secondary_layers:
        secondaries = Secondaries(wall, checked)
        for layer in wall.given.secondary_layers:
            id = f"secondary.{layer.number}"
            parts[id] = working.part(f"Secondary layer {layer.number}, {layer.product.name}", id, detail="full")
            secondaries.check(parts[id], layer)
        if not simplified:
            secondaries.give_back()
        part = chapter.part("Secondary layers")
        layer_tables.tabulate_secondary(part, wall)
        secondaries.check_anchorage(part)
    for case in wall.inner_cases:
        layer_tables.tabulate_case(tables[case.name], wall, case)
    overview.figure(tension_chart(sheet, wall))
    for id in {"layer.1"} | _governing_layers(sheet, set(parts)):
        parts[id].detail = "standard"
    if with_wedges and not simplified:
        check_wedges(sheet.part("Wedge stability"), wall, checked, toes)
    return checked[wall.inner_cases[0].name]


def _governing_layers(sheet: Sheet, ids: set[str]) -> set[str]:
    """The layers behind the summary's governing checks."""

    def layer_of(check_id: str) -> str:
        return ".".join(check_id.split(".")[:2])

    checks = [check for check in sheet.checks.values() if check.binding and layer_of(check.id) in ids]
    groups = {check.group for check in checks}
    return {layer_of(governing(check for check in checks if check.group == group).id) for group in groups}
