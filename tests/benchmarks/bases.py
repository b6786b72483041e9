"""A whole `check` of the same walls under IRC and under FHWA LRFD."""

import statistics
import tempfile
from pathlib import Path

from tests.benchmarks.designs import command
from tests.support import sample, written

ROUNDS = 7
CODES = ("irc", "fhwa-lrfd")
WALLS = {
    "A5, static": sample("annexure_a5_static"),
    "A5, earthquake": sample("annexure_a5_seismic"),
    "steel strips": sample("steel_strip_panels", ("[reinforcement]", '[reinforcement]\nyield_stress = "400 MPa"')),
}


def main():
    with tempfile.TemporaryDirectory() as folder:
        for name, text in WALLS.items():
            paths = [written(Path(folder, f"{code}.toml"), f'{text}\n[basis]\ncode = "{code}"\n') for code in CODES]
            rounds = [[command("check", path) for path in paths] for _ in range(ROUNDS)]
            assert all(status < 2 for one in rounds for _, status in one)
            irc, lrfd = (statistics.median(seconds for seconds, _ in runs) for runs in zip(*rounds, strict=True))
            print(f"{name:15} IRC {irc:.2f} s, LRFD {lrfd:.2f} s: {lrfd / irc:.2f} times")


if __name__ == "__main__":
    main()
