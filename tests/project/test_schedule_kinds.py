"""Schedules as engineers keep them: each is read rightly, or refused with the cells and the key that settles it."""

import io
import zipfile

import openpyxl
import pytest

import calcreport as cr
from tests.project.schedules import book, brief, read
from tests.support import DATA, libreoffice, written

A, B = "0+100-0+120", "0+120-0+140"
KM = ["411+705-411+725 3", "411+725-411+745 4"]
BOTH_SIDES = [f"left {A} 3", f"left {B} 4", f"right {A} 5", f"right {B} 6"]
FILES = {
    "abbreviated_heading.csv": [f"{A} 3"],
    "average_row.xlsx": ["S1 3", "S2 5"],
    "column_numbers.csv": [f"{A} 3"],
    "ditto.csv": ["S1 3", "S2 4"],
    "error_in_serial.xlsx": ["S1 3", "S2 9", "S3 10"],
    "filled_down_formulas.xlsx": [f"{A} 5.1", f"{B} 6.1"],
    "frl_and_ogl.csv": [f"{A} 4.1"],
    "hash_names.csv": ["#1 3", "#2 4", "S3 5"],
    "hidden_row.xlsx": ["S1 3", "S3 5"],
    "km_heading_above.xlsx": KM,
    "levels_at_points.csv": [f"{A} 5.1", f"{B} 6.1"],
    "merged_down.xlsx": ["S1 3", "S2 4", "S3 5"],
    "old_excel.xls": ["S1 3", "S3 5"],
    "opendocument.ods": ["S1 3", "S3 5"],
    "range_in_one_cell.csv": [f"{A} 3"],
    "remark_first.csv": ["S1 3", "S2 9", "S3 5"],
    "second_table.csv": ["L1 4", "R1 7"],
    "sheet_per_side.xlsx": [f"left {A} 3", f"right {A} 7"],
    "side_column.csv": BOTH_SIDES,
    "sides_abreast.xlsx": [f"left {A} 3", f"right {A} 5"],
    "sides_as_subcolumns.xlsx": BOTH_SIDES,
    "two_row_heading.xlsx": KM,
}
HEAD = "From,To,Height (m),Embedment (m)\n"
TWO = HEAD + "0+100,0+120,3,1\n0+120,0+140,4,1\n"


def kept(name):
    return (DATA / "schedules" / name).read_bytes()


@pytest.mark.parametrize("name", FILES)
def test_each_kept_schedule(name):
    walls, _ = read(kept(name))
    assert brief(walls) == FILES[name]
    assert {wall["embedment"] for wall in walls} == {"1 m"}


def test_a_merged_cell_reaches_all_its_rows():
    for wall in read(kept("merged_down.xlsx"))[0]:
        assert (wall["loads"]["traffic"], wall["soil"]["foundation"]["friction_angle"]) == ("40 kPa", "22 deg")


def test_a_second_table_has_its_own_headings():
    assert read(kept("second_table.csv"))[0][1]["reinforcement_length"] == "5 m"


@pytest.mark.parametrize("name", ["hidden_row.xlsx", "old_excel.xls", "opendocument.ods"])
def test_a_hidden_row_is_named_with_what_was_done(name):
    assert 'Warning: Sheet S, row 3: hidden, so "S2 old" is left out' in read(kept(name))[1]
    walls, account = read(kept(name), use_hidden_rows=True)
    assert len(walls) == 3 and "row 3: hidden, and used" in account


@pytest.mark.parametrize("format", ["xls", "ods"])
def test_other_workbooks_keep_their_merges_errors_and_formulas(tmp_path, format):
    rows = [
        ["Name", "Height (m)", "Embedment (m)"],
        ["S1", "=1+2", 1],
        ["S2", 4],
        ["S3", "=1/0", 1],
        [None, '=IF(1,"")'],
    ]
    content = libreoffice(written(tmp_path / "s.xlsx", book(["C2:C3"], Wall=rows)), format).read_bytes()
    with pytest.raises(cr.ProjectError, match=r"^[^\n]*cell B4: height: this holds the error value #DIV/0![^\n]*$"):
        read(content)
    assert [(wall["height"], wall["embedment"]) for wall in read(content, range="A1:C3")[0]] == [
        ("3 m", "1 m"),
        ("4 m", "1 m"),
    ]


