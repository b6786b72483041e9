"""A PDF written object by object, from pypdf's. Its own writer holds them all, which a long report would not allow."""

import hashlib
from collections.abc import Mapping
from typing import IO, Any

from pypdf.generic import (
    ArrayObject,
    ByteStringObject,
    DictionaryObject,
    FloatObject,
    IndirectObject,
    NameObject,
    NullObject,
    NumberObject,
    PdfObject,
    StreamObject,
    TextStringObject,
)

_SCALARS = {str: TextStringObject, bytes: ByteStringObject, int: NumberObject, float: FloatObject}


def name(text: str) -> NameObject:
    return NameObject(f"/{text}")


def stream(data: bytes, entries: Mapping[str, Any] | None = None, is_deflated: bool = False) -> StreamObject:
    made = StreamObject()
    made.update(_plain({**(entries or {}), **({"/Filter": name("FlateDecode")} if is_deflated else {})}))
    made.set_data(data)
    return made


class Output:
    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._offsets = file, dict[int, int]()
        self._count = 0
        file.write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")

    def reserve(self) -> IndirectObject:
        """A place for an object that is put later."""
        self._count += 1
        return IndirectObject(self._count, 0, self)

    def put(self, value: Any, place: IndirectObject | None = None) -> IndirectObject:
        """`value` is plain data, in which the keys of a dictionary are names."""
        place = self.reserve() if place is None else place
        self._offsets[place.idnum] = self._file.tell()
        self._file.write(b"%d 0 obj\n" % place.idnum)
        _plain(value).write_to_stream(self._file)
        self._file.write(b"\nendobj\n")
        return place

    def taken(self, value: Any, places: dict[int, IndirectObject]) -> Any:
        """An object of another PDF, once all that it refers to is written here. `places` is that PDF's own.

        The object is changed in place, and is of no more use to its reader.
        """
        if isinstance(value, IndirectObject) and value.pdf is not self:
            if value.idnum not in places:
                place = places[value.idnum] = self.reserve()
                self.put(self.taken(value.get_object(), places), place)
            return places[value.idnum]
        if isinstance(value, DictionaryObject):
            for key in list(value):
                value[key] = self.taken(value.raw_get(key), places)
        elif isinstance(value, ArrayObject):
            value[:] = [self.taken(item, places) for item in value]
        return value

    def close(self, catalogue: Mapping[str, Any], information: Any) -> None:
        """The identifier is a hash of the file, so that the same file always has the same one."""
        root, file = self.put(catalogue), self._file
        file.seek(0)
        digest = hashlib.sha256()
        while piece := file.read(1 << 20):
            digest.update(piece)
        start = file.tell()
        file.write(b"xref\n0 %d\n0000000000 65535 f \n" % (self._count + 1))
        file.writelines(b"%010d 00000 n \n" % self._offsets[number] for number in range(1, self._count + 1))
        file.write(b"trailer\n")
        trailer = {"/Size": self._count + 1, "/Root": root, "/Info": information, "/ID": [digest.digest()[:16]] * 2}
        _plain(trailer).write_to_stream(file)
        file.write(b"\nstartxref\n%d\n%%%%EOF\n" % start)


def _plain(value: Any) -> Any:
    if isinstance(value, PdfObject):
        return value
    if isinstance(value, dict):
        return DictionaryObject({NameObject(key): _plain(item) for key, item in value.items()})
    if isinstance(value, list | tuple):
        return ArrayObject(map(_plain, value))
    return NullObject() if value is None else _SCALARS[type(value)](value)
