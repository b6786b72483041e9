"""The report, the drawings and the bill of the small ramp in typical sections."""

import csv
import io
import re
import tomllib
from itertools import pairwise, product
from pathlib import Path

import ezdxf
import numpy as np
import openpyxl
import pytest

import calcreport as cr
from calcreport.archive.verify import verify
from calcreport.engine.calculation import Calculation
from calcreport.jobs import render_outputs, write_outputs
from calcreport.project.reader import read_project
from calcreport.record.validation import parse_record
from calcreport.record.walking import all_blocks
from calcreport.report.cad.sheet import PAPERS, Line
from calcreport.report.options import Options
from calcreport.report.report import Report
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.assembly.structures import soil_structures
from calcreport.structures.reinforced_soil.drawings.elevation import elevation_sheets
from calcreport.structures.reinforced_soil.drawings.plan import plan_sheets
from calcreport.structures.reinforced_soil.road.overview import write_overview
from calcreport.structures.reinforced_soil.road.package import package_of
from calcreport.structures.reinforced_soil.road.places import places_of
from calcreport.structures.reinforced_soil.road.short_sections import printed
from tests.support import record_bytes, rendered, written

FOLDER = Path(__file__).parents[1] / "data" / "ramp"
PATH = FOLDER / "designed_A.toml"
TEXT = PATH.read_text(encoding="utf-8")
WALLS = tomllib.loads(TEXT)["walls"]
with (FOLDER / "levels_A.csv").open() as file:
    ROWS = list(csv.reader(file))[1:]
CHAINAGES, ROAD, *GROUNDS = (
    [float(row[at].removeprefix("0+")) for row in ROWS] for at in range(4)
)  # fmt: skip
GROUND = dict(zip(("left", "right"), GROUNDS, strict=True))
WIDTHS = [(0, 8.5), (15, 6.0), (34, 6.4), (40, 11.5)]
TAPERED = TEXT.replace('width_between_faces = "7.5 m"\n', "") + "".join(
    f'\n[[ramp.widths]]\nchainage = "{at} m"\nwidth = "{width} m"\n' for at, width in WIDTHS
)


@pytest.fixture(scope="module")
def calculation():
    return cr.calculate_project(PATH)


@pytest.fixture(scope="module")
def ramp(calculation):
    return calculation.record()


def size(text):
    return float(text.removeprefix("0+").removesuffix(" m"))


def stretch_at(side, x):
    return next(
        one for one in WALLS if one["side"] == side and size(one["chainage_from"]) < x < size(one["chainage_to"])
    )


def area_of_either(boxes):
    """Of rectangles that may overlap, each with its left, right, bottom and top."""
    xs, ys = (sorted({edge for box in boxes for edge in box[at : at + 2]}) for at in (0, 2))
    return sum(
        (right - left) * (top - bottom)
        for (left, right), (bottom, top) in product(pairwise(xs), pairwise(ys))
        if any(a <= left and right <= b and c <= bottom and top <= d for a, b, c, d in boxes)
    )


def by_hand(widths):
    """Cuts the ramp every 50 mm, from the surveyed levels, and measures the ground that either side has."""
    totals, dx = dict.fromkeys(("facing", "fill", "excavation", "improved_ground"), 0.0), 0.05
    for x in np.arange(dx / 2, 40, dx):
        width, boxes = np.interp(x, *zip(*widths, strict=True)), {key: [] for key in totals}
        top = np.interp(x, CHAINAGES, ROAD) - 0.6
        for side in GROUND:
            wall = stretch_at(side, x)
            pad, L = size(wall["pad_level"]), size(wall["reinforcement_length"])
            own = {"fill": (0, L, pad, top), "excavation": (-0.18, L, pad, np.interp(x, CHAINAGES, GROUND[side]))}
            if wall["profile"] == "BH-2":
                own["improved_ground"] = (L / 2 - 3.5, L / 2 + 3.5, pad - 1, pad)
            for key, (near, far, low, high) in own.items():
                boxes[key].append((near, far, low, high) if side == "left" else (width - far, width - near, low, high))
            totals["facing"] += (top - pad) * dx
        for key in totals:
            totals[key] += area_of_either(boxes[key]) * dx
    pads = [[size(one["pad_level"]) for one in WALLS if one["side"] == side] for side in GROUND]
    risers = sum(abs(after - before) for own in pads for before, after in pairwise(own))
    assert risers > 0
    return {
        "Facing": totals["facing"],
        "Concrete in the pad": (80 + risers) * 0.35 * 0.15,
        "Excavation": totals["excavation"] + 80 * 0.35 * 0.15,
        "Ground replaced or improved": totals["improved_ground"],
        "Reinforced fill, less the bay": totals["fill"] - 0.6 * totals["facing"],
    }


