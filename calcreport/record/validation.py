"""Reading a stored record. It may be damaged or foreign, so all that the tools rely on is checked first."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, cast, get_args

from pydantic import TypeAdapter, ValidationError

from calcreport.engine.errors import ProjectError
from calcreport.engine.operations import OPERATIONS
from calcreport.engine.recorder import FORMAT
from calcreport.engine.units import read_unit
from calcreport.record.io import Packed, as_json, from_json
from calcreport.record.package import Package, is_typical
from calcreport.record.types import Block, CheckEntry, Entry, Record, Relation, Section, SolvedValue, Tree, ValueEntry
from calcreport.record.walking import all_blocks

_LARGEST_UNPACKED = 20_000_000
_ARITY = {"pi": (0, 0), "-": (2, 2), "/": (2, 2), "^": (2, 2), **dict.fromkeys(("+", "*", "min", "max"), (2, math.inf))}


def read_only_record(content: bytes, path: Path | str) -> Record:
    """As `parse_record`, but a long one's sections are packed one by one, and can only be read."""
    if len(content) > _LARGEST_UNPACKED and content.isascii():
        text = content.decode()
        # The two together would take hundreds of megabytes more.
        del content
        # One that is faulty is left to `parse_record`, which says what is wrong.
        with suppress(ValueError, KeyError, TypeError, IndexError, OverflowError, RecursionError):
            return cast(Record, _by_sections(text))
        content = text.encode()
    return parse_record(content, path)


def _by_sections(text: str) -> Any:
    record = from_json(text, _checked_and_packed)
    if "overview" in record:
        record["overview"] = dict(record["overview"])
    _adapter(Record).validate_json(as_json(record | {"sections": []}), strict=True)
    sections = record["sections"]
    if record["format"] != FORMAT or not isinstance(sections, list) or set(map(type, sections)) != {Packed}:
        raise ValueError
    _check_head(record)
    return record


def _checked_and_packed(section: Section) -> Packed:
    packed = Packed(section, at_hand=("name", "status", "checks", "shown_in"))
    _adapter(Section).validate_json(as_json(packed), strict=True)
    _check_links(section)
    return packed


@cache
def _adapter(shape: type) -> TypeAdapter[Any]:
    adapter: TypeAdapter[Any] = TypeAdapter(shape)
    # `types` only names the package, whose module imports pydantic.
    adapter.rebuild(_types_namespace={"Package": Package})
    return adapter


def _check_head(record: Record) -> None:
    # The types let a later release add keys, and `verify` prints all of these.
    if not all(isinstance(text, str) for text in record["project"].values()):
        raise ValueError("its title block holds something that is not text")
    if "overview" in record:
        _check_links(record["overview"])
    _check_package(record)


def parse_record(content: bytes, path: Path | str) -> Record:
    def refuse(fault: str) -> ProjectError:
        return ProjectError(
            f"{path}: this is not a whole calcreport record ({fault}). Build it again from its project."
        )

    try:
        record = from_json(content)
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
        _adapter(Record).validate_json(content if content.startswith(b'{"') else as_json(record), strict=True)
        for section in record["sections"]:
            _check_links(section)
        _check_head(cast(Record, record))
    except ValidationError as error:
        raise refuse(_first_fault(error)) from None
    except (ValueError, KeyError, TypeError, IndexError, OverflowError, RecursionError) as error:
        raise refuse(
            f"{error}" if type(error) is ValueError else f"something is missing or misshapen: {error}"
        ) from None
    return cast(Record, record)


def _check_package(record: Record) -> None:
    if not (package := record.get("package")):
        return
    sections, walls = {section["name"] for section in record["sections"]}, {wall["name"] for wall in package["walls"]}
    is_whole = sections <= package["figures"].keys() and all(
        wall["section"] in sections
        and walls >= {*wall["stack"], *wall["opposite"]}
        and all(layer["product"] in package["products"] for layer in wall["layers"])
        and ("closes" not in wall or all(corner["wall"] in walls for corner in wall["closes"]["corners"]))
        for wall in package["walls"]
    )
    typical = package.get("typical_sections", [])
    laid = {layer["product"] for one in typical for step in one["steps"] for layer in step["layers"]}
    covered = {wall["section"] for wall in package["walls"] if is_typical(wall)}
    is_whole = is_whole and covered == {one["name"] for one in typical} and laid <= package["products"].keys()
    if not is_whole or ("overview" in record and package["governing"] not in sections):
        raise ValueError("its package names what is not there")


def _first_fault(error: ValidationError) -> str:
    first = error.errors()[0]
    place, fault = "/".join(map(str, first["loc"]))[:120], first["msg"].lower()
    # pydantic's own words for these are "tag" and "discriminator".
    if first["type"] == "union_tag_not_found":
        fault = f"it has no {first['ctx']['discriminator']}"
    elif first["type"] == "union_tag_invalid":
        fault = f"its {first['ctx']['discriminator']} should be one of {first['ctx']['expected_tags']}"
    return f"at {place}: {fault.replace(' after validation', '')}"


