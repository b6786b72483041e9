"""FHWA's load and resistance factor design against a second, model-written derivation.

It comes from a digest of FHWA-NHI-10-024, our stated readings and statics. No engineer has checked it. Metres and kN.
"""

from dataclasses import dataclass
from math import atan, cos, exp, inf, log10, pi, radians, sin, sqrt, tan

import pytest

from tests.walls import projects
from tests.walls.quick import statuses, used, worked

FOOT = 0.3048
POUND_PER_FOOT = 4.4482216152605e-3 / FOOT
PHI_R, PHI_B = radians(34), radians(30)
GAMMA_R, GAMMA_B, GAMMA_F = 20, 18, 17
T_ULT, RF_ID, RF_CR, RF_D = 120, 1.2, 1.6, 1.1
#: EV, EH, and ES on a weight.
CASES = {"max": (1.35, 1.5, 1.5), "min": (1, 0.9, 0.75), "critical": (1, 1.5, 0.75)}


@dataclass(frozen=True)
class Footing:
    """Its loads are for a metre of its length."""

    force: float
    width: float
    offset: float
    push: float = 0
    length: float = inf
    live: bool = False


@dataclass(frozen=True)
class Wall:
    H: float = 4
    L: float = 4
    levels: tuple = (0.2, 0.8, 1.4, 2.0, 2.6, 3.2, 3.8)
    q: float = 12
    q_d: float = 0
    slope: float = 0
    batter: float = 0
    phi_f: float = 32
    c_f: float = 0
    water: float = inf
    rock: bool = False
    kind: str = "grid"
    #: A geogrid's connection, from a quick test: 70 kN/m, or else friction.
    mechanical: bool = False
    #: The facing of steel: wire, or else panels.
    flexible: bool = False
    life: float = 75
    footing: Footing | None = None
    pga: float = 0
    s_1: float = 0

    @property
    def omega(self):
        return radians(self.batter) if self.batter >= 10 else 0

    @property
    def facing(self):
        """The weight of a square metre of heavy facing."""
        return 0.3 * 24 if self.kind == "grid" else 0


# The derivation: outside the block.


def coulomb(phi, delta=0, beta=0, omega=0, k=0):
    psi = atan(k)
    root = sqrt(sin(phi + delta) * sin(phi - psi - beta) / (cos(delta - omega + psi) * cos(beta + omega)))
    return cos(phi - psi + omega) ** 2 / (cos(psi) * cos(omega) ** 2 * cos(delta - omega + psi) * (1 + root) ** 2)


def k_av(w):
    alpha = 1 + 0.01 * w.H / FOOT * (0.5 * w.s_1 / w.pga - 1) if w.s_1 else 1
    return alpha * w.pga * (1.2 if w.rock else 1)


def capacity(w, B):
    phi = radians(w.phi_f)
    N_q = exp(pi * tan(phi)) * tan(pi / 4 + phi / 2) ** 2
    N_c = (N_q - 1) / tan(phi) if phi else 2 + pi
    return w.c_f * N_c + B * GAMMA_F * (N_q + 1) * tan(phi) * min(1, 0.5 + w.water / (3 * B))


def weights(w):
    """The block and the slope on it, each with its centroid."""
    rise, lean = w.L * tan(radians(w.slope)), w.H * tan(w.omega)
    block = GAMMA_R * w.H * w.L, (w.L + lean) / 2, w.H / 2
    return [block, (GAMMA_B * w.L * rise / 2, lean + 2 * w.L / 3, w.H + rise / 3)]


def resultant(w, down, out):
    V = sum(P for P, _ in down)
    return V, w.L / 2 - (sum(P * x for P, x in down) - sum(P * y for P, y in out)) / V


def utilisations(w, down, out, traffic, phi_bearing, limit):
    """Traffic on the block counts in bearing alone."""
    H, (V, e) = sum(P for P, _ in out), resultant(w, down, out)
    V_B, e_B = resultant(w, [*down, (traffic * w.L, w.L / 2 + w.H * tan(w.omega))], out)
    B = w.L - 2 * max(e_B, 0)
    found = {"R_h": H, "eccentricity": max(e, 0) / (limit * w.L), "bearing": V_B / B / (phi_bearing * capacity(w, B))}
    return found if w.c_f else found | {"sliding": H / (V * tan(min(PHI_R, radians(w.phi_f))))}


