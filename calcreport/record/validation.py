"""Reading a stored record. It may be damaged or foreign, so all that the tools rely on is checked first."""

import json
import math
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, NotRequired

from pydantic import Field, StringConstraints, TypeAdapter, ValidationError
from typing_extensions import TypedDict

from calcreport.engine.checks import Status
from calcreport.engine.errors import ProjectError
from calcreport.engine.figures import Anchor, Fill, Stroke
from calcreport.engine.operations import OPERATIONS
from calcreport.engine.recorder import FORMAT
from calcreport.engine.sheet import Detail
from calcreport.record.io import Packed, split_record
from calcreport.record.package import Package
from calcreport.record.walking import all_blocks

Record = dict[str, Any]

_LARGEST_UNPACKED = 20_000_000
_Number = Annotated[float, Field(allow_inf_nan=False)]
_Positive = Annotated[float, Field(ge=1e-6, le=1e6)]
_Coordinate = Annotated[float, Field(ge=-1e15, le=1e15)]
_Printed = Annotated[str, StringConstraints(pattern=r"^-?\d+(\.\d+)?(e-?\d+)?$")]
_Word = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9_.]+$")]
_Points = list[tuple[_Coordinate, _Coordinate]]
_ARITY = {"pi": (0, 0), "-": (2, 2), "/": (2, 2), "^": (2, 2), **dict.fromkeys(("+", "*", "min", "max"), (2, math.inf))}


class _Reference(TypedDict):
    standard: str
    place: str
    interpretation: NotRequired[int]


class _Node(TypedDict):
    label: str
    inputs: list[str]
    clause: str | None
    reference: _Reference | None
    numbers: NotRequired[dict[str, _Printed]]


class _Converted(TypedDict):
    printed: _Printed
    unit: str


class _Named(_Node):
    symbol: _Word
    kind: Literal["input", "factor", "step", "found"]
    unit: str
    formula: NotRequired[str]
    substituted: NotRequired[str]
    method: NotRequired[str]
    converted: NotRequired[_Converted]


class _Value(_Named):
    value: _Number
    printed: _Printed


class _Unsolved(_Named):
    reason: str


class _Side(TypedDict):
    formula: str
    expression: Any
    value: NotRequired[_Number]
    printed: NotRequired[_Printed]
    substituted: NotRequired[str]


class _Safety(TypedDict):
    expression: Any
    value: _Number
    printed: _Printed
    required: _Printed
    is_ratio: NotRequired[bool]


class _Check(_Node):
    status: Status
    utilisation: _Number | None
    group: str
    binding: bool
    role: NotRequired[_Word]
    printed: NotRequired[_Printed]
    reason: NotRequired[str]
    unit: NotRequired[str]
    conclusion: NotRequired[str]
    relation: NotRequired[Literal["<=", "<", ">=", ">"]]
    left: NotRequired[_Side]
    right: NotRequired[_Side]
    safety: NotRequired[_Safety]


class _Cell(TypedDict):
    text: str
    id: NotRequired[str]
    status: NotRequired[Status]


class _Column(TypedDict):
    title: str
    symbol: str
    unit: str
    width: _Positive


class _Shape(TypedDict):
    shape: Literal["line", "polygon", "arrow", "text", "dimension"]
    points: _Points
    stroke: NotRequired[Stroke]
    fill: NotRequired[Fill]
    anchor: NotRequired[Anchor]
    text: NotRequired[str]
    symbol: NotRequired[str]
    shift: NotRequired[tuple[_Coordinate, _Coordinate]]
    offset: NotRequired[_Coordinate]


class _Series(TypedDict):
    label: str
    points: _Points
    stroke: Stroke
    markers: bool


class _Block(TypedDict):
    kind: Literal["part", "value", "check", "text", "table", "drawing", "chart"]
    role: NotRequired[_Word]
    detail: NotRequired[Detail]
    blocks: NotRequired["list[_Block]"]
    columns: NotRequired[list[_Column]]
    rows: NotRequired[list[list[_Cell]]]
    height: NotRequired[_Positive]
    stretch: NotRequired[_Positive]
    shapes: NotRequired[list[_Shape]]
    series: NotRequired[list[_Series]]


class _Statement(TypedDict):
    text: str
    clause: str | None


