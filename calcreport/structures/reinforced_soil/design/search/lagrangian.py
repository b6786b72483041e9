"""The cheapest path at one length that meets the cuts: prices on the cuts give a bound, and guide the walk."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcreport.engine.operations import Array
from calcreport.structures.reinforced_soil.design.search.beam_search import SLACK, Choices, Cut, Demands, Path, Rules

_MOST_ROUNDS, _CLOSE = 24, 0.004
_NARROW, _WIDE = 40, 250
# The multiples of the best prices at which the walk's bounds are taken.
_SCALES = np.array([1, 0, 0.5, 0.8, 1.25, 2, 4])
# Under earthquake each layer's load depends on the sum of all the anchorages. So many sums are tried, at these prices.
_SUMS, _SUPPLY_PRICES = 14, np.array([0, 0.12, 0.3, 0.7])


@dataclass
class Work:
    """Counted, and never timed, so that every machine does the same. A step is about one pass up ten levels."""

    steps: float = 0.0


class Priced:
    """`pool` holds paths that were of use before, at any length, and gains this one's."""

    def __init__(
        self, choices: Choices, rules: Rules, cuts: Sequence[Cut], margin: float, pool: list[Path], work: Work
    ) -> None:
        self._choices, self._rules, self._pool, self._work = choices, rules, pool, work
        self._supply = np.broadcast_to(choices.supply, choices.cost.shape[:2])
        # A cut that asks for nothing is no demand. The last is on the supply, which is not yet known.
        self._cuts, self._margin = (
            [cut for cut in cuts if cut.least + margin * cut.rate > 0 or cut.share.min() < 0],
            margin,
        )
        self._most = float(choices.supply.sum())
        self._demands = self._with_supply(0)
        #: No path that meets the cuts costs less.
        self.bound, self._prices, path = self._relax(self._demands, self._most)
        self._sums: list[float] = []
        if path is not None and np.isfinite(self.bound) and not choices.is_supplied(path):
            self._most = self._most_supply()
            if self._most:
                self._try_sums()
            else:
                self.bound = np.inf

    def cheapest(self, ceiling: float) -> tuple[Path | None, float]:
        """The cheapest found under a ceiling, and a cost that none is below."""
        best = None
        for supply in self._sums:
            demands = self._with_supply(supply)
            bound, prices, _ = self._relax(demands, supply)
            if bound < ceiling and (path := self._walk(demands, prices, supply, _NARROW, ceiling)[0]) is not None:
                best, ceiling = path, self._choices.cost_of(path)
        floor = self.bound
        for width in (_WIDE,) if self._sums else (_NARROW, _WIDE):
            if floor < ceiling * (1 - SLACK):
                path, least = self._walk(self._demands, self._prices, self._most, width, ceiling)
                floor = max(floor, least)
                if path is not None:
                    best, ceiling = path, self._choices.cost_of(path)
        if best is None and floor < ceiling:
            # So few paths pass that the cheap ones crowded them out. Dear prices put the strong ones first.
            dear = np.full(len(self._prices), self._choices.dearest)
            best = self._walk(self._demands, dear + 10 * self._prices, self._most, _NARROW, np.inf, np.ones(1))[0]
            best = best if best is not None and self._choices.cost_of(best) < ceiling else None
        return best, floor

    def _with_supply(self, supply: float) -> Demands:
        return Demands.of([*self._cuts, Cut(self._supply, supply)], self._margin)

    def _spend(self, passes: float) -> None:
        self._work.steps += passes * len(self._choices.grid.levels) / 10

    def _walk(
        self, demands: Demands, prices: Array, supply: float, width: int, ceiling: float, scales: Array = _SCALES
    ) -> tuple[Path | None, float]:
        sets = scales[: None if prices.any() else 1, None] * prices
        onward = self._choices.onward(self._rules, demands, sets, np.full(len(sets), supply))
        self._spend(4 + width / 40)
        return self._choices.walk(self._rules, onward, demands, supply, width, ceiling)

    def _relax(self, demands: Demands, supply: float) -> tuple[float, Array, Path | None]:
        """The best bound, its prices and a path at those, by mixing paths until no new one helps."""
        choices, prices = self._choices, np.zeros(len(demands.least))
        if (np.maximum(demands.shares, 0).max(axis=1).sum(axis=1) < demands.least - SLACK).any():
            return np.inf, prices, None
        known = [
            p for p in self._pool[-30:] if np.isfinite(choices.cost_of(p)) and choices.need[tuple(p.T)].max() <= supply
        ]
        best: tuple[float, Array, Path | None] = -np.inf, prices, None
        for _ in range(_MOST_ROUNDS):
            onward = choices.onward(self._rules, demands, prices[None], np.array([supply]))
            self._spend(1.5)
            bound = float(onward.bounds(demands)[0])
            if bound > choices.dearest * (1 + SLACK):
                return np.inf, prices, None
            path = choices.descend(self._rules, onward, demands, supply)
            best = max(best, (bound, prices, path), key=lambda one: one[0])
            if not prices.any() and demands.surplus(path).min() >= -SLACK:
                break
            known.append(path)
            self._pool.append(path)
            mixed, prices = _mix(choices, demands, known)
            if mixed <= best[0] * (1 + _CLOSE):
                break
        return best

    def _most_supply(self) -> float:
        """That of the densest path whose needs it meets; nothing where there is none."""
        choices, most = self._choices, self._most
        demands, prices = Demands.of([Cut(self._supply, most)]), np.array([[1e5 * choices.dearest]])
        for _ in range(_MOST_ROUNDS):
            onward = choices.onward(self._rules, demands, prices, np.array([most]))
            self._spend(1.5)
            if not np.isfinite(onward.bounds(demands)[0]):
                return 0.0
            path = choices.descend(self._rules, onward, demands, most)
            most = float(choices.supply[path[:, 1]].sum())
            if choices.is_supplied(path):
                break
        return most

    def _try_sums(self) -> None:
        """Raises the bound by what the supply costs, and picks the sums that look cheapest."""
        choices, widest = self._choices, max(gap.span for gap in self._choices.grid.gaps)
        sums = np.geomspace(min(0.8 * float(choices.supply.sum()) / widest, self._most), self._most, _SUMS)
        demands = self._with_supply(self._most)
        prices = np.tile(self._prices, (_SUMS * len(_SUPPLY_PRICES), 1))
        prices[:, -1] = (self.bound * self._most / sums[:, None] * _SUPPLY_PRICES).ravel()
        bounds = choices.onward(self._rules, demands, prices, sums.repeat(len(_SUPPLY_PRICES))).bounds(demands)
        self._spend(6)

        def at(least: Array) -> Array:
            """With each limit on need, and this much supply."""
            return np.asarray(
                (bounds.reshape(_SUMS, -1) - prices[:, -1].reshape(_SUMS, -1) * (1 - least / self._most)[:, None]).max(
                    axis=1
                )
            )

        self.bound = max(self.bound, float(at(np.r_[0, sums[:-1]]).min()))
        likely = at(sums)
        self._sums = [
            float(sums[index]) for index in np.argsort(likely, kind="stable")[:2] if np.isfinite(likely[index])
        ]