def static(w, case, share=1):
    """`share` is that of the thrust which acts."""
    (EV, EH, ES), beta = CASES[case], radians(w.slope)
    K, h = share * coulomb(PHI_B, beta, beta, w.omega), w.H + w.L * tan(beta)
    thrusts = [(EH * K * GAMMA_B * h * h / 2, h / 3), ((1.75 * w.q + EH * w.q_d) * K * h, h / 2)]
    down = [(EV * W, x) for W, x, _ in weights(w)] + [(P * sin(beta), w.L) for P, _ in thrusts]
    down.append((ES * w.q_d * w.L, w.L / 2))
    out = [(P * cos(beta), y) for P, y in thrusts]
    if f := w.footing:
        down.append(((1.75 if f.live else ES) * f.force, f.offset))
        out.append((1.5 * f.push, w.H))
    return utilisations(w, down, out, 1.75 * w.q, 0.65, 3 / 8 if w.rock else 1 / 4)


def shaken(w, k=None):
    """With half of the traffic. `k` acts in both the thrust and the inertia."""
    beta, delta = radians(w.slope), min(PHI_R, PHI_B)
    K, h = coulomb(PHI_B, delta, beta, k=k or w.pga), w.H / (1 - tan(beta) / 2)
    P_AE, masses = K * GAMMA_B * h * h / 2, [*weights(w), (w.q_d * w.L, w.L / 2, w.H)]
    masses += [(w.footing.force, w.footing.offset, w.H)] if w.footing else []
    down = [(W, x) for W, x, _ in masses] + [(P_AE * sin(delta), w.L)]
    out = [(P_AE * cos(delta), h / 2), ((w.q / 2 + w.q_d) * K * w.H, w.H / 2)]
    out += [((k or k_av(w)) * W / 2, y) for W, _, y in masses]
    return utilisations(w, down, out, w.q / 2, 1, (1 / 3 + 0.4) / 2 if w.q else 1 / 3) | {"P_AE": P_AE}


def yield_acceleration(w):
    low, high = 0, w.pga
    for _ in range(60):
        k = (low + high) / 2
        low, high = (k, high) if shaken(w, k)["sliding"] < 1 else (low, k)
    return low


def slip(w, k_y):
    r, PGV = k_y / w.pga, 38 * w.s_1
    return 0.0254 * 10 ** (-1.51 - 0.74 * log10(r) + 3.27 * log10(1 - r) - 0.8 * log10(w.pga) + 1.59 * log10(PGV))


# The derivation: inside it.


def fading(top, deep, Z):
    return top + (deep - top) * min(Z / (20 * FOOT), 1)


def active_length(w, y):
    if w.kind == "grid":
        return y * (tan(pi / 4 - (PHI_R - w.omega) / 2) - tan(w.omega))
    return min(0.3 * w.H / (1 - 0.3 * tan(radians(w.slope))), 0.6 * y)


def pressure(w, Z):
    theta = pi / 2 + w.omega
    K_a = sin(theta + PHI_R) ** 2 / (sin(theta) ** 3 * (1 + sin(PHI_R) / sin(theta)) ** 2)
    K = K_a * {"grid": 1, "mesh": fading(2.5, 1.2, Z), "strip": fading(1.7, 1.2, Z)}[w.kind]
    even = K * (1.35 * (GAMMA_R * Z + GAMMA_B * 0.35 * w.H * tan(radians(w.slope)) + w.q) + 1.5 * w.q_d)
    if not (f := w.footing):
        return even
    D, l_1 = f.width + Z / 2 + min(Z / 2, f.offset - f.width / 2), (f.offset + f.width / 2) * tan(pi / 4 + PHI_R / 2)
    added = K * f.force / D / (1 + Z / f.length) + 2 * f.push / l_1 * max(1 - Z / l_1, 0)
    return even + (1.75 if f.live else 1.5) * added


def tension(w, n):
    y, ys = w.levels[n - 1], w.levels
    top, bottom = w.H - (y + ys[n]) / 2 if n < len(ys) else 0, w.H - (y + ys[n - 2]) / 2 if n > 1 else w.H
    if w.kind == "grid":
        return (bottom - top) * pressure(w, (top + bottom) / 2)
    return (bottom - top) * (pressure(w, top) + pressure(w, bottom)) / 2