class _Section(TypedDict):
    name: str
    status: Status
    values: dict[_Word, _Value]
    unsolved: dict[_Word, _Unsolved]
    checks: dict[_Word, _Check]
    assumptions: list[_Statement]
    interpretations: list[_Statement]
    outline: list[_Block]
    choices: NotRequired[list[tuple[Literal["<=", "<", ">=", ">"], Any, Any]]]


class _Office(TypedDict):
    name: str
    logo: Annotated[str, StringConstraints(pattern=r"^data:image/(png|jpeg);base64,[A-Za-z0-9+/=]*$")] | None


class _Standard(TypedDict):
    code: str
    title: str
    edition: str


class _Record(TypedDict):
    status: Status
    program: dict[str, str]
    project: dict[str, str]
    office: _Office
    standards: list[_Standard]
    overview: NotRequired[_Section]
    package: NotRequired[Package]
    schedule: NotRequired[list[str]]
    units: NotRequired[Literal["US"]]
    sections: list[_Section]


_BLOCK_KEYS = {
    "part": {"title", "detail", "blocks"},
    "value": {"id"},
    "check": {"id"},
    "text": {"text"},
    "table": {"caption", "columns", "rows"},
    "drawing": {"caption", "height", "shapes"},
    "chart": {"caption", "x_label", "y_label", "series"},
}
# The keys of each shape, and its fewest points.
_SHAPES = {
    "line": ({"stroke"}, 0),
    "polygon": ({"fill", "outline"}, 0),
    "arrow": ({"stroke"}, 2),
    "text": ({"text", "symbol", "anchor", "shift"}, 1),
    "dimension": ({"text", "symbol", "offset"}, 2),
}
_TITLE_BLOCK = {"title", "reference", "date", "revision", "designed_by", "checked_by", "approved_by"}


def read_only_record(content: bytes, path: Path | str) -> Record:
    """As `parse_record`, but a long one's sections are packed one by one, and can only be read."""
    if len(content) > _LARGEST_UNPACKED:
        # One that is faulty, or laid out otherwise, is left to the whole parser.
        with suppress(ValueError, KeyError, TypeError, IndexError, OverflowError, RecursionError):
            return _by_sections(content)
    return parse_record(content, path)


def _by_sections(content: bytes) -> Record:
    pieces = split_record(content)
    text, head = next(pieces)
    record: Record = head
    _adapter(_Record).validate_json(text, strict=True)
    for text, section in pieces:
        _adapter(_Section).validate_json(text, strict=True)
        _check_links(section)
        record["sections"].append(Packed(text, {key: section[key] for key in ("name", "status", "checks")}))
    if record["format"] != FORMAT:
        raise ValueError
    _check_head(record)
    return record


@cache
def _adapter(shape: type) -> TypeAdapter[Any]:
    return TypeAdapter(shape)


def _check_head(record: Record) -> None:
    if not (record["project"].keys() >= _TITLE_BLOCK and record["program"].keys() >= {"name", "version"}):
        raise ValueError("its title block is not whole")
    if "overview" in record:
        _check_links(record["overview"])
    _check_package(record)


def parse_record(content: bytes, path: Path | str) -> Record:
    def refuse(fault: str) -> ProjectError:
        return ProjectError(
            f"{path}: this is not a whole calcreport record ({fault}). Build it again from its project."
        )

    try:
        record = json.loads(content, parse_constant=_no_constant)
    except (ValueError, RecursionError) as error:
        raise refuse(f"it is not JSON: {str(error)[:80]}") from None
    if not isinstance(record, dict) or "sections" not in record:
        raise refuse("it has no sections")
    if record.get("format") != FORMAT:
        raise ProjectError(
            f"{path}: this release reads records of format {FORMAT}. Upgrade calcreport if a later one wrote it."
        )
    try:
        # Strict, so that a number in quotes is refused: the record is used as it stands, not as pydantic would mend it.
        _adapter(_Record).validate_json(content if content.startswith(b'{"') else json.dumps(record), strict=True)
        for section in record["sections"]:
            _check_links(section)
        _check_head(record)
    except ValidationError as error:
        first = error.errors()[0]
        raise refuse(f"at {'/'.join(map(str, first['loc']))[:120]}: {first['msg'].lower()}") from None
    except (ValueError, KeyError, TypeError, IndexError, OverflowError, RecursionError) as error:
        raise refuse(
            f"{error}" if type(error) is ValueError else f"something is missing or misshapen: {error}"
        ) from None
    return record


