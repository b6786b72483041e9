"""Making schedules, and reading them without a project."""

import io
from pathlib import Path

import openpyxl

from calcreport.structures.reinforced_soil.schedule.heights import Road
from calcreport.structures.reinforced_soil.schedule.keys import Schedule
from calcreport.structures.reinforced_soil.schedule.reading import read_schedule


def book(merges=(), hide=(), **sheets):
    """`merges` and `hide` (row numbers and column letters) are for the last sheet."""
    workbook, buffer = openpyxl.Workbook(), io.BytesIO()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cells in merges:
        sheet.merge_cells(cells)
    for line in hide:
        (sheet.row_dimensions if isinstance(line, int) else sheet.column_dimensions)[line].hidden = True
    workbook.save(buffer)
    return buffer.getvalue()


def read(content, crust=0.0, road=None, **keys):
    """The walls as they would be typed, and the account as one text."""
    content = content.encode() if isinstance(content, str) else content
    name = "sections.xlsx" if content.startswith(b"PK") else "sections.csv"
    rows, account = read_schedule(
        Path(name), content, Schedule(file=name, **keys), road or Road(crust, "the road crust")
    )
    return [row.wall for row in rows], "\n".join(account.whole)


def brief(walls):
    """Each wall's side, its chainages or else its name, and its height in metres."""
    return [
        " ".join(
            [
                *([wall["side"]] if "side" in wall else []),
                f"{wall['chainage_from']}-{wall['chainage_to']}" if "chainage_from" in wall else wall["name"],
                wall["height"].removesuffix(" m"),
            ]
        )
        for wall in walls
    ]
