"""The ways up a wall, as paths through choices of (product, level, gap below, gap above).

Products are in order of strength, and never get stronger upward. A check of one layer only forbids choices, so dynamic
programming solves those alone. Checks of the whole layout are linear in the choices: `Choices.onward` puts prices on
them, and `Choices.walk` keeps them exactly.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from calcreport.engine.operations import Array
from calcreport.structures.reinforced_soil.design.search.grid import Grid

#: Rows of (product, level, gap below, gap above), from the lowest layer up.
Path = NDArray[np.intp]

SLACK = 1e-7
# Of two layouts at one price, the one with fewer layers, zones and products wins by this share of a layer's cost.
_PLAINER = 1e-6


@dataclass(frozen=True)
class Cut:
    """Σ share[product, level] over the layers ≥ least. To pass by a margin, `least` rises by `rate` times that."""

    share: Array
    least: float
    rate: float = 0.0


@dataclass(frozen=True)
class Rules:
    #: The most zones of spacing, none closer than the one below. None leaves the spacing free.
    zones: int | None = None
    #: Whether a product may be used for one layer alone.
    singles: bool = True


@dataclass(frozen=True)
class Demands:
    """Cuts as arrays, each scaled to about one: (cut, product, level) and (cut)."""

    shares: Array
    least: Array

    @classmethod
    def of(cls, cuts: Sequence[Cut], margin: float = 0) -> "Demands":
        shares, least = np.array([cut.share for cut in cuts]), np.array([cut.least + margin * cut.rate for cut in cuts])
        scale = np.maximum(np.abs(least), np.abs(shares).max(axis=(1, 2)) + 1e-12)
        return cls(shares / scale[:, None, None], least / scale)

    def surplus(self, path: Path) -> Array:
        return np.asarray(self.shares[:, path[:, 0], path[:, 1]].sum(axis=1) - self.least)


@dataclass(frozen=True)
class Onward:
    """For several sets of prices on the demands: the least priced cost from each choice to the top."""

    #: (set, cut)
    prices: Array
    #: (level, kind, set, product, gap below). The kind is 2 where the layer must be the last, plus 1 where it may
    #: have a weaker product than the one named, which is that of the layer below.
    costs: Array

    def bounds(self, demands: Demands) -> Array:
        """(set): no path that meets the demands costs less."""
        return np.asarray(self.costs[:-1, 1, :, -1, -1].min(axis=0) + self.prices @ demands.least)


@dataclass(frozen=True)
class _Partial:
    """Paths that have got as far as one level. `step` is their last choice, and `parent` the path before it."""

    bound: Array
    cost: Array
    need: Array
    supply: Array
    #: What it has so far of the demands, at each set of prices.
    worth: Array
    kind: Path
    zones: Path
    step: Path
    parent: Path

    def __getitem__(self, rows: Path) -> "_Partial":
        return _Partial(*(getattr(self, field.name)[rows] for field in fields(self)))

    @staticmethod
    def joined(parts: "Sequence[_Partial]") -> "_Partial":
        return _Partial(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(_Partial)))


class Choices:
    """`cost` is infinite where a check forbids a choice. One is allowed only if Σ supply[level] ≥ its `need`."""

    def __init__(self, grid: Grid, cost: Array, need: Array | None = None, supply: Array | None = None) -> None:
        self.grid, self.supply = grid, np.zeros(len(grid.levels)) if supply is None else supply
        self.need = np.zeros_like(cost) if need is None else need
        self.cost = np.where(self.need <= self.supply.sum(), cost, np.inf)
        finite = np.where(np.isfinite(self.cost), self.cost, 0)
        #: No path costs more.
        self.dearest = float(finite.max(axis=(0, 2, 3)).sum())
        self._plainer = _PLAINER * float(finite.max())
        spans = np.array([gap.span for gap in grid.gaps])
        #: (gap below, gap above)
        self._closes = np.r_[spans[None, :] < spans[:, None], np.zeros((1, grid.end), dtype=bool)]
        self._opens = np.r_[spans[None, :] > spans[:, None], np.zeros((1, grid.end), dtype=bool)]

    def cost_of(self, path: Path) -> float:
        return float(self.cost[tuple(path.T)].sum())

    def is_supplied(self, path: Path) -> bool:
        return bool(self.need[tuple(path.T)].max() <= self.supply[path[:, 1]].sum())

    def onward(self, rules: Rules, demands: Demands, prices: Array, supplies: Array) -> Onward:
        """Each set of prices has its own limit on need, in `supplies`. The count of zones is not kept."""
        grid, (products, count) = self.grid, self.cost.shape[:2]
        credit = -np.einsum("jk,kpl->ljp", prices, demands.shares)[..., None]
        costs, gaps = np.full((count + 1, 4, len(prices), products, grid.end + 1), np.inf), np.arange(grid.end)
        following, same_limit = np.minimum(grid.next, count), (supplies == supplies[0]).all()
        limits = supplies[: 1 if same_limit else None, None, None, None]
        for level in reversed(range(count)):
            cost = np.where(self.need[:, level] <= limits, self.cost[:, level], np.inf)
            after = costs[following[level], :, :, :, gaps].transpose(1, 2, 3, 0)[:, :, :, None, :]
            after = np.where(self._closes, after[2:], after[:2]) if rules.zones else after[:2]
            # Going on with the same product, or with any; and stopping here.
            going, last = (cost[..., :-1] + after).min(axis=4) + credit[level], cost[..., -1] + credit[level]
            here = costs[level]
            np.minimum(going[1], last, out=here[0])
            here[1], here[2], here[3] = here[0], last, last
            fresh = np.minimum.accumulate(here[0] if rules.singles else going[0], axis=1)
            np.minimum(here[1, :, 1:], fresh[:, :-1], out=here[1, :, 1:])
            here[1, :, :, -1] = fresh[:, :, -1]
            if rules.singles:
                np.minimum.accumulate(here[3], axis=1, out=here[3])
        return Onward(prices, costs)

    def descend(self, rules: Rules, onward: Onward, demands: Demands, supply: float) -> Path:
        """The path that is cheapest at the first set of prices, which must have one. It may have too many zones."""
        grid, costs, count = self.grid, onward.costs[:, :, 0], len(self.grid.levels)
        credit, products = np.einsum("k,kpl->pl", onward.prices[0], demands.shares), np.arange(len(self.cost))
        level, below, above, kind, path = int(costs[:-1, 1, -1, -1].argmin()), grid.end, 0, 1, []
        before, gaps = len(products), np.arange(grid.end)
        while above != grid.end:
            kinds = self._kinds(rules, products == before, below)
            total = np.where(self.need[:, level, below] <= supply, self.cost[:, level, below], np.inf)
            total[:, :-1] += costs[np.minimum(grid.next[level], count), kinds, products[:, None], gaps]
            total[~self._allowed(rules, np.array([before]), np.array([kind]))[0]] = np.inf
            before, above = divmod(int((total - credit[:, level, None]).argmin()), grid.end + 1)
            path.append((before, level, below, above))
            if above != grid.end:
                level, below, kind = int(grid.next[level, above]), above, int(kinds[before, above])
        return np.array(path, dtype=np.intp)

    def walk(
        self, rules: Rules, onward: Onward, demands: Demands, supply: float, width: int, ceiling: float
    ) -> tuple[Path | None, float]:
        """The cheapest path under a ceiling that meets all the rules and demands, and a cost that none is below.

        At each level only so many paths go on, those with the least bounds.
        """
        grid, count, sets = self.grid, len(self.grid.levels), len(onward.prices)
        credit, owed = np.einsum("jk,kpl->lpj", onward.prices, demands.shares), onward.prices @ demands.least
        # The most that the levels from each one up could add to each demand.
        most = np.cumsum(np.maximum(demands.shares, 0).max(axis=1)[:, ::-1], axis=1)[:, ::-1].T
        arriving: list[list[_Partial]] = [[] for _ in range(count)]
        steps, parents = [np.zeros((1, 4), dtype=np.intp)], [np.zeros(1, dtype=np.intp)]
        met = np.empty((count * width + 1, len(demands.least)))
        met[0] = -demands.least
        best, floor, kept = None, np.inf, 1
        for level in range(count):
            if grid.may_start[level]:
                arriving[level].append(self._start(sets))
            if not arriving[level]:
                continue
            paths = _Partial.joined(arriving[level])
            order = np.argsort(paths.bound, kind="stable")
            order = order[paths.bound[order] < ceiling]
            floor = min(floor, paths.bound[order[width:]].min(initial=np.inf))
            paths = paths[order[:width]]
            taken = demands.shares[:, paths.step[:, 0] % len(self.cost), paths.step[:, 1]].T * (
                paths.step[:, 3:] != grid.end
            )
            surplus = met[paths.parent] + taken
            alive = np.flatnonzero((surplus + most[level] >= -SLACK).all(axis=1))
            paths, surplus, first = paths[alive], surplus[alive], kept
            steps.append(paths.step)
            parents.append(paths.parent)
            met[first : (kept := kept + len(alive))] = surplus
            below = paths.step[:, 3]
            cost = np.where(self.need[:, level] <= supply, self.cost[:, level], np.inf)[:, below].transpose(1, 0, 2)
            row, product, above = np.nonzero(np.isfinite(cost) & self._allowed(rules, paths.step[:, 0], paths.kind))
            goes_on, last = np.minimum(above, grid.end - 1), above == grid.end
            repeats, opens = product == paths.step[row, 0], self._opens[below[row], goes_on] & ~last
            zones = paths.zones[row] + opens
            closing = (
                (self._closes[below[row], goes_on] | (zones > rules.zones)) if rules.zones else np.zeros_like(last)
            )
            plain = self._plainer * (1.0 + ~repeats + opens + (self._closes[below[row], goes_on] & ~last))
            new = _Partial(
                np.zeros(len(row)),
                paths.cost[row] + cost[row, product, above] + plain,
                np.maximum(paths.need[row], self.need[product, level, below[row], above]),
                paths.supply[row] + self.supply[level],
                paths.worth[row] + credit[level, product],
                2 * closing + (repeats | rules.singles),
                zones,
                np.stack([product, np.full(len(row), level), below[row], above], axis=1),
                first + row,
            )
            ends = np.flatnonzero(last & (new.cost < ceiling) & (new.need <= new.supply))
            ends = ends[(surplus[row[ends]] + demands.shares[:, product[ends], level].T >= -SLACK).all(axis=1)]
            if len(ends):
                at = ends[new.cost[ends].argmin()]
                best, ceiling = (new.step[at], int(new.parent[at])), float(new.cost[at])
            following = np.minimum(grid.next[level, goes_on], count)
            to_go = onward.costs[following, new.kind, :, product, goes_on]
            new.bound[:] = new.cost + (to_go + owed - new.worth).max(axis=1)
            hopeful = ~last & (new.bound < ceiling)
            for up in np.unique(following[hopeful]):
                arriving[up].append(new[np.flatnonzero(hopeful & (following == up))])
        return _traced(best, np.concatenate(steps), np.concatenate(parents)), min(floor, ceiling)

    def _start(self, sets: int) -> _Partial:
        """Below the lowest layer, with a product stronger than any."""
        zero, one = np.zeros(1), np.ones(1, dtype=np.intp)
        step = np.array([[len(self.cost), 0, 0, self.grid.end]])
        return _Partial(zero, zero, zero, zero, np.zeros((1, sets)), one, one, step, 0 * one)

    def _kinds(self, rules: Rules, repeats: NDArray[np.bool_], below: int) -> Path:
        """(product, gap above): the kind of the next layer."""
        return np.asarray(2 * (self._closes[below] & bool(rules.zones)) + (repeats | rules.singles)[:, None])

    def _allowed(self, rules: Rules, before: Path, kind: Path) -> NDArray[np.bool_]:
        """(path, product, gap above), from the product of the layer below and the kind of this one."""
        products = np.arange(len(self.cost))
        repeats = products == before[:, None]
        usable = repeats | ((products < before[:, None]) & (kind % 2 == 1)[:, None])
        allowed = np.empty((*usable.shape, self.grid.end + 1), dtype=bool)
        allowed[:, :, :-1], allowed[:, :, -1] = (
            (usable & (kind < 2)[:, None])[:, :, None],
            usable & (repeats | rules.singles),
        )
        return allowed


def _traced(end: tuple[Path, int] | None, steps: Path, parents: Path) -> Path | None:
    if end is None:
        return None
    path, at = [end[0]], end[1]
    while parents[at]:
        path.append(steps[at])
        at = parents[at]
    return np.array(path[::-1], dtype=np.intp)