def strengths(w, Z):
    """Of a layer and of its connection, long-term; and F*·α·R_c."""
    loss = 0.012 * (w.life - 2 - (86 - 2 * 15) / 4)
    if w.kind == "mesh":
        return 450 * pi / 4 * (10 - 2 * loss) ** 2 / 150 * 0.6, 150 * 0.6, fading(20, 10, Z) * 8 / 300 * 0.6
    if w.kind == "strip":
        return 450 * 50 * (5 - 2 * loss) / 500, 55 / 0.5, fading(2, tan(PHI_R), Z) * 50 / 500
    N = w.facing * min(Z, 0.3 / tan(radians(w.batter)) if w.batter > 8 else inf)
    quick = 70 if w.mechanical else 40 + N * tan(radians(30))
    return T_ULT / (RF_ID * RF_CR * RF_D), quick / (RF_CR * RF_D), 0.7 * tan(PHI_R) * 0.8


def active_weight(w):
    a, t = active_length(w, w.H), tan(radians(w.slope))
    area = a * w.H / 2 if w.kind == "grid" else a * w.H - a * a / 1.2
    # The plane runs on up to the slope.
    above = a * a * t / (1 - t * a / w.H) / 2
    on_top = w.q_d * a + (w.footing.force if w.footing else 0)
    return GAMMA_R * area + GAMMA_B * above + on_top + w.facing * w.H


def layer(w, n, impact=None):
    """`impact` is in lb/ft: for rupture, and for pull-out."""
    Z, L_a, T = w.H - w.levels[n - 1], active_length(w, w.levels[n - 1]), tension(w, n)
    T_al, T_alc, grip = strengths(w, Z)
    T_alc, sigma = min(T_alc, T_al), GAMMA_R * Z + GAMMA_B * (L_a + w.L) / 2 * tan(radians(w.slope)) + w.q_d
    P_r = 2 * grip * sigma * (w.L - L_a)
    phi, phi_E = (0.9, 1.2) if w.kind == "grid" else (0.65, 0.85) if w.kind == "mesh" and not w.flexible else (0.75, 1)
    found = {"anchorage": 3 * FOOT / (w.L - L_a), "strength.T": T, "strength.rupture": T / (phi * T_al)}
    found |= {"strength.pullout": T / (0.9 * P_r), "strength.connection": T / (phi * T_alc)}
    if w.pga:
        T_md = k_av(w) * active_weight(w) / len(w.levels)
        lasting = T + T_md / (RF_CR if w.kind == "grid" else 1)
        friction = 0.8 if w.kind == "grid" and not w.mechanical else 1
        found |= {"seismic.T_md": T_md, "seismic.rupture": lasting / (phi_E * T_al)}
        found["seismic.pullout"] = (T + T_md) / (1.2 * 0.8 * P_r)
        found["seismic.connection"] = lasting / (phi_E * friction * T_alc)
    if impact:
        T_i, T_p = (T + load * POUND_PER_FOOT for load in impact)
        found |= {"impact.rupture": T_i / (phi_E * T_al), "impact.connection": T_i / (phi_E * T_alc)}
        found["impact.pullout"] = T_p / (2 * grip * (sigma + w.q) * w.L)
    return found


# The same walls as projects.


def product_of(w):
    if w.kind != "grid":
        steel = {"yield_stress": "450 MPa", "zinc_coating": "86 micron"}
        return (projects.MESH if w.kind == "mesh" else projects.STRIP) | steel
    grid = projects.GRID | {"installation_factor": RF_ID, "creep_factor": RF_CR, "connection_test": "quick"}
    grid |= {"pullout_interaction": 0.7, "scale_correction": 0.8}
    unused = ("connection_intercept", "connection_angle") if w.mechanical else ("connection_strength",)
    return grid | dict.fromkeys(unused)


def loads_of(w, impact):
    loads = {"traffic": f"{w.q} kPa", "dead_surcharge": f"{w.q_d} kPa" if w.q_d else None}
    if not (f := w.footing):
        return loads
    keys = {"width": f"{f.width} m", "offset": f"{f.offset} m", "live": f.live}
    keys["horizontal_load"] = f"{f.push} kN/m" if f.push else None
    if f.length == inf:
        return loads | {"strips": [keys | {"pressure": f"{f.force / f.width} kPa", "impact": impact}]}
    return loads | {"pads": [keys | {"force": f"{f.force * f.length} kN", "length": f"{f.length} m"}]}


