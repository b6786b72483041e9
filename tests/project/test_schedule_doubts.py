"""Headings and units that could be misread: the cells settle each, or the user is asked."""

import pytest

import calcreport as cr
from calcreport.structures.reinforced_soil.schedule.reading import road_of
from tests.project.schedules import brief, read

A, B = "0+100-0+120", "0+120-0+140"
US = road_of({"project": {"units": "US"}})


def walls(content, **keys):
    return brief(read(content, embedment="1 m", **keys)[0])


def earthwork(heading="formation_level", ground="ground_level", height="h (m)"):
    return f"chainage,{ground},{heading},{height}\n0+100,50,53,3\n0+120,50,54,4\n"


@pytest.mark.parametrize("heading", ["formation_level", "Formation RL (m)", "Proposed formation level"])
def test_a_formation_above_the_ground_is_the_road_and_the_embedment_is_added(heading):
    assert walls(earthwork(heading)) == [f"{A} 5"]
    assert walls(earthwork(heading, height="Remarks")) == [f"{A} 5"]


def test_a_formation_that_could_be_two_things_is_asked_about():
    with pytest.raises(cr.ProjectError, match=r"cell C1: .*underside of the road crust"):
        walls(earthwork(), crust=0.6)
    assert walls(earthwork(), crust=0.6, columns={"road_level": "C"}) == [f"{A} 4.4"]
    dug = "Name,OGL,Formation level,Height (m)\nS,50,48.5,4"
    with pytest.raises(cr.ProjectError, match=r"cell C1: .*that of the wall's pad"):
        walls(dug)
    assert read(dug, columns={"pad_level": "C"})[0][0]["embedment"] == "1.5 m"


def test_a_formation_gives_way_to_the_finished_road():
    assert walls("Name,OGL,Formation level,FRL\nS,50,53.4,54", crust=0.6) == ["S 4.4"]


@pytest.mark.parametrize(
    ("content", "cell", "level"),
    [
        (earthwork("Deck level"), "C1", {"road_level": "C"}),
        (earthwork("PGL"), "C1", {"road_level": "C"}),
        (earthwork("Cota"), "C1", {"road_level": "C"}),
        (earthwork("FRL", "Terrain"), "B1", {"ground_level": "B"}),
        (earthwork("Rasante", "Terreno"), "C1", {"road_level": "C", "ground_level": "B"}),
        ("Ch.,OGL,Cota,H (mm)\n0+100,50,53,3000\n0+120,50,54,4000", "C1", {"road_level": "C"}),
    ],
)
def test_a_height_that_is_the_difference_of_unknown_levels_is_asked_about(content, cell, level):
    with pytest.raises(cr.ProjectError, match=rf"cell {cell}: the level .* may leave out the embedment"):
        walls(content)
    assert walls(content, columns=level) == [f"{A} 5"]


def test_any_unknown_level_beside_a_height_is_asked_about():
    content = "Name,Subgrade RL,Height (m)\nS,53,3"
    with pytest.raises(cr.ProjectError, match=r"cell B1: .*may be measured from the ground"):
        walls(content)
    assert walls(content, ignore=["B"]) == walls(content.replace("Height", "Height above pad")) == ["S 3"]
    assert walls(content.replace("Height", "Height above ground")) == ["S 4"]


@pytest.mark.parametrize(
    "content",
    [
        "Name,HFL,Water level,Area,Height (m)\nS,51,48,60,3",
        "Name,Coping level,Pad level,Height (m)\nS,53,50,3",
        "Name,Deck level,TOW,OGL,Height (m)\nS,55,52,50,3",
    ],
)
def test_a_level_that_leaves_the_height_in_no_doubt_is_only_warned_of(content):
    found, account = read(content, embedment="1 m")
    assert brief(found) == ["S 3"] and "is not used" in account.partition("Warning")[2]


def test_a_level_that_gave_way_to_another_is_not_asked_about():
    assert walls("Name,FRL,TOW,Height (m)\nS,54,53,3") == ["S 3"]


def test_an_empty_level_is_no_check_on_the_height():
    with pytest.raises(cr.ProjectError, match=r'cell D1: the level "Deck level"'):
        walls("Name,FRL,OGL,Deck level,Height (m)\nS,,50,53,3")


def test_with_no_height_the_headings_that_were_not_understood_are_named():
    with pytest.raises(cr.ProjectError, match='not understood: C "Deck level"'):
        walls("Name;OGL;Deck level\nS;50;53")


FEET = "Station,Top of Wall Elev. (ft),Top of Leveling Pad Elev. (ft)\n{},350,340\n{},350,340"
PLAIN = FEET.replace(" (ft)", "")


