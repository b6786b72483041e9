"""The drawings as PDF and DXF, and the lettering of every figure, held to their geometry."""

import io
import random
import re
from itertools import combinations
from pathlib import Path

import ezdxf
import pypdfium2
import pytest
from ezdxf import bbox

from calcreport.record.walking import all_blocks, printed_sections
from calcreport.report.cad.drawing_set import drawing_set
from calcreport.report.cad.sheet import Line, Words
from calcreport.report.figures.canvas import Label
from calcreport.report.figures.layout import PAGE_WIDTH, lay_out
from calcreport.report.figures.lettering import Box
from calcreport.report.report import Report
from calcreport.structures.reinforced_soil.road.package import package_of
from calcreport.structures.reinforced_soil.road.places import places_of
from tests.road.ramp import BARE, BARRIER, RAMP, placed
from tests.support import DATA, footing, record, rendered, run, sample, soil_project, static, written
from tests.walls.projects import BLOCK, GRID, PANEL, STRIP, WRAP, project, wall

LONG = "Widening of the Mumbai–Ahmedabad carriageway, WEST WING WALL " * 4
PRODUCTS = ["WWW MEGAGRID 200/30 PET", "P"]


def texts(sheet):
    return [words.text for pane in sheet.panes for words in pane.lettering()]


def sheets_of(text):
    return {sheet.number: sheet for sheet in drawing_set(record(text), "1234").sheets}


def random_project(seed, most_walls):
    chance, walls, start = random.Random(seed), [], 411_900
    facing = chance.choice([BLOCK, BLOCK | {"batter": "6 deg"}, PANEL, WRAP])
    for number in range(chance.randint(1, most_walls)):
        H, run, pad = (
            chance.choice([1.5, 20, chance.uniform(1.5, 20)]),
            chance.choice([0.8, 3, 20, 90]),
            chance.uniform(-3, 9),
        )
        gap, pad = chance.choice([0.2, 0.4, 0.6]) if H < 12 and most_walls > 1 else 0.6 + H / 30, round(pad + 2400, 2)
        tops, levels = (
            [round(pad + H, 2), round(pad + H - chance.choice([0, 0.5]), 2)],
            [0.2 + gap * at for at in range(int((H - 0.25) / gap) + 1)],
        )
        for side in ("left", "right")[: chance.randint(1, min(most_walls, 2))]:
            name = f"{number}{side[0]} {LONG}"[: chance.choice([2, 30, 120])]
            one = placed(
                name, side, start, start + run, pad, tops, (pad + 0.6, pad + 0.9), round(max(3, 0.8 * H), 1), levels
            )
            walls.append(one | {"layers": [layer | {"product": chance.choice(PRODUCTS)} for layer in one["layers"]]})
        start += run + chance.choice([0, 0, 50])
    extra = chance.choice([{}, {"backfill": {"angle": "20 deg", "rise": "2 m"}}, {"front": {"slope": "20 deg"}}])
    strips = [BARRIER | {"name": LONG[:60]}, BARRIER | {"offset": "2 m"}]
    return project(
        *walls,
        facing=facing,
        reinforcement={"products": dict.fromkeys(PRODUCTS, GRID | {"source": LONG[:120]})},
        loads={"traffic": "20 kPa", "crust_thickness": "0.5 m", "strips": strips},
        project={"title": LONG[:200], "structure": LONG[:200], "reference": LONG[:80], "revision": LONG[:80]},
        office={"name": LONG[:80]},
        details=chance.choice([{}, {"paper": "A1"}, {"width_between_faces": "17 m", "drawing_number": LONG[:40]}]),
        **extra,
    )


def uncalculated(text):
    """As much of a record as the drawings read."""
    typed = soil_project(Path("wall.toml"), "edit", text.encode())
    names = [wall.name for wall in typed.walls]
    figures = {name: {"L": 5, "unfactored": 250} for name in names}
    return {
        "status": "pass",
        "program": {"version": "0.5.0"},
        "project": typed.project.model_dump(),
        "office": {"name": typed.office.name},
        "sections": [{"name": name, "status": "pass", "checks": {}, "outline": []} for name in names],
        "package": package_of(typed, places_of(typed), dict(zip(names, names, strict=True)), figures, None),
    }


def overlaps(labels):
    return [(first.text, second.text) for first, second in combinations(labels, 2) if first.box.meets(second.box)]


