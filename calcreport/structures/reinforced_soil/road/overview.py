"""What belongs to a wall with chainages as a whole: its design basis, elevations, schedules and bill."""

from collections.abc import Mapping, Sequence

from calcreport.engine.checks import overall, severity
from calcreport.engine.figures import Drawing
from calcreport.engine.roles import DESIGN_BASIS, DETAILING, has_role
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.project.fields import chainage_text
from calcreport.record.package import NOT_GIVEN
from calcreport.record.types import Section
from calcreport.report.content.working import VERDICTS
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.road.bill import BILL, Bill
from calcreport.structures.reinforced_soil.road.closing import closed_ends
from calcreport.structures.reinforced_soil.road.closing_tables import list_corners
from calcreport.structures.reinforced_soil.road.places import Opposite, Place, opposites, road_heights
from calcreport.structures.reinforced_soil.road.schedules import write_schedules
from calcreport.structures.reinforced_soil.schema import project as schema

_ALONE = (
    "Each is checked alone, with the full thrust of level fill behind it and with slip surfaces that may run past the "
    "other face. It gains nothing from the other."
)
_PAIRED = (
    "Each section is calculated with the opposite side in one ground model, taking the wall and the width that relieve "
    "it least. Any other wall or width that it faces is checked among its other conditions."
)


def write_overview(
    sheet: Sheet, places: Sequence[Place], project: schema.Project, sections: Mapping[str, list[Section]]
) -> Sheet:
    """`sections` are the recorded ones in which each wall is worked. Gives the chapter for the design basis."""
    placed = [place for place in places if place.ends]
    along = [place for place in placed if not place.cover.closing]
    _tabulate(sheet.part("Sections", detail="full"), placed, sections)
    basis = sheet.part("Design basis", role=DESIGN_BASIS)
    elevations = basis.part("The wall")
    faces = [[place for place in placed if place.face == face] for face in dict.fromkeys(place.face for place in along)]
    stretch = min(map(_stretch, faces))
    for face in faces:
        elevations.figure(_elevation(face, stretch))
    if any(place.is_typical for place in placed):
        _stretches(elevations, placed)
    else:
        _levels(elevations, placed)
    _state_limits(elevations, places, project)
    list_corners(elevations, closed_ends(placed, project))
    schedules = sheet.part("Reinforcement schedule", "quantities")
    bill = Bill(sheet.part(BILL, "quantities"), placed, project)
    write_schedules(schedules, bill.takeoffs, project)
    bill.write()
    return basis


def _tabulate(part: Sheet, places: Sequence[Place], sections: Mapping[str, list[Section]]) -> None:
    rows = [
        [
            place.name,
            *map(chainage_text, place.along_the_road),
            f"{place.wall.height.value:.3f}",
            *_governing(sections[place.name]),
        ]
        for place in places
    ]
    widths = {
        "Section": 1.5,
        "From": 1,
        "To": 1,
        "Height (m)": 1,
        "Worst check, rules apart": 4,
        "Utilisation": 1.1,
        "Result": 1.1,
    }
    part.table(
        "Summary of all sections",
        [Column(title, width=width) for title, width in widths.items()],
        rows,
        role=roles.SECTIONS,
    )


def _governing(sections: list[Section]) -> list[Cell]:
    """Over all that one wall gives: a flooded one is also worked drained."""
    checks = [
        check
        for section in sections
        for check in section["checks"].values()
        if check["binding"] and (check["status"] == "fail" or not has_role(check, DETAILING))
    ]
    worst = max(checks, key=lambda check: severity(check["status"], check["utilisation"]))
    return [worst["label"], worst.get("printed", "–"), VERDICTS[overall(section["status"] for section in sections)]]


def _state_limits(part: Sheet, places: Sequence[Place], project: schema.Project) -> None:
    if loose := [place.name for place in places if not place.ends]:
        part.text(f"These have no chainages, and are not in the schedule or the bill: {'; '.join(loose)}.")
    pairs = list(opposites(places, project))
    if pairs:
        widths = " or ".join(dict.fromkeys(f"{pair.narrowest:g}" for pair in pairs))
        if any(pair.widest > pair.narrowest for pair in pairs):
            widths = f"from {min(pair.narrowest for pair in pairs):g} to {max(pair.widest for pair in pairs):g}"
        overlap = max(pair.overlap for pair in pairs)
        part.text(
            f"The walls stand back to back, {widths} m apart between the backs of their facings. "
            + (f"Their layers overlap by up to {overlap:.2f} m." if overlap > 1e-9 else "Their layers do not overlap.")
            + _how_calculated(pairs, project)
        )


