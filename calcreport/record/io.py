"""The one place where a record becomes bytes, and bytes become a record.

Fingerprints and signatures are made from these bytes, so the bytes of a given record must never change.
"""

import hashlib
import json
from collections.abc import Callable, ItemsView, Iterable, Iterator, Mapping, ValuesView
from functools import lru_cache
from typing import Any, NoReturn

from isal import isal_zlib

from calcreport.record.types import Record


class Packed(Mapping[str, Any]):
    """A read-only dictionary that is kept as compressed JSON, in a fiftieth of the memory.

    Reading an entry unpacks them all, unless its key is among those `at_hand`.
    """

    def __init__(self, entries: Mapping[str, Any], at_hand: Iterable[str] = ()) -> None:
        self._compressed = isal_zlib.compress(as_json(entries).encode(), 1)
        keys = list(at_hand)
        self._at_hand = {key: entries[key] for key in keys if key in entries}
        self._absent = {key for key in keys if key not in entries}

    def __getitem__(self, key: str) -> Any:
        if key in self._absent:
            raise KeyError(key)
        return self._at_hand[key] if key in self._at_hand else _unpacked(self._compressed)[key]

    def __iter__(self) -> Iterator[str]:
        return iter(_unpacked(self._compressed))

    def __len__(self) -> int:
        return len(_unpacked(self._compressed))

    def items(self) -> ItemsView[str, Any]:
        return _unpacked(self._compressed).items()

    def values(self) -> ValuesView[Any]:
        return _unpacked(self._compressed).values()


@lru_cache(maxsize=3)
def _unpacked(compressed: bytes) -> dict[str, Any]:
    entries: dict[str, Any] = json.loads(isal_zlib.decompress(compressed))
    return entries


def as_json(data: object) -> str:
    """Any part of a record, as strict JSON in ASCII, which survives any console and any editor."""
    if isinstance(data, Packed):
        return isal_zlib.decompress(data._compressed).decode()
    return json.dumps(data, allow_nan=False, check_circular=False, separators=(",", ":"))


def json_pieces(record: Record) -> Iterator[str]:
    """The record's file, a section at a time, since a long wall's is hundreds of megabytes.

    Keys are written in their own order, except that the sections come last, and so do each section's values.
    """
    yield "{" + _members(record, without="sections") + '"sections":['
    for index, section in enumerate(record["sections"]):
        if index:
            yield ","
        yield "{" + _members(section, without="values") + '"values":' + as_json(section["values"]) + "}"
    yield "]}\n"


def _members(data: Mapping[str, object], without: str) -> str:
    return "".join(f"{as_json(key)}:{as_json(value)}," for key, value in data.items() if key != without)


def from_json(content: bytes | str, each_section: Callable[[Any], object] | None = None) -> Any:
    """The data of a record's file, not yet validated. Raises ValueError for what is not strict JSON.

    Each section, and the overview, is replaced, as soon as it has been read, by what `each_section` makes of it.
    """

    def replace(data: dict[str, Any]) -> object:
        return each_section(data) if each_section and "outline" in data and "values" in data else data

    return json.loads(content, parse_constant=_refuse_constant, object_hook=replace if each_section else None)


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(f"it holds {name}")


def is_record(start: bytes) -> bool:
    """Whether a file that starts so is JSON, in any of the encodings that an editor may have saved it in."""
    return start.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{")


def fingerprint(record: Record) -> str:
    """The SHA-256 of the record's file."""
    digest = hashlib.sha256()
    for piece in json_pieces(record):
        digest.update(piece.encode())
    return digest.hexdigest()


def short(fingerprint: str) -> str:
    """As each page prints it."""
    return "-".join(fingerprint[at : at + 4] for at in (0, 4, 8, 12))
