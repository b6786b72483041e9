"""What every PDF carries inside it: the inputs as typed, the record, and a manifest of hashes and versions."""

import hashlib
import io
import logging
import re
import warnings
import zlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any, Literal

from isal import isal_zlib
from pydantic import BaseModel, Field, ValidationError

from calcreport.engine.errors import CalcReportWarning, ProjectError
from calcreport.project.tables.files import largest
from calcreport.project.text import read_bytes
from calcreport.record.io import short
from calcreport.record.types import Detail
from calcreport.report.attachments.damage import blame_the_file

#: By role ("project", "schedule", "logo"): the file's name and its bytes.
Files = Mapping[str, tuple[str, bytes]]

MANIFEST, RECORD = "manifest.json", "record.json"
LARGEST_RECORD = 500_000_000
LARGEST_PDF = 250_000_000
PDF_LIMIT = f"the limit of {LARGEST_PDF // 10**6} MB"
ROLES = ("designer", "checker", "approver")
_MOST_ATTACHMENTS, _DEEPEST_TREE, _PIECE = 20, 10, 1 << 24
Kind = Literal["report", "drawings"]
Box = tuple[float, float, float, float]
Boxes = Mapping[str, Box]
_Edge = Annotated[float, Field(ge=-14_400, le=14_400)]


class _File(BaseModel):
    name: str
    role: str
    sha256: str


class Manifest(BaseModel):
    format: Literal[1]
    versions: dict[str, str]
    detail: Detail
    #: What set the pages. A manifest that names none is of WeasyPrint's.
    engine: str = "weasyprint"
    office_templates: bool = False
    kind: Kind = "report"
    files: Annotated[list[_File], Field(max_length=_MOST_ATTACHMENTS)]
    #: On the first page, in points from its lower left corner.
    signature_boxes: dict[str, tuple[_Edge, _Edge, _Edge, _Edge]]


class DamagedPdf(ProjectError):
    """The file may once have been one of our PDFs."""


class ForeignPdf(ProjectError):
    """A whole PDF that calcreport did not build."""


def is_pdf(start: bytes) -> bool:
    return start.lstrip().startswith(b"%PDF-")


def is_signed(content: bytes) -> bool:
    return b"/ByteRange" in content


@dataclass(frozen=True)
class Deflated:
    """A file as a PDF holds it. It is packed piece by piece, since a long wall's record is hundreds of megabytes."""

    data: bytes
    size: int
    sha256: str

    @classmethod
    def of(cls, pieces: Iterable[bytes], tightly: bool = False) -> "Deflated":
        """Packed `tightly`, a record is about a third smaller and takes twelve times as long: 2 s for 100 MB."""
        packer = zlib.compressobj(6) if tightly else isal_zlib.compressobj(1)
        digest, packed, size = hashlib.sha256(), [], 0
        for piece in pieces:
            packed.append(packer.compress(piece))
            digest.update(piece)
            size += len(piece)
        return cls(b"".join([*packed, packer.flush()]), size, digest.hexdigest())


#: Gives the files to carry, once it is known where the signatures will go.
Embed = Callable[[Boxes], Mapping[str, Deflated]]


@dataclass
class Attachments:
    """What one PDF is to carry."""

    record: Callable[[], Deflated]
    inputs: Files
    detail: Detail
    engine: str
    office_templates: bool
    kind: Kind = "report"
    _roles: dict[str, str] = field(default_factory=dict)
    _contents: dict[str, Deflated] = field(default_factory=dict)

    def pack(self) -> None:
        """The slow part, which can be done before the pages are set."""
        if self._contents:
            return
        roles, contents = self._roles, self._contents
        roles[RECORD], contents[RECORD] = "record", self.record()
        if contents[RECORD].size > LARGEST_RECORD:
            message = "The record is larger than the limit of 500 MB, so this PDF cannot be signed. Split the project."
            warnings.warn(message, CalcReportWarning, stacklevel=2)
        for role, (name, content) in self.inputs.items():
            name = f"{role}-{name}" if name.casefold() in {taken.casefold() for taken in (MANIFEST, *roles)} else name
            roles[name], contents[name] = role, Deflated.of([content])

    def attachments(self, boxes: Boxes) -> dict[str, Deflated]:
        """By name, in the order that a PDF's name tree needs."""
        self.pack()
        manifest = Manifest(
            format=1,
            versions={package: version(package) for package in ("calcreport", "numpy", "pint", self.engine)},
            detail=self.detail,
            engine=self.engine,
            office_templates=self.office_templates,
            kind=self.kind,
            files=[
                _File(name=name, role=role, sha256=self._contents[name].sha256) for name, role in self._roles.items()
            ],
            signature_boxes=dict(boxes),
        )
        contents = self._contents | {MANIFEST: Deflated.of([manifest.model_dump_json(indent=1).encode()])}
        return dict(sorted(contents.items(), key=lambda item: item[0].encode()))


