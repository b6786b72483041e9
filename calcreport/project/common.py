"""The tables that every project file has, whatever its kinds of structure."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import Field

from calcreport.engine.calculation import LONGEST_FIELD, LONGEST_TITLE
from calcreport.project.fields import Choice, Table, Text

MOST_STRUCTURES, MOST_REVISIONS = 500, 20

Line = Annotated[str, Text(LONGEST_FIELD)]
Source = Annotated[str, Text(120)]
SectionName = Annotated[str, Text(120, may_be_empty=False)]


class Revision(Table):
    revision: Annotated[str, Text(12, may_be_empty=False)]
    date: Annotated[str, Text(24)] = ""
    description: Annotated[str, Text(160)] = ""


class TitleBlock(Table):
    title: Annotated[str, Text(LONGEST_TITLE, may_be_empty=False)]
    reference: Line = ""
    date: Line = ""
    revision: Line = ""
    designed_by: Line = ""
    checked_by: Line = ""
    approved_by: Line = ""
    structure: Annotated[str, Text(LONGEST_TITLE)] = ""
    units: Annotated[str, Choice(("SI", "US"), (("metric", "SI"), ("feet", "US"), ("imperial", "US")))] = "SI"
    revisions: list[Revision] = Field(default=[], max_length=MOST_REVISIONS)


class Office(Table):
    name: Line = ""
    logo: Annotated[str, Text(260)] = ""


class CommonTables(Table):
    format: int
    project: TitleBlock
    office: Office = Office()
    #: By dotted key: the values that came from a sample or a new project.
    unconfirmed: dict[str, str | float | bool] = Field(default={}, max_length=5000)


def flattened(tree: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Each single value under its dotted key. Rows count from 0."""
    if isinstance(tree, dict | list):
        for key, branch in tree.items() if isinstance(tree, dict) else enumerate(tree):
            yield from flattened(branch, f"{path}.{key}" if path else f"{key}")
    else:
        yield path, tree


def unconfirmed(typed: Mapping[str, Any]) -> list[str]:
    """The keys that still hold an example. One is confirmed by changing its value, or by leaving [unconfirmed]."""
    if not isinstance(listed := typed.get("unconfirmed"), dict):
        return []
    values = dict(flattened({key: value for key, value in typed.items() if key != "unconfirmed"}))
    return [key for key, value in listed.items() if values.get(key) == value]
