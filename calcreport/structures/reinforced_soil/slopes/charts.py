"""The lecture's design charts, from our own solver, and the section with its wedges."""

import math

from calcreport.engine.expression import Value
from calcreport.engine.figures import Chart, Drawing
from calcreport.engine.roles import SECTION
from calcreport.engine.rounding import printed
from calcreport.record.types import Stroke
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.section.ground.figure import Window, depth_shown, draw_key, draw_regions
from calcreport.structures.reinforced_soil.slopes.inputs import SlopeBody, SlopeInputs
from calcreport.structures.reinforced_soil.slopes.regions import regions_below
from calcreport.structures.reinforced_soil.slopes.two_part import Trial, Wedges, sliding_length

_ANGLES = (30, 40, 50, 60, 70, 80, 90)
_CURVES: tuple[tuple[int, Stroke], ...] = ((-5, "dashed"), (0, "solid"), (5, "dotted"))


def design_charts(trial: Trial, body: SlopeBody, K: Value, L_s: Value) -> list[Chart]:
    """For this slope's cohesion, water and height, at its friction angle and 5° either side."""
    H, beta, x_label = body.H.value, body.beta.value, "Slope angle (degrees)"
    forces = Chart("Force coefficient against slope angle", x_label, "K", role=roles.FORCE_CHART)
    lengths = Chart("Length against slope angle, with no margin", x_label, "L/H", role=roles.LENGTH_CHART)

    def ratio(changes: dict[str, float], angle: float) -> float:
        X, theta = sliding_length(trial, changes | {body.sliding.id: 1}, H, angle)
        width = X + H / math.tan(math.radians(theta)) - H / math.tan(math.radians(angle))
        return max(sliding_length(trial, changes, H, angle)[0], width) / H

    for change, stroke in _CURVES:
        phi, K_points, L_points = body.phi.value + change, [], []
        for angle in _ANGLES:
            changes = {body.phi.id: phi, body.beta.id: angle}
            force = trial.greatest(changes, angle)[0]
            K_points.append((angle, max(2 * force / (body.gamma.value * H**2), 0)))
            if force > 0:
                L_points.append((angle, ratio(changes, angle)))
        forces.series(f"φ = {phi:g}°", K_points, stroke, markers=False)
        lengths.series(f"φ = {phi:g}°", L_points, stroke, markers=False)
    forces.series("This slope", [(beta, K.value)])
    if L_s.solved:
        lengths.series("This slope", [(beta, ratio({}, beta))])
    return [forces, lengths]


def slope_section(given: SlopeInputs, wedges: Wedges | None) -> Drawing:
    H, run = given.H.value, 1 / math.tan(math.radians(given.body.beta.value))
    back = H * run + max([H, *(1.2 * layer.L.value for layer in given.layers)])
    drawing = Drawing(
        "Cross-section" + (", with the critical two-part wedge dashed" if wedges else ""), height=85, role=SECTION
    )
    if depth := depth_shown(given.typed.soil, H):
        draw_regions(drawing, regions_below(given), Window(-0.3 * H, back, -depth), given.typed.name)
        draw_key(drawing, given.typed.soil, (-0.3 * H, -depth), 4)
    drawing.polygon([(0, 0), (H * run, H), (back, H), (back, 0)], "light")
    drawing.line([(-0.3 * H, 0), (back, 0)])
    labelled = -math.inf
    for layer in given.layers:
        E = layer.E.value
        drawing.line([(E * run, E), (E * run + layer.L.value, E)], "bold")
        if E - labelled > max(H / 22, back / 45):
            drawing.text((E * run + layer.L.value, E), f"{layer.number}  {layer.grade.product.name}", shift=(1.5, 1))
            labelled = E
    if wedges:
        X, Y = wedges.X.value, 0 if wedges.Y is None else wedges.Y.value
        drawing.line(
            [(0, 0), (X, Y), (X + max(H - Y, 0) / math.tan(math.radians(wedges.theta.value)), max(H, Y))], "dashed"
        )
        drawing.line([(X, Y), (X, min(X / max(run, 1e-9), H))], "dotted")
    if (q := given.body.q) is not None:
        for index in range(11):
            x = H * run + (back - H * run) * index / 10
            drawing.arrow((x, 1.07 * H), (x, H), "thin")
        drawing.text((H * run, 1.04 * H), f" = {printed(q)} kPa", "end", symbol="q", shift=(-2, 0))
    drawing.dimension((back, 0), (back, H), f" = {printed(given.H)} m", -14, symbol="H")
    drawing.text((0, 0), f" = {printed(given.body.beta)}°", "end", symbol="beta", shift=(-1, 2.5))
    return drawing
