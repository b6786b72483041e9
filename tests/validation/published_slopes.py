"""Published figures for slopes, in the form of `published_walls`."""

from tests.support import DATA, numbers, record, sample

# Bishop's and Spencer's factors, in the order of sample_projects/ground_models.toml.
FACTORS = [(0.987, 0.986), (1.016, 0.991), (2.079, 2.075), (1.763, 1.760), (1.833, 1.831), (1.324, None)]
LECTURE = "NPTEL lecture 23"


def slip_circles():
    for model, factors in zip(record(sample("ground_models"))["sections"], FACTORS, strict=True):
        case = "seismic" if "seismic" in model["name"] else "static"
        for method, F in zip(("bishop", "spencer"), factors, strict=True):
            # Programs differ by about 1% in their slices and their search.
            if F:
                yield (
                    model["name"],
                    f"F, {method.capitalize()}",
                    F,
                    model["values"][f"global.{case}.{method}.F"]["value"],
                    0.01 * F,
                )


# The published factor and the range that is accepted, in the order of tests/data/noncircular.toml.
ANY_SHAPE = [(1.277, 1.27, 1.285), (1.26, 1.21, 1.27), (1.101, 1.08, 1.125), (1.118, 0.95, 1.125), (1.215, 1.15, 1.24)]


def any_shape():
    models = record((DATA / "noncircular.toml").read_text(encoding="utf-8"))["sections"]
    for model, (published, low, high) in zip(models, ANY_SHAPE, strict=True):
        F = model["values"]["global.static.noncircular.F"]["value"]
        yield (
            model["name"].partition(" (")[0],
            "F, any shape",
            published,
            F,
            published - low if F < published else high - published,
        )


def lecture_23():
    dry = numbers(sample("lecture_23_slope"))
    wet = numbers(sample("lecture_23_slope", ("ratio = 0.0", "ratio = 0.25")).split("layers = [")[0])
    yield LECTURE, "planar wedge, R_v, kN/m", 1354.4, dry["planar.R_v"], 0.05
    yield LECTURE, "planar wedge, ΣT, kN/m", 213, dry["planar.T"], 0.5
    yield LECTURE, "K, read from its chart", 0.24, dry["wedge.K"], 0.005
    yield LECTURE, "K with r_u = 0.25, read from its chart", 0.4, wet["wedge.K"], 0.05
    # The chart is read by eye, so a few hundredths are allowed.
    yield LECTURE, "L/H, read from its chart", 0.66, dry["wedge.L_chart"], 0.03
    yield LECTURE, "L/H with r_u = 0.25, read from its chart", 0.95, wet["wedge.L_chart"], 0.03
    for depth, spacing in enumerate([1, 1, 1, 1, 0.75, 0.5, 0.5, 0.5, 0.5], 1):
        yield LECTURE, f"spacing at {depth} m, m", spacing, dry[f"spacing.1.{depth}.S_v"], 1e-9
    # The lecture cuts 355.6 short, and uses K = 0.24.
    yield LECTURE, "base sliding, resistance, kN/m", 355, dry["base.static.R"], 1
    yield (
        LECTURE,
        f"base sliding, force rescaled to K = 0.24 (ours: {dry['base.static.P']:.1f}), kN/m",
        237,
        dry["base.static.P"] * 0.24 / dry["wedge.K"],
        1,
    )


def figures():
    return [*slip_circles(), *any_shape(), *lecture_23()]
