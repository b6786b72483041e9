"""What each speed measure saves: a job is timed with all of them, and with each one switched off in turn."""

import os
import statistics
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.timing import process
from tests.support import ROOT, SAMPLES, written

# As the command does before its imports.
TUNED = "from calcreport.runtime.collector import tune_collector; tune_collector()\n"
# Python that switches each measure off. It is run at the start of the command and of its workers.
WITHOUT = {
    "nothing": "",
    "the collector's threshold": "import gc; gc.set_threshold = lambda *_: None",
    "the freeze at exit": "import gc; gc.freeze = lambda: None",
    "workers": TUNED + "from calcreport.runtime import workers; workers.core_count = lambda: 1",
    "packed values": TUNED + "from calcreport.record.io import Packed; Packed.__new__ = lambda _, data, **__: data",
    "values at hand": TUNED + "from calcreport.record.io import Packed; pack = Packed.__init__\n"
    "Packed.__init__ = lambda self, data, **_: pack(self, data)",
    "the record's bytes kept": TUNED + "from calcreport.report import report; report._MOST_SECTIONS_IN_MEMORY = 0",
    "other formats meanwhile": TUNED + "from calcreport import jobs; render = jobs.render_pdf\n"
    "jobs.render_pdf = lambda report, inputs, meanwhile: render(report, inputs)",
}
FOR_ONE_SECTION = list(WITHOUT)[:3]


def compare(title, job, measures, folder, rounds):
    times = {name: [] for name in measures}
    # In turn, so that a slow minute falls on all alike.
    for _ in range(rounds):
        for name in measures:
            written(folder / "sitecustomize.py", WITHOUT[name])
            times[name].append(process("-m", "calcreport", *job)[0])
    print(title)
    for name, own in times.items():
        longer = statistics.median(one - usual for one, usual in zip(own, times["nothing"], strict=True))
        print(f"  without {name:26} {statistics.median(own):5.2f} s, {longer:+.2f} s", flush=True)


def main(rounds=9):
    with tempfile.TemporaryDirectory() as name:
        wall = (folder := Path(name)) / "wall.toml"
        os.environ["PYTHONPATH"] = os.pathsep.join([name, str(ROOT)])
        process("-m", "calcreport", "design", SAMPLES / "grade_separator/wall.toml", "--out", wall)
        compare("check the A5 wall", ("check", SAMPLES / "annexure_a5_static.toml"), FOR_ONE_SECTION, folder, rounds)
        compare("build the 230 m wall", ("build", wall, "--out", folder), WITHOUT, folder, rounds)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
