import codecs
import re
import tomllib

import pytest

import calcreport as cr
from calcreport.project.toml import KeyLines
from tests.support import faults, seismic, static
from tests.without_slips import calculate, numbers, record, section

TITLED = static(("Modular block", "Café – 32° block"))


def line_of(text, part):
    return text[: text.index(part)].count("\n") + 1


@pytest.mark.parametrize(
    "content",
    [
        codecs.BOM_UTF8 + TITLED.encode(),
        TITLED.encode("utf-16"),
        codecs.BOM_UTF16_BE + TITLED.encode("utf-16-be"),
        TITLED.encode("utf-16-le"),
        TITLED.encode("utf-32"),
        TITLED.replace("\n", "\r\n").encode(),
        TITLED.replace("\n", "\r").encode(),
        TITLED.replace(" = ", " =\u00a0").encode(),
        TITLED.replace('"block"', '"BLOCK"')
        .replace('"geogrid"', '"Geo-Grid"')
        .replace('= "GG80"', '= "gg80"')
        .encode(),
        TITLED.replace("= 1.15", '= "1,15"').encode(),
    ],
    ids=range(10),
)
def test_a_file_reads_alike_however_it_was_saved(content):
    assert calculate(content).record() == record(TITLED)


def test_windows_1252_is_read_and_the_guess_is_announced():
    with pytest.warns(cr.CalcReportWarning, match="Windows-1252"):
        assert calculate(TITLED.encode("cp1252")).record() == record(TITLED)


def test_all_faults_are_reported_at_once_with_key_and_line():
    edits = {
        "soil.reinforced.friction_angle": ('"32 deg"', '"95 deg"', "from 10 to 55 deg"),
        "loads.trafic": ("traffic =", "trafic =", 'Did you mean "traffic"?'),
        "reinforcement.creep_factor": ("creep_factor = 1.51", "creep_factor = 0.66", "from 1 to 10"),
        "walls[1].embedment": ('embedment = "1 m"', "embedment = 1", 'Write it as "1 m"'),
        "walls[1].layers[2].product": ('"0.812 m", product = "GG150"', '"0.812 m", product = "GG15"', '"GG150"?'),
        "walls[1].layers[18].elevation": ('"9.947 m"', '"11 m"', "above the top of the wall"),
    }
    text = static(*(edit[:2] for edit in edits.values()))
    found = faults(text)
    assert len(found) == len(edits)
    for fault, (key, (_, new, mend)) in zip(found, edits.items(), strict=True):
        assert fault.startswith(f"wall.toml:{line_of(text, new)}: {key}: ") and mend in fault


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2", "reads format 1, not 2"),
        ("format = 1", "", "format: this is missing"),
        ("creep_factor = 1.51\n", "", "reinforcement.creep_factor: this is missing"),
        ("creep_factor = 1.51", "creep_factor = true", "must be a reduction factor"),
        ("creep_factor = 1.51", "creep_factor = nan", "does not start with a number"),
        ("creep_factor = 1.51", "creep_factor = 1,51", "decimal point"),
        ('unit_weight = "18 kN/m3"\n', "", "soil.foundation.unit_weight: this is missing"),
        ('"30 deg"\nunit_weight = "18 kN', '"0 deg"\nunit_weight = "18 kN', "no strength"),
        ('height = "10.15 m"', "height = 10.15 m", "in quotes"),
        ('height = "10.15 m"', "height = “10.15 m”", "curly quotes"),
        ('height = "10.15 m"', 'height = "10.15 m"\nheight = "9 m"', "given twice"),
        ('embedment = "1 m"', 'embedment = "11 m"', "buries"),
        ('"0.812 m"', '"203 mm"', "already at"),
        ('offset = "0.8 m"', 'offset = "0 m"', "centre of the strip"),
        ('type = "block"', 'type = "blok"', 'Did you mean "block"?'),
        ("[[walls]]", "[walls]", "[[walls]]"),
        ("[loads]", "[seismic]\n[loads]", "exactly one of"),
        ("[loads]", '[seismic]\nzone = "III"\nperiod = "1 s"\n[loads]', "also needs"),
        ("[loads]", '[office]\nlogo = "wall.toml"\n[loads]', "PNG or JPEG"),
        ("[loads]", '[office]\nlogo = "none.png"\n[loads]', "no such file"),
        ("Modular", "x" * 200, "Shorten it to 200"),
    ],
)
def test_one_fault_gives_one_message_with_its_mend(old, new, message):
    (fault,) = faults(static((old, new)))
    assert message in fault


