"""One slip surface, solved exactly by Spencer's method."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.model import Viewpoint
from calcreport.geotech.slope_stability.noncircular import spencer
from calcreport.geotech.slope_stability.slices import Slices


@dataclass(frozen=True)
class Slide:
    #: Makes its slices when they are first asked for. Of those that a search ends on, few are.
    cut: Callable[[], Slices]
    #: Infinite where even the fallback has no solution.
    F: float
    theta: float
    #: False where Spencer has no solution, and F is the fallback's.
    balanced: bool
    least_m: float
    #: From which the slices are measured.
    frame: Viewpoint | None = None

    @classmethod
    def of(cls, slices: Slices, frame: Viewpoint | None = None, any_slope: bool = False) -> "Slide":
        return cls.among(spencer.solve(slices, any_slope), 0, lambda: slices, frame)

    @classmethod
    def among(
        cls, solved: spencer.Solution, at: int, cut: Callable[[], Slices], frame: Viewpoint | None = None
    ) -> "Slide":
        """One of several that were solved together."""
        F, theta, least_m = (float(numbers[at]) for numbers in (solved.F, solved.theta, solved.least_m))
        return cls(cut, F, theta, bool(solved.balanced[at]), least_m, frame)

    @property
    def slices(self) -> Slices:
        return self.cut()

    def placed(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Points of the slices, in the section's own axes."""
        return self.frame.back(x, y) if self.frame else (x, y)

    @property
    def base(self) -> tuple[Array, Array]:
        return self.placed(self.slices.edges[0], self.slices.levels[0])

    @property
    def outline(self) -> tuple[Array, Array]:
        """Its own vertices, where it has any."""
        shape = getattr(self.slices, "surfaces", None)
        return self.base if shape is None else self.placed(shape.x[0], shape.y[0])


def in_order(slides: Iterable[Slide]) -> list[Slide]:
    """From the least F. Those that differ only in their last bits keep their order."""
    return sorted(slides, key=lambda slide: round(slide.F, 9))
