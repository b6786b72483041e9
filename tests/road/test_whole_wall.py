import io
import json
import os
import signal
import subprocess
import sys

import openpyxl
import pytest

import calcreport as cr
from calcreport.cli.main import main
from calcreport.kinds import calculating
from calcreport.kinds.calculating import record_of
from calcreport.project.reader import read_project
from tests.support import ROOT, SAMPLES, record, record_bytes, rendered
from tests.walls.projects import GRID, project, wall


def along(name, height, start, **keys):
    return wall(name, height, 4, chainage_from=f"{start} m", chainage_to=f"{start + 10} m", **keys)


SECONDARY = [{"elevation": "0.4 m", "product": "P", "length": "1 m"}]
TEXT = project(along("=A1", 1.0, 0), along("High", 2.2, 10, secondary_layers=SECONDARY), along("Twin", 1.0, 20))


def test_the_quantities_by_hand():
    values = {value["label"]: value["value"] for value in record(TEXT)["overview"]["values"].values()}
    assert values["P, in all"] == pytest.approx(10 * (2 * 4 + 4 * 4 + 1 + 2 * 4))
    assert values["Facing, in all"] == pytest.approx(10 * (1 + 2.2 + 1))
    assert values["Reinforced fill, in all"] == pytest.approx(4 * 42)


def test_only_the_governing_section_is_worked_and_a_twin_is_not_repeated():
    page = cr.render_html(record(TEXT))
    assert ['id="s1-external.A.V_1"' in page, 'id="s2-external.A.V_1"' in page] == [False, True]
    assert "This section is identical to =A1." in page
    assert all(
        title in page
        for title in ("Summary of all sections", "Elevation", "Reinforcement schedule", "Bill of quantities")
    )
    assert 'id="s1-external.A.V_1"' in cr.render_html(record(TEXT), detail="full")


def test_a_failing_section_governs_however_low():
    weak = along("Weak", 1.0, 20, embedment="0.1 m")
    assert 'id="s2-external.A.V_1"' in cr.render_html(record(project(along("High", 2.2, 10), weak)))


def test_sharing_and_packing_do_not_change_the_record(tmp_path, monkeypatch):
    (tmp_path / "wall.toml").write_text(TEXT)
    monkeypatch.setattr(calculating, "_FEWEST_TO_PACK", 1)
    packed = record_of(read_project(tmp_path / "wall.toml", "calculate"))
    assert json.loads(record_bytes(packed)) == record(TEXT)
    assert record_bytes(packed) == json.dumps(json.loads(record_bytes(packed)), separators=(",", ":")).encode() + b"\n"
    assert cr.render_html(packed) == cr.render_html(record(TEXT))


def test_the_workbook():
    book = openpyxl.load_workbook(io.BytesIO(rendered(record(TEXT), "xlsx")), data_only=True)
    assert [cell.value for cell in book["Bill of quantities"][3]][:2] == ["P", 330]
    first = book["Reinforcement schedule"]["A3"]
    assert (first.value, first.data_type) == ("=A1", "s")


def test_a_blank_workbook_is_a_schedule_once_it_is_filled(tmp_path):
    assert main(["init", "schedule", "--out", str(tmp_path / "s.xlsx")]) == 0
    book = openpyxl.load_workbook(tmp_path / "s.xlsx")
    book.active.append(["S1", "0+000", "0+010", 1.2, 0.6])
    book.save(tmp_path / "s.xlsx")
    (tmp_path / "wall.toml").write_text("# Keep me.\n" + project(walls=None, schedule={"file": "s.xlsx"}))
    designed = tmp_path / "elsewhere" / "designed.toml"
    assert main(["design", str(tmp_path / "wall.toml"), "--out", str(designed)]) == 0
    assert designed.read_text().startswith("# Keep me.") and cr.calculate_project(designed).status == "pass"


@pytest.mark.skipif(not hasattr(os, "killpg"), reason="needs process groups")
def test_an_interrupt_leaves_no_file_and_no_traceback(tmp_path):
    command = [
        sys.executable,
        "-m",
        "calcreport",
        "design",
        SAMPLES / "grade_separator/wall.toml",
        "--out",
        tmp_path / "out.toml",
    ]
    with subprocess.Popen(
        command,
        cwd=ROOT,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        for _ in range(3):
            assert child.stderr.readline().startswith("Surveyed")
        os.killpg(child.pid, signal.SIGINT)
        assert "Traceback" not in child.stderr.read()
    assert child.returncode == 130 and list(tmp_path.iterdir()) == []


def test_a_wall_that_fails_only_when_its_flood_has_gone_fails_in_the_summary():
    flooded = along("River", 4.0, 0, water={"level": "4 m", "level_in_front": "4 m", "drawdown": "0 m"})
    flooded["layers"][-1]["length"] = "8 m"
    whole = record(
        project(flooded | {"reinforcement_length": "8 m"}, product=GRID | {"ultimate_strength": "24 kN/m"}, loads={})
    )
    assert [part["status"] for part in whole["sections"]] == ["pass", "fail"]
    assert whole["overview"]["outline"][0]["blocks"][0]["rows"][0][-1]["text"] == "NOT O.K."