def _check_links(section: Section) -> None:
    """What the types cannot say: that everything which is named is there."""
    known: set[str] = set()
    groups: list[Mapping[str, Entry]] = [section["values"], section["unsolved"], section["checks"]]
    for group in groups:
        for id, entry in group.items():
            if not known >= _ids_used_by(entry):
                raise ValueError(f"{id} uses a value that is not there before it")
            _check_reference(id, entry, section)
            if "display" in entry or (("choice" in entry or "lookup" in entry) and not _is_a_whole_selection(entry)):
                raise ValueError(f"the step {id} is not whole")
            known.add(id)
    for id, value in section["values"].items():
        if value["kind"] == "step" and not _is_a_whole_step(value):
            raise ValueError(f"the step {id} is not whole")
    for id, check in section["checks"].items():
        if not _is_a_whole_check(check):
            raise ValueError(f"the check {id} is not whole")
    for relation, *sides in section.get("choices", ()):
        if relation not in get_args(Relation):
            raise ValueError("a choice is not a comparison")
        if any(id not in section["values"] for id in _operands_of(sides)):
            raise ValueError("a choice uses a value that is not there")
    for block in all_blocks(section["outline"]):
        if not _is_a_whole_block(block, known, section["checks"]):
            raise ValueError(f"a {block['kind']} of its outline is not whole")


def _ids_used_by(entry: Entry) -> set[str]:
    trees: list[Tree] = []
    if "relation" in entry:
        trees += [entry["left"]["expression"], entry["right"]["expression"]]
    if "safety" in entry:
        trees.append(entry["safety"]["expression"])
    if "kind" in entry and entry["kind"] == "step":
        trees.append(entry["expression"])
    if "requires" in entry:
        trees += entry["requires"][1:]
    if "choice" in entry:
        for case in entry["choice"]["cases"]:
            trees += [case["expression"], *(case["when"] or ())[1:]]
    if "lookup" in entry:
        trees += [*entry["lookup"]["at"], entry["lookup"]["times"]]
    return {*_operands_of(trees), *entry["inputs"], *entry.get("numbers", ())}


def _check_reference(id: str, entry: Entry, section: Section) -> None:
    reference = entry["reference"]
    index = reference.get("interpretation") if reference else None
    if index is not None and not 0 <= index < len(section["interpretations"]):
        raise ValueError(f"{id} cites an interpretation that is not there")


def _is_a_whole_step(step: SolvedValue) -> bool:
    has_numbers = step.get("numbers", {}).keys() >= _operands_of([step["expression"]])
    return has_numbers and "formula" in step and "substituted" in step


def _is_a_whole_selection(step: ValueEntry) -> bool:
    if "lookup" in step:
        table, at = step["lookup"]["table"], step["lookup"]["at"]
        height, width = [*(len(axis["keys"]) for axis in table["axes"]), 1][:2]
        return (
            "choice" not in step
            and [len(_operands(tree)) for tree in at] == [1] * len(table["axes"])
            and list(map(len, table["values"])) == [width] * height
            and all(axis["keys"] == sorted(set(axis["keys"])) for axis in table["axes"])
        )
    choice = step["choice"]
    return (
        all(case["when"] is None or case["when"][0] in get_args(Relation) for case in choice["cases"])
        and len(choice.get("outcomes", choice["cases"])) == len(choice["cases"])
        and ("value" not in step or 0 <= choice["applies"] < len(choice["cases"]))
    )


def _is_a_whole_check(check: CheckEntry) -> bool:
    if check["clause"] is None:
        return False
    if "numbers" not in check:
        return "reason" in check
    if "relation" not in check or "unit" not in check:
        return False
    sides = check["left"], check["right"]
    has_numbers = check["numbers"].keys() >= _operands_of(side["expression"] for side in sides)
    return has_numbers and all("printed" in side and "substituted" in side for side in sides)


def _is_a_whole_block(block: Block, known: set[str], checks: Mapping[str, CheckEntry]) -> bool:
    if block["kind"] == "value" or block["kind"] == "check":
        return block["id"] in known and (block["kind"] == "check") == (block["id"] in checks)
    if block["kind"] == "table":
        cells = (cell for row in block["rows"] for cell in row)
        return all(0 < len(row) == len(block["columns"]) for row in block["rows"]) and all(
            cell["id"] in known if "id" in cell else "status" not in cell for cell in cells
        )
    return True


def _operands_of(trees: Iterable[Tree]) -> set[str]:
    return {operand for tree in trees for operand in _operands(tree)}


def _operands(tree: Any) -> list[str]:
    if isinstance(tree, str):
        return [tree]
    if not isinstance(tree, list) or tree[0] == "constant":
        if not math.isfinite(tree[1] if isinstance(tree, list) else tree):
            raise ValueError("a formula holds what is not a number")
        if isinstance(tree, list) and tree[3:] and not math.isclose(read_unit(tree[3]).factor, tree[1]):
            raise ValueError("a formula names a unit that it does not use")
        return []
    least, most = _ARITY.get(tree[0], (1, 1))
    if tree[0] not in OPERATIONS or not least <= len(tree) - 1 <= most:
        raise ValueError("a formula holds an unknown operation")
    return [operand for argument in tree[1:] for operand in _operands(argument)]
