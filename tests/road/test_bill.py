"""The bill and the schedules, against a take-off by hand."""

import io

import openpyxl
import pytest

import calcreport as cr
from calcreport.record.walking import all_blocks
from tests.engine.test_redo import assert_every_line_redoes
from tests.road.ramp import BARE, DETAILS, RAMP, WALLS
from tests.support import faults, libreoffice, record, rendered, written
from tests.walls.projects import PANEL, STRIP, WRAP, project, wall

# L1's top steps down 0.2 m every 5 m, so its top layer reaches the one 0.4 m below after 10 m. R1's reaches none.
RUNS = {"left": [(70, 3), (40, 3.5)], "right": [(60, 3)]}
FACING = {"left": 20 * 1.6 + 10 * 1.8, "right": 20 * 1.4}
# From 10 to 20 the layers overlap by 0.5 m, above 100.4, under a top that rises from 101.6 to 101.8. From 20 to 30 they
# overlap by 1 m, under one that rises from 101.8 to 102. The lower ground is the left's: 100.7 to 100.8, then 100.8.
SHARED_FILL, SHARED_DIGGING = 10 * 0.5 * 1.3 + 10 * 1 * 1.5, 10 * 0.5 * 0.35 + 10 * 1 * 0.4
FILL = {"left": 32 * 3 + 18 * 3.5, "right": 28 * 3}
DIGGING = {"left": 20 * 0.7 * 3.3 + 10 * 0.6 * 3.8, "right": 20 * 0.6 * 3.3}
LENGTH = {"left": 30, "right": 20}


def by_hand(side):
    return {
        "P": sum(run * length for run, length in RUNS[side]),
        "P in the facing": 0.3 * sum(run for run, _ in RUNS[side]),
        "Facing": FACING[side],
        "Facing units, in that area": FACING[side] / (0.2 * 0.4),
        "Concrete in the pad": LENGTH[side] * 0.5 * 0.15,
        "Excavation": DIGGING[side] + LENGTH[side] * 0.075 - SHARED_DIGGING / 2,
        "Reinforced fill, less the bay": FILL[side] - 0.6 * FACING[side] - SHARED_FILL / 2,
        "Drainage fill": 0.6 * FACING[side],
        "Separator": FACING[side],
        "Drain pipe": LENGTH[side],
        "Coping": LENGTH[side],
        "Crash barrier and its slab": LENGTH[side],
    }


NET = {name: left + by_hand("right")[name] for name, left in by_hand("left").items()}
PRICES = [1.1 * 150, 1.1 * 150, 2000, 0, 5000, 100, 500, 1000, 1.1 * 50, 300, 800, 7000]
TOTAL = sum(net * price for net, price in zip(NET.values(), PRICES, strict=True))


def rows_of(text, caption):
    overview = record(text)["overview"]
    (table,) = (block for block in all_blocks(overview["outline"]) if block.get("caption") == caption)
    return [
        [overview["values"][cell["id"]]["value"] if "id" in cell else cell["text"] for cell in row]
        for row in table["rows"]
    ]


def test_each_item_of_a_two_sided_ramp():
    *items, total = rows_of(RAMP, "Bill of quantities")
    for column, expected in enumerate([by_hand("left"), by_hand("right"), NET], 1):
        assert {row[0]: row[column] for row in items} == pytest.approx(expected)
    assert (total[0], total[-1]) == ("Total", pytest.approx(TOTAL))
    assert_every_line_redoes(record(RAMP))


def test_the_schedule_has_a_row_for_each_layer_and_the_cutting_list_adds_them_up():
    rows = rows_of(RAMP, "Reinforcement schedule")
    assert len(rows) == 15 and rows[2] == ["L1", "3", 1.4, 101.4, "7", "P", 3, "0+010", 10, 30]
    assert [(row[2], row[7], row[8]) for row in rows[3:7]] == [
        (1.8, "0+015", 5),
        (1.6, "0+010", 5),
        (1.4, "0+005", 5),
        (1.2, "0+000", 5),
    ]
    assert [row[1:] for row in rows_of(RAMP, "Cutting list")] == [
        [3, 3.3, "11", pytest.approx(130), pytest.approx(429)],
        [3.5, 3.8, "4", 40, 152],
    ]


def along(name, **keys):
    return wall(name, 1.0, 3, **keys)


