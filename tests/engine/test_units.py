"""Unit text, and quantities of any pint registry. Sizes are in kN, m, degrees and seconds, worked by hand."""

import math
import operator
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pint
import pytest

import calcreport as cr
from calcreport.engine.quantities import read_quantity
from calcreport.engine.units import _SYMBOLS
from calcreport.project.tables.words import read_words
from tests.support import CLAUSE, faults, new_sheet, static

u = pint.UnitRegistry()
YEAR = 365.25 * 86400


@pytest.mark.parametrize(
    ("text", "size", "unit"),
    [
        ("3 mins", 180, "min"),
        ("2 Hours", 7200, "h"),
        ("2 hrs", 7200, "h"),
        ("28 days", 28 * 86400, "day"),
        ("100 yrs", 100 * YEAR, "year"),
        ("1.9 Mg/m3", 1.9 * 9.80665, "Mg/m3"),
        ("0.3 m2/MN", 3e-4, "m2/MN"),
        ("2 m²/year", 2 / YEAR, "m2/year"),
        ("2 sq.m per annum", 2 / YEAR, "m2/year"),
        ("72 km/h", 20, "km/h"),
        ("72 kmph", 20, "km/h"),
        ("35 N/mm2", 35000, "N/mm2"),
        ("5e6 N·mm", 5, "N·mm"),
        ("754 mm2/m", 754e-6, "mm2/m"),
        ("18 kN/(m2·m)", 18, "kN/m2/m"),
        ("2 (kN·m)/m", 2, "kN·m/m"),
        ("2 kN/(mm/m)", 2000, "kN·m/mm"),
        ("2 (N/mm)^2", 2, "N2/mm2"),
        ("2 1/(mm·day)", 2000 / 86400, "1/mm/day"),
    ],
)
def test_unit_text(text, size, unit):
    read = read_quantity(text)
    assert (read.value, read.unit.text) == (pytest.approx(size, rel=1e-11), unit)


@pytest.mark.parametrize(
    ("unit", "message"),
    [
        ("tsf", "short tons .* or long tons"),
        ("ton", "a tonne .* short ton .* long ton"),
        ("tons/ft2", "ksf or kPa"),
        ("tons per sq.ft", "ksf or kPa"),
        ("mg/m3", "milligrams or megagrams"),
        ("months", "days or years"),
        ("ms", "metres or milliseconds"),
        *((unit, "not a known unit") for unit in ("kN/(m", "kN/m)", "kN/()", "m (min)", "(m)")),
    ],
)
def test_a_doubtful_unit_is_refused(unit, message):
    with pytest.raises(cr.QuantityError, match=message):
        read_quantity(f"2 {unit}")


@pytest.mark.parametrize("typed", ["10.75 h", "10.75 m min", "10.75 years"])
def test_a_project_refuses_a_time_for_a_length(typed):
    assert f'"{typed}" is not' in faults(static(('height = "10.15 m"', f'height = "{typed}"')))[0]


@pytest.mark.parametrize("aside", ["H", "d", "min", "y", "H/m"])
def test_a_symbol_in_a_heading_is_not_a_time(aside):
    assert read_words(f"Height ({aside})").unit == ""


@pytest.mark.parametrize(
    ("quantity", "size", "unit"),
    [
        (135 * u.millimetre, 0.135, "mm"),
        (45 * u.m * u.kN, 45, "kN·m"),
        (35 * u.N / u.mm**2, 35000, "N/mm2"),
        (2 * u.tf, 19.6133, "tf"),
        (2 * u.kgf / u.cm**2, 196.133, "kgf/cm2"),
        (1 * u.psi, 6.894757293168, "psi"),
        (1900 * u.kg / u.m**3, 1.9 * 9.80665, "kgf/m3"),
        (120 * u.lb / u.ft**3, 18.85049566, "lbf/ft3"),
        (2000 * u.kg / u.m**3 * (10 * u.m / u.s**2), 20, "kN/m3"),
        ((3 * u.kPa).to_base_units(), 3, "kPa"),
        (30 * u.degree, 30, "deg"),
        (math.pi / 6 * u.radian, 30, "rad"),
        (1 * u.turn, 360, "deg"),
        (2 * u.kN * u.m / u.radian, 2 * math.pi / 180, "kN·m/rad"),
        (5 * u.percent, 0.05, "%"),
        (2 * u.mm / u.m, 0.002, "mm/m"),
        (u.Quantity(1.5), 1.5, ""),
        (2 * u.m**2 / u.year, 2 / YEAR, "m2/year"),
        (2 * u.yard, 1.8288, "m"),
        (2 * u.bar, 200, "kPa"),
        (u.Quantity(np.float32(0.1), "m"), 0.1, "m"),
        (u.Quantity(np.int64(3), "m"), 3, "m"),
        (u.Quantity(np.array(2.5), "m"), 2.5, "m"),
        (u.Quantity(Fraction(1, 4), "m"), 0.25, "m"),
    ],
    ids=str,
)
def test_a_pint_quantity_goes_in_and_comes_back(quantity, size, unit):
    value = new_sheet()[1].input("x", "Given", quantity)
    assert (value.value, value._unit.text) == (pytest.approx(size, rel=1e-9), unit)
    assert value.to(quantity.units).magnitude == pytest.approx(float(quantity.magnitude))
    assert (value.quantity / (1 * value.unit) + u.Quantity(1)).dimensionless


