"""Stepping the levelling pad along one run of wall."""

import numpy as np

from calcreport.engine.operations import Array

# A step is worth its trouble if it saves a buried face of one step's height, over this share of the least length.
_WORTH_A_STEP = 0.5
_HAIR = 1e-6


def stepped(edges: Array, highest: Array, datum: float, step: float, least_length: float) -> Array:
    """The level of the pad in each cell between `edges`, which buries the least area of facing.

    Each level is a whole number of steps from the datum, and no higher than `highest`. Each is kept for the least
    length, unless the whole run is shorter.
    """
    allowed, count = np.floor((highest - datum) / step + _HAIR), len(highest)
    best, starts, levels = np.r_[0.0, np.full(count, -np.inf)], np.zeros(count + 1, dtype=int), np.zeros(count + 1)
    for end in range(1, count + 1):
        # For a level stretch that starts in each earlier cell, and ends here.
        level, length = np.minimum.accumulate(allowed[:end][::-1])[::-1], edges[end] - edges[:end]
        is_long_enough = length >= min(least_length, edges[-1] - edges[0]) - _HAIR
        gain = np.where(is_long_enough, best[:end] + (level - allowed.min()) * length, -np.inf)
        start = starts[end] = int(np.argmax(gain.round(6)))
        best[end], levels[end] = gain[start] - _WORTH_A_STEP * least_length, level[start]
    pads, end = np.empty(count), count
    while end:
        pads[starts[end] : end], end = levels[end], starts[end]
    return np.asarray((datum + pads * step).round(6))


def best_datum(lengths: Array, highest: Array, step: float) -> float:
    """Of the levels in tenths of a metre within one step, that from which the steps bury least."""
    trials = np.arange(0, step - _HAIR, 0.1).round(6)
    buried = [float((lengths * ((highest - datum + _HAIR) % step)).sum().round(6)) for datum in trials]
    return float(trials[buried.index(min(buried))])
