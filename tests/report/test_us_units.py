"""A report in feet and kips."""

import io
import re

import docx
import openpyxl
import pytest

import calcreport as cr
from calcreport.record.walking import all_blocks
from calcreport.report.content.us_units import as_shown
from tests.engine.test_redo import assert_every_line_redoes
from tests.support import record, rendered, sample

TEXT = sample("fhwa_lrfd")


def test_the_record_is_metric_and_what_is_shown_is_not():
    stored, shown = (whole["sections"][0]["values"] for whole in (record(TEXT), as_shown(record(TEXT))))
    assert (stored["wall.H"]["value"], stored["wall.H"]["unit"]) == (pytest.approx(14 * 0.3048), "m")
    assert (shown["wall.H"]["value"], shown["wall.H"]["unit"]) == (14, "ft")
    weight = shown["external.critical.R_v"]
    assert (weight["value"], weight["unit"]) == (pytest.approx((0.125 * 14 + 1.75 * 0.25) * 12.5), "kip/ft")


@pytest.mark.parametrize("name", ["fhwa_lrfd", "steel_strip_panels", "lecture_23_slope"])
def test_every_line_can_be_redone_in_feet_and_kips(name):
    assert_every_line_redoes(as_shown(record(sample(name)), "US"))


def test_no_force_or_pressure_is_left_in_metric_units():
    words = re.sub(r"<script.*?</script>|<[^>]+>", " ", cr.render_html(record(TEXT)), flags=re.DOTALL)
    assert "kip/ft" in words and "ksf" in words
    assert re.findall(r".{30}\d (?:kN|kPa).{10}", words) == []


def test_the_diagram_of_forces_shows_what_the_working_does():
    shown = as_shown(record(TEXT))["sections"][0]
    diagram = next(one for one in all_blocks(shown["outline"]) if one.get("caption", "").startswith("Forces"))
    labels = {one["symbol"]: float(one["text"][3:]) for one in diagram["shapes"] if one.get("symbol")}
    assert "kip/ft" in diagram["caption"]
    assert labels == pytest.approx(
        {name: shown["values"][f"external.max.{name}"]["value"] for name in labels}, rel=1e-3
    )


def test_the_workbook_and_word_are_in_the_same_units():
    book = openpyxl.load_workbook(io.BytesIO(rendered(record(TEXT), "xlsx")))
    units = {cell.value for sheet in book for row in sheet.iter_rows() for cell in row}
    assert "kip/ft" in units and "kN/m" not in units
    document = docx.Document(io.BytesIO(rendered(record(TEXT), "docx", detail="summary")))
    assert "ksf" in document.element.xml and "apacity to demand" in document.element.xml
