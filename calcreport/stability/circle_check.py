"""The check of global stability in one case: find or take the circle, work it, draw it, and judge it."""

import math

from calcreport.codes.irc_readings import BISHOP, GLOBAL
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Value
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Column
from calcreport.stability import bishop, spencer
from calcreport.stability.circle_figure import circle_figure
from calcreport.stability.circle_working import Circle, CircleWorking
from calcreport.stability.circles import given_circle
from calcreport.stability.search import UNCONVERGED, Search, search
from calcreport.stability.slices import Slices
from calcreport.stability.slip_section import Section

LEAST_FACTORS = {"static": 1.3, "seismic": 1.1}


def check_circles(
    chapter: Sheet, section: Section, circle: Circle | None = None, required: Value | None = None
) -> None:
    """With no `circle`, search. The case is seismic where the section has a k_h."""
    case, title = ("static", "static") if section.k_h is None else ("seismic", "earthquake")
    part, label = chapter.part(f"Slip circles, {title}", f"global.{case}"), f"Global stability, {title}"
    if required is None:
        required = part.factor("F_min", "Least factor of safety", LEAST_FACTORS[case], GLOBAL)
    if unsolved := [value for value in section.sources() if not value.solved]:
        part.rule(
            "stability",
            label,
            False,
            f"There is no solution, since {unsolved[0].label.lower()} has none",
            GLOBAL,
            kind=Kind.GLOBAL,
        )
        return
    model, found = section.model(), None
    if circle:
        arc = given_circle(model, circle.x.value, circle.y.value, circle.R.value)
    else:
        found = search(model)
        _describe_search(part, section, found, label)
        arc = found.critical or "no trial circle could be solved"
    slices = None if isinstance(arc, str) else Slices(model, arc, exact=True)
    F = math.nan if slices is None else float(bishop.solve(slices, 1e-12)[0])
    if slices is None or not 1e-3 < F < math.inf:
        reason = (
            arc
            if isinstance(arc, str)
            else "nothing drives the circle"
            if F == math.inf
            else "the soil has no strength left"
            if F <= 1e-3
            else "the iteration does not converge"
        )
        part.rule("stability", label, False, f"There is no solution: {reason}", GLOBAL, kind=Kind.GLOBAL)
        return
    part.figure(
        circle_figure(
            section,
            slices,
            found,
            f"The critical circle, {title}, with F = {F:.3f}" if found else f"The given circle, {title}",
        )
    )
    circle = circle or _enter_found(part.part("", detail="full"), part, section, slices)
    sources = [*vars(circle).values(), *section.sources()]
    trial = part.found(
        "bishop.F",
        "Bishop's factor of safety",
        F,
        "",
        BISHOP,
        method="iteration, until the slices give it back",
        inputs=sources,
    )
    working = CircleWorking(part, section, circle, slices, trial)
    part.check(
        "stability",
        label,
        working.F >= required,
        GLOBAL,
        subject="the ground is {} safe against a slip circle",
        kind=Kind.GLOBAL,
    )
    if working.least_m is not None and working.least_m.value < 0.2:
        part.check(
            "divisor",
            f"Bishop's divisor at the toe, below which it overstates safety, {title}",
            working.least_m >= 0.2,
            BISHOP,
            binding=False,
        )
    _cross_check(part, working, spencer.solve(slices), required, title)
    working.tabulate()
    lowest = slices.y.min()
    if section.base_is_assumed and lowest < section.base + 0.02 * (slices.surface.max() - section.base):
        part.not_checked(
            "deeper",
            f"Circles deeper than the assumed firm ground, {title}",
            "The critical circle touches it. Give its true depth.",
            GLOBAL,
        )


def _describe_search(part: Sheet, section: Section, found: Search, label: str) -> None:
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


def _enter_found(quiet: Sheet, part: Sheet, section: Section, slices: Slices) -> Circle:
    arc, method = slices.circles, "searching for the least factor of safety"
    circle = Circle(
        *(
            quiet.found(
                name,
                f"Critical circle: {label}",
                float(number[0]),
                "m",
                GLOBAL,
                method=method,
                inputs=section.sources(),
            )
            for name, label, number in (
                ("x_c", "x of the centre", arc.x),
                ("y_c", "level of the centre", arc.y),
                ("R", "radius", arc.radius),
            )
        )
    )
    part.table(
        "The critical circle",
        [Column("Centre", "x_c", 3), Column("Centre", "y_c", 3), Column("Radius", "R", 3)],
        [list(vars(circle).values())],
    )
    return circle


def _cross_check(
    part: Sheet, working: CircleWorking, solution: spencer.Spencer | None, required: Value, title: str
) -> None:
    label = f"Spencer's method on the same circle, {title}"
    if solution is None:
        part.not_checked(
            "spencer.stability", label, "No slope of the forces between slices balances both force and moment.", GLOBAL
        )
        return
    F = working.work_spencer(part, solution)
    part.check("spencer.stability", label, F >= required, BISHOP, binding=False)