def test_the_roads_level_does_not_count_the_crust_twice():
    assert brief(read(kept("frl_and_ogl.csv"), crust=0.6)[0]) == [f"{A} 3.5"]
    assert brief(read(kept("levels_at_points.csv"), crust=0.6)[0]) == FILES["levels_at_points.csv"]


def test_levels_at_points_are_kept():
    first, _ = read(kept("levels_at_points.csv"))[0]
    assert (first["top_levels"], first["ground_levels"]) == (["103.2 m", "104.2 m"], ["100.1 m"] * 2)


SETTLED = {
    "two revisions": (
        kept("two_revisions.xlsx"),
        r'"R0 \(superseded\)" and "R1".*sheet = ',
        {"sheet": "r1"},
        [f"{A} 7"],
    ),
    "no unit": (kept("decimal_km.csv"), "cell A2: .*no unit.*chainage_unit", {"chainage_unit": "km"}, KM),
    "two heights": (
        kept("height_over_two_columns.xlsx"),
        "C1 and D1 .*columns = ",
        {"columns": {"height": "D"}},
        [f"{A} 5", f"{B} 6"],
    ),
    "two sides": (
        kept("height_over_two_columns.xlsx"),
        "left_height",
        {"columns": {"left_height": "C", "right_height": "D"}},
        BOTH_SIDES,
    ),
    "decimal comma in km": (
        "From;To;Height (m);Embedment (m)\n411,705;411,725;3;1",
        "chainage_unit",
        {"chainage_unit": "km"},
        KM[:1],
    ),
    "comma either way": (
        HEAD + '"411,705","411,725",3,1',
        "cell A2: .*could mean.*decimal_mark",
        {"decimal_mark": "point"},
        KM[:1],
    ),
    "metres under km": (
        "From (km),To (km),Height (m),Embedment (m)\n411705,411725,3,1",
        "chainage_unit",
        {"chainage_unit": "m"},
        KM[:1],
    ),
    "strange headings": (
        "A,B,Rise,Depth\n0+100,0+120,3,1",
        "no header.*columns = ",
        {"columns": {"chainage_from": "A", "chainage_to": "B", "height": "rise", "embedment": "D"}, "length_unit": "m"},
        [f"{A} 3"],
    ),
    "no headings": (
        "0+100,0+120,3,1",
        "no header",
        {
            "range": "A1:D1",
            "columns": {"chainage_from": "A", "chainage_to": "B", "height": "C", "embedment": "D"},
            "length_unit": "m",
        },
        [f"{A} 3"],
    ),
    "two grounds": (
        "From,To,FRL,OGL,EGL,Embedment (m)\n0+100,0+120,104,100,101,1",
        "D1 and E1.*ground_level",
        {"columns": {"ground_level": "EGL"}},
        [f"{A} 4"],
    ),
    "height against levels": (
        "Name,Top level,OGL,Ht (m),Embedment (m)\nS,104,100,4,1",
        "cell D2: .*5.000.*ignore",
        {"ignore": ["Ht (m)"]},
        ["S 5"],
    ),
    "a table twice": (
        TWO + "\nAs revised\n" + TWO.replace(",3,", ",5,"),
        "cell A7: .*overlaps",
        {"range": "A6:D"},
        [f"{A} 5", f"{B} 4"],
    ),
    "sheets in sequence": (
        book(One=[HEAD.split(","), ["0+100", "0+120", 3, 1]], Two=[HEAD.split(","), ["0+120", "0+140", 4, 1]]),
        "`sheets`",
        {"sheets": ["One", "Two"]},
        [f"{A} 3", f"{B} 4"],
    ),
}


