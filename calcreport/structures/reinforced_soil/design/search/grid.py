"""The levels at which a layer may lie, and the ways to get from one layer to the next."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from calcreport.engine.operations import Array

_MOST_SECONDARIES = 2


@dataclass(frozen=True)
class Gap:
    """From a primary layer up to the next, in levels, with the levels between that have a secondary layer."""

    span: int
    secondaries: tuple[int, ...] = ()


class Pick(NamedTuple):
    """A product as it is laid. Straps and strips may have a horizontal spacing other than their own."""

    name: str
    spacing: float | None = None

    def __str__(self) -> str:
        return self.name if self.spacing is None else f"{self.name} at {self.spacing:g} m"


@dataclass(frozen=True)
class Layout:
    """(level, product) from the lowest up."""

    length: float
    layers: tuple[tuple[float, Pick], ...]
    secondaries: tuple[tuple[float, Pick], ...] = ()
    secondary_length: float = 0.0
    cost: float = 0.0

    @property
    def products(self) -> set[str]:
        return {pick.name for _, pick in (*self.layers, *self.secondaries)}


class Grid:
    """Arrays over (level, gap) have one more gap, `end`: the pad when looking down, and the top when looking up."""

    def __init__(
        self,
        levels: Sequence[float],
        widest: float,
        with_secondaries: bool,
        required: Sequence[float] = (),
        only: bool = False,
    ) -> None:
        """Each `required` level has a layer. With `only`, no other lies between two of them."""
        self.levels: Array = np.array(levels, dtype=np.float64)
        count = len(levels)
        spans = [span for span in range(1, count) if (self.levels[span:] - self.levels[:-span]).min() <= widest + 1e-9]
        self.gaps = [
            Gap(span, inner)
            for span in spans or [1]
            for size in range(_MOST_SECONDARIES + 1 if with_secondaries and span <= 4 else 1)
            for inner in combinations(range(1, span), size)
        ]
        self.end = len(self.gaps)
        index, span = np.arange(count)[:, None], np.array([gap.span for gap in self.gaps])
        #: The index of the next primary layer; beyond the levels where there is none.
        self.next = index + span
        self.above, self.below = self._level(self.next), self._level(index - span)
        self.nearest_above = self._level(
            index + np.array([min(gap.secondaries, default=gap.span) for gap in self.gaps])
        )
        self.nearest_below = self._level(
            index - np.array([gap.span - max(gap.secondaries, default=0) for gap in self.gaps])
        )
        skipped = np.r_[0, np.cumsum(np.isin(self.levels.round(4), np.round(required, 4)))]
        #: (level, gap): whether a layer may be followed so.
        self.may_follow = np.c_[
            (self.next < count) & (skipped[np.minimum(self.next, count)] == skipped[index + 1]),
            skipped[1:] == skipped[-1],
        ]
        self.may_start = skipped[:-1] == 0
        self.is_fixed = only
        if only:
            # Below the lowest and above the highest there may be one layer, to close the foot and the top.
            is_extra = np.diff(skipped) == 0
            self.may_follow[is_extra & (skipped[:-1] > 0), :-1] = False
            self.may_follow[is_extra & (skipped[1:] < skipped[-1]), -1] = False
            self.may_follow[:, :-1] &= ~(is_extra[:, None] & np.r_[is_extra, False][np.minimum(self.next, count)])

    def midpoints(self, neighbours: Array, end: ArrayLike) -> Array:
        """(level, gap): the level half way to these neighbours, and `end` where there is none."""
        return np.asarray(np.c_[(neighbours + self.levels[:, None]) / 2, np.broadcast_to(end, len(self.levels))])

    def tributary(self, below: Array, above: Array, top: ArrayLike) -> Array:
        """(level, gap below, gap above): the height between the midpoints to these neighbours."""
        return self.midpoints(above, top)[:, None, :] - self.midpoints(below, 0)[:, :, None]

    def allowed(self) -> Array:
        """(level, gap below, gap above): 0 where a layer may be so placed, and infinity where not."""
        reached = np.c_[np.isfinite(self.below), self.may_start]
        return np.where(reached[:, :, None] & self.may_follow[:, None, :], 0.0, np.inf)

    def _level(self, index: Array) -> Array:
        inside = (index >= 0) & (index < len(self.levels))
        return np.where(inside, self.levels[np.clip(index, 0, len(self.levels) - 1).astype(int)], np.nan)
