"""docs/kinds.md, followed from its first step to its last."""

import shlex
import tomllib

import pytest

from calcreport.kinds.corrections import corrections_since
from calcreport.kinds.registry import GROUP, installed
from tests.support import ROOT, calculate, run
from tests.test_manual import blocks

PAGE = ROOT / "docs/kinds.md"


def test_from_a_script_to_a_package(packages, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (script, module), (pyproject, correction) = blocks(PAGE, "python"), blocks(PAGE, "toml")
    exec(script.replace('"footing")', '"footing", engine="typst")'), names := {})
    assert names["sheet"].checks["bearing"].utilisation == pytest.approx(240 / 1.8 / 150)

    project = tomllib.loads(pyproject)["project"]
    files = {"strip_footing.py": module, "strip_footing_corrections.toml": correction}
    packages.install(project["name"], "1.1.0", project["entry-points"][GROUP], files)
    for line in "".join(blocks(PAGE, "sh")).splitlines():
        assert run(*shlex.split(line)[1:]) == 0, line
    (sheet,) = calculate((tmp_path / "footing.toml").read_bytes()).sections.values()
    assert sheet.checks["bearing"].utilisation == pytest.approx(240 / 1.8 / 150)
    assert [one.id for one in corrections_since(installed("footings"), project["version"])] == ["own-weight"]
