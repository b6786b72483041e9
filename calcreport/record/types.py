"""The one schema of the record. mypy checks the code against it, and `validation` checks a stored record.

docs/record.md says what each key means. The types are final so that `"key" in entry` narrows a union of them.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal, NotRequired, final

from typing_extensions import TypedDict

if TYPE_CHECKING:
    from calcreport.record.package import Package


class Rule:
    """The arguments of a pydantic `Field`. pydantic is slow to import, and is needed only to read a stored record."""

    def __init__(self, **arguments: Any) -> None:
        self._arguments = arguments

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        from pydantic import Field

        return handler.generate_schema(Annotated[source, Field(**self._arguments)])


Status = Literal["pass", "fail", "advisory", "not checked"]
Detail = Literal["summary", "standard", "full"]
Relation = Literal["<=", "<", ">=", ">"]
Stroke = Literal["faint", "thin", "solid", "bold", "dashed", "dotted"]
Fill = Literal["none", "light", "medium", "dark"]
Anchor = Literal["start", "middle", "end"]
Between = Literal["interpolate", "lower", "higher", "refuse"]

#: An id, a number, or a list of an operation and its arguments. No type can say "a word and then trees" of a list.
Tree = str | float | list[Any]
#: A relation and the trees of its two sides.
ComparisonTree = Annotated[list[Any], Rule(min_length=3, max_length=3)]

_Number = Annotated[float, Rule(allow_inf_nan=False)]
_Positive = Annotated[float, Rule(ge=1e-6, le=1e6)]
_Coordinate = Annotated[float, Rule(ge=-1e15, le=1e15)]
_Point = Annotated[list[_Coordinate], Rule(min_length=2, max_length=2)]
_Printed = Annotated[str, Rule(pattern=r"^-?\d+(\.\d+)?(e-?\d+)?$")]
_Units = Annotated[str, Rule(pattern=r"^[kM]?N, [cm]?m(, (min|h|day|year))?$")]
_Word = Annotated[str, Rule(pattern=r"^[A-Za-z0-9_.]+$")]


# Values and checks


@final
class Reference(TypedDict):
    standard: str
    edition: NotRequired[str]
    place: str
    #: An index into its section's `interpretations`.
    interpretation: NotRequired[int]


class Citation(TypedDict):
    clause: str | None
    reference: Reference | None


#: A sentence in pieces, of which every second one is a symbol.
Note = list[str]


@final
class Condition(TypedDict):
    """A comparison that is true, worked like a check."""

    relation: Relation
    left: "Side"
    right: "Side"
    numbers: dict[str, _Printed]


@final
class Display(TypedDict):
    """What `restating` adds to a line in order to show it. A stored record never has this."""

    notes: list[Note]
    #: Why its formula applies, and for a decision what follows from that.
    conditions: list[Condition]
    outcome: NotRequired[str]
    #: Its formula, or the sides of a check, with the conversion of each value that is shown in another unit.
    live: list[Tree]
    #: Its value and unit as they are stored.
    recorded: NotRequired[tuple[float, str]]


class _Entry(Citation):
    label: str
    inputs: list[str]
    #: The rounded number that is printed for each id in its formula.
    numbers: NotRequired[dict[str, _Printed]]
    display: NotRequired[Display]


@final
class Converted(TypedDict):
    printed: _Printed
    unit: str


@final
class Case(TypedDict):
    #: None for the formula that applies otherwise.
    when: ComparisonTree | None
    expression: Tree


@final
class Choice(TypedDict):
    """The first of its cases whose condition holds applies."""

    cases: list[Case]
    #: The index of that case, if the step has a solution.
    applies: NotRequired[int]
    #: For a decision: what each case means, in words.
    outcomes: NotRequired[list[str]]


@final
class TableAxis(TypedDict):
    title: str
    unit: str
    keys: Annotated[list[_Number], Rule(min_length=2)]
    between: Between
    holds_below: bool
    holds_above: bool


@final
class LookupTable(TypedDict):
    """A code's table, in the code's own units."""

    caption: str
    unit: str
    axes: Annotated[list[TableAxis], Rule(min_length=1, max_length=2)]
    values: list[list[_Number]]


@final
class Lookup(TypedDict):
    table: LookupTable
    #: For each axis, the number at which it is read. What is read is multiplied by `times`, the table's unit.
    at: list[Tree]
    times: Tree


class QuantityEntry(_Entry):
    """What a value has whether or not it has a solution."""

    symbol: _Word
    kind: Literal["input", "factor", "step", "found"]
    unit: str
    formula: NotRequired[str]
    expression: NotRequired[Tree]
    requires: NotRequired[ComparisonTree]
    choice: NotRequired[Choice]
    lookup: NotRequired[Lookup]
    substituted: NotRequired[str]
    method: NotRequired[str]
    typed: NotRequired[str]
    converted: NotRequired[Converted]


@final
class SolvedValue(QuantityEntry):
    value: _Number
    printed: _Printed


@final
class UnsolvedValue(QuantityEntry):
    reason: str


@final
class Side(TypedDict):
    """One side of a check's comparison. It has numbers only if both sides have a solution."""

    formula: str
    expression: Tree
    value: NotRequired[_Number]
    printed: NotRequired[_Printed]
    substituted: NotRequired[str]


@final
class FactorOfSafety(TypedDict):
    expression: Tree
    value: _Number
    printed: _Printed
    required: _Printed
    #: Whether it is a capacity to demand ratio.
    is_ratio: NotRequired[bool]


@final
class CheckEntry(_Entry):
    status: Status
    utilisation: _Number | None
    group: str
    binding: bool
    role: NotRequired[_Word]
    printed: NotRequired[_Printed]
    reason: NotRequired[str]
    # A comparison has the rest. A rule in words, or a check that was not made, has none of them.
    relation: NotRequired[Relation]
    left: NotRequired[Side]
    right: NotRequired[Side]
    unit: NotRequired[str]
    conclusion: NotRequired[str]
    safety: NotRequired[FactorOfSafety]


