"""The search over lengths: propose the cheapest layout that is still open, check it, and learn from each failure.

Until one passes, each proposal keeps a wider margin. Then the search improves on it, as long as its effort lasts.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Protocol

import numpy as np

from calcreport.engine.checks import Check
from calcreport.structures.reinforced_soil.design.brief import Family
from calcreport.structures.reinforced_soil.design.diagnosis.advice import Obstacle
from calcreport.structures.reinforced_soil.design.search.beam_search import SLACK, Choices, Constraint, Path, Rules
from calcreport.structures.reinforced_soil.design.search.grid import Grid, Layout
from calcreport.structures.reinforced_soil.design.search.lagrangian import LagrangianRelaxation, Work

#: A slip surface or wedge that failed in one trial. It gives its constraints on every layout of some length.
FailureMode = Callable[[float], list[Constraint]]

#: Steps of work in one unit of a user's `effort`, and the usual effort.
STEPS, USUAL_EFFORT = 80, 30
# A search that has found nothing by this effort gives up, whatever was asked.
_LEAST_PATIENCE = 60
# On the slip surfaces' factor of safety, after so many failures.
_MARGINS = (0.0, 0.012, 0.03, 0.06, 0.1)
# By the share of the effort that is spent: a saving smaller than this is not pursued.
_WORTH_HAVING = ((0.3, 0.0), (0.6, 0.01), (np.inf, 0.02))
_MOST_NEW_LENGTHS = 6
# Steps of work: to evaluate the layers' checks at a length, and to bring one failure mode to it.
_PROBING, _LEARNING = 40, 8


@dataclass(frozen=True)
class Verdict:
    """The worst failure of a layout, if any; the modes that it revealed; and the steps of work that it took."""

    failure: Check | None
    failure_modes: Sequence[FailureMode]
    steps: float
    #: The kinds of advisory that it carries.
    advisories: frozenset[str] = frozenset()


class Problem(Protocol):
    """One section with one family of products."""

    family: Family
    grid: Grid
    #: Those at which the checks that no layout affects all pass, from the shortest.
    lengths: list[float]

    @property
    def easiest_lengths(self) -> list[float]:
        """Those that ask no more of the layers than any shorter one does, back to the one before."""

    def choices(self, length: float) -> Choices: ...
    def layout(self, length: float, path: Path) -> Layout: ...
    def judge(self, layout: Layout, path: Path) -> Verdict: ...
    def obstacle(self) -> Obstacle:
        """Why no choices get from the pad to the top, whatever the length."""


@dataclass(frozen=True)
class Outcome:
    layout: Layout | None
    #: How much more it may cost than the cheapest, as a share. For a failure: infinite where the search gave up.
    gap: float = 0.0
    #: How much less the same length could cost with free spacing and single layers, as a share.
    irregular: float = 0.0
    #: The last check that a layout failed.
    failure: Check | None = None
    advisories: frozenset[str] = frozenset()
    #: The layout's own choices, and its path through them.
    found: tuple[Problem, Choices, Path] | None = None


@dataclass
class _Length:
    problem: Problem
    length: float
    failure_modes: list[FailureMode]
    pool: list[Path]
    choices: Choices
    constraints: list[Constraint] = field(default_factory=list)
    learnt: int = 0
    #: No layout costs less: at the present margin, and at none.
    bound: float = 0.0
    proved: float = 0.0
    relaxation: LagrangianRelaxation | None = None
    is_solved: bool = False


@dataclass(frozen=True)
class _Between:
    """Lengths that have not been looked at, below one that has."""

    lengths: list[float]
    above: _Length

    @property
    def bound(self) -> float:
        return self.above.bound * self.lengths[0] / self.above.length


def cheapest(problems: Sequence[Problem], rules: Rules, effort: int, work: Work | None = None) -> Outcome:
    return _Search(problems, rules, effort, work or Work()).run()


class _Search:
    def __init__(self, problems: Sequence[Problem], rules: Rules, effort: int, work: Work) -> None:
        self._problems, self._rules, self._effort, self._work = problems, rules, effort, work
        self._seen: list[dict[float, _Length]] = [{} for _ in problems]
        self._margin, self._patience = 0.0, max(effort, _LEAST_PATIENCE)
        for problem, seen in zip(problems, self._seen, strict=True):
            failure_modes, pool = list[FailureMode](), list[Path]()
            for length in sorted({*problem.lengths[:1], *problem.easiest_lengths}):
                seen[length] = self._look_at(problem, length, failure_modes, pool)

    def run(self) -> Outcome:
        best: tuple[Layout, _Length, Path] | None = None
        failure, advisories, margins = None, frozenset[str](), iter(_MARGINS[1:])
        while self._spent < (self._effort if best else self._patience):
            proposal = self._propose(best[0].cost if best else np.inf)
            if proposal is None and not self._margin:
                break
            if proposal is None:
                margins = iter(())
                self._restart(0.0)
                continue
            one, path = proposal
            layout = one.problem.layout(one.length, path)
            verdict = one.problem.judge(layout, path)
            self._work.steps += verdict.steps
            one.failure_modes += verdict.failure_modes
            if verdict.failure is None:
                best, advisories = (layout, one, path), verdict.advisories
            else:
                failure = verdict.failure
                one.constraints.append(_anything_but(path, one.choices))
            if best and not self._margin and verdict.failure is None:
                break
            self._restart(0.0 if best else next(margins, self._margin))
        least = min((self._proved(one) for one in self._open()), default=np.inf)
        if best is None:
            return Outcome(None, np.inf if np.isfinite(least) else 0, failure=failure)
        gap = max(best[0].cost / least - 1, 0) if least else np.inf
        layout, one, path = best
        # With levels that run on, there is no freedom left to price.
        irregular = 0.0 if one.problem.grid.is_fixed else self._irregular(layout, one)
        return Outcome(
            layout, gap if gap > 1e-4 else 0, irregular, failure, advisories, (one.problem, one.choices, path)
        )

    @property
    def _spent(self) -> float:
        return self._work.steps / STEPS

    def _look_at(self, problem: Problem, length: float, failure_modes: list[FailureMode], pool: list[Path]) -> _Length:
        self._work.steps += _PROBING
        return _Length(problem, length, failure_modes, pool, problem.choices(length))

    def _restart(self, margin: float) -> None:
        for one in (one for seen in self._seen for one in seen.values()):
            one.relaxation, one.is_solved = None, False
            one.bound = one.proved if margin < self._margin else one.bound
        self._margin = margin

    def _open(self) -> Iterator[_Length | _Between]:
        for problem, seen in zip(self._problems, self._seen, strict=True):
            yield from seen.values()
            for low, high in pairwise(sorted(seen)):
                if between := [length for length in problem.lengths if low < length < high]:
                    yield _Between(between, seen[high])

    @staticmethod
    def _proved(one: _Length | _Between) -> float:
        return one.proved if isinstance(one, _Length) else one.above.proved * one.lengths[0] / one.above.length

    def _propose(self, ceiling: float) -> tuple[_Length, Path] | None:
        """The cheapest layout to be found under a ceiling, by branch and bound over the lengths."""
        found, new_lengths, has_passed = None, 0, bool(np.isfinite(ceiling))
        while not self._must_stop(has_passed, found is not None):
            saving = next(saving for share, saving in _WORTH_HAVING if self._spent < share * self._effort)
            limit = ceiling * (1 - saving - SLACK)
            if not (left := self._unsolved_below(limit)):
                break
            lowest, best_relaxed = min(left, key=lambda one: one.bound), _best_relaxed(left)
            # Another length is worth a look only if it could beat this.
            target = min(best_relaxed.bound * (1 - saving - self._margin), limit) if best_relaxed else limit
            has_split_enough = isinstance(lowest, _Between) and new_lengths >= _MOST_NEW_LENGTHS
            if best_relaxed and (lowest.bound >= target or has_split_enough):
                if (path := self._solve(best_relaxed, limit)) is not None:
                    found, ceiling = (best_relaxed, path), best_relaxed.choices.cost_of(path)
            elif isinstance(lowest, _Length):
                self._relax(lowest)
            elif not lowest.above.relaxation:
                self._relax(lowest.above)
            elif found and new_lengths >= 2 * _MOST_NEW_LENGTHS:
                break
            else:
                self._split(lowest, target)
                new_lengths += 1
        return found

    def _must_stop(self, has_passed: bool, has_proposal: bool) -> bool:
        """While a margin is kept, the first proposal will do. Otherwise it depends on the effort that is spent."""
        if has_proposal and self._margin:
            return True
        return self._spent >= (self._effort if has_passed or has_proposal else self._patience)

    def _unsolved_below(self, limit: float) -> list[_Length | _Between]:
        return [one for one in self._open() if one.bound < limit and not (isinstance(one, _Length) and one.is_solved)]

    def _split(self, between: _Between, target: float) -> None:
        """At the longest length that could beat the target, which closes all beyond it; or else nearer the shortest."""
        above, lengths = between.above, between.lengths
        hopeful = sum(above.bound * length / above.length < target for length in lengths)
        length = lengths[min(max(hopeful - 1, 0), len(lengths) // 3)]
        one = self._look_at(above.problem, length, above.failure_modes, above.pool)
        one.bound, one.proved = above.bound * length / above.length, above.proved * length / above.length
        self._seen[self._problems.index(above.problem)][length] = one
        self._relax(one)

    def _relax(self, one: _Length) -> None:
        one.relaxation = LagrangianRelaxation(
            one.choices, self._rules, self._constraints(one), self._margin, one.pool, self._work
        )
        self._raise(one, one.relaxation.bound)

    def _constraints(self, one: _Length) -> list[Constraint]:
        if one.choices.greatest_cost:
            one.constraints += [
                constraint for mode in one.failure_modes[one.learnt :] for constraint in mode(one.length)
            ]
            if new := len(one.failure_modes) - one.learnt:
                self._work.steps += _LEARNING * new + (0 if one.learnt else _PROBING)
            one.learnt = len(one.failure_modes)
        return one.constraints

    def _solve(self, one: _Length, ceiling: float) -> Path | None:
        assert one.relaxation
        path, floor = one.relaxation.cheapest(ceiling)
        one.is_solved = True
        self._raise(one, floor)
        return path

    def _raise(self, one: _Length, bound: float) -> None:
        one.bound = max(one.bound, bound)
        one.proved = one.proved if self._margin else one.bound

    def _irregular(self, layout: Layout, one: _Length) -> float:
        if self._rules == Rules():
            return 0.0
        path = LagrangianRelaxation(one.choices, Rules(), self._constraints(one), 0, [], Work()).cheapest(
            layout.cost * (1 - 1e-4)
        )[0]
        return 0.0 if path is None else 1 - one.choices.cost_of(path) / layout.cost


def _best_relaxed(candidates: Sequence[_Length | _Between]) -> _Length | None:
    """Of the lengths that have their own Lagrangian bound, the one with the least."""
    relaxed = [one for one in candidates if isinstance(one, _Length) and one.relaxation]
    return min(relaxed, key=lambda one: one.bound, default=None)


def _anything_but(path: Path, choices: Choices) -> Constraint:
    share = np.ones(choices.cost.shape[:2])
    share[path[:, 0], path[:, 1]] = -1
    return Constraint(share, 1 - len(path))
