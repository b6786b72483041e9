"""A new wall from a few answers. Every figure in it is an example, and is marked as one."""

import tomllib
from functools import cache
from pathlib import Path

from pydantic import BaseModel

from calcreport.codes.bases import CODES
from calcreport.engine.errors import ProjectError
from calcreport.structures.reinforced_soil.schema.examples import as_examples
from calcreport.web.document import Data

_ZONES = ("II", "III", "IV", "V", "none")
_SHEETS = ("geogrid", "geotextile")


class Answers(BaseModel):
    facing: str
    reinforcement: str
    zone: str
    basis: str


@cache
def _examples() -> Data:
    return tomllib.loads(Path(__file__).with_name("examples.toml").read_text(encoding="utf-8"))


def questions() -> dict[str, list[str]]:
    return {
        "facing": list(_examples()["facing"]),
        "reinforcement": list(_examples()["reinforcement"]),
        "zone": list(_ZONES),
        "basis": list(CODES),
    }


def new_wall(answers: Answers) -> Data:
    for key, choices in questions().items():
        if getattr(answers, key) not in choices:
            raise ProjectError(f"Choose the {key} from {', '.join(choices)}.")
    if answers.facing == "wrap-around" and answers.reinforcement not in _SHEETS:
        raise ProjectError("Only a flexible sheet can be wrapped. Choose a geogrid or a geotextile, or another facing.")
    examples, reinforcement = _examples(), _reinforcement(answers)
    course, strongest = (0.5 if answers.facing == "gabion" else 0.2), list(reinforcement["products"])[-1]
    levels = [course * at for at in range(1, round(4 / course), 1 if course > 0.3 else 2)]
    layers = [{"elevation": f"{level:.1f} m", "product": strongest} for level in levels]
    data: Data = {
        "basis": {"code": answers.basis},
        "soil": examples["soil"],
        "facing": {"type": answers.facing, **examples["facing"][answers.facing]},
        "loads": examples["loads"],
        "reinforcement": reinforcement,
        "design": {"typical_sections": True},
        "walls": [
            {
                "name": "Example",
                "height": "4 m",
                "embedment": "0.8 m",
                "reinforcement_length": "5.5 m",
                "layers": layers,
            }
        ],
    }
    data["unconfirmed"] = as_examples(data) | {"walls.0.height": "4 m", "walls.0.embedment": "0.8 m"}
    if answers.zone != "none":
        data["seismic"] = {"zone": answers.zone}
    return data


def _reinforcement(answers: Answers) -> Data:
    own = dict(_examples()["reinforcement"][answers.reinforcement])
    products = own.pop("products")
    if answers.reinforcement in _SHEETS and answers.facing != "wrap-around":
        own |= _examples()["connection"]["friction" if answers.facing in ("block", "gabion") else "mechanical"]
    return {"type": answers.reinforcement, **own, "products": products}
