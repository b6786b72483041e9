"""The schema's complaints in the user's terms: the file, the line, the key, the fault and what to do."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from calcreport.project.fields import ByType, KeyFault, Kind, nearest, suggestion
from calcreport.project.toml import KeyLines, KeyPath

Fault = tuple[KeyPath, str]

_MOST_FAULTS = 100


@dataclass(frozen=True)
class Located:
    """A fault, at a line of the project file or a cell of its schedule."""

    place: str
    path: KeyPath
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {spell(self.path)}: {self.message}" if self.path else f"{self.place}: {self.message}"


def locate(found: Iterable[Fault | Located], text: str, file: Path) -> list[Located]:
    """Each distinct fault, in the order of the file. Those that are already placed in another file come last."""
    lines = KeyLines(text)
    faults: dict[Located, int] = {}
    for fault in found:
        if isinstance(fault, Located):
            faults[replace(fault, message=_sentence(fault.message))] = len(text)
        else:
            path, message = fault
            faults[Located(f"{file}:{lines.line(path)}", path, _sentence(message))] = lines.line(path)
    listed = sorted(faults, key=faults.__getitem__)
    if len(listed) > _MOST_FAULTS:
        listed[_MOST_FAULTS:] = [Located(str(file), (), "there are more faults. Mend these first.")]
    return listed


def _sentence(message: str) -> str:
    return message if message.endswith(("?", ".")) else f"{message}."


class SchemaFaults:
    """Puts pydantic's errors into words. `model` was given `data`; `top_keys` may stand at the top of the file."""

    #: Keys that a table needs, but may take from the top of the file.
    inherited: tuple[str, ...] = ()

    def __init__(self, data: dict[str, Any], model: type[BaseModel], top_keys: Sequence[str] = ()) -> None:
        self._data, self._model, self._top_keys = data, model, top_keys

    def of(self, errors: list[ErrorDetails]) -> list[Fault]:
        errors = errors[: 20 * _MOST_FAULTS]
        # A misspelt key is one fault, not an unknown key and a missing one.
        meant = {
            (*error["loc"][:-1], nearest(str(error["loc"][-1]), self._keys(error["loc"][:-1])))
            for error in errors
            if error["type"] == "extra_forbidden"
        }
        faults = []
        for error in errors:
            path, cause = tuple(step for step in error["loc"] if step != "[key]"), error.get("ctx", {}).get("error")
            if error["type"] != "missing" or path not in meant:
                faults.append(((*path, cause.key) if isinstance(cause, KeyFault) else path, self._message(error)))
        return faults

    def _message(self, error: ErrorDetails) -> str:
        path, context = error["loc"], error.get("ctx", {})
        match error["type"]:
            case "value_error":
                return str(context["error"])
            case "extra_forbidden":
                return self._unknown(path)
            case "missing":
                return f"this is missing. Add {self._how_to_write(path)}"
            case "too_short" if context["actual_length"]:
                return f"this needs at least {context['min_length']} entries. Add more, or remove it"
            case "too_short":
                return f"this is empty. Add {self._how_to_write(path)}"
            case "too_long":
                return f"this has more than the limit of {context['max_length']} entries. Remove some"
            case "bool_type":
                return "this must be true or false, without quotes"
            case "model_type" | "dict_type" | "list_type":
                return f"this has the wrong form. Write {self._how_to_write(path)}"
        return error["msg"]

    def _unknown(self, path: KeyPath) -> str:
        keys = self._keys(path[:-1])
        near = suggestion(str(path[-1]), keys)
        rows = None if path[1:] else self._data.get(str(path[0]))
        if isinstance(rows, list) and rows and isinstance(rows[0], dict):
            missing = f'If it is a kind of structure, "{str(path[0])[:60]}" is not installed'
            return f"unknown key.{near} {missing}. Install the package that supplies it"
        return "unknown key." + (near or f" Use one of {', '.join(keys)}")

    def _how_to_write(self, path: KeyPath) -> str:
        kind = self._type_at(path)
        if isinstance(kind, Kind):
            return f"a line such as {path[-1]} = {kind.sample}"
        if get_origin(kind) is list:
            item = self._type_at((*path, 0))
            if isinstance(item, Kind):
                return f"a list such as [{item.sample}]"
            name = ".".join(step for step in path if isinstance(step, str))
            return f"a list of tables ([[{name}]], or [{{ ... }}, {{ ... }}]), each with {self._required(item)}"
        if get_origin(kind) is dict:
            return f"a table with one entry for each, such as {self.sample_entry(path)}"
        if kind is bool:
            return f"the line {path[-1]} = true, or {path[-1]} = false"
        return f"a table with {self._required(kind)}"

    def sample_entry(self, path: KeyPath) -> str:
        """For a table whose keys are the user's own."""
        return 'name = "..."'

    def _required(self, model: type[BaseModel]) -> str:
        fields = fields_of(model)
        needed = [name for name, field in fields.items() if field.is_required() and name not in self.inherited]
        return ", ".join(needed or fields)

    def _keys(self, path: KeyPath) -> list[str]:
        return list(fields_of(self._type_at(path)) if path else self._top_keys)

    def _type_at(self, path: KeyPath) -> Any:
        """The model, container or `Kind` that the schema has at this place."""
        kind: Any = self._model
        typed: Any = self._data
        for step in path:
            is_container = get_origin(kind) in (list, dict)
            kind = bare(get_args(kind)[-1] if is_container else fields_of(kind)[str(step)].rebuild_annotation())
            try:
                typed = typed[step]
            except (LookupError, TypeError):
                typed = None
            if isinstance(kind, ByType):
                kind = kind.model_for(typed) or kind.models[0][1]
        return kind


def fields_of(model: type[BaseModel]) -> dict[str, FieldInfo]:
    """By the key that is typed."""
    return {field.alias or name: field for name, field in model.model_fields.items()}


def bare(kind: Any) -> Any:
    """An annotation without its `| None`, or the reader that it is annotated with."""
    while get_origin(kind) in (Annotated, Union, UnionType):
        kind = next((part for part in get_args(kind) if isinstance(part, Kind | ByType)), get_args(kind)[0])
    return kind


def spell(path: KeyPath) -> str:
    """Items are counted from 1, as people count them."""
    return "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step[:60]}" for step in path)[1:]
