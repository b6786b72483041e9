"""A small two-sided ramp, typed out, that several tests share."""

from tests.walls.projects import GRID, project, wall

BARRIER = {"name": "Crash barrier", "pressure": "10 kPa", "width": "1 m", "offset": "0.5 m"}
DETAILS = {"width_between_faces": "5.5 m", "pad_width": "0.5 m", "unit_length": "0.4 m", "allowance": 10}
RATES = {"facing": 2000, "pad_concrete": 5000, "excavation": 100, "reinforced_fill": 500, "drainage_fill": 1000}
RATES |= {"separator": 50, "pipe": 300, "coping": 800, "barrier": 7000}


def placed(name, side, start, end, pad, tops, grounds, length, levels):
    typed = wall(name, round(max(tops) - pad, 6), length, levels, embedment=f"{min(grounds) - pad:.3f} m")
    ends = {"side": side, "chainage_from": f"{start} m", "chainage_to": f"{end} m", "pad_level": f"{pad} m"}
    return typed | ends | {"top_levels": [f"{top} m" for top in tops], "ground_levels": [f"{at} m" for at in grounds]}


WALLS = [
    placed("L1", "left", 0, 20, 100, (101.2, 102.0), (100.6, 100.8), 3, [0.2, 0.8, 1.4, 1.8]),
    placed("L2", "left", 20, 30, 100.2, (102.0, 102.0), (100.8, 100.8), 3.5, [0.2, 0.8, 1.2, 1.6]),
    placed("R1", "right", 10, 30, 100.4, (101.6, 102.0), (101.0, 101.0), 3, [0.2, 0.8, 1.4]),
]
TABLES = {"loads": {"traffic": "20 kPa", "strips": [BARRIER]}, "details": DETAILS, "rates": RATES}
TITLE = {"title": "Ramp", "structure": "South approach", "revision": "B", "reference": "J-7"}
TITLE["revisions"] = [{"revision": "A", "date": "2026-01-05", "description": "First <issue>"}]
RAMP = project(*WALLS, product=GRID | {"price": 150}, project=TITLE, **TABLES)
#: The same walls, with nothing that the calculation does not need.
BARE = project(*({key: one[key] for key in one if "level" not in key} for one in WALLS))
