import itertools
import re
import tomllib

import pytest

from calcreport.cli.main import main
from calcreport.design.grid import Layout
from calcreport.design.walls import with_layout
from calcreport.engine.sheet import Graph, Sheet
from calcreport.project.reader import read_project
from calcreport.section.faults import wall_faults
from calcreport.section.site import Site
from calcreport.walls.wall import calculate_wall
from tests.support import record, sample, static
from tests.walls.combinations import STRAP
from tests.walls.projects import BLOCK, GRID, PANEL, QUAKE, STRIP, WRAP, project

PRODUCTS = {"W": 22, "M": 36, "S": 75}


def bare(name="Wall", height=1.4, **keys):
    return {"name": name, "height": f"{height} m", "embedment": "0.6 m"} | keys


def brief(*walls, product=GRID, strengths=PRODUCTS, **tables):
    products = {name: {"ultimate_strength": f"{strength} kN/m"} for name, strength in strengths.items()}
    return project(*walls or [bare()], **{"reinforcement": product | {"products": products}} | tables)


@pytest.fixture
def design(tmp_path):
    def run(text, status=0):
        (tmp_path / "in.toml").write_text(text, encoding="utf-8")
        assert main(["design", str(tmp_path / "in.toml"), "--out", str(tmp_path / "out.toml")]) == status
        designed = (tmp_path / "out.toml").read_text(encoding="utf-8")
        assert status or record(designed)["status"] == "pass"
        return designed

    return run


def size(quantity):
    return float(quantity.split()[0])


def walls_of(text):
    return tomllib.loads(text)["walls"]


def cost_of(wall, prices):
    primary = size(wall["reinforcement_length"]) * sum(prices[layer["product"]] for layer in wall["layers"])
    return primary + sum(prices[layer["product"]] for layer in wall.get("secondary_layers", []))


def every_layout(courses, lengths, prices, with_secondaries):
    """Any courses between the lowest and the highest, with any products that never get stronger upward."""
    strongest_first = sorted(prices, key=PRODUCTS.get, reverse=True)
    for uses in itertools.product(["", "primary", *(prices if with_secondaries else [])], repeat=len(courses) - 2):
        inner = list(zip(courses[1:-1], uses, strict=True))
        levels = [courses[0], *(E for E, use in inner if use == "primary"), courses[-1]]
        secondaries = tuple((E, use) for E, use in inner if use in prices)
        for L, names in itertools.product(
            lengths, itertools.combinations_with_replacement(strongest_first, len(levels))
        ):
            cost = L * sum(map(prices.get, names)) + sum(prices[name] for _, name in secondaries)
            yield Layout(L, tuple(zip(levels, names, strict=True)), secondaries, 1, cost)


SMALL = {
    "rupture": ({"loads": {"traffic": "45 kPa"}}, False),
    "earthquake": ({"loads": {"dead_surcharge": "30 kPa"}, "seismic": {"wall_acceleration": 0.45}}, False),
    "connection": ({"product": GRID | {"connection_intercept": "7 kN/m"}, "loads": {"traffic": "25 kPa"}}, True),
    "footing behind": ({"loads": {"strips": [{"pressure": "110 kPa", "width": "0.6 m", "offset": "3.4 m"}]}}, False),
    "slip circles": (
        {
            "soil": {"reinforced": {"friction_angle": "27 deg"}},
            "loads": {"dead_surcharge": "14 kPa"},
            "basis": {"code": "fhwa-asd"},
        },
        False,
    ),
}


@pytest.mark.parametrize(("tables", "with_secondaries"), SMALL.values(), ids=SMALL)
def test_no_cheaper_layout_of_a_small_wall_passes(design, tmp_path, tables, with_secondaries):
    strengths = {"W": 22, "S": 75} if with_secondaries else PRODUCTS
    limits = {"length_step": "0.5 m", "greatest_length": "4 m", "secondary_layers": with_secondaries}
    (wall,) = walls_of(design(brief(bare(height=1.2), strengths=strengths, design=limits, **tables)))
    typed = read_project(tmp_path / "in.toml", wall_faults).project

    def passes(layout, with_circles):
        sheet = Sheet(Graph(), "")
        calculate_wall(sheet, Site(typed, with_layout(typed.walls[0], layout)), with_circles)
        return not any(check.status == "fail" for check in sheet.checks.values())

    layouts = every_layout([0.2, 0.4, 0.6, 0.8, 1.0], [3, 3.5, 4], strengths, with_secondaries)
    cheaper = [layout for layout in layouts if layout.cost < cost_of(wall, strengths) - 1e-9]
    assert cheaper and not [layout for layout in cheaper if passes(layout, False) and passes(layout, True)]


def test_it_beats_the_reference_layout_and_keeps_the_comments(design):
    prices = {f"GG{strength}": strength for strength in (60, 80, 100, 120, 150)}
    typed = static().split("reinforcement_length")[0] + "# Mine, and last.\n"
    designed = design(typed)
    assert all(line in designed for line in typed.splitlines())
    (wall,) = walls_of(designed)
    assert cost_of(wall, prices) < 0.9 * cost_of(walls_of(static())[0], prices)
    strengths = [prices[layer["product"]] for layer in wall["layers"]]
    assert strengths == sorted(strengths, reverse=True)
    assert all(
        size(layer["elevation"]) / 0.203 == pytest.approx(round(size(layer["elevation"]) / 0.203))
        for layer in wall["layers"]
    )


def test_prices_replace_strength_as_the_cost(design):
    priced = {
        name: {"ultimate_strength": f"{T} kN/m", "price": 90 if name == "S" else 100} for name, T in PRODUCTS.items()
    }
    (wall,) = walls_of(design(project(bare(), reinforcement=GRID | {"products": priced})))
    assert {layer["product"] for layer in wall["layers"]} == {"S"}


