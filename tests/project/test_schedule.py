import io
import re

import openpyxl
import pytest

import calcreport as cr
from tests.support import faults, record, run, soil_project, written
from tests.walls.projects import project, wall

PLAIN = "name,chainage from,chainage to,height (m),embedment (m)\nS1,411+935,411+955.5,7.105,1\n"


def workbook(*rows):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["A cover sheet"])
    sheet = book.create_sheet("Wall")
    for row in rows:
        sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


@pytest.fixture
def read(tmp_path):
    def walls(content, **schedule):
        (tmp_path / "sections.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        (tmp_path / "wall.toml").write_text(project(walls=None, schedule={"file": "sections.csv"} | schedule))
        return soil_project(tmp_path / "wall.toml", "edit").walls

    return walls


KEPT = [
    PLAIN,
    PLAIN.encode("utf-16"),
    "Wall on NH-8;;\n\nSection;Ch. From;Ch. To;Height [m];Embedment "
    "[m];Remarks\n;;;;\nS1;411+935;411+955,5;7,105;1,0;x\nTotal;;;7,1;\n",
    "Sr. No.\tName\tFrom\tTo\tHeight\tEmbedment\n\t\t\t\t(mm)\t(mm)\n1\tS1\t411935\t411955.5\t7,105\t1000\n",
    "NAME,FROM (km),TO (km),Top level (m),Ground level (m),Embedment (m)\r\nS1,411.935,411.9555,251.405,245.3,1\r\n",
    "name,from,to,top RL,pad level,ground level\nS1,411+935,411+955.5,251.405,244.3,245.3\n",
    workbook(
        ["Title"],
        [],
        [None, "Name", "From", "To", "Height (m)", "Embedment (m)"],
        [None, "S1", "411+935", 411955.5, 7.105, 1],
    ),
]


@pytest.mark.parametrize("content", KEPT, ids=range(len(KEPT)))
def test_a_schedule_as_an_engineer_keeps_it(read, content):
    (wall,) = read(content)
    assert (wall.name, wall.chainage_from, wall.chainage_to) == ("S1", 411935, 411955.5)
    assert (wall.height.value, wall.embedment.value) == (7.105, 1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PLAIN.replace("7.105", "seven"), "cell D2: height: .*does not start with a number"),
        (PLAIN.replace("7.105", "7105"), "cell D2: height: .*out of range"),
        (PLAIN.replace("7.105", "7,105"), "cell F2: the row is longer"),
        (PLAIN.replace("height (m)", "height"), r'cell D2: .*"height \(m\)"'),
        (PLAIN.replace("411+935", "411+93"), "cell B2: .*three digits"),
        (PLAIN + "S1,411+925,411+935,2,1\n", "cell A3: name: .*already named"),
        (PLAIN.replace(",1\n", ",\n"), "cell E2: there is no embedment"),
        ('name,top level,ground level,embedment (m)\nS1,"1,205",1200,1\n', "cell B2: .*could mean 1.205 or 1205"),
        (
            "name,height (m),top level,ground level,embedment (m)\nS1,5,105,100,1\n",
            "cell B2: the levels give a height of 6.000",
        ),
        (
            workbook(["Name", "Height (m)", "Embedment (m)"], ["S1", "=2+3", 1]),
            "sheet Wall, cell B2: .*never calculated",
        ),
        (b"PK\x03\x04 and no more", "cannot be read as a workbook"),
        ("a,b\n1,2\n", "no header was found"),
    ],
    ids=range(12),
)
def test_an_error_names_the_cell(read, content, message):
    with pytest.raises(cr.ProjectError) as raised:
        read(content)
    assert re.search(rf"sections\.csv: .*{message}", str(raised.value))


def test_a_column_that_is_not_used_is_announced(read):
    with pytest.warns(cr.CalcReportWarning, match='"trafic \\(kPa\\)" is not used. If it is "traffic"'):
        read(PLAIN.replace("(m)\n", "(m),trafic (kPa)\n"))


def test_pads_are_stepped_down_to_whole_courses(read):
    text = "name,top level,ground level\nA,104,100\nB,104,100.5\n"
    _, higher = read(text, embedment="1 m", pad_step="0.2 m")
    assert (higher.pad, higher.height.value, higher.embedment.value) == (99.4, 4.6, 1.1)


def test_design_and_check_say_how_it_was_read_and_the_report_keeps_it(tmp_path, capsys):
    written(
        tmp_path / "s.csv", "Ch.,FRL,OGL (LHS),OGL (RHS),<i>Drain</i>\n0+100,101,100,100,x\n0+120,101.2,100,100.1,\n"
    )
    loads = {"crust_thickness": "0.4 m", "kerb_retains_crust": True}
    job = written(
        tmp_path / "job.toml", project(walls=None, loads=loads, schedule={"file": "s.csv", "embedment": "0.6 m"})
    )
    read_as = [
        'Cells A1:E3: A "Ch." is chainage; B "FRL" is road level, in m',
        "In all: 2 sections, 40 m long, 1.4 m high",
    ]
    for command, status in (
        (["check", job], 2),
        (["design", job, "--out", tmp_path / "wall.toml"], 0),
        (["check", tmp_path / "wall.toml"], 0),
    ):
        assert run(*command) == status
        said = capsys.readouterr()
        assert all(line in said.out for line in read_as) and '"<i>Drain</i>" is not used' in said.out + said.err
    assert run("build", tmp_path / "wall.toml", "--out", tmp_path, "--formats", "html,dxf") == 0
    page = (tmp_path / "wall.html").read_text(encoding="utf-8")
    assert all(
        text in page
        for text in ("How the schedule was read", read_as[1], "&lt;i&gt;Drain", "Elevation of the right side")
    )
    assert str(tmp_path) not in page and "Elevation of the right side" in (tmp_path / "wall.dxf").read_text(
        encoding="utf-8"
    )


def test_typed_walls_of_one_side_may_not_overlap_but_those_with_none_may():
    def two(**keys):
        return project(*(wall(f"S{at}", 1, chainage_from=f"2+0{at}0", chainage_to="2+300", **keys) for at in (0, 3)))

    assert 'overlaps "S0" on the left' in faults(two(side="LHS"))[0]
    assert record(two())["status"] == "pass"
