"""A wall as a problem for the search.

A specimen wall with two layers is calculated once. Its lower layer stands for any layer, and its upper layer for the
next one up. Their values are replaced by arrays of every level, spacing and product, and the checks evaluated again.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from calcreport.codes.kinds import OF_LAYERS, OF_LEVELS, Kind
from calcreport.engine.checks import Check, governing
from calcreport.engine.operations import Array
from calcreport.engine.sheet import Graph, Sheet
from calcreport.geotech.slope_stability.critical import CriticalSurfaces
from calcreport.structures.reinforced_soil.design.brief import Family, Limits, trial_lengths, trial_levels
from calcreport.structures.reinforced_soil.design.diagnosis.advice import NO_LEVELS, Obstacle
from calcreport.structures.reinforced_soil.design.diagnosis.causes import ancestry, first_unsolved
from calcreport.structures.reinforced_soil.design.layouts import WIDEST_GAP, course_of, replaced, with_layout
from calcreport.structures.reinforced_soil.design.problems.crossings import clear_offset, crossing_penalties
from calcreport.structures.reinforced_soil.design.problems.joints import course_for, levels_in_joints, too_tall
from calcreport.structures.reinforced_soil.design.problems.linked import Setting
from calcreport.structures.reinforced_soil.design.problems.secondaries import price_secondaries
from calcreport.structures.reinforced_soil.design.problems.trial import Trial
from calcreport.structures.reinforced_soil.design.search.beam_search import Choices, Constraint, Path, Rules
from calcreport.structures.reinforced_soil.design.search.grid import Grid, Layout
from calcreport.structures.reinforced_soil.design.search.lagrangian import LagrangianRelaxation, Work
from calcreport.structures.reinforced_soil.design.search.lengths import FailureMode, Verdict
from calcreport.structures.reinforced_soil.design.search.probe import PASSES, Probe, as_products
from calcreport.structures.reinforced_soil.design.search.slip_constraints import (
    AMPLE,
    SlipCase,
    TrialGround,
    judge_slips,
    trial_layers,
)
from calcreport.structures.reinforced_soil.section.site import Site, sites_of
from calcreport.structures.reinforced_soil.walls.conditions import conditions_of
from calcreport.structures.reinforced_soil.walls.external.global_stability import global_sections
from calcreport.structures.reinforced_soil.walls.facing.connections import holds_by_friction
from calcreport.structures.reinforced_soil.walls.falling_top import least_cover
from calcreport.structures.reinforced_soil.walls.internal.simplified import IMPACTS
from calcreport.structures.reinforced_soil.walls.other_cases import OtherCase, other_cases
from calcreport.structures.reinforced_soil.walls.rules.minimums import limit_of
from calcreport.structures.reinforced_soil.walls.wall import all_tiers, calculate_wall, enter_layers

# The ids of the specimen's values that are replaced.
_LENGTH, _LEVEL, _NEXT_LEVEL, _GAP = "wall.L", "layer.1.E", "layer.2.E", "rules.gap"
# The height of wall that a layer carries, and that its connection carries; and the depths to the ends of the first.
_CARRIED_HEIGHT, _CONNECTION_HEIGHT = "layer.1.S_v", "layer.1.S_vc"
_DEPTH_OF_TOP, _DEPTH_OF_FOOT = "layer.1.z_t", "layer.1.z_b"
# In metres: how far down the lowest layer's neighbour is taken to be.
_FAR = 1e6
# In metres: a length that tells whether any length would give a value a solution.
_ENDLESS = 1000.0
# Under earthquake each layer takes its share of the inertia over a sum Σ: of the anchored lengths, or of the layers.
# A utilisation is then a + b/Σ, so it is known for every Σ once it is known for an endless one and for 1. These two lie
# along an axis of their own, before (product, level, gap below, gap above).
_SUM_OF_ANCHORAGES, _NUMBER_OF_LAYERS = "internal.seismic.sum_L_e", "internal.seismic.n"
_ENDLESS_AND_UNIT_SUM = np.array([1e30, 1.0]).reshape(2, 1, 1, 1, 1)
# Steps of work to check one layer in one case.
_CHECKING = 2.5


class WallProblem:
    """`heeded` are the kinds of advisory to cure. Those that no length or level cures are left out of `self.heeded`.

    The formulas change where a base outgrows replaced ground, so the lengths `within_zone` are a problem of their own.
    """

    def __init__(
        self, setting: Setting, family: Family, limits: Limits, heeded: Collection[Kind], within_zone: bool = False
    ) -> None:
        self._setting, self.family, self.heeded = setting, family, set(heeded)
        design, self._is_thorough = setting.wall.design, limits.is_thorough
        self._course = course_for(setting.wall, family)
        levels, blocked = self._levels_to_try(limits)
        lengths = _lengths_to_try(setting, within_zone)
        self._all_lengths = limits.allowed(lengths)
        self._shortest = max(float(lengths[0]), limit_of(setting.project.basis, "least_length"))
        self._secondary_length = design.secondary_length.value if design.secondary_length else 1.0
        specimen = self._specimen(float(lengths[-1]), _specimen_levels(setting.wall.height.value, levels[-1]))
        self._models = self._calculate(specimen, with_wedges=False)
        first = self._models[0]
        required = levels if design.levels else setting.given_levels or limits.levels
        self.grid = Grid(levels, self._widest(first), self._may_have_secondaries(first), required, limits.only_those)
        self._place(first)
        self._blocked = setting.misplaced or blocked or self._unsolved()
        self._binding = [] if self._blocked else self._passing_lengths([one for one in self._fixed() if one.binding])
        self.lengths = self._cured(self._binding)
        self._secondaries: dict[float, Array] = {}
        self._ground = cache(self._ground_at)

    @property
    def easiest_lengths(self) -> list[float]:
        """The longest, and some that stop short of each strip, since Eqn 1 gives a strip to all that reach it."""
        fronts = [at.front.value for at in self._models[0].wall.section.footprints if at.passes]
        short = [max((length for length in self.lengths if length < front - 1), default=0) for front in fronts]
        return sorted({*self.lengths[-1:], *filter(None, short)})

    @property
    def thresholds(self) -> set[Kind]:
        """The kinds of threshold whose other side it is made to satisfy."""
        return {model.other.kind for model in self._models if model.other}

    @property
    def is_narrowed(self) -> bool:
        """Whether an advisory has ruled out the longest length, or the lowest places for the top layer."""
        return self.lengths[-1:] != self._binding[-1:] or self._tops > self.grid.may_follow[:, -1].sum()

    def choices(self, length: float) -> Choices:
        grid, prices = self.grid, self.family.prices[:, None, None, None]
        worst, need, supply = np.zeros(()), np.zeros(()), np.full(len(grid.levels), np.inf)
        pressures = []
        for model in self._models:
            probe, checks = self._probe(model, length)
            for check in checks:
                used = self._where_it_applies(model, check, probe.utilisation(check))
                if used.ndim == _ENDLESS_AND_UNIT_SUM.ndim:
                    of_upper_tiers = sum(level.inertia_share.value for level in model.levels[model.own :])
                    need = np.maximum(need, _least_sum(*used) - of_upper_tiers)
                else:
                    worst = np.maximum(worst, used)
            anchored = probe[model.levels[0].inertia_share].reshape(-1) if model.wall.earthquake else 0
            supply = np.minimum(supply, anchored)
            pressures.append((model, probe))
        prices = prices * crossing_penalties(self._setting.wall, grid.levels)[:, None, None]
        cost = np.where(worst <= PASSES, prices * length, np.inf) + grid.allowed()
        more, self._secondaries[length] = price_secondaries(
            grid, self.family, self._secondary_length, pressures, supply
        )
        cost = cost + more[:, None, :] + self._setting.forbidden(self.family, grid)[:, :, None, None]
        return Choices(grid, cost, np.broadcast_to(np.nan_to_num(need, nan=np.inf, posinf=np.inf), cost.shape), supply)

    def layout(self, length: float, path: Path) -> Layout:
        levels, names, grid = self.grid.levels, self.family.picks, self.grid
        secondaries = [
            (level + step, int(self._secondaries[length][level, above, place]))
            for _, level, _, above in path[:-1]
            for place, step in enumerate(grid.gaps[above].secondaries)
        ]
        cost = (
            self.family.prices[path[:, 0]].sum() * length
            + sum(self.family.prices[p] for _, p in secondaries) * self._secondary_length
        )
        return Layout(
            length,
            tuple((float(levels[level]), names[product]) for product, level in path[:, :2]),
            tuple((float(levels[level]), names[product]) for level, product in secondaries),
            self._secondary_length,
            float(cost),
        )

    def judge(self, layout: Layout, path: Path) -> Verdict:
        """By the ordinary checks. The slip surfaces are slow, and are searched only if all the others pass."""
        trials = self._calculate(layout)
        cases = sum(len(trial.wall.inner_cases) for trial in trials)
        steps = _CHECKING * cases * (len(layout.layers) + len(layout.secondaries) / 2)
        if failures := self._failures(trials):
            return Verdict(governing(failures), self._failure_modes(trials, failures, path), steps)
        verdict = judge_slips(list(self._slip_cases(trials)), path)
        advisories = {check.kind for trial in trials for check in trial.checks if check.status == "advisory"}
        advisories |= {other.kind for other in other_cases(trials[0].wall.section)} - self.heeded
        return replace(verdict, steps=verdict.steps + steps, advisories=frozenset(advisories))

    def _failures(self, trials: Sequence[Trial]) -> list[Check]:
        failures = [check for trial in trials for check in trial.failures(self.heeded)]
        # Where the tiers are one wall on one pad, their levels were taken from the joints of each.
        return [check for check in failures if check.kind != Kind.JOINT] if self._setting.parts else failures

    def _failure_modes(self, trials: Sequence[Trial], failures: Sequence[Check], path: Path) -> list[FailureMode]:
        """Each wedge that fails; and a crest that topples, which asks for a higher layer."""
        modes: list[FailureMode] = [
            partial(self._wedge_constraint, trial, check)
            for trial in trials
            for check in trial.binding([Kind.WEDGE])
            if check.status == "fail" and not check.reason and f"{check.id}.R_{trial.own}" in trial.sheet.values
        ]
        if any(check.kind == Kind.CREST for check in failures):
            higher = np.ones((len(self.family.picks), 1)) * (np.arange(len(self.grid.levels)) > path[-1, 1])
            modes.append(lambda _: [Constraint(higher, 1)])
        return modes

    def _slip_cases(self, trials: Sequence[Trial]) -> Iterator[SlipCase]:
        for index, trial in enumerate(trial for trial in trials if trial.is_section):
            for case, section in enumerate(trial.slip_sections()):
                critical, strengths = CriticalSurfaces(section, AMPLE), [level.T_a for level in trial.levels]
                pairs = zip(section.layers, critical.model.layers, strict=True)
                own = [layer for given, layer in pairs if any(given.strength is T for T in strengths)]
                yield SlipCase(critical, own, partial(self._ground_of, index, case))

    def obstacle(self) -> Obstacle:
        if not self.lengths:
            return self._blocked or self._too_short()
        grid, stuck = self.grid, []
        if not np.isfinite(LagrangianRelaxation(Choices(grid, grid.allowed()[None]), Rules(), [], 0, [], Work()).bound):
            return self._no_levels()
        for model in self._models:
            probe, checks = self._probe(model, self.lengths[-1], realistic=True)
            for check in checks:
                used = np.broadcast_to(
                    self._where_it_applies(model, check, probe.utilisation(check)),
                    (len(self.family.products), *grid.allowed().shape),
                )
                best = (np.nan_to_num(used, posinf=1e9) + grid.allowed()).min(axis=(0, 2, 3))
                level = int(np.argmax(np.where(np.isfinite(best), best, -1)))
                stuck.append((float(best[level]), level, check))
        used_most, level, check = max(stuck, key=lambda item: item[0])
        circumstances = f"at the level {grid.levels[level]:g} m, with the best product at the closest spacing"
        if used_most <= PASSES:
            return Obstacle.of(check, None, "at one level or another, in every layout")
        return Obstacle.of(check, used_most if used_most < 1e9 else None, circumstances)

    def _levels_to_try(self, limits: Limits) -> tuple[list[float], Obstacle | None]:
        """At least one; and the obstacle, if the joints of the facing leave no layout."""
        wall, blocked = self._setting.wall, None
        offset = limits.offset or clear_offset(wall)
        levels = self._setting.levels or trial_levels(wall.design, course_of(wall), wall.height.value, 1, offset)
        if self._course:
            levels, blocked = levels_in_joints(self._setting, levels, self._course)
            blocked = blocked or (None if levels else self._no_levels())
        return levels or [wall.height.value / 2], blocked

    def _may_have_secondaries(self, model: Trial) -> bool:
        design, wall = self._setting.wall.design, model.wall
        is_allowed = design.secondary_layers and not design.levels and not wall.basis.simplified
        return is_allowed and holds_by_friction(wall.given, wall.given.layers[0])

    def _no_levels(self) -> Obstacle:
        """The courses are to blame only where the designer has not spaced the levels more widely still."""
        design, course = self._setting.wall.design, self._course
        is_chosen = design.levels or (design.level_step and course and design.level_step.value > course + 1e-6)
        return too_tall(course) if course and not is_chosen else NO_LEVELS

    def _unsolved(self) -> Obstacle | None:
        """The first value that has no solution wherever the layers lie, and however long they are."""
        lengths = self._at(np.r_[self._all_lengths, _ENDLESS])
        for model in self._models:
            for root in first_unsolved(model.sheet.values.values()):
                is_of_a_layer = any(value.id.startswith("layer.") for value in ancestry([root]))
                if not is_of_a_layer and np.isnan(Probe([], lengths, [root])[root]).all():
                    return Obstacle.unsolved(root)
        return None

    def _too_short(self) -> Obstacle:
        """What no length changes comes first, and is given with no length. Then what fails at every length."""
        lengths, uses = self._all_lengths, dict[Check, Array]()
        for model in self._models:
            checks = [check for check in self._fixed(model) if check.binding]
            if rules := [check for check in checks if check.comparison is None and check.status == "fail"]:
                return Obstacle.of(rules[0])
            probe = Probe(checks, self._at(lengths))
            uses |= {check: np.broadcast_to(probe.utilisation(check), lengths.shape) for check in probe.checks}
        hopeless = [check for check, used in uses.items() if used.min() > PASSES]
        # A length at which the other checks fail is no guide to the cause.
        others = np.max([np.ones(lengths.shape), *(uses[check] for check in uses if check not in hopeless)], axis=0)
        sensible = np.flatnonzero(others <= max(others.min(), PASSES))
        for check in sorted(hopeless, key=lambda check: -uses[check][sensible[-1]]):
            if _LENGTH not in {value.id for value in ancestry(check.inputs)} or _is_level(uses[check][sensible]):
                return Obstacle.of(check, _finite(uses[check][sensible[-1]]))
        # Of equals, the longest.
        best = sensible[::-1][np.max(list(uses.values()), axis=0)[sensible[::-1]].argmin()]
        check = max(hopeless or uses, key=lambda check: uses[check][best])
        circumstances = f"with reinforcement {lengths[best]:g} m long, the best length allowed"
        if (used := _finite(uses[check][best])) is None and (roots := first_unsolved(ancestry(check.inputs))):
            return Obstacle.unsolved(roots[0], Kind.LENGTH, circumstances)
        return Obstacle.of(check, used, circumstances)

    def _specimen(self, length: float, levels: Collection[float]) -> Layout:
        return Layout(length, tuple((level, self.family.strongest) for level in levels))

    def _sites(self, layout: Layout) -> list[Site]:
        typed = with_layout(self._setting.wall, layout)
        own = Site(replaced(self._setting.at(layout.length), typed), typed)
        others = [*least_cover(own), *(one.site for one in conditions_of(own))] if self._is_thorough else []
        sites = (site for one in (own, *others) for site in sites_of(one.typed, one.project))
        return [replace(site, shortest=self._shortest) for site in sites]

    def _calculate(self, layout: Layout, with_wedges: bool = True) -> list[Trial]:
        def calculate(site: Site, other: OtherCase | None = None) -> Trial:
            wall, levels = calculate_wall(
                sheet := Sheet(Graph(), ""), site, with_circles=False, with_wedges=with_wedges
            )
            return Trial(sheet, wall, levels, len(layout.layers), other)

        trials = [calculate(site) for site in self._sites(layout)]
        others = [other for one in trials for other in other_cases(one.wall.section) if other.kind in self.heeded]
        return trials + [calculate(other.site, other) for other in others if other.site]

    def _at(self, lengths: ArrayLike) -> dict[str, ArrayLike]:
        return {_LENGTH: lengths, **self._setting.changes(np.asarray(lengths))}

    def _fixed(self, only: Trial | None = None) -> list[Check]:
        """The checks that no layer affects."""
        models = [only] if only else self._models
        return [check for model in models for check in model.checks if check.kind not in OF_LAYERS | OF_LEVELS]

    def _passing_lengths(self, checks: list[Check]) -> list[float]:
        if any(check.comparison is None and check.status == "fail" for check in checks):
            return []
        passes = np.ones(len(self._all_lengths), dtype=bool)
        for model in self._models:
            own = [check for check in checks if model.sheet.checks.get(check.id) is check]
            passes &= Probe(own, self._at(self._all_lengths)).worst() <= PASSES
        return [float(length) for length in self._all_lengths[passes]]

    def _cured(self, lengths: list[float]) -> list[float]:
        for kind in (Kind.ECCENTRICITY, Kind.INCLINED_BEARING):
            if kind in self.heeded:
                cured = self._passing_lengths(
                    [check for check in self._fixed() if check.kind == kind and not check.binding]
                )
                if not (both := sorted({*lengths} & {*cured})):
                    self.heeded.remove(kind)
                lengths = both or lengths
        return lengths

    def _widest(self, model: Trial) -> float:
        gaps = np.arange(1, 1000 * WIDEST_GAP + 1) / 1000
        passes = Probe(model.binding([Kind.SPACING]), {_GAP: gaps}).worst() <= PASSES
        return float(gaps[np.broadcast_to(passes, gaps.shape)].max(initial=0)) + 0.001

    def _place(self, model: Trial) -> None:
        grid = self.grid
        grid.may_start &= Probe(model.binding([Kind.BOTTOM]), {_LEVEL: grid.levels}).worst() <= PASSES
        grid.may_follow[:, -1] &= Probe(model.binding([Kind.TOP]), {_NEXT_LEVEL: grid.levels}).worst() <= PASSES
        grid.may_follow[:, :-1] &= (
            Probe(model.binding([Kind.SPACING]), {_GAP: grid.above - grid.levels[:, None]}).worst() <= PASSES
        )
        self._tops = int(grid.may_follow[:, -1].sum())
        crests = [check for check in model.checks if check.kind == Kind.CREST]
        if Kind.CREST in self.heeded and crests:
            stands = grid.may_follow[:, -1] & (Probe(crests, {_NEXT_LEVEL: grid.levels}).worst() <= PASSES)
            if stands.any():
                grid.may_follow[:, -1] = stands
            else:
                self.heeded.remove(Kind.CREST)

    def _probe(self, model: Trial, length: float, realistic: bool = False) -> tuple[Probe, list[Check]]:
        """Over (product, level, gap below, gap above). `realistic` puts the greatest ΣL_e in place of an axis."""
        grid, wall, level = self.grid, model.wall, model.levels[0]
        facing, top = wall.given.H_f.value, model.band_top(grid.levels, wall.H)
        crown = model.band_top(grid.levels, wall.crown.top)
        changes: dict[str, ArrayLike] = {
            **as_products(level.layer.product, self.family.products, 4),
            **self._at(length),
            _LEVEL: grid.levels[:, None, None],
            _NEXT_LEVEL: np.c_[grid.above, np.full(len(grid.levels), facing)][:, None, :],
            _CARRIED_HEIGHT: grid.tributary(grid.below, grid.above, top),
            _CONNECTION_HEIGHT: grid.tributary(grid.nearest_below, grid.nearest_above, crown),
            _DEPTH_OF_TOP: wall.H.value - grid.midpoints(grid.above, top)[:, None, :],
            _DEPTH_OF_FOOT: wall.H.value - grid.midpoints(grid.below, -_FAR)[:, :, None],
            _SUM_OF_ANCHORAGES: length * len(grid.levels) if realistic else _ENDLESS_AND_UNIT_SUM,
            _NUMBER_OF_LAYERS: len(grid.levels) if realistic else _ENDLESS_AND_UNIT_SUM,
        }
        # The highest layer may take more of an impact than the next.
        for own, highest in ([model.sheet.values.get(f"layer.{at}.impact.{id}") for at in (1, 2)] for id in IMPACTS):
            if own is not None and highest is not None:
                changes[own.id] = np.r_[np.full(grid.above.shape[1], own.value), highest.value]
        checks = model.binding(OF_LAYERS, level.part) + model.of_impact
        # The secondary layers are priced from the tensions, which the few checks of another batter may not use.
        left_out = level.part._own_checks() if model.other and model.other.only else ()
        return Probe(checks, changes, [level.inertia_share, *(one for c in left_out for one in c.inputs)]), checks

    def _where_it_applies(self, model: Trial, check: Check, used: Array) -> Array:
        """Impact reaches only the highest layer, and one that the highest may follow."""
        if check not in model.of_impact:
            return used
        grid = self.grid
        near_the_top = np.c_[
            np.r_[grid.may_follow[:, -1], False][np.minimum(grid.next, len(grid.levels))],
            np.ones(len(grid.levels), dtype=bool),
        ]
        return np.where(near_the_top[:, None, :], used, 0)

    def _wedge_constraint(self, trial: Trial, check: Check, length: float) -> list[Constraint]:
        """The highest layer's share of a wedge, for every product and level."""
        top, levels = trial.levels[trial.own - 1].layer, self.grid.levels
        share, values = trial.sheet[f"{check.id}.R_{top.number}"], trial.sheet.values
        toe = values.get(f"{check.id}.E", values.get(check.id.rsplit(".", 2)[0] + ".E"))
        changes: dict[str, ArrayLike] = {
            **as_products(top.product, self.family.products, 2),
            top.E.id: levels,
            _LENGTH: length,
        }
        shares = np.nan_to_num(Probe([], changes, [share])[share]) * np.ones((len(self.family.products), 1))
        level = None if toe is None else int(np.abs(levels - toe.value).argmin())
        others = sum(values[f"{check.id}.R_{one.layer.number}"].value for one in trial.levels[trial.own :])
        shares, needed = shares * (np.arange(len(levels)) >= (level or 0)), values[f"{check.id}.T"].value - others
        # A wedge from a layer is asked for only where there is that layer.
        return [
            Constraint(shares, needed)
            if level is None
            else Constraint(shares - needed * (np.arange(len(levels)) == level), 0)
        ]

    def _ground_at(self, length: float) -> list[list[TrialGround]]:
        """For each section and case: the ground with any other tier's layers, and a layer of each product and level."""
        grid, height = self.grid, self._setting.wall.height.value
        grounds = []
        for site in self._sites(self._specimen(length, (height / 3,))):
            sheet = Sheet(Graph(), "")
            wall, levels = enter_layers(sheet, site)
            changes = {**as_products(levels[0].layer.product, self.family.products, 2), _LEVEL: grid.levels}
            lean = wall.given.facing.lean
            cases = []
            for ground in global_sections(sheet.part("", "global"), all_tiers((wall, levels)), site.at):
                own = next(layer for layer in ground.layers if layer.strength is levels[0].T_a)
                ground.layers.remove(own)
                rise = grid.levels - height / 3
                count = len(self.family.products)
                trials = trial_layers(own, changes, own.y + rise, own.start + rise * lean, length, count)
                cases.append(TrialGround.of(ground.model(), trials, count))
            grounds.append(cases)
        return grounds

    def _ground_of(self, section: int, case: int, length: float) -> TrialGround:
        return self._ground(length)[section][case]