def test_what_the_user_has_decided_is_kept(design):
    fixed = bare(reinforcement_length="4.25 m", design={"levels": ["0.2 m", "0.7 m", "1.2 m"], "products": ["m"]})
    (wall,) = walls_of(design(brief(fixed)))
    assert wall["reinforcement_length"] == "4.25 m"
    assert wall["layers"] == [{"elevation": level, "product": "M"} for level in ("0.2 m", "0.7 m", "1.2 m")]


def test_a_long_wall_shares_its_products_and_its_levels(design):
    walls = [
        bare("Low", 1.8, pad_level="100.4 m"),
        bare("High", 4, pad_level="100 m"),
        bare("Low too", 1.8, pad_level="100.4 m"),
    ]
    low, high, twin = walls_of(design(brief(*walls, design={"most_products": 2, "continuous_levels": True})))
    assert len({layer["product"] for wall in (low, high) for layer in wall["layers"]}) <= 2
    running_on = {round(size(layer["elevation"]) - 0.4, 6) for layer in high["layers"]}
    assert {E for E in running_on if 0 < E < 1.8} <= {size(layer["elevation"]) for layer in low["layers"]}
    assert twin["layers"] == low["layers"]


BARRIER = {"pressure": "15 kPa", "width": "1.6 m", "offset": "0.8 m", "impact": "30 kN/m"}
STRONG = {"W": 50, "S": 120}
KINDS = {
    "steel": project(bare(height=3), facing=PANEL, product=STRIP, seismic=QUAKE),
    "wrapped": brief(bare(height=2), facing=WRAP, loads={"dead_surcharge": "15 kPa"}),
    "impact": brief(bare(height=2), strengths=STRONG, loads={"strips": [BARRIER]}),
    "flooded": brief(bare(height=2), water={"level": "1 m", "level_in_front": "0.8 m"}),
    "soft ground": brief(
        bare(height=3),
        strengths=STRONG,
        soil={"foundation": {"friction_angle": "22 deg", "cohesion": "4 kPa"}},
        seismic=QUAKE,
    ),
    "strata": brief(
        bare(height=2.4),
        strengths=STRONG,
        soil={
            "strata": [
                {"thickness": "2 m", "unit_weight": "17 kN/m3", "friction_angle": "0 deg", "cohesion": "24 kPa"}
            ],
            "improved": {"depth": "1.2 m", "width": "6 m", "friction_angle": "34 deg", "unit_weight": "19 kN/m3"},
        },
    ),
    "tiers": brief(bare(height=2), bare("Upper", 1.8, stands_on="Wall", setback="1 m"), strengths=STRONG),
    "back to back": brief(bare(height=2), bare("Other", 1.8, back_to_back_with="Wall", width="6 m")),
    "three tiers": brief(
        bare(height=1.8),
        bare("Middle", 1.6, stands_on="Wall", setback="1.2 m"),
        bare("Top", 1.6, stands_on="Middle", setback="1.2 m"),
        strengths=STRONG,
        backfill={"angle": "3H:1V", "rise": "0.5 m"},
        design={"length_step": "0.5 m"},
    ),
    "embankment": brief(
        bare(height=2),
        strengths=STRONG,
        backfill={"angle": "3H:1V", "rise": "1 m"},
        loads={"traffic": "20 kPa", "crust_thickness": "0.4 m", "strips": [BARRIER | {"offset": "3.8 m"}]},
    ),
    "slope in front": brief(
        bare(height=2),
        facing={"type": "mesh"},
        front={"slope": "4H:1V", "bench": "1.2 m"},
        soil={"foundation": {"safe_bearing_capacity": "66 kPa"}},
    ),
    "straps": project(bare(height=2), facing=PANEL | {"batter": "12 deg"}, product=STRAP),
    "slope": sample("lecture_23_slope", ('"9 m"', '"3 m"')).split("reinforcement_length")[0],
}


@pytest.mark.parametrize("text", KINDS.values(), ids=KINDS)
def test_each_kind_is_designed_so_that_the_ordinary_check_passes(design, text):
    assert "layers" in design(text)


BLOCKED = {
    "Rupture of a layer.*stronger product": brief(bare(height=6), strengths={"W": 9}),
    "Least embedment.*deeper": brief(bare(embedment="0.2 m")),
    "Bearing.*Improve the ground": brief(
        bare(height=4), soil={"foundation": {"friction_angle": "0 deg", "cohesion": "12 kPa"}}
    ),
    "Least length.*greater length": brief(bare(reinforcement_length="2.5 m")),
    "Blocks secured.*shear keys": brief(seismic={"zone": "V"}),
    "Global stability.*improve the ground": brief(
        bare(height=2), backfill={"angle": "29 deg"}, strengths={"S": 200}, loads={}, design={"length_step": "2 m"}
    ),
    "rules of spacing": brief(bare(design={"levels": ["0.2 m", "1.2 m"]}), facing=BLOCK),
}


@pytest.mark.parametrize(("message", "text"), BLOCKED.items(), ids=BLOCKED)
def test_where_nothing_passes_it_says_what_blocks_and_what_would_help(design, capsys, message, text):
    design(text, status=1)
    assert re.search(f"Wall: no layout passes.*{message}", capsys.readouterr().err)


def test_a_bad_section_loses_no_other_in_the_pool(design, capsys):
    walls = [bare(f"S{index}", 1 + index / 5) for index in range(4)]
    found = walls_of(design(brief(*walls, bare("Bad", embedment="0.1 m")), status=1))
    assert ["layers" in wall for wall in found] == [True] * 4 + [False]
    news = capsys.readouterr().err
    assert "Designed 5 of 5" in news and "Bad: no layout passes" in news
