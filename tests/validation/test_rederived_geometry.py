"""A second, model-written derivation from the source text of the walls that go beyond Annexure A5.

It was written without sight of the product's wall and soil code. Where the sources are silent it takes the reading
that the report prints. Every expected value comes from the plain-float formulas here. Units are kN, m and degrees.
"""

import math

import pytest

from tests.without_slips import numbers, section

PHI_1, PHI_2, PHI_3, GAMMA_1, GAMMA_2, GAMMA_3, GAMMA_W = 34, 30, 32, 20, 19, 18, 9.81
TRAFFIC, DEAD, A_M, EMBEDMENT = 20, 10, 0.15, 0.8
FACTORS = {"A": (1.5, 1.5, 1.5), "B": (1, 1.5, 0), "seismic": (1, 1, 1)}  # weight, thrust, traffic on the block
PROJECT = """format = 1
project.title = "Rederived"
soil.reinforced = { friction_angle = "34 deg", unit_weight = "20 kN/m3" }
soil.retained = { friction_angle = "30 deg", unit_weight = "19 kN/m3" }
soil.foundation = { friction_angle = "32 deg", unit_weight = "18 kN/m3" }
facing = { type = "block", block_height = "0.25 m", block_width = "0.4 m", unit_weight = "24 kN/m3", batter = "0 deg" }
loads = { traffic = "20 kPa", dead_surcharge = "10 kPa" }
seismic = { wall_acceleration = 0.15 }
[reinforcement.products.G]
type = "geogrid"
ultimate_strength = "120 kN/m"
durability_factor = 1.1
installation_factor = 1.1
creep_factor = 1.5
sliding_interaction = 0.9
pullout_interaction = 0.8
scale_correction = 1.0
connection_intercept = "30 kN/m"
connection_angle = "32 deg"
"""
UNLOADED = 'loads = { traffic = "0 kPa", dead_surcharge = "0 kPa" }\n'


def wall(extra="", name="W", height=6, length=6, embedment=EMBEDMENT, lengths=None):
    """A wall with a layer in the middle of every half metre."""
    layers = ", ".join(
        f'{{ elevation = "{0.25 + i / 2} m", product = "G", length = "{each} m" }}'
        for i, each in enumerate(lengths or [length] * round(2 * height))
    )
    return (
        f'[[walls]]\nname = "{name}"\nheight = "{height} m"\nembedment = "{embedment} m"\n'
        f'reinforcement_length = "{length} m"\nlayers = [{layers}]\n{extra}\n'
    )


def sin(angle):
    return math.sin(math.radians(angle))


def cos(angle):
    return math.cos(math.radians(angle))


def tan(angle):
    return math.tan(math.radians(angle))


K_1, K_2 = tan(45 - PHI_1 / 2) ** 2, tan(45 - PHI_2 / 2) ** 2


def trial_wedge(phi, slope=0, batter=0, k_h=0):
    """The greatest thrust over plane wedges, as a coefficient. Wall friction equals the slope."""

    def thrust(plane):
        reach = (cos(slope) - tan(batter) * sin(slope)) / sin(plane - slope)
        twice_area = reach * (cos(plane) - tan(batter) * sin(plane))
        return twice_area * (sin(plane - phi) + k_h * cos(plane - phi)) / cos(plane - phi - slope + batter)

    return max(thrust(slope + (90 - batter - slope) * i / 8000) for i in range(1, 8000))


def level_block(case, h=6, length=6, k=K_2):
    """Dead weights and traffic as (force, distance from the toe), and thrusts as (force, height)."""
    weight, thrust, traffic = FACTORS[case]
    dead = [(weight * (GAMMA_1 * h + DEAD) * length, length / 2)]
    push = [(thrust * k * GAMMA_2 * h * h / 2, h / 3), (thrust * k * (TRAFFIC + DEAD) * h, h / 2)]
    if case == "seismic":
        push += [(0.375 * A_M * GAMMA_2 * h * h / 2, 0.6 * h), (A_M * GAMMA_1 * h * h / 2, h / 2)]
    return dead, [(traffic * TRAFFIC * length, length / 2)], push


def total(forces):
    return sum(force for force, _ in forces)


def moment(forces):
    return sum(force * arm for force, arm in forces)


def eccentricity(dead, live, push, length=6):
    return length / 2 - (moment(dead + live) - moment(push)) / total(dead + live)


