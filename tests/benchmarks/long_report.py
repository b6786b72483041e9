"""Reports of 12 and of 120 different sections at full detail. The longer takes a quarter of an hour."""

import tempfile
from pathlib import Path

import pypdfium2

from tests.benchmarks.timing import process
from tests.benchmarks.whole_wall import ramp


def main():
    for sections in (12, 120):
        with tempfile.TemporaryDirectory() as name:
            designed = (folder := Path(name)) / "designed.toml"
            process("-m", "calcreport", "design", ramp(folder, sections), "--out", designed)
            seconds, memory, _ = process("-m", "calcreport", "build", designed, "--out", folder, "--detail", "full")
            with pypdfium2.PdfDocument(pdf := folder / "designed.pdf") as document:
                sheets, size = len(document), pdf.stat().st_size / 1e6
            print(f"{sections:3} sections  {sheets:6} sheets  {size:4.0f} MB  {seconds:5.0f} s", end="  ")
            print(f"{1000 * seconds / sheets:.0f} ms a sheet  largest process {memory:.0f} MB")


if __name__ == "__main__":
    main()
