"""A section that has been calculated is not calculated again, and a section that has changed always is."""

import os
import pickle
import subprocess
import sys
import tomllib
from dataclasses import replace

import pytest

from calcreport.jobs import render_outputs
from calcreport.kinds import calculating
from calcreport.kinds.calculating import record_of
from calcreport.web.document import as_written
from calcreport.web.folder import Folder
from calcreport.web.preview import preview, survey
from calcreport.web.shelf import Shelf
from tests.support import ROOT, written
from tests.web.ramps import designed

TEXT = designed()
BOTH = {"T1", "T2"}


def edited(old, new, count=1):
    assert old in TEXT
    return TEXT.replace(old, new, count)


def keys_of(text):
    jobs = Folder(ROOT).read("ramp.toml", text, "calculate").jobs()
    return {job.name: Shelf(ROOT).key_of(job) for job in jobs}


CHANGES = {
    "soil": (edited('"32 deg"', '"31 deg"'), BOTH),
    "borehole": (edited('"18.5 kN/m3"', '"18.4 kN/m3"'), BOTH),
    "facing": (edited('"180 mm"', '"160 mm"'), BOTH),
    "load": (edited('"24 kPa"', '"25 kPa"'), BOTH),
    "crust": (edited('"0.6 m"', '"0.7 m"'), BOTH),
    "flag": (edited("kerb_retains_crust = true", "kerb_retains_crust = false"), BOTH),
    "product": (edited('"60 kN/m", price', '"59 kN/m", price'), BOTH),
    "reduction factor": (edited("1.45", "1.46"), BOTH),
    "spelling": (edited('"24 kPa"', '"24 kN/m2"'), BOTH),
    "width": (edited('"7.5 m"', '"7.4 m"'), BOTH),
    "seismic": (TEXT + '[seismic]\nzone = "IV"\n', BOTH),
    "basis": (TEXT + '[basis]\ncode = "bs8006"\n', BOTH),
    "sample value": (TEXT + '[unconfirmed]\n"loads.traffic" = "24 kPa"\n', BOTH),
    "road level": (edited('road_level = "102.8 m"', 'road_level = "102.7 m"'), {"T2"}),
    "ground level": (edited('ground_level = "100 m"', 'ground_level = "100.1 m"'), {"T1"}),
    "layer": (edited('"2.6 m"', '"2.7 m"', -1), {"T2"}),
    "length": (
        edited('"2.2 m"\nreinforcement_length = "3.6 m"', '"2.2 m"\nreinforcement_length = "3.5 m"', -1),
        {"T1"},
    ),
    "name of a stretch": (edited('"right 10"', '"right B"'), {"T2"}),
    "revision": (edited('revision = "A"', 'revision = "B"'), set()),
    "rate": (edited("3200", "3300"), set()),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_gives_a_new_key_to_just_the_sections_that_depend_on_it(change):
    text, touched = CHANGES[change]
    before, after = keys_of(TEXT), keys_of(text)
    assert {name for name in BOTH if before[name] != after[name]} == touched


def test_a_section_depends_on_the_wall_opposite():
    apart = edited('"right"\ntypical_section = "T1"', '"right"\ntypical_section = "T3"')
    head, mark, rest = apart.partition('"T3"')
    assert keys_of(apart)["T1"] != keys_of(head + mark + rest.replace('"3.6 m"', '"3.2 m"', 1))["T1"]


def test_a_key_is_the_same_in_another_process():
    code = "from tests.web.test_shelf import *; print(keys_of(TEXT)['T1'])"
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, env=os.environ | {"PYTHONHASHSEED": "7"})
    assert printed.decode().strip() == keys_of(TEXT)["T1"]


def test_a_download_uses_the_previews_and_is_the_same_as_a_fresh_build(tmp_path, monkeypatch):
    text = edited("scale_correction = 0.8", "scale_correction = 1.0")
    folder, shelf, calculated = Folder(tmp_path), Shelf(tmp_path / "shelf"), []
    # As the page sends it: with no title or rates, and with 1.0 turned into 1.
    data = tomllib.loads(edited("scale_correction = 0.8", "scale_correction = 1")) | {"project": {"title": "Preview"}}
    del data["rates"]
    hashes = {one["name"]: one["hash"] for one in survey(folder, "ramp.toml", data)["sections"]}
    assert len(set(hashes.values())) == 2
    assert preview(folder, "ramp.toml", as_written(data, text), "right 10", True, False, shelf)["name"] == "T2"
    record_one = calculating._record_one
    monkeypatch.setattr(
        calculating, "_record_one", lambda task, **rest: calculated.append(task[0].name) or record_one(task, **rest)
    )

    def built(text, store):
        calculated.clear()
        record = record_of(folder.read("ramp.toml", text, "calculate"), store=store)
        return {format: b"".join(pieces) for format, pieces in render_outputs(record, ["json", "html"]).items()}

    fresh = built(text, None)
    assert (built(text, shelf), calculated) == (fresh, ["T1"])
    assert (built(text, shelf), calculated) == (fresh, [])
    failing = built(
        text.replace('"2.2 m"\nreinforcement_length = "3.6 m"', '"2.2 m"\nreinforcement_length = "1 m"'), shelf
    )
    assert (
        calculated == ["T1"]
        and b'"status":"fail"' in failing["json"][:100]
        and b'"status":"pass"' in fresh["json"][:100]
    )


def test_only_what_this_run_wrote_is_read_back(tmp_path):
    shelf, finished = Shelf(tmp_path), ({"sections": []}, None)
    shelf.keep("a", finished)
    assert shelf.take("a") == finished
    assert Shelf(tmp_path).take("a") is None
    (tmp_path / "b").write_bytes((tmp_path / "a").read_bytes())
    (tmp_path / "c").write_bytes(bytes(32) + pickle.dumps(finished))
    (tmp_path / "a").write_bytes((tmp_path / "a").read_bytes()[:-3])
    assert [shelf.take(key) for key in "abcd"] == [None] * 4


def test_the_shelf_is_bounded_and_its_failure_is_harmless(tmp_path):
    shelf = Shelf(tmp_path / "shelf", most_bytes=2500)
    for age, key in enumerate("ab"):
        shelf.keep(key, (bytes(1000), None))
        os.utime(shelf.folder / key, (age, age))
    shelf.take("a")
    shelf.keep("c", (bytes(1000), None))
    assert sorted(path.name for path in shelf.folder.iterdir()) == ["a", "c"]
    blocked = replace(shelf, folder=written(tmp_path / "file", "") / "shelf")
    blocked.keep("a", (b"", None))
    assert blocked.take("a") is None
