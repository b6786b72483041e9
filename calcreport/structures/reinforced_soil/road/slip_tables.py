"""The tables of a short section's critical slip surfaces."""

from collections.abc import Iterator, Mapping

from calcreport.engine.roles import has_role
from calcreport.geotech.slope_stability.working import roles
from calcreport.record.types import Block, CheckEntry, TableBlock, TableCell, ValueEntry
from calcreport.structures.reinforced_soil.road.cells import BLANK, column, number, table, words

_CASES = {"static": "Static", "seismic": "Earthquake", "drained": "Drained"}
_CIRCLE = ("x_c", "y_c", "R")
_VERTICES = 12
SLIP_MODEL = (
    "The soil in front is the foundation soil, any batter runs on through the crust, and loads are placed from the top "
    "of that face. Finer slices than those of the governing section can move a factor by about 1%."
)

Values = Mapping[str, ValueEntry]


def slip_tables(values: Values, checks: Mapping[str, CheckEntry], all_vertices: list[TableBlock]) -> Iterator[Block]:
    """`all_vertices` are the section's own tables, which serve where a surface has too many vertices for one row."""
    cases = dict.fromkeys(id.split(".")[1] for id, check in checks.items() if has_role(check, roles.STABILITY))
    rows = [row for case in cases for row in (*_circles(values, case), *_other_shapes(values, checks, case))]
    columns = [column("Surface", width=5.5), *(column("", name, "m") for name in _CIRCLE)]
    columns += [column("", "theta", "deg"), column("", "F")]
    caption = "Least slip surfaces; x is from the back of the lowest facing, and y from its pad"
    yield from table(caption, columns, rows, roles.CIRCLES)
    if rows:
        yield {"kind": "text", "text": SLIP_MODEL}
    if any(f"global.{case}.noncircular.x_{_VERTICES + 1}" in values for case in cases):
        yield from all_vertices
        return
    rows = [row for case in cases for row in _vertices(values, case)]
    columns = [column("", width=2), *(column(f"{at + 1}") for at in range(_VERTICES))]
    yield from table("Vertices of the least surface of any shape, in m", columns, rows, roles.VERTICES)


def _circles(values: Values, case: str) -> Iterator[list[TableCell]]:
    for kind in ("deep", "compound"):
        id = f"global.{case}.{kind}"
        if f"{id}.F" in values:
            # The lower of the two is the critical circle, which is entered under the case itself.
            circle = id if f"{id}.R" in values else f"global.{case}"
            sizes = [number(values, f"{circle}.{name}", 3) for name in _CIRCLE]
            name = words(f"{_CASES[case]}: {kind} circle, by Bishop's method")
            yield [name, *sizes, BLANK, number(values, f"{id}.F", 3)]


def _other_shapes(values: Values, checks: Mapping[str, CheckEntry], case: str) -> Iterator[list[TableCell]]:
    for kind, shape in (("noncircular", "any shape"), ("given", "the given surface")):
        id = f"global.{case}.{kind}"
        if f"{id}.F" in values:
            # Only the fallback leaves the balance of moments unchecked.
            method = "the fallback" if f"{id}.moment" in checks else "Spencer's method"
            if kind == "noncircular" and f"{id}.x_1" not in values:
                method += ", on a circle above"
            name = words(f"{_CASES[case]}: {shape}, by {method}")
            yield [name, BLANK, BLANK, BLANK, number(values, f"{id}.theta", 2), number(values, f"{id}.F", 3)]


def _vertices(values: Values, case: str) -> Iterator[list[TableCell]]:
    id = f"global.{case}.noncircular"
    if f"{id}.x_1" in values:
        for axis in "xy":
            places = (number(values, f"{id}.{axis}_{at + 1}", 3) for at in range(_VERTICES))
            yield [words(f"{_CASES[case]}, {axis}"), *places]
