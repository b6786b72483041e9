"""A code's table as it is printed, and the words that say how it was read."""

import numpy as np

from calcreport.engine.rounding import format_key, format_number
from calcreport.engine.selections import position
from calcreport.engine.tables import MOST_COLUMNS
from calcreport.record.types import LookupTable, Note, TableAxis, TableBlock, TableColumn
from calcreport.report.content.symbols import unit_text


def heading(axis: TableAxis) -> str:
    return f"{axis['title']} ({unit_text(axis['unit'])})" if axis["unit"] else axis["title"]


def caption(table: LookupTable, clause: str | None) -> str:
    unit = f", in {unit_text(table['unit'])}" if table["unit"] else ""
    columns = "".join(f". The columns are headed by {heading(axis)}" for axis in table["axes"][1:])
    return f"{table['caption']}{unit} ({clause}){columns}"


def table_blocks(table: LookupTable, clause: str | None) -> list[TableBlock]:
    """Several, if it has too many columns for a page."""
    rows, *columns = table["axes"]
    titles = _keys(columns[0]) if columns else ["Value"]
    # A code prints 0.30 beside 0.28.
    decimals = max(len(format_key(value).partition(".")[2]) for row in table["values"] for value in row)
    is_fixed = not any("e" in format_key(value) for row in table["values"] for value in row)
    texts = [[f"{value:.{decimals}f}" if is_fixed else format_key(value) for value in row] for row in table["values"]]
    blocks: list[TableBlock] = []
    for start in range(0, len(titles), MOST_COLUMNS - 1):
        span = slice(start, start + MOST_COLUMNS - 1)
        heads = [_column(heading(rows), 2), *(_column(title, 1) for title in titles[span])]
        lines = ([key, *row[span]] for key, row in zip(_keys(rows), texts, strict=True))
        blocks.append(
            {
                "kind": "table",
                "caption": caption(table, clause),
                "columns": heads,
                "rows": [[{"text": text} for text in line] for line in lines],
            }
        )
    return blocks


def reading(axis: TableAxis, name: str, symbol: str, number: float) -> Note:
    """`name` is "row" or "column"."""
    index, share = map(float, position(axis, np.asarray(number)))
    low, high = axis["keys"][int(index) : int(index) + 2]
    used = high if share else low
    if 0 < share < 1:
        how = f"is interpolated between the {name}s for {format_key(low)} and {format_key(high)}"
    elif np.isclose(number, used, rtol=1e-9, atol=0):
        how = f"has its own {name}"
    elif low < number < high:
        how = f"is read from the next {axis['between']} {name}, for {format_key(used)}"
    else:
        how = f"takes the {name} for {format_key(used)} or {'more' if share else 'less'}"
    texts = (format_number(number, more) for more in range(15))
    # A number that is just short of a key must not read as that key.
    text = next((text for text in texts if "own" in how or float(text) not in (low, high)), format_key(number))
    return ["In the table, ", symbol, f" = {text} {unit_text(axis['unit'])}".rstrip() + f" {how}."]


def _keys(axis: TableAxis) -> list[str]:
    keys = list(map(format_key, axis["keys"]))
    if axis["holds_below"]:
        keys[0] += " or less"
    if axis["holds_above"]:
        keys[-1] += " or more"
    return keys


def _column(title: str, width: float) -> TableColumn:
    return {"title": title, "symbol": "", "unit": "", "width": width}
