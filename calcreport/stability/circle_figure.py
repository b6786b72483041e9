"""The section with its critical circle, and a map of the trials."""

import numpy as np

from calcreport.engine.figures import Drawing, Fill, Point
from calcreport.engine.operations import Array
from calcreport.stability.circles import Circles
from calcreport.stability.model import Line, columns
from calcreport.stability.search import Search
from calcreport.stability.slices import Slices
from calcreport.stability.slip_section import Section

_BANDS: tuple[tuple[float, Fill], ...] = ((1.03, "dark"), (1.15, "medium"), (np.inf, "light"))
_CELLS, _FAINT_ARCS = 12, 14


def circle_figure(section: Section, slices: Slices, found: Search | None, caption: str) -> Drawing:
    arc, (xs, ys) = slices.circles, slices.model.ground
    slope = xs[np.r_[np.diff(ys) != 0, False] | np.r_[False, np.diff(ys) != 0]]
    spanned = np.r_[arc.left, arc.right, slope, [x for layer in section.layers for x in (layer.start, layer.end)]]
    width = spanned.max() - spanned.min()
    left, right = spanned.min() - 0.2 * width, min(spanned.max() + 0.2 * width, section.right_end)
    if found:
        caption += ". Squares map the trials by their centres: dark within 3% of it, grey within 15%"
        caption += ". Faint arcs are other trials"
    drawing = Drawing(caption, height=80)
    centre: Point = (float(arc.x[0]), float(arc.y[0]))
    near = np.hypot(centre[0] - (left + right) / 2, centre[1] - ys.max()) < 2 * width
    if found:
        _map(drawing, found, centre if near else ((left + right) / 2, ys.max() + 0.4 * width), width, (left, right))
    top = np.full(1, np.inf)
    stations = np.unique(
        np.r_[
            left,
            right,
            [x + side for stratum in section.strata for x, _ in stratum.top for side in (-1e-6, 1e-6)],
            np.linspace(left, right, 60),
        ].clip(left, right)
    )
    for index, line in enumerate(slices.model.tops):
        top = np.minimum(top, np.interp(stations, *line))
        drawing.line(_corners(stations, top), "thin" if index else "solid")
    if section.water:
        drawing.line(_within(section.water, left, right), "dashed")
    if section.base > slices.y.min() - 0.25 * width:
        drawing.line([(left, section.base), (right, section.base)], "dotted")
        drawing.text((left, section.base), "Firm ground", shift=(0, -2.5))
    for layer in section.layers:
        drawing.line([(layer.start, layer.y), (layer.end, layer.y)], "thin")
    for load in section.loads:
        for x in (
            np.unique(np.linspace(max(load.start, left), min(load.end, right), 8))
            if load.end >= left and load.start <= right
            else []
        ):
            y = float(np.interp(x + 1e-6, xs, ys))
            drawing.arrow((x, y + 0.04 * width), (x, y), "thin")
    edges = slices.edges[0]
    bases, inward = arc.level_at(slices.edges)[0], np.r_[1e-6, np.zeros(len(edges) - 2), -1e-6]
    tops = np.interp(edges + inward, xs, ys)
    for x, low, high in zip(edges, bases, tops, strict=True):
        drawing.line([(x, low), (x, high)], "faint")
    drawing.line(zip(edges, bases, strict=True), "bold")
    for at in (0, -1) if section.crack_depth is not None else ():
        drawing.line([(edges[at], bases[at]), (edges[at], tops[at])], "bold")
    if near:
        drawing.line([(edges[0], bases[0]), centre, (edges[-1], bases[-1])], "dotted")
    return drawing


def _map(drawing: Drawing, found: Search, middle: Point, width: float, ends: tuple[float, float]) -> None:
    trials, cell = found.trials, 0.6 * width / _CELLS
    places = np.rint((trials[:, :2] - middle) / cell).astype(int)
    reach = _CELLS // 2
    close, least = np.abs(places).max(axis=1) <= reach, np.full((2 * reach + 1, 2 * reach + 1), np.inf)
    np.minimum.at(least, tuple((places[close] + reach).T), trials[close, 5])
    for column, row in (np.argwhere(np.isfinite(least)) - reach).tolist():
        F = least[column + reach, row + reach]
        x, y, half = middle[0] + column * cell, middle[1] + row * cell, 0.45 * cell
        fill = next(fill for ratio, fill in _BANDS if F <= ratio * found.F or ratio == np.inf)
        drawing.polygon(
            [(x - half, y - half), (x + half, y - half), (x + half, y + half), (x - half, y + half)],
            fill,
            outline=False,
        )
    inside = trials[(trials[:, 3] >= ends[0]) & (trials[:, 4] <= ends[1])]
    bins = np.rint((inside[:, 3] - ends[0]) / width * 5) * 100 + np.rint((inside[:, 4] - ends[0]) / width * 5)
    order = np.argsort(inside[:, 5], kind="stable")
    best = order[np.sort(np.unique(bins[order], return_index=True)[1])][:_FAINT_ARCS]
    for row in inside[best]:
        xs = np.linspace(row[3], row[4], 25)
        drawing.line(zip(xs, Circles(*row[:5, None]).level_at(xs[None])[0], strict=True), "faint")


def _within(line: Line, left: float, right: float) -> list[Point]:
    xs, ys = columns(line)
    return [
        (left, float(np.interp(left, xs, ys))),
        *(p for p in line if left < p[0] < right),
        (right, float(np.interp(right, xs, ys))),
    ]


def _corners(xs: Array, ys: Array) -> list[Point]:
    bends = np.abs(np.diff(np.arctan2(np.diff(ys), np.diff(xs)))) > 1e-4
    return [(float(x), float(y)) for x, y, kept in zip(xs, ys, np.r_[True, bends, True], strict=True) if kept]
