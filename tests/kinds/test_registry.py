"""Finding kinds of structure, and projects that hold several."""

import json
import zipfile

import pytest

import calcreport as cr
from calcreport.kinds import registry
from calcreport.project.common import CommonTables
from calcreport.structures.reinforced_soil.schema.inheritance import WALL_DEFAULTS
from calcreport.structures.reinforced_soil.schema.project import Project
from tests.kinds.packages import GRAVITY_WALL
from tests.road import ramp
from tests.support import calculate, faults, run, written

QUAY = (GRAVITY_WALL / "quay.toml").read_text(encoding="utf-8")
QUAY_TABLES = QUAY[QUAY.index("[[gravity_walls]]") :]
SLOPE = """format = 1
[project]
title = "Slope"
[[ground_models]]
name = "Bank"
base = -6
length_unit = "m"
circle = { x = 12, y = 10, radius = 11 }
strata = [{ top = [[0, 0], [10, 0], [20, 5], [35, 5]], cohesion = "8 kPa", friction_angle = "28 deg", unit_weight = "19 kN/m3" }]
"""  # noqa: E501


def test_walls_slopes_and_ground_models_are_found_through_entry_points():
    assert registry.kind_keys()[:3] == ["walls", "slopes", "ground_models"]
    (family,) = registry.own_families()
    assert {*family.tables, *registry.COMMON_KEYS} == {*Project.model_fields, *WALL_DEFAULTS}
    assert set(registry.COMMON_KEYS) == set(CommonTables.model_fields)


@pytest.mark.parametrize("name", ["wall", "slopes", "ground-model"])
def test_each_has_a_starter_that_passes(name, tmp_path):
    path = tmp_path / "new.toml"
    assert run("init", name, "--out", path) == 0
    assert run("design", path, "--out", path, "--effort", 1) == 0
    assert run("check", path) == 0


def test_a_kind_that_is_not_installed_is_named():
    (line,) = faults(QUAY)
    assert line.endswith('"gravity_walls" is not installed. Install the package that supplies it.')


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("import no_such_library", "cannot be loaded (ModuleNotFoundError: No module named 'no_such_library')"),
        ("KIND = (", "cannot be loaded (SyntaxError"),
        ("raise SystemExit(3)", "cannot be loaded (SystemExit: 3)"),
        ("", "cannot be loaded (AttributeError"),
        ("KIND = 3", "broken:KIND is not a calcreport.StructureKind"),
        ("from calcreport.structures.reinforced_soil.kinds import WALLS as KIND", 'its own key is "walls"'),
    ],
)
def test_a_package_that_fails_to_load_stops_only_its_own_projects(packages, tmp_path, capsys, code, words):
    packages.install("broken", "0.3", {"gravity_walls": "broken:KIND"}, {"broken.py": code})
    (line,) = faults(QUAY)
    assert 'gravity_walls: The kind of structure "gravity_walls", of the package broken 0.3' in line and words in line
    assert run("init", "gravity_walls", "--out", tmp_path / "new.toml") == 2 and words in capsys.readouterr().err
    assert run("check", written(tmp_path / "slope.toml", SLOPE)) == 0 and capsys.readouterr().err == ""


def test_two_packages_with_one_name_are_both_refused(packages):
    packages.install_the_gravity_wall()
    packages.install("harbour", "2", {"gravity_walls": "waterfront_gravity_wall:KIND"}, {})
    (line,) = faults(QUAY)
    assert 'harbour and waterfront-gravity-wall each offer a kind of structure named "gravity_walls"' in line
    assert calculate(SLOPE).status == "pass"


@pytest.mark.parametrize("name", ["ground_models", "soil", "project"])
def test_a_package_cannot_take_a_name_of_ours(packages, name):
    packages.install("taker", "1", {name: "taker:KIND"}, {"taker.py": "raise RuntimeError"})
    with pytest.warns(cr.CalcReportWarning, match=f'taker offers a kind of structure named "{name}"'):
        assert calculate(SLOPE).record()["kinds"][0]["package"] == "calcreport"


def test_kinds_share_a_project_and_its_verdict_but_no_name(packages):
    packages.install_the_gravity_wall()
    calculation = calculate(SLOPE + QUAY_TABLES.replace("5.5 m", "2 m"))
    assert list(calculation.sections) == ["Bank", "Wall"] and calculation.status == "fail"
    (line,) = faults(SLOPE + QUAY_TABLES.replace('"Wall"', '"Bank"'))
    assert 'gravity_walls[1].name: another section is already named "Bank"' in line
    assert len(faults(SLOPE.replace("8 kPa", "8") + QUAY_TABLES.replace("6 m", "6") + "[stray]")) == 3


def test_another_kind_goes_into_the_package_of_a_whole_wall(packages, tmp_path):
    packages.install_the_gravity_wall()
    path = written(tmp_path / "job.toml", f"{ramp.RAMP}\n{QUAY_TABLES}")
    assert run("build", path, "--out", tmp_path, "--formats", "json,html,xlsx,docx,dxf") == 0
    record = json.loads((tmp_path / "job.json").read_text())
    assert [(kind["key"], kind["sections"][-1]) for kind in record["kinds"]][1:] == [("gravity_walls", "Wall")]
    assert "Hydrodynamic force of the sea" in (tmp_path / "job.html").read_text(encoding="utf-8")
    assert "Wall: Cross-section" in (tmp_path / "job.dxf").read_text(encoding="utf-8")
    assert b"Hydrodynamic force" in zipfile.ZipFile(tmp_path / "job.docx").read("word/document.xml")
    assert run("check", tmp_path / "job.json") == 0


def test_many_structures_are_calculated_by_workers_to_the_same_record(packages, tmp_path, capsys):
    packages.install_the_gravity_wall()
    text = QUAY + "".join(QUAY_TABLES.replace('"Wall"', f'"W{at}"').replace("6 m", f"{at} m") for at in range(2, 7))
    assert run("check", written(tmp_path / "quay.toml", text), "--json") == 0
    assert json.loads(capsys.readouterr().out) == calculate(text).record()
