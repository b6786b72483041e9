"""What a kind of structure supplies."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from calcreport.engine.errors import CalculationError

if TYPE_CHECKING:
    from calcreport.engine.figures import Drawing
    from calcreport.engine.sheet import Sheet
    from calcreport.kinds.family import Family
    from calcreport.kinds.keys import Inputs, Key

_LONGEST_TITLE = 60


@dataclass(frozen=True, kw_only=True, eq=False)
class StructureKind:
    """A kind of structure, which a package offers through an entry point of the group "calcreport.kinds".

    `key` names its tables in a project file, [[key]], and is the name of the entry point. `title` is what one
    structure is called. `schema` gives the keys of one structure, from which come its form and its starter file.

    `calculate(sheet, inputs)` writes the section of one structure. `drawings(sheet, inputs)` is called afterwards, and
    gives the figures to issue on drawing sheets.

    `version` is recorded in each report, and is that of the package unless given. `corrections` is a TOML file that
    lists each change to a result by version, so that `verify` can account for an older report.
    """

    key: str
    title: str
    schema: "Mapping[str, Key]"
    calculate: "Callable[[Sheet, Inputs], object]"
    drawings: "Callable[[Sheet, Inputs], Iterable[Drawing]] | None" = None
    corrections: Path | None = None
    version: str = ""

    def __post_init__(self) -> None:
        from calcreport.kinds.keys import check_schema

        if not (isinstance(self.key, str) and re.fullmatch(r"[a-z][a-z0-9_]{0,39}", self.key)):
            raise CalculationError(f'"{self.key}" cannot be the key of a kind. Give one like "gravity_walls".')
        if not (isinstance(self.title, str) and 0 < len(self.title.strip()) <= _LONGEST_TITLE):
            raise CalculationError(f"The title of {self.key} must be text of 1 to {_LONGEST_TITLE} characters.")
        if not (isinstance(self.version, str) and re.fullmatch(r"([0-9]+(\.[0-9]+){0,2}[\w.+-]{0,20})?", self.version)):
            raise CalculationError(f'The version of {self.key} must be text such as "1.0.0".')
        if not callable(self.calculate) or not (self.drawings is None or callable(self.drawings)):
            raise CalculationError(f"`calculate` and `drawings` of {self.key} must be functions of (sheet, inputs).")
        check_schema(self.schema, is_whole_structure=True)

    @cached_property
    def _family(self) -> "Family":
        from calcreport.kinds.standalone import Standalone

        return Standalone(self)


@dataclass(frozen=True, kw_only=True, eq=False)
class FamilyKind:
    """A kind that shares tables of the project file with others, as walls and slopes share their soils."""

    key: str
    title: str
    _family: "Family" = field(repr=False)
    corrections: Path | None = None
    version: str = ""
