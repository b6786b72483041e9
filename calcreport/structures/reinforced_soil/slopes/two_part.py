"""The two-part wedge. The toe is the origin, the node is at (X, Y), and the boundary between the wedges is vertical.

The working is written once. A search evaluates a throwaway copy of it over arrays, and the report gets it again for
the mechanism that was found.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from calcreport.codes.lectures import TWO_PART_WEDGE as CLAUSE
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import cot, maximum, minimum, tan, total
from calcreport.engine.operations import Array
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.slopes.inputs import SlopeBody

_FIRST_GRID, _LATER_GRID, _ZOOMS = 15, 7, 7


@dataclass(frozen=True)
class Mechanism:
    """With Y = 0 the lower wedge slides along a layer."""

    X: float
    Y: float
    theta: float


def surface_level(body: SlopeBody, x: Expression) -> Expression:
    """Written so that it holds for a vertical face too."""
    return body.H * x / maximum(x, body.H * cot(body.beta))


def area_to(body: SlopeBody, x: Expression, level: Expression) -> Expression:
    """Under the surface from the toe to x, where the surface is at `level`."""
    return x * level - level**2 * cot(body.beta) / 2


class UpperWedge:
    """The wedge behind a node. Y is None where the node is on the base. `F` divides the soil's strength."""

    def __init__(
        self, part: Sheet, body: SlopeBody, X: Value, Y: Value | None, theta: Value, F: Value | None = None
    ) -> None:
        self.part, self.body, self.X, self.Y, self.theta = part, body, X, Y, theta
        H, gamma, crest = body.H, body.gamma, body.H * cot(body.beta)
        mu = part.step("mu", "Friction of the soil", tan(body.phi) if F is None else tan(body.phi) / F, "", CLAUSE)
        c = body.c if body.c is None or F is None else body.c / F
        y_s = part.step("y_s", "Level of the surface over the node", surface_level(body, X), "m", CLAUSE)
        rise, boundary = (H, y_s) if Y is None else (H - Y, y_s - Y)
        top = X + rise * cot(theta)
        self.X_t = X_t = part.step("X_t", "Where the upper base comes out", top, "m", CLAUSE, requires=top >= crest)
        A = part.step("A", "Area under the surface, up to the node", area_to(body, X, y_s), "m2", CLAUSE)
        W_1 = part.step(
            "W_1",
            "Weight of the upper wedge",
            gamma * (area_to(body, X_t, H) - A - (X_t - X) * (H if Y is None else H + Y) / 2),
            "kN/m",
            CLAUSE,
        )
        on_upper = [W_1]
        if body.q is not None:
            on_upper.append(
                part.step("Q_1", "Surcharge on the upper wedge", body.q * (X_t - maximum(X, crest)), "kN/m", CLAUSE)
            )
        t_1 = part.step(
            "t_1",
            "Tangent of the upper base less that of friction",
            (tan(theta) - mu) / (1 + tan(theta) * mu),
            "",
            CLAUSE,
        )
        push = self._needed(total(on_upper), W_1, t_1, tan(theta), X_t - X, mu, c)
        drags: list[Expression] = []
        if (rough := body.roughness) is not None:
            # What the boundary carries in shear when nothing presses on it: cohesion, less what water takes.
            idle = [rough * c * boundary] if c is not None else []
            idle += [-(rough * mu * body.r_u * gamma * boundary**2 / 2)] if body.r_u is not None else []
            drags = (
                [part.step("V_c", "Shear on the boundary from cohesion and water", total(idle), "kN/m", CLAUSE)]
                if idle
                else []
            )
            push = (push - drags[0] * t_1 if drags else push) / (1 + rough * mu * t_1)
        self.T_1 = T_1 = part.step("T_1", "Force needed by the upper wedge", maximum(push, 0), "kN/m", CLAUSE)
        #: What it puts on the soil in front through the boundary, downward.
        self.drags = [*drags, *([] if rough is None else [rough * mu * T_1])]
        self.A, self._mu, self._c = A, mu, c

    def _needed(
        self,
        load: Expression,
        W: Value,
        t: Expression,
        slope: Expression | None,
        run: Expression,
        mu: Expression,
        c: Expression | None,
    ) -> Expression:
        """For one wedge whose base has this slope and this run."""
        body, terms = self.body, [load * t]
        if body.k_h is not None:
            terms.append(body.k_h * W)
        losses = [body.r_u * W * mu] if body.r_u is not None else []
        losses += [-(c * run)] if c is not None else []
        if losses:
            terms.append(total(losses) if slope is None else total(losses) * (1 + slope**2) / (1 + slope * mu))
        return total(terms)


