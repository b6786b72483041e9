"""A profile's level at any chainage: straight grades, and the vertical curves between them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from calcreport.engine.operations import Array
from calcreport.project.fields import chainage_text
from calcreport.structures.reinforced_soil.schedule.landxml.document import Node

#: In metres: how far a straight line may stray from a profile. Levels are then rounded to the millimetre.
STRAY = 0.004
#: In metres: chainages this close are one, since each program rounds them in its own way.
CLOSE = 0.011
_MOST_POINTS, _MOST_CURVES, _MOST_CHORDS = 500_000, 2000, 500


@dataclass(frozen=True)
class Parabola:
    """It leaves `level` at `start` on `grade`, which changes by `bend` in each metre."""

    start: float
    end: float
    level: float
    grade: float
    bend: float

    @property
    def turning_point(self) -> float:
        return self.start - self.grade / self.bend

    def at(self, chainages: Array) -> Array:
        along = chainages - self.start
        return self.level + self.grade * along + self.bend * along**2 / 2


@dataclass(frozen=True)
class Arc:
    """`radius` is positive in a sag. `bend` is the greatest change of grade in a metre."""

    start: float
    end: float
    turning_point: float
    turning_level: float
    radius: float
    bend: float

    def at(self, chainages: Array) -> Array:
        sine = (chainages - self.turning_point) / self.radius
        return np.asarray(self.turning_level + self.radius * sine**2 / (1 + np.sqrt(1 - sine**2)))


@dataclass(frozen=True)
class Profile:
    """In metres. `spans` are the lengths of road over which it is known."""

    node: Node
    chainages: Array
    levels: Array
    spans: Sequence[tuple[float, float]]
    curves: Sequence[Parabola | Arc] = ()

    def at(self, chainages: Array) -> Array:
        """The chainages must rise."""
        levels = np.interp(chainages, self.chainages, self.levels)
        for curve in self.curves:
            if curve.start < chainages[-1] and curve.end > chainages[0]:
                within = slice(*np.searchsorted(chainages, (curve.start, curve.end)))
                levels[within] = curve.at(chainages[within])
        return np.asarray(levels)

    @cached_property
    def corners(self) -> Array:
        """The chainages between which it is straight to within STRAY. They include every crest and sag."""
        places = [self.chainages]
        for curve in self.curves:
            places.append(np.linspace(curve.start, curve.end, _chords(curve) + 1))
            places.append(np.clip([curve.turning_point], curve.start, curve.end))
        return np.unique(np.concatenate(places).round(3))


def _chords(curve: Parabola | Arc) -> int:
    """A chord of length c strays from a curve by bend x c^2 / 8."""
    return math.ceil((curve.end - curve.start) * math.sqrt(abs(curve.bend) / (8 * STRAY)))


def read_profile(nodes: Sequence[Node], unit: float) -> Profile:
    """One ProfAlign, or the ProfSurf elements of one name. `unit` is the file's, in metres."""
    return _designed(nodes[0], unit) if nodes[0].kind == "ProfAlign" else _surveyed(nodes, unit)


def _surveyed(nodes: Sequence[Node], unit: float) -> Profile:
    """Two lists of points have a gap between them, unless they meet."""
    lists = [(one, _points(one, unit)) for node in nodes for one in node.children("PntList2D")]
    lists = sorted(((one, points) for one, points in lists if len(points)), key=lambda pair: pair[1][0, 0])
    if not 2 <= (count := sum(len(points) for _, points in lists)) <= _MOST_POINTS:
        raise nodes[0].fault(f"it has {count:,} points, and must have from 2 to {_MOST_POINTS:,}. Export it again")
    spans: list[tuple[float, float]] = []
    for node, points in lists:
        start, end = float(points[0, 0]), float(points[-1, 0])
        if spans and start < spans[-1][1] - CLOSE:
            raise node.fault(f"it overlaps another list of points at {chainage_text(start)}. Export the profile again")
        spans.append((spans.pop()[0] if spans and start < spans[-1][1] + CLOSE else start, end))
    points = np.concatenate([points for _, points in lists])
    millimetres = (1000 * points).round()
    is_new = np.r_[True, np.diff(millimetres, axis=0).any(axis=1)]
    # The two points of an upright step, as at a kerb or a drain, are put a millimetre apart.
    order = np.arange(is_new.sum())
    chainages = (np.maximum.accumulate(millimetres[is_new, 0] - order) + order) / 1000
    return Profile(nodes[0], chainages, points[is_new, 1], spans)


