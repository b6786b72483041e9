"""A first look at one section of a long wall: by the layers' own checks, with no slip surfaces."""

from dataclasses import dataclass

import numpy as np

from calcreport.engine.operations import Array
from calcreport.structures.reinforced_soil.design.diagnosis.advice import Obstacle
from calcreport.structures.reinforced_soil.design.search.beam_search import Choices, Path
from calcreport.structures.reinforced_soil.design.search.grid import Layout
from calcreport.structures.reinforced_soil.design.search.lengths import Problem, Verdict, cheapest
from calcreport.structures.reinforced_soil.design.section import Brief

_EFFORT = 3


@dataclass(frozen=True)
class Survey:
    layout: Layout
    #: What it could cost by itself, with no rule of regularity.
    free_cost: float
    levels: Array
    #: (level, span below, span above), for its cheapest product; the last span stands for the pad and the top.
    cost: Array
    product: Path
    #: Of each product in turn: its name, its design strength and its price.
    names: list[str]
    strengths: list[float]
    prices: Array


class _Unjudged:
    """A problem in which whatever is proposed passes."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.family, self.grid, self.lengths, self.easiest_lengths = (
            problem.family,
            problem.grid,
            problem.lengths,
            problem.easiest_lengths,
        )

    def choices(self, length: float) -> Choices:
        return self._problem.choices(length)

    def layout(self, length: float, path: Path) -> Layout:
        return self._problem.layout(length, path)

    def judge(self, layout: Layout, path: Path) -> Verdict:
        return Verdict(None, [], 0)

    def obstacle(self) -> Obstacle:
        return self._problem.obstacle()


def survey(brief: Brief) -> Survey | None:
    if brief.refusal:
        return None
    outcome = cheapest([_Unjudged(problem) for problem in brief.problems(brief.curable)], brief.rules, _EFFORT)
    if not (outcome.layout and outcome.found):
        return None
    problem, choices, path = outcome.found
    grid, family = problem.grid, problem.family
    cost = np.where(choices.need <= choices.supply[path[:, 1]].sum(), choices.cost, np.inf)
    spans = np.array([*(gap.span for gap in grid.gaps), 0])
    for axis in (2, 3):
        like = [np.flatnonzero(spans == span) for span in (*range(1, spans.max() + 1), 0)]
        cost = np.stack([cost.take(gaps, axis=axis).min(axis=axis) for gaps in like], axis=axis)
    return Survey(
        outcome.layout,
        outcome.layout.cost * (1 - outcome.irregular),
        grid.levels,
        cost.min(axis=0),
        cost.argmin(axis=0),
        [pick.name for pick in family.picks],
        [product.strength()[0].value for product in family.products],
        family.prices,
    )
