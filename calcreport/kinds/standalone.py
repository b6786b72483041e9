"""A kind whose structures are each typed in one table and calculated on their own."""

import json
import traceback
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError, create_model

from calcreport.engine import roles
from calcreport.engine.errors import CalculationError
from calcreport.engine.expression import operands_of
from calcreport.engine.quantities import Quantity
from calcreport.engine.references import DESIGNER, Standard
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Column
from calcreport.kinds.family import Family, Job, Starter, Structures
from calcreport.kinds.keys import Inputs, Leaf, model_of, starter_lines
from calcreport.kinds.registry import Installed, described, installed
from calcreport.kinds.structure import StructureKind
from calcreport.project.common import MOST_STRUCTURES, CommonTables, unconfirmed
from calcreport.project.faults import SchemaFaults
from calcreport.project.reading import Reading
from calcreport.project.toml import KeyPath
from calcreport.project.usage import name_unused, used_quantities

_CORE = Path(__file__).parents[1]
_INPUTS = Standard("calcreport", "The checks that the program makes on its inputs", "not a standard").at("inputs")
_STARTER = """\
# {title}. Every figure here is an example: replace it with your own.
#   calcreport check THIS_FILE              prints the checks
#   calcreport build THIS_FILE --out out    writes the report
# Type each quantity in quotes with its unit. Repeat [[{key}]] and what follows it for each further structure.
format = 1

[project]                             # The title block of every page.
title = {quoted}
reference = ""
date = ""
revision = ""
designed_by = ""
checked_by = ""
approved_by = ""

[[{key}]]
name = "Section 1"
"""


class Standalone(Family):
    def __init__(self, kind: StructureKind) -> None:
        self.kind = kind
        self.tables = self.sources = (kind.key,)

    @cached_property
    def model(self) -> type[CommonTables]:
        """Of a project file that holds this kind alone."""
        kind = self.kind
        rows: Any = list[model_of(kind.schema, kind.title)]  # type: ignore[misc]
        listed = Field(alias=kind.key, title=kind.title, min_length=1, max_length=MOST_STRUCTURES)
        return create_model("Project", __base__=CommonTables, structures=(rows, listed))

    def read(self, typed: dict[str, Any], reading: Reading) -> Structures | None:
        try:
            project = self.model.model_validate(typed)
        except ValidationError as error:
            reading.faults += SchemaFaults(typed, self.model, reading.top_keys).of(error.errors())
            return None
        structures = [Inputs(table) for table in dict(project)["structures"]]
        common = CommonTables.model_construct(**{key: getattr(project, key) for key in CommonTables.model_fields})
        examples = [key for key in unconfirmed(typed) if key.startswith(f"{self.kind.key}.")]
        # Only the cover and the drawings of a wall print these.
        idle = [f"project.{key}" for key in ("structure", "revisions") if getattr(project.project, key)]
        return _Structures(self.kind.key, common, structures, examples, idle if reading.is_of_one_family else [])

    def starters(self) -> Mapping[str, Starter]:
        kind, title = self.kind, " ".join(self.kind.title.split())
        head = _STARTER.format(title=title, key=kind.key, quoted=json.dumps(title, ensure_ascii=False))
        return {kind.key: Starter(lambda: (head + "\n".join([*starter_lines(kind.schema, kind.key), ""])).encode())}


@dataclass(frozen=True)
class _Structures(Structures):
    key: str
    tables: CommonTables
    structures: list[Inputs]
    examples: list[str]
    idle: list[str]

    @property
    def common(self) -> CommonTables:
        return self.tables

    def names(self) -> list[tuple[str, KeyPath]]:
        return [(inputs.name, (self.key, at, "name")) for at, inputs in enumerate(self.structures)]

    def jobs(self) -> list[Job]:
        jobs = []
        for at, inputs in enumerate(self.structures):
            own = f"{self.key}.{at}."
            examples = [key.removeprefix(own) for key in self.examples if key.startswith(own)]
            work = partial(_calculate, self.key, inputs, examples, self.idle)
            jobs.append(Job(self.key, inputs.name, own, work))
        return jobs


def _calculate(key: str, typed: Inputs, examples: list[str], idle: list[str], sheet: Sheet) -> None:
    # Each calculation notes afresh which keys it reads.
    supplier, inputs = installed(key), deepcopy(typed)
    kind = supplier.kind
    assert isinstance(kind, StructureKind)
    head = sheet.part("")
    head.text(f"{kind.title}, calculated with the package {supplier.package}, version {supplier.version}.")
    try:
        kind.calculate(sheet, inputs)
        _add_drawings(sheet, kind, inputs)
    except (Exception, SystemExit) as error:
        raise CalculationError(_stopped(supplier, sheet.title, error)) from error
    leaves = list(inputs._leaves())
    _cite_sources(sheet, leaves)
    _list_choices(head, leaves)
    compared = operands_of([side for choice in sheet._graph.choices for side in (choice.left, choice.right)])
    used = used_quantities(sheet) | {id(value._origin.given) for value in compared.values()}
    unused = [
        leaf.path
        for leaf in leaves
        if leaf.is_typed and not (id(leaf.value) in used if isinstance(leaf.value, Quantity) else leaf.is_asked)
    ]
    name_unused(sheet.part(""), [*unused, *idle], examples, _INPUTS)


def _add_drawings(sheet: Sheet, kind: StructureKind, inputs: Inputs) -> None:
    if drawings := list(kind.drawings(sheet, inputs)) if kind.drawings else []:
        part = sheet.part("Drawings")
        for drawing in drawings:
            issued = deepcopy(drawing)
            issued._data["role"] = roles.DRAWING
            part.figure(issued)


def _stopped(supplier: Installed, section: str, error: BaseException) -> str:
    frames = [
        frame for frame in traceback.extract_tb(error.__traceback__) if not Path(frame.filename).is_relative_to(_CORE)
    ]
    place = f", at line {frames[-1].lineno} of {Path(frames[-1].filename).name}" if frames else ""
    return (
        f'The calculation of "{section}" stopped on an error in the package {supplier.package} {supplier.version}, '
        f"which supplies [[{supplier.kind.key}]]{place} ({described(error)}). There is no verdict. "
        "Check that section's inputs, or send this message to the package's author."
    )


def _cite_sources(sheet: Sheet, leaves: list[Leaf]) -> None:
    """A typed value is the designer's, whatever clause its step cites. A default is not."""
    by_identity = {id(leaf.value): leaf for leaf in leaves}
    for value in sheet.values.values():
        if leaf := by_identity.get(id(value._origin.given)):
            if leaf.is_typed:
                sheet.set_source(value, leaf.source or value.source or DESIGNER)
            elif value.clause is None and not value.source:
                sheet.set_source(value, "Default value")


def _list_choices(part: Sheet, leaves: list[Leaf]) -> None:
    """They are no steps, yet the checker must see them."""
    words: dict[object, str] = {True: "yes", False: "no"}
    rows = [
        [leaf.label, words.get(leaf.value, str(leaf.value)), (leaf.source or DESIGNER) if leaf.is_typed else "Default"]
        for leaf in leaves
        if not isinstance(leaf.value, Quantity) and leaf.value != "" and (leaf.is_typed or leaf.is_asked)
    ]
    if rows:
        part.table("Inputs that are not quantities", [Column("Input", width=2), "Value", "Source"], rows)