ENDS = {"chainage_from": "0 m", "chainage_to": "10 m"}


def net(text):
    return {row[0]: row[-6] for row in rows_of(text, "Bill of quantities")}


def test_walls_named_as_back_to_back_share_their_fill_with_no_sides_or_levels():
    text = project(along("A", **ENDS), along("B", back_to_back_with="A", width="5 m"))
    assert record(text)["overview"]["values"]["quantities.total_3"]["value"] == pytest.approx(10 * 1 * 5)
    assert {wall["face"] for wall in record(text)["package"]["walls"]} == {"face 1", "face 2"}


def test_a_tier_is_billed_along_the_wall_that_it_stands_on_and_is_not_dug_for():
    items = net(project(along("Low", **ENDS), along("Top", stands_on="Low", setback="1.5 m", embedment="0 m")))
    assert (items["Facing"], items["Excavation"]) == pytest.approx((20, 10 * 0.6 * 3.3))


def test_a_wrap_is_measured_with_its_returns_and_strips_are_counted():
    wrapped = net(project(along("A", **ENDS), facing=WRAP))
    assert wrapped["P in the facing"] == pytest.approx(10 * (0.8 + 2 * 1.5)) and "Concrete in the pad" not in wrapped
    (strips,) = rows_of(project(along("A", **ENDS), facing=PANEL, product=STRIP), "Cutting list")
    assert strips[-2:] == pytest.approx([2 * 10 / 0.5, 40 * 3 * 0.05])


def test_what_is_not_given_is_blank_and_what_is_not_used_is_named():
    rows = {row[0]: row for row in rows_of(BARE, "Bill of quantities")}
    assert rows["Concrete in the pad"][3] == rows["Facing"][-2] == rows["Total of what has a rate"][-1] == "not given"
    assert "nothing is taken off for fill" in cr.render_html(record(BARE), detail="summary")
    spare = project(along("A", **ENDS), facing=WRAP, details=DETAILS, rates={"coping": 9})
    named = "details.pad_width, details.unit_length, details.width_between_faces, rates.coping."
    assert named in cr.render_html(record(spare), detail="summary")
    assert (
        "[rates]"
        in record(project(along("A"), rates={"coping": 9}))["sections"][0]["checks"]["inputs.unused"]["reason"]
    )


def test_layers_that_would_come_out_through_the_other_face_are_refused():
    (fault,) = faults(project(*WALLS, details={"width_between_faces": "3.2 m"}))
    assert "details.width_between_faces" in fault and '"L2" are 3.5 m long' in fault


def worked_again(tmp_path, text, edits):
    book = openpyxl.load_workbook(io.BytesIO(rendered(record(text), "xlsx")))
    for (sheet, cell), value in edits.items():
        book[sheet][cell] = value
    book.save(written(tmp_path / "edited.xlsx", b""))
    book = openpyxl.load_workbook(libreoffice(tmp_path / "edited.xlsx", "xlsx"), data_only=True)
    return {row[0]: row for row in book["Bill of quantities"].iter_rows(min_row=3, values_only=True)}, book


def test_a_changed_length_and_rate_reach_the_total_and_leave_the_verdict(tmp_path):
    # L2's layers are 3.5 m long, and the facing's rate is in the third row of the bill.
    bill, book = worked_again(
        tmp_path, RAMP, {("Reinforcement schedule", "G10"): 4.5, ("Bill of quantities", "H5"): 2100}
    )
    # A metre more of four layers; of fill, less the 1.5 m of its 1.8 that is shared; and of digging, likewise.
    more = 40 * 1.1 * 150 + 10 * (1.8 - 1.5) * 500 + 10 * (0.6 - 0.4) * 100 + 100 * NET["Facing"]
    assert bill["Total"][-1] == pytest.approx(TOTAL + more)
    assert book["Inputs"]["F1"].value == "O.K."


def test_a_rate_typed_over_a_blank_is_live(tmp_path):
    edits = {("Bill of quantities", "H3"): 100, ("Bill of quantities", "E3"): 5}
    bill, _ = worked_again(tmp_path, BARE, edits)
    assert bill["Total of what has a rate"][-1] == pytest.approx((80 * 3 + 40 * 3.5 + 60 * 3) * 1.05 * 100)
