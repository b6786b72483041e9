"""Roles: the names by which a program picks out a check or a block of a report. They are never printed.

These are the roles that mean something in every calculation. A kind of structure declares its own beside them. Further
words narrow a role: "preview.forces" is a "preview".
"""

import re
from collections.abc import Mapping

from calcreport.engine.errors import CalculationError
from calcreport.record.types import WithRole

#: A section's main drawing. Where none has this role, the first drawing is the main one.
SECTION = "section"
#: A further drawing that the application shows beside the main one.
PREVIEW = "preview"
#: A drawing that is issued on a sheet of its own. A section with any of these issues all of them, and no other.
DRAWING = "drawing"
#: A paragraph or a cell that quotes values with their units, which a report in US units converts.
QUANTITIES = "quantities"
#: The chapter of an overview that is printed before the sections.
DESIGN_BASIS = "design_basis"

#: The checks that report inputs which nothing uses, and inputs which are still an example's.
UNUSED_INPUTS, EXAMPLE_INPUTS = "inputs.unused", "inputs.examples"
#: The check that reports factors which are less safe than the standard's.
LESS_SAFE_FACTORS = "factors.less_safe"
#: A rule of detailing. It is often met exactly, and which rules apply may depend on any input.
DETAILING = "detailing"
#: A check that the summary of a submission lists even where it cannot fail the design.
ALWAYS_LISTED = "always_listed"

_is_role = re.compile(r"\w+(\.\w+)*", re.ASCII).fullmatch


def role_entry(role: str) -> WithRole:
    """What a role adds to the record: nothing, if it is empty."""
    if role == "":
        return {}
    if not isinstance(role, str) or not _is_role(role):
        raise CalculationError(f'"{role}" cannot be a role. Use letters, digits and _, joined by dots.')
    return {"role": role}


def has_role(item: Mapping[str, object], role: str) -> bool:
    """Whether a recorded check, block, column or cell has this role, or a narrower one."""
    return f"{item.get('role', '')}.".startswith(f"{role}.")