def tables(blocks, role):
    return [block for block in blocks if block["kind"] == "table" and block.get("role") == role]


def billed(overview):
    (bill,) = tables(all_blocks(overview["outline"]), roles.BILL)
    return {row[0]["text"]: overview["values"][row[3]["id"]]["value"] for row in bill["rows"] if "id" in row[3]}


def project_of(text, folder):
    return soil_structures(read_project(written(folder / "ramp.toml", text))).project


def package_without_calculating(project):
    places = places_of(project)
    return package_of(project, places, {place.name: place.section for place in places}, {}, None)


def words_on(sheet):
    return [words.text for pane in sheet.panes for words in pane.lettering()]


def in_metres(pane, line):
    return [[(point[at] - pane.origin[at]) * pane.scale / 1000 for at in (0, 1)] for point in line.points]


def test_the_bill_agrees_with_an_integration_by_hand(ramp):
    expected, bill = by_hand([(0, 7.5), (40, 7.5)]), billed(ramp["overview"])
    # Mean heights are to the millimetre.
    assert {item: bill[item] for item in expected} == pytest.approx(expected, rel=5e-4)
    # Two zones of 7 m, each 1.6 m in front of its face, make one of 7.5 + 3.2 m.
    assert bill["Ground replaced or improved"] == pytest.approx(10 * 10.7 * 1)
    (volumes,) = tables(all_blocks(ramp["overview"]["outline"]), roles.VOLUMES)
    assert "Excavation" in [column["title"] for column in volumes["columns"]]


def test_the_bill_follows_a_width_that_varies(ramp, tmp_path):
    project, overview = project_of(TAPERED, tmp_path), Calculation("")
    places = places_of(project)
    write_overview(overview.section("All"), places, project, {one.name: ramp["sections"][:1] for one in places})
    (section,) = overview.record()["sections"]
    expected, bill = by_hand(WIDTHS), billed(section)
    assert {item: bill[item] for item in expected} == pytest.approx(expected, rel=5e-4)
    said = " ".join(block["text"] for block in all_blocks(section["outline"]) if block["kind"] == "text")
    assert "back to back, from 6 to 11.5 m apart" in said and "in one ground model" in said
    assert "Each is checked alone" not in said


def test_each_section_starts_with_its_stretches_and_shows_its_steps_and_conditions(ramp):
    for section in ramp["sections"]:
        shown = list(printed(section["outline"]))
        first = next(block for block in shown if block["kind"] != "text")
        own = [one["name"] for one in WALLS if one["typical_section"] == section["name"]]
        assert first["role"] == roles.STRETCHES and [row[0]["text"] for row in first["rows"]] == own
        assert tables(shown, roles.STEPS) and tables(shown, roles.CONDITIONS)


def test_every_formula_of_every_section_is_worked_somewhere_and_one_layer_in_full(ramp):
    def bare(symbol):
        return re.sub(r"_s?\d+$", "", symbol)

    worked = {
        bare(section["values"][block["id"]]["symbol"])
        for section in ramp["sections"]
        for block in printed(section["outline"])
        if block["kind"] == "value"
    }
    for section in ramp["sections"]:
        steps = [id for id in section["values"] if id.startswith(("layer.", "external."))]
        assert {
            bare(section["values"][id]["symbol"]) for id in steps if "expression" in section["values"][id]
        } <= worked
    governing = next(one for one in ramp["sections"] if one["name"] == ramp["package"]["governing"])
    checks = [block["id"] for block in printed(governing["outline"]) if block["kind"] == "check"]
    (layer,) = {id.split(".")[1] for id in checks if id.startswith("layer.")}
    assert f"layer.{layer}.A.rupture" in checks