def _lengths_to_try(setting: Setting, within_zone: bool) -> Array:
    """At least one. No others reach beyond the back of a pair or, if `within_zone`, beyond the replaced ground."""
    wall, other = setting.wall, setting.project.behind(setting.wall)
    seat, width = wall.loads.bridge_seat, wall.width or (other.width if other else None)
    usual = max(3 * wall.height.value, 12)
    longest = (min(width.value, usual) if wall.cover.is_of_a_ramp else width.value) if width else usual
    lengths = trial_lengths(wall.design, wall.reinforcement_length, max(1, seat.rear if seat else 0), longest)
    room = min(width.value if width else np.inf, wall.cover.room)
    if within_zone and (zone := wall.soil.improved):
        room = min(room, zone.width.value - (zone.in_front.value if zone.in_front else 0))
    return lengths[: max(int((lengths <= room + 1e-9).sum()), 1)]


def _specimen_levels(height: float, highest: float) -> tuple[float, float]:
    """Off the centimetre, so that the rules of spacing make no allowance for rounded levels."""
    return round(height / 3, 2) + 0.001, min(max(round(highest, 2) - 0.001, 2 * height / 3), height - 0.001)


def _least_sum(when_endless: Array, when_one: Array) -> Array:
    """The Σ at which a utilisation a + b/Σ just passes, from its values for an endless Σ and for 1."""
    with np.errstate(all="ignore"):
        return np.where(when_endless < 1, (when_one - when_endless) / (PASSES - when_endless), np.inf)


def _finite(used: float) -> float | None:
    return float(used) if np.isfinite(used) else None


def _is_level(used: Array) -> bool:
    """Whether a utilisation is the same at several lengths."""
    return len(used) > 1 and bool(used.max() <= 1.001 * used.min() < np.inf)
