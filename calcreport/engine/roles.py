"""Roles: the names by which a program picks out a check or a block of a report. They are never printed."""

import re

from calcreport.engine.errors import CalculationError

_is_role = re.compile(r"\w+(\.\w+)*", re.ASCII).fullmatch


def role_entry(role: str) -> dict[str, str]:
    """What a role adds to the record: nothing, if it is empty."""
    if role == "":
        return {}
    if not isinstance(role, str) or not _is_role(role):
        raise CalculationError(f'"{role}" cannot be a role. Use letters, digits and _, joined by dots.')
    return {"role": role}
