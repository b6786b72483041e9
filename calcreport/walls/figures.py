"""The wall's figures. x runs into the fill from the back of the facing at the levelling pad; y is up."""

import math

from calcreport.engine.expression import Expression, Value
from calcreport.engine.figures import Anchor, Chart, Drawing, Point, Stroke
from calcreport.engine.rounding import format_number, printed
from calcreport.engine.sheet import Sheet
from calcreport.walls.block import Block
from calcreport.walls.inputs import Soil
from calcreport.walls.model import Wall


def _number(value: Expression | None) -> float:
    return 0.0 if value is None else value.value


def _equals(value: Value, unit: str) -> str:
    return f" = {printed(value)}{unit}"


def cross_section(wall: Wall) -> Drawing:
    given = wall.given
    H, H_f, L, D_m, W_u = (value.value for value in (wall.H, given.H_f, given.L, given.D_m, given.W_u))
    lean, size = math.tan(math.radians(_number(given.omega))), max(H, L)
    front, back = -W_u - 0.25 * size, L + H * lean + 0.42 * size

    def at(x: float, y: float) -> Point:
        return x + y * lean, y

    drawing = Drawing("Cross-section, with the failure line dashed")
    drawing.polygon(
        [(front, D_m), at(0, D_m), (0, 0), (back, 0), (back, -0.14 * size), (front, -0.14 * size)],
        "medium",
        outline=False,
    )
    drawing.polygon([at(0, 0), at(L, 0), at(L, H), at(0, H)], "light", outline=False)
    drawing.line([(front, D_m), at(-W_u, D_m)])
    drawing.line([at(0, H_f), at(0, H), (back, H)])
    drawing.line([(0, 0), (back, 0)], "thin")
    drawing.line([at(L, 0), at(L, H)], "thin")
    if H_f < H:
        drawing.line([at(0, H_f), (back, H_f)], "dotted")
    course = given.h_u.value
    for index in range(math.ceil(H_f / course - 1e-9)):
        low, high = index * course, min((index + 1) * course, H_f)
        drawing.polygon([at(-W_u, low), at(0, low), at(0, high), at(-W_u, high)], "dark")

    labelled = -math.inf
    for layer in given.layers:
        E = layer.E.value
        drawing.line([at(0, E), at(L, E)], "bold")
        # Close layers keep their line; their labels would overprint, and the table has them.
        if E - labelled > size / 42:
            drawing.text(at(L, E), f"{layer.number}  {layer.product.name}", shift=(1.5, 0))
            labelled = E
    for layer in given.secondary_layers:
        drawing.line([at(0, layer.E.value), at(layer.length.value, layer.E.value)])
    drawing.line([(0, 0), (H * math.tan(math.radians(45 - given.reinforced.phi.value / 2)), H)], "dashed")

    _label_soil(drawing, "Retained fill", given.retained, (back, 0.6 * H), "end")
    _label_soil(drawing, "Foundation soil", given.foundation, (back, -0.03 * size), "end")
    _label_soil(drawing, "Reinforced fill", given.reinforced, (front, 0.97 * H), "end")
    drawing.arrow((front, 0.97 * H), at(0.06 * min(L, H), 0.97 * H), "thin")
    drawing.dimension((0, 0), (L, 0), _equals(given.L, " m"), -5, symbol="L")
    drawing.dimension((front, 0), (front, D_m), _equals(given.D_m, " m"), 3, symbol="D_m")
    drawing.dimension((-W_u, 0), (-W_u, H_f), _equals(given.H_f, " m"), 7, symbol="H_f")
    drawing.dimension((back, 0), (back, H), _equals(wall.H, " m"), -6, symbol="H")
    _draw_loads(drawing, wall, at(0, H), back, size)
    return drawing


def _label_soil(drawing: Drawing, name: str, soil: Soil, at: Point, anchor: Anchor) -> None:
    drawing.text(at, name, anchor, shift=(-1.5, 0))
    drawing.text(at, _equals(soil.phi, "°"), anchor, symbol=soil.phi.symbol, shift=(-1.5, -3.6))
    drawing.text(at, _equals(soil.gamma, " kN/m³"), anchor, symbol=soil.gamma.symbol, shift=(-1.5, -7.2))


