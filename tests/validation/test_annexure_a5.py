"""IRC:SP:102-2014 Annexure A5."""

import pytest

from tests.support import ROOT, numbers, sample, section
from tests.validation.page import A5_ROWS, validation_page


def test_the_list_is_whole():
    assert len(A5_ROWS) == 70


@pytest.mark.parametrize("row", A5_ROWS, ids=lambda row: f"{row['project']}-{row['id']}")
def test_each_value(row):
    value = section(sample(f"annexure_a5_{row['project']}"))["values"][row["id"]]
    # The expected values have six digits; 0.05% would catch a rounded K_a.
    assert value["value"] == pytest.approx(float(row["expected"]), rel=5e-4)
    assert value["unit"] == row["unit"]


@pytest.mark.parametrize("name", ["annexure_a5_static", "annexure_a5_seismic"])
def test_the_wall_passes_with_eccentricity_in_b_as_an_advisory(name):
    wall = section(sample(name))
    assert wall["status"] == "pass"
    assert wall["checks"]["external.B.eccentricity"]["status"] == "advisory"
    assert numbers(sample(name))["external.B.e"] > 7.6 / 6


def test_the_validation_page_is_that_of_this_release():
    assert (ROOT / "docs" / "validation.md").read_text(encoding="utf-8") == validation_page(), "run: make validation"
