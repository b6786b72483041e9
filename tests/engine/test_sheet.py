import json
import math

import numpy as np
import pytest

import calcreport as cr
from tests.support import CLAUSE, new_sheet


@pytest.fixture
def sheet():
    sheet = new_sheet()[1]
    for id, quantity in {"L": "2 m", "P": "10 kN", "phi": "30 deg", "n": 2}.items():
        sheet.input(id, id, quantity)
    return sheet


@pytest.mark.parametrize(
    "mistake",
    [
        lambda s: s["L"] + s["P"],
        lambda s: 45 + s["phi"] / 2,
        lambda s: s["phi"] - 1,
        lambda s: s["L"] <= 3,
        lambda s: cr.tan(s["n"]),
        lambda s: cr.tan(30),
        lambda s: cr.exp(s["L"]),
        lambda s: cr.maximum(s["L"], 3),
        lambda s: s["n"] ** s["L"],
        lambda s: s["L"] ** s["n"],
        lambda s: s.step("M", "Moment", s["P"] * s["L"], "kN", CLAUSE),
        lambda s: s.input("x", "x", "3 kN", unit="m"),
    ],
)
def test_a_mismatch_of_dimensions_is_an_error_where_it_is_written(sheet, mistake):
    with pytest.raises(cr.DimensionError):
        mistake(sheet)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda s: s.input("L", "again", 1), "used twice"),
        (lambda s: s.input("a b", "x", 1), "cannot be an id"),
        (lambda s: s.input("x", "x", 1, symbol="<b>"), "cannot be a symbol"),
        (lambda s: s.input("x", "x", math.nan), "finite"),
        (lambda s: s.step("x", "x", s["n"], "", None), "needs a clause"),
        (lambda s: s.step("x", "x", s["n"] + s.input("b.n", "n", 1), "", CLAUSE), "both print as n"),
        (lambda s: s.check("c", "c", True, CLAUSE), "needs a comparison"),
        (lambda s: s.check("c", "c", 0 <= s["n"] <= 1, CLAUSE), "two checks"),
        (lambda s: max(s["n"], s["n"] * 2), "maximum"),
        (lambda s: s.table("t", ["a"], [[s["L"]], [s["P"]]]), "mixes"),
        (lambda s: s.table("t", ["a", "b"], [["x"]]), "2 cells"),
    ],
)
def test_other_slips_of_the_author_are_named(sheet, mistake, message):
    with pytest.raises(cr.CalculationError, match=message):
        mistake(sheet)


def test_a_value_knows_its_unit_its_sources_and_its_clause(sheet):
    side = sheet.part("Part", "part").step("a", "Side", cr.sqrt(sheet["L"] ** 2 * sheet["n"] * 2), "mm", CLAUSE)
    assert (side.id, side.symbol, side.value, side.clause.place) == ("part.a", "a", 4, "Clause 1")
    assert side.quantity.magnitude == pytest.approx(4000)
    assert side.quantity.to("m").magnitude == pytest.approx(4)
    assert [source.id for source in side.inputs] == ["L", "n"]


@pytest.mark.parametrize(("demand", "status"), [(0.3, "pass"), (0.1 + 0.2, "pass"), (0.3000001, "fail"), (-1, "pass")])
def test_the_verdict_allows_float_noise_and_no_more(sheet, demand, status):
    check = sheet.check("c", "c", sheet.input("x", "x", demand) <= 0.3, CLAUSE)
    assert (check.status, check.utilisation) == (status, pytest.approx(demand / 0.3))


def test_a_negative_capacity_fails_with_no_utilisation(sheet):
    check = sheet.check("c", "c", sheet["P"] <= -sheet["P"], CLAUSE)
    assert (check.status, check.utilisation) == ("fail", None)


def test_no_solution_fails_every_check_that_follows_even_an_advisory():
    calculation, sheet = new_sheet()
    x = sheet.input("x", "x", 0)
    y = sheet.step("y", "y", 1 / x, "", CLAUSE)
    z = sheet.step("z", "z", cr.minimum(0 * y, 5), "", CLAUSE)
    sheet.check("c", "c", z <= 10, CLAUSE, binding=False)
    with pytest.raises(cr.NoSolutionError):
        _ = z.value
    section = json.loads(json.dumps(calculation.record(), allow_nan=False))["sections"][0]
    check = section["checks"]["c"]
    assert (check["status"], check["utilisation"], check["inputs"]) == ("fail", None, ["x"])
    assert "divided by zero" in check["reason"]
    assert list(section["values"]) == ["x"] and list(section["unsolved"]) == ["y", "z"]


def test_nothing_passes_by_default():
    calculation, sheet = new_sheet()
    sheet.not_checked("settlement", "Settlement", "No data.", CLAUSE)
    assert calculation.status == "not checked"
    sheet.check("c", "c", sheet.input("x", "x", 2) <= 1, CLAUSE, binding=False)
    assert calculation.status == "pass"
    sheet.step("y", "y", cr.sqrt(-sheet["x"]), "", CLAUSE)
    assert calculation.status == "fail"


def test_arrays_go_through_every_step_and_respect_what_a_step_requires(sheet):
    width = sheet["L"] - cr.constant(1000, "mm")
    B = sheet.step("B", "Width", width, "m", CLAUSE, requires=width > 0)
    check = sheet.check("c", "c", sheet["P"] / B <= cr.constant(5, "kN/m"), CLAUSE)
    np.testing.assert_allclose(check.evaluate({"L": [[0.5], [3]], "P": [10, 20]}), [[np.inf, np.inf], [1, 2]])
    with pytest.raises(cr.CalculationError, match="does not depend on phi"):
        check.evaluate({"phi": [1]})


def test_a_value_found_by_search_has_a_method_and_is_not_silently_reused(sheet):
    theta = sheet.found("theta", "Angle", 60, "deg", CLAUSE, method="a search", inputs=[sheet["phi"]])
    with pytest.raises(cr.CalculationError, match="found by a search"):
        cr.tan(theta).evaluate({"phi": [20]})


def test_a_long_chain_needs_no_recursion(sheet):
    x = sheet["n"]
    for index in range(3000):
        x = sheet.step(f"x_{index}", "x", x + 1, "", CLAUSE)
    assert x.evaluate({"n": [0, 5]}).tolist() == [3000, 3005]
