"""Timing whole processes."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

from tests.support import ROOT


def process(*arguments):
    """Seconds, peak megabytes and output of one Python process."""
    start = time.perf_counter()
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as child:
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    assert status == 0, command
    return time.perf_counter() - start, usage.ru_maxrss / 1024, output


def withheld():
    """Seconds a core for which a virtual machine's host has so far run others instead, where Linux tells."""
    if not (counts := Path("/proc/stat")).exists():
        return 0
    return int(counts.read_text().split()[8]) / os.sysconf("SC_CLK_TCK") / os.cpu_count()


def median_of(repeats, *arguments):
    runs = [process(*arguments) for _ in range(repeats)]
    return statistics.median(run[0] for run in runs), max(run[1] for run in runs)


def own_time(repeats, *arguments):
    """The median of the seconds that a process itself prints, each run starting cold."""
    return statistics.median(float(process(*arguments)[2]) for _ in range(repeats))
