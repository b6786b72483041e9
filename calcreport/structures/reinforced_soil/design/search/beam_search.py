"""The layouts of one length, as paths up the wall through choices of (product, level, gap below, gap above).

Products are in order of strength, and never get stronger upward. A check of one layer only forbids choices, so dynamic
programming solves those alone. A check of the whole layout, such as a slip surface, is a linear `Constraint`.

With a Lagrange multiplier on each constraint, the same dynamic programme gives a lower bound on the cost of finishing
any path (`Choices.cost_to_go`). `BeamSearch` then climbs the wall, keeps at each level only the paths whose bounds are
least, and accepts only one that meets every constraint exactly.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from calcreport.engine.operations import Array
from calcreport.structures.reinforced_soil.design.search.grid import Grid

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
#: Rows of (product, level, gap below, gap above), from the lowest layer up.
Path = Indices

SLACK = 1e-7
# Of two layouts at one price, the one with fewer layers, zones and products wins by this share of a layer's cost.
_PLAINER = 1e-6


@dataclass(frozen=True)
class Constraint:
    """Σ share[product, level] over the layers ≥ minimum. To pass by a margin, `minimum` rises by `rate` times that."""

    share: Array
    minimum: float
    rate: float = 0.0


@dataclass(frozen=True)
class Rules:
    #: The most zones of spacing, none closer than the one below. None leaves the spacing free.
    zones: int | None = None
    #: Whether a product may be used for one layer alone.
    singles: bool = True


@dataclass(frozen=True)
class ConstraintMatrix:
    """Constraints as arrays, each scaled to about one: (constraint, product, level) and (constraint)."""

    shares: Array
    minimum: Array

    @classmethod
    def of(cls, constraints: Sequence[Constraint], margin: float = 0) -> "ConstraintMatrix":
        shares = np.array([one.share for one in constraints])
        minimum = np.array([one.minimum + margin * one.rate for one in constraints])
        scale = np.maximum(np.abs(minimum), np.abs(shares).max(axis=(1, 2)) + 1e-12)
        return cls(shares / scale[:, None, None], minimum / scale)

    def surplus(self, path: Path) -> Array:
        return np.asarray(self.shares[:, path[:, 0], path[:, 1]].sum(axis=1) - self.minimum)


@dataclass(frozen=True)
class CostToGo:
    """For several sets of multipliers: the least Lagrangian cost from each layer to the top."""

    #: (set, constraint)
    multipliers: Array
    #: (level, must end, may weaken, set, product of the layer below, gap below). A layer must end the path where the
    #: spacing has closed below it. It may have a weaker product unless that would leave the one below a single.
    costs: Array

    def at(self, level: Indices, must_end: Mask, may_weaken: Mask, product: Indices, gap: Indices) -> Array:
        """With the sets along the last axis."""
        return self.costs[level, must_end.astype(np.intp), may_weaken.astype(np.intp), :, product, gap]

    @property
    def from_the_pad(self) -> Array:
        """(level of the lowest layer, set), which may have any product."""
        return self.costs[:-1, 0, 1, :, -1, -1]

    def bounds(self, matrix: ConstraintMatrix) -> Array:
        """(set): the Lagrangian bound. No path that meets the constraints costs less."""
        return np.asarray(self.from_the_pad.min(axis=0) + self.multipliers @ matrix.minimum)


class Choices:
    """`cost` is infinite where a check forbids a choice. One is allowed only if Σ supply[level] ≥ its `need`.

    Under earthquake the layers share the inertia by their anchored lengths, so each needs a least sum of them all.
    """

    def __init__(self, grid: Grid, cost: Array, need: Array | None = None, supply: Array | None = None) -> None:
        self.grid, self.supply = grid, np.zeros(len(grid.levels)) if supply is None else supply
        self.need = np.zeros_like(cost) if need is None else need
        self.cost = np.where(self.need <= self.supply.sum(), cost, np.inf)
        finite = np.where(np.isfinite(self.cost), self.cost, 0)
        #: No path costs more.
        self.greatest_cost = float(finite.max(axis=(0, 2, 3)).sum())
        self.tie_break = _PLAINER * float(finite.max())
        spans = np.array([gap.span for gap in grid.gaps])
        #: (gap below, gap above): whether the spacing closes, or opens, at a layer.
        self.closes = np.r_[spans[None, :] < spans[:, None], np.zeros((1, grid.end), dtype=bool)]
        self.opens = np.r_[spans[None, :] > spans[:, None], np.zeros((1, grid.end), dtype=bool)]

    def cost_of(self, path: Path) -> float:
        return float(self.cost[tuple(path.T)].sum())

    def cost_at(self, level: int, supply: float | Array) -> Array:
        """(product, gap below, gap above): infinite also where a choice needs more than this supply."""
        return np.where(self.need[:, level] <= supply, self.cost[:, level], np.inf)

    def is_supplied(self, path: Path) -> bool:
        return bool(self.need[tuple(path.T)].max() <= self.supply[path[:, 1]].sum())

    def allowed(self, rules: Rules, before: Indices, must_end: Mask, may_weaken: Mask) -> Mask:
        """(path, product, gap above): what the rules leave for a layer above one of the product `before`."""
        products = np.arange(len(self.cost))
        repeats = products == before[:, None]
        usable = repeats | ((products < before[:, None]) & may_weaken[:, None])
        allowed = np.empty((*usable.shape, self.grid.end + 1), dtype=bool)
        allowed[:, :, :-1] = (usable & ~must_end[:, None])[:, :, None]
        allowed[:, :, -1] = usable & (repeats | rules.singles)
        return allowed

    def cost_to_go(self, rules: Rules, matrix: ConstraintMatrix, multipliers: Array, supplies: Array) -> CostToGo:
        """By dynamic programming, from the top down. Each set has its own supply. The zones are not counted."""
        grid, (products, count) = self.grid, self.cost.shape[:2]
        credit = -np.einsum("jk,kpl->ljp", multipliers, matrix.shares)[..., None]
        costs = np.full((count + 1, 2, 2, len(multipliers), products, grid.end + 1), np.inf)
        following, gaps = np.minimum(grid.next, count), np.arange(grid.end)
        limits = supplies[: 1 if (supplies == supplies[0]).all() else None, None, None, None]
        for level in reversed(range(count)):
            cost = self.cost_at(level, limits)
            # Of the next layer: (may weaken, set, product, gap below this layer, gap above it).
            free, ending = costs[following[level], :, :, :, :, gaps].transpose(1, 2, 3, 4, 0)[..., None, :]
            after = np.where(self.closes, ending, free) if rules.zones else free
            then_same, then_any = (cost[..., :-1] + after).min(axis=4) + credit[level]
            as_last = cost[..., -1] + credit[level]
            (keeping, weakening), (last_keeping, last_weakening) = costs[level]
            keeping[:] = weakening[:] = np.minimum(then_any, as_last)
            # The best of this product and all weaker, for a layer that is the first of its product.
            as_first = np.minimum.accumulate(keeping if rules.singles else then_same, axis=1)
            weakening[:, 1:] = np.minimum(keeping[:, 1:], as_first[:, :-1])
            weakening[:, :, -1] = as_first[:, :, -1]
            last_keeping[:] = as_last
            last_weakening[:] = np.minimum.accumulate(as_last, axis=1) if rules.singles else as_last
        return CostToGo(multipliers, costs)

    def relaxed_path(self, rules: Rules, to_go: CostToGo, matrix: ConstraintMatrix, supply: float) -> Path:
        """The cheapest path at the first multipliers. It may miss a constraint, or have too many zones."""
        grid, count, path = self.grid, len(self.grid.levels), []
        products, gaps = np.arange(len(self.cost)), np.arange(grid.end)
        credit = np.einsum("k,kpl->pl", to_go.multipliers[0], matrix.shares)
        level, below, before = int(to_go.from_the_pad[:, 0].argmin()), grid.end, len(products)
        must_end, may_weaken = np.array([False]), np.array([True])
        while True:
            # For the next layer, by the gap up to it and by this layer's product.
            ends, weakens = self.closes[below] & bool(rules.zones), (products == before) | rules.singles
            total, following = self.cost_at(level, supply)[:, below], np.minimum(grid.next[level], count)
            total[:, :-1] += to_go.at(following, ends, weakens[:, None], products[:, None], gaps)[..., 0]
            total[~self.allowed(rules, np.array([before]), must_end, may_weaken)[0]] = np.inf
            before, above = divmod(int((total - credit[:, level, None]).argmin()), grid.end + 1)
            path.append((before, level, below, above))
            if above == grid.end:
                return np.array(path, dtype=np.intp)
            level, below, must_end, may_weaken = int(grid.next[level, above]), above, ends[[above]], weakens[[before]]


@dataclass(frozen=True)
class _Paths:
    """Unfinished paths, one to a row."""

    #: No way of finishing it costs less.
    bound: Array
    cost: Array
    need: Array
    supply: Array
    #: Its shares of the constraints so far, times each set of multipliers.
    credit: Array
    #: What the rules say of its next layer.
    must_end: Mask
    may_weaken: Mask
    zones: Indices
    #: Its highest layer, as a row of a `Path`; and the row of the search's history that holds the layer below.
    layer: Indices
    parent: Indices

    def __getitem__(self, rows: Indices) -> "_Paths":
        return _Paths(*(getattr(self, field.name)[rows] for field in fields(self)))

    @staticmethod
    def joined(parts: "Sequence[_Paths]") -> "_Paths":
        return _Paths(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(_Paths)))


class BeamSearch:
    """One climb of the wall, in which at most `width` paths go on from each level."""

    def __init__(
        self, choices: Choices, rules: Rules, to_go: CostToGo, matrix: ConstraintMatrix, supply: float, width: int
    ) -> None:
        self._choices, self._rules, self._to_go, self._matrix = choices, rules, to_go, matrix
        self._grid, self._supply, self._width = choices.grid, supply, width
        count = len(self._grid.levels)
        self._credit = np.einsum("jk,kpl->lpj", to_go.multipliers, matrix.shares)
        self._owed = to_go.multipliers @ matrix.minimum
        #: (level, constraint): the most that the levels from each one up could add.
        self._most = np.cumsum(np.maximum(matrix.shares, 0).max(axis=1)[:, ::-1], axis=1)[:, ::-1].T
        self._arriving: list[list[_Paths]] = [[] for _ in range(count)]
        # The history has a row for each path that was kept. Row 0 is the parent of those that have no layer yet.
        rows, self._kept = count * width + 1, 1
        self._layers, self._parents = np.zeros((rows, 4), dtype=np.intp), np.zeros(rows, dtype=np.intp)
        self._surplus = np.empty((rows, len(matrix.minimum)))
        self._surplus[0] = -matrix.minimum

    def run(self, ceiling: float) -> tuple[Path | None, float]:
        """The cheapest path found under a ceiling that meets the constraints, and a cost that none is below."""
        best, floor = None, np.inf
        for level, arriving in enumerate(self._arriving):
            if self._grid.may_start[level]:
                arriving.append(self._start())
            if not arriving:
                continue
            paths = _Paths.joined(arriving)
            order = np.argsort(paths.bound, kind="stable")
            order = order[paths.bound[order] < ceiling]
            # A path that the beam drops might have been the best, so its bound limits what is proved.
            floor = min(floor, paths.bound[order[self._width :]].min(initial=np.inf))
            paths = self._extended(*self._keep_feasible(paths[order[: self._width]], level), level)
            if (row := self._cheapest_finished(paths, level, ceiling)) is not None:
                best, ceiling = self._traced(paths, row), float(paths.cost[row])
            self._send_up(paths, level, ceiling)
        return best, min(floor, ceiling)

    def _start(self) -> _Paths:
        """Below the lowest layer, with a product stronger than any."""
        zero, credit = np.zeros(1), np.zeros((1, len(self._owed)))
        layer, must_end, may_weaken = [len(self._choices.cost), 0, 0, self._grid.end], [False], [True]
        return _Paths(zero, zero, zero, zero, credit, *map(np.array, (must_end, may_weaken, [1], [layer], [0])))

    def _keep_feasible(self, paths: _Paths, level: int) -> tuple[_Paths, Indices]:
        """Those that could still meet every constraint, and the rows of the history that they are given."""
        product, at, _, above = paths.layer.T
        has_a_layer = (above != self._grid.end)[:, None]
        shares = self._matrix.shares[:, product % len(self._choices.cost), at].T * has_a_layer
        surplus = self._surplus[paths.parent] + shares
        feasible = np.flatnonzero((surplus + self._most[level] >= -SLACK).all(axis=1))
        paths, rows = paths[feasible], self._kept + np.arange(len(feasible))
        self._layers[rows], self._parents[rows], self._surplus[rows] = paths.layer, paths.parent, surplus[feasible]
        self._kept += len(rows)
        return paths, rows

    def _extended(self, paths: _Paths, history: Indices, level: int) -> _Paths:
        """Each path with each layer that it may have at this level. Their bounds are not yet set."""
        choices, rules, end = self._choices, self._rules, self._grid.end
        cost = choices.cost_at(level, self._supply)[:, paths.layer[:, 3]].transpose(1, 0, 2)
        allowed = choices.allowed(rules, paths.layer[:, 0], paths.must_end, paths.may_weaken)
        row, product, above = np.nonzero(np.isfinite(cost) & allowed)
        below, gap, repeats = paths.layer[row, 3], np.minimum(above, end - 1), product == paths.layer[row, 0]
        opens, closes = choices.opens[below, gap] & (above != end), choices.closes[below, gap] & (above != end)
        zones = paths.zones[row] + opens
        return _Paths(
            bound=np.zeros(len(row)),
            cost=paths.cost[row] + cost[row, product, above] + choices.tie_break * (1.0 + ~repeats + opens + closes),
            need=np.maximum(paths.need[row], choices.need[product, level, below, above]),
            supply=paths.supply[row] + choices.supply[level],
            credit=paths.credit[row] + self._credit[level, product],
            must_end=closes | (zones > rules.zones) if rules.zones else np.zeros_like(closes),
            may_weaken=repeats | rules.singles,
            zones=zones,
            layer=np.stack([product, np.full(len(row), level), below, above], axis=1),
            parent=history[row],
        )

    def _cheapest_finished(self, paths: _Paths, level: int, ceiling: float) -> int | None:
        """The row of the cheapest that ends at this level and meets every constraint."""
        is_last = paths.layer[:, 3] == self._grid.end
        rows = np.flatnonzero(is_last & (paths.cost < ceiling) & (paths.need <= paths.supply))
        surplus = self._surplus[paths.parent[rows]] + self._matrix.shares[:, paths.layer[rows, 0], level].T
        rows = rows[(surplus >= -SLACK).all(axis=1)]
        return int(rows[paths.cost[rows].argmin()]) if len(rows) else None

    def _send_up(self, paths: _Paths, level: int, ceiling: float) -> None:
        """Bounds each by the best set of multipliers. Those under the ceiling go to their next layer's level."""
        grid, (product, _, _, above) = self._grid, paths.layer.T
        gap = np.minimum(above, grid.end - 1)
        following = np.minimum(grid.next[level, gap], len(grid.levels))
        to_go = self._to_go.at(following, paths.must_end, paths.may_weaken, product, gap)
        paths.bound[:] = paths.cost + (to_go + self._owed - paths.credit).max(axis=1)
        promising = (above != grid.end) & (paths.bound < ceiling)
        for up in np.unique(following[promising]):
            self._arriving[up].append(paths[np.flatnonzero(promising & (following == up))])

    def _traced(self, paths: _Paths, row: int) -> Path:
        layers, at = [paths.layer[row]], paths.parent[row]
        while self._parents[at]:
            layers.append(self._layers[at])
            at = self._parents[at]
        return np.array(layers[::-1], dtype=np.intp)
