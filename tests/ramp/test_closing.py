"""The wall that closes a ramp at an abutment. The small ramp is 7.5 m wide, and rises at 3% to its end at 0+040."""

import tomllib
from pathlib import Path

import pytest

from calcreport import ProjectError
from calcreport.engine.sheet import Graph, Sheet
from calcreport.project.reader import read_project
from calcreport.structures.reinforced_soil.design.closing import with_closing_walls
from calcreport.structures.reinforced_soil.drawings.wall_set import wall_set
from calcreport.structures.reinforced_soil.ramp.typical import sections_of
from calcreport.structures.reinforced_soil.road.bill import Bill
from calcreport.structures.reinforced_soil.road.closing import closed_ends
from calcreport.structures.reinforced_soil.road.places import places_of
from calcreport.structures.reinforced_soil.section.site import Site
from calcreport.structures.reinforced_soil.walls.closing import check_ends, under_falling_road
from calcreport.structures.reinforced_soil.walls.conditions import conditions_of
from calcreport.structures.reinforced_soil.walls.wall import calculate_wall
from tests.support import DATA, calculate, run, soil_project, written

NAME = "Closing wall at 0+040"
SIDES = (DATA / "ramp" / "designed_A.toml").read_text(encoding="utf-8")
ABUTMENT = '\n[ramp]\nabutments = ["0+040"]\n'
CLOSING = f"""
[[walls]]
name = "{NAME}"
closes_ramp_at = "0+040"
height = "3 m"
loads = {{kerb_retains_crust = true}}
reinforcement_length = "4 m"
layers = [
    {{elevation = "0.3 m", product = "G60"}},
    {{elevation = "0.9 m", product = "G60"}},
    {{elevation = "1.5 m", product = "G60"}},
    {{elevation = "2.1 m", product = "G40"}},
    {{elevation = "2.7 m", product = "G60"}},
]
"""
BARRIER = """
[[loads.strips]]
name = "Crash barrier"
width = "1.8 m"
offset = "0.9 m"
pressure = "16 kPa"
impact = "30 kN/m"
"""


def edited(text, *edits):
    for old, new in edits:
        assert old in text, old
        text = text.replace(old, new)
    return text


def on_the_right(*edits):
    """The side walls, with the last on the right changed."""
    before, heading, last = SIDES.partition('name = "RHS 0+030 to 0+040"')
    return before + heading + edited(last, *edits)


def read(text, purpose="edit"):
    return soil_project(Path("ramp.toml"), purpose, text.encode())


def site_of(text):
    project = read(text)
    section = next(one for one in sections_of(project) if one.wall.name == NAME)
    return Site(section.within(project), section.wall)


def calculated(site):
    calculate_wall(sheet := Sheet(Graph(), ""), site, with_circles=False)
    check_ends(sheet, site.typed)
    return sheet


def test_its_levels_are_those_of_the_two_sides():
    right = on_the_right(("102.8 m", "102.5 m"), ("99.2 m", "99 m"), ("100.1 m", "99.9 m"))
    wall = read(right + edited(CLOSING, ('height = "3 m"\n', ""))).walls[-1]
    assert (wall.pad, wall.profile) == (99, "BH-2")
    assert [wall.height.value, wall.embedment.value] == pytest.approx([102.8 - 0.6 - 99, 99.9 - 99])
    assert [(one.chainage, one.level) for one in wall.stations] == [(0, 102.8), (7.5 + 2 * 0.18, 102.5)]
    assert wall.soil.improved.depth.value == 1


@pytest.mark.parametrize(
    "sides",
    [edited(SIDES, ('crust_thickness = "0.6 m"', 'crust_thickness = "0.4 m"')), on_the_right(("102.8 m", "103 m"))],
    ids=["a thinner crust", "a higher road"],
)
def test_it_fails_when_the_levels_outgrow_it(sides):
    check = calculated(site_of(sides + CLOSING)).checks["rules.top_level"]
    assert check.status == "fail"
    assert "end the levels give a facing 3.200 m high" in check.reason


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            SIDES + ABUTMENT.replace("0+040", "0+030"),
            "do not both end at 0+030, so it cannot be closed. Use one of 0+000",
        ),
        (edited(SIDES, ('width_between_faces = "7.5 m"', "")) + ABUTMENT, "needs the ramp's width"),
        (on_the_right(("BH-2", "BH-1")) + ABUTMENT, '"0+040" and `profile` set to the worse of the two'),
        (SIDES + CLOSING + 'pad_level = "99 m"', "Remove `pad_level`"),
        (SIDES + CLOSING.replace('= "0+040"', '= "the end"'), "give the chainage of the end"),
        (SIDES + CLOSING + CLOSING.replace(NAME, "Another"), "another wall already closes"),
        (SIDES + ABUTMENT, "no wall closes the ramp at 0+040 yet"),
    ],
    ids=["not an end", "no width", "two boreholes", "typed pad", "no chainage", "twice", "not designed"],
)
def test_what_cannot_be_closed_gets_one_message(text, words):
    with pytest.raises(ProjectError) as raised:
        read(text, "calculate")
    assert [words in message for _, message in ((one.path, one.message) for one in raised.value.faults)] == [True]