class Wedges(UpperWedge):
    """Works the force that a whole mechanism needs."""

    def __init__(
        self, part: Sheet, body: SlopeBody, X: Value, Y: Value | None, theta: Value, F: Value | None = None
    ) -> None:
        super().__init__(part, body, X, Y, theta, F)
        A, T_1, mu, c = self.A, self.T_1, self._mu, self._c
        W_2 = part.step(
            "W_2", "Weight of the lower wedge", body.gamma * (A if Y is None else A - X * Y / 2), "kN/m", CLAUSE
        )
        on_lower: list[Expression] = [W_2]
        if body.q is not None:
            beyond = maximum(X - body.H * cot(body.beta), 0)
            on_lower.append(part.step("Q_2", "Surcharge on the lower wedge", body.q * beyond, "kN/m", CLAUSE))
        load = total([*on_lower, *self.drags])
        if Y is None:
            hold = self._needed(
                load, W_2, -(body.sliding * mu), None, X, body.sliding * mu, None if c is None else body.sliding * c
            )
        else:
            t_2 = part.step(
                "t_2",
                "The same for the lower base",
                (Y / X - mu) / (1 + Y / X * mu),
                "",
                CLAUSE,
                requires=Y / X <= tan(theta),
            )
            hold = self._needed(load, W_2, t_2, Y / X, X, mu, c)
        T_2 = part.step("T_2", "Force needed by the lower wedge", hold, "kN/m", CLAUSE)
        self.T = part.step("T", "Force needed to hold both", T_1 + T_2, "kN/m", CLAUSE)

    def base_at(self, E: Expression) -> Expression:
        """The x of the slip surface at a level."""
        if self.Y is None:
            return self.X + E * cot(self.theta)
        return minimum(E * self.X / self.Y, self.X + (E - self.Y) * cot(self.theta))


def enter_mechanism(
    part: Sheet, body: SlopeBody, found: Mechanism, sources: list[Value], aim: str, F: Value | None = None
) -> Wedges:
    def value(id: str, label: str, number: float, unit: str) -> Value:
        return part.found(id, label, number, unit, CLAUSE, method=f"searching for {aim}", inputs=sources)

    X = value("X", "Distance from the toe to the node", found.X, "m")
    Y = value("Y", "Level of the node", found.Y, "m") if found.Y else None
    if Y is None:
        part.text("The lower wedge slides along the base.")
    return Wedges(part, body, X, Y, value("theta_1", "Angle of the upper base", found.theta, "deg"), F)


class Trial:
    """A throwaway working of both families of mechanism. `measure` gives what is to be made greatest."""

    def __init__(
        self, sheet: Sheet, body: SlopeBody, measure: Callable[[Wedges], Expression], with_factor: bool = False
    ) -> None:
        scratch = sheet._scratch()
        X, Y, theta = (
            scratch.input("X", "", "1000 m"),
            scratch.input("Y", "", "0.1 m"),
            scratch.input("theta_1", "", "45 deg"),
        )
        F = scratch.input("F", "", 1) if with_factor else None
        self._body = body
        self.inclined = measure(Wedges(scratch.part("", "inclined"), body, X, Y, theta, F))
        self.along = measure(Wedges(scratch.part("", "along"), body, X, None, theta, F))

    def greatest(
        self, changes: Mapping[str, float], beta: float | None = None, farthest: float = 0
    ) -> tuple[float, Mechanism]:
        """The greatest measure and its mechanism, with some values changed."""
        H, beta = self._body.H.value, self._body.beta.value if beta is None else beta
        crest = H / math.tan(math.radians(beta))
        reach = max(crest + H, farthest)

        def inclined(X: Array, share: Array, theta: Array) -> tuple[Array, Array]:
            Y = share * H * X / np.maximum(X, crest)
            return self.inclined.evaluate({**changes, "X": X, "Y": Y, "theta_1": theta}), Y

        def along(X: Array, share: Array, theta: Array) -> tuple[Array, Array]:
            return self.along.evaluate({**changes, "X": X, "theta_1": theta}) + 0 * share, 0 * share

        return max(
            _zoom(inclined, [(1e-3 * H, reach), (1e-4, 0.999), (5, 89)]),
            _zoom(along, [(1e-3 * H, reach), (0, 0), (5, 89)]),
            key=lambda result: result[0],
        )


def _zoom(
    function: Callable[[Array, Array, Array], tuple[Array, Array]], limits: list[tuple[float, float]]
) -> tuple[float, Mechanism]:
    ranges, best = limits, (-math.inf, Mechanism(1, 0, 45))
    for zoom in range(_ZOOMS):
        count = _LATER_GRID if zoom else _FIRST_GRID
        axes = [np.linspace(low, high, count if high > low else 1) for low, high in ranges]
        X, share, theta = np.meshgrid(*axes, indexing="ij", sparse=True)
        results, Y = np.broadcast_arrays(*function(X, share, theta))
        at = np.unravel_index(np.argmax(np.nan_to_num(results, nan=-np.inf)), results.shape)
        if results[at] > best[0]:
            best = float(results[at]), Mechanism(float(axes[0][at[0]]), float(Y[at]), float(axes[2][at[2]]))
        steps = [1.5 * (high - low) / (count - 1) for low, high in ranges]
        ranges = [
            (max(axis[index] - step, low), min(axis[index] + step, high))
            for axis, index, step, (low, high) in zip(axes, at, steps, limits, strict=True)
        ]
    return best


def sliding_length(trial: Trial, changes: Mapping[str, float], H: float, beta: float) -> tuple[float, float]:
    """The base on which the slope just does not slide, and the angle of the wedge that pushes it."""
    low, high = 1e-3 * H, H / math.tan(math.radians(beta)) + 20 * H
    thetas = np.linspace(5, 89, 169)
    for _ in range(4):
        lengths = np.linspace(low, high, 25)
        needed = np.nan_to_num(trial.along.evaluate({**changes, "X": lengths[:, None], "theta_1": thetas}), nan=-np.inf)
        sliding = np.flatnonzero(needed.max(axis=1) > 0)
        at = min(sliding[-1] + 1, 24) if len(sliding) else 0
        low, high = lengths[max(at - 1, 0)], lengths[at]
    return float(high), float(thetas[needed[at].argmax()])
