"""Every load on the face reaches a connection, and no connection is given strength that it lacks."""

import math

import pytest

from tests.walls.false_passes import false_pass, worst
from tests.walls.projects import BLOCK, GRID, PANEL, project, wall
from tests.without_slips import numbers, section


def tan(degrees):
    return math.tan(math.radians(degrees))


def test_a_push_on_a_narrow_strip_reaches_the_top_layer():
    text = false_pass("narrow_strip_shear")
    assert numbers(text)["layer.10.A.T_f"] == pytest.approx(1.5 * 15)
    assert section(text)["checks"]["layer.10.A.connection"]["utilisation"] == pytest.approx(1.7, abs=0.05)
    assert section(text)["status"] == "fail"


def test_a_crust_that_nothing_retains_loads_the_top_connection():
    text = false_pass("crust_without_barrier")
    values = numbers(text)
    assert (values["layer.17.A.T_c"], values["layer.17.T_conn"]) == pytest.approx((27.7, 20.5), abs=0.05)
    assert section(text)["checks"]["layer.17.A.connection"]["status"] == "fail"


SLAB = {"pressure": "15 kPa", "width": "1.6 m", "offset": "0.8 m"}


@pytest.mark.parametrize(
    ("keys", "retained"),
    [
        ({"kerb_retains_crust": True}, True),
        ({"strips": [SLAB]}, True),
        ({"strips": [SLAB | {"slab": False}]}, False),
        ({"strips": [SLAB | {"offset": "1.5 m"}]}, False),
        ({"strips": [SLAB | {"pressure": "0 kPa"}]}, False),
        ({"strips": [{"pressure": "1 kPa", "width": "0.1 m", "offset": "0.05 m"}]}, False),
    ],
    ids=["kerb", "slab", "heap", "set back", "weightless", "token"],
)
def test_what_retains_the_crust(keys, retained):
    text = project(loads={"traffic": "20 kPa", "crust_thickness": "0.6 m"} | keys)
    # The layers at 3.2 m and 3.8 m part at 3.5 m, under a facing 4 m high.
    assert numbers(text)["layer.7.S_vc"] == pytest.approx(0.5 if retained else 1.1)
    assert any("road crust" in one["text"] for one in section(text)["assumptions"])


def crest(**tables):
    return section(project(**tables))["checks"]["crest.B.toppling"]["utilisation"]


# One course, 0.2 m high and 0.3 m wide, with 1.2 on overturning and 1.5 on the thrust.
PER_KPA = 1.2 * 1.5 * tan(45 - 34 / 2) ** 2 * 0.2**2 / 2 / (24 * 0.2 * 0.3**2 / 2)
OWN_FILL = 19 * 0.2 / 3


def test_a_slab_keeps_the_road_off_the_crest():
    loads = {"traffic": "20 kPa", "dead_surcharge": "13 kPa", "crust_thickness": "0.6 m", "strips": [SLAB]}
    assert crest(loads=loads) == pytest.approx(PER_KPA * OWN_FILL)


def test_traffic_up_to_the_face_and_a_heap_still_load_the_crest():
    assert crest() == pytest.approx(PER_KPA * (OWN_FILL + 20))
    assert crest(loads={"strips": [SLAB | {"slab": False}]}) == pytest.approx(PER_KPA * (OWN_FILL + 15))


def test_traffic_beyond_the_top_of_a_slope_does_not_reach_the_crest():
    assert crest(backfill={"angle": "20 deg", "rise": "2 m"}) == pytest.approx(
        PER_KPA * (OWN_FILL + 19 * 0.2 * tan(20))
    )


def test_a_loose_crust_pushes_on_the_crest():
    thrust_over_height = 19 * 0.5**2 / 2 / (0.2 / 2)
    assert crest(loads={"crust_thickness": "0.5 m"}) == pytest.approx(PER_KPA * (OWN_FILL + 9.5 + thrust_over_height))