def text(w, *walls, impact=None, movement=None, **keys):
    facing = projects.BLOCK if w.kind == "grid" else {"type": "mesh"} if w.flexible else projects.PANEL
    ground = {"friction_angle": f"{w.phi_f} deg", "cohesion": f"{w.c_f} kPa", "rock": w.rock}
    quake = {"ground_acceleration": w.pga, "one_second_acceleration": w.s_1 or None, "allowed_movement": movement}
    return projects.project(
        *(walls or [projects.wall(height=w.H, length=w.L, levels=w.levels, **keys)]),
        product=product_of(w),
        soil={
            "reinforced": {"unit_weight": f"{GAMMA_R} kN/m3"},
            "retained": {"unit_weight": f"{GAMMA_B} kN/m3"},
            "foundation": {"unit_weight": f"{GAMMA_F} kN/m3"} | ground,
        },
        basis={"code": "fhwa-lrfd", "design_life": None if w.life == 75 else w.life},
        facing=facing | {"batter": f"{w.batter} deg"},
        loads=loads_of(w, impact),
        backfill={"angle": f"{w.slope} deg"} if w.slope else None,
        water={"depth_below_pad": f"{w.water} m"} if w.water < inf else None,
        seismic=quake if w.pga else None,
    )


def agree(project, prefix, expected):
    ours = worked(project) | used(project, pattern="")
    assert {id: ours[f"{prefix}.{id}"] for id in expected} == pytest.approx(expected, rel=1e-6), prefix


def over(walls):
    return pytest.mark.parametrize("w", walls.values(), ids=walls)


TALL = {"H": 7.5, "L": 6, "levels": tuple(0.375 + 0.75 * at for at in range(10))}
STILL = {
    "batter of 15": Wall(batter=15),
    "batter of 15, narrow": Wall(batter=15, L=2.8, q=60),
    "batter of 9": Wall(batter=9, **TALL),
    "water table": Wall(water=2, c_f=5),
    "water at the pad": Wall(water=0),
    "deep water table": Wall(water=8),
    "clay": Wall(phi_f=0, c_f=50),
    "bar mats past 20 ft": Wall(kind="mesh", **TALL),
    "bar mats for 100 years": Wall(kind="mesh", life=100),
    "bar mats under a slope": Wall(kind="mesh", slope=18, q=0),
    "strip footing": Wall(footing=Footing(60, 1, 1.5)),
}
SHAKEN = {
    "level": Wall(pga=0.206, s_1=0.3),
    "no spectral acceleration": Wall(pga=0.206),
    "rock": Wall(pga=0.206, s_1=0.3, rock=True),
    "long periods, dead surcharge": Wall(pga=0.2, s_1=0.7, q_d=10),
    "slope": Wall(pga=0.15, s_1=0.2, slope=12, q=0),
    "mechanical connection": Wall(pga=0.3, s_1=0.3, mechanical=True),
    "footing on the active zone": Wall(pga=0.2, footing=Footing(40, 1, 1.2)),
    "strips": Wall(pga=0.3, s_1=0.4, kind="strip"),
    "bar mats": Wall(pga=0.2, s_1=0.3, kind="mesh"),
    "bar mats on wire": Wall(pga=0.2, s_1=0.3, kind="mesh", flexible=True),
}


@over(STILL | SHAKEN)
def test_the_block_in_each_static_case(w):
    for case in CASES:
        agree(text(w), f"external.{case}", static(w, case))


@over(STILL | SHAKEN)
def test_every_layer(w):
    for n in range(1, len(w.levels) + 1):
        agree(text(w), f"layer.{n}", layer(w, n))


@over(SHAKEN)
def test_the_block_under_earthquake(w):
    agree(text(w), "seismic", {"A_m": k_av(w)})
    agree(text(w), "external.seismic", shaken(w))


def test_the_coefficient_and_the_inertia():
    w = SHAKEN["level"]
    agree(text(w), "seismic", {"K_AE": coulomb(PHI_B, PHI_B, k=0.206)})
    agree(text(w), "external.seismic", {"P_IR": k_av(w) * GAMMA_R * w.H * w.L / 2})


@pytest.mark.parametrize("allowed", [54, 55])
def test_the_verdict_on_displacement(allowed):
    w = Wall(L=3, phi_f=22, pga=0.5, s_1=0.9)
    d = 1000 * slip(w, yield_acceleration(w))
    assert 54 < d < 55
    status = statuses(text(w, movement=f"{allowed} mm"))["external.seismic.displacement"]
    assert status == ("pass" if d <= allowed else "fail")


