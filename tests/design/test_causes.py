"""`design` keeps the rules on joints and batter, and names the true cause where no layout passes."""

import re

import pytest

from tests.design.briefs import STRONG, bare, brief, levels_of, walls_of
from tests.walls.projects import BLOCK, GRID, PANEL, wall
from tests.walls.wrong_verdicts import wrong_verdict

GABION = {"type": "gabion", "block_height": "1 m", "block_width": "1 m", "unit_weight": "17 kN/m3"}
TIED = GRID | {"connection_intercept": None, "connection_angle": None}
SLICK = GRID | {"connection_intercept": "0.1 kN/m", "connection_angle": "5 deg"}
PUSHED = {"pressure": "10 kPa", "width": "1 m", "offset": "1.5 m", "horizontal_load": "5 kN/m"}
SEAT = {"width": "0.6 m", "offset": "0.6 m", "height": "1.5 m", "dead_load": "15 kN/m", "live_load": "5 kN/m"}
LEVELS = {"pad_level": "100 m", "top_levels": ["101.4 m", "101.4 m"]}
UPPER = bare("Upper", 1.4, stands_on="Wall", setback="0.05 m", embedment="0 m")


def without_layers(name):
    return wrong_verdict(name).partition("\nreinforcement_length")[0] + "\n"


def small(*walls, **tables):
    return brief(*walls, **{"strengths": STRONG, "design": {"length_step": "0.5 m"}} | tables)


CAUSES = {
    "bank": (
        without_layers("alarm_two_to_one_bank"),
        r'Mononobe and Okabe" has no solution.*cohesion of the fill is ignored.*Tried: with a flatter slope.*3H:1V',
    ),
    "bank that cannot stand": (
        small(backfill={"angle": "32 deg", "rise": "1 m"}),
        "steeper than its friction angle.*Tried: with a flatter slope",
    ),
    "bank on an upper tier": (
        small(bare(), UPPER | {"backfill": {"angle": "32 deg", "rise": "1 m"}}),
        "steeper than its friction angle.*Tried: with a flatter slope",
    ),
    "seat": (small(bare(height=2), loads={"bridge_seat": SEAT}), "Pressure under the bridge seat.*with a bridge seat"),
    "seat that topples": (
        small(bare(height=2), loads={"bridge_seat": SEAT | {"horizontal_load": "2 kN/m"}}),
        "the seat topples.*Tried: with a bridge seat",
    ),
    "levels of a tier": (
        small(bare(**LEVELS), UPPER | {"pad_level": "101.4 m", "top_levels": ["104 m", "104 m"]}),
        'Height against the levels.*Tried: with height = "2.6 m"',
    ),
    "short": (
        small(bare(height=4, reinforcement_length="1 m")),
        "with reinforcement 1 m long.*Tried: with its length left free",
    ),
    "crust": (
        without_layers("crust_stands_by_itself"),
        r"Road crust without a kerb.*Tried: with a kerb to retain the crust \(kerb_retains_crust = true\), it passes",
    ),
    "crust, and then more": (
        small(bare(design={"levels": ["0.2 m", "0.8 m", "1.2 m"]}), loads={"crust_thickness": "3 m"}, product=SLICK),
        "Road crust without a kerb.*Tried: with a kerb.*that is corrected, but another cause remains",
    ),
    "weightless footing": (
        small(loads={"strips": [PUSHED | {"pressure": "0 kPa"}]}),
        "sliding under its horizontal load.* fails. Make the footing heavier",
    ),
    # It needs 1.2 × 1.5 × 5 kN/m over tan 34°, which is 13.3 kPa.
    "footing": (small(loads={"strips": [PUSHED]}), r'at 1.33 times its limit\. Tried: with pressure = "14 kPa"'),
    "baskets": (
        without_layers("gabion_layers_off_the_joints"),
        'courses that are 1 m high cannot meet the rules of spacing. Tried: with block_height = "0.5 m"',
    ),
    "fixed levels": (small(bare(design={"levels": ["0.2 m", "0.7 m", "1.2 m"]})), "the level 0.7 m is not a joint"),
    "given layers": (
        small(wall(height=1.6, length=4, levels=[0.2, 0.7, 1.2]), UPPER, strengths={"P": 120}),
        "the level 0.7 m is not a joint",
    ),
    "levels": (without_layers("levels_without_a_pad"), 'Height against the levels.*Tried: with height = "10 m"'),
    "slope": (without_layers("wall_typed_as_a_slope"), "clause 2 .* Enter it as a wall"),
}


@pytest.mark.parametrize(("text", "message"), CAUSES.values(), ids=CAUSES)
def test_it_names_the_cause_and_tries_its_remedy(design, capsys, text, message):
    design(text, status=1)
    assert re.search(f"no layout passes.*{message}", capsys.readouterr().err)


def test_a_check_that_fails_at_every_length_is_not_given_at_an_absurd_one(design, capsys):
    clay = {"thickness": "6 m", "unit_weight": "18 kN/m3", "elastic_modulus": "1 MPa"}
    design(small(bare(height=3), soil={"strata": [clay]}, facing=PANEL), status=1)
    found = re.search(r"Settlement after construction .*? with reinforcement ([\d.]+) m", capsys.readouterr().err)
    assert float(found[1]) >= 3


def test_only_a_mechanical_connection_is_put_at_the_middle_of_a_basket(design):
    (tied,) = walls_of(design(small(bare(height=3), facing=GABION, product=TIED)))
    assert any(level % 1 for level in levels_of(tied))


def test_a_level_step_is_taken_in_whole_courses(design, capsys):
    (found,) = walls_of(design(small(design={"level_step": "0.1 m"})))
    assert [level / 0.2 for level in levels_of(found)] == pytest.approx([round(at / 0.2) for at in levels_of(found)])
    assert "The `level_step` is taken as 0.2 m" in capsys.readouterr().err


def test_tiers_that_act_as_one_wall_keep_their_own_courses(design):
    lower, upper = walls_of(design(small(bare(height=1.5), UPPER)))
    assert all(round(level / 0.2, 6) % 1 == 0 for one in (lower, upper) for level in levels_of(one))


def test_tiers_that_act_as_one_wall_keep_their_own_levels(design):
    design(small(bare(**LEVELS), UPPER | {"pad_level": "101.4 m", "top_levels": ["102.8 m", "102.8 m"]}))


def test_it_says_when_tiers_designed_as_one_wall_are_nearly_two(design, capsys):
    design(small(bare(), UPPER | {"setback": "0.13 m"}))
    assert "their setback is near the next case" in capsys.readouterr().err


def test_a_given_tier_needs_no_reinforcement_length(design):
    lower = wall(height=1.6, levels=[0.2, 0.8, 1.4], reinforcement_length=None)
    lower["layers"] = [layer | {"length": "4 m"} for layer in lower["layers"]]
    assert walls_of(design(small(lower, UPPER, strengths={"P": 120})))[1]["reinforcement_length"] == "4 m"


@pytest.mark.parametrize(("batter", "code"), [(6.5, "irc"), (9.9, "fhwa-asd"), (9, "fhwa-lrfd")])
def test_the_other_side_of_a_threshold_of_batter_is_satisfied(design, batter, code):
    weak = GRID | {"connection_intercept": "12 kN/m", "connection_test": "long-term"}
    facing = BLOCK | {"batter": f"{batter} deg"}
    design(small(bare(height=4), facing=facing, product=weak, basis={"code": code}))
    across = [check for id, check in design.sections["Wall"].checks.items() if id.startswith("batter.")]
    assert across and all(check.status == "pass" for check in across)
