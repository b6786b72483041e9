"""Slip circles beside pyslope, on ACADS 1a at 50 slices, and a wall's two searches."""

import contextlib
import io
import resource
import time

import numpy as np

from calcreport.geotech.slope_stability.circular import bishop
from calcreport.geotech.slope_stability.circular import circle_search as search
from calcreport.geotech.slope_stability.circular.circles import Circles
from calcreport.geotech.slope_stability.loading import Loading
from calcreport.geotech.slope_stability.model import Model, Stratum
from tests.support import calculate, seismic

ACADS_1A = Model((Stratum(((20, 25), (30, 25), (50, 35), (70, 35)), 3, 19.6, 20),), base=20)


def best_of(repeats, job):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
    return min(times), result


def pyslope():
    from pyslope import Material, Slope

    slope = Slope(height=10, angle=None, length=20)
    slope.set_materials(Material(unit_weight=20, friction_angle=19.6, cohesion=3, depth_to_bottom=15))
    slope.update_analysis_options(slices=50, iterations=10_000)
    with contextlib.redirect_stderr(io.StringIO()):
        slope.analyse_slope()
    return len(slope._search), slope.get_min_FOS()


def wall_cases():
    searched, real = [], search._Searcher

    class Spy(real):
        def __init__(self, cases):
            searched.append(cases)
            super().__init__(cases)

    search._Searcher = Spy
    calculate(seismic())
    search._Searcher = real
    return searched


def main():
    searched = wall_cases()
    both, _ = best_of(5, lambda: [search.search.__wrapped__(cases) for cases in searched])
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    ours, found = best_of(5, lambda: search.search.__wrapped__((ACADS_1A,))[0])
    circles = Circles(*np.ascontiguousarray(found.trials[:, :5].T))
    case = Loading.of([ACADS_1A]), np.zeros((1, len(circles)), dtype=np.intp)
    rate = len(circles) / best_of(5, lambda: bishop.factors_of_safety(ACADS_1A, circles, *case))[0]
    theirs, (count, least) = best_of(3, pyslope)
    print(f"circles a second  {rate:9,.0f}   pyslope {count / theirs:,.0f}: {rate * theirs / count:.0f} times")
    print(f"full search       {ours:7.3f} s   pyslope {theirs:.2f} s: {theirs / ours:.0f} times as fast")
    print(f"least F           {found.trials[:, 5].min():9.4f}   pyslope {least:.4f}")
    print(f"A5 wall, static and seismic searches  {both:.2f} s, {memory:.0f} MB")


if __name__ == "__main__":
    main()
