"""One wall under every basis."""

import json

import pytest

from tests.support import run, written
from tests.walls.projects import PANEL, STRIP, project, wall
from tests.walls.quick import used

WALLS = wall("Low", 1.0, 3), wall("High", 1.6, 3)


def test_each_column_is_what_check_gives_under_that_basis(tmp_path, capsys):
    assert run("bases", written(tmp_path / "wall.toml", project(*WALLS)), "--json") == 0
    table = json.loads(capsys.readouterr().out)
    assert table["wall"] == "High"
    assert [column["code"] for column in table["bases"]] == ["irc", "bs8006", "fhwa-asd", "fhwa-lrfd"]
    for column in table["bases"]:
        own = used(project(*WALLS, basis={"code": column["code"]}), 1)
        worst = max(number for id, number in own.items() if id.endswith(".rupture"))
        assert column["checks"]["Rupture"]["utilisation"] == pytest.approx(worst)


def test_a_basis_that_the_inputs_do_not_allow_is_named_with_its_reason(tmp_path, capsys):
    run("bases", written(tmp_path / "wall.toml", project(*WALLS, product=STRIP, facing=PANEL)), "--section", "low")
    out = capsys.readouterr().out
    assert out.startswith("Low") and "yield_stress" in out


def test_an_unknown_wall_is_an_error(tmp_path, capsys):
    assert run("bases", written(tmp_path / "wall.toml", project(*WALLS)), "--section", "Hihg") == 2
    assert '"High"' in capsys.readouterr().err