def assert_lettered_clearly(drawings):
    for sheet in drawings.sheets:
        for pane in sheet.panes:
            assert [words.text for words in pane.lettering() if not pane.frame.holds(words.box)] == [], sheet.title
            drawn = Box.around(point for shape in pane.shapes if isinstance(shape, Line) for point in shape.points)
            assert pane.frame.holds(Box(drawn.left + 0.01, drawn.low + 0.01, drawn.right - 0.01, drawn.high - 0.01)), (
                sheet.title
            )
            assert drawings.paper.border.holds(pane.frame)
        boxes = sorted(
            ((words.box, words.text) for pane in sheet.panes for words in pane.lettering()), key=lambda one: one[0].low
        )
        met = [
            (text, other)
            for at, (box, text) in enumerate(boxes)
            for near, other in boxes[at + 1 : at + 60]
            if box.meets(near)
        ]
        assert met == [], sheet.title


@pytest.mark.parametrize("seed", range(24))
def test_no_lettering_of_a_random_set_overlaps_or_leaves_its_frame(seed):
    assert_lettered_clearly(drawing_set(uncalculated(random_project(seed, 4)), "0123-4567-89ab-cdef"))


SAMPLES = ["annexure_a5_seismic", "two_tiers", "back_to_back", "bridge_seat", "embankment_on_wall", "lecture_23_slope"]


@pytest.mark.parametrize(
    "text",
    [*(random_project(seed, 1) for seed in range(6)), RAMP, *map(sample, SAMPLES)],
    ids=[*"012345", "ramp", *SAMPLES],
)
def test_no_label_of_a_figure_overlaps_or_leaves_the_page(text):
    blocks = [block for section in printed_sections(record(text)) for block in all_blocks(section["outline"])]
    for figure in (block for block in blocks if block["kind"] in ("drawing", "chart")):
        for is_level in (False, True):
            picture = lay_out(figure, is_level)
            canvas, labels = picture.canvas, [shape for shape in picture.canvas.shapes if isinstance(shape, Label)]
            frame = Box(*canvas.corner, canvas.corner[0] + canvas.width, canvas.corner[1] + canvas.height)
            assert overlaps(labels) == [] and all(frame.holds(label.box) for label in labels), figure["caption"]
            assert picture.width <= PAGE_WIDTH + 1e-9 and picture.shrink > 0.8, figure["caption"]
    assert_lettered_clearly(drawing_set(record(text), "1234"))


def test_the_set_has_each_side_and_section_with_its_levels():
    sheets = sheets_of(RAMP)
    assert [sheet.title.partition(",")[0] for sheet in sheets.values()] == [
        "Notes",
        "Elevation of the left side",
        "Elevation of the right side",
        "Developed plan at the pads",
        "Section L1",
        "Section L2",
        "Section R1",
    ]
    assert {"0+000", "101.400", "100.600", "100.000", "3: P, 3.00 m", "4: P, 3.50 m", "S02"} <= set(
        texts(sheets["E01"])
    )
    assert {"3: P, RL 101.400, course 7", "0+010 to 0+020", "BY OTHERS"} <= set(texts(sheets["S01"]))
    assert "5.500" in texts(sheets["P01"]) and all("1234" in texts(sheet) for sheet in sheets.values())


def test_what_is_missing_is_marked_and_nothing_is_made_up():
    sheets = sheets_of(BARE)
    assert texts(sheets["E01"]).count("NOT GIVEN") == 8 and not re.search(r"RL |100\.", " ".join(texts(sheets["S01"])))
    said = " ".join(texts(sheets["S01"]) + texts(sheets["P01"]))
    assert all(words in said for words in ("its width is NOT GIVEN", "No crash barrier is given", "faces NOT GIVEN"))
    alone = sheets_of(static())
    assert list(alone) == ["N01", "S01"] and "no elevation or plan" in " ".join(texts(alone["N01"]))


def test_a_wall_that_fails_is_not_for_construction():
    sheets = sheets_of(project(wall(height=1.0, length=3, embedment="0.1 m")))
    assert all(any(text.startswith("NOT FOR CONSTRUCTION") for text in texts(sheet)) for sheet in sheets.values())


def test_a_long_wall_runs_over_several_sheets_without_a_gap():
    long = placed("Long", "left", 1000, 1333, 50, (58, 58), (50.6, 50.6), 6, [0.2, 4, 7.6])
    drawings = drawing_set(uncalculated(project(long, facing=PANEL, product=STRIP)), "")
    views = [view for sheet in drawings.sheets if sheet.kind == "Elevation" for view in sheet.views]
    pads = [shape.points for view in views for shape in view.shapes if isinstance(shape, Line) and shape.layer == "PAD"]
    assert len(views) > 3 and sum(abs(pad[0][0] - pad[1][0]) for pad in pads) * views[0].scale / 1000 == pytest.approx(
        333
    )


