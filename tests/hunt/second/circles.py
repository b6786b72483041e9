"""Bishop's simplified method, with the layers' forces on the resisting side, and a search for the least F."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from .ground import covered

SLICES = 36
NEIGHBOURS = np.array(list(product([-1, -0.4, 0, 0.4, 1], repeat=3)))


@dataclass(frozen=True)
class Circles:
    """Arcs from a lower end a to an upper end b. Each field has one entry for each arc."""

    x_a: np.ndarray
    y_a: np.ndarray
    x_b: np.ndarray
    y_b: np.ndarray
    x_c: np.ndarray
    y_c: np.ndarray
    R: np.ndarray

    def level(self, x):
        return self.y_c[:, None] - np.sqrt(np.maximum(self.R[:, None] ** 2 - (x - self.x_c[:, None]) ** 2, 0))

    @property
    def lowest(self):
        return np.where(self.x_c > self.x_a, self.y_c - self.R, self.y_a)


def layers_moment(ground, circles):
    moment = np.zeros_like(circles.R)
    for anchor in ground.anchors:
        arm = circles.y_c - anchor.y
        half_chord = np.sqrt(np.maximum(circles.R**2 - arm**2, 0))
        rear, front = circles.x_c + half_chord, circles.x_c - half_chord
        cut = (anchor.y > circles.lowest) & (anchor.y < circles.y_b) & (rear > anchor.x[0])
        force = np.minimum(anchor.product.T_D, anchor.grip_behind(rear))
        # A layer that the arc dips through is held in the mass only between its two crossings.
        between = anchor.grip_in_front(rear) - anchor.grip_in_front(front)
        force = np.where((anchor.y < circles.y_a) & (front > anchor.x[0]), np.minimum(force, between), force)
        moment += np.where(cut, force * arm, 0)
    return moment


def bishop(ground, circles, k_h=0.0, shake_loads=False, minimum_depth=0.0, count=SLICES):
    """F for each circle; infinite for one that is not a possible slip."""
    edges = ground.edges(circles.x_a, circles.x_b, count)
    x_c, y_c, R = circles.x_c[:, None], circles.y_c[:, None], circles.R[:, None]
    x, width = (edges[:, 1:] + edges[:, :-1]) / 2, np.diff(edges, axis=1)
    y, edge_levels = circles.level(x), circles.level(edges)
    alpha = np.arctan2(np.diff(edge_levels, axis=1), np.maximum(width, 1e-12))
    slices = ground.slices(x, y, width)
    W = slices.weight - slices.buoyancy
    driving = k_h * slices.weight * (y_c - slices.centroid)
    for patch in ground.patches:
        loaded = covered(patch, edges)
        W = W + loaded * (patch.dead + patch.live)
        inertia = k_h * patch.dead if shake_loads or patch.always_shaken else 0
        driving = driving + loaded * (patch.shear + inertia) * (y_c - patch.level)
    driving = (driving + W * (x - x_c)).sum(axis=1)
    strength = R * (slices.c * width + np.maximum(W - slices.u * width, 0) * slices.tan_phi)
    cosine, sine_tan_phi = np.cos(alpha), np.sin(alpha) * slices.tan_phi
    held, F = layers_moment(ground, circles), np.full_like(driving, 1.5)
    for _ in range(40):
        m_alpha = cosine + sine_tan_phi / F[:, None]
        resisting = (strength / np.maximum(m_alpha, 0.05)).sum(axis=1) + held
        previous, F = F, np.clip(resisting / np.maximum(driving, 1e-9), 1e-3, 1e3)
        if np.abs(F / previous - 1).max() < 2e-4:
            break
    surface = ground.surface(edges)
    thickness = circles.R - np.hypot(edges - x_c, surface - y_c).min(axis=1)
    possible = (driving > 1e-6) & (thickness >= minimum_depth) & (edge_levels <= surface + 1e-3).all(axis=1)
    possible &= ~((m_alpha < 0.2) & (alpha < 0) & (width > 1e-4)).any(axis=1)
    return np.where(possible, F, np.inf)


def arc_lengths(ground):
    return np.concatenate([[0], np.cumsum(np.hypot(np.diff(ground.xs), np.diff(ground.ys)))])


def circles_through(ground, trials):
    """Each trial is two distances along the surface and a share of the deepest arc that firm ground allows."""
    along = arc_lengths(ground)
    x_a, x_b = (np.interp(trials[:, end], along, ground.xs) for end in (0, 1))
    y_a, y_b = (np.interp(trials[:, end], along, ground.ys) for end in (0, 1))
    half_chord, psi = np.maximum(np.hypot(x_b - x_a, y_b - y_a) / 2, 1e-6), np.arctan2(y_b - y_a, x_b - x_a)
    clearance = ((y_a + y_b) / 2 - ground.firm_level) / half_chord
    touching = np.arctan2(clearance, np.cos(psi)) + np.arccos(1 / np.maximum(np.hypot(clearance, np.cos(psi)), 1))
    half_angle = np.maximum(trials[:, 2] * np.minimum(touching, np.pi / 2 - psi), 1e-3)
    to_centre = half_chord / np.tan(half_angle)
    x_c, y_c = (x_a + x_b) / 2 - to_centre * np.sin(psi), (y_a + y_b) / 2 + to_centre * np.cos(psi)
    return Circles(x_a, y_a, x_b, y_b, x_c, y_c, half_chord / np.sin(half_angle))


def least_factor(ground, counts, lower_ends, upper_ends, **loading):
    """A grid over the given ends, then shrinking grids around its best few. `counts` picks the circles wanted."""
    low = np.array([min(lower_ends), min(upper_ends), 0.02])
    high = np.array([max(lower_ends), max(upper_ends), 1.0])

    def factors(trials):
        F = np.full(len(trials), np.inf)
        wanted = counts(circles_through(ground, trials)) & (trials[:, 1] > trials[:, 0] + 0.05)
        if wanted.any():
            F[wanted] = bishop(ground, circles_through(ground, trials[wanted]), **loading)
        return F

    trials = np.array(list(product(lower_ends, upper_ends, [0.05, 0.15, 0.3, 0.45, 0.6, 0.73, 0.86, 1.0])))
    F = factors(trials)
    # The best circle from each lower end: neighbours in one valley would all find the same answer.
    by_end = F.reshape(len(lower_ends), -1)
    leaders = by_end.argmin(axis=1) + by_end.shape[1] * np.arange(len(lower_ends))
    best = trials[leaders[np.argsort(F[leaders])[:4]]]
    step = (high - low) / [len(lower_ends), len(upper_ends), 7]
    for _ in range(7):
        around = np.clip(best[:, None] + NEIGHBOURS * step, low, high)
        F = factors(around.reshape(-1, 3)).reshape(len(best), -1)
        best, step = around[np.arange(len(best)), F.argmin(axis=1)], step * 0.55
    return float(F.min())
