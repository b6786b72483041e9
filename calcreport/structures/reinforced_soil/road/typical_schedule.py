"""The schedule of a ramp in typical sections: each section's layers once, and where each stretch steps down."""

from collections.abc import Sequence
from itertools import groupby

from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.record.package import NOT_GIVEN
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.construction import length_text, steps_text
from calcreport.structures.reinforced_soil.road.places import BuiltLayer, Place, at_full_height
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.products import width_of

_HOW_TO_READ = (
    "The first table gives the layers of each section at its full height, and the second the height to which the "
    "facing is built along each stretch. Each section's own table of steps gives the levels of its highest layers at "
    "each of those heights. The workbook has a row for every piece of every layer, with its reduced level."
)


def write_typical_schedule(chapter: Sheet, places: Sequence[Place], project: schema.Project) -> None:
    chapter.text(_HOW_TO_READ)

    def kind(layer: BuiltLayer) -> tuple[bool, str, str, str]:
        product = project.products[layer.typed.product]
        spacing = (layer.typed.horizontal_spacing or product.horizontal_spacing) if width_of(product) else None
        centres = f"{spacing.value:g}" if spacing else "–"
        return layer.is_secondary, layer.typed.product, centres, length_text(layer.length)

    rows: list[list[Cell]] = []
    for section in at_full_height(places):
        layers = sorted(section.layers, key=lambda layer: layer.is_secondary)
        for (_, *sizes), run in groupby(layers, kind):
            alike = list(run)
            marks = " to ".join(dict.fromkeys((alike[0].mark, alike[-1].mark)))
            rows.append([section.name, marks, "; ".join(f"{one.level:.3f}" for one in alike), *sizes])
    columns = [
        Column("Section", width=1.2),
        Column("Layers", width=1),
        Column("Heights above the pad (m)", width=4.6),
        Column("Product", width=1.6, role=roles.PRODUCT_NAME),
        Column("Centres (m)", width=1.1),
        Column("Length (m)", width=1.1),
    ]
    chapter.table("Layers of each section", columns, rows, role=roles.TYPICAL_LAYERS)
    rows = [
        [place.name, place.section, NOT_GIVEN if place.pad is None else f"{place.pad:.3f}", _steps(place)]
        for place in places
    ]
    columns = [
        Column("Stretch", width=2.5),
        Column("Section", width=0.9),
        Column("Pad (m)", width=0.9),
        Column("Height of the facing in m, and the chainage from which it holds", width=7.7),
    ]
    chapter.table("Steps of each stretch", columns, rows, role=roles.STEPS)


def _steps(place: Place) -> str:
    if not place.cover.closing:
        return steps_text(place.tops)
    return (
        "; ".join(f"{length_text(height)} from {first:.2f} m" for first, _, height in place.tops)
        + ", from its left end"
    )
