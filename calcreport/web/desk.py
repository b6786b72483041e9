"""What every route works with. The page holds the project being edited, and sends it with each request."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from flask import request
from pydantic import BaseModel, JsonValue

from calcreport.web.document import merged
from calcreport.web.folder import Folder
from calcreport.web.shelf import Shelf
from calcreport.web.uploads import Uploads
from calcreport.web.work import Searchers, Works

Model = TypeVar("Model", bound=BaseModel)

_LARGEST_REQUEST = 8_000_000


@dataclass(frozen=True)
class Desk:
    """All that one run of the application works with."""

    folder: Folder
    #: The office's own file of products, if one was named.
    library: Path | None
    uploads: Uploads
    works: Works
    searchers: Searchers
    shelf: Shelf
    roots: Sequence[Any]
    fonts: Sequence[Path]


class Asked(BaseModel):
    """`base` is the file's text as it was opened, and `data` what the form now holds."""

    name: str
    base: str = ""
    data: dict[str, JsonValue] = {}
    stamp: str | None = None
    section: str = ""
    searches: bool = False
    is_part: bool = False
    formats: list[str] = []

    @property
    def text(self) -> str:
        return merged(self.base, self.data)


class Dropped(BaseModel):
    upload: str


def asked(model: type[Model]) -> Model:
    request.max_content_length = _LARGEST_REQUEST
    return model.model_validate_json(request.get_data())
