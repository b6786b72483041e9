"""The sheets of a set of walls, in their order: notes, elevations, plans, sections and figures."""

from collections.abc import Iterator

from calcreport.record import package as facts
from calcreport.record.package import is_typical
from calcreport.record.types import Record
from calcreport.report.cad.drawing_set import figure_set, numbered
from calcreport.report.cad.figures import figure_sheets
from calcreport.report.cad.sheet import PAPERS, DrawingSet
from calcreport.structures.reinforced_soil.drawings.closing import corner_sheets
from calcreport.structures.reinforced_soil.drawings.elevation import elevation_sheets
from calcreport.structures.reinforced_soil.drawings.notes import notes_sheets
from calcreport.structures.reinforced_soil.drawings.plan import plan_sheets
from calcreport.structures.reinforced_soil.drawings.section import section_sheets
from calcreport.structures.reinforced_soil.drawings.styles import OF_CLOSING_WALLS, styles_of
from calcreport.structures.reinforced_soil.drawings.typical_section import typical_sheets


def wall_set(record: Record) -> DrawingSet:
    if not (package := record.get("package")):
        return figure_set(record)._replace(styles=styles_of([]))
    paper, walls, prefix = PAPERS[package["paper"]], package["walls"], package["drawing_number"]
    placed = [wall for wall in walls if wall["ends"]]
    of_walls = {one["name"]: typical_sheets(one, record, paper) for one in package.get("typical_sections", ())}
    alone = [wall for wall in sorted(walls, key=_in_order) if not is_typical(wall)]
    of_walls |= {wall["name"]: section_sheets(wall, record, paper) for wall in alone}
    corners = [sheet for wall in alone if "closes" in wall for sheet in corner_sheets(wall, walls, paper)]
    sections = numbered([sheet for own in of_walls.values() for sheet in own], prefix)
    numbers = {wall["name"]: of_walls[wall["section" if is_typical(wall) else "name"]][0].number for wall in walls}
    elevations = [
        sheet
        for face in dict.fromkeys(wall["face"] for wall in sorted(placed, key=_in_order))
        for sheet in elevation_sheets([wall for wall in placed if wall["face"] == face], paper, numbers)
    ]
    # Only a wall has a length at its base. A slope or a ground model is drawn by its figure.
    others = [section for section in record["sections"] if "L" not in package["figures"].get(section["name"], ())]
    sheets = [
        *numbered(elevations, prefix),
        *numbered(list(plan_sheets(placed, paper, package.get("widths", ()))), prefix),
        *sections,
        *numbered(corners, prefix),
        *numbered(list(figure_sheets(others, paper)), prefix),
    ]
    if walls:
        sheets[:0] = numbered(notes_sheets(record, paper, list(_lacking(walls)), sheets), prefix)
    styles = styles_of(list(package["products"])) | (OF_CLOSING_WALLS if any("closes" in one for one in walls) else {})
    return DrawingSet(paper, sheets, styles, package["structure"], "Dashed: a secondary layer")


def _in_order(wall: facts.Wall) -> tuple[bool, str, int, float]:
    return not wall["ends"] or "closes" in wall, wall["side"], wall["tier"], wall["ends"][0] if wall["ends"] else 0


def _lacking(walls: list[facts.Wall]) -> Iterator[str]:
    if loose := sum(not wall["ends"] for wall in walls):
        which = (
            "No chainages are given, so there is"
            if loose == len(walls)
            else f"{loose} of the sections have no chainages, and so"
        )
        yield f"{which} no elevation or plan."
    if any(wall["pad"] is None for wall in walls):
        yield "Where levels are NOT GIVEN, heights are above each section's own pad, and the pads are drawn in line."
