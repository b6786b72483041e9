"""The units in which one line of working is shown: those of its part, and those that an empirical formula assumes."""

import math
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from calcreport.engine.units import ANGLE, USUAL_UNITS, read_unit, spell
from calcreport.record.types import Tree

_POWER = re.compile(r"(/?)([A-Za-z]+)(?:(\d+)|\^\((\d+/\d+)\))?")


class Scale(NamedTuple):
    """A unit, and its size in the record's unit of the same kind."""

    unit: str
    size: float

    def number(self, recorded: float) -> float:
        # Eleven digits drop the noise of converting, so that 0.135 m reads 135 mm.
        return recorded if self.size == 1 else float(f"{recorded / self.size:.11g}")


@cache
def scale_in(units: str, unit: str) -> Scale:
    """The unit of the same kind among `units`, such as N·mm for kN·m."""
    if units == USUAL_UNITS:
        return Scale(unit, 1)
    force, length, time = [*units.split(", "), "s"][:3]
    like = {"kN": [(force, 1)], "m": [(length, 1)], "s": [(time, 1)], "kPa": [(force, 1), (length, -2)]}
    powers = [
        (symbol, times * Fraction(whole or part or 1) * (-1 if slash else 1))
        for slash, name, whole, part in _POWER.findall(unit if "^" in unit else read_unit(unit).working_text)
        for symbol, times in like.get(name, [(name, 1)])
    ]
    size = math.prod(read_unit(symbol).factor ** float(power) for symbol, power in powers)
    return Scale(spell(powers), float(f"{size:.13g}"))


def converted(tree: Tree, units: str) -> Tree:
    """With its constants in `units`."""
    if not isinstance(tree, list):
        return tree
    if tree[0] == "constant":
        scale = scale_in(units, tree[2])
        return ["constant", scale.number(tree[1]), scale.unit, *tree[3:]]
    return [tree[0], *(converted(one, units) for one in tree[1:])]


def ids_in(tree: Tree) -> Iterator[str]:
    if isinstance(tree, str):
        yield tree
    elif isinstance(tree, list) and tree[0] != "constant":
        for one in tree[1:]:
            yield from ids_in(one)


def assumed_units(trees: list[Tree], natural: Mapping[str, Scale]) -> dict[str, Scale]:
    """The values that these formulas take as plain numbers, where each can be printed in just that unit."""
    assumed: dict[str, Scale] = {}
    sizes: dict[str, set[float]] = {}
    waiting = trees[::-1]
    while waiting:
        tree = waiting.pop()
        if isinstance(tree, str):
            sizes.setdefault(tree, set()).add(natural[tree].size)
        elif isinstance(tree, list) and tree[0] != "constant":
            if tree[0] == "/" and isinstance(tree[1], str) and (scale := _named_unit(tree[2])):
                assumed[tree[1]] = scale
                sizes.setdefault(tree[1], set()).add(scale.size)
            else:
                waiting += tree[:0:-1]
    return {id: scale for id, scale in assumed.items() if len(sizes[id]) == 1}


def without_units(tree: Tree, assumed: Mapping[str, Scale], units: str) -> Tree:
    """As a code writes it: √f_ck, and not √(f_ck / 1 MPa) · 1 MPa. A unit stays wherever the arithmetic needs it."""
    if not isinstance(tree, list) or tree[0] == "constant":
        return tree
    if tree[0] == "/" and isinstance(tree[1], str) and tree[1] in assumed and _named_unit(tree[2]):
        return tree[1]
    arguments = [without_units(one, assumed, units) for one in tree[1:]]
    if tree[0] == "*":
        return _product([one for one in arguments if not _is_one(one, units)])
    return [tree[0], *arguments]


def result_unit(tree: Tree, unit: str) -> tuple[Tree, Scale | None]:
    """The formula without the unit in which it gives its result, and that unit, if it is empirical."""
    factors = tree[1:] if isinstance(tree, list) and tree[0] == "*" else [tree]
    for at, factor in enumerate(factors):
        if (scale := _named_unit(factor)) and read_unit(scale.unit).dimension == read_unit(unit).dimension:
            return _product(factors[:at] + factors[at + 1 :]), scale
    return tree, None


def _product(factors: list[Tree]) -> Tree:
    return ["*", *factors] if factors[1:] else factors[0] if factors else 1.0


def _is_one(tree: Any, units: str) -> bool:
    return (scale := _named_unit(tree)) is not None and scale_in(units, tree[2]).size == scale.size


def _named_unit(tree: Tree) -> Scale | None:
    """Radians are left in the formula, since the page puts a degree sign on every angle."""
    if not (isinstance(tree, list) and tree[0] == "constant" and tree[3:]):
        return None
    return None if read_unit(tree[3]).dimension == ANGLE and tree[1] != 1 else Scale(tree[3], float(f"{tree[1]:.13g}"))