def _draw_loads(drawing: Drawing, wall: Wall, crest: Point, back: float, size: float) -> None:
    """Each load is a row of arrows, stacked above the last."""
    left, level, rise = *crest, 0.045 * size
    rows = [(q, "", left, back) for q in (wall.given.q_d, wall.given.q_l) if q is not None and q.value]
    rows[:0] = [
        (strip.Q, f", {strip.name}", left + strip.d.value - strip.b.value / 2, left + strip.d.value + strip.b.value / 2)
        for strip in wall.given.strips
    ]
    for load, name, start, end in rows:
        count = max(2, round((end - start) / (0.06 * size)))
        for index in range(count + 1):
            x = start + (end - start) * index / count
            drawing.arrow((x, level + rise), (x, level), "thin")
        drawing.line([(start, level + rise), (end, level + rise)], "thin")
        if name:
            drawing.text((end, level + rise / 2), _equals(load, " kPa") + name, symbol=load.symbol, shift=(2, 0))
        else:
            drawing.text((start, level + rise / 2), _equals(load, " kPa"), "end", symbol=load.symbol, shift=(-2, 0))
        level += 1.15 * rise


def force_diagram(block: Block, e: Value) -> Drawing:
    H, L = block.h.value, block.wall.given.L.value
    size = max(H, L)
    drawing = Drawing(f"Forces on the block in kN/m, {block.case.title}, each on its line of action", height=85)
    drawing.polygon([(0, 0), (L, 0), (L, H), (0, H)], "light")
    stacks: dict[tuple[str, float], int] = {}

    def label(force: Expression, where: Point, line: tuple[str, float], anchor: Anchor, shift: Point) -> None:
        """Forces on one line of action share an arrow, and their labels are stacked."""
        row = stacks[line] = stacks.get(line, -1) + 1
        symbol, text = (
            (force.symbol, _equals(force, "")) if isinstance(force, Value) else ("", format_number(force.value))
        )
        drawing.text(where, text, anchor, symbol=symbol, shift=(shift[0], shift[1] - 3.8 * row))

    for force in [*block.resisting, *([block.transient] if block.transient else [])]:
        x = force.arm.value
        top = 0.75 * H if x == L / 2 else H + (0.14 + 0.06 * len(stacks)) * size
        drawing.arrow((x, top), (x, 0.45 * H if x == L / 2 else H))
        label(force.size, (x, top), ("x", x), "start", (1.2, -1))
    for force in block.pushing:
        y = force.arm.value
        drawing.arrow((L + 0.25 * size, y), (L, y))
        label(force.size, (L + 0.25 * size, y), ("y", y), "start", (1.5, 0))
    # Far outside the base the arrow would shrink the drawing to nothing; the label still gives e.
    x = max(L / 2 - e.value, -size)
    drawing.arrow((x, -0.18 * size), (x, 0), "bold")
    label(block.R_v, (x, -0.18 * size), ("base", 0), "start", (1.5, 4))
    label(e, (x, -0.18 * size), ("base", 0), "start", (1.5, 4))
    drawing.line([(L / 2, -0.04 * size), (L / 2, 0.2 * H)], "dotted")
    drawing.text((0, 0), "toe", "end", shift=(-1.5, 1.5))
    return drawing


def tension_chart(sheet: Sheet, wall: Wall) -> Chart:
    chart = Chart("Tension against capacity over the height", "Force (kN/m)", "Level above the pad (m)")

    def series(label: str, name: str, factor: float, stroke: Stroke, markers: bool = True) -> None:
        values = [(sheet[f"layer.{layer.number}.{name}"], layer.E.value) for layer in wall.given.layers]
        chart.series(label, [(factor * value.value, E) for value, E in values if value.solved], stroke, markers=markers)

    series("Design strength", "T_D", 1, "bold", markers=False)
    strokes: tuple[Stroke, ...] = ("solid", "dashed", "dotted")
    for case, stroke in zip(wall.cases, strokes, strict=False):
        factor = wall.earthquake.safety if case.seismic and wall.earthquake else wall.factors.ramifications
        series(f"{printed(factor)} × tension, {case.title}", f"{case.name}.T", factor.value, stroke)
    return chart