def test_friction_alone_does_not_do_under_earthquake():
    assert statuses(text(SHAKEN["level"]))["rules.high_zone"] == "fail"
    assert statuses(text(SHAKEN["mechanical connection"])).get("rules.high_zone") != "fail"


@pytest.mark.parametrize("kind", ["grid", "mesh", "strip"])
def test_impact_on_the_two_highest_layers(kind):
    """On steel the slab weighs next to nothing, which leaves the blow alone to be compared."""
    w = Wall(kind=kind, footing=Footing(20 if kind == "grid" else 0.000016, 1.6, 0.8))
    project = text(w, impact="29 kN/m")
    agree(project, "layer.7", layer(w, 7, (2300, 1300)))
    agree(project, "layer.6", layer(w, 6, (600, 600)))
    assert "layer.5.impact.rupture" not in statuses(project)


@over(
    {
        "strip": Wall(footing=Footing(60, 1, 1.5, push=8)),
        "pad": Wall(footing=Footing(60, 1, 1.5, push=8, length=2)),
        "live strip": Wall(footing=Footing(60, 1, 1.5, live=True)),
    }
)
def test_footings(w):
    # The horizontal load dies out within the lowest layer's band, whose middle then does not give the mean.
    for n in range(2, 8):
        agree(text(w), f"layer.{n}", layer(w, n))
    agree(text(w), "external.max", {id: static(w, "max")[id] for id in ("R_h", "bearing")})


def test_a_strip_pushes_on_the_block():
    w = Wall(footing=Footing(60, 1, 1.5, push=8))
    for case in ("max", "critical"):
        agree(text(w), f"external.{case}", static(w, case))


@pytest.mark.parametrize(("c_u", "status"), [(26, "fail"), (27, "pass")])
def test_soft_clay(c_u, status):
    project = text(w := Wall(phi_f=0, c_f=c_u))
    agree(project, "ground.foundation", {"soft_clay": GAMMA_R * w.H / (3 * c_u)})
    assert statuses(project)["ground.foundation.soft_clay"] == status


def test_sizes_of_a_wall_of_blocks():
    w = Wall(L=2.7, levels=(0.4, 1.2, 1.8, 2.4, 3.0, 3.4))
    rules = {"length": 0.7 * 4 / 2.7, "spacing": 0.8 / (32 * 0.0254), "spacing_width": 0.8 / (2 * 0.3)}
    agree(text(w), "rules", rules | {"top": 0.6 / (1.5 * 0.3), "bottom": 0.4 / 0.3, "friction_cap": 34 / 34})


def test_least_length_of_a_low_wall_and_embedment_of_a_high_one():
    agree(text(Wall(H=2, L=2.4, levels=(0.2, 0.8, 1.4, 1.8))), "rules", {"length": 8 * FOOT / 2.4})
    high = Wall(H=14, L=11, kind="strip", levels=(0.4, 7, 13.6))
    agree(text(high, embedment="0.65 m"), "rules", {"embedment": 14 / 20 / 0.65})


@pytest.mark.parametrize("gap", [-1, 0, 1, 3])
def test_back_to_back(gap):
    w = Wall()
    pair = projects.wall("A", length=4, back_to_back_with="B", width=f"{8 + gap} m"), projects.wall("B", length=4)
    share = min((gap + 0.3 * w.H) / (w.H * tan(pi / 4 - PHI_B / 2) + 0.3 * w.H), 1)
    expected = static(w, "critical", share)
    agree(text(w, *pair), "external.critical", {id: expected[id] for id in ("R_h", "sliding")})


def test_tiers():
    upper = projects.wall("B", length=4, stands_on="A", setback="2 m")
    upper["soil"] = {"foundation": {"friction_angle": "34 deg", "unit_weight": f"{GAMMA_R} kN/m3"}}
    project, H_1, H_2 = text(Wall(q=0), projects.wall("A", length=4), upper), 4 - 0.6, 4
    agree(project, "tiers", {"D_i": (H_1 + H_2) / 20, "D_iv": H_2 * tan(pi / 2 - PHI_R)})
    agree(project, "rules", {"tier_length": 0.6 * (H_1 + H_2) / 4})
    agree(project, "external.max", {"V_u": 1.5 * GAMMA_R * H_1 * (4 - 2)})
