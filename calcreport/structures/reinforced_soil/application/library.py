"""An office's own products, in one file that outlasts any job. A project copies those that it uses."""

from collections.abc import Sequence
from copy import deepcopy
from pathlib import Path
from threading import Lock
from typing import Any

from pydantic import ValidationError

from calcreport.engine.errors import ProjectError
from calcreport.project.common import unconfirmed
from calcreport.project.fields import fold
from calcreport.project.text import LARGEST_FILE, decode_text, read_bytes
from calcreport.project.toml import parse
from calcreport.report.files import write_all
from calcreport.structures.reinforced_soil.schema.inheritance import with_defaults
from calcreport.structures.reinforced_soil.schema.products import Reinforcement
from calcreport.structures.reinforced_soil.schema.reader import WallFaults
from calcreport.web.document import Data, as_data, merged

_HEAD = "# An office's library of products, with the keys of a project's. Each names its certificate as its source.\n"


def usual_library() -> Path:
    return Path.home() / ".calcreport" / "products.toml"


class Library:
    """It is read afresh each time, since an office may share it."""

    def __init__(self, path: Path) -> None:
        self.path, self._changing = path, Lock()

    def products(self) -> Data:
        return self._read()[1]

    def keep(self, data: Data, names: Sequence[str]) -> None:
        """Each of a project's products, with the defaults that it inherits."""
        whole, examples = _whole(data), unconfirmed(data)
        for name in names:
            if name not in whole:
                raise ProjectError(f'The project has no product "{name[:40]}". Choose another.')
            own = [f"reinforcement.products.{name}.{key}" for key in whole[name]]
            own += [f"reinforcement.{key}" for key in whole[name] if key not in data["reinforcement"]["products"][name]]
            if not set(own).isdisjoint(examples):
                raise ProjectError(f"{name} still has an example's values. Change or confirm them first.")
            if not str(whole[name].get("source", "")).strip():
                raise ProjectError(f"{name} names no certificate. Type its reference as the product's Source first.")
            _check({name: whole[name]})
        self._change({name: whole[name] for name in names}, names)

    def remove(self, names: Sequence[str]) -> None:
        self._change({}, names)

    def copied_into(self, data: Data, names: Sequence[str], alone: bool) -> Data:
        """The project with these products. Its defaults go to the products that it had, so that they reach no other."""
        kept, data = self.products(), deepcopy(data)
        if lacking := [name for name in names if name not in kept]:
            raise ProjectError(f'The library no longer has "{lacking[0][:40]}". Open it again.')
        own = {} if alone else {name: one for name, one in _whole(data).items() if name not in names}
        examples = set(unconfirmed(data))
        marks = {key: data["unconfirmed"][key] for key in examples if not key.startswith("reinforcement.")}
        for name, key, value in ((name, *pair) for name, one in own.items() for pair in one.items()):
            place = f"reinforcement.products.{name}.{key}"
            if (place if key in data["reinforcement"]["products"][name] else f"reinforcement.{key}") in examples:
                marks[place] = value
        data["reinforcement"] = {"products": own | {name: kept[name] for name in names}}
        data.pop("unconfirmed", None)
        return data | ({"unconfirmed": dict(sorted(marks.items()))} if marks else {})

    def _read(self) -> tuple[str, Data]:
        if not self.path.exists():
            return _HEAD, {}
        text = decode_text(read_bytes(self.path, LARGEST_FILE), self.path)
        products = as_data(parse(text, self.path)).get("products", {})
        if not isinstance(products, dict) or not all(isinstance(one, dict) for one in products.values()):
            raise ProjectError(
                f"{self.path}: this is not a library of products. Mend it, or name another with --library."
            )
        return text, products

    def _change(self, added: Data, removed: Sequence[str]) -> None:
        with self._changing:
            text, products = self._read()
            gone = set(map(fold, removed))
            kept = {name: one for name, one in products.items() if fold(name) not in gone}
            content = merged(text, as_data(parse(text, self.path)) | {"products": kept | added}).encode()
            if len(content) > LARGEST_FILE:
                raise ProjectError(
                    f"{self.path}: the library would be larger than the limit of 2 MB. Remove some products."
                )
            write_all({self.path: content})


def _whole(data: Data) -> dict[str, Any]:
    reinforcement = with_defaults({"reinforcement": data.get("reinforcement")})["reinforcement"]
    products = reinforcement.get("products") if isinstance(reinforcement, dict) else None
    return {name: one for name, one in products.items() if isinstance(one, dict)} if isinstance(products, dict) else {}


def _check(products: Data) -> None:
    try:
        Reinforcement.model_validate({"products": products})
    except ValidationError as error:
        typed = {"reinforcement": {"products": products}}
        path, message = next(
            iter(WallFaults(typed).of([one | {"loc": ("reinforcement", *one["loc"])} for one in error.errors()]))
        )
        raise ProjectError(f"{path[2] if path[2:] else 'A product'}, {path[-1]}: {message}.") from None