def external(case, dead, live, push, length=6, ratio=1, below=lambda width: GAMMA_3, beside=GAMMA_3 * EMBEDMENT):
    """The utilisations of the four external checks."""
    quake, e = case == "seismic", abs(eccentricity(dead, live, push, length))
    holding, width, n_q = dead if quake else dead + live, length - 2 * e, math.exp(math.pi * tan(PHI_3))
    n_q *= tan(45 + PHI_3 / 2) ** 2
    ultimate = ratio * (beside * n_q + below(width) * width * (n_q + 1) * tan(PHI_3))
    return {
        "sliding": (1.125 if quake else 1.2) * total(push) / (total(holding) * tan(PHI_3)),
        "overturning": (1.125 if quake else 1.2) * moment(push) / moment(holding),
        "eccentricity": e / (length / (3 if quake else 6)),
        "bearing": total(dead + live) / width / (ultimate / 1.875 if quake else ultimate / 1.4 + beside),
    }


def agree(text, prefix, expected, index=0):
    """Compare utilisations, or values where the id is not a check's."""
    found = numbers(text, index) | {id: check["utilisation"] for id, check in section(text, index)["checks"].items()}
    assert {key: found[f"{prefix}.{key}"] for key in expected} == pytest.approx(expected, rel=1e-5, abs=1e-9)


every_case = pytest.mark.parametrize("case", FACTORS)


@pytest.mark.parametrize(("batter", "slope"), [(9.9, 0), (10, 0), (15, 0), (20, 0), (0, 20), (12, 15), (20, 20)])
def test_coefficients_match_a_trial_wedge(batter, slope):
    text = PROJECT.replace('"0 deg"', f'"{batter} deg"') + wall(f'backfill.angle = "{slope} deg"', height=1)
    counted = batter if batter >= 10 else 0
    agree(text, "wall", {"K_a1": trial_wedge(PHI_1, 0, counted), "K_a2": trial_wedge(PHI_2, slope, counted)})
    if slope:
        agree(text, "seismic", {"K_AE": trial_wedge(PHI_2, slope, counted, A_M)})


@pytest.mark.parametrize("batter", [10, 20])
def test_anchorage_behind_a_battered_face(batter):
    plane = max(
        (i / 100 for i in range(3500, 7000)),
        key=lambda a: (1 / tan(a) - tan(batter)) * sin(a - PHI_1) / cos(a - PHI_1 + batter),
    )
    text = PROJECT.replace('"0 deg"', f'"{batter} deg"') + wall()
    agree(text, "layer.12", {"L_e": 6 - 5.75 * (1 / tan(plane) - tan(batter))})


@every_case
@pytest.mark.parametrize(("slope", "rise"), [(20, None), (20, 1), (20, 3), (20, 5)])
def test_sloping_and_broken_backfill(case, slope, rise):
    weight, thrust, _ = FACTORS[case]
    text = PROJECT + wall(
        UNLOADED + f'backfill.angle = "{slope} deg"\n' + (f'backfill.rise = "{rise} m"' if rise else "")
    )
    rise = rise or math.inf
    angle, top = min(slope, math.degrees(math.atan(rise / 12))), min(rise, 6 * tan(slope))
    run, k = top / tan(slope), trial_wedge(PHI_2, angle)
    force = thrust * k * GAMMA_2 * (6 + top) ** 2 / 2
    dead = [(weight * GAMMA_1 * 36, 3), (weight * GAMMA_2 * top * run / 2, 2 * run / 3), (force * sin(angle), 6)]
    dead.append((weight * GAMMA_2 * top * (6 - run), (6 + run) / 2))
    push = [(force * cos(angle), (6 + top) / 3)]
    if case == "seismic":
        h_2 = min(6 / (1 - tan(slope) / 2), 6 + rise)
        increment = max(trial_wedge(PHI_2, angle, 0, A_M) - k, 0.75 * A_M)
        push += [(A_M * GAMMA_1 * h_2 * 6 / 2, 3), (A_M * GAMMA_2 * h_2**2 * tan(slope) / 8, 6 + (h_2 - 6) / 3)]
        push.append((GAMMA_2 * h_2**2 * increment / 4, 0.6 * h_2))
    agree(text, f"external.{case}", external(case, dead, [], push))


def test_a_slope_too_steep_for_the_earthquake_fails():
    assert PHI_2 - 25 < math.degrees(math.atan(A_M))
    assert section(PROJECT + wall('backfill.angle = "25 deg"'))["status"] == "fail"


def test_whole_block_earthquake():
    dead, live, push = level_block("seismic", length=7)
    push[2:] = [(0.375 * A_M * GAMMA_2 * 36, 3.6), (A_M * GAMMA_1 * 6 * 7 / 2, 3)]
    text = PROJECT.replace("0.15 }", '0.15, method = "whole block" }') + wall(length=7)
    agree(text, "external.seismic", external("seismic", dead, live, push, 7))


