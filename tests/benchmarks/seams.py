"""The searches for a surface of any shape beside one with far more effort, on random slopes with thin seams."""

import random

from calcreport.geotech.slope_stability.model import Model, Stratum
from calcreport.geotech.slope_stability.noncircular.surface_search import CLOSER, USUAL, Descent, Effort
from calcreport.geotech.slope_stability.noncircular.surface_search import _Stage as Stage

THOROUGH = Effort(
    (
        Stage(7, 24, 0, 10, 0.08, 3, False),
        Stage(7, 12, 0, 10, 0.05, 1.5),
        Stage(12, 6, 0, 14, 0.02, 1.1),
        Stage(18, 2, 0, 12, 0.008, 1.03),
    ),
    stations=22,
    picks=5,
    settled=1,
)
SLOPES = 200


def slope(number):
    chance = random.Random(number)
    H = chance.uniform(6, 25)
    run, bench = H * chance.uniform(0.7, 3), chance.choice([0.01, 0.01, 5])
    ground = ((0, 0), (run / 2, H / 2), (run / 2 + bench, H / 2), (run + bench, H))
    r_u, level, knee = chance.choice([0, 0, 0.2]), chance.uniform(-0.5, 0.5) * H, chance.uniform(0.3, 1.2) * run
    dip, bend = chance.choice([0, 0, chance.uniform(-0.1, 0.3)]), chance.choice([0, 0, chance.uniform(0.1, 0.8)])

    def line(y):
        return (-200, y - 200 * dip), (knee, y + knee * dip), (knee + 200, y + knee * dip + 200 * (dip + bend))

    def soil():
        return chance.uniform(0.3, 2) * H, chance.uniform(15, 35), chance.uniform(17, 21)

    strata = [Stratum(ground, *soil(), r_u)]
    for _ in range(chance.choice([1, 1, 2])):
        weak = chance.choice([(0, chance.uniform(8, 18)), (chance.uniform(0.8, 2.5) * H, 0), (5, 12)])
        strata.append(Stratum(line(level), *weak, 18, r_u))
        level -= chance.choice([0.05, 0.1, 0.3, 1, 3])
        strata.append(Stratum(line(level), *soil(), r_u))
        level -= chance.uniform(1, 5)
    return Model(tuple(strata), -H)


def main():
    ratios = {"the usual search": [], "with the closer one": []}
    for model in map(slope, range(SLOPES)):
        factors = [Descent((model,), USUAL).run()[0].slides[0].F]
        for effort in (CLOSER, THOROUGH):
            slides = Descent((model,), effort).run()[0].slides
            factors.append(min([factors[-1], *(slide.F for slide in slides if slide.balanced)]))
        for found, F in zip(ratios.values(), factors, strict=False):
            found.append(F / factors[-1])
    for name, found in ratios.items():
        print(f"{name}: {sum(ratio <= 1.01 for ratio in found)} of {SLOPES} within 1%, worst {max(found) - 1:.1%} high")


if __name__ == "__main__":
    main()
