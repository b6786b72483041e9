"""A reinforced slope as a problem for the search."""

import math
from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from calcreport.codes.kinds import Kind
from calcreport.codes.lectures import LAYOUT_WEDGE
from calcreport.engine.checks import Check, governing
from calcreport.engine.expression import Value
from calcreport.engine.sheet import Graph, Sheet
from calcreport.geotech.slope_stability.critical import CriticalSurfaces
from calcreport.geotech.slope_stability.slip_section import SlipSection
from calcreport.structures.reinforced_soil.design.brief import Family, Limits, trial_lengths, trial_levels
from calcreport.structures.reinforced_soil.design.diagnosis.advice import NO_LEVELS, Obstacle
from calcreport.structures.reinforced_soil.design.layouts import with_layout
from calcreport.structures.reinforced_soil.design.search.beam_search import Choices, Constraint, Path, Rules
from calcreport.structures.reinforced_soil.design.search.grid import Grid, Layout
from calcreport.structures.reinforced_soil.design.search.lagrangian import LagrangianRelaxation, Work
from calcreport.structures.reinforced_soil.design.search.lengths import Verdict
from calcreport.structures.reinforced_soil.design.search.probe import PASSES, Probe, as_products
from calcreport.structures.reinforced_soil.design.search.slip_constraints import (
    SlipCase,
    TrialGround,
    judge_slips,
    trial_layers,
)
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema import slopes
from calcreport.structures.reinforced_soil.slopes.cases import work_cases
from calcreport.structures.reinforced_soil.slopes.circles import slope_sections
from calcreport.structures.reinforced_soil.slopes.ground import check_ground
from calcreport.structures.reinforced_soil.slopes.inputs import SlopeInputs, enter_slope
from calcreport.structures.reinforced_soil.slopes.layout import LayoutChecks
from calcreport.structures.reinforced_soil.slopes.sliding import used_at
from calcreport.structures.reinforced_soil.slopes.two_part import Mechanism, enter_mechanism

_OF_THE_BASE = (Kind.SLIDING, Kind.BEARING, Kind.SOFT_GROUND)
_WEDGE_FAILURE = Check("layout.stability", "Two-part wedge", LAYOUT_WEDGE, "fail", kind=Kind.WEDGE)
# Steps of work to check a layout's layers and wedges in one case.
_CHECKING = 150


