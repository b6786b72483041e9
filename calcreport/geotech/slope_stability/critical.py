"""The critical circles and the critical surface of a section. Each is searched for when it is first asked."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from calcreport.geotech.slope_stability.circular import bishop
from calcreport.geotech.slope_stability.circular.circle_search import UNCONVERGED, Search, search
from calcreport.geotech.slope_stability.circular.circle_slices import CircleSlices
from calcreport.geotech.slope_stability.circular.circles import Circles
from calcreport.geotech.slope_stability.depth import is_deep
from calcreport.geotech.slope_stability.loading import Cases, cases_with
from calcreport.geotech.slope_stability.model import Line, Model, Viewpoint
from calcreport.geotech.slope_stability.noncircular.given_surface import given_slide
from calcreport.geotech.slope_stability.noncircular.slide import Slide, in_order
from calcreport.geotech.slope_stability.noncircular.surface_search import Found, search_surfaces
from calcreport.geotech.slope_stability.slip_section import SlipSection


@dataclass(frozen=True)
class Arc:
    """One circle, solved exactly by Bishop's method."""

    slices: CircleSlices
    F: float

    @classmethod
    def of(cls, model: Model, circle: Circles) -> "Arc":
        slices = CircleSlices(model, circle, exact=True)
        return cls(slices, float(bishop.solve(slices, 1e-12)[0]))

    @cached_property
    def slide(self) -> Slide:
        return Slide.of(self.slices, any_slope=True)


class CriticalSurfaces:
    def __init__(self, section: SlipSection, ample: float = math.inf, peers: Iterable[SlipSection] = ()) -> None:
        """The search for any shape stops once it is plain that F is `ample` times what is required.

        `peers` are the cases that will be asked for too. It is quicker to search them together, and changes no result.
        """
        self.section, self.model, self._ample = section, section.model(), ample
        self._frames = section.viewpoints or (None,)
        self._cases = cases_with(self.model, (peer.model() for peer in peers))
        self._own = self._cases.index(self.model)

    def _seen_from(self, frame: Viewpoint | None) -> Cases:
        return tuple(model.seen_from(frame) for model in self._cases)

    @cached_property
    def circles(self) -> Search:
        frame = self._frames[0]
        found = search(self._seen_from(frame))[self._own]
        return found.back_from(frame) if frame else found

    @cached_property
    def arcs(self) -> dict[str, Arc]:
        """The critical "deep" and "compound" circles of a wall; or a slope's one, with no name."""
        deep = is_deep(self.model, self.circles.circles)
        kinds = {"deep": deep, "compound": ~deep} if self.model.blocks else {"": ~deep}
        return {
            kind: Arc.of(self.model, circle) for kind, rows in kinds.items() if (circle := self.circles.critical(rows))
        }

    @property
    def arc(self) -> Arc | None:
        return min(self.arcs.values(), key=lambda arc: -1 if math.isnan(arc.F) else arc.F, default=None)

    @cached_property
    def shapes(self) -> Found:
        """What the search for surfaces of any shape finds by itself."""
        enough = self._ample * self.model.required
        found = [(frame, search_surfaces(self._seen_from(frame), None, enough)[self._own]) for frame in self._frames]
        slides = in_order(replace(slide, frame=frame) for frame, one in found for slide in one.slides)
        tried, on_boundary = sum(one.tried for _, one in found), any(one.on_boundary for _, one in found)
        is_ample, is_close = all(one.is_ample for _, one in found), any(one.is_close for _, one in found)
        return Found(slides, tried, on_boundary, found[0][1].near, is_ample, is_close)

    @cached_property
    def surfaces(self) -> Found:
        """A circle is a surface too, so Spencer's factor on the critical circles is among them."""
        slides = list(self.shapes.slides)
        least_F = min((slide.F for slide in slides), default=self._ample * self.model.required)
        circles = [arc.slide for arc in self.arcs.values() if arc.slide.balanced and math.isfinite(arc.slide.F)]
        # Where a circle beats the search, the search has missed that place, and starts again from there.
        for circle in (circle for circle in circles if circle.F < least_F):
            slides += self._near(circle)
        slides += circles
        return replace(self.shapes, slides=in_order(slides))

    def _near(self, circle: Slide) -> list[Slide]:
        way = int(circle.slices.way[0])
        return [
            replace(slide, frame=frame)
            for frame in self._frames
            if (frame.way if frame else 1) == way
            for slide in search_surfaces((self.model.seen_from(frame),), _seen(circle, frame))[0].slides
        ]

    @cached_property
    def given(self) -> Slide | str | None:
        return given_slide(self.model, self.section.surface) if self.section.surface else None

    @property
    def circles_pass(self) -> bool:
        sound = self.arc is not None and not self.circles.rejected.get(UNCONVERGED)
        return sound and all(self.model.required <= arc.F for arc in self.arcs.values())

    @property
    def short(self) -> list[Slide]:
        """The surfaces that fall short, from the worst."""
        slides = [*self.surfaces.slides, *([self.given] if isinstance(self.given, Slide) else [])]
        return in_order(slide for slide in slides if slide.F < self.model.required)


def _seen(slide: Slide, frame: Viewpoint | None) -> Line:
    points = list(zip(*(axis.tolist() for axis in slide.base), strict=True))
    return tuple(frame.of(*point) for point in points[:: frame.way]) if frame else tuple(points)
