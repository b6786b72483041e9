"""The two-part wedge of NPTEL lecture 23, with a smooth vertical boundary between the wedges."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from .coefficients import tan
from .wedges import daylight, force_needed, layer_force


@dataclass(frozen=True)
class Mechanisms:
    """From a point on the face to a knee, and on up to the crest. Gradients are tangents."""

    x: float
    y: float
    knee: np.ndarray
    lower: np.ndarray
    upper: np.ndarray

    @property
    def knee_level(self):
        return self.y + (self.knee - self.x) * self.lower

    def cut(self, level):
        on_lower = self.x + (level - self.y) / np.maximum(self.lower, 1e-12)
        return np.where(level < self.knee_level, on_lower, self.knee + (level - self.knee_level) / self.upper)


def mechanisms(ground, level, fineness):
    zone = ground.zones[0]
    x, height = level * zone.run, zone.top - level
    widths = np.linspace(0.01, max(zone.length, height * zone.run) + 0.3 * height, fineness)
    lower_angles = np.linspace(0, min(0.9 * np.degrees(np.arctan(1 / zone.run)), 60), fineness // 2)
    grid = np.array(list(product([*widths, zone.length], lower_angles, np.linspace(15, 85, fineness))))
    knee, lower, upper = x + grid[:, 0], np.tan(np.radians(grid[:, 1])), np.tan(np.radians(grid[:, 2]))
    knee_level = level + (knee - x) * lower
    reaches_crest = knee + (zone.top - knee_level) / upper >= zone.top * zone.run
    keep = (upper >= lower) & (knee_level < ground.surface(knee)) & reaches_crest
    return Mechanisms(x, level, knee[keep], lower[keep], upper[keep])


def base_strengths(slope, level, with_foundation=True):
    """The tan φ and c of each thing on which a level base may slide."""
    strengths = [(slope.base_sliding_factor * tan(slope.fill.phi), slope.base_sliding_factor * slope.fill.c)]
    if level == 0 and slope.foundation and with_foundation:
        strengths.append((tan(slope.foundation.phi), slope.foundation.c))
    return strengths


def total_force(ground, trial, case, strengths):
    end = daylight(ground, trial.knee, trial.knee_level, trial.upper)
    upper = force_needed(ground, trial.knee, trial.knee_level, trial.upper, end, case, count=8)
    lower = force_needed(ground, trial.x, trial.y, trial.lower, trial.knee, case, count=4)
    level = trial.lower == 0
    knee, (on_layer, *on_ground) = trial.knee[level], strengths
    # Beyond the end of the layer, soil slides on soil.
    layer_end = np.minimum(knee, ground.zones[0].back(trial.y))

    def slide(start, end, strength):
        return force_needed(ground, start, trial.y, 0.0, end, case, strength, count=1)

    along_layer = slide(trial.x, layer_end, on_layer) + slide(layer_end, knee, None)
    lower[level] = np.max([lower[level], along_layer, *(slide(trial.x, knee, soil) for soil in on_ground)], axis=0)
    return upper + lower


def force_held(ground, trial, case):
    held = np.zeros_like(trial.knee)
    for anchor in ground.anchors:
        if anchor.y >= trial.y - 1e-9:
            held += layer_force(anchor, trial.cut(anchor.y), case)
    return held
