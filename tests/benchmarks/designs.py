"""Whole `design` commands on varied sites, and the 230 m wall."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.hunt.sites import kind_of, site
from tests.support import DATA, ROOT, SAMPLES

SITES = range(40)


def command(*arguments):
    """Seconds, and the exit status."""
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-m", "calcreport", *map(str, arguments)], cwd=ROOT, capture_output=True)
    return time.perf_counter() - start, done.returncode


def main():
    texts = {f"{number} {kind_of(number)}": site(number) for number in SITES}
    texts |= {path.stem: path.read_text(encoding="utf-8") for path in sorted((DATA / "slow_designs").glob("*.toml"))}
    with tempfile.TemporaryDirectory() as name:
        project, out, times = Path(name) / "in.toml", Path(name) / "out.toml", []
        for title, text in texts.items():
            project.write_text(text, encoding="utf-8")
            seconds, status = command("design", project, "--out", out, "--overwrite")
            times.append(seconds)
            print(f"{title:14} {seconds:5.1f} s{'  no layout passes' * status}", flush=True)
        print(f"median {statistics.median(times):.1f} s, longest {max(times):.1f} s")
        design = command("design", SAMPLES / "grade_separator/wall.toml", "--out", out, "--overwrite")[0]
        build = command("build", out, "--out", name)[0]
        print(f"the 230 m wall: design {design:.1f} s, build {build:.1f} s")


if __name__ == "__main__":
    main()
