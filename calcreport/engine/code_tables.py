"""A table of a code, from which a sheet reads values."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, get_args

import numpy as np

from calcreport.engine.errors import CalculationError
from calcreport.engine.expression import Expression, Value, fixed, number_of, unit_constant
from calcreport.engine.functions import empirical
from calcreport.engine.pint_units import PintUnit, as_unit
from calcreport.engine.references import Clause
from calcreport.engine.rounding import format_key
from calcreport.engine.selections import position
from calcreport.engine.units import PLAIN
from calcreport.record.types import Between, Lookup, LookupTable, TableAxis


class Axis:
    """The rows, or the columns, of a `CodeTable`: what they stand for, its unit, and their rising `keys` in that unit.

    `between` says how to read between two keys: "interpolate" linearly, take the "lower" or the "higher" key, or
    "refuse". Outside the keys there is no solution, unless the code says that its first value holds below them
    (`holds_below`), or its last above them (`holds_above`).
    """

    def __init__(
        self,
        title: str,
        unit: str | PintUnit,
        keys: Iterable[float],
        *,
        between: Between = "interpolate",
        holds_below: bool = False,
        holds_above: bool = False,
    ) -> None:
        numbers = _numbers(keys, f'The keys of "{title}"')
        if len(numbers) < 2 or any(low >= high for low, high in pairwise(numbers)):
            raise CalculationError(f'"{title}" needs two or more keys, each greater than the one before it.')
        if between not in get_args(Between):
            raise CalculationError(f'`between` cannot be "{between}". Use one of {", ".join(get_args(Between))}.')
        self._data: TableAxis = {
            "title": title,
            "unit": as_unit(unit).text,
            "keys": numbers,
            "between": between,
            "holds_below": bool(holds_below),
            "holds_above": bool(holds_above),
        }


class CodeTable:
    """A table to read with `Sheet.look_up`. Its `values` are plain numbers in `unit`, as the code prints them.

    Give one value for each of the `rows`; or, with `columns`, a list of values for each.
    """

    def __init__(
        self,
        caption: str,
        clause: Clause,
        unit: str | PintUnit,
        *,
        rows: Axis,
        columns: Axis | None = None,
        values: Iterable[float] | Iterable[Iterable[float]],
    ) -> None:
        given: list[Any] = list(values)
        grid = [_numbers([row] if columns is None else row, f'The values of "{caption}"') for row in given]
        height, width = len(rows._data["keys"]), len(columns._data["keys"]) if columns else 1
        if list(map(len, grid)) != [width] * height:
            raise CalculationError(f'"{caption}" needs {height} rows of {width} values each, to match its keys.')
        self._clause = clause
        self._data: LookupTable = {
            "caption": caption,
            "unit": as_unit(unit).text,
            "axes": [axis._data for axis in (rows, columns) if axis],
            "values": grid,
        }

    def _read(self, arguments: Sequence[Value]) -> tuple[Expression, Lookup, str]:
        """The formula that applies, what the record holds, and why there is no solution if there is none."""
        table, axes = self._data, self._data["axes"]
        if len(arguments) != len(axes) or not all(isinstance(one, Value) for one in arguments):
            wanted = " and ".join(f'one for "{axis["title"]}"' for axis in axes)
            raise CalculationError(f'To read "{table["caption"]}", give values of the sheet: {wanted}.')
        numbers = [value.number_in(axis["unit"]) for value, axis in zip(arguments, axes, strict=True)]
        places = [position(axis, np.asarray(one._number)) for axis, one in zip(axes, numbers, strict=True)]
        faults = (
            _fault(axis, number._number)
            for axis, number, (_, share) in zip(axes, numbers, places, strict=True)
            if np.isnan(share)
        )
        (row, down), (column, across) = [*((int(index), float(share)) for index, share in places), (0, 0.0)][:2]

        def in_column(at: int) -> Expression:
            first, second = (_plain(table["values"][index][at]) for index in (row, row + 1))
            if down in (0, 1):
                return second if down else first
            low, high = map(_plain, axes[0]["keys"][row : row + 2])
            return first + (numbers[0] - low) / (high - low) * (second - first)

        if across in (0, 1):
            read = in_column(column + int(across))
        else:
            low, high = map(_plain, axes[1]["keys"][column : column + 2])
            left, right = (high - numbers[1]) / (high - low), (numbers[1] - low) / (high - low)
            read = left * in_column(column) + right * in_column(column + 1)
        times = unit_constant(as_unit(table["unit"]))._tree if table["unit"] else 1.0
        lookup: Lookup = {"table": table, "at": [one._tree for one in numbers], "times": times}
        return empirical(read, table["unit"]), lookup, next(faults, "")


def _plain(number: float) -> Expression:
    return fixed(number, number, PLAIN)


def _numbers(given: Any, what: str) -> list[float]:
    try:
        return [number_of(number) for number in given]
    except (CalculationError, TypeError):
        raise CalculationError(f"{what} must be plain, finite numbers, in a list for each row.") from None


def _fault(axis: TableAxis, number: float) -> str:
    low, high = axis["keys"][0], axis["keys"][-1]
    if low < number < high:
        return f'the table has no entry for this "{axis["title"]}", and may not be interpolated'
    span = f"{format_key(low)} to {format_key(high)} {axis['unit']}".strip()
    return f'"{axis["title"]}" is outside the table, which runs from {span}'
