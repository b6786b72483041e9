"""The search for a surface of any shape beside xslope's, on the published problems."""

import contextlib
import io
import signal
import statistics
import tempfile
import time
import tomllib
from pathlib import Path

from tests.support import DATA

# xslope is stopped after so many seconds on one problem.
LIMIT = 150


def ours(text, index):
    from calcreport.engine.sheet import Graph, Sheet
    from calcreport.geotech.slope_stability.critical import CriticalSurfaces
    from calcreport.geotech.slope_stability.noncircular import surface_search
    from calcreport.structures.reinforced_soil.ground_models import ModelInputs
    from tests.support import soil_project

    typed = soil_project(Path("slopes.toml"), "calculate", text.encode()).ground_models[index]
    section, times = ModelInputs(Sheet(Graph(), ""), typed).section, []
    for _ in range(3):
        surface_search.search_surfaces.cache_clear()
        start = time.process_time()
        F = CriticalSurfaces(section).shapes.slides[0].F
        times.append(time.process_time() - start)
    return statistics.median(times), F


def xslope_model(model, folder):
    from xslope.fileio import load_slope_data, save_slope_data_to_xlsx

    metric, r_u = model["length_unit"] == "m", model.get("pore_pressure_ratio", 0)
    keys = {"gamma": "unit_weight", "c": "cohesion", "phi": "friction_angle"}
    data = {
        **dict.fromkeys(("tcrack_depth", "tcrack_water", "k_seismic"), 0),
        "unit_system": "si" if metric else "imperial",
        "gamma_water": 9.81 if metric else 62.4,
        "max_depth": model["base"],
        "materials": [
            {"name": f"soil {at}", "option": "mc", "u": "ru" if r_u else "none", "ru": r_u}
            | {key: float(stratum[own].split()[0]) for key, own in keys.items()}
            for at, stratum in enumerate(model["strata"])
        ],
        "profile_lines": [{"mat_id": at, "coords": one["top"]} for at, one in enumerate(model["strata"])],
        # Its file must hold some surface, though this one is not used.
        "circles": [{"Xo": model["strata"][0]["top"][1][0], "Yo": 100, "Depth": model["base"]}],
    }
    save_slope_data_to_xlsx(data, f"{folder}/model.xlsx")
    return load_slope_data(f"{folder}/model.xlsx")


class OutOfTime(BaseException):
    pass


def xslope(model):
    """From the starting surface that it proposes itself, with its own defaults."""
    from xslope.generators import generate_noncircular_surface
    from xslope.search import noncircular_search

    def stop(*_):
        raise OutOfTime

    signal.signal(signal.SIGVTALRM, stop)
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        data = xslope_model(model, folder)
        start = time.process_time()
        signal.setitimer(signal.ITIMER_VIRTUAL, LIMIT)
        try:
            proposed = generate_noncircular_surface(data, report=True)
            surface = proposed["surface"] or generate_noncircular_surface(data, zone=proposed["candidates"][0])
            found = noncircular_search(data | {"non_circ": surface, "circular": False}, "spencer", diagnostic=False)
            return time.process_time() - start, found[0][0]["FS"]
        except OutOfTime:
            return LIMIT, float("nan")
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def main():
    text = (DATA / "noncircular.toml").read_text(encoding="utf-8")
    for index, model in enumerate(tomllib.loads(text)["ground_models"]):
        if "surface" not in model:
            (seconds, F), (theirs, least) = ours(text, index), xslope(model)
            print(
                f"{model['name'][:20]:20} {seconds:.2f} s, F = {F:.3f}; xslope {theirs:.0f} s, F = {least:.3f}: "
                f"{theirs / seconds:.0f} times as fast",
                flush=True,
            )


if __name__ == "__main__":
    main()
