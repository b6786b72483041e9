"""The check of slip circles in one case: find or take the circle, work it, draw it, and judge it."""

import math

from calcreport.codes.irc_readings import BISHOP, GLOBAL, KINDS_OF_SLIDE, SPENCER
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Value, reaches
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.geotech.slope_stability.circular.circle_search import UNCONVERGED, Search
from calcreport.geotech.slope_stability.circular.circles import given_circle
from calcreport.geotech.slope_stability.critical import Arc, CriticalSurfaces
from calcreport.geotech.slope_stability.working import roles
from calcreport.geotech.slope_stability.working.circle_working import Circle, CircleWorking
from calcreport.geotech.slope_stability.working.figures import circle_figure
from calcreport.geotech.slope_stability.working.spencer_working import SpencerWorking

_SEARCHING = "searching for the least factor of safety"
_KINDS = {"deep": "Deep, under the pad", "compound": "Compound"}


def check_circles(part: Sheet, least: CriticalSurfaces, circle: Circle | None, required: Value, is_alone: bool) -> None:
    """With no `circle`, search. `is_alone` where no surface of another shape is checked."""
    section, title = least.section, least.section.title
    label, arc = f"Global stability, {title}", _critical(part, least, circle)
    if isinstance(arc, str):
        part.rule(
            "stability", label, False, f"There is no solution: {arc}", GLOBAL, kind=Kind.GLOBAL, role=roles.STABILITY
        )
        return
    caption = f"The given circle, {title}" if circle else f"The critical circle, {title}, with F = {arc.F:.3f}"
    role = roles.ONLY_CIRCLE if is_alone else roles.CIRCLE
    part.figure(circle_figure(section, arc.slices, None if circle else least.circles, caption, role))
    if circle is None:
        circle = _enter_found(part.part("", detail="full"), "Critical circle", arc, section.sources())
        if least.model.blocks:
            _tabulate_kinds(part, least, circle)
        else:
            columns = [Column("Centre", "x_c", 3), Column("Centre", "y_c", 3), Column("Radius", "R", 3)]
            part.table("The critical circle", columns, [list(vars(circle).values())], role=roles.CIRCLES)
    place, method = list(vars(circle).values()), "iteration, until the slices give it back"
    trial = part.found(
        "bishop.F", "Bishop's factor of safety", arc.F, "", BISHOP, method=method, inputs=[*place, *section.sources()]
    )
    working = CircleWorking(part, section, circle, arc.slices, trial)
    subject = "the ground is {} safe against a slip circle"
    part.check(
        "stability",
        label,
        reaches(working.F, required),
        GLOBAL,
        subject=subject,
        kind=Kind.GLOBAL,
        role=roles.STABILITY,
    )
    if working.least_m is not None and working.least_m.value < 0.2:
        label = f"Bishop's divisor at the toe, below which it overstates safety, {title}"
        part.check("divisor", label, working.least_m >= 0.2, BISHOP, binding=False)
    _cross_check(part, working, arc, [*place, trial], required, title)
    working.tabulate()


def _critical(part: Sheet, least: CriticalSurfaces, circle: Circle | None) -> Arc | str:
    """Or why there is none."""
    if circle:
        shape = given_circle(least.model, circle.x.value, circle.y.value, circle.R.value)
        if isinstance(shape, str):
            return shape
        arc: Arc | None = Arc.of(least.model, shape)
    else:
        _describe_search(part, least.circles, f"Global stability, {least.section.title}")
        arc = least.arc
    if arc is None:
        return "no trial circle could be solved"
    if arc.F == math.inf:
        return "nothing drives the circle"
    if math.isnan(arc.F):
        return "the iteration does not converge"
    return arc if arc.F > 1e-3 else "the soil has no strength left"


def _describe_search(part: Sheet, found: Search, label: str) -> None:
    rejected = [f"{count} where it {reason}" for reason, count in found.rejected.items() if count]
    widened = (
        f" It was widened to {2**found.widenings} times its first reach, as the least factor lay at its edge."
        if found.widenings
        else ""
    )
    part.text(
        f"The search solved {len(found.trials)} circles, and rejected {sum(found.rejected.values())}"
        f"{': ' + '; '.join(rejected) if rejected else ''}.{widened}"
    )
    if count := found.rejected.get(UNCONVERGED):
        part.rule(
            "converged",
            f"{label}: convergence",
            False,
            f"{count} circles did not converge, and none of them counts as safe",
            BISHOP,
            kind=Kind.GLOBAL,
        )
    if found.on_boundary:
        part.not_checked(
            "wider", f"{label}: wider circles", "The factor was still falling at the widest search.", GLOBAL
        )


def _enter_found(quiet: Sheet, name: str, arc: Arc, sources: list[Value]) -> Circle:
    shape = arc.slices.circles
    return Circle(
        *(
            quiet.found(id, f"{name}: {label}", float(number[0]), "m", GLOBAL, method=_SEARCHING, inputs=sources)
            for id, label, number in (
                ("x_c", "x of the centre", shape.x),
                ("y_c", "level of the centre", shape.y),
                ("R", "radius", shape.radius),
            )
        )
    )


def _tabulate_kinds(part: Sheet, least: CriticalSurfaces, critical: Circle) -> None:
    rows: list[list[Cell]] = []
    for kind, name in _KINDS.items():
        arc, quiet = least.arcs.get(kind), part.part("", kind, detail="full")
        if arc is None or not math.isfinite(arc.F):
            part.text(f"No {kind} circle fits in this section.")
            continue
        label, sources = f"Least factor of safety of a {kind} circle", least.section.sources()
        F = quiet.found("F", label, arc.F, "", KINDS_OF_SLIDE, method=_SEARCHING, inputs=sources)
        circle = critical if arc is least.arc else _enter_found(quiet, f"Least {kind} circle", arc, [F])
        if kind == "compound" and not arc.slices.anchored.any():
            name += "; it cuts no layer"
        rows.append([name, *vars(circle).values(), F])
    columns = [Column("Centre", "x_c", 3), Column("Centre", "y_c", 3), Column("Radius", "R", 3), Column("", "F", 3)]
    part.table(
        "The least circle of each kind. The lower is worked below",
        [Column("Circle", width=2.5), *columns],
        rows,
        role=roles.CIRCLES,
    )


def _cross_check(
    part: Sheet, working: CircleWorking, arc: Arc, sources: list[Value], required: Value, title: str
) -> None:
    label, slide = f"Spencer's method on the same circle, {title}", arc.slide
    if not (slide.balanced and math.isfinite(slide.F)):
        reason = "No slope of the forces between slices balances both force and moment. Bishop's factor stands for it."
        part.not_checked("spencer.stability", label, reason, GLOBAL)
        return
    method = "iteration, until both force and moment balance"
    F = part.found(
        "spencer.F", "Spencer's factor of safety", slide.F, "", SPENCER, method=method, inputs=sources, symbol="F_S"
    )
    theta = part.found(
        "spencer.theta",
        "Slope of the forces between slices",
        slide.theta,
        "deg",
        SPENCER,
        method="the same iteration",
        inputs=sources,
    )
    SpencerWorking(part, working.slices, F, theta, "spencer")
    part.check("spencer.stability", label, reaches(F, required), BISHOP, binding=False)
