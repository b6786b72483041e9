"""What the bill measures for a closing wall, and the table of its corners."""

from collections.abc import Sequence

from calcreport.engine.expression import Value
from calcreport.engine.functions import total
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.construction import CROSSING_RULE, corner_row
from calcreport.structures.reinforced_soil.road.closing import ClosedEnd, Item, closed_ends
from calcreport.structures.reinforced_soil.road.takeoff import MEASURED, Takeoff
from calcreport.structures.reinforced_soil.schema import project as schema

# By item: its name, and the id of its volume.
_EARTHWORKS: dict[Item, tuple[str, str]] = {
    "fill": ("Fill", "V"),
    "excavation": ("Excavation", "V_e"),
    "improved_ground": ("Replaced ground", "V_z"),
}
_RULES = (
    "The face of a closing wall is as long as the width of the ramp and the two side facings, and its layers lie "
    "between those facings. Its fill, excavation and replaced ground are only what lies outside the outlines that "
    "are measured for the side walls. Each is the length of its own outline along the road, times the mean area "
    "across the road that is left; the excavation also has the pad's trench. Its drainage bay takes the place of "
    "fill, some of which is measured for the side walls, so its own line for fill less the bay can be negative. One "
    "corner unit is counted for each course or row of panels at each corner, within the area of the facing."
)


def measure_closing_walls(working: Sheet, takeoffs: Sequence[Takeoff], project: schema.Project) -> None:
    """Adds the earthworks and the corner units to the takeoff of each closing wall."""
    ends = {one.place.name: one for one in closed_ends([one.place for one in takeoffs], project)}
    rows: list[list[Cell]] = []
    for number, takeoff in enumerate(takeoffs, 1):
        if closed := ends.get(takeoff.place.name):
            part = working.part("", f"{number}", detail="full")
            rows += _earthworks(part, number, takeoff, closed)
            _count_corners(part, number, takeoff, closed)
    if rows:
        working.text(_RULES)
        columns = [Column("Closing wall", width=3), Column("Item", width=2), Column("Length", "l", 3)]
        columns += [Column("Mean area", "A", 3), Column("Volume", "V", 1)]
        working.table("What the closing walls add to the earthworks", columns, rows, role=roles.CLOSING_VOLUMES)


def _earthworks(part: Sheet, number: int, takeoff: Takeoff, closed: ClosedEnd) -> list[list[Cell]]:
    name, rows = takeoff.place.name, list[list[Cell]]()
    for item, (what, id) in _EARTHWORKS.items():
        if sizes := closed.earthwork(item):
            label = f"{name}: length of its {what.lower()} along the road"
            length = part.input(f"l_{id}", label, sizes[0], MEASURED, unit="m", symbol="l")
            label = f"{name}: mean area of that {what.lower()} outside the side walls'"
            area = part.input(f"A_{id}", label, sizes[1], MEASURED, unit="m2", symbol="A")
            trench = (takeoff.items.get("pad_concrete") or []) if item == "excavation" else []
            volume = part.step(id, what, total([length * area, *trench]), "m3", MEASURED, symbol=f"{id}_{number}")
            takeoff.items[item] = [volume]
            rows.append([name, what, length, area, volume])
    return rows


def _count_corners(part: Sheet, number: int, takeoff: Takeoff, closed: ClosedEnd) -> None:
    if not takeoff.place.has_units:
        return
    counts: list[Value] = [
        part.input(f"n_{side}", f"{takeoff.place.name}: units in its {side} corner", units, MEASURED, unit="")
        for side, corner in zip(("left", "right"), closed.corners(), strict=True)
        if (units := corner["units"]) is not None
    ]
    takeoff.items["corner_units"] = (
        [part.step("n_c", "Corner units", total(counts), "", MEASURED, symbol=f"n_c{number}")] if counts else None
    )


def list_corners(part: Sheet, ends: Sequence[ClosedEnd]) -> None:
    if rows := [[one.place.name, *corner_row(corner)] for one in ends for corner in one.corners()]:
        part.text(CROSSING_RULE)
        widths = {"Closing wall": 2.6, "Side wall": 2.6, "Corner units": 1.1, "Least fill between layers (mm)": 1.9}
        columns = [Column(title, width=width) for title, width in (widths | {"Layers to ease down": 2}).items()]
        part.table("The corners of the closing walls", columns, rows, role=roles.CORNERS)
