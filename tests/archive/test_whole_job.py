"""From a schedule to a verified package, as `make other-pythons` repeats it on each Python."""

from calcreport.runtime import workers as parallel
from tests.design.briefs import brief
from tests.support import run, written

SCHEDULE = "Section,From,To,Height (m),Embedment (m)\n" + "".join(
    f"S{number},0+0{number}0,0+0{number + 1}0,{1 + number / 5},0.6\n" for number in range(4)
)


def test_a_wall_is_designed_built_signed_and_verified(tmp_path, monkeypatch, sign, verify):
    monkeypatch.setattr(parallel, "core_count", lambda: 2)
    written(tmp_path / "levels.csv", SCHEDULE)
    job = written(tmp_path / "job.toml", brief(walls=None, schedule={"file": "levels.csv"}))
    assert run("design", job, "--out", tmp_path / "wall.toml") == 0
    formats = "--formats", "pdf,xlsx,drawings,dxf", "--detail", "summary"
    assert run("build", tmp_path / "wall.toml", "--out", tmp_path / "issue", *formats) == 0
    assert sorted(path.suffix for path in (tmp_path / "issue").iterdir()) == [".dxf", ".pdf", ".pdf", ".xlsx"]
    report = tmp_path / "issue" / "wall.pdf"
    assert sign(report) == 0
    result = verify(report)
    assert (result["state"], result["verdict"], result["recomputed"]["holds"]) == ("verified", "pass", True)
