"""Every key of the schema moves some result, or the report names it as not used."""

import copy
import re
import tomllib
from functools import cache
from pathlib import Path
from unittest.mock import patch

import pytest

import calcreport as cr
from calcreport.structures.reinforced_soil.assembly.jobs import jobs_of
from calcreport.web.form import project_form
from tests.support import new_sheet, record, section, soil_project, static
from tests.walls.false_passes import false_pass
from tests.walls.projects import BLOCK, GRID, MESH, PANEL, STRIP, WRAP, inline, project, wall

pytestmark = pytest.mark.remembered_searches

FILL = {"cohesion": "2 kPa", "friction_tests": ["36 deg", "37 deg"], "plasticity_index": 4}
CHEMISTRY = {"resistivity_ohm_cm": 2000, "chlorides_ppm": 40, "sulphates_ppm": 90, "ph": 7}
STRATUM = {"thickness": "1 m", "unit_weight": "17 kN/m3", "elastic_modulus": "20 MPa", "compression_index": 0.1}
STRATUM |= {"void_ratio": 0.9, "recompression_index": 0.02, "preconsolidation_pressure": "25 kPa"}
SOIL = {
    "reinforced": FILL | CHEMISTRY | {"classification": "GM", "passing": {"75 micron": 9}},
    "retained": FILL,
    "foundation": {
        "cohesion": "4 kPa",
        "depth": "0.2 m",
        "bearing_capacity_ratio": 1.2,
        "safe_bearing_capacity": "200 kPa",
    },
    "drainage": {"width": "0.6 m", "passing": {"20 mm": 88}},
    "strata": [STRATUM],
}
BARRIER = {"name": "Barrier", "pressure": "15 kPa", "width": "1.6 m", "offset": "0.8 m", "horizontal_load": "2 kN/m"}
BARRIER |= {"slab": True, "impact": "40 kN/m", "vehicle_force": "50 kN", "slab_length": "9 m"}
BARRIER |= {"impact_height": "1 m", "centroid": "0.5 m"}
SEAT = {"width": "1 m", "offset": "0.7 m", "height": "1 m", "dead_load": "60 kN/m", "live_load": "40 kN/m"}
FOOTING = {"bearing_friction": "4 kN/m", "heel_fill": "6 kN/m", "heel_fill_offset": "0.8 m", "bearing_offset": "0.4 m"}
FOOTING |= {"dead_load_offset": "0.45 m", "live_load_offset": "0.4 m", "bearing_height": "0.6 m"}
FOOTING |= {"fill_friction_angle": "33 deg"}
ROAD = {"traffic": "20 kPa", "dead_surcharge": "5 kPa", "crust_thickness": "0.3 m"}
ANCHORS = {"horizontal_spacing": "0.5 m", "anchor_width": "0.1 m", "anchor_height": "0.1 m"}
SPECTRUM = {"zone": "IV", "importance_factor": 1.2, "response_reduction": 2, "period": "0.9 s", "soil_type": "hard"}
DESIGN = {
    "length_step": "0.5 m",
    "greatest_length": "9 m",
    "level_step": "0.2 m",
    "levels": ["0.2 m"],
    "products": ["P"],
}
DESIGN |= {"most_products": 2, "secondary_layers": False, "secondary_length": "1 m", "continuous_levels": True}
DESIGN |= {"horizontal_spacings": ["0.5 m"], "spacing": "free", "accept": ["crest"], "effort": 9}
FULL_GRID = GRID | ANCHORS | {"manufacturing_factor": 1.1, "coverage_ratio": 0.8, "connection_limit": "42 kN/m"}
FULL_GRID |= {"connection_test": "quick", "lot_strength": "130 kN/m", "inextensible": False, "price": 100}
FULL_STEEL = {"yield_stress": "400 MPa", "zinc_coating": "90 micron", "sacrificial_thickness": "0.9 mm", "price": 9}
STACKED = {"batter": "3 deg", "shear_intercept": "9 kN/m", "shear_angle": "30 deg", "coping_weight": "1 kN/m"}
GROUND = {"name": "Cut", "top": [[0, 0], [4, 0], [7, 3], [12, 3]], "friction_angle": "25 deg"}
GROUND |= {"unit_weight": "19 kN/m3", "cohesion": "5 kPa"}
MODEL = {"name": "Model", "length_unit": "m", "base": -2, "strata": [GROUND], "minimum_depth": 1}


def small(name="Wall", **keys):
    return wall(name, 1.0, 3.0, **keys)


