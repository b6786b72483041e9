"""A very small ramp for the application's tests: 20 m long, with one borehole and two typical sections."""

import tomllib

from tests.support import DATA

PROJECT = (DATA / "ramp/ramp.toml").read_text(encoding="utf-8").partition("[schedule]")[0]
_HEADINGS = "Chainage,FRL (m),OGL LHS (m),OGL RHS (m),Borehole\n"


def levels(last="102.70", borehole="BH-1"):
    rows = [("0+000", "101.70"), ("0+010", "102.00"), ("0+020", last)]
    return (_HEADINGS + "".join(f"{at},{road},100.00,100.00,{borehole}\n" for at, road in rows)).encode()


def designed():
    """Its text. The layers were chosen by hand, and pass."""
    text = PROJECT
    for side in ("left", "right"):
        for name, start, end, height, roads in (("T1", 0, 10, 2.2, (102, 102)), ("T2", 10, 20, 3, (102.8, 102.8))):
            stations = ", ".join(
                f'{{ chainage = "0+{at:03}", road_level = "{road} m", ground_level = "100 m", embedment = "0.8 m" }}'
                for at, road in zip((start, end), roads, strict=True)
            )
            layers = ", ".join(
                f'{{ elevation = "{level / 10} m", product = "G60" }}' for level in range(2, int(height * 10), 4)
            )
            text += (
                f'[[walls]]\nname = "{side} {start}"\nside = "{side}"\ntypical_section = "{name}"\nprofile = "BH-1"\n'
                f'height = "{height} m"\nreinforcement_length = "3.6 m"\nstations = [{stations}]\nlayers = [{layers}]\n'
            )
    return text


def walls_of(text):
    return tomllib.loads(text)["walls"]
