"""The check of a slip surface of any shape: the least that was found, or the user's."""

import math

from calcreport.codes.irc_readings import ANY_SHAPE, FALLBACK, GLOBAL, SPENCER
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Value, reaches
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.geotech.slope_stability.critical import Arc, CriticalSurfaces
from calcreport.geotech.slope_stability.noncircular.slide import Slide
from calcreport.geotech.slope_stability.noncircular.spencer import LEAST_DIVISOR
from calcreport.geotech.slope_stability.noncircular.surface_slices import SurfaceSlices
from calcreport.geotech.slope_stability.slip_section import SlipSection
from calcreport.geotech.slope_stability.working import roles
from calcreport.geotech.slope_stability.working.figures import surfaces_figure
from calcreport.geotech.slope_stability.working.slice_working import SliceWorking
from calcreport.geotech.slope_stability.working.spencer_working import SpencerWorking

_SEARCHING = "searching for the surface with the least factor of safety"


def check_least_surface(part: Sheet, least: CriticalSurfaces, required: Value) -> None:
    found, label = least.surfaces, f"Global stability on a surface of any shape, {least.section.title}"
    if not found.slides:
        reason = "There is no solution: no trial surface could be solved"
        part.rule("stability", label, False, reason, ANY_SHAPE, kind=Kind.GLOBAL, role=roles.STABILITY)
        return
    part.text(
        f"The search tried {found.tried} surfaces, starting from the best circles and from wedges along each soil."
        + (" Its first result passed narrowly, so it was made again from more starts." if found.is_close else "")
    )
    _check(part, least.section, found.slides[0], least.arcs, label, required, searched=True)
    if not found.slides[0].balanced and (solved := next((slide for slide in found.slides if slide.balanced), None)):
        part.text(f"Of the surfaces on which Spencer's method has a solution, the least has F = {solved.F:.3f}.")
    if found.on_boundary:
        part.not_checked(
            "wider", f"{label}: wider surfaces", "The factor was still falling at the widest search.", GLOBAL
        )


def check_given_surface(part: Sheet, least: CriticalSurfaces, required: Value) -> None:
    slide, label = least.given, f"Stability on the given surface, {least.section.title}"
    if not isinstance(slide, Slide) or math.isinf(slide.F):
        reason = slide if isinstance(slide, str) else "nothing drives it, or no factor of safety balances its forces"
        part.rule(
            "stability", label, False, f"There is no solution: {reason}", GLOBAL, kind=Kind.GLOBAL, role=roles.STABILITY
        )
        return
    _check(part, least.section, slide, {}, label, required, searched=False)


def _check(
    part: Sheet, section: SlipSection, slide: Slide, arcs: dict[str, Arc], label: str, required: Value, searched: bool
) -> None:
    part.figure(surfaces_figure(section, slide, arcs, searched))
    if slide.balanced:
        name, clause, method = "Spencer's factor of safety", SPENCER, "iteration, until both force and moment balance"
    else:
        name, clause, method = "Factor of safety, by the fallback", FALLBACK, "iteration, until the forces balance"
    F = part.found(
        "F",
        name,
        slide.F,
        "",
        ANY_SHAPE if searched else clause,
        method=f"{_SEARCHING}; {method}" if searched else method,
        inputs=section.sources(),
    )
    method = "the same iteration" if slide.balanced else "taking the slope of the chord, within its limit"
    theta = part.found(
        "theta", "Slope of the forces between slices", slide.theta, "deg", clause, method=method, inputs=[F]
    )
    _tabulate_vertices(part, slide, F, _SEARCHING if searched else "cutting the given surface off at the ground")
    slices = SliceWorking(part, section, slide.slices, [F], SPENCER)
    rows: list[list[Cell]] = [
        [section.layers[number - 1].name, f"{slide.slices.cut_slices()[0, number - 1] + 1}", *values]
        for number, _, values in slices.cut_layers(part, "surface")
    ]
    if rows:
        names = ["L_e", *["z"] * (len(rows[0]) - 5), "T_D", "T"]
        columns = [Column("Cut", width=2), Column("In slice"), *(Column("", name, 2) for name in names)]
        part.table("Forces in the layers that the surface cuts", columns, rows, role=roles.CUT_LAYERS)
    SpencerWorking(part, slices, F, theta).take_moments(slide.balanced)
    slices.tabulate(("H", "Z", "s", "t", "M"), {}, "from the toe" if slide.slices.way[0] > 0 else "from the left")
    part.check(
        "stability",
        label,
        reaches(F, required),
        GLOBAL,
        subject="the ground is {} safe on this surface",
        kind=Kind.GLOBAL,
        role=roles.STABILITY,
    )
    if not slide.balanced:
        reason = (
            "Spencer's method has no solution on this surface. Its factor is the fallback's, from the forces alone."
        )
        part.not_checked("moment", f"{label}: balance of moments", reason, FALLBACK)
    if slide.least_m < LEAST_DIVISOR:
        statement = f"One slice's is {slide.least_m:.2f}, under {LEAST_DIVISOR}, so the factor may be far out"
        part.rule("divisor", f"{label}: Spencer's divisor", False, statement, SPENCER, binding=False)


def _tabulate_vertices(part: Sheet, slide: Slide, F: Value, method: str) -> None:
    if not isinstance(slide.slices, SurfaceSlices):
        shape = slide.slices.circles  # type: ignore[attr-defined]
        part.text(
            f"No other shape is less safe than the circle with its centre at x = {shape.x[0]:.3f} m, "
            f"y = {shape.y[0]:.3f} m, and a radius of {shape.radius[0]:.3f} m."
        )
        return
    quiet, shape = part.part("", detail="full"), slide.slices.surfaces
    points = list(enumerate(zip(*slide.placed(shape.x[0], shape.y[0]), strict=True), 1))
    for first in range(0, len(points), 12):
        chosen = points[first : first + 12]
        rows: list[list[Cell]] = [
            [
                axis,
                *(
                    quiet.found(
                        f"{axis}_{number}",
                        f"{axis} of vertex {number}",
                        round(float(point[at]), 3) + 0.0,
                        "m",
                        GLOBAL,
                        method=method,
                        inputs=[F],
                    )
                    for number, point in chosen
                ),
            ]
            for at, axis in enumerate("xy")
        ]
        columns = [Column("Vertex"), *(Column(f"{number}", decimals=3) for number, _ in chosen)]
        part.table("The surface, from its toe", columns, rows, role=roles.VERTICES)