def test_a_typed_borehole_settles_a_difference():
    assert read(on_the_right(("BH-2", "BH-1")) + CLOSING + 'profile = "BH-1"').walls[-1].soil.improved is None


def test_the_barriers_load_it_but_never_help_it():
    plain, loaded = (calculated(site_of(SIDES + CLOSING + strips)) for strips in ("", BARRIER))
    assert loaded["closing.q_b"].value == 16
    assert not any(id.startswith(("strip.", "barrier.")) for id in loaded.values)
    heavier = calculated(site_of(edited(SIDES, ('traffic = "24 kPa"', 'traffic = "40 kPa"')) + CLOSING))
    for id, check in plain.checks.items():
        if check.role in ("base_sliding", "overturning", "pullout", "rupture", "bearing") and check.utilisation:
            assert loaded.checks[id].utilisation > check.utilisation, id
        if check.role == "base_sliding":
            # The same resistance, under the thrust of 24 + 16 kPa.
            assert loaded.checks[id].utilisation >= heavier.checks[id].utilisation - 1e-9, id


def test_the_road_falls_away_over_its_layers():
    site = site_of(SIDES + CLOSING)
    (lower,) = (one.site.typed for one in conditions_of(site) if "road has fallen" in one.words)
    assert lower.loads.crust_thickness.value == pytest.approx(0.6 - 0.03 * 4)
    bare = edited(SIDES, ('crust_thickness = "0.6 m"', "")) + edited(CLOSING, ('"3 m"', '"3.6 m"'))
    assert under_falling_road(site_of(bare).typed).height.value == pytest.approx(3.6 - 0.03 * 4)
    assert calculated(site_of(bare.replace('"2.7 m"', '"3.5 m"'))).checks["closing.cover"].status == "fail"


def test_a_road_that_rises_behind_it_is_a_load():
    low_end = edited(CLOSING, ('= "0+040"', '= "0+000"'), ('"3 m"', '"2.8 m"'))
    assert calculated(site_of(SIDES + low_end))["closing.q_k"].value == pytest.approx(19 * 0.03 * (4 + 2.8))


def test_its_layers_must_fit_in_the_ramp():
    checks = calculated(site_of(SIDES + CLOSING.replace('"4 m"', '"41 m"'))).checks
    assert (checks["closing.length"].status, checks["closing.length"].utilisation) == ("fail", pytest.approx(41 / 40))


def test_an_open_high_end_is_pointed_out(tmp_path, capsys):
    assert run("design", written(tmp_path / "ramp.toml", SIDES), "--out", tmp_path / "out.toml") == 0
    assert capsys.readouterr().err.count('add abutments = ["0+040"] under [ramp]') == 1
    (wall,) = (one.wall for one in sections_of(read(SIDES)) if one.wall.cover.open_ends)
    check_ends(sheet := Sheet(Graph(), ""), wall)
    assert [(one.label, one.status) for one in sheet.checks.values()] == [
        ("The end of the ramp at 0+040", "not checked")
    ]
    assert not any(one.wall.cover.open_ends for one in sections_of(read(SIDES + CLOSING)))


def test_design_adds_it_clear_of_the_side_layers_and_keeps_it_in_a_revision(tmp_path, capsys):
    asked, first, second = written(tmp_path / "ramp.toml", SIDES + ABUTMENT), tmp_path / "a.toml", tmp_path / "b.toml"
    assert run("design", asked, "--out", first) == 0
    *sides, wall = read(first.read_text(encoding="utf-8"), "calculate").walls
    assert (wall.name, wall.height.value) == (NAME, 3)
    crossed = [one.pad + layer.elevation.value for one in sides if one.chainage_to == 40 for layer in one.layers]
    assert min(abs(wall.pad + layer.elevation.value - level) for layer in wall.layers for level in crossed) > 0.099
    capsys.readouterr()
    assert run("design", asked, "--previous", written(first, SIDES + CLOSING), "--out", second) == 0
    assert f"which still pass: {NAME}." in capsys.readouterr().out
    assert tomllib.loads(second.read_text(encoding="utf-8"))["walls"][-1] == tomllib.loads(CLOSING)["walls"][0]


