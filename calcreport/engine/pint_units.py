"""Quantities of any pint registry, to and from our own units.

A unit is known by its size and dimension in its own registry, never by its name, which may mean anything there.
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pint
from pint.compat import upcast_type_map
from pint.facets.plain import PlainQuantity, PlainUnit

from calcreport.engine.errors import DimensionError, QuantityError
from calcreport.engine.quantities import Quantity
from calcreport.engine.units import (
    STANDARD_GRAVITY,
    Dimension,
    Unit,
    describe,
    read_unit,
    spell,
    symbol_sized,
    working_text,
)

PintQuantity = PlainQuantity[Any]
PintUnit = PlainUnit

# For each base dimension: the names under which a registry may have a unit of it, and their sizes in ours.
_REFERENCES: dict[str, dict[str, float]] = {
    "[force]": {"kilonewton": 1, "kN": 1, "newton": 1e-3, "N": 1e-3},
    "[length]": {"meter": 1, "metre": 1, "m": 1},
    "[angle]": {"degree": 1, "deg": 1, "radian": math.degrees(1), "rad": math.degrees(1)},
    "[time]": {"second": 1, "s": 1},
    # Tonnes, since a tonne at 1 m/s² is a kilonewton.
    "[mass]": {"kilogram": 1e-3, "kg": 1e-3, "gram": 1e-6, "g": 1e-6},
}
# How pint's own definitions name those of our symbols that it lacks, or reads as something else.
_PINT_NAMES = {
    "gf": "force_gram",
    "tf": "force_metric_ton",
    "Mg": "force_metric_ton",
    "psf": "lbf / ft ** 2",
    "ksf": "kip / ft ** 2",
    "deg": "degree",
    "rad": "radian",
}


class Size(NamedTuple):
    """Of a unit, in kN, m, degrees and seconds."""

    factor: float
    dimension: Dimension
    is_weight: bool


def is_pint(given: object) -> bool:
    return isinstance(given, PlainQuantity | PlainUnit)


def leave_operators_to(*classes: type) -> None:
    """Otherwise `quantity * value` would give a quantity with a value as its magnitude."""
    known: Any = upcast_type_map
    known.update({f"{one.__module__}.{one.__qualname__}": one for one in classes})


def as_unit(unit: str | PintUnit) -> Unit:
    if isinstance(unit, str):
        return read_unit(unit)
    if not isinstance(unit, PlainUnit):
        raise QuantityError(f'{unit!r} is not a unit. Give text such as "kN/m", or a pint unit.')
    one = _one(unit)
    own = _own_unit(one, size := _size(one))
    if not math.isclose(own.factor, size.factor):
        raise QuantityError(f'A report cannot show results in "{unit}". Give another unit, such as "{own.text}".')
    return own


def from_pint(given: Any) -> Quantity:
    """A unit that we have no symbol for gives way to the working unit of its kind."""
    given = _one(given) if isinstance(given, PlainUnit) else given
    number = given.magnitude
    if np.ndim(number):
        raise QuantityError("This pint quantity holds an array. Give one number here; `evaluate` takes arrays.")
    number = number.item() if isinstance(number, np.ndarray) else number
    size = _size(given)
    if not isinstance(number, Real | Decimal) or not math.isfinite(float(number) * size.factor):
        raise QuantityError(f'"{given}" is not a finite real number. Check where it came from.')
    # A float32 is read as it prints, so that 0.1 does not become 0.100000001.
    number = float(str(number)) if isinstance(number, np.floating) else float(number)
    unit = _own_unit(given, size)
    name = unit.text if math.isclose(unit.factor, size.factor) else _name(given)
    value = number if size.factor == 1 else float(f"{number * size.factor:.12g}")
    return Quantity(value, unit, f"{number:.12g} {name}".strip())


def in_working_units(given: Any, dimension: Dimension, what: str) -> Any:
    """The magnitude, which may be an array, in kN, m, degrees and seconds."""
    size = _size(given)
    if size.dimension != dimension:
        raise DimensionError(f'{what} should be {describe(dimension)}, not "{_name(given) or "dimensionless"}".')
    return np.asarray(given.magnitude, dtype=np.float64) * size.factor


def to_pint(number: float, dimension: Dimension, unit: Unit | PintUnit, registry: Any) -> Any:
    """`number` is in kN, m, degrees and seconds. A pint unit brings its own registry."""
    if isinstance(unit, Unit):
        one = _one_in(pint.application_registry if registry is None else registry, unit)
    else:
        one = _one(unit)
    size = _size(one)
    if size.dimension != dimension:
        raise DimensionError(f'This is {describe(dimension)}, so it cannot be given in "{_name(one)}".')
    return one._REGISTRY.Quantity(number if size.factor == 1 else float(f"{number / size.factor:.15g}"), one.units)


def _one(unit: Any) -> Any:
    return unit._REGISTRY.Quantity(1, unit)


def _one_in(registry: Any, unit: Unit) -> Any:
    one = registry.Quantity(1, "")
    for symbol, power in unit.powers:
        names = (_PINT_NAMES.get(symbol, symbol), symbol)
        if (found := next(iter(_defined(registry, names).values()), None)) is None:
            raise QuantityError(f'This pint registry has no unit "{symbol}". Give `to` one of its own units instead.')
        one = one * found**power
    return one


def _defined(registry: Any, names: Iterable[str]) -> dict[str, Any]:
    """One of each of these units that the registry has. The names are ours, never a user's."""
    found = {}
    for name in names:
        try:
            found[name] = registry.Quantity(1, name)
        except pint.UndefinedUnitError:
            continue
    return found