def slope(**keys):
    layers = [{"elevation": "0.2 m", "product": "P", "length": "2.5 m"}, {"elevation": "1 m", "product": "P"}]
    return {
        "name": "Slope",
        "height": "1.5 m",
        "angle": "70 deg",
        "reinforcement_length": "2 m",
        "layers": layers,
    } | keys


def uneven():
    typed = small(
        secondary_layers=[{"elevation": "0.4 m", "product": "P", "length": "1 m"}],
        toe_beam={"dowel_spacing": "1 m", "dowel_capacity": "90 kN"},
        neighbour={"settlement": "10 mm", "distance": "9 m"},
        pad_level="100 m",
    )
    typed["layers"][1]["length"] = "3.5 m"
    return typed


# Each project, with the tables of it whose keys are tried.
PROJECTS = {
    "blocks": (
        project(
            uneven(),
            product=FULL_GRID,
            soil=SOIL,
            facing=BLOCK | STACKED | {"shear_keys": True},
            loads=ROAD | {"strips": [BARRIER], "kerb_retains_crust": False},
            water={"depth_below_pad": "0.1 m"},
            basis={
                "code": "bs8006",
                "strict_eccentricity": False,
                "front_resistance": "passive",
                "front_wall_friction": "10 deg",
                "design_life": 80,
            },
            design=DESIGN,
        ),
        "",
    ),
    "earthquake": (project(small(), seismic=SPECTRUM | {"method": "whole block"}), "seismic"),
    "given earthquake": (project(small(), seismic={"wall_acceleration": 0.1, "site_zone": "IV"}), "seismic"),
    "movement": (
        project(
            small(), seismic={"wall_acceleration": 0.1, "external_acceleration": 0.06, "allowed_movement": "50 mm"}
        ),
        "seismic.e",
    ),
    "straps": (
        project(
            small(layers=[{"elevation": "0.3 m", "product": "P", "horizontal_spacing": "0.4 m"}]),
            product=GRID
            | {"ultimate_strength": None, "design_strength": "20 kN", "width": "90 mm", "horizontal_spacing": "1 m"},
        ),
        "reinforcement.products.P.d reinforcement.products.P.w walls.layers.h",
    ),
    "placed loads": (
        project(
            small(),
            loads=ROAD
            | {
                "traffic_offset": "1 m",
                "strips": [{"pressure": "9 kPa", "width": "1 m", "offset": "3 m", "live": True}],
            },
        ),
        "loads.traffic_o loads.strips",
    ),
    "strata": (
        project(
            small(surface=[[-1, 0.6], [0, -0.3], [3, -0.2], [5, 1.1]]),
            soil={
                "strata": [
                    {"thickness": "1 m", "unit_weight": "17 kN/m3", "friction_angle": "24 deg", "cohesion": "5 kPa"}
                    | {"undrained_strength": "40 kPa", "elastic_modulus": "9 MPa"}
                ],
                "strata_from": "ground",
                "improved": {"depth": "0.2 m", "width": "4 m", "in_front": "0.05 m", "elastic_modulus": "50 MPa"}
                | {"friction_angle": "34 deg", "unit_weight": "20 kN/m3", "cohesion": "1 kPa"},
            },
        ),
        "soil.strata soil.improved walls.surface",
    ),
    "front": (project(small(), front={"slope": "20 deg", "bench": "1 m", "height": "1 m"}), "front"),
    "stepped base": (
        project(
            small(
                layers=[
                    {"elevation": "0.2 m", "product": "P"},
                    {"elevation": "0.8 m", "product": "P", "length": "3.1 m"},
                ]
            ),
            soil={"foundation": {"firm": True}},
        ),
        "soil.foundation.fi",
    ),
    "pad": (
        project(
            small(),
            loads={"pads": [{"force": "90 kN", "width": "1 m", "length": "2 m", "offset": "1 m", "live": True}]},
        ),
        "loads",
    ),
    "ground acceleration": (project(small(), seismic={"ground_acceleration": 0.1}), "seismic"),
    "steel": (
        project(
            small(),
            product=STRIP | ANCHORS | FULL_STEEL | {"pullout_interaction": 0.6},
            facing=PANEL | {"batter": "3 deg", "full_height": True},
            loads={"bridge_seat": SEAT | {"horizontal_load": "5 kN/m"}},
            basis={"code": "fhwa-asd", "design_life": 90, "strict_eccentricity": True},
        ),
        "reinforcement facing loads basis",
    ),
    "load and resistance factors": (
        project(
            small(),
            product=STRIP | FULL_STEEL,
            facing=PANEL,
            soil={"foundation": {"rock": True, "factored_bearing_resistance": "300 kPa"}},
            loads={"traffic": "12 kPa", "bridge_seat": SEAT | FOOTING},
            seismic={"ground_acceleration": 0.2, "one_second_acceleration": 0.3, "allowed_movement": "50 mm"},
            basis={"code": "fhwa-lrfd"},
        ),
        "soil.foundation.r soil.foundation.fa loads.bridge_seat seismic",
    ),
    "mesh": (project(small(), product=MESH | ANCHORS | FULL_STEEL, facing=PANEL), "reinforcement"),
    "bar mats": (
        project(
            small(),
            product=MESH
            | {"coverage_ratio": None, "bars_per_mat": 5, "mat_spacing": "1.5 m", "connection_strength": "90 kN"},
            facing=PANEL,
        ),
        "reinforcement",
    ),
    "wrap": (
        project(
            small(on_existing_road=True),
            product=GRID | {"creep_factor": None, "creep_reduction_factor": 0.6, "connection_test": "quick"},
            facing=WRAP | {"batter": "3 deg"},
            backfill={"angle": "20 deg", "rise": "0.5 m"},
            water={"level": "0.6 m", "level_in_front": "0.3 m"},
        ),
        "reinforcement.products.P.c facing backfill water walls.on_existing_road",
    ),
    "drawdown": (
        project(small(), water={"level": "0.9 m", "level_in_front": "0.9 m", "drawdown": "0.2 m"}),
        "water.dr",
    ),
    "less thrust": (project(small(thrust_share=0.5)), "walls.thrust_share"),
    "tiers": (project(small(), small("Top", stands_on="Wall", setback="1 m", embedment="0 m")), "walls.s"),
    "pair": (project(small(), small("Back", back_to_back_with="Wall", width="6.2 m")), "walls.width"),
    "slope": (
        project(
            walls=None,
            soil=SOIL,
            loads=ROAD | {"kerb_retains_crust": True},
            slopes=[
                slope(
                    pore_pressure_ratio=0.1,
                    compaction_layer="0.2 m",
                    greatest_spacing="0.9 m",
                    base_sliding_factor=0.7,
                    inter_wedge_roughness=0.3,
                    faced=True,
                )
            ],
        ),
        "slopes soil.strata soil.foundation.b soil.drainage loads facing.block_w",
    ),
    "ground model": (
        project(
            walls=None,
            seismic={"zone": "III"},
            ground_models=[
                MODEL
                | {
                    "water_table": [[0, 0], [4, 0], [12, 2]],
                    "kh": 0.1,
                    "loads": [
                        {"from": 7.2, "to": 8, "pressure": "9 kPa"},
                        {"x": 7.4, "force": "5 kN/m", "horizontal": "2 kN/m"},
                    ],
                    "reinforcement": [{"y": 1, "from": 5, "to": 9, "strength": "9 kN/m", "pullout": "3 kPa"}],
                    "reinforcement_action": "active",
                    "tension_crack": 0.3,
                    "crack_has_water": True,
                    "circle": {"x": 4.5, "y": 4.5, "radius": 4.6},
                    "required_factor": 1.2,
                },
                MODEL | {"name": "Wet", "pore_pressure_ratio": 0.2, "base": -0.01},
            ],
        ),
        "ground_models seismic loads.traffic",
    ),
    "stations": (
        project(
            {
                "name": "Wall",
                "reinforcement_length": "3 m",
                "layers": [{"elevation": f"{level} m", "product": "P"} for level in (0.2, 0.8)],
                "stations": [
                    {"chainage": "0 m", "road_level": "101.5 m", "ground_level": "101 m", "embedment": "0.6 m"},
                    {"chainage": "9 m", "top_level": "101.5 m", "ground_level": "101 m", "embedment": "0.6 m"},
                ],
            },
            design={"typical_sections": True, "pad_step": "0.4 m", "least_step_length": "8 m", "height_step": "1 m"},
        ),
        "walls.stations design",
    ),
}
# Words for the reader, and keys that decide which other keys there are; other tests hold them to account.
NO_RESULT = (
    r"^(format|project|office|schedule)\b|\b(name|source|type|product|profile|stands_on|back_to_back_with|chainage\w*|side|"
    r"top_levels|ground_levels|typical_section|closes_ramp_at|abutments)$"
)
OTHER_CHOICE = {
    "GM": "other",
    "quick": "long-term",
    "IV": "III",
    "III": "IV",
    "hard": "soft",
    "whole block": "annexure A3",
    "ribbed": "plain",
    "active": "passive",
    "m": "ft",
    "ground": "pad",
}


