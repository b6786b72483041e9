"""What the user allows a design to use, and what each product costs."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from calcreport.engine.operations import Array
from calcreport.engine.quantities import Quantity
from calcreport.engine.sheet import Graph, Sheet
from calcreport.project import schema
from calcreport.project.products import AnyProduct, Polymer
from calcreport.project.sections import Design
from calcreport.section.products import Product, enter_products

MOST_LEVELS = 400
_MOST_LENGTHS = 2000


@dataclass(frozen=True)
class Family:
    """Products that are given the same keys, so that one graph serves them all. From the weakest up."""

    products: list[Product]
    #: Of a square metre of plan.
    prices: Array

    @property
    def names(self) -> list[str]:
        return [product.name for product in self.products]

    def subsets(self, most: int | None) -> "list[Family]":
        size = min(most or len(self.products), len(self.products))
        return [
            Family([self.products[at] for at in chosen], self.prices[list(chosen)])
            for chosen in combinations(range(len(self.products)), size)
        ]


def families(project: schema.Project, names: list[str], life: Quantity | None = None) -> list[Family]:
    typed = {name: project.products[name] for name in names}
    entered = enter_products(Sheet(Graph(), ""), typed, life)
    kinds: dict[object, list[Product]] = {}
    for product in sorted(entered.values(), key=lambda product: product.strength()[0].value):
        kind = (
            type(product),
            product.type,
            product.inextensible,
            product.connection_test,
            *sorted((symbol, product.is_per_strip(symbol)) for symbol in product.given),
        )
        kinds.setdefault(kind, []).append(product)
    return [
        Family(like, np.array([_price(typed[product.name], product) for product in like])) for like in kinds.values()
    ]


def trial_lengths(design: Design, fixed: Quantity | None, shortest: float, longest: float) -> Array:
    if fixed:
        return np.array([fixed.value])
    step = design.length_step.value if design.length_step else 0.1
    longest = design.greatest_length.value if design.greatest_length else longest
    first = math.ceil(min(shortest, longest) / step - 1e-9)
    last = min(max(math.floor(longest / step + 1e-9), first), first + _MOST_LENGTHS)
    return np.array([round(count * step, 6) for count in range(first, last + 1)])


def trial_levels(design: Design, step: float, height: float, first: int) -> list[float]:
    if design.levels:
        return sorted({level.value for level in design.levels if level.value < height})
    step = design.level_step.value if design.level_step else step
    return [round(index * step, 6) for index in range(first, math.ceil(height / step - 1e-6))]


def _price(typed: AnyProduct, product: Product) -> float:
    """With no price, the strength as given, for a metre of wall stands in for it."""
    coverage = product.given["R_c"].value if "R_c" in product.given else 1.0
    if typed.price:
        return typed.price.value * coverage
    if isinstance(typed, Polymer):
        return product.along_wall("T_ult" if typed.ultimate_strength else "T_al").value
    return product.strength()[0].value * (1 if product.held_to_yield else product.given["f_5"].value)
