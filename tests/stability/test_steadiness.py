"""A search must end in the same place on another processor, and whatever other cases are searched with it."""

from dataclasses import replace

import numpy as np
import pytest

from calcreport.archive.recompute import TOLERANCE
from calcreport.geotech.slope_stability.circular import circle_search
from calcreport.geotech.slope_stability.loading import cases_with
from calcreport.geotech.slope_stability.model import ENDLESS, Block, Layer, Load, Model, Stratum
from calcreport.geotech.slope_stability.noncircular.surface_search import USUAL, Descent
from tests.benchmarks.seams import slope as seamed_slope
from tests.searches import forget_searches

# What libraries and processors may round differently. The four rules and the root are the same everywhere.
INEXACT = ("sin", "cos", "tan", "arcsin", "arctan", "arctan2", "hypot", "einsum")


def wall(H, k_h=0.0):
    levels = np.arange(0.25, H, 0.5).tolist()
    return Model(
        (Stratum(((-1, 0.6), (0, 0.6), (0, H)), 0, 32, 20), Stratum(((-1, 0.6), (0, 0.6), (0, 0)), 0, 30, 18)),
        -2 * H,
        loads=(Load(0, ENDLESS, 24 * ENDLESS, live=True),),
        layers=tuple(Layer(y, 0, 0.8 * H, 40, (12 if k_h else 15) * (H - y)) for y in levels),
        k_h=k_h,
        minimum_depth=1,
        slices=30,
        focus=4 * H,
        blocks=(Block(0, 0, H, 0.8 * H),),
        required=1.1 if k_h else 1.3,
        crest=0,
    )


def outcomes(cases):
    """For each case: the least surface's F and vertices, and the least circle's centre, radius, ends and F."""
    forget_searches()
    found = zip(Descent(cases, USUAL).run(), circle_search.search(cases), strict=True)
    return [
        [one.slides[0].F, *np.ravel(one.slides[0].outline), one.tried, *circles.trials[circles.trials[:, 5].argmin()]]
        for one, circles in found
    ]


def off_in_the_last_bit(function):
    def inexact(*arguments):
        exact = np.asarray(function(*arguments))
        way = (exact.copy().view(np.int64) >> 3) % 3 - 1
        return (exact * (1 + np.finfo(float).eps * way * (exact != exact.round(3))))[()]

    return inexact


@pytest.mark.parametrize("cases", [(wall(3), wall(3, 0.15)), (wall(6.5, 0.2),), (seamed_slope(3),), (seamed_slope(8),)])
def test_the_last_bits_of_the_arithmetic_change_nothing_that_verify_compares(cases, monkeypatch):
    here = outcomes(cases)
    for name in INEXACT:
        monkeypatch.setattr(np, name, off_in_the_last_bit(getattr(np, name)))
    elsewhere = outcomes(cases)
    for one, other in zip(here, elsewhere, strict=True):
        assert other == pytest.approx(one, rel=TOLERANCE / 100, abs=1e-9)


@pytest.mark.parametrize("cases", [(wall(4), wall(4, 0.2)), (seamed_slope(5), replace(seamed_slope(5), k_h=0.1))])
def test_cases_that_are_searched_together_give_what_each_gives_alone(cases):
    together = outcomes(cases)
    assert together[1][0] < 0.97 * together[0][0]
    for model, found in zip(cases, together, strict=True):
        assert found == pytest.approx(outcomes((model,))[0], rel=1e-9, abs=1e-9)


def test_only_cases_of_one_shape_and_soil_are_searched_together():
    static, seismic = wall(4), wall(4, 0.2)
    others = [
        wall(5),
        replace(seismic, loads=()),
        replace(seismic, layers=seismic.layers[1:]),
        replace(seismic, base=-3),
    ]
    assert cases_with(seismic, [static, *others, seismic]) == (static, seismic)
    assert cases_with(static, others) == (static,)