@every_case
@pytest.mark.parametrize("gap", [-2, 0, 4])
def test_back_to_back(case, gap):
    text = PROJECT + wall(f'back_to_back_with = "X"\nwidth = "{11 + gap} m"') + wall("", "X", 4, 5)
    share = min(1, max(0, (gap + 0.3 * 4) / (6 * tan(45 - PHI_2 / 2) + 0.3 * 4)))
    for index, (h, length) in enumerate([(6, 6), (4, 5)]):
        # Only the static thrust on the top 4 m, which both walls share, is reduced.
        dead, live, push = level_block(case, h, length)
        push += [((share - 1) * force, h - 4 + 4 / 3) for force, _ in level_block(case, 4)[2][:2]]
        expected = external(case, dead, live, push, length)
        agree(text, f"external.{case}", {key: expected[key] for key in ("sliding", "overturning")}, index)


def tiers(setback):
    upper = wall(f'stands_on = "W"\nsetback = "{setback} m"', "Upper", 4, 5, 0)
    return PROJECT + wall(UNLOADED, length=8) + upper


@every_case
def test_close_tiers_are_one_wall(case):
    push = level_block(case, 10, 8)[2]
    agree(tiers(0.5), f"external.{case}", {"R_h": total(push), "M_o": moment(push)})
    agree(tiers(0.5), "rules", {"length": 0.6 * 10 / 8, "upper_length": max(0.7 * 4, 3) / 5})


@pytest.mark.parametrize("setback", [3.1, 3.3, 5, 9])
def test_the_upper_tier_loads_the_layers_below(setback):
    first, full = setback * tan(PHI_1), setback * tan(45 + PHI_1 / 2)
    for layer in (1, 4, 8, 12):
        depth = 6.25 - layer / 2
        share = 1 if setback <= 6 * tan(45 - PHI_1 / 2) else min(1, max(0, (depth - first) / (full - first)))
        added = numbers(tiers(setback)).get(f"layer.{layer}.A.T_u", 0)
        assert added == pytest.approx(1.5 * K_1 * 0.5 * share * (GAMMA_1 * 4 + DEAD + TRAFFIC))


@every_case
def test_distant_tiers_are_independent(case):
    alone = section(PROJECT + wall(UNLOADED, length=8))["checks"]
    agree(
        tiers(20),
        f"external.{case}",
        {key: alone[f"external.{case}.{key}"]["utilisation"] for key in ("sliding", "bearing")},
    )


@pytest.mark.parametrize(("layer", "length"), [(1, 5), (6, 6), (11, 7)])
def test_layers_of_differing_length(layer, length):
    text, h = PROJECT + wall(lengths=[5] * 4 + [6] * 4 + [7] * 4), 6.25 - layer / 2
    dead, live, push = level_block("A", h, length)
    tension = K_1 * 0.5 * total(dead + live) / (length - 2 * eccentricity(dead, live, push, length))
    grip = 2 * 0.8 * tan(PHI_1) * (length - (6 - h) * tan(45 - PHI_1 / 2)) * 1.5 * (GAMMA_1 * h + DEAD)
    agree(text, f"layer.{layer}.A", {"rupture": 1.1 * tension * 1.815 / 120, "pullout": 1.43 * tension / grip})
    agree(text, "external.B", external("B", *level_block("B", 6, 5), 5))


@every_case
def test_toe_beam(case):
    text = PROJECT + wall('toe_beam = { dowel_spacing = "0.4 m", dowel_capacity = "90 kN" }')
    block = level_block(case)
    agree(text, f"external.{case}", external(case, *block) | {"F_d": 0.4 * total(block[2])})


@every_case
def test_bearing_capacity_ratio(case):
    text = PROJECT.replace('"18 kN/m3"', '"18 kN/m3", bearing_capacity_ratio = 1.7') + wall()
    agree(text, f"external.{case}", external(case, *level_block(case), ratio=1.7))


@every_case
@pytest.mark.parametrize("depth", [0, 2, 9])
def test_water_table(case, depth):
    expected = external(case, *level_block(case), below=lambda width: GAMMA_3 - GAMMA_W * max(0, 1 - depth / width))
    agree(PROJECT + wall(f'water.depth_below_pad = "{depth} m"'), f"external.{case}", expected)


