"""The record as JSON text, and a way to hold a long wall's values without filling the memory."""

import hashlib
import json
from collections.abc import ItemsView, Iterable, Iterator, Mapping, ValuesView
from contextlib import suppress
from functools import lru_cache
from typing import Any

from isal import isal_zlib

#: Sections, at about 2 MB of JSON each. More are compressed, and their files are streamed.
MOST_AS_TEXT = 20
# A short section's outline has a part whose blocks are the whole working.
_TO_A_HIDDEN_OUTLINE = 3
_SECTIONS, _MOST_TRIES, _FIRST_WINDOW = b',"sections":[', 5, 1 << 22


class Packed(Mapping[str, Any]):
    """A dictionary kept as its JSON, a fiftieth of the size if compressed. Only the last few read stay unpacked."""

    def __init__(self, text: str, at_hand: Mapping[str, Any] | None = None, squeeze: bool = True) -> None:
        """`at_hand` are entries that are read too often to unpack each time."""
        self._data, self._at_hand = isal_zlib.compress(text.encode(), 1) if squeeze else text, at_hand or {}

    def keep_at_hand(self, entries: Mapping[str, Any]) -> None:
        self._at_hand = entries

    def pick(self, keys: Iterable[str]) -> None:
        """Keeps a few more of a section's values at hand, without unpacking the rest."""
        if wanted := [key for key in keys if key not in self._at_hand]:
            text, picked = self.text, {}
            for key in wanted:
                # No text can hold this, since its quotes would be escaped.
                at = text.index(f'{(name := _dumps(key))}:{{"label":')
                picked[key] = json.JSONDecoder().raw_decode(text, at + len(name) + 1)[0]
            self._at_hand = {**self._at_hand, **picked}

    @property
    def text(self) -> str:
        return _text_of(self._data)

    def __getitem__(self, key: str) -> Any:
        return self._at_hand[key] if key in self._at_hand else _unpack(self._data)[key]

    def __iter__(self) -> Iterator[str]:
        return iter(_unpack(self._data))

    def __len__(self) -> int:
        return len(_unpack(self._data))

    def items(self) -> ItemsView[str, Any]:
        return _unpack(self._data).items()

    def values(self) -> ValuesView[Any]:
        return _unpack(self._data).values()


class _Spelt:
    """Plain data that carries its JSON, and so must not be changed."""

    text: str


class _SpeltList(_Spelt, list[Any]):
    pass


class _SpeltDict(_Spelt, dict[str, Any]):
    pass


def pack_section(section: dict[str, Any], squeeze: bool) -> None:
    """Writes its JSON where it was worked, since that is on all cores. With `squeeze`, only that of its values."""
    section["values"] = Packed(as_json(section["values"]), squeeze=squeeze)
    for key, kind in () if squeeze else (("checks", _SpeltDict), ("outline", _SpeltList)):
        spelt = section[key] = kind(section[key])
        spelt.text = _dumps(spelt)


def json_pieces(record: Mapping[str, Any]) -> Iterator[str]:
    """Strict JSON in ASCII, which survives any console and any editor."""
    yield _dumps({key: value for key, value in record.items() if key != "sections"})[:-1] + ',"sections":['
    for index, section in enumerate(record["sections"]):
        rest = {key: value for key, value in section.items() if key != "values"}
        yield "," * bool(index) + as_json(rest, _TO_A_HIDDEN_OUTLINE)[:-1]
        yield from (',"values":', as_json(section["values"]), "}")
    yield "]}\n"


def split_record(content: bytes) -> Iterator[tuple[str, Any]]:
    """The text and the data of a record with no sections, then of each section. It undoes `json_pieces`.

    Raises ValueError where the content is laid out otherwise.
    """
    at, head = 0, None
    for _ in range(_MOST_TRIES):
        # Only the outermost key of this name leaves the brackets balanced.
        at = content.index(_SECTIONS, at) + len(_SECTIONS)
        with suppress(json.JSONDecodeError):
            head = json.loads(text := content[:at].decode("ascii") + "]}")
            break
    if head is None:
        raise ValueError
    yield text, head
    window, decoder = _FIRST_WINDOW, json.JSONDecoder()
    while True:
        try:
            section, size = decoder.raw_decode(text := content[at : at + window].decode("ascii"))
        except json.JSONDecodeError:
            if at + window >= len(content):
                raise
            window *= 2
            continue
        yield text[:size], section
        at += size + 1
        if content[at - 1 : at] != b",":
            break
    if content[at - 1 : at + 3] != b"]}\n":
        raise ValueError


def as_json(data: object, depth: int = 0) -> str:
    """Text that is already written is looked for this many levels down."""
    if isinstance(data, Packed | _Spelt):
        return data.text
    if depth and isinstance(data, dict):
        return "{" + ",".join(f"{_dumps(key)}:{as_json(value, depth - 1)}" for key, value in data.items()) + "}"
    if depth and isinstance(data, list):
        return "[" + ",".join(as_json(item, depth - 1) for item in data) + "]"
    return _dumps(data)


def _dumps(data: object) -> str:
    return json.dumps(data, allow_nan=False, check_circular=False, separators=(",", ":"))


def _text_of(data: bytes | str) -> str:
    return data if isinstance(data, str) else isal_zlib.decompress(data).decode()


@lru_cache(maxsize=3)
def _unpack(data: bytes | str) -> dict[str, Any]:
    unpacked: dict[str, Any] = json.loads(_text_of(data))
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