ValueEntry = SolvedValue | UnsolvedValue
#: Anything that has an id.
Entry = SolvedValue | UnsolvedValue | CheckEntry


# The shapes of a drawing


@final
class LineShape(TypedDict):
    shape: Literal["line"]
    points: list[_Point]
    stroke: Stroke


@final
class PolygonShape(TypedDict):
    shape: Literal["polygon"]
    points: list[_Point]
    fill: Fill
    outline: bool


@final
class ArrowShape(TypedDict):
    shape: Literal["arrow"]
    points: Annotated[list[_Point], Rule(min_length=2)]
    stroke: Stroke


@final
class TextShape(TypedDict):
    shape: Literal["text"]
    points: Annotated[list[_Point], Rule(min_length=1)]
    text: str
    symbol: str
    anchor: Anchor
    shift: _Point


@final
class DimensionShape(TypedDict):
    shape: Literal["dimension"]
    points: Annotated[list[_Point], Rule(min_length=2)]
    text: str
    symbol: str
    offset: _Coordinate


Shape = Annotated[LineShape | PolygonShape | ArrowShape | TextShape | DimensionShape, Rule(discriminator="shape")]


# The blocks of an outline


class WithRole(TypedDict):
    role: NotRequired[_Word]


@final
class PartBlock(WithRole):
    kind: Literal["part"]
    title: str
    detail: Detail
    blocks: "list[Block]"
    #: Those of its working, where they are not those of the part around it.
    units: NotRequired[_Units]
    #: Whether it stands in for the full working, and so is left out when that is printed.
    brief: NotRequired[bool]


@final
class ValueBlock(WithRole):
    kind: Literal["value"]
    id: str


@final
class CheckBlock(WithRole):
    kind: Literal["check"]
    id: str


@final
class TextBlock(WithRole):
    kind: Literal["text"]
    text: str


@final
class TableColumn(TypedDict):
    title: str
    symbol: str
    unit: str
    width: _Positive
    role: NotRequired[_Word]


@final
class TableCell(TypedDict):
    text: str
    #: The value or check that it shows. A check's cell also has its `status`.
    id: NotRequired[str]
    status: NotRequired[Status]
    #: The check whose sides or factor of safety it quotes.
    of: NotRequired[str]
    #: Whether its text is set as a symbol.
    symbol: NotRequired[bool]
    role: NotRequired[_Word]


@final
class TableBlock(WithRole):
    kind: Literal["table"]
    caption: str
    columns: list[TableColumn]
    rows: list[list[TableCell]]
    #: Whether it is set in small type, and whether it may break across sheets.
    is_dense: NotRequired[bool]
    runs_on: NotRequired[bool]


@final
class DrawingBlock(WithRole):
    kind: Literal["drawing"]
    caption: str
    height: _Positive
    stretch: NotRequired[_Positive]
    shapes: list[Shape]


@final
class Series(TypedDict):
    label: str
    points: list[_Point]
    stroke: Stroke
    markers: bool


@final
class ChartBlock(WithRole):
    kind: Literal["chart"]
    caption: str
    x_label: str
    y_label: str
    series: list[Series]


FigureBlock = DrawingBlock | ChartBlock
Block = Annotated[
    PartBlock | ValueBlock | CheckBlock | TextBlock | TableBlock | DrawingBlock | ChartBlock, Rule(discriminator="kind")
]


# Sections, and the whole


@final
class Assumption(TypedDict):
    text: str
    clause: str | None
    reference: NotRequired[Reference | None]


@final
class Interpretation(TypedDict):
    text: str
    clause: str


@final
class Section(TypedDict):
    name: str
    status: Status
    #: Each comes after all that it was made from. A long wall's may be packed, and can then only be read.
    values: Mapping[_Word, SolvedValue]
    unsolved: dict[_Word, UnsolvedValue]
    checks: dict[_Word, CheckEntry]
    assumptions: list[Assumption]
    interpretations: list[Interpretation]
    outline: list[Block]
    choices: NotRequired[list[ComparisonTree]]
    #: By id, the units in which each line is printed. Only a section that has a part in other units, an empirical
    #: formula, a printed choice or a look-up has this.
    shown_in: NotRequired[dict[_Word, _Units]]
    #: The name of an identical earlier section.
    same_as: NotRequired[str]
    #: Whether its short form follows the section before it on the same sheet.
    runs_on: NotRequired[bool]


@final
class Program(TypedDict):
    name: str
    version: str


@final
class TitleBlock(TypedDict):
    title: str
    reference: str
    date: str
    revision: str
    designed_by: str
    checked_by: str
    approved_by: str


@final
class Office(TypedDict):
    name: str
    logo: Annotated[str, Rule(pattern=r"^data:image/(png|jpeg);base64,[A-Za-z0-9+/=]*$")] | None


@final
class StandardCited(TypedDict):
    code: str
    title: str
    edition: str


@final
class KindUsed(TypedDict):
    """A kind of structure, the package that supplied it, and the names of the sections that it worked."""

    key: str
    title: str
    package: str
    version: str
    sections: list[str]


@final
class Record(TypedDict):
    format: int
    status: Status
    program: Program
    project: TitleBlock
    office: Office
    standards: list[StandardCited]
    kinds: NotRequired[list[KindUsed]]
    units: NotRequired[Literal["US"]]
    #: Set by `restating`, and not stored.
    is_restated: NotRequired[bool]
    schedule: NotRequired[list[str]]
    overview: NotRequired[Section]
    package: NotRequired["Package"]
    sections: list[Section]