def test_its_own_keys_add_to_those_of_the_sides():
    sides = edited(SIDES, ('profile = "BH-2"', 'profile = "BH-2"\nsoil = {retained = {friction_angle = "27 deg"}}'))
    retained = read(sides + CLOSING + 'soil = {retained = {unit_weight = "20 kN/m3"}}').walls[-1].soil.retained
    assert (retained.friction_angle.value, retained.unit_weight.value) == (27, 20)


def billed(text):
    project = read(text)
    places = places_of(project)
    Bill(sheet := Sheet(Graph(), "").part("", "quantities"), places, project).write()
    values = {id.removeprefix("quantities."): one.value for id, one in sheet.values.items()}
    return values


def test_it_is_billed_only_for_what_the_side_walls_leave():
    # The ramp is 12 m wide, and the side walls' layers are 3.8 m long, which leaves 4.4 m between them. The closing
    # wall's pad is with the right side's, 0.2 m below the left's. The road and the ground fall at 3% and at 0.5%.
    sides = edited(on_the_right(("99.2 m", "99 m")), ('"7.5 m"', '"12 m"'))
    before, after = billed(sides), billed(sides + edited(CLOSING, ('"3 m"', '"3.2 m"')))
    pad = 12.36 * 0.35 * 0.15
    expected = {
        "fill": 4 * (4.4 * (102.2 - 0.06 - 99) + 3.8 * 0.2),
        "excavation": 4 * (4.4 * (100.09 - 99) + 3.98 * 0.2) + 0.18 * 12.36 * 1.1 + pad,
        # Each zone is 7 m wide and 1 m deep, and centred under its own layers.
        "improved_ground": 1.5 * 12.36 + 5.5 * ((12 - 2 * 5.4) + 5.58 * 0.2),
        "facing": 12.36 * 3.2,
        "drainage_fill": 12.36 * 3.2 * 0.6,
        "pad_concrete": pad,
        "coping": 12.36,
        "corner_units": 2 * 2,
        "product_1": 12 * 4,
        "product_2": 4 * 12 * 4,
    }
    assert {key: after[f"{key}.side_3"] for key in expected} == pytest.approx(expected, abs=0.001)
    for key in ("excavation", "improved_ground"):
        assert after[f"{key}.net"] == pytest.approx(before[f"{key}.net"] + expected[key], abs=0.001)


def test_layers_that_meet_at_a_corner_are_named():
    project = read(SIDES + edited(CLOSING, ('"0.9 m"', '"0.85 m"')))
    (closed,) = closed_ends(places_of(project), project)
    assert [(one["clear"], one["eased"]) for one in closed.corners()] == [(0.05, ["2"])] * 2


def test_it_has_its_own_sheets_and_its_place_on_the_plan():
    record = calculate(SIDES + CLOSING + ABUTMENT).record()
    assert record["package"]["governing"] == "T3"
    sheets = {sheet.title: sheet for sheet in wall_set(record).sheets}
    plan = sheets["Developed plan at the pads, 0+000 to 0+040"]
    expected = {
        "Elevation of the closing wall at 0+040, left side on the left": {"From the left end", "7.86 m", "102.200"},
        plan.title: {NAME, "4.000"},
        f"Section {NAME}": {"99.200", "3.000"},
        f"{NAME}: plan and corners": {"7.860", "7.500", "4.000", "LHS 0+030 to 0+040", "100"},
    }
    for title, words in expected.items():
        assert words <= {one.text for pane in sheets[title].panes for one in pane.lettering()}, title


def test_designing_it_again_raises_a_height_that_the_levels_have_outgrown():
    text, out = SIDES + CLOSING.partition("reinforcement_length")[0].replace('"3 m"', '"2.6 m"'), Path("ramp.toml")
    closed, _ = with_closing_walls(text, read_project(out, "edit", text.encode()), out, None)
    assert tomllib.loads(closed.text)["walls"][-1]["height"] == "3 m"
