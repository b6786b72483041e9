"""The project file's schema as plain data, from which the page builds its form."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any, get_args, get_origin

from pydantic import BaseModel

from calcreport.codes.bases import CODES
from calcreport.project.faults import bare, fields_of
from calcreport.project.fields import ByType, Choice, Count, Kind, Measure, OrElse, Sieve
from calcreport.report.content.symbols import unit_text
from calcreport.structures.reinforced_soil.schema.factors import EVERY_FACTOR, OwnFactors
from calcreport.structures.reinforced_soil.schema.inheritance import AT_THE_FOOT, ON_EVERY_TIER, WALL_DEFAULTS
from calcreport.structures.reinforced_soil.schema.points import Coordinate, Polyline
from calcreport.structures.reinforced_soil.schema.products import PRODUCTS
from calcreport.structures.reinforced_soil.schema.project import Project, Wall

Node = dict[str, Any]


@cache
def project_form() -> Node:
    """As the file is typed: with the defaults of walls and of products, which the schema sees only once inherited."""
    fields = _fields(Project) | {key: node for key, node in _fields(Wall).items() if key in WALL_DEFAULTS}
    del fields["format"], fields["schedule_account"], fields["unconfirmed"]
    fields["reinforcement"] |= _node(PRODUCTS) | {"fields": fields["reinforcement"]["fields"]}
    return {
        "kind": "table",
        "fields": fields,
        "inherited": WALL_DEFAULTS,
        "at_the_foot": AT_THE_FOOT,
        "on_every_tier": ON_EVERY_TIER,
    }


@cache
def _help() -> dict[str, list[str]]:
    return tomllib.loads(Path(__file__).with_name("help.toml").read_text(encoding="utf-8"))


def _factor(name: str) -> Node:
    """The page shows only those of the basis that is chosen."""
    codes = {code: one.factors[name] for code, one in CODES.items() if name in one.factors}
    usual = {code: f"{one.label}. The standard's is {one.sort.printed(one.standard)}." for code, one in codes.items()}
    return {"label": name, "help": next(iter(usual.values())), "by_code": usual}


def _fields(model: type[BaseModel]) -> dict[str, Node]:
    nodes = {}
    for key, field in fields_of(model).items():
        label, help, *place = _help().get(f"{model.__name__}.{key}") or _help().get(key) or (key, None)
        clause = f"Clause {place[0]}" if place and not place[0].startswith(("Annexure", "Table")) else "".join(place)
        nodes[key] = _node(field.rebuild_annotation()) | {
            "label": label,
            "help": help,
            "clause": clause,
            "required": field.is_required(),
            "default": field.default if isinstance(field.default, bool | str) else None,
        }
        if model is OwnFactors and key in EVERY_FACTOR:
            nodes[key] |= _factor(key) | {"clause": ""}
    # The source follows what it is the source of.
    return dict(sorted(nodes.items(), key=lambda one: one[0] == "source"))


def _node(annotation: Any) -> Node:
    kind = bare(annotation)
    match kind:
        case ByType():
            variants = {name: _fields(model) for name, model in kind.models}
            return {"kind": "table", "fields": {}, "variants": variants, "aliases": dict(kind.aliases)}
        case OrElse():
            either = f"{unit_text(kind.other.unit)} or {unit_text(kind.unit)}"
            return {"kind": "number", "unit": kind.unit, "other_unit": kind.other.unit, "shown_unit": either}
        case Measure():
            return {"kind": "number", "unit": kind.unit, "shown_unit": unit_text(kind.unit)}
        case Count() | Coordinate():
            return {"kind": "number", "unit": "", "shown_unit": ""}
        case Choice():
            return {"kind": "choice", "names": kind.names}
        case Polyline():
            return {"kind": "points"}
        case Kind():
            return {"kind": "text"}
    if get_origin(kind) is list:
        item = _node(get_args(kind)[0])
        return {"kind": "rows" if item["kind"] == "table" else "list", "item": item}
    if get_origin(kind) is dict:
        key, item = bare(get_args(kind)[0]), _node(get_args(kind)[1])
        if isinstance(key, Sieve):
            sieves = {size: item | {"label": size, "help": "", "clause": ""} for size in key.sizes}
            return {"kind": "table", "fields": sieves}
        return {"kind": "rows", "item": item, "named": True}
    if kind in (bool, str, int):
        return {"kind": "flag" if kind is bool else "text"}
    return {"kind": "table", "fields": _fields(kind)}
