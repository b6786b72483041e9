"""Reading a built PDF."""

import io
import re
from functools import cache

import pdfplumber

from calcreport.report.html.page import Options, render_page
from calcreport.report.pdf.weasy import html_to_pdf

MM = 72 / 25.4


def open_pdf(record, **options):
    return pdfplumber.open(io.BytesIO(html_to_pdf(render_page(record, Options(**options), interactive=False))))


@cache
def text_of(page):
    return re.sub(r"\s+", " ", page.extract_text(x_tolerance=1.5))


def assert_within_margins(pdf):
    for page in pdf.pages:
        for thing in (*page.chars, *page.lines, *page.curves):
            assert thing["x0"] > 19 * MM and thing["x1"] < 196 * MM, (page.page_number, thing.get("text"))
            assert thing["top"] > 9 * MM and thing["bottom"] < 293 * MM, (page.page_number, thing.get("text"))
