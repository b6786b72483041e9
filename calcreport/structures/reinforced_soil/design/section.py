"""Designing one section: its problems, what is given up when nothing passes, and what to say of the result."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from pydantic import BaseModel

from calcreport.codes.kinds import CURABLE, Kind
from calcreport.structures.reinforced_soil.design.brief import MOST_LEVELS, Limits, families, trial_levels
from calcreport.structures.reinforced_soil.design.diagnosis.advice import Obstacle
from calcreport.structures.reinforced_soil.design.layouts import Section, course_of
from calcreport.structures.reinforced_soil.design.problems.linked import Setting, setting_of
from calcreport.structures.reinforced_soil.design.problems.walls import WallProblem
from calcreport.structures.reinforced_soil.design.search.beam_search import Rules
from calcreport.structures.reinforced_soil.design.search.grid import Layout
from calcreport.structures.reinforced_soil.design.search.lagrangian import Work
from calcreport.structures.reinforced_soil.design.search.lengths import USUAL_EFFORT, Outcome, Problem, cheapest
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.combinations import product_fault
from calcreport.structures.reinforced_soil.schema.products import Polymer
from calcreport.structures.reinforced_soil.slopes.steepness import too_steep

_MOST_ZONES = 3
_HELP = {
    Kind.ECCENTRICITY: "eccentricity: allow a greater length",
    Kind.INCLINED_BEARING: "bearing under the inclined load: improve the ground, or embed the wall deeper",
    Kind.CREST: "toppling of the crest: fix the top course, or give it a coping",
    Kind.OTHER_CASE: "the neighbouring case of tiers: widen the setback, or strengthen the other tier",
    Kind.OTHER_BATTER: "a slightly greater batter: use a stronger connection or longer layers, or lessen the batter",
}


@dataclass(frozen=True)
class Designed:
    """A section's layout, or else why it has none."""

    name: str
    layout: Layout | None
    notes: tuple[str, ...] = ()
    obstacle: Obstacle | None = None
    #: As shares: how much more it may cost than the cheapest, and how much less it could without regularity.
    gap: float = 0.0
    irregular: float | None = None
    #: Its pad is lowered by this much, onto the courses of the rest of the wall.
    drop: float = 0.0
    #: The walls that it covers, if it is a typical section.
    stretches: tuple[str, ...] = ()


@dataclass
class Brief:
    """One section of a project, with what is asked of it."""

    project: schema.Project
    section: Section
    limits: Limits = field(default_factory=Limits)

    def __post_init__(self) -> None:
        project, section = self.project, self.section
        allowed = section.design.products or list(project.products)
        names = [name for name in allowed if name in self.limits.products] or allowed
        self.faults = {name: self._fault(name) for name in names}
        self.names = [name for name in names if not self.faults[name]]
        self.setting: Setting | None = None
        if isinstance(section, schema.Wall) and self.names:
            self.setting = setting_of(project, section, self.names)

    @property
    def section_names(self) -> list[str]:
        """Of the sections that get their layers from it: more than one, for tiers that act as one wall."""
        if self.setting and self.setting.parts:
            return [part.name for part, _ in self.setting.parts if not part.layers]
        return [self.section.name]

    @property
    def rules(self) -> Rules:
        design = self.section.design
        return Rules() if design.spacing == "free" else Rules(None if design.levels else _MOST_ZONES, singles=False)

    @property
    def curable(self) -> set[Kind]:
        return {kind for name, kind in CURABLE.items() if name not in self.section.design.accept}

    @property
    def refusal(self) -> str:
        if not isinstance(self.section, schema.Wall) and (fault := too_steep(self.section.angle.value)):
            return f"{fault}."
        if not self.names:
            return 'No product suits it: "{}" {}.'.format(*next(iter(self.faults.items())))
        wall = self.section
        if (
            isinstance(wall, schema.Wall)
            and len(trial_levels(wall.design, course_of(wall), wall.height.value, 1)) > MOST_LEVELS
        ):
            return f"It has more than the limit of {MOST_LEVELS} possible levels. Give a larger `level_step`."
        return ""

    def problems(self, heeded: Collection[Kind]) -> list[Problem]:
        project, section = self.project, self.section
        if not isinstance(section, schema.Wall):
            # Most projects have no slope, and need not wait for this.
            from calcreport.structures.reinforced_soil.design.problems.slopes import SlopeProblem

            return [
                SlopeProblem(project, section, one, self.limits)
                for one in families(project, self.names, section.design)
            ]
        assert self.setting
        return [
            WallProblem(self.setting, family, self.limits, heeded, within)
            for family in families(project, self.names, section.design, project.basis.steel_life(section))
            for within in sorted({False, self.setting.wall.soil.improved is not None})
        ]

    def _fault(self, name: str) -> str:
        product = self.project.products[name]
        if isinstance(self.section, schema.Wall):
            return product_fault(self.section, product, self.project.basis)
        return "" if isinstance(product, Polymer) else "is steel"


