"""The secondary layers of each gap of a wall: the cheapest products that hold all of their own load."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from calcreport.codes.kinds import Kind
from calcreport.engine.operations import Array
from calcreport.structures.reinforced_soil.design.brief import Family
from calcreport.structures.reinforced_soil.design.problems.trial import Trial
from calcreport.structures.reinforced_soil.design.search.grid import Grid
from calcreport.structures.reinforced_soil.design.search.probe import PASSES, Probe, as_products

_OF_A_SECONDARY = (Kind.CONNECTION, Kind.BULGING, Kind.RUPTURE, Kind.PULLOUT)


def price_secondaries(
    grid: Grid, family: Family, length: float, probes: Sequence[tuple[Trial, Probe]], supply: Array
) -> tuple[Array, Array]:
    """(level, gap above): their cost, and the product of each.

    Their load comes from the primaries beside them, taken at the closest spacing and the least ΣL_e.
    """
    count = len(grid.levels)
    cost, chosen = np.zeros((count, grid.end + 1)), np.zeros((count, grid.end, 2))
    places = [(at, place, gap) for at, gap in enumerate(grid.gaps) for place in range(len(gap.secondaries))]
    if not places:
        return cost, chosen
    steps = np.array([(0, *gap.secondaries, gap.span)[place : place + 3] for _, place, gap in places])
    below, own, above = (grid._level(np.arange(count)[:, None] + steps[:, side]) for side in range(3))
    next_up = np.minimum(grid.next[:, [at for at, _, _ in places]], count - 1)
    least_sum = max(supply[:: max(gap.span for gap in grid.gaps)].sum() - supply.max(), 1e-9)
    worst = np.zeros(())
    for model, probe in probes:
        level, S_v = model.levels[0], probe[model.levels[0].S_v]
        changes: dict[str, ArrayLike] = {
            **as_products(level.layer.product, family.products, 3),
            "layer.1.E": own,
            **dict.fromkeys(("wall.L", level.L_e.id, level.seismic_L_e.id), length),
        }
        checks = []
        for case in model.wall.inner_cases:
            prefix = f"layer.1.{case.name}"
            tension = probe[model.sheet.values.get(f"{prefix}.T_face", model.sheet[f"{prefix}.T"])]
            if f"{prefix}.T_f" in model.sheet.values:
                tension = tension - probe[model.sheet[f"{prefix}.T_f"]]
            if tension.ndim == 5:
                # Under earthquake it is a + b/ΣL_e, and the first axis holds it for an endless sum and for 1.
                tension = tension[0] + (tension[1] - tension[0]) / least_sum
            pressure = np.broadcast_to(tension / S_v, (len(family.products), *S_v.shape))
            pressure = np.nan_to_num(pressure, nan=0).max(axis=(0, 2, 3))
            load = np.maximum(pressure[:, None], pressure[next_up]) * (above - below) / 2
            changes |= {f"{prefix}.{tension}": load for tension in ("T_c", "T", "T_2")}
            checks += model.binding(_OF_A_SECONDARY, level.in_cases[case.name])
        worst = np.maximum(worst, Probe(checks, changes).worst())
    prices = np.where(worst <= PASSES, family.prices[:, None, None], np.inf) * length
    for column, (at, place, _) in enumerate(places):
        cost[:, at] += prices[:, :, column].min(axis=0)
        chosen[:, at, place] = prices[:, :, column].argmin(axis=0)
    return cost, chosen
