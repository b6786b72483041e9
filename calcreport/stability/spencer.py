"""Spencer's method on one circle: parallel forces between slices, with both force and moment in balance."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from calcreport.engine.operations import Array
from calcreport.stability.slices import Slices, load_on

_STEEPEST = np.radians(86)


@dataclass(frozen=True)
class Spencer:
    F: float
    #: The angle of the forces between slices, in degrees.
    theta: float


def horizontal_forces(slices: Slices) -> tuple[Array, Array]:
    """For each slice of the first circle: what pushes it the way of sliding, and the reinforcement that holds it."""
    model = slices.model
    pushing = model.k_h * slices.soil_weight[0]
    depth, sign, _ = slices.end_thrusts()
    pushing[[0, -1]] += (sign * model.gamma_w * depth**2 / 2)[0]
    for load in model.loads:
        pushing += load.horizontal * load_on(slices.edges[:1], load)[0]
    holding = np.zeros_like(pushing)
    np.add.at(holding, cut_slices(slices), slices.tension[0])
    return pushing, holding


def cut_slices(slices: Slices) -> list[int]:
    """The slice of the first circle in whose base each layer is cut."""
    tails = [layer.end if slices.way[0] > 0 else layer.start for layer in slices.model.layers]
    xs = np.array(tails) - slices.way[0] * slices.anchored[0]
    return [int(index) for index in np.clip(np.searchsorted(slices.edges[0], xs) - 1, 0, slices.model.slices - 1)]


def solve(slices: Slices) -> Spencer | None:
    """The solution with the flattest forces, or None if there is none with every slice's m positive."""
    W, sin, cos, b = slices.W[0], slices.sin[0], slices.cos[0], slices.b[0]
    alpha = np.arcsin(sin)
    c, tan_phi = (np.broadcast_to(array, slices.W.shape)[0] for array in (slices.c, slices.tan_phi))
    lifted = 0 if slices.u is None else slices.u[0] * b / cos
    pushing, holding = horizontal_forces(slices)
    driving, held = slices.driving()[0], slices.holding()[0]
    cohesion, pressing = c * b / cos, W * cos

    def imbalance(F: Array, tilt: Array, grip: Array) -> tuple[Array, Array]:
        """Of force, and of moment over the radius. `tilt` is cos(α − θ), and `grip` is sin(α − θ)·tan φ."""
        share = 1 if slices.model.active_reinforcement else 1 / F
        H = pushing - holding * share
        along = W * sin + H * cos
        Q = ((cohesion + (pressing - H * sin - lifted) * tan_phi) / F - along) / (tilt + grip / F)
        moment = (along + Q * tilt).sum(axis=1, keepdims=True) - (driving - held * share)
        return Q.sum(axis=1), moment[:, 0]

    def force_left_over(thetas: Array) -> tuple[Array, Array]:
        """At each angle, the F that balances moment, and the force that it leaves."""
        theta = thetas[:, None]
        tilt, grip = np.cos(alpha - theta), np.sin(alpha - theta) * tan_phi
        pole = np.maximum((-np.tan(alpha - theta) * tan_phi).max(axis=1), 0)
        F = _root(lambda F: imbalance(F[:, None], tilt, grip)[1], pole + 1e-6, pole + 1e3)
        return F, np.where(tilt.min(axis=1) > 0, imbalance(F[:, None], tilt, grip)[0], np.nan)

    low, high = -_STEEPEST, _STEEPEST
    with np.errstate(all="ignore"):
        for count in (87, 24, 24):
            thetas = np.linspace(low, high, count)
            F, force = force_left_over(thetas)
            crossings = np.flatnonzero(force[:-1] * force[1:] <= 0)
            if not len(crossings):
                return None
            # Forces that lean with the slope are the physical ones, so they are preferred.
            at = min(crossings, key=lambda index: abs(thetas[index]) + 2 * (thetas[index + 1] < -1e-9))
            low, high = thetas[at], thetas[at + 1]
    part = force[at] / (force[at] - force[at + 1]) if force[at] else 0
    return Spencer(float(F[at] + part * (F[at + 1] - F[at])), float(np.degrees(low + part * (high - low))))


def _root(function: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """By bisection on a log scale, of a function that falls through zero; NaN where it does not."""
    brackets = (function(low) > 0) & (function(high) < 0)
    for _ in range(36):
        middle = np.sqrt(low * high)
        beyond = function(middle) > 0
        low, high = np.where(beyond, middle, low), np.where(beyond, high, middle)
    return np.where(brackets, low, np.nan)
