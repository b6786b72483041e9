"""The manual's example runs, and what users stored with a released format still opens."""

import ast
import inspect
import json
import re
import sys

import pytest

import calcreport as cr
from calcreport.review.comments import read_review
from tests.support import DATA, ROOT

FORMAT_1 = DATA / "format_1"


def test_the_example_of_the_api_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in re.findall(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text(encoding="utf-8"), re.DOTALL):
        exec(code, names)
    assert names["shear"].factor_of_safety == pytest.approx((0.5 + 0.48 * 0.09) * 135 / 40)
    assert "88026750" in cr.render_html(names["calculation"].record())
    P = 30 * 9.80665
    assert names["utilisations"] == pytest.approx([P / (B - 90 / P) / 150 for B in (1.8, 2.4, 3.0)])
    assert (tmp_path / "out/footing.pdf").read_bytes().startswith(b"%PDF")


def test_every_public_name_is_on_the_api_page():
    page = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    assert [name for name in cr.__all__ if not re.search(rf"\b{name}\b", page)] == []


def test_every_public_name_is_found_where_type_checkers_are_told_it_is():
    imports = [node for node in ast.walk(ast.parse(inspect.getsource(cr))) if isinstance(node, ast.ImportFrom)]
    told = {name.name: node.module for node in imports if node.module.startswith("calcreport") for name in node.names}
    assert sorted(told) == sorted(cr.__all__)
    assert all(getattr(cr, name) is getattr(sys.modules[module], name) for name, module in told.items())


def test_a_format_1_project_keeps_its_ids_and_all_but_its_corrected_results():
    (frozen,) = json.loads((FORMAT_1 / "wall.json").read_text())["sections"]
    (today,) = cr.calculate_project(FORMAT_1 / "wall.toml").record()["sections"]
    assert frozen["checks"].keys() <= today["checks"].keys()
    # The critical circle has been corrected, and its slices are numbered by where they fall.
    assert {"global.static.bishop.F", "global.static.x_c", "global.static.slice.1.W"} <= today["values"].keys()
    for id, value in (
        (id, value) for id, value in frozen["values"].items() if not re.match(r"global\.(static|seismic)", id)
    ):
        is_corrected = id in ("crest.B.M_o", "crest.seismic.M_o")
        assert (today["values"][id]["value"] == pytest.approx(value["value"], rel=1e-6)) != is_corrected, id


def test_a_format_1_review_still_opens():
    review = read_review(FORMAT_1 / "review.json", json.loads((FORMAT_1 / "wall.json").read_text()))
    assert [(mark["id"], mark["stale"]) for mark in review["marks"]] == [("wall.L", False), ("wall.H", True)]


def test_a_format_1_record_still_prints():
    record = json.loads((FORMAT_1 / "wall.json").read_text())
    page = cr.render_html(record, detail="full")
    assert all(f'id="s1-{id}"' in page for id in record["sections"][0]["checks"])
