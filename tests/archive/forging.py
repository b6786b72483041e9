"""PDFs that have been tampered with."""

import io
import json

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

from calcreport.record.io import fingerprint, short
from calcreport.report.attachments.bundle import Attachments
from calcreport.report.pdf.weasy import html_to_pdf, page_for_pdf
from calcreport.report.report import Report


def forged(pages, record=None, inputs=None, edit=str):
    """Pages of one record around another, under the other's fingerprint and with a manifest that fits."""
    record = record or pages
    html = page_for_pdf(Report(pages)).replace(short(fingerprint(pages)), short(fingerprint(record)))
    return html_to_pdf(
        edit(html), Attachments(Report(record).packed_record, inputs or {}, "standard", "weasyprint", False).attachments
    )


def edited(record, old, new):
    text = json.dumps(record)
    assert old in text
    return json.loads(text.replace(old, new))


def appended(content, change):
    writer, output = IncrementalPdfFileWriter(io.BytesIO(content)), io.BytesIO()
    change(writer)
    writer.write(output)
    return output.getvalue()


def blank_the_last_page(writer):
    reference, _ = writer.find_page_for_modification(-1)
    reference.get_object()["/Contents"] = writer.add_object(generic.StreamObject(stream_data=b""))
    writer.mark_update(reference)


def swap_the_record(content):
    def swap(writer):
        files = writer.root["/Names"]["/EmbeddedFiles"]["/Names"][-1].get_object()["/EF"]
        files["/F"] = writer.add_object(generic.StreamObject(stream_data=content))
        writer.update_container(files)

    return swap


def pdf_object(value):
    """A name is a text that starts with a stroke."""
    if isinstance(value, generic.PdfObject):
        return value
    if isinstance(value, dict):
        return generic.DictionaryObject({generic.NameObject(key): pdf_object(one) for key, one in value.items()})
    if isinstance(value, list | tuple):
        return generic.ArrayObject(map(pdf_object, value))
    if isinstance(value, str):
        return generic.NameObject(value) if value.startswith("/") else generic.TextStringObject(value)
    return generic.NumberObject(value)


def black_picture(writer):
    entries = pdf_object({"/Type": "/XObject", "/Subtype": "/Form", "/BBox": [0, 0, 10, 10]})
    return pdf_object({"/N": writer.add_object(generic.StreamObject(entries, stream_data=b"0 0 10 10 re f"))})


def annotate(entries, page=0, as_field=True):
    """Puts an annotation on a page, which may pose as a signature field that has no area."""

    def change(writer):
        posing = {"/FT": "/Sig", "/T": "note"} if as_field else {}
        added = writer.add_object(pdf_object({"/Type": "/Annot", "/F": 4, "/Rect": [0, 0, 0, 0]} | posing | entries))
        writer.register_annotation(writer.find_page_for_modification(page)[0], added)
        if as_field:
            listed = writer.root["/AcroForm"]["/Fields"]
            listed.append(added)
            writer.update_container(listed)

    return change
