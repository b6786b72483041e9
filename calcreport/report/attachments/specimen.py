"""Small PDFs that are known to be sound, on which `damage` tries the library."""

import io
from collections.abc import Mapping
from typing import Any

from pyhanko.pdf_utils import embed, generic
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import PageObject, PdfFileWriter
from pyhanko.sign import fields

_BLANK = b"<</Subtype/Form/Length 0>>stream\n\nendstream"


def plain_pdf(files: Mapping[str, bytes], role: str, has_streams: bool = True) -> bytes:
    """One page, with a field for a signature."""
    return _written(files, role, has_streams)[0]


def refilled_pdf(files: Mapping[str, bytes], role: str) -> bytes:
    """With a blank form given a new generation, as poppler does when it signs."""
    content, number = _written(files, role, False)
    reader: Any = PdfFileReader(io.BytesIO(content))
    blank = b"%d 1 obj\n%b\nendobj\n" % (number, _BLANK)
    table = b"xref\n0 1\n0000000000 65535 f \n%d 1\n%010d 00001 n \n" % (number, len(content))
    keys = reader.trailer["/Size"], reader.root_ref.idnum, reader.last_startxref, len(content + blank)
    return content + blank + table + b"trailer\n<</Size %d/Root %d 0 R/Prev %d>>\nstartxref\n%d\n%%%%EOF\n" % keys


def _written(files: Mapping[str, bytes], role: str, has_streams: bool) -> tuple[bytes, int]:
    writer: Any = PdfFileWriter(stream_xrefs=has_streams)  # type: ignore[no-untyped-call]
    contents = writer.add_object(generic.StreamObject(stream_data=b""))
    writer.insert_page(PageObject(contents, (0, 0, 200, 200)))  # type: ignore[no-untyped-call]
    form = {generic.pdf_name("/Subtype"): generic.pdf_name("/Form")}
    blank = writer.add_object(generic.StreamObject(form, stream_data=b""))
    if has_streams:
        packed = writer.prepare_object_stream()
        names = generic.DictionaryObject()  # type: ignore[no-untyped-call]
        writer.root["/Names"] = writer.add_object(names, obj_stream=packed)
    for name, content in files.items():
        stream = embed.EmbeddedFileObject.from_file_data(writer, content)
        embed.embed_file(writer, embed.FileSpec(name, name, stream))
    fields.append_signature_field(writer, fields.SigFieldSpec(role))
    writer.write(output := io.BytesIO())
    return output.getvalue(), blank.idnum
