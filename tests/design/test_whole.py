"""A long wall is designed as one."""

import json
from itertools import pairwise

import pytest

from calcreport.cli.main import main
from calcreport.report.options import Options
from calcreport.report.pdf.typst_engine import MOST_LINES
from calcreport.report.pdf.typst_source import Sources
from calcreport.report.report import Report
from calcreport.structures.reinforced_soil.design.long_wall.standard_set import short_list
from tests.design.briefs import bare, brief, has_regular_layers, levels_of, size, walls_of
from tests.support import SAMPLES
from tests.walls.projects import BLOCK, PANEL

GRADES = {f"G{strength}": strength for strength in (20, 30, 40, 50, 60, 80)}


def assert_runs_on(walls):
    """Where two neighbours overlap they have the same levels, but for a layer that closes the foot or the top."""
    for pair in pairwise(walls):
        levels = [[round(size(one.get("pad_level", "0 m")) + level, 3) for level in levels_of(one)] for one in pair]
        low, high = max(own[0] for own in levels), min(own[-1] for own in levels)
        first, second = ({level for level in own if low < level < high} for own in levels)
        assert first == second, levels


def test_the_230_m_wall(tmp_path):
    assert main(["design", str(SAMPLES / "grade_separator/wall.toml"), "--out", str(tmp_path / "out.toml")]) == 0
    walls = walls_of((tmp_path / "out.toml").read_text(encoding="utf-8"))
    assert_runs_on(walls)
    assert len(walls) == 12 and all(map(has_regular_layers, walls))
    assert len({one["reinforcement_length"] for one in walls}) <= 6
    assert len({layer["product"] for one in walls for layer in one["layers"] + one.get("secondary_layers", [])}) <= 4
    assert main(["build", str(tmp_path / "out.toml"), "--out", str(tmp_path), "--formats", "json"]) == 0
    record = json.loads((tmp_path / "out.json").read_text())
    values = record["overview"]["values"]
    assert sum(value["value"] for id, value in values.items() if id.endswith(".s")) == 230
    # A wall of 120 such sections must fit one PDF at full detail.
    assert 10 * Sources(Report(record, Options("full"))).outline.size < MOST_LINES


def ramp(side, pads):
    return [
        bare(
            f"{side}{at}",
            round(top - pad, 3),
            side=side,
            pad_level=f"{pad} m",
            chainage_from=f"{20 * at} m",
            chainage_to=f"{20 * at + 20} m",
        )
        for at, (pad, top) in enumerate(zip(pads, (101.7, 102.65, 103.6), strict=True))
    ]


@pytest.mark.parametrize("facing", [BLOCK, PANEL], ids=["blocks", "panels"])
def test_a_wall_that_climbs_a_ramp(design, capsys, facing):
    typed = ramp("left", (100, 100.45, 100.8))
    walls = walls_of(design(brief(*typed, strengths=GRADES, facing=facing)))
    assert_runs_on(walls)
    assert all(map(has_regular_layers, walls))
    # Blocks start from their pad, so the odd one is lowered onto a course, and its top stays where it was.
    moved = [one[key] for one in walls[1:2] for key in ("pad_level", "height", "embedment")]
    assert moved == (["100.4 m", "2.25 m", "0.65 m"] if facing is BLOCK else ["100.45 m", "2.2 m", "0.6 m"])
    assert ("left1: The pad is lowered" in capsys.readouterr().err) == (facing is BLOCK)


def test_each_side_has_its_own_levels_and_all_keep_to_the_products_asked(design):
    typed = ramp("left", (100, 100, 100.4))[:2] + ramp("right", (100.1, 100.1, 100.1))[1:]
    walls = walls_of(design(brief(*typed, strengths=GRADES, design={"most_products": 1})))
    assert [one["pad_level"] for one in walls] == [one["pad_level"] for one in typed]
    assert len({layer["product"] for one in walls for layer in one["layers"]}) == 1


def test_a_short_list_keeps_the_sizes_that_save_most():
    sizes, amounts = [3, 4, 5, 9], {3: 10, 4: 1, 5: 10, 9: 1}
    assert short_list(sizes, amounts, dict(zip(sizes, sizes, strict=True)), 2, 0) == (5, 9)
    # Keeping 4 would save 1 in 93.
    assert short_list(sizes, amounts, dict(zip(sizes, sizes, strict=True)), 4, 0.015) == (3, 5, 9)
