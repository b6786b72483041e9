"""The steps of a section whose top falls, each worked as a wall of its own on sheets that are thrown away."""

from calcreport.codes.additions import OURS
from calcreport.codes.kinds import OF_THE_TOP, Kind
from calcreport.engine.checks import Check, governing
from calcreport.engine.expression import Value
from calcreport.engine.functions import maximum
from calcreport.engine.roles import DETAILING
from calcreport.engine.sheet import Graph, Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema import steps
from calcreport.structures.reinforced_soil.section.ground_model.water import Stage
from calcreport.structures.reinforced_soil.section.site import Site, sites_of
from calcreport.structures.reinforced_soil.walls.wall import calculate_wall

_CLAUSE = OURS.at("falling top").interpreted(
    "The highest end of a section is not its worst place: further along, a layer near the top can carry more, or have "
    "less on it. So the facing goes down in level steps, and each is worked as a wall of its own, both with the whole "
    "crust and with what is left of it above the facing at the step's lower end. As few of the highest layers go down "
    "with it as will pass, and the highest is lengthened where it would pull out. Slip surfaces, and wedges from "
    "below the four highest layers, are worked at the highest end alone."
)
_METHOD = "working that step as a wall of its own"
_OF_ANCHORAGE = (Kind.PULLOUT, Kind.ANCHORAGE)
# In metres.
_LONGER, _MOST_LONGER = 0.5, 3.0
_TOES, _MOST_FOLLOWERS = 4, 4
# Stands for a check with no solution.
_UNSOLVED = 99.0


def check_steps(sheet: Sheet, site: Site) -> None:
    wall, label = site.typed, "The steps of a falling top"
    if site.stage is not Stage.AS_GIVEN or not (fall := max(map(steps.fall_of, site.parts))):
        return
    if not steps.can_step(wall, site.project) or sheet._graph.status == "fail":
        reason = (
            "The section fails."
            if steps.can_step(wall, site.project)
            else "A tier is checked, drawn and billed with a level top."
        )
        sheet.part("").not_checked("steps.stability", label, reason, _CLAUSE)
        return
    part = sheet.part("The steps of its top", "steps", role=roles.STEPS)
    sources = [sheet["wall.H_f"], part.input("Delta_H", "Fall of the top along the section", fall, _CLAUSE, unit="m")]
    rows: list[list[Cell]] = []
    used: list[Value] = []
    for number, first in enumerate(steps.steps_of(wall), 1):
        step, worst = _settled(site, first)
        own = part.part("", f"{number}", detail="full")
        found = [
            own.found(
                id,
                f"Step {number}: {name}",
                size,
                unit,
                _CLAUSE,
                method=_METHOD,
                inputs=sources,
                symbol=f"{id}_{number}",
            )
            for id, name, size, unit in (
                ("n", "layers that go down with it", step.followers, ""),
                ("x", "length added to the highest layer", step.extra, "m"),
                ("u", "greatest utilisation", _UNSOLVED if worst.utilisation is None else worst.utilisation, ""),
            )
        ]
        used.append(found[-1])
        rows.append(
            [f"{number}", f"{wall.height.value - step.drop:.3f}", _top_layers(wall, step), worst.label, found[-1]]
        )
    widths = {
        "Step": 0.6,
        "Height (m)": 1.1,
        "Its highest layers: number at level (m)": 4.6,
        "Its worst check, counting its own layers": 4.2,
    }
    part.table(
        "Each step, from the highest",
        [*(Column(title, width=width) for title, width in widths.items()), Column("Utilisation", "", 3, 1.2)],
        rows,
        role=roles.STEPS,
    )
    subject = "every step is {} safe"
    part.check(
        "stability", label, (maximum(*used) if used[1:] else used[0]) <= 1, _CLAUSE, subject=subject, kind=Kind.RULE
    )
    if any(value.value > 1 for value in used):
        part.text("Split the section into shorter ones, or give it stronger layers near the top.")


def _settled(site: Site, step: steps.Step) -> tuple[steps.Step, Check]:
    """With the fewest followers and the least added length that pass; or else the last that was tried."""
    count = len(site.typed.layers)
    while (worst := _worst(site, step)).status == "fail":
        if worst.kind in _OF_ANCHORAGE and step.extra < _MOST_LONGER:
            step = step._replace(extra=step.extra + _LONGER)
        elif step.drop and step.followers < count:
            step = step._replace(followers=step.followers + 1 if step.followers < _MOST_FOLLOWERS else count)
        elif worst.kind == Kind.WEDGE and step.extra < _MOST_LONGER:
            step = step._replace(extra=step.extra + _LONGER)
        else:
            break
    return step, worst


def _worst(site: Site, step: steps.Step) -> Check:
    wall, checks = site.typed, list[Check]()
    crust = wall.loads.crust_thickness.value if wall.loads.crust_thickness else 0
    for thinner in dict.fromkeys([0, min(crust, steps.fall_of(wall) * (step.end - step.start))]):
        typed = steps.wall_on(wall, step, thinner)
        walls = [typed if one.name == typed.name else one for one in site.project.walls]
        for own in sites_of(typed, site.project.model_copy(update={"walls": walls})):
            calculate_wall(trial := Sheet(Graph(), ""), own, with_circles=False, toes=_TOES)
            checks += [check for check in trial.checks.values() if _counts(check)]
            if any(check.status == "fail" for check in checks):
                return governing(checks)
    return governing(checks)


def _counts(check: Check) -> bool:
    """A rule that holds is left out, since many are met exactly. So are those that a lower wall cannot worsen."""
    if check.role == DETAILING:
        return check.status == "fail" and check.kind in (Kind.SPACING, Kind.BOTTOM)
    return check.binding and check.status != "not checked" and check.kind not in OF_THE_TOP


def _top_layers(wall: schema.Wall, step: steps.Step) -> str:
    """Those that have gone down, and the first that has not."""
    order = sorted(layer.elevation.value for layer in wall.layers)
    laid = [
        (order.index(layer.elevation.value) + 1, lying)
        for layer, lying in steps.layers_on(wall, step)
        if layer.elevation.value in order
    ]
    words = [f"{number} at {lying.elevation.value:.3f}" for number, lying in laid[::-1][: step.followers + 1]]
    words[0] += f", {step.extra:g} m longer" if step.extra else ""
    return "; ".join(words) + ("; the rest run on" if len(laid) > len(words) else "")