def relationship(name: str) -> str:
    """Of an attachment to the pages, in the words of PDF/A-3."""
    return "Data" if name.endswith(".json") else "Source"


@dataclass(frozen=True)
class Bundle:
    """A PDF of ours and what it carries. `reader` is pyHanko's, which the signatures are checked with too."""

    content: bytes
    reader: Any
    manifest: Manifest
    files: dict[str, bytes]

    @classmethod
    def read(cls, path: Path, content: bytes | None = None) -> "Bundle":
        logging.getLogger("pyhanko").setLevel(logging.CRITICAL)
        content = read_bytes(path, LARGEST_PDF) if content is None else content
        if len(content) > LARGEST_PDF:
            raise ProjectError(f"{path}: the file is larger than {PDF_LIMIT}, so calcreport did not build it.")
        if not is_pdf(content[:1024]):
            raise ProjectError(f"{path}: this is not a PDF. Give one that `calcreport build` wrote.")
        try:
            reader = _reader_of(content)
            files = _embedded(reader, path)
        except ProjectError:
            raise
        except Exception as error:
            blame_the_file(error, _trial)
            raise DamagedPdf(
                f"{path}: the PDF is damaged or cut short ({str(error)[:100]}). Get a whole copy."
            ) from None
        if MANIFEST not in files or RECORD not in files:
            if is_signed(content) and (files.keys() & {MANIFEST, RECORD} or _has_our_fields(reader)):
                raise DamagedPdf(f"{path}: it was signed, but its calculation has been taken out. Get a whole copy.")
            raise ForeignPdf(
                f"{path}: this PDF carries no calculation. Give the one that calcreport built, not a print "
                "or a copy saved by another program."
            )
        try:
            return cls(content, reader, Manifest.model_validate_json(files[MANIFEST]), files)
        except ValidationError:
            raise DamagedPdf(
                f"{path}: its manifest is damaged, or is of a later format than 1. Get a whole copy, or "
                "upgrade calcreport."
            ) from None

    @property
    def record(self) -> bytes:
        return self.files[RECORD]

    def take_record(self) -> bytes:
        """Keeps only its digest, so that a long one's memory is freed once it is read."""
        assert RECORD in self.digests
        return self.files.pop(RECORD)

    @cached_property
    def digests(self) -> dict[str, str]:
        return {name: hashlib.sha256(content).hexdigest() for name, content in self.files.items()}

    @property
    def fingerprint(self) -> str:
        return short(self.digests[RECORD])

    @property
    def inputs(self) -> Files:
        return {
            file.role: (file.name, self.files[file.name])
            for file in self.manifest.files
            if file.role != "record" and file.name in self.files
        }

    def faults(self) -> list[str]:
        """How the embedded files differ from their manifest."""
        listed = {file.name: file.sha256 for file in self.manifest.files}
        faults = [
            f"{printable(name)} is embedded but not in the manifest"
            for name in self.files.keys() - listed.keys() - {MANIFEST}
        ]
        for name, digest in listed.items():
            if name not in self.files:
                faults.append(f"{printable(name)} is in the manifest but not embedded")
            elif self.digests[name] != digest:
                faults.append(f"the embedded {printable(name)} does not match its hash")
        return faults

    def whole(self, path: Path) -> "Bundle":
        if faults := self.faults():
            raise ProjectError(f"{path}: {faults[0]}. `calcreport verify` says more; use a whole copy of the file.")
        return self


