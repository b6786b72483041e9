"""Bishop's simplified method."""

import numpy as np

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.circular.circle_slices import CircleSlices
from calcreport.geotech.slope_stability.circular.circles import Circles
from calcreport.geotech.slope_stability.loading import Loading
from calcreport.geotech.slope_stability.model import Index, Model
from calcreport.geotech.slope_stability.slices import dot

# Slices at once, which bounds the memory.
_CHUNK = 60_000
_MOST_ROUNDS = 60
_ROUGH = 1e-4


def factors_of_safety(model: Model, circles: Circles, loading: Loading, cases: Index) -> Array:
    """Of each circle in each row of `cases`. Infinity where nothing drives it, and NaN where it does not converge."""
    step, F = max(_CHUNK // model.slices, 1), np.empty(cases.shape)
    for chunk in (slice(at, at + step) for at in range(0, len(circles), step)):
        slices = CircleSlices(model, circles[chunk], loading=loading)
        for row, found in zip(cases, F, strict=True):
            slices.load(loading[row[chunk]])
            found[chunk] = solve(slices, _ROUGH)
    return F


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
    # With no root above the pole, as in a soil with no strength, F falls to the pole: the unsafe end.
    F, settled = np.where(whole > 0, F, 0), ~driven | (whole <= 0)
    with np.errstate(all="ignore"):
        for _ in range(_MOST_ROUNDS):
            if settled.all():
                break
            inverse = np.reciprocal(shift + F[:, None])
            terms, held = strength * inverse, holding / F
            resisting, slope = terms.sum(axis=1) + held, dot(terms, inverse) + held / F
            better = np.maximum(F + resisting * (resisting / driving - 1) / slope, pole + (F - pole) / 4)
            # One that has settled stays, so that its F does not depend on its company.
            F, settled = (
                np.where(settled, F, better),
                settled | (np.abs(better - F) <= tolerance * np.maximum(better, 0.01)),
            )
    return np.where(driven, np.where(settled, F, np.nan), np.inf)


def holding_needed(slices: CircleSlices, F: float) -> Array:
    """The moment over the radius that passive reinforcement must give, for each circle to reach the factor F."""
    strength, shift = _terms(slices)
    return np.asarray(F * (slices.driving() - (strength / np.maximum(shift + F, 1e-9)).sum(axis=1)))


def _terms(slices: CircleSlices) -> tuple[Array, Array]:
    """Each slice resists with strength·F/(F + shift)."""
    pressing = slices.W if slices.u is None else np.maximum(slices.W - slices.u * slices.b, 0)
    return (slices.c * slices.b + pressing * slices.tan_phi) / slices.cos, slices.sin * slices.tan_phi / slices.cos
