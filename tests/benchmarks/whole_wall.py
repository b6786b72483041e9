"""From a schedule to the full package: the 230 m wall, and one of 120 sections, all of different heights."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.timing import process
from tests.support import SAMPLES

PACKAGE = "pdf,drawings,dxf,xlsx"


def ramp(folder, sections):
    """A project whose sections rise from 1.6 to 7.1 m, all different."""
    heights = [1.6 + 5.505 * at / (sections - 1) for at in range(sections)]
    rows = [f"S{at},{20 * at},{20 * at + 20},{height:.3f},1" for at, height in enumerate(heights)]
    (folder / "sections.csv").write_text("\n".join(["name,from,to,height (m),embedment (m)", *rows]))
    return shutil.copy(SAMPLES / "grade_separator/wall.toml", folder)


def job(name, project, folder):
    design = process("-m", "calcreport", "design", project, "--out", folder / "designed.toml")
    build = process("-m", "calcreport", "build", folder / "designed.toml", "--out", folder, "--formats", PACKAGE)
    print(f"{name}: design {design[0]:.1f} s, build {build[0]:.1f} s, {max(design[1], build[1]):.0f} MB")
    os.environ["CALCREPORT_KEY_PASSPHRASE"] = "benchmark"
    key, pdf = folder / f"{name}.p12", folder / "designed.pdf"
    process("-m", "calcreport", "trial-key", "--out", key)
    process(
        "-m", "calcreport", "sign", pdf, "--role", "designer", "--key", key, "--out", signed := key.with_suffix(".pdf")
    )
    seconds, size, _ = process("-m", "calcreport", "verify", signed, "--trust", key.with_suffix(".pem"))
    print(f"  verify {seconds:.1f} s, {size:.0f} MB")


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        job("the 230 m wall", SAMPLES / "grade_separator/wall.toml", folder)
        if "--short" not in sys.argv:
            job("120 sections", ramp(folder, 120), folder)


if __name__ == "__main__":
    main()