def test_only_the_hinge_height_presses_on_a_battered_connection():
    text = false_pass("battered_blocks")
    assert numbers(text)["layer.1.W_w"] == pytest.approx(23 * 0.305 * 0.305 / tan(8))
    assert numbers(text)["layer.26.W_w"] == pytest.approx(23 * 0.305 * 0.2)
    assert worst(text, "connection") == pytest.approx(2.3, abs=0.05)


def test_a_flooded_hinge_height_is_buoyant():
    text = project(facing=BLOCK | {"batter": "15 deg"}, water={"level": "3 m", "level_in_front": "3 m"})
    assert numbers(text)["layer.1.W_w"] == pytest.approx((24 - 9.81) * 0.3 * 0.3 / tan(15))


def test_token_secondary_layers_relieve_next_to_nothing():
    text = false_pass("token_secondary_layers")
    without = text[: text.index("secondary_layers = [")]
    assert worst(without, "connection") == pytest.approx(1.16, abs=0.005)
    # Two strings of 1 kN/m, less their factors of 2, come off some 50 kN/m.
    assert worst(text, "connection") == pytest.approx(1.16, abs=0.025)
    assert section(text)["status"] == "fail"


@pytest.mark.parametrize(
    ("keys", "length", "holds"),
    [
        ({"ultimate_strength": "4 kN/m"}, 1, 4 / (1.1 * 1.1 * 1.5) / 1.1),
        ({}, 0.1, 2 * 0.8 * tan(34) * 1.5 * 19 * 1.1 * 0.1 / (1.3 * 1.1)),
        ({"connection_intercept": "1 kN/m", "connection_angle": "5 deg"}, 1, 1 + 24 * 0.3 * 1.1 * tan(5)),
    ],
    ids=["weak", "short", "badly connected"],
)
def test_a_secondary_layer_holds_the_least_of_three_things(keys, length, holds):
    secondary = [{"elevation": "2.9 m", "product": "S", "length": f"{length} m"}]
    values = numbers(
        project(wall(secondary_layers=secondary), reinforcement={"products": {"P": GRID, "S": GRID | keys}})
    )
    assert values["secondary.1.A.T_h"] == pytest.approx(holds)
    # Midway between layers 5 and 6, it takes 0.15 m of facing from each.
    for layer in (5, 6):
        assert values[f"layer.{layer}.A.S_vn"] == pytest.approx(0.6 - 0.15 * holds / values["secondary.1.A.T_c"])


@pytest.mark.parametrize(
    ("code", "test", "facing", "reduced"),
    [
        ("irc", None, BLOCK, False),
        ("irc", "quick", BLOCK, True),
        ("irc", "quick", PANEL, True),
        ("fhwa-asd", None, BLOCK, True),
        ("fhwa-asd", "long-term", BLOCK, False),
        ("fhwa-asd", None, PANEL, False),
    ],
)
def test_a_quick_connection_test_is_reduced_for_creep_and_durability(code, test, facing, reduced):
    text = project(product=GRID | {"connection_test": test}, facing=facing, basis={"code": code})
    tested = 70 if facing is PANEL else 40 + 24 * 0.3 * 3.8 * tan(30)
    assert numbers(text)["layer.1.T_conn"] == pytest.approx(tested / (1.5 * 1.1) if reduced else tested)
    (said,) = (one["text"] for one in section(text)["assumptions"] if "creep and durability" in one["text"])
    assert ("quick test" in said) == reduced


def test_the_quick_test_of_fhwa_appendix_b4():
    """1068 + N·tan 6° lb/ft becomes 444 + 0.044·N."""
    keys = {"ultimate_strength": "4300 lbf/ft", "lot_strength": "4730 lbf/ft", "creep_factor": 1.9}
    keys |= {"durability_factor": 1.15, "connection_intercept": "1068 lbf/ft", "connection_angle": "6 deg"}
    values, pounds = numbers(project(product=GRID | keys, basis={"code": "fhwa-asd"})), 68.5218
    assert values["layer.1.T_conn"] * pounds == pytest.approx(444 + 0.044 * values["layer.1.W_w"] * pounds, abs=1)
