"""Files that hold no table that can be read: what each is, and what to do. They are told by content, not by name."""

import io
import re
import zipfile
from pathlib import Path

from calcreport.engine.errors import ProjectError

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

_COPY = "Copy its table into Excel, and save that as .xlsx"
_SAVE = "Open it in Excel, and save it as an Excel Workbook (.xlsx)"
_EXPORT = "Export its table to Excel (.xlsx) or CSV from the program that made it"
_LOCKED = (
    "an encrypted workbook or document",
    "Open it, remove its password or its sensitivity label, and save a copy as .xlsx",
)
_WORD, _SLIDES = ("a Word document", _COPY), ("a PowerPoint presentation", _COPY)
_PICTURE = "a picture", "Give the workbook that it shows, or type its table into Excel and save that as .xlsx"
_ARCHIVE = "a compressed folder", "Unpack it, and give the workbook or the CSV file that is in it"
_MAIL = "an e-mail", "Save its attachment and give that, or copy its table into Excel"
_UNKNOWN = "neither a workbook nor text", _EXPORT

# By how the file starts.
_BINARY = {
    rb"\s*%PDF": ("a PDF", "Give the workbook or the CSV file that it was printed from"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM....\0\0\0\0|RIFF....WEBP|....ftyp(hei|mif|avif)": _PICTURE,
    rb"AC10\d\d\0": ("an AutoCAD drawing (DWG)", _EXPORT),
    rb"AutoCAD Binary DXF": ("a DXF drawing", _EXPORT),
    rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b|BZh\d1AY|\xfd7zXZ|PK\x05\x06|.{257}ustar[\0 ]": _ARCHIVE,
    rb"SQLite format 3\0|....Standard (Jet|ACE) DB": ("a database", _EXPORT),
    rb"L\0\0\0\x01\x14\x02\0": ("a Windows shortcut", "Give the file that it points to"),
    rb"\x09[\0\x02\x04][\x04\x06]\0": ("a workbook of Excel 4 or earlier", _SAVE),
}
_TEXT = {
    r"\{\\rtf": ("a document in Rich Text Format", _COPY),
    r"<[?!\w].*<(\w+:)?Workbook\b": ("an XML Spreadsheet 2003 file", _SAVE),
    r"<[?!\w].*<office:document\b": (
        "a flat OpenDocument file",
        "Open it in LibreOffice, and save it as .ods or .xlsx",
    ),
    r"(<[?!].*)?<svg\b": _PICTURE,
    r"(<[?!].*)?<(!doctype html|html|head|body|table|meta|div|style)\b|MIME-Version:.*X-Document-Type": (
        "a web page (HTML)",
        _SAVE,
    ),
    r"<\?xml|<LandXML": ("an XML file", _EXPORT),
    r"(999\s*\n[^\n]*\n\s*)*0\s*\nSECTION\s": ("a DXF drawing", _EXPORT),
    r"ISO-10303-21;": ("an IFC or STEP model", _EXPORT),
    r'(\[\s*)?\{\s*"[^"\n]*"\s*:|\[\s*\[\s*["\d]': ("a JSON file", _EXPORT),
    r"ID;P[^\n]*\n[A-Z];|TABLE\s*\n0,1\s": ("a SYLK or DIF file", _SAVE),
    r"([\w-]+: [^\n]*\n([ \t][^\n]*\n)*)*MIME-Version: ": _MAIL,
    r"\[InternetShortcut\]": ("a link to a web page", "Download the workbook itself, as .xlsx"),
    r"(#[^\n]*\n\s*)*format ?= ?\d+\s": ("a project file", "Give the workbook or the CSV file that holds the table"),
}
# By the name of a part of a zip file, and of a stream of a compound file.
_PARTS = {
    r"xl/workbook\.bin": ("an Excel Binary Workbook (.xlsb)", _SAVE),
    r"word/.*": _WORD,
    r"ppt/.*": _SLIDES,
    r"(.*/)?(Index/.*\.iwa|Index\.zip)|index\.xml(\.gz)?": (
        "a file of Apple Numbers, Pages or Keynote",
        "In Numbers, export the table to Excel (.xlsx)",
    ),
    r"encrypted-package": _LOCKED,
    r".*\.fdseq": ("an XPS printout", "Give the workbook or the CSV file that it was printed from"),
}
_STREAMS = {
    "EncryptedPackage": _LOCKED,
    "__substg1.0_": _MAIL,
    "WordDocument": _WORD,
    "PowerPoint Document": _SLIDES,
    "Dgn~": ("a MicroStation drawing (DGN)", _EXPORT),
}
_START = 4000


def refuse_other_kinds(path: Path, content: bytes) -> None:
    """`content` may be only the start of a large file. A compound file is left for `unreadable`."""
    if not content.strip():
        raise ProjectError(f"{path}: the file is empty. Save the table in it again.")
    if content.startswith(COMPOUND):
        return
    if kind := _zipped(content) if content.startswith(ZIP) else _plain(content):
        raise _refusal(path, kind)


def is_landxml(content: bytes) -> bool:
    start = content[: 10 * _START].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    first = re.search(rb"<(?![?!])(?:[\w.-]+:)?(\w+)", re.sub(rb"(?s)<!--.*?(-->|$)", b"", start))
    return start.startswith(b"<") and first is not None and first[1] == b"LandXML"


def unreadable(path: Path, content: bytes, reason: str) -> ProjectError | None:
    """What a compound file is, once it has proved to be no workbook that can be read."""
    if not content.startswith(COMPOUND):
        return None
    kind = next((kind for name, kind in _STREAMS.items() if name.encode("utf-16-le") in content), None)
    kind = kind or (_LOCKED if "encrypted" in reason else None)
    return _refusal(path, kind) if kind else None


def _refusal(path: Path, kind: tuple[str, str]) -> ProjectError:
    return ProjectError(f"{path}: this is {kind[0]}, which cannot be read as a table. {kind[1]}.")


def _plain(content: bytes) -> tuple[str, str] | None:
    start = content[:_START]
    if kind := next((kind for mark, kind in _BINARY.items() if re.match(mark, start, re.DOTALL)), None):
        return kind
    if start.startswith(b"\x01\x00\x00\x00") and start[40:44] == b" EMF":
        return _PICTURE
    if len(start) == 165 and start.count(b" ") > 50 and start[0] < 55 and b"\0" in start:
        return "the lock that Excel keeps beside an open workbook", "Give the file whose name does not start with ~$"
    is_wide = start.startswith((b"\xff\xfe", b"\xfe\xff"))
    # Without its zeros, text in UTF-16 or UTF-32 can be matched as any other.
    text = start.replace(b"\0", b"").decode("latin-1").lstrip("\xef\xbb\xbf\xff\xfe \t\r\n")
    if kind := next((kind for mark, kind in _TEXT.items() if re.match(mark, text, re.DOTALL | re.IGNORECASE)), None):
        return kind
    return _UNKNOWN if not is_wide and 20 * len(re.findall(r"[\x01-\x08\x0e-\x19]", text)) > len(text) else None


def _zipped(content: bytes) -> tuple[str, str] | None:
    try:
        package = zipfile.ZipFile(io.BytesIO(content))
        names = package.namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        # Its list of parts is at its end, which is cut off. Each part also has its name before it.
        heads = re.finditer(rb"(?s)PK\x03\x04.{22}(.)\0..", content)
        names = [content[head.end() : head.end() + head[1][0]].decode("latin-1") for head in heads]
        return _by_parts(names)
    if kind := _by_parts(names):
        return kind
    if "content.xml" in names:
        return _open_document(package)
    return None if any(name.lower().startswith("xl/") for name in names) else _ARCHIVE


def _by_parts(names: list[str]) -> tuple[str, str] | None:
    return next((kind for mark, kind in _PARTS.items() if any(re.fullmatch(mark, name) for name in names)), None)


def _open_document(package: zipfile.ZipFile) -> tuple[str, str] | None:
    def start(name: str) -> bytes:
        try:
            with package.open(name) as part:
                return part.read(100_000)
        except Exception:  # A part that is missing or damaged is for the reader to report.
            return b""

    if b"encryption-data" in start("META-INF/manifest.xml"):
        return _LOCKED
    kind = start("mimetype")
    return ("an OpenDocument text, drawing or presentation", _COPY) if kind and b"spreadsheet" not in kind else None