@pytest.mark.parametrize(("content", "message", "keys", "walls"), SETTLED.values(), ids=SETTLED)
def test_two_readings_are_refused_and_the_key_settles_them(content, message, keys, walls):
    with pytest.raises(cr.ProjectError, match=message):
        read(content)
    assert brief(read(content, **keys)[0]) == walls


OTHERS = {
    "banners": (
        HEAD + "L.H.S.\n0+100,0+120,3,1\n0+120,0+140,4,1\nRight hand side\n0+100,0+120,5,1\n0+120,0+140,6,1",
        BOTH_SIDES,
    ),
    "titles": (f"RE wall, LHS\n{TWO}\nRE wall (RHS)\n" + TWO.replace(",3,", ",5,").replace(",4,", ",6,"), BOTH_SIDES),
    "side written once": (
        "Side," + HEAD + "L,0+100,0+120,3,1\n,0+120,0+140,4,1\nR,0+100,0+120,5,1\n-do-,0+120,0+140,6,1",
        BOTH_SIDES,
    ),
    "both sides": ("Side," + HEAD + "B/S,0+100,0+120,3,1", [f"left {A} 3", f"right {A} 3"]),
    "sides in the headings": (
        "From,To,Ht. LHS (m),Ht. RHS (m),Embedment (m)\n0+100,0+120,3,-,1\n0+120,0+140,,6,1",
        [f"left {A} 3", f"right {B} 6"],
    ),
    "levels under sides": (
        ",LHS,,RHS,,\nCh.,FRL,OGL,FRL,OGL,Embedment (m)\n0+100,103,101,104,100,1\n0+120,102,101,103,100,1",
        [f"left {A} 3", f"right {A} 5"],
    ),
    "heights at both ends": ("Chainage,,Height (m),,Embedment (m)\nFrom,To,Start,End,\n0+100,0+120,2,3,1", [f"{A} 3"]),
    "ranges": ("Chainage,Height (m),Embedment (m)\nKm 411.705 - 411.725,3,1\nCh. 411/725–411/745,4,1", KM),
    "from and length": ("From,Length (m),Height (m),Embedment (m)\n0+100,20,3,1", [f"{A} 3"]),
    "unit in the title": (
        "All chainages are in km; all dimensions in mm\nFrom,To,Height,Embedment\n411.705,411.725,3000,1000",
        KM[:1],
    ),
    "points between thousands": ("From (m);To (m);Height (m);Embedment (m)\n1.100,5;1.140;3;1", ["1+100.5-1+140 3"]),
    "a code fence": (f"```csv\n{TWO}```\n", [f"{A} 3", f"{B} 4"]),
    "exposed height": ("Name,Height above ground (m),Embedment (m)\nS,2,1", ["S 3"]),
    "height up to the road": ("Name,FRL,NGL,Height (m),Embedment (m)\nS,103,100,3,1", ["S 4"]),
    "bare ditto marks": ('Name,Height (m),Embedment (m)\nS1,3,1\nS2,","\nS3,5,"', ["S1 3", "S2 3", "S3 5"]),
    "points that descend": ("Chainage,Height (m),Embedment (m)\n0+140,4,1\n0+120,3,1\n0+100,0,1", [f"{A} 3", f"{B} 4"]),
    "a bridge between points": (
        "Chainage,Height (m),Embedment (m)\n0+100,3,1\n0+120,3,1\n0+130,NIL,\n0+140,4,1\n0+160,4,1",
        [f"{A} 3", "0+140-0+160 4"],
    ),
    "another table below": (TWO + "\nItem,Unit,Quantity,Rate\nGrid,sqm,40,180", [f"{A} 3", f"{B} 4"]),
    "a name like a total": ("Name," + HEAD + "Total petrol pump,0+100,0+120,3,1\nTotal,0+100,0+120,3,", [f"{A} 3"]),
    "a hidden column": (
        book(hide=["B"], S=[["Name", "Height (m)", "Height (m)", "Embedment (m)"], ["S", 9, 3, 1]]),
        ["S 3"],
    ),
}


