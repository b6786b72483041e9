"""A wall as a problem for the search. A wall of two layers is worked once, and its lower layer is moved about."""

import math
from collections.abc import Collection, Sequence
from copy import copy
from dataclasses import replace
from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from calcreport.codes.kinds import OF_LAYERS, OF_LEVELS, Kind
from calcreport.design.advice import GLOBAL_FAILURE, describe
from calcreport.design.brief import Family, trial_lengths, trial_levels
from calcreport.design.grid import Grid, Layout
from calcreport.design.paths import Choices, Cut, Path
from calcreport.design.probe import PASSES, Probe, as_products
from calcreport.design.search import Lesson, Verdict
from calcreport.design.slips import Ground, slip_lessons, trial_layers
from calcreport.design.trial import Trial
from calcreport.engine.checks import Check, governing
from calcreport.engine.operations import Array
from calcreport.engine.quantities import metres
from calcreport.engine.sheet import Graph, Sheet
from calcreport.project import schema
from calcreport.project.facings import Stacked, Wrapped
from calcreport.section.site import Site, sites_of
from calcreport.stability.least import Least
from calcreport.walls.external.circles import check_global, global_sections
from calcreport.walls.facing.connections import holds_by_friction
from calcreport.walls.other_cases import OTHER_CASES, other_cases
from calcreport.walls.rules.layout import LEAST_LENGTH
from calcreport.walls.wall import all_tiers, calculate_wall, enter_layers

_WIDEST_GAP = 0.8
_FAR = 1e6
_SUM = "internal.seismic.sum_L_e"
_OF_A_SECONDARY = (Kind.CONNECTION, Kind.BULGING, Kind.RUPTURE, Kind.PULLOUT)


def course_of(wall: schema.Wall) -> float:
    """The step between the levels at which a layer may lie."""
    if wall.design.level_step:
        return wall.design.level_step.value
    if isinstance(wall.facing, Stacked):
        return wall.facing.block_height.value / math.ceil(wall.facing.block_height.value / _WIDEST_GAP - 1e-9)
    return 0.25 if isinstance(wall.facing, Wrapped) else 0.2


def with_layout(wall: schema.Wall, layout: Layout) -> schema.Wall:
    length = metres(layout.secondary_length)
    return wall.model_copy(
        update={
            "reinforcement_length": metres(layout.length),
            "layers": [
                schema.PrimaryLayer.model_construct(elevation=metres(E), product=name) for E, name in layout.layers
            ],
            "secondary_layers": [
                schema.SecondaryLayer.model_construct(elevation=metres(E), product=name, length=length)
                for E, name in layout.secondaries
            ],
        }
    )


