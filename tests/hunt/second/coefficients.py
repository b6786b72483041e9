"""Closed forms of soil mechanics. Angles are in degrees."""

import math

GAMMA_W = 9.81


def sin(angle):
    return math.sin(math.radians(angle))


def cos(angle):
    return math.cos(math.radians(angle))


def tan(angle):
    return math.tan(math.radians(angle))


def atan(slope):
    return math.degrees(math.atan(slope))


def ratio(demand, capacity):
    if demand <= 0:
        return 0.0
    return float(demand / capacity) if capacity > 0 and math.isfinite(demand) else math.inf


def active(phi, beta=0.0, delta=0.0, batter=0.0, k_h=0.0):
    """Mononobe-Okabe, which is Coulomb's without k_h and Rankine's with phi alone. The batter leans into the fill."""
    lam = atan(k_h)
    if phi - beta - lam < -1e-9:
        return math.inf
    lean = cos(delta - batter + lam)
    root = math.sqrt(sin(phi + delta) * max(sin(phi - beta - lam), 0) / (lean * cos(beta + batter)))
    return cos(phi - lam + batter) ** 2 / (cos(lam) * cos(batter) ** 2 * lean * (1 + root) ** 2)


def bearing_factors(phi):
    """Vesić's N_c, N_q and N_γ."""
    if phi == 0:
        return math.pi + 2, 1.0, 0.0
    N_q = math.exp(math.pi * tan(phi)) * tan(45 + phi / 2) ** 2
    return (N_q - 1) / tan(phi), N_q, 2 * (N_q + 1) * tan(phi)


def tapered(top, deep, depth):
    """Linear over the upper 6 m, and constant below."""
    return top + (deep - top) * min(depth / 6, 1)


def boussinesq(distance, width, depth):
    """The share of a strip's pressure at a depth, at a distance from its centre line."""

    def F_B(x):
        angle = math.atan2(x, depth)
        return 2 / math.pi * (math.sin(angle) * math.cos(angle) + angle)

    return (F_B(distance + width / 2) - F_B(distance - width / 2)) / 2


def overlap(low, high, other_low, other_high):
    return max(min(high, other_high) - max(low, other_low), 0.0)
