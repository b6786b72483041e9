"""None of the faults for which other calculation tools are known."""

import pytest

import calcreport as cr
from tests.support import CLAUSE, new_sheet


def entry(formula, unit="", **inputs):
    calculation, sheet = new_sheet()
    sheet.step("y", "Result", formula(*(sheet.input(name, name, x) for name, x in inputs.items())), unit, CLAUSE)
    return calculation.record()["sections"][0]["values"]["y"]


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (lambda a, b, c: a * (b + c), "a * (b + c)"),
        (lambda a, b, c: a - (b - c), "a - (b - c)"),
        (lambda a, b, c: a - b - c, "a - b - c"),
        (lambda a, b, c: a / (b * c), "a / (b * c)"),
        (lambda a, b, c: a / (b / c), "a / (b / c)"),
        (lambda a, b, c: a * (b * c), "a * b * c"),
        (lambda a, b, c: (a**b) ** c, "(a^b)^c"),
        (lambda a, b, c: -(a**2), "-(a^2)"),
        (lambda a, b, c: (-a) ** 2, "(-a)^2"),
        (lambda a, b, c: a ** (1 / 3), "a^(1 / 3)"),
        (lambda a, b, c: sum([a, b, c]), "a + b + c"),
    ],
)
def test_brackets_are_neither_lost_nor_needless(formula, text):
    assert entry(formula, a=2, b=3, c=4)["formula"] == text


def test_a_negative_number_is_bracketed():
    assert entry(lambda a, b: a - b, a=2, b=-5)["substituted"] == "2 - (-5)"
    assert entry(lambda b: b**2, b=-5)["substituted"] == "(-5)^2"


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (0.0002, "0.0002"),
        (1 / 3, "0.3333"),
        (1508.049, "1508.05"),
        (2267.175, "2267.18"),
        (2 / 3e9, "6.667e-10"),
        (-0.0, "0"),
    ],
)
def test_numbers_keep_their_digits(number, text):
    assert entry(lambda a: a * 1, a=number)["printed"] == text


def test_units_stay_as_written():
    moment = entry(lambda P, x: P * x, "kN·m/m", P="1508 kN/m", x="2 m")
    assert (moment["printed"], moment["unit"]) == ("3016", "kN·m/m")
    assert entry(lambda P: P * 1000, "kN", P="1508 kN")["unit"] == "kN"


def test_another_unit_is_shown_beside_the_working_one():
    area = entry(lambda b, t: b * t, "mm2", b="50 mm", t="4 mm")
    assert (area["substituted"], area["printed"], area["unit"]) == ("0.05 * 0.004", "0.0002", "m2")
    assert area["converted"] == {"printed": "200", "unit": "mm2"}


def test_a_difference_of_near_numbers_gets_more_digits():
    calculation, sheet = new_sheet()
    a = sheet.step("a", "A third", sheet.input("x", "x", 1000) / 3, "", CLAUSE)
    sheet.step("y", "Difference", a - 333.33, "", CLAUSE)
    difference = calculation.record()["sections"][0]["values"]["y"]
    # 0.00333 is the first result within 0.1% of 0.003333.
    assert (difference["substituted"], difference["printed"]) == ("333.33333 - 333.33", "0.003333")


def test_a_failure_never_prints_as_equality():
    calculation, sheet = new_sheet()
    F = sheet.step("F", "Factor of safety", sheet.input("R", "R", 14.99996) / 10, "", CLAUSE)
    sheet.check("safe", "Safety", F >= 1.5, CLAUSE)
    check = calculation.record()["sections"][0]["checks"]["safe"]
    assert check["status"] == "fail"
    assert float(check["left"]["printed"]) < 1.5 and float(check["printed"]) > 1


def test_a_check_prints_the_way_round_that_it_was_written():
    calculation, sheet = new_sheet()
    a, b = sheet.input("a", "a", 1), sheet.input("b", "b", 3)
    sheet.check("c", "c", 2 * a <= b, CLAUSE)
    check = calculation.record()["sections"][0]["checks"]["c"]
    assert (check["left"]["formula"], check["relation"], check["right"]["formula"]) == ("2 * a", "<=", "b")


def test_two_calculations_share_nothing():
    first, second = new_sheet(), new_sheet()
    x = first[1].input("x", "x", 1)
    assert second[0].record()["sections"][0]["values"] == {}
    with pytest.raises(cr.CalculationError, match="another section"):
        second[1].step("y", "y", x + 1, "", CLAUSE)
