"""The flyover from its level sheet to its package, beside release 0.3.2; and with --ten, ten flyovers in one job.

Both releases spawn their workers, as on Windows. Release 0.3.2 is taken from this repository's history.
"""

import io
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import openpyxl
from pypdf import PdfReader

from tests.benchmarks.timing import process
from tests.support import DATA, ROOT

RELEASE = "0a0e39a"
TYPICAL = "\n[design]\ntypical_sections = true\n"
SPAWNING = """import sys
sys.path.insert(0, {folder!r})
if __name__ == "__main__":
    from calcreport import parallel
    from calcreport.cli.main import main
    parallel._may_fork = lambda: False
    sys.exit(main())
"""


def older_release(folder):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    (folder / "run.py").write_text(SPAWNING.format(folder=str(folder)))
    return [folder / "run.py"]


def ten_flyovers(folder):
    """Each on boreholes of its own, so that no two share a section."""
    text, rows = (folder / "flyover.toml").read_text(encoding="utf-8"), []
    sheet = list(openpyxl.load_workbook(folder / "levels_A.xlsx").active.iter_rows(values_only=True))
    for copy in range(10):
        for number, chainage, *levels, borehole, _ in (row for row in sheet if isinstance(row[0], int)):
            rows += ["A break in the wall"] * (number in (1, 22) and bool(rows))
            rows.append(",".join(map(str, [f"{12 + copy}+{chainage[3:]}", *levels, f"{borehole}-{copy}"])))
    heads = "Chainage,FRL LHS (m),OGL LHS (m),FRL RHS (m),OGL RHS (m),Borehole\n"
    (folder / "ten.csv").write_text(heads + "\n".join(rows))
    start, end = text.index("[profiles.BH-1]"), text.index("[details]")
    profiles = (text[start:end].replace("BH-1", f"BH-1-{at}").replace("BH-2", f"BH-2-{at}") for at in range(10))
    return text[:start] + "".join(profiles) + text[end:].replace("levels_A.xlsx", "ten.csv")


def job(name, command, folder, text):
    (project := folder / "job.toml").write_text(text, encoding="utf-8")
    out = Path(tempfile.mkdtemp(dir=folder))
    design = process(*command, "design", project, "--out", out / "job.toml")
    build = process(*command, "build", out / "job.toml", "--out", out, "--formats", "pdf,drawings,dxf,xlsx")
    sizes = [
        f"{len(PdfReader(pdf).pages)} sheets of {pdf.stat().st_size / 1e6:.1f} MB" for pdf in sorted(out.glob("*.pdf"))
    ]
    print(
        f"{name}: {design[0] + build[0]:.1f} s (design {design[0]:.1f}, build {build[0]:.1f}), "
        f"{max(design[1], build[1]):.0f} MB; drawings {sizes[0]}; report {sizes[1]}",
        flush=True,
    )


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(shutil.copytree(DATA / "flyover", Path(name) / "job"))
        text = (folder / "flyover.toml").read_text(encoding="utf-8")
        job("this release", ["-m", "calcreport"], folder, text + TYPICAL)
        if "--alone" not in sys.argv:
            job("release 0.3.2", older_release(Path(name) / "old"), folder, text)
        if "--ten" in sys.argv:
            job("ten flyovers", ["-m", "calcreport"], folder, ten_flyovers(folder) + TYPICAL)


if __name__ == "__main__":
    main()
