"""The schema's complaints in the user's terms: file, line, key, fault and mend."""

from pathlib import Path
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic_core import ErrorDetails

from calcreport.project.fields import Kind, nearest, suggestion
from calcreport.project.inheritance import WALL_DEFAULTS, as_typed
from calcreport.project.schema import Project
from calcreport.project.toml import KeyLines, KeyPath

_MOST_FAULTS = 100


def describe_faults(errors: list[ErrorDetails], typed: dict[str, Any], text: str, file: Path) -> str:
    """One line for each distinct fault, in the order of the file."""
    lines = KeyLines(text)
    faults: dict[tuple[int, str, str], None] = {}
    for error in _without_echoes(errors[: 20 * _MOST_FAULTS]):
        path = as_typed(tuple(step for step in error["loc"] if step != "[key]"), typed)
        faults[lines.line(path), _spell(path), _message(error)] = None
    listed = [f"{file}:{line}: {key}: {message}" for line, key, message in sorted(faults)]
    if len(listed) > _MOST_FAULTS:
        listed[_MOST_FAULTS:] = [f"{file}: there are more faults. Mend these first."]
    return "\n".join(listed)


def _without_echoes(errors: list[ErrorDetails]) -> list[ErrorDetails]:
    """A misspelt key is one fault, not an unknown key and a missing one."""
    meant = {
        (*error["loc"][:-1], nearest(str(error["loc"][-1]), _keys(error["loc"][:-1])))
        for error in errors
        if error["type"] == "extra_forbidden"
    }
    return [error for error in errors if error["type"] != "missing" or error["loc"] not in meant]


def _message(error: ErrorDetails) -> str:
    path, context = error["loc"], error.get("ctx", {})
    match error["type"]:
        case "value_error":
            text = str(context["error"])
        case "extra_forbidden":
            keys = _keys(path[:-1])
            text = "unknown key." + (suggestion(str(path[-1]), keys) or f" Use one of {', '.join(keys)}")
        case "missing":
            text = f"this is missing. Add {_how_to_write(path)}"
        case "too_short":
            text = f"this is empty. Add {_how_to_write(path)}"
        case "too_long":
            text = f"this has more than the limit of {context['max_length']} entries. Remove some"
        case "bool_type":
            text = "this must be true or false, without quotes"
        case "model_type" | "dict_type" | "list_type":
            text = f"this has the wrong form. Write {_how_to_write(path)}"
        case _:
            text = error["msg"]
    return text if text.endswith("?") else f"{text}."


def _how_to_write(path: KeyPath) -> str:
    kind = _type_at(path)
    if isinstance(kind, Kind):
        return f"a line such as {path[-1]} = {kind.sample}"
    if get_origin(kind) is list:
        item = _type_at((*path, 0))
        if isinstance(item, Kind):
            return f"a list such as [{item.sample}]"
        return f"a list of tables ([[{path[-1]}]], or [{{ ... }}, {{ ... }}]), each with {_required(item)}"
    if get_origin(kind) is dict:
        return 'a table with one entry for each, such as GG80 = { ultimate_strength = "80 kN/m" }'
    return f"a table with {_required(kind)}"


def _required(model: type[BaseModel]) -> str:
    fields = model.model_fields
    needed = [name for name, field in fields.items() if field.is_required() and name not in WALL_DEFAULTS]
    return ", ".join(needed or fields)


def _keys(path: KeyPath) -> list[str]:
    return [*_type_at(path).model_fields, *(() if path else WALL_DEFAULTS)]


def _type_at(path: KeyPath) -> Any:
    """The model, container or `Kind` that the schema has at this place."""
    kind: Any = Project
    for step in path:
        is_container = get_origin(kind) in (list, dict)
        kind = get_args(kind)[-1] if is_container else kind.model_fields[step].rebuild_annotation()
        while get_origin(kind) in (Annotated, Union, UnionType):
            kind = next((part for part in get_args(kind) if isinstance(part, Kind)), get_args(kind)[0])
    return kind


def _spell(path: KeyPath) -> str:
    """Items are counted from 1, as people count them."""
    return "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step[:60]}" for step in path)[1:]
