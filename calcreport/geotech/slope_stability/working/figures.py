"""The section with its critical circle and a map of the trials; and with its strata and least surfaces."""

import numpy as np

from calcreport.engine.figures import Drawing, Point
from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.circular.circle_search import Search, spread_out
from calcreport.geotech.slope_stability.circular.circle_slices import CircleSlices
from calcreport.geotech.slope_stability.circular.circles import Circles
from calcreport.geotech.slope_stability.critical import Arc
from calcreport.geotech.slope_stability.model import Model, columns
from calcreport.geotech.slope_stability.noncircular.slide import Slide
from calcreport.geotech.slope_stability.slip_section import SlipSection, SlipStratum
from calcreport.geotech.slope_stability.working import roles
from calcreport.geotech.slope_stability.working.outlines import above, outlines_of, within
from calcreport.record.types import Fill, Stroke

_BANDS: tuple[tuple[float, Fill], ...] = ((1.03, "dark"), (1.15, "medium"), (np.inf, "light"))
_CELLS, _FAINT_ARCS = 12, 14
_ARCS: dict[str, tuple[str, Stroke]] = {
    "deep": ("Deep circle", "dashed"),
    "compound": ("Compound circle", "dotted"),
    "": ("Critical circle", "dashed"),
}
# Between the lines of a key, in millimetres.
_LEADING = 4


def circle_figure(section: SlipSection, slices: CircleSlices, found: Search | None, caption: str, role: str) -> Drawing:
    arc, model = slices.circles, slices.model
    left, right, width = _extent(model, np.r_[arc.left, arc.right])
    if found:
        caption += ". Squares map the trials by their centres: dark within 3% of it, grey within 15%"
        caption += ". Faint arcs are other trials"
    drawing, top = Drawing(caption, height=80, role=f"{role}.{section.case}"), model.ground[1].max()
    centre: Point = (float(arc.x[0]), float(arc.y[0]))
    near = np.hypot(centre[0] - (left + right) / 2, centre[1] - top) < 2 * width
    if found:
        _map(drawing, found, centre if near else ((left + right) / 2, top + 0.4 * width), width, (left, right))
    _section(drawing, section, model, left, right, slices.y.min() - 0.25 * width)
    edges, bases = slices.edges[0], slices.levels[0]
    _slices(drawing, model, edges, bases)
    if near:
        drawing.line([(edges[0], bases[0]), centre, (edges[-1], bases[-1])], "dotted")
    return drawing


def surfaces_figure(section: SlipSection, slide: Slide, arcs: dict[str, Arc], searched: bool) -> Drawing:
    model, lines = (
        section.model(),
        [slide.base, *((arc.slices.edges[0], arc.slices.levels[0]) for arc in arcs.values())],
    )
    left, right, width = _extent(model, np.concatenate([x for x, _ in lines]))
    floor = max(min(y.min() for _, y in lines) - 0.12 * width, model.base)
    soils = outlines_of(model.boundaries, left, right, floor)
    shown = "the least surface of each kind" if searched else "the given surface"
    drawing = Drawing(
        f"The soils and {shown}, {section.title}",
        height=min(75 + _LEADING * len(soils), 170),
        role=f"{roles.LEAST_SURFACES if searched else roles.GIVEN_SURFACE}.{section.case}",
    )
    for place, (outline, _) in enumerate(soils.values()):
        drawing.polygon(outline, "light" if place % 2 else "none", outline=False)
    _section(drawing, section, model, left, right, floor)
    _slices(drawing, model, *(axis[:: slide.frame.way if slide.frame else 1] for axis in slide.base))
    keys: list[tuple[str, Stroke]] = [(f"{'Any shape' if searched else 'Given'}: F = {slide.F:.3f}", "bold")]
    for (kind, arc), line in zip(arcs.items(), lines[1:], strict=True):
        drawing.line(zip(*line, strict=True), _ARCS[kind][1])
        keys.append((f"{_ARCS[kind][0]}: F = {arc.F:.3f}", _ARCS[kind][1]))
    top = model.ground[1].max()
    step = max((right - left) / 32, (top - floor) / 13)
    for place, (text, stroke) in enumerate(reversed(keys), 1):
        y = top + (place + 1) * step
        drawing.line([(left, y), (left + 2 * step, y)], stroke)
        drawing.text((left + 2 * step, y), text, shift=(1.5, 0))
    _name_soils(drawing, section, {index: spot for index, (_, spot) in soils.items()}, (left, floor), 0.8 * step)
    return drawing


