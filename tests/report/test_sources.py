"""What the user typed is cited to their own source, and each check gives its factor of safety."""

import pytest

import calcreport as cr
from tests.support import record, sample, section, seismic, static
from tests.walls.projects import GRID, project, wall


def small(name="Wall", **keys):
    return wall(name, 1.0, 3.0, **keys)


def cited(text, index=0):
    return {id: value["clause"] for id, value in section(text, index)["values"].items() if value["kind"] == "input"}


@pytest.mark.parametrize("name", ["annexure_a5_seismic", "bridge_seat", "two_tiers", "lecture_23_slope"])
def test_no_input_is_cited_to_the_worked_example(name):
    for at in range(len(record(sample(name))["sections"])):
        assert not [id for id, clause in cited(sample(name), at).items() if "A5" in (clause or "")]


def test_each_value_has_the_source_of_its_nearest_table():
    soil = {"source": "Ground report", "reinforced": {"source": "Borrow tests <b>"}}
    borehole = {"source": "BH-2", "foundation": {"friction_angle": "29 deg", "unit_weight": "18 kN/m3"}}
    text = project(
        small(profile="one"),
        small("Logged", profile="two"),
        small("Changed", profile="two", soil={"foundation": {"friction_angle": "28 deg"}}),
        soil=soil,
        product=GRID | {"source": "Certificate 7"},
        profiles={"one": {}, "two": borehole},
    )
    first = cited(text)
    assert [first[id] for id in ("wall.phi_1", "wall.phi_2", "wall.phi_3", "product.P.T_ult", "wall.H_f")] == [
        "Borrow tests <b>",
        "Ground report",
        "Ground report",
        "Certificate 7",
        "Designer's input",
    ]
    assert (cited(text, 1)["wall.phi_3"], cited(text, 2)["wall.phi_3"]) == ("BH-2", "Designer's input")
    page = cr.render_html(record(text))
    assert "Borrow tests &lt;b&gt;" in page and "Source for P: Certificate 7" in page


def test_factors_of_safety_of_the_worked_example():
    def safety(text, id):
        found = section(text)["checks"][id]["safety"]
        return found["value"], found["required"]

    # Annexure A5 has 1.2 R_h = 789.72 against 886.91.
    assert safety(static(), "external.B.sliding") == (pytest.approx(1.2 * 886.91 / 789.72, rel=1e-4), "1.2")
    assert safety(static(), "layer.1.A.pullout")[1] == "1.43"
    for text in (static(), seismic()):
        for check in (check for check in section(text)["checks"].values() if "safety" in check):
            reached = float(check["safety"]["printed"]) >= float(check["safety"]["required"])
            assert reached == (check["status"] == "pass")
