"""A slip surface that fails, as a constraint on every layout: a least sum of its layers' forces."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from calcreport.engine.expression import Expression, recompute
from calcreport.engine.operations import Array, evaluate_arrays
from calcreport.geotech.slope_stability import slip_section
from calcreport.geotech.slope_stability.circular import bishop
from calcreport.geotech.slope_stability.circular.circle_search import rough_circles
from calcreport.geotech.slope_stability.circular.circle_slices import CircleSlices
from calcreport.geotech.slope_stability.circular.circles import Circles
from calcreport.geotech.slope_stability.critical import CriticalSurfaces
from calcreport.geotech.slope_stability.depth import is_internal
from calcreport.geotech.slope_stability.known_surfaces import joined, laid_on, outlines, stretched
from calcreport.geotech.slope_stability.model import TOUCHING, Layer, Model
from calcreport.geotech.slope_stability.noncircular import spencer
from calcreport.geotech.slope_stability.noncircular.surfaces import Surfaces
from calcreport.structures.reinforced_soil.design.diagnosis.advice import GLOBAL_FAILURE
from calcreport.structures.reinforced_soil.design.search.beam_search import Constraint, Path
from calcreport.structures.reinforced_soil.design.search.lengths import FailureMode, Verdict

_CIRCLES_LEARNT, _MOST_LEVELS = 4, 40
# The next layout's critical surface will be a little worse than this one's, so each constraint asks a little more.
_MARGIN = 1.002
# A surface within this ratio of its least factor is worth knowing. One search is so many steps of work.
_NEAR, _SEARCHING = 1.1, 110
# Beyond these ratios to the least factor allowed, the search for circles is spared.
_CLEAR, _CLEAR_BEHIND = 1.06, 1.5
#: And beyond this one, the later stages of the search for any shape.
AMPLE = 1.15


@dataclass(frozen=True)
class TrialGround:
    """One case at one length. The layers of `model` end with one of each product at each level."""

    model: Model
    shape: tuple[int, int]

    @classmethod
    def of(cls, fixed: Model, trials: Sequence[Layer], products: int) -> "TrialGround":
        return cls(replace(fixed, layers=(*fixed.layers, *trials)), (products, len(trials) // products))

    @property
    def fixed(self) -> int:
        return len(self.model.layers) - self.shape[0] * self.shape[1]

    def constraint(self, shares: Array, needed: float, rate: float) -> Constraint:
        return Constraint(
            shares[self.fixed :].reshape(self.shape), float(needed - shares[: self.fixed].sum()), float(rate)
        )


class SlipCase(NamedTuple):
    """A slip model of a layout, the layers in it that are the layout's own, and its ground at any length."""

    critical: CriticalSurfaces
    own: Sequence[Layer]
    ground_at: Callable[[float], TrialGround]

    @property
    def thinnest(self) -> float:
        return self.critical.model.minimum_depth


def judge_slips(cases: Sequence[SlipCase], path: Path) -> Verdict:
    """Of the layout that `path` chose. The circles are slower and nearly always the higher, so they come last."""
    failure_modes, fails, steps = list[FailureMode](), False, 0.0
    for case in cases:
        shapes, required = case.critical.shapes, case.critical.model.required
        if near := [slide for slide in shapes.slides if slide.F < _NEAR * required]:
            failure_modes.append(partial(_surface_constraints, outlines(near, shapes.near), case, path))
        fails = fails or _least_factor(case.critical) < required
        steps += _SEARCHING * (0.5 if shapes.is_ample else 2 if shapes.is_close else 1)
    for case in () if fails else (case for case in cases if not _is_plainly_safe(case.critical)):
        critical, steps = case.critical, steps + _SEARCHING
        if _falls_short(critical):
            failure_modes += [
                partial(_circle_constraints, circle, case.ground_at) for circle in _failing_circles(critical)
            ]
            if critical.short:
                failure_modes.append(partial(_surface_constraints, outlines(critical.short), case, path))
            return Verdict(GLOBAL_FAILURE, failure_modes, steps)
    return Verdict(GLOBAL_FAILURE if fails else None, failure_modes, steps)


def slips_pass(cases: Sequence[CriticalSurfaces]) -> bool:
    """The same verdict, with nothing learnt from it."""
    if any(_least_factor(critical) < critical.model.required for critical in cases):
        return False
    return not any(_falls_short(critical) for critical in cases if not _is_plainly_safe(critical))


def _falls_short(critical: CriticalSurfaces) -> bool:
    return bool(critical.short or not critical.circles_pass or isinstance(critical.given, str))


def _least_factor(critical: CriticalSurfaces) -> float:
    """Nothing, where no surface could be solved."""
    return np.inf if critical.shapes.is_ample else min((slide.F for slide in critical.shapes.slides), default=0)