def _extent(model: Model, surfaces: Array) -> tuple[float, float, float]:
    """The left and right of the picture, and the width of what it must show."""
    slope = model.ground[0][np.r_[model.sloping, model.sloping + 1]]
    spanned = np.r_[surfaces, slope, [x for layer in model.layers for x in (layer.start, layer.end)]]
    width = float(np.ptp(spanned))
    return spanned.min() - 0.2 * width, spanned.max() + 0.2 * width, width


def _section(drawing: Drawing, section: SlipSection, model: Model, left: float, right: float, floor: float) -> None:
    for index, line in enumerate(model.boundaries):
        points = within(above(line, floor), left, right)
        if max(y for _, y in points) > floor + 1e-6 or not index:
            drawing.line(points, "thin" if index else "solid")
    if section.water:
        drawing.line(within(above(columns(section.water), floor), left, right), "dashed")
    if section.base >= floor:
        drawing.line([(left, section.base), (right, section.base)], "dotted")
        drawing.text((right, section.base), "Firm ground", "end", shift=(0, -2.5))
    for layer in section.layers:
        drawing.line([(layer.start, layer.y), (layer.end, layer.y)], "thin")
    for load in section.loads:
        if load.end >= left and load.start <= right:
            for x in np.unique(np.linspace(max(load.start, left), min(load.end, right), 8)):
                y = float(np.interp(x + 1e-6, *model.ground))
                drawing.arrow((x, y + 0.03 * (right - left)), (x, y), "thin")


def _slices(drawing: Drawing, model: Model, edges: Array, bases: Array) -> None:
    tops = np.interp(edges + np.r_[1e-6, np.zeros(len(edges) - 2), -1e-6], *model.ground)
    for x, low, high in zip(edges.tolist(), bases.tolist(), tops.tolist(), strict=True):
        drawing.line([(x, low), (x, high)], "faint")
    drawing.line(zip(edges, bases, strict=True), "bold")
    for at in (0, -1) if model.crack_depth else ():
        drawing.line([(edges[at], bases[at]), (edges[at], tops[at])], "bold")


def _name_soils(drawing: Drawing, section: SlipSection, spots: dict[int, Point], corner: Point, room: float) -> None:
    """By number on the section, and in words beneath it. A number that would meet another steps aside."""
    taken: list[Point] = []
    for place, (index, (x, y)) in enumerate(spots.items(), 1):
        while any(abs(x - other[0]) < room and abs(y - other[1]) < room for other in taken):
            x -= 1.1 * room
        taken.append((x, y))
        drawing.text((x, y), f"{index + 1}", "middle")
        drawing.text(corner, f"{index + 1}  {_described(section.strata[index])}", shift=(0, -2 - _LEADING * place))


def _described(stratum: SlipStratum) -> str:
    cohesion = f", c = {stratum.c.value:.4g} kPa" if stratum.c is not None and stratum.c.value else ""
    return f"{stratum.name}: φ = {stratum.phi.value:.4g}°{cohesion}, unit weight {stratum.gamma.value:.4g} kN/m³"


def _map(drawing: Drawing, found: Search, middle: Point, width: float, ends: tuple[float, float]) -> None:
    trials, cell = found.trials, 0.6 * width / _CELLS
    places = np.rint((trials[:, :2] - middle) / cell).astype(int)
    reach = _CELLS // 2
    close, least = np.abs(places).max(axis=1) <= reach, np.full((2 * reach + 1, 2 * reach + 1), np.inf)
    np.minimum.at(least, tuple((places[close] + reach).T), trials[close, 5])
    lowest, cell, middle = float(trials[:, 5].min()), float(cell), (float(middle[0]), float(middle[1]))
    for column, row in (np.argwhere(np.isfinite(least)) - reach).tolist():
        F = float(least[column + reach, row + reach])
        x, y, half = middle[0] + column * cell, middle[1] + row * cell, 0.45 * cell
        fill = next(fill for ratio, fill in _BANDS if F <= ratio * lowest or ratio == np.inf)
        drawing.polygon(
            [(x - half, y - half), (x + half, y - half), (x + half, y + half), (x - half, y + half)],
            fill,
            outline=False,
        )
    inside = trials[(trials[:, 3] >= ends[0]) & (trials[:, 4] <= ends[1])]
    bins = np.rint((inside[:, 3] - ends[0]) / width * 5) * 100 + np.rint((inside[:, 4] - ends[0]) / width * 5)
    for row in inside[spread_out(bins[:, None], inside[:, 5], 0, _FAINT_ARCS)]:
        xs = np.linspace(row[3], row[4], 25)
        drawing.line(zip(xs.tolist(), Circles(*row[:5, None]).level_at(xs[None])[0].tolist(), strict=True), "faint")
