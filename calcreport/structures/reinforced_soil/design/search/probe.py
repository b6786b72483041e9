"""Evaluating a worked section's own expressions over arrays of trial values."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from calcreport.engine.checks import Check
from calcreport.engine.expression import TOLERANCE, Value, recompute
from calcreport.engine.operations import Array
from calcreport.structures.reinforced_soil.section.products import Product

PASSES = 1 + TOLERANCE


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
