"""A kind's schema: what it reads, what it refuses, and what the report says of its inputs."""

import tomllib

import pytest

import calcreport as cr
from calcreport import Key
from calcreport.record.walking import all_blocks
from tests.support import calculate, faults, run

BEAM = """
import calcreport as cr
from calcreport import Key

CLAUSE = cr.Standard("TEST-1", "A standard made up for tests", "none").clause("1")
LOAD = {"name": Key.text("Name", "Deck"), "force": Key.quantity("Force", "10 kN", "0 kN", "1 MN")}
SCHEMA = {
    "depth": Key.quantity("Depth", "300 mm", "70 mm", "2 m", help='Overall, as "built".'),
    "loads": Key.rows("Loads", LOAD),
    "bars": Key.count("Bars", 4, 2, 20, default=2),
    "grade": Key.choice("Grade", ["M30", "M35"]),
    "precast": Key.flag("Precast", default=False),
    "copy": Key.text("Copy", "one", optional=True),
    "duct": Key.table("Duct", {"size": Key.quantity("Size", "50 mm", "0 mm", "1 m")}, optional=True),
}

def calculate(sheet, beam):
    d = sheet.input("d", "Depth", beam.depth, unit="mm")
    n = sheet.input("n", "Bars", beam.bars)
    forces = [sheet.input(f"P_{at}", load.name, load.force) for at, load in enumerate(beam.loads, 1)]
    v = sheet.factor("v", "Capacity", {"M30": "30 kN/m", "M35": "35 kN/m"}[beam.grade], CLAUSE)
    sheet.check("shear", "Shear", cr.total(forces) <= n * v * d, CLAUSE)

KIND = cr.StructureKind(key="beams", title="Beam", schema=SCHEMA, calculate=calculate, version="2.1")
"""
PROJECT = """format = 1
[project]
title = "Beams"
[[beams]]
name = "B1"
depth = "0.4 m"
grade = "m35"
loads = [{ name = "<b>Deck</b>", force = "1 t" }, { name = "Kerb", force = "4 kN", source = "Drawing 7" }]
"""


@pytest.fixture
def beams(packages):
    packages.install("beams", "1.0", {"beams": "beams:KIND"}, {"beams.py": BEAM})
    return packages


def test_a_structure_is_read_calculated_and_recorded_with_its_kind(beams):
    record = calculate(PROJECT).record()
    (section,) = record["sections"]
    assert section["checks"]["shear"]["utilisation"] == pytest.approx((9.80665 + 4) / (2 * 35 * 0.4))
    assert record["kinds"] == [
        {"key": "beams", "title": "Beam", "package": "beams", "version": "2.1", "sections": ["B1"]}
    ]
    sources = {id: section["values"][id]["clause"] for id in ("d", "n", "P_2")}
    assert sources == {"d": "Designer's input", "n": "Default value", "P_2": "Drawing 7"}
    (table,) = (block for block in all_blocks(section["outline"]) if block["kind"] == "table")
    assert ["Grade", "M35", "Designer's input"] in [[cell["text"] for cell in row] for row in table["rows"]]
    page = cr.render_html(record)
    assert "package beams, version 2.1" in page and "<b>Deck" not in page and "inputs.unused" not in section["checks"]


def test_every_input_is_used_or_named(beams):
    typed = PROJECT.replace("[[beams]]", 'structure = "Span 1"\n[[beams]]')
    typed += 'precast = true\ncopy = "two"\nduct = { size = "60 mm" }\n[unconfirmed]\n"beams.0.depth" = "0.4 m"\n'
    checks = calculate(typed).sections["B1"].checks
    assert checks["inputs.unused"].reason.endswith(": precast, copy, duct.size, project.structure.")
    assert checks["inputs.examples"].reason == "These were never confirmed: depth."


