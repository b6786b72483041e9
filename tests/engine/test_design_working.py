"""Parts in N and mm, empirical formulas, choices, look-ups and factors of safety, in every output."""

import io
import json
import math
import re
import zipfile
from functools import cache

import numpy as np
import pytest

import calcreport as cr
from calcreport.archive.recompute import inconsistencies
from calcreport.record.graph import RecordedGraph
from calcreport.record.validation import parse_record
from calcreport.report.content.formulas import set_numbers
from calcreport.report.content.us_units import as_shown
from calcreport.report.html.dialect import HTML
from calcreport.review.compare import compare
from calcreport.review.diff import diff, diff_text
from tests.calculator import gives, key_in, read_from_page
from tests.engine.concrete import DEPTH, SHEAR, slab
from tests.report.test_office_files import cells, recalculated
from tests.support import CLAUSE, new_sheet, rendered, run, written


@cache
def record(**changes):
    return slab(**changes).record()


def shown(**changes):
    return as_shown(record(**changes))["sections"][0]


def words(record):
    page = re.sub(r"<(script|style).*?</\1>", "", cr.render_html(record), flags=re.DOTALL)
    return " ".join(re.sub(r"<[^>]+>", "", page).split())


def test_results_are_those_worked_by_hand_and_are_stored_in_kn_and_m():
    section = record()["sections"][0]
    values = {id: value["value"] for id, value in section["values"].items()}
    assert values["M_lim"] == pytest.approx(0.138 * 35 * 1000 * 135**2 / 1e6)
    assert values["f_cr"] == pytest.approx(700 * math.sqrt(35))
    # 0.62% is 0.48 of the way from 0.5% to 0.75%, and 35 MPa is half way from 30 to 40.
    assert values["tau_c"] == pytest.approx(1000 * (0.505 + 0.48 * 0.09))
    assert (values["k"], values["s"], values["singly"]) == (1.3, pytest.approx(0.405), 1)
    assert section["checks"]["shear"]["safety"]["value"] == pytest.approx(1.3 * 0.5482 * 135 / 40)
    plain = record(units="kN, m")["sections"][0]
    assert (plain["values"], plain["checks"]) == (section["values"], section["checks"])


@pytest.mark.parametrize(
    "line",
    [
        "0.138 × 35 × 1000 × 1352 = 88026750 N·mm = 88.03 kN·m",
        "In this part, numbers are substituted in N, mm and N/mm².",
        "A part or a line that is worked in other units names them.",
        "0.7 × √35 = 4.141 MPa = 4141.26 kPa",
        "This empirical formula takes fck in MPa, and gives its result in MPa.",
        "135 + 25 mm = 160 mm",
        "sides in N·mm",
        "Since Mlim ≥ M, that is, 88026750 ≥ 40000000,it is singly reinforced.",
        "Since d &gt; 80 mm, that is, 135 &gt; 80 mm,and 3 · d ≤ 450 mm",
        "In the table, pt = 0.62 % is interpolated between the rows for 0.5 and 0.75.",
        "0.15 or less0.280.290.30",
        "factor of safety 2.40",
        "Drawing S-12",
    ],
    ids=lambda line: line[:20].encode("ascii", "ignore").decode(),
)
def test_the_page_says(line):
    assert line.replace(" ", "") in words(record()).replace(" ", "")


@pytest.mark.parametrize(
    ("units", "part"), [(None, "N, mm"), (None, "kN, m"), (None, "MN, cm"), (None, "mm, kN, day"), ("US", "N, mm")]
)
def test_every_line_can_be_redone_from_the_page_and_from_the_values_shown(units, part):
    section = as_shown(record(units=part) | {"units": units})["sections"][0]
    lines = [(value, value["numbers"]) for value in section["values"].values() if "numbers" in value]
    conditions = [one for value in section["values"].values() for one in value["display"]["conditions"]]
    for one in (*section["checks"].values(), *conditions):
        lines += [(one[side], one["numbers"]) for side in ("left", "right")]
        assert eval(f"{key_in(one['left']['substituted'])} {one['relation']} {key_in(one['right']['substituted'])}")
    assert len(lines) == 27
    for line, numbers in lines:
        on_page = set_numbers(line["expression"], lambda id, numbers=numbers: (numbers[id], ""), HTML).text
        assert gives(line["substituted"], line["printed"]) and gives(read_from_page(on_page), line["printed"]), line
    graph = RecordedGraph(section)
    for id, entry in graph.entries.items():
        assert graph.redo(id, graph.numbers) == pytest.approx(entry.get("value", entry.get("utilisation")), rel=1e-6)


