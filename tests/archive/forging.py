"""PDFs that have been tampered with."""

import io
import json

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

from calcreport.engine.packed import fingerprint, short
from calcreport.report.bundle import Cargo
from calcreport.report.pdf.weasy import html_to_pdf, page_for_pdf
from calcreport.report.report import Report


def forged(pages, record=None, inputs=None, edit=str):
    """Pages of one record around another, under the other's fingerprint and with a manifest that fits."""
    record = record or pages
    html = page_for_pdf(Report(pages)).replace(short(fingerprint(pages)), short(fingerprint(record)))
    return html_to_pdf(
        edit(html), Cargo(Report(record).packed_record, inputs or {}, "standard", "weasyprint", False).attachments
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
