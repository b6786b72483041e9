"""A schema as plain data, from which the page builds its form."""

import tomllib
from pathlib import Path
from typing import Any, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from calcreport.engine.quantities import Quantity
from calcreport.project.faults import bare, fields_of
from calcreport.project.fields import ByType, Choice, Count, Kind, Measure, OrElse, Sieve
from calcreport.report.content.symbols import unit_text

Node = dict[str, Any]


class Describer:
    """A field's label and help are its own, or else those of the help files."""

    def __init__(self, *help_files: Path) -> None:
        self.help = dict[str, list[str]]()
        for path in (Path(__file__).with_name("help.toml"), *help_files):
            self.help |= tomllib.loads(path.read_text(encoding="utf-8"))

    def fields(self, model: type[BaseModel]) -> dict[str, Node]:
        nodes = {
            key: self.node(field.rebuild_annotation()) | self.about(model, key, field)
            for key, field in fields_of(model).items()
        }
        # The source follows what it is the source of.
        return dict(sorted(nodes.items(), key=lambda one: one[0] == "source"))

    def about(self, model: type[BaseModel], key: str, field: FieldInfo) -> Node:
        label, help = (field.title, field.description) if field.title else self.help.get(key, (key, None))[:2]
        default = field.default.typed if isinstance(field.default, Quantity) else field.default
        return {
            "label": label,
            "help": help,
            "clause": "",
            "required": field.is_required(),
            "default": default if isinstance(default, bool | str) else None,
        }

    def node(self, annotation: Any) -> Node:
        kind = bare(annotation)
        if isinstance(kind, Kind):
            return self.single(kind)
        if isinstance(kind, ByType):
            variants = {name: self.fields(model) for name, model in kind.models}
            return {"kind": "table", "fields": {}, "variants": variants, "aliases": dict(kind.aliases)}
        if get_origin(kind) is list:
            item = self.node(get_args(kind)[0])
            return {"kind": "rows" if item["kind"] == "table" else "list", "item": item}
        if get_origin(kind) is dict:
            key, item = bare(get_args(kind)[0]), self.node(get_args(kind)[1])
            if isinstance(key, Sieve):
                sieves = {size: item | {"label": size, "help": "", "clause": ""} for size in key.sizes}
                return {"kind": "table", "fields": sieves}
            return {"kind": "rows", "item": item, "named": True}
        if kind in (bool, str, int):
            return {"kind": "flag" if kind is bool else "text"}
        return {"kind": "table", "fields": self.fields(kind)}

    def single(self, kind: Kind) -> Node:
        """What is typed in one box."""
        match kind:
            case OrElse():
                either = f"{unit_text(kind.other.unit)} or {unit_text(kind.unit)}"
                return {"kind": "number", "unit": kind.unit, "other_unit": kind.other.unit, "shown_unit": either}
            case Measure():
                return {"kind": "number", "unit": kind.unit, "shown_unit": unit_text(kind.unit)}
            case Count():
                return {"kind": "number", "unit": "", "shown_unit": ""}
            case Choice():
                return {"kind": "choice", "names": kind.names}
        return {"kind": "text"}
