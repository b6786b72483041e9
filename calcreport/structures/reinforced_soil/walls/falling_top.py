"""The steps of a section whose top falls, each worked as a wall of its own on sheets that are thrown away."""

from collections.abc import Iterator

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
from calcreport.structures.reinforced_soil.schema.cover import Pairing
from calcreport.structures.reinforced_soil.section.ground_model.water import Stage
from calcreport.structures.reinforced_soil.section.site import Site, sites_of
from calcreport.structures.reinforced_soil.walls.closing import under_falling_road
from calcreport.structures.reinforced_soil.walls.conditions import UNSOLVED, facing, with_wall
from calcreport.structures.reinforced_soil.walls.partial import check_the_top
from calcreport.structures.reinforced_soil.walls.wall import calculate_wall

_CLAUSE = OURS.at("falling top").interpreted(
    "The highest end of a section is not its worst place: further along, a layer near the top can carry more, or have "
    "less on it. So the facing goes down in level steps, and each is worked as a wall of its own, both with the whole "
    "crust and with what is left of it above the facing at the step's lower end. As few of the highest layers go down "
    "with it as will pass, and the highest is lengthened where it would pull out. Slip surfaces, and wedges from "
    "below the four highest layers, are worked at the highest end alone."
)
_WITH_STATIONS = _CLAUSE.interpreted(
    f"{_CLAUSE.interpretation} The stability of the whole block is calculated at the highest step and the lowest. On "
    "the steps between, every layer is checked under the whole crust, and the highest ones under the thinner crust too."
)
_METHOD = "working that step as a wall of its own"
_OF_ANCHORAGE = (Kind.PULLOUT, Kind.ANCHORAGE)
# In metres.
_LONGER, _MOST_LONGER = 0.5, 3.0
_LEAST_LEVEL = 0.1
#: In metres: how much longer a closing wall may be when it is designed again, and so how much further its road falls.
FURTHER_REACH = 1.0
_TOES, _MOST_FOLLOWERS = 4, 4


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
    clause = _WITH_STATIONS if wall.stations else _CLAUSE
    part = sheet.part("The steps of its top", "steps", role=roles.STEPS)
    sources = [sheet["wall.H_f"], part.input("Delta_H", "Fall of the top along the section", fall, clause, unit="m")]
    rows: list[list[Cell]] = []
    used: list[Value] = []
    for number, first in enumerate(steps.steps_of(wall), 1):
        step, worst = _settled(site, first, sheet)
        own = part.part("", f"{number}", detail="full")
        found = [
            own.found(
                id,
                f"Step {number}: {name}",
                size,
                unit,
                clause,
                method=_METHOD,
                inputs=sources,
                symbol=f"{id}_{number}",
            )
            for id, name, size, unit in (
                ("n", "layers that go down with it", step.followers, ""),
                ("x", "length added to the highest layer", step.extra, "m"),
                ("u", "greatest utilisation", UNSOLVED if worst.utilisation is None else worst.utilisation, ""),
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
        "stability", label, (maximum(*used) if used[1:] else used[0]) <= 1, clause, subject=subject, kind=Kind.RULE
    )
    if any(value.value > 1 for value in used):
        part.text("Split the section into shorter ones, or give it stronger layers near the top.")


def failing_step(site: Site, whole: Sheet | None = None) -> Check | None:
    """The check that fails on the first step that cannot be made to pass."""
    if not (steps.fall_of(site.typed) and steps.can_step(site.typed, site.project)):
        return None
    settled = (_settled(site, step, whole)[1] for step in steps.steps_of(site.typed))
    return next((worst for worst in settled if worst.status == "fail"), None)


def _settled(site: Site, step: steps.Step, whole: Sheet | None) -> tuple[steps.Step, Check]:
    """With the fewest followers and the least added length that pass; or else the last that was tried.

    `whole` is the section's own calculation, where that is to hand.
    """
    wall, count = site.typed, len(site.typed.layers)
    top = wall.length_of(max(wall.layers, key=lambda layer: layer.elevation.value)).value
    most = min(_MOST_LONGER, wall.cover.room - top)
    while (worst := _worst(site, step, whole)).status == "fail":
        may_lengthen = step.extra + _LONGER <= most + 1e-9
        if worst.kind in _OF_ANCHORAGE and may_lengthen:
            step = step._replace(extra=step.extra + _LONGER)
        elif step.drop and step.followers < count:
            step = step._replace(followers=step.followers + 1 if step.followers < _MOST_FOLLOWERS else count)
        elif worst.kind == Kind.WEDGE and may_lengthen:
            step = step._replace(extra=step.extra + _LONGER)
        else:
            break
    return step, worst


def _worst(site: Site, step: steps.Step, whole: Sheet | None) -> Check:
    checks = list[Check]()
    for trial in _trials(site, step, whole):
        checks += [check for check in trial.checks.values() if _counts(check) and check.kind != Kind.GLOBAL]
        if any(check.status == "fail" for check in checks):
            break
    return governing(checks)


def _trials(site: Site, step: steps.Step, whole: Sheet | None) -> Iterator[Sheet]:
    """The step under its whole crust and under its thinnest, with each opposite wall that is near enough to matter."""
    wall = site.typed
    crust = wall.loads.crust_thickness.value if wall.loads.crust_thickness else 0
    thinnest = min(crust, steps.fall_of(wall) * (step.end - step.start))
    # The top fails first, and is quick to check. Lower down, the thinnest crust is as the next step's whole one.
    is_top_enough = bool(wall.stations and thinnest and step.end < 1)
    if lower := under_falling_road(steps.wall_on(wall, step, thinnest), step.extra):
        for own in sites_of(lower, with_wall(site, lower).project):
            yield check_the_top(own, max(step.followers + 2, _TOES), _TOES)
    for one in (site, *(facing(site, pairing) for pairing in wall.cover.pairings if _is_near(wall, pairing))):
        if wall.stations and (thinnest or step.drop):
            stepped = on_step(one, step, thinnest)
            for own in sites_of(stepped.typed, stepped.project):
                yield check_the_top(own, max(step.followers + 2, _TOES), _TOES)
        for thinner in dict.fromkeys([0] if is_top_enough else [0, thinnest]):
            if whole and wall.stations and one is site and not (step.drop or step.extra or thinner or wall.water):
                yield whole
                continue
            stepped = on_step(one, step, thinner)
            for own in sites_of(stepped.typed, stepped.project):
                # The block as a whole is worst at the highest step or the lowest.
                if wall.stations and step.end < 1:
                    yield check_the_top(own, len(wall.layers), _TOES)
                    continue
                calculate_wall(trial := Sheet(Graph(), ""), own, with_circles=False, toes=_TOES)
                yield trial


def least_cover(site: Site) -> Iterator[Site]:
    """The whole section under the least crust of any step; and behind a closing wall, where the road falls too."""
    wall = site.typed
    if wall.loads.crust_thickness and (fall := steps.fall_of(wall)):
        thinner = min(wall.loads.crust_thickness.value, steps.rise_of(wall), fall)
        yield (site := on_step(site, steps.Step(0, 0, 1), thinner))
    if lower := under_falling_road(site.typed, FURTHER_REACH):
        yield with_wall(site, lower)


def on_step(site: Site, step: steps.Step, thinner: float) -> Site:
    """The other side of a ramp goes down with it, since they carry one road."""
    wall, other = site.typed, site.project.behind(site.typed)
    changed = [steps.wall_on(wall, step, thinner)]
    if other and (wall.cover.is_of_a_ramp or wall.cover.pairings):
        top = max(layer.elevation.value for layer in other.layers)
        fall = steps.Step(round(min(step.drop, max(top - _LEAST_LEVEL, 0)), 6), 0, 1, len(other.layers))
        crust = other.loads.crust_thickness
        changed.append(steps.wall_on(other, fall, min(thinner, crust.value if crust else 0)))
    return with_wall(site, *changed)


def _is_near(wall: schema.Wall, pairing: Pairing) -> bool:
    """Whether anything that stands on the other wall is within a height of this one's layers."""
    footings = (*pairing.wall.loads.strips, *pairing.wall.loads.pads)
    longest = max(wall.length_of(layer).value for layer in wall.layers) + _MOST_LONGER
    return pairing.width - max((one.rear for one in footings), default=0) < longest + wall.height.value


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