def _is_plainly_safe(critical: CriticalSurfaces) -> bool:
    """In a wall no circle is much below the critical surface, but for those behind the crest, which a rough grid shows.

    In a slope the critical circle may be a small one between two layers, which that grid misses.
    """
    model = critical.model
    if not model.blocks or critical.section.surface or _least_factor(critical) < _CLEAR * model.required:
        return False
    ((circles, F),) = rough_circles((model,))
    return bool((F > np.where(circles.left > model.crest, _CLEAR_BEHIND, _CLEAR) * model.required).all())


def _failing_circles(critical: CriticalSurfaces) -> list[Circles]:
    """The worst few, unlike one another."""
    trials, model = critical.circles.trials, critical.model
    short = trials[trials[:, 5] < model.required]
    short = short[np.argsort(short[:, 5], kind="stable")]
    lowest = Circles(*short[:, :5].T).points(5)[1].min(axis=1)
    first = np.unique(np.rint(np.c_[lowest, short[:, 4]] * 8 / np.ptp(model.ground[1])), axis=0, return_index=True)[1]
    exact = [arc.slices.circles for arc in critical.arcs.values() if arc.F < model.required]
    return [*exact, *(Circles(*row[:5, None]) for row in short[np.sort(first)[len(exact) : _CIRCLES_LEARNT]])]


def _circle_constraints(circle: Circles, ground_at: Callable[[float], TrialGround], length: float) -> list[Constraint]:
    ground = ground_at(length)
    if is_internal(ground.model, *circle.points(9))[0]:
        return []
    slices = CircleSlices(ground.model, circle, exact=True)
    moments = (slices.tension * slices.arm(ground.model.layer_table[0]))[0]
    needed, more = (bishop.holding_needed(slices, ratio * ground.model.required)[0] for ratio in (1, 1.05))
    return [ground.constraint(moments, needed, (more - needed) / 0.05)]


def _surface_constraints(surfaces: Surfaces, case: SlipCase, path: Path, length: float) -> list[Constraint]:
    """θ is taken as it is with the layers that were tried, which makes the balance of forces linear."""
    ground, moved = case.ground_at(length), stretched(surfaces, case.own, length)
    tried = joined(surfaces, moved, _from_each_level(moved[:1], ground))
    # The least thickness depends on the layout.
    if (slices := laid_on(ground.model, tried, 0.95 * case.thinnest)) is None:
        return []
    chosen = np.zeros(ground.shape)
    chosen[path[:, 0], path[:, 1]] = 1
    offered, slices.tension = slices.tension, slices.tension * np.r_[np.ones(ground.fixed), chosen.ravel()]
    solved = spencer.estimate(slices)
    spare, worth = spencer.surplus(slices, _MARGIN * ground.model.required, solved.theta)
    less = spencer.surplus(slices, 1.05 * _MARGIN * ground.model.required, solved.theta)[0]
    return [
        ground.constraint(
            offered[at] * worth[at], slices.tension[at] @ worth[at] - spare[at], (spare[at] - less[at]) / 0.05
        )
        for at in np.flatnonzero(np.isfinite(solved.F) & (solved.least_m > spencer.LEAST_DIVISOR / 2))
    ]


def _from_each_level(surface: Surfaces, ground: TrialGround) -> Surfaces:
    """Like surfaces that leave the face just above other levels, where the next layout may have left a gap."""
    y, start = ground.model.layer_table[:2, ground.fixed : ground.fixed + ground.shape[1]]
    levels, top = y[:: len(y) // _MOST_LEVELS + 1, None] + TOUCHING, surface.y[0, -1]
    if len(y) < 2 or top <= levels[-1, 0] or surface.y[0, 0] >= top:
        return surface[:0]
    lean, foot = (start[-1] - start[0]) / (y[-1] - y[0]), surface.y[0, 0]
    behind = surface.x - surface.x[0, 0] - lean * (surface.y - foot)
    scale = (top - levels) / (top - foot)
    heights = top - scale * (top - surface.y)
    face = start[0] + lean * (heights - y[0])
    # In a wall it must still run on behind the block. In a slope it shrinks both ways.
    return Surfaces(face + behind * (1 if ground.model.blocks else scale), heights)


def trial_layers(
    layer: slip_section.SlipLayer,
    changes: Mapping[str, ArrayLike],
    y: Array,
    start: Array,
    length: float,
    products: int,
) -> list[Layer]:
    """A copy of one layer for each product and level, with its strength and grip worked again."""
    shape = (products, len(y))

    def spread(expression: Expression | None) -> Array:
        if expression is None:
            return np.zeros(shape)
        arrays = recompute(expression._operands.values(), changes, strict=False)
        return np.broadcast_to(np.nan_to_num(evaluate_arrays(expression._tree, arrays)), shape)

    properties = np.stack(
        [spread(part) for part in (layer.strength, layer.bond, layer.bond_per_depth, layer.anchor, layer.slack)],
        axis=-1,
    )
    return [
        Layer(float(y[level]), float(start[level]), float(start[level]) + length, *properties[product, level])
        for product, level in np.ndindex(shape)
    ]