def leaves(tree, path=()):
    if isinstance(tree, dict) or (isinstance(tree, list) and isinstance(tree[0], dict)):
        for key, branch in tree.items() if isinstance(tree, dict) else enumerate(tree):
            yield from leaves(branch, (*path, key))
    else:
        yield path, tree


def dotted(path):
    return ".".join(step for step in path if isinstance(step, str))


def changes(value):
    """Other values to try in its place, until one moves a result."""
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, list):
        return [[*value[:-1], other] for other in changes(value[-1])]
    if not isinstance(value, str):
        return [value * 1.05, value * 0.8, value * 0.3]
    if parts := re.fullmatch(r"([\d.]+)( .+)", value):
        return [f"{size:.6f}{parts[2]}" for size in changes(float(parts[1]))]
    return [OTHER_CHOICE[value]]


def with_value(typed, path, value):
    changed = branch = copy.deepcopy(typed)
    for step in path[:-1]:
        branch = branch[step]
    branch[path[-1]] = value
    return "".join(f"{key} = {inline(item)}\n" for key, item in changed.items())


@cache
def results(text, with_searches):
    found = {}
    for job in jobs_of(soil_project(Path("wall.toml"), "calculate", text.encode()), with_searches):
        name, sheet = job.name, new_sheet()[1]
        with patch("calcreport.structures.reinforced_soil.assembly.jobs.advise_on_ground"):
            job.work(sheet)
        worked = {id: value for id, value in sheet.values.items() if value.inputs and value.solved}
        found |= {(name, id): value.value for id, value in worked.items()}
        found |= {(name, id): (check.status, check.utilisation, check.binding) for id, check in sheet.checks.items()}
    return found


