"""The cheapest way up the wall, as a path through choices of (product, level, gap below, gap above).

Products are in order of strength, and never get stronger upward. Checks of one layer only forbid choices, so dynamic
programming solves those alone. Checks of the whole layout are linear in the choices, and are left to HiGHS.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import highspy
import numpy as np
from numpy.typing import NDArray

from calcreport.design.grid import Grid
from calcreport.engine.operations import Array

#: Rows of (product, level, gap below, gap above), from the lowest layer up.
Path = NDArray[np.intp]

_SLACK = 1e-7
# The search among the whole layout's checks first looks only at choices this close to the best without them.
_MARGINS = (1.03, 1.12, 1.5, np.inf)
_MOST_NODES = 20_000


@dataclass(frozen=True)
class Cut:
    """Σ share[product, level] over the layers ≥ least. With `level`, only where there is a layer at that level."""

    share: Array
    least: float
    level: int | None = None

    def holds(self, path: Path) -> bool:
        applies = self.level is None or self.level in path[:, 1]
        return not applies or bool(self.share[path[:, 0], path[:, 1]].sum() >= self.least - _SLACK * abs(self.least))


class Choices:
    """`cost` is infinite where a check forbids a choice. One is allowed only if Σ supply[level] ≥ its `need`."""

    def __init__(self, grid: Grid, cost: Array, need: Array | None = None, supply: Array | None = None) -> None:
        self.grid = grid
        self.need, self.supply = (
            np.zeros_like(cost) if need is None else need,
            np.zeros(len(grid.levels)) if supply is None else supply,
        )
        self.cost = np.where(self.need <= self.supply.sum(), cost, np.inf)
        self._after = self._cost_from_each()
        #: No layout costs less.
        self.bound = float(self._after[:, :, grid.end].min())

    def cheapest(self, cuts: Sequence[Cut], at_least: float) -> tuple[Path | None, bool]:
        """The cheapest path that meets the cuts, and whether it is proved to be so."""
        if not np.isfinite(self.bound) or any(
            cut.level is None and np.maximum(cut.share, 0).max(axis=0).sum() < cut.least for cut in cuts
        ):
            return None, True
        path = self._unconstrained()
        if self.need[tuple(path.T)].max() <= self.supply[path[:, 1]].sum() and all(cut.holds(path) for cut in cuts):
            return path, True
        through = self._after + self._cost_before()[..., None]
        for margin in (margin * at_least / self.bound for margin in _MARGINS):
            found, proved = self._solve(np.argwhere(through < margin * self.bound + _SLACK), cuts)
            if found is not None:
                if (cost := self.cost_of(found)) <= margin * self.bound:
                    return found, proved
                better, proved = self._solve(np.argwhere(through < cost * (1 + _SLACK)), cuts)
                return found if better is None else better, proved
        return None, proved

    def least_cost(self, cuts: Sequence[Cut]) -> float:
        """No path that meets the cuts costs less. Far quicker than finding one, since layers may be fractions."""
        if not cuts or not np.isfinite(self.bound):
            return self.bound
        solver = self._model(np.argwhere(np.isfinite(self._after + self._cost_before()[..., None])), cuts)
        solver.run()
        if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            return float(solver.getObjectiveValue()) * (1 - _SLACK)
        return np.inf if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible else self.bound

    def cost_of(self, path: Path) -> float:
        return float(self.cost[tuple(path.T)].sum())

    def _cost_from_each(self) -> Array:
        """Of each choice with the cheapest that can follow it."""
        grid, after = self.grid, self.cost.copy()
        products, count = after.shape[:2]
        onward, gaps = np.full((products, count + 1, grid.end + 1), np.inf), np.arange(grid.end)
        for level in reversed(range(count)):
            after[:, level, :, :-1] += onward[:, np.minimum(grid.next[level], count), gaps][:, None, :]
            onward[:, level] = np.minimum.accumulate(after[:, level].min(axis=2), axis=0)
        return after

    def _cost_before(self) -> Array:
        """(product, level, gap below): the cheapest way to arrive where that product may be used."""
        grid = self.grid
        products, count = self.cost.shape[:2]
        before, gaps = np.full((products, count + 1, grid.end + 1), np.inf), np.arange(grid.end)
        before[:, :, grid.end] = 0
        for level in range(count):
            leaving = (before[:, level, :, None] + self.cost[:, level]).min(axis=1)[:, :-1]
            before[:, np.minimum(grid.next[level], count), gaps] = np.minimum.accumulate(leaving[::-1], axis=0)[::-1]
        return before[:, :-1]

    def _unconstrained(self) -> Path:
        grid, first = self.grid, self._after[:, :, self.grid.end]
        product, level, above = np.unravel_index(first.argmin(), first.shape)
        path = [(product, level, np.intp(grid.end), above)]
        while above != grid.end:
            level, below = grid.next[level, above], above
            onward = self._after[: product + 1, level, below]
            product, above = np.unravel_index(onward.argmin(), onward.shape)
            path.append((product, level, below, above))
        return np.array(path, dtype=np.intp)

    def _model(self, arcs: Path, cuts: Sequence[Cut]) -> highspy.Highs:
        """One unit flows from the pad to the top. Extra columns let it step down to a weaker product."""
        grid, (product, level, below, above) = self.grid, arcs.T
        products, count = self.cost.shape[:2]
        solver, columns = highspy.Highs(), np.arange(len(arcs))
        for option, value in (
            ("output_flag", False),
            ("threads", 1),
            ("mip_rel_gap", 0.0),
            ("mip_max_nodes", _MOST_NODES),
        ):
            solver.setOptionValue(option, value)

        def add_row(low: float, high: float, at: Path, values: Array) -> None:
            solver.addRow(low, high, len(at), at.astype(np.int32), values.astype(np.float64))

        leaves, arrives = below != grid.end, above != grid.end
        tails = (level * grid.end + below)[leaves]
        heads = grid.next[level[arrives], above[arrives]] * grid.end + above[arrives]
        nodes = np.unique(np.r_[tails, heads])
        steps = len(arcs) + np.arange(len(nodes) * (products - 1)).reshape(len(nodes), products - 1)
        whole = len(arcs) + steps.size
        solver.addVars(whole + 1, np.zeros(whole + 1), np.r_[np.ones(whole), np.inf])
        solver.changeColsCost(len(arcs), columns.astype(np.int32), self.cost[tuple(arcs.T)])
        weaker = (np.arange(len(nodes))[:, None] * products + np.arange(products - 1)).ravel()
        rows = np.r_[
            np.searchsorted(nodes, heads) * products + product[arrives],
            np.searchsorted(nodes, tails) * products + product[leaves],
            weaker,
            weaker + 1,
        ]
        entries = np.r_[columns[arrives], columns[leaves], steps.ravel(), steps.ravel()]
        signs = np.repeat([1.0, -1.0, 1.0, -1.0], [len(heads), len(tails), steps.size, steps.size])
        order, balance = np.argsort(rows, kind="stable"), np.zeros(len(nodes) * products)
        starts = np.searchsorted(rows[order], np.arange(len(balance))).astype(np.int32)
        solver.addRows(len(balance), balance, balance, len(rows), starts, entries[order].astype(np.int32), signs[order])
        add_row(1, 1, columns[~leaves], np.ones((~leaves).sum()))
        for cut in cuts:
            share = cut.share[product, level] - (0 if cut.level is None else cut.least * (level == cut.level))
            add_row(cut.least if cut.level is None else 0, np.inf, columns, share)
        # The last column is the sum of the supply, which each level's choice must not need more than.
        add_row(0, 0, np.r_[columns, whole], np.r_[self.supply[level], -1])
        need = self.need[tuple(arcs.T)]
        for at in range(count):
            if len(needy := columns[(level == at) & (need > 0)]):
                add_row(-np.inf, 0, np.r_[needy, whole], np.r_[need[needy], -1])
        return solver

    def _solve(self, arcs: Path, cuts: Sequence[Cut]) -> tuple[Path | None, bool]:
        solver = self._model(arcs, cuts)
        solver.changeColsIntegrality(
            len(arcs), np.arange(len(arcs), dtype=np.int32), np.ones(len(arcs), dtype=np.uint8)
        )
        solver.run()
        proved = solver.getModelStatus() in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)
        if solver.getInfo().primal_solution_status != 2:
            return None, proved
        path = arcs[np.array(solver.getSolution().col_value)[: len(arcs)] > 0.5]
        return path[np.argsort(path[:, 1])], proved
