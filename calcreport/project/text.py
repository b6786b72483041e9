"""Text files as editors on Windows and elsewhere save them."""

import codecs
import re
import warnings
from pathlib import Path

from calcreport.engine.errors import CalcReportWarning, ProjectError

LARGEST_FILE = 2_000_000

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit: int) -> bytes:
    """At most `limit` + 1 bytes of an ordinary file, so that a huge one is refused at once."""
    try:
        if not path.is_file():
            fault = "this is not a file" if path.exists() else "there is no such file"
            raise ProjectError(f"{path}: {fault}. Check the name and the folder.")
        with path.open("rb") as file:
            return file.read(limit + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise ProjectError(f"{path}: cannot be read ({reason}). Check its name and permissions.") from None


def decode_text(content: bytes, path: Path) -> str:
    """A file's text, with \\n line ends and no byte-order mark."""
    if len(content) > LARGEST_FILE:
        raise ProjectError(f"{path}: the file is larger than the limit of 2 MB. Split the project.")
    try:
        text = _decode(content, path)
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise ProjectError(f"{path}: this is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8 text.")
    # Text pasted from Word or a mail brings non-breaking spaces.
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\u00a0", " ")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    # A copy from a chat brings its code fence. Its first line is kept empty, so that the others keep their numbers.
    fenced = re.fullmatch(r"(?s)(\s*)```\w*[ \t]*(\n.*\n)```\s*", text)
    return fenced[1] + fenced[2] if fenced else text


def is_legacy(content: bytes) -> bool:
    """Whether it is read as Windows-1252."""
    return b"\0" not in content and content.decode("utf-8", "replace").encode() != content


def _decode(content: bytes, path: Path) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding)
    even, odd = content[0::2].count(0), content[1::2].count(0)
    if max(even, odd) > len(content) / 4:
        return content.decode("utf-16-be" if even > odd else "utf-16-le")
    # Byte by byte, since one pasted letter may be the only one that is not UTF-8.
    text, count = re.subn(
        "[\udc80-\udcff]",
        lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252"),
        content.decode("utf-8", "surrogateescape"),
    )
    if count and "\0" not in text:
        message = f"{path} is not UTF-8, and was read as Windows-1252. If a name looks wrong, save it as UTF-8."
        warnings.warn(message, CalcReportWarning, stacklevel=2)
    return text
