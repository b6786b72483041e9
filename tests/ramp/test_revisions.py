"""`design --previous` on the small ramp: what is kept, what is designed again, and the table that says so."""

import tomllib

import pytest

from tests.support import DATA, run, written

pytestmark = pytest.mark.remembered_searches

RAMP = DATA / "ramp"
OLD = RAMP / "designed_A.toml"
PROJECT, LEVELS = ((RAMP / name).read_text(encoding="utf-8") for name in ("ramp.toml", "levels_A.csv"))
KEPT = ("chainage_from", "chainage_to", "typical_section", "pad_level", "height", "reinforcement_length", "layers")


def edited(text, *edits):
    for old, new in edits:
        assert old in text, old
        text = text.replace(old, new)
    return text


def walls_of(path):
    walls = tomllib.loads(path.read_text(encoding="utf-8"))["walls"]
    return {wall["name"]: {key: wall.get(key) for key in KEPT} for wall in walls}


def rows_of(levels, count):
    """The first few stations, since a shorter ramp is quicker to design."""
    return "".join(levels.splitlines(keepends=True)[: count + 1])


@pytest.fixture
def revise(tmp_path, capsys):
    """Designs the ramp again. Gives its walls and what was printed, once the result has passed `check`."""

    def revised(project=PROJECT, levels=LEVELS, previous=OLD, status=0):
        written(tmp_path / "levels_A.csv", levels)
        arguments = ["--out", tmp_path / "new.toml", "--effort", 1, *["--previous", previous] * bool(previous)]
        capsys.readouterr()
        assert run("design", written(tmp_path / "ramp.toml", project), *arguments) == status
        printed = capsys.readouterr().out
        assert status or run("check", tmp_path / "new.toml") == 0
        return walls_of(tmp_path / "new.toml"), printed

    return revised


def unchanged(walls):
    return [name for name, wall in walls_of(OLD).items() if walls.get(name) == wall]


def kept_layouts(walls):
    def layouts(own):
        return [[wall[key] for key in ("typical_section", "reinforcement_length", "layers")] for wall in own.values()]

    return {layout[0] for layout in layouts(walls) if layout in layouts(walls_of(OLD))}


def test_only_the_stretches_that_the_road_outgrows_are_designed_again(revise):
    walls, printed = revise(levels=(RAMP / "levels_B.csv").read_text(encoding="utf-8"))
    assert unchanged(walls) == [name for name in walls_of(OLD) if not name.endswith("0+040")]
    assert "4 stretches have changed. 6 stretches are unchanged." in printed
    assert printed.count("Designed again, and passes") == 4
    assert printed.count("+0.500 m at most") == 4


def test_the_same_levels_keep_everything_from_a_pdf(revise, tmp_path):
    before, _ = revise(levels=rows_of(LEVELS, 2))
    assert run("build", tmp_path / "new.toml", "--formats", "pdf", "--detail", "summary", "--out", tmp_path) == 0
    after, printed = revise(levels=rows_of(LEVELS, 2), previous=tmp_path / "new.pdf")
    assert after == before
    assert "\n2 stretches are unchanged.\n" in printed


def test_only_the_layouts_that_now_fail_are_designed_again(revise):
    walls, printed = revise(edited(PROJECT, ('"40 kN/m"', '"30 kN/m"')), rows_of(LEVELS, 4))
    # Only T3 has no G40.
    assert kept_layouts(walls) == {"T3"}
    assert "Designed again, and passes" in printed


def test_a_product_that_has_gone_leaves_the_layouts_without_it(revise):
    gone = edited(PROJECT, ('G40 = { ultimate_strength = "40 kN/m", price = 100 }\n', ""))
    walls, printed = revise(gone, rows_of(LEVELS, 4))
    assert kept_layouts(walls) == {"T3"}
    assert {layer["product"] for wall in walls.values() for layer in wall["layers"]} == {"G60"}
    assert "2 stretches were removed." in printed


def test_a_thicker_crust_lowers_the_facing_and_leaves_the_road(revise):
    _, printed = revise(edited(PROJECT, ('"0.6 m"', '"0.7 m"')), rows_of(LEVELS, 2))
    changed = [part for part in printed.split("\n\n") if part.splitlines()[0].endswith(": changed")]
    assert len(changed) == 2
    assert all("-0.100 m" in part and "Road level" not in part for part in changed)


def test_lower_ground_lowers_only_its_own_pad(revise):
    walls, printed = revise(levels=edited(LEVELS, ("101.60,100.10,100.00", "101.60,100.10,99.90")))
    assert unchanged(walls) == [name for name in walls_of(OLD) if name != "RHS 0+000 to 0+020"]
    # 99.9 m less the embedment of 0.8 m is below the pad at 99.2 m, which goes down by half a panel.
    assert next(wall["pad_level"] for name, wall in walls.items() if name.startswith("RHS 0+000")) == "98.4 m"
    assert all(text in printed for text in ("99.900 m at 0+000", "-0.100 m at most", "-0.800 m"))


def test_a_narrower_ramp_has_no_layer_that_reaches_the_other_face(revise):
    walls, printed = revise(edited(PROJECT, ('"7.5 m"', '"3.7 m"')), rows_of(LEVELS, 3))
    # The layers of T2 were 3.8 m long.
    assert "T2" not in kept_layouts(walls)
    assert all(float(wall["reinforcement_length"].split()[0]) <= 3.7 for wall in walls.values())
    assert "Width between faces" in printed


def test_a_stretch_with_no_layout_is_listed_as_such(revise):
    _, printed = revise(edited(PROJECT, ('"7.5 m"', '"2 m"')), rows_of(LEVELS, 2), status=1)
    assert [line.split(None, 4)[-1] for line in printed.splitlines() if "Verdict" in line].count(
        "NO LAYOUT PASSES"
    ) == 2


def test_a_project_that_is_not_in_typical_sections_keeps_its_layouts_too(revise, tmp_path):
    project, levels = edited(PROJECT, ("typical_sections = true", "")), rows_of(LEVELS, 2)
    before, _ = revise(project, levels, previous=None)
    old = (tmp_path / "new.toml").rename(tmp_path / "old.toml")
    after, printed = revise(project, edited(levels, ("101.90,100.05,100.00", "101.90,100.05,99.40")), old)
    left, right = before
    assert after[left] == before[left]
    assert after[right]["pad_level"] == "98.6 m"
    assert "1 stretch has changed. 1 stretch is unchanged." in printed
