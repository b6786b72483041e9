"""The form of walls, slopes and ground models."""

from pathlib import Path

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from calcreport.codes.bases import CODES
from calcreport.kinds.registry import COMMON_KEYS
from calcreport.project.fields import Kind
from calcreport.structures.reinforced_soil.schema.factors import EVERY_FACTOR, OwnFactors
from calcreport.structures.reinforced_soil.schema.inheritance import AT_THE_FOOT, ON_EVERY_TIER, WALL_DEFAULTS
from calcreport.structures.reinforced_soil.schema.points import Coordinate, Polyline
from calcreport.structures.reinforced_soil.schema.products import PRODUCTS
from calcreport.structures.reinforced_soil.schema.project import Project, Wall
from calcreport.web.fields import Describer, Node

SECTION_LISTS = ("walls", "slopes", "ground_models")
TABS = {
    "Project": ("basis",),
    "Soils": ("soil", "profiles"),
    "Facing": ("facing",),
    "Loads": ("loads", "seismic", "backfill", "front", "water"),
    "Reinforcement": ("reinforcement",),
    "Sections": (*SECTION_LISTS, "ramp", "schedule"),
    "Design": ("design",),
    "Package": ("details", "rates"),
}


def wall_form() -> Node:
    """As the file is typed: with the defaults of walls and of products, which the schema sees only once inherited."""
    describer = _WallDescriber(Path(__file__).with_name("help.toml"))
    fields = describer.fields(Project)
    fields |= {key: node for key, node in describer.fields(Wall).items() if key in WALL_DEFAULTS}
    fields["reinforcement"] |= describer.node(PRODUCTS) | {"fields": fields["reinforcement"]["fields"]}
    return {
        "fields": {key: node for key, node in fields.items() if key not in (*COMMON_KEYS, "schedule_account")},
        "inherited": WALL_DEFAULTS,
        "at_the_foot": AT_THE_FOOT,
        "on_every_tier": ON_EVERY_TIER,
    }


class _WallDescriber(Describer):
    def about(self, model: type[BaseModel], key: str, field: FieldInfo) -> Node:
        label, help, *place = self.help.get(f"{model.__name__}.{key}") or self.help.get(key) or (key, None)
        clause = f"Clause {place[0]}" if place and not place[0].startswith(("Annexure", "Table")) else "".join(place)
        default = field.default if isinstance(field.default, bool | str) else None
        about = {"label": label, "help": help, "clause": clause, "required": field.is_required(), "default": default}
        return about | _factor(key) if model is OwnFactors and key in EVERY_FACTOR else about

    def single(self, kind: Kind) -> Node:
        if isinstance(kind, Coordinate):
            return {"kind": "number", "unit": "", "shown_unit": ""}
        return {"kind": "points"} if isinstance(kind, Polyline) else super().single(kind)


def _factor(name: str) -> Node:
    """The page shows only those of the basis that is chosen."""
    codes = {code: one.factors[name] for code, one in CODES.items() if name in one.factors}
    usual = {code: f"{one.label}. The standard's is {one.sort.printed(one.standard)}." for code, one in codes.items()}
    return {"label": name, "help": next(iter(usual.values())), "clause": "", "by_code": usual}
