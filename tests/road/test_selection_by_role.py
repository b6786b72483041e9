"""Reports pick out figures, tables and checks by their roles, whatever their words."""

import codecs
import io
import json
import re
import subprocess
import sys

import openpyxl
import pytest

import calcreport as cr
from calcreport.engine import roles as core
from calcreport.geotech.slope_stability.working.roles import STABILITY
from calcreport.record.walking import all_blocks, printed_sections
from calcreport.report.cad.drawing_set import drawing_set
from calcreport.report.content.outline import Outline
from calcreport.report.content.us_units import as_shown
from calcreport.report.presentation import Presentation, presentation_of
from calcreport.report.report import Report
from calcreport.report.workbook.book import render_xlsx
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.road.own_tables import OwnTables
from tests.road.ramp import BARRIER, RAMP, WALLS
from tests.support import ROOT, footing, record, sample, written
from tests.walls.projects import project

WORDS = {"caption", "title", "label", "group", "reason", "text"}
#: The roles by which a stored record is read.
READ = {core.DETAILING, core.ALWAYS_LISTED, core.UNUSED_INPUTS, core.EXAMPLE_INPUTS, core.LESS_SAFE_FACTORS}
READ |= {core.QUANTITIES, core.DESIGN_BASIS, STABILITY, roles.FORCE_DIAGRAM, roles.ELEVATION, roles.PRODUCT_NAME}
READ |= {roles.BASE_SLIDING, roles.OVERTURNING, roles.BEARING, roles.LAYER_SLIDING, roles.RUPTURE, roles.PULLOUT}
READ |= {roles.CONNECTION, roles.PRODUCTS, roles.LEVELS, roles.SECTIONS, roles.BILL}
TEXTS = {"ramp": RAMP} | {name: sample(name) for name in ("fhwa_lrfd", "ground_models", "lecture_23_slope")}


def reworded(data, key=""):
    """Every word of three letters or more is enciphered, except units, a verdict and the mark of a blank."""
    if isinstance(data, dict):
        return {key: reworded(item, key) for key, item in data.items()}
    if isinstance(data, list):
        return [reworded(item) for item in data]
    if key not in WORDS or not isinstance(data, str) or data in ("not given", "NOT O.K."):
        return data
    return re.sub(r"\b(?!kPa|ksf|kip|inch)[A-Za-z]{3,}", lambda word: codecs.encode(word[0], "rot13"), data)


def without_roles(data):
    if isinstance(data, dict):
        return {key: without_roles(item) for key, item in data.items() if key != "role"}
    return [without_roles(item) for item in data] if isinstance(data, list) else data


def roles_in(data, path=()):
    if isinstance(data, dict) and data.get("role") in READ:
        yield path, data["role"]
    for key, item in data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ():
        yield from roles_in(item, (*path, key))


def selected(whole):
    report = Report(whole)
    book = openpyxl.load_workbook(io.BytesIO(render_xlsx(report)))
    return {
        "factors of safety": list(presentation_of(whole).sections_figures(report.shown)),
        "summary": [(row.section, row.id) for row in report.summary.governing.shown],
        "order of print": [(item["kind"], item["section"]) for item in Outline(report.shown, "standard")],
        "sheets": [sheet.number for sheet in report.drawings.sheets],
        "kinds of cell": [[cell.data_type for row in sheet.iter_rows() for cell in row] for sheet in book],
        "verdicts of checks": [cell.value for cell in book["Checks"]["G"] if "!$D$1>0" in str(cell.value)],
    }


def short_section(section):
    tables = OwnTables(section)
    return [
        (block["kind"], block.get("role"), [cell.get("id") for row in block.get("rows", ()) for cell in row])
        for block in [*tables.opening(), *tables.results()]
    ]


def test_the_same_things_are_selected_when_every_caption_title_and_label_is_reworded():
    whole = record(RAMP)
    other = reworded(whole)
    assert not re.search("Cross-section|Bill of|add up|The length|Design basis", json.dumps(other))
    assert selected(other) == selected(whole)
    assert as_shown(other, "US") == reworded(as_shown(whole, "US"))
    at = [section["name"] for section in whole["sections"]].index(whole["package"]["governing"])
    tables = short_section(whole["sections"][at])
    assert short_section(other["sections"][at]) == tables
    assert {core.SECTION, roles.WORST_WEDGES, roles.GOVERNS} <= {role for _, role, _ in tables}


@pytest.mark.parametrize("name", TEXTS)
def test_an_older_record_is_given_the_roles_that_are_now_declared(name):
    whole = record(TEXTS[name])
    older = without_roles(whole)
    stored = json.dumps(older)
    declared = dict(roles_in(whole))
    assert dict(roles_in(presentation_of(older).with_roles(older))) == declared
    assert STABILITY in declared.values()
    assert json.dumps(older) == stored


@pytest.mark.parametrize("name", TEXTS)
def test_every_figure_and_table_has_a_role(name):
    blocks = [block for section in printed_sections(record(TEXTS[name])) for block in all_blocks(section["outline"])]
    assert {"role" in block for block in blocks if "caption" in block} == {True}


def test_a_load_named_like_a_part_of_the_wall_shares_its_number_only_on_an_older_drawing():
    def copings_numbered(whole):
        sheet = next(sheet for sheet in drawing_set(whole, "").sheets if sheet.kind == "Section")
        return [words.text for pane in sheet.panes for words in pane.lettering()].count("(8)")

    whole = record(project(WALLS[1], loads={"strips": [BARRIER | {"name": "Coping"}]}))
    older = {key: item for key, item in without_roles(whole).items() if key != "kinds"}
    older["program"]["version"] = "0.4.0"
    assert (copings_numbered(whole), copings_numbered(older)) == (1, 2)


@pytest.mark.parametrize(
    ("declared", "issued"),
    [(["", "", ""], [0]), (["", core.SECTION, ""], [1]), ([core.DRAWING, core.SECTION, "drawing.plan"], [0, 2])],
)
def test_which_figures_of_any_calculation_are_issued_as_drawings(declared, issued):
    calculation = footing()
    for number, role in enumerate(declared):
        drawing = cr.Drawing(f"{number}", role=role)
        drawing.line([(0, 0), (2, 1)])
        calculation.sections["Section"].figure(drawing)
    whole = calculation.record()
    assert type(presentation_of(whole)) is Presentation
    assert [sheet.title for sheet in drawing_set(whole, "").sheets] == [f"Section: {number}" for number in issued]


def test_checking_a_project_loads_neither_the_drawings_nor_the_workbook(tmp_path):
    path = written(tmp_path / "wall.toml", sample("fhwa_lrfd"))
    code = "import sys; from calcreport.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code, "check", path], cwd=ROOT, capture_output=True, check=True)
    loaded = done.stdout.decode().splitlines()[-1].split()
    assert "calcreport.structures.reinforced_soil.walls.wall" in loaded
    assert not [name for name in loaded if re.search(r"report\.(cad|workbook)|\.drawings|xlsxwriter|ezdxf", name)]
