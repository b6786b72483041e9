"""Over random sections: the layers' shares of each load sum to it, and the connections take all that is on the face."""

import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.walls.projects import GRID, QUAKE, project, wall
from tests.walls.quick import worked

PHI, GAMMA = 34, 19
K_A = math.tan(math.radians(45 - PHI / 2)) ** 2
FACTORS = {"A": 1.5, "B": 1.0, "static": 1.0, "seismic": 1.0}


@st.composite
def sites(draw):
    """A wall with uneven layers, secondary ones of any strength, and loads of any size and place."""
    centimetres = draw(st.lists(st.integers(2, 39).map(lambda step: step * 10), min_size=2, max_size=9, unique=True))
    primaries = draw(st.integers(1, len(centimetres)))
    secondary = [
        {
            "elevation": f"{level} cm",
            "product": draw(st.sampled_from("PS")),
            "length": draw(st.sampled_from(["0.1 m", "2 m"])),
        }
        for level in centimetres[primaries:]
    ]
    strips = [
        {
            "width": width,
            "offset": width / 2 + draw(st.sampled_from([0, 0.4, 2])),
            "horizontal_load": draw(st.integers(1, 20)),
        }
        for width in draw(st.lists(st.sampled_from([0.1, 0.35, 1.6, 4]), max_size=2))
    ]
    site = {"crust": draw(st.sampled_from([0, 0.3, 0.9])), "traffic": draw(st.integers(0, 30)), "strips": strips}
    site |= {"kerb": draw(st.booleans()), "inextensible": draw(st.booleans())}
    units = {"width": "m", "offset": "m", "horizontal_load": "kN/m"}
    loads = {
        "crust_thickness": f"{site['crust']} m",
        "traffic": f"{site['traffic']} kPa",
        "kerb_retains_crust": site["kerb"],
        "strips": [
            {key: f"{strip[key]} {unit}" for key, unit in units.items()} | {"pressure": "0 kPa"} for strip in strips
        ],
    }
    grid = GRID | {"inextensible": site["inextensible"]}
    return site, project(
        wall(length=8, levels=[level / 100 for level in centimetres[:primaries]], secondary_layers=secondary),
        reinforcement={"products": {"P": grid, "S": grid | {"ultimate_strength": "3 kN/m"}}},
        loads=loads,
        seismic=QUAKE,
        basis={"code": draw(st.sampled_from(["irc", "fhwa-asd"]))},
    )


def each(values, pattern):
    return [value for id, value in values.items() if re.fullmatch(pattern, id)]


def cases(values):
    return [case for case in FACTORS if f"layer.1.{case}.T" in values]


@settings(max_examples=40)
@given(sites())
def test_the_layers_shares_of_each_load_sum_to_that_load(drawn):
    site, values = drawn[0], worked(drawn[1])
    assert sum(each(values, r"layer\.\d+\.S_v")) == pytest.approx(4 + site["crust"])
    assert sum(each(values, r"layer\.\d+\.seismic\.T_md")) == pytest.approx(values["internal.seismic.P_I"])
    push = sum(strip["horizontal_load"] for strip in site["strips"])
    for case in cases(values):
        shares = each(values, rf"layer\.\d+\.{case}\.T_f")
        assert sum(shares) == pytest.approx(FACTORS[case] * push) and min(shares, default=0) >= 0


@settings(max_examples=40)
@given(sites())
def test_the_connections_take_all_that_presses_on_the_face(drawn):
    site, values = drawn[0], worked(drawn[1])
    face = 4 if site["kerb"] else 4 + site["crust"]
    primaries = [f"layer.{n}" for n in range(1, len(each(values, r"layer\.\d+\.E")) + 1)]
    secondaries = [f"secondary.{n}" for n in range(1, len(each(values, r"secondary\.\d+\.E")) + 1)]
    for case in cases(values):
        heights = [values.get(f"{layer}.{case}.S_vn", values[f"{layer}.S_vc"]) for layer in primaries]
        heights += [values[f"{layer}.{case}.k"] * values[f"{layer}.S_vc"] for layer in secondaries]
        assert sum(heights) == pytest.approx(face)
        held = sum(values.get(f"{layer}.{case}.T_cn", values[f"{layer}.{case}.T_c"]) for layer in primaries)
        held += sum(min(values[f"{layer}.{case}.T_c"], values[f"{layer}.{case}.T_h"]) for layer in secondaries)
        pressing = 0
        for layer in primaries:
            T = values.get(f"{layer}.{case}.T_face", values[f"{layer}.{case}.T"])
            shear = values.get(f"{layer}.{case}.T_f", 0)
            on_face = values[f"{layer}.S_v"] - (4 + site["crust"] - face if layer == primaries[-1] else 0)
            pressing += (T - shear) * on_face / values[f"{layer}.S_v"] + shear
        # A secondary layer takes the greater pressure of its two neighbours, so with one the sum can only be more.
        assert held >= pressing * (1 - 1e-9) if secondaries else held == pytest.approx(pressing)


@settings(max_examples=20)
@given(sites())
def test_the_layers_together_hold_the_wedge_of_soil_and_traffic(drawn):
    """Eqn 1 takes each layer's pressure at its own level, so a lopsided layout is left to the wedges."""
    site, values = drawn[0], worked(drawn[1])
    case, H = cases(values)[0], 4 + site["crust"]
    rankine = FACTORS[case] * K_A * (GAMMA * H / 2 + site["traffic"]) * H
    assert values[f"internal.{case}.wedge.T"] >= rankine * (1 - 1e-6)
