"""What a typical section is checked for besides its own cross-section, and what `design` makes of that."""

import json
import tomllib

import pytest

from tests.support import DATA, run, written
from tests.walls.projects import project, wall
from tests.without_slips import section

pytestmark = pytest.mark.remembered_searches

LEVELS = [0.2, 0.8, 1.4, 2.0, 2.6, 2.8]
LAYER = {"unit_weight": "18 kN/m3", "cohesion": "0 kPa"}
SAND = LAYER | {"thickness": "2.2 m", "friction_angle": "36 deg"}
SOFT = {"thickness": "0.8 m", "unit_weight": "17 kN/m3", "friction_angle": "0 deg", "cohesion": "24 kPa"}


def along(grounds, tops=(103, 103), embedment=0.6, **keys):
    """A wall 3 m high on a pad at 100."""
    stations = [
        {
            "chainage": f"{10 * at} m",
            "top_level": f"{tops[at > 0]} m",
            "ground_level": f"{ground} m",
            "embedment": f"{embedment} m",
        }
        for at, ground in enumerate(grounds)
    ]
    return wall(height=3, length=3.2, levels=LEVELS, pad_level="100 m", stations=stations, **keys)


def test_the_least_embedment_may_be_in_the_middle():
    checks = section(project(along([100.6, 100.3, 100.6])))["checks"]
    assert checks["rules.ground_level"]["status"] == "fail"
    assert checks["rules.ground_level"]["reason"].startswith("At 0+010 the ground is 0.300 m above the pad")


def test_a_deeper_pad_comes_nearer_to_a_weak_stratum():
    soil = {"strata_from": "ground", "strata": [SAND, SOFT]}
    ends = [
        section(project(wall(height=3, length=3.2, levels=LEVELS, embedment=f"{D} m"), soil=soil)) for D in (0.6, 2.199)
    ]
    assert [one["status"] for one in ends] == ["pass", "fail"]
    both = section(project(along([100.6, 102.4]), soil=soil))
    assert both["checks"]["conditions.stability"]["status"] == both["status"] == "fail"


def test_a_water_table_stays_where_it_is_when_the_pad_steps_down():
    def bearing(record):
        return max(
            check["utilisation"]
            for id, check in record["checks"].items()
            if id.endswith(".bearing") and check["binding"]
        )

    stepped = project(along([101.4, 101.4], embedment=0.6) | {"embedment": "1.4 m"}, water={"depth_below_pad": "1 m"})
    risen = project(wall(height=3, length=3.2, levels=LEVELS, embedment="1.4 m"), water={"depth_below_pad": "0.2 m"})
    record = section(stepped)
    assert bearing(section(risen)) > bearing(record)
    assert record["values"]["conditions.1.u"]["label"].startswith("Pad 0.800 m further into the ground")
    assert record["values"]["conditions.1.u"]["value"] >= bearing(section(risen))


def small_ramp(tmp_path, *edits):
    text = (DATA / "ramp" / "ramp.toml").read_text(encoding="utf-8")
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    rows = (DATA / "ramp" / "levels_A.csv").read_text().splitlines()
    written(tmp_path / "levels_A.csv", "\n".join(rows[:3]))
    status = run("design", written(tmp_path / "ramp.toml", text), "--out", tmp_path / "out.toml", "--effort", 1)
    return status, tomllib.loads((tmp_path / "out.toml").read_text(encoding="utf-8"))["walls"]


@pytest.mark.parametrize("typical", ["true", "false"])
def test_design_returns_no_layout_that_does_not_fit(tmp_path, typical):
    edits = [
        ("typical_sections = true", f"typical_sections = {typical}"),
        ("pullout_interaction = 0.9", "pullout_interaction = 0.3"),
    ]
    status, walls = small_ramp(tmp_path, *edits, ('"7.5 m"', '"24 m"'))
    needed = max(float(one["reinforcement_length"].removesuffix(" m")) for one in walls)
    assert status == 0 and needed > 3.5
    (tmp_path / "out.toml").unlink()
    status, walls = small_ramp(tmp_path, *edits, ('"7.5 m"', f'"{needed - 0.3:g} m"'))
    assert all(
        float(one["reinforcement_length"].removesuffix(" m")) < needed - 0.29 for one in walls if "layers" in one
    )
    assert status == 1 or run("check", tmp_path / "out.toml") == 0


def test_a_typical_section_is_compared_under_every_basis_by_the_name_of_a_stretch(capsys):
    assert run("bases", DATA / "ramp" / "designed_A.toml", "--section", "RHS 0+000 to 0+020", "--json") == 0
    compared = json.loads(capsys.readouterr().out)
    assert compared["wall"] == "T1" and all(one["checks"]["Pull-out"]["utilisation"] > 0 for one in compared["bases"])


def test_a_closing_wall_under_a_steep_road_is_designed_once_and_passes(tmp_path, capsys):
    text = (DATA / "ramp" / "ramp.toml").read_text(encoding="utf-8").replace("interaction = 0.9", "interaction = 0.5")
    rows = "Chainage,FRL (m),OGL LHS (m),OGL RHS (m),Borehole\n0+000,101.3,100,100,BH-1\n0+010,102.23,100,100,BH-1"
    written(tmp_path / "levels_A.csv", rows)
    closing = '[ramp]\nabutments = ["0+010"]\n[[walls]]\nname = "End"\ncloses_ramp_at = "0+010"\n'
    path = written(tmp_path / "ramp.toml", text + closing)
    assert run("design", path, "--out", tmp_path / "out.toml", "--effort", 1) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines() if line].count("End") == 1
    assert run("check", tmp_path / "out.toml") == 0
