import csv

import pytest

from calcreport import QuantityError
from calcreport.engine.quantities import read_quantity
from tests.support import DATA, faults, static
from tests.walls.quick import worked

PLACES = {
    "unit weight": ('unit_weight = "18.5 kN/m3"', "wall.gamma_1"),
    "pressure": ('traffic = "23 kPa"', "wall.q_l"),
    "angle": ('batter = "4.23 deg"', "wall.omega"),
    "length": ('reinforcement_length = "7.6 m"', "wall.L"),
}
ROWS = list(csv.DictReader((DATA / "typed_quantities.csv").read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["typed"])
def test_the_reference_list(row):
    line, id = PLACES[row["kind"]]
    if row["means"] == "32 deg":
        line, id = 'friction_angle = "32 deg"', "wall.phi_1"
    key = line.split()[0]
    text = static((line, f'{key} = "{row["typed"]}"'))
    if row["means"] == "refuse":
        (fault,) = faults(text)
        assert key in fault
    else:
        assert worked(text)[id] == pytest.approx(float(row["means"].split()[0]), rel=5e-6)


@pytest.mark.parametrize(
    ("typed", "value", "unit"),
    [
        ("18.5 kN / m^3", 18.5, "kN/m3"),
        ("18.5 kN per cubic metre", 18.5, "kN/m3"),
        ("18.5 kN m⁻³", 18.5, "kN/m3"),
        ("18.5 KN/Cu.M.", 18.5, "kN/m3"),
        ("1800 kg/m3", 17.65197, "kN/m3"),
        ("2 MT/sqm", 19.6133, "kPa"),
        ("12 kNm", 12, "kN·m"),
        ("12 kN-m/m", 12, "kN·m/m"),
        ("80 kN/m run", 80, "kN/m"),
        ("9000 lb/ft", 131.3451, "kN/m"),
        ("0,203 m", 0.203, "m"),
        ("1,200.5 mm", 1.2005, "m"),
        ("1.200,5 mm", 1.2005, "m"),
        ("1,20,000 Pa", 120, "kPa"),
        ("7 600 mm", 7.6, "m"),
        (" 7.6\u00a0Mtrs. ", 7.6, "m"),
        (".5m", 0.5, "m"),
        ("−2e3 mm", -2, "m"),
        ("10'6\"", 3.2004, "m"),
        ("4º 14′ 24″", 4.24, "deg"),
        ("७.६ m", 7.6, "m"),
        ("80 %", 0.8, ""),
    ],
)
def test_more_of_their_kind(typed, value, unit):
    quantity = read_quantity(typed)
    assert (quantity.value, quantity.unit.working_text) == (pytest.approx(value, rel=1e-6), unit)


@pytest.mark.parametrize(
    "typed",
    [
        "",
        "m",
        "inf m",
        "1e999 m",
        "1.2.3 m",
        "1,2,3 m",
        "7 6 m",
        "1/2 m",
        "4°75'",
        "2 tons",
        "3-4 m",
        "5 ms",
        "9" * 500,
    ],
)
def test_what_could_be_misread_is_refused(typed):
    with pytest.raises(QuantityError):
        read_quantity(typed)


def test_an_ambiguous_comma_is_explained():
    with pytest.raises(QuantityError, match=r"could mean 1\.2 or 1200"):
        read_quantity("1,200 mm")