def test_the_starter_holds_every_key_and_can_be_checked(beams, tmp_path):
    assert run("init", "beam", "--out", tmp_path / "new.toml") == 0
    text = (tmp_path / "new.toml").read_text(encoding="utf-8")
    loads = [{"name": "Deck", "force": "10 kN"}]
    assert tomllib.loads(text)["beams"] == [
        {"name": "Section 1", "depth": "300 mm", "bars": 4, "grade": "M30", "precast": False, "loads": loads}
    ]
    assert "# [beams.duct]" in text and '# size = "50 mm"' in text and 'One of "M30", "M35".' in text
    assert calculate(text).sections["Section 1"].checks["shear"].utilisation == pytest.approx(10 / (4 * 30 * 0.3))


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ('"0.4 m"', '"69 mm"', '6: beams[1].depth: "69 mm" is out of range for a value of "Depth". Give a value'),
        ('"0.4 m"', "400", '6: beams[1].depth: 400 has no unit. Write it as "400 mm"'),
        ('"0.4 m"', '"4 kN"', '6: beams[1].depth: "4 kN" is not a value of "Depth"'),
        ("depth =", "dept =", '6: beams[1].dept: unknown key. Did you mean "depth"?'),
        ('depth = "0.4 m"', "", '4: beams[1].depth: this is missing. Add a line such as depth = "300 mm"'),
        ('"m35"', '"M50"', '7: beams[1].grade: "M50" is not one of M30, M35'),
        ('"m35"', '"M30"\nbars = 2.5', "8: beams[1].bars: this must be a whole number"),
        ('"m35"', '"M30"\nprecast = "yes"', "8: beams[1].precast: this must be true or false"),
        ('"m35"', '"M30"\nduct = 3', "8: beams[1].duct: this has the wrong form. Write a table with size"),
        ('force = "1 t"', 'force = "-1 t"', '8: beams[1].loads[1].force: "-1 t" is out of range'),
        ("loads = [", "loads = [] # ", "8: beams[1].loads: this is empty. Add a list of tables"),
        ("[[beams]]", "[beams]", "4: beams: this has the wrong form. Write a list of tables"),
        ("[[beams]]", "[soil]\n[[beams]]", "4: soil: this table serves only [[walls]] or [[slopes]]"),
        ("[[beams]]", "[[beam]]", '4: beam: unknown key. Did you mean "beams"?'),
    ],
)  # fmt: skip
def test_a_fault_names_its_line_and_key(beams, old, new, fault):
    (line,) = faults(PROJECT.replace(old, new))
    assert line.startswith(f"wall.toml:{fault}")


@pytest.mark.parametrize("limit", ["70 mm", "0.07 m", "2000 mm"])
def test_a_limit_is_itself_allowed(beams, limit):
    assert calculate(PROJECT.replace("0.4 m", limit)).sections["B1"]["d"].value in (0.07, 2)


def test_a_table_whose_keys_all_have_defaults_may_be_left_out(packages):
    code = BEAM.replace('"1 m")}, optional=True)', '"1 m", default="40 mm")})').replace("beam.depth", "beam.duct.size")
    packages.install("beams", "1.0", {"beams": "beams:KIND"}, {"beams.py": code})
    assert calculate(PROJECT).sections["B1"]["d"].value == 0.04


def test_two_structures_cannot_share_a_name(beams):
    (line,) = faults(PROJECT + PROJECT[PROJECT.index("[[beams]]") :])
    assert line.startswith('wall.toml:10: beams[2].name: another section is already named "B1"')


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("beam.depth", "beam.dept", 'line 18 of beams.py (AttributeError: The schema has no key "dept". Did you mean'),
        ("n * v * d", "n * v", "at line 22 of beams.py ("),
        ("    n = ", "    raise SystemExit(0)\n    n = ", "(SystemExit: 0)"),
    ],
)  # fmt: skip
def test_an_error_in_a_kinds_own_code_gives_no_verdict(packages, tmp_path, capsys, old, new, words):
    packages.install("beams", "1.0", {"beams": "beams:KIND"}, {"beams.py": BEAM.replace(old, new)})
    (tmp_path / "b.toml").write_text(PROJECT)
    assert run("build", tmp_path / "b.toml", "--out", tmp_path / "out") == 2
    message = capsys.readouterr().err
    assert '"B1" stopped on an error in the package beams 2.1' in message and words in message
    assert not (tmp_path / "out").exists()


def test_a_kind_that_makes_no_check_does_not_pass(packages):
    packages.install("beams", "1.0", {"beams": "beams:KIND"}, {"beams.py": BEAM.replace("    sheet.check(", "    (")})
    assert calculate(PROJECT).status == "not checked"


def kind(**changes):
    schema = {"depth": Key.quantity("Depth", "1 m", "0 m", "2 m")}
    return cr.StructureKind(**{"key": "beams", "title": "Beam", "schema": schema, "calculate": print} | changes)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Key.quantity("Depth", "3 m", "0 m", "2 m"), 'example of "Depth" cannot be used'),
        (lambda: Key.quantity("Depth", "1 m", 0, "2 m"), "quantities of the same kind"),
        (lambda: Key.quantity("Depth", "1 furlong", "0 m", "2 m"), 'key "Depth" cannot be made'),
        (lambda: Key.choice("Grade", "M30"), "must be a list of names"),
        (lambda: Key.choice("Grade", ["M30"], default="M40"), "cannot be used"),
        (lambda: Key("Depth"), "with Key.quantity"),
        (lambda: kind(key="Beams!"), "cannot be the key"),
        (lambda: kind(schema={"depth": "1 m"}), "dictionary of keys"),
        (lambda: kind(schema={"name": Key.flag("Named")}), 'already has the key "name"'),
        (lambda: kind(schema={"class": Key.flag("Class")}), "cannot name a key"),
        (lambda: kind(version="new"), 'such as "1.0.0"'),
        (lambda: kind(calculate=None), "must be functions"),
    ],
)
def test_a_kind_that_is_written_wrongly_says_how(make, words):
    with pytest.raises(cr.CalculationError, match=words):
        make()
