"""The table of what changed in each stretch. From revision A to B, the road at 0+040 rises from 102.8 to 103.3 m."""

import copy
import io
import json
import zipfile

import pytest

from calcreport.report.content.us_units import as_shown
from calcreport.review.diff import diff, for_the_report
from tests.support import DATA, record, record_bytes, rendered, run, static, written

A, B = ((DATA / "ramp" / f"designed_{name}.toml").read_text(encoding="utf-8") for name in "AB")
CHANGED = [f"{side} {ends}" for side in ("LHS", "RHS") for ends in ("0+030 to 0+036", "0+036 to 0+040")]


def table(old, new):
    return diff(old, new)["table"]


def lines(found, name):
    (stretch,) = (one for one in found["stretches"] if one["name"] == name)
    return {line["key"]: (line["old"], line["new"], line["change"]) for line in stretch["lines"]}


def with_walls(edit, text=A):
    """A record whose walls are edited, and whose sections are as they were."""
    package = copy.deepcopy(record(text)["package"])
    edit(package["walls"])
    return record(text) | {"package": package}


@pytest.fixture(scope="module")
def revised():
    return table(record(A), record(B))


def test_only_the_stretches_under_the_raised_road_are_listed(revised):
    assert [one["name"] for one in revised["stretches"]] == CHANGED
    assert revised["summary"] == "4 stretches have changed. 6 stretches are unchanged."
    assert revised["inputs"] == []


def test_a_stretch_is_compared_with_what_stood_at_its_chainages(revised):
    found = lines(revised, "LHS 0+036 to 0+040")
    old, new, _ = found.pop("verdict")
    assert all(text.startswith("O.K. Governing utilisation 0.") for text in (old, new))
    # The road at 0+036 was 102.68 m and is 102.98 m. The facing stops 0.6 m below it, on a pad at 99.2 m.
    # Facing: 4 (2.88 + 3) / 2 and 4 (3.18 + 3.5) / 2. Reinforcement: 5 x 4 x 3.8 and 5 x 4 x 4.1.
    # Fill, less a bay of 0.6 m and half the overlap in a width of 7.5 m: 11.76 (3.2 - 0.05) and 13.36 (3.5 - 0.35).
    assert found == {
        "chainages": ("0+030 to 0+040", "0+036 to 0+040", ""),
        "section": ("T4", "T6", ""),
        "road": ("102.800 m at 0+040", "103.300 m at 0+040", "+0.500 m at most"),
        "height": ("3.000 m at 0+040", "3.500 m at 0+040", "+0.500 m at most"),
        "length": ("3.8 m", "4.1 m", ""),
        "layers": ("5 in all: 3 x G60, 2 x G40", "5 in all: 5 x G60", ""),
        "layer_levels": ("0.2, 0.8, 1.6, 2.4, 2.8 m", "0.4, 0.8 to 3.2 every 0.8 m", ""),
        "facing": ("11.8 m²", "13.4 m²", "+1.6 m²"),
        "reinforcement": ("76.0 m²", "82.0 m²", "+6.0 m²"),
        "fill": ("37.0 m³", "42.1 m³", "+5.1 m³"),
    }


def test_the_bill_gives_each_item_and_its_difference(revised):
    bill = {line["what"]: line["change"] for line in revised["bill"]}
    # On each side, a triangle 10 m long and 0.5 m high.
    assert (bill["Facing"], bill["Drainage fill"], bill["Coping"]) == ("+5.0 m²", "+3.0 m³", "")
    # The two layers of G40 leave the last 4 m of both sides: 2 x 2 x 4 x 3.8.
    assert bill["G40"] == "-60.8 m²"
    assert list(bill)[-1] == "Total amount"


STRAPS = A.replace('type = "geogrid"', 'type = "geostrap"\nwidth = "90 mm"\nhorizontal_spacing = "0.75 m"').replace(
    ' kN/m", price', ' kN", price'
)


TAPERED = STRAPS.replace('width_between_faces = "7.5 m"', "") + (
    '\n[ramp]\nwidths = [{ chainage = "0+000", width = "8 m" }, { chainage = "0+040", width = "5 m" }]\n'
)


@pytest.mark.parametrize("text", [A, B, TAPERED], ids=["A", "B", "straps on a tapering ramp"])
def test_the_stretches_quantities_add_up_to_the_bill(text):
    def moved_away(walls):
        for wall in walls:
            wall["side"] = "elsewhere"

    found = table(with_walls(moved_away, text), record(text))
    added = [line for one in found["stretches"] if one["state"] == "added" for line in one["lines"]]
    bill = {line["key"]: float(line["new"].split()[0]) for line in found["bill"]}
    billed = {
        "facing": bill["Facing"],
        "reinforcement": bill["G40"] + bill["G60"],
        "fill": bill["quantities.reinforced_fill"],
    }
    for key, total in billed.items():
        sizes = [float(line["new"].split()[0]) for line in added if line["key"] == key]
        # Each figure is rounded to a tenth.
        assert sum(sizes) == pytest.approx(total, abs=0.05 * (len(sizes) + 2))


def test_a_level_that_changes_only_between_the_ends_is_found():
    def hollowed(walls):
        walls[0]["profile"][1][2] -= 0.04

    found = table(record(A), with_walls(hollowed))
    assert lines(found, "LHS 0+000 to 0+012")["ground"] == (
        "100.050 m at 0+010",
        "100.010 m at 0+010",
        "-0.040 m at most",
    )
    assert found["unchanged"] == 7