def _no_constant(name: str) -> None:
    raise ValueError(f"it holds {name}")


def _check_package(record: Record) -> None:
    if not (package := record.get("package")):
        return
    sections, walls = {section["name"] for section in record["sections"]}, {wall["name"] for wall in package["walls"]}
    is_whole = sections <= package["figures"].keys() and all(
        wall["section"] in sections
        and walls >= {*wall["stack"], *wall["opposite"]}
        and all(layer["product"] in package["products"] for layer in wall["layers"])
        for wall in package["walls"]
    )
    if not is_whole or ("overview" in record and package["governing"] not in sections):
        raise ValueError("its package names what is not there")


def _check_links(section: Record) -> None:
    values, checks = section["values"], section["checks"]
    known: set[str] = set()
    for id, entry in (*values.items(), *section["unsolved"].items(), *checks.items()):
        trees = [entry[side]["expression"] for side in ("left", "right")] if "relation" in entry else []
        trees += [entry["expression"]] if entry.get("kind") == "step" else []
        trees += [entry["safety"]["expression"]] if "safety" in entry else []
        trees += entry["requires"][1:3] if "requires" in entry else []
        used = {operand for tree in trees for operand in _operands(tree)}
        if not known >= used | set(entry["inputs"]) or ("numbers" in entry and not entry["numbers"].keys() <= known):
            raise ValueError(f"{id} uses a value that is not there before it")
        if entry.get("kind") == "step" and id in values:
            _ = (
                entry["formula"],
                entry["substituted"],
                [entry["numbers"][operand] for operand in _operands(entry["expression"])],
            )
        if entry["reference"] and "interpretation" in entry["reference"]:
            _ = section["interpretations"][entry["reference"]["interpretation"]]
        if id in checks and not _is_a_whole_check(entry):
            raise ValueError(f"the check {id} is not whole")
        known.add(id)
    if any(
        operand not in values
        for _, *sides in section.get("choices", ())
        for side in sides
        for operand in _operands(side)
    ):
        raise ValueError("a choice uses a value that is not there")
    for block in all_blocks(section["outline"]):
        named = [block, *(cell for row in block.get("rows", ()) for cell in row)]
        if (
            not _is_a_whole_block(block)
            or any(one["id"] not in known if "id" in one else "status" in one for one in named)
            or ("id" in block and (block["kind"] == "check") != (block["id"] in checks))
        ):
            raise ValueError(f"a {block['kind']} of its outline is not whole")


def _is_a_whole_check(check: Record) -> bool:
    if "numbers" not in check:
        return "reason" in check and check["clause"] is not None
    sides = all(check[side].keys() >= {"printed", "substituted"} for side in ("left", "right"))
    used = {operand for side in ("left", "right") for operand in _operands(check[side]["expression"])}
    return (
        sides
        and used <= check["numbers"].keys()
        and check.keys() >= {"relation", "unit"}
        and check["clause"] is not None
    )


def _is_a_whole_block(block: Record) -> bool:
    return (
        block.keys() >= _BLOCK_KEYS[block["kind"]]
        and all(0 < len(row) == len(block["columns"]) for row in block.get("rows", ()))
        and all(
            shape.keys() >= _SHAPES[shape["shape"]][0] and len(shape["points"]) >= _SHAPES[shape["shape"]][1]
            for shape in block.get("shapes", ())
        )
    )


def _operands(tree: Any) -> list[str]:
    if isinstance(tree, str):
        return [tree]
    if not isinstance(tree, list) or tree[0] == "constant":
        if not math.isfinite(tree[1] if isinstance(tree, list) else tree):
            raise ValueError("a formula holds what is not a number")
        return []
    least, most = _ARITY.get(tree[0], (1, 1))
    if tree[0] not in OPERATIONS or not least <= len(tree) - 1 <= most:
        raise ValueError("a formula holds an unknown operation")
    return [operand for argument in tree[1:] for operand in _operands(argument)]
