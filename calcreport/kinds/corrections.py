"""A kind's list of the changes that it has made to its results."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from calcreport.kinds.registry import Installed, KindError


class Correction(BaseModel):
    """An entry of a corrections file. docs/kinds.md says what each key means."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    id: str
    package: str
    release: Annotated[str, Field(pattern=r"^[0-9]+(\.[0-9]+){0,2}")]
    summary: Annotated[str, Field(min_length=1)]
    ids: tuple[str, ...]
    where: tuple[str, ...] = ("*",)
    bound: tuple[Annotated[float, Field(ge=0.1, le=1)], Annotated[float, Field(ge=1, le=10)]]


def corrections_since(kind: Installed, version: str) -> list[Correction]:
    """Only a correction that was released after a record was built can explain anything in it."""
    listed = _read(Path(kind.kind.corrections), kind.package) if kind.kind.corrections else []
    return [one for one in listed if order(version) < order(one.release) <= order(kind.version)]


@cache
def _read(path: Path, package: str) -> list[Correction]:
    id = ""
    try:
        listed = []
        for id, keys in tomllib.loads(path.read_text(encoding="utf-8-sig")).items():
            listed.append(Correction.model_validate({**keys, "id": id, "package": package}))
    except ValidationError as error:
        first = error.errors()[0]
        fault = f"[{id}], {first['loc'][0]}: {first['msg'].lower()}"
    except (OSError, ValueError, TypeError) as error:
        fault = str(error)
    else:
        return listed
    raise KindError(f"{path}: the corrections of the package {package} cannot be read ({fault}). Repair that package.")


def order(version: str) -> list[int]:
    """For comparing versions. 1.1 is the same as 1.1.0."""
    return [*map(int, re.findall(r"[0-9]{1,9}", version)[:3]), 0, 0, 0][:3]
