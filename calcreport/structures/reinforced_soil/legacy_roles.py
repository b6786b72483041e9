"""Roles for the records of releases up to 0.4.0, which declared none.

This is the only code that may match on a caption or a sentence. The words are those of stored records, so they stay as
they are when today's reports are reworded. It gives only the roles by which a stored record is read.
"""

import re

from calcreport.engine import roles as core
from calcreport.geotech.slope_stability.working.roles import STABILITY
from calcreport.record.types import Block, CheckEntry, Record, Section, TableBlock, TableCell
from calcreport.structures.reinforced_soil import roles

_CHECKS = {
    roles.BASE_SLIDING: r"external\.\w+\.sliding",
    roles.OVERTURNING: r"external\.\w+\.overturning",
    roles.BEARING: r"external\.(?!inclined|safe)[\w.]+\.bearing",
    roles.LAYER_SLIDING: r"layer\.\d+\.\w+\.sliding",
    roles.RUPTURE: r"layer\.\d+\.\w+\.rupture",
    roles.PULLOUT: r"layer\.\d+\.\w+\.pullout\w*",
    roles.CONNECTION: r"(?:layer|secondary)\.\d+\.\w+\.connection\w*",
    STABILITY: r"global\.\w+(?:\.noncircular|\.given)?\.stability",
    core.DETAILING: r"rules\..*",
    core.ALWAYS_LISTED: r".*\.eccentricity.*",
    core.UNUSED_INPUTS: r"inputs\.unused",
    core.EXAMPLE_INPUTS: r"inputs\.examples",
    core.LESS_SAFE_FACTORS: r"factors\.less_safe",
}
_ANY_CHECK = re.compile("|".join(f"({pattern})" for pattern in _CHECKS.values()))
_KEY = ("Facing:", "Levelling pad:", "Drainage bay,", "Drain pipe:", "Separator:", "Reinforced fill:", "Retained fill:")
_KEY_NUMBERS = {start: number for number, start in enumerate((*_KEY, "Coping,", "Road crust,"), 1)}


def with_roles(record: Record) -> Record:
    """A copy. The record itself, whose bytes were signed, is left as it is."""
    copy: Record = {**record, "sections": [_section(section, False) for section in record["sections"]]}
    if "overview" in record:
        copy["overview"] = _section(record["overview"], True)
    return copy


def number_in_the_key(note: str) -> int | None:
    """On a section's drawing, a load that was named like a part of the wall, such as "Coping", shared its number."""
    return next((number for start, number in _KEY_NUMBERS.items() if note.startswith(start)), None)


def _section(section: Section, is_overview: bool) -> Section:
    return {
        **section,
        "checks": {id: _check(id, check) for id, check in section["checks"].items()},
        "outline": [_block(block, is_overview) for block in section["outline"]],
    }


def _check(id: str, check: CheckEntry) -> CheckEntry:
    found = _ANY_CHECK.fullmatch(id)
    role = list(_CHECKS)[found.lastindex - 1] if found and found.lastindex else ""
    if not role or (role == core.DETAILING and check["status"] == "not checked"):
        return check
    return {**check, "role": role}


def _block(block: Block, is_overview: bool) -> Block:
    block = block.copy()
    if block["kind"] == "part":
        block["blocks"] = [_block(inner, is_overview) for inner in block["blocks"]]
        if is_overview and block["title"] == "Design basis":
            block["role"] = core.DESIGN_BASIS
    elif block["kind"] == "text" and " add up to " in block["text"]:
        block["role"] = core.QUANTITIES
    elif block["kind"] == "drawing" and is_overview:
        block["role"] = roles.ELEVATION
    elif block["kind"] == "drawing" and " in kN/m" in block["caption"]:
        block["role"] = roles.FORCE_DIAGRAM
    elif block["kind"] == "table" and is_overview:
        _name_overview_table(block)
    elif block["kind"] == "table" and block["caption"].startswith("What governs"):
        block["rows"] = [[_cell(cell) for cell in row] for row in block["rows"]]
    return block


def _cell(cell: TableCell) -> TableCell:
    quotes_a_length = "The length, " in cell["text"] or "It would allow about " in cell["text"]
    return {**cell, "role": core.QUANTITIES} if quotes_a_length else cell


def _name_overview_table(table: TableBlock) -> None:
    caption, last = table["caption"], table["columns"][-1]["title"]
    if caption == "Products":
        table["role"] = roles.PRODUCTS
        return
    if caption.startswith("Levels"):
        table["role"] = roles.LEVELS
    elif last == "Result":
        table["role"] = roles.SECTIONS
    elif caption == "Bill of quantities" and last == "Amount":
        table["role"] = roles.BILL
    table["columns"] = [
        {**column, "role": roles.PRODUCT_NAME} if column["title"] == "Product" else column
        for column in table["columns"]
    ]
