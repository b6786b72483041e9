"""Nothing may be drawn over a signed page but a later signature, in its box or on blank paper."""

import io

import pytest
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers, timestamps

from calcreport.archive.pages import appearance
from calcreport.report.attachments.bundle import Bundle
from tests.archive import pki
from tests.archive.forging import annotate, appended, black_picture, blank_the_last_page
from tests.support import written

VERDICT, MARGIN = (60, 660, 300, 720), (5, 300, 45, 400)
MARKS = {
    "highlight": {"/Subtype": "/Highlight", "/C": [0, 0, 0], "/QuadPoints": [60, 720, 300, 720, 60, 660, 300, 660]},
    "ink": {"/Subtype": "/Ink", "/C": [0, 0, 0], "/InkList": [[60, 660, 300, 720]]},
    "line": {"/Subtype": "/Line", "/L": [60, 660, 300, 720]},
}


def by_another_program(path, field="checker", box=None):
    writer = IncrementalPdfFileWriter(io.BytesIO(path.read_bytes()))
    new = fields.SigFieldSpec(field, box=box) if box else None
    details = signers.PdfSignatureMetadata(field)
    written(path, signers.sign_pdf(writer, details, pki.signer("Test checker"), new_field_spec=new).getvalue())


def timestamp(path, field, box=None):
    """Anyone can have one made, and give it a picture."""
    writer = IncrementalPdfFileWriter(io.BytesIO(path.read_bytes()))
    if box:
        fields.append_signature_field(writer, fields.SigFieldSpec(field, box=box))
    widget = next(place for name, _, place in fields.enumerate_sig_fields(writer) if name == field).get_object()
    widget["/AP"] = black_picture(writer)
    writer.update_container(widget)
    with pki.timestamp_authority() as url:
        stamper = signers.PdfTimeStamper(timestamps.HTTPTimeStamper(url), field_name=field)
        written(path, stamper.timestamp_pdf(writer, "sha256").getvalue())


def first_change(result):
    assert result["state"] == "altered"
    return result["signatures"][0]["change"]


@pytest.mark.parametrize(("mark", "page"), [("highlight", 0), ("ink", 1), ("line", 0)])
def test_a_mark_that_poses_as_an_unseen_field(either_report, sign, verify, mark, page):
    sign(either_report)
    written(either_report, appended(either_report.read_bytes(), annotate(MARKS[mark], page)))
    assert f"a note or a mark was put on sheet {page + 1}" in first_change(verify(either_report))
    assert sign(either_report, "checker") == 2


@pytest.mark.parametrize(("change", "sheet"), [(annotate(MARKS["highlight"]), 1), (blank_the_last_page, 2)])
def test_the_pictures_alone_show_a_change(report, sign, verify, monkeypatch, change, sheet):
    monkeypatch.setattr("calcreport.archive.signatures.examining.change_since", lambda *_: "")
    monkeypatch.setattr(appearance.Appearance, "_marks", [])
    sign(report)
    written(report, appended(report.read_bytes(), change))
    assert f"sheet {sheet} no longer looks as it did" in first_change(verify(report))


@pytest.mark.parametrize(("field", "box"), [("stamp", VERDICT), ("stamp", MARGIN), ("approver", None)])
def test_a_strangers_timestamp_is_not_made_good_by_the_next_signature(report, sign, verify, field, box):
    sign(report)
    timestamp(report, field, box)
    by_another_program(report)
    assert "a timestamp was drawn on sheet 1" in first_change(verify(report))


def test_a_later_signature_may_cover_neither_the_text_nor_an_earlier_signature(report, sign, verify):
    sign(report)
    signed, earlier = report.read_bytes(), Bundle.read(report).manifest.signature_boxes["designer"]
    for box in (VERDICT, earlier):
        by_another_program(written(report, signed), "other", box)
        assert "a later signature was drawn over what sheet 1 showed" in first_change(verify(report))


def test_later_signatures_in_their_box_and_on_blank_paper(either_report, sign, verify):
    sign(either_report)
    by_another_program(either_report)
    result = verify(either_report)
    assert (result["state"], result["cautions"]) == ("verified", [])
    by_another_program(either_report, "client", MARGIN)
    result = verify(either_report)
    assert result["state"] == "verified" and '"client" is drawn outside' in result["cautions"][-1]


def test_nothing_is_drawn_where_nothing_was_appended(report, sign, verify, monkeypatch):
    sign(report)
    monkeypatch.delattr(appearance, "Picture")
    assert verify(report)["state"] == "verified"
