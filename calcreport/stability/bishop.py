"""Bishop's simplified method."""

import numpy as np

from calcreport.engine.operations import Array
from calcreport.stability.circle_slices import CircleSlices
from calcreport.stability.circles import Circles
from calcreport.stability.model import Model

# Chunks this small stay in the processor's cache, and bound the memory.
_CHUNK = 20_000
_MOST_ROUNDS = 60


def factors_of_safety(model: Model, circles: Circles, tolerance: float = 1e-4) -> Array:
    """Infinity where nothing drives a circle, and NaN where it does not converge."""
    step = max(_CHUNK // model.slices, 1)
    chunks = [solve(CircleSlices(model, circles[at : at + step]), tolerance) for at in range(0, len(circles), step)]
    return np.concatenate(chunks) if chunks else np.zeros(0)


def solve(slices: CircleSlices, tolerance: float) -> Array:
    """The root of Σ A/(F·cos α + sin α·tan φ) + T/F = D that lies above every pole.

    There the left side falls steadily and its inverse is nearly straight, so Newton's method on that inverse takes
    three or four rounds, where the usual substitution can swing for ever.
    """
    driving, holding = slices.driving(), slices.holding()
    if slices.model.active_reinforcement:
        driving, holding = driving - holding, np.zeros_like(holding)
    strength, shift = _terms(slices)
    driven = driving > 1e-7 * slices.W.sum(axis=1)
    driving = np.where(driven, driving, 1.0)
    whole = strength.sum(axis=1) + holding
    pole = np.maximum(-shift.min(axis=1), 0)
    F = np.maximum(whole / driving - 0.5, pole + 0.3)
    with np.errstate(all="ignore"):
        for _ in range(_MOST_ROUNDS):
            inverse = np.reciprocal(shift + F[:, None])
            terms = strength * inverse
            resisting = terms.sum(axis=1) + holding / F
            slope = np.einsum("ij,ij->i", terms, inverse) + holding / F**2
            better = np.maximum(F + resisting * (resisting / driving - 1) / slope, pole + (F - pole) / 4)
            # With no root above the pole, as in a soil with no strength, F falls to the pole: the unsafe end.
            better = np.where(whole > 0, better, 0)
            settled = (np.abs(better - F) <= tolerance * np.maximum(better, 0.01)) | ~driven
            F = better
            if settled.all():
                break
    return np.where(driven, np.where(settled, F, np.nan), np.inf)


def holding_needed(slices: CircleSlices, F: float) -> Array:
    """The moment over the radius that passive reinforcement must give, for each circle to reach the factor F."""
    strength, shift = _terms(slices)
    return np.asarray(F * (slices.driving() - (strength / np.maximum(shift + F, 1e-9)).sum(axis=1)))


def _terms(slices: CircleSlices) -> tuple[Array, Array]:
    """Each slice resists with strength·F/(F + shift)."""
    pressing = slices.W if slices.u is None else np.maximum(slices.W - slices.u * slices.b, 0)
    return (slices.c * slices.b + pressing * slices.tan_phi) / slices.cos, slices.sin * slices.tan_phi / slices.cos
