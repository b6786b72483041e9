"""The items of the working, as an `Outline` gives them to the writers. Offices' templates rely on these keys."""

from collections.abc import Mapping, Sequence
from typing import Literal, NotRequired, TypedDict, final

from markupsafe import Markup

from calcreport.record.types import CheckEntry, Reference, SolvedValue, Status, TableCell, ValueEntry
from calcreport.report.figures.layout import Picture


class _Item(TypedDict):
    #: The place of its section in `printed_sections`.
    section: int


class CitedItem(_Item):
    """A value or a check, with what the margin shows beside it."""

    id: str
    anchor: str
    reference: Reference | None
    #: The number of the interpretation that it relies on.
    reading: int | None
    #: All the values of its section, for their symbols and units.
    values: Mapping[str, ValueEntry]
    marks: Sequence[str]


@final
class HeadingItem(_Item):
    kind: Literal["heading"]
    title: str
    number: str
    level: int
    anchor: str
    #: A section's verdict.
    status: Status | Literal[""]
    new_sheet: bool


@final
class TextItem(_Item):
    kind: Literal["text"]
    text: str


@final
class InputRow(CitedItem):
    kind: Literal["inputs"]
    entry: SolvedValue


@final
class InputsItem(_Item):
    kind: Literal["inputs"]
    rows: list[InputRow]


@final
class OmissionRow(CitedItem):
    kind: Literal["omissions"]
    entry: CheckEntry


@final
class OmissionsItem(_Item):
    kind: Literal["omissions"]
    rows: list[OmissionRow]


@final
class StepItem(CitedItem):
    kind: Literal["step"]
    entry: ValueEntry
    lines: list[Markup]


@final
class CheckItem(CitedItem):
    kind: Literal["check"]
    entry: CheckEntry
    lines: list[Markup]


@final
class PrintedColumn(TypedDict):
    title: str
    symbol: str
    unit: str
    width: float
    role: NotRequired[str]
    percent: str
    #: "u" for utilisations, "v" for values and "t" for text.
    align: str
    #: Its width in ems.
    room: float


@final
class TableItem(_Item):
    kind: Literal["table"]
    caption: str
    columns: list[PrintedColumn]
    rows: list[list[TableCell]]
    number: int
    anchor: str
    #: By the id that a cell shows.
    marks: dict[str, Sequence[str]]
    is_dense: bool
    runs_on: bool


@final
class FigureItem(_Item):
    kind: Literal["figure"]
    caption: str
    picture: Picture
    number: int


Item = HeadingItem | TextItem | InputsItem | OmissionsItem | StepItem | CheckItem | TableItem | FigureItem
