"""The cheapest path at one length that meets the constraints, by Lagrangian relaxation and a beam search.

Each constraint is dropped, and charged for instead at its Lagrange multiplier. The cheapest path then costs no more
than any that meets them: this is the Lagrangian bound. The multipliers are found by column generation. A small linear
programme blends the paths found so far, and its dual values give the next path. They then guide the beam search.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcreport.engine.operations import Array
from calcreport.structures.reinforced_soil.design.search.beam_search import (
    SLACK,
    BeamSearch,
    Choices,
    Constraint,
    ConstraintMatrix,
    Path,
    Rules,
)

# Column generation stops after so many rounds, or when the bound is within this share of the best blend.
_MOST_ROUNDS, _CLOSE = 24, 0.004
# Widths of the beam.
_NARROW, _WIDE = 40, 250
# The multiples of the best multipliers at which the beam search's bounds are taken.
_SCALES = np.array([1, 0, 0.5, 0.8, 1.25, 2, 4])
# Under earthquake each layer's load depends on the sum of all the anchorages.
# So many sums are tried, at these multipliers.
_SUMS, _SUPPLY_MULTIPLIERS = 14, np.array([0, 0.12, 0.3, 0.7])


@dataclass
class Work:
    """Counted, and never timed, so that every machine does the same. A step is about one pass up ten levels."""

    steps: float = 0.0


class LagrangianRelaxation:
    """`pool` holds paths that were of use before, at any length, and gains this one's."""

    def __init__(
        self,
        choices: Choices,
        rules: Rules,
        constraints: Sequence[Constraint],
        margin: float,
        pool: list[Path],
        work: Work,
    ) -> None:
        self._choices, self._rules, self._pool, self._work = choices, rules, pool, work
        self._supply = np.broadcast_to(choices.supply, choices.cost.shape[:2])
        # A constraint that asks for nothing is left out. The last is on the supply, which is not yet known.
        self._constraints = [one for one in constraints if one.minimum + margin * one.rate > 0 or one.share.min() < 0]
        self._margin = margin
        self._most = float(choices.supply.sum())
        self._matrix = self._with_supply(0)
        #: No path that meets the constraints costs less.
        self.bound, self._multipliers, path = self._relax(self._matrix, self._most)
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
            matrix = self._with_supply(supply)
            bound, multipliers, _ = self._relax(matrix, supply)
            if bound < ceiling and (path := self._search(matrix, multipliers, supply, _NARROW, ceiling)[0]) is not None:
                best, ceiling = path, self._choices.cost_of(path)
        floor = self.bound
        for width in (_WIDE,) if self._sums else (_NARROW, _WIDE):
            if floor < ceiling * (1 - SLACK):
                path, least = self._search(self._matrix, self._multipliers, self._most, width, ceiling)
                floor = max(floor, least)
                if path is not None:
                    best, ceiling = path, self._choices.cost_of(path)
        if best is None and floor < ceiling:
            # So few paths pass that the cheap ones crowded them out. Large multipliers put the strong ones first.
            large = np.full(len(self._multipliers), self._choices.greatest_cost)
            best = self._search(self._matrix, large + 10 * self._multipliers, self._most, _NARROW, np.inf, np.ones(1))[
                0
            ]
            best = best if best is not None and self._choices.cost_of(best) < ceiling else None
        return best, floor

    def _with_supply(self, supply: float) -> ConstraintMatrix:
        return ConstraintMatrix.of([*self._constraints, Constraint(self._supply, supply)], self._margin)

    def _spend(self, passes: float) -> None:
        self._work.steps += passes * len(self._choices.grid.levels) / 10

    def _search(
        self,
        matrix: ConstraintMatrix,
        multipliers: Array,
        supply: float,
        width: int,
        ceiling: float,
        scales: Array = _SCALES,
    ) -> tuple[Path | None, float]:
        sets = scales[: None if multipliers.any() else 1, None] * multipliers
        to_go = self._choices.cost_to_go(self._rules, matrix, sets, np.full(len(sets), supply))
        self._spend(4 + width / 40)
        return BeamSearch(self._choices, self._rules, to_go, matrix, supply, width).run(ceiling)

    def _relax(self, matrix: ConstraintMatrix, supply: float) -> tuple[float, Array, Path | None]:
        """The best bound, its multipliers and a path at those, by blending paths until no new one helps."""
        choices, multipliers = self._choices, np.zeros(len(matrix.minimum))
        if (np.maximum(matrix.shares, 0).max(axis=1).sum(axis=1) < matrix.minimum - SLACK).any():
            return np.inf, multipliers, None
        known = [
            p for p in self._pool[-30:] if np.isfinite(choices.cost_of(p)) and choices.need[tuple(p.T)].max() <= supply
        ]
        best: tuple[float, Array, Path | None] = -np.inf, multipliers, None
        for _ in range(_MOST_ROUNDS):
            to_go = choices.cost_to_go(self._rules, matrix, multipliers[None], np.array([supply]))
            self._spend(1.5)
            bound = float(to_go.bounds(matrix)[0])
            if bound > choices.greatest_cost * (1 + SLACK):
                return np.inf, multipliers, None
            path = choices.relaxed_path(self._rules, to_go, matrix, supply)
            best = max(best, (bound, multipliers, path), key=lambda one: one[0])
            if not multipliers.any() and matrix.surplus(path).min() >= -SLACK:
                break
            known.append(path)
            self._pool.append(path)
            blended, multipliers = _best_blend(choices, matrix, known)
            if blended <= best[0] * (1 + _CLOSE):
                break
        return best

    def _most_supply(self) -> float:
        """That of the densest path whose needs it meets; nothing where there is none."""
        choices, most = self._choices, self._most
        matrix, multipliers = (
            ConstraintMatrix.of([Constraint(self._supply, most)]),
            np.array([[1e5 * choices.greatest_cost]]),
        )
        for _ in range(_MOST_ROUNDS):
            to_go = choices.cost_to_go(self._rules, matrix, multipliers, np.array([most]))
            self._spend(1.5)
            if not np.isfinite(to_go.bounds(matrix)[0]):
                return 0.0
            path = choices.relaxed_path(self._rules, to_go, matrix, most)
            most = float(choices.supply[path[:, 1]].sum())
            if choices.is_supplied(path):
                break
        return most

    def _try_sums(self) -> None:
        """Raises the bound by what the supply costs, and picks the sums that look cheapest."""
        choices, widest = self._choices, max(gap.span for gap in self._choices.grid.gaps)
        sums = np.geomspace(min(0.8 * float(choices.supply.sum()) / widest, self._most), self._most, _SUMS)
        matrix = self._with_supply(self._most)
        multipliers = np.tile(self._multipliers, (_SUMS * len(_SUPPLY_MULTIPLIERS), 1))
        multipliers[:, -1] = (self.bound * self._most / sums[:, None] * _SUPPLY_MULTIPLIERS).ravel()
        bounds = choices.cost_to_go(self._rules, matrix, multipliers, sums.repeat(len(_SUPPLY_MULTIPLIERS))).bounds(
            matrix
        )
        self._spend(6)

        def at(least: Array) -> Array:
            """With each limit on need, and this much supply."""
            refund = multipliers[:, -1].reshape(_SUMS, -1) * (1 - least / self._most)[:, None]
            return np.asarray((bounds.reshape(_SUMS, -1) - refund).max(axis=1))

        self.bound = max(self.bound, float(at(np.r_[0, sums[:-1]]).min()))
        likely = at(sums)
        self._sums = [
            float(sums[index]) for index in np.argsort(likely, kind="stable")[:2] if np.isfinite(likely[index])
        ]


