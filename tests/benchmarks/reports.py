"""The engine beside efficalc, and `build` beside bare WeasyPrint."""

import tempfile
from pathlib import Path

from calcreport.report.html.page import Options, render_page
from tests.benchmarks.timing import median_of, own_time
from tests.support import SAMPLES, record, static, written

BARE = "import sys, weasyprint; weasyprint.HTML(sys.argv[1]).write_pdf(sys.argv[2])"


def main():
    chain = ("-m", "tests.benchmarks.chain")
    small, large, peer = (
        own_time(5, *chain, "ours", 1000),
        own_time(3, *chain, "ours", 10000),
        own_time(3, *chain, "efficalc", 1000),
    )
    print(f"1,000 steps to HTML   {small:6.3f} s   efficalc {peer:.2f} s: {peer / small:.1f} times as fast")
    print(f"10,000 steps to HTML  {large:6.3f} s   {large / small:.1f} times the time of 1,000")
    project = SAMPLES / "annexure_a5_static.toml"
    check, start = median_of(5, "-m", "calcreport", "check", project)[0], median_of(5, "-c", "import pint")[0]
    print(f"check, whole process  {check:6.2f} s    importing pint alone {start:.2f} s")
    with tempfile.TemporaryDirectory() as folder:
        build, memory = median_of(3, "-m", "calcreport", "build", project, "--out", folder)
        page = written(Path(folder, "page.html"), render_page(record(static()), Options(), interactive=False))
        bare, bare_memory = median_of(3, "-c", BARE, page, Path(folder, "bare.pdf"))
    print(f"build, whole process  {build:6.2f} s, {memory:.0f} MB", end="   ")
    print(f"bare WeasyPrint {bare:.2f} s, {bare_memory:.0f} MB: {build / bare:.2f} times")


if __name__ == "__main__":
    main()
