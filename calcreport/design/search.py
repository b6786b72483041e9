"""Best first over lengths: take the cheapest layout still open, check it, and learn from each failure."""

import heapq
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from calcreport.design.grid import Layout
from calcreport.design.paths import Choices, Cut, Path
from calcreport.engine.checks import Check

#: What one failure teaches about every layout of some length.
Lesson = Callable[[float], list[Cut]]

_MOST_TRIALS = 80


@dataclass(frozen=True)
class Verdict:
    """The worst failure of a layout, if any, and what it teaches."""

    failure: Check | None = None
    lessons: Sequence[Lesson] = ()


class Problem(Protocol):
    """One section with one family of products."""

    #: Those at which the checks that no layout affects all pass, from the shortest.
    lengths: list[float]

    @property
    def kindest(self) -> list[float]:
        """Those among which is the one that asks least of the layers."""

    def choices(self, length: float) -> Choices: ...
    def layout(self, length: float, path: Path) -> Layout: ...
    def judge(self, layout: Layout, path: Path) -> Verdict: ...
    def obstacle(self) -> str:
        """Why no choices get from the pad to the top, whatever the length."""


@dataclass(frozen=True)
class Outcome:
    layout: Layout | None
    #: False where a limit of effort was reached, so that a cheaper layout may exist.
    proved: bool = True
    obstacle: str = ""
    failure: Check | None = None


@dataclass
class _Candidate:
    problem: Problem
    length: float
    lessons: list[Lesson]
    choices: Choices | None = None
    cuts: list[Cut] = field(default_factory=list)
    learnt: int = 0
    path: Path | None = None


def cheapest(problems: Sequence[Problem]) -> Outcome:
    queue: list[tuple[float, int, _Candidate]] = []
    for problem in problems:
        # No length can use less of the products than the kindest does.
        rate = min((problem.choices(length).bound / length for length in problem.kindest), default=np.inf)
        if np.isfinite(rate):
            lessons: list[Lesson] = []
            queue += [
                (rate * length, len(queue) + at, _Candidate(problem, length, lessons))
                for at, length in enumerate(problem.lengths)
            ]
    if not queue:
        return Outcome(None, obstacle=problems[-1].obstacle())
    heapq.heapify(queue)
    proved, trials, failure = True, 0, None
    while queue and trials < _MOST_TRIALS:
        cost, order, candidate = heapq.heappop(queue)
        if candidate.choices is None:
            candidate.choices = candidate.problem.choices(candidate.length)
            cost = candidate.choices.bound
        elif candidate.learnt < len(candidate.lessons):
            candidate.cuts += [
                cut for lesson in candidate.lessons[candidate.learnt :] for cut in lesson(candidate.length)
            ]
            candidate.learnt = len(candidate.lessons)
            if candidate.path is None or not all(cut.holds(candidate.path) for cut in candidate.cuts):
                candidate.path, cost = None, max(cost, candidate.choices.least_cost(candidate.cuts))
        elif candidate.path is None:
            candidate.path, exact = candidate.choices.cheapest(candidate.cuts, cost)
            proved &= exact
            cost = np.inf if candidate.path is None else candidate.choices.cost_of(candidate.path)
        else:
            layout, trials = candidate.problem.layout(candidate.length, candidate.path), trials + 1
            verdict = candidate.problem.judge(layout, candidate.path)
            if verdict.failure is None:
                return Outcome(layout, proved)
            failure, cost = verdict.failure, layout.cost
            candidate.lessons += verdict.lessons
            candidate.cuts.append(_anything_but(candidate.path, candidate.choices))
            candidate.path = None
        if np.isfinite(cost):
            heapq.heappush(queue, (cost, order, candidate))
    if failure is None:
        return Outcome(None, obstacle=problems[-1].obstacle())
    return Outcome(None, proved=not queue, failure=failure)


def _anything_but(path: Path, choices: Choices) -> Cut:
    share = np.ones(choices.cost.shape[:2])
    share[path[:, 0], path[:, 1]] = -1
    return Cut(share, 1 - len(path))