def test_feet_and_kips_leave_no_word_of_n_and_mm():
    assert "substituted in N" not in words(record() | {"units": "US"})


def test_feet_and_kips_convert_units_of_concrete_design_with_their_headings():
    calculation, sheet = new_sheet()
    values = [sheet.input(id, "Given", text) for id, text in (("w", "10 N/mm"), ("f", "1 MPa"), ("p", "2 %"))]
    sheet.table("Given", ["w", "f", "p"], [values])
    table = as_shown(calculation.record() | {"units": "US"})["sections"][0]["outline"][-1]
    found = [(cell["text"], column["unit"]) for cell, column in zip(table["rows"][0], table["columns"], strict=True)]
    assert found == [("0.6852", "kip/ft"), ("20.89", "ksf"), ("2", "%")]


def test_a_part_can_work_in_years():
    calculation, sheet = new_sheet()
    part = sheet.part("Consolidation", units="kN, m, year")
    c_v, H = part.input("c_v", "Coefficient", "2 m2/year"), part.input("H", "Path", "3 m")
    part.step("t", "Time", 0.848 * H**2 / c_v, "year", CLAUSE)
    step = as_shown(calculation.record())["sections"][0]["values"]["t"]
    assert (step["substituted"], step["printed"], step["unit"]) == ("0.848 * 3^2 / 2", "3.816", "year")


def test_a_value_in_two_units_in_one_formula_keeps_its_conversion():
    calculation, sheet = new_sheet()
    d, phi = sheet.input("d", "Depth", "200 mm"), sheet.input("phi", "Angle", "30 deg")
    sheet.step("x", "Mixed", d * cr.sqrt(200 / d.number_in("mm")) * phi.number_in("rad"), "m", CLAUSE)
    step = as_shown(calculation.record())["sections"][0]["values"]["x"]
    assert step["substituted"].startswith("0.2 * sqrt(200 / (0.2 / 0.001)) * (30 / 57.29")
    assert step["value"] == pytest.approx(0.2 * math.pi / 6)


CHANGES = [
    {"d": 135, "f_ck": 35, "A_st": 837},
    {"d": 200, "f_ck": 22, "A_st": 400},
    {"d": 100, "f_ck": 50, "A_st": 1000},
    {"d": 300, "f_ck": 20, "A_st": 100},
    {"d": 70, "f_ck": 30, "A_st": 900},
]


@pytest.mark.parametrize("change", CHANGES, ids=lambda change: str(change["d"]))
def test_the_workbook_and_evaluate_follow_a_change_across_rows_and_formulas(tmp_path, change):
    typed = {"d": f"{change['d']} mm", "f_ck": f"{change['f_ck']} MPa", "A_st": f"{change['A_st']} mm2"}
    section, sheet = shown(**typed), slab().sections["Section"]
    book = recalculated(
        written(tmp_path / "slab.xlsx", rendered(record(), "xlsx")), change | {"f_ck": 1000 * change["f_ck"]}
    )
    steps = {id: value["value"] for id, value in section["values"].items() if value["kind"] == "step"}
    assert cells(book, "Steps Section", 3) == pytest.approx(steps | dict.fromkeys(section["unsolved"], "#N/A"))
    # At 70 mm the section is no longer singly reinforced, and at 200 mm it is no longer thin.
    passed = "RUN CALCREPORT AGAIN" if change["d"] in (70, 200, 300) else "O.K."
    checks = section["checks"]
    assert cells(book, "Checks", 6) == {id: passed if checks[id]["status"] == "pass" else "NOT O.K." for id in checks}
    assert cells(book, "Checks", 9)["shear"] == pytest.approx(checks["shear"].get("safety", {}).get("value"))
    arrays = {"d": [change["d"] / 1000], "f_ck": [1000 * change["f_ck"]], "A_st": [change["A_st"] / 1e6]}
    stored = record(**typed)["sections"][0]["values"]
    expected = stored["tau_c"]["value"] * stored["s"]["value"] if "tau_c" in stored else math.nan
    assert (sheet["tau_c"] * sheet["s"]).evaluate(arrays) == pytest.approx([expected], nan_ok=True)