def _name(quantity: Any) -> str:
    return spell([(name, int(power) if power % 1 == 0 else power) for name, power in quantity.unit_items()])


def _items(quantity: Any) -> list[tuple[Any, Any]]:
    """One of each unit that it is made of, with its power."""
    return [(quantity._REGISTRY.Quantity(1, name), power) for name, power in quantity.unit_items()]


def _size(quantity: Any) -> Size:
    registry = quantity._REGISTRY
    unknown = QuantityError(
        f'"{_name(quantity)}" cannot be used. A unit must be made of whole powers of force or mass, length, angle '
        "and time. Give anything else, such as a temperature, as a plain number, and name its unit in the label."
    )
    # Celsius and decibels do not start from nothing.
    if any(registry.Quantity(0, one.units).to_root_units().magnitude for one, _ in _items(quantity)):
        raise unknown
    root = registry.Quantity(1, quantity.units).to_root_units()
    factor, powers = float(root.magnitude), dict.fromkeys(_REFERENCES, 0)
    for one, power in _items(root):
        # pint's own definitions give an angle no dimension, and so would take 30° for 0.52.
        base = "[angle]" if _name(one) in ("radian", "rad") else str(one.dimensionality)
        references = _defined(registry, _REFERENCES.get(base, ()))
        name = next((name for name, other in references.items() if other.dimensionality == one.dimensionality), None)
        if name is None or power % 1:
            raise unknown
        factor *= (float(one.to(references[name].units).magnitude) * _REFERENCES[base][name]) ** int(power)
        powers[base] += int(power)
    force, length, angle, time, mass = powers.values()
    names_a_mass = mass != 0 and any(str(one.dimensionality) == "[mass]" for one, _ in _items(quantity))
    if names_a_mass and time == 0:
        return Size(float(f"{factor * STANDARD_GRAVITY**mass:.15g}"), (force + mass, length, angle, 0), True)
    if names_a_mass and time != -2 * mass:
        raise QuantityError(
            f'In "{_name(quantity)}" it is not clear whether the mass stands for its weight. Use a unit of force.'
        )
    return Size(float(f"{factor:.15g}"), (force + mass, length - mass, angle, time + 2 * mass), False)


def _own_unit(quantity: Any, size: Size) -> Unit:
    """The same unit in our symbols, if there are any; else the working unit."""
    sizes = [(_size(one), power) for one, power in _items(quantity)]
    # Engineers write kN·m, in whichever order it was multiplied.
    sizes.sort(key=lambda item: not item[0].dimension[0])
    powers = [(symbol_sized(one.factor, one.dimension), int(power)) for one, power in sizes]
    unit = read_unit(spell(powers)) if all(symbol for symbol, _ in powers) else None
    if unit is None or unit.dimension != size.dimension or not math.isclose(unit.factor, size.factor):
        unit = read_unit(working_text(size.dimension))
    return replace(unit, uses_gravity=True) if size.is_weight else unit