def test_a_record_of_an_earlier_release_has_levels_only_at_its_ends():
    def as_of_old(walls):
        for wall in walls:
            del wall["profile"]
            wall.pop("road_profile", None)

    found = table(with_walls(as_of_old), record(A))
    # A straight line from 100.1 m at 0+000 to 100.01 m at 0+012 is at 100.025 m at 0+010.
    assert [one["name"] for one in found["stretches"]] == ["LHS 0+000 to 0+012"]
    assert lines(found, "LHS 0+000 to 0+012")["ground"][2] == "+0.025 m at most"


def test_stretches_that_are_joined_show_both_that_stood_there():
    found = lines(table(record(B), record(A)), "RHS 0+030 to 0+040")
    assert found["section"][:2] == ("T5; then T6", "T4")
    assert found["road"] == ("103.300 m at 0+040", "102.800 m at 0+040", "-0.500 m at most")
    assert found["facing"] == ("31.0 m²", "28.5 m²", "-2.5 m²")


def test_a_stretch_that_is_added_or_removed_has_its_levels_and_quantities():
    shorter = with_walls(lambda walls: walls.pop(0))
    added, removed = (table(*pair) for pair in ((shorter, record(A)), (record(A), shorter)))
    assert [found["stretches"][0]["state"] for found in (added, removed)] == ["added", "removed"]
    assert lines(added, "LHS 0+000 to 0+012")["road"] == ("none", "101.600 to 101.960 m", "")
    # 10 (1.8 + 2.1) / 2 + 2 (2.1 + 2.16) / 2
    assert lines(removed, "LHS 0+000 to 0+012")["facing"] == ("23.8 m²", "none", "-23.8 m²")


def test_a_wall_with_no_chainages_is_matched_by_its_name():
    def with_a_return_wall(length):
        def edit(walls):
            layers = [layer | {"length": length, "run": None} for layer in walls[0]["layers"]]
            wall = {key: one for key, one in walls[0].items() if "profile" not in key}
            walls.append(wall | {"name": "Return", "ends": None, "layers": layers, "opposite": {}})

        return with_walls(edit)

    found = table(with_a_return_wall(3), with_a_return_wall(4))
    assert list(lines(found, "Return")) == ["length", "verdict"]
    assert found["unchanged"] == 8


def test_a_verdict_that_changes_lists_the_stretch_and_the_input_is_named_once():
    weaker = record(A.replace('ultimate_strength = "40 kN/m"', 'ultimate_strength = "30 kN/m"'))
    found = table(record(A), weaker)
    # T3 has no G40.
    assert found["unchanged"] == 1
    assert [one["fails"] for one in found["stretches"]] == [True] * 7
    assert list(lines(found, "LHS 0+000 to 0+012")) == ["verdict"]
    assert lines(found, "LHS 0+000 to 0+012")["verdict"][1].startswith("NOT O.K. Governing utilisation 1.")
    assert [(one["what"], one["old"], one["new"]) for one in found["inputs"]] == [
        ("G40: ultimate strength", "40 kN/m", "30 kN/m")
    ]


def test_in_us_units_levels_are_in_feet_and_quantities_stay_metric(revised):
    found = table(as_shown(record(A), "US"), as_shown(record(B), "US"))
    own = lines(found, "LHS 0+036 to 0+040")
    assert own["road"] == ("337.270 ft at 0+040", "338.911 ft at 0+040", "+1.641 ft at most")
    assert own["length"][:2] == ("12.47 ft", "13.45 ft")
    assert (own["fill"][2], found["bill"], found["inputs"]) == ("+5.1 m³", revised["bill"], [])


def test_a_project_with_no_chainages_has_no_table():
    assert "table" not in diff(record(static()), record(static()))
    assert "table" not in diff(record(static()), record(A))


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("revisions")
    return [written(folder / f"{name}.json", record_bytes(record(text))) for name, text in (("A", A), ("B", B))]


def test_the_command_prints_the_table_within_100_columns_and_no_ids(files, capsys):
    assert run("diff", *files) == 1
    text = capsys.readouterr().out
    assert text.startswith("4 stretches have changed.")
    assert max(map(len, text.splitlines())) < 100
    assert "103.300 m at 0+040" in text
    assert "quantities.total_1" not in text
    run("diff", *files, "--values")
    assert "quantities." in capsys.readouterr().out


def test_json_has_the_table_and_every_value(files, revised, capsys):
    run("diff", *files, "--json")
    changes = json.loads(capsys.readouterr().out)
    assert changes["table"] == revised
    assert changes["sections"][-1]["results"]


@pytest.mark.parametrize("format", ["html", "docx"])
def test_the_page_of_changes_has_the_table_and_no_list_of_values(format):
    made = rendered(record(B), format, changes=for_the_report(diff(record(A), record(B))))
    text = (zipfile.ZipFile(io.BytesIO(made)).read("word/document.xml") if format == "docx" else made).decode()
    assert "103.300 m at 0+040" in text
    assert "Results that moved most" not in text


def test_a_pdf_with_the_table_verifies(files, tmp_path, capsys):
    assert run("build", files[1], "--previous", files[0], "--formats", "pdf", "--out", tmp_path) == 0
    run("verify", tmp_path / "B.pdf")
    assert "Do the pages show the record's words and numbers? Yes." in capsys.readouterr().out


def test_the_width_of_a_strap_is_the_same_in_any_units():
    old, new = record(A), record(TAPERED)
    in_metres, in_feet = (
        lines(table(as_shown(old, own), as_shown(new, own)), "LHS 0+030 to 0+040") for own in ("SI", "US")
    )
    # 5 layers, 10 m along the wall and 3.8 m long, of which straps 90 mm wide at 0.75 m cover 12%.
    assert in_metres["reinforcement"][1] == in_feet["reinforcement"][1] == "22.8 m²"
    assert in_metres["width"][:2] == ("7.5 m", "5 to 5.75 m")
