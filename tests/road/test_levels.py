"""A section has one level pad, whatever the road and the ground do along it."""

import pytest

from calcreport.project.reader import read_project
from tests.support import record, written
from tests.walls.projects import project, wall


@pytest.mark.parametrize(
    ("second", "pad", "height"),
    [("104.2,100.4", 99.1, 5.1), ("103.3,100.6", 99.1, 4.2), ("102.0,99.6", 98.6, 4.6), ("104.2,99.6", 98.6, 5.6)],
)
def test_a_section_between_points_holds_both_its_ends(tmp_path, second, pad, height):
    written(tmp_path / "s.csv", f"Ch.,Top level,OGL,Embedment (m)\n0+100,103.2,100.1,1\n0+120,{second},1\n")
    path = written(tmp_path / "wall.toml", project(walls=None, schedule={"file": "s.csv"}))
    (one,) = read_project(path, lambda _: ()).project.walls
    assert (one.pad, one.height.value, one.embedment.value) == pytest.approx((pad, height, 1))


def placed(name, start, tops=(101, 100.8), grounds=(100.6, 100.7)):
    ends = {"chainage_from": f"{start} m", "chainage_to": f"{start + 10} m", "pad_level": "100 m"}
    levels = {"top_levels": [f"{top} m" for top in tops], "ground_levels": [f"{low} m" for low in grounds]}
    return wall(name, 1.0, 3, embedment="0.6 m", **ends, **levels)


def test_a_wall_that_its_levels_do_not_fit_fails_beside_its_twin_that_they_do():
    walls = placed("Fits", 0), placed("Tall", 10, tops=(101, 101.2)), placed("Bare", 20, grounds=(100.6, 100.3))
    failed = [
        {id: check["reason"] for id, check in section["checks"].items() if check["status"] == "fail"}
        for section in record(project(*walls))["sections"]
    ]
    assert failed[0] == {} and list(failed[1]) == ["rules.top_level"] and list(failed[2]) == ["rules.ground_level"]
    assert "1.200 m" in failed[1]["rules.top_level"] and "0.300 m" in failed[2]["rules.ground_level"]


def test_top_levels_may_be_those_of_the_road():
    text = project(placed("Road", 0, tops=(101.3, 101)), loads={"crust_thickness": "0.3 m"})
    assert "rules.top_level" not in record(text)["sections"][0]["checks"]
