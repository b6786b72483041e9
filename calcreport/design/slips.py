"""What a slip surface that fails teaches about every layout: a least sum of its layers' forces."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from calcreport.design.paths import Cut, Path
from calcreport.design.search import Lesson
from calcreport.engine.expression import Expression, recompute
from calcreport.engine.operations import Array, evaluate_arrays
from calcreport.stability import bishop, slip_section, spencer
from calcreport.stability.circle_slices import CircleSlices
from calcreport.stability.circles import Circles
from calcreport.stability.least import Least
from calcreport.stability.memory import laid_on, outlines, stretched
from calcreport.stability.model import Layer, Model
from calcreport.stability.reach import is_internal
from calcreport.stability.surfaces import Surfaces

_CIRCLES_LEARNT = 4
# The next layout's least surface will be a little worse than this one's, so each lesson asks a little more.
_MARGIN = 1.002


@dataclass(frozen=True)
class Ground:
    """One case at one length. The layers of `model` end with one of each product at each level."""

    model: Model
    shape: tuple[int, int]

    @classmethod
    def of(cls, fixed: Model, trials: Sequence[Layer], products: int) -> "Ground":
        return cls(replace(fixed, layers=(*fixed.layers, *trials)), (products, len(trials) // products))

    @property
    def fixed(self) -> int:
        return len(self.model.layers) - self.shape[0] * self.shape[1]

    def cut(self, shares: Array, needed: float) -> Cut:
        return Cut(shares[self.fixed :].reshape(self.shape), float(needed - shares[: self.fixed].sum()))


def slip_lessons(least: Least, path: Path, ground_at: Callable[[float], Ground], own: Sequence[Layer]) -> list[Lesson]:
    """None where it passes. `own` are the layers of the layout that was tried, which `path` chose."""
    lessons: list[Lesson] = [partial(_circle_cuts, circle, ground_at) for circle in _failing_circles(least)]
    if least.short:
        lessons.append(partial(_surface_cuts, outlines(least.short), own, path, ground_at))
    return lessons


def _failing_circles(least: Least) -> list[Circles]:
    """The worst few, unlike one another."""
    trials, model = least.circles.trials, least.model
    short = trials[trials[:, 5] < model.required]
    short = short[np.argsort(short[:, 5], kind="stable")]
    lowest = Circles(*short[:, :5].T).points(5)[1].min(axis=1)
    first = np.unique(np.rint(np.c_[lowest, short[:, 4]] * 8 / np.ptp(model.ground[1])), axis=0, return_index=True)[1]
    exact = [arc.slices.circles for arc in least.arcs.values() if arc.F < model.required]
    return [*exact, *(Circles(*row[:5, None]) for row in short[np.sort(first)[len(exact) : _CIRCLES_LEARNT]])]


def _circle_cuts(circle: Circles, ground_at: Callable[[float], Ground], length: float) -> list[Cut]:
    ground = ground_at(length)
    if is_internal(ground.model, *circle.points(9))[0]:
        return []
    slices = CircleSlices(ground.model, circle, exact=True)
    moments = (slices.tension * slices.arm(ground.model.layer_table[0]))[0]
    return [ground.cut(moments, bishop.holding_needed(slices, ground.model.required)[0])]


def _surface_cuts(
    surfaces: Surfaces, own: Sequence[Layer], path: Path, ground_at: Callable[[float], Ground], length: float
) -> list[Cut]:
    """θ is taken as it is with the layers that were tried, which makes the balance of forces linear."""
    ground = ground_at(length)
    if (slices := laid_on(ground.model, stretched(surfaces, own, length))) is None:
        return []
    chosen = np.zeros(ground.shape)
    chosen[path[:, 0], path[:, 1]] = 1
    offered, slices.tension = slices.tension, slices.tension * np.r_[np.ones(ground.fixed), chosen.ravel()]
    solved = spencer.estimate(slices)
    spare, worth = spencer.surplus(slices, _MARGIN * ground.model.required, solved.theta)
    return [
        ground.cut(offered[at] * worth[at], slices.tension[at] @ worth[at] - spare[at])
        for at in np.flatnonzero(np.isfinite(solved.F) & (solved.least_m > spencer.LEAST_DIVISOR / 2))
    ]


def trial_layers(
    layer: slip_section.Layer, changes: Mapping[str, ArrayLike], y: Array, start: Array, length: float, products: int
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
