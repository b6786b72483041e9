"""Every printed line can be redone on a calculator."""

import math
import operator

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import calcreport as cr
from calcreport.report.content.formulas import set_numbers
from calcreport.report.html.dialect import HTML
from tests.calculator import gives, key_in, read_from_page
from tests.support import CLAUSE, SAMPLES, new_sheet, record

BINARY = [operator.add, operator.sub, operator.mul, operator.truediv, operator.pow, cr.minimum, cr.maximum]
UNARY = [
    operator.neg,
    abs,
    cr.sqrt,
    cr.exp,
    cr.ln,
    cr.log10,
    lambda x: x**2,
    lambda x: x ** (1 / 3),
    lambda x: 2 - x,
    lambda x: -0.5 * x,
    lambda x: x * cr.PI,
    lambda x: cr.sin(cr.atan(x)) ** 2,
    lambda x: cr.tan(cr.degrees(45) - cr.asin(x) / 2),
    lambda x: cr.cot(cr.acos(x)),
    lambda x: cr.cos(cr.degrees(30) * x),
]
NUMBERS = st.one_of(
    st.floats(-1000, 1000).filter(lambda x: x == 0 or abs(x) > 1e-30),
    st.floats(0.999, 1.001),
    st.sampled_from([0.0, 0.0002, -5.0, 1508.05, 3e-9, -7e13]),
)
PLANS = st.recursive(
    st.integers(0, 3),
    lambda plans: st.tuples(st.sampled_from(UNARY), plans) | st.tuples(st.sampled_from(BINARY), plans, plans),
    max_leaves=8,
)


def build(plan, leaves):
    return leaves[plan] if isinstance(plan, int) else plan[0](*(build(part, leaves) for part in plan[1:]))


def worked(plan, numbers):
    calculation, sheet = new_sheet()
    inputs = [sheet.input(f"g_{index}", "Given", number) for index, number in enumerate(numbers)]
    # Steps, since inputs are printed to more digits and would make the test easy.
    leaves = [sheet.step(f"x_{index}", "Rounded", x / 7 * 7, "", CLAUSE) for index, x in enumerate(inputs)]
    return calculation, sheet.step("y", "Result", build(plan, leaves), "", CLAUSE)


def assert_redoes(entry, numbers, values):
    assert gives(entry["substituted"], entry["printed"]), entry
    on_page = set_numbers(entry["expression"], lambda id: (numbers[id], values[id]["unit"]), HTML).text
    assert gives(read_from_page(on_page), entry["printed"]), (on_page, entry)
    assert float(entry["printed"]) == pytest.approx(entry["value"], rel=5.1e-4, abs=0)
    for id, text in numbers.items():
        assert float(text) == pytest.approx(values[id]["value"], rel=5.1e-4, abs=0)


@settings(max_examples=1500)
@given(PLANS, st.lists(NUMBERS, min_size=4, max_size=4))
def test_a_random_expression_can_be_redone_from_the_record_and_from_the_page(plan, numbers):
    calculation, result = worked(plan, numbers)
    section = calculation.record()["sections"][0]
    if not result.solved:
        assert section["status"] == "fail" and section["unsolved"]["y"]["reason"]
        return
    values, entry = section["values"], section["values"]["y"]
    assert_redoes(entry, entry["numbers"], values)
    exact = {value["symbol"]: value["value"] for value in values.values()}
    assert key_in(entry["formula"], exact) == pytest.approx(result.value, rel=1e-3, abs=0)


@settings(max_examples=300)
@given(PLANS, st.lists(st.sampled_from([-3.7, -0.31, 0.0, 0.45, 0.83, 2.9]), min_size=7, max_size=7))
def test_arrays_give_what_one_number_at_a_time_gives(plan, numbers):
    plan, trials = (operator.add, 0, plan), numbers[4:]
    results = [worked(plan, [trial, *numbers[1:4]])[1] for trial in trials]
    arrays = worked(plan, numbers[:4])[1].evaluate({"g_0": trials})
    np.testing.assert_allclose(arrays, [one.value if one.solved else math.nan for one in results], rtol=1e-6)


def assert_every_line_redoes(whole):
    redone = 0
    for section in whole["sections"]:
        values = section["values"]
        for entry in values.values():
            assert set(entry["inputs"]) <= set(values)
            if "formula" in entry:
                assert_redoes(entry, entry["numbers"], values)
                assert entry["clause"]
                redone += 1
        for check in section["checks"].values():
            assert set(check["inputs"]) <= set(values)
            if "numbers" in check:
                assert_redoes(check["left"], check["numbers"], values)
                assert_redoes(check["right"], check["numbers"], values)
                relation = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt}
                reads_true = relation[check["relation"]](*(float(check[side]["printed"]) for side in ("left", "right")))
                assert reads_true == (check["status"] == "pass")
    assert redone > 10


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_every_line_of_every_sample_can_be_redone(path):
    assert_every_line_redoes(record(path.read_text(encoding="utf-8")))