def test_a_wall_without_layers_is_not_checked_as_if_it_stood():
    (fault,) = faults(static().split("layers = [")[0])
    assert "walls[1].layers" in fault and "calcreport design" in fault


@pytest.mark.parametrize("junk", ["5", '"x"', "[]", "[1]", "{}", "[{}]", "true", "1979-05-27"])
def test_any_key_may_hold_junk_without_a_traceback(junk):
    text = re.sub(r"(?s)layers = \[.*", 'layers = [{ elevation = "1 m", product = "GG60" }]\n', static())
    trials = [text.replace(line, f"{line.split()[0]} = {junk}", 1) for line in text.splitlines() if " = " in line]
    keys = [*tomllib.loads(text), "office", "basis", "seismic"]
    trials += [f"format = 1\n{key} = {junk}\n" for key in keys if key != "format"]
    refused = 0
    for trial in trials:
        try:
            calculate(trial)
        except cr.ProjectError as error:
            assert re.match(r".*wall\.toml:\d+: ", str(error))
            refused += 1
    assert refused > len(trials) / 2


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"PK\x03\x04\x00\x00\x81" * 9, "not text"), (b"#" * 3_000_000, "2 MB"), (b"a = " + b"[" * 5000, "too deep")],
    ids=["binary", "large", "deep"],
)
def test_a_foreign_file_is_refused(content, message):
    assert message in faults(content)[0]


def test_walls_and_products_override_their_defaults():
    second = static().split("[[walls]]")[1].replace('"Wall"', '"Second"')
    text = static(('"150 kN/m" }', '"150 kN/m", creep_factor = 2 }')) + f"[[walls]]{second}"
    text += '[walls.soil.foundation]\nfriction_angle = "25 deg"\n[walls.loads]\nstrips = []\n'
    first, second = numbers(text), numbers(text, 1)
    assert (first["wall.phi_3"], second["wall.phi_3"], second["wall.gamma_3"], second["wall.q_l"]) == (30, 25, 18, 23)
    assert "external.A.V_2" in first and "external.A.V_2" not in second
    assert first["layer.1.T_D"] == pytest.approx(150 / (1.15 * 1.1 * 2))
    assert first["layer.18.T_D"] == pytest.approx(60 / (1.15 * 1.1 * 1.51))


def test_layers_may_be_listed_from_the_top():
    head, rest = static().split("\nlayers = [\n")
    rows, tail = rest.split("]\n", 1)
    assert numbers(f"{head}\nlayers = [\n{''.join(rows.splitlines(True)[::-1])}]\n{tail}") == numbers(static())


def test_a_mass_unit_brings_its_g_into_the_report():
    wall = section(seismic(('"18.5 kN/m3"', '"2 t/m3"')))
    assert wall["values"]["wall.gamma_1"]["typed"] == "2 t/m3"
    assert any("9.80665" in assumption["text"] for assumption in wall["assumptions"])


def test_key_lines_see_through_strings_comments_and_nesting():
    lines = KeyLines(
        'a = """\n[x]\n""" # ]\n[[w]]\n[[w]]\n"b.c" . d = [\n [1, 2], # }\n {e = \'#\'},\n]\n[[w.s]]\nf = 1'
    )
    assert [lines.line(path) for path in [("a",), ("w", 1), ("w", 1, "b.c", "d", 1, "e"), ("w", 1, "s", 0, "f")]] == [
        1,
        5,
        8,
        11,
    ]
