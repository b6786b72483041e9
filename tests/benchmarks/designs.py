"""Whole `design` commands on varied sites, and the 230 m wall, each as a multiple of a `check` of the A5 wall."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.timing import process
from tests.hunt.sites import kind_of, site
from tests.support import DATA, ROOT, SAMPLES

SITES = range(40)


def command(*arguments):
    """Seconds, and the exit status."""
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-m", "calcreport", *map(str, arguments)], cwd=ROOT, capture_output=True)
    return time.perf_counter() - start, done.returncode


def check():
    return process("-m", "calcreport", "check", SAMPLES / "annexure_a5_static.toml")[0]


def main():
    texts = {f"{number} {kind_of(number)}": site(number) for number in SITES}
    texts |= {path.stem: path.read_text(encoding="utf-8") for path in sorted((DATA / "slow_designs").glob("*.toml"))}
    with tempfile.TemporaryDirectory() as name:
        project, out, ratios, checks = Path(name) / "in.toml", Path(name) / "out.toml", {}, []
        for at, (title, text) in enumerate(texts.items()):
            # The machine's speed drifts, so the check is timed again as it goes.
            checks += [check()] if at % 5 == 0 else []
            project.write_text(text, encoding="utf-8")
            seconds, status = command("design", project, "--out", out, "--overwrite")
            ratios[title] = seconds / statistics.median(checks[-3:])
            print(f"{title:14} {seconds:5.1f} s  {ratios[title]:.1f}{'  no layout passes' * status}", flush=True)
        print(f"median {statistics.median(ratios.values()):.2f}, worst {max(ratios.values()):.1f}")
        design = command("design", SAMPLES / "grade_separator/wall.toml", "--out", out, "--overwrite")[0]
        build = command("build", out, "--out", name)[0]
        ratio = (design + build) / statistics.median([checks[-1], check(), check()])
        print(f"the 230 m wall: design {design:.1f} s, build {build:.1f} s: {ratio:.1f} checks")


if __name__ == "__main__":
    main()
