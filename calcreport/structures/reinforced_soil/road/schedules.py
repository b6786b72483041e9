"""The schedule of every layer, and the cutting list."""

from collections.abc import Sequence

from calcreport.engine.functions import constant
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.project.fields import chainage_text
from calcreport.record.package import NOT_GIVEN
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.construction import FOLLOWS_THE_TOP
from calcreport.structures.reinforced_soil.road.places import BuiltLayer, Place
from calcreport.structures.reinforced_soil.road.takeoff import MEASURED, Row, Takeoff, counted, covered, summed
from calcreport.structures.reinforced_soil.road.typical_schedule import write_typical_schedule
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.facings import Stacked


def course_of(place: Place, layer: BuiltLayer) -> str:
    """How many courses lie under it."""
    facing = place.wall.facing
    return f"{round(layer.level / facing.block_height.value, 2):g}" if isinstance(facing, Stacked) else "–"


def write_schedules(chapter: Sheet, takeoffs: Sequence[Takeoff], project: schema.Project) -> None:
    chapter.text(
        "A length is behind the facing, and a run is along the wall. The course is the number of courses under the "
        "layer. S marks a secondary layer." + (f" {FOLLOWS_THE_TOP}" if any(one.place.fall for one in takeoffs) else "")
    )
    places, pieces = [one.place for one in takeoffs], chapter
    if any(place.is_typical for place in places):
        write_typical_schedule(chapter, places, project)
        pieces = chapter.part("", detail="full")
    columns = [
        Column("Section", width=2.8),
        Column("Layer", width=0.7),
        Column("Above the pad", decimals=3, width=1.3),
        Column("Reduced level", decimals=3, width=1.3),
        Column("Course", width=0.8),
        Column("Product", width=1.4, role=roles.PRODUCT_NAME),
        Column("Length", decimals=2, width=0.9),
        Column("From", width=1.25),
        Column("Run", decimals=2, width=0.8),
        Column("Area", decimals=1, width=0.9),
    ]
    rows: list[list[Cell]] = [
        [
            one.place.name,
            row.laid.mark,
            row.E,
            NOT_GIVEN if row.RL is None else row.RL,
            course_of(one.place, row.laid),
            _product(row),
            row.L,
            _start(one.place, row.laid),
            row.run,
            row.area,
        ]
        for one in takeoffs
        for row in one.rows
    ]
    pieces.table("Reinforcement schedule", columns, rows, role=roles.SCHEDULE)
    _cutting_list(chapter, [row for one in takeoffs for row in one.rows])


def _product(row: Row) -> str:
    return row.laid.typed.product + (f" at {row.spacing:g} m" if row.spacing else "")


def _cutting_list(chapter: Sheet, layers: Sequence[Row]) -> None:
    alike: dict[tuple[str, float, float], list[Row]] = {}
    for row in layers:
        alike.setdefault((_product(row), row.laid.length, row.laid.tail), []).append(row)
    rows: list[list[Cell]] = []
    for number, key in enumerate(sorted(alike, key=lambda key: (len(key[0]), key)), 1):
        part, same, (name, _, tail) = chapter.part("", f"cutting.{number}", detail="full"), alike[key], key
        first = same[0]
        cut = part.step(
            "L_c", f"{name}: length to cut", first.L + constant(tail, "m") if tail else first.L, "m", MEASURED
        )
        run = summed(part, "run", f"{name}: run of that length", counted([row.run for row in same]), "m", "s")
        area = part.step("A", f"{name}: area to cut", covered(first.coverage, run * cut), "m2", MEASURED)
        pieces: Cell = (
            part.step("n", f"{name}: pieces", run / constant(first.spacing, "m"), "", MEASURED)
            if first.spacing
            else "–"
        )
        rows.append([name, first.L, cut, f"{len(same)}", run, pieces, area])
    columns = [
        Column("Product", width=2, role=roles.PRODUCT_NAME),
        Column("Length behind the facing", decimals=2),
        Column("Length to cut", decimals=3),
        Column("Runs"),
        Column("Run", decimals=2),
        strips := Column("Strips", decimals=0),
        Column("Area to cut", decimals=1),
    ]
    kept = [at for at, column in enumerate(columns) if column is not strips or any(row.spacing for row in layers)]
    chapter.table(
        "Cutting list",
        [columns[at] for at in kept],
        [[row[at] for at in kept] for row in rows],
        role=roles.CUTTING_LIST,
    )


def _start(place: Place, layer: BuiltLayer) -> str:
    start = place.chainages(layer.shares)[0]
    return f"{start:.2f} m from the left" if place.cover.closing else chainage_text(start)
