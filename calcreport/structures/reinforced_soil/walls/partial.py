"""Parts of a wall's calculation, for trials in which the rest is known to be no worse."""

from calcreport.engine.sheet import Graph, Sheet
from calcreport.structures.reinforced_soil.section.ground.settlement import can_settle
from calcreport.structures.reinforced_soil.section.site import Site
from calcreport.structures.reinforced_soil.walls.external.checks import check_external
from calcreport.structures.reinforced_soil.walls.external.settlement import check_serviceability
from calcreport.structures.reinforced_soil.walls.facing.crest import check_crest
from calcreport.structures.reinforced_soil.walls.internal.checks import LayerChecks
from calcreport.structures.reinforced_soil.walls.internal.impact import check_impact
from calcreport.structures.reinforced_soil.walls.internal.inertia import work_inertia
from calcreport.structures.reinforced_soil.walls.internal.levels import work_level
from calcreport.structures.reinforced_soil.walls.internal.wedges import check_wedges
from calcreport.structures.reinforced_soil.walls.rules.layout import check_layout
from calcreport.structures.reinforced_soil.walls.wall import calculate_wall, enter_wall


def check_the_ground(site: Site) -> Sheet:
    """All that depends on the embedment, apart from the slip surfaces."""
    wall, _ = enter_wall(sheet := Sheet(Graph(), ""), site, with_figure=False)
    check_external(sheet, wall)
    if can_settle(wall.section.subsoil):
        check_serviceability(sheet, wall)
    return sheet


def check_the_top(site: Site, count: int, toes: int) -> Sheet:
    """So many of the highest layers, the wedges from so many of those, the crest and the rules of layout.

    A wall with secondary layers, or by FHWA's LRFD, is checked whole.
    """
    wall, zones = enter_wall(sheet := Sheet(Graph(), ""), site, with_figure=False)
    if site.wall.secondary_layers or wall.basis.simplified or wall.basis.has_own_sizes:
        calculate_wall(sheet := Sheet(Graph(), ""), site, with_circles=False, toes=toes)
        return sheet
    parts = [sheet.part("", f"layer.{layer.number}") for layer in wall.given.layers]
    levels = [work_level(part, wall, zones, layer) for part, layer in zip(parts, wall.given.layers, strict=True)]
    checked = {}
    for case in wall.inner_cases:
        earthquake, own = wall.shaking(case), sheet.part("", f"internal.{case.name}")
        inertia = work_inertia(own, wall, zones.seismic, earthquake.A_m, levels) if earthquake else None
        checked[case.name] = [
            LayerChecks(part.part("", case.name), wall, case, level, inertia)
            for part, level in zip(parts[-count:], levels[-count:], strict=True)
        ]
    check_wedges(sheet, wall, checked, toes)
    if units := wall.given.facing.units:
        check_crest(sheet.part("", "crest"), wall, units, levels[-1])
    for placed in wall.section.placed:
        if impact := placed.check(sheet, wall.cases[0], wall.earthquake):
            check_impact(impact, wall, checked[wall.inner_cases[0].name][-2:])
    check_layout(sheet.part("", "rules"), wall, levels)
    return sheet
