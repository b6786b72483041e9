"""A reinforced slope as a problem for the search."""

import math
from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from calcreport.codes.kinds import Kind
from calcreport.design.advice import GLOBAL_FAILURE, describe
from calcreport.design.brief import Family, trial_lengths, trial_levels
from calcreport.design.grid import Grid, Layout
from calcreport.design.paths import Choices, Cut, Path
from calcreport.design.probe import PASSES, Probe, as_products
from calcreport.design.search import Lesson, Verdict
from calcreport.design.slips import Ground, slip_lessons, trial_layers
from calcreport.engine.checks import Check, governing
from calcreport.engine.quantities import metres
from calcreport.engine.sheet import Graph, Sheet
from calcreport.project import schema, sections, slopes
from calcreport.slopes.circles import slope_sections
from calcreport.slopes.inputs import Inputs, enter_slope
from calcreport.slopes.sliding import used_at
from calcreport.slopes.slope import calculate_slope
from calcreport.stability.least import Least
from calcreport.stability.slip_section import Section

_OF_THE_BASE = (Kind.SLIDING, Kind.BEARING, Kind.SOFT_GROUND)


def with_layout(slope: slopes.Slope, layout: Layout) -> slopes.Slope:
    layers = [sections.Layer.model_construct(elevation=metres(E), product=name) for E, name in layout.layers]
    return slope.model_copy(update={"reinforcement_length": metres(layout.length), "layers": layers})


class SlopeProblem:
    def __init__(self, project: schema.Project, typed: slopes.Slope, family: Family) -> None:
        self.project, self.typed, self.family = project, typed, family
        height = typed.height.value
        self._all_lengths = trial_lengths(typed.design, typed.reinforcement_length, 1, max(3 * height, 12))
        # The product that slides most easily sets the sliding factor for them all.
        self._specimen = min(family.products, key=lambda product: product.given["a_prime"].value).name
        self._sheet, self._given = self._work(
            Layout(float(self._all_lengths[-1]), ((height / 2, self._specimen),)), False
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
    def kindest(self) -> list[float]:
        return self.lengths[-1:]

    def choices(self, length: float) -> Choices:
        cost = np.where(self._probe(length).worst() <= PASSES, self.family.prices[:, None, None, None] * length, np.inf)
        return Choices(self.grid, cost + self.grid.allowed())

    def layout(self, length: float, path: Path) -> Layout:
        layers = tuple((float(self.grid.levels[level]), self.family.names[product]) for product, level in path[:, :2])
        return Layout(length, layers, cost=float(self.family.prices[path[:, 0]].sum() * length))

    def judge(self, layout: Layout, path: Path) -> Verdict:
        """The slip surfaces come first, since they nearly always govern and are the quicker."""
        lessons: list[Lesson] = [
            lesson
            for case, least in enumerate(map(Least, self._sections(layout)[1]))
            for lesson in slip_lessons(least, path, partial(self._ground_of, case), least.model.layers)
        ]
        if lessons:
            return Verdict(GLOBAL_FAILURE, lessons)
        sheet, given = self._work(layout, True)
        failures = [check for check in sheet.checks.values() if check.status == "fail"]
        lessons = [partial(self._wedge_cut, sheet, given, check) for check in failures if check.kind == Kind.WEDGE]
        return Verdict(governing(failures) if failures else None, lessons)

    def obstacle(self) -> str:
        if not self.lengths:
            check = governing(self._checks(*_OF_THE_BASE))
            return describe(check, check.utilisation, f"with reinforcement {self._all_lengths[-1]:g} m long")
        probe, allowed = self._probe(self.lengths[-1]), self.grid.allowed()
        if not np.isfinite(Choices(self.grid, allowed[None]).bound):
            return "The levels that may be used are further apart than `greatest_spacing`. Change one or the other."
        best = {
            check: np.atleast_2d(
                (np.nan_to_num(probe.utilisation(check), posinf=1e9) + allowed).min(axis=(-2, -1))
            ).min(axis=0)
            for check in probe.checks
        }
        check = max(best, key=lambda check: best[check][np.isfinite(best[check])].max())
        return describe(
            check, float(best[check][np.isfinite(best[check])].max()), "with the best product at the closest spacing"
        )

    def _work(self, layout: Layout, whole: bool) -> tuple[Sheet, Inputs]:
        sheet = Sheet(Graph(), "")
        return sheet, calculate_slope(
            sheet, with_layout(self.typed, layout), self.project, with_advice=False, with_searches=whole
        )

    def _sections(self, layout: Layout) -> tuple[Inputs, list[Section]]:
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

    def _as_products(self, given: Inputs, layer: int, dimensions: int) -> dict[str, ArrayLike]:
        changes = as_products(given.layers[layer].grade.product, self.family.products, dimensions)
        return {id: array for id, array in changes.items() if not id.endswith(".a_prime")}

    def _wedge_cut(self, sheet: Sheet, given: Inputs, check: Check, length: float) -> list[Cut]:
        prefix, top = check.id.removesuffix(".stability"), given.layers[-1]
        share, needed = sheet[f"{prefix}.layer.{top.number}.R"], sheet[f"{prefix}.T"]
        # The mechanism is held where it was found.
        held = {id: sheet[id].value for name in ("X", "Y", "theta_1") if (id := f"{prefix}.{name}") in sheet.values}
        changes = {
            **held,
            f"{prefix}.F": 1,
            "slope.L": length,
            top.E.id: self.grid.levels,
            **self._as_products(given, -1, 2),
        }
        probe = Probe([], changes, [share, needed])
        shares = np.nan_to_num(probe[share]) * (self.grid.levels > 0) * np.ones((len(self.family.products), 1))
        return [Cut(shares, float(probe[needed]))]

    def _ground_at(self, length: float) -> list[Ground]:
        """For each case: the bare ground, and a layer of each product and level."""
        given, grounds = self._sections(Layout(length, ((self.typed.height.value / 2, self._specimen),)))
        levels, changes = self.grid.levels, self._as_products(given, 0, 2)
        starts = levels * math.tan(math.radians(90 - self.typed.angle.value))
        layers = [
            trial_layers(ground.layers.pop(), changes, levels, starts, length, len(self.family.products))
            for ground in grounds
        ]
        count = len(self.family.products)
        return [Ground.of(ground.model(), trial, count) for ground, trial in zip(grounds, layers, strict=True)]

    def _ground_of(self, case: int, length: float) -> Ground:
        return self._ground(length)[case]
