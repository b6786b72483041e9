"""Which files an output may replace: our own, and never an input or a signed report."""

import re
import zipfile
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path

from calcreport.engine.errors import ReportError
from calcreport.report.attachments.bundle import LARGEST_PDF, MANIFEST, Files, is_signed

#: By this our drawings are known.
DRAWINGS = "calcreport drawings"
_HEAD = 1 << 16


def spare(inputs: Iterable[Path], outputs: Iterable[Path], read: Files | None = None) -> None:
    """`read` are inputs known by their contents, wherever they were read from."""
    paths, contents = [path for path in inputs if path.is_file()], [content for _, content in (read or {}).values()]
    for output in (output for output in outputs if output.is_file()):
        size = output.stat().st_size
        same = any(size == len(content) and _start(output, size) == content for content in contents)
        if same or any(output.samefile(path) for path in paths):
            raise ReportError(f"{output}: an output would overwrite this input. Choose another --out.")


def keep_signatures(output: Path, successor: bytes = b"") -> None:
    """A signed PDF may be replaced only by one that carries its signatures on."""
    if output.is_file() and is_signed(content := _start(output, LARGEST_PDF)) and not successor.startswith(content):
        raise ReportError(f"{output}: this is signed, and is not overwritten. Move it, or choose another --out.")


def keep_others_work(output: Path, kind: str) -> None:
    """Refuses to replace what is not calcreport's own output of this kind, as it was written."""
    try:
        if not output.is_file() or not output.stat().st_size or _OURS[kind](output):
            return
    except (OSError, KeyError, zipfile.BadZipFile, zlib.error, RuntimeError):
        pass
    raise ReportError(
        f"{output}: this exists, and calcreport did not write it, or it has been edited since. Move it, choose "
        "another place, or add --overwrite. Nothing was written."
    )


def _start(path: Path, size: int = _HEAD) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise ReportError(
            f"{path}: cannot be written ({error.strerror}). Close it, or choose another folder."
        ) from None


def _package_has(part: str, *marks: bytes) -> Callable[[Path], bool]:
    def is_ours(path: Path) -> bool:
        with zipfile.ZipFile(path) as package:
            properties, content = (package.open(name).read(_HEAD) for name in ("docProps/core.xml", part))
        # Excel and Word put the time of saving in place of ours.
        return bool(re.search(rb"modified[^>]*>2000-01-01", properties)) and all(mark in content for mark in marks)

    return is_ours


def _starts_with(*patterns: bytes) -> Callable[[Path], bool]:
    return lambda path: all(re.search(pattern, _start(path)) for pattern in patterns)


def _is_our_pdf(path: Path) -> bool:
    import pypdfium2

    with pypdfium2.PdfDocument(_start(path, LARGEST_PDF)) as pdf:
        return any(pdf.get_attachment(at).get_name() == MANIFEST for at in range(pdf.count_attachments()))


def _are_our_drawings(path: Path) -> bool:
    import pypdfium2

    try:
        with pypdfium2.PdfDocument(_start(path, LARGEST_PDF)) as pdf:
            return bool(pdf.get_metadata_value("Keywords") == DRAWINGS)
    except pypdfium2.PdfiumError:
        return False


def _is_our_dxf(path: Path) -> bool:
    """A CAD program puts its own name in place of the library's. Earlier releases are known by their layers."""
    marks = [[DRAWINGS.encode()], [rb"\nOUTLINE\s", rb"\nLOADS\s", rb"\nDIMENSIONS\s"]]
    return any(_starts_with(rb"\$LASTSAVEDBY\s+1\s+ezdxf", *patterns)(path) for patterns in marks)


_OURS: dict[str, Callable[[Path], bool]] = {
    "pdf": _is_our_pdf,
    "html": lambda path: b'<meta name="generator" content="calcreport ' in _start(path, LARGEST_PDF),
    "json": _starts_with(rb'"program":\s*\{\s*"name":\s*"calcreport"'),
    # Some programs keep our time of saving, but not the build of Excel that XlsxWriter names.
    "xlsx": _package_has("xl/workbook.xml", b'name="Inputs"', b'name="Checks"', b'rupBuild="4505"'),
    "docx": _package_has("word/footer1.xml", b"Editable copy of calculation"),
    "dxf": _is_our_dxf,
    "drawings": _are_our_drawings,
    "project": _starts_with(rb"(?m)^(\xef\xbb\xbf)?\s*format\s*="),
    "register csv": _starts_with(rb"\A\xef\xbb\xbffile,project,reference,revision,"),
    "register html": _starts_with(rb"<title>Register of calculations</title>"),
}
