"""Spencer's method on many surfaces at once: parallel forces between slices, with force and moment in balance.

The unknowns are f = 1/F and λ = tan θ. The net force on a slice from its neighbours has the level part
(a₀ + a₁·f + a₂·f²)/(1 + tan α·tan φ·f + λ·(tan α − tan φ·f)).
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.model import Index, Mask
from calcreport.geotech.slope_stability.slices import Slices, dot, load_on

#: Below this divisor m, a slice's normal force means nothing.
LEAST_DIVISOR = 0.2

#: Where Spencer has no solution, the forces between slices follow the chord, at no more than this angle.
STEEPEST_FALLBACK = 20

# Forces that lean against the slope would shear each slice the way that it already moves, and give an F far too low.
_SCANNED = np.tan(np.radians(np.r_[-0.15, 2:81:2]))
_BACKWARD = -np.tan(np.radians(np.r_[0:31:2]))
_FALLBACK = np.tan(np.radians(STEEPEST_FALLBACK))
# Beyond 45° the moment hardly fixes θ, and a search would feed on the error of the slices.
_STEEPEST_TRIED = 1.0
# Of the last step. The error that is left is about its square.
_EXACT, _FOR_A_SCAN, _ROUGH = 1e-7, 1e-4, 1e-2
# For an exact solution, an estimate, and an estimate that starts from a like surface's.
_MOST_ROUNDS, _FEW_ROUNDS, _FEWEST_ROUNDS = 28, 7, 3
# The first λ, as a share of the chord's slope.
_FIRST_SLOPE = 0.7
# One step of Newton's method turns θ by no more than this, in radians, and multiplies f by no more than these.
_GREATEST_TURN, _LEAST_GROWTH, _GREATEST_GROWTH = 0.3, 0.6, 1.6
# f is kept below this share of the value at which a divisor vanishes.
_SHORT_OF_THE_POLE = 0.97
# A surface whose θ presses on a bound is given up once f changes by less than this share in a step.
_STEADY = 0.02
# In radians: how far below θ = 0 a search may keep a surface's balance.
_FARTHEST_BEYOND = 0.15
# Settled surfaces are dropped from the arrays once fewer than this share are still going. It only saves time.
_WORTH_DROPPING = 0.6
# Floors that keep a division finite: in general, and for the divisor at a layer.
_TINY, _LEAST_AT_A_LAYER = 1e-9, 1e-3
# In metres: water that is shallower than this is none.
_DRY = 1e-6
# A factor of safety above 1000 is taken as no slide at all.
_LEAST_INVERSE_F = 1e-3
# In kN/m: the strength of a slice that has no height but for rounding.
_NOTHING = 1e-10


@dataclass(frozen=True)
class Solution:
    """(surface). F is infinite where nothing drives, or where no balance leaves every divisor positive."""

    F: Array
    #: The slope of the forces between slices, in degrees.
    theta: Array
    #: False where only the forces balance.
    balanced: Mask
    least_m: Array


class Terms:
    """What the balance of each slice needs, as (slice, surface). Arms are from the left end, uphill and up."""

    def __init__(self, table: Array, moments: Array) -> None:
        self._table, self._moments = table, moments
        self.a_0, self.a_1, self.a_2 = table[0], table[1], table[2]
        self.tan_alpha, self.tan_phi, self.cos, self._arms = table[3], table[4], table[5], table[6:]
        #: (surface): the moment of the level loads about the middles of their bases is m₀ + m₁·f.
        self.m_0, self.m_1 = moments[0], moments[1]

    def __getitem__(self, rows: Index) -> Self:
        return type(self)(self._table.take(rows, axis=2), self._moments.take(rows, axis=1))

    def balance(self, f: Array, slope: Array) -> tuple[Array, Array, Array]:
        """The force and the moment left over, each as three rows: itself, its rate with f, and its rate with λ.

        Then the level force between slices, summed along the surface.
        """
        grip = self.tan_phi * f
        across = grip - self.tan_alpha
        grip *= self.tan_alpha
        grip += 1
        grip -= across * slope
        inverse = np.reciprocal(grip, out=grip)
        parts = np.empty((3, *grip.shape))
        Z, by_f, by_slope = parts[0], parts[1], parts[2]
        np.multiply(self.a_2, f, out=by_f)
        np.add(by_f, self.a_1, out=Z)
        by_f += Z
        Z *= f
        Z += self.a_0
        Z *= inverse
        np.subtract(self.tan_alpha, slope, out=by_slope)
        by_slope *= self.tan_phi
        by_slope *= Z
        by_f -= by_slope
        np.multiply(Z, across, out=by_slope)
        parts[1:] *= inverse
        levers = np.einsum("kji,mji->mki", parts, self._arms)
        moment, thrust = levers[1] - levers[0] * slope, levers[0, 0]
        moment[0] -= self.m_0 + self.m_1 * f
        moment[1] -= self.m_1
        moment[2] -= thrust
        return np.add.reduce(parts, axis=1), moment, thrust

    def pole(self, slope: Array) -> Array:
        """The f at which the first divisor falls to nothing."""
        fall = (slope - self.tan_alpha) * self.tan_phi / np.maximum(1 + self.tan_alpha * slope, _TINY)
        return np.asarray(1 / np.maximum((fall * (abs(self.a_1) > _NOTHING)).max(axis=0), _TINY))

    def least_divisor(self, f: Array, slope: Array) -> Array:
        """Of m = cos(α − θ) + sin(α − θ)·tan φ/F, over the slices that have any strength."""
        m = (1 + self.tan_alpha * slope + (self.tan_alpha - slope) * self.tan_phi * f) * self.cos
        return np.asarray(np.where(abs(self.a_1) > _NOTHING, m, np.inf).min(axis=0) / np.sqrt(1 + slope * slope))


def level_loads(slices: Slices) -> tuple[Array, Array]:
    """What pushes each slice the way of sliding, and for each surface its moment about the middles of the bases."""
    model, k_h = slices.model, slices.loading.k_h
    push, moment = k_h[:, None] * slices.soil_weight, np.zeros(len(slices.b))
    if slices.loading.is_seismic:
        moment += k_h * dot(slices.b, slices.stress_moment())
    for load in model.loads:
        if load.horizontal:
            share = load.horizontal * load_on(slices.edges, load)
            push += share
            moment += dot(share, load.y - slices.y)
    if model.water or model.crack_is_wet:
        heads, depth, level = water_at_ends(slices)
        push -= model.gamma_w * heads * slices.rise * slices.way[:, None]
        rows, upper = np.arange(len(push)), np.where(slices.way > 0, slices.last, 0)
        for sign, at in ((1, 0), (-1, 1)):
            thrust = sign * model.gamma_w * depth[:, at] ** 2 / 2
            push[rows, upper] += thrust
            moment += thrust * (level[:, at] - slices.y[rows, upper])
    return push, moment


def water_at_ends(slices: Slices) -> tuple[Array, Array, Array]:
    """Water that stands at the toe presses level on each base below it, and stays out of the forces between slices.

    Gives that head on each base. Then, for the upper end, the depth of water and that of the toe's, and their levels.
    """
    depth, _, _ = slices.end_thrusts()
    order = np.where(slices.way[:, None] > 0, [0, 1], [1, 0])
    depth, ends = (np.take_along_axis(pair, order, axis=1) for pair in (depth, slices.ends))
    pond = np.where(depth[:, :1] > _DRY, ends[:, :1] + depth[:, :1], -np.inf)
    upper = np.c_[depth[:, 1], np.maximum(pond - ends[:, 1:], 0)]
    return np.maximum(pond - slices.y, 0), upper, ends[:, 1:] + upper / 3


def terms_of(slices: Slices) -> Terms:
    model, (count, width) = slices.model, slices.b.shape
    table, moments = np.empty((8, width, count)), np.zeros((2, count))
    a_0, a_1, a_2, tan_alpha, tan_phi, cos, s, t = (table[at].T for at in range(8))
    cos[:] = slices.cos
    np.divide(slices.sin, cos, out=tan_alpha)
    np.multiply(slices.tan_phi, slices.b > 0, out=tan_phi)
    push, moments[0] = level_loads(slices)
    hold: Any = 0
    if model.layers:
        tension, at = slices.tension, slices.cut_slices().T * count + np.arange(count)
        hold = np.bincount(at.ravel(), tension.T.ravel(), push.size).reshape(width, count).T
        held = dot(tension, slices.y.T.take(at).T - model.layer_table[0])
        moments[int(not model.active_reinforcement)] += held
        if model.active_reinforcement:
            push, hold = push - hold, 0
    np.negative(slices.W * tan_alpha + push, out=a_0)
    np.multiply(slices.W - push * tan_alpha, tan_phi, out=a_1)
    a_1 += hold
    if np.any(bond := slices.c if slices.u is None else slices.c - slices.u * tan_phi):
        a_1 += bond * slices.b / (cos * cos)
    np.multiply(hold * tan_alpha, tan_phi, out=a_2)
    np.multiply(slices.x - slices.edges[:, :1], slices.way[:, None], out=s)
    np.subtract(slices.y, slices.ends[:, :1], out=t)
    return Terms(table, moments)


def solve(slices: Slices, any_slope: bool = False) -> Solution:
    """Exactly, with a scan of every θ where Newton's method fails, and the fallback where that does.

    With `any_slope`, for a surface that no search has shaped, θ may lean against the slope as a last resort.
    """
    terms, chord = terms_of(slices), _chord(slices)
    with np.errstate(all="ignore"):
        slope = np.minimum(_FIRST_SLOPE * chord, _STEEPEST_TRIED)
        f, slope, balanced = _newton(terms, _first_guess(terms, slope), slope, _EXACT, _SCANNED)
        balanced &= terms.least_divisor(f, slope) > 0
        for slopes in (_SCANNED, _BACKWARD) if any_slope else (_SCANNED,):
            if len(rows := np.flatnonzero(~balanced)):
                f[rows], slope[rows], balanced[rows] = _scan(terms[rows], slopes)
        if len(rows := np.flatnonzero(~balanced)):
            slope[rows] = np.minimum(chord[rows], _FALLBACK)
            f[rows] = _forces_alone(terms[rows], slope[rows], _EXACT)
        return _solution(terms, f, slope, balanced)


def estimate(slices: Slices, held: Mask | None = None, price: float = 6, like: Array | None = None) -> Solution:
    """For a search. Those that are `held` get the fallback, and with none given, all that do not balance.

    A surface that balances just below θ = 0 pays `price`, as a share of F for each radian. `like` holds a row of F
    and θ for each, from a like surface; an infinite F is no help.
    """
    terms, chord = terms_of(slices), _chord(slices)
    fallback, fixed = np.minimum(chord, _FALLBACK), np.zeros(len(chord), dtype=bool) if held is None else held
    with np.errstate(all="ignore"):
        slope, most = np.where(fixed, fallback, _FIRST_SLOPE * np.minimum(chord, _STEEPEST_TRIED)), _FEW_ROUNDS
        if like is None:
            f = _first_guess(terms, slope)
        else:
            f, known, most = 1 / like[:, 0], np.isfinite(like[:, 0]), _FEWEST_ROUNDS
            slope = np.where(known & ~fixed, np.tan(np.radians(like[:, 1])), slope)
            f = f if known.all() else np.where(known, f, _first_guess(terms, slope))
        f, slope, settled = _newton(terms, f, slope, _ROUGH, (0, _STEEPEST_TRIED), fixed, price, most)
        f[~settled] = np.nan
        if held is None and len(rows := np.flatnonzero(~settled)):
            f[rows], slope[rows] = _forces_alone(terms[rows], fallback[rows], _ROUGH), fallback[rows]
        return _solution(terms, f, slope, settled & ~fixed)


def surplus(slices: Slices, F: float, theta: Array) -> tuple[Array, Array]:
    """At this F and θ: the force that each surface has to spare, and what each passive layer's unit of force adds."""
    terms, f, slope = terms_of(slices), 1 / F, np.tan(np.radians(theta))
    rows, cuts = np.arange(len(slope))[:, None], slices.cut_slices()
    a, grip = terms.tan_alpha[cuts, rows], terms.tan_phi[cuts, rows] * f
    worth = f * (1 + a * grip) / np.maximum(1 + a * grip + slope[:, None] * (a - grip), _LEAST_AT_A_LAYER)
    return terms.balance(np.full(len(slope), f), slope)[0][0], worth


