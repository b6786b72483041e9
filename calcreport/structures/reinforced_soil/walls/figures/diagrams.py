"""The force diagram, and the chart of tension over the height."""

import math

from calcreport.engine.expression import Value
from calcreport.engine.figures import Chart, Drawing, Point
from calcreport.engine.rounding import printed
from calcreport.engine.sheet import Sheet
from calcreport.record.types import Anchor, Stroke
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.section.pen import equals
from calcreport.structures.reinforced_soil.walls.external.block import Block
from calcreport.structures.reinforced_soil.walls.model import Wall


def force_diagram(block: Block, e: Value) -> Drawing:
    H, L, ground = block.h.value, block.L.value, block.wall.section.ground
    size = max(H, L)
    drawing = Drawing(
        f"Forces on the block in kN/m, {block.case.title}, each on its line of action",
        height=86,
        role=roles.FORCE_DIAGRAM,
    )
    facing = block.wall.given.facing
    lean = 0 if facing.steep_omega is None else facing.lean
    face, top = H * lean, H + ground.rise_at(L)
    drawing.polygon([(0, 0), (L, 0), (face + L, H), (face, H)], "light")
    if top > H:
        crest = L if ground.crest is None else min(ground.crest.value, L)
        drawing.polygon([(face + x, y) for x, y in ((0, H), (crest, top), (L, top), (L, H))])

    def label(value: Value, at: Point, anchor: Anchor = "start") -> None:
        drawing.text(at, equals(value), anchor, symbol=value.symbol, shift=(1.3 if anchor == "start" else -1.3, 0))

    # Forces may share a line of action, so their labels stand in even rows, each led to its arrow.
    row = size / 10
    down = sorted((force for force in block.vertical if force.size.value), key=lambda force: -force.arm.value)
    for index, force in enumerate(down):
        x, y = force.arm.value, top + (1.3 + index) * row
        drawing.arrow((x, y), (x, H))
        label(force.size, (x, y))
    y = -math.inf
    for force in sorted((force for force in block.horizontal if force.size.value), key=lambda force: force.arm.value):
        level, y = force.arm.value, max(force.arm.value, y + row)
        outer, inner = (face + L + 0.2 * size, level), (L + min(level, H) * lean, level)
        tail, head = (outer, inner) if force.size.value > 0 else (inner, outer)
        drawing.arrow(tail, head)
        drawing.line([outer, (face + L + 0.3 * size, y)], "thin")
        label(force.size, (face + L + 0.3 * size, y))
    # Far outside the base the arrow would shrink the drawing to nothing; the label still gives e.
    x = max(L / 2 - e.value, -size)
    drawing.arrow((x, -2.2 * row), (x, 0), "bold")
    label(block.R_v, (x, -row))
    label(e, (x, -2 * row))
    drawing.line([(L / 2, 0), (L / 2, 0.2 * H)], "dotted")
    drawing.text((0, 0), "toe", "end", shift=(-1.5, 1.5))
    return drawing


def tension_chart(sheet: Sheet, wall: Wall) -> Chart:
    chart = Chart(
        "Tension against capacity over the height", "Force (kN/m)", "Level above the pad (m)", role=roles.TENSION_CHART
    )

    def series(label: str, name: str, factor: float, stroke: Stroke, markers: bool = True) -> None:
        values = [(sheet[f"layer.{layer.number}.{name}"], layer.E.value) for layer in wall.given.layers]
        chart.series(label, [(factor * value.value, E) for value, E in values if value.solved], stroke, markers=markers)

    series(
        "Strength, before its factor" if wall.basis.simplified else "Design strength", "T_D", 1, "bold", markers=False
    )
    strokes: tuple[Stroke, ...] = ("solid", "dashed", "dotted")
    for case, stroke in zip(wall.inner_cases, strokes, strict=False):
        if case.resistance:
            series(f"Factored tension, {case.title}", f"{case.name}.T", 1, stroke)
            continue
        (factor,) = case.safety["rupture"]
        series(f"{printed(factor)} × tension, {case.title}", f"{case.name}.T", factor.value, stroke)
    return chart
