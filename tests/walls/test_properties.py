"""What must hold for any wall, over random combinations of its features."""

import json
import re
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import calcreport as cr
from calcreport.codes.kinds import Kind
from tests.engine.test_redo import assert_every_line_redoes
from tests.support import calculate, numbers
from tests.walls.combinations import Combination
from tests.walls.projects import GRID, MESH, QUAKE, STRIP, project, wall
from tests.walls.quick import sheet_of, worked

BARRIER = {"pressure": "15 kPa", "width": "1.6 m", "offset": "0.8 m", "impact": "30 kN/m", "horizontal_load": "5 kN/m"}
SEAT = {"width": "1.5 m", "offset": "1 m", "height": "1.5 m", "dead_load": "40 kN/m", "live_load": "80 kN/m"}
CLAY = {"thickness": "2 m", "unit_weight": "17 kN/m3", "compression_index": 0.2, "void_ratio": 0.9}


@pytest.mark.parametrize("number", range(10))
def test_any_features_combine_and_every_line_can_be_redone(number):
    # The search for what ground would do has tests of its own, and most of these walls would start it.
    with patch("calcreport.structures.reinforced_soil.assembly.jobs.advise_on_ground"):
        record = calculate(Combination(number).text()).record()
    assert_every_line_redoes(json.loads(json.dumps(record, allow_nan=False)))
    assert "Cross-section" in cr.render_html(record, detail="summary")


@pytest.mark.parametrize("number", range(10, 38))
def test_more_load_or_a_weaker_soil_never_turns_a_failure_into_a_pass(number):
    def failing(text):
        """The kinds of check that fail, which a harsher case may not cure even while others still fail."""
        return {check.kind for check in sheet_of(text).checks.values() if check.status == "fail"} - {Kind.RULE}

    combination = Combination(number)
    changes = list(combination.harsher().values())
    assert failing(combination.text()) <= failing(combination.text(changes[number % len(changes)]))


@settings(max_examples=12)
@given(
    st.sampled_from([GRID, STRIP]),
    st.sampled_from(["irc", "fhwa-asd"]),
    st.lists(st.floats(0, 40), min_size=4, max_size=4),
    st.integers(0, 3),
)
def test_more_load_never_lowers_tension(product, code, sizes, raised):
    def tensions(traffic, dead, strip, shear):
        strips = [BARRIER | {"pressure": f"{strip:.4f} kPa", "horizontal_load": f"{shear / 4:.4f} kN/m"}]
        loads = {"traffic": f"{traffic:.4f} kPa", "dead_surcharge": f"{dead:.4f} kPa", "strips": strips}
        values = worked(project(wall(length=6), product=product, loads=loads, seismic=QUAKE, basis={"code": code}))
        return {id: value for id, value in values.items() if re.fullmatch(r"layer\.\d+\.\w+\.T", id)}

    before = tensions(*sizes)
    sizes[raised] += 10
    after = tensions(*sizes)
    assert [id for id in before if after[id] < before[id] - 1e-9] == []


@pytest.mark.parametrize("product", [GRID, STRIP, MESH], ids=["grid", "strip", "mesh"])
def test_the_units_typed_never_change_a_result(product):
    text = project(
        product=product, loads={"strips": [BARRIER], "bridge_seat": SEAT}, soil={"strata": [CLAY]}, seismic=QUAKE
    )
    others = {
        "m": (1 / 0.3048, "ft"),
        "kPa": (1e-3, "N/mm2"),
        "kN/m3": (1 / 9.80665, "t/cum"),
        "kN/m": (1, "N/mm"),
        "kN": (1e3, "N"),
    }

    def convert(found):
        factor, unit = others[found[2]]
        return f'"{float(found[1]) * factor!r} {unit}"'

    converted = re.sub(r'"([\d.]+) (m|kPa|kN/m3|kN/m|kN)"', convert, text)
    assert converted != text and numbers(converted) == numbers(text)