def _solution(terms: Terms, f: Array, slope: Array, balanced: Mask) -> Solution:
    least_m = terms.least_divisor(f, slope)
    F = np.where((f > _LEAST_INVERSE_F) & (least_m > 0), 1 / f, np.inf)
    return Solution(F, np.degrees(np.arctan(slope)), balanced, least_m)


def _chord(slices: Slices) -> Array:
    """Its slope, up from the toe."""
    rise = (slices.ends[:, 1] - slices.ends[:, 0]) * slices.way
    return np.asarray(np.maximum(rise, 0) / (slices.edges[:, -1] - slices.edges[:, 0]))


def _first_guess(terms: Terms, slope: Array) -> Array:
    """The f that balances force, with no friction in the divisors."""
    weight = 1 / np.maximum(1 + terms.tan_alpha * slope, LEAST_DIVISOR)
    driving, resisting = -dot(terms.a_0.T, weight.T), dot(terms.a_1.T, weight.T)
    return np.asarray((driving / np.maximum(resisting, _TINY)).clip(_LEAST_INVERSE_F, 1 / _LEAST_INVERSE_F))


def _newton(
    terms: Terms,
    f: Array,
    slope: Array,
    tolerance: float,
    span: Array | tuple[float, float],
    held: Mask | None = None,
    price: float = 0,
    most_rounds: int = _MOST_ROUNDS,
) -> tuple[Array, Array, Mask]:
    """f, λ, and whether they settled. Where λ is `held`, only the forces are balanced."""
    found_f, found_slope, settled = f.copy(), slope.copy(), np.zeros(len(f), dtype=bool)
    rows, going = np.arange(len(f)), np.ones(len(f), dtype=bool)
    free, (low, high) = going.copy() if held is None else ~held, sorted((span[0], span[-1]))
    for round in range(most_rounds):
        if tolerance < _ROUGH:
            f = np.minimum(f, _SHORT_OF_THE_POLE * terms.pole(slope))
        force, moment, thrust = terms.balance(f, slope)
        # Along the path on which the forces balance, the moment depends on λ alone.
        force, scale = force[::2] / -force[1], 1 + slope * slope
        moment = moment[::2] + moment[1] * force
        step, drift, rate = force[0], force[1], moment[1]
        turn = np.where(free, moment[0] / -(rate * scale), 0)
        turned = _clipped(slope + scale * _clipped(turn, -_GREATEST_TURN, _GREATEST_TURN), low, high)
        change, slope = turned - slope, turned
        step = (step + drift * change) / f
        f = f * _clipped(1 + step, _LEAST_GROWTH, _GREATEST_GROWTH)
        # None ends on its first step, so that where it started hardly shows in where it ends.
        if not round:
            continue
        size, turn = np.abs(step), np.abs(turn)
        done = going & (np.maximum(size, turn) < tolerance)
        # A balance just beyond a bound must not pass for one on it.
        if np.count_nonzero(stuck := going & (change == 0) & (turn > tolerance / 100)):
            stuck &= size < _STEADY
            done &= ~stuck
            going &= ~stuck
            if price:
                # Deep in clay critical surfaces balance at θ = 0. One just beyond is kept, at a price that leads back.
                beyond = stuck & (slope == 0) & (turn < _FARTHEST_BEYOND)
                f, done = np.where(beyond, f / (1 + price * turn), f), done | beyond
        # Of two roots, the true one is where tilting the forces between slices turns the mass their way.
        at = rows[done]
        found_f[at], found_slope[at], settled[at] = f[done], slope[done], ~(free & (rate * thrust > 0))[done]
        going &= ~done & (f > _LEAST_INVERSE_F / 2)
        if not len(at := going.nonzero()[0]):
            break
        if len(at) < _WORTH_DROPPING * len(going):
            terms, f, slope, rows, free, going = terms[at], f[at], slope[at], rows[at], free[at], going[at]
    return found_f, found_slope, settled


