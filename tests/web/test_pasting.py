"""Pasted cells go through the schedule's reader."""

import pytest

import calcreport as cr
from calcreport.engine.quantities import read_quantity
from calcreport.structures.reinforced_soil.application.pasting import PastedWalls, WallPasteReader
from calcreport.web.form import project_form

WALLS = {"name": "Name", "chainage_from": "Chainage from", "chainage_to": "Chainage to", "height": "Height"}
WALLS |= {"embedment": "Embedment", "setback": "Setback"}
LAYERS = {"elevation": "Elevation", "product": "Product", "length": "Length"}
THERE = {"walls": [{"name": "A", "height": "9 m", "embedment": "0.8 m"}], "loads": {"crust_thickness": "0.5 m"}}
STRATA = {
    key: node["label"] for key, node in project_form()["fields"]["soil"]["fields"]["strata"]["item"]["fields"].items()
}
TEXTS = ("name", "chainage_from", "chainage_to", "product", "source")


def paste(text, columns=WALLS, column=0, **replies):
    described = [{"key": key, "label": label, "is_number": key not in TEXTS} for key, label in columns.items()]
    return WallPasteReader(
        PastedWalls(
            text=text,
            columns=described,
            shown=len(columns),
            row=0,
            column=column,
            is_walls=columns is WALLS,
            data=THERE,
            **replies,
        )
    ).read()


def answered(text, columns, **meant):
    """`meant` is the key of each heading that is asked about, and they must be just those."""
    asked = paste(text, columns)
    assert asked["rows"] == []
    listed = asked["question"]["columns"]
    assert [one["heading"] for one in listed if one["key"] is None] == list(meant)
    assert set(meant.values()) <= {"", *dict(asked["question"]["choices"])}
    answers = {one["index"]: {"key": meant.get(one["heading"], one["key"]), "unit": one["unit"]} for one in listed}
    return paste(text, columns, answers=answers)


def values(answer):
    """In kN, m and degrees."""
    return [
        {
            key: text if key in TEXTS else read_quantity(f"{text} {unit}").value
            for key, text, unit in row["cells"]
            if text
        }
        for row in answer["rows"]
    ]


def test_levels_replace_the_height_and_keep_the_rows_name_and_embedment():
    (row,) = paste("FRL\tOGL\r\n103.2\t100.1\r\n")["rows"]
    assert row["set"] == {"height": "3.4 m", "embedment": "0.8 m", "pad_level": "99.3 m"}


def test_a_schedule_brings_its_sides_its_other_keys_and_its_warnings():
    answer = answered(
        "From\tTo\tHeight\t\tSetback (mm)\tDrain\n\t\tLHS\tRHS\n0+100\t0+120\t3\t5\t900\tx\nTotal\t\t3\t5\n",
        WALLS,
        Drain="",
    )
    assert [(row["set"]["side"], row["set"]["height"], row["cells"]) for row in answer["rows"]] == [
        ("left", "3 m", [["setback", "900", "mm"]]),
        ("right", "5 m", [["setback", "900", "mm"]]),
    ]
    assert "Drain" in answer["warnings"][0] and any("Total" in line for line in answer["account"])


def test_an_overlap_is_refused():
    with pytest.raises(cr.ProjectError, match=r"cell A3: .* overlaps"):
        paste("From\tTo\tHeight\n2+000\t2+300\t3\n2+030\t2+060\t4\n")


@pytest.mark.parametrize(
    ("text", "unit"),
    [("0.2\tG60\n0.8\t-do-\n", ""), ("Product\tElevation\n\t(m)\nG60\t0.2\nG60\t0.8\nTotal\t1\n", "m")],
    ids=["bare", "headed"],
)
def test_layers(text, unit):
    assert [sorted(row["cells"]) for row in paste(text, LAYERS)["rows"]] == [
        [["elevation", level, unit], ["product", "G60", ""]] for level in ("0.2", "0.8")
    ]


@pytest.mark.parametrize(("text", "column"), [("Wall\nRamp\n", 0), ("3\n4\n", 3), ("Wall\t0+000\nRamp\t0+020\n", 0)])
def test_bare_cells_go_in_where_they_are_pasted(text, column):
    rows = paste(text, column=column)["rows"]
    assert [row["cells"][0][:2] for row in rows] == [
        [list(WALLS)[column], line.split()[0]] for line in text.splitlines()
    ]


SAND = {"name": "Sand", "thickness": 4, "unit_weight": 18.5, "cohesion": 10, "friction_angle": 28}
CLAY = {"name": "Clay", "thickness": 11, "unit_weight": 19.5, "cohesion": 30, "friction_angle": 18}
LOG = "\nSand\t4\t18.5\t10\t28\nClay\t11\t19.5\t30\t18\n"


@pytest.mark.parametrize(
    "headings",
    [
        "Layer\tThk. (m)\tγ (kN/m3)\tc (kPa)\tφ (deg)",
        "Soil type\tThickness\tBulk density\tCohesion\tPhi",
        "STRATUM\tThk\tγb, kN/m³\tC' kN/m2\tØ°",
        "Description\tLayer thickness in m\tUnit wt. [kN/cum]\tc′\tϕ′ (°)",
        "Layer\tThk.\tGamma\tc\tΦ\n\tm\tkN/m3\tkPa\tdeg",
        "Bore log of BH-1\nWater table\t2.5\nLayer\tThk.\tγ\tShear parameters\t\n\t\t\tc\tφ",
        'Layer\t"Thickness\n(m)"\tUnit weight (γ)\tCohesion (c)\tAngle of internal friction (φ)',
    ],
)
def test_a_bore_logs_usual_headings(headings):
    assert values(paste(headings + LOG, STRATA)) == [SAND, CLAY]