def _reader_of(content: bytes) -> Any:
    """Strict, but for poppler's habit of giving a field's blank appearance a new generation without freeing it."""
    from pyhanko.pdf_utils.generic import Reference
    from pyhanko.pdf_utils.misc import PdfReadError
    from pyhanko.pdf_utils.reader import PdfFileReader

    try:
        return PdfFileReader(io.BytesIO(content))
    except PdfReadError as error:
        if "orphaned generation" not in str(error):
            raise
    reader: Any = PdfFileReader(io.BytesIO(content), strict=False)
    reader.strict, latest = True, dict[int, Reference]()
    for revision in range(reader.xrefs.total_revisions):
        for new in reader.xrefs.explicit_refs_in_revision(revision):
            old = latest.get(new.idnum, new)
            if old.generation != new.generation and not is_blank_form(reader.get_object(old, revision - 1)):
                raise PdfReadError("an object was replaced under another generation")
            latest[new.idnum] = new
    return reader


def is_blank_form(thing: Any) -> bool:
    return hasattr(thing, "data") and thing.get("/Subtype") == "/Form" and not thing.data.strip()


def _has_our_fields(reader: Any) -> bool:
    """Looked for on the first page, since a program that drops attachments may drop the form too."""
    try:
        page = reader.root["/Pages"]
        for _ in range(_DEEPEST_TREE):
            page = page["/Kids"][0].get_object() if "/Kids" in page else page
        return "/Annots" in page and any(one.get_object().get("/T") in ROLES for one in page["/Annots"])
    except Exception as error:
        blame_the_file(error, _trial)
        return False


def specimen_files() -> dict[str, bytes]:
    """The least that a PDF of ours carries."""
    manifest = Manifest(format=1, versions={}, detail="summary", files=[], signature_boxes={})
    return {MANIFEST: manifest.model_dump_json().encode(), RECORD: b"{}"}


def _trial() -> None:
    from calcreport.report.attachments.specimen import plain_pdf, refilled_pdf

    files = specimen_files()
    for content in (plain_pdf(files, ROLES[0]), refilled_pdf(files, ROLES[0])):
        reader = _reader_of(content)
        if _embedded(reader, Path()) != files or not _has_our_fields(reader):
            raise ValueError("a sound PDF was misread")


def _embedded(reader: Any, path: Path) -> dict[str, bytes]:
    if reader.encrypted:
        raise ProjectError(f"{path}: the PDF is encrypted, so calcreport did not build it. Give the original.")
    if "/Names" not in reader.root or "/EmbeddedFiles" not in reader.root["/Names"]:
        return {}
    nodes, specifications = [reader.root["/Names"]["/EmbeddedFiles"]], list[Any]()
    for visited, node in enumerate(nodes):
        nodes += [kid.get_object() for kid in node["/Kids"]] if "/Kids" in node else []
        specifications += list(node["/Names"])[1::2] if "/Names" in node else []
        if max(visited, len(specifications)) > _MOST_ATTACHMENTS:
            raise ProjectError(
                f"{path}: it has more than the limit of {_MOST_ATTACHMENTS} attachments. Give the original."
            )
    files = {}
    for reference in specifications:
        specification = reference.get_object()
        name, stream = str(specification["/UF" if "/UF" in specification else "/F"]), specification["/EF"]["/F"]
        limit, data = LARGEST_RECORD if name == RECORD else largest(name), stream.encoded_data
        if "/Filter" in stream:
            # Never more than the limit is unpacked, however small the stream.
            data = _inflated(data, limit + 1)
        if len(data) > limit:
            raise ProjectError(
                f"{path}: the attachment {printable(name)} is larger than the limit of {limit // 1_000_000} "
                "MB. Give the original."
            )
        if name in files:
            raise DamagedPdf(f"{path}: two attachments are named {printable(name)}. Give the original.")
        files[name] = data
    return files


def _inflated(data: bytes, most: int) -> bytes:
    """In pieces, since zlib holds a whole result twice."""
    unpacker, whole = zlib.decompressobj(), io.BytesIO()
    while whole.tell() < most and (piece := unpacker.decompress(data, min(_PIECE, most - whole.tell()))):
        whole.write(piece)
        data = unpacker.unconsumed_tail
    return whole.getvalue()


def printable(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", "?", text)[:200]