def test_the_pdf_is_to_scale_and_bears_the_reports_fingerprint():
    with pypdfium2.PdfDocument(rendered(record(RAMP), "drawings")) as pdf:
        assert [round(size * 25.4 / 72) for size in pdf[0].get_size()] == [420, 297] and len(pdf) == 7
        pages = [page.get_textpage().get_text_range() for page in pdf]
        assert all(Report(record(RAMP)).fingerprint in page for page in pages) and "1:100 on A3" in pages[1]
        paths = [one.get_bounds() for one in pdf[1].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_PATH], max_depth=4)]
    # L1's lower layers are 20 m long, and 0.35 mm thick.
    assert sum(abs((right - left) * 25.4 / 72 - 200) < 1.5 and top - low < 3 for left, low, right, top in paths) == 2


def test_the_dxf_is_full_size_with_true_dimensions_and_opens_on_the_wall():
    document = ezdxf.read(io.StringIO(rendered(record(RAMP), "dxf").decode()))
    audit, model = document.audit(), document.modelspace()
    assert not audit.errors and not audit.fixes
    assert document.layouts.names_in_taborder()[1:4] == ["N01 Notes", "E01 Elevation", "E02 Elevation"]
    spans = {round(abs(line[0][0] - line[-1][0]), 4) for line in model.query('LWPOLYLINE[layer=="REINF-P"]')}
    assert spans == {20, 10, 5, 3.3, 3.8}
    assert {round(one.get_measurement(), 4) for one in model.query("DIMENSION")} >= {3, 3.5, 5.5, 2, 1.8, 0.6}
    drawn, (low, high) = (
        bbox.extents(model.query("LWPOLYLINE")),
        (document.header[key] for key in ("$EXTMIN", "$EXTMAX")),
    )
    assert all(low[axis] - 0.01 <= drawn.extmin[axis] < drawn.extmax[axis] <= high[axis] for axis in (0, 1))
    layout = document.layouts.get("E01 Elevation")
    (viewport,) = (one for one in layout.query("VIEWPORT") if one.dxf.id > 1)
    assert 1000 * viewport.dxf.view_height / viewport.dxf.height == pytest.approx(100)
    shown = {text.plain_text() for space in (layout, model) for text in space.query("TEXT MTEXT")}
    assert shown >= {
        shape.text for pane in sheets_of(RAMP)["E01"].panes for shape in pane.shapes if isinstance(shape, Words)
    } - {"1234"}


def test_no_layout_of_the_dxf_scales_its_dashes_again():
    document = ezdxf.read(io.StringIO(rendered(record(RAMP), "dxf").decode()))
    assert (
        {layout.dxf_layout.dxf.layout_flags & 1 for layout in document.layouts}
        == {document.header["$PSLTSCALE"]}
        == {0}
    )


def test_a_users_text_stays_text():
    name, product = '<a>&"#panic() %%d ^J \\P दीवार'.replace("\\", "/"), 'G<1>/"2"'
    one = wall(name, 1.0, 3)
    one["layers"] = [layer | {"product": product} for layer in one["layers"]]
    whole = record(project(one, reinforcement={"products": {product: GRID}}))
    with pypdfium2.PdfDocument(rendered(whole, "drawings")) as pdf:
        assert '<a>&"#panic() %%d ^J' in pdf[1].get_textpage().get_text_range()
    document = ezdxf.read(io.StringIO(rendered(whole, "dxf").decode()))
    assert not document.audit().errors and document.layers.has_entry("REINF-G_1___2_")


def test_a_slope_an_older_record_and_a_bare_calculation_get_what_there_is(tmp_path):
    assert [sheet.kind for sheet in sheets_of(sample("lecture_23_slope")).values()] == ["Figure"]
    older = next((DATA / "format_1").glob("*.pdf"))
    assert (
        run("build", older, "--out", tmp_path, "--formats", "drawings,dxf") < 2 and len(list(tmp_path.iterdir())) == 2
    )
    assert rendered(footing().record(), "drawings").startswith(b"%PDF")


def test_the_drawings_are_replaced_by_a_later_build_and_the_register_misses_their_report(tmp_path, capsys):
    path = written(tmp_path / "wall.toml", project(wall(height=1.0, length=3)))
    for _ in range(2):
        assert run("build", path, "--out", tmp_path / "out", "--formats", "drawings") == 0
    assert [one.name for one in (tmp_path / "out").iterdir()] == ["wall.drawings.pdf"]
    capsys.readouterr()
    run("register", tmp_path / "out")
    assert "NO REPORT of this calculation is here" in capsys.readouterr().out
