"""Evaluating a worked section's own expressions over arrays of trial values."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from calcreport.design.paths import Cut
from calcreport.engine.checks import Check
from calcreport.engine.expression import TOLERANCE, Expression, Value, recompute
from calcreport.engine.operations import Array, evaluate_arrays
from calcreport.section.products import Product
from calcreport.stability import bishop, slip_section
from calcreport.stability.circle_check import LEAST_FACTORS
from calcreport.stability.circles import Circles
from calcreport.stability.model import Layer, Model
from calcreport.stability.search import search
from calcreport.stability.slices import Slices

PASSES = 1 + TOLERANCE
_CIRCLES_LEARNT = 8


class Probe:
    """Some checks and values, recomputed together with these changes. Changes that nothing uses are ignored."""

    def __init__(self, checks: Iterable[Check], changes: Mapping[str, ArrayLike], values: Iterable[Value] = ()) -> None:
        self.checks = [check for check in checks if check.comparison is not None]
        self._arrays = recompute(
            [*values, *(value for check in self.checks for value in check.inputs)], changes, strict=False
        )

    def __getitem__(self, value: Value) -> Array:
        return self._arrays[value.id]

    def utilisation(self, check: Check) -> Array:
        return check._utilisation(self._arrays)

    def worst(self, checks: Iterable[Check] | None = None) -> Array:
        worst = np.zeros(())
        for check in self.checks if checks is None else checks:
            worst = np.maximum(worst, self.utilisation(check))
        return worst


def as_products(model: Product, family: Sequence[Product], dimensions: int) -> dict[str, Array]:
    """Changes that turn one product into each of a family, along the first of so many axes."""
    return {
        value.id: np.array([product.given[symbol].value for product in family]).reshape(-1, *[1] * (dimensions - 1))
        for symbol, value in model.given.items()
        if value._origin.kind == "input"
    }


def least_factor(model: Model, static: float | None = None) -> float:
    return LEAST_FACTORS["seismic"] if model.k_h else static or LEAST_FACTORS["static"]


def failing_circles(model: Model, static: float | None = None) -> list[Circles]:
    """The worst few circles that fall short, unlike one another."""
    trials = search(model).trials
    short = trials[trials[:, 5] < least_factor(model, static)]
    short = short[np.argsort(short[:, 5], kind="stable")]
    size = np.ptp(model.ground[1]) / 8
    lowest = np.where(
        (short[:, 3] < short[:, 0]),
        short[:, 1] - short[:, 2],
        short[:, 1] - np.sqrt(np.maximum(short[:, 2] ** 2 - (short[:, 3] - short[:, 0]) ** 2, 0)),
    )
    first = np.unique(np.rint(np.c_[lowest, short[:, 4]] / size), axis=0, return_index=True)[1]
    return [Circles(*row[:5, None]) for row in short[np.sort(first)[:_CIRCLES_LEARNT]]]


def circle_cut(
    model: Model, circle: Circles, trial_layers: Sequence[Layer], shape: tuple[int, ...], static: float | None = None
) -> Cut:
    """What layers must give for a circle to reach its factor. `model` holds only the layers that are fixed."""
    slices = Slices(replace(model, layers=(*model.layers, *trial_layers)), circle, exact=True)
    moments = (slices.tension * slices.arm(np.array([layer.y for layer in slices.model.layers])))[0]
    fixed = len(model.layers)
    return Cut(
        moments[fixed:].reshape(shape),
        float(bishop.holding_needed(slices, least_factor(model, static))[0] - moments[:fixed].sum()),
    )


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
