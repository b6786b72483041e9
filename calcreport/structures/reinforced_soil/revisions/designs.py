"""The table of changes between two designs, from their project files alone. Nothing is calculated."""

from collections.abc import Collection

from calcreport.engine.quantities import metres
from calcreport.record.package import Wall
from calcreport.report.checking import RevisionTable
from calcreport.structures.reinforced_soil.ramp.typical import section_names
from calcreport.structures.reinforced_soil.revisions.pieces import Revision, Verdict
from calcreport.structures.reinforced_soil.revisions.stretches import changed_stretch, count_of, is_typical, matches_of
from calcreport.structures.reinforced_soil.road.package import package_of
from calcreport.structures.reinforced_soil.road.places import places_of
from calcreport.structures.reinforced_soil.schema import project as schema

_NOTE = (
    "Each stretch is compared with what stood on the same side between the same chainages. For the utilisations and "
    "the bill of quantities, give both designs to `calcreport diff`."
)
_EARLIER = Verdict("not calculated here", "as it was")
_KEPT = Verdict("Layout kept, and passes", _EARLIER.state)
_TYPED = Verdict("Layers as typed, not checked here", _EARLIER.state)
_DESIGNED = Verdict("Designed again, and passes", "designed")
_NO_LAYOUT = Verdict("NO LAYOUT PASSES", "no layout", fails=True)
_UNSETTLED = Verdict("FAILS beside the new design opposite", "fails", fails=True)


def design_table(
    old: schema.Project, new: schema.Project, kept: Collection[str], designed: Collection[str], failing: Collection[str]
) -> RevisionTable | None:
    """The names are of the new project's sections. None unless both projects are of a wall with chainages."""
    if not all(any(wall.chainage_from is not None for wall in project.walls) for project in (old, new)):
        return None

    def verdict(wall: Wall) -> Verdict:
        known = ((failing, _UNSETTLED), (kept, _KEPT), (designed, _DESIGNED))
        found = next((verdict for names, verdict in known if wall["section"] in names), _TYPED)
        return found if wall["layers"] else _NO_LAYOUT

    were, are = _walls(old), _walls(new)
    before = Revision(were, {wall["name"]: _EARLIER for wall in were}, _widths(old))
    after = Revision(are, {wall["name"]: verdict(wall) for wall in are}, _widths(new))
    # The other quantities depend on how the top layers follow the steps, which only the calculation finds.
    rows = [changed_stretch(match, new.project.units == "US", ["facing"]) for match in matches_of(before, after)]
    stretches = [row for row in rows if row]
    return {
        "summary": count_of(stretches, rows.count(None)),
        "stretches": stretches,
        "unchanged": rows.count(None),
        "note": _NOTE,
        "bill": [],
        "has_typical_sections": is_typical(before) or is_typical(after),
        "inputs": [],
    }


def _widths(project: schema.Project) -> list[tuple[float, float]]:
    return [(row.chainage, row.width.value) for row in project.ramp.widths]


def _walls(project: schema.Project) -> list[Wall]:
    """A wall has no place without a layer, so one that has none borrows one while it is placed."""
    sections, bare = section_names(project), {wall.name for wall in project.walls if not wall.layers}

    def with_a_layer(wall: schema.Wall) -> schema.Wall:
        layer = schema.PrimaryLayer.model_construct(elevation=metres(0.01), product=next(iter(project.products)))
        return wall.model_copy(update={"layers": [layer], "reinforcement_length": metres(1)})

    laid = project.model_copy(update={"walls": [wall if wall.layers else with_a_layer(wall) for wall in project.walls]})
    walls = package_of(laid, places_of(laid), sections, {}, None)["walls"]
    return [wall | {"layers": []} if wall["name"] in bare else wall for wall in walls]
