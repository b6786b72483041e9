"""Published figures for walls, each beside what calcreport gives: (source, quantity, published, computed, tolerance).

The FHWA-NHI-10-025 figures were read at second hand, in xslope's verification notes. A tolerance is half the last
printed place unless a reason is given.
"""

import math

from calcreport import degrees
from calcreport.geotech import earth_pressure
from tests.walls.projects import GRID, PANEL, STRIP, project, wall
from tests.without_slips import numbers

FOOT = 0.3048
SOIL = {"reinforced": {"unit_weight": "125 pcf"}, "retained": {"unit_weight": "125 pcf"}}


def fhwa_wall(height, length, depths, **tables):
    levels = [(height - z) * FOOT for z in depths]
    text = project(
        wall(height=height * FOOT, length=length * FOOT, levels=levels),
        soil=SOIL,
        facing=PANEL,
        basis={"code": "fhwa-asd"},
        **tables,
    )
    values = numbers(text)
    return [
        {name: values[f"layer.{len(depths) - index}.{name}"] for name in ("L_e", "mu")} for index in range(len(depths))
    ]


def example_e1():
    published = {0.67: 7.72, 6.67: 10.91, 12.67: 14.10, 18.67: 17.29}
    for (z, L_e), layer in zip(published.items(), fhwa_wall(20, 18, list(published), product=GRID), strict=True):
        yield "FHWA example E1", f"L_e at {z} ft, ft", L_e, layer["L_e"] / FOOT, 0.005


def example_e3():
    depths = [1.25, 6.25, 11.25, 13.75, 18.75, 21.25, 28.75]
    lengths, factors = (
        [13.41, 13.41, 13.41, 14.25, 17.25, 18.75, 23.25],
        [1.917, 1.586, 1.254, 1.089, 0.757, 0.675, 0.675],
    )
    layers = fhwa_wall(30, 24, depths, product=STRIP, backfill={"angle": f"{math.degrees(math.atan(0.5))} deg"})
    for z, L_e, layer in zip(depths, lengths, layers, strict=True):
        yield "FHWA example E3", f"L_e at {z} ft, ft", L_e, layer["L_e"] / FOOT, 0.005
    for z, F, layer in zip(depths, factors, layers, strict=True):
        # FHWA reaches tan φ at 20 ft, and we at 6 m: undo exactly that, and the rest must agree.
        at_20_feet = 2 - (2 - layer["mu"]) * 6 / (20 * FOOT) if z < 20 else layer["mu"]
        yield (
            "FHWA example E3",
            f"F* at {z} ft, rescaled from 6 m to 20 ft (ours: {layer['mu']:.3f})",
            F,
            at_20_feet,
            0.0005,
        )


def coefficients():
    tilt = degrees(math.degrees(math.atan(0.24 / 1.12)))
    K_AE, nudged = (
        earth_pressure.active(degrees(30), degrees(30), tilt=degrees(math.degrees(math.atan(k_h)))).value
        for k_h in (0.206, 0.2065)
    )
    # Its k_h is itself rounded, and K_AE can be no closer than that rounding allows.
    yield "FHWA example E7", "K_AE, φ = δ = 30°, k_h = 0.206 ± 0.0005", 0.4785, K_AE, nudged - K_AE
    yield (
        "XC's verification tests",
        "K_AE, φ 30°, k_h 0.24, k_v −0.12",
        0.4856,
        earth_pressure.active(degrees(30), tilt=tilt).value,
        0.00005,
    )
    yield (
        "XC's verification tests",
        "K_PE, the same",
        2.600,
        earth_pressure.seismic_passive(degrees(30), tilt).value,
        0.0005,
    )
    yield (
        "eurocode.us",
        "Coulomb K_a, φ 20°, δ 10°",
        0.4467,
        earth_pressure.active(degrees(20), degrees(10)).value,
        0.00005,
    )
    for phi, beta, K_a in ((30, 20, 0.4142), (34, 25, 0.3847)):
        text = project(soil={"retained": {"friction_angle": f"{phi} deg"}}, backfill={"angle": f"{beta} deg"})
        yield "Bowles's table", f"K_a, φ {phi}°, δ = β = {beta}°", K_a, numbers(text)["wall.K_a2"], 0.00005
    for phi, factors in {0: (5.14, 1, 0), 25: (20.72, 10.66, 10.88), 35: (46.12, 33.30, 48.03)}.items():
        values = numbers(project(soil={"foundation": {"friction_angle": f"{phi} deg", "cohesion": "10 kPa"}}))
        for name, factor in zip(("N_c", "N_q", "N_gamma"), factors, strict=True):
            yield "Vesić, in FHWA's table", f"{name} at {phi}°", factor, values[f"wall.{name}"], 0.005


def figures():
    return [*example_e1(), *example_e3(), *coefficients()]