@pytest.mark.parametrize("symbol", _SYMBOLS)
def test_each_of_our_units_comes_back_as_itself(symbol):
    assert new_sheet()[1].input("x", "Given", f"2 {symbol}").to(symbol, u).magnitude == pytest.approx(2)


def test_other_registries():
    own = pint.UnitRegistry(None)
    for line in ("ft = [length]", "meter = ft / 0.3048", "kN = [force]", "degree = [angle]", "t = 3 * ft"):
        own.define(line)
    decimals, sheet = pint.UnitRegistry(non_int_type=Decimal), new_sheet()[1]
    assert sheet.input("text", "Text", "2 m").quantity + pint.Quantity(1, "m") == pint.Quantity(3, "m")
    assert sheet.input("a", "Own", 2 * own.kN / own.t).value == pytest.approx(2 / 0.9144)
    assert sheet.factor("b", "Angle", 30 * own.degree, CLAUSE).value == 30
    assert sheet.input("c", "Application", pint.Quantity(5, "cm")).value == 0.05
    assert sheet.input("d", "Decimal", decimals.Quantity(Decimal("1.5"), "MPa")).value == 1500
    assert (sheet["text"].to("ft") + 1 * own.ft).magnitude == pytest.approx(2 / 0.3048 + 1)
    assert (sheet["text"] * 2).to("mm", u) + 1 * u.m == 5000 * u.mm


def test_the_report_states_what_was_assumed_and_given():
    calculation, sheet = new_sheet()
    sheet.input("W", "Weight", 2 * u.stone)
    sheet.input("t", "Life", "120 years")
    section = calculation.record()["sections"][0]
    assert section["values"]["W"]["typed"] == "2 stone"
    assert [one["text"][-12:] for one in section["assumptions"]] == [".80665 m/s².", "365.25 days."]


@pytest.mark.parametrize(
    ("quantity", "message"),
    [
        (np.array([1.0, 2.0]) * u.m, "array"),
        (math.nan * u.m, "not a finite"),
        (1j * u.m, "not a finite"),
        (2 * u.kg / u.s, "whether the mass"),
        *(
            (u.Quantity(20, unit), "cannot be used")
            for unit in ("degC", "kelvin", "1/delta_degC", "dB", "volt", "bit", "MPa**0.5")
        ),
    ],
    ids=str,
)
def test_what_cannot_be_used_is_refused(quantity, message):
    with pytest.raises(cr.QuantityError, match=message):
        new_sheet()[1].input("x", "Given", quantity)


def test_a_pint_quantity_in_a_formula_is_a_constant_on_either_side():
    sheet = new_sheet()[1]
    B, half = sheet.input("B", "Width", "2 m"), 500 * u.mm
    for apply in (operator.add, operator.sub, operator.mul, operator.truediv, operator.iadd, operator.imul):
        assert apply(B, half).value == apply(2, 0.5)
        assert apply(half, B).value == apply(0.5, 2)
    for apply in (operator.le, operator.lt, operator.ge, operator.gt):
        assert (apply(B, half).holds, apply(half, B).holds) == (apply(2, 0.5), apply(0.5, 2))
    assert (u.mm * B).value == (B * u.mm).value == 0.002
    assert cr.sin(30 * u.degree).value == pytest.approx(0.5)
    assert cr.constant(half).value == cr.constant("500 mm").value == 0.5
    assert sheet.found("x", "Found", half, u.mm, CLAUSE, method="trial", inputs=[B]).value == 0.5
    assert list((B * 2).evaluate({"B": np.array([100, 200]) * u.cm})) == [2, 4]
    for wrong in (
        lambda: 1 * u.kN + B,
        lambda: half / half + cr.degrees(1),
        lambda: B / B + 30 * u.degree,
        lambda: B.to("kN"),
        lambda: B.evaluate({"B": 1 * u.kN}),
        lambda: sheet.input("y", "Given", half, unit="kPa"),
        lambda: sheet.found("y", "Found", half, "kN", CLAUSE, method="trial", inputs=[]),
        lambda: half == B,
        lambda: operator.ne(B, half),
        lambda: cr.Chart("Chart", "x", "y").series("Line", [(half, 1)]),
    ):
        with pytest.raises(cr.CalculationError):
            wrong()


def test_a_drawing_takes_pint_lengths():
    drawing = cr.Drawing("Drawing")
    drawing.line([(0, 0), (500 * u.mm, 1 * u.ft)])
    assert drawing._data["shapes"][0]["points"] == [[0, 0], [0.5, 0.3048]]