def test_symbols_that_differ_by_little_and_their_units():
    (row,) = values(paste("E (MPa)\te\tCc\tCu (t/m2)\tc kg/cm2\n20\t0.8\t0.2\t4\t0.1\n", STRATA))
    assert row == pytest.approx(
        {
            "elastic_modulus": 20_000,
            "void_ratio": 0.8,
            "compression_index": 0.2,
            "undrained_strength": 39.2266,
            "cohesion": 9.80665,
        }
    )


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        ("Depth from (m)\tDepth to (m)", "0\t4", "4\t15"),
        ("Depth (mm)\t\t\t\t\t\t\nFrom\tTo", "0\t4000", "4000\t15000"),
        ("Depth (m)", "0.0 - 4.0", "4 to 15"),
        ("Sl. No.\tDepth to", "1\t4", "2\t15"),
    ],
)
def test_depths_give_thicknesses_and_a_blow_count_is_no_angle(headings, first, second):
    text = f"{headings}\tSoil\tSPT N\tγ\tc\tφ\n{first}\tSand\t12\t18.5\t10\t28\n{second}\tClay\t35\t19.5\t30\t18\n"
    answer = paste(text, STRATA)
    assert values(answer) == [SAND, CLAY]
    assert '"SPT N" is not used' in answer["warnings"][0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("From\tTo\tφ\n0\t4\t28\n5\t9\t30\n", "cell A3: this stratum starts at 5 m, but the one above ends at 4 m"),
        ("From\tTo\tφ\n104\t100\t28\n", "Give depths, from the top down"),
        ("From\tTo\tThk\n0\t4\t3\n", "not the thickness given"),
        ("Thk\tc\tφ\n4\t10\t28\nThk\tφ\tc\n4\t28\t10\n", "Row 3 .* another table"),
        ("4\t10\t28\nThk\tφ\tc\n4\t28\t10\n", "Row 2 .* another table"),
        ("Thk\t4\t11\nγ\t18\t19\nc\t10\t30\n", "Transpose"),
        ("Thk\tc\tφ\n", "Only headings"),
    ],
)
def test_a_log_that_cannot_be_right_is_refused(text, message):
    with pytest.raises(cr.ProjectError, match=message):
        paste(text, STRATA)


def test_headings_that_are_not_understood_are_asked_about():
    meant = {"Sol": "name", "Ep": "thickness", "Poids": "unit_weight", "Coh": "cohesion", "Frot": "friction_angle"}
    assert values(answered("\t".join(meant) + LOG, STRATA, **meant)) == [SAND, CLAY]
    assert values(answered("Layer\tThk\tγ\tc\tδ" + LOG, STRATA, δ="friction_angle")) == [SAND, CLAY]
    rivals = {"c": "cohesion", "Cohesion": "friction_angle"}
    assert values(answered("Layer\tThk\tγ\tc\tCohesion" + LOG, STRATA, **rivals)) == [SAND, CLAY]
    assert values(answered("Z (mm)\tKind\n200\tG60\n", LAYERS, **{"Z (mm)": "elevation", "Kind": "product"})) == [
        {"elevation": 0.2, "product": "G60"}
    ]


@pytest.mark.parametrize("heading", ["Depth", "Dry density", "γd", "φ (residual)", "c (t)", "75 micron", ""])
def test_a_heading_that_may_mean_something_else_is_not_guessed(heading):
    asked = paste(f"Layer\tCc\t{heading}\nSand\t0.2\t4\n", STRATA)["question"]["columns"]
    assert [one["key"] for one in asked] == ["name", "compression_index", None]


def test_a_schedules_unknown_headings_are_asked_about():
    (row,) = answered("Name\tHeight\tBuried\nA\t5\t1.5\n", WALLS, Buried="embedment")["rows"]
    assert (row["set"]["height"], row["set"]["embedment"]) == ("5 m", "1.5 m")
    (row,) = answered("Haut\tSol\n103.2\t100.1\n", WALLS, Haut="road level", Sol="ground level")["rows"]
    assert row["set"] == {"height": "3.4 m", "embedment": "0.8 m", "pad_level": "99.3 m"}


def test_a_first_row_can_be_declared_to_be_data():
    text = "Fill\nSand\t4\n"
    assert paste(text, STRATA)["question"]
    assert values(paste(text, STRATA, has_headings=False))[-1] == {"name": "Sand", "thickness": 4}


@pytest.mark.parametrize("blank", ["-", "N.A."])
def test_a_first_row_that_lacks_figures_is_still_data(blank):
    answer = paste(f"Layer\tThk\tγ\tc\tφ\nFill\t1\t{blank}\t{blank}\t{blank}{LOG}", STRATA)
    assert values(answer) == [{"name": "Fill", "thickness": 1}, SAND, CLAY]


def test_unknown_headings_are_found_under_a_title_that_has_a_figure():
    asked = paste("Borehole\t1\nSol\tEp\tPoids\tCoh\tFrot" + LOG, STRATA)["question"]["columns"]
    assert [one["heading"] for one in asked] == ["Sol", "Ep", "Poids", "Coh", "Frot"]


def test_a_schedules_bare_heights_over_feet_are_warned_of(monkeypatch):
    assert paste("Name\tHeight\nA\t20\n")["warnings"] == []
    monkeypatch.setitem(THERE["walls"][0], "height", "30 ft")
    assert 'replaces "30 ft"' in paste("Name\tHeight\nA\t20\n")["warnings"][0]
    assert paste("Name\tHeight (ft)\nA\t20\n")["warnings"] == []