@pytest.mark.parametrize(
    ("content", "keys"),
    [
        (FEET.format("10+00.00", "10+50.00"), {}),
        (FEET.format("Sta. 10+00", "STA 10 + 50"), {"road": US}),
        (FEET.format(1000, 1050), {}),
        (PLAIN.format("10+00", "10+50"), {"road": US}),
        (PLAIN.format("10+00", "10+50"), {"chainage_unit": "ft"}),
        (PLAIN.format(1000, 1050), {"length_unit": "ft"}),
        ("All elevations are in feet\n" + PLAIN.format(1000, 1050), {}),
        ("Begin Sta.,End Sta.,Height (ft)\n10+00,10+50,10", {}),
        ("Station,Height\n10+00 to 10+50,10 ft", {}),
        ("From (ft),Length,Height (ft)\n1000,50,10", {}),
    ],
)
def test_stations_and_levels_in_feet(content, keys):
    found, account = read(content, embedment="2 ft", **keys)
    assert brief(found) == ["0+304.8-0+320.04 3.048"]
    assert found[0]["name"] == "Sta. 10+00 to Sta. 10+50" and "50 ft (15.24 m) long" in account


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        (PLAIN.format(1000, 1050), {"road": US}, "cell A1: .*feet or in metres.*chainage_unit"),
        ("Name,TOW,Pad level\nS,350,340", {"road": US}, "cell B1: .*feet or in metres.*length_unit"),
        ("From,To,Height (ft),Embedment (m)\n100,150,10,1", {}, "cell A1: .*feet or in metres"),
        ("From,To,Height (m)\n10+00,10+50,3", {"road": US}, "cell A1: .*feet or in metres"),
        ("From,To,Height (m)\n10+00,10+50,3", {}, 'cell A2: .*three digits.*chainage_unit = "ft"'),
        (FEET.format("10+00", "10+500"), {"road": US}, "cell A2: .*three digits"),
        (FEET.format("10+00", "10+500"), {"chainage_unit": "ft"}, "cell A3: .*no station in feet"),
        (FEET.format("10+00", "10+5"), {}, "cell A3: .*no station in feet"),
    ],
)
def test_feet_or_metres_is_never_guessed(content, keys, message):
    with pytest.raises(cr.ProjectError, match=message):
        walls(content, **keys)


def test_a_table_in_metres_stays_so_in_a_us_project():
    assert walls("From,To,Height (m)\n100,120,3", road=US) == [f"{A} 3"]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Stretch", "A B"),
        ("Stretch", "1A 1B"),
        ("Stretch", "1 2"),
        ("Station", "Pune Nashik"),
        ("From", "Toll Bridge"),
        ("Height", "Low High"),
        ("Revised height (m)", " "),
        ("Ground", "Clay Rock"),
        ("EGL", "50 50"),
        ("Road", "NH-66 NH-66"),
        ("Road side", "Hill Valley"),
    ],
)
@pytest.mark.parametrize("is_first", [True, False])
def test_a_rival_whose_cells_are_something_else_gives_way(heading, cells, is_first):
    rows = ["Side,Chainage,FRL,OGL,Height (m)", "L,0+100 to 0+120,52,50,3", "L,0+120 to 0+140,53,50,4"]
    pairs = zip([heading, *cells.split(" ")], rows, strict=True)
    found, account = read("\n".join(",".join(pair if is_first else pair[::-1]) for pair in pairs), embedment="1 m")
    assert brief(found) == [f"left {A} 3", f"left {B} 4"] and "is not used, as it" in account


def test_a_label_gives_way_to_two_ends_and_a_shared_name_to_a_rows_own():
    assert walls("Stretch,From,To,Height (m)\nA,0+100,0+120,3") == [f"{A} 3"]
    assert walls("Wall,Section,Height (m)\nW1,S1,3\nW1,S2,4") == ["S1 3", "S2 4"]


@pytest.mark.parametrize("cells", ["5 6", "3 4", "1 2", "#REF! #REF!", "- -", "hold 6"])
def test_a_rival_that_could_be_the_height_is_still_asked_about(cells):
    with pytest.raises(cr.ProjectError, match="B1 and C1 could both be the height"):
        walls("Name,Height (m),Revised height (m)\nS1,3,{}\nS2,4,{}".format(*cells.split()))


@pytest.mark.parametrize("angle", ["3H:1V", "1V:3H", "1 V in 3 H", "18.4 deg"])
def test_the_rise_of_a_backfill_is_taken_off_however_its_slope_is_typed(angle):
    content = "Name,FRL,OGL\nS,56,50"
    assert walls(content, road=road_of({"backfill": {"angle": angle, "rise": "2 m"}})) == ["S 5"]
    with pytest.raises(cr.ProjectError, match="has no `rise`"):
        walls(content, road=road_of({"backfill": {"angle": angle}}))


def test_a_slope_that_cannot_be_read_is_not_taken_as_level():
    with pytest.raises(cr.ProjectError, match=r'"1 in 3" is ambiguous.*"1V:3H"'):
        walls("Name,FRL,OGL\nS,56,50", road=road_of({"backfill": {"angle": "1 in 3", "rise": "2 m"}}))
    assert road_of({"backfill": {"angle": "0 deg", "rise": "2 m"}}).above == 0