@every_case
@pytest.mark.parametrize(("inside", "front"), [(4, 4), (4, 3), (2, 0)])
def test_submerged_wall(case, inside, front):
    weight, thrust, _ = FACTORS[case]
    dead, live, push = level_block(case)
    dead.append((-weight * GAMMA_W * inside * 6, 3))
    push += [(thrust * (1 - K_2) * GAMMA_W * inside**2 / 2, inside / 3), (-thrust * GAMMA_W * front**2 / 2, front / 3)]
    if case == "seismic":
        push += [(share * 7 / 12 * A_M * GAMMA_W * z * z, 0.4 * z) for share, z in ((1, front), (0.7, inside))]
    beside = (GAMMA_3 - GAMMA_W) * EMBEDMENT
    expected = external(case, dead, live, push, below=lambda width: GAMMA_3 - GAMMA_W, beside=beside)
    agree(
        PROJECT + wall(f'water = {{ level = "{inside} m", level_in_front = "{front} m" }}'),
        f"external.{case}",
        expected,
    )


def settlement(strain, thickness, slices=2000):
    """Under the middle of the effective base: its strip load, and the fill from the heel on."""
    weight = (GAMMA_1 * 6 + DEAD) * 6
    width = 6 - 2 * K_2 * (GAMMA_2 * 6**3 / 6 + DEAD * 6**2 / 2) / weight

    def beyond(x, z):
        return 0.5 - (math.atan(x / z) + x * z / (x * x + z * z)) / math.pi

    def added(z):
        return weight / width * (1 - 2 * beyond(width / 2, z)) + (GAMMA_2 * 6 + DEAD) * beyond(width / 2, z)

    depths = [(i + 0.5) * thickness / slices for i in range(slices)]
    return sum(strain(GAMMA_3 * (EMBEDMENT + z), added(z)) for z in depths) * thickness / slices


CLAY = "compression_index = 0.2, void_ratio = 0.9"


def clay(before, added, yielding=0):
    knee = min(max(before, yielding), before + added)
    return (0.03 * math.log10(knee / before) + 0.2 * math.log10((before + added) / knee)) / 1.9


@pytest.mark.parametrize("thickness", [3, 12])
@pytest.mark.parametrize(
    ("soil", "strain"),
    [
        ('elastic_modulus = "20 MPa"', lambda before, added: added / 20_000),
        (CLAY, clay),
        (CLAY + ', recompression_index = 0.03, preconsolidation_pressure = "150 kPa"', lambda *s: clay(*s, 150)),
    ],
)
def test_settlement_against_fine_slices(thickness, soil, strain):
    text = PROJECT + wall(f'soil.strata = [{{ thickness = "{thickness} m", unit_weight = "18 kN/m3", {soil} }}]')
    assert numbers(text)["service.s"] == pytest.approx(settlement(strain, thickness), rel=0.02)


@pytest.mark.parametrize(("height", "length"), [(3, 2.5), (13, 10)])
def test_rules_of_layout(height, length):
    expected = {"length": max(0.7 * height, 3) / length, "embedment": max(0.6, height / 20) / EMBEDMENT}
    expected |= {"spacing": 0.5 / 0.8, "spacing_width": 0.5 / (2 * 0.4), "top": 0.25 / 0.4, "bottom": 0.25 / 0.4}
    agree(PROJECT + wall(height=height, length=length), "rules", expected | {"berm": height / 15})


@pytest.mark.parametrize(
    ("fill", "rule", "status"),
    [
        ('{ friction_angle = "34.5 deg" }', "friction_cap", "fail"),
        ('{ friction_angle = "38 deg", classification = "GM" }', "friction_cap", "pass"),
        ('{ friction_angle = "38.5 deg", classification = "GC" }', "friction_cap", "fail"),
        ('{ friction_tests = ["35 deg", "37 deg", "39 deg"] }', "friction_tests", "fail"),  # 37 - 2 * 2 < 34
        ("{ plasticity_index = 6 }", "plasticity", "pass"),
        ("{ uniformity_coefficient = 2 }", "uniformity", "fail"),
        ('{ passing = { "75 micron" = 15 } }', "fines", "fail"),
        ('{ passing = { "75 micron" = 20 }, classification = "GM" }', "fines", "pass"),
        ('{ passing = { "75 micron" = 30, "15 micron" = 9 }, plasticity_index = 6 }', "fines_plasticity", "fail"),
    ],
)
def test_rules_of_the_fill(fill, rule, status):
    assert section(PROJECT + wall(f"soil.reinforced = {fill}", height=1))["checks"][f"rules.{rule}"]["status"] == status
