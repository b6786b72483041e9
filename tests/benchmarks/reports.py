"""The engine beside efficalc, and `build` by Typst beside `build` by WeasyPrint."""

import statistics
import tempfile
import time
from pathlib import Path

from tests.benchmarks.timing import own_time, process, withheld
from tests.support import SAMPLES

ROUNDS = 9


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
    with tempfile.TemporaryDirectory() as folder:
        wall = Path(folder, "wall.toml")
        process("-m", "calcreport", "design", SAMPLES / "grade_separator/wall.toml", "--out", wall)
        jobs = {
            "A5 check": ("check", project),
            "A5 by Typst": ("build", project, "--out", folder, "--engine", "typst"),
            "A5 by WeasyPrint": ("build", project, "--out", folder, "--engine", "weasyprint"),
            "230 m by Typst": ("build", wall, "--out", folder),
        }
        start, lost = time.perf_counter(), withheld()
        # In turn, so that a slow minute falls on all alike.
        rounds = [{name: process("-m", "calcreport", *job) for name, job in jobs.items()} for _ in range(ROUNDS)]
    share = (withheld() - lost) / (time.perf_counter() - start)
    seconds = {name: statistics.median(one[name][0] for one in rounds) for name in jobs}
    for name in jobs:
        print(f"{name:18} {seconds[name]:6.2f} s  {max(one[name][1] for one in rounds):4.0f} MB")
    print(f"Typst is {seconds['A5 by WeasyPrint'] / seconds['A5 by Typst']:.1f} times as fast")
    print(f"The host withheld {share:.1%} of the cores' time")


if __name__ == "__main__":
    main()
