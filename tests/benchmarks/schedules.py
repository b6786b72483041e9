"""Reading schedules, beside the bare libraries reading the same cells."""

import csv
import io
import statistics
import time

import openpyxl
import xlsxwriter

from tests.project.schedules import read
from tests.project.test_schedule_kinds import with_rows

HEADINGS = ["Name", "From", "To", "Height (m)", "Embedment (m)"]


def rows(count):
    def place(metres):
        return f"{metres // 1000}+{metres % 1000:03}"

    return [HEADINGS, *([f"S{at}", place(20 * at), place(20 * at + 20), 3 + at % 7 / 10, 1] for at in range(count))]


def as_csv(table):
    csv.writer(text := io.StringIO()).writerows(table)
    return text.getvalue().encode()


def as_xlsx(table):
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(table):
            sheet.write_row(at, 0, row)
    return buffer.getvalue()


def bare(content):
    if not content.startswith(b"PK"):
        return list(csv.reader(io.StringIO(content.decode())))
    sheet = openpyxl.load_workbook(io.BytesIO(content), read_only=True).active
    sheet.reset_dimensions()
    return list(sheet.iter_rows(values_only=True))


def seconds(job, content, runs):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        job(content)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


if __name__ == "__main__":
    styled = b"".join(
        b'<row r="%d"><c r="A%d" s="0"/><c r="B%d" s="0"/></row>' % (n, n, n) for n in range(14, 2**20 + 1)
    )
    cases = {
        f"{write.__name__[3:]}, {count} rows": (write(rows(count)), 5)
        for write in (as_csv, as_xlsx)
        for count in (500, 5000)
    }
    cases["xlsx, 12 rows, formatted to row 1,048,576"] = with_rows(as_xlsx(rows(12)), styled), 1
    for name, (content, runs) in cases.items():
        print(f"{name}: {seconds(read, content, runs):.3f} s; the bare cells {seconds(bare, content, runs):.3f} s")
