"""The search against every other answer."""

import itertools

import numpy as np
import pytest

from calcreport.codes.kinds import CURABLE
from calcreport.engine.sheet import Graph, Sheet
from calcreport.structures.reinforced_soil.design.layouts import with_layout
from calcreport.structures.reinforced_soil.design.search.beam_search import Choices, Constraint, Rules
from calcreport.structures.reinforced_soil.design.search.grid import Grid, Layout, Pick
from calcreport.structures.reinforced_soil.design.search.lagrangian import LagrangianRelaxation, Work
from calcreport.structures.reinforced_soil.section.site import Site
from calcreport.structures.reinforced_soil.walls.wall import calculate_wall
from tests.design.briefs import PRODUCTS, bare, brief, cost_of, is_regular, walls_of
from tests.support import soil_project
from tests.walls.projects import BLOCK, GRID


def every_path(grid, products):
    """With a layer at the lowest level and the highest."""
    last = len(grid.levels) - 1
    for inner in itertools.product([False, True], repeat=last - 1):
        levels = [0, *itertools.compress(range(1, last), inner), last]
        gaps = list(np.diff(levels) - 1)
        if max(gaps) < grid.end:
            for chosen in itertools.combinations_with_replacement(range(products - 1, -1, -1), len(levels)):
                yield np.array([chosen, levels, [grid.end, *gaps], [*gaps, grid.end]]).T


@pytest.mark.parametrize("seed", range(12))
def test_the_beam_search_finds_the_cheapest_path_under_constraints_and_needs(seed):
    chance, grid = np.random.RandomState(seed), Grid(range(10), 4, False)
    grid.may_start[1:], grid.may_follow[:-1, -1] = False, False
    shape = 3, *grid.allowed().shape
    cost = np.where(chance.rand(*shape) < 0.85, chance.uniform(1, 2, shape) * [[[[1]]], [[[1.6]]], [[[2.5]]]], np.inf)
    choices = Choices(
        grid, cost + grid.allowed(), chance.uniform(0, 7, shape) * (seed % 2), chance.uniform(0.5, 1.5, 10)
    )
    constraints = [Constraint(chance.rand(10) * [[1], [2], [3]], chance.uniform(3, 7)) for _ in range(seed % 4)]
    passing = [
        path
        for path in every_path(grid, 3)
        if choices.is_supplied(path)
        and all(constraint.share[path[:, 0], path[:, 1]].sum() >= constraint.minimum for constraint in constraints)
    ]
    for rules, paths in (
        (Rules(), passing),
        (Rules(3, False), [one for one in passing if is_regular(one[:, 1], one[:, 0])]),
    ):
        least, relaxation = (
            min(map(choices.cost_of, paths)),
            LagrangianRelaxation(choices, rules, constraints, 0, [], Work()),
        )
        path, floor = relaxation.cheapest(np.inf)
        assert choices.cost_of(path) == pytest.approx(least, rel=1e-4)
        assert relaxation.bound <= floor <= least * 1.0001


def every_layout(courses, lengths, prices, with_secondaries):
    """Any courses between the lowest and the highest, with any products that never get stronger upward."""
    strongest_first = sorted(prices, key=PRODUCTS.get, reverse=True)
    for uses in itertools.product(["", "primary", *(prices if with_secondaries else [])], repeat=len(courses) - 2):
        inner = list(zip(courses[1:-1], uses, strict=True))
        levels = [courses[0], *(E for E, use in inner if use == "primary"), courses[-1]]
        secondaries = tuple((E, Pick(use)) for E, use in inner if use in prices)
        for L, names in itertools.product(
            lengths, itertools.combinations_with_replacement(strongest_first, len(levels))
        ):
            cost = L * sum(map(prices.get, names)) + sum(prices[pick.name] for _, pick in secondaries)
            yield Layout(L, tuple(zip(levels, map(Pick, names), strict=True)), secondaries, 1, cost)


SMALL = {
    "rupture": ({"loads": {"traffic": "45 kPa"}}, False),
    "earthquake": ({"loads": {"dead_surcharge": "30 kPa"}, "seismic": {"wall_acceleration": 0.45}}, False),
    "connection": ({"product": GRID | {"connection_intercept": "7 kN/m"}, "loads": {"traffic": "25 kPa"}}, True),
    "footing behind": ({"loads": {"strips": [{"pressure": "110 kPa", "width": "0.6 m", "offset": "3.4 m"}]}}, False),
    "load and resistance factors": (
        {"basis": {"code": "fhwa-lrfd"}, "loads": {"traffic": "45 kPa"}, "seismic": {"ground_acceleration": 0.2}}
        | {"facing": BLOCK | {"shear_keys": True}},
        False,
    ),
    "slip circles": (
        {
            "soil": {"reinforced": {"friction_angle": "27 deg"}},
            "loads": {"dead_surcharge": "14 kPa"},
            "basis": {"code": "fhwa-asd"},
        },
        False,
    ),
}


@pytest.mark.parametrize("spacing", ["regular", "free"])
@pytest.mark.parametrize(("tables", "with_secondaries"), SMALL.values(), ids=SMALL)
def test_no_cheaper_layout_of_a_small_wall_passes(design, tmp_path, tables, with_secondaries, spacing):
    strengths = {"W": 22, "S": 75} if with_secondaries else PRODUCTS
    limits = {"length_step": "0.5 m", "greatest_length": "4 m", "secondary_layers": with_secondaries}
    limits |= {"spacing": spacing, "effort": 200}
    (wall,) = walls_of(design(brief(bare(height=1.2), strengths=strengths, design=limits, **tables)))
    typed = soil_project(tmp_path / "in.toml", "edit")
    left = {check.kind for check in design.sections["Wall"].checks.values() if check.status == "advisory"}

    def passes(layout, whole):
        sheet = Sheet(Graph(), "")
        calculate_wall(sheet, Site(typed, with_layout(typed.walls[0], layout)), whole, with_wedges=whole)
        cured = {*CURABLE.values()} - left
        return not any(
            one.status == "fail" or (one.status == "advisory" and one.kind in cured) for one in sheet.checks.values()
        )

    cheaper = [
        layout
        for layout in every_layout([0.2, 0.4, 0.6, 0.8, 1.0], [3, 3.5, 4], strengths, with_secondaries)
        if layout.cost < cost_of(wall, strengths) - 1e-9
        and (spacing == "free" or is_regular(*zip(*layout.layers, strict=True)))
    ]
    assert cheaper and not [layout for layout in cheaper if passes(layout, False) and passes(layout, True)]
