"""What governs a section's length and each of its products, and the advisories that its designer accepts."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from calcreport.codes.kinds import ACROSS_A_THRESHOLD, CURABLE, OF_DETAIL, Kind
from calcreport.engine.checks import Check, governing
from calcreport.engine.expression import TOLERANCE, Value, recompute
from calcreport.engine.quantities import Quantity
from calcreport.engine.sheet import Graph, Sheet
from calcreport.engine.tables import Cell, Column, WithQuantities
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.schema.products import AnyProduct
from calcreport.structures.reinforced_soil.schema.sections import Design
from calcreport.structures.reinforced_soil.section.products import Product, enter_products

# Lengths are tried down to this share of the one given.
_SHARES = np.linspace(1, 0.5, 51)
# These rest on searches, which are too slow to make again at other lengths.
_SEARCHED = (Kind.GLOBAL, Kind.WEDGE)
# Within this share of its limit, or of the length, a check is said to govern.
_NEAR = 0.03
_NOT_OF_LENGTH = OF_DETAIL | ACROSS_A_THRESHOLD | {Kind.CREST, *_SEARCHED}


def say_what_governs(
    sheet: Sheet,
    design: Design,
    L: Value,
    laid: Sequence[Product],
    offered: Mapping[str, AnyProduct],
    life: Quantity | None = None,
) -> None:
    """`laid` holds the product of each layer, from the lowest."""
    if design.accept:
        sheet.assume(
            f"The designer accepts these advisories, and the layout was not made to cure them: "
            f"{', '.join(design.accept)}."
        )
    checks = _heeded(sheet, design)
    slide = _governing_slide(checks)
    # What a search found is held where it is.
    held: dict[str, ArrayLike] = {
        id: value._number for id, value in sheet.values.items() if value._origin.kind == "found"
    }
    rows = [_of_length(L, checks, slide, held)]
    strengths = _strengths({name: offered[name] for name in design.products or offered}, life)
    for (name, strength), numbers in _grades(laid).items():
        weaker = max((other for other in strengths if other < strength - 1e-6), default=0)
        rows += _of_grade(name, numbers, weaker and weaker / strength, checks, slide)
    columns = [Column("Of", width=2.6), Column("Governed by", width=6), Column("Utilisation", width=1.3)]
    part = sheet.part("What governs", role=roles.GOVERNS)
    part.table("What governs the length and each product", columns, rows, role=roles.GOVERNS)


def _heeded(sheet: Sheet, design: Design) -> list[Check]:
    """The checks that can fail the design, and the advisories that the layout was made to meet."""
    cured = {kind for name, kind in CURABLE.items() if name not in design.accept}
    return [
        check
        for check in sheet.checks.values()
        if check.utilisation is not None and (check.binding or (check.status == "pass" and check.kind in cured))
    ]


def _governing_slide(checks: list[Check]) -> Check | None:
    """The worst slip surface or wedge, if it is near its limit."""
    searched = [check for check in checks if check.kind in _SEARCHED]
    worst = governing(searched) if searched else None
    return worst if worst and (worst.utilisation or 0) > 1 - _NEAR else None


def _strengths(products: Mapping[str, AnyProduct], life: Quantity | None) -> list[float]:
    return [one.strength()[0].value for one in enter_products(Sheet(Graph(), ""), products, life).values()]


def _grades(laid: Sequence[Product]) -> dict[tuple[str, float], list[int]]:
    """The numbers of the layers, by their product and its strength."""
    grades: dict[tuple[str, float], list[int]] = {}
    for number, product in enumerate(laid, 1):
        grades.setdefault((product.name, round(product.strength()[0].value, 6)), []).append(number)
    return grades


def _of_length(L: Value, checks: list[Check], slide: Check | None, held: dict[str, ArrayLike]) -> list[Cell]:
    """The check that would be the first to fail if every layer were shortened."""
    name, own = (
        WithQuantities(f"The length, {L.value:g} m"),
        [check for check in checks if check.kind not in _NOT_OF_LENGTH and check.comparison is not None],
    )
    arrays = recompute(
        [value for check in own for value in check.inputs], held | {L.id: L.value * _SHARES}, strict=False
    )
    spare = {}
    for check in (check for check in own if any(arrays[value.id].ndim for value in check.inputs)):
        used = check._utilisation(arrays)
        if used.size > 1 and used[-1] > used[0] and (fails := np.flatnonzero(used > 1 + TOLERANCE)).size:
            spare[check] = (1 - _SHARES[max(fails[0] - 1, 0)], -used[fails[0]])
    first = min(spare, key=spare.__getitem__, default=None)
    if first and (spare[first][0] <= max(_NEAR, 0.1 / L.value) or not slide):
        if spare[first][0] * L.value <= 0.15:
            return [name, first.label, first]
        shortest = L.value * (1 - spare[first][0])
        return [name, WithQuantities(f"{first.label}. It would allow about {shortest:.1f} m"), first]
    return (
        [name, slide.label, slide]
        if slide
        else [name, "No check: half of it would still pass those that are formulas", "–"]
    )


def _of_grade(
    name: str, numbers: list[int], weaker: float, checks: list[Check], slide: Check | None
) -> list[list[Cell]]:
    """`weaker` is the share of its strength that the next weaker product has."""
    prefixes = tuple(f"layer.{number}." for number in numbers)
    ruptures = [check for check in checks if check.kind == Kind.RUPTURE and check.id.startswith(prefixes)]
    if not ruptures:
        return []
    worst, where = governing(ruptures), f"layer {numbers[0]}"
    if len(numbers) > 1:
        is_run = numbers[-1] - numbers[0] == len(numbers) - 1
        where = f"layers {numbers[0]} to {numbers[-1]}" if is_run else f"layers {', '.join(map(str, numbers))}"
    if not weaker:
        return [[f"{name}, {where}", f"It is the weakest product. {worst.label}", worst]]
    if (worst.utilisation or 0) > weaker:
        return [[f"{name}, {where}", worst.label, worst]]
    if slide:
        return [[f"{name}, {where}", slide.label, slide]]
    return [[f"{name}, {where}", f"Regularity or choice: a weaker product would not rupture. {worst.label}", worst]]
