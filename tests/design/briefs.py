"""Projects with no layers, and what `design` makes of them."""

import tomllib
from itertools import groupby, pairwise

from tests.walls.projects import GRID, project

PRODUCTS = {"W": 22, "M": 36, "S": 75}
STRONG = {"W": 50, "S": 120}


def bare(name="Wall", height=1.4, **keys):
    return {"name": name, "height": f"{height} m", "embedment": "0.6 m"} | keys


def brief(*walls, product=GRID, strengths=PRODUCTS, **tables):
    products = {name: {"ultimate_strength": f"{strength} kN/m"} for name, strength in strengths.items()}
    return project(*walls or [bare()], **{"reinforcement": product | {"products": products}} | tables)


def size(quantity):
    return float(quantity.split()[0])


def walls_of(text):
    return tomllib.loads(text)["walls"]


def cost_of(wall, prices):
    primary = size(wall["reinforcement_length"]) * sum(prices[layer["product"]] for layer in wall["layers"])
    return primary + sum(prices[layer["product"]] for layer in wall.get("secondary_layers", []))


def levels_of(wall):
    return [size(layer["elevation"]) for layer in wall["layers"]]


def is_regular(levels, products):
    """At most three zones, none closer than the one below, but for the top layer; and no product for one layer."""
    gaps = [round(above - below, 4) for below, above in pairwise(levels[:-1])]
    return gaps == sorted(gaps) and len(set(gaps)) <= 3 and all(len(list(run)) > 1 for _, run in groupby(products))


def has_regular_layers(wall):
    return is_regular(levels_of(wall), [layer["product"] for layer in wall["layers"]])
