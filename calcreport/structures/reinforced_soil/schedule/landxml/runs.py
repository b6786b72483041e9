"""The road and the ground on one side: where there is a wall, and the fewest stations that describe it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from calcreport.engine.operations import Array
from calcreport.structures.reinforced_soil.schedule.landxml.profiles import STRAY, Profile

Span = tuple[float, float]

# In metres. Rough ground is followed less closely, by these steps, until its stations are few enough.
_BELOW = (STRAY, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5)


@dataclass(frozen=True)
class Side:
    name: str
    design: Profile
    ground: Profile
    #: What is added to the design profile, to give the road's level at the wall.
    offset: float

    def road(self, chainages: Array) -> Array:
        return self.design.at(chainages) + self.offset

    def rise(self, chainages: Array) -> Array:
        """Of the road above the ground."""
        return self.road(chainages) - self.ground.at(chainages)

    def corners(self, span: Span) -> Array:
        return np.union1d(_within(self.design.corners, span), _within(self.ground.corners, span))

    def known(self) -> list[Span]:
        """Where both profiles are."""
        shared = ((max(a[0], b[0]), min(a[1], b[1])) for a in self.design.spans for b in self.ground.spans)
        return [(round(start, 3), round(end, 3)) for start, end in shared if end - start > 0.002]

    def above(self, span: Span, least: float, reaching: float) -> Iterator[Span]:
        """Where the road is at least so far above the ground, if it is `reaching` a greater height somewhere."""
        places = self.corners(span)
        rise = self.rise(places)
        edges = np.flatnonzero(np.diff(np.r_[False, rise >= least - 1e-9, False]))
        for first, beyond in edges.reshape(-1, 2).tolist():
            if rise[first:beyond].max() >= reaching:
                yield (
                    self._crossing(places[first], places[max(first - 1, 0)], least),
                    self._crossing(places[beyond - 1], places[min(beyond, len(places) - 1)], least),
                )

    def _crossing(self, inside: float, outside: float, least: float) -> float:
        """The last millimetre at which there is still a wall."""
        while abs(outside - inside) > 0.0015:
            middle = round((inside + outside) / 2, 3)
            is_inside = self.rise(np.array([middle]))[0] >= least - 1e-9
            inside, outside = (middle, outside) if is_inside else (inside, middle)
        return float(inside)

    def stations(self, span: Span, most: int) -> tuple[Array, float] | None:
        """Their chainages, and how far their ground may lie below the true one. It is never above by more than STRAY.

        None where more are needed than `most`.
        """
        places, fixed = self.corners(span), _within(self.design.corners, span)
        ground, road = self.ground.at(places), self.road(places)
        # A design profile that was taken from a surface has more corners than its shape needs.
        kept = np.searchsorted(places, fixed).tolist()
        if not self.design.curves:
            kept = _thinned(places, road, [0, len(places) - 1], STRAY, most, keeps_crests=True) or kept
        for below in _BELOW:
            if chosen := _thinned(places, ground, kept, below, most):
                return places[chosen], below
        return None


def _within(chainages: Array, span: Span) -> Array:
    inner = chainages[np.searchsorted(chainages, span[0] + 1e-4) : np.searchsorted(chainages, span[1] - 1e-4)]
    return np.asarray(np.r_[span[0], inner, span[1]])


def _thinned(
    places: Array, levels: Array, fixed: list[int], below: float, most: int, keeps_crests: bool = False
) -> list[int]:
    """By Douglas and Peucker's method, and with every hollow that is lower than the points on either side of it."""
    kept, pending = list(fixed), list(pairwise(fixed))
    while pending and len(kept) <= most:
        first, last = pending.pop()
        own = levels[first : last + 1]
        above = np.interp(places[first : last + 1], places[[first, last]], own[[0, -1]]) - own
        # The road is held twice as close, since the stations of the ground will move its line.
        excess = np.maximum(above / STRAY, -above / below) * (2 if keeps_crests else 1)
        if own.min() < min(own[0], own[-1]) - 5e-4:
            split = first + int(own.argmin())
        elif keeps_crests and own.max() > max(own[0], own[-1]) + 5e-4:
            split = first + int(own.argmax())
        elif excess.max() > 1:
            split = first + int(excess.argmax())
        else:
            continue
        kept.append(split)
        pending += [(first, split), (split, last)]
    return sorted(kept) if len(kept) <= most else []
