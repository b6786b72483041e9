"""What the user allows a design to use, and what each product costs."""

import math
from dataclasses import dataclass

import numpy as np

from calcreport.engine.operations import Array
from calcreport.engine.quantities import Quantity, metres
from calcreport.engine.sheet import Graph, Sheet
from calcreport.structures.reinforced_soil.design.search.grid import Pick
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.products import AnyProduct, Polymer, width_of
from calcreport.structures.reinforced_soil.schema.sections import Design
from calcreport.structures.reinforced_soil.section.products import Product, enter_products

MOST_LEVELS = 400
_MOST_LENGTHS = 2000


# Straps and strips are also tried at their own horizontal spacing over each of these, as far as there is room for.
_CLOSER, _MOST_PICKS = (2, 1.5, 3, 4), 18


@dataclass(frozen=True)
class Family:
    """Products that are given the same keys, so that one graph serves them all. From the weakest up."""

    picks: list[Pick]
    products: list[Product]
    #: Of a square metre of plan.
    prices: Array

    @property
    def strongest(self) -> Pick:
        """At its own spacing."""
        return Pick(self.picks[-1].name)


@dataclass(frozen=True)
class Limits:
    """What the rest of the wall asks of one section."""

    #: The levels that run on, and how far its courses lie below whole steps above its pad.
    levels: tuple[float, ...] = ()
    offset: float = 0.0
    only_those: bool = False
    products: tuple[str, ...] = ()
    #: Beyond the longest of these, any length will do.
    lengths: tuple[float, ...] = ()
    shortest: float = 0.0
    #: Whether the search must also pass the thinnest crust of a step, and each other condition along the section.
    is_thorough: bool = False

    def allowed(self, lengths: Array) -> Array:
        listed = np.isin(lengths.round(6), self.lengths) | (lengths > max(self.lengths, default=0))
        kept = lengths[listed & (lengths > self.shortest - 1e-9)]
        return kept if len(kept) else lengths[-1:]


def families(project: schema.Project, names: list[str], design: Design, life: Quantity | None = None) -> list[Family]:
    typed: dict[Pick, AnyProduct] = {}
    for name in names:
        given = project.products[name]
        for spacing in _spacings(given, design, len(names)):
            changed = {} if spacing is None else {"horizontal_spacing": metres(spacing)}
            typed[Pick(name, spacing)] = given.model_copy(update=changed)
    entered = enter_products(Sheet(Graph(), ""), {f"p{at}": product for at, product in enumerate(typed.values())}, life)
    kinds: dict[object, list[tuple[Pick, Product]]] = {}
    for pick, product in sorted(
        zip(typed, entered.values(), strict=True), key=lambda one: round(one[1].strength()[0].value, 6)
    ):
        kind = (
            type(product),
            product.type,
            product.inextensible,
            product.connection_test,
            *sorted((symbol, product.is_per_strip(symbol)) for symbol in product.given),
        )
        kinds.setdefault(kind, []).append((pick, product))
    return [
        Family(
            [pick for pick, _ in like],
            [one for _, one in like],
            np.array([_relax(typed[pick], one) for pick, one in like]),
        )
        for like in kinds.values()
    ]


def _spacings(product: AnyProduct, design: Design, products: int) -> list[float | None]:
    """None is the product's own."""
    own, width = getattr(product, "horizontal_spacing", None), width_of(product)
    if own is None or width is None:
        return [None]
    closer = [
        math.floor(100 * own.value / parts + 1e-9) / 100 for parts in _CLOSER[: max(_MOST_PICKS // products - 1, 1)]
    ]
    wanted = [spacing.value for spacing in design.horizontal_spacings] or [own.value, *closer]
    fitting = dict.fromkeys(spacing for spacing in wanted if spacing >= max(width.value, 0.02))
    return [None if spacing == own.value else spacing for spacing in fitting] or [None]


def trial_lengths(design: Design, fixed: Quantity | None, shortest: float, longest: float) -> Array:
    if fixed:
        return np.array([fixed.value])
    step = design.length_step.value if design.length_step else 0.1
    longest = design.greatest_length.value if design.greatest_length else longest
    first = math.ceil(min(shortest, longest) / step - 1e-9)
    last = min(max(math.floor(longest / step + 1e-9), first), first + _MOST_LENGTHS)
    return np.array([round(count * step, 6) for count in range(first, last + 1)])


def trial_levels(design: Design, step: float, height: float, first: int, offset: float = 0) -> list[float]:
    if design.levels:
        return sorted({level.value for level in design.levels if level.value < height})
    step = design.level_step.value if design.level_step else step
    levels = (round(index * step - offset, 6) for index in range(first, math.ceil((height + offset) / step - 1e-6)))
    # Off whole steps, none lies within a hand's breadth of the pad or the top.
    return [level for level in levels if not offset or 0.05 <= level <= height - 0.05]


def _relax(typed: AnyProduct, product: Product) -> float:
    """With no price, the strength as given, for a metre of wall stands in for it."""
    coverage = product.given["R_c"].value if "R_c" in product.given else 1.0
    if typed.price:
        return typed.price.value * coverage
    if isinstance(typed, Polymer):
        return product.along_wall("T_ult" if typed.ultimate_strength else "T_al").value
    return product.strength()[0].value * (1 if product.held_to_yield else product.given["f_5"].value)