@pytest.mark.parametrize(("content", "walls"), OTHERS.values(), ids=OTHERS)
def test_others_of_the_same_kinds(content, walls):
    assert brief(read(content)[0]) == walls


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (
            "2+000,2+300,3,1\n2+030,2+060,3,1",
            "cell A3: 2\\+030 to 2\\+060 overlaps 2\\+000 to 2\\+300, which ends in cell B2",
        ),
        ("2+000,2+030,3,1\n2+300,2+060,3,1", "cell B3: 2\\+300 to 2\\+060 runs backward"),
        ("2+000,2+030,3,1\n,,3,1", "cell A3: this row has no name and no chainages"),
        ("2+000,,3,1", "cell B2: chainage to: this is missing"),
        ("2+000,2+030,#REF!,1", "cell C2: height: this holds the error value #REF!"),
        ("2+000,2+030,3,-do-", "cell D2: embedment: this holds a ditto mark with nothing above"),
        ("2+000,2+030,,1", "cell C2: there is no height"),
    ],
)
def test_a_slip_is_an_error_at_its_cell(rows, message):
    with pytest.raises(cr.ProjectError, match=message):
        read(HEAD + rows)


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        ("2+000,2+030,3,1\n2+050,2+060,3,1", "a gap of 20 m, from 2+030 to 2+050"),
        ("2+000,2+010,4.4,1\n2+010,2+020,6.4,1\n2+020,2+030,4.8,1", "6.4 m in cell C3 is far from both"),
        ("2+000,2+010,3,1\n2+010,2+020,3,1\n2+020,2+300,3,1", "is 280 m long, where most sections are 10 m"),
        ("2+000,2+030,3,1\n2+030,2+040,-,", "Row 3: no wall"),
    ],
)
def test_what_deserves_a_look_is_a_warning(rows, warning):
    assert any(line.startswith("Warning") and warning in line for line in read(HEAD + rows)[1].splitlines())


def with_rows(content, xml):
    """A workbook with more rows at the end of its sheet."""
    source, buffer = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package:
        for name in source.namelist():
            package.writestr(name, source.read(name).replace(b"</sheetData>", xml + b"</sheetData>"))
    return buffer.getvalue()


def test_formatting_down_to_the_last_row_is_no_data_but_a_value_there_is():
    content = book(S=[HEAD.split(","), ["0+100", "0+120", 3, 1]])
    styled = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (row, row) for row in (*range(3, 30_000), 1_048_576))
    assert brief(read(with_rows(content, styled))[0]) == [f"{A} 3"]
    far = with_rows(content, b'<row r="1048576"><c r="A1048576"><v>1</v></c></row>')
    for beyond in (far, HEAD + "0+100,0+120,3,1\n" * 20_000):
        with pytest.raises(cr.ProjectError, match="limit of 20000 rows"):
            read(beyond)
    assert len(read(far, range="A1:D9")[0]) == 1


def test_one_windows_letter_does_not_garble_the_rest():
    with pytest.warns(cr.CalcReportWarning, match="not UTF-8"):
        walls, account = read("Name,Height (m),Embedment (m)\nCafé,3,1\n".encode() + "Côte,4,1".encode("cp1252"))
    assert brief(walls) == ["Café 3", "Côte 4"] and "Windows-1252" in account