def test_the_schedule_gives_each_section_once_and_the_workbook_every_piece(ramp):
    shown = list(printed(ramp["overview"]["outline"]))
    (layers,) = tables(shown, roles.TYPICAL_LAYERS)
    assert not tables(shown, roles.SCHEDULE)
    for wall in WALLS:
        rows = [row for row in layers["rows"] if row[0]["text"] == wall["typical_section"]]
        heights = [float(height) for row in rows for height in row[2]["text"].split(";")]
        assert heights == [size(layer["elevation"]) for layer in wall["layers"]]
    book = openpyxl.load_workbook(io.BytesIO(rendered(ramp, "xlsx")), read_only=True)
    pieces = sum(len(wall["layers"]) for wall in ramp["package"]["walls"])
    assert len(list(book["Reinforcement schedule"].rows)) == 2 + pieces


def test_each_typical_section_has_one_sheet_which_the_elevations_name(ramp):
    sheets = Report(ramp).drawings.sheets
    sections = {sheet.title.removeprefix("Typical section "): sheet for sheet in sheets if sheet.kind == "Section"}
    assert list(sections) == sorted({one["typical_section"] for one in WALLS})
    elevations = [text for sheet in sheets if sheet.kind == "Elevation" for text in words_on(sheet)]
    for wall in WALLS:
        sheet = sections[wall["typical_section"]]
        words = words_on(sheet)
        assert words[words.index(wall["name"]) + 1] == f"{size(wall['pad_level']):.3f}"
        assert {f"{size(wall['height']):.3f}", "7.500"} <= {one.text for one in sheet.views[0].lettering()}
        assert {wall["typical_section"], sheet.number} <= set(elevations)
    assert ezdxf.read(io.StringIO(rendered(ramp, "dxf").decode())).audit().errors == []


@pytest.mark.parametrize("crust", ["0.6 m", "0.75 m"])
def test_the_elevation_passes_through_the_levels_that_were_given(crust, tmp_path):
    text = TEXT.replace('crust_thickness = "0.6 m"', f'crust_thickness = "{crust}"')
    walls = [one for one in package_without_calculating(project_of(text, tmp_path))["walls"] if one["side"] == "left"]
    sheets = elevation_sheets(walls, PAPERS["A3"], {wall["name"]: "S01" for wall in walls})
    drawn = {"ROAD": [], "GROUND": [], "PAD": []}
    for pane in (pane for sheet in sheets for pane in sheet.views):
        for line in (shape for shape in pane.shapes if isinstance(shape, Line) and shape.layer in drawn):
            drawn[line.layer].append(np.array(in_metres(pane, line)))
    for layer, levels in (("ROAD", ROAD), ("GROUND", GROUND["left"])):
        xs, ys = np.concatenate(drawn[layer]).T
        assert set(CHAINAGES) <= set(xs.round(6)) and ys == pytest.approx(np.interp(xs, CHAINAGES, levels))
    assert {f"{level:.3f}" for level in ROAD} <= {text for sheet in sheets for text in words_on(sheet)}
    risers = [outline for outline in drawn["PAD"] if np.ptp(outline[:, 1]) > 0.2]
    assert [np.ptp(outline[:, 1]) for outline in risers] == pytest.approx([0.8, 0.8])


def test_the_plan_follows_a_width_that_varies(tmp_path):
    package = package_without_calculating(project_of(TAPERED, tmp_path))
    panes = [pane for sheet in plan_sheets(package["walls"], PAPERS["A3"], package["widths"]) for pane in sheet.views]
    faces = [(pane, one) for pane in panes for one in pane.shapes if isinstance(one, Line) and one.layer == "FACING"]
    xs, ys = np.concatenate([in_metres(pane, line) for pane, line in faces]).T
    beyond = abs(ys) - np.interp(xs, *zip(*WIDTHS, strict=True)) / 2
    assert set(beyond.round(6)) == {0, 0.18} and {15, 34} <= set(xs.round(6))
    assert {"8.500", "6.000", "6.400", "11.500"} <= {one.text for pane in panes for one in pane.lettering()}


def test_a_stored_record_that_lacks_a_typical_section_is_refused(ramp):
    package = ramp["package"] | {"typical_sections": ramp["package"]["typical_sections"][1:]}
    with pytest.raises(cr.ProjectError, match="its package names what is not there"):
        parse_record(record_bytes(ramp | {"package": package}), "ramp.json")


def test_the_report_and_the_drawings_verify(calculation, ramp, tmp_path):
    outputs = render_outputs(ramp, ["pdf", "drawings"], Options(engine="typst"), calculation._inputs)
    for path in write_outputs(outputs, tmp_path, "ramp"):
        verified = verify(path, [], pool=False)
        assert [*verified.pages.details, *verified.expressions.details, *verified.recomputed.details] == []
