"""The record as JSON text, and a way to hold a long wall's values without filling the memory."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any


class Packed(Mapping[str, Any]):
    """A dictionary kept as its JSON, which is a fifth of the size. Only the last one read stays unpacked."""

    def __init__(self, entries: Mapping[str, Any]) -> None:
        self.text = _dumps(entries)

    def __getitem__(self, key: str) -> Any:
        return _unpack(self.text)[key]

    def __iter__(self) -> Iterator[str]:
        return iter(_unpack(self.text))

    def __len__(self) -> int:
        return len(_unpack(self.text))


def json_pieces(record: Mapping[str, Any]) -> Iterator[str]:
    """Strict JSON in ASCII, which survives any console and any editor."""
    yield _dumps({key: value for key, value in record.items() if key != "sections"})[:-1] + ',"sections":['
    for index, section in enumerate(record["sections"]):
        values = section["values"]
        yield "," * bool(index) + _dumps({key: value for key, value in section.items() if key != "values"})[:-1]
        yield from (',"values":', as_json(values), "}")
    yield "]}\n"


def as_json(data: object) -> str:
    return data.text if isinstance(data, Packed) else _dumps(data)


def _dumps(data: object) -> str:
    return json.dumps(data, allow_nan=False, check_circular=False, separators=(",", ":"))


@lru_cache(maxsize=2)
def _unpack(text: str) -> dict[str, Any]:
    unpacked: dict[str, Any] = json.loads(text)
    return unpacked


def fingerprint(record: Mapping[str, Any]) -> str:
    """The SHA-256 of the record's file."""
    digest = hashlib.sha256()
    for piece in json_pieces(record):
        digest.update(piece.encode())
    return digest.hexdigest()


def short(fingerprint: str) -> str:
    """As each page prints it."""
    return "-".join(fingerprint[at : at + 4] for at in (0, 4, 8, 12))
