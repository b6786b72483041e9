"""The ground line by the distance s along it, which tells apart the points of a vertical face."""

import numpy as np

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.model import Model

_FAR = 1e6


class GroundPath:
    def __init__(self, model: Model) -> None:
        self.model = model
        xs, ys = model.ground
        self.xs, self.ys = np.r_[xs[0] - _FAR, xs, xs[-1] + _FAR], np.r_[ys[0], ys, ys[-1]]
        self.s = np.r_[-_FAR, 0, np.cumsum(np.hypot(np.diff(self.xs[1:]), np.diff(self.ys[1:])))]
        length = np.maximum(np.diff(self.s), 1e-12)
        #: Of each straight stretch.
        self.length, self.t_x, self.t_y = length, np.diff(self.xs) / length, np.diff(self.ys) / length

    def point(self, s: Array) -> tuple[Array, Array]:
        return np.interp(s, self.s, self.xs), np.interp(s, self.s, self.ys)

    def above(self, x: float) -> float:
        return float(np.interp(x, self.xs, self.s))

    def nearest(self, x: Array, y: Array) -> Array:
        """The s nearest to each point."""
        x, y = x[:, None] - self.xs[:-1], y[:, None] - self.ys[:-1]
        along = np.clip(x * self.t_x + y * self.t_y, 0, self.length)
        at = np.hypot(x - along * self.t_x, y - along * self.t_y).argmin(axis=1)
        return np.asarray(self.s[at] + along[np.arange(len(at)), at])

    def met(self, x: Array, y: Array, angle: Array | float) -> Array:
        """The s at which a ray from each buried point, at an angle from the x axis, first meets the ground; or NaN."""
        d_x, d_y = (np.reshape(part(np.radians(angle)), (-1, 1)) for part in (np.cos, np.sin))
        x, y = self.xs[:-1] - x[:, None], self.ys[:-1] - y[:, None]
        with np.errstate(all="ignore"):
            across = d_x * self.t_y - d_y * self.t_x
            ray, along = (x * self.t_y - y * self.t_x) / across, (x * d_y - y * d_x) / across
            ray = np.where((ray > -1e-9) & (along > -1e-9) & (along < self.length + 1e-9), ray, np.inf)
        at, rows = ray.argmin(axis=1), np.arange(len(ray))
        return np.where(np.isfinite(ray[rows, at]), self.s[at] + along[rows, at], np.nan)