def design_section(brief: Brief, effort: int | None = None, work: Work | None = None) -> list[Designed]:
    """More than one, for tiers that act as one wall."""
    section, work = brief.section, work or Work()
    if refusal := brief.refusal:
        return [Designed(name, None, (refusal,)) for name in brief.section_names]
    for problems, rules in _attempts(brief):
        outcome = cheapest(problems, rules, effort or section.design.effort or USUAL_EFFORT, work)
        if outcome.layout:
            layouts = brief.setting.split(outcome.layout) if brief.setting else {section.name: outcome.layout}
            irregular = None if brief.rules == Rules() else outcome.irregular
            notes = tuple(_notes(brief, outcome, rules))
            return [Designed(name, layout, notes, None, outcome.gap, irregular) for name, layout in layouts.items()]
        # No rule of ours is to blame for a slip surface.
        if outcome.gap or (outcome.failure and outcome.failure.kind == Kind.GLOBAL):
            break
    failed = _failed(brief, problems, outcome)
    return [replace(failed, name=name) for name in brief.section_names]


def _failed(brief: Brief, problems: list[Problem], outcome: Outcome) -> Designed:
    """Why the last attempt found no layout."""
    name, gave_up = brief.section.name, bool(outcome.gap)
    if outcome.failure:
        tried = "in each of the layouts tried before the search gave up" if gave_up else "in every layout that is left"
        return Designed(name, None, obstacle=Obstacle.of(outcome.failure, None, tried))
    if gave_up:
        return Designed(name, None, ("The search gave up before it had a layout to try. Give a greater `effort`.",))
    obstacle = _worst_placed(problems).obstacle()
    return Designed(name, None, obstacle=replace(obstacle, key=next(_keys_of(brief.project, obstacle.given), ())))


def _keys_of(tree: object, wanted: object, key: tuple[str | int, ...] = ()) -> Iterator[tuple[str | int, ...]]:
    """Where in a project this very object is."""
    if tree is wanted is not None:
        yield key
    if isinstance(tree, BaseModel | list | dict):
        for step, branch in enumerate(tree) if isinstance(tree, list) else dict(tree).items():
            yield from _keys_of(branch, wanted, (*key, step))


def _thresholds(problems: list[Problem]) -> set[Kind]:
    return {kind for one in problems if isinstance(one, WallProblem) for kind in one.thresholds}


def _worst_placed(problems: list[Problem]) -> Problem:
    """The last of those that got furthest."""
    return max(reversed(problems), key=lambda problem: bool(problem.lengths))


def _attempts(brief: Brief) -> Iterator[tuple[list[Problem], Rules]]:
    """From the most that could be asked to the least. Each is made only if it could differ from the one before."""
    heeded, rules = brief.curable, brief.rules
    yield (problems := brief.problems(heeded)), rules
    near = _thresholds(problems)
    for kind in sorted(near, reverse=True) if len(near) > 1 else ():
        yield brief.problems(heeded - {kind}), rules
    if near:
        yield (problems := brief.problems(heeded - near)), rules
    if not rules.singles and any(problem.lengths for problem in problems):
        yield problems, (rules := replace(rules, singles=True))
    if any(isinstance(one, WallProblem) and one.is_narrowed for one in problems):
        yield brief.problems(()), rules


def _notes(brief: Brief, outcome: Outcome, rules: Rules) -> Iterator[str]:
    assert outcome.layout
    left = set(outcome.advisories) & brief.curable
    yield from (f"No layout cures the advisory on {words}." for kind, words in _HELP.items() if kind in left)
    if Kind.OTHER_CASE in brief.curable and brief.setting and brief.setting.is_nearly_two_walls:
        yield (
            "These tiers are designed as one wall, but their setback is near the next case. The layout is not made to "
            "cure an advisory from that case, so look for one in the report."
        )
    if rules != brief.rules and len(outcome.layout.layers) > 1:
        yield "Nothing passes unless a product is used for a single layer."
    if outcome.gap > 0.0005:
        how_far = f"up to {np.ceil(1000 * outcome.gap) / 10:g}%" if outcome.gap < 1 else "much"
        yield f"It may cost {how_far} more than the cheapest. A greater `effort` would narrow that."
