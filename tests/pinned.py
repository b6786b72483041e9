"""The record of every sample, pinned, so that no change of the code alters one unnoticed.

A pin does not say that a result is right: the other tests do. `python -m tests.pinned` compares every sample, with and
without workers. `python -m tests.pinned --write` pins them again, after a change that was meant.
"""

import hashlib
import json
import re
import subprocess
import sys
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path
from unittest.mock import patch

from tests.support import DATA, ROOT, SAMPLES, run

PINS = DATA / "pinned_records.json"
#: These have no layers, and are designed first.
LONG = ["grade_separator/wall.toml", "ramp/ramp.toml"]
SHORT = sorted(path.name for path in SAMPLES.glob("*.toml"))
# What is left of an iteration, such as 3.1e-12, differs from one processor to another.
_RESIDUE = re.compile(r"-?\d(\.\d+)?e-0?([7-9]|\d\d)")


def _steady(data):
    if isinstance(data, dict):
        return {key: _steady(value) for key, value in data.items() if key not in ("program", "kinds", "role")}
    if isinstance(data, list):
        return [_steady(item) for item in data]
    return round(data, 5) + 0.0 if isinstance(data, float) else data


def _printed(*arguments):
    with redirect_stdout(StringIO()) as printed, redirect_stderr(StringIO()):
        run(*arguments)
    return printed.getvalue()


def _digests(sample, folder):
    path = SAMPLES / sample
    if sample in LONG:
        _printed("design", path, "--out", folder / path.name)
        path = folder / path.name
    text = _printed("check", path, "--json")
    steady = _RESIDUE.sub("0", json.dumps(_steady(json.loads(text)), sort_keys=True))
    return {"bytes": hashlib.sha256(text.encode()).hexdigest(), "pin": hashlib.sha256(steady.encode()).hexdigest()}


def in_a_fresh_process(samples, workers):
    """By sample: the hash of its record's bytes, and its pin."""
    command = [sys.executable, "-m", "tests.pinned", "--workers" if workers else "--alone", *samples]
    return json.loads(subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout)


def main(arguments):
    if arguments[:1] in (["--workers"], ["--alone"]):
        fewest = 1 if arguments[0] == "--workers" else sys.maxsize
        with patch("calcreport.runtime.workers.FEWEST_FOR_A_POOL", fewest), tempfile.TemporaryDirectory() as folder:
            print(json.dumps({sample: _digests(sample, Path(folder)) for sample in arguments[1:]}))
        return 0
    alone, shared = (in_a_fresh_process(SHORT + LONG, workers) for workers in (False, True))
    if arguments == ["--write"]:
        PINS.write_text(json.dumps({name: one["pin"] for name, one in alone.items()}, indent=1) + "\n")
    pins = json.loads(PINS.read_text())
    changed = [name for name, one in alone.items() if one != shared[name] or one["pin"] != pins.get(name)]
    print(f"Changed: {', '.join(changed)}" if changed else f"All {len(pins)} records are as pinned.")
    return int(bool(changed))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
