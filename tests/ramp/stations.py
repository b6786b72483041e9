"""Random ramps, designed in typical sections, and then checked at every station and every step as walls of their own.

Each of those walls is typed afresh from the level sheet and from what the drawings show at its chainage, with the wall
that really stands opposite. `python -m tests.ramp.stations FIRST LAST` tries many ramps, with their slip surfaces.
"""

import json
import random
import sys
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path

import numpy as np

from calcreport.engine.sheet import Graph, Sheet
from calcreport.structures.reinforced_soil.section.site import Site
from calcreport.structures.reinforced_soil.walls.wall import calculate_wall
from tests.support import run, soil_project
from tests.walls.projects import BLOCK, GRID, PANEL, SOILS, inline

SIDES = ("left", "right")
BARRIER = {"name": "Crash barrier", "width": "1.6 m", "offset": "0.8 m", "pressure": "14 kPa"}


def stratum(thickness, angle, cohesion):
    return {
        "thickness": f"{thickness} m",
        "unit_weight": "18 kN/m3",
        "friction_angle": f"{angle} deg",
        "cohesion": f"{cohesion} kPa",
    }


class Ramp:
    """`size` is the greatest number of stations, and of metres by which the road is above the ground."""

    def __init__(self, seed, size):
        rng = random.Random(seed)
        count = rng.randint(3, size)
        self.chainages = np.cumsum([100, *(rng.choice([8, 10, 15]) for _ in range(count - 1))])
        low, high = rng.uniform(1.0, 2), rng.uniform(size - 1.5, size)
        # The road may rise, fall or have a crest, and the ground has hollows between the ends of a stretch.
        road = 100 + low + (high - low) * np.sin(np.linspace(0, rng.choice([1.0, 1.5, 2.4]), count))
        road, crossfall = road[:: rng.choice([1, -1])], rng.choice([0, 0, 0.2])
        self.road = {"left": road.round(3), "right": (road + crossfall).round(3)}
        self.ground = {side: np.array([round(100 + rng.uniform(-0.4, 0.3), 3) for _ in road]) for side in SIDES}
        self.widths = np.linspace(*(round(rng.uniform(1.3, 3.5) * size, 1) + 2 for _ in range(2)), count).round(3)
        self.boreholes = ["A" if at < rng.randint(1, count) else "B" for at in range(count)]
        self.crust, self.embedment = rng.choice([0, 0.4, 0.6]), rng.choice([0.7, 1.0])
        loads = {"traffic": "22 kPa", "crust_thickness": f"{self.crust} m", "kerb_retains_crust": True}
        crust_over_weak = [
            stratum(rng.choice([1.2, 1.5, 2.5]), 33, 0),
            stratum(3, rng.choice([24, 27]), 6),
            stratum(8, 34, 0),
        ]
        self.tables = {
            "format": 1,
            "project": {"title": f"Ramp {seed}"},
            "soil": SOILS,
            "profiles": {
                "A": {"strata_from": "ground", "strata": [stratum(10, 32, 0)]},
                "B": {"strata_from": "ground", "strata": crust_over_weak},
            },
            "facing": rng.choice([PANEL, BLOCK | {"shear_keys": True}]),
            "loads": loads
            | ({"strips": [BARRIER | rng.choice([{}, {"impact": "30 kN/m"}])]} if rng.random() < 0.5 else {}),
            "reinforcement": GRID | {"products": {f"G{T}": {"ultimate_strength": f"{T} kN/m"} for T in (35, 60, 100)}},
        } | ({"seismic": {"zone": rng.choice(["III", "IV"])}} if rng.random() < 0.5 else {})

    def write(self, folder):
        rows = zip(self.chainages, *self.road.values(), *self.ground.values(), self.boreholes, strict=True)
        heads = "Chainage (m),FRL LHS (m),FRL RHS (m),OGL LHS (m),OGL RHS (m),Borehole\n"
        (folder / "levels.csv").write_text(heads + "".join(",".join(map(str, row)) + "\n" for row in rows))
        widths = [{"chainage": f"{self.chainages[at]} m", "width": f"{self.widths[at]} m"} for at in (0, -1)]
        own = {
            "design": {"typical_sections": True, "effort": 1},
            "ramp": {"widths": widths},
            "schedule": {"file": "levels.csv", "embedment": f"{self.embedment} m"},
        }
        (folder / "ramp.toml").write_text(_toml(self.tables | own))
        return folder / "ramp.toml"

    def wall_at(self, record, side, x):
        """What is built on one side at a chainage."""
        (built,) = (
            one for one in record["package"]["walls"] if one["side"] == side and one["ends"][0] < x < one["ends"][1]
        )
        (height,) = (height for start, end, height in built["steps"] if start < x < end)
        road, ground = (
            float(np.interp(x, self.chainages, levels[side])) - built["pad"] for levels in (self.road, self.ground)
        )
        # The facing reaches the underside of the crust, and rises into it by no more than a step.
        assert -0.016 < height - (road - self.crust) < 0.21, f"the top at {x} on the {side}"
        assert ground > self.embedment - 0.002, f"the embedment at {x} on the {side}"
        layers = [one for one in built["layers"] if one["run"][0] < x < one["run"][1]]
        typed = [
            [
                {"elevation": f"{one['level']} m", "product": one["product"], "length": f"{one['length']} m"}
                for one in layers
                if one["mark"].startswith("S") == is_secondary
            ]
            for is_secondary in (False, True)
        ]
        return {
            "name": side,
            "height": f"{height} m",
            "embedment": f"{min(ground, height):.4f} m",
            "profile": self.boreholes[np.searchsorted(self.chainages, x) - 1],
            "loads": {"crust_thickness": f"{max(road - height, 0):.4f} m"},
            "layers": typed[0],
            "secondary_layers": typed[1],
        }

    def places(self, record, side):
        """Just either side of each station, and just within both ends of each step."""
        steps = [step for one in record["package"]["walls"] if one["side"] == side for step in one["steps"]]
        near = [at + hair for at in self.chainages.tolist() for hair in (-0.0123, 0.0123)]
        within = [x for start, end, _ in steps if end - start > 0.03 for x in (start + 0.0123, end - 0.0123)]
        return sorted({round(x, 4) for x in near + within if self.chainages[0] < x < self.chainages[-1]})

    def failures(self, record, with_slips):
        for side in SIDES:
            for x in self.places(record, side):
                own, other = (self.wall_at(record, one, x) for one in sorted(SIDES, key=lambda one: one != side))
                pair = {
                    "back_to_back_with": other["name"],
                    "width": f"{np.interp(x, self.chainages, self.widths):.3f} m",
                }
                project = soil_project(
                    Path("wall.toml"), "calculate", _toml(self.tables | {"walls": [own | pair, other]}).encode()
                )
                calculate_wall(sheet := Sheet(Graph(), ""), Site(project, project.walls[0]), with_slips)
                for check in sheet.checks.values():
                    if check.status == "fail":
                        yield f"{side} at {x}: {check.id} at {check.utilisation} {check.reason}"


