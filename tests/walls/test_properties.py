"""What must hold for any wall, over random combinations of its features."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import calcreport as cr
from tests.engine.test_redo import assert_every_line_redoes
from tests.support import calculate, numbers
from tests.walls.projects import BLOCK, GRID, MESH, PANEL, QUAKE, STRIP, WRAP, project, wall

BARRIER = {"pressure": "15 kPa", "width": "1.6 m", "offset": "0.8 m", "impact": "30 kN/m", "horizontal_load": "5 kN/m"}
SEAT = {"width": "1.5 m", "offset": "1 m", "height": "1.5 m", "dead_load": "40 kN/m", "live_load": "80 kN/m"}
ANCHORS = {"surface": "plain", "pullout_interaction": 0.6, "anchor_width": "0.1 m", "anchor_height": "0.1 m"}
CLAY = {"thickness": "2 m", "unit_weight": "17 kN/m3", "compression_index": 0.2, "void_ratio": 0.9}
PASSIVE = {"code": "bs8006", "front_resistance": "passive", "front_wall_friction": "10 deg"}


def sometimes(*choices):
    return st.sampled_from([None, *choices, None])


@st.composite
def projects(draw):
    first = wall(
        height=2.2,
        length=draw(st.sampled_from([0.5, 2, 4, 9])),
        toe_beam=draw(sometimes({"dowel_spacing": "1 m", "dowel_capacity": "90 kN"})),
    )
    first["layers"][-1]["length"] = draw(sometimes("2 m", "6 m"))
    walls = [first]
    if link := draw(sometimes("tier", "back")):
        setback = draw(st.sampled_from(["0.1 m", "1 m", "2 m", "9 m"]))
        keys = (
            {"stands_on": "Wall", "setback": setback, "embedment": "0 m"}
            if link == "tier"
            else {"back_to_back_with": "Wall", "width": "9 m"}
        )
        walls.append(wall("Other", 1.0, **keys))
    facing = draw(st.sampled_from([BLOCK, BLOCK | {"shear_intercept": "9 kN/m", "shear_angle": "30 deg"}, PANEL, WRAP]))
    return project(
        *walls,
        product=draw(
            st.sampled_from(
                [GRID, GRID, GRID | {"inextensible": True, "coverage_ratio": 0.3}, STRIP, STRIP | ANCHORS, MESH]
            )
        ),
        facing=facing | {"batter": draw(sometimes("4 deg", "20 deg"))},
        soil={
            "strata": draw(st.sampled_from([[], [CLAY]])),
            "foundation": draw(st.sampled_from([{}, {"friction_angle": "0 deg", "cohesion": "60 kPa"}])),
        },
        loads=draw(
            st.sampled_from(
                [{}, {"traffic": "20 kPa", "dead_surcharge": "9 kPa"}, {"strips": [BARRIER]}, {"bridge_seat": SEAT}]
            )
        ),
        backfill=draw(
            sometimes({"angle": "28 deg"}, {"angle": "40 deg", "rise": "1 m"}, {"angle": "20 deg", "rise": "1 m"})
        ),
        water=draw(sometimes({"depth_below_pad": "1 m"}, {"level": "1 m", "level_in_front": "0.5 m"})),
        seismic=draw(sometimes(QUAKE, {"zone": "V", "method": "whole block"}, {"wall_acceleration": 0})),
        basis=draw(sometimes({"code": "fhwa-asd"}, PASSIVE, {"code": "bs8006", "front_resistance": "at rest"})),
    )


@settings(max_examples=30)
@given(projects())
def test_features_combine_or_are_refused_by_name(text):
    try:
        record = calculate(text).record()
    except cr.ProjectError as error:
        assert re.search(r"not covered|cannot be wrapped|beyond|stronger", str(error)), error
        return
    assert_every_line_redoes(json.loads(json.dumps(record, allow_nan=False)))
    assert "Cross-section" in cr.render_html(record, detail="summary")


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
        values = numbers(project(wall(length=6), product=product, loads=loads, seismic=QUAKE, basis={"code": code}))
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
