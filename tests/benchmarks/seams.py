"""The search for a surface of any shape beside one with far more effort, on random slopes with thin seams."""

import random
import statistics
from unittest.mock import patch

from calcreport.stability import seeds, surface_search
from calcreport.stability.model import Model, Stratum

Stage = surface_search._Stage
THOROUGH = (
    Stage(7, 16, 2, 8, 0.06, 3, False),
    Stage(7, 10, 2, 8, 0.04, 1.4),
    Stage(12, 5, 1, 12, 0.02, 1.1),
    Stage(18, 2, 1, 12, 0.008, 1.03),
)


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
    search, ratios = surface_search.search_surfaces.__wrapped__, []
    for model in map(slope, range(60)):
        with (
            patch.object(surface_search, "_STAGES", THOROUGH),
            patch.object(seeds, "_STATIONS", 16),
            patch.object(surface_search, "_SETTLED", 1),
        ):
            thorough = search(model).slides[0].F
        ratios.append(search(model).slides[0].F / thorough)
    print(f"F over that of the thorough search: median {statistics.median(ratios):.4f}, greatest {max(ratios):.4f}")


if __name__ == "__main__":
    main()