@pytest.mark.parametrize(
    ("between", "expected"),
    [
        ("interpolate", [None, 10, 12.5, 20, 35, 50, None]),
        ("lower", [None, 10, 10, 20, 20, 50, None]),
        ("higher", [None, 10, 20, 20, 50, 50, None]),
        ("refuse", [None, 10, None, 20, None, 50, None]),
    ],
)
def test_each_way_of_reading_a_table(tmp_path, between, expected):
    table = cr.CodeTable(
        "T", CLAUSE, "kPa", rows=cr.Axis("Depth", "m", [0.1, 0.3, 0.7], between=between), values=[10, 20, 50]
    )
    calculation, sheet = new_sheet()
    # 0.1 + 0.2 is a little more than 0.3 in binary.
    for at, depth in enumerate([0.0999, 0.1, 0.15, 0.1 + 0.2, 0.5, 0.7, 0.7001]):
        sheet.part("", units="N, mm").look_up(
            f"q_{at}", "Read", table, sheet.input(f"z_{at}", "Depth", depth, unit="m")
        )
    read = [sheet[f"q_{at}"] for at in range(7)]
    assert [one.value if one.solved else None for one in read] == pytest.approx(expected)
    stored = calculation.record()
    assert calculation.status == "fail" and inconsistencies(stored) == []
    assert words(stored).count("T, in kPa") == 1 and "outside the table, which runs from 0.1 to 0.7 m" in words(stored)
    steps = cells(recalculated(written(tmp_path / "t.xlsx", rendered(stored, "xlsx")), {}), "Steps Section", 3)
    assert [steps[one.id] for one in read] == pytest.approx([one or "#N/A" for one in expected])


def test_a_table_that_cannot_be_read_prints_no_interpolation():
    assert "Depth factorkNo solution:" in words(record(d="70 mm")).replace("k No", "kNo")


def test_a_choice_needs_only_the_formula_that_applies():
    sheet = new_sheet()[1]
    x = sheet.input("x", "Number", -4)
    root = sheet.choose("r", "Root", [(x >= 0, cr.sqrt(x))], "", CLAUSE, otherwise=cr.sqrt(-x))
    assert root.value == 2 and list(root.evaluate({"x": [-9, 16]})) == [3, 4]
    none = sheet.choose("n", "None", [(x > 0, x)], "", CLAUSE)
    undefined = sheet.choose("u", "Undefined", [(cr.sqrt(x) > 1, 1)], "", CLAUSE, otherwise=2)
    assert (none.solved, undefined.solved) == (False, False)
    assert np.isnan(undefined.evaluate({"x": [-1, 4]})).tolist() == [True, False]


def test_a_condition_is_printed_with_the_digits_that_make_it_true():
    calculation, sheet = new_sheet()
    x = sheet.step("x", "Just over", sheet.input("a", "Given", 3.00001) / 3, "", CLAUSE)
    assert sheet.decide("over", "Limit", x <= 1, CLAUSE, then="it is within", otherwise="it is over") is False
    assert "that is, 1.000003 &gt; 1,it is over." in words(calculation.record())


def test_what_is_written_wrongly_is_refused():
    sheet = new_sheet()[1]
    d, other = sheet.input("d", "Depth", "1 m"), new_sheet()[1].input("e", "Foreign", "1 m")
    axis = cr.Axis("Depth", "m", [1, 2])
    for message, wrong in {
        "Name a force": lambda: sheet.part("", units="N"),
        "cannot be shown in": lambda: sheet.part("", units="N, mm, m"),
        "number_in": lambda: cr.empirical(cr.sqrt(d), "MPa"),
        "has no number in": lambda: d.number_in("MPa"),
        "must be a comparison": lambda: sheet.choose("x", "X", [(True, d)], "m", CLAUSE),
        "comes out as m2": lambda: sheet.choose("x", "X", [(d > 0, d)], "m", CLAUSE, otherwise=d * d),
        "another section": lambda: sheet.look_up("x", "X", DEPTH, other),
        "Concrete grade": lambda: sheet.look_up("x", "X", SHEAR, d),
        "each greater": lambda: cr.Axis("Depth", "m", [2, 1]),
        "needs 2 rows": lambda: cr.CodeTable("T", CLAUSE, "", rows=axis, values=[1]),
        "finite numbers": lambda: cr.CodeTable("T", CLAUSE, "", rows=axis, values=[1, None]),
        "must be a plain number": lambda: sheet.check("c", "C", cr.with_margin(d > 0, d, d * d), CLAUSE),
        "Only an input": lambda: sheet.set_source(sheet.step("s", "S", d, "m", CLAUSE), "A report"),
    }.items():
        with pytest.raises(cr.CalcReportError, match=message):
            wrong()