def named_unused(text):
    page = cr.render_html(record(text), detail="summary")
    lists = re.findall(r"(?:not used in this section|only guide the choice of a layout): ([^<]*)\.<", page)
    return {re.sub(r"\.\d+(?=\.|$)", "", key).strip("[]") for keys in lists for key in keys.split(", ")}


def tried(text, tables):
    return [
        (path, value)
        for path, value in leaves(tomllib.loads(text))
        if dotted(path).startswith(tuple(tables.split()) or "")
        and not re.search(NO_RESULT, dotted(path))
        and value not in ("bs8006", "fhwa-asd", "passive")
    ]


@pytest.mark.parametrize(("text", "tables"), PROJECTS.values(), ids=PROJECTS)
def test_every_key_moves_a_result_or_is_named(text, tables):
    typed, named, silent = tomllib.loads(text), named_unused(text), {}

    def moves(path, other, with_searches):
        try:
            return results(with_value(typed, path, other), with_searches) != results(text, with_searches)
        except cr.ProjectError:
            return False

    for path, value in tried(text, tables):
        key = dotted(path)
        if silent.get(key, True):
            is_named = any(f".{name}." in f".{key}." for name in named)
            # The searches are slow, so they are made only for a key that moves nothing else.
            trials = ((other, with_searches) for with_searches in (False, True) for other in changes(value))
            silent[key] = not (is_named or any(moves(path, *trial) for trial in trials))
    assert [key for key in silent if silent[key]] == []


def test_no_key_of_the_schema_is_left_untried():
    def keys(node):
        for name, child in (
            node.get("fields", {}) | {k: v for kind in node.get("variants", {}).values() for k, v in kind.items()}
        ).items():
            inner = child.get("item", child)
            if inner["kind"] != "table":
                yield name
            elif name not in ("project", "office", "schedule", "passing", "details", "rates", "factors"):
                yield from keys(inner)

    covered = {path[-1] for text, tables in PROJECTS.values() for path, _ in tried(text, tables)}
    untried = {key for key in keys(project_form()) if not re.search(NO_RESULT, key)} - covered
    # The basis and the soil in front change the whole calculation, and have tests of their own.
    assert untried == {"code", "front_resistance"}


def test_what_is_used_is_not_named():
    assert named_unused(project(product=GRID | {"connection_strength": None})) == set()


def test_what_tiers_lose_as_one_wall_is_named():
    lower = small(loads={"dead_surcharge": "30 kPa"})
    text = project(lower, small("Top", stands_on="Wall", setback="0.05 m", embedment="0 m"))
    assert "loads.dead_surcharge of Wall" in named_unused(text)


def test_a_stratum_is_said_on_the_first_page_not_to_be_checked_for_strength():
    text = false_pass("soft_stratum")
    assert section(text)["checks"]["strata.strength"]["status"] == "not checked"
    assert "<h2>Not checked</h2>\n<p>Strength of stratum 1, stratum 2" in cr.render_html(record(text))


def test_a_wall_over_ten_metres_high_carries_a_note_to_confirm():
    def is_noted(text):
        return any("NHAI" in one["text"] for one in section(text)["assumptions"])

    assert (is_noted(false_pass("battered_blocks")), is_noted(static())) == (True, False)