def _points(node: Node, unit: float) -> Array:
    numbers = node.numbers()
    if len(numbers) % 2:
        raise node.fault("its numbers are not in pairs of a station and a level. Export the profile again")
    points = unit * np.array(numbers).reshape(-1, 2)
    for at in np.flatnonzero(points[:, 0] < np.maximum.accumulate(points[:, 0]) - CLOSE)[:1]:
        raise node.fault(
            f"its stations run backward at {chainage_text(float(points[at, 0]))}. Export the profile again"
        )
    return np.asarray(points)


def _designed(profile: Node, unit: float) -> Profile:
    nodes, points = list[Node](), list[tuple[float, float]]()
    for node in profile.children("*"):
        if node.kind not in ("PVI", "ParaCurve", "UnsymParaCurve", "CircCurve"):
            raise node.fault("only PVI, ParaCurve, UnsymParaCurve and CircCurve are read. Export as LandXML 1.2")
        if len(numbers := node.numbers()) != 2:
            raise node.fault("it must hold a station and a level. Export the profile again")
        point = unit * numbers[0], unit * numbers[1]
        if points and node.kind == "PVI" and math.dist(point, points[-1]) < 0.001:
            continue
        if points and point[0] < points[-1][0] + 1e-6:
            order = f"{chainage_text(point[0])} comes after {chainage_text(points[-1][0])}"
            raise node.fault(f"{order}, but the stations must rise. Correct the profile")
        nodes.append(node)
        points.append(point)
    if len(points) < 2 or sum(node.kind != "PVI" for node in nodes) > _MOST_CURVES:
        raise profile.fault(f"it must have two points or more, and at most {_MOST_CURVES} curves. Export it again")
    grades = [(after[1] - before[1]) / (after[0] - before[0]) for before, after in pairwise(points)]
    curves, reach = list[Parabola | Arc](), points[0][0]
    for at, (node, point) in enumerate(zip(nodes, points, strict=True)):
        where = f"the curve at {chainage_text(point[0])}"
        if at in (0, len(grades)):
            if any(node.attribute(key) for key in ("length", "lengthIn", "lengthOut")):
                raise node.fault(f"{where} has no grade on one side of it. Export the whole profile")
            continue
        own = _curves(node, point, grades[at - 1], grades[at], unit)
        if own and (own[0].start < reach - CLOSE or own[-1].end > points[at + 1][0] + CLOSE):
            raise node.fault(f"{where} overlaps the curve or the point next to it. Correct the profile")
        if any(_chords(curve) > _MOST_CHORDS for curve in own):
            raise node.fault(f"{where} is too long and too steep for a road. Check the file's units")
        curves += own
        reach = own[-1].end if own else point[0]
    chainages, levels = np.array(points).T
    return Profile(profile, chainages, levels, [(points[0][0], points[-1][0])], curves)


def _curves(node: Node, point: tuple[float, float], before: float, after: float, unit: float) -> list[Parabola | Arc]:
    """At a point of intersection, between the grades before and after it."""
    if node.kind == "PVI" or abs(after - before) < 1e-9:
        return []
    if node.kind == "CircCurve":
        return _arc(node, point, before, after, unit)
    if node.kind == "ParaCurve":
        first = second = unit * node.needed("length") / 2
    else:
        first, second = unit * node.needed("lengthIn"), unit * node.needed("lengthOut")
    if min(first, second) < 0:
        raise node.fault("its length is negative. Correct the profile")
    if min(first, second) < 1e-6:
        return []
    # The two parabolas meet at the point's chainage, on the grade of the chord between the curve's ends.
    (chainage, level), middle = point, (before * first + after * second) / (first + second)
    return [
        Parabola(chainage - first, chainage, level - before * first, before, (middle - before) / first),
        Parabola(chainage, chainage + second, level + (middle - before) * first / 2, middle, (after - middle) / second),
    ]


def _arc(node: Node, point: tuple[float, float], before: float, after: float, unit: float) -> list[Parabola | Arc]:
    """Programs differ on the sign of the radius, so the grades tell a crest from a sag."""
    first, second = math.atan(before), math.atan(after)
    turn, length = abs(second - first), unit * abs(node.attribute("length") or 0)
    size = unit * abs(node.attribute("radius") or 0) or unit * abs(node.needed("length")) / turn
    if length and abs(length - size * turn) > 0.5 + 0.02 * length:
        raise node.fault(
            f"its radius and grades give a length of {size * turn:.3f} m, and not {length:.3f} m. Correct the profile"
        )
    if size * turn < 1e-6:
        return []
    radius, tangent = math.copysign(size, after - before), size * math.tan(turn / 2)
    start, level = point[0] - tangent * math.cos(first), point[1] - tangent * math.sin(first)
    turning = start - radius * math.sin(first), level - radius * (1 - math.cos(first))
    bend = (1 + max(before**2, after**2)) ** 1.5 / radius
    return [Arc(start, point[0] + tangent * math.cos(second), *turning, radius, bend)]
