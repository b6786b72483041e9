"""Designing and building a whole wall, and one with ten times the sections, all of different heights."""

import shutil
import tempfile
from pathlib import Path

from tests.benchmarks.timing import median_of, process
from tests.support import SAMPLES, static


def ramp(folder, sections):
    """A project whose sections rise from 1.6 to 7.1 m, all different."""
    heights = [1.6 + 5.505 * at / (sections - 1) for at in range(sections)]
    rows = [f"S{at},{20 * at},{20 * at + 20},{height:.3f},1" for at, height in enumerate(heights)]
    (folder / "sections.csv").write_text("\n".join(["name,from,to,height (m),embedment (m)", *rows]))
    return shutil.copy(SAMPLES / "grade_separator/wall.toml", folder)


def job(project, folder):
    design = process("-m", "calcreport", "design", project, "--out", folder / "designed.toml")
    build = process("-m", "calcreport", "build", folder / "designed.toml", "--out", folder)
    return design[0], build[0], max(design[1], build[1])


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "one.toml").write_text(static().split("reinforcement_length")[0])
        seconds, _ = median_of(3, "-m", "calcreport", "design", folder / "one.toml", "--out", folder / "two.toml")
        print(f"the A5 section designed, whole process  {seconds:.1f} s")
        design, build, memory = job(SAMPLES / "grade_separator/wall.toml", folder)
        print(f" 12 sections  design {design:5.1f} s  build {build:5.1f} s  largest process {memory:.0f} MB")
        long_design, long_build, memory = job(ramp(folder, 120), folder)
        ratio = (long_design + long_build) / (design + build)
        print(
            f"120 sections  design {long_design:5.1f} s  build {long_build:5.1f} s  largest process "
            f"{memory:.0f} MB: {ratio:.1f} times the time"
        )


if __name__ == "__main__":
    main()