def test_a_factor_of_safety_is_never_printed_as_more_than_it_is():
    calculation, sheet = new_sheet()
    a, b = sheet.input("a", "Demand", 1), sheet.input("b", "Capacity", 1.2)
    assert sheet.check("c", "C", cr.with_margin(a <= b, a, b, 1.5), CLAUSE).factor_of_safety == 1.2
    assert sheet.check("d", "D", cr.factor_of_safety(b, a, 1.5), CLAUSE).status == "fail"
    assert calculation.record()["sections"][0]["checks"]["c"]["safety"]["printed"] == "1.20"


def test_word_has_the_same_working():
    xml = zipfile.ZipFile(io.BytesIO(rendered(record(), "docx"))).read("word/document.xml").decode()
    text = re.sub(r"<[^>]+>|\s", "", xml)
    for line in (
        "0.138×35×1000×1352",
        "88026750N·mm",
        "88.03kN·m",
        "takesfckinMPa",
        "Sinced&gt;80mmthatis,135&gt;80mm",
    ):
        assert line in text
    assert "itissinglyreinforced." in text


def test_explain_diff_and_compare_speak_in_the_units_of_the_page(tmp_path, capsys):
    assert run("explain", written(tmp_path / "slab.json", json.dumps(record())), "bending") == 0
    explained = capsys.readouterr().out
    assert "0.138 * 35 * 1000 * 135^2 = 88026750 N·mm" in explained and "-2.00%  d = 135 mm" in explained
    changes = diff(record(), record(d="70 mm"))
    assert "d: 135 mm -> 70 mm" in diff_text(changes)
    assert "it is not" in [one["new_text"] for one in changes["sections"][0]["results"]]
    assert not diff(as_shown(record()), as_shown(record(units="kN, m")))["differs"]
    # With 150 mm for d, the moment is 0.138 × 35 × 1000 × 150² and the spacing 450 mm.
    claims = written(tmp_path / "theirs.csv", "id,value,unit\nd,150,\nM_lim,108.7,kN m\ns,0.45,m\nM,40,\nf_cr,4.5,\n")
    found = {one.id: one.finding for one in compare(record(), claims)}
    assert found == {"d": "other input", "M_lim": "follows", "s": "follows", "M": "agrees", "f_cr": "slip"}


def altered(id, change):
    stored = json.loads(json.dumps(record()))
    change(stored["sections"][0]["values"][id])
    return parse_record(json.dumps(stored).encode(), "slab.json")


def test_a_record_must_print_the_formula_and_the_table_that_it_uses():
    assert inconsistencies(altered("s", lambda step: None)) == []
    for id, change in [
        ("s", lambda step: step["choice"].update(applies=0)),
        ("s", lambda step: step.update(expression=["*", 2.0, "d"])),
        ("k", lambda step: step.update(expression=1.2)),
        ("k", lambda step: step["lookup"]["table"]["values"].reverse()),
    ]:
        assert f": {id} " in inconsistencies(altered(id, change))[0]
    for id, change in [
        ("s", lambda step: step["choice"].update(applies=7)),
        ("s", lambda step: step["choice"].pop("applies")),
        ("s", lambda step: step["choice"]["cases"][0].update(expression="missing")),
        ("k", lambda step: step["lookup"]["table"]["values"].pop()),
        ("D", lambda step: step.update(display={"notes": [], "conditions": [], "live": [0.16]})),
        ("f_cr", lambda step: step["expression"][-1].__setitem__(3, "psi")),
    ]:
        with pytest.raises(cr.ProjectError, match="not a whole calcreport record"):
            altered(id, change)


def test_the_trace_shows_the_lines_of_the_page(page, tmp_path):
    page.goto(written(tmp_path / "slab.html", cr.render_html(record())).as_uri())
    for id, line in {
        "M_lim": "0.138 × 35 × 1000 × 135",
        "s": "that is, 135 > 80",
        "f_cr": "takes fck in MPa",
        "singly": "it is singly reinforced",
    }.items():
        page.click(f'.step[data-id="{id}"] > p')
        page.locator(".lines", has_text=line).wait_for()
