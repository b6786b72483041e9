"""From levels to pads, stretches and typical sections. Nothing here is calculated."""

import itertools
import shutil
import tomllib

import numpy as np
import pytest

from calcreport.project.reader import read_project
from calcreport.structures.reinforced_soil.assembly.structures import soil_structures
from calcreport.structures.reinforced_soil.design.job import laid_out
from calcreport.structures.reinforced_soil.ramp.pads import stepped
from calcreport.structures.reinforced_soil.ramp.typical import section_names, sections_of
from calcreport.structures.reinforced_soil.road.places import places_of
from calcreport.structures.reinforced_soil.schema import levels
from tests.support import DATA, faults, soil_project, written

RAMP = DATA / "ramp"
BLOCKS = 'type = "block"\nblock_height = "0.203 m"\nblock_width = "0.3 m"\nunit_weight = "23 kN/m3"'
DESIGNED = (RAMP / "designed_A.toml").read_text(encoding="utf-8")


def cut(tmp_path, rows, *edits):
    """The small ramp's project on other levels, as stretches."""
    text = (RAMP / "ramp.toml").read_text(encoding="utf-8")
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    shutil.copy(RAMP / "levels_A.csv", tmp_path)
    if rows:
        written(tmp_path / "levels_A.csv", "Chainage,FRL (m),OGL LHS (m),OGL RHS (m),Borehole\n" + "\n".join(rows))
    source, _ = laid_out(read_project(written(tmp_path / "ramp.toml", text), "edit"), tmp_path / "out.toml")
    return soil_structures(source).project


def typed(text):
    return soil_project(RAMP / "wall.toml", "edit", text.encode())


@pytest.mark.parametrize("seed", range(8))
def test_the_pad_buries_the_least_facing_of_any_that_keeps_its_steps_long_enough(seed):
    highest, edges = np.random.default_rng(seed).uniform(0, 1.2, 7), np.arange(0.0, 16, 2)

    def worth(pads):
        runs = [len(list(run)) for _, run in itertools.groupby(pads)]
        # A step must save a face one step high and half the least length long.
        return 2 * sum(pads) / 0.4 - 2 * len(runs) if min(runs) >= 2 and all(pads <= highest) else -np.inf

    best = max(worth(np.array(pads)) for pads in itertools.product([0, 0.4, 0.8], repeat=7))
    assert worth(stepped(edges, highest, 0, 0.4, 4)) == pytest.approx(best)


def test_a_straight_grade_on_level_ground_is_cut_where_it_crosses_each_band(tmp_path):
    # The pad is at 99.2, so the facing is 1.6 m high at the start, and gains 0.04 m in each metre.
    project = cut(tmp_path, ["0+000,101.4,100,100,BH-1", "0+030,102.6,100,100,BH-1", "0+060,103.8,100,100,BH-1"])
    for side in ("left", "right"):
        walls = [wall for wall in project.walls if wall.side == side]
        assert [(one.chainage_to, one.height.value) for one in walls] == [(20, 2.4), (40, 3.2), (60, 4.0)]
        assert [(one.typical_section, one.pad) for one in walls] == [("T1", 99.2), ("T2", 99.2), ("T3", 99.2)]
    assert [len(one.stretches) for one in sections_of(project)] == [2, 2, 2]


@pytest.mark.filterwarnings("ignore")
def test_both_ramps_share_a_section_but_other_ground_does_not(tmp_path):
    up, down = (
        ["0+000,101.4,100,100,BH-1", "0+040,103,100,100,BH-1"],
        ["0+100,103,100,100,{0}", "0+140,101.4,100,100,{0}"],
    )
    for borehole, count in (("BH-1", 2), ("BH-2", 4)):
        project = cut(tmp_path, [*up, "Bridge", *(row.format(borehole) for row in down)])
        assert (len(project.walls), len(sections_of(project))) == (8, count)


def test_a_sliver_above_the_top_band_makes_no_section_of_its_own(tmp_path):
    project = cut(tmp_path, ["0+000,101.4,100,100,BH-1", "0+042,103.08,100,100,BH-1"])
    assert [wall.height.value for wall in project.walls if wall.side == "left"] == [2.4, 3.4]


