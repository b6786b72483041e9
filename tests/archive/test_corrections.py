"""Reports built by earlier releases, verified after the corrections made since."""

import csv
import io
import json
import shutil
from dataclasses import replace
from importlib.metadata import version

import pytest

from calcreport.archive import corrections, recompute
from calcreport.kinds.corrections import corrections_since, order
from calcreport.kinds.registry import installed
from calcreport.report.attachments.bundle import Bundle
from tests.archive.forging import edited
from tests.support import DATA, run

LISTED = corrections_since(replace(installed("walls"), version="999"), "0")
OLD = DATA / "release_0.1.0"


@pytest.fixture
def filed(tmp_path, sign):
    (folder := tmp_path / "archive").mkdir()
    for name in ("stands.pdf", "falls.pdf"):
        assert sign(shutil.copy(OLD / name, folder)) == 0
    return folder


def test_a_verdict_that_stands_is_verified_and_one_that_falls_differs(filed, verify, trust, capsys):
    stands, falls = verify(filed / "stands.pdf"), verify(filed / "falls.pdf")
    assert (stands["state"], falls["state"]) == ("verified", "differs")
    assert {one["id"]: one["changes_verdict"] for one in stands["corrections"]} == dict.fromkeys(
        (
            "crest-loads",
            "inclined-bearing",
            "worst-wedge",
            "global-circles",
            "surfaces-of-any-shape",
            "closer-search",
            "reach-of-circles",
            "steady-search",
        ),
        False,
    )
    assert [one["id"] for one in falls["corrections"] if one["changes_verdict"]] == ["road-crust", "edge-of-the-crust"]
    assert any("road-crust" in line and "crust.retained" in line for line in falls["recomputed"]["details"])
    assert any("layer.2.A.connection" in line for line in falls["corrections"][0]["checks"])

    assert run("register", filed, "--trust", trust, "--csv", filed / "list.csv") == 0
    rows = {
        row["file"]: row for row in csv.DictReader(io.StringIO((filed / "list.csv").read_text(encoding="utf-8-sig")))
    }
    assert (rows["stands.pdf"]["state"], rows["falls.pdf"]["state"]) == ("verified", "differs")
    assert "worst-wedge" in rows["stands.pdf"]["corrections"]
    assert "road-crust (changes the verdict)" in rows["falls.pdf"]["corrections"]
    assert "crust.retained" in rows["falls.pdf"]["note"]


def test_a_report_from_before_records_had_roles_or_kinds_is_verified(tmp_path, sign, verify):
    path = shutil.copy(DATA / "release_0.4.0" / "long_wall.pdf", tmp_path)
    assert sign(path) == 0
    result = verify(path)
    assert (result["state"], result["built_with"], result["corrections"]) == ("verified", "0.4.0", [])


def test_a_long_wall_that_typst_set_in_release_0_3_1_is_verified(tmp_path, sign, verify):
    path = shutil.copy(DATA / "release_0.3.1" / "long_wall.pdf", tmp_path)
    assert sign(path) == 0
    result = verify(path)
    assert result["state"] == "verified"
    effects = {one["id"]: one["changes_verdict"] for one in result["corrections"]}
    assert effects == {"steady-search": False, "inclined-load-in-an-earthquake": False}


def differences(edit=lambda record: record):
    bundle = Bundle.read(OLD / "stands.pdf")
    return recompute.differences(edit(json.loads(bundle.record)), bundle.inputs, None)[0]


def test_a_difference_that_no_correction_explains_still_differs():
    def with_more_thrust(record):
        record["sections"][0]["values"]["external.A.P_1"]["value"] *= 1.01
        return record

    lines = differences(with_more_thrust)
    assert "No correction explains how Wall differs." in lines and any("external.A.P_1" in line for line in lines)


def test_a_correction_explains_nothing_in_a_release_that_had_it():
    assert differences() == []
    assert differences(lambda record: edited(record, '"version": "0.1.0"', '"version": "0.2.0"')) != []


def test_a_correction_never_explains_a_changed_input():
    def with_another_surcharge(record):
        record["sections"][0]["values"]["wall.q_l"]["value"] += 1
        return record

    assert any("wall.q_l" in line for line in differences(with_another_surcharge))


def test_the_frozen_record_is_explained_whole():
    folder = DATA / "format_1"
    inputs = {"project": ("wall.toml", (folder / "wall.toml").read_bytes())}
    lines, effects = recompute.differences(json.loads((folder / "wall.json").read_text()), inputs, None)
    assert lines == [] and "secondary-layers" in [one.id for one in effects]


def test_no_correction_is_of_a_later_release():
    assert max(order(one.release) for one in LISTED) <= order(version("calcreport"))


def with_its_factors_multiplied(record, times):
    for section in record["sections"]:
        for id, value in section["values"].items():
            if id.startswith("global.") and id.endswith(".F"):
                value["value"] *= times
        for id, check in section["checks"].items():
            if id.startswith("global.") and check.get("utilisation"):
                check["utilisation"] /= times
    return record


@pytest.mark.parametrize(
    ("path", "times", "is_explained"),
    [
        (OLD / "stands.pdf", 2, False),
        (DATA / "release_0.3.1" / "long_wall.pdf", 2, False),
        (DATA / "release_0.3.1" / "long_wall.pdf", 0.8, False),
        (DATA / "release_0.3.1" / "long_wall.pdf", 1.03, True),
    ],
)
def test_a_search_that_ends_elsewhere_explains_only_a_small_change(path, times, is_explained):
    bundle = Bundle.read(path)
    lines, _ = recompute.differences(with_its_factors_multiplied(json.loads(bundle.record), times), bundle.inputs, None)
    assert (lines == []) == is_explained
    assert is_explained or any("has moved further than" in line and "steady-search" in line for line in lines)


def test_a_correction_that_only_adds_a_check_cannot_move_one():
    adding = next(one for one in LISTED if one.id == "worst-wedge")
    assert [corrections._allows([adding], ratio) for ratio in (0.9, 1, 1.1)] == [False, True, False]


def test_every_correction_has_a_bound():
    assert all(0.1 <= one.bound[0] <= 1 <= one.bound[1] <= 10 for one in LISTED)


def test_only_the_corrections_that_move_a_check_are_described(filed, trust, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "72")
    capsys.readouterr()
    assert run("verify", filed / "stands.pdf", "--trust", trust) == 0
    printed = capsys.readouterr().out
    assert max(map(len, printed.splitlines())) <= 72
    words, summaries = " ".join(printed.split()), {one.id: one.summary for one in LISTED}
    assert summaries["global-circles"] in words and "at a utilisation of" in words
    assert "worst-wedge" in words and summaries["worst-wedge"] not in words