class SlopeProblem:
    def __init__(self, project: schema.Project, typed: slopes.Slope, family: Family, limits: Limits) -> None:
        self.project, self.typed, self.family = project, typed, family
        height = typed.height.value
        self._all_lengths = limits.allowed(
            trial_lengths(typed.design, typed.reinforcement_length, 1, max(3 * height, 12))
        )
        # The product that slides most easily sets the sliding factor for them all.
        roughness = [product.given["a_prime"].value for product in family.products]
        self._specimen = family.picks[roughness.index(min(roughness))]._replace(spacing=None)
        self._sheet, self._given, _ = self._calculate(
            Layout(float(self._all_lengths[-1]), ((height / 2, self._specimen),))
        )
        levels = trial_levels(typed.design, self._given.lift.value, height, 0)
        widest = self._given.widest.value * PASSES
        self.grid = grid = Grid(levels, widest, False, levels if typed.design.levels else ())
        grid.may_start &= grid.levels <= widest
        grid.may_follow &= np.c_[grid.above, np.full(len(levels), height)] - grid.levels[:, None] <= widest
        self._ground = cache(self._ground_at)
        used = [used_at(check, self._given.layers[0].L, self._all_lengths) for check in self._checks(*_OF_THE_BASE)]
        passes = np.max(used, axis=0) <= PASSES
        self.lengths = [float(length) for length in self._all_lengths[passes]]

    @property
    def easiest_lengths(self) -> list[float]:
        return self.lengths[-1:]

    def choices(self, length: float) -> Choices:
        cost = np.where(self._probe(length).worst() <= PASSES, self.family.prices[:, None, None, None] * length, np.inf)
        return Choices(self.grid, cost + self.grid.allowed())

    def layout(self, length: float, path: Path) -> Layout:
        layers = tuple((float(self.grid.levels[level]), self.family.picks[product]) for product, level in path[:, :2])
        return Layout(length, layers, cost=float(self.family.prices[path[:, 0]].sum() * length))

    def judge(self, layout: Layout, path: Path) -> Verdict:
        """The slip surfaces come first, since they nearly always govern."""
        criticals = map(CriticalSurfaces, self._sections(layout)[1])
        cases = [SlipCase(one, one.model.layers, partial(self._ground_of, at)) for at, one in enumerate(criticals)]
        verdict = judge_slips(cases, path)
        if verdict.failure:
            return verdict
        sheet, given, wedges = self._calculate(layout)
        failures = [check for check in sheet.checks.values() if check.status == "fail"]
        failure_modes = list(verdict.failure_modes)
        for name, checks in wedges.items():
            part = sheet.part("", f"layout.{name}")
            # The ordinary check finds the factor to about this much.
            lacking, mechanism = checks.shortfall(part)(1.001)
            if lacking > 0:
                failures.append(_WEDGE_FAILURE)
                failure_modes.append(partial(self._wedge_constraint, *_at_the_limit(part, checks, mechanism), given))
        return Verdict(
            governing(failures) if failures else None, failure_modes, verdict.steps + _CHECKING * len(wedges)
        )

    def obstacle(self) -> Obstacle:
        if not self.lengths:
            check = governing(self._checks(*_OF_THE_BASE))
            length = "" if check.kind == Kind.SOFT_GROUND else f"with reinforcement {self._all_lengths[-1]:g} m long"
            return Obstacle.of(check, check.utilisation, length)
        probe, allowed = self._probe(self.lengths[-1]), self.grid.allowed()
        if not np.isfinite(LagrangianRelaxation(Choices(self.grid, allowed[None]), Rules(), [], 0, [], Work()).bound):
            return NO_LEVELS
        best = {
            check: np.atleast_2d(
                (np.nan_to_num(probe.utilisation(check), posinf=1e9) + allowed).min(axis=(-2, -1))
            ).min(axis=0)
            for check in probe.checks
        }
        check = max(best, key=lambda check: best[check][np.isfinite(best[check])].max())
        return Obstacle.of(
            check, float(best[check][np.isfinite(best[check])].max()), "with the best product at the closest spacing"
        )

    def _calculate(self, layout: Layout) -> tuple[Sheet, SlopeInputs, dict[str, LayoutChecks]]:
        """Every check that is a formula; and the means to search each case's wedges."""
        given = enter_slope(sheet := Sheet(Graph(), ""), with_layout(self.typed, layout), self.project)
        cases, strata = work_cases(sheet, given, with_charts=False), check_ground(sheet, given)
        cases[0].layout(given).spacing(sheet)
        for case in cases:
            case.check_by_formula(sheet, given, strata)
        return sheet, given, {case.name: case.layout(given) for case in cases}

    def _sections(self, layout: Layout) -> tuple[SlopeInputs, list[SlipSection]]:
        sheet = Sheet(Graph(), "")
        given = enter_slope(sheet, with_layout(self.typed, layout), self.project)
        return given, slope_sections(sheet.part("", "global"), given)

    def _checks(self, *kinds: Kind) -> list[Check]:
        return [check for check in self._sheet.checks.values() if check.binding and check.kind in kinds]

    def _probe(self, length: float) -> Probe:
        grid, S_v = self.grid, self.grid.tributary(self.grid.below, self.grid.above, self.typed.height.value)
        changes: dict[str, ArrayLike] = {"slope.L": length, "layer.1.E": grid.levels[:, None, None]}
        changes |= {"layer.1.static.S_v": S_v, "layer.1.seismic.S_v": S_v, **self._as_products(self._given, 0, 4)}
        return Probe(self._checks(Kind.RUPTURE, Kind.PULLOUT), changes)

    def _as_products(self, given: SlopeInputs, layer: int, dimensions: int) -> dict[str, ArrayLike]:
        changes = as_products(given.layers[layer].grade.product, self.family.products, dimensions)
        return {id: array for id, array in changes.items() if not id.endswith(".a_prime")}

    def _wedge_constraint(self, share: Value, needed: Value, given: SlopeInputs, length: float) -> list[Constraint]:
        top = given.layers[-1]
        changes = {"slope.L": length, top.E.id: self.grid.levels, **self._as_products(given, -1, 2)}
        shares = np.nan_to_num(Probe([], changes, [share])[share]) * (self.grid.levels > 0)
        return [Constraint(shares * np.ones((len(self.family.products), 1)), needed.value, needed.value)]

    def _ground_at(self, length: float) -> list[TrialGround]:
        """For each case: the bare ground, and a layer of each product and level."""
        given, grounds = self._sections(Layout(length, ((self.typed.height.value / 2, self._specimen),)))
        levels, changes = self.grid.levels, self._as_products(given, 0, 2)
        starts = levels * math.tan(math.radians(90 - self.typed.angle.value))
        layers = [
            trial_layers(ground.layers.pop(), changes, levels, starts, length, len(self.family.products))
            for ground in grounds
        ]
        count = len(self.family.products)
        return [TrialGround.of(ground.model(), trial, count) for ground, trial in zip(grounds, layers, strict=True)]

    def _ground_of(self, case: int, length: float) -> TrialGround:
        return self._ground(length)[case]


def _at_the_limit(part: Sheet, checks: LayoutChecks, mechanism: Mechanism) -> tuple[Value, Value]:
    """The highest layer's share of a mechanism that is held where it is, and the force that it needs."""
    F = part.input("F", "Factor on the soil's strength", 1.002)
    wedges = enter_mechanism(part, checks.body, mechanism, [], "the greatest shortfall of force", F)
    checks.available(part, wedges)
    return part[f"{F.id.removesuffix('F')}layer.{checks.given.layers[-1].number}.R"], wedges.T