@pytest.mark.parametrize(
    ("edits", "step", "least"),
    [
        ((), 0.8, 10),
        ([("typical_sections = true", 'typical_sections = true\nleast_step_length = "24 m"')], 0.8, 24),
        ([('type = "panel"\nthickness = "180 mm"', BLOCKS)], 0.406, 10),
    ],
)  # fmt: skip
def test_pads_step_in_half_panels_or_whole_courses_and_keep_the_embedment_in_a_hollow(tmp_path, edits, step, least):
    grounds = [100, 100.5, 101.1, 100.2, 101.9, 102.4, 103.0, 103.1, 103.9]
    project = cut(tmp_path, [f"0+{10 * at:03},106,{ground},{ground},BH-1" for at, ground in enumerate(grounds)], *edits)
    walls = [wall for wall in project.walls if wall.side == "left"]
    assert [wall.chainage_from for wall in walls] == [0, *(wall.chainage_to for wall in walls[:-1])]
    assert walls[-1].chainage_to == 80 and len({wall.pad for wall in walls}) > 1
    for pad, run in itertools.groupby(walls, lambda wall: wall.pad):
        own, steps = list(run), (pad - walls[0].pad) / step
        xs = np.linspace(own[0].chainage_from, own[-1].chainage_to, 2001)
        assert steps == pytest.approx(round(steps)) and xs[-1] - xs[0] >= least
        assert np.interp(xs, range(0, 90, 10), grounds).min() - pad >= 0.8 - 1e-6


def test_a_section_takes_the_least_embedment_of_its_stretches_wherever_that_lies():
    project = typed(DESIGNED)
    (section,) = (one for one in sections_of(project) if one.wall.name == "T2")
    # On the right the ground is at 100.00 over a pad at 99.2. On the left it is at 100.01 at 0+012, over 98.4.
    assert (section.wall.embedment.value, section.wall.cover.deepest) == pytest.approx((0.8, 1.61))
    assert section.wall.width.value == 7.5 and section.faces == {"T1", "T2", "T3"}


@pytest.mark.parametrize("crust", [0, 0.3, 0.6])
def test_heights_follow_the_crust_whenever_it_is_typed(crust):
    data = DESIGNED[: DESIGNED.index("[[walls]]")].replace(
        'crust_thickness = "0.6 m"', f'crust_thickness = "{crust} m"'
    )
    stations = [
        f'{{chainage = "0+0{at}0", road_level = "{road} m", ground_level = "{ground} m"}}'
        for at, road, ground in ((1, 102, 100), (2, 103, 99.7), (3, 102.5, 100))
    ]
    (wall,) = typed(
        f'{data}[[walls]]\nname = "A"\nprofile = "BH-1"\nembedment = "1 m"\nstations = [{", ".join(stations)}]'
    ).walls
    assert (wall.chainage_from, wall.chainage_to, wall.pad) == (10, 30, 98.7)
    assert wall.height.value == pytest.approx(103 - crust - 98.7)


def test_a_thicker_crust_lowers_the_facing_and_a_thinner_one_outgrows_the_design():
    thicker = typed(DESIGNED.replace('crust_thickness = "0.6 m"', 'crust_thickness = "1 m"'))
    (first,) = (place for place in places_of(thicker) if place.name == "RHS 0+000 to 0+020")
    # The road runs from 101.6 to 102.2, over a pad at 99.2.
    assert first.heights == pytest.approx((1.4, 2.0))
    assert [round(2.4 - step.drop, 3) for step in first.steps] == [2.0, 1.8, 1.6]
    assert [first.chainages(step[1:3]) for step in first.steps] == [(13.333, 20), (6.667, 13.333), (0, 6.667)]
    thinner = typed(DESIGNED.replace('crust_thickness = "0.6 m"', 'crust_thickness = "0.5 m"'))
    assert levels.is_overtopped(next(wall for wall in thinner.walls if wall.name == first.name))
    assert section_names(thinner)[first.name] == first.name


def test_a_stretch_that_is_edited_leaves_its_typical_section():
    at = DESIGNED.index('name = "RHS 0+000 to 0+020"')
    names = section_names(typed(DESIGNED[:at] + DESIGNED[at:].replace('"G60"', '"G40"', 1)))
    assert (names["LHS 0+000 to 0+012"], names["RHS 0+000 to 0+020"]) == ("T1", "T1 (2)")
    edited = DESIGNED[:at] + DESIGNED[at:].replace('"G60"', '"G40"', 1)
    assert section_names(typed(edited.replace('"T3"', '"T1 (2)"')))["RHS 0+000 to 0+020"] == "T1 (3)"
    (line,) = faults(DESIGNED.replace('"T1"', '"LHS 0+000 to 0+012"'))
    assert 'typical_section: another section is already named "LHS 0+000 to 0+012"' in line


def test_levels_that_contradict_a_walls_stations_are_refused():
    top = tomllib.loads(DESIGNED)["walls"][0]["top_levels"][0]
    (line,) = faults(DESIGNED.replace(f'top_levels = ["{top}"', 'top_levels = ["103 m"', 1))
    assert "walls[1].top_levels: these differ from the first and last of its `stations`" in line