def _mix(choices: Choices, demands: Demands, paths: Sequence[Path]) -> tuple[float, Array]:
    """The cost of the cheapest blend of these paths that meets the demands, and the price that it puts on each."""
    # Slow to import, and an ordinary wall has no cuts.
    import highspy

    surplus, costs = np.array([demands.surplus(path) for path in paths]).T, [choices.cost_of(path) for path in paths]
    short = np.flatnonzero(surplus.min(axis=1) < 0)
    solver, count, scale = highspy.Highs(), len(paths) + 1, max(costs)
    for option, value in (("output_flag", False), ("threads", 1), ("presolve", "off")):
        solver.setOptionValue(option, value)
    solver.addVars(count, np.zeros(count), np.full(count, np.inf))
    # The last column makes up any shortfall, at a price that no layout would pay.
    columns = np.arange(count, dtype=np.int32)
    solver.changeColsCost(count, columns, np.r_[costs, 30 * choices.dearest] / scale)
    rows = np.r_[np.c_[surplus[short], np.ones(len(short))], [[1] * len(paths) + [0]]]
    starts = np.arange(len(rows), dtype=np.int32) * count
    least, most = np.r_[np.zeros(len(short)), 1], np.r_[np.full(len(short), np.inf), 1]
    solver.addRows(len(rows), least, most, rows.size, starts, np.tile(columns, len(rows)), rows.ravel())
    if solver.run() == highspy.HighsStatus.kError:
        # The first use of HiGHS in a process fixes its number of threads, and another program may have been first.
        solver.setOptionValue("threads", 0)
        solver.run()
    prices = np.zeros(len(demands.least))
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        # This ends the rounds, and leaves the bound that they have proved so far.
        return 0.0, prices
    prices[short] = np.maximum(solver.getSolution().row_dual[: len(short)], 0) * scale
    return float(solver.getObjectiveValue()) * scale, prices
