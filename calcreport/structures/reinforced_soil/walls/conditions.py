"""The other conditions along a section: a deeper pad, and other walls or widths opposite. Each is a wall of its own."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from typing import Literal, NamedTuple

from calcreport.codes.additions import OURS
from calcreport.codes.kinds import Kind
from calcreport.engine.checks import Check, governing
from calcreport.engine.functions import maximum
from calcreport.engine.quantities import metres
from calcreport.engine.roles import DETAILING
from calcreport.engine.sheet import Graph, Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.cover import Pairing
from calcreport.structures.reinforced_soil.section.ground_model.water import Stage
from calcreport.structures.reinforced_soil.section.site import Site, sites_of
from calcreport.structures.reinforced_soil.walls.closing import under_falling_road
from calcreport.structures.reinforced_soil.walls.partial import check_the_ground
from calcreport.structures.reinforced_soil.walls.wall import calculate_wall

_CLAUSE = OURS.at("typical sections").interpreted(
    "A section is calculated in full at its greatest height and its least embedment, with the opposite wall that "
    "relieves it least. It is also calculated with its greatest embedment, with its pad on each boundary between "
    "strata that it crosses, and with each other wall and width that it faces. Strata and a water table that are "
    "measured from the pad are taken to stay where they are when the pad steps lower than the least embedment asks, "
    "and only then are the slip surfaces searched again."
)
_METHOD = "calculating the section again in that condition"
#: Stands for the utilisation of a check with no solution.
UNSOLVED = 99.0
# In metres: a change of depth that is too small to calculate again for.
_SMALL = 0.011


class Condition(NamedTuple):
    words: str
    site: Site
    #: How much of the calculation the condition can change.
    extent: Literal["ground", "wall", "slips"] = "wall"


def conditions_of(site: Site) -> Iterator[Condition]:
    wall, cover = unplaced(site.typed), site.typed.cover
    for depth in _depths(wall, cover.deepest):
        yield Condition(f"Embedment of {depth:.3f} m", with_wall(site, _embedded(wall, depth)), "ground")
    for drop in _drops(wall, cover.lowered):
        deeper = _on_ground_left_in_place(
            _embedded(wall, max(wall.embedment.value, cover.deepest - cover.lowered + drop)), drop
        )
        yield Condition(f"Pad {drop:.3f} m further into the ground", with_wall(site, deeper), "slips")
    if lower := under_falling_road(wall):
        yield Condition("Least cover on the layers, where the road has fallen", with_wall(site, lower))
    for pairing in (one for one in cover.pairings if not _changes_nothing(site, one)):
        yield Condition(
            f"{pairing.wall.name} at a width of {pairing.width:g} m", facing(with_wall(site, wall), pairing)
        )


def _changes_nothing(site: Site, pairing: Pairing) -> bool:
    """Whether both it and the section's own opposite wall are too far to give relief, and have one width and loads."""
    wall, own = site.typed, site.project.behind(site.typed)
    if own is None or wall.width is None or pairing.width != wall.width.value:
        return False
    longest = [max(one.length_of(layer).value for layer in one.layers) for one in (wall, own, pairing.wall)]
    highest = max(one.height.value + one.crust_at_face for one in (wall, own, pairing.wall))
    is_far = pairing.width - longest[0] - max(longest[1:]) >= highest
    return is_far and all(
        repr(getattr(own, key)) == repr(getattr(pairing.wall, key)) for key in ("loads", "backfill", "water")
    )


def unplaced(wall: schema.Wall) -> schema.Wall:
    """With no levels, which a changed height or embedment would contradict."""
    return wall.model_copy(update={"top_levels": None, "ground_levels": None, "stations": None})


def with_wall(site: Site, *changed: schema.Wall) -> Site:
    """With these in place of the walls of their names."""
    named = {wall.name: wall for wall in changed}
    project = site.project.model_copy(update={"walls": [named.get(one.name, one) for one in site.project.walls]})
    return replace(site, project=project, typed=named.get(site.typed.name, site.typed))


def facing(site: Site, pairing: Pairing) -> Site:
    wall = pairing.applied_to(site.typed)
    return replace(site, project=site.project.model_copy(update={"walls": [wall, pairing.wall]}), typed=wall)


def _embedded(wall: schema.Wall, depth: float) -> schema.Wall:
    return wall.model_copy(update={"embedment": metres(min(depth, wall.height.value))})


def _boundaries(wall: schema.Wall, low: float, high: float) -> list[float]:
    """A weak stratum bears least when the pad lies on its top, and a strong one when the pad has nearly cut through."""
    tops = [top for top in accumulate(one.thickness.value for one in wall.soil.strata) if low + _SMALL < top < high]
    return [depth for top in tops for depth in (top - 0.001, top)]