class WallProblem:
    """`required` are levels that must have a layer. `heeded` are the advisories that the layout must also meet.

    The formulas change where a base outgrows replaced ground, so the lengths `within_zone` are a problem of their own.
    """

    def __init__(
        self,
        project: schema.Project,
        typed: schema.Wall,
        family: Family,
        required: Sequence[float] = (),
        heeded: Collection[str] = (),
        within_zone: bool = False,
    ) -> None:
        self.project, self.typed, self.family, self._heeded = project, typed, family, heeded
        height, design = typed.height.value, typed.design
        levels = trial_levels(design, course_of(typed), height, 1) or [height / 2]
        seat, other = typed.loads.bridge_seat, project.behind(typed)
        width = typed.width or (other.width if other else None)
        self._all_lengths = trial_lengths(
            design,
            typed.reinforcement_length,
            max(1, seat.rear if seat else 0),
            width.value if width else max(3 * height, 12),
        )
        if within_zone and (zone := typed.soil.improved):
            covered = self._all_lengths <= zone.width.value - (zone.in_front.value if zone.in_front else 0) + 1e-9
            self._all_lengths = self._all_lengths[: max(int(covered.sum()), 1)]
        self._shortest = max(float(self._all_lengths[0]), LEAST_LENGTH)
        self._secondary_length = design.secondary_length.value if design.secondary_length else 1.0
        # Off the centimetre, so that the rules of spacing make no allowance for rounded levels.
        thirds = [round(share * height, 2) + 0.001 for share in (1 / 3, 2 / 3)]
        self._models = self._work(self._specimen(float(self._all_lengths[-1]), thirds))
        first = self._models[0]
        may_relieve = (
            design.secondary_layers
            and not design.levels
            and holds_by_friction(first.wall.given, first.wall.given.layers[0])
        )
        self.grid = Grid(levels, _WIDEST_GAP, may_relieve, levels if design.levels else required)
        self._place(first)
        self._fixed = [
            check
            for model in self._models
            for check in model.checks
            if (check.binding or check.kind in heeded) and check.kind not in OF_LAYERS | OF_LEVELS
        ]
        self.lengths = self._passing_lengths()
        self._secondaries: dict[float, Array] = {}
        self._ground = cache(self._ground_at)

    @property
    def kindest(self) -> list[float]:
        """The longest, and some that stop short of each strip, since Eqn 1 gives a strip to all that reach it."""
        fronts = [at.front.value for at in self._models[0].wall.section.footprints if at.passes]
        short = [max((length for length in self.lengths if length < front - 1), default=0) for front in fronts]
        return sorted({*self.lengths[-1:], *self.lengths[: bool(fronts)], *filter(None, short)})

    def choices(self, length: float) -> Choices:
        grid, prices = self.grid, self.family.prices[:, None, None, None]
        worst, need, supply = np.zeros(()), np.zeros(()), np.full(len(grid.levels), np.inf)
        pressures = []
        for model in self._models:
            probe, checks = self._probe(model, length)
            # Under earthquake a utilisation is a + b/ΣL_e, and the first axis holds 1/ΣL_e = 0 and 1.
            for check in checks:
                used = self._where_it_applies(model, check, probe.utilisation(check))
                if used.ndim < 5:
                    worst = np.maximum(worst, used)
                    continue
                with np.errstate(all="ignore"):
                    least = np.where(used[0] < 1, (used[1] - used[0]) / (PASSES - used[0]), np.inf)
                need = np.maximum(need, least - sum(level.seismic_L_e.value for level in model.levels[model.own :]))
            anchored = probe[model.levels[0].seismic_L_e].reshape(-1) if model.wall.earthquake else 0
            supply = np.minimum(supply, anchored)
            pressures.append((model, probe))
        cost = np.where(worst <= PASSES, prices * length, np.inf) + grid.allowed()
        cost = cost + self._price_secondaries(length, pressures, supply)[:, None, :]
        return Choices(grid, cost, np.broadcast_to(np.nan_to_num(need, nan=np.inf, posinf=np.inf), cost.shape), supply)

    def layout(self, length: float, path: Path) -> Layout:
        levels, names, grid = self.grid.levels, self.family.names, self.grid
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
        worked = self._work(layout)
        failures = [check for one in worked for check in one.failures]
        lessons: list[Lesson] = [
            partial(self._wedge_cut, one, check)
            for one in worked
            for check in one.binding([Kind.WEDGE])
            if check.status == "fail" and not check.reason and f"{check.id}.R_{one.own}" in one.sheet.values
        ]
        if failures:
            return Verdict(governing(failures), lessons)
        worked = [one for one in worked if one.is_section]
        for index, one in enumerate(worked):
            for case, section in enumerate(one.slip_sections()):
                least, strengths = Least(section), [level.T_a for level in one.levels]
                pairs = zip(section.layers, least.model.layers, strict=True)
                own = [layer for given, layer in pairs if any(given.strength is T for T in strengths)]
                lessons += slip_lessons(least, path, partial(self._ground_of, index, case), own)
        if lessons:
            return Verdict(GLOBAL_FAILURE, lessons)
        # The ordinary check has the last word, and finds these searches already made.
        for one in worked:
            check_global(one.sheet, one.stack, one.wall.section.site.at)
        failures = [check for one in worked for check in one.failures]
        return Verdict(governing(failures) if failures else None)

    def subsets(self, most: int | None) -> "list[WallProblem]":
        """The same problem for each choice of so many products."""
        problems = []
        for family in self.family.subsets(most):
            problems.append(problem := copy(self))
            problem.family, problem._secondaries, problem._ground = family, {}, cache(problem._ground_at)
        return problems

    def obstacle(self) -> str:
        longest, grid = float(self._all_lengths[-1]), self.grid
        if not self.lengths:
            probe = Probe(self._fixed_of(self._models[0]), {"wall.L": self._all_lengths})
            failed = [check for check in self._fixed if check.status == "fail"]
            check = (
                governing(failed)
                if failed
                else max(probe.checks, key=lambda check: float(probe.utilisation(check).min()))
            )
            return describe(check, check.utilisation, f"with reinforcement {longest:g} m long")
        if not np.isfinite(Choices(grid, grid.allowed()[None]).bound):
            return (
                "The levels that may be used cannot meet the rules of spacing of clause 5.5. Change `levels` or "
                "`level_step`."
            )
        stuck = []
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
        return describe(
            check,
            used_most if used_most < 1e9 else None,
            f"at the level {grid.levels[level]:g} m, with the best product at the closest spacing",
        )

    def _specimen(self, length: float, levels: Sequence[float]) -> Layout:
        return Layout(length, tuple((level, self.family.names[-1]) for level in levels))

    def _sites(self, layout: Layout) -> list[Site]:
        typed = with_layout(self.typed, layout)
        walls = [typed if wall.name == typed.name else wall for wall in self.project.walls]
        sites = sites_of(typed, self.project.model_copy(update={"walls": walls}))
        return [replace(site, shortest=self._shortest) for site in sites]

    def _work(self, layout: Layout) -> list[Trial]:
        def work(site: Site) -> Trial:
            wall, levels = calculate_wall(sheet := Sheet(Graph(), ""), site, with_circles=False)
            return Trial(sheet, wall, levels, len(layout.layers), not site.cases)

        worked = [work(site) for site in self._sites(layout)]
        if OTHER_CASES in self._heeded:
            others = [other for one in worked for other in other_cases(one.wall.section)]
            worked += [work(other.site) for other in others if other.site]
        return worked

    def _fixed_of(self, model: Trial) -> list[Check]:
        return [check for check in self._fixed if model.sheet.checks.get(check.id) is check]

    def _passing_lengths(self) -> list[float]:
        if any(check.comparison is None and check.status == "fail" for check in self._fixed):
            return []
        passes = np.ones(len(self._all_lengths), dtype=bool)
        for model in self._models:
            passes &= Probe(self._fixed_of(model), {"wall.L": self._all_lengths}).worst() <= PASSES
        return [float(length) for length in self._all_lengths[passes]]

    def _place(self, model: Trial) -> None:
        grid = self.grid
        grid.may_start &= Probe(model.binding([Kind.BOTTOM]), {"layer.1.E": grid.levels}).worst() <= PASSES
        grid.may_follow[:, -1] &= Probe(model.binding([Kind.TOP]), {"layer.2.E": grid.levels}).worst() <= PASSES
        grid.may_follow[:, :-1] &= (
            Probe(model.binding([Kind.SPACING]), {"rules.gap": grid.above - grid.levels[:, None]}).worst() <= PASSES
        )

    def _probe(self, model: Trial, length: float, realistic: bool = False) -> tuple[Probe, list[Check]]:
        """Over (product, level, gap below, gap above). `realistic` puts the greatest ΣL_e in place of an axis."""
        grid, wall, level = self.grid, model.wall, model.levels[0]
        facing, top = wall.given.H_f.value, model.band_top(grid.levels, wall.H)
        changes: dict[str, ArrayLike] = {
            **as_products(level.layer.product, self.family.products, 4),
            "wall.L": length,
            "layer.1.E": grid.levels[:, None, None],
            "layer.2.E": np.c_[grid.above, np.full(len(grid.levels), facing)][:, None, :],
            "layer.1.S_v": grid.tributary(grid.below, grid.above, top),
            "layer.1.S_vc": grid.tributary(
                grid.nearest_below, grid.nearest_above, model.band_top(grid.levels, wall.crown.top)
            ),
            "layer.1.z_t": wall.H.value - grid.midpoints(grid.above, top)[:, None, :],
            "layer.1.z_b": wall.H.value - grid.midpoints(grid.below, -_FAR)[:, :, None],
            _SUM: length * len(grid.levels) if realistic else np.array([1e30, 1.0]).reshape(2, 1, 1, 1, 1),
        }
        checks = model.binding(OF_LAYERS, level.part) + model.of_impact
        return Probe(checks, changes, [level.seismic_L_e]), checks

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

    def _price_secondaries(self, length: float, probes: list[tuple[Trial, Probe]], supply: Array) -> Array:
        """(level, gap above): the cost of each gap's secondary layers, each the cheapest that holds all its load.

        Their load comes from the primaries beside them, taken at the closest spacing and the least ΣL_e.
        """
        grid, count = self.grid, len(self.grid.levels)
        cost, chosen = np.zeros((count, grid.end + 1)), np.zeros((count, grid.end, 2))
        self._secondaries[length] = chosen
        places = [(at, place, gap) for at, gap in enumerate(grid.gaps) for place in range(len(gap.secondaries))]
        if not places:
            return cost
        steps = np.array([(0, *gap.secondaries, gap.span)[place : place + 3] for _, place, gap in places])
        below, own, above = (grid._level(np.arange(count)[:, None] + steps[:, side]) for side in range(3))
        next_up = np.minimum(grid.next[:, [at for at, _, _ in places]], count - 1)
        least_sum = max(supply[:: max(gap.span for gap in grid.gaps)].sum() - supply.max(), 1e-9)
        worst = np.zeros(())
        for model, probe in probes:
            level, S_v = model.levels[0], probe[model.levels[0].S_v]
            changes: dict[str, ArrayLike] = {
                **as_products(level.layer.product, self.family.products, 3),
                "layer.1.E": own,
                **dict.fromkeys(("wall.L", level.L_e.id, level.seismic_L_e.id), self._secondary_length),
            }
            checks = []
            for case in model.wall.cases:
                prefix = f"layer.1.{case.name}"
                tension = probe[model.sheet.values.get(f"{prefix}.T_face", model.sheet[f"{prefix}.T"])]
                if f"{prefix}.T_f" in model.sheet.values:
                    tension = tension - probe[model.sheet[f"{prefix}.T_f"]]
                if tension.ndim == 5:
                    tension = tension[0] + (tension[1] - tension[0]) / least_sum
                pressure = np.broadcast_to(tension / S_v, (len(self.family.products), *S_v.shape))
                pressure = np.nan_to_num(pressure, nan=0).max(axis=(0, 2, 3))
                load = np.maximum(pressure[:, None], pressure[next_up]) * (above - below) / 2
                changes |= {f"{prefix}.{tension}": load for tension in ("T_c", "T", "T_2")}
                checks += model.binding(_OF_A_SECONDARY, level.in_cases[case.name])
            worst = np.maximum(worst, Probe(checks, changes).worst())
        prices = np.where(worst <= PASSES, self.family.prices[:, None, None], np.inf) * self._secondary_length
        for column, (at, place, _) in enumerate(places):
            cost[:, at] += prices[:, :, column].min(axis=0)
            chosen[:, at, place] = prices[:, :, column].argmin(axis=0)
        return cost

    def _wedge_cut(self, worked: Trial, check: Check, length: float) -> list[Cut]:
        """The highest layer's share of a wedge, for every product and level."""
        top, levels = worked.levels[worked.own - 1].layer, self.grid.levels
        share, values = worked.sheet[f"{check.id}.R_{top.number}"], worked.sheet.values
        toe = values.get(f"{check.id}.E", values.get(check.id.rsplit(".", 2)[0] + ".E"))
        changes: dict[str, ArrayLike] = {
            **as_products(top.product, self.family.products, 2),
            top.E.id: levels,
            "wall.L": length,
        }
        shares = np.nan_to_num(Probe([], changes, [share])[share]) * np.ones((len(self.family.products), 1))
        level = None if toe is None else int(np.abs(levels - toe.value).argmin())
        others = sum(values[f"{check.id}.R_{one.layer.number}"].value for one in worked.levels[worked.own :])
        return [Cut(shares * (np.arange(len(levels)) >= (level or 0)), values[f"{check.id}.T"].value - others, level)]

    def _ground_at(self, length: float) -> list[list[Ground]]:
        """For each section and case: the ground with any other tier's layers, and a layer of each product and level."""
        grid, height = self.grid, self.typed.height.value
        grounds = []
        for site in self._sites(self._specimen(length, (height / 3,))):
            sheet = Sheet(Graph(), "")
            wall, levels = enter_layers(sheet, site)
            changes = {**as_products(levels[0].layer.product, self.family.products, 2), "layer.1.E": grid.levels}
            lean = wall.given.facing.lean
            cases = []
            for ground in global_sections(sheet.part("", "global"), all_tiers((wall, levels)), site.at):
                own = next(layer for layer in ground.layers if layer.strength is levels[0].T_a)
                ground.layers.remove(own)
                rise = grid.levels - height / 3
                count = len(self.family.products)
                trials = trial_layers(own, changes, own.y + rise, own.start + rise * lean, length, count)
                cases.append(Ground.of(ground.model(), trials, count))
            grounds.append(cases)
        return grounds

    def _ground_of(self, section: int, case: int, length: float) -> Ground:
        return self._ground(length)[section][case]