def _toml(tables):
    return "".join(f"{key} = {inline(value)}\n" for key, value in tables.items())


def designed(ramp, folder):
    """Its record; or the last remark, if some section has no layout."""
    with redirect_stdout(StringIO()), redirect_stderr(StringIO()) as told:
        status = run("design", ramp.write(folder), "--out", folder / "designed.toml")
    assert status in (0, 1), told.getvalue()
    with redirect_stdout(StringIO()) as printed, redirect_stderr(StringIO()):
        assert status or run("check", folder / "designed.toml", "--json") == 0, "the design fails its own check"
    return told.getvalue().splitlines()[-1] if status else json.loads(printed.getvalue())


if __name__ == "__main__":
    for seed in range(int(sys.argv[1]), int(sys.argv[2]) + 1):
        ramp = Ramp(seed, 3 + seed % 4)
        with tempfile.TemporaryDirectory() as folder:
            record = designed(ramp, Path(folder))
        if isinstance(record, str):
            print(f"{seed}: {record[:400]}", flush=True)
            continue
        failures, count = list(ramp.failures(record, True)), sum(len(ramp.places(record, side)) for side in SIDES)
        print(
            f"{seed}: {len(record['sections'])} sections, {count} places, {len(failures)} failures",
            *failures[:8],
            sep="\n  ",
            flush=True,
        )