SIZED = "From,To,Height (m)\n0+100,0+120,3\n0+120,0+140,4\n"
TRIED = {
    "a heading over two chainages": ("Chainage,,Height (m)\n0+100,0+120,3", [f"{A} 3"], ""),
    "with to between": ("Chainage,,,Height (m)\n0+100,to,0+120,3", [f"{A} 3"], ""),
    "a note between points": (
        "Ch.,Height (m)\n0+100,3\n0+120,3\nBridge portion\n0+160,4\n0+180,4",
        [f"{A} 3", "0+160-0+180 4"],
        "start afresh",
    ),
    "far points": (
        "Ch.,Height (m)\n0+100,3\n0+120,3\n0+520,3\n0+540,3",
        [f"{A} 3", "0+120-0+520 3", "0+520-0+540 3"],
        "400 m long",
    ),
    "one side's total": (
        "LHS,,,RHS,,\nFrom,To,Height (m),From,To,Height (m)\n0+100,0+120,3,0+100,0+120,5\nTotal,,,0+120,0+140,6",
        [f"left {A} 3", *BOTH_SIDES[2:]],
        "",
    ),
    "both sides in the title": (f"RE WALL (BOTH SIDES)\n{SIZED}", [f"{A} 3", f"{B} 4"], 'side = "both"'),
    "a weighted average": ("Section,Height (m)\nW1,4\nWeighted average,4", ["W1 4"], ""),
    "marked deleted": ("Name,Height (m),Remarks\nW1,4,Deleted", ["W1 4"], 'marked "Deleted", and used'),
    "sides under another heading": (
        "Location,From,To,Height (m)\nLHS,0+100,0+120,3\nRHS,0+100,0+120,5",
        BOTH_SIDES[::2],
        "",
    ),
    "sides in names": ("Name,Height (m)\nLHS-1,3\nRHS-1,5", ["left LHS-1 3", "right RHS-1 5"], ""),
    "lettered bands": (
        "No,From,To,Height (m)\nA,Left hand side (A1 approach)\n1,0+100,0+120,3\nB,RHS\n1,0+100,0+120,5",
        BOTH_SIDES[::2],
        "",
    ),
    "a wild last height": (f"{SIZED}0+140,0+160,44", [f"{A} 3", f"{B} 4", "0+140-0+160 44"], "far above"),
    "numbered notes": (f"{SIZED}Notes:\n1,Heights are above the pad", [f"{A} 3", f"{B} 4"], ""),
    "a unit below": (SIZED.replace(" (m)", "") + "All dimensions are in metres", [f"{A} 3", f"{B} 4"], ""),
}


@pytest.mark.parametrize(("content", "walls", "warning"), TRIED.values(), ids=TRIED)
def test_loosely_kept_tables(content, walls, warning):
    found, account = read(content, embedment="1 m")
    assert brief(found) == walls
    assert warning in account.partition("Warning")[2] if warning else "Warning" not in account


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("From,To,Height (m),\n0+100,0+120,3,4", "C1 and D1 could both be the height"),
        ("From,To,Height (m),\n,,As per DPR,As per site\n0+100,0+120,3,4", "C2 and D2 could both be the height"),
        ("Chainage,Length (m),Height (m)\n0+100,20,3\n0+120,20,4", "a section that starts there, or a point"),
        ("Name,Height (m)\nW1,4\nW2,5\n,9", "if it is a total, label it so"),
    ],
)
def test_loosely_kept_tables_with_two_readings(content, message):
    with pytest.raises(cr.ProjectError, match=message):
        read(content, embedment="1 m")


def test_a_row_that_is_struck_through_is_left_out_and_named():
    workbook = openpyxl.load_workbook(io.BytesIO(book(S=[["Name", "Height (m)"], ["Old", 9], ["New", 4]])))
    for cell in workbook["S"][2]:
        cell.font = openpyxl.styles.Font(strike=True)
    workbook.save(content := io.BytesIO())
    walls, account = read(content.getvalue(), embedment="1 m")
    assert brief(walls) == ["New 4"] and 'row 2: struck through, so "Old" is left out' in account
