"""A blank schedule of sections, to be filled in."""

import io

from calcreport.report.workbook.book import new_book


def blank_schedule() -> bytes:
    buffer = io.BytesIO()
    with new_book(buffer) as book:
        headings = [
            "Name",
            "Chainage from",
            "Chainage to",
            "Height (m)",
            "Embedment (m)",
            "Top level (m)",
            "Ground level (m)",
            "Remarks",
        ]
        caption = (
            "Schedule of sections. Give the height above the levelling pad, or the top and ground levels. "
            "Chainages are like 411+935."
        )
        sheet = book.sheet("Sections", dict.fromkeys(headings, 17), caption)
        sheet.set_column(0, 2, 17, book.workbook.add_format({"num_format": "@"}))
    return buffer.getvalue()
