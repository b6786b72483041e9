"""The opening chapter of a wall with chainages: its sections, elevation, reinforcement schedule and quantities."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from calcreport.engine.checks import overall, severity
from calcreport.engine.expression import Expression, Value
from calcreport.engine.figures import Drawing
from calcreport.engine.functions import constant, total
from calcreport.engine.references import Standard
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.project import schema
from calcreport.project.fields import chainage_text
from calcreport.project.products import AnyProduct, SteelStrip, width_of
from calcreport.project.sections import Layer
from calcreport.report.working import VERDICTS
from calcreport.section.site import wall_name

Entry = Mapping[str, Any]

_MEASURED = Standard("Measurement", "Quantities measured from the sections of this report", "this revision").at("net")


def write_overview(
    sheet: Sheet, walls: Sequence[schema.Wall], products: Mapping[str, AnyProduct], sections: Mapping[str, Entry]
) -> None:
    """`sections` are the recorded sections, by name."""
    sheet.assume(
        "Quantities are net, with nothing for laps, waste, returns or the drainage bay. A section has one height "
        "along its length.",
        _MEASURED,
    )
    of_wall: dict[str, list[Entry]] = {}
    for name, section in sections.items():
        of_wall.setdefault(wall_name(name), []).append(section)
    rows = [
        [
            wall.name,
            *map(chainage_text, _ends(wall)),
            f"{wall.height.value:.3f}",
            *_governing(of_wall.get(wall.name, [])),
        ]
        for wall in walls
    ]
    columns = [
        Column("Section", width=1.5),
        Column("From"),
        Column("To"),
        Column("Height (m)"),
        Column("Worst check, rules apart", width=4),
        Column("Utilisation", width=1.1),
        Column("Result", width=1.1),
    ]
    sheet.part("Sections").table("Summary of all sections", columns, rows)
    elevations = sheet.part("Elevation")
    for side in dict.fromkeys(wall.side for wall in walls):
        elevations.figure(_elevation([wall for wall in walls if wall.side == side]))
    columns = [
        Column("Section", width=1.3),
        Column("Kind"),
        Column("Product"),
        Column("Length (m)", width=0.9),
        Column("Layers", width=0.7),
        Column("Levels above the pad (m)", width=5),
    ]
    sheet.part("Reinforcement schedule").table(
        "Reinforcement schedule", columns, [row for wall in walls for row in _schedule(wall)]
    )
    _quantities(sheet.part("Bill of quantities", "quantities"), walls, products)


def _ends(wall: schema.Wall) -> tuple[float, float]:
    assert wall.chainage_from is not None and wall.chainage_to is not None
    return wall.chainage_from, wall.chainage_to


def _governing(sections: list[Entry]) -> list[Cell]:
    """Over all that one wall gives: a flooded one is also worked drained."""
    if not sections:
        return ["Worked with the wall below it", "", ""]
    checks = [
        check
        for section in sections
        for id, check in section["checks"].items()
        if check["binding"] and (check["status"] == "fail" or not id.startswith("rules."))
    ]
    worst = max(checks, key=lambda check: severity(check["status"], check["utilisation"]))
    return [worst["label"], worst.get("printed", "–"), VERDICTS[overall(section["status"] for section in sections)]]


class _Run(NamedTuple):
    """Like layers, one above another."""

    kind: str
    product: str
    length: float
    #: Along the wall, where they have one of their own.
    spacing: float | None
    levels: list[float]


def _runs(wall: schema.Wall) -> list[_Run]:
    """From the lowest."""

    def likeness(layer: Layer) -> tuple[str, float, float | None]:
        spacing = layer.horizontal_spacing
        return layer.product, wall.length_of(layer).value, spacing.value if spacing else None

    return [
        _Run(kind, *like, [layer.elevation.value for layer in run])
        for kind, layers in (("Primary", wall.layers), ("Secondary", wall.secondary_layers))
        for like, run in groupby(sorted(layers, key=lambda a: a.elevation.value), likeness)
    ]


def _schedule(wall: schema.Wall) -> list[list[Cell]]:
    return [
        [
            wall.name,
            run.kind,
            run.product + (f" at {run.spacing:g} m" if run.spacing else ""),
            f"{run.length:.2f}",
            f"{len(run.levels)}",
            ", ".join(f"{level:.3f}" for level in run.levels),
        ]
        for run in _runs(wall)
    ]


def _elevation(walls: Sequence[schema.Wall]) -> Drawing:
    ends = [end for wall in walls for end in _ends(wall)]
    run, rise = max(ends) - min(ends), max(w.pad + w.height.value for w in walls) - min(w.pad for w in walls)
    stretch = max((factor for factor in (1, 2, 5, 10, 20, 50, 100) if factor * rise <= 0.5 * run), default=1)
    drawing = Drawing(
        f"Elevation{f' of the {walls[0].side} side' if walls[0].side else ''}, with the layers and the ground dashed",
        height=115,
        stretch=stretch,
    )
    lowest, labelled = min(wall.pad for wall in walls), -run
    for wall in sorted(walls, key=lambda wall: min(_ends(wall))):
        (start, end), pad = sorted(_ends(wall)), wall.pad
        drawing.polygon(
            [(start, pad), (end, pad), (end, pad + wall.height.value), (start, pad + wall.height.value)], "light"
        )
        for layer in (*wall.layers, *wall.secondary_layers):
            level = pad + layer.elevation.value
            drawing.line(
                [(start, level), (end, level)], "dotted" if isinstance(layer, schema.SecondaryLayer) else "thin"
            )
        ground = [level.value for level in wall.ground_levels or ()] or [pad + wall.embedment.value] * 2
        drawing.line(list(zip(_ends(wall), ground, strict=True)), "dashed")
        if wall.top_levels:
            drawing.line(list(zip(_ends(wall), (level.value for level in wall.top_levels), strict=True)), "bold")
        if start - min(ends) - labelled >= run / 13:
            drawing.text(((start + end) / 2, pad + wall.height.value), wall.name[:12], "middle", shift=(0, 2.5))
            drawing.line([(start, pad), (start, lowest)], "faint")
            drawing.text((start, lowest), chainage_text(start), "middle", shift=(0, -3))
            labelled = start - min(ends)
    return drawing


def _quantities(part: Sheet, walls: Sequence[schema.Wall], products: Mapping[str, AnyProduct]) -> None:
    areas: dict[str, list[Value]] = {}
    rows: list[list[Cell]] = []
    faces, fills = [], []
    for number, wall in enumerate(walls, 1):
        working = part.part("", f"{number}", detail="full" if rows else "summary")
        start, end = _ends(wall)
        s = working.input("s", f"{wall.name}: length along the road", abs(end - start), _MEASURED, unit="m")
        H = working.input("H_f", f"{wall.name}: height", wall.height, _MEASURED, unit="m")
        lengths: dict[float, Value] = {}
        by_product: dict[tuple[str, float], list[Expression]] = {}
        for _, product, length, spacing, levels in _runs(wall):
            if length not in lengths:
                lengths[length] = working.input(
                    f"L_{len(lengths) + 1}", f"{wall.name}: a length of layer", length, _MEASURED, unit="m"
                )
            by_product.setdefault((product, _coverage(products[product], spacing)), []).append(
                len(levels) * lengths[length]
            )
        longest = lengths[max(wall.length_of(layer).value for layer in wall.layers)]
        faces.append(working.step("A_f", "Area of facing", s * H, "m2", _MEASURED, symbol=f"A_f_{number}"))
        fills.append(
            working.step(
                "V", "Reinforced fill, to the longest layer", s * H * longest, "m3", _MEASURED, symbol=f"V_{number}"
            )
        )
        for index, ((product, coverage), terms) in enumerate(by_product.items(), 1):
            area = s * total(terms) if coverage == 1 else coverage * s * total(terms)
            is_only = sum(name == product for name, _ in by_product) == 1
            symbol = f"A_{number}" if is_only else f"A_{number}_{index}"
            areas.setdefault(product, []).append(
                working.step(f"A_{index}", f"Area of {product}", area, "m2", _MEASURED, symbol=symbol)
            )
        rows.append([wall.name, s, faces[-1], fills[-1]])
    part.table(
        "Facing and fill in each section",
        ["Section", Column("Length", "s", 1), Column("Facing", "A_f", 1), Column("Fill", "V", 1)],
        rows,
    )
    sums = part.part("", detail="full")
    items = [
        *((name, areas[name], "m2") for name in products if name in areas),
        ("Facing", faces, "m2"),
        ("Reinforced fill", fills, "m3"),
    ]
    bill: list[list[Cell]] = []
    for index, (name, amounts, unit) in enumerate(items, 1):
        amount = sums.step(f"total_{index}", f"{name}, in all", total(amounts), unit, _MEASURED)
        price = products[name].price if index <= len(areas) else None
        bill.append(
            [
                name,
                amount,
                unit.replace("2", "²").replace("3", "³"),
                "–"
                if price is None
                else sums.step(
                    f"cost_{index}", f"Cost of {name}", amount * constant(price.value, "1/m2"), "", _MEASURED
                ),
            ]
        )
    part.table(
        "Bill of quantities",
        [Column("Item", width=2), Column("Quantity", decimals=1, shows_unit=False), "Unit", Column("Cost", decimals=0)],
        bill,
    )


def _coverage(product: AnyProduct, spacing: float | None) -> float:
    if (width := width_of(product)) and product.horizontal_spacing:
        return width.value / (spacing or product.horizontal_spacing.value)
    return 1 if isinstance(product, SteelStrip) or not product.coverage_ratio else product.coverage_ratio.value