def _clipped(values: Array, low: float, high: float) -> Array:
    """Quicker than `np.clip` on short arrays."""
    return np.minimum(np.maximum(values, low), high)


def _forces_alone(terms: Terms, slope: Array, tolerance: float) -> Array:
    """f at a given λ, or NaN."""
    held, most = np.ones(len(slope), dtype=bool), _FEW_ROUNDS if tolerance == _ROUGH else _MOST_ROUNDS
    f, _, settled = _newton(terms, _first_guess(terms, slope), slope, tolerance, (-np.inf, np.inf), held, 0, most)
    return np.where(settled, f, np.nan)


def _scan(terms: Terms, slopes: Array) -> tuple[Array, Array, Mask]:
    """The flattest balance."""
    count, angles = len(terms.m_0), len(slopes)
    every, slope = terms[np.arange(count).repeat(angles)], np.tile(slopes, count)
    f = _forces_alone(every, slope, _FOR_A_SCAN)
    _, moment, thrust = every.balance(f, slope)
    left = np.where(every.least_divisor(f, slope) > 0, moment[0], np.nan).reshape(count, angles)
    f, rows, crosses = f.reshape(count, angles), np.arange(count), left[:, 1:] * left[:, :-1] <= 0
    crosses &= np.diff(left) * np.diff(slopes) * thrust.reshape(count, angles)[:, 1:] <= 0
    at = crosses.argmax(axis=1)
    part = np.nan_to_num(left[rows, at] / (left[rows, at] - left[rows, at + 1]))
    between = f[rows, at] + part * (f[rows, at + 1] - f[rows, at]), slopes[at] + part * np.diff(slopes)[at]
    f, slope, balanced = _newton(terms, *between, _EXACT, slopes)
    return f, slope, balanced & crosses.any(axis=1) & (terms.least_divisor(f, slope) > 0)