def _how_calculated(pairs: Sequence[Opposite], project: schema.Project) -> str:
    places = [place for pair in pairs for place in (pair.first, pair.second) if not project.behind(place.wall)]
    if not any(place.cover.is_of_a_ramp or place.cover.pairings for place in places):
        return f" {_ALONE}" if any(not project.behind(pair.first.wall) for pair in pairs) else ""
    alone = dict.fromkeys(place.section for place in places if not place.cover.is_of_a_ramp)
    return f" {_PAIRED}" + (
        f" These are calculated in full with no wall opposite: {', '.join(alone)}." if alone else ""
    )


def _stretches(part: Sheet, places: Sequence[Place]) -> None:
    def both(place: Place, heights: Sequence[float]) -> str:
        return " to ".join(f"{(place.pad or 0) + height:.3f}" for height in heights)

    sections = {place.section for place in places}
    part.text(
        f"The wall is built in {len(places)} stretches, each on one level pad, and {len(sections)} sections cover "
        "them. A typical section is calculated at its full height and its least embedment, and again at each lower "
        "step of its top and in each other condition that its stretches have."
    )
    rows = [
        [
            place.name,
            place.section,
            place.wall.profile or "–",
            NOT_GIVEN if place.pad is None else f"{place.pad:.3f}",
            both(place, place.grounds),
            both(place, place.heights),
            both(place, (roads[0], roads[-1])) if (roads := road_heights(place)) else "–",
        ]
        for place in places
    ]
    widths = {"Stretch": 2.7, "Section": 0.9, "Borehole": 1, "Pad": 1, "Ground in front": 2.1, "Top of the wall": 2.1}
    columns = [Column(title, width=width) for title, width in (widths | {"Road": 2.1}).items()]
    caption = "The section of each stretch, and its levels at its two ends, in m"
    part.table(caption, columns, rows, role=roles.LEVELS)


def _levels(part: Sheet, places: Sequence[Place]) -> None:
    def both(place: Place, heights: Sequence[float]) -> list[str]:
        return [f"{(place.pad or 0) + height:.3f}" for height in heights]

    rows = [
        [
            place.name,
            *map(chainage_text, place.along_the_road),
            NOT_GIVEN if place.pad is None else f"{place.pad:.3f}",
            *both(place, place.grounds),
            *both(place, place.heights),
        ]
        for place in places
    ]
    titles = ["From", "To", "Pad", "Ground, from", "Ground, to", "Top, from", "Top, to"]
    caption = "Levels of the pad, the ground in front and the profile of the facing's top, in m"
    if any(place.pad is None for place in places):
        caption += "; above the pad where that has no level"
    part.table(caption, [Column("Section", width=2.6), *titles], rows, role=roles.LEVELS)


def _extent(places: Sequence[Place]) -> tuple[float, float, float]:
    """The first chainage, the length and the lowest level."""
    first = min(place.span[0] for place in places)
    return first, max(place.span[1] for place in places) - first, min(place.base for place in places)


def _stretch(places: Sequence[Place]) -> int:
    _, run, lowest = _extent(places)
    rise = max(place.base + max(place.heights) for place in places) - lowest
    return max((factor for factor in (1, 2, 5, 10, 20, 50, 100) if factor * rise <= 0.35 * run), default=1)


def _elevation(places: Sequence[Place], stretch: int) -> Drawing:
    first, run, lowest = _extent(places)
    drawing = Drawing(
        f"Elevation of {places[0].face}, with the layers, and the ground dashed",
        height=80,
        stretch=stretch,
        role=roles.ELEVATION,
    )
    labelled = -run
    for place in sorted(places, key=lambda place: place.span):
        # Coordinates keep seven digits, so they are from the start of the wall.
        (start, end), pad = (at - first for at in place.span), place.base
        tops = [(point.chainage - first, pad + point.height) for point in place.profile]
        drawing.polygon([(end, pad), (start, pad), *tops], "light")
        for layer in place.layers:
            ends = [(at - first, pad + layer.level) for at in place.chainages(layer.shares)]
            drawing.line(ends, "dotted" if layer.is_secondary else "thin")
        drawing.line([(point.chainage - first, pad + point.ground) for point in place.profile], "dashed")
        if place.is_typical and end - start >= len(place.section) * run / 110:
            drawing.text(((start + end) / 2, pad + max(place.heights)), place.section, "middle", shift=(0, 2.5))
        if start - labelled >= run / 11:
            drawing.line([(start, pad), (start, lowest)], "faint")
            drawing.text((start, lowest), chainage_text(place.span[0]), "middle", shift=(0, -3))
            if len(place.name) <= 8 and not place.is_typical:
                drawing.text(((start + end) / 2, pad + max(place.heights)), place.name, "middle", shift=(0, 2.5))
            labelled = start
    if run - labelled >= run / 11:
        drawing.text((run, lowest), chainage_text(first + run), "middle", shift=(0, -3))
    return drawing