def _best_blend(choices: Choices, matrix: ConstraintMatrix, paths: Sequence[Path]) -> tuple[float, Array]:
    """The cost of the cheapest blend of these paths that meets the constraints, and the multiplier of each."""
    # Slow to import, and an ordinary wall has no constraints.
    import highspy

    surplus, costs = np.array([matrix.surplus(path) for path in paths]).T, [choices.cost_of(path) for path in paths]
    short = np.flatnonzero(surplus.min(axis=1) < 0)
    solver, count, scale = highspy.Highs(), len(paths) + 1, max(costs)
    for option, value in (("output_flag", False), ("threads", 1), ("presolve", "off")):
        solver.setOptionValue(option, value)
    solver.addVars(count, np.zeros(count), np.full(count, np.inf))
    # The last column makes up any shortfall, at a price that no layout would pay.
    columns = np.arange(count, dtype=np.int32)
    solver.changeColsCost(count, columns, np.r_[costs, 30 * choices.greatest_cost] / scale)
    rows = np.r_[np.c_[surplus[short], np.ones(len(short))], [[1] * len(paths) + [0]]]
    starts = np.arange(len(rows), dtype=np.int32) * count
    least, most = np.r_[np.zeros(len(short)), 1], np.r_[np.full(len(short), np.inf), 1]
    solver.addRows(len(rows), least, most, rows.size, starts, np.tile(columns, len(rows)), rows.ravel())
    if solver.run() == highspy.HighsStatus.kError:
        # The first use of HiGHS in a process fixes its number of threads, and another program may have been first.
        solver.setOptionValue("threads", 0)
        solver.run()
    multipliers = np.zeros(len(matrix.minimum))
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        # This ends the rounds, and leaves the bound that they have proved so far.
        return 0.0, multipliers
    multipliers[short] = np.maximum(solver.getSolution().row_dual[: len(short)], 0) * scale
    return float(solver.getObjectiveValue()) * scale, multipliers
