"""Pasted cells go through the schedule's reader."""

import pytest

import calcreport as cr
from calcreport.web.pasting import Pasted, read_pasted

WALLS = {"name": "Name", "chainage_from": "Chainage from", "chainage_to": "Chainage to", "height": "Height"}
WALLS |= {"embedment": "Embedment", "setback": "Setback"}
LAYERS = {"elevation": "Elevation", "product": "Product", "length": "Length"}
THERE = {"walls": [{"name": "A", "height": "9 m", "embedment": "0.8 m"}], "loads": {"crust_thickness": "0.5 m"}}


def paste(text, columns=WALLS, column=0):
    described = [
        {"key": key, "label": label, "is_number": key in ("height", "embedment", "setback", "elevation", "length")}
        for key, label in columns.items()
    ]
    return read_pasted(
        Pasted(
            text=text,
            columns=described,
            shown=len(columns),
            row=0,
            column=column,
            is_walls=columns is WALLS,
            data=THERE,
        )
    )


def test_levels_replace_the_height_and_keep_the_rows_name_and_embedment():
    (row,) = paste("FRL\tOGL\r\n103.2\t100.1\r\n")["rows"]
    assert row["set"] == {"height": "3.4 m", "embedment": "0.8 m", "pad_level": "99.3 m"}


def test_a_schedule_brings_its_sides_its_other_keys_and_its_warnings():
    answer = paste("From\tTo\tHeight\t\tSetback (mm)\tDrain\n\t\tLHS\tRHS\n0+100\t0+120\t3\t5\t900\tx\nTotal\t\t3\t5\n")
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