def _depths(wall: schema.Wall, deepest: float) -> list[float]:
    if deepest < wall.embedment.value + _SMALL:
        return []
    return [*(_boundaries(wall, wall.embedment.value, deepest) if wall.soil.strata_from == "ground" else ()), deepest]


def _drops(wall: schema.Wall, lowered: float) -> list[float]:
    """Only where some of the ground is measured from the pad."""
    has_strata = bool(wall.soil.strata) and wall.soil.strata_from == "pad"
    table = wall.water.depth_below_pad if wall.water else None
    if lowered < _SMALL or not (has_strata or (table and table.value)):
        return []
    return [*(_boundaries(wall, 0, lowered)[1::2] if has_strata else ()), lowered]


def _on_ground_left_in_place(wall: schema.Wall, drop: float) -> schema.Wall:
    changes: dict[str, object] = {}
    if wall.water and (table := wall.water.depth_below_pad):
        changes["water"] = wall.water.model_copy(update={"depth_below_pad": metres(max(table.value - drop, 0))})
    if wall.soil.strata_from == "pad":
        bottoms = accumulate(one.thickness.value for one in wall.soil.strata)
        left = [
            one.model_copy(update={"thickness": metres(min(one.thickness.value, bottom - drop))})
            for one, bottom in zip(wall.soil.strata, bottoms, strict=True)
            if bottom > drop + 1e-6
        ]
        changes["soil"] = wall.soil.model_copy(update={"strata": left or wall.soil.strata[-1:]})
    return wall.model_copy(update=changes)


def worst_in(condition: Condition) -> Check:
    checks = list[Check]()
    for own in sites_of(condition.site.typed, condition.site.project):
        if condition.extent == "ground":
            trial = check_the_ground(own)
        else:
            calculate_wall(trial := Sheet(Graph(), ""), own, with_circles=condition.extent == "slips")
        checks += filter(_counts, trial.checks.values())
    return governing(checks)


def _counts(check: Check) -> bool:
    """A rule that holds is left out, since many are met exactly."""
    return check.status == "fail" or (check.binding and check.status == "pass" and check.role != DETAILING)


def check_conditions(sheet: Sheet, site: Site) -> None:
    label = "Other embedments and opposite walls along the section"
    if site.stage is not Stage.AS_GIVEN or not (conditions := list(conditions_of(site))):
        return
    if sheet._graph.status == "fail":
        sheet.part("").not_checked("conditions.stability", label, "The section fails.", _CLAUSE)
        return
    part = sheet.part("Other conditions along it", "conditions", role=roles.CONDITIONS)
    rows: list[list[Cell]] = []
    used = []
    for number, condition in enumerate(conditions, 1):
        worst = worst_in(condition)
        size = worst.utilisation or 0.0
        found = part.part("", f"{number}", detail="full").found(
            "u",
            f"{condition.words}: greatest utilisation",
            UNSOLVED if worst.status == "fail" and size <= 1 else size,
            "",
            _CLAUSE,
            method=_METHOD,
            inputs=[sheet["wall.H_f"], sheet["wall.D_m"]],
            symbol=f"u_{number}",
        )
        used.append(found)
        rows.append([condition.words, worst.label, found])
    columns = [
        Column("Condition", width=4.6),
        Column("The check that governs", width=4.6),
        Column("Utilisation", "", 3, 1.2),
    ]
    part.table("The section in each other condition", columns, rows, role=roles.CONDITIONS)
    passes, subject = (maximum(*used) if used[1:] else used[0]) <= 1, "it is {} safe in every condition"
    part.check("stability", label, passes, _CLAUSE, subject=subject, kind=Kind.RULE)


def list_stretches(part: Sheet, wall: schema.Wall) -> None:
    def between(sizes: tuple[float, float] | None) -> str:
        return " to ".join(dict.fromkeys(f"{size:.2f}" for size in sizes)) if sizes else "–"

    if rows := [
        [
            one.name,
            f"{one.pad:.3f}",
            between(one.heights),
            between(one.embedments),
            between(one.widths),
            ", ".join(one.opposite) or "–",
        ]
        for one in wall.cover.stretches
    ]:
        widths = {
            "Stretch": 3.2,
            "Pad level (m)": 1.3,
            "Height (m)": 1.7,
            "Embedment (m)": 1.7,
            "Width (m)": 1.7,
            "Opposite": 1.4,
        }
        columns = [Column(title, width=width) for title, width in widths.items()]
        part.table("The stretches that this typical section covers", columns, rows, role=roles.STRETCHES)
